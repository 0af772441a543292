"""Envelopes along the deck."""

import itertools
from collections.abc import Mapping

from matplotlib.axes import Axes

from pierlab.arrays import Floats
from pierlab.plots.style import COLOURS, GREY, legend, plain, prepared
from pierlab.units import UnitSystem, display_unit

_KINDS = {"moment": "moment", "torsion": "moment", "sway": "length", "deflection": "length"}


def plot_envelopes(
    stations: Floats, envelopes: Mapping[str, Floats], quantity: str, ax: Axes | None, units: UnitSystem
) -> Axes:
    (x_unit, x_size), (unit, size) = (
        display_unit("height", units),
        display_unit(_KINDS.get(quantity.split("_")[-1], "force"), units),
    )
    name = quantity.replace("_", " ").capitalize()
    ax = prepared(ax, f"{name} in the deck", f"Along the bridge ({x_unit})", f"{name} ({unit})")
    ax.axhline(0, color=GREY, linewidth=0.8)
    for (case, bounds), colour, style in zip(
        envelopes.items(), itertools.cycle(COLOURS), itertools.cycle(("-", "--", "-."))
    ):
        ax.plot(stations / x_size, bounds.T / size, style, color=colour, linewidth=1.1, label=[plain(case), "_"])
    legend(ax, location="beside")
    return ax
