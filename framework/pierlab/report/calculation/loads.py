"""A bridge's static loads, and a footbridge's vibration."""

from pierlab.analyses.drivers.statics import StaticsResult
from pierlab.analyses.drivers.vibration import VibrationResult
from pierlab.plots.style import new_figure
from pierlab.report.page import Page
from pierlab.units import UnitSystem, display_unit


def show_combinations(page: Page, statics: StaticsResult, units: UnitSystem) -> None:
    page.heading("Load combinations")
    page.table(
        statics.combinations_table(units),
        "Each is the worst of its alternatives. The columns are checked under the strength and extreme ones; the deck's "
        "own strength and fatigue are not checked.",
    )
    figure, axes = new_figure(columns=2)
    for quantity, ax in zip(("moment", "shear"), axes, strict=True):
        statics.plot(quantity, ax, units)
    page.figure(figure, "Envelopes along the deck. Sagging is positive.")


def show_vibration(page: Page, result: VibrationResult, units: UnitSystem) -> None:
    table = result.table().query("load_case > 0").rename(columns={"frequency": "frequency (Hz)"})
    if table.empty:
        return
    for quantity in ("pressure", "acceleration"):
        unit, size = display_unit(quantity, units)
        table = table.assign(**{quantity: table[quantity] / size}).rename(columns={quantity: f"{quantity} ({unit})"})
    page.heading("Pedestrian vibration")
    page.table(table, "The modes for which SETRA asks for a calculation.")
