"""The page of a capacity design."""

import numpy as np
import pandas as pd

from pierlab.assessment.design.design import DesignResult
from pierlab.assessment.design.pier_design import PierDesign
from pierlab.codes import rpoa
from pierlab.description.demands.seismic import RpoaSeismic
from pierlab.description.parts.piers import DIRECTIONS
from pierlab.description.validation.unusual import unusual_values
from pierlab.plots.spectra import plot_design_spectrum
from pierlab.plots.style import new_figure
from pierlab.report.calculation.checks import show_checks, show_summary, show_unchecked, show_verdict, working_rows
from pierlab.report.calculation.demand import show_modes_alone
from pierlab.report.calculation.sections import show_sections
from pierlab.report.inputs import show_model
from pierlab.report.page import Page
from pierlab.units import UnitSystem, show

_NOT_CHECKED = [
    "caps, joints, foundations, bearings, seats and abutments",
    "the confinement and detailing of the hinges, and the steel outside them as described",
    "displacements, second-order effects and the vertical earthquake",
    "loads other than dead load and the earthquake",
]


def design_page(result: DesignResult, units: UnitSystem) -> Page:
    model, pier = result.model, result.pier
    page = Page(f"{model.name}: capacity design" + f" of pier {pier}" * bool(pier))
    show_verdict(page, result.checks, units)
    factors = " and ".join(f"{q:.3f} {way}" for way, q in result.q.items())
    page.text(
        "This calculation follows the equivalent static method of RPOA-2008, after Larbi, Naili, Kibboua and Bourzam. "
        f"The behaviour factor q, the least among the piers, is {factors}."
    )
    if warnings := unusual_values(model):
        page.cautions(warnings)
    page.contents()
    page.heading("Summary of the checks")
    page.table(_steel(result, units), "The longitudinal steel of one column.")
    show_summary(page, result.checks, units)
    show_model(page, model, units, pier, folded=False)
    _show_forces(page, result, units)
    remark = (
        "The method takes the deck as one rigid mass on gross sections. These modes, of cracked members, test that."
    )
    show_modes_alone(page, model, pier, units, remark)
    curves = {f"{each.name} ({way})": curve for each in result.piers for way, curve in each.sections.items()}
    show_sections(page, curves, units, "Columns carry their dead load, and have the steel that the design needs.")
    page.heading("Capacity curves and q")
    for each in result.piers:
        _show_pier(page, each, units)
    show_checks(page, result.checks, units)
    show_unchecked(page, result.checks, _NOT_CHECKED)
    return page


def _steel(result: DesignResult, units: UnitSystem) -> pd.DataFrame:
    rows = [
        (
            x.name,
            show(x.steel_area, "area", units),
            f"{x.steel_ratio:.2%}",
            show(x.overstrength["steel_area_outside_hinge"], "area", units) if x.overstrength else "–",
        )
        for x in result.piers
    ]
    return pd.DataFrame(rows, columns=["pier", "needed in the hinge", "ratio", "needed outside it"])


def _show_forces(page: Page, result: DesignResult, units: UnitSystem) -> None:
    seismic = result.model.seismic
    assert isinstance(seismic, RpoaSeismic)
    page.heading("The spectrum and the forces")
    last = max(rpoa.shape(seismic).corners[-1], *result.periods.values())
    curve = {period: rpoa.design_sa_g(seismic, period) for period in np.linspace(0.01, last, 300).tolist()}
    marks = {str(way): (period, rpoa.design_sa_g(seismic, period)) for way, period in result.periods.items()}
    figure, (ax,) = new_figure()
    plot_design_spectrum(curve, marks, result.name, ax)
    page.figure(figure, "The design spectrum, before it is divided by q.")
    for way, force in result.working.items():
        page.working(f"The {way} force", "", working_rows([force], units))


def _show_pier(page: Page, pier: PierDesign, units: UnitSystem) -> None:
    page.subheading(pier.name)
    figure, axes = new_figure(columns=2)
    for way, ax in zip(DIRECTIONS, axes, strict=True):
        pier.plot(way, ax, units)
    page.figure(figure, "One column, with the steel that it needs, on a fixed base.")
    rows = [(at, *each.q.values(), show(each.steel_area, "area", units)) for at, each in enumerate(pier.rounds)]
    page.table(
        pd.DataFrame(rows, columns=["round", *(f"q, {way}" for way in DIRECTIONS), "steel"]),
        "This pier's own iteration.",
    )
    for way, lines in pier.working.items():
        page.working(f"{pier.name}, {way}", "With the steel for the least q of all piers.", working_rows(lines, units))
