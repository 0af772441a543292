"""What an IDA, stripes or a cloud found."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from pierlab.campaigns.intensities.fragility import Fragility
from pierlab.campaigns.intensities.series_result import SeriesResult
from pierlab.campaigns.shaking.limit_states import MEASURES
from pierlab.errors import PierlabWarning
from pierlab.motions.intensity import INTENSITY_LABELS
from pierlab.plots.style import new_figure
from pierlab.report.campaigns.components import States
from pierlab.report.page import Page
from pierlab.units import UnitSystem


def show_series(page: Page, result: SeriesResult, limits: States, units: UnitSystem) -> None:
    fits = [_fit(result, state, units) for state in limits]
    measure = INTENSITY_LABELS[result.stored.settings["intensity"]]
    sentences = [
        f"The runs fix no curve for {fit.limit}."
        if math.isnan(fit.median)
        else f"The median {measure} for {fit.limit} is {fit.median:.3g} g, with a dispersion of {fit.dispersion:.2f}."
        for fit in fits
    ]
    page.text(" ".join([*sentences, f"T1 is {result.period:.3f} s."]))
    of_all = result.warnings
    for fit in fits:
        if own := [each for each in fit.warnings if each not in of_all]:
            page.caution(f"For {fit.limit}: {'; '.join(own)}.")
    rows = [(fit.limit, fit.median, *fit.as_dict()["median_band"], fit.dispersion, fit.method) for fit in fits]
    page.table(pd.DataFrame(rows, columns=["limit", "median (g)", "90 % from", "to", "dispersion", "method"]))
    figure, (left, right) = new_figure(columns=2)
    for fit in fits:
        fit.plot(left)
    result.plot(ax=right)
    page.figure(figure, "A collapse exceeds every limit.")


def _fit(result: SeriesResult, state: Mapping[str, Any], units: UnitSystem) -> Fragility:
    """With its limit in these units. The page shows its warnings beside it."""
    with warnings.catch_warnings(record=True, action="always", category=PierlabWarning) as caught:
        fit = result.fragility(**state)
    for each in (x for x in caught if not str(x.message).startswith(f"{fit.limit}: ")):
        warnings.warn(each.message, stacklevel=1)
    given = {key: x for key, x in state.items() if key in MEASURES}
    return replace(fit, limit=result.limit_state(given, state.get("component")).in_words(units))
