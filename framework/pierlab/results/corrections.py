"""Which stored results a later correction of the mechanics changes. CHANGELOG.md says the same for people."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from pierlab.codes.berry_eberhard import damage_drifts
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.materials import Rebar
from pierlab.description.parts.piers import DIRECTIONS
from pierlab.mechanics.members import shear

# Raise it with each change that alters results, and say below which ones.
MECHANICS = 4

_SHAKING = ("ida", "stripes", "lifetime", "history")
_CHECKING = ("assess", "design")
_NEAR, _NEAR_IN_A_BRIDGE = 0.9, 0.6  # of the nominal, free pier's drift at bar buckling
_GENEROUS = 1.6


def corrections(
    mechanics: int,
    kind: str,
    model: Model,
    settings: Mapping[str, Any],
    varied: list[str],
    tables: Iterable[pd.DataFrame],
) -> list[str]:
    """What has been corrected since, in words, that may alter these results. `varied` are a sweep's keys."""
    found = list(_since_the_first(kind, model, settings, varied)) if mechanics < 2 else []
    found += _since_the_second(kind, model, settings, tables) if mechanics < 3 else []
    is_checked = settings.get("analysis") == "assess" or settings.get("study") in ("footbridge", "confinement")
    has_more = model.bridge or any(x.cap or x.foundation for x in model.piers.values())
    if mechanics < 4 and is_checked and model.seismic and (has_more or varied):
        found.append("the checks of caps, joints, piles, shafts, seats and shear keys")
    return found


def _since_the_second(
    kind: str, model: Model, settings: Mapping[str, Any], tables: Iterable[pd.DataFrame]
) -> Iterator[str]:
    """It is judged without an analysis, and so errs towards asking for a new run."""
    analysis = settings.get("analysis", kind)
    layouts = [model.layout(name) for name in model.piers]
    layouts = [x for x in layouts if x.pier.columns.model != "elastic" and not x.pier.columns.hinge.is_by_code]
    if analysis in ("section", "modal", "spectrum", "ductility", *_CHECKING) or not layouts:
        return
    if any(x.pier.columns.splice or _may_fail_in_shear(model, x) for x in layouts):
        yield "columns that fail in shear or at a lap splice"
    if kind not in _SHAKING:
        yield "columns' ultimate drift"
    elif model.limits.collapse_drift is None:
        runs = [table for table in tables if {"status", "peak_drift"} <= set(table)]
        buckling = [damage_drifts(model, x, way).get("bar_buckling", np.inf) for x in layouts for way in DIRECTIONS]
        far = min(buckling) * (_NEAR_IN_A_BRIDGE if model.bridge or model.uncertainty else _NEAR)
        if any((x["status"] == "collapsed").any() or x["peak_drift"].max() > far for x in runs):
            yield "the collapse drift"


def _may_fail_in_shear(model: Model, layout: PierLayout) -> bool:
    """If its hinges, roughly and generously, bring more shear than its ties and a cracked web carry."""
    layout = layout.shortest
    column, section = layout.column, layout.column.section
    steel = model.material((section.ties or section.bars).steel, Rebar).expected_yield_strength
    for way in DIRECTIONS:
        along, span = way == "longitudinal", layout.clear_height / (2 if model.bridge or layout.is_framed(way) else 1)
        carried = shear.tie_term(section, along, steel, 0.35 * section.extent[not along])
        carried += 0.05 * shear.concrete_term(section, along, column.concrete.expected_strength, span)
        crushing = shear.web_crushing(section, along, column.concrete.expected_strength, layout.base_load, span)
        if _GENEROUS * column.rough_strength(way, layout.base_load) / span > min(carried, crushing):
            return True
    return False


def _since_the_first(kind: str, model: Model, settings: Mapping[str, Any], varied: list[str]) -> Iterator[str]:
    analysis, options = settings.get("analysis", kind), settings.get("options", settings)
    if analysis == "section":
        return
    could_be_any = analysis not in (*_SHAKING, *_CHECKING, "modal", "pushover", "cyclic", "spectrum", "ductility")
    changed = {key.rpartition(".")[2] for key in varied}
    pier = None if "pier" in changed else options.get("pier")
    layouts = [model.layout(name) for name in model.piers if pier in (None, name)]
    if (model.bridge and pier is None) or "bridge" in changed:
        yield "a whole bridge's hinges, collapse drifts, damping, periods, pounding, bearings and shear keys"
    if analysis in _CHECKING or (could_be_any and model.seismic):
        yield "the checks of shear, ties, splices and lateral strength"
    if any(x.pier.columns.splice for x in layouts) or "splice" in changed:
        rules = {x.pier.columns.hinge.rule for x in layouts}
        if "asce41-17" in rules or changed & {"rule", "hinge"}:
            yield "lap splices in ASCE 41-17 hinges"
    has_fibers = "model" in changed or any(x.pier.columns.model == "fiber" for x in layouts)
    if has_fibers and (analysis in ("pushover", "cyclic") or could_be_any):
        yield "fiber columns beyond their ultimate"
    if analysis in _SHAKING or could_be_any:
        if options.get("components", "one") != "one" or "components" in changed:
            yield "damping under several components"
        on_piles = any(
            x.pier.foundation and model.foundations[x.pier.foundation].type in ("pile_cap", "shaft") for x in layouts
        )
        heavy = any(x.deck_weight < x.pier.columns.count * x.column_weight + x.cap_weight for x in layouts)
        if on_piles or heavy or model.commands or "foundation" in changed:
            yield "damping where a second mode moves much of the mass"
