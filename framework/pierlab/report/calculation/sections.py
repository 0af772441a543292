"""Each section's moment-curvature curve."""

import math
import textwrap
from collections.abc import Iterator, Mapping

import pandas as pd

from pierlab.analyses.drivers.section import SectionResult, moment_curvature
from pierlab.assessment.capacity.pier_capacity import PierCapacity
from pierlab.description.model import Model
from pierlab.description.parts.foundations import DrilledShafts
from pierlab.description.parts.piers import Direction
from pierlab.description.parts.piles import ConcretePile
from pierlab.plots.style import new_figure, plain
from pierlab.report.page import Page
from pierlab.units import UnitSystem, display_unit

_Bending = tuple[str, float, Direction, bool]  # a section, its load, the direction, and whether it is negative
_IN_A_FIGURE, _TITLE = 4, 55


def curves_of(model: Model, piers: list[PierCapacity]) -> dict[str, SectionResult]:
    """By where they are used. Like ones are found once."""
    uses: dict[_Bending, list[str]] = {}
    for pier in piers:
        for place, bending in _bendings(model, pier):
            uses.setdefault(bending, []).append(place)
    return {", ".join(dict.fromkeys(places)): moment_curvature(model, *bending) for bending, places in uses.items()}


def _bendings(model: Model, pier: PierCapacity) -> Iterator[tuple[str, _Bending]]:
    layout, way, columns = pier.layout.shortest, pier.curve.direction, pier.layout.pier.columns
    base = model.foundations.get(layout.pier.foundation or "")
    shaft = model.piles[base.pile] if isinstance(base, DrilledShafts) else None
    parts = {
        "column": columns.section,
        "base": columns.base_section if layout.reduced_base else None,
        "top": columns.top_section,
        "shaft": shaft.section if isinstance(shaft, ConcretePile) else None,
    }
    for part, name in parts.items():
        if name and model.sections[name].is_round:
            yield f"{layout.name} {part}", (name, layout.base_load, "longitudinal", False)
        elif name:
            yield f"{layout.name} {part} ({way})", (name, layout.base_load, way, False)
    if way == "transverse" and layout.pier.cap and (name := layout.pier.cap.section):
        for bent in ("sagging", "hogging"):
            yield f"{layout.name} cap ({bent})", (name, 0.0, "longitudinal", bent == "hogging")


def show_sections(page: Page, curves: Mapping[str, SectionResult], units: UnitSystem, remark: str) -> None:
    if not curves:
        return
    page.heading("Moment-curvature")
    page.text(
        f"{remark} Mne is the moment at a concrete strain of 0.003. Mp and φy are those of the elasto-plastic line of "
        "equal area, and φu is the curvature at the section's first limit."
    )
    columns = {
        "P": ("axial_load", "force"),
        "Mne": ("nominal_moment", "moment"),
        "Mp": ("plastic_moment", "moment"),
        "φy": ("yield_curvature", "curvature"),
        "φu": ("ultimate_curvature", "curvature"),
        "f′cc": ("confined_strength", "stress"),
    }
    table = pd.DataFrame({"where": list(curves), "section": [curve.name for curve in curves.values()]})
    for symbol, (key, quantity) in columns.items():
        unit, size = display_unit(quantity, units)
        table[f"{symbol} ({unit})"] = [getattr(curve, key) / size for curve in curves.values()]
    table["εcu"] = [curve.crushing_strain for curve in curves.values()]
    table["limit"] = [curve.governed_by.replace("_", " ") for curve in curves.values()]
    page.table(table)
    found = list(curves.items())
    for start in range(0, len(found), _IN_A_FIGURE):
        some = found[start : start + _IN_A_FIGURE]
        figure, axes = new_figure(math.ceil(len(some) / 2), min(len(some), 2))
        for ax, (where, curve) in zip(axes, some, strict=False):
            curve.plot(ax, units)
            ax.set_title(f"{plain(textwrap.shorten(where, _TITLE))}\n{ax.get_title('left')}", loc="left", fontsize=10)
        for unused in axes[len(some) :]:
            unused.set_axis_off()
        page.figure(figure, "Each curve, and its idealisation.")
