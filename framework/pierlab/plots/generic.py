"""Plain plots in pierlab's look, for study scripts."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pierlab.plots.style import COLOURS, MARKERS, legend, ordered_colours, plain, prepared

Series = Mapping[str, tuple[Any, Any]]  # by name, x and y


def plot_lines(
    lines: Series,
    title: str,
    x_label: str,
    y_label: str,
    ax: Axes | None = None,
    marks: Series | None = None,
    ordered: bool = False,
    width: float = 1.3,
) -> Axes:
    """Marks take the colour of the line with their name. `ordered` colours run from dark to light."""
    ax, marks = prepared(ax, title, x_label, y_label), marks or {}
    names = list({**lines, **marks})
    for name, colour, marker in zip(
        names, itertools.cycle(ordered_colours(len(names)) if ordered else COLOURS), itertools.cycle(MARKERS)
    ):
        if name in lines:
            ax.plot(*lines[name], color=colour, linewidth=width)
        if name in marks:
            ax.plot(*marks[name], marker, color=colour, markersize=4.5)
        ax.plot(
            [], [], marker * (name in marks) + "-" * (name in lines), color=colour, markersize=4.5, label=plain(name)
        )
    legend(ax, location="beside" if len(names) > 4 else "best")
    return ax


def plot_map(cells: Any, title: str, x_label: str, y_label: str, ax: Axes | None = None) -> Axes:
    """Labelled contours of a DataFrame whose columns are x and whose index is y."""
    ax = prepared(ax, title, x_label, y_label)
    grid = np.asarray(cells.columns, dtype=float), np.asarray(cells.index, dtype=float), np.asarray(cells, dtype=float)
    filled = ax.contourf(*grid, levels=10, cmap="Blues", alpha=0.6)
    ax.clabel(ax.contour(*grid, levels=filled.levels, colors="black", linewidths=0.5), fontsize=8)
    return ax
