"""Axes that are drawn on in metres, and the look of each part. An artist's label names its part."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from pierlab.plots.style import COLOURS, CONCRETE, GREY, plain, prepared
from pierlab.units import UnitSystem, display_unit

Point = tuple[float, float]

PAGE_WIDTH = 11.0  # inches, as are all sizes on paper
WIDE_VIEW = 10.1  # what the ticks leave of it
LINE_HEIGHT, _LETTER_WIDTH = 0.135, 0.068
STANDS_OUT = 0.07  # a line across the deck, on each side, so that it shows however small the deck is drawn
_KEY_COLUMNS = 7

_BLUE, _RED, _GREEN, _PINK, _ORANGE, _SKY, _BLACK = COLOURS
_ZIGZAG = Path([(0, 0), (0, -1), (1, -1.4), (-1, -2.1), (1, -2.8), (-1, -3.5), (0, -3.9), (0, -5)])
_POINT = {"linestyle": "", "markersize": 5, "zorder": 6}
_BAR = {"solid_capstyle": "butt", "zorder": 4}

_SOLIDS: dict[str, dict[str, Any]] = {
    "backfill": {"facecolor": "#f6ecd5", "edgecolor": "none", "zorder": 0.8},
    "pile": {"facecolor": "#f0f0f0"},
    "pile cap": {},
    "footing": {},
    "deck": {"facecolor": "#e4e4e4", "alpha": 0.65, "zorder": 1.2},
    "cap": {"zorder": 1.4},
    "column": {"zorder": 1.4},
    "pile in plan": {"facecolor": "none", "edgecolor": _BLACK, "linestyle": "--", "zorder": 2.6},
    "column in plan": {"facecolor": GREY, "zorder": 2.5},
    "jacket": {"facecolor": _SKY, "edgecolor": _BLUE, "alpha": 0.45, "zorder": 1.5},
    "neck": {"zorder": 1.4},
}
_LINES: dict[str, dict[str, Any]] = {
    "axis": {"color": GREY, "linewidth": 0.6, "linestyle": "-."},
    "support": {"color": _BLACK, "linewidth": 0.6},
    "ground": {"color": _GREEN},
    "deck's mass": _POINT | {"marker": "o", "color": _RED},
}
# The key explains these.
_SYMBOLS: dict[str, dict[str, Any]] = {
    "fixed bearing": _POINT | {"marker": "^", "color": _RED},
    "moving bearing": _POINT | {"marker": "o", "color": _RED, "markerfacecolor": "white"},
    "rigid zone": _BAR | {"color": _BLACK, "linewidth": 2},
    "pinned base": _POINT | {"marker": "o", "color": _BLACK, "markerfacecolor": "white"},
    "reduced base": _BAR | {"color": _BLACK, "linewidth": 4.5},
    "foundation spring": _POINT | {"marker": _ZIGZAG, "markersize": 24, "color": _RED, "fillstyle": "none"},
    "backwall": _BAR | {"color": GREY, "linewidth": 2},
    "diaphragm": _BAR | {"color": _BLUE, "linewidth": 3.5},
    "seat": _BAR | {"color": _ORANGE, "linewidth": 3},
    "joint": _BAR | {"color": _SKY, "linewidth": 2},
    "in-span hinge": _BAR | {"color": _RED, "linewidth": 2},
    "restrainers": {"color": _PINK, "linewidth": 1.2, "marker": "o", "markersize": 2.5, "zorder": 3},
    "chord": {"color": _BLUE, "linewidth": 0.8, "linestyle": "--"},
}


class View:
    def __init__(self, ax: Axes, title: str, rightwards: str, upwards: str, units: UnitSystem) -> None:
        unit, self._size = display_unit("height", units)
        self.ax = prepared(ax, title, f"{rightwards} ({unit})", f"{upwards} ({unit})")
        ax.set_aspect("equal", adjustable="datalim")

    def solid(self, part: str, corners: ArrayLike) -> None:
        style: dict[str, Any] = {"facecolor": CONCRETE, "edgecolor": GREY, "linewidth": 0.6} | _SOLIDS[part]
        self.ax.fill(*np.transpose(corners) / self._size, label=part, **style)

    def block(self, part: str, centre: float, breadth: float, bottom: float, top: float) -> None:
        left, right = centre - breadth / 2, centre + breadth / 2
        self.solid(part, [(left, bottom), (right, bottom), (right, top), (left, top)])

    def mark(self, part: str, *points: ArrayLike) -> None:
        """A line through the points, or the part's symbol at each."""
        self.ax.plot(*np.array(points).T / self._size, label=part, **(_LINES.get(part) or _SYMBOLS[part]))

    def write(self, text: str, at: Point, nudge: Point, upright: str = "bottom") -> None:
        """`nudge` is on paper."""
        self.ax.annotate(
            plain(text),
            (at[0] / self._size, at[1] / self._size),
            (72 * nudge[0], 72 * nudge[1]),
            textcoords="offset points",
            ha="center",
            va=upright,
            size=8,
            bbox={"facecolor": "white", "edgecolor": "none", "pad": 0.8},
        ).set_in_layout(False)

    @property
    def drawn(self) -> Bbox:
        return Bbox(self.ax.dataLim.get_points() * self._size)

    def show(self, window: "Window") -> None:
        (left, right), (bottom, top) = window.box.get_points().T / self._size
        self.ax.set(xlim=(left, right), ylim=(bottom, top), adjustable="box")


@dataclass(frozen=True)
class Window:
    """What a view across the whole page shows."""

    box: Bbox
    scale: float  # inches on paper to the metre

    @classmethod
    def around(cls, drawn: Bbox, beside: float, below: float, above: float, tallest: float) -> "Window":
        """As large as fits, with these margins on paper."""
        scale = min((WIDE_VIEW - 2 * beside) / drawn.width, (tallest - below - above) / drawn.height)
        centre, reach = (drawn.x0 + drawn.x1) / 2, WIDE_VIEW / 2 / scale
        return cls(
            Bbox([[centre - reach, drawn.y0 - below / scale], [centre + reach, drawn.y1 + above / scale]]), scale
        )

    def between(self, left: float, right: float) -> "Window":
        return Window(Bbox([[max(self.box.x0, left), self.box.y0], [min(self.box.x1, right), self.box.y1]]), self.scale)

    @property
    def height(self) -> float:
        """On paper."""
        return self.box.height * self.scale


def width_of(lines: Iterable[str]) -> float:
    """Of lettering on paper, roughly, with a little room beside it."""
    return _LETTER_WIDTH * (max(map(len, lines)) + 1)


def clear_of_each_other(boxes: Sequence[Bbox]) -> list[int]:
    """Which labels to keep. The two ends come first."""
    kept: list[int] = []
    for index in dict.fromkeys([0, len(boxes) - 1, *range(len(boxes))] if boxes else []):
        if not any(boxes[index].overlaps(boxes[other]) for other in kept):
            kept.append(index)
    return sorted(kept)


def add_key(figure: Figure) -> float:
    """Of the symbols that were used. Returns its height on paper."""
    used = {line.get_label() for ax in figure.axes for line in ax.lines}
    handles = [Line2D([], [], label=part, **style) for part, style in _SYMBOLS.items() if part in used]
    if not handles:
        return 0.0
    for handle in handles:
        handle.set_markersize(min(handle.get_markersize(), 14))
    figure.legend(handles=handles, loc="outside upper right", ncols=_KEY_COLUMNS, fontsize=8.5, frameon=False)
    return 0.15 + 0.2 * math.ceil(len(handles) / _KEY_COLUMNS)
