"""Pushing one way to a drift, and why a push ended."""

import math
from dataclasses import replace

import numpy as np

from pierlab.analyses.pushing.curve import StaticResult
from pierlab.analyses.pushing.curve_events import find_events, has_ultimate, hinge_event
from pierlab.analyses.pushing.pusher import MOST_SLIDING, LoadShape, Pusher
from pierlab.analyses.pushing.pushover_result import PushoverResult
from pierlab.analyses.response.hinge_history import HingeHistory
from pierlab.analyses.structure.built import drift_length
from pierlab.builders.bridge_specs import Spec
from pierlab.builders.specs import PierSpec
from pierlab.description.parts.piers import Direction
from pierlab.errors import MechanismError

_LEAST_STEPS = 100
_STEPS_BETWEEN_CHECKS = 40
_OTHER_STEPS = (0.61, 0.37)  # shares of a step, to get past a false equilibrium
_MOST_OVERSHOOT = 0.01  # of a step
_LEAST_FALL = 0.01  # of a peak: less may be a material's small jump


def push(
    spec: Spec,
    direction: Direction,
    drift: float,
    p_delta: bool = True,
    load: LoadShape = "top",
    stop_at_ultimate: bool = False,
) -> PushoverResult:
    """The analysis itself. It replaces this process's model.

    The point that leads a bridge can come to a stop while the rest moves on. Others are then tried.
    """
    drift_length(spec)  # refuses a bridge without piers
    first = Pusher.of(spec, direction, p_delta, load)
    curve = _to_drift(first, spec, drift, stop_at_ultimate)
    for share in _OTHER_STEPS:
        if first.brittle_log.has_jumped:
            first = Pusher.of(spec, direction, p_delta, load)
            curve = _to_drift(first, spec, drift, stop_at_ultimate, share)
    for node in first.other_leads() if curve.status == "not_converged" or first.came_loose else ():
        pusher = Pusher.of(spec, direction, p_delta, load, node)
        again = _to_drift(pusher, spec, drift, stop_at_ultimate)
        if again.status != "not_converged" and not pusher.came_loose:
            return again
    return curve


def _to_drift(
    pusher: Pusher, spec: Spec, drift: float, stop_at_ultimate: bool, step_share: float = 1.0
) -> PushoverResult:
    sign, length = math.copysign(1.0, drift), drift_length(spec)
    tallest = max(pier.layout.drift_length for pier in spec.piers)
    full_step = step_share * min(abs(drift) / _LEAST_STEPS * length, pusher.largest_step)

    def marked(curve: StaticResult) -> PushoverResult:
        found = PushoverResult(**vars(curve), events=find_events(curve, spec.limits), limits=spec.limits)
        if curve.status == "finished" or found.ultimate or not (limit := found.first("section_limit")):
            return found
        # It got no further than this, which lies between its section's limit and the best estimate.
        hinge = next(each for each in curve.hinges if each.name == limit.where)
        last = hinge_event(curve, hinge, len(curve.drift) - 1, "ultimate", limit.cause, spec.limits)
        return replace(found, events=[*found.events, last])

    step, drift_share = full_step, 1.0
    while (remaining := (abs(drift) - sign * pusher.drift[-1]) * length) > 1e-6 * full_step:
        if pusher.seat_used > 1:
            return marked(pusher.result("collapsed", "the deck has left its seat"))
        if sign * pusher.displacement[-1] > MOST_SLIDING + 2 * abs(drift) * tallest:
            return marked(
                pusher.result(
                    "collapsed",
                    "the foundation or the bearings slide, or the deck bends, and the columns drift too little",
                )
            )
        # Land on each spring's corners, so that yield and the limits are exact.
        to_corner = max(pusher.hinge_log.share_to_next_corner() * step, full_step / 1000)
        step = min(full_step / drift_share, pusher.largest_step, to_corner, remaining / drift_share)
        if not pusher.move_by(sign * step):
            return _explained(marked(pusher.stopped()), stop_at_ultimate)
        if (beyond := sign * pusher.drift[-1] - abs(drift)) * length > _MOST_OVERSHOOT * full_step:
            # Moving back would unload it.
            share = 1 - beyond / abs(pusher.drift[-1] - pusher.drift[-2])
            curve = pusher.result("finished", "the target drift was reached", share)
            if sign * curve.base_shear[-1] > 0 or _short_of_axial_failure(pusher):
                return marked(curve)
            return marked(replace(curve, status="collapsed", reason="no lateral strength is left"))
        if fallen := pusher.without_support():
            return marked(fallen)
        drift_share = max(sign * (pusher.drift[-1] - pusher.drift[-2]) * length / step, 1e-3)  # the rest is the base's
        if sign * pusher.base_shear[-1] <= 0 and not _short_of_axial_failure(pusher):
            return marked(pusher.result("collapsed", "no lateral strength is left"))
        due = stop_at_ultimate and len(pusher.drift) % _STEPS_BETWEEN_CHECKS == 0
        if due and has_ultimate(pusher.so_far(), spec.limits):
            return marked(pusher.result("finished", "the ultimate drift was reached"))
    return marked(pusher.result("finished", "the target drift was reached"))


