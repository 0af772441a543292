"""A pier in time: one earthquake after another, each followed by free vibration until it has come to rest."""

import math
import time
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from pierlab.analyses.damage import Damage
from pierlab.analyses.hinges import HingeHistory
from pierlab.analyses.modes import find_modes
from pierlab.analyses.piles import PileHistory, PileLog
from pierlab.analyses.setup import Setup
from pierlab.analyses.status import Status
from pierlab.analyses.structure import Structure
from pierlab.arrays import Floats
from pierlab.description.piers import Damping
from pierlab.engine import isolation
from pierlab.engine.solver import Solver
from pierlab.motions.record import Record

if TYPE_CHECKING:
    pass

_WINDOW_PERIODS = 3  # long enough to hold a cycle of a badly damaged pier
_MOST_WINDOWS = 60
_SECOND_ANCHOR = 1 / 3  # of T1


@dataclass(frozen=True)
class Shaking:
    record: Record
    scale: float = 1.0
    rest_ratio: float = 0.001  # of the earthquake's own swing: the vibration left when the pier counts as at rest


@dataclass(frozen=True, eq=False)
class Trace:
    """The response at every step."""

    time: Floats
    drift: Floats
    displacement: Floats  # of the top, relative to the ground
    base_shear: Floats  # the columns' restoring force, without damping
    hinges: list[HingeHistory]
    piles: list[PileHistory]  # at the peak drift only


@dataclass(frozen=True, eq=False)
class EventResult:
    """One earthquake. What a run could not tell is NaN; after a collapse `peak_drift` is where it was stopped."""

    record: str
    scale: float
    status: Status
    peak_drift: float = math.nan  # it includes what earlier earthquakes left
    residual_drift: float = math.nan
    hinge_ductility: float = math.nan
    dissipated_energy: float = math.nan
    park_ang: float = math.nan  # of all earthquakes so far
    at_rest: bool = True
    loosened_steps: int = 0
    seconds: float = 0.0
    log: str = field(default="", repr=False)
    trace: Trace | None = field(default=None, repr=False)

    @classmethod
    def without_response(cls, shaking: Shaking, status: Status, log: str) -> "EventResult":
        return cls(shaking.record.name, shaking.scale, status, log=log)

    def as_dict(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "trace"}


def rayleigh_factors(damping: Damping, period: float) -> tuple[float, float]:
    """The factors on the mass and on the last committed stiffness."""
    first, second = (2 * math.pi / each for each in damping.periods or (period, period * _SECOND_ANCHOR))
    match damping.model:
        case "mass":
            return 2 * damping.ratio * first, 0.0
        case "tangent":
            return 0.0, 2 * damping.ratio / first
        case "rayleigh":
            return 2 * damping.ratio * first * second / (first + second), 2 * damping.ratio / (first + second)


