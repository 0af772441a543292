"""Mode shapes, on the lines of the structure's members."""

import math
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from pierlab.arrays import Floats
from pierlab.plots.style import COLOURS, plain

_OF_A_BRIDGE, _OF_A_PIER = 0.05, 0.18  # the greatest movement, over the structure's size
_ACROSS = 4  # panels of a pier, in a row


def draw_modes(lines: Floats, shapes: Mapping[str, Floats], is_bridge: bool) -> Figure:
    """`lines` are by line, end and axis, as is each mode's movement. A bridge is seen from above and from the side."""
    size = float(np.ptp(lines.reshape(-1, 3), axis=0).max())
    rows, columns = (len(shapes), 2) if is_bridge else (math.ceil(len(shapes) / _ACROSS), _ACROSS)
    figure = Figure(figsize=(10.4, rows * (1.7 if is_bridge else 3.2)), layout="constrained")
    axes = iter(figure.subplots(rows, columns, squeeze=False).ravel())
    for title, shape in shapes.items():
        moved = lines + shape * size * (_OF_A_BRIDGE if is_bridge else _OF_A_PIER) / (np.abs(shape).max() or 1.0)
        if is_bridge:
            _view(next(axes), f"{title}: plan", lines, moved, [0, 1])
            _view(next(axes), "Elevation", lines, moved, [0, 2])
        else:
            along = int(np.abs(shape[..., 1]).max() >= np.abs(shape[..., 0]).max())
            _view(next(axes), f"{title}\nseen {('from the side', 'along the bridge')[along]}", lines, moved, [along, 2])
    for unused in axes:
        unused.set_axis_off()
    return figure


def _view(ax: Axes, title: str, lines: Floats, moved: Floats, seen: list[int]) -> None:
    ax.add_collection(LineCollection(list(lines[..., seen]), colors="#b0b0b0", linewidths=1))
    ax.add_collection(LineCollection(list(moved[..., seen]), colors=COLOURS[0], linewidths=1.8, capstyle="round"))
    ax.autoscale_view()
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_title(plain(title), loc="left", fontsize=10)
    ax.set_axis_off()
