"""What a sweep found."""

from pierlab.campaigns.sweeps.case_plan import ANALYSES
from pierlab.campaigns.sweeps.sweep_result import SweepResult
from pierlab.plots.style import new_figure
from pierlab.report.campaigns.settings import counted
from pierlab.report.page import Page
from pierlab.units import UnitSystem

_MOST_ROWS = 200


def show_sweep(page: Page, result: SweepResult, units: UnitSystem) -> None:
    cases, headings = result.in_units(units)
    if result.results:
        main = cases[result.results[0]]
        own = "" if result.stored.settings["analysis"] in ANALYSES else " Results are as the function gave them."
        page.text(
            f"Over {counted(len(main), 'case')}, {headings[result.results[0]]} lies between {main.min():.4g} and "
            f"{main.max():.4g}.{own}"
        )
        figure, (ax,) = new_figure()
        result.plot(ax=ax, units=units)
        page.figure(figure, "Cases that failed are left out.")
    telling = [name for name in result.results if name != "loosened_steps" and cases[name].notna().any()]
    telling.sort(key=lambda name: name != result.results[0] and cases[name].nunique() < 2)
    shown = cases[["case", *result.varied, "status", *telling[:5]]].head(_MOST_ROWS)
    shown = shown.rename(
        columns={name: heading.replace(".", ".\u200b") for name, heading in headings.items()}
    )  # to wrap
    page.table(shown, f"The first {_MOST_ROWS} cases." if len(cases) > _MOST_ROWS else "")
    if len(ended := cases[cases["status"] != "finished"].head(_MOST_ROWS)):
        page.table(ended[["case", "status", "reason"]], "Why cases did not finish.")