class Shaker:
    """Creating one replaces this process's model with a new pier."""

    def __init__(self, setup: Setup, keep_traces: bool = False) -> None:
        self._setup = setup
        self._keep_traces = keep_traces
        self._structure = structure = Structure(setup.spec, setup.direction, setup.p_delta)
        self._freedom = structure.freedom(setup.direction)
        self._period = find_modes(structure).fundamental_periods[setup.direction]
        on_mass, on_stiffness = rayleigh_factors(setup.spec.layout.pier.damping, self._period)
        # The initial stiffness would give false damping moments in a yielded hinge.
        structure.domain.run("rayleigh", on_mass, 0.0, 0.0, on_stiffness)
        self._solver = Solver.for_time(structure.domain)
        self._damage = Damage()

    def shake(self, shaking: Shaking) -> EventResult:
        started, loosened_before = time.perf_counter(), self._solver.effort.loosened
        record, ops = shaking.record, self._structure.ops
        parts = math.ceil(record.dt / self._setup.largest_step - 1e-9)
        run = _Run(self._structure, self._solver, self._setup, self._keep_traces)

        ops.setTime(0.0)
        tag = self._structure.domain.new_tag("pattern")
        series = self._structure.domain.new_tag("timeSeries")
        # Zeros at both ends, so that the ground starts from rest and the last sample is not cut off.
        values = [0.0, *record.acceleration.tolist(), 0.0]
        ops.timeSeries("Path", series, "-dt", record.dt, "-values", *values, "-factor", float(shaking.scale))
        ops.pattern("UniformExcitation", tag, self._freedom, "-accel", series)
        run.advance(record.dt / parts, (len(values) - 1) * parts)
        ops.remove("loadPattern", tag)
        residual, at_rest = self._come_to_rest(run, max(record.dt / parts, self._setup.largest_step), shaking)

        facts: dict[str, Any] = {"loosened_steps": self._solver.effort.loosened - loosened_before}
        hinges = run.hinge_log.histories()
        if run.status == "not_converged":
            where = f"no equilibrium at {run.time[-1]:.3f} s, at a drift of {run.drift[-1]:.4f}"
            facts["log"] = f"{isolation.recent_log()}\n{where}"
        else:
            before = self._damage
            self._damage = before.after(hinges, self._setup.spec.layout.pier.park_ang)
            facts |= {
                "peak_drift": float(np.abs(run.drift).max()),
                "residual_drift": residual,
                "at_rest": at_rest,
                "hinge_ductility": max((float(hinge.ductility.max()) for hinge in hinges), default=0.0),
                "dissipated_energy": self._damage.dissipated_energy - before.dissipated_energy,
                "park_ang": self._damage.park_ang,
            }
        if self._keep_traces:
            facts["trace"] = Trace(
                np.array(run.time),
                np.array(run.drift),
                np.array(run.displacement),
                np.array(run.base_shear),
                hinges,
                run.pile_log.histories(),
            )
        return EventResult(record.name, shaking.scale, run.status, seconds=time.perf_counter() - started, **facts)

    def _come_to_rest(self, run: "_Run", dt: float, shaking: Shaking) -> tuple[float, bool]:
        """The residual drift, as the middle of the last swings, and whether these had died away."""
        steps = math.ceil(_WINDOW_PERIODS * self._period / dt)
        allowed = shaking.rest_ratio * (max(run.drift) - min(run.drift)) + 1e-12
        for _ in range(_MOST_WINDOWS):
            run.advance(dt, steps)
            if run.status != "finished":
                return math.nan, False
            highest, lowest = max(run.drift[-steps:]), min(run.drift[-steps:])
            if highest - lowest <= allowed:
                break
        return abs(highest + lowest) / 2, highest - lowest <= allowed


class _Run:
    """The steps of one earthquake. It stops for good at a collapse or a failure."""

    def __init__(self, structure: Structure, solver: Solver, setup: Setup, full: bool) -> None:
        self._structure, self._solver, self._freedom = structure, solver, structure.freedom(setup.direction)
        self._collapse_drift, self._full = setup.collapse_drift, full
        self.status: Status = "finished"
        self.hinge_log = structure.hinge_log()
        self.pile_log = PileLog(structure, setup.direction)
        self._peak = -1.0
        self.time: list[float] = []
        self.drift: list[float] = []
        self.displacement: list[float] = []
        self.base_shear: list[float] = []
        self._record(0.0, structure.drift(self._freedom))

    def advance(self, dt: float, steps: int) -> None:
        for _ in range(steps):
            if self.status != "finished":
                return
            # A force-based element can return NaN as if it had converged.
            if self._solver.advance(dt) and math.isfinite(drift := self._structure.drift(self._freedom)):
                self._record(self.time[-1] + dt, drift)
                if abs(drift) > self._collapse_drift:
                    self.status = "collapsed"
            else:
                self.status = "not_converged"

    def _record(self, now: float, drift: float) -> None:
        self.time.append(now)
        self.drift.append(drift)
        self.hinge_log.read()
        if self._full:
            self.displacement.append(self._structure.displacement(self._freedom))
            self.base_shear.append(-sum(self._structure.base_forces(self._freedom)))
            if abs(drift) > self._peak:
                self._peak = abs(drift)
                self.pile_log.read(keep_earlier=False)
