"""What is worked out once for a pier before it is shaken."""

from dataclasses import dataclass, replace

from pierlab.analyses.modes import find_modes
from pierlab.analyses.pier_spec import pier_spec
from pierlab.analyses.push import push
from pierlab.analyses.structure import Structure
from pierlab.builders.specs import PierSpec
from pierlab.description.model import Model
from pierlab.description.piers import DIRECTIONS, Direction
from pierlab.engine import isolation
from pierlab.errors import AnalysisError, require_choice

_STEPS_PER_PERIOD = 80  # Newmark then lengthens the period by 0.05 %


@dataclass(frozen=True)
class Setup:
    spec: PierSpec
    direction: Direction
    p_delta: bool
    period: float
    collapse_drift: float
    yield_drift: float | None
    largest_step: float

    def without_yielding(self) -> "Setup":
        return replace(self, spec=self.spec.without_yielding(), collapse_drift=float("inf"), yield_drift=None)


def prepare(model: Model, direction: Direction, pier: str | None = None, p_delta: bool = True) -> Setup:
    """Find T1 in the loaded direction, and from a pushover the drift that counts as collapse."""
    require_choice("direction", direction, DIRECTIONS)
    return isolation.call(_run, model, model.layout(pier).name, direction, p_delta)


def _run(model: Model, pier: str, direction: Direction, p_delta: bool) -> Setup:
    spec, limits = pier_spec(model, model.layout(pier), direction), model.limits
    period = find_modes(Structure(spec, direction, p_delta)).fundamental_periods[direction]
    curve = push(spec, direction, limits.largest_drift, p_delta, stop_at_ultimate=True)
    if limits.collapse_drift is None and curve.ultimate is None and curve.status != "finished":
        raise AnalysisError(
            f"the pushover that finds the collapse drift of pier {pier} ended early: {curve.reason}. "
            "Set limits.collapse_drift in the description",
            curve.log,
        )
    collapse_drift = limits.collapse_drift or curve.ultimate_drift or limits.largest_drift
    return Setup(spec, direction, p_delta, period, collapse_drift, curve.yield_drift, period / _STEPS_PER_PERIOD)
