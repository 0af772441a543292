"""The pushovers that fix the collapse drift."""

import itertools
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes

from pierlab.arrays import Floats
from pierlab.plots.style import COLOURS, GREY, MARKERS, legend, plain, prepared
from pierlab.units import UnitSystem, display_unit


def plot_to_collapse(
    curves: Mapping[str, tuple[Floats, Floats, float]], title: str, ax: Axes | None, units: UnitSystem
) -> Axes:
    """By label: rising drifts, the base shear at each, and the collapse drift."""
    unit, size = display_unit("force", units)
    ax = prepared(ax, title, "Drift ratio", f"Base shear ({unit})")
    styles = zip(itertools.cycle(COLOURS), itertools.cycle(MARKERS))
    for (label, (drift, shear, collapse)), (colour, marker) in zip(curves.items(), styles, strict=False):
        stands = drift <= collapse
        end = [collapse] if collapse <= drift.max() * (1 + 1e-6) else []  # a stated drift may lie beyond the curve
        at_end = np.interp(end, drift, shear) / size
        ax.plot([*drift[stands], *end], [*shear[stands] / size, *at_end], color=colour)
        ax.plot([*end, *drift[~stands]], [*at_end, *shear[~stands] / size], ":", color=GREY)
        ax.axvline(collapse, color=colour, linestyle="--", linewidth=0.8)
        ax.plot(end, at_end, marker=marker, color=colour, label=plain(label))
    ax.set(xlim=(0, None), ylim=(0, None))
    legend(ax, location="lower center")
    return ax
