"""Piles in compression and tension, against the soil and their own strength."""

import math
from dataclasses import replace

from pierlab.analyses.for_checks.overstrength import Overstrength
from pierlab.assessment.check import Check, worst
from pierlab.assessment.protection.pile_loads import UNBALANCED, PileLoad, pile_loads
from pierlab.codes.criteria import Criteria
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.foundations import DrilledShafts, PileCap
from pierlab.description.parts.piers import Direction
from pierlab.description.parts.piles import ConcretePile
from pierlab.working import given, least, most

_UPLIFT_FACTORS = {"aashto": 0.8, "caltrans": 1.0}


def has_piles(model: Model, layout: PierLayout) -> bool:
    return isinstance(model.foundations.get(layout.pier.foundation or ""), PileCap | DrilledShafts)


def pile_checks(
    model: Model, layout: PierLayout, hinging: dict[Direction, list[Overstrength]], reported: list[Direction]
) -> list[Check]:
    found: dict[tuple[str, int], list[Check]] = {}
    for load in pile_loads(model, layout, hinging, reported):
        where = f"{layout.name} piles" + f", {load.way}" * bool(load.way)
        found.setdefault((where, load.sign), []).append(_check(model, where, load))
    return [worst(checks) for checks in found.values()]


def _check(model: Model, where: str, load: PileLoad) -> Check:
    spec, dead, swayed, sign = load.spec, load.dead, load.swayed, load.sign
    criteria, pile, section = Criteria(model.seismic), model.piles[spec.name], spec.section
    strength = (
        abs(model.axial_capacity(pile.section)[sign > 0]) if isinstance(pile, ConcretePile) else section.steel_strength
    )
    own = given("N_s", strength, "force", "the pile's own axial strength")
    if sign > 0:
        weight = section.weight_per_length * spec.supports.stations[-1].below_head
        demand = (dead + swayed + given("W_p", weight, "force", "the pile's weight")).named("C", "force", "compression")
        soil, factor = spec.supports.compression_capacity, given("φ", 1.0, "", "resistance factor")
    else:
        demand, soil = most(swayed - dead, 0).named("T", "force", "tension"), spec.supports.tension_capacity
        factor = criteria.factor("uplift_factor", "φ", _UPLIFT_FACTORS[criteria.name], "resistance factor for uplift")
    source = "by its skin friction" + " and its tip" * (sign > 0) if pile.length else "as described"
    resistance = given("R_n", soil if math.isfinite(soil) else math.nan, "force", f"the soil's resistance, {source}")
    capacity, note = least(factor * resistance, own).named("R", "force", "the pile's capacity"), ""
    if demand.value == 0 or (math.isinf(soil) and demand.value > strength):
        capacity, note = (capacity if capacity.value > 0 else own), "no pile lifts" * (demand.value == 0)
    elif math.isinf(soil):
        note = f"piles.{spec.name}.{'compression' if sign > 0 else 'tension'}_capacity is not given"
    name = "pile compression" if sign > 0 else "pile tension"
    check = Check.of(name, where, criteria.clause("pile loads"), demand, capacity, load.name, note)
    if UNBALANCED in check.working:  # the demand is then a lower bound
        return replace(check, demand=demand.value if check.verdict == "fail" else math.nan, note=UNBALANCED.meaning)
    return check
