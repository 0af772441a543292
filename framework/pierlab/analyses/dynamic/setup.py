"""What is worked out once for a structure before it is shaken."""

import math
from dataclasses import dataclass, replace

from pierlab.analyses.dynamic.collapse_drifts import push_to_collapse
from pierlab.analyses.dynamic.damping import (
    RIGID_PERIOD,
    DampingPlan,
    States,
    damping_warnings,
    find_states,
    plan_damping,
    restitution_warnings,
)
from pierlab.analyses.preparation.bridge import checked_angle, spec_of
from pierlab.analyses.response import cautions
from pierlab.analyses.structure.built import drift_length
from pierlab.analyses.structure.modes import period_basis
from pierlab.builders.bridge_specs import Spec
from pierlab.builders.frame import ALONG, Z
from pierlab.builders.specs import PierSpec
from pierlab.description.model import Model
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.engine import isolation
from pierlab.errors import InputError, require_choice
from pierlab.motions.shortening import STEPS_PER_PERIOD
from pierlab.motions.suites import COMPONENT_COUNTS, Components
from pierlab.units import TIME, to_si

_STEPS_PER_PERIOD = 80  # Newmark then lengthens the period by 0.05 %
_LESSER_MODES = 3  # they take this many times fewer steps in a period
_LEAST_STEP = 1e-5
# Fibers never come to rest on a straight branch, so each further digit of equilibrium costs a pass over all of them.
_FIBER_TOLERANCE, _CAMPAIGN_TOLERANCE = 1e-4, 1e-3


@dataclass(frozen=True)
class Setup:
    spec: Spec
    direction: Direction
    components: Components
    p_delta: bool
    period: float  # T1 in the loaded direction
    period_basis: str  # how it was found, where that needs saying
    damping: DampingPlan
    collapse_drifts: dict[str, dict[Direction, float]]  # by pier
    yield_drift: float | None
    step_period: float  # the one that the time step is a share of
    own_step: float  # the largest that the structure allows
    time_step: float | None  # the largest that the user allows
    warnings: tuple[str, ...]
    rescale_elastic: bool = False  # whether a probe that stays elastic is scaled from another, instead of run
    fiber_tolerance: float = _FIBER_TOLERANCE  # of the weight times the ground's peak acceleration in g

    @property
    def largest_step(self) -> float:
        return min(self.own_step, self.time_step or math.inf)

    @property
    def longest_period(self) -> float:
        return max(mode.period for mode in self.damping.modes)

    @property
    def collapse_drift(self) -> float:
        return min(limits[self.direction] for limits in self.collapse_drifts.values())

    @property
    def only(self) -> Direction | None:
        """The one direction of shaking, if there is only one."""
        return self.direction if self.components == "one" else None

    @property
    def axes(self) -> tuple[int, ...]:
        return _shaken_axes(self.direction, self.components)

    def without_yielding(self) -> "Setup":
        never = {name: dict.fromkeys(limits, math.inf) for name, limits in self.collapse_drifts.items()}
        return replace(self, spec=self.spec.without_yielding(), collapse_drifts=never, yield_drift=None)

    def for_campaign(self, nominal: "Setup", exact: bool) -> "Setup":
        """Every sample takes the nominal structure's time step."""
        if exact:
            return replace(self, own_step=nominal.own_step)
        rescale = self.only is not None and isinstance(self.spec, PierSpec) and self.spec.is_linear_until_yield
        step = nominal.step_period / STEPS_PER_PERIOD
        return replace(self, own_step=step, rescale_elastic=rescale, fiber_tolerance=_CAMPAIGN_TOLERANCE)


def _shaken_axes(direction: Direction, components: Components) -> tuple[int, ...]:
    """In the order of a recording's components."""
    return (ALONG[direction], 1 - ALONG[direction], Z)[: COMPONENT_COUNTS[components]]


def checked_step(time_step: str | float | None) -> float | None:
    seconds = None if time_step is None else to_si(time_step, TIME, "time_step")
    if seconds is not None and seconds < _LEAST_STEP:
        raise InputError(f'time_step: {time_step} is not a time of {_LEAST_STEP:g} s or more, such as "0.001 s"')
    return seconds


def prepare(
    model: Model,
    direction: Direction,
    pier: str | None = None,
    p_delta: bool = True,
    components: Components = "one",
    time_step: str | float | None = None,
    angle: str | float | None = None,
) -> Setup:
    """Find T1 in the loaded direction, the damping, and from pushovers the drifts that count as collapse."""
    require_choice("direction", direction, DIRECTIONS)
    checked = checked_step(time_step), checked_angle(angle)
    return isolation.call(prepare_here, model, model.subject(pier), direction, p_delta, components, *checked)


def prepare_here(
    model: Model,
    pier: str | None,
    direction: Direction,
    p_delta: bool,
    components: Components,
    time_step: float | None,
    angle: float,
) -> Setup:
    """From checked arguments. It replaces this process's model."""
    spec = spec_of(model, pier, direction, angle)
    drift_length(spec)  # refuses a bridge without piers
    only = direction if components == "one" else None
    states = find_states(spec, only, _shaken_axes(direction, components), p_delta)
    damping, step_period = plan_damping(spec.damping, states), _step_period(states)
    drifts = push_to_collapse(spec, only, p_delta)
    collapse = {name: {way: found.collapse for way, found in ways.items()} for name, ways in drifts.items()}
    first_yield = min(filter(None, (ways[direction].first_yield for ways in drifts.values())), default=None)
    leaning = [f"{name} ({way})" for name, ways in drifts.items() for way, found in ways.items() if found.leans]
    stated = model.bridge.effective_periods.get(direction) if model.bridge and not pier else None
    return Setup(
        spec=spec,
        direction=direction,
        components=components,
        p_delta=p_delta,
        period=stated or states.engaged.modes.fundamental_periods[direction],
        period_basis="as bridge.effective_periods states it" if stated else period_basis(spec, direction),
        damping=damping,
        collapse_drifts=collapse,
        yield_drift=first_yield,
        step_period=step_period,
        own_step=step_period / _STEPS_PER_PERIOD,
        time_step=time_step,
        warnings=(
            *damping_warnings(spec.damping, damping),
            *restitution_warnings(model, states.at_rest.impacts, damping),
            *cautions.of_columns(spec.piers),
            *dict.fromkeys(text for ways in drifts.values() for found in ways.values() for text in found.cautions),
            *cautions.of_dead_load(each.layout for each in spec.piers),
            *cautions.of_leaning(leaning, spec.limits),
            *cautions.of_pier_alone(model, pier, None if angle else only),
        ),
    )


def _step_period(states: States) -> float:
    """Of the structure at rest, which is its stiffest until a gap closes. Contacts take their own steps."""
    state = states.at_rest
    fundamentals = [float(state.modes.periods[state.modes.fundamental(axis)]) for axis in state.main if axis != Z]
    return min(*fundamentals, _LESSER_MODES * max(2 * math.pi / max(state.frequencies), RIGID_PERIOD))
