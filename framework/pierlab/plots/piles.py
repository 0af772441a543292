"""Piles' deflection, moment and shear with depth."""

import itertools
from collections.abc import Sequence

from matplotlib.axes import Axes

from pierlab.arrays import Floats
from pierlab.plots.style import COLOURS, GREY, legend, plain, prepared
from pierlab.units import UnitSystem, display_unit

_PANELS = {"Deflection": "length", "Moment": "moment", "Shear": "force"}


def plot_profiles(
    profiles: Sequence[tuple[str, Floats, Floats, Floats, Floats]], axes: list[Axes] | None, units: UnitSystem
) -> list[Axes]:
    """Each profile is a name, the depths, and a series for each of the three axes."""
    if axes is None:
        from matplotlib import pyplot

        axes = list(pyplot.subplots(1, 3, figsize=(11, 4.5), layout="constrained")[1])
    depth_unit, depth_size = display_unit("height", units)
    for index, (ax, (title, quantity)) in enumerate(zip(axes, _PANELS.items(), strict=True)):
        unit, size = display_unit(quantity, units)
        prepared(ax, title, f"{title} of one pile ({unit})", f"Depth ({depth_unit})")
        ax.axvline(0, color=GREY, linewidth=0.8)
        for (name, depth, *series), colour in zip(profiles, itertools.cycle(COLOURS)):
            ax.plot(series[index] / size, depth / depth_size, color=colour, label=plain(name))
        ax.yaxis.set_inverted(True)
    if len(profiles) <= len(COLOURS):
        legend(axes[0], location="lower right")
    return axes
