"""Reading the piers' drifts during a time history."""

import math

import numpy as np

from pierlab.analyses.dynamic.setup import Setup
from pierlab.analyses.structure.built import Structure
from pierlab.arrays import Floats
from pierlab.builders.frame import rotation
from pierlab.description.parts.piers import DIRECTIONS, Direction


class PlaneDriftLog:
    """One pier in one direction. This is the hot loop of most campaigns."""

    def __init__(self, structure: Structure, setup: Setup) -> None:
        (pier,) = structure.piers
        self._moved, self._freedom = structure.ops.nodeDisp, structure.freedom(setup.direction)
        self._top, self._base = pier.top, None if structure.frame.is_fixed(pier.base) else pier.base
        self._length, self._limit = pier.layout.drift_length, setup.collapse_drift
        self._values: list[float] = []
        self.limits = [(self._limit, math.inf)]
        self.ways: tuple[Direction, ...] = (setup.direction,)  # of its axes

    def now(self) -> list[float]:
        """Two drifts for each pier, as `limits` has."""
        return [self._sway() / self._length, 0.0]

    def _sway(self) -> float:
        moved: float = self._moved(self._top, self._freedom)
        return moved - self._moved(self._base, self._freedom) if self._base else moved

    def read(self) -> float:
        """The share of the way to collapse."""
        self._values.append(moved := self._sway())
        return abs(moved) / self._length / self._limit

    def drifts(self, last: int = 0) -> Floats:
        """By step, pier and axis."""
        return np.asarray(np.reshape(self._values[-last:], (-1, 1, 1)) / self._length)

    def leading(self) -> Floats:
        return self.drifts()[:, 0, 0]

    def across(self) -> None:
        return None


class SpatialDriftLog:
    """Each pier along its own two axes. It collapses on the ellipse through their two collapse drifts."""

    def __init__(self, structure: Structure, setup: Setup) -> None:
        self._moved = structure.ops.nodeDisp
        axes, loaded = rotation(setup.spec.angle)[:2], DIRECTIONS.index(setup.direction)
        self._loaded, self._across, self.ways = axes[:, loaded], axes[:, 1 - loaded], DIRECTIONS
        self._piers = [
            (
                *(pier.top, pier.base),
                *(turn(pier.angle) / pier.layout.drift_length for turn in (math.cos, math.sin)),
            )
            for pier in structure.piers
        ]
        drifts = (setup.collapse_drifts[pier.layout.name] for pier in structure.piers)
        self.limits = [(each["longitudinal"], each["transverse"]) for each in drifts]
        self._values: list[list[float]] = []

    def now(self) -> list[float]:
        row = []
        for top, base, cos, sin in self._piers:
            upper, lower = self._moved(top), self._moved(base)
            x, y = upper[0] - lower[0], upper[1] - lower[1]
            row += [cos * x + sin * y, cos * y - sin * x]
        return row

    def read(self) -> float:
        self._values.append(row := self.now())
        shares = [math.hypot(row[2 * at] / x, row[2 * at + 1] / y) for at, (x, y) in enumerate(self.limits)]
        return max(shares) if math.isfinite(sum(shares)) else math.nan

    def drifts(self, last: int = 0) -> Floats:
        return np.array(self._values[-last:]).reshape(-1, len(self._piers), 2)

    def leading(self) -> Floats:
        """In the loaded direction, of the pier that drifts most."""
        return self._largest_along(self._loaded)

    def across(self) -> Floats:
        """The same, square to it."""
        return self._largest_along(self._across)

    def _largest_along(self, axis: Floats) -> Floats:
        along = self.drifts() @ axis
        return np.asarray(along[:, np.abs(along).max(axis=0).argmax()])


def drift_log(structure: Structure, setup: Setup) -> PlaneDriftLog | SpatialDriftLog:
    return (PlaneDriftLog if setup.only and not (structure.bridge or setup.spec.angle) else SpatialDriftLog)(
        structure, setup
    )
