"""Each pier's pushover, with its events, the demand on it, and the forces of its columns at overstrength."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from pierlab.analyses.pushing.curve_events import Event
from pierlab.assessment.capacity.pier_capacity import PierCapacity
from pierlab.assessment.code_checks.seismic import CheckedPier
from pierlab.plots.response import plot_pushover
from pierlab.plots.style import legend, new_figure, plain
from pierlab.report.calculation.checks import working_rows
from pierlab.report.page import Page
from pierlab.units import UnitSystem, display_unit, show

_MARKED = ("first_yield", "yield", "spalling", "life_safety", "pile_yield", "pile_slip")


def show_pushovers(page: Page, piers: list[CheckedPier], units: UnitSystem, canadian: bool) -> None:
    if piers:
        page.heading("Pushovers")
        page.text(
            "Each pier is pushed in the sense in which it fails sooner. Displacements are those of its top from the "
            "columns' base. The verdict rests on the codes' conservative limits; the best estimate has no margin."
        )
    for pier in piers:
        capacity = pier.capacity
        page.subheading(f"{capacity.layout.name}, {capacity.curve.direction}")
        figure, (ax,) = new_figure()
        _plot(pier, ax, units)
        page.figure(figure, f"The push ended because {capacity.curve.reason}.")
        page.table(
            _events(capacity, units, canadian),
            "The first of each event, up to the failure."
            + " A pile's name gives its place in metres." * bool(capacity.curve.piles),
        )
        if hinges := capacity.hinges():
            keys = ["name", "condition", "shear_ratio", "a", "b", "c", "io", "ls", "cp"]
            page.table(pd.DataFrame(hinges)[keys], "How ASCE 41 classes each hinge.")
        _show_ductility(page, capacity, units)
        if pier.hinging:
            page.table(_hinging(pier, units), "The columns at overstrength, which the rest of the bridge must carry.")


def _plot(pier: CheckedPier, ax: Axes, units: UnitSystem) -> None:
    capacity, length = pier.capacity, pier.capacity.layout.drift_length
    curve, failure, estimate = capacity.curve, capacity.governing, capacity.estimated
    marks = {
        event.name: (abs(event.drift) * length, abs(event.base_shear))
        for event in _before_failure(capacity)
        if event.name in _MARKED
    }
    for label, found in (("capacity", failure), ("best estimate", capacity.best_estimate)):
        marks |= {f"{label}: {found.mode}": (found.drift * length, found.base_shear)} if found else {}
    lines = [(np.abs(x.drift) * length, np.sign(x.drift[-1]) * x.base_shear) for x in (curve, estimate) if x]
    title, end = f"{capacity.layout.name}, {curve.direction}", failure.drift * length if failure else None
    plot_pushover(*lines[0], marks, end, title, ax, units, lines[1] if estimate else None)
    unit, size = display_unit("length", units)
    ax.set_xlabel(f"Displacement of the top from the base ({unit})")
    if math.isfinite(pier.displacement):
        label = f"Demand: {show(pier.displacement, 'length', units)}"
        ax.axvline(pier.displacement / size, color="black", linewidth=1.2, label=plain(label))
    ax.set(xlim=(0, None), ylim=(0, None))
    if marks or math.isfinite(pier.displacement):
        legend(ax, location="lower right")


def _before_failure(capacity: PierCapacity) -> list[Event]:
    first: dict[str, Event] = {}
    for event in capacity.curve.events:
        if event.name == "yield" and event != capacity.curve.main_yield and "yield" not in first:
            event = replace(event, name="yield_of_a_reduced_base")
        if capacity.governing is None or abs(event.drift) <= capacity.governing.drift * (1 + 1e-6):
            first.setdefault(event.name, event)
    return list(first.values())


def _events(capacity: PierCapacity, units: UnitSystem, canadian: bool) -> pd.DataFrame:
    found = [
        (abs(x.drift), x.name, x.where, abs(x.base_shear)) for x in _before_failure(capacity) if x.name != "ultimate"
    ]
    found += [
        (x.drift, f"{x.code}: end of {x.level}", x.where, x.base_shear)
        for x in capacity.shown_levels(canadian)
        if x.drift is not None and x.base_shear is not None and not x.after_failure and x.code != "ASCE 41"
    ]
    failures = filter(None, (capacity.governing, capacity.best_estimate))
    found += [(x.drift, f"failure by {x.cause or x.mode} ({x.basis})", x.where, x.base_shear) for x in failures]
    length = capacity.layout.drift_length
    rows = [
        (name.replace("_", " "), where, show(drift * length, "length", units), drift, show(shear, "force", units))
        for drift, name, where, shear in sorted(found, key=lambda each: round(each[0], 9))
    ]
    return pd.DataFrame(rows, columns=["event", "where", "displacement", "drift", "base shear"])


def _show_ductility(page: Page, capacity: PierCapacity, units: UnitSystem) -> None:
    found = capacity.caltrans
    pushed = f"The pushover gives a ductility capacity of {capacity.ductility:.2f}. " if capacity.ductility else ""
    if found.working is None:
        length = show(found.hinge_length, "length", units)
        page.text(f"{pushed}The hinge length Lp is {length}. The Caltrans equations do not hold, as {found.note}.")
    else:
        about = (
            f"{pushed}These are for the column alone, from its hinge to the point of contraflexure, without P-delta."
        )
        page.working("Ductility by the Caltrans equations", about, working_rows([found.working], units))


def _hinging(pier: CheckedPier, units: UnitSystem) -> pd.DataFrame:
    layout, direction = pier.capacity.layout, pier.capacity.curve.direction
    senses = pier.hinging if layout.is_framed(direction) else pier.hinging[:1]
    rows = [
        (
            "either"
            if len(senses) == 1
            else f"{'+' if sense.sense > 0 else '−'}y" + ", equal dead loads" * sense.shares_equally,
            number,
            show(column.top_load, "force", units),
            show(column.base_load, "force", units),
            show(column.base_moment, "moment", units),
            show(column.shear.value * own.clear_height - column.base_moment, "moment", units),
            show(column.shear.value, "force", units),
        )
        for sense in senses
        for number, (own, column) in enumerate(zip(layout.by_column, sense.columns, strict=True), 1)
    ]
    return pd.DataFrame(rows, columns=["sway", "column", "P, top", "P, base", "M, base", "M, top", "Vo"])
