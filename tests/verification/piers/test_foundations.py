import math

import numpy as np
import pytest

import pierlab as pl
from grounds import STEEL_MODULUS, cap, clay, every_kind, grid, lone_pile, pipe, sand, spring, standing_on
from pierlab.builders.frame import Frame
from pierlab.builders.springs import soil_material
from pierlab.engine import isolation
from pierlab.mechanics.foundations.soil_curves import friction_curve, lateral_curve, sand_coefficients, tip_curve
from samples import DIAMETER, HEIGHT, MODULUS, WEIGHT, G, bent, cantilever, noise, overloads, slow

PIPE_EI = STEEL_MODULUS * math.pi * (0.6**4 - 0.568**4) / 64
COLUMN_EI = MODULUS * math.pi * DIAMETER**4 / 64


def test_long_pile_on_uniform_springs_is_hetenyis():
    """Under a shear V and a moment M at the head: y = 2β (V + β M) / k, and M(z) = e^-βz ((M + V / β) sin + M cos)."""
    layer = clay(model="terzaghi_clay", subgrade_modulus=47e6)
    k = 47e6 * 0.3048 / 1.5
    beta = (k / 4 / PIPE_EI) ** 0.25
    curve = pl.pushover(lone_pile(pipe(length=25), [layer]), drift=0.002)
    shear, (pile,) = curve.base_shear[-1], curve.piles
    assert pile.deflection[-1, 0] == pytest.approx(2 * beta * shear * (1 + beta) / k, rel=0.01)
    z = beta * pile.depth
    moment = np.exp(-z) * shear * ((1 + 1 / beta) * np.sin(z) + np.cos(z))
    np.testing.assert_allclose(pile.moment[-1], moment, atol=0.01 * moment.max())
    assert pile.shear[-1, 0] == pytest.approx(shear, rel=1e-3)


def followed_by_opensees(curve, displacements, bearing=False):
    def trace():
        frame = Frame("longitudinal", False, 1.0)
        domain = frame.domain
        domain.ops.testUniaxialMaterial(soil_material(frame, [] if bearing else [curve], [curve] if bearing else []))
        return [(domain.ops.setStrain(float(y)), domain.ops.getStress())[1] for y in displacements]

    return np.array(isolation.call(trace))


@pytest.mark.parametrize(("model", "power", "strain"), [("soft_clay", 1 / 3, 0.02), ("stiff_clay", 1 / 4, 0.005)])
@pytest.mark.parametrize("depth", [1.0, 10.0])
def test_clay_springs_follow_matlock(model, power, strain, depth):
    ultimate = min((3 * 60e3 + 18e3 * depth) * 0.6 + 0.5 * 60e3 * depth, 9 * 60e3 * 0.6)
    y50 = 2.5 * strain * 0.6
    y = y50 * np.geomspace(1 / 32, 30, 60)
    followed = followed_by_opensees(lateral_curve(pl.Soil(layers=[clay(model=model)]), depth, 0.6), y)
    np.testing.assert_allclose(followed, np.minimum(0.5 * (y / y50) ** power, 1) * ultimate, rtol=0.015)


def test_sand_springs_follow_api():
    # Read from API RP 2A's chart at 35 degrees.
    first, second, _ = coefficients = sand_coefficients(math.radians(35))
    assert coefficients == pytest.approx((3.0, 3.4, 54), rel=0.02)
    stress = 19e3 * 2 - 9810 * 1
    ultimate = 0.9 * (first * 2 + second * 0.6) * stress
    y = np.geomspace(1e-5, 0.1, 60)
    soil = pl.Soil(layers=[sand(subgrade_modulus=20e6)], water_table=1)
    followed = followed_by_opensees(lateral_curve(soil, 2.0, 0.6), y)
    np.testing.assert_allclose(followed, ultimate * np.tanh(20e6 * 2 * y / ultimate), rtol=0.015)


