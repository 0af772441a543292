"""A built pier under its gravity load: where every driver starts, and what it watches."""

from pierlab.analyses.hinge_log import HingeLog
from pierlab.builders.frame import ALONG, Z
from pierlab.builders.pier import PierBuilder
from pierlab.builders.specs import PierSpec
from pierlab.description.piers import Direction
from pierlab.engine import isolation
from pierlab.engine.solver import Solver
from pierlab.errors import AnalysisError

_GRAVITY_STEPS = 5


class Structure:
    def __init__(self, spec: PierSpec, only: Direction | None, p_delta: bool = True) -> None:
        self.spec = spec
        self.pier = PierBuilder(spec, p_delta).build(only)
        self.piers = [self.pier]
        self.frame = self.pier.frame
        self.domain = self.frame.domain
        self.ops = self.domain.ops
        self._apply_gravity()

    def _apply_gravity(self) -> None:
        weights = {node: self.frame.force(Z, -weight) for node, weight in self.frame.weights.items()}
        solver = Solver.for_load(self.domain, weights)
        if not all(solver.advance(1 / _GRAVITY_STEPS) for _ in range(_GRAVITY_STEPS)):
            message = f"pier {self.spec.layout.name} found no equilibrium under its own weight"
            raise AnalysisError(message, isolation.recent_log())
        self.domain.run("loadConst", "-time", 0.0)

    def freedom(self, direction: Direction) -> int:
        return self.frame.freedom(ALONG[direction])

    def displacement(self, freedom: int) -> float:
        """Of the top, relative to the ground."""
        return float(self.ops.nodeDisp(self.pier.top, freedom))

    def drift(self, freedom: int) -> float:
        moved = self.ops.nodeDisp(self.pier.top, freedom) - self.ops.nodeDisp(self.pier.base, freedom)
        return float(moved / self.spec.layout.drift_length)

    def base_forces(self, freedom: int) -> list[float]:
        """What each column's base receives from below."""
        return [self.ops.eleForce(column.elements[0], freedom) for column in self.pier.columns]

    def column_loads(self) -> list[float]:
        """The compression at each base. The lowest half segment's weight goes straight there, past the element."""
        passed_by = self.spec.layout.column_weight / len(self.pier.columns[0].elements) / 2
        return [force + passed_by for force in self.base_forces(self.frame.freedom(Z))]

    def hinge_log(self) -> HingeLog:
        return HingeLog(self.ops, self.pier.hinges)
