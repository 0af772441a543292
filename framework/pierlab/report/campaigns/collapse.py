"""The collapse drift of a campaign, with the pushovers that fix it."""

import functools
import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pierlab.analyses.dynamic.collapse_drifts import CollapsePush, push_to_collapse
from pierlab.analyses.preparation.bridge import spec_of
from pierlab.arrays import Floats
from pierlab.campaigns.lives.lifetime_result import LifetimeResult
from pierlab.campaigns.shaking.shaking_result import ShakingResult
from pierlab.description.parts.piers import Direction, Limits
from pierlab.plots.collapse import plot_to_collapse
from pierlab.plots.style import new_figure
from pierlab.report.campaigns.again import run_again
from pierlab.report.campaigns.settings import counted
from pierlab.report.page import Page
from pierlab.units import UnitSystem, display_unit

_SAME = 0.01  # a share of the collapse drift
_MOST_CURVES = 7  # as many as there are colours
_FAILURES = {
    "flexure": "in flexure",
    "flexure_shear": "in shear after yielding",
    "shear": "in shear",
    "splice": "at a lap splice",
}


@dataclass(frozen=True, eq=False)
class _Pushed:
    piers: str  # like ones share a pushover
    direction: Direction
    yield_drift: float
    collapse_drift: float
    cause: str
    place: str
    drift: Floats  # made positive, as is the next
    shear: Floats


def show_collapse(page: Page, result: ShakingResult, units: UnitSystem) -> None:
    page.heading("The pushover and the collapse drift")
    stored = _stored_drifts(result)
    page.text(" ".join(filter(None, (_rule(result), _as_stored(result, stored), _collapses(result)))))
    if not (pushed := run_again(page, result, "the pushover", functools.partial(_pushed, result))):
        return
    least = min(x.collapse_drift for x in pushed if x.direction == result.stored.settings["direction"])
    if len(stored) and not _is_sampled(result) and abs(least / stored[0] - 1) > _SAME:
        page.caution(
            f"The pushover below gives a collapse drift of {least:.4f}, but the runs were stopped at {stored[0]:.4f}. "
            "The fragility on this page rests on the latter."
        )
    which = "the structure as described" + ", without its scatter" * _is_sampled(result)
    which += ", when new" * isinstance(result, LifetimeResult)
    if not result.stored.settings["pier"]:
        which += ": each pier by itself, held as its deck holds it, along its own axes"
    unit, size = display_unit("force", units)
    rows = [(x.piers, x.direction, x.yield_drift, _peak(x) / size, x.collapse_drift, x.cause, x.place) for x in pushed]
    headings = ["pier", "direction", "yield drift", f"peak base shear ({unit})", "collapse drift", "cause", "where"]
    page.table(pd.DataFrame(rows, columns=headings), f"Run again for this report, on {which}.")
    _draw(page, [x for x in pushed if len(x.drift)], units)


def _draw(page: Page, pushed: list[_Pushed], units: UnitSystem) -> None:
    if not (ways := list(dict.fromkeys(x.direction for x in pushed))):
        return
    figure, axes = new_figure(columns=len(ways))
    for ax, way in zip(axes, ways, strict=True):
        weakest = sorted((x for x in pushed if x.direction == way), key=lambda x: x.collapse_drift)[:_MOST_CURVES]
        curves = {
            f"{x.piers}: {x.collapse_drift:.4f}, {x.cause}": (x.drift, x.shear, x.collapse_drift)
            for x in pushed
            if x in weakest
        }
        plot_to_collapse(curves, f"Pushover, {way}", ax, units)
    few = f" Only the {_MOST_CURVES} that collapse first are drawn." * (len(pushed) > _MOST_CURVES * len(ways))
    page.figure(
        figure, f"Run again for this report. A dashed line is a collapse drift; the curve is dotted beyond it.{few}"
    )


