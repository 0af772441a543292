"""Demand and fragility against intensity, a curve for each age."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes

from pierlab.arrays import Floats
from pierlab.plots.style import COLOURS, GREY, MARKERS, legend, ordered_colours, plain, prepared

Points = tuple[Floats, Floats]  # intensities, and probabilities

SA_LABEL = "Sa(T1) (g)"


def _styles(ages: Sequence[float]) -> list[tuple[str, str, str]]:
    colours = ordered_colours(len(ages))
    return [(f"{age:g} years", colours[row], MARKERS[row % len(MARKERS)]) for row, age in enumerate(ages)]


def plot_medians(
    levels_g: Sequence[float],
    ages: Sequence[float],
    medians: Floats,
    control: Floats | None,
    title: str,
    ax: Axes | None,
) -> Axes:
    ax = prepared(ax, title, SA_LABEL, "Median drift ratio")
    for row, (label, colour, marker) in enumerate(_styles(ages)):
        ax.plot(levels_g, medians[row], marker=marker, markersize=3.5, color=colour, label=label)
    if control is not None:
        ax.plot(levels_g, control[-1], "--", color="black", linewidth=1, label=f"Elastic control, {ages[-1]:g} years")
    ax.set(xlim=(0, None), ylim=(0, None))
    legend(ax, location="lower right")
    return ax


def plot_fragility(
    levels_g: Sequence[float],
    ages: Sequence[float],
    fitted: Floats,
    counted: Floats,
    band: tuple[Floats, Floats],
    confidence: float,
    title: str,
    ax: Axes | None,
) -> Axes:
    ax = prepared(ax, title, SA_LABEL, "Probability of exceedance")
    for row, (label, colour, marker) in enumerate(_styles(ages)):
        if row in (0, len(ages) - 1):  # more bands than two hide each other
            ax.fill_between(levels_g, band[0][row], band[1][row], color=colour, alpha=0.15, linewidth=0)
        ax.plot(levels_g, fitted[row], color=colour)
        ax.plot(levels_g, counted[row], marker, markersize=3.5, color=colour, alpha=0.8)
        ax.plot([], [], marker=marker, markersize=3.5, color=colour, label=label)
    ax.fill_between([], [], color=GREY, alpha=0.2, linewidth=0, label=f"{confidence:.0%} band")
    ax.set(xlim=(0, None), ylim=(-0.02, 1.02))
    legend(ax, "Lines fitted, marks counted")
    return ax


def plot_fit(
    table: Floats, observed: tuple[Floats, Floats], limit: str, confidence: str, x_label: str, ax: Axes | None
) -> Axes:
    """`table` has the intensity, the probability and its band. Each curve on the same axes takes the next colour."""
    ax = prepared(ax, f"Fragility, with {confidence} bands; marks are counted", x_label, "Probability of exceedance")
    number = len(ax.collections)
    colour, marker = COLOURS[number % len(COLOURS)], MARKERS[number % len(MARKERS)]
    levels, fitted, lower, upper = table.T
    ax.fill_between(levels, lower, upper, color=colour, alpha=0.15, linewidth=0)
    ax.plot(levels, fitted, color=colour)
    ax.plot(*observed, marker, markersize=3, color=colour, alpha=0.7)
    ax.plot([], [], marker=marker, markersize=3.5, color=colour, label=plain(limit))
    ax.set(xlim=(0, max(levels[-1], ax.get_xlim()[1] if number else 0)), ylim=(-0.02, 1.02))
    legend(ax, location="lower right")
    return ax


def plot_components(curves: Mapping[str, tuple[Points, Points]], title: str, x_label: str, ax: Axes | None) -> Axes:
    """By name, the fitted and the counted probabilities. Dashes and open marks let like ones show through each other."""
    ax = prepared(ax, title, x_label, "Probability of exceedance")
    styles = zip(itertools.cycle(COLOURS), itertools.cycle(("-", "--", "-.", ":")), itertools.cycle(MARKERS))
    for (name, (fitted, counted)), (colour, dashes, marker) in zip(curves.items(), styles, strict=False):
        look: dict[str, Any] = {"color": colour, "markersize": 5, "fillstyle": "none"}
        ax.plot(*fitted, dashes, color=colour)
        ax.plot(*counted, marker, **look)
        ax.plot([], [], marker + dashes, label=plain(name), **look)
    ax.set(xlim=(0, max(fitted[0][-1] for fitted, _ in curves.values()) * 1.02), ylim=(-0.03, 1.03))
    legend(ax, location="beside" if len(curves) > len(COLOURS) else "best")
    return ax
