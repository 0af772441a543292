"""Confinement against worked values, and moment-curvature against a strip integration that shares no code with it."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

import pierlab as pl
from pierlab.mechanics.sections.confinement import equal_pressure_strength_ratio, unequal_pressure_strength_ratio
from pierlab.mechanics.sections.cross_section import axial_force, cross_section
from pierlab.mechanics.sections.idealisation import equal_area
from pierlab.mechanics.sections.steel import steel_curve
from samples import MODULUS, cantilever, circular, rectangular

FC, FY, FU = 35e6, 460e6, 640e6


def test_manders_strength_at_a_tenth_of_fc():
    assert equal_pressure_strength_ratio(0.1) == pytest.approx(1.5650, abs=1e-4)
    assert unequal_pressure_strength_ratio(0.1, 0.1) == pytest.approx(1.5637, abs=1e-4)
    assert unequal_pressure_strength_ratio(0.4 / 3, 0.2 / 3) == pytest.approx(1.5155, abs=1e-4)


@pytest.mark.parametrize("kind, power", [("spiral", 1), ("hoop", 2)])
def test_circular_confinement(kind, power):
    core = 1.4 - 0.1 - 0.016
    ratio = 4 * (math.pi * 0.008**2) / (core * 0.1)
    pressure = 0.5 * (1 - 0.084 / (2 * core)) ** power / (1 - 24 * 0.032**2 / core**2) * ratio * FY / FC
    strength = FC * (2.254 * math.sqrt(1 + 7.94 * pressure) - 2 * pressure - 1.254)
    curve = cross_section(cantilever().with_values({"sections.column.ties.type": kind}), "column").core_curve
    assert curve.strength == pytest.approx(strength)
    assert curve.peak_strain == pytest.approx(0.002 * (1 + 5 * (strength / FC - 1)))
    assert curve.crushing_strain == pytest.approx(0.004 + 1.4 * ratio * FY * 0.12 / strength)


def test_rectangular_confinement_with_unequal_pressures():
    """A 2.0 × 1.0 m section with 4 legs each way: the legs along the depth confine the short side, so twice as well."""
    depth, width, leg = 2.0 - 0.116, 1.0 - 0.116, math.pi * 0.008**2
    arches = 6 * ((depth - 0.046) / 3 - 0.03) ** 2 + 6 * ((width - 0.046) / 3 - 0.03) ** 2
    effective = (1 - arches / (6 * depth * width)) * (1 - 0.042 / depth) * (1 - 0.042 / width)
    effective /= 1 - 20 * math.pi * 0.015**2 / (depth * width)
    pressures = [effective * 4 * leg / (0.1 * side) * FY / FC for side in (depth, width)]
    curve = cross_section(cantilever(section=rectangular(2.0, 1.0)), "column").core_curve
    assert curve.strength == pytest.approx(FC * unequal_pressure_strength_ratio(*pressures))


def test_rodriguez_botero_steel():
    curve = steel_curve(
        pl.Rebar(yield_strength="450 MPa", ultimate_strength="732 MPa", curve="rodriguez_botero"), 0.025
    )
    halfway = (0.0074 + 0.1295) / 2
    stresses = curve.stress([0.001, 0.007, halfway, 0.1295, -halfway]) / 1e6
    assert stresses == pytest.approx([200, 450, 732 - 282 * 0.5**3.418, 732, 282 * 0.5**3.418 - 732])


def popovics(strain, strength, peak):
    r, x = MODULUS / (MODULUS - strength / peak), np.maximum(strain, 0) / peak
    return strength * x * r / (r - 1 + x**r)


class Strips:
    """2000 equal strips. Strain is positive in compression; each bar displaces the core at its own place."""

    def __init__(self, depth, outer_width, core_width, bar_levels, bar_area, confined, load):
        self.levels = (np.arange(2000) + 0.5) * depth / 2000 - depth / 2
        self.core = core_width(self.levels) * depth / 2000
        self.cover = outer_width(self.levels) * depth / 2000 - self.core
        self.bar_levels, self.bar_area, self.confined, self.load = np.array(bar_levels), bar_area, confined, load

    def forces(self, centre, curvature):
        peak = 0.002 * (1 + 5 * (self.confined / FC - 1))
        strain, in_bars = centre + curvature * self.levels, centre + curvature * self.bar_levels
        cover = popovics(np.minimum(strain, 0.004), FC, 0.002) * np.clip((0.005 - strain) / 0.001, 0, 1)
        concrete = popovics(strain, self.confined, peak) * self.core + cover * self.cover
        hardened = FU - (FU - FY) * ((0.12 - np.clip(abs(in_bars), 0.0115, 0.12)) / (0.12 - 0.0115)) ** 2
        steel = (np.clip(200e9 * in_bars, -hardened, hardened) - popovics(in_bars, self.confined, peak)) * self.bar_area
        return concrete.sum() + steel.sum(), concrete @ self.levels + steel @ self.bar_levels

    def centre(self, curvature):
        return brentq(lambda centre: self.forces(centre, curvature)[0] - self.load, -0.3, 0.004, xtol=1e-12)

    def moment(self, curvature):
        return self.forces(self.centre(curvature), curvature)[1]


def circle_strips(confined, load):
    def chord(radius):
        return lambda level: 2 * np.sqrt(np.maximum(radius**2 - level**2, 0))

    bars = 0.618 * np.cos(np.arange(24) * math.pi / 12)
    return Strips(1.4, chord(0.7), chord(0.642), bars, math.pi * 0.016**2, confined, load)


def rectangle_strips(confined, load):
    bars = [*np.linspace(-0.619, 0.619, 6)] * 2 + [-0.619, 0.619] * 4
    return Strips(
        1.4, lambda y: 1.0 + 0 * y, lambda y: 0.884 * (abs(y) < 0.642), bars, math.pi * 0.015**2, confined, load
    )


@pytest.mark.parametrize("load", [-2e6, 0.0, 4e6, 15e6])
@pytest.mark.parametrize("section, strips", [(circular(), circle_strips), (rectangular(1.4, 1.0), rectangle_strips)])
def test_moment_curvature_against_strips(section, strips, load):
    result = pl.moment_curvature(cantilever(section=section), "column", load)
    reference = strips(result.confined_strength, load)
    moments = [reference.moment(curvature) for curvature in result.curvature[3::4]]
    assert result.moment[3::4] == pytest.approx(moments, rel=0.01)

    def strain_ratios(curvature, concrete_level, concrete_limit, steel_limit):
        centre = reference.centre(curvature)
        steel = -(centre + curvature * reference.bar_levels.min())
        return (centre + curvature * concrete_level) / concrete_limit, steel / steel_limit

    assert max(strain_ratios(result.first_yield_curvature, 0.7, 0.002, FY / 200e9)) == pytest.approx(1, abs=0.005)
    core, bar = strain_ratios(result.ultimate_curvature, 0.642, result.crushing_strain, 0.09)
    assert max(core, bar) == pytest.approx(1, abs=0.015)
    assert result.governed_by == ("core_crushing" if core > bar else "bar_strain")


def test_each_limit_is_met_exactly():
    model = cantilever(section=rectangular())
    crushed = pl.moment_curvature(model, "column", "15 MN")
    assert crushed.table().core_strain.iloc[-1] == pytest.approx(crushed.crushing_strain, rel=1e-6)
    torn = pl.moment_curvature(model, "column", 0)
    assert (torn.governed_by, torn.table().steel_strain.iloc[-1]) == ("bar_strain", pytest.approx(0.09, rel=1e-6))
    weakened = pl.moment_curvature(model.with_values({"sections.column.ties.spacing": 0.3}), "column", "35 MN")
    assert weakened.governed_by == "strength_loss"
    assert weakened.moment[-1] == pytest.approx(0.8 * weakened.moment.max(), rel=1e-5)
    plain = pl.moment_curvature(model.with_values({"sections.column.ties": None}), "column", "4 MN")
    assert (plain.governed_by, plain.table().concrete_strain.iloc[-1]) == ("concrete_crushing", pytest.approx(0.004))


def test_a_beam_with_unequal_faces_against_the_rectangular_stress_block():
    """Mn = As fy (d − a / 2), which the compression bars change little in a lightly reinforced beam."""
    faces = pl.BarFaces(top=pl.BarRow(count=4, size="25 mm"), bottom=pl.BarRow(count=8, size="25 mm"), steel="steel")
    section = pl.RectangularSection(depth=1.5, width=1.0, cover=0.04, concrete="concrete", bars=faces)
    model = cantilever(section=section).with_values({"materials.steel.curve": "elastoplastic"})
    for count, negative in ((8, False), (4, True)):
        force = count * math.pi * 0.0125**2 * FY
        nominal = force * (1.4475 - force / (0.85 * FC) / 2)
        assert pl.moment_curvature(model, "column", negative=negative).moment[-1] == pytest.approx(nominal, rel=0.03)


@pytest.mark.parametrize("ratio", [0.0, 0.02, None])
def test_idealisation_keeps_the_area(ratio):
    curvature, moment = np.array([0, 1, 2, 4, 12.0]), np.array([0, 10, 13, 14.5, 16.0])
    line = equal_area(curvature, moment, 1, ratio)
    corners = [0, line.yield_curvature, 12], [0, line.yield_moment, line.ultimate_moment]
    assert np.trapezoid(corners[1], corners[0]) == pytest.approx(np.trapezoid(moment, curvature))
    assert line.stiffness == 10
    if ratio is None:
        assert line.ultimate_moment == pytest.approx(16)
    else:
        assert line.post_yield_ratio == ratio


@pytest.mark.parametrize("share", [-0.8, 0.03, 0.035, 0.04, 0.7, 0.85])
def test_a_wide_cover_that_spalls_leaves_the_section_on_its_own_path(share):
    """Far from it lies another equilibrium, in which all the concrete is crushed."""
    ties = pl.Ties(type="hoop", size="#3", spacing="152 mm", steel="steel")
    model = cantilever(section=rectangular(1.22, 1.37, 5, 5)).with_values({"sections.column.ties": ties})
    load = abs(share) * model.axial_capacity("column")[share > 0]
    curve = pl.moment_curvature(model, "column", load)
    assert np.abs(np.diff(curve.elongation)).max() < 0.005 and curve.moment[-1] > 0


@pytest.mark.filterwarnings("ignore:.*shear span")
def test_a_section_stays_in_equilibrium_while_its_cover_spalls():
    """Under this load Newton is thrown off at a curvature of 0.042."""
    curve = pl.moment_curvature(pl.load(pl.bundled("models/agassiz.toml")), "N2_column", 2239030.096)
    carried = [
        axial_force(curve.section.strip_fibers(120), np.array([e]), c)[0]
        for e, c in zip(curve.elongation, curve.curvature, strict=True)
    ]
    assert curve.ultimate_curvature > 0.045
    assert carried == pytest.approx([curve.axial_load] * len(carried), rel=0.005)
