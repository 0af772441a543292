"""A design spectrum."""

from collections.abc import Mapping

from matplotlib.axes import Axes

from pierlab.plots.style import COLOURS, MARKERS, legend, prepared


def plot_design_spectrum(
    curve: Mapping[float, float], marks: Mapping[str, tuple[float, float]], name: str, ax: Axes | None
) -> Axes:
    ax = prepared(ax, f"Design spectrum of {name}", "Period (s)", "Sa (g)")
    ax.plot(list(curve), list(curve.values()), color=COLOURS[0])
    for (direction, point), marker, colour in zip(marks.items(), MARKERS, COLOURS[1:], strict=False):
        ax.plot(*point, marker, color=colour, label=f"Fundamental mode, {direction}")
    ax.set(xlim=(0, None), ylim=(0, None))
    legend(ax, location="upper right")
    return ax