def _explained(curve: PushoverResult, stop_at_ultimate: bool) -> PushoverResult:
    """A step that failed is a collapse only where the curve up to it shows one."""
    if curve.status != "not_converged":
        return curve
    ended, strength = replace(curve, log=""), np.abs(curve.base_shear)
    if hinge := next((each for each in curve.hinges if _snaps_back(each, curve)), None):
        last = (
            []
            if curve.ultimate
            else [hinge_event(curve, hinge, len(strength) - 1, "ultimate", "snap_back", curve.limits)]
        )
        reason = f"{hinge.name} loses its strength abruptly, so that the curve snaps back"
        return replace(ended, status="collapsed", reason=reason, events=curve.events + last)
    if curve.ultimate and strength[-1] < min(strength[-3:][0], (1 - _LEAST_FALL) * strength.max()):
        reason = "beyond its ultimate drift its strength falls, until no equilibrium is left"
        return replace(ended, status="collapsed", reason=reason)
    if curve.ultimate and stop_at_ultimate:
        return replace(ended, status="finished", reason="the ultimate drift was reached")
    return curve


def _snaps_back(hinge: HingeHistory, curve: StaticResult) -> bool:
    """Whether it bends on while its moment falls, and has fallen more steeply with the top's movement than it rose."""
    moment, curvature = (np.linalg.norm(list(each.values()), axis=0) for each in (hinge.moment, hinge.curvature))
    moved, peak = np.abs(curve.displacement), int(moment.argmax())
    if (
        not 0 < peak < len(moment) - 1
        or moment[-1] > (1 - _LEAST_FALL) * moment[peak]
        or curvature[-1] < curvature.max()
    ):
        return False
    return bool(np.any(-np.diff(moment[peak:]) * moved[peak] > moment[peak] * np.diff(moved[peak:])))


def _short_of_axial_failure(pusher: Pusher) -> bool:
    """An ASCE 41 hinge that has lost its strength still carries its load up to b, so the push goes on to there."""
    ratios = [each["axial_failure"][-1] for hinge in pusher.hinge_log.histories() if (each := hinge.mark_ratios())]
    return max(ratios, default=1.0) < 1


def push_as_held(
    spec: PierSpec, direction: Direction, drift: float, p_delta: bool, load: LoadShape, stop_at_ultimate: bool
) -> PushoverResult:
    """A pier that would buckle alone leans on its bridge, which then takes its P-delta."""
    try:
        return push(spec, direction, drift, p_delta, load, stop_at_ultimate)
    except MechanismError:
        if spec.layout.hold is None or not p_delta:
            raise
    return push(spec, direction, drift, False, load, stop_at_ultimate)
