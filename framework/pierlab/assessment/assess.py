"""A pier's or a bridge's capacity, and its checks against the demands that the description gives."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pierlab.analyses.pushover import loaded_layouts
from pierlab.analyses.spectrum import SpectrumResult, spectrum
from pierlab.analyses.static import LoadShape
from pierlab.assessment.checks import Check, Verdict, checks_table, verdict_of
from pierlab.assessment.pier_capacity import PierCapacity, pier_capacity
from pierlab.assessment.seismic_checks import seismic_checks
from pierlab.description.model import Model
from pierlab.description.piers import DIRECTIONS, Direction
from pierlab.errors import InputError
from pierlab.units import UnitSystem

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Assessment:
    name: str
    piers: list[PierCapacity] = field(repr=False)  # one for a pier alone; in a bridge, each pier each way
    checks: list[Check] = field(repr=False)
    spectrum: SpectrumResult | None = field(repr=False)

    @property
    def capacity(self) -> PierCapacity:
        """Of the pier that fails at the least drift."""
        if not self.piers:
            raise InputError("the bridge has no pier")
        return min(self.piers, key=lambda pier: pier.governing.drift if pier.governing else 1.0)

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.checks)

    def as_dict(self) -> dict[str, Any]:
        checks = {"name": self.name, "verdict": self.verdict, "checks": [check.as_dict() for check in self.checks]}
        return (
            (self.capacity.as_dict() if self.piers else {})
            | checks
            | {"piers": [pier.as_dict() for pier in self.piers]}
        )

    def table(self, units: UnitSystem | None = None) -> "pd.DataFrame":
        """The checks: in SI, or with `units` for people to read."""
        return checks_table(self.checks, units)

    def plot(self, ax: "Axes | None" = None, units: UnitSystem = "si") -> "Axes":
        return self.capacity.plot(ax, units)


def assess(
    model: Model, direction: Direction = "longitudinal", pier: str | None = None, load: LoadShape = "mass"
) -> Assessment:
    """The displacement at each damage level, the failure that comes first, and every check.

    A pier alone is assessed in `direction`. A bridge's piers are each pushed alone, in both.
    """
    name = model.subject(pier)
    if name:
        piers = [pier_capacity(model, model.layout(name), direction, load)]
    else:
        piers, known = [], dict[tuple[object, ...], PierCapacity]()
        for layout in loaded_layouts(model):
            for way in DIRECTIONS:
                if (key := (layout.pier, layout.deck_weight, way)) not in known:
                    known[key] = pier_capacity(model, layout, way, load)
                piers.append(known[key].named(layout))
    demand = spectrum(model, pier=name) if model.seismic else None
    checks = [check for capacity in piers for check in seismic_checks(capacity, demand)]
    return Assessment(name or model.name, piers, checks, demand)
