"""The cap beam, and the deck's mass above it."""

import itertools

from pierlab.builders.frame import Frame
from pierlab.builders.member import BuiltHinge, MemberBuilder
from pierlab.builders.specs import MemberSpec
from pierlab.description.layout import PierLayout

_RIGID = 3e3  # times as stiff as a column


class CapBuilder:
    def __init__(self, frame: Frame, layout: PierLayout) -> None:
        self._frame = frame
        self._layout = layout

    def build_beam(self, spec: MemberSpec | None, heads: list[int]) -> tuple[int, list[BuiltHinge]]:
        """Join the columns' heads. Returns the node at the pier's centre and the cap's hinges."""
        for head in heads:
            self._frame.add_weight(head, self._layout.cap_weight / len(heads))
        centre, hinges = heads[len(heads) // 2], []
        joint = self._layout.column_width / 2
        for number, (left, right) in enumerate(itertools.pairwise(heads), 1):
            assert spec is not None
            central = 2 * number == len(heads)
            builder = MemberBuilder(self._frame, spec, upright=False)
            span = builder.build(f"cap span {number}", left, right, (joint, joint), segments=2 if central else 1)
            hinges += span.hinges
            if central:
                centre = span.nodes[1]
        return centre, hinges

    def build_deck(self, column: MemberSpec, heads: list[int], centre: int) -> list[int]:
        """Add the deck's weight, and return the nodes that carry it."""
        frame, layout = self._frame, self._layout
        carriers = heads
        if layout.pier.mass_height:
            carriers = [frame.add_node((0.0, 0.0, layout.deck_level))]
            for foot in dict.fromkeys([*heads, centre]):
                # Posts are pinned in the bent's plane, so the deck overturns the columns but does not stiffen the cap.
                pins = 0 if len(heads) == 1 else 1 if foot == centre else 3
                self._add_post(column, foot, carriers[0], pins, bears_weight=foot in heads)
        for node in carriers:
            frame.add_weight(node, layout.pier.weight / len(carriers))
        return carriers

    def _add_post(self, column: MemberSpec, foot: int, deck: int, pins: int, bears_weight: bool) -> None:
        """`pins` is OpenSees's release code: 1 at the foot, 3 at both ends."""
        frame, section = self._frame, column.section
        _, offset, level = frame.points[foot]
        scale = _RIGID * (self._layout.deck_level - level) / level
        area = section.outline.area * (scale if bears_weight else 1 / _RIGID**2)
        inertia = scale * max(section.outline.inertia, section.outline.turned().inertia)
        transformation = frame.transformation(upright=True, end_offset=(0.0, offset, 0.0))
        properties: tuple[object, ...]
        if frame.plane:
            properties = (area, section.modulus, inertia, transformation, "-release", pins)
        else:
            stiffness = (section.modulus, section.shear_modulus, inertia, inertia, inertia)
            properties = (area, *stiffness, transformation, "-releasey", pins)
        frame.domain.add("element", "elasticBeamColumn", foot, deck, *properties)
