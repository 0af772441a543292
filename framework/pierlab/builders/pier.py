"""A whole pier."""

from dataclasses import dataclass

from pierlab.builders.cap import CapBuilder
from pierlab.builders.column import ColumnBuilder
from pierlab.builders.foundation import FoundationBuilder, stays_in_plane
from pierlab.builders.frame import Frame
from pierlab.builders.member import BuiltHinge, BuiltMember
from pierlab.builders.pile import BuiltPile
from pierlab.builders.specs import PierSpec
from pierlab.description.layout import PierLayout
from pierlab.description.piers import Direction


@dataclass(frozen=True)
class BuiltPier:
    frame: Frame
    layout: PierLayout
    angle: float  # of its own axes, about z
    base: int  # drift is measured from this node to `top`
    top: int
    deck: list[int]  # the nodes that carry the deck's mass
    columns: list[BuiltMember]
    piles: list[BuiltPile]
    hinges: list[BuiltHinge]


class PierBuilder:
    def __init__(self, spec: PierSpec, p_delta: bool = True) -> None:
        self._spec = spec
        self._p_delta = p_delta and spec.layout.pier.p_delta

    def build(self, only: Direction | None = None) -> BuiltPier:
        """Replace this process's model. With `only`, it need be right for loads in that direction alone."""
        spec, layout = self._spec, self._spec.layout
        frame = Frame(
            only if only and stays_in_plane(spec.foundation, only) else None, self._p_delta, layout.force_scale
        )
        foundation = FoundationBuilder(frame, layout, spec.foundation).build()

        # Seen from the side, a bent's columns move as one, so they share a head and need no cap beam.
        offsets = [0.0] if frame.plane == "longitudinal" else layout.column_offsets
        heads = [frame.add_node((0.0, offset, layout.pier.height)) for offset in offsets]
        columns = [
            ColumnBuilder(frame, layout).build(
                f"column {index + 1}" if len(spec.columns) > 1 else "column", column, base, heads[index % len(heads)]
            )
            for index, (column, base) in enumerate(zip(spec.columns, foundation.bases, strict=True))
        ]
        cap = CapBuilder(frame, layout)
        top, cap_hinges = cap.build_beam(spec.cap, heads)
        deck = cap.build_deck(spec.columns[0], heads, top)
        frame.write_masses()
        hinges = [hinge for column in columns for hinge in column.hinges] + cap_hinges
        hinges += [hinge for pile in foundation.piles for hinge in pile.hinges]
        return BuiltPier(
            frame, layout, 0.0, foundation.bases[len(columns) // 2], top, deck, columns, foundation.piles, hinges
        )
