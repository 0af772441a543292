"""Printing the demands on a structure's components, in the user's units."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING

from pierlab.cli.output import print_table
from pierlab.units import UnitSystem, show

if TYPE_CHECKING:
    from pierlab.analyses.drivers.history import HistoryResult

_LENGTHS = "sway bearing_displacement abutment_displacement deck_displacement joint_opening joint_offset"
_QUANTITIES = dict.fromkeys(_LENGTHS.split(), "length") | dict.fromkeys(("base_shear", "restrainer_force"), "force")
_NOISE = 1e-6  # in SI, below any demand that matters


def _shown(demand: str, value: float, units: UnitSystem) -> str | float:
    value = 0.0 if abs(value) < _NOISE else value
    return show(value, _QUANTITIES[demand], units) if demand in _QUANTITIES and not math.isnan(value) else value


def print_peaks(components: Mapping[str, Mapping[str, float]], units: UnitSystem) -> None:
    if components:
        print_table(
            ["component", "demand", "peak"],
            (
                [name, demand.replace("_", " "), _shown(demand, value, units)]
                for name, demands in components.items()
                for demand, value in demands.items()
            ),
        )


def print_by_direction(result: "HistoryResult", units: UnitSystem) -> None:
    """For each earthquake, unless it is one pier in one direction, which has nothing to tell apart."""
    table = result.demands()
    if table["component"].nunique() < 2 and table[["longitudinal", "transverse"]].isna().all().any():
        return
    for number, rows in table.groupby("event"):
        print(f"\nDemands in {result.names[int(str(number))]}")
        names = rows["component"].mask(rows["component"].duplicated(), "")
        values = rows[["longitudinal", "transverse", "overall"]].to_numpy().tolist()
        print_table(
            ["component", "demand", "longitudinal", "transverse", "overall"],
            (
                [name, demand.replace("_", " "), *(_shown(demand, x, units) for x in own)]
                for name, demand, own in zip(names, rows["demand"], values, strict=True)
            ),
        )
    print("Directions are each support's own. Overall is in any direction; peaks need not come at the same time.")
