"""The views of a description, laid out on one page."""

import math
from collections.abc import Iterable

from matplotlib.figure import Figure

from pierlab.description.model import Model
from pierlab.plots.drawings.elevation import draw_elevation, strip_count
from pierlab.plots.drawings.footprints import draw_pier_in_plan
from pierlab.plots.drawings.piers import draw_pier_alone
from pierlab.plots.drawings.plan import Plan, plan_title
from pierlab.plots.drawings.view import PAGE_WIDTH, View, add_key
from pierlab.plots.sections import draw_section
from pierlab.units import UnitSystem

_COLUMNS = 3
_MOST_PIERS = 6
_PANEL, _TITLE_AND_TICKS, _TICKS = 2.6, 0.8, 0.35  # inches high


def draw(model: Model, pier: str | None = None, units: UnitSystem = "si") -> Figure:
    """The bridge's elevation and plan, each pier's elevation, and each section. A pier alone has its own plan."""
    bridge, piers = (None, [pier]) if pier else (model.bridge, list(model.piers)[:_MOST_PIERS])
    views = [(name, across) for name in piers for across in ((True,) if bridge else (True, False))]
    alone = [] if bridge else piers
    of_others = _sections_of(model, model.piers) - _sections_of(model, [pier]) if pier else set()
    sections = {name: section for name, section in model.sections.items() if name not in of_others}
    strips, panels = strip_count(bridge) if bridge else 0, len(views) + len(alone) + len(sections)
    first_row = strips + 1 if bridge else 0
    heights = [_PANEL] * max(first_row + math.ceil(panels / _COLUMNS), 1)
    figure = Figure(layout="constrained")
    grid = figure.add_gridspec(len(heights), _COLUMNS)
    # `figure.axes` starts with the elevation, the piers and the sections, however many rows the bridge takes.
    wide = [figure.add_subplot(grid[0, :])] if bridge else []
    plans = [_COLUMNS * row + 2 for row in range(len(alone))]  # beside each pier's two elevations
    cells = [*(at for at in range(panels) if at not in plans), *plans]
    axes = (figure.add_subplot(grid[first_row + at // _COLUMNS, at % _COLUMNS]) for at in cells)
    for name, across in views:
        view = View(next(axes), f"Pier {name}", f"{'Across' if across else 'Along'} the bridge", "Level", units)
        draw_pier_alone(view, model, model.layout(name), across)
    for name, section in sections.items():
        draw_section(section, f"Section {name}", next(axes), units)
    for name in alone:
        view = View(next(axes), f"Pier {name}, in plan", "Along the bridge", "Across the bridge", units)
        draw_pier_in_plan(view, model, model.layout(name))
    if bridge:
        wide += [figure.add_subplot(grid[row, :]) for row in range(1, first_row)]
        titles = [model.name, *[""] * (strips - 1)]
        elevations = [
            View(ax, title, "Along the bridge", "Level", units) for ax, title in zip(wide, titles, strict=False)
        ]
        for ax in wide[: strips - 1]:
            ax.set_xlabel("")
        heights[:strips] = [draw_elevation(elevations, model, bridge)] * strips
        along = "x, along the chord" if any(bridge.curvatures) else "x, along the bridge"
        heights[strips] = Plan(View(wide[-1], plan_title(bridge, units), along, "y", units), model, bridge).draw()
    grid.set_height_ratios(heights)
    lettering = _TITLE_AND_TICKS * len(heights) - (_TITLE_AND_TICKS - _TICKS) * max(strips - 1, 0)
    figure.set_size_inches(PAGE_WIDTH, sum(heights) + lettering + add_key(figure))
    for ax in figure.axes:  # the layout starts from where they are, and limits that it widens there stay wide
        if cell := ax.get_subplotspec():
            ax.set_subplotspec(cell)
    return figure


def _sections_of(model: Model, piers: Iterable[str]) -> set[str | None]:
    described = [model.piers[name] for name in piers]
    return {name for pier in described for name in (*pier.columns.sections, pier.cap.section if pier.cap else None)}