def test_axial_springs_follow_api():
    soil = pl.Soil(layers=[clay()])
    friction = 0.5 * (60 / 180) ** -0.5 * 60e3 * 2.0
    followed = followed_by_opensees(friction_curve(soil, 10, 0.6, 2.0), 0.6 * np.array([0.0031, 0.01, 0.05]))
    np.testing.assert_allclose(followed, friction * np.array([0.5, 1, 0.9]), rtol=1e-6)
    followed = followed_by_opensees(tip_curve(soil, 10, 0.6, 0.3), 0.6 * np.array([0.1, -0.013, -0.2]), bearing=True)
    np.testing.assert_allclose(followed, -9 * 60e3 * 0.3 * np.array([0, 0.5, 1]), rtol=1e-6)


def head_deflection(model, shear):
    curve = pl.pushover(model, drift=0.03)
    assert curve.peak_base_shear > shear
    return np.interp(shear, curve.base_shear, curve.piles[0].deflection[:, 0])


@pytest.mark.parametrize("layers", [[sand()], [clay()], [clay(1.1), sand(top=1.1)]], ids=["sand", "clay", "layered"])
@overloads
def test_halving_the_spring_spacing_hardly_moves_the_head(layers):
    usual, halved = (head_deflection(lone_pile(pipe(length=15, spring_spacing=s), layers), 200e3) for s in (None, 0.15))
    assert usual == pytest.approx(halved, rel=0.02)


def lpile_example():
    """FHWA NHI-05-039, appendix E. A wide cap on two such piles, far apart, holds their heads level."""
    micropile = pipe(diameter=0.1969, wall_thickness=0.0151, fill="grout", length=12.19)
    layers = [
        sand(3.35, friction_angle="32 deg", unit_weight=18.84e3, subgrade_modulus=24.43e6, end_bearing=2e8),
        sand(top=3.35, friction_angle="30 deg", unit_weight=17.64e3, subgrade_modulus=16.287e6, end_bearing=2e8),
    ]
    pair = pl.PileGroup(pile="pile", positions=[(-20, 0), (20, 0)], p_multiplier=1.0)
    block = cap(pair, length=41, width=2, thickness=0.305, concrete="concrete", soil="site")
    pier = cantilever("elastic", height=1.0, weight=2 * 1423e3)
    pier = pl.Model(**dict(pier) | {"materials": pier.materials | {"grout": pl.Concrete(strength="27.6 MPa")}})
    curve = pl.pushover(standing_on(block, {"pile": micropile}, layers, pier), drift=6e-5)
    heads = [(pile.deflection[:, 0], np.abs(pile.moment).max(axis=1)) for pile in curve.piles]
    assert curve.peak_base_shear > 2 * 44.48e3
    return [np.interp(2 * 44.48e3, curve.base_shear, series) for series in np.mean(heads, axis=0)]


@overloads
def test_lpile_example_within_what_other_sand_curves_allow():
    assert lpile_example() == pytest.approx([3.3e-3, 37.3e3], rel=0.3)


@pytest.mark.parametrize(
    ("direction", "sway", "tilt", "coupled"), [("longitudinal", 0, 4, 1), ("transverse", 1, 3, -1)]
)
@pytest.mark.parametrize("more", [{}, {"x_y": 1e8, "z_rx": 1e9, "rx_rz": 2e9}], ids=["plane", "spatial"])
def test_spring_matrix_gives_its_own_flexibility(direction, sway, tilt, coupled, more):
    base = spring(x_ry=-4e8, y_rx=5e8, **more)
    load = np.zeros(6)
    load[[sway, tilt]] = 1, coupled * HEIGHT
    expected = load @ np.linalg.solve(base.matrix, load) + HEIGHT**3 / 3 / COLUMN_EI
    curve = pl.pushover(standing_on(base, pier=cantilever("elastic")), direction, 0.001, p_delta=False)
    assert curve.displacement[-1] / curve.base_shear[-1] == pytest.approx(expected, rel=1e-3)


def test_period_on_a_spring():
    flexibility = 1 / 4e8 + HEIGHT**2 / 7e9 + HEIGHT**3 / 3 / COLUMN_EI
    modes = pl.modal(standing_on(spring(), pier=cantilever("elastic")), p_delta=False)
    assert modes.periods[0] == pytest.approx(2 * math.pi * math.sqrt(WEIGHT / G * flexibility), rel=1e-3)


