"""The convergence ladder that every driver shares."""

from collections.abc import Callable

from pierlab.engine.domain import Domain, Forces
from pierlab.errors import AnalysisError

# Of the model's force scale. The test is on the unbalance, because one on the displacement increment passes a
# rescue algorithm that has stalled far from equilibrium.
TOLERANCE = 1e-6
LOOSENED_TOLERANCE = 1e-3
_MOST_HALVINGS = 6
_SNAP_ITERATIONS = 20_000
_LARGEST_BANDED_MODEL = 300  # freedoms

# DisplacementControl takes whatever is out of balance for part of its reference load. Against a reference of 1 N
# that error grows from step to step, and the load factor goes wrong while every step seems to converge.
_REFERENCE_LOAD = 1e12

# Plain Newton can cycle at a corner of a hysteresis rule; each later rung is slower and more patient.
RUNGS: list[tuple[tuple[str, ...], int]] = [
    (("Newton",), 12),
    (("NewtonLineSearch",), 25),
    (("KrylovNewton",), 60),
    (("ModifiedNewton", "-initial"), 400),
]


def system_for(domain: Domain) -> str:
    return "BandGeneral" if domain.size <= _LARGEST_BANDED_MODEL else "UmfPack"


def _start_analysis(domain: Domain) -> None:
    domain.eigenvalues = []
    domain.ops.wipeAnalysis()
    domain.ops.constraints(domain.constraint_handler)
    domain.ops.numberer("RCM")
    domain.ops.system(system_for(domain))


def start_linear(domain: Domain) -> None:
    """Each step then adds 1 to the time, and solves with the stiffness that the first one had."""
    _start_analysis(domain)
    domain.ops.algorithm("Linear", "-factorOnce")
    domain.ops.integrator("LoadControl", 1.0)
    domain.ops.analysis("Static")


def solve_linear(domain: Domain) -> None:
    """Under the loads that are there."""
    _start_analysis(domain)
    domain.ops.algorithm("Linear")
    domain.ops.integrator("LoadControl", 0.0)
    domain.ops.analysis("Static")
    if domain.ops.analyze(1) != 0:
        raise AnalysisError("the linear model is singular: a part of it is free to move")


class Solver:
    """Takes steps of load, displacement or time. Make one with `for_load`, `for_displacement` or `for_time`."""

    def __init__(self, domain: Domain, analysis: str, integrator: tuple[object, ...], attempt: Callable[[float], int]):
        self._ops = ops = domain.ops
        self._attempt = attempt
        self._force_scale = domain.force_scale
        self._tolerance = TOLERANCE
        self._is_large = domain.size > _LARGEST_BANDED_MODEL
        self.loosened_steps = 0  # accepted at the loosened tolerance
        _start_analysis(domain)
        self._use(0, TOLERANCE)
        ops.integrator(*integrator)
        ops.analysis(analysis)

    @classmethod
    def for_load(cls, domain: Domain, forces: Forces) -> "Solver":
        """Each step adds a share of the forces."""
        domain.add_loads(forces)
        return cls._static(domain, "LoadControl")

    @classmethod
    def for_displacement(cls, domain: Domain, shape: Forces, node: int, freedom: int) -> "Solver":
        """Each step moves one freedom, by whatever multiple of the shape that takes; `load` is that multiple."""
        domain.add_loads({at: [_REFERENCE_LOAD * part for part in force] for at, force in shape.items()})
        return cls._static(domain, "DisplacementControl", node, freedom)

    @property
    def load(self) -> float:
        return float(self._ops.getTime() * _REFERENCE_LOAD)

    @classmethod
    def _static(cls, domain: Domain, *integrator: object) -> "Solver":
        def attempt(increment: float) -> int:
            domain.ops.integrator(*integrator, float(increment))
            return int(domain.ops.analyze(1))

        return cls(domain, "Static", (*integrator, 0.0), attempt)

    @classmethod
    def for_time(cls, domain: Domain) -> "Solver":
        """Newmark's average acceleration, which adds no damping of its own."""
        analyze = domain.ops.analyze
        return cls(domain, "Transient", ("Newmark", 0.5, 0.25), lambda dt: analyze(1, dt))

    def set_tolerance(self, tolerance: float) -> None:
        self._tolerance = tolerance
        self._use(0, tolerance)

    def advance(self, increment: float, patient: bool = True) -> bool:
        """Take one step. After False the model rests at the last converged part of it.

        Where there may well be no equilibrium, an impatient step is halved only once.
        """
        if self._attempt(increment) == 0:
            return True
        try:
            return self._rescue(increment, halvings=0 if patient else _MOST_HALVINGS - 1)
        finally:
            self._use(0, self._tolerance)

    def leap(self, increment: float) -> bool:
        """A cyclic material's stress can jump a little between two branches. Halving only closes in on that; step over."""
        return any(self._attempt(factor * increment) == 0 for factor in (1, 2, 4))

    def snap(self, increment: float) -> bool:
        """Where a drop in strength leaves no equilibrium nearby, creep to the one that the structure would jump to."""
        self._ops.test("NormUnbalance", TOLERANCE * self._force_scale, _SNAP_ITERATIONS)
        self._ops.algorithm("ModifiedNewton", "-initial")
        try:
            return self._attempt(increment) == 0
        finally:
            self._use(0, TOLERANCE)

    def _rescue(self, increment: float, halvings: int) -> bool:
        # On a large model the last rung takes seconds, so it is kept for the whole step and for the last resort.
        if self._climb(
            increment, self._tolerance, range(len(RUNGS) - self._is_large) if halvings else range(1, len(RUNGS))
        ):
            return True
        if halvings < _MOST_HALVINGS:
            return all(self._rescue(increment / 2, halvings + 1) for _ in range(2))
        converged = self._climb(increment, LOOSENED_TOLERANCE, range(len(RUNGS)))
        self.loosened_steps += converged
        return converged

    def _climb(self, increment: float, tolerance: float, rungs: range) -> bool:
        for rung in rungs:
            self._use(rung, tolerance)
            if self._attempt(increment) == 0:
                return True
        return False

    def _use(self, rung: int, tolerance: float) -> None:
        algorithm, iterations = RUNGS[rung]
        self._ops.test("NormUnbalance", tolerance * self._force_scale, iterations)
        self._ops.algorithm(*algorithm)
