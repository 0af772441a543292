"""The results of single analyses."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from pierlab.arrays import Floats
from pierlab.mechanics.sections.moment_curvature import MomentCurvature
from pierlab.plots.style import COLOURS, GREY, MARKERS, legend, plain, prepared
from pierlab.units import UnitSystem, display_unit, show


def plot_moment_curvature(curve: MomentCurvature, name: str, ax: Axes | None, units: UnitSystem) -> Axes:
    (x_unit, x_size), (y_unit, y_size) = display_unit("curvature", units), display_unit("moment", units)
    title = f"Section {name} under {show(curve.axial_load, 'force', units)}"
    ax = prepared(ax, title, f"Curvature ({x_unit})", f"Moment ({y_unit})")
    x, y, ideal = curve.curvature / x_size, curve.moment / y_size, curve.idealised()
    ax.plot(x, y, color=COLOURS[0], label="Section analysis")
    corners = np.array([0, ideal.yield_curvature, ideal.ultimate_curvature]) / x_size
    ax.plot(corners, np.array([0, 1, 1]) * ideal.yield_moment / y_size, "--", color=GREY, label="Equal area")
    ax.plot(x[curve.first_yield_index], y[curve.first_yield_index], "o", color=COLOURS[2], label="First yield")
    ax.plot(x[-1], y[-1], "s", color=COLOURS[1], label=f"Ultimate: {curve.governed_by.replace('_', ' ')}")
    ax.set(xlim=(0, None), ylim=(0, None))
    ax.locator_params(axis="x", nbins=5)  # curvatures in 1/in have many digits
    legend(ax, location="lower right")
    return ax


def force_displacement_axes(title: str, ax: Axes | None, units: UnitSystem) -> tuple[Axes, float, float]:
    (x_unit, x_size), (y_unit, y_size) = display_unit("length", units), display_unit("force", units)
    return prepared(ax, title, f"Top displacement ({x_unit})", f"Base shear ({y_unit})"), x_size, y_size


def plot_pushover(
    displacement: Floats,
    base_shear: Floats,
    marks: Mapping[str, tuple[float, float]],
    ultimate: float | None,
    title: str,
    ax: Axes | None,
    units: UnitSystem,
    best_estimate: tuple[Floats, Floats] | None = None,
) -> Axes:
    ax, x_size, y_size = force_displacement_axes(title, ax, units)
    if best_estimate:
        ax.plot(
            best_estimate[0] / x_size,
            best_estimate[1] / y_size,
            "--",
            color=COLOURS[0],
            linewidth=1,
            label="Best estimate",
        )
    x, y = displacement / x_size, base_shear / y_size
    valid = len(x) if ultimate is None else int(np.sum(np.abs(displacement) <= abs(ultimate))) + 1
    ax.plot(x[:valid], y[:valid], color=COLOURS[0])
    if valid < len(x):
        ax.plot(x[valid - 1 :], y[valid - 1 :], ":", color=GREY, label="Beyond the ultimate: not capacity")
    for (name, (at, force)), marker, colour in zip(marks.items(), MARKERS, itertools.cycle(COLOURS[1:])):
        ax.plot(at / x_size, force / y_size, marker, color=colour, label=name[0].upper() + name[1:].replace("_", " "))
    if marks:
        legend(ax)
    return ax


def add_pushover(ax: Axes, displacement: Floats, base_shear: Floats, label: str, units: UnitSystem) -> None:
    (_, x_size), (_, y_size) = display_unit("length", units), display_unit("force", units)
    ax.plot(displacement / x_size, base_shear / y_size, "-.", color="black", linewidth=1, label=label.capitalize())
    legend(ax)


def plot_loops(displacement: Floats, base_shear: Floats, title: str, ax: Axes | None, units: UnitSystem) -> Axes:
    ax, x_size, y_size = force_displacement_axes(title, ax, units)
    ax.plot(displacement / x_size, base_shear / y_size, color=COLOURS[0], linewidth=1)
    return ax


def plot_drift_history(runs: Sequence[tuple[Floats, Mapping[str, Floats | None]]], title: str, ax: Axes | None) -> Axes:
    """Each run is its times, and by label its drifts. A label without any is only listed."""
    ax = prepared(ax, title, "Time (s)", "Drift ratio")
    start, colours = 0.0, itertools.cycle(COLOURS)
    for time, drifts in runs:
        for label, drift in drifts.items():
            if drift is None:
                ax.plot([], [], " ", label=plain(label))
            else:
                ax.plot(start + time, drift, color=next(colours), linewidth=0.8, label=plain(label))
        start += time[-1]
    if 0 < sum(drift is not None for _, drifts in runs for drift in drifts.values()) <= len(COLOURS):
        legend(ax)
    return ax


def plot_pushovers(
    curves: Mapping[str, Any], marks: Mapping[str, float], title: str, ax: Axes | None = None, units: UnitSystem = "si"
) -> Axes:
    """Several pushovers, each a table with `drift` and `base_shear`, and a mark at a drift on any of them."""
    unit, size = display_unit("force", units)
    ax = prepared(ax, title, "Drift (%)", f"Base shear ({unit})")
    for (name, curve), colour, marker in zip(curves.items(), itertools.cycle(COLOURS), itertools.cycle(MARKERS)):
        drift, shear = 100 * np.asarray(curve["drift"]), np.asarray(curve["base_shear"]) / size
        ax.plot(drift, shear, color=colour, linewidth=1.3)
        at = 100 * marks.get(name, np.nan)
        ax.plot(
            [at],
            [float(np.interp(at, drift, shear).clip(min=0)) if len(drift) else np.nan],
            marker=marker,
            color=colour,
            label=plain(name),
            zorder=3,
            clip_on=False,
        )
    ax.set(xlim=(0, None), ylim=(0, None))
    legend(ax)
    return ax


def plot_capacity(
    bilinear: tuple[Sequence[float], Sequence[float]],
    pushover: tuple[Floats, Floats],
    demands: Mapping[str, float],
    title: str,
    ax: Axes | None,
    units: UnitSystem,
) -> Axes:
    ax, x_size, y_size = force_displacement_axes(title, ax, units)
    ax.plot(
        np.divide(bilinear[0], x_size),
        np.divide(bilinear[1], y_size),
        "o-",
        color=COLOURS[0],
        markersize=4,
        label="Bilinear",
    )
    ax.plot(pushover[0] / x_size, pushover[1] / y_size, color=COLOURS[2], linewidth=1.1, label="Pushover, with P-delta")
    for (name, force), style in zip(demands.items(), (":", "--"), strict=True):
        ax.axhline(force / y_size, linestyle=style, color=COLOURS[1], label=name)
    ax.set(xlim=(0, None), ylim=(0, None))
    legend(ax, location="lower right")
    return ax
