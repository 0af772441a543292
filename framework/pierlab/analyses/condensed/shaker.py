"""A condensed structure in time: one earthquake after another, each followed by free vibration."""

import copy
import math
import time
from dataclasses import replace

import numpy as np

from pierlab.analyses.condensed.carrying import carried
from pierlab.analyses.condensed.extraction.condense import Condensed
from pierlab.analyses.condensed.stepping import steps
from pierlab.analyses.condensed.stepping.compiled import compiled_advance
from pierlab.analyses.condensed.stepping.machine import CLOCK, LEVELS, State, Work
from pierlab.analyses.dynamic.demands import Condition, Ending, Recording
from pierlab.analyses.dynamic.earthquake import STILLNESS, EventResult, Shaking
from pierlab.analyses.dynamic.energy import error_share
from pierlab.analyses.dynamic.scars import Scars
from pierlab.analyses.dynamic.schedule import come_to_rest, ground_steps, refined
from pierlab.analyses.response.brittle_log import SERIES, brittle_histories, near_misses
from pierlab.analyses.response.damage import Damage
from pierlab.analyses.response.elastic_log import Forces
from pierlab.analyses.response.hinge_history import HingeHistory
from pierlab.analyses.response.link_log import LinkHistory
from pierlab.analyses.status import RESULTS, Status
from pierlab.arrays import Floats
from pierlab.builders.links import Fuse

_MOST_ROWS = 8000  # between looks at the time, and at the keyboard
_ENDINGS: dict[int, Status] = {steps.COLLAPSED: "collapsed", steps.UNSOLVED: "not_converged"}


class _Run:
    """The steps of one earthquake. It changes the state that it is given, and stops for good at a collapse or a failure."""

    def __init__(self, model: Condensed, state: State, refinement: int, timeout: float | None) -> None:
        self._model, self._state, self._refinement = model, state, refinement
        self._advance, self._allowed = compiled_advance(), timeout or math.inf
        self._started: float | None = None
        self.status: Status = "finished"
        self.readings = 0
        self._rows: list[Floats] = []
        self._samples: list[Floats] = []
        fixed, springs = model.fixed, len(state.springs)
        self.watched = len(state.values) - int(fixed.constants[0].watched_at)
        self._width = self.watched + 2 * len(fixed.logged) + SERIES * len(state.brittle)
        most = max(springs, len(state.speeds))
        self._work = Work(
            clock=np.zeros(1, CLOCK),
            transfer=np.empty((LEVELS, *model.linear.values.shape)),  # a level that is not used takes no memory
            is_ready=np.zeros(LEVELS, bool),
            change=np.empty_like(state.values),
            flexibility=np.empty((LEVELS, springs, springs)),
            assumed=np.empty((LEVELS, springs, 2)),
            known=np.zeros(LEVELS, np.int64),
            scratch=np.zeros((5, most)),
            rows=np.zeros(most, np.int64),
        )
        self.clock = self._work.clock[0]
        self.clock.refinement = refinement

    def move_ground(self, shaking: Shaking) -> float:
        """Returns the time step."""
        dt, count = ground_steps(self._model.setup, shaking)
        dt, times = dt / self._refinement, np.arange(count * self._refinement + 1)
        ground = [
            np.interp(times * (dt / each.dt), np.arange(each.npts + 2), np.pad(each.acceleration, 1))
            for each in (shaking.record, *shaking.others)
        ]
        self._go(dt, shaking.scale * np.array(ground))
        return dt

    def advance(self, dt: float, steps: int) -> None:
        self._go(dt / self._refinement, np.zeros((len(self._model.setup.axes), steps * self._refinement + 1)))

    def _go(self, dt: float, ground: Floats) -> None:
        clock, work, linear = self.clock, self._work, self._model.linear
        if dt != clock.dt:
            work.is_ready[:], work.known[:] = False, 0
        clock.dt, clock.step, clock.steps = dt, 0, ground.shape[1] - 1
        ending = steps.FULL
        while self.status == "finished" and ending != steps.DONE:
            room = _MOST_ROWS if len(self._model.fixed.contacts) else min(clock.steps - clock.step + 9, _MOST_ROWS)
            rows, samples = np.empty((room, self._width)), np.empty((room, len(linear.values) + 1))
            clock.rows = clock.samples = 0
            while (
                ending := self._advance(self._state, self._model.fixed, work, ground, rows, samples)
            ) == steps.NEEDS_LEVEL:
                work.transfer[clock.level], work.is_ready[clock.level] = linear.transfer(dt / 2**clock.level), True
            self._rows.append(rows[: clock.rows])
            self._samples.append(samples[: clock.samples])
            self.readings += int(clock.rows)
            self._started = self._started or time.monotonic()  # after any compiling
            is_late = time.monotonic() - self._started > self._allowed
            self.status = _ENDINGS.get(ending, "timed_out" if is_late else "finished")

    def drifts(self, last: int = 0) -> Floats:
        piers, parts, count = len(self._model.fixed.drift_limits), [], 0
        for rows in reversed(self._rows):
            if not last or count < last:
                parts.append(rows[:, : 2 * piers])
                count += len(rows)
        return np.concatenate(parts[::-1])[-last:].reshape(-1, piers, 2)

    def series(self) -> Floats:
        """By what a row has, and step."""
        return np.concatenate([rows.T for rows in self._rows], axis=1, out=np.empty((self._width, self.readings)))

    def forces(self) -> Forces:
        linear, parts, samples = self._model.linear, self._model.parts.elastic, np.concatenate(self._samples)
        found, start = dict[int, Floats](), 0
        for elements, rows in ((parts.member_elements, samples), (parts.pile_elements, samples[samples[:, -1] > 0])):
            own = slice(start, start := start + len(elements) * parts.width)
            table = linear.forces[:, own].T @ rows[:, :-1].T + linear.forces_at_rest[own, None]
            found |= dict(zip(elements, table.reshape(len(elements), parts.width, len(rows)).mT, strict=True))
        return found

    @property
    def energy_error(self) -> float:
        clock = self.clock
        return error_share(float(clock.worst_created), float(clock.most_created), float(clock.most_ground_work))


