"""Demand against intensity: IDA curves, stripes and clouds."""

from collections.abc import Mapping, Sequence

from matplotlib.axes import Axes

from pierlab.arrays import Floats
from pierlab.plots.style import COLOURS, legend, prepared

Points = tuple[Floats, Floats]  # demands, and intensities


def plot_ida(
    curves: Sequence[Points],
    collapses: Points,
    fractiles: Mapping[str, Points],
    labels: tuple[str, str, str],
    ax: Axes | None,
) -> Axes:
    ax = prepared(ax, *labels)
    for number, curve in enumerate(curves):
        ax.plot(*curve, color="#aaaaaa", linewidth=0.7, label="" if number else "One record")
    if len(collapses[0]):
        ax.plot(*collapses, "x", color=COLOURS[1], markersize=4, label="Last run before collapse")
    for (name, line), style in zip(fractiles.items(), ("--", "-", "-."), strict=True):
        ax.plot(*line, style, color=COLOURS[0], linewidth=2, label=name)
    ax.set(xlim=(0, None), ylim=(0, None))
    legend(ax, location="upper left")
    return ax


def plot_cloud(standing: Points, collapsed: Points, labels: tuple[str, str, str], ax: Axes | None) -> Axes:
    ax = prepared(ax, *labels)
    ax.plot(*standing, "o", color=COLOURS[0], markersize=3.5, alpha=0.6, label="Finished")
    if len(collapsed[0]):
        ax.plot(*collapsed, "x", color=COLOURS[1], markersize=4, label="Collapsed: stopped here")
    ax.set(xlim=(0, None), ylim=(0, None))
    legend(ax, location="lower right")
    return ax
