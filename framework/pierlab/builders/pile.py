"""Piles and drilled shafts."""

import itertools
import math
from dataclasses import dataclass, replace

from pierlab.builders.frame import ALONG, YAW, Frame, Z
from pierlab.builders.member import BuiltHinge, Gauge, fiber_readings, iterations
from pierlab.builders.section import SectionBuilder
from pierlab.builders.specs import MemberSpec, PileSpec
from pierlab.builders.springs import link_material, soil_material
from pierlab.mechanics.foundations.pile_supports import AxialLink, Station
from pierlab.mechanics.sections.cross_section import AXES, COLUMN_AXIS

_GAUSS_POINTS = (0.5 - 0.5 / math.sqrt(3), 0.5 + 0.5 / math.sqrt(3))


@dataclass(frozen=True)
class BuiltPile:
    name: str
    spec: PileSpec
    place: tuple[float, float]
    count: int  # of like piles that it stands for in a 2-D model
    nodes: list[int]  # from the head down, as are the elements
    elements: list[int]
    head_spring: int | None
    hinges: list[BuiltHinge]

    def renamed(self, name: str) -> "BuiltPile":
        hinges = [replace(x, name=name + x.name.removeprefix(self.name), part_of=name) for x in self.hinges]
        return replace(self, name=name, hinges=hinges)


class PileBuilder:
    def __init__(self, frame: Frame, spec: PileSpec) -> None:
        self._frame = frame
        self._spec = spec
        self._axes = frame.bending_axes(upright=True)
        self._transformation = frame.transformation(upright=True)

    def build_under(self, cap: int, head_level: float) -> list[BuiltPile]:
        """All of the spec's piles. In a 2-D model, elastic ones that lie behind each other become one."""
        rows: dict[object, list[tuple[float, float]]] = {}
        for place in self._spec.places:
            seen_at = round(self._frame.project((*place, 0.0))[0], 6)
            rows.setdefault(seen_at if self._frame.plane and not self._spec.fibers else place, []).append(place)
        return [self.build(self._frame.attach(cap, (*row[0], head_level)), row[0], len(row)) for row in rows.values()]

    def build(self, head: int, place: tuple[float, float], count: int = 1) -> BuiltPile:
        frame, spec = self._frame, self._spec
        level, stations = frame.points[head][2], spec.supports.stations
        name = f"{spec.name} at ({place[0]:.4g}, {place[1]:.4g})"
        frame.domain.note(f"Pile {name}")
        nodes = [head, *(frame.add_node((*place, level - station.below_head)) for station in stations[1:])]
        frame.fix(nodes[-1], leaving=[Z] if isinstance(spec.supports.tip, AxialLink) else set(frame.kept) - {YAW})
        springs = [self._support(node, station, count) for node, station in zip(nodes, stations, strict=True)]
        fibers = None if frame.linear else spec.fibers
        section = fibers and SectionBuilder(frame.domain).cyclic(fibers, self._axes, unloaded=False)

        elements, hinges = [], []
        for (upper, above), (lower, below) in itertools.pairwise(zip(nodes, stations, strict=True)):
            length = below.below_head - above.below_head
            # A tip that is held sideways has no freedoms for the mass.
            for node in (upper, upper if lower == nodes[-1] else lower):
                frame.add_weight(node, count * spec.section.weight_per_length * length / 2)
            if fibers and section:
                rule = frame.domain.add("beamIntegration", "Legendre", section, len(_GAUSS_POINTS))
                options = self._transformation, rule, *iterations(frame.domain, fibers)
                elements.append(frame.domain.add("element", "forceBeamColumn", lower, upper, *options))
                hinges += self._hinges(name, fibers, elements[-1], below.below_head, length)
            else:
                elements.append(self._add_elastic((lower, upper), count, pinned=spec.pinned and upper == head))
        return BuiltPile(name, spec, place, count, nodes, elements, springs[0], hinges)

    def _add_elastic(self, ends: tuple[int, int], count: int, pinned: bool) -> int:
        section = self._spec.section
        return self._frame.add_upright_beam(
            ends,
            self._transformation,
            count * section.axial_stiffness,
            {axis: count * stiffness for axis, stiffness in section.bending_stiffness.items()},
            count * section.torsion_stiffness,
            releases=dict.fromkeys(AXES, 2 if pinned else 0),
        )

    def _hinges(self, pile: str, member: MemberSpec, element: int, bottom: float, length: float) -> list[BuiltHinge]:
        """Yielding spreads along a pile, so every section of it is watched as a hinge of its own length."""
        spec = replace(member.hinges[0], fiber_length=length / len(_GAUSS_POINTS))
        return [
            BuiltHinge(
                f"{pile}, {bottom - share * length:.2f} m down",
                spec,
                member,
                fiber_readings(Gauge(element, point), self._axes),
                part_of=pile,
            )
            for point, share in enumerate(_GAUSS_POINTS, 1)
        ]

    def _support(self, node: int, station: Station, count: int) -> int | None:
        frame, supports = self._frame, self._spec.supports
        materials = {
            which: soil_material(frame, (c.times(count) for c in station.lateral.get(COLUMN_AXIS[direction], ())))
            for direction, which in ALONG.items()
            if which in frame.kept
        }
        tip = supports.tip if station is supports.stations[-1] else None
        if isinstance(tip, AxialLink):
            materials[Z] = link_material(frame, tip, count)
        else:
            friction = (curve.times(count) for curve in station.friction)
            materials[Z] = soil_material(frame, friction, bearing=[tip.times(count)] if tip else [])
        present = {which: material for which, material in materials.items() if material}
        return frame.add_springs(node, present) if present else None
