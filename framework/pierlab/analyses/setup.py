"""What is worked out once for a structure before it is shaken."""

import math
from dataclasses import dataclass, replace

from pierlab.analyses.bridge_spec import spec_of
from pierlab.analyses.modes import find_modes
from pierlab.analyses.push import push
from pierlab.analyses.structure import Structure, drift_length
from pierlab.builders.bridge_specs import Spec
from pierlab.builders.specs import PierSpec
from pierlab.description.model import Model
from pierlab.description.piers import DIRECTIONS, Direction
from pierlab.engine import isolation
from pierlab.errors import AnalysisError, require_choice
from pierlab.motions.shortening import STEPS_PER_PERIOD

_STEPS_PER_PERIOD = 80  # Newmark then lengthens the period by 0.05 %


@dataclass(frozen=True)
class Setup:
    spec: Spec
    direction: Direction
    p_delta: bool
    periods: dict[Direction, float]  # of each direction in which the ground moves
    collapse_drifts: dict[str, dict[Direction, float]]  # by pier
    yield_drift: float | None
    largest_step: float
    rescale_elastic: bool = False  # whether a probe that stays elastic is scaled from another, instead of run

    @property
    def period(self) -> float:
        return self.periods[self.direction]

    @property
    def collapse_drift(self) -> float:
        return min(limits[self.direction] for limits in self.collapse_drifts.values())

    @property
    def only(self) -> Direction | None:
        """The one direction of shaking, if there is only one."""
        return self.direction if len(self.periods) == 1 else None

    def without_yielding(self) -> "Setup":
        never = {name: dict.fromkeys(limits, math.inf) for name, limits in self.collapse_drifts.items()}
        return replace(self, spec=self.spec.without_yielding(), collapse_drifts=never, yield_drift=None)

    def for_campaign(self, nominal: "Setup", exact: bool) -> "Setup":
        """Every sample takes the nominal structure's time step."""
        if exact:
            return replace(self, largest_step=nominal.largest_step)
        rescale = self.only is not None and self.spec.is_linear_until_yield
        return replace(self, largest_step=min(nominal.periods.values()) / STEPS_PER_PERIOD, rescale_elastic=rescale)


def prepare(
    model: Model, direction: Direction, pier: str | None = None, p_delta: bool = True, both_ways: bool = False
) -> Setup:
    """Find T1 in the loaded direction, and from a pushover the drift that counts as collapse."""
    require_choice("direction", direction, DIRECTIONS)
    return isolation.call(_run, model, model.subject(pier), direction, p_delta, both_ways)


def _run(model: Model, pier: str | None, direction: Direction, p_delta: bool, both_ways: bool) -> Setup:
    spec = spec_of(model, pier, direction)
    drift_length(spec)  # refuses a bridge without piers
    shaken = DIRECTIONS if both_ways else (direction,)
    modes = find_modes(Structure(spec, None if both_ways else direction, p_delta))
    periods = {each: modes.fundamental_periods[each] for each in shaken}
    known: dict[int, dict[Direction, tuple[float, float | None]]] = {}  # like piers share their columns' spec
    for each in spec.piers:
        if id(each.columns) not in known:
            known[id(each.columns)] = {
                way: _collapse_and_yield(each, way, p_delta) for way in (shaken if pier else DIRECTIONS)
            }
    collapse = {each.name: {way: found[0] for way, found in known[id(each.columns)].items()} for each in spec.piers}
    first_yield = min(filter(None, (drifts[direction][1] for drifts in known.values())), default=None)
    return Setup(spec, direction, p_delta, periods, collapse, first_yield, min(periods.values()) / _STEPS_PER_PERIOD)


def _collapse_and_yield(spec: PierSpec, direction: Direction, p_delta: bool) -> tuple[float, float | None]:
    limits = spec.limits
    curve = push(spec, direction, limits.largest_drift, p_delta, stop_at_ultimate=True)
    if limits.collapse_drift is None and curve.ultimate is None and curve.status != "finished":
        raise AnalysisError(
            f"the pushover that finds the collapse drift of pier {spec.layout.name} ended early: {curve.reason}. "
            "Set limits.collapse_drift in the description",
            curve.log,
        )
    return limits.collapse_drift or curve.ultimate_drift or limits.largest_drift, curve.yield_drift
