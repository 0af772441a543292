"""Which solver made a campaign, and its audit."""

from pierlab.campaigns.shaking.audit import MOST_MEDIAN, MOST_UNEXPLAINED
from pierlab.campaigns.shaking.shaking_result import ShakingResult
from pierlab.report.page import Page

_SHOWN = {
    "run": "run",
    "damaged": "damaged before",
    "peak_drift": "peak drift",
    "opensees_peak_drift": "in OpenSees",
    "hinge_ductility": "ductility",
    "opensees_hinge_ductility": "that in OpenSees",
    "difference": "difference",
    "unexplained": "unexplained",
}


def show_solver(page: Page, result: ShakingResult) -> None:
    page.text(result.solver_summary)
    if len(audit := result.audit):
        page.table(
            audit[list(_SHOWN)].rename(columns=_SHOWN),
            "The audit of the condensed solver. A difference is the largest share by which the drift, ductility, "
            "dissipated energy or bearing displacement differs. What other time steps do not explain of it may be "
            f"{MOST_MEDIAN:.0%} at the median of the runs that yield strongly, and {MOST_UNEXPLAINED:.0%} in any run.",
        )
