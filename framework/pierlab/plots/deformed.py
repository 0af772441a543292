"""A bridge's deformed shape, in plan and in elevation."""

import math
from collections.abc import Mapping

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from pierlab.arrays import Floats
from pierlab.plots.style import COLOURS, plain, prepared
from pierlab.units import UnitSystem, display_unit

_WIDTH = 10.4  # inches
_OF_THE_LENGTH, _OF_THE_HEIGHT = 0.06, 0.5  # the most that the largest movement is drawn as
_AT_REST = "#b0b0b0"


def magnification(deck: Floats, piers: Mapping[str, Floats]) -> int:
    """1, 2 or 5 times a power of ten."""
    places, moves = np.concatenate([deck, *piers.values()]).reshape(-1, 2, 3).swapaxes(0, 1)
    length, _, height = np.ptp(places, axis=0)
    most = min(_OF_THE_LENGTH * length, _OF_THE_HEIGHT * height) / max(np.abs(moves).max(), 1e-6)
    decade = 10 ** math.floor(math.log10(max(most, 1.0)))
    return int(max(step * decade for step in (1, 2, 5) if step == 1 or step * decade <= most))


def draw_deformed(deck: Floats, piers: Mapping[str, Floats], units: UnitSystem) -> Figure:
    """Each part is straight lines, by line, end, place or movement, and x, y and z."""
    (unit, size), times = display_unit("height", units), magnification(deck, piers)
    parts = [(deck, COLOURS[0], 2.5), *((lines, COLOURS[1], 2.0) for lines in piers.values())]
    figure = Figure(layout="constrained")
    every = np.concatenate([deck, *piers.values()])
    points = np.concatenate([every[:, :, 0], every[:, :, 0] + times * every[:, :, 1]]).reshape(-1, 3) / size
    margin = 0.04 * np.ptp(points[:, 0])
    least, most = points.min(axis=0) - margin, points.max(axis=0) + margin
    heights = np.minimum((most - least)[1:] / (most - least)[0], 0.6) * _WIDTH
    axes = figure.subplots(2, 1, height_ratios=heights.tolist())
    for ax, (view, up, label) in zip(axes, (("Plan", 1, "y"), ("Elevation", 2, "Level")), strict=True):
        prepared(ax, f"{view}, movements × {times}", f"x ({unit})", f"{label} ({unit})")
        for lines, colour, width in parts:
            at_rest, moved = (lines[:, :, which][..., [0, up]] / size for which in (0, 1))
            ax.add_collection(LineCollection(list(at_rest), colors=_AT_REST, linewidths=1.2))
            ax.add_collection(LineCollection(list(at_rest + times * moved), colors=colour, linewidths=width))
        for name, lines in piers.items():
            foot = lines[0, 0, 0, [0, up]] / size
            ax.plot(*foot, "s", color=_AT_REST, markersize=4, zorder=1)
            ax.annotate(plain(name), foot, xytext=(5, -9), textcoords="offset points", fontsize=8.5)
        ax.set(xlim=(least[0], most[0]), ylim=(least[up], most[up]), aspect="equal")
    figure.set_size_inches(_WIDTH, 0.93 * heights.sum() + 1.7)
    return figure
