"""Drilled shafts as capacity-protected members, by section 6.5 of COWI's Totem Lake basis of design."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from pierlab.analyses.drivers.section import moment_curvature
from pierlab.analyses.drivers.statics import StaticsResult
from pierlab.analyses.for_checks.overstrength import overstrength
from pierlab.analyses.for_checks.shaft_lengths import ShaftResponse, load_shaft
from pierlab.assessment.capacity.pier_capacity import PierCapacity
from pierlab.assessment.check import Check, worst
from pierlab.assessment.strength import shear_capacity
from pierlab.description.demands.loads import Loads
from pierlab.description.model import Model
from pierlab.description.parts.foundations import DrilledShafts
from pierlab.description.parts.piles import ConcretePile
from pierlab.units import UnitSystem, display_unit, show
from pierlab.working import Term, given

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_MARGIN = 1.25
_CONCRETE_SHARE = 0.85
_FLAT = 1.1  # the head's deflection over that of a long shaft
_LENGTHS = 25
_BASIS = "Totem Lake 6.5"


@dataclass(frozen=True, eq=False)
class ShaftDesign:
    pier: str
    direction: str
    hinging_shear: float  # of one column, with overstrength, as is the moment
    hinging_moment: float
    least_length: float  # NaN if none within the soil profile is adequate
    curve: list[ShaftResponse] = field(repr=False)  # in soft soil
    checks: list[Check] = field(repr=False)

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        rows = [(x.length, moved.displacement, moved.tip_deflection) for x in self.curve if (moved := x.deflected[0])]
        return pd.DataFrame(rows, columns=["length", "head_deflection", "tip_deflection"])

    def plot(self, ax: "Axes | None" = None, units: UnitSystem = "si") -> "Axes":
        from pierlab.plots.generic import plot_lines

        (x_unit, x_size), (unit, size), table = (
            display_unit("height", units),
            display_unit("length", units),
            self.table(),
        )
        lines = {
            name: (table["length"] / x_size, table[f"{name.lower()}_deflection"] / size) for name in ("Head", "Tip")
        }
        least = table[table["length"] == self.least_length]
        marks = {"Least adequate length": (least["length"] / x_size, least["head_deflection"] / size)}
        return plot_lines(
            lines, f"Shaft of {self.pier}, in soft soil", f"Length ({x_unit})", f"Deflection ({unit})", ax, marks
        )


def shaft_design(model: Model, loads: Loads, statics: StaticsResult, capacity: PierCapacity) -> ShaftDesign | None:
    """For a pier on concrete shafts in soil, in the direction of its pushover."""
    layout, direction, criteria = capacity.layout, capacity.curve.direction, loads.shafts
    shafts = model.foundations.get(layout.pier.foundation or "")
    pile = model.piles[shafts.pile] if isinstance(shafts, DrilledShafts) else None
    if not (isinstance(shafts, DrilledShafts) and isinstance(pile, ConcretePile) and pile.length):
        return None
    in_columns = [
        np.abs(moment).max()
        for x in capacity.curve.hinges
        if x.hinge.spec.end == "base"
        for moment in x.moment.values()
    ]
    columns, diameter = layout.pier.columns, min(model.sections[pile.section].extent)
    least = capacity.caltrans.section.plastic_moment if columns.base == "fixed" else 0.0
    moment = criteria.overstrength_factor * float(max([least, *in_columns]))
    senses = overstrength(model, layout, capacity.curve, criteria.overstrength_factor)
    shear = max(float(sense.shears.max()) for sense in senses)
    if columns.is_plain and not columns.heights:
        shear = max(shear, moment / layout.shear_span(direction))
    deepest = min(model.soils[shafts.soil or ""].bottom - shafts.ground_level, max(2 * pile.length, 16 * diameter))
    lengths = np.linspace(min(3 * diameter, deepest), deepest, _LENGTHS).tolist()
    curve = load_shaft(model, layout, direction, shear, moment, lengths, loads.soil_bounds[:1])
    (own,) = load_shaft(
        model, layout, direction, shear, moment, [pile.length], (loads.soil_bounds[0], 1.0, loads.soil_bounds[1])
    )
    where, case = f"{layout.name} shaft", f"hinging, {direction}"
    hinging = (
        given("V_po", shear, "force", "the column's shear at overstrength"),
        given("M_po", moment, "moment", "its overstrength moment"),
    )
    bearing, combination = _greatest_load(statics, layout.column_names)

    def in_the_soil(shaft: ShaftResponse) -> list[Check]:
        moved = [(each.displacement, each.tip_deflection) if each else (math.inf, math.inf) for each in shaft.deflected]
        head, tip = np.max(moved, axis=0).tolist()
        note = "the soil cannot carry these loads" if math.isinf(head) else ""
        if criteria.axial_resistance_factor is None or not combination:
            reason = (
                "loads.shafts.axial_resistance_factor is not given" if combination else "Strength IA cannot be made"
            )
            axial = Check.skipped("shaft bearing", where, _BASIS, reason)
        else:
            axial = _bearing(shaft, bearing, criteria.axial_resistance_factor, where, combination)
        at_head, at_tip = (
            given("y", size, "length", f"deflection of its {end} under those, in the worst soil", after=hinging)
            for end, size in (("head", head), ("tip", tip))
        )
        allowed = criteria.head_deflection * given("D", diameter, "length", "the shaft's diameter")
        of_tip = given("y_max", criteria.tip_deflection, "length", "its limit")
        return [
            axial,
            Check.of(
                "shaft head deflection",
                where,
                _BASIS,
                at_head,
                allowed.named("y_max", "length", "its limit"),
                case,
                note,
            ),
            Check.of("shaft tip deflection", where, _BASIS, at_tip, of_tip, case, note),
        ]

    longest = in_the_soil(curve[-1])[1].demand
    least = math.nan
    for shaft in reversed(curve):
        found = in_the_soil(shaft)
        if any(check.verdict == "fail" for check in found) or found[1].demand > _FLAT * longest:
            break
        least = shaft.length
    note = f"no length up to {show(deepest, 'height')} is adequate" if math.isnan(least) else ""
    meaning = f"the shortest of {_LENGTHS} trial lengths that passes, and deflects within 10 % of a long shaft"
    needed = given("L_min", math.inf if note else least, "height", meaning, after=hinging)
    length = Check.of(
        "shaft length", where, _BASIS, needed, given("L", pile.length, "height", "its length"), case, note
    )
    structural = _structural(model, pile, own, capacity, hinging, where, case)
    return ShaftDesign(layout.name, direction, shear, moment, least, curve, [*structural, *in_the_soil(own), length])


def _bearing(shaft: ShaftResponse, load: float, factor: float, where: str, case: str) -> Check:
    column = given("P_u", load, "force", "the column's greatest factored load")
    demand = column + 1.25 * given("W", shaft.weight, "force", "the shaft's weight")
    soil = given("R_n", shaft.bearing_capacity, "force", "the soil's resistance, by skin friction and end bearing")
    resistance = (given("φ", factor, "", "resistance factor") * soil).named("R_r", "force", "factored resistance")
    return Check.of("shaft bearing", where, _BASIS, demand.named("Q", "force", "factored load"), resistance, case)


def _greatest_load(statics: StaticsResult, columns: list[str]) -> tuple[float, str]:
    """On one column, and its combination. It is unknown without the pedestrians'."""
    if statics.lacking("Strength IA"):
        return math.nan, ""
    names = [
        name for name, ways in statics.combinations.items() if ways[0].kind == "strength" and not statics.lacking(name)
    ]
    return max(
        (statics.envelope(name, f"{column} base", "axial_load")[1], name) for name in names for column in columns
    )


