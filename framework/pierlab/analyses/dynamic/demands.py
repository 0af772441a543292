"""From what a solver recorded in one earthquake to its demands and warnings. Both solvers' results are made here."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from pierlab.analyses.dynamic.earthquake import EventResult, Extremes, Shaking, SolverName, Trace
from pierlab.analyses.dynamic.setup import Setup
from pierlab.analyses.response import cautions
from pierlab.analyses.response.brittle_log import BrittleHistory
from pierlab.analyses.response.damage import Damage, peak_demands
from pierlab.analyses.response.elastic_log import ElasticParts, Forces, extreme_forces
from pierlab.analyses.response.failure_mode import FailureMode, first_failure, worn_out
from pierlab.analyses.response.hinge_history import HingeHistory
from pierlab.analyses.response.link_log import LinkHistory
from pierlab.analyses.status import Status
from pierlab.analyses.structure.built import Structure
from pierlab.arrays import Floats
from pierlab.builders.links import Fuse
from pierlab.builders.member import BuiltHinge, BuiltMember


@dataclass(frozen=True, eq=False)
class Parts:
    """What results are told by. Unlike the structure, it can leave the process that built it."""

    hinges: list[BuiltHinge]
    elastic: ElasticParts
    piers: dict[str, tuple[int, list[BuiltMember]]]  # in a bridge: each one's count of hinges, and its columns

    @classmethod
    def of(cls, structure: Structure) -> "Parts":
        piers = {x.layout.name: (len(x.hinges), x.columns) for x in structure.piers if structure.bridge}
        return cls(structure.hinges, ElasticParts.of(structure), piers)


@dataclass(frozen=True, eq=False)
class Recording:
    """Of a run that finished or collapsed. Each series has a value a step."""

    drifts: Floats  # by step, pier and axis
    passed_collapse_drift: bool
    residuals: Floats  # by pier and axis
    at_rest: bool
    hinges: list[HingeHistory]
    brittle: list[BrittleHistory]
    near_misses: dict[str, float]
    links: LinkHistory
    broken: set[Fuse]  # in earlier earthquakes too
    forces: Forces
    energy_error: float
    sliding: dict[str, float] = field(default_factory=dict)  # of footings, the force over the grip


@dataclass(frozen=True, eq=False)
class Ending:
    """How a run ended."""

    solver: SolverName
    status: Status
    time_step: float
    recording: Recording | None  # None unless it says something about the structure
    log: str = ""
    loosened_steps: int = 0
    trace: Trace | None = None


@dataclass(frozen=True, eq=False)
class Condition:
    """What all earthquakes so far have done."""

    setup: Setup
    parts: Parts
    damage: Damage
    failure_mode: FailureMode | None = None
    last_run: Recording | None = None

    def after(self, shaking: Shaking, ending: Ending) -> "tuple[Condition, EventResult]":
        facts = {key: getattr(ending, key) for key in ("solver", "time_step", "log", "loosened_steps", "trace")}
        result = EventResult(shaking.record.name, shaking.scale, ending.status, **facts)
        if (run := ending.recording) is None:
            return self, result
        extremes, peaks = [hinge.extremes() for hinge in run.hinges], np.sqrt((run.drifts**2).sum(axis=2).max(axis=0))
        damage = self.damage.after(run.hinges, run.brittle)
        # The collapse drift is where a pushover failed, unless the user gave it.
        by_drift = run.passed_collapse_drift and self.setup.spec.limits.collapse_drift is None
        yielded = [x for x, most in zip(run.hinges, extremes, strict=True) if most.ductility.max() >= 1]
        weakened_at = len(run.drifts) - 1 if by_drift else math.inf
        is_mended = self.last_run is not None and self.last_run.brittle and not run.brittle  # by a jacket
        earlier = None if is_mended else self.failure_mode
        mode = earlier or first_failure(yielded, run.brittle, weakened_at) or worn_out(run.hinges, damage)
        now = replace(self, damage=damage, failure_mode=mode, last_run=run)
        return now, replace(
            self._with_demands(result, damage, extremes),
            peak_drift=float(peaks.max()),
            residual_drift=float(np.linalg.norm(run.residuals, axis=1).max()),
            at_rest=run.at_rest,
            failure_mode=mode,
            energy_error=run.energy_error,
            warnings=cautions.of_energy(run.energy_error, ending.time_step)
            + now._warnings(run, ending.status == "finished")
            + cautions.of_ranges(yielded, run.brittle),
            components=now._by_component(run, extremes, peaks) if self.parts.piers else {},
            extremes=Extremes([x.curvature for x in extremes], extreme_forces(run.forces))
            if self.setup.rescale_elastic and damage.hinge_ductility < 1
            else None,
        )

    def rescaled(self, elastic: EventResult, scale: float) -> EventResult | None:
        """What the same record would do at another scale, or None unless that is surely elastic too."""
        factor, extremes = scale / elastic.scale, elastic.extremes
        assert extremes is not None
        hinges = [
            HingeHistory.elastic(hinge, {axis: at[0] + (at - at[0]) * factor for axis, at in curvatures.items()})
            for hinge, curvatures in zip(self.parts.hinges, extremes.curvatures, strict=True)
        ]
        peak_drift = elastic.peak_drift * factor
        if any(x.ductility.max() > 0.99 for x in hinges) or peak_drift > 0.99 * self.setup.collapse_drift:
            return None
        forces = {element: at[0] + (at - at[0]) * factor for element, at in extremes.forces.items()}
        return replace(
            self._with_demands(elastic, self.damage.after(hinges), hinges),
            scale=scale,
            rescaled=True,
            seconds=0.0,
            peak_drift=peak_drift,
            residual_drift=elastic.residual_drift * factor,
            warnings=cautions.of_members(self.parts.elastic.ratios(forces), []),
        )

    def _with_demands(self, result: EventResult, damage: Damage, extremes: list[HingeHistory]) -> EventResult:
        """This earthquake's demands on the hinges, from the `damage` after it."""
        energy = damage.dissipated_energy - self.damage.dissipated_energy
        return replace(result, **peak_demands(extremes), dissipated_energy=energy, park_ang=damage.park_ang)

    def _warnings(self, run: Recording, stands: bool) -> list[str]:
        spec, hinges = self.setup.spec, run.hinges
        yielded = [x for x, demand in zip(hinges, self.damage.hinges, strict=True) if demand.ductility >= 1]
        found = cautions.of_members(run.sliding | self.parts.elastic.ratios(run.forces), hinges)
        found += cautions.of_strength_loss(yielded) + cautions.of_cycling(hinges, self.damage)
        found += cautions.of_near_misses(run.near_misses) + cautions.of_broken(run.broken, spec.damping)
        found += cautions.of_corners(run.links.corner_shares()) if stands else []
        by_pushover = self.parts.piers and spec.limits.collapse_drift is None
        return found + (cautions.of_ultimates(yielded) if by_pushover and stands else [])

    def _by_component(self, run: Recording, hinges: list[HingeHistory], peaks: Floats) -> dict[str, dict[str, float]]:
        piers: dict[str, dict[str, Any]] = {}
        damage = iter(zip(hinges, self.damage.hinges, strict=True))
        for at, (name, (count, columns)) in enumerate(self.parts.piers.items()):
            own = [next(damage) for _ in range(count)]
            failed = [x.park_ang for x in run.brittle if x.column in {column.name for column in columns}]
            piers[name] = {
                "peak_drift": float(peaks[at]),
                "residual_drift": float(np.linalg.norm(run.residuals, axis=1)[at]),
                **peak_demands([history for history, _ in own]),
                "park_ang": max([*failed, *(demand.park_ang for _, demand in own)], default=0.0),
            }
            if any(column.brittle for column in columns):
                piers[name]["brittle_failure"] = float(bool(failed))
        return piers | run.links.peaks()
