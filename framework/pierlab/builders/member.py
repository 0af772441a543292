"""A beam or column between two nodes, as force-based elements.

Such an element's flexibility is a weighted sum over chosen points, which gives every member model from one rule:

- Two Gauss points integrate the elastic length exactly. A joint zone has no points, so it is rigid, and still
  carries its P-delta.
- A Takeda hinge adds its spring, less an elastic twin of stiffness EI / Lp. Only rotation beyond the elastic is added,
  while α still acts on the curvature ductility. This is Giberson's one-component model, as in Ruaumoko.
- A fiber hinge stands for the length Lp, in place of the elastic section there.
- Bar slip is an elastic spring at the face. So is a reduced base, before it yields, and a pin is a very soft one.
- A column that can fail in shear or at a splice has a spring for that at its base, and a twin too.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from pierlab.builders.brittle import BrittleSpring, BuiltBrittle, add_brittle_spring
from pierlab.builders.frame import Frame
from pierlab.builders.section import SectionBuilder
from pierlab.builders.specs import HingeSpec, MemberSpec
from pierlab.engine.domain import Domain
from pierlab.mechanics.sections.cross_section import Axis

_FIBER_TOLERANCE = 1e-13  # m, times the model's force scale. OpenSees's own 1e-12 J costs one more pass over the fibers
_MOST_POINTS = 10  # a 3-D element with more crashes OpenSees
_UNCAPPED = 2.0  # times the nominal moment, for a splice whose bars can yield
_MOST_FIBER_SHARE = 0.8  # of a segment; the rest stays elastic so that the element's flexibility is regular


@dataclass(frozen=True)
class Gauge:
    """One section of one element, from which deformation and force are read."""

    element: int
    point: int


@dataclass(frozen=True)
class Reading:
    """Where a hinge's bending along an axis is found: `factor` turns deformation into curvature."""

    gauge: Gauge
    position: int
    factor: float
    material: int | None = None  # of a spring


def iterations(domain: Domain, member: MemberSpec) -> tuple[object, ...]:
    """Inside an element. A drop in strength takes more than the usual 10; and the ladder cuts a step faster than it does."""
    tolerance = _FIBER_TOLERANCE * domain.force_scale if member.model == "fiber" else 1e-12
    return "-iter", 30, tolerance, "-subdivide", 2, 10.0


def fiber_readings(gauge: Gauge, axes: tuple[Axis, ...]) -> dict[Axis, Reading]:
    """A fiber section reports the axial strain, then κz, then κy, whose sign is the other way."""
    return {axis: Reading(gauge, place, -1.0 if place == 2 else 1.0) for place, axis in enumerate(axes, 1)}


@dataclass(frozen=True)
class BuiltHinge:
    name: str
    spec: HingeSpec
    member: MemberSpec
    readings: dict[Axis, Reading]
    part_of: str | None = None  # the pile, where it is one of many sections along one

    @property
    def is_fiber(self) -> bool:
        return self.member.model == "fiber"


@dataclass(frozen=True)
class Cut:
    """A face of a member, or a node between its segments."""

    element: int
    share: float  # of the element's length
    hinged: tuple[Axis, ...]  # the axes along which a hinge limits the moment here
    flared: float = 0.0  # the share of the way to the member's top section


@dataclass(frozen=True)
class BuiltMember:
    name: str
    spec: MemberSpec
    upright: bool
    axes: tuple[Axis, ...]  # along which it bends in this model
    cuts: list[Cut]
    nodes: list[int]
    elements: list[int]
    hinges: list[BuiltHinge]
    brittle: BuiltBrittle | None
    heading: float  # of its depth, about z
    flexible_length: float
    upper_joint: float  # its length


@dataclass
class _Segment:
    element: int
    start: float
    end: float
    flexible: list[float]  # the range that the elastic section covers
    points: list[tuple[int, float, float]] = field(default_factory=list)  # section, position, weight

    def add(self, section: int, position: float, weight: float) -> Gauge:
        self.points.append((section, position, weight))
        return Gauge(self.element, len(self.points))


