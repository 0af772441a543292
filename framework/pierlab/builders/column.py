"""Columns."""

import math

from pierlab.builders.frame import Frame
from pierlab.builders.member import BuiltMember, MemberBuilder
from pierlab.builders.specs import MemberSpec
from pierlab.description.layout import PierLayout

_MOST_SEGMENTS = 10
_PERIOD_ERROR = 0.005


class ColumnBuilder:
    def __init__(self, frame: Frame, layout: PierLayout, base_turn: float) -> None:
        self._frame = frame
        self._layout = layout
        self._base_turn = base_turn

    def build(self, name: str, spec: MemberSpec, base: int, head: int) -> BuiltMember:
        """A column from its base node up to the cap's mid-depth, with its own weight at its nodes."""
        frame, layout = self._frame, self._layout
        segments = layout.pier.columns.segments or self._segments_needed(spec)
        if self._base_turn:  # the two hinges then need an element each
            segments = max(segments, 2)
        builder = MemberBuilder(frame, spec, upright=True, base_turn=self._base_turn)
        column = builder.build(name, base, head, (0.0, layout.joint_depth), segments)
        for node in column.nodes:
            frame.add_weight(node, layout.column_weight / segments * (0.5 if node in (base, head) else 1.0))
        return column

    def _segments_needed(self, spec: MemberSpec) -> int:
        """Lumping a cantilever's own mass in n segments lengthens its period by about 0.13 (its share) / n²."""
        layout = self._layout
        share = layout.column_weight / (layout.head_load + 0.24 * layout.column_weight)
        needed = min(math.ceil(math.sqrt(0.13 * share / _PERIOD_ERROR)), _MOST_SEGMENTS)
        if spec.model == "fiber":  # a fiber hinge must fit in its segment
            needed = min(needed, int(layout.clear_height / (1.25 * max(hinge.fiber_length for hinge in spec.hinges))))
        return max(needed, 1)
