"""What pushover and cyclic analysis share: moving the top under displacement control, and the curve that results."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from pierlab.analyses.hinges import Damage, HingeHistory
from pierlab.analyses.status import Status
from pierlab.analyses.structure import Structure
from pierlab.arrays import Floats
from pierlab.builders.frame import ALONG
from pierlab.description.piers import Direction
from pierlab.engine import isolation
from pierlab.engine.solver import Solver

if TYPE_CHECKING:
    import pandas as pd

LARGEST_DRIFT_STEP = 0.00025


@dataclass(frozen=True, eq=False)
class StaticResult:
    pier: str
    direction: Direction
    status: Status
    reason: str  # why it ended
    displacement: Floats = field(repr=False)  # of the top, relative to the ground
    drift: Floats = field(repr=False)
    base_shear: Floats = field(repr=False)
    hinges: list[HingeHistory] = field(repr=False)
    damage: Damage = field(repr=False)
    loosened_steps: int
    log: str = field(repr=False)

    @property
    def peak_drift(self) -> float:
        return float(np.abs(self.drift).max())

    @property
    def peak_base_shear(self) -> float:
        return float(np.abs(self.base_shear).max())

    def as_dict(self) -> dict[str, Any]:
        keys = "pier direction status reason displacement drift base_shear peak_drift peak_base_shear loosened_steps"
        return {key: getattr(self, key) for key in keys.split()} | self.damage.as_dict()

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame({"displacement": self.displacement, "drift": self.drift, "base_shear": self.base_shear})


class Pusher:
    """Loads the deck's mass sideways, by whatever it takes to move the top."""

    def __init__(self, structure: Structure, direction: Direction) -> None:
        self._structure = structure
        self._direction = direction
        self._freedom = structure.freedom(direction)
        deck = structure.pier.deck
        shape = {node: structure.frame.force(ALONG[direction], 1 / len(deck)) for node in deck}
        self._solver = Solver.for_displacement(structure.domain, shape, structure.pier.top, self._freedom)
        self._origin = structure.displacement(self._freedom), structure.drift(self._freedom)
        self.hinge_log = structure.hinge_log()
        self.displacement: list[float] = []
        self.drift: list[float] = []
        self.base_shear: list[float] = []
        self._record()

    def move_by(self, increment: float) -> bool:
        moved = self._solver.advance(increment) and bool(np.isfinite(self._solver.load))
        if moved:
            self._record()
        return moved

    def _record(self) -> None:
        self.displacement.append(self._structure.displacement(self._freedom) - self._origin[0])
        self.drift.append(self._structure.drift(self._freedom) - self._origin[1])
        self.base_shear.append(self._solver.load)  # the shape sums to 1
        self.hinge_log.read()

    def result(self, status: Status, reason: str) -> StaticResult:
        layout = self._structure.spec.layout
        hinges = self.hinge_log.histories()
        return StaticResult(
            pier=layout.name,
            direction=self._direction,
            status=status,
            reason=reason,
            displacement=np.array(self.displacement),
            drift=np.array(self.drift),
            base_shear=np.array(self.base_shear),
            hinges=hinges,
            damage=Damage().after(hinges, layout.pier.park_ang),
            loosened_steps=self._solver.effort.loosened,
            log=isolation.recent_log() if status == "not_converged" else "",
        )

    def not_converged(self) -> StaticResult:
        return self.result("not_converged", f"no equilibrium was found beyond a drift of {self.drift[-1]:.4f}")
