"""The joints of a pier's columns with its cap, or with the deck that they are cast into."""

import math

from pierlab.analyses.for_checks.overstrength import Overstrength
from pierlab.assessment.check import Check
from pierlab.codes.criteria import Criteria
from pierlab.codes.joints import JointRegion
from pierlab.codes.shear import specified_strength
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.materials import Concrete, Rebar
from pierlab.description.parts.piers import Direction
from pierlab.description.tables import deck_material, decks_at
from pierlab.units import FOOT
from pierlab.working import Term, given

_EMBEDMENT = 0.8  # of the joint's depth
_MARGIN = 2 * FOOT  # the least by which the codes want a cap wider than its columns


def has_joints(layout: PierLayout, direction: Direction) -> bool:
    """That resist a column's moment. A hammerhead's does where the deck holds it."""
    return layout.is_monolithic or (layout.cap is not None and layout.usage_ratio(direction) > 0)


def joint_checks(model: Model, layout: PierLayout, hinging: dict[Direction, list[Overstrength]]) -> list[Check]:
    criteria, where = Criteria(model.seismic), f"{layout.name} joints"
    found = []
    for direction, senses in hinging.items():
        region = _region(model, layout, direction)
        for sense in senses:
            for number, hinged in enumerate(sense.columns, 1):
                load = given("P_c", hinged.top_load, "force", "axial load on the column's top, at overstrength")
                found.append((*region.principal_stresses(load), region, f"column {number}, {direction}"))
    _, compression, pressed, pressing = max(found, key=lambda each: each[1].value)
    tension, _, region, case = max(found, key=lambda each: each[0].value)
    clause, is_cracked = criteria.clause("joint stresses"), tension.value > region.cracking.value
    checks = [
        Check.of("joint compression", where, clause, compression, pressed.most_compression, pressing),
        Check.of("joint tension", where, clause, tension, region.most_tension, case),
    ]
    reached = given("p_t", tension.value, "stress", "principal tension, from the check of joint tension")

    def steel(name: str, key: str, symbol: str, needed: Term) -> Check:
        stated = getattr(layout.pier.joint, key)
        has = given(
            symbol,
            math.nan if stated is None else stated,
            needed.quantity,
            "as described",
            after=[reached, region.cracking],
        )
        state = f"the joint {'cracks' if is_cracked else 'does not crack'}"
        note = f"joint.{key} is not given" * (stated is None)
        return Check.of(name, where, criteria.clause("joint steel"), needed, has, state, note)

    column = layout.at_top.column.section
    hoops = given(
        "f_yh",
        model.material((column.ties or column.bars).steel, Rebar).yield_strength,
        "stress",
        "yield strength of the ties' steel",
    )
    checks.append(steel("joint hoops", "hoop_ratio", "ρ_s", region.least_hoops(hoops, is_cracked)))
    if is_cracked:
        checks.append(steel("joint stirrups", "vertical_stirrups", "A_jv", region.least_stirrups))
        checks.append(steel("joint ties", "horizontal_ties", "A_jh", region.least_ties))
    return checks


def _region(model: Model, layout: PierLayout, direction: Direction) -> JointRegion:
    column, joint, depth = layout.at_top.column, layout.pier.joint, 2 * layout.joint_depth
    along, across = column.section.extent[:: 1 if direction == "longitudinal" else -1]
    embedment = given("l_ac", joint.embedment or 0.0, "length", "embedment of the column's bars")
    if joint.embedment is None:
        meaning = f"embedment of the column's bars, taken as {_EMBEDMENT:g} of the joint's depth (joint.embedment)"
        embedment = given("l_ac", _EMBEDMENT * depth, "length", meaning, "assumed")
    if stated := joint.width or (layout.cap.section.extent[1] if layout.cap else None):
        width = given("B_cap", stated, "length", "width of the cap")
    else:
        meaning = "width of the cap, taken as the codes' least, 2 ft more than the column (joint.width)"
        width = given("B_cap", column.section.extent[0] + _MARGIN, "length", meaning, "assumed")
    area, strength = column.section.steel_area, column.bar_strength
    if (jacket := column.section.jacket) and jacket.adds_bars and layout.jacket_reach(at_base=False):
        outer = column.section.enlarged()
        added = outer.steel_area * model.steel_of(outer.bars).expected_yield_strength
        area, strength = area + outer.steel_area, (area * strength + added) / (area + outer.steel_area)
    return JointRegion(
        given("A_st", area, "area", "area of the column's bars"),
        given("f_ye", strength, "stress", "their expected yield strength"),
        given("D_c", along, "length", "the column's size along the sway"),
        given("B_c", across, "length", "its size across the sway"),
        given("D_s", depth, "length", "depth of the joint"),
        width,
        embedment,
        specified_strength(_concrete(model, layout).strength),
    )


def _concrete(model: Model, layout: PierLayout) -> Concrete:
    if layout.cap:
        return layout.cap.concrete
    at = model.bridge.support_of(layout.name) if model.bridge else None
    of_decks = [deck_material(model, deck) for deck in (decks_at(model, at) if at is not None else ())]
    concretes = [each for each in of_decks if isinstance(each, Concrete)]
    return min(concretes, key=lambda each: each.strength, default=layout.column.concrete)
