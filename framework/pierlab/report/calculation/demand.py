"""The design earthquake, and the modes that answer it."""

import contextlib

import numpy as np
import pandas as pd

from pierlab.analyses.drivers.modal import modal
from pierlab.analyses.linear.response_spectrum import SpectrumResult
from pierlab.analyses.structure.modes import ModalResult
from pierlab.codes import aashto
from pierlab.codes.spectra import design_spectrum
from pierlab.description.model import Model
from pierlab.description.parts.piers import DIRECTIONS
from pierlab.errors import AnalysisError, InputError
from pierlab.plots.modes import draw_modes
from pierlab.plots.style import new_figure
from pierlab.report.page import Page
from pierlab.units import GRAVITY, UnitSystem, show

_TELLING_SHARE = 0.01  # of the mass
_MOST_LISTED, _MOST_DRAWN, _FEW = 20, 4, 6


def show_spectrum(
    page: Page, result: SpectrumResult, is_bridge: bool, has_soil_bounds: bool, units: UnitSystem
) -> None:
    page.heading("The spectrum and the modes")
    spectrum = design_spectrum(result.seismic)
    if isinstance(spectrum, aashto.Site):
        page.text(
            f"The site factors are Fpga = {spectrum.fpga:.3g}, Fa = {spectrum.fa:.3g} and Fv = {spectrum.fv:.3g}. So "
            f"As = {spectrum.as_g:.3g} g, SDS = {spectrum.sds_g:.3g} g, SD1 = {spectrum.sd1_g:.3g} g and "
            f"Ts = {spectrum.corner:.3g} s. The seismic design category is {'ABCD'[spectrum.zone - 1]}."
        )
    figure, (ax,) = new_figure()
    result.plot(ax)
    page.figure(figure, f"The elastic spectrum, for {result.seismic.damping:.0%} damping.")
    _show_modes(page, result.modes, is_bridge, units, [spectrum.sa_g(x) for x in result.modes.periods.tolist()])
    rows = [
        (
            row["pier"],
            row["direction"],
            show(row["displacement"], "length", units),
            show(row["shear"], "force", units),
            show(row["moment"], "moment", units),
        )
        for row in result.piers()
    ]
    keys = " The checks take the worse of shear keys in contact and at their secant stiffness." * bool(result.bounds)
    keys += " The checks take the worst of this soil, and of soft and stiff soil." * has_soil_bounds
    if rows:
        page.table(
            pd.DataFrame(rows, columns=["pier", "direction", "displacement", "column's shear", "column's moment"]),
            f"Elastic demands: modes combined by CQC, and the two earthquakes by the 100 / 30 rule.{keys}",
        )


def show_modes_alone(page: Page, model: Model, pier: str | None, units: UnitSystem, remark: str) -> None:
    """Where no spectrum analysis has found them. A structure that has none shows none."""
    with contextlib.suppress(InputError, AnalysisError):
        modes = modal(model, _FEW, pier)
        page.heading("The modes")
        page.text(remark)
        _show_modes(page, modes, pier is None, units, None)


def _show_modes(page: Page, modes: ModalResult, is_bridge: bool, units: UnitSystem, sa_g: list[float] | None) -> None:
    shares = modes.mass_ratios[:, :2].max(axis=1)
    listed = np.flatnonzero((shares >= _TELLING_SHARE) | (np.arange(len(shares)) < _FEW))[:_MOST_LISTED]
    table = pd.DataFrame({"mode": listed + 1, "period (s)": modes.periods[listed]})
    if sa_g:
        table["Sa (g)"] = np.array(sa_g)[listed]
    for at, name in enumerate(("along", "across", "vertical")):
        table[f"mass {name} (%)"] = (100 * modes.mass_ratios[listed, at]).round(1)
    along, across, _ = modes.mass_ratios.sum(axis=0)
    basis = f" Periods are {modes.period_basis}." * bool(modes.period_basis)
    page.table(
        table,
        f"Of {len(shares)} modes, which move {along:.0%} of the mass along the bridge and {across:.0%} across it. The "
        f"whole weighs {show(modes.total_mass * GRAVITY, 'force', units)}.{basis}",
    )
    leading = [modes.fundamental(axis) for axis in range(len(DIRECTIONS))]
    telling = [at for at in np.argsort(-shares).tolist() if shares[at] >= _TELLING_SHARE]
    drawn = sorted(list(dict.fromkeys([*leading, *telling]))[:_MOST_DRAWN])
    shapes = {f"Mode {at + 1}, {modes.periods[at]:.3g} s": modes.line_shapes[at] for at in drawn}
    page.figure(
        draw_modes(modes.lines, shapes, is_bridge),
        "The modes that move the most mass horizontally, with straight lines between nodes.",
    )
