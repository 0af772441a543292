"""One life of one sampled pier: the task that a worker runs."""

import math
from dataclasses import dataclass, replace

from pierlab.analyses.attempt import attempt
from pierlab.analyses.sequence import Step, run_sequence
from pierlab.analyses.setup import Setup, prepare
from pierlab.analyses.shaking import EventResult, Shaking
from pierlab.analyses.status import Status
from pierlab.campaigns.runner import Row, Rows
from pierlab.description.model import Model
from pierlab.description.piers import Direction
from pierlab.motions.record import Record

# Nothing follows a probe, so its vibration need only be small enough to read the residual drift.
_PROBE_REST_RATIO = 0.02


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
    model: Model
    values: dict[str, float]  # those sampled for this life
    pier: str
    direction: Direction
    earthquakes: list[Earthquake]
    probe: Motion
    ages: list[float]
    levels_g: list[float]
    largest_step: float
    elastic_control: bool
    timeout: float | None

    @property
    def cost(self) -> float:
        return sum(step.shaking.record.npts for step in self.steps().values())

    def run(self) -> Rows:
        steps = list(self.steps().values())
        prepared = attempt(
            lambda: prepare(self.model.with_values(self.values), self.direction, self.pier), self.timeout
        )
        if prepared.value is None:  # this sample could not even stand or be pushed
            status = "not_converged" if prepared.status == "invalid" else prepared.status
            return self._failed(status, f"{prepared.log}\n{prepared.reason}")
        setup = replace(prepared.value, largest_step=self.largest_step)
        elastic = _elastic_drifts_per_g(self, setup) if self.elastic_control else {}
        return self._rows(setup, run_sequence(setup, steps, timeout=self.timeout), elastic)

    def lost(self, log: str) -> Rows:
        return self._failed("crashed", log)

    def _failed(self, status: Status, log: str) -> Rows:
        return self._rows(
            None, [EventResult.without_response(s.shaking, status, log) for s in self.steps().values()], {}
        )

    def _rows(self, setup: Setup | None, outcomes: list[EventResult], elastic: dict[int, float]) -> Rows:
        results = dict(zip(self.steps(), outcomes, strict=True))

        def row(motion: Motion, age: float, sa_g: float, result: EventResult) -> Row:
            identity = {"age": age, "sa_g": sa_g, "record_index": motion.index}
            return identity | result.as_dict() | {"elastic_peak_drift": sa_g * elastic.get(motion.index, math.nan)}

        life = {
            "period": setup.period if setup else math.nan,
            "yield_drift": (setup and setup.yield_drift) or math.nan,
            "collapse_drift": setup.collapse_drift if setup else math.nan,
        }
        return {
            "lives": [life | self.values],
            "earthquakes": [
                row(q.motion, q.age, q.sa_g, results[count, None]) for count, q in enumerate(self.earthquakes, 1)
            ],
            "probes": [
                row(self.probe, age, level, results[self._count_by(age), level])
                for age in self.ages
                for level in self.levels_g
            ],
        }

    def _count_by(self, age: float) -> int:
        return sum(quake.age <= age for quake in self.earthquakes)

    def steps(self) -> dict[tuple[int, float | None], Step]:
        """By the count of earthquakes so far, and the probe's level. Ages with no earthquake between share probes."""
        steps: dict[tuple[int, float | None], Step] = {}
        probed_after = set(map(self._count_by, self.ages))
        for count, quake in enumerate([None, *self.earthquakes]):
            if quake:
                strongest = max(earlier.sa_g for earlier in self.earthquakes[:count])
                stand_in = quake.stand_in.at(strongest) if quake.stand_in else None
                steps[count, None] = Step(quake.motion.at(quake.sa_g), stand_in=stand_in)
            for level in self.levels_g if count in probed_after else ():
                steps[count, level] = Step(replace(self.probe.at(level), rest_ratio=_PROBE_REST_RATIO), probe=True)
        return steps


def _elastic_drifts_per_g(plan: LifePlan, setup: Setup) -> dict[int, float]:
    """The same pier if it never yielded. It is linear and forgets its past, so one weak run a record is enough."""
    weak_g = 0.01
    motions = {motion.index: motion for motion in (plan.probe, *(quake.motion for quake in plan.earthquakes))}
    steps = [Step(replace(motion.at(weak_g), rest_ratio=1.0), probe=True) for motion in motions.values()]
    results = run_sequence(setup.without_yielding(), steps, timeout=plan.timeout)
    return {index: result.peak_drift / weak_g for index, result in zip(motions, results, strict=True)}
