"""One result of a sweep against one of its keys."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from matplotlib.axes import Axes

from pierlab.plots.style import COLOURS, MARKERS, legend, plain, prepared

_MOST_NAMED_LINES = 12


def plot_sweep(
    lines: Sequence[tuple[Mapping[str, Any], list[Any], list[float]]],
    x: str,
    y: str,
    labels: Mapping[str, str],
    title: str,
    ax: Axes | None,
) -> Axes:
    by_name = isinstance(lines[0][1][0], str)
    ax = prepared(ax, title, labels[x], labels[y])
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
        legend(ax, plain(",\n".join(labels[key] for key in lines[0][0])))
    return ax
