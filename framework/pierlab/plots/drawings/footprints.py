"""A support's parts from above, in its own axes. A point in plan is x + iy, and x runs along the bridge."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pierlab.arrays import Floats
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.foundations import DrilledShafts, Footing, PileCap, PileGroup, is_shared
from pierlab.description.pile_layout import is_round, pile_extent
from pierlab.plots.drawings.view import View

Corners = NDArray[np.complexfloating]
Footprints = Iterator[tuple[str, Corners]]

_CIRCLE = np.exp(2j * np.pi * np.arange(32) / 32)


def draw_pier_in_plan(view: View, model: Model, layout: PierLayout) -> None:
    """With its piles, which would be too small to see under a whole bridge."""
    for part, corners in (*pier_footprints(model, layout), *_piles(model, layout)):
        view.solid(part, pairs(corners))
    view.ax.margins(0.12)


def pairs(points: ArrayLike) -> Floats:
    return np.column_stack([np.real(points), np.imag(points)])


def pier_footprints(model: Model, layout: PierLayout) -> Footprints:
    yield from block_footprints(model, layout.pier.foundation, layout.column_offsets)
    if layout.cap:
        yield "cap", _rectangle(layout.cap.section.extent[1], layout.cap_length)
    outline = np.array([complex(*corner) for corner in layout.column.section.outline.polygon.rings[0]])
    for offset in layout.column_offsets:
        yield "column in plan", outline + 1j * offset


def block_footprints(model: Model, foundation: str | None, offsets: list[float]) -> Footprints:
    if isinstance(block := model.foundations.get(foundation or ""), PileCap | Footing):
        for offset in [0.0] if is_shared(block) else offsets:
            yield block.type.replace("_", " "), _rectangle(block.length, block.width) + 1j * offset


def _piles(model: Model, layout: PierLayout) -> Footprints:
    foundation = model.foundations.get(layout.pier.foundation or "")
    groups: list[tuple[PileGroup, float]] = []
    if isinstance(foundation, PileCap):
        offsets = [0.0] if is_shared(foundation) else layout.column_offsets
        groups = [(group, offset) for group in foundation.piles for offset in offsets]
    elif isinstance(foundation, DrilledShafts):
        groups = [(foundation.group(layout.column_offsets), 0.0)]
    for group, offset in groups:
        pile = model.piles[group.pile]
        along, across = pile_extent(model, pile)
        outline = along / 2 * _CIRCLE if is_round(model, pile) else _rectangle(along, across)
        for x, y in group.places():
            yield "pile in plan", outline + complex(x, y + offset)


def _rectangle(length: float, width: float) -> Corners:
    return np.array([complex(x * length, y * width) / 2 for x, y in ((1, 1), (-1, 1), (-1, -1), (1, -1))])
