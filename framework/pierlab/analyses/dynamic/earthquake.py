"""One earthquake, and what it did."""

import math
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from pierlab.analyses.response.failure_mode import FailureMode
from pierlab.analyses.response.hinge_history import HingeHistory
from pierlab.analyses.response.link_log import ByDirection
from pierlab.analyses.response.pile_log import PileHistory
from pierlab.analyses.response.shape_log import DeformedShape
from pierlab.analyses.status import Status
from pierlab.arrays import Floats
from pierlab.mechanics.sections.cross_section import Axis
from pierlab.motions.record import Record

WARNING_BREAK = " | "

SolverName = Literal["opensees", "condensed"]


@dataclass(frozen=True)
class Shaking:
    record: Record  # in the loaded direction
    scale: float = 1.0
    rest_ratio: float = 0.001  # of the earthquake's own swing: the vibration left when the pier counts as at rest
    others: tuple[Record, ...] = ()  # the other horizontal, and then the vertical


# A structure that has been given other properties finds its balance in this.
STILLNESS = Shaking(Record("stillness", 0.01, np.zeros(2)), rest_ratio=0.5)


@dataclass(frozen=True, eq=False)
class Trace:
    """The response at every step, in the loaded direction."""

    time: Floats
    drift: Floats  # of the pier that drifts most
    displacement: Floats  # of the top, relative to the ground
    base_shear: Floats  # the columns' restoring force, without damping
    drifts: Floats  # by step, pier, and axis of shaking
    hinges: list[HingeHistory]
    piles: list[PileHistory]  # at the peak drift only
    cross_drift: Floats | None  # the same as `drift`, square to the loaded direction; None in a plane
    by_direction: ByDirection  # the peak demands
    shape: DeformedShape | None  # of a bridge


@dataclass(frozen=True, eq=False)
class Extremes:
    """Of an elastic run, to scale it to another. The first of each is that under gravity."""

    curvatures: list[dict[Axis, Floats]]  # by hinge
    forces: dict[int, Floats]  # by element


@dataclass(frozen=True, eq=False)
class EventResult:
    """What a run could not tell is NaN; after a collapse `peak_drift` is where it was stopped."""

    record: str
    scale: float
    status: Status
    peak_drift: float = math.nan  # it includes what earlier earthquakes left
    residual_drift: float = math.nan
    hinge_ductility: float = math.nan
    plastic_rotation: float = math.nan
    concrete_strain: float = math.nan
    steel_strain: float = math.nan
    dissipated_energy: float = math.nan
    park_ang: float = math.nan  # of all earthquakes so far
    at_rest: bool = True
    rescaled: bool = False  # from another run of the same record, as both stay elastic
    loosened_steps: int = 0
    seconds: float = 0.0
    log: str = field(default="", repr=False)
    components: dict[str, dict[str, float]] = field(default_factory=dict, repr=False)  # of a bridge
    trace: Trace | None = field(default=None, repr=False)
    energy_error: float = math.nan  # created or lost by the time stepping, over the most that was held and absorbed
    time_step: float = math.nan  # while the ground moves; it is smaller near a contact
    warnings: list[str] = field(default_factory=list)
    extremes: Extremes | None = field(default=None, repr=False)
    failure_mode: FailureMode | None = None  # the first, in this earthquake or an earlier one
    solver: SolverName = "opensees"

    @classmethod
    def without_response(cls, shaking: Shaking, status: Status, log: str) -> "EventResult":
        return cls(shaking.record.name, shaking.scale, status, log=log)

    def as_dict(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("trace", "extremes")}

    def as_row(self) -> dict[str, Any]:
        """A bridge's components take columns such as `P1:peak_drift`."""
        row: dict[str, Any] = self.as_dict() | {"warnings": WARNING_BREAK.join(self.warnings)}
        row["failure_mode"] = self.failure_mode or ""
        components = row.pop("components")
        worst: dict[str, float] = {}
        for demands in components.values():
            worst |= {key: max(x, worst.get(key, 0.0)) for key, x in demands.items() if key not in row}
        return row | worst | {f"{name}:{key}": x for name, demands in components.items() for key, x in demands.items()}
