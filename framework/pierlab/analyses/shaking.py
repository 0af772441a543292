"""A structure in time: one earthquake after another, each followed by free vibration until it has come to rest."""

import math
import time
from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from pierlab.analyses.damage import Damage, peak_demands
from pierlab.analyses.drift_log import drift_log
from pierlab.analyses.event import EventResult, Shaking, Trace
from pierlab.analyses.hinges import HingeHistory
from pierlab.analyses.links import LinkLog
from pierlab.analyses.piles import PileLog
from pierlab.analyses.setup import Setup
from pierlab.analyses.status import Status
from pierlab.analyses.structure import Structure
from pierlab.arrays import Floats
from pierlab.builders.frame import ALONG, Z
from pierlab.description.piers import Damping
from pierlab.engine import isolation
from pierlab.engine.solver import Solver

_WINDOW_PERIODS = 3  # long enough to hold a cycle of a badly damaged pier
_MOST_WINDOWS = 60
_SECOND_ANCHOR = 1 / 3  # of T1


def rayleigh_factors(damping: Damping, periods: Collection[float]) -> tuple[float, float]:
    """The factors on the mass and on the last committed stiffness."""
    anchors = damping.periods or (max(periods), min(*periods, max(periods) * _SECOND_ANCHOR))
    first, second = (2 * math.pi / each for each in anchors)
    match damping.model:
        case "mass":
            return 2 * damping.ratio * first, 0.0
        case "tangent":
            return 0.0, 2 * damping.ratio / first
        case "rayleigh":
            return 2 * damping.ratio * first * second / (first + second), 2 * damping.ratio / (first + second)


class Shaker:
    """Creating one replaces this process's model with a new structure."""

    def __init__(self, setup: Setup, keep_traces: bool = False) -> None:
        self._setup = setup
        self._keep_traces = keep_traces
        self._structure = structure = Structure(setup.spec, setup.only, setup.p_delta)
        on_mass, on_stiffness = rayleigh_factors(setup.spec.damping, setup.periods.values())
        # The initial stiffness would give false damping moments in a yielded hinge.
        structure.domain.run("rayleigh", on_mass, 0.0, 0.0, on_stiffness)
        self._solver = Solver.for_time(structure.domain)
        self._damage = Damage()

    @property
    def has_yielded(self) -> bool:
        return self._damage.hinge_ductility >= 1

    def shake(self, shaking: Shaking) -> EventResult:
        started, loosened_before = time.perf_counter(), self._solver.loosened_steps
        run = _Run(self._structure, self._solver, self._setup, self._keep_traces)
        dt = self._move_ground(run, shaking)
        residuals, at_rest = self._come_to_rest(run, max(dt, self._setup.largest_step), shaking)
        facts: dict[str, Any] = {"loosened_steps": self._solver.loosened_steps - loosened_before}
        hinges, drifts = run.hinge_log.histories(), run.drift_log.drifts()
        peaks = np.linalg.norm(drifts, axis=2).max(axis=0)
        if run.status == "finished" and not run.hinge_log.is_sound():
            run.status = "not_converged"
        if run.status == "not_converged":
            where = f"no equilibrium at {run.time[-1]:.3f} s, after a peak drift of {np.nanmax(peaks):.4f}"
            facts["log"] = f"{isolation.recent_log()}\n{where}"
        else:
            extremes = [hinge.extremes() for hinge in hinges]
            facts |= {"peak_drift": float(peaks.max()), "residual_drift": float(residuals.max()), "at_rest": at_rest}
            self._damage, damage = self._damage_after(hinges, extremes)
            facts |= damage | {
                "extremes": [hinge.curvature for hinge in extremes] if self._setup.rescale_elastic else []
            }
            if self._structure.bridge:
                facts |= self._by_component(run, extremes, peaks, residuals)
        if self._keep_traces:
            times, moved, shear = map(np.array, (run.time, run.displacement, run.base_shear))
            facts["trace"] = Trace(
                times, run.drift_log.leading(), moved, shear, drifts, hinges, run.pile_log.histories()
            )
        return EventResult(
            shaking.record.name, shaking.scale, run.status, seconds=time.perf_counter() - started, **facts
        )

    def _damage_after(
        self, hinges: list[HingeHistory], extremes: list[HingeHistory]
    ) -> tuple[Damage, dict[str, float]]:
        damage = self._damage.after(hinges)
        energy = damage.dissipated_energy - self._damage.dissipated_energy
        return damage, peak_demands(extremes) | {"dissipated_energy": energy, "park_ang": damage.park_ang}

    def _by_component(
        self, run: "_Run", hinges: list[HingeHistory], peaks: Floats, residuals: Floats
    ) -> dict[str, Any]:
        links, piers, damage = run.link_log.peaks(), {}, iter(zip(hinges, self._damage.hinges, strict=True))
        for pier, peak, residual in zip(self._structure.piers, peaks.tolist(), residuals.tolist(), strict=True):
            own = [next(damage) for _ in pier.hinges]
            piers[pier.layout.name] = {"peak_drift": peak, "residual_drift": residual} | peak_demands(
                [x for x, _ in own]
            )
            piers[pier.layout.name]["park_ang"] = max((demand.park_ang for _, demand in own), default=0.0)
        return {"components": piers | links}

    def rescaled(self, elastic: EventResult, scale: float) -> EventResult | None:
        """What the same record would do at another scale, or None unless that is surely elastic too."""
        factor = scale / elastic.scale
        hinges = [
            HingeHistory.elastic(hinge, {axis: at[0] + (at - at[0]) * factor for axis, at in curvatures.items()})
            for hinge, curvatures in zip(self._structure.hinges, elastic.extremes, strict=True)
        ]
        facts: dict[str, Any] = self._damage_after(hinges, hinges)[1]
        if facts["hinge_ductility"] > 0.99 or elastic.peak_drift * factor > 0.99 * self._setup.collapse_drift:
            return None
        facts |= {"peak_drift": elastic.peak_drift * factor, "residual_drift": elastic.residual_drift * factor}
        return replace(elastic, scale=scale, rescaled=True, seconds=0.0, **facts)

    def _move_ground(self, run: "_Run", shaking: Shaking) -> float:
        """Returns the time step."""
        structure, records = self._structure, (shaking.record, *shaking.others)
        along = ALONG[self._setup.direction]
        structure.ops.setTime(0.0)
        patterns = []
        for record, which in zip(records, (along, 1 - along, Z), strict=False):
            patterns.append(structure.domain.new_tag("pattern"))
            series = structure.domain.new_tag("timeSeries")
            # Zeros at both ends, so that the ground starts from rest and the last sample is not cut off.
            values = [0.0, *record.acceleration.tolist(), 0.0]
            structure.ops.timeSeries(
                "Path", series, "-dt", record.dt, "-values", *values, "-factor", float(shaking.scale)
            )
            structure.ops.pattern("UniformExcitation", patterns[-1], structure.frame.freedom(which), "-accel", series)
        finest = min(record.dt for record in records)
        dt = finest / math.ceil(finest / self._setup.largest_step - 1e-9)
        run.advance(dt, round(max((record.npts + 1) * record.dt for record in records) / dt))
        for pattern in patterns:
            structure.ops.remove("loadPattern", pattern)
        return dt

    def _come_to_rest(self, run: "_Run", dt: float, shaking: Shaking) -> tuple[Floats, bool]:
        """Each pier's residual drift, as the middle of the last swings, and whether these had died away."""
        steps = math.ceil(_WINDOW_PERIODS * max(self._setup.periods.values()) / dt)
        allowed = shaking.rest_ratio * np.ptp(run.drift_log.drifts(), axis=0).max() + 1e-12
        for _ in range(_MOST_WINDOWS):
            run.advance(dt, steps)
            if run.status != "finished":
                return np.full(len(self._structure.piers), math.nan), False
            window = run.drift_log.drifts(last=steps)
            if at_rest := bool(np.ptp(window, axis=0).max() <= allowed):
                break
        return np.linalg.norm(window.max(axis=0) + window.min(axis=0), axis=1) / 2, at_rest


