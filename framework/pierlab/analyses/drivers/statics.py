"""Every load case of a bridge on the stiffness that it calls for, and the envelopes of their combinations."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from pierlab.analyses.linear import load_cases
from pierlab.analyses.linear.foundation_springs import EquivalentSprings, equivalent_springs, with_foundations
from pierlab.analyses.linear.load_effects import Effects, extreme, factored
from pierlab.analyses.linear.response_spectrum import ORTHOGONAL, announce
from pierlab.analyses.linear.superposition import Label, LinearModel
from pierlab.analyses.preparation.bridge import bridge_spec
from pierlab.analyses.sections.tracing import plastic_moment
from pierlab.arrays import Floats
from pierlab.builders.bridge_specs import BridgeSpec
from pierlab.builders.deck import deck_station
from pierlab.builders.specs import PierSpec
from pierlab.codes.aashto_pedestrian import COMBINATIONS, THERMAL_MOVEMENT_FACTOR, VEHICLES
from pierlab.description.demands.loads import Combination, Loads, factor_text
from pierlab.description.model import Model
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.engine import isolation
from pierlab.errors import InputError, require_choice, warn
from pierlab.mechanics.ageing.ages import Age, aged
from pierlab.mechanics.sections.cross_section import COLUMN_AXIS
from pierlab.notebook import Tabular
from pierlab.units import UnitSystem, show

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_SOURCES = {
    "PL": "loads.pedestrian",
    "LL": "loads.vehicle",
    "WS": "loads.wind",
    "TU": "loads.temperature",
    "TG": "loads.temperature.gradient",
    "SE": "loads.settlement",
    "EQ": "[seismic]",
    "CT": "loads.collision",
}
_MOVEMENTS = ("displacement", "sway", "deflection")

_THERMAL_BACKFILL = (
    "backfill without a gap is a spring of half its stiffness, both ways. It really pushes on the deck twice as hard in "
    "a rise of temperature, and not at all in a fall"
)


@dataclass(frozen=True, eq=False)
class StaticsResult(Tabular):
    labels: list[Label] = field(repr=False)
    loads: dict[str, Effects] = field(repr=False)  # unfactored, but for R on the earthquake's column moments
    combinations: dict[str, list[Combination]] = field(repr=False)
    springs: list[EquivalentSprings] = field(repr=False)  # in the soil as described, then soft and stiff
    impact_levels: dict[str, float]  # by pier, above its base
    spec: BridgeSpec = field(repr=False)

    @property
    def warnings(self) -> list[str]:
        return [_THERMAL_BACKFILL] * ("TU" in self.loads and self.spec.has_gapless_backfill)

    def lacking(self, combination: str) -> list[str]:
        """The inputs without which it cannot be made."""
        return sorted(
            {_SOURCES[x] for each in self.combinations[combination] for x in each.factors if x not in self.loads}
        )

    def parts(self, name: str) -> list[list[Effects]]:
        """Of one load, or of each alternative of a combination."""
        require_choice("load or combination", name, [*self.loads, *self.combinations])
        if name in self.loads:
            return [[self.loads[name]]]
        if lacking := self.lacking(name):
            raise InputError(f"{name}: cannot be made without {' and '.join(lacking)}")
        moves = np.array([quantity.startswith(_MOVEMENTS) for _, quantity in self.labels])
        alternatives = []
        for each in self.combinations[name]:
            loads = dict(self.loads)
            if "TU" in each.factors and each in COMBINATIONS.get(name, ()):
                loads["TU"] = loads["TU"].times(
                    np.where(moves, THERMAL_MOVEMENT_FACTOR / np.max(each.factors["TU"]), 1.0)
                )
            alternatives.append(factored(loads, each.factors))
        return alternatives

    def extremes(self, name: str) -> tuple[Floats, Floats]:
        """The least and the greatest of every response."""
        alternatives = self.parts(name)
        least, most = (np.array([extreme(x, sign) for x in alternatives]) for sign in (-1, 1))
        return least.min(axis=0), most.max(axis=0)

    def envelope(self, name: str, where: str, quantity: str) -> tuple[float, float]:
        require_choice("where", where, dict(self.labels))
        require_choice("quantity", quantity, (what for place, what in self.labels if place == where))
        least, most = (float(values[self.labels.index((where, quantity))]) for values in self.extremes(name))
        return least, most

    def table(self) -> "pd.DataFrame":
        """Every load, and every combination that can be made."""
        import pandas as pd

        places = pd.DataFrame(self.labels, columns=["where", "quantity"])
        names = [*self.loads, *(name for name in self.combinations if not self.lacking(name))]
        tables = (
            places.assign(case=name, **dict(zip(("least", "greatest"), self.extremes(name), strict=True)))
            for name in names
        )
        return pd.concat(tables, ignore_index=True)

    def combinations_table(self, units: UnitSystem = "si") -> "pd.DataFrame":
        """Every combination, for people to read: its factors, and its extremes or the inputs that it lacks."""
        import pandas as pd

        of_deck = [at for at, (where, what) in enumerate(self.labels) if where.startswith("span ") and what == "moment"]
        of_columns = [
            at for at, (where, what) in enumerate(self.labels) if where.endswith(" base") and what == "axial_load"
        ]
        rows = []
        for name, ways in self.combinations.items():
            sums = (" + ".join(f"{factor_text(x)} {load}" for load, x in way.factors.items()) for way in ways)
            lacking, ranges = self.lacking(name), ["", ""]
            if not lacking:
                least, most = self.extremes(name)
                ranges = [
                    f"{show(least[at].min(), kind, units)} to {show(most[at].max(), kind, units)}" if at else ""
                    for at, kind in ((of_deck, "moment"), (of_columns, "force"))
                ]
            state = f"not run: it needs {' and '.join(lacking)}" if lacking else "run"
            rows.append((name, ways[0].kind, "; or ".join(sums), state, *ranges))
        return pd.DataFrame(
            rows, columns=["combination", "kind", "factors", "status", "deck's moment", "columns' load"]
        )

    def plot(self, quantity: str = "moment", ax: "Axes | None" = None, units: UnitSystem = "si") -> "Axes":
        """Along the deck, for each strength and extreme combination."""
        from pierlab.plots.envelopes import plot_envelopes

        require_choice("quantity", quantity, (what for place, what in self.labels if place == deck_station(1, 0)))
        rows = [row for row, (where, what) in enumerate(self.labels) if where.startswith("span ") and what == quantity]
        stations = np.concatenate([span.stations for span in self.spec.spans])
        shown = [
            name for name, ways in self.combinations.items() if ways[0].kind != "service" and not self.lacking(name)
        ]
        return plot_envelopes(
            stations, {name: np.array(self.extremes(name))[:, rows] for name in shown or ["DC"]}, quantity, ax, units
        )


def statics(model: Model, age: Age = None) -> StaticsResult:
    """First-order and linear. Under an earthquake, piles are replaced by equivalent springs for every load."""
    model = aged(model, age)
    if model.loads is None:
        raise InputError("the description has no [loads] table")
    result = isolation.call(_run, model, model.loads)
    for bound in result.springs:
        announce(bound.response)
    for text in result.warnings:
        warn(text)
    return result


def _run(model: Model, loads: Loads) -> StaticsResult:
    described, shares, springs = bridge_spec(model, "longitudinal"), loads.stiffness, list[EquivalentSprings]()

    def at(share: float | None) -> BridgeSpec:
        bridge = described.with_piers(lambda pier: pier.with_stiffness(share, shares.torsion))
        return with_foundations(bridge, springs[0].bridge) if springs else bridge

    if model.seismic:
        hinging = {
            pier.name: {way: _hinging_moment(pier, way, loads) for way in DIRECTIONS} for pier in described.piers
        }
        factors = (1.0, *loads.soil_bounds) if any(pier.foundation.piles for pier in described.piers) else (1.0,)
        springs += [equivalent_springs(at(shares.seismic), model.seismic, factor, hinging) for factor in factors]
    linear = LinearModel(at(shares.strength))
    found = load_cases.dead_loads(linear) | {
        name: load_cases.own_load(linear, case) for name, case in loads.cases.items()
    }
    if loads.pedestrian is not None:
        found["PL"] = load_cases.pedestrians(linear, loads.pedestrian, loads.clear_width)
    if loads.vehicle == "none":
        found["LL"] = Effects.one_or_none([], len(linear.labels))
    elif loads.vehicle:
        truck = VEHICLES[loads.vehicle] if isinstance(loads.vehicle, str) else loads.vehicle
        found["LL"] = load_cases.vehicle(linear, truck, loads.clear_width)
    if loads.wind:
        found["WS"] = load_cases.wind(linear, loads.wind)
    if loads.settlement is not None:
        found["SE"] = load_cases.settlement(linear, loads.settlement)
    levels = {}
    if hit := loads.collision:
        grounds = {pier.name: pier.foundation.ground_level for pier in described.piers}
        levels = {name: grounds[name] + hit.height for name in hit.piers}
        found["CT"] = load_cases.collision(linear, hit, levels)
    if loads.temperature:
        found |= load_cases.temperature(LinearModel(at(shares.temperature)), loads.temperature)
    if springs:
        found["EQ"] = Effects(
            np.vstack([ORTHOGONAL @ each.response.responses for each in springs]) / _r_factors(springs[0]), "peaks"
        )
    combinations = COMBINATIONS | {name: [each] for name, each in loads.combinations.items()}
    return StaticsResult(linear.labels, found, combinations, springs, levels, described)


def _hinging_moment(pier: PierSpec, direction: Direction, loads: Loads) -> float:
    """About the pier's base, with overstrength."""
    layout, section = pier.layout, pier.columns[0].section
    if not layout.pier.columns.is_plain or layout.pier.columns.heights:
        return math.inf  # the elastic moment, which is on the safe side
    of_one = loads.shafts.overstrength_factor * plastic_moment(
        section, COLUMN_AXIS[direction], layout.base_load, pier.limits
    )
    overturning = layout.pier.height / layout.shear_span(direction) if layout.is_framed(direction) else 1.0
    return len(pier.columns) * of_one * overturning


def _r_factors(springs: EquivalentSprings) -> Floats:
    response = springs.response
    factors = {
        (f"{column} {end}", f"moment_{direction}"): response.r_factor(layout, direction)
        for layout in response.layouts
        for column in layout.column_names
        for end in ("base", "top")
        for direction in DIRECTIONS
    }
    return np.array([factors.get(label, 1.0) for label in response.labels])
