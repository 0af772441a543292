"""One look for every figure."""

from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]
GREY = "#666666"
CONCRETE = "#d9d9d9"
MARKERS = "os^Dv<>P"


def new_figure(rows: int = 1, columns: int = 1) -> tuple[Figure, list[Axes]]:
    """A figure for a file, unknown to pyplot, and its axes row by row."""
    figure = Figure(figsize=(7.0 if columns == 1 else 5.2 * columns, 4.0 * rows), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).ravel())


def prepared(ax: Axes | None, title: str, x_label: str, y_label: str) -> Axes:
    if ax is None:
        from matplotlib import pyplot  # only here, so that a notebook shows the figure

        ax = pyplot.subplots(figsize=(7.0, 4.2), layout="constrained")[1]
    ax.set_title(plain(title), loc="left", fontsize=11)
    ax.set_xlabel(plain(x_label))
    ax.set_ylabel(plain(y_label))
    ax.grid(color="#dddddd", linewidth=0.6)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def legend(ax: Axes, title: str | None = None, location: str = "best") -> None:
    """`location` is matplotlib's, or "beside" for a legend that would hide curves anywhere inside."""
    place = {"loc": "upper left", "bbox_to_anchor": (1, 1)} if location == "beside" else {"loc": location}
    ax.legend(title=title, **place, fontsize=8.5, title_fontsize=8.5, framealpha=0.9, edgecolor="none")


def ordered_colours(count: int) -> list[str]:
    """For series with an order, such as ages: dark to light."""
    return [to_hex(colormaps["viridis"](0.85 * index / max(count - 1, 1))) for index in range(count)]


def plain(text: str) -> str:
    """A user's name stays text: matplotlib reads $ as mathematics and hides a label that starts with _."""
    return (" " if text.startswith("_") else "") + text.replace("$", r"\$")
