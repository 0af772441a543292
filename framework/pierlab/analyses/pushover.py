"""Pushover analysis."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pierlab.analyses.events import Event, find_events
from pierlab.analyses.properties import pier_spec
from pierlab.analyses.static import LARGEST_DRIFT_STEP, Pusher, StaticResult
from pierlab.analyses.structure import Structure
from pierlab.builders.specs import PierSpec
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.piers import DIRECTIONS, Direction
from pierlab.engine import isolation
from pierlab.errors import InputError, require_choice
from pierlab.units import UnitSystem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEAST_STEPS = 100
_LARGEST_DRIFT = 0.3
_STEPS_BETWEEN_CHECKS = 40


@dataclass(frozen=True, eq=False)
class PushoverResult(StaticResult):
    events: list[Event] = field(repr=False)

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

    def as_dict(self) -> dict[str, Any]:
        marks = {"yield_drift": self.yield_drift, "ultimate_drift": self.ultimate_drift}
        return super().as_dict() | marks | {"events": [vars(event) for event in self.events]}

    def plot(self, ax: "Axes | None" = None, units: UnitSystem = "si") -> "Axes":
        from pierlab.plots.response import plot_pushover

        marks = {event.name: (event.displacement, event.base_shear) for event in reversed(self.events)}
        end = self.ultimate.displacement if self.ultimate else None
        title = f"Pushover of {self.pier}, {self.direction}"
        return plot_pushover(self.displacement, self.base_shear, dict(reversed(marks.items())), end, title, ax, units)


def pushover(
    model: Model,
    direction: Direction = "longitudinal",
    drift: float = 0.05,
    pier: str | None = None,
    p_delta: bool = True,
) -> PushoverResult:
    """Push to a drift ratio; a negative one pushes the other way. Check `status`: a curve may have ended early."""
    require_choice("direction", direction, DIRECTIONS)
    if not 1e-7 <= abs(drift) <= _LARGEST_DRIFT:
        raise InputError(f"drift: {drift:g} is not a ratio above 0 and up to {_LARGEST_DRIFT}; 4 % is written 0.04")
    return isolation.call(_run, model, model.layout(pier), direction, drift, p_delta)


def _run(model: Model, layout: PierLayout, direction: Direction, drift: float, p_delta: bool) -> PushoverResult:
    return push(pier_spec(model, layout, direction), direction, drift, p_delta)


def push(
    spec: PierSpec, direction: Direction, drift: float, p_delta: bool = True, stop_at_ultimate: bool = False
) -> PushoverResult:
    """The analysis itself. It replaces this process's model."""
    pusher = Pusher(Structure(spec, direction, p_delta), direction)
    sign, length = math.copysign(1.0, drift), spec.layout.drift_length
    full_step = min(abs(drift) / _LEAST_STEPS, LARGEST_DRIFT_STEP) * length

    def marked(curve: StaticResult) -> PushoverResult:
        return PushoverResult(**vars(curve), events=find_events(curve, spec.limits))

    step = full_step
    while (remaining := (abs(drift) - sign * pusher.drift[-1]) * length) > 1e-9 * full_step:
        # Land on each spring's corners, so that yield and ultimate are exact.
        to_corner = max(pusher.hinge_log.share_to_next_corner() * step, full_step / 1000)
        step = min(full_step, to_corner, remaining)
        if not pusher.move_by(sign * step):
            return marked(pusher.not_converged())
        if sign * pusher.base_shear[-1] <= 0:
            return marked(pusher.result("collapsed", "no lateral strength is left"))
        due = stop_at_ultimate and len(pusher.drift) % _STEPS_BETWEEN_CHECKS == 0
        if due and (so_far := marked(pusher.result("finished", "the ultimate drift was reached"))).ultimate:
            return so_far
    return marked(pusher.result("finished", "the target drift was reached"))
