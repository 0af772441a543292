"""Each mode's peak under a spectrum, and their combination."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, TypedDict

import numpy as np

from pierlab.analyses.linear.secants import Secants
from pierlab.analyses.linear.superposition import Label, LinearModel
from pierlab.analyses.response import cautions
from pierlab.analyses.structure.built import Structure
from pierlab.analyses.structure.modes import ModalResult, modes_with_mass, period_basis
from pierlab.arrays import Floats
from pierlab.builders.bridge_specs import BridgeSpec, Spec
from pierlab.builders.footing import BuiltFooting
from pierlab.codes import aashto
from pierlab.codes.spectra import design_spectrum
from pierlab.description.demands.seismic import AashtoSeismic, Seismic, TableSeismic
from pierlab.description.layout import PierLayout
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.errors import warn
from pierlab.mechanics.foundations.footing import rocking_moment
from pierlab.notebook import Tabular
from pierlab.units import GRAVITY

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

MASS_SHARE = 0.9
_MOST_ROUNDS = 30
_UNHELD = (
    "once its shear keys have broken, next to nothing holds a part of the deck; its movement is not a number to use"
)
_UNSETTLED = (
    "the stiffness of the backfill and the shear keys did not settle, so the demands are rough; run time histories"
)
ORTHOGONAL = np.array([[1.0, 0.3], [0.3, 1.0]])  # each row is a combination of the two earthquakes


class PierDemand(TypedDict):
    pier: str
    direction: Direction
    displacement: float
    shear: float
    moment: float
    r_factor: float
    design_moment: float


@dataclass(frozen=True, eq=False)
class SpectrumResult(Tabular):
    name: str
    seismic: Seismic
    modes: ModalResult = field(repr=False)
    base_shears: dict[Direction, float]  # of all the mass, each under its own earthquake
    labels: list[Label] = field(repr=False)
    responses: Floats = field(repr=False)  # by earthquake, longitudinal and transverse, and by label
    layouts: list[PierLayout] = field(repr=False)
    leading_periods: Floats = field(repr=False)  # in the same order: that of the mode which gives most of each
    bounds: list["SpectrumResult"] = field(default_factory=list, repr=False)  # the analyses that it is the greater of
    backfill_stiffness: float = 0.0  # the secant that the two ends share
    warnings: list[str] = field(default_factory=list)

    def response(self, where: str, quantity: str) -> float:
        """The worse of the two 100 / 30 combinations, elastic."""
        return float((ORTHOGONAL @ self.responses[:, self.labels.index((where, quantity))]).max())

    def r_factor(self, layout: PierLayout, direction: Direction) -> float:
        seismic = self.seismic
        importance = seismic.importance if isinstance(seismic, AashtoSeismic) else None
        return seismic.r_factors.get(direction) or (
            aashto.r_factor(importance, layout, direction) if importance else 1.0
        )

    def piers(self) -> list[PierDemand]:
        """Each pier each way, in its own axes: the forces of its worst column, and the moment after R."""
        rows = []
        for layout in self.layouts:
            ends = [f"{column} {end}" for column in layout.column_names for end in ("base", "top")]
            for direction in DIRECTIONS:
                shear, moment = (
                    max(self.response(end, f"{kind}_{direction}") for end in ends) for kind in ("shear", "moment")
                )
                factor = self.r_factor(layout, direction)
                rows.append(
                    PierDemand(
                        pier=layout.name,
                        direction=direction,
                        displacement=self.response(layout.name, f"displacement_{direction}"),
                        shear=shear,
                        moment=moment,
                        r_factor=factor,
                        design_moment=moment / factor,
                    )
                )
        return rows

    @property
    def mass_shares(self) -> dict[Direction, float]:
        return dict(zip(DIRECTIONS, self.modes.mass_ratios.sum(axis=0).tolist(), strict=False))

    def as_dict(self) -> dict[str, Any]:
        spectrum = design_spectrum(self.seismic)
        site = vars(spectrum) | {"zone": spectrum.zone} if isinstance(spectrum, aashto.Site) else {}
        modes = self.modes.as_dict() | {"sa_g": [spectrum.sa_g(period) for period in self.modes.periods.tolist()]}
        totals = {
            "mass_shares": self.mass_shares,
            "base_shears": self.base_shears,
            "backfill_stiffness": self.backfill_stiffness,
        }
        return {"name": self.name, "code": self.seismic.code} | site | modes | totals | {"piers": self.piers()}

    def table(self) -> "pd.DataFrame":
        """Every elastic response, under each earthquake and combined."""
        import pandas as pd

        table = pd.DataFrame(self.labels, columns=["where", "quantity"])
        return table.assign(
            **dict(zip(DIRECTIONS, self.responses, strict=True)), combined=(ORTHOGONAL @ self.responses).max(axis=0)
        )

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        from pierlab.plots.spectra import plot_design_spectrum

        spectrum, marks = design_spectrum(self.seismic), self.modes.fundamental_periods
        last = (
            self.seismic.periods[-1]
            if isinstance(self.seismic, TableSeismic)
            else max(3.0, 1.3 * self.modes.periods[0])
        )
        curve = {period: spectrum.sa_g(period) for period in np.linspace(0, last, 400).tolist()}
        return plot_design_spectrum(curve, {name: (x, spectrum.sa_g(x)) for name, x in marks.items()}, self.name, ax)


def announce(result: SpectrumResult) -> None:
    for text in result.warnings:
        warn(text)


def correlations(periods: Floats, damping: float) -> Floats:
    """Der Kiureghian (1981), for equal damping."""
    ratio = periods[:, None] / periods
    return np.asarray(
        8 * damping**2 * (1 + ratio) * ratio**1.5 / ((1 - ratio**2) ** 2 + 4 * damping**2 * ratio * (1 + ratio) ** 2)
    )


def respond(spec: Spec, seismic: Seismic) -> SpectrumResult:
    """The analysis itself. It replaces this process's model.

    Its modes have shear keys in contact, as all periods do. Keys that have a gap or give way let the deck move further,
    so each response is the greater of that analysis and one with their secant stiffness.
    """
    result, structure = _iterated(spec, seismic, with_keys=False)
    if isinstance(spec, BridgeSpec) and spec.has_keys:
        softer, _ = _iterated(spec, seismic, with_keys=True)
        result = replace(
            result,
            base_shears={way: max(shear, softer.base_shears[way]) for way, shear in result.base_shears.items()},
            responses=np.maximum(result.responses, softer.responses),
            bounds=[result, softer],
            warnings=result.warnings or softer.warnings,
        )
    return replace(result, warnings=[*result.warnings, *_missing_mass(result), *_beyond_linear(result, structure)])


def _iterated(spec: Spec, seismic: Seismic, with_keys: bool) -> tuple[SpectrumResult, Structure]:
    if not isinstance(spec, BridgeSpec):
        return _once(spec, seismic)
    secants = Secants(spec, seismic.backfill, with_keys)
    for _ in range(_MOST_ROUNDS):
        result, structure = _once(secants.spec(), seismic)
        result = replace(result, backfill_stiffness=secants.backfill_stiffness)
        if secants.settle(result.response):
            return replace(result, warnings=[_UNHELD] * secants.lost_hold(result.response)), structure
    return replace(result, warnings=[_UNSETTLED]), structure


def _once(spec: Spec, seismic: Seismic) -> tuple[SpectrumResult, Structure]:
    linear = LinearModel(spec)
    frame, bridge = linear.structure.frame, linear.structure.bridge
    modes = modes_with_mass(linear.structure, MASS_SHARE, max(3 * len(bridge.spans) if bridge else 0, 6), drawn=True)
    modes = replace(modes, period_basis=period_basis(spec))
    sa = GRAVITY * np.array([design_spectrum(seismic).sa_g(period) for period in modes.periods.tolist()])
    inertia = modes.shapes * np.array(list(frame.masses.values()))
    participation = inertia.sum(axis=1)[:, :2].T  # the shapes have a modal mass of 1
    unit = np.array([linear.solve(dict(zip(frame.masses, forces.tolist(), strict=True))) for forces in inertia])
    rho = correlations(modes.periods, seismic.damping)

    def cqc(peaks: Floats) -> Floats:
        return np.asarray(np.sqrt(np.abs((peaks * (rho @ peaks)).sum(axis=0))))

    peaks = (participation * sa)[:, :, None] * unit
    responses, leading = np.array(list(map(cqc, peaks))), modes.periods[np.abs(peaks).argmax(axis=1)]
    shears = dict(zip(DIRECTIONS, cqc((participation**2 * sa).T).tolist(), strict=True))
    result = SpectrumResult(
        spec.name, seismic, modes, shears, linear.labels, responses, [x.layout for x in spec.piers], leading
    )
    return result, linear.structure


def _missing_mass(result: SpectrumResult) -> Iterator[str]:
    for direction, share in result.mass_shares.items():
        if share < MASS_SHARE:
            yield f"{len(result.modes.periods)} modes move only {share:.0%} of the mass in the {direction} direction"


def _beyond_linear(result: SpectrumResult, structure: Structure) -> list[str]:
    """Parts that this demand takes past the stiffness that they were given."""
    ratios = {}
    for link in (link for link in structure.links if link.elements):
        rows = [[result.labels.index((name, f"displacement_{way}")) for way in DIRECTIONS] for name in link.places]
        ratios[link.name] = float(np.linalg.norm(result.responses[:, rows], axis=2).max()) / link.linear_up_to
    return cautions.of_linear(ratios | {x.name: _footing_ratio(result, x) for x in structure.footings})


def _footing_ratio(result: SpectrumResult, built: BuiltFooting) -> float:
    """Of its demand to that at which it slides, has lifted off half of its length, or crushes the soil."""
    footing, load = built.described, built.load
    rocking = (
        result.response(built.name, moment) / min(load * size / 3, rocking_moment(footing, load, size))
        for moment, size in (("my", footing.length), ("mx", footing.width))
    )
    return max(*rocking, *(result.response(built.name, shear) / built.grip for shear in ("fx", "fy")))