def load_compiled(model: Condensed) -> None:
    """Now, so that workers that are forked afterwards need not each load or compile it."""
    _Run(model, model.as_new.copy(), 1, None).advance(model.setup.largest_step, 0)


class CondensedShaker:
    """`timeout` is that of one run."""

    def __init__(self, model: Condensed, damage: Damage, timeout: float | None = None) -> None:
        self._model, self._timeout = model, timeout
        self._state, self._broken = model.as_new, frozenset[Fuse]()
        self.condition = Condition(model.setup, model.parts, damage)

    def branch(self, probe: Shaking) -> EventResult:
        """Each run works on a copy of the state, so a branch needs nothing more."""
        return copy.copy(self).shake(probe)

    def become(self, model: Condensed, scars: Scars) -> EventResult:
        names = {fuse.name for fuse in self._broken if self._model.supports.are_kept_in(model.supports)}
        self._state, self._model = carried(self._state, self._model, model, scars), model
        self._broken = frozenset(fuse for fuse in model.links.fuses if fuse.name in names)
        condition = replace(self.condition, setup=model.setup, parts=model.parts)
        self.condition, result = condition.after(STILLNESS, self._shake(STILLNESS, 1, self._broken))
        return result

    def shake(self, shaking: Shaking) -> EventResult:
        started, before = time.perf_counter(), (self._state, self._broken, self.condition)

        def attempt(refinement: int) -> EventResult:
            state, broken, condition = before
            self._state = state.copy()
            ending = self._shake(shaking, refinement, broken)
            self._broken = frozenset(ending.recording.broken if ending.recording else ())
            self.condition, result = condition.after(shaking, ending)
            return result

        return replace(refined(attempt)[0], seconds=time.perf_counter() - started)

    def _shake(self, shaking: Shaking, refinement: int, broken: frozenset[Fuse]) -> Ending:
        model, run = self._model, _Run(self._model, self._state, refinement, self._timeout)
        step = run.move_ground(shaking)
        residuals, at_rest = come_to_rest(run, model.setup, shaking)
        if run.status not in RESULTS:
            cause = "ran out of time" if run.status == "timed_out" else "found no equilibrium"
            return Ending(
                "condensed", run.status, step, None, f"the condensed solver {cause} at {run.clock.time:.3f} s"
            )
        watched, of_springs, of_brittle = np.split(run.series(), [run.watched, run.watched + 2 * len(model.logged)])
        logged = dict(zip(model.logged, of_springs.reshape(-1, 2, run.readings), strict=True))
        drifts, moves = model.fixed.drift_limits.size, model.links.count
        cables = {key: force for key, (_, force) in logged.items() if isinstance(key, Fuse)}
        links = LinkHistory(
            model.links, watched[drifts : drifts + 3 * moves].reshape(moves, 3, run.readings), cables, broken
        )
        brittle = list(zip(model.brittle, self._state.brittle, strict=True))
        nothing, hinges = np.zeros(run.readings), []
        for hinge in model.parts.hinges:
            curvature = {axis: logged[x.gauge][0] * x.factor for axis, x in hinge.readings.items()}
            moment = {axis: logged[x.gauge][1] * math.copysign(1, x.factor) for axis, x in hinge.readings.items()}
            hinges.append(HingeHistory(hinge, curvature, moment, nothing, nothing))
        recording = Recording(
            drifts=watched[:drifts].reshape(-1, 2, run.readings).transpose(2, 0, 1),
            passed_collapse_drift=bool(run.clock.share > 1),
            residuals=residuals,
            at_rest=at_rest,
            hinges=hinges,
            brittle=brittle_histories(brittle, of_brittle.reshape(-1, SERIES, run.readings)),
            near_misses=near_misses(brittle),
            links=links,
            broken=links.broken(),
            forces=run.forces(),
            energy_error=run.energy_error,
        )
        return Ending("condensed", run.status, step, recording)