class _Run:
    """The steps of one earthquake. It stops for good at a collapse or a failure."""

    def __init__(self, structure: Structure, solver: Solver, setup: Setup, full: bool) -> None:
        self._structure, self._solver, self._full = structure, solver, full
        self._freedom = structure.freedom(setup.direction)
        self.status: Status = "finished"
        self.drift_log = drift_log(structure, setup)
        self.hinge_log = structure.hinge_log()
        self.link_log = LinkLog(structure)
        self.pile_log = PileLog(structure, setup.direction)
        self._peak = -1.0
        self.time = [0.0]
        self.displacement: list[float] = []
        self.base_shear: list[float] = []
        self.drift_log.read()
        self.hinge_log.read()
        self.link_log.read()
        if full:
            self._record_in_full()

    def advance(self, dt: float, steps: int) -> None:
        step, read_drift, read_hinges, times = self._solver.advance, self.drift_log.read, self.hinge_log.read, self.time
        has_links = bool(self._structure.links)
        for _ in range(steps if self.status == "finished" else 0):
            if not step(dt):
                self.status = "not_converged"
                return
            share = max(read_drift(), self.link_log.read()) if has_links else read_drift()
            read_hinges()
            times.append(times[-1] + dt)
            if self._full:
                self._record_in_full()
            if not share <= 1:  # a force-based element can return NaN as if it had converged
                self.status = "collapsed" if math.isfinite(share) else "not_converged"
                return

    def _record_in_full(self) -> None:
        self.displacement.append(self._structure.displacement(self._freedom))
        self.base_shear.append(-sum(self._structure.base_forces(self._freedom)))
        if (drift := max(map(abs, self._structure.drifts(self._freedom)))) > self._peak:
            self._peak = drift
            self.pile_log.read(keep_earlier=False)
