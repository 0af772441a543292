"""The report of any result file."""

import warnings

from pierlab.campaigns.intensities.series_result import SeriesResult
from pierlab.campaigns.lives.lifetime_result import LifetimeResult
from pierlab.campaigns.result import CampaignResult
from pierlab.campaigns.shaking.shaking_result import ShakingResult
from pierlab.campaigns.sweeps.sweep_result import SweepResult
from pierlab.description.validation.unusual import unusual_values
from pierlab.errors import InputError, PierlabWarning
from pierlab.report.campaigns.collapse import show_collapse
from pierlab.report.campaigns.components import States, show_components
from pierlab.report.campaigns.heading import dates_of, pier_of, title_of
from pierlab.report.campaigns.lives import show_lives
from pierlab.report.campaigns.series import show_series
from pierlab.report.campaigns.settings import show_settings
from pierlab.report.campaigns.sweep import show_sweep
from pierlab.report.campaigns.typical_run import show_typical_run
from pierlab.report.closing import close_page
from pierlab.report.inputs import show_model
from pierlab.report.page import Page
from pierlab.units import UnitSystem


def campaign_page(opened: CampaignResult, limits: States, units: UnitSystem) -> Page:
    """The pushover and a bridge's deformed shape are run again in OpenSees; where that fails, the page says so."""
    if limits and not isinstance(opened, ShakingResult):
        raise InputError(f"a {opened.stored.kind} result has no fragility, so its report takes no limit")
    kept = opened.stored.report
    is_kept = bool(kept) and not limits
    page = Page(kept["title"], kept["blocks"]) if is_kept else _page_of(opened, limits, units)
    top = Page(page.title)
    if not is_kept:  # a study's page has its own date
        top.text(dates_of(opened))
    for each in opened.warnings:
        top.caution(f"{each[0].upper()}{each[1:]}.")
    return Page(page.title, [*top.blocks, *page.blocks])


def _page_of(result: CampaignResult, limits: States, units: UnitSystem) -> Page:
    stored, counts = result.stored, result.run_counts
    page = Page(title_of(result))
    with warnings.catch_warnings(record=True, action="always", category=PierlabWarning) as caught:
        if isinstance(result, SweepResult) and counts["finished"] + counts["collapsed"]:
            show_sweep(page, result, units)
        elif not counts["finished"]:
            page.caution("No run finished, so there is nothing to fit or draw.")
        elif isinstance(result, LifetimeResult):
            show_lives(page, result, limits or _usual_limits(result), units)
            show_components(page, result, limits, units)
        elif isinstance(result, SeriesResult):
            show_series(page, result, limits or _usual_limits(result), units)
            show_components(page, result, limits, units)
    if isinstance(result, ShakingResult):
        show_collapse(page, result, units)
        if result.components:
            show_typical_run(page, result, units)
    show_settings(page, result, units)
    show_model(page, result.model, units, pier_of(result))
    how = (
        f"The result file holds the description, the records, these settings and the seed, {stored.seed}. "
        "'pierlab repeat FILE.h5 ROW' runs any row of it again."
    )
    remarks = unusual_values(result.model) + [str(each.message) for each in caught if each.category is PierlabWarning]
    close_page(page, counts, remarks, how, stored.versions)
    return page


def _usual_limits(result: ShakingResult) -> States:
    return [{"hinge_ductility": 1.0}, {}] if result.runs["hinge_ductility"].max() > 0 else [{}]