class MemberBuilder:
    """`turns` turn the axes of its lower and its upper half, which only a round section allows."""

    def __init__(self, frame: Frame, spec: MemberSpec, upright: bool, turns: tuple[float, float] = (0.0, 0.0)) -> None:
        self._frame = frame
        self._spec = spec
        self._upright = upright
        self._axes = frame.bending_axes(upright)
        self._sections = SectionBuilder(frame.domain)
        transformations = {turn: frame.transformation(upright, turn=turn) for turn in dict.fromkeys(turns[::-1])}
        self._heading = frame.angle + turns[0]
        self._lower, self._upper = (transformations[turn] for turn in turns)

    def build(
        self,
        name: str,
        start: int,
        end: int,
        rigid: tuple[float, float],
        shares: Sequence[float],
        flare: float = 0.0,
        load: float = 0.0,
    ) -> BuiltMember:
        """`rigid` is the length of the joint zone at each end, and `shares` divide what lies between, from 0 to 1.

        `flare` is the length, below the upper joint, over which the section changes, and `load` a column's weight.
        """
        frame, spec = self._frame, self._spec
        frame.domain.note(f"{name} ({spec.model})")
        origin = np.array(frame.points[start])
        span = np.array(frame.points[end]) - origin
        length = float(np.linalg.norm(frame.project(span.tolist())))
        cuts = [rigid[0] + share * (length - sum(rigid)) for share in shares]
        nodes = [start, *(frame.add_node(tuple(origin + span * cut / length)) for cut in cuts[1:-1]), end]
        stations = [0.0, *cuts[1:-1], length]
        parts = [
            _Segment(frame.domain.new_tag("element"), stations[index], stations[index + 1], cuts[index : index + 2])
            for index in range(len(cuts) - 1)
        ]

        def flared(position: float) -> float:
            return max(1 - (cuts[-1] - position) / flare, 0.0) if flare else 0.0

        faces = [0 if x.at_start else int(np.abs(np.subtract(cuts, cuts[-1] - x.inset)).argmin()) for x in spec.hinges]
        hinges = [
            self._add_hinge(name, hinge, parts, cuts, face) for hinge, face in zip(spec.hinges, faces, strict=True)
        ]
        brittle, twins = self._add_brittle(parts[0], cuts[-1] - cuts[0], load) if spec.is_brittle else (None, {})
        for at_start, index in ((True, 0), (False, -1)):
            springs = self._end_flexibilities(at_start)
            for response, flexibility in twins.items() if at_start else ():
                springs[response] = springs.get(response, 0.0) - flexibility
            if springs:
                parts[index].add(self._sections.flexible_springs(springs), cuts[index], 1.0)
        for index, (part, ends) in enumerate(zip(parts, itertools.pairwise(nodes), strict=True)):
            self._add_elastic(part, cuts[index + 1] - cuts[index], flared)
            self._write(part, ends, self._lower if 2 * index < len(parts) else self._upper)
        hinged = {face: tuple(hinge.readings) for face, hinge in zip(faces, hinges, strict=True)}
        watched = [
            Cut(part.element, (cut - part.start) / (part.end - part.start), hinged.get(index, ()), flared(cut))
            for index, (cut, part) in enumerate(zip(cuts, [*parts, parts[-1]], strict=True))
        ]
        elements = [part.element for part in parts]
        hinges, geometry = [x for x in hinges if x.readings], (self._heading, cuts[-1] - cuts[0], rigid[1])
        return BuiltMember(name, spec, self._upright, self._axes, watched, nodes, elements, hinges, brittle, *geometry)

    def _add_brittle(self, part: _Segment, clear: float, load: float) -> tuple[BuiltBrittle, dict[str, float]]:
        """With the springs' flexibilities, by response."""
        spec, domain = self._spec, self._frame.domain
        shear: dict[Axis, BrittleSpring] = {}
        splice: dict[Axis, BrittleSpring] = {}
        # The whole column slips within this one element, which would so make too much of its P-delta.
        leaning = max(load * self._frame.p_delta * (1 / (part.end - part.start) - 1 / clear), 0.0)
        for axis in self._axes:
            if spec.shear:
                along = spec.shear.axes[axis]
                shear[axis] = add_brittle_spring(domain, along.strength, along.stiffness, leaning)
            if spec.splice:
                lap = spec.splice.axes[axis]
                splice[axis] = add_brittle_spring(domain, lap.strength * _UNCAPPED**lap.can_yield, lap.stiffness)
        springs = {"Vy" if axis == self._axes[0] else "Vz": spring for axis, spring in shear.items()}
        springs |= {self._response(axis): spring for axis, spring in splice.items()}
        section = self._sections.aggregate({response: spring.material for response, spring in springs.items()})
        built = BuiltBrittle(part.element, part.add(section, part.start, 1.0).point, shear, splice)
        return built, {response: 1 / spring.stiffness for response, spring in springs.items()}

    def _end_flexibilities(self, at_start: bool) -> dict[str, float]:
        spec = self._spec
        by_fibers = spec.model == "fiber" and any(hinge.is_outside for hinge in spec.hinges)
        of_base = spec.base_flexibility if at_start and not by_fibers else {}
        found = {axis: spec.slip.get((at_start, axis), 0.0) + of_base.get(axis, 0.0) for axis in self._axes}
        return {self._response(axis): flexibility for axis, flexibility in found.items() if flexibility}

    def _response(self, axis: Axis) -> str:
        return "Mz" if axis == self._axes[0] else "My"

    def _add_hinge(
        self, name: str, hinge: HingeSpec, parts: list[_Segment], cuts: list[float], face: int
    ) -> BuiltHinge:
        member = self._spec.at_hinge(hinge)
        if member.model == "fiber":
            index = face - (not hinge.at_start)
            room = _MOST_FIBER_SHARE * (cuts[index + 1] - cuts[index]) / (len(member.hinges) if len(parts) == 1 else 1)
            readings = self._add_fibers(member, hinge, parts[index], cuts[face], room)
        else:
            axes = (axis for axis in self._axes if axis in hinge.axes)
            readings = {axis: self._add_spring(member, hinge, axis, parts, cuts[face]) for axis in axes}
        return BuiltHinge(f"{name} {hinge.end}", hinge, member, readings)

    def _add_fibers(
        self, member: MemberSpec, hinge: HingeSpec, part: _Segment, face: float, room: float
    ) -> dict[Axis, Reading]:
        section = self._sections.cyclic(member, self._axes, unloaded=not self._upright)
        gauge = part.add(
            section, face + min(hinge.fiber_offset, room) * (1 if hinge.at_start else -1), hinge.fiber_length
        )
        covered = 0.0 if hinge.is_outside else min(hinge.fiber_length, room)
        part.flexible[0 if hinge.at_start else 1] += covered if hinge.at_start else -covered
        return fiber_readings(gauge, self._axes)

    def _add_spring(
        self, member: MemberSpec, hinge: HingeSpec, axis: Axis, parts: list[_Segment], face: float
    ) -> Reading:
        response = self._response(axis)
        along = hinge.axes[axis]
        at = face + (along.offset if hinge.at_start else -along.offset)
        part = next((each for each in parts if at <= each.end), parts[-1])
        if member.wear.deteriorates and not hinge.is_outside:
            material = self._sections.imk(along, response)
        else:
            material = self._sections.takeda(along, member.alpha, member.wear.strength_loss, response)
        gauge = part.add(self._sections.spring(material, response), at, 1.0)
        part.add(self._sections.linear_spring(member.bending_stiffness[axis] / along.length, response), at, -1.0)
        return Reading(gauge, 0, (1.0 if response == "Mz" else -1.0) / along.length, material)

    def _add_elastic(self, part: _Segment, clear: float, flared: Callable[[float], float]) -> None:
        middle, half = sum(part.flexible) / 2, (part.flexible[1] - part.flexible[0]) / 2
        sections: dict[float, int] = {}
        for position in (middle - half / math.sqrt(3), middle + half / math.sqrt(3)):
            if (share := flared(position)) not in sections:
                rigidity = self._spec.rigidity(share)
                sections[share] = self._sections.elastic(self._spec.section, rigidity, self._axes, 2 * half / clear)
            part.add(sections[share], position, half)

    def _write(self, part: _Segment, ends: tuple[int, int], transformation: int) -> None:
        assert len(part.points) <= _MOST_POINTS
        length = part.end - part.start
        sections, positions, weights = zip(*part.points, strict=True)
        domain = self._frame.domain
        rule = domain.add(
            "beamIntegration",
            "UserDefined",
            len(sections),
            *sections,
            *((position - part.start) / length for position in positions),
            *(weight / length for weight in weights),
        )
        domain.run(
            "element", "forceBeamColumn", part.element, *ends, transformation, rule, *iterations(domain, self._spec)
        )
