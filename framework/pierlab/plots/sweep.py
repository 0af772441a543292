"""One result of a sweep against one of its keys."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes

from pierlab.plots.style import COLOURS, MARKERS, legend, plain, prepared

_MOST_NAMED_LINES = 12
_UNITS_BY_WORD = {
    "m": "height diameter depth width spacing length cover displacement thickness size",
    "N": "weight shear load axial",
    "N·m": "moment",
    "Pa": "strength modulus",
    "1/m": "curvature",
    "s": "period periods",
    "J": "energy",
}
_RATIOS = {"ductility", "ratio", "factor", "drift", "strain", "count"}


def labelled(key: str) -> str:
    """A key with its SI unit, where its last words tell it."""
    words = key.rpartition(".")[2].split("_")
    units = [unit for word in reversed(words) for unit, named in _UNITS_BY_WORD.items() if word in named.split()]
    unitless = words[-1] in _RATIOS or words[0] == "along"
    return key.replace("_", " ") + ("" if unitless else f" ({units[0] if units else 'SI'})")


def plot_sweep(
    lines: Sequence[tuple[Mapping[str, Any], list[Any], list[float]]], x: str, y: str, title: str, ax: Axes | None
) -> Axes:
    by_name = isinstance(lines[0][1][0], str)
    ax = prepared(ax, title, x if by_name else labelled(x), labelled(y))
    for (values, xs, ys), colour, marker in zip(lines, itertools.cycle(COLOURS), itertools.cycle(MARKERS)):
        points = zip(map(plain, xs), ys, strict=True) if by_name else sorted(zip(xs, ys, strict=True))
        label = ", ".join(f"{value:.4g}" if isinstance(value, float) else str(value) for value in values.values())
        ax.plot(
            *zip(*points, strict=True),
            marker=marker,
            linestyle="" if by_name else "-",
            color=colour,
            label=plain(label),
        )
    if 1 < len(lines) <= _MOST_NAMED_LINES:
        names = (key if isinstance(value, str) else labelled(key) for key, value in lines[0][0].items())
        legend(ax, plain(",\n".join(names)))
    return ax