@overloads
def test_pile_forces_balance_the_load_once_links_have_yielded():
    linked = pipe(fixity_depth=4.0, compression_capacity=1900e3, tension_capacity=200e3)
    block = cap(pl.PileGroup(pile="pile", grid=grid()), concrete="concrete")
    curve = pl.pushover(standing_on(block, {"pile": linked}, pier=cantilever("elastic")), drift=0.02, p_delta=False)
    assert curve.first("pile_slip")
    shear = curve.base_shear[-1]
    tips = [(p.count, p.place[0], p.axial_load[-1, -1], p.shear[-1, -1], p.moment[-1, -1]) for p in curve.piles]
    count, x, axial, pile_shear, moment = np.array(tips).T
    own_weight = 4 * 77e3 * 4.0 * math.pi * (0.6**2 - 0.568**2) / 4
    assert axial.max() == pytest.approx(1900e3, rel=1e-4)
    assert count @ axial == pytest.approx(WEIGHT + own_weight, rel=1e-4)
    assert count @ pile_shear == pytest.approx(shear, rel=1e-4)
    assert count @ (axial * x + moment) == pytest.approx(shear * (HEIGHT + 1.5 + 4.0), rel=1e-4)


def test_modes_of_a_tied_model_are_the_same_by_both_solvers(monkeypatch):
    model = every_kind(bent(weight=4e6))["soil"].with_values({"piles.pile.spring_spacing": 1.5})
    sparse = pl.modal(model).periods
    monkeypatch.setattr("pierlab.engine.eigen._LARGEST_DENSE_MODEL", 10_000)
    assert sparse == pytest.approx(pl.modal(model).periods, rel=1e-4)


@pytest.mark.parametrize("kind", [x if x in ("spring", "links") else slow(x, engine=True) for x in every_kind()])
def test_every_driver_on_every_foundation(kind):
    model = every_kind()[kind].with_values({"limits.collapse_drift": 0.06, "limits.largest_drift": 0.01})
    assert pl.gravity(model).column_loads == pytest.approx([WEIGHT], rel=1e-4)
    assert pl.modal(model).periods[0] > 1.03 * pl.modal(cantilever()).periods[0]
    pushed, cycled = pl.pushover(model, drift=0.01), pl.cyclic(model, [0.08, -0.08, 0])
    assert pushed.status == cycled.status == "finished"
    first_leg = cycled.base_shear[cycled.protocol_steps[0]]
    assert first_leg == pytest.approx(np.interp(0.08, pushed.displacement, pushed.base_shear), rel=0.01)
    (event,) = pl.history(model, noise(seconds=2), "transverse").events
    assert event.status == "finished" and 0.0005 < event.peak_drift < 0.03


def test_a_shaft_hinges_below_the_ground():
    curve = pl.pushover(every_kind(cantilever("fiber"))["shaft"], drift=0.06)
    (shaft,) = curve.piles
    assert "m down" in curve.first("yield").where
    assert 0.5 * DIAMETER < shaft.depth[np.abs(shaft.moment[-1]).argmax()] < 3 * DIAMETER


LINKED = {"pile": pipe(fixity_depth=4.0)}


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: pl.Soil(layers=[clay(4), sand(top=5)]), "layers.1.top.*gap"),
        (lambda: pl.Soil(layers=[clay(4), sand(top=3)]), "layers.1.top.*overlaps"),
        (lambda: lone_pile(pipe(length=31), [sand()]), "piles.pile.length.*ends at 30 m"),
        (lambda: standing_on(cap(pl.PileGroup(pile="pile", positions=[(0, 0), (0.5, 0)])), LINKED), "collide"),
        (lambda: standing_on(cap(pl.PileGroup(pile="pile", positions=[(4, 0)])), LINKED), "not under the cap"),
        (lambda: spring(x_ry=2e9), "positive definite"),
        (lambda: pl.modal(standing_on(cap(soil="site"), {"pile": pipe(length=2)}, [clay()])), "piles can carry"),
    ],
)
def test_impossible_foundations_are_refused(build, words):
    with pytest.raises(pl.InputError, match=words):
        build()
