"""A structure in OpenSees, in time: one earthquake after another, each followed by free vibration."""

import functools
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from pierlab.analyses.dynamic.demands import Condition, Ending, Parts, Recording
from pierlab.analyses.dynamic.earthquake import STILLNESS, EventResult, Shaking
from pierlab.analyses.dynamic.energy import energy_error
from pierlab.analyses.dynamic.scars import Scars
from pierlab.analyses.dynamic.schedule import come_to_rest, ground_steps, refined
from pierlab.analyses.dynamic.setup import Setup
from pierlab.analyses.dynamic.springs import SpringLog
from pierlab.analyses.dynamic.time_steps import Run
from pierlab.analyses.response.damage import UNDAMAGED, Damage
from pierlab.analyses.structure.built import Structure
from pierlab.analyses.structure.rebuilding import take_place
from pierlab.arrays import Floats
from pierlab.engine import isolation
from pierlab.engine.solver import TOLERANCE, Solver
from pierlab.errors import AnalysisError
from pierlab.mechanics.sections.interaction import nominal_usage


class Shaker:
    """Creating one replaces this process's model with a new structure. `timeout` is that of a branch."""

    def __init__(
        self, setup: Setup, damage: Damage = UNDAMAGED, *, keep_traces: bool = False, timeout: float | None = None
    ) -> None:
        self._first, self._keep_traces, self._timeout = (setup, damage), keep_traces, timeout
        self._past: list[Callable[[Shaker], EventResult]] = []  # each does again what was done
        self._build()

    @property
    def _setup(self) -> Setup:
        return self.condition.setup

    def _build(self) -> None:
        setup, damage = self._first
        self._structure = structure = _damped(setup)
        self._solver = Solver.for_time(structure.domain)
        self._springs = SpringLog(structure)
        self.condition = Condition(setup, Parts.of(structure), damage)

    def shake(self, shaking: Shaking) -> EventResult:
        def attempt(refinement: int) -> EventResult:
            if refinement > 1:
                self._build()
                for earlier in self._past:
                    earlier(self)
            return self._shake(shaking, refinement)

        started = time.perf_counter()
        result, refinement = refined(attempt)
        self._past.append(functools.partial(Shaker._shake, shaking=shaking, refinement=refinement))
        return replace(result, seconds=time.perf_counter() - started)

    def become(self, setup: Setup, scars: Scars) -> EventResult:
        self._past.append(functools.partial(Shaker._become, setup=setup, scars=scars))
        return self._become(setup, scars)

    def _become(self, setup: Setup, scars: Scars) -> EventResult:
        earlier = {part.name: state for column in self._structure.brittle_columns for part, state in column.parts}
        with self._structure.domain.drafting():
            structure = _damped(setup)
        for column in structure.brittle_columns:
            for part, state in column.parts:
                scars.mark(part, state, earlier.get(part.name))
            column.resume()
        try:
            is_in_place = take_place(structure, self._structure, _paths(structure, scars))
        except AnalysisError as error:
            return EventResult.without_response(STILLNESS, "not_converged", f"{error.log}\n{error}")
        structure.yielded = {x.readings[axis].gauge for x in structure.hinges for axis in scars.rotations(x)}
        self._structure, self._solver = structure, Solver.for_time(structure.domain)
        self._springs = self._springs if is_in_place else SpringLog(structure)
        self.condition = replace(self.condition, setup=setup, parts=Parts.of(structure))
        if not self._solver.advance(setup.largest_step):  # an element shows its state only once it has moved
            log = f"{isolation.recent_log()}\nno equilibrium once its properties had changed"
            return EventResult.without_response(STILLNESS, "not_converged", log)
        return self._shake(STILLNESS, 1)

    def branch(self, probe: Shaking) -> EventResult:
        """Shake a copy, and leave this one as it is."""
        if isolation.can_fork():
            for member in self._structure.members:
                if member.spec.section.bars and not (member.hinges and self._setup.only):
                    nominal_usage(member.spec.section)  # once here, instead of in each fork
            outcome, wanted = isolation.branch(_continue, self, probe, timeout=self._timeout), 1
        else:
            arguments = self._first, self._past, probe, self._keep_traces
            outcome, wanted = isolation.isolate(_replay, *arguments, timeout=self._timeout), len(self._past) + 1
        if len(outcome.items) == wanted:
            return outcome.items[-1]
        return EventResult.without_response(probe, outcome.failure or "crashed", outcome.log)

    def _shake(self, shaking: Shaking, refinement: int) -> EventResult:
        structure, loosened_before = self._structure, self._solver.loosened_steps
        if any(hinge.is_fiber for hinge in structure.hinges):
            strength = shaking.scale * shaking.record.pga_g
            self._solver.set_tolerance(max(min(strength, 1.0) * self._setup.fiber_tolerance, TOLERANCE))
        run = Run(structure, self._solver, self._springs, self._setup, refinement, self._keep_traces)
        step = self._move_ground(run, shaking) / refinement
        residuals, at_rest = come_to_rest(run, self._setup, shaking)
        hinges, loosened = run.hinge_log.histories(), self._solver.loosened_steps - loosened_before
        trace = run.trace(hinges, residuals) if self._keep_traces else None
        is_false = run.brittle_log.has_jumped or (run.status == "finished" and not run.hinge_log.is_sound())
        if is_false or run.status == "not_converged":
            peak = np.nanmax(np.linalg.norm(run.drifts(), axis=2))
            log = f"{isolation.recent_log()}\nno equilibrium at {run.time[-1]:.3f} s, after a peak drift of {peak:.4f}"
            ending = Ending("opensees", "not_converged", step, None, log, loosened, trace)
        else:
            held = run.input_log.most((shaking.record, *shaking.others), shaking.scale)
            recording = Recording(
                drifts=run.drifts(),
                passed_collapse_drift=run.passed_collapse_drift,
                residuals=residuals,
                at_rest=at_rest,
                hinges=hinges,
                brittle=run.brittle_log.histories(),
                near_misses=run.brittle_log.near_misses(),
                links=run.link_log.history(),
                broken=structure.broken,
                forces=run.elastic_log.forces(),
                energy_error=energy_error(structure, hinges, run.created, held),
                sliding=run.elastic_log.sliding(),
            )
            ending = Ending("opensees", run.status, step, recording, "", loosened, trace)
        self.condition, result = self.condition.after(shaking, ending)
        return result

    def _move_ground(self, run: Run, shaking: Shaking) -> float:
        """Returns the time step."""
        structure, records = self._structure, (shaking.record, *shaking.others)
        structure.ops.setTime(0.0)
        patterns = []
        for record, which in zip(records, self._setup.axes, strict=True):
            patterns.append(structure.domain.new_tag("pattern"))
            series = structure.domain.new_tag("timeSeries")
            # Zeros at both ends, so that the ground starts from rest and the last sample is not cut off.
            values = [0.0, *record.acceleration.tolist(), 0.0]
            structure.ops.timeSeries(
                "Path", series, "-dt", record.dt, "-values", *values, "-factor", float(shaking.scale)
            )
            structure.ops.pattern("UniformExcitation", patterns[-1], structure.frame.freedom(which), "-accel", series)
        dt, steps = ground_steps(self._setup, shaking)
        run.advance(dt, steps)
        for pattern in patterns:
            structure.ops.remove("loadPattern", pattern)
        return dt


def _damped(setup: Setup) -> Structure:
    structure = Structure(setup.spec, setup.only, setup.p_delta)
    setup.damping.apply(structure)
    return structure


def _paths(structure: Structure, scars: Scars) -> dict[int, Floats]:
    """By material."""
    paths = {
        x.readings[axis].material or 0: path for x in structure.hinges for axis, path in scars.rotations(x).items()
    }
    for part, _ in (each for column in structure.brittle_columns for each in column.parts):
        slips = {x.material: scars.slips.get((part.name, at)) for at, x in enumerate(part.springs.values())}
        paths |= {material: path for material, path in slips.items() if path is not None}
    return paths


def _continue(shaker: Shaker, shaking: Shaking) -> Iterator[EventResult]:
    yield shaker.shake(shaking)


def _replay(
    first: tuple[Setup, Damage], past: list[Callable[[Shaker], EventResult]], probe: Shaking, keep_traces: bool
) -> Iterator[EventResult]:
    shaker = Shaker(*first, keep_traces=keep_traces)
    yield from (earlier(shaker) for earlier in past)
    shaker._past = past
    yield shaker.shake(probe)
