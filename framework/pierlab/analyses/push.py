"""The pushover itself, and its result."""

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from pierlab.analyses.events import Event, find_events, hinge_event
from pierlab.analyses.hinges import HingeHistory
from pierlab.analyses.static import LARGEST_DRIFT_STEP, LoadShape, Pusher, StaticResult
from pierlab.analyses.structure import Structure, drift_length
from pierlab.builders.bridge_specs import Spec
from pierlab.codes import csa_s6
from pierlab.description.piers import Direction, Limits
from pierlab.units import UnitSystem

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_PLOTTED = ("first_yield", "yield", "spalling", "life_safety", "ultimate", "strength_loss", "pile_yield", "pile_slip")
_LEAST_STEPS = 100
_MOST_SLIDING = 0.5  # m of the foundation, beyond the target displacement
_STEPS_BETWEEN_CHECKS = 40
_MOST_OVERSHOOT = 0.01  # of a step
_LEAST_FALL = 0.01  # of a peak: less may be a material's small jump


@dataclass(frozen=True, eq=False)
class PushoverResult(StaticResult):
    events: list[Event] = field(repr=False)
    limits: Limits = field(repr=False)

    def first(self, *names: str) -> Event | None:
        """The earliest event with one of these names."""
        return next((event for event in self.events if event.name in names), None)

    @property
    def ultimate(self) -> Event | None:
        """The first hinge at its ultimate curvature, or the loss of strength. Beyond it the curve is not capacity."""
        return self.first("ultimate", "strength_loss")

    @property
    def ultimate_drift(self) -> float | None:
        return self.ultimate.drift if self.ultimate else None

    @property
    def yield_drift(self) -> float | None:
        return event.drift if (event := self.first("yield")) else None

    def strains(self) -> dict[str, Any]:
        """At each step, the largest strains in any hinge and the worst damage level by each code."""
        if not self.hinges:
            return {}
        columns: dict[str, Any] = {
            f"{name}_strain": np.max([getattr(hinge.strains, name) for hinge in self.hinges], axis=0)
            for name in ("concrete", "core", "steel")
        }
        for code in csa_s6.CODES:
            numbers = [csa_s6.level_numbers(code, h.hinge.member.section, h.strains, self.limits) for h in self.hinges]
            columns[code] = [csa_s6.level_name(number) for number in np.max(numbers, axis=0)]
        return columns

    def table(self) -> "pd.DataFrame":
        return super().table().assign(**self.strains())

    def as_dict(self) -> dict[str, Any]:
        marks = {"yield_drift": self.yield_drift, "ultimate_drift": self.ultimate_drift}
        return super().as_dict() | self.strains() | marks | {"events": [vars(event) for event in self.events]}

    def plot(self, ax: "Axes | None" = None, units: UnitSystem = "si") -> "Axes":
        from pierlab.plots.response import plot_pushover

        marks = {
            event.name: (event.displacement, event.base_shear)
            for event in reversed(self.events)
            if event.name in _PLOTTED
        }
        end = self.ultimate.displacement if self.ultimate else None
        title = f"Pushover of {self.pier}, {self.direction}"
        return plot_pushover(self.displacement, self.base_shear, dict(reversed(marks.items())), end, title, ax, units)


def push(
    spec: Spec,
    direction: Direction,
    drift: float,
    p_delta: bool = True,
    load: LoadShape = "top",
    stop_at_ultimate: bool = False,
) -> PushoverResult:
    """The analysis itself. It replaces this process's model."""
    sign, length = math.copysign(1.0, drift), drift_length(spec)
    tallest = max(pier.layout.drift_length for pier in spec.piers)
    pusher = Pusher(Structure(spec, direction, p_delta), direction, load)
    full_step = min(abs(drift) / _LEAST_STEPS, LARGEST_DRIFT_STEP) * length

    def marked(curve: StaticResult) -> PushoverResult:
        return PushoverResult(**vars(curve), events=find_events(curve, spec.limits), limits=spec.limits)

    step, drift_share = full_step, 1.0
    while (remaining := (abs(drift) - sign * pusher.drift[-1]) * length) > 1e-6 * full_step:
        if pusher.seat_used > 1:
            return marked(pusher.result("collapsed", "the deck has left its seat"))
        if sign * pusher.displacement[-1] > _MOST_SLIDING + 2 * abs(drift) * tallest:
            return marked(
                pusher.result(
                    "collapsed",
                    "the foundation or the bearings slide, or the deck bends, and the columns drift too little",
                )
            )
        # Land on each spring's corners, so that yield and the limits are exact.
        to_corner = max(pusher.hinge_log.share_to_next_corner() * step, full_step / 1000)
        step = min(full_step / drift_share, LARGEST_DRIFT_STEP * length, to_corner, remaining / drift_share)
        if not pusher.move_by(sign * step):
            return _explained(marked(pusher.stopped()), stop_at_ultimate)
        if (beyond := sign * pusher.drift[-1] - abs(drift)) * length > _MOST_OVERSHOOT * full_step:
            # Moving back would unload it.
            curve = pusher.result("finished", "the target drift was reached")
            curve = curve.cut_short(1 - beyond / abs(pusher.drift[-1] - pusher.drift[-2]))
            if sign * curve.base_shear[-1] > 0 or _short_of_axial_failure(pusher):
                return marked(curve)
            return marked(replace(curve, status="collapsed", reason="no lateral strength is left"))
        drift_share = max(sign * (pusher.drift[-1] - pusher.drift[-2]) * length / step, 1e-3)  # the rest is the base's
        if sign * pusher.base_shear[-1] <= 0 and not _short_of_axial_failure(pusher):
            return marked(pusher.result("collapsed", "no lateral strength is left"))
        due = stop_at_ultimate and len(pusher.drift) % _STEPS_BETWEEN_CHECKS == 0
        if due and (so_far := marked(pusher.result("finished", "the ultimate drift was reached"))).ultimate:
            return so_far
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
