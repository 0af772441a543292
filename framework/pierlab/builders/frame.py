"""Builders work in three dimensions. Where pier and load lie in one plane, the frame writes the smaller 2-D model."""

import collections
from collections.abc import Sequence

from pierlab.description.piers import Direction
from pierlab.engine.domain import Domain
from pierlab.mechanics.cross_section import AXES, COLUMN_AXIS, Axis
from pierlab.units import GRAVITY

Point = tuple[float, float, float]

X, Y, Z, ROLL, PITCH, YAW = range(6)  # translations, then rotations about x, y and z
ALONG: dict[Direction, int] = {"longitudinal": X, "transverse": Y}
_KEPT: dict[Direction | None, tuple[int, ...]] = {
    None: (X, Y, Z, ROLL, PITCH, YAW),
    "longitudinal": (X, Z, PITCH),
    "transverse": (Y, Z, ROLL),
}
# OpenSees's local y is a section's depth. These are local z, the width, with the signs that the 2-D model has.
_UPRIGHT_WIDTH: Point = (0.0, -1.0, 0.0)
_LEVEL_WIDTH: Point = (1.0, 0.0, 0.0)


class Frame:
    def __init__(self, plane: Direction | None, p_delta: bool, weight: float) -> None:
        self.plane = plane
        self.p_delta = p_delta
        self.kept = _KEPT[plane]
        self.domain = Domain(2 if plane else 3, force_scale=weight)
        self.points: dict[int, Point] = {}
        self.masses: dict[int, float] = collections.defaultdict(float)
        self.weights: dict[int, float] = collections.defaultdict(float)
        self._fixed: set[int] = set()

    def freedom(self, which: int) -> int:
        """OpenSees's number for one of the six freedoms."""
        return self.kept.index(which) + 1

    def project(self, vector: Sequence[float]) -> list[float]:
        return [vector[which] for which in self.kept if which <= Z]

    def force(self, which: int, size: float) -> list[float]:
        return [size if kept == which else 0.0 for kept in self.kept]

    def add_node(self, point: Point) -> int:
        node = self.domain.add_node(*self.project(point))
        self.points[node] = point
        return node

    def fix(self, node: int) -> None:
        self.domain.run("fix", node, *[1] * len(self.kept))
        self._fixed.add(node)

    def add_weight(self, node: int, weight: float) -> None:
        """A gravity load and its mass."""
        if weight > 0 and node not in self._fixed:
            self.weights[node] += weight
            self.masses[node] += weight / GRAVITY

    def write_masses(self) -> None:
        for node, mass in self.masses.items():
            self.domain.run("mass", node, *[mass if which <= Z else 0.0 for which in self.kept])

    def bending_axes(self, upright: bool) -> tuple[Axis, ...]:
        """The axes along which a column, or a level beam across the bridge, can bend in this model."""
        if self.plane is None:
            return AXES
        return (COLUMN_AXIS[self.plane],) if upright else ("depth",)

    def transformation(self, upright: bool, end_offset: Point | None = None) -> int:
        orientation = () if self.plane else _UPRIGHT_WIDTH if upright else _LEVEL_WIDTH
        offsets = ("-jntOffset", *self.project((0.0, 0.0, 0.0)), *self.project(end_offset)) if end_offset else ()
        kind = "PDelta" if self.p_delta and upright else "Linear"
        return self.domain.add("geomTransf", kind, *orientation, *offsets)
