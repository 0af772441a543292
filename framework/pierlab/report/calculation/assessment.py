"""The page of an assessment."""

import pandas as pd

from pierlab.assessment.assess import Assessment
from pierlab.codes.criteria import Criteria
from pierlab.description.parts.materials import Rebar
from pierlab.description.validation.unusual import unusual_values
from pierlab.report.calculation.checks import show_checks, show_summary, show_unchecked, show_verdict
from pierlab.report.calculation.demand import show_modes_alone, show_spectrum
from pierlab.report.calculation.loads import show_combinations, show_vibration
from pierlab.report.calculation.pushovers import show_pushovers
from pierlab.report.calculation.sections import curves_of, show_sections
from pierlab.report.inputs import show_model
from pierlab.report.page import Page
from pierlab.units import UnitSystem


def assessment_page(result: Assessment, units: UnitSystem, canadian: bool) -> Page:
    model, pier = result.model, result.pier
    page = Page(f"{model.name}: assessment" + f" of pier {pier}" * bool(pier))
    show_verdict(page, result.checks, units)
    page.text(_scope(result))
    if warnings := list(
        dict.fromkeys([*result.warnings, *model.age_remarks, *unusual_values(model), *_cautions(result)])
    ):
        page.cautions(warnings)
    page.contents()
    page.heading("Summary of the checks")
    show_summary(page, result.checks, units)
    if result.as_built:
        _show_as_built(page, result, result.as_built)
    show_model(page, model, units, pier, folded=False)
    if result.spectrum:
        show_spectrum(
            page, result.spectrum, pier is None, bool(result.statics and len(result.statics.springs) > 1), units
        )
    else:
        show_modes_alone(page, model, pier, units, "The description has no design earthquake. Members are cracked.")
    remark = "Columns carry their dead load, and caps no axial load. Materials have their expected strengths."
    show_sections(page, curves_of(model, result.piers), units, remark)
    show_pushovers(page, result.checked, units, canadian)
    if result.statics:
        show_combinations(page, result.statics, units)
    if result.vibration:
        show_vibration(page, result.vibration, units)
    show_checks(page, result.checks, units)
    show_unchecked(page, result.checks, [*result.not_checked, *_left_out_of_pushovers(result)])
    return page


def _scope(result: Assessment) -> str:
    ways = " and ".join(dict.fromkeys(pier.curve.direction for pier in result.piers))
    subject = f"pier {result.pier} alone, in the {ways} direction" if result.pier else "the whole bridge"
    age = result.age if isinstance(result.age, str) else f"{result.age} years"
    criteria = f" Its seismic checks follow {Criteria(result.model.seismic).title}." * bool(result.model.seismic)
    return f"This calculation is of {subject}{f', at an age of {age}' * (result.age is not None)}.{criteria}"


def _cautions(result: Assessment) -> list[str]:
    model = result.model
    used = {model.sections[name].bars.steel for pier in result.piers for name in pier.layout.pier.columns.sections}
    return [
        f"{name} has no expected_factor, so its yield_strength is taken as the expected one. If it is the specified "
        "one, the overstrength forces are too small"
        for name in sorted(used)
        if model.seismic and model.material(name, Rebar).expected_factor == 1
    ]


def _left_out_of_pushovers(result: Assessment) -> list[str]:
    piers: dict[str, dict[str, None]] = {}
    for pier in result.piers:
        for text in pier.not_checked:
            piers.setdefault(text, {})[pier.layout.name] = None
    return [f"{', '.join(names)}: {text}" for text, names in piers.items()]


def _show_as_built(page: Page, result: Assessment, as_built: Assessment) -> None:
    before = {(check.name, check.where): check for check in as_built.checks}
    pairs = [(old, new) for new in result.checks if (old := before.get((new.name, new.where)))]
    changed = [(old, new) for old, new in pairs if abs(old.ratio - new.ratio) > 0.005 or old.verdict != new.verdict]
    rows = [(new.name, new.where, old.ratio, old.verdict, new.ratio, new.verdict) for old, new in changed]
    page.table(
        pd.DataFrame(rows, columns=["check", "where", "as built", "verdict", "with the jackets", "its verdict"]),
        f"The ratios that the jackets change. As built, the verdict is: {as_built.verdict}.",
        marks=[new.verdict for _, new in changed],
    )
