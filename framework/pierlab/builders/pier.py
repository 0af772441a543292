"""A whole pier."""

from dataclasses import dataclass

from pierlab.builders.cap import CapBuilder
from pierlab.builders.column import ColumnBuilder
from pierlab.builders.frame import Frame
from pierlab.builders.member import BuiltHinge, BuiltMember
from pierlab.builders.specs import PierSpec
from pierlab.description.piers import Direction


@dataclass(frozen=True)
class BuiltPier:
    frame: Frame
    base: int  # drift is measured from this node to `top`
    top: int
    deck: list[int]  # the nodes that carry the deck's mass
    columns: list[BuiltMember]
    hinges: list[BuiltHinge]


class PierBuilder:
    def __init__(self, spec: PierSpec, p_delta: bool = True) -> None:
        self._spec = spec
        self._p_delta = p_delta and spec.layout.pier.p_delta

    def build(self, only: Direction | None = None) -> BuiltPier:
        """Replace this process's model. With `only`, it need be right for loads in that direction alone."""
        spec, layout = self._spec, self._spec.layout
        in_one_plane = only == "transverse" or len(spec.columns) == 1
        frame = Frame(only if in_one_plane else None, self._p_delta, layout.force_scale)

        bases = [frame.add_node((0.0, offset, 0.0)) for offset in layout.column_offsets]
        for base in bases:
            frame.fix(base)
        columns = [
            ColumnBuilder(frame, layout).build(f"column {number}" if len(bases) > 1 else "column", column, base)
            for number, (column, base) in enumerate(zip(spec.columns, bases, strict=True), 1)
        ]
        heads = [column.nodes[-1] for column in columns]
        cap = CapBuilder(frame, layout)
        top, cap_hinges = cap.build_beam(spec.cap, heads)
        deck = cap.build_deck(spec.columns[0], heads, top)
        frame.write_masses()
        hinges = [hinge for column in columns for hinge in column.hinges] + cap_hinges
        return BuiltPier(frame, bases[len(bases) // 2], top, deck, columns, hinges)
