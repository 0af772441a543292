"""Every check of capacity protection that a structure calls for."""

import contextlib

from pierlab.analyses.for_checks.held_piers import push_pier
from pierlab.analyses.for_checks.overstrength import overstrength
from pierlab.analyses.linear.response_spectrum import SpectrumResult
from pierlab.assessment.check import Check
from pierlab.assessment.code_checks.seismic import CheckedPier
from pierlab.assessment.protection.caps import cap_checks, has_cap_beam
from pierlab.assessment.protection.crossings import crossings
from pierlab.assessment.protection.joints import has_joints, joint_checks
from pierlab.assessment.protection.keys import Hinging, key_checks
from pierlab.assessment.protection.piles import has_piles, pile_checks
from pierlab.assessment.protection.seats import seat_checks
from pierlab.codes.criteria import Criteria
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.errors import MechanismError


def protection_checks(
    model: Model, layouts: list[PierLayout], piers: list[CheckedPier], demands: list[SpectrumResult], whole: bool
) -> list[Check]:
    """Of the directions in which `piers` were checked. Seats and keys are those of a `whole` bridge."""
    hinging: Hinging = {layout.name: {} for layout in layouts}
    ways: dict[str, list[Direction]] = {layout.name: [] for layout in layouts}
    for pier in piers:
        name, way = pier.capacity.layout.name, pier.capacity.curve.direction
        ways[name].append(way)
        hinging[name] |= {way: pier.hinging} if pier.hinging else {}
    checks = [check for x in layouts for check in _of_pier(model, x, hinging, ways[x.name], demands[0], whole)]
    if whole and model.bridge:
        found = crossings(model, model.bridge)
        along = [pier.magnifier for pier in piers if pier.capacity.curve.direction == "longitudinal"]
        checks += seat_checks(found, {x.name: x for x in layouts}, demands, max(along, default=1.0))
        checks += key_checks(model, found, hinging, demands[0])
    return checks


def _of_pier(
    model: Model, layout: PierLayout, hinging: Hinging, ways: list[Direction], demand: SpectrumResult, whole: bool
) -> list[Check]:
    own, checks = dict(hinging[layout.name]), []
    has_cap, joined = "transverse" in ways and has_cap_beam(layout), [x for x in ways if has_joints(layout, x)]
    if not own:
        parts = {
            ("cap flexure and shear", "caps"): has_cap,
            ("joint stresses", "joints"): bool(joined),
            ("pile loads", "pile loads"): has_piles(model, layout),
        }
        reason, clause = "columns that cannot hinge have no overstrength", Criteria(model.seismic).clause
        return [Check.skipped(name, layout.name, clause(x), reason) for (name, x), has in parts.items() if has]
    if has_cap:
        checks += cap_checks(model, layout, own["transverse"])
    if joined:
        checks += joint_checks(model, layout, {way: own[way] for way in joined})
    if has_piles(model, layout):
        for way in (way for way in DIRECTIONS if way not in own and not whole):
            with contextlib.suppress(MechanismError):  # a corner pile feels the direction that is not assessed too
                curve = push_pier(model, layout, way, 1, "mass")
                own[way] = overstrength(model, layout, curve, demand.seismic.overstrength_factor)
        checks += pile_checks(model, layout, own, ways)
    return checks
