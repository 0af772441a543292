"""Builders work in three dimensions. Where pier and load lie in one plane, the frame writes the smaller 2-D model."""

import collections
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from pierlab.arrays import Floats
from pierlab.description.piers import Direction
from pierlab.engine.domain import Domain
from pierlab.mechanics.cross_section import AXES, COLUMN_AXIS, Axis
from pierlab.units import GRAVITY

Point = tuple[float, float, float]

X, Y, Z, ROLL, PITCH, YAW = range(6)  # translations, then rotations about x, y and z
ALONG: dict[Direction, int] = {"longitudinal": X, "transverse": Y}
TILT: dict[Direction, int] = {"longitudinal": PITCH, "transverse": ROLL}
KEPT: dict[Direction | None, tuple[int, ...]] = {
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
        self.kept = KEPT[plane]
        self.domain = Domain(2 if plane else 3, force_scale=weight)
        self.points: dict[int, Point] = {}
        self.masses: dict[int, Floats] = collections.defaultdict(lambda: np.zeros(6))
        self.weights: dict[int, float] = collections.defaultdict(float)
        self._fixed: set[int] = set()
        self._leaders: dict[int, int] = {}

    def freedom(self, which: int) -> int:
        """OpenSees's number for one of the six freedoms."""
        return self.kept.index(which) + 1

    def sign(self, which: int) -> int:
        """Of OpenSees's freedom against ours: seen with x to the right and z up, anticlockwise is about −y."""
        return -1 if self.plane and which == PITCH else 1

    def project(self, vector: Sequence[float]) -> list[float]:
        return [vector[which] for which in self.kept if which <= Z]

    def force(self, which: int, size: float) -> list[float]:
        return [size if kept == which else 0.0 for kept in self.kept]

    def add_node(self, point: Point) -> int:
        node = self.domain.add_node(*self.project(point))
        self.points[node] = point
        return node

    def fix(self, node: int, leaving: Collection[int] = ()) -> None:
        self.domain.fix(node, [which not in leaving for which in self.kept])
        if not leaving:
            self._fixed.add(node)

    def is_fixed(self, node: int) -> bool:
        return node in self._fixed

    def attach(self, leader: int, point: Point) -> int:
        """A node that moves with another as a rigid body."""
        if self.project(point) == self.project(self.points[leader]):
            return leader
        node = self.add_node(point)
        self.domain.constrain("rigidLink", "beam", leader, node)
        self._leaders[node] = leader
        return node

    def add_springs(self, node: int, materials: Mapping[int, int], orientation: Sequence[float] = ()) -> int:
        """An element from the ground to a node, with a material for each of some freedoms."""
        ground = self.add_node(self.points[node])
        self.fix(ground)
        arguments = ("-mat", *materials.values(), "-dir", *map(self.freedom, materials), "-doRayleigh", 1)
        turned = ("-orient", *orientation) if orientation else ()
        return self.domain.add("element", "zeroLength", ground, node, *arguments, *turned)

    def add_weight(self, node: int, weight: float, squared_radii: Point = (0.0, 0.0, 0.0)) -> None:
        """A gravity load and its mass, with its radii of gyration about x, y and z."""
        node = self._leaders.get(node, node)  # ARPACK miscounts mass on tied freedoms
        if weight > 0 and node not in self._fixed:
            self.weights[node] += weight
            self.masses[node] += weight / GRAVITY * np.array([1.0, 1.0, 1.0, *squared_radii])

    def write_masses(self) -> None:
        for node, mass in self.masses.items():
            self.domain.run("mass", node, *mass[list(self.kept)])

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

    def add_upright_beam(
        self,
        ends: tuple[int, int],
        transformation: int,
        axial: float,
        bending: Mapping[Axis, float],
        torsion: float,
        releases: Mapping[Axis, int],
    ) -> int:
        """An elastic element, from its EA, EI and GJ. A release is 1 at the lower end, 2 at the upper, 3 at both."""
        if self.plane:
            axis = COLUMN_AXIS[self.plane]
            properties = [axial, 1.0, bending[axis], transformation, "-release", releases.get(axis, 0)]
        else:
            properties = [axial, 1.0, 1.0, torsion, bending["width"], bending["depth"], transformation]
            properties += ["-releasez", releases.get("depth", 0), "-releasey", releases.get("width", 0)]
        return self.domain.add("element", "elasticBeamColumn", *ends, *properties)
