"""One life of one sampled pier: the task that a worker runs."""

import math
from dataclasses import dataclass, replace
from typing import Any

from pierlab.analyses.sequence import Step, run_sequence
from pierlab.analyses.setup import Setup, prepare
from pierlab.analyses.shaking import EventResult, Shaking
from pierlab.description.model import Model
from pierlab.description.piers import Direction
from pierlab.errors import AnalysisError, InputError
from pierlab.motions.record import Record

# Nothing follows a probe, so its vibration need only be small enough to read the residual drift.
_PROBE_REST_RATIO = 0.02

Row = dict[str, Any]


@dataclass(frozen=True)
class Motion:
    """A record as a campaign runs it, and the Sa(T1) of the original."""

    index: int
    record: Record
    sa_g: float

    def at(self, sa_g: float) -> Shaking:
        return Shaking(self.record, sa_g / self.sa_g)


@dataclass(frozen=True)
class Earthquake:
    age: float
    sa_g: float
    motion: Motion
    stand_in: Motion | None = None


@dataclass(frozen=True)
class LifePlan:
    number: int
    model: Model
    pier: str
    direction: Direction
    earthquakes: list[Earthquake]
    probe: Motion
    ages: list[float]
    levels_g: list[float]
    largest_step: float
    elastic_control: bool
    timeout: float | None


@dataclass(frozen=True)
class LifeRows:
    life: Row
    earthquakes: list[Row]
    probes: list[Row]


def live(plan: LifePlan) -> LifeRows:
    past_counts = {age: sum(quake.age <= age for quake in plan.earthquakes) for age in plan.ages}
    steps = _steps(plan, set(past_counts.values()))
    setup: Setup | None = None
    try:
        setup = replace(prepare(plan.model, plan.direction, plan.pier), largest_step=plan.largest_step)
        outcomes = run_sequence(setup, list(steps.values()), timeout=plan.timeout)
    except (AnalysisError, InputError) as error:  # this sample could not even stand or be pushed
        outcomes = [EventResult.without_response(step.shaking, "not_converged", str(error)) for step in steps.values()]
    results = dict(zip(steps, outcomes, strict=True))
    elastic = _elastic_drifts_per_g(plan, setup) if setup and plan.elastic_control else {}

    def row(motion: Motion, age: float, sa_g: float, result: EventResult) -> Row:
        identity = {"life": plan.number, "age": age, "sa_g": sa_g, "record_index": motion.index}
        return identity | result.as_dict() | {"elastic_peak_drift": sa_g * elastic.get(motion.index, math.nan)}

    return LifeRows(
        life={
            "life": plan.number,
            "period": setup.period if setup else math.nan,
            "yield_drift": (setup and setup.yield_drift) or math.nan,
            "collapse_drift": setup.collapse_drift if setup else math.nan,
        },
        earthquakes=[row(q.motion, q.age, q.sa_g, results[count, None]) for count, q in enumerate(plan.earthquakes, 1)],
        probes=[
            row(plan.probe, age, level, results[past_counts[age], level])
            for age in plan.ages
            for level in plan.levels_g
        ],
    )


def _steps(plan: LifePlan, probed_after: set[int]) -> dict[tuple[int, float | None], Step]:
    """By the count of earthquakes so far, and the probe's level. Ages with no earthquake between share their probes."""
    steps: dict[tuple[int, float | None], Step] = {}
    for count, quake in enumerate([None, *plan.earthquakes]):
        if quake:
            strongest = max(earlier.sa_g for earlier in plan.earthquakes[:count])
            stand_in = quake.stand_in.at(strongest) if quake.stand_in else None
            steps[count, None] = Step(quake.motion.at(quake.sa_g), stand_in=stand_in)
        for level in plan.levels_g if count in probed_after else ():
            steps[count, level] = Step(replace(plan.probe.at(level), rest_ratio=_PROBE_REST_RATIO), probe=True)
    return steps


def _elastic_drifts_per_g(plan: LifePlan, setup: Setup) -> dict[int, float]:
    """The same pier if it never yielded. It is linear and forgets its past, so one weak run a record is enough."""
    weak_g = 0.01
    motions = {motion.index: motion for motion in (plan.probe, *(quake.motion for quake in plan.earthquakes))}
    steps = [Step(replace(motion.at(weak_g), rest_ratio=1.0), probe=True) for motion in motions.values()]
    results = run_sequence(setup.without_yielding(), steps, timeout=plan.timeout)
    return {index: result.peak_drift / weak_g for index, result in zip(motions, results, strict=True)}
