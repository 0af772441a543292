"""A campaign's settings, in words."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import pandas as pd

from pierlab.campaigns.lives.lifetime_result import LifetimeResult
from pierlab.campaigns.result import CampaignResult
from pierlab.campaigns.shaking.shaking_result import ShakingResult
from pierlab.campaigns.sweeps.column_units import of_key, shown_unit
from pierlab.campaigns.sweeps.sweep_result import SweepResult
from pierlab.description.parts.piers import DIRECTIONS
from pierlab.motions.hazard import Hazard, HazardCurve
from pierlab.motions.intensity import INTENSITY_LABELS
from pierlab.motions.suites import COMPONENT_COUNTS
from pierlab.report.audit import show_solver
from pierlab.report.campaigns.heading import pier_of
from pierlab.report.inputs import assumed_values, leaves, written
from pierlab.report.page import Page
from pierlab.units import FOOT, GRAVITY, UnitSystem

Rows = Iterator[tuple[str, str]]

_MEASURES = {
    "sa": "Sa(T1), the spectral acceleration at T1 with 5 % damping",
    "pga": "PGA, the peak ground acceleration",
    "average_sa": "The geometric mean of Sa from 0.2 to 3 times T1, with 5 % damping",
}
_MOST_LISTED = 20


def show_settings(page: Page, result: CampaignResult, units: UnitSystem) -> None:
    page.heading("The analysis")
    show_settings_table(page, result, units)
    if isinstance(result, ShakingResult):
        show_solver(page, result)
    if isinstance(result, ShakingResult) and len(result.modes):
        basis = f" T1 is {result.period_basis}." * bool(result.period_basis)
        page.table(result.modes, f"The main modes of the nominal structure, with periods in s.{basis}")
    if isinstance(result, LifetimeResult) and isinstance(hazard := result.hazard, Hazard) and hazard.assumed:
        page.table(assumed_values(hazard, hazard.assumed), "Assumed of the hazard curve.")
    if records := result.stored.records:
        listed = pd.DataFrame(
            [(x.name, x.dt, x.npts, x.pga_g) for x in records], columns=["record", "dt (s)", "points", "PGA (g)"]
        )
        page.table(listed, f"The {counted(len(records), 'component')}, before scaling.", folded=True)
    settings = {key: x for key, x in result.stored.settings.items() if x is not None and key != "batches"}
    rows = [(key, written(value)) for key, value in leaves(settings) if not key.startswith("hazard.assumed")]
    table = pd.DataFrame(rows, columns=["setting", "value (SI, or g where it says so)"])
    page.table(table, "The settings as the result file holds them.", folded=True)


def show_settings_table(page: Page, result: CampaignResult, units: UnitSystem, folded: bool = False) -> None:
    if isinstance(result, ShakingResult | SweepResult):
        rows = _of_sweep(result, units) if isinstance(result, SweepResult) else _of_shaking(result, units)
        table = pd.DataFrame(list(rows), columns=["setting", "what ran"])
        page.table(table, "The settings." * folded, folded)


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


def _listed(values: Iterable[Any]) -> str:
    *first, last = words = [f"{x:.4g}" if isinstance(x, float) else str(x) for x in values]
    if len(words) > _MOST_LISTED:
        return f"{len(words)} values, from {words[0]} to {last}"
    return f"{', '.join(first)} and " * bool(first) + last


def _of_shaking(result: ShakingResult, units: UnitSystem) -> Rows:
    settings, pier = result.stored.settings, pier_of(result)
    alone = f"Pier {pier}" + " alone, without the rest of its bridge" * bool(result.model.bridge)
    yield "Structure", f"{alone}." if pier else "The whole bridge."
    yield "Scatter", _scatter(result)
    yield from _ground_motion(result)
    if isinstance(result, LifetimeResult):
        yield from _of_lives(result, units)
    else:
        yield "Scaling", _scaling(settings)
    step = f" No time step is above {settings['time_step']:g} s." if settings.get("time_step") else ""
    if settings["exact"]:
        yield "Accuracy", f"Exact: whole records, fine time steps, and every run made.{step}"
    else:
        yield "Accuracy", f"With the usual speed-ups, such as shortened records and longer time steps.{step}"


def _scatter(result: ShakingResult) -> str:
    count, keys = sum(count for count, _ in result.stored.settings.get("batches", ())), list(result.model.uncertainty)
    if not (count and keys):
        return "No value of the description is sampled."
    return f"{counted(count, 'structure')}, sampled by Latin hypercube over {', '.join(keys)}."


def _ground_motion(result: ShakingResult) -> Rows:
    settings, records = result.stored.settings, result.stored.records
    size, way = COMPONENT_COUNTS[settings.get("components", "one")], settings["direction"]
    other, mainshock = DIRECTIONS[1 - DIRECTIONS.index(way)], settings.get("mainshock")
    acting = (
        f"one horizontal component, in the {way} direction",
        f"two horizontal components at once: the first {way}, the second {other}",
        f"three components at once: the first {way}, the second {other}, and the vertical",
    )[size - 1]
    angle = math.degrees(settings.get("angle") or 0.0)
    turned = f" The ground motion is turned anticlockwise by {angle:g}°." * bool(angle)
    yield "Ground motion", f"{counted(len(records) // size - bool(mainshock), 'record')}, with {acting}.{turned}"
    measure = settings.get("intensity", "sa")
    mean = ", as the geometric mean of the two horizontal components" * (size > 1)
    yield "Intensity", f"{_MEASURES[measure]}{mean}. T1 is {result.period:.3f} s, in the {way} direction."
    if mainshock:
        level = mainshock["level_g"]
        scaled = f"scaled to {INTENSITY_LABELS[measure]} = {level:g} g" if level else "as recorded"
        names = " + ".join(record.name for record in records[:size])
        yield "Mainshock", f"Every run starts from the damage of {names}, {scaled}."


def _scaling(settings: Mapping[str, Any]) -> str:
    if settings.get("levels_g"):
        return f"Each record is scaled to {_listed(settings['levels_g'])} g."
    if scales := settings.get("scales"):
        return "Each record runs as recorded." if scales == [1] else f"Each record is multiplied by {_listed(scales)}."
    until = f"until it causes collapse or reaches {settings['largest_g']:g} g"
    if settings["step_g"]:
        return f"Each record is scaled up in steps of {settings['step_g']:g} g, {until}."
    filled = f", and the curve is filled up to {counted(settings['runs'], 'run')}" * bool(settings["runs"])
    within = f"{100 * settings['tolerance']:g} %"
    return f"Hunt and fill: each record is scaled up {until}. Collapse is bracketed within {within}{filled}."


def _of_lives(result: LifetimeResult, units: UnitSystem) -> Rows:
    model, settings = result.model, result.stored.settings
    past = {
        "real": "Each goes through its own earthquakes, one after another, and keeps their damage.",
        "equivalent": "In each, one record stands in for all earlier earthquakes, scaled to their peak drift.",
    }
    yield "Lives", f"{len(result.lives):,}, from the seed {result.stored.seed}. {past[settings['past']]}"
    levels = f"Sa(T1) = {_listed(result.levels_g)} g"
    yield "Probes", f"At {_listed(result.ages)} years, a copy of each life is shaken at {levels}."
    yield from _of_hazard(result.hazard, units)
    drawn = " Each life draws its own from the exposure." * bool(model.corrosion and model.corrosion.exposure)
    yield "Rust", f"As the description's corrosion says.{drawn}" if model.corrosion else "None."
    if repair := model.repair:
        yield "Repair", f"{repair.delay:g} year{'s' * (repair.delay != 1)} after a drift above {repair.drift:g}."
    for change in model.changes:
        yield f"At {change.age:g} years", f"A change to {', '.join(change.values)}."
    if costs := model.costs:
        rate = f"{100 * costs.discount_rate:g} % a year"
        yield (
            "Costs",
            f"Replacement costs {costs.replacement:,.0f}, in the description's currency; discounted at {rate}.",
        )
    if result.probes["elastic_peak_drift"].notna().any():
        yield "Elastic control", "The same lives are also followed on a structure that never yields."


def _of_hazard(hazard: HazardCurve, units: UnitSystem) -> Rows:
    reach = f"from {hazard.threshold / GRAVITY:.3g} to {hazard.maximum / GRAVITY:.3g} g"
    period = f" The curve is for a period of {hazard.period:g} s." if hazard.period else ""
    yield "Hazard", f"'{hazard.name}': {hazard.rate:.3g} earthquakes a year, {reach}.{period}"
    if scenario := hazard.scenario:
        far = f"{scenario.distance / (5280 * FOOT):.3g} miles" if units == "us" else f"{scenario.distance / 1e3:.4g} km"
        vs30 = f"{scenario.vs30 / FOOT:.0f} ft/s" if units == "us" else f"{scenario.vs30:.0f} m/s"
        yield "Scenario", f"Magnitude {scenario.magnitude:g}, {scenario.regime}, at {far}; Vs30 is {vs30}."
    if after := hazard.aftershocks:
        span = f"{after.duration:.3g} year{'s' * (after.duration != 1)}"
        yield "Aftershocks", f"From magnitude {after.least_magnitude:g} up, for {span} after each main shock."


def _of_sweep(result: SweepResult, units: UnitSystem) -> Rows:
    settings, (cases, headings) = result.stored.settings, result.in_units(units)
    pier = f" of pier {name}" + " alone" * bool(result.model.bridge) if (name := pier_of(result)) else ""
    yield "Analysis", f"'{settings['analysis']}'{pier}, in {counted(len(cases), 'case')}."
    for key in result.varied:
        yield f"Varied: {headings[key]}", _listed(cases[key].dropna().unique().tolist() or ["nothing"])
    for key, value in settings["options"].items():
        if key == "records" and result.stored.records:
            value = _listed(record.name for record in result.stored.records)
        elif isinstance(value, int | float) and not isinstance(value, bool):
            unit, size = shown_unit(of_key(result.model, key, settings["analysis"]), units)
            value = f"{value / size:.4g} {unit}".replace(" SI", " (SI)").strip()
        elif isinstance(value, list) and key == "protocol":
            value = counted(len(value), "displacement")
        if key != "pier":
            yield f"In every case: {key.replace('_', ' ')}", written(value)
