"""The pushovers that find the drift at which a time history counts as a collapse."""

from dataclasses import replace
from typing import NamedTuple

from pierlab.analyses.pushing.pushover_result import PushoverResult
from pierlab.analyses.pushing.to_drift import push_as_held
from pierlab.analyses.response import cautions
from pierlab.builders.bridge_specs import Spec
from pierlab.builders.specs import PierSpec
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.errors import AnalysisError, MechanismError


class CollapsePush(NamedTuple):
    collapse: float
    first_yield: float | None
    leans: bool = False  # on its bridge, having no lateral strength of its own
    cautions: tuple[str, ...] = ()
    curve: PushoverResult | None = None  # None if it leans


def push_to_collapse(spec: Spec, only: Direction | None, p_delta: bool) -> dict[str, dict[Direction, CollapsePush]]:
    """By pier, along its own axes. `only` is the one direction of shaking. It replaces this process's model."""
    ways = (only,) if isinstance(spec, PierSpec) and only and not spec.angle else DIRECTIONS
    known: dict[int, dict[Direction, CollapsePush]] = {}  # like piers share their columns' spec
    for each in spec.piers:
        if id(each.columns) not in known:
            known[id(each.columns)] = {way: _collapse_and_yield(replace(each, angle=0.0), way, p_delta) for way in ways}
    return {each.name: known[id(each.columns)] for each in spec.piers}


def _collapse_and_yield(spec: PierSpec, direction: Direction, p_delta: bool) -> CollapsePush:
    """The lesser of the two senses, where they differ."""
    senses = (1, -1) if spec.layout.is_lopsided(direction) else (1,)
    found = [_in_one_sense(spec, direction, sense, p_delta) for sense in senses]
    return min(found, key=lambda x: x.collapse)._replace(
        first_yield=min(filter(None, (x.first_yield for x in found)), default=None)
    )


def _in_one_sense(spec: PierSpec, direction: Direction, sense: int, p_delta: bool) -> CollapsePush:
    limits = spec.limits
    try:
        curve = push_as_held(spec, direction, sense * limits.largest_drift, p_delta, "top", stop_at_ultimate=True)
    except MechanismError:  # the whole has been found to stand, so this pier only leans on it and never hinges
        return CollapsePush(limits.collapse_drift or limits.largest_drift, None, leans=True)
    if limits.collapse_drift is None and curve.ultimate is None and curve.status != "finished":
        raise AnalysisError(
            f"the pushover that finds the collapse drift of pier {spec.layout.name} ended early: {curve.reason}. "
            "Set limits.collapse_drift in the description",
            curve.log,
        )
    collapse = limits.collapse_drift or abs(curve.ultimate_drift or limits.largest_drift)
    doubts = () if limits.collapse_drift else (cautions.OUTSIDE_RANGE, cautions.NEAR_MISS)
    return CollapsePush(
        collapse,
        curve.yield_drift and abs(curve.yield_drift),
        cautions=tuple(f"for the collapse drift, {x}" for x in curve.warnings if x.startswith(doubts)),
        curve=curve,
    )
