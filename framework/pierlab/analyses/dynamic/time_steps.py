"""The steps of one earthquake in OpenSees, and what is read after each."""

import math

import numpy as np

from pierlab.analyses.dynamic.drift_log import drift_log
from pierlab.analyses.dynamic.earthquake import Trace
from pierlab.analyses.dynamic.energy import InputLog
from pierlab.analyses.dynamic.schedule import NEAR_THE_PEAK, STEPS_BETWEEN_SAMPLES
from pierlab.analyses.dynamic.setup import Setup
from pierlab.analyses.dynamic.springs import SpringLog
from pierlab.analyses.response.brittle_log import BrittleLog
from pierlab.analyses.response.elastic_log import ElasticLog
from pierlab.analyses.response.hinge_history import HingeHistory
from pierlab.analyses.response.hinge_log import HingeLog
from pierlab.analyses.response.link_log import LinkLog
from pierlab.analyses.response.pier_log import PierLog
from pierlab.analyses.response.pile_log import PileLog
from pierlab.analyses.response.shape_log import ShapeLog
from pierlab.analyses.status import Status
from pierlab.analyses.structure.built import Structure
from pierlab.arrays import Floats
from pierlab.engine.solver import Solver


class Run:
    """It stops for good at a collapse or a failure. With a `refinement` of 2, every step is half as long."""

    def __init__(
        self, structure: Structure, solver: Solver, springs: SpringLog, setup: Setup, refinement: int, full: bool
    ) -> None:
        self._structure, self._solver, self._springs, self._full = structure, solver, springs, full
        self._freedom, self._refinement = structure.freedom(setup.direction), refinement
        self.status: Status = "finished"
        self.drift_log = drift_log(structure, setup)
        self.hinge_log = HingeLog(structure)
        self.brittle_log = BrittleLog(structure)
        self._fails_at_ultimate = setup.spec.limits.collapse_drift is None
        self.link_log = LinkLog(structure)
        self.pile_log = PileLog(structure, setup.direction)
        self.elastic_log = ElasticLog(structure)
        self.input_log = InputLog(structure, setup.axes)
        self.time = [0.0]
        self.created: list[float] = []  # energy, by the springs in each step
        self.displacement: list[float] = []
        self.base_shear: list[float] = []
        self._peak = -1.0
        self._share = self._most_share = self.drift_log.read()
        self._rising = False
        self.hinge_log.read()
        self.brittle_log.read()
        self.link_log.read()
        self.elastic_log.read()
        self.input_log.read(0.0)
        if full:
            self._pier_log, self._shape_log = PierLog(structure), ShapeLog(structure)
            self._record_in_full()

    def advance(self, dt: float, steps: int) -> None:
        dt, step = dt / self._refinement, self._step_in_parts if self._springs.contacts else self._step
        for count in range(steps * self._refinement if self.status == "finished" else 0):
            if not step(dt):
                break
            if count % STEPS_BETWEEN_SAMPLES == 0:
                self.input_log.read(self.time[-1])
                self.elastic_log.read_members()
        if self.status == "collapsed":
            self.elastic_log.read()

    @property
    def readings(self) -> int:
        return len(self.time)

    def drifts(self, last: int = 0) -> Floats:
        return self.drift_log.drifts(last)

    @property
    def passed_collapse_drift(self) -> bool:
        return self._share > 1

    def trace(self, hinges: list[HingeHistory], residuals: Floats) -> Trace:
        """Of a run that was recorded in full."""
        times, moved, shear = map(np.array, (self.time, self.displacement, self.base_shear))
        log, drifts = self.drift_log, self.drifts()
        demands = self._pier_log.by_direction(log.ways, drifts, residuals) | self.link_log.history().by_direction()
        piles, shape = self.pile_log.histories(), self._shape_log.shape()
        return Trace(times, log.leading(), moved, shear, drifts, hinges, piles, log.across(), demands, shape)

    def _step_in_parts(self, left: float) -> bool:
        """As many as the contacts need, which is one while they are far from closing."""
        contacts = self._springs.contacts
        assert contacts is not None
        while (parts := math.ceil(left * self._refinement / contacts.largest_step(left))) > 1:
            if not self._step(left / parts):
                return False
            left -= left / parts
        return self._step(left)

    def _step(self, dt: float) -> bool:
        if not self._solver.advance(dt):
            self.status = "not_converged"
            return False
        share = self.drift_log.read()
        self.hinge_log.read()
        self.time.append(self.time[-1] + dt)
        if not self._springs.is_empty:
            self.created.append(self._springs.step(dt))
        if self._rising and NEAR_THE_PEAK * self._most_share < share < self._share:
            self._most_share = max(self._most_share, self._share)
            self.elastic_log.read()
        self._rising, self._share = share >= self._share, share
        if self._structure.links:
            share = max(share, self.link_log.read())
        if self._full:
            self._record_in_full()
        if self._structure.brittle_columns:
            self.brittle_log.read()
            share = max(share, self.brittle_log.axial_ratio, self.brittle_log.ultimate_ratio * self._fails_at_ultimate)
        if not share <= 1:  # a force-based element can return NaN as if it had converged
            self.status = "collapsed" if math.isfinite(share) else "not_converged"
        return share <= 1

    def _record_in_full(self) -> None:
        self.displacement.append(self._structure.displacement(self._freedom))
        self.base_shear.append(-sum(self._structure.base_forces(self._freedom)))
        if (drift := max(map(abs, self._structure.drifts(self._freedom)))) > self._peak:
            self._peak = drift
            self.pile_log.read(keep_earlier=False)
        self._pier_log.read()
        if self._structure.bridge:
            self._shape_log.read(self.time[-1], float(np.linalg.norm(self.drifts(last=1), axis=2).max()))