def _structural(
    model: Model,
    pile: ConcretePile,
    shaft: ShaftResponse,
    capacity: PierCapacity,
    hinging: tuple[Term, ...],
    where: str,
    case: str,
) -> list[Check]:
    key, direction = f"materials.{model.sections[pile.section].concrete}.strength", capacity.curve.direction
    weaker = model.with_values(
        {
            key: _CONCRETE_SHARE * model.value_at(key),
            "piers": {},
            "bridge": None,
            "commands": {},
            "loads": None,
            "footbridge": None,
            "uncertainty": {},
        }
    )
    load = given(
        "P",
        capacity.layout.base_load,
        "force",
        f"dead load; the concrete counts with {_CONCRETE_SHARE:g} of its strength",
    )
    nominal = moment_curvature(weaker, pile.section, load.value, direction).nominal_moment
    strengths = (
        given("M_ne", nominal, "moment", "expected nominal moment, by section analysis", after=[load]),
        shear_capacity(weaker, pile.section, load, direction),
    )

    def needed(name: str, quantity: str, size: float) -> Term:
        symbol, meaning = (
            "M" if name == "flexure" else "V",
            f"greatest {quantity} along the shaft under those, in its soil",
        )
        found = _MARGIN * given(f"{symbol}_max", size, quantity, meaning, after=hinging)
        return found.named(f"{symbol}_u", quantity, "with the margin of a capacity-protected shaft")

    checks = []
    for (name, quantity), strength in zip((("flexure", "moment"), ("shear", "force")), strengths, strict=True):
        checks.append(
            worst(
                Check.of(
                    f"shaft {name}",
                    where,
                    "AASHTO Seismic 8.9",
                    needed(name, quantity, each.moment if name == "flexure" else each.shear),
                    strength,
                    f"{case}, {soil} soil",
                )
                if each
                else Check.skipped(
                    f"shaft {name}", where, "AASHTO Seismic 8.9", f"{soil} soil cannot carry the hinging loads"
                )
                for each, soil in zip(shaft.deflected, ("soft", "nominal", "stiff"), strict=True)
            )
        )
    return checks
