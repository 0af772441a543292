"""The fragility of each of a bridge's components."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pierlab.campaigns.intensities.series_result import SeriesResult
from pierlab.campaigns.lives.lifetime_result import LifetimeResult
from pierlab.campaigns.shaking.limit_states import LENGTH_MEASURES, MEASURES, LimitState, column_of
from pierlab.campaigns.shaking.shaking_result import ShakingResult
from pierlab.codes import hazus
from pierlab.description.ageing.costs import DamageLimits
from pierlab.errors import PierlabWarning
from pierlab.motions.intensity import INTENSITY_LABELS
from pierlab.plots.fragility import Points, plot_components
from pierlab.plots.style import new_figure
from pierlab.report.page import Page
from pierlab.units import UnitSystem

States = Sequence[Mapping[str, Any]]
Curves = dict[str, dict[str, tuple[Points, Points]]]  # by limit and component: what was fitted, and what counted

_ORDER = sorted(MEASURES, key=lambda measure: measure == "break_ratio")

_OF_WHICH = (
    "A collapse of the bridge counts as exceeding every component's limit. Where none of the report's limits "
    "applies to a component, it takes a hinge's yield, the break of a key, bolts or cables, or the movement at which "
    "moderate damage begins by costs.limits. Its defaults may not suit these parts; give isolators their own."
)


def show_components(page: Page, result: SeriesResult | LifetimeResult, limits: States, units: UnitSystem) -> None:
    if not (states := list(_states(result, limits))):
        return
    states.sort(key=lambda state: _ORDER.index(next(iter(state.values))))
    page.heading("Each component's fragility")
    page.text(_OF_WHICH)
    with warnings.catch_warnings(action="ignore", category=PierlabWarning):  # the notes and the whole's fit say it
        if isinstance(result, LifetimeResult):
            table, curves = _by_age(result, states, units)
            page.table(table, f"The chance of exceeding it in one earthquake of Sa(T1) = {result.levels_g[-1]:g} g.")
        else:
            table, curves, notes = _fitted(result, states, units)
            page.table(table)
            page.items(notes)
    at = f"In one earthquake at {result.ages[-1]:g} years. " if isinstance(result, LifetimeResult) else ""
    measure, panels = INTENSITY_LABELS[result.stored.settings.get("intensity", "sa")], list(curves.items())
    for first in range(0, len(panels), 2):
        figure, axes = new_figure(columns=len(panels[first : first + 2]))
        for ax, (limit, own) in zip(axes, panels[first:], strict=False):
            plot_components(own, limit[0].upper() + limit[1:], f"{measure} (g)", ax)
        page.figure(figure, f"{at}Lines are fitted, where the runs fix one, and marks are counted.")


def _states(result: ShakingResult, limits: States) -> Iterator[LimitState]:
    """For each component, the part of each limit that it has a demand for; if there is none, its usual limit."""
    costs, columns = result.model.costs, set(result.runs)
    medians = hazus.demand_limits(costs.limits if costs else DamageLimits(), "after_1990", False)
    usual = {"hinge_ductility": 1.0, "break_ratio": 1.0} | {x: medians[x][1] for x in LENGTH_MEASURES if medians[x][1:]}
    for name in result.components:
        measures = [key for key in MEASURES if column_of(key, name) in columns]
        asked = [own for state in limits if (own := {key: state[key] for key in measures if state.get(key)})]
        for values in asked or [{key: usual[key]} for key in measures if key in usual]:
            yield result.limit_state(values, name)


def _panel(state: LimitState, units: UnitSystem) -> str:
    return LimitState(state.values).in_words(units)


def _fitted(
    result: SeriesResult, states: list[LimitState], units: UnitSystem
) -> tuple[pd.DataFrame, Curves, list[str]]:
    """With the notes that the table refers to by number."""
    rows, curves, notes, of_all = [], Curves(), dict[str, int](), result.warnings
    levels = np.linspace(0, 1.15 * result.runs["im_g"].max(), 201)[1:]
    finished = result.runs[result.runs["status"] == "finished"]
    for state in states:
        given: dict[str, Any] = state.values
        fit, limit = result.fragility(component=state.component, **given), _panel(state, units)
        remarks = [each for each in fit.warnings if each not in of_all]
        passed = int((state.ratios(finished, "exclude") >= 1).sum())
        if fit.observed[1].any() and not passed:
            remarks.insert(0, "only runs that collapsed exceeded it")
        numbers = ", ".join(str(notes.setdefault(each, len(notes) + 1)) for each in remarks)
        band = fit.as_dict()["median_band"]
        rows.append(
            (state.component, limit, fit.median, *band, fit.dispersion, f"{passed} of {len(finished)}", numbers)
        )
        curves.setdefault(limit, {})[str(state.component)] = (levels, fit.probability(levels)), fit.observed
    headings = ["component", "limit", "median (g)", "90 % from", "to", "dispersion", "finished runs past it", "notes"]
    return pd.DataFrame(rows, columns=headings), curves, [f"Note {at}: {text}." for text, at in notes.items()]


def _by_age(result: LifetimeResult, states: list[LimitState], units: UnitSystem) -> tuple[pd.DataFrame, Curves]:
    rows, curves, levels = [], Curves(), np.array(result.levels_g)
    for state in states:
        given: dict[str, Any] = state.values
        found, limit = result.fragility(component=state.component, **given).estimate, _panel(state, units)
        rows.append((state.component, limit, *found.probability[:, -1].round(3)))
        curves.setdefault(limit, {})[str(state.component)] = (
            (levels, found.probability[-1]),
            (levels, found.counted[-1]),
        )
    return pd.DataFrame(rows, columns=["component", "limit", *(f"{age:g} years" for age in result.ages)]), curves