def _peak(pushed: _Pushed) -> float:
    standing = pushed.shear[pushed.drift <= pushed.collapse_drift]
    return float(standing.max()) if len(standing) else math.nan


def _is_sampled(result: ShakingResult) -> bool:
    return bool(result.model.uncertainty and result.stored.settings.get("batches"))


def _stored_drifts(result: ShakingResult) -> Floats:
    table = result.table("lives" if isinstance(result, LifetimeResult) else "series")
    return np.asarray(table.reindex(columns=["collapse_drift"])["collapse_drift"].dropna(), dtype=float)


def _rule(result: ShakingResult) -> str:
    settings = result.stored.settings
    in_a_plane = settings["pier"] and settings.get("components", "one") == "one" and not settings.get("angle")
    passed = "its collapse drift" if in_a_plane else "the ellipse through its two collapse drifts"
    unseated = ", when the deck leaves its seat" * (not settings["pier"])
    return (
        f"A run ends as a collapse when {'the' if settings['pier'] else 'a'} pier's drift passes {passed}{unseated}, "
        "or when a column that has failed in shear or at a splice reaches its limit."
    )


def _as_stored(result: ShakingResult, drifts: Floats) -> str:
    if not len(drifts):
        return ""
    settings = result.stored.settings
    name = f"{'' if settings['pier'] else 'least '}{settings['direction']} collapse drift"
    name += " when new" * isinstance(result, LifetimeResult)
    if np.ptp(drifts) < 1e-9:
        return f"In the campaign, the {name} was {drifts[0]:.4f}."
    return (
        f"In the campaign each sample had its own {name}, from {drifts.min():.4f} to {drifts.max():.4f}, "
        f"with a median of {np.median(drifts):.4f}."
    )


def _collapses(result: ShakingResult) -> str:
    runs = result.runs
    fallen = runs[(runs["status"] == "collapsed") & runs["peak_drift"].notna()]  # the others inherited it
    if not len(fallen) or "failure_mode" not in fallen:
        return ""
    modes = [
        f"{count:,} with " + (f"a failure {_FAILURES[str(mode)]}" if mode in _FAILURES else "no failure of a column")
        for mode, count in fallen["failure_mode"].value_counts().items()
    ]
    return f"Collapse stopped {counted(len(fallen), 'run')}: {', '.join(modes)}."


def _pushed(result: ShakingResult) -> list[_Pushed]:
    """It replaces this process's model."""
    settings = result.stored.settings
    spec = spec_of(result.model, settings["pier"], settings["direction"], settings.get("angle") or 0.0)
    found = push_to_collapse(spec, settings["direction"] if settings.get("components", "one") == "one" else None, True)
    rows = []
    for ways in {id(ways): ways for ways in found.values()}.values():
        names = ", ".join(name for name, own in found.items() if own is ways)
        for way, push in ways.items():
            drift, shear = (push.curve.drift, push.curve.base_shear) if push.curve else (np.zeros(0), np.zeros(0))
            sense = -1 if drift.sum() < 0 else 1
            drifts = push.first_yield or math.nan, push.collapse
            rows.append(_Pushed(names, way, *drifts, *_cause(push, spec.limits), sense * drift, sense * shear))
    return rows


def _cause(push: CollapsePush, limits: Limits) -> tuple[str, str]:
    """And where."""
    if limits.collapse_drift:
        return "stated as limits.collapse_drift", ""
    if push.curve is None:
        return "limits.largest_drift, as it only leans on the bridge", ""
    if (event := push.curve.ultimate) is None:
        ended = "no ultimate up to it" if push.curve.status == "finished" else push.curve.reason
        return f"limits.largest_drift; {ended}", ""
    if event.name == "strength_loss":
        return f"{100 * limits.strength_loss:g} % of the strength lost", "the whole pier"
    cause = f"failure {_FAILURES[event.cause]}" if event.cause in _FAILURES else event.cause.replace("_", " ")
    return cause, event.where
