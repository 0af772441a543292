"""What a lifetime campaign found."""

from pierlab.campaigns.lives.evolution import evolves
from pierlab.campaigns.lives.lifetime_result import LifetimeResult
from pierlab.campaigns.lives.outcomes.consequences import Consequences
from pierlab.plots.style import new_figure
from pierlab.report.campaigns.components import States
from pierlab.report.page import Page
from pierlab.units import UnitSystem


def show_lives(page: Page, result: LifetimeResult, limits: States, units: UnitSystem) -> None:
    fits, condition = [result.fragility(**state) for state in limits], result.condition()
    last, ages, strongest = condition.iloc[-1], result.ages, result.levels_g[-1]
    changes = "; ".join(
        f"of {fit.limit.in_words(units)} goes from {fit.probability[0, -1]:.2f} to {fit.probability[-1, -1]:.2f}"
        for fit in fits
    )
    page.text(
        f"In an earthquake of Sa(T1) = {strongest:g} g, between {ages[0]:g} and {ages[-1]:g} years, the "
        f"probability {changes}. By then {last.yielded:.0%} of the {len(result.lives)} lives have yielded and "
        f"{last.collapsed:.0%} have collapsed. T1 is {result.period:.3f} s."
    )
    for fit, state in zip(fits, limits, strict=True):
        figure, axes = new_figure(columns=2)
        fit.plot(axes[0], units)
        result.fragility(demand="lifetime", **state).plot(axes[1], units)
        page.figure(figure, "Left, the next earthquake alone; right, the worst since construction.")
    figure, axes = new_figure(columns=2)
    result.plot("event", axes[0])
    result.plot("lifetime", axes[1])
    page.figure(figure, "The median peak drift of the lives that stand.")
    page.table(condition, "Before any probe: the mean count of earthquakes, and shares of the lives.")
    if evolves(result.model) or result.model.costs or result.hazard.scenario:
        _show_consequences(page, result.consequences())


def _show_consequences(page: Page, found: Consequences) -> None:
    page.heading("Consequences")
    figure, axes = new_figure(columns=2)
    found.plot(axes)
    page.figure(figure, "The rate of collapse comes from the probes, weighted by the hazard; the rest is counted.")
    table = found.table()
    so_far = "The share of the lives collapsed" + ", the discounted cost and the days closed," * ("cost" in table)
    for names, caption in (
        (("collapse_rate", "reliability_index"), "The annual rate of collapse and its reliability index"),
        (("collapsed", "cost", "days_closed"), f"{so_far} so far"),
    ):
        shown = [f"{name}{end}" for name in names if name in table for end in ("", "_from", "_to")]
        page.table(table[["age", *shown]], f"{caption}, by age in years, with {found.confidence:.0%} bands.")
    states = found.damage_states()
    page.table(states[states["age"] == states["age"].max()], "The chance of having reached each state of damage.")
