"""Bridges that curve in plan, and loads at an angle."""

import math

import numpy as np
import pytest

import pierlab as pl
from bridges import END, LINE_LOAD, PINNED_END, RIGIDITY, SPAN, box_bridge, bridge
from pierlab.analyses.preparation.bridge import spec_of
from pierlab.analyses.structure.built import Structure
from pierlab.engine import isolation
from pierlab.errors import InputError
from samples import MODULUS, cantilever, noise, rectangular

pytestmark = pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")

TORSION = MODULUS / 2.4 * 5.0
SITE = pl.AashtoSeismic(pga="0.4 g", ss="1.0 g", s1="0.35 g", site_class="C")


def at_midspan(model):
    structure = Structure(spec_of(model, None, "transverse"), None, p_delta=False)
    return structure.ops.nodeDisp(structure.top), structure.frame.places[structure.top]


@pytest.mark.parametrize("radius", [30.0, -60.0])
def test_a_curved_beam_sags_and_twists(radius):
    """Between supports that hold its twist, by virtual work on the statics of a circular arc."""
    size, half = abs(radius), SPAN / abs(radius) / 2
    angle = np.linspace(0, half, 2001)  # from the middle
    moment = LINE_LOAD * size**2 * (np.cos(angle) / math.cos(half) - 1)
    torque = LINE_LOAD * size**2 * (np.sin(angle) / math.cos(half) - angle)
    by_couple = np.sin(half - angle) / math.cos(half) / 2, np.cos(half - angle) / math.cos(half) / 2
    by_force = size * by_couple[0], size * (by_couple[1] - 0.5)
    sag, twist = (
        2 * size * np.trapezoid(moment * m / RIGIDITY + torque * t / TORSION, angle) for m, t in (by_force, by_couple)
    )
    moved, place = isolation.call(at_midspan, bridge([PINNED_END, END], radius=radius, segments=40))
    assert place[:2] == pytest.approx((size * math.sin(half), -radius * (1 - math.cos(half))))
    assert -moved[2] == pytest.approx(sag, rel=0.003)
    assert moved[3] == pytest.approx(math.copysign(twist, radius), rel=0.003)  # the outer edge drops


def built_in(**changes):
    return box_bridge(**{"bridge.supports.1.monolithic": True, "seismic": SITE} | changes)


@pytest.mark.slow
def test_a_huge_radius_is_a_straight_bridge():
    straight, curved = built_in(), built_in(**{"bridge.radius": 1e7})
    assert pl.modal(curved).periods == pytest.approx(pl.modal(straight).periods, rel=1e-4)
    shaken = [pl.history(each, noise(1, 3, 0.02), "transverse", scale=3).events[0] for each in (curved, straight)]
    assert shaken[0].peak_drift == pytest.approx(shaken[1].peak_drift, rel=1e-3)
    for ours, theirs in zip(pl.spectrum(curved).piers(), pl.spectrum(straight).piers(), strict=True):
        assert ours["moment"] == pytest.approx(theirs["moment"], rel=1e-3)


def test_turning_left_or_right_is_the_same_bridge():
    left, right = (pl.modal(built_in(**{"bridge.radius": radius})) for radius in (80, -80))
    assert left.periods == pytest.approx(right.periods, rel=1e-6)
    assert left.mass_ratios == pytest.approx(right.mass_ratios, abs=1e-5)


def test_the_bridge_is_the_same_at_any_angle():
    """It is built turned, so this tries every part's axes, and the deck's inertia in roll about a slanting axis."""
    model = built_in(**{"bridge.radius": 80, "bridge.skew": 0.3, "piers.P1.columns.model": "elastic"})
    square, turned = pl.spectrum(model), pl.spectrum(model, angle="37 deg")
    assert turned.modes.periods[:4] == pytest.approx(square.modes.periods[:4], rel=1e-3)
    across, along = pl.pushover(model, "transverse", 0.002), pl.pushover(model, "longitudinal", 0.002, angle="90 deg")
    assert along.base_shear[-1] == pytest.approx(across.base_shear[-1], rel=1e-3)


def test_a_wall_pushed_at_an_angle():
    model = cantilever("elastic", rectangular(1.0, 2.0))
    curve = pl.pushover(model, "longitudinal", 0.001, angle="30 deg", p_delta=False)
    weak, strong = (8.0**3 / (3 * MODULUS * inertia) for inertia in (2 / 12, 8 / 12))
    assert curve.displacement[-1] / curve.base_shear[-1] == pytest.approx(0.75 * weak + 0.25 * strong, rel=1e-4)


def test_the_angle_is_anticlockwise():
    """A skewed wall sways most easily square to itself."""
    wall = cantilever("elastic", rectangular(1.0, 3.0))
    model = bridge([END, pl.Support(pier="P", monolithic=True), END], wall, skew="30 deg")
    model = model.with_values({"abutments.roller": pl.FreeAbutment()})
    modes = pl.spectrum(model.with_values({"seismic": SITE}), angle="30 deg").modes
    assert modes.mass_ratios[:, 0].max() > 0.9


def test_a_round_column_is_no_stronger_at_an_angle():
    square, turned = (pl.pushover(cantilever(), "longitudinal", 0.03, angle=angle) for angle in (0, "45 deg"))
    assert turned.base_shear[-1] == pytest.approx(square.base_shear[-1], rel=1e-3)


def test_a_curved_deck_has_all_its_weight():
    model = bridge([END, pl.Support(pier="P", monolithic=True), END], radius=50)
    assert sum(pl.gravity(model).reactions.values()) == pytest.approx(2 * SPAN * LINE_LOAD, rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"bridge.radius": -9}, "bridge.radius: 9 m is less than the deck's width of 11 m"),
        ({"bridge.spans.1.radius": 5}, "bridge.spans.1.radius: 5 m is less"),
        ({"bridge.radius": 11.2}, "turns the deck by 307 degrees"),
        ({"bridge.spans.0.hinge": {"at": 31, "gap": 0.02}}, "hinge.at: is not within the span"),
    ],
)
def test_what_cannot_be_built(changes, words):
    with pytest.raises(InputError, match=words):
        box_bridge(**changes)


def test_skewing_a_round_columns_axes_does_not_hide_its_sway():
    def worst_demands(skew):
        checks = pl.assess(built_in(**{"bridge.supports.1.skew": skew})).checks
        return [max(x.demand for x in checks if x.name == name) for name in ("displacement", "ductility demand")]

    assert worst_demands("45 deg") == pytest.approx(worst_demands(0), rel=0.05)
