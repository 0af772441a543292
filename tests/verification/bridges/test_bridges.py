import math

import numpy as np
import pytest

import pierlab as pl
from bridges import END, LINE_LOAD, PINNED_END, RIGIDITY, SPAN, bridge, deck, long_bridge, on_rigid_supports, two_spans
from pierlab.codes import aashto, caltrans
from pierlab.codes.spectra import design_spectrum
from pierlab.working import Term
from samples import DIAMETER, HEIGHT, MODULUS, G, bent, cantilever, noise, overloads, rectangular

DECK_WEIGHT = 2 * SPAN * LINE_LOAD
COLUMN_STIFFNESS = 3 * MODULUS * math.pi * DIAMETER**4 / 64 / HEIGHT**3
SITE = pl.AashtoSeismic(pga="0.3 g", ss="0.725 g", s1="0.255 g", site_class="D", importance="essential")


def test_a_continuous_beams_reactions_and_frequencies():
    model = on_rigid_supports(3)
    assert list(pl.gravity(model).reactions.values()) == pytest.approx(
        np.array([0.4, 1.1, 1.1, 0.4]) * SPAN * LINE_LOAD, rel=0.005
    )
    modes = pl.modal(model, 8)
    vertical = modes.periods[
        np.abs(modes.shapes[:, :, 2]).max(axis=1) > np.abs(modes.shapes[:, :, :2]).max(axis=(1, 2)) + 1e-5
    ]
    # Blevins: λ for three equal spans.
    expected = 2 * math.pi * SPAN**2 / np.array([math.pi, 3.556, 4.298]) ** 2 * math.sqrt(LINE_LOAD / G / RIGIDITY)
    assert vertical[:3] == pytest.approx(expected, rel=0.005)


def test_the_decks_twist_has_its_rotational_inertia():
    twist = 2 * SPAN * math.sqrt(LINE_LOAD / G * 100 / 12 / (MODULUS / 2.4 * 5.0))
    assert np.abs(pl.modal(bridge([PINNED_END, END]), 6).periods / twist - 1).min() < 0.01


def test_a_deck_that_varies_deflects_as_its_integral():
    model = bridge([PINNED_END, END], segments=20)
    model = model.with_values(
        {"decks": {"deck": deck(), "deep": deck(vertical_inertia=9.0)}, "bridge.spans.0.deck": ["deck", "deep", "deck"]}
    )
    x = np.linspace(0, SPAN / 2, 2001)
    expected = np.trapezoid(LINE_LOAD * x**2 * (SPAN - x) / 2 / (RIGIDITY * (1 + 4 * x / SPAN)), x)
    assert pl.gravity(model).settlement == pytest.approx(expected, rel=0.01)


def test_joints_make_simple_spans():
    reactions = pl.gravity(two_spans(joint=0.05)).reactions
    assert list(reactions) == ["bearing 1", "bearing 2 back", "bearing 2 ahead", "bearing 3"]
    assert list(reactions.values()) == pytest.approx([SPAN * LINE_LOAD / 2] * 4, rel=1e-4)


def test_effective_masses_sum_to_the_total():
    assert pl.modal(two_spans(), 100).mass_ratios.sum(axis=0) == pytest.approx([1, 1, 1], abs=1e-3)


def test_a_skewed_pier_is_stiff_along_its_own_axes():
    wall = cantilever("elastic", rectangular(1.0, 2.0))
    model = bridge([END, pl.Support(pier="P", skew="30 deg"), END], wall).with_values(
        {
            "decks.deck.lateral_inertia": 1e-3,
            "decks.deck.torsion_constant": 1e-6,
            "decks.deck.vertical_inertia": 1e-4,
            "decks.deck.added_weight": 10.0,
        }
    )
    curve = pl.pushover(model, drift=0.001, p_delta=False)
    weak, strong = (HEIGHT**3 / (3 * MODULUS * inertia) for inertia in (2 / 12, 8 / 12))
    pier = curve.components["P"]
    assert pier["drift"][-1] * HEIGHT / pier["base_shear"][-1] == pytest.approx(0.75 * weak + 0.25 * strong, rel=0.02)


def test_a_pier_in_a_bridge_is_the_pier_alone():
    model = two_spans(cantilever())
    alone = model.with_values({"piers.P.weight": 1.25 * SPAN * LINE_LOAD})
    inside, outside = pl.pushover(model, drift=0.02), pl.pushover(alone, drift=0.02, pier="P")
    assert inside.base_shear[-1] == pytest.approx(outside.base_shear[-1], rel=0.01)
    assert inside.yield_drift == pytest.approx(outside.yield_drift, rel=0.01)


@pytest.mark.parametrize(
    ("bearing", "stiffness", "strength"),
    [
        (pl.ElastomericBearing(count=4, shear_modulus=1e6, area=0.2, rubber_thickness=0.1), 8e6, 0),
        (pl.LeadRubberBearing(count=2, stiffness=1.5e6, characteristic_strength=1e5), 3e6, 2e5),
        (pl.FrictionPendulum(radius=2.5, friction=0.06), SPAN * LINE_LOAD / 2 / 2.5, 0.03 * SPAN * LINE_LOAD),
        (pl.SlidingBearing(friction=0.1), 0, 0.05 * SPAN * LINE_LOAD),
    ],
    ids=lambda value: getattr(value, "type", ""),
)
def test_bearings_follow_their_laws(bearing, stiffness, strength):
    ends = [pl.Support(pier="P", bearings="tested")] * 2
    curve = pl.cyclic(bridge(ends, cantilever("elastic"), {"tested": bearing}), [0.1, -0.1], p_delta=False)
    for step, sign in zip(curve.protocol_steps, (1, -1), strict=True):
        slid = curve.components["bearing 1"]["bearing_displacement"][step]
        assert sign * curve.base_shear[step] == pytest.approx(2 * (strength + stiffness * slid), rel=0.002)


@overloads
def test_backfill_acts_once_its_gap_has_closed():
    seat = pl.Support(abutment="seat", bearings="free")
    curve = pl.pushover(bridge([seat, pl.Support(pier="P"), seat], cantilever("elastic")), drift=0.02, p_delta=False)
    in_backfill = curve.base_shear - curve.components["P"]["base_shear"]
    width, height = 10 / 0.3048, 1.8 / 0.3048
    stiffness, strength = (
        width * (5.5 * height + 20) * 4448.22 / 0.0254,
        width * 5.5 * height**2.5 / (1 + 2.37 * height) * 4448.22,
    )
    pushed_in = curve.components["abutment 3"]["abutment_displacement"]
    np.testing.assert_allclose(in_backfill, np.minimum(stiffness * pushed_in, strength), atol=0.002 * strength)
    assert (
        pushed_in[-1] == pytest.approx(0.02 * HEIGHT - 0.05, abs=0.002)
        and not curve.components["abutment 1"]["abutment_displacement"].any()
    )
    assert caltrans.backfill(10, 1.8, math.radians(45))[1] == pytest.approx(strength / math.e, rel=1e-4)


def test_shear_keys_stop_the_deck_and_a_short_seat_loses_it():
    ends = [pl.Support(pier="P", bearings="slider", shear_key=pl.ShearKey(gap=0.03, strength=4e5), seat_width=0.2)] * 2
    model = bridge(ends, cantilever("elastic"), {"slider": pl.SlidingBearing(friction=0.01)})
    across = pl.cyclic(model, [0.1], "transverse", p_delta=False)
    assert np.interp([0.02, 0.1], across.displacement, across.base_shear) == pytest.approx([36e3, 836e3], rel=0.005)
    assert pl.pushover(model, drift=0.02).reason == "the deck has left its seat"


def test_spans_pound_once_their_joint_has_closed():
    supports = [END, pl.Support(pier="P", joint=0.02, bearings="fixed", bearings_ahead="free"), PINNED_END]
    curve = pl.cyclic(bridge(supports, cantilever("elastic")), [0.0225], p_delta=False)
    assert np.interp(0.015, curve.displacement, curve.components["P"]["base_shear"]) == pytest.approx(
        0.015 * COLUMN_STIFFNESS, rel=0.02
    )
    assert curve.base_shear[-1] > 5 * np.interp(0.019, curve.displacement, curve.base_shear)


def test_a_bridges_peak_is_its_spectrums():
    model, record = two_spans(cantilever("elastic")), noise(seconds=4)
    result = pl.history(model, record)
    assert result.events[0].components["P"]["peak_drift"] * HEIGHT == pytest.approx(
        record.sa_g(result.period) * G * (result.period / 2 / math.pi) ** 2, rel=0.02
    )


@pytest.mark.slow
def test_five_spans_on_piles_go_through_a_pair():
    pair = [pl.Record(str(seed), 0.02, noise(seed, 4, 0.02).acceleration, False, "one") for seed in (1, 2)]
    with pytest.warns(pl.PierlabWarning, match="real biaxial strength"):
        (event,) = pl.history(long_bridge(5), pair, scale=2.5, components="pair").events
    assert event.status == "finished" and event.hinge_ductility > 1.5
    assert (
        event.components["abutment 6"]["abutment_displacement"]
        + event.components["abutment 1"]["abutment_displacement"]
        > 0
    )
    assert len(event.components) == 4 + 7 + 2 + 1


@pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")
def test_fragility_by_component_and_for_the_system():
    pads = {"pads": pl.ElastomericBearing(count=2, stiffness=4e6)}
    model = bridge([END, pl.Support(pier="P"), pl.Support(pier="P", bearings="pads"), END], bearings=pads, segments=2)
    records = [noise(seed, 3, 0.02) for seed in range(3)]
    result = pl.ida(model, records, step_g=0.15, largest_g=0.3, jobs=1, progress=False)
    limits = {"drift": 0.012, "bearing_displacement": "80 mm"}
    parts = [
        result.capacities(component=name, **limits).im_g.to_numpy()
        for name in ("P 2", "P 3", "bearing 1", "bearing 3", "bearing 4")
    ]
    assert np.all(parts[0] < parts[1])
    np.testing.assert_allclose(result.capacities(**limits).im_g, np.min(parts, axis=0), rtol=0.02)
    lives = pl.lifetime(
        model,
        pl.Hazard(rate=0.02, threshold=1, maximum=3, slope=2),
        records,
        [0, 30],
        2,
        levels_g=[0.2],
        jobs=1,
        progress=False,
    )
    assert lives.fragility(bearing_displacement="1 mm", component="bearing 3").estimate.counted.min() == 1


def test_site_factors_and_spectra():
    site = aashto.site(SITE)
    assert (site.fpga, site.fa, site.fv, site.zone) == pytest.approx((1.20, 1.22, 1.89, 3))
    assert [site.sa_g(period) for period in (0, 0.3, 2)] == pytest.approx([0.36, 0.8845, 0.48195 / 2])
    european = design_spectrum(pl.Eurocode8Seismic(acceleration="0.2 g", ground="C"))
    assert [european.sa_g(period) for period in (0, 0.4, 1.2, 3)] == pytest.approx(
        [0.23, 0.575, 0.2875, 0.575 * 0.6 * 2 / 9]
    )
    algerian = design_spectrum(pl.RpoaSeismic(acceleration="0.25 g", ground="S2"))
    assert [algerian.sa_g(period) for period in (0.3, 2, 4)] == pytest.approx([0.6875, 0.1375, 0.6875 * 1.2 / 16])


def test_two_modes_by_cqc():
    """A span pinned to the pier, and a short one that hangs from it by a pad."""
    supports = [END, pl.Support(pier="P", joint=1.0, bearings="fixed", bearings_ahead="pad"), END]
    model = bridge(
        supports,
        cantilever("elastic"),
        {"pad": pl.ElastomericBearing(count=1, stiffness=1.5e6, guided=True)},
        [SPAN, 0.05 * SPAN],
    )
    result = pl.spectrum(model, SITE)
    masses, pad = np.array([1, 0.05]) * SPAN * LINE_LOAD / G, 1.5e6
    squares, shapes = np.linalg.eigh(
        np.array([[COLUMN_STIFFNESS + pad, -pad], [-pad, pad]]) / np.sqrt(np.outer(masses, masses))
    )
    shapes = shapes / np.sqrt(masses)[:, None]
    sa = [aashto.site(SITE).sa_g(2 * math.pi / math.sqrt(each)) * G for each in squares]
    first, second = (shapes[1] - shapes[0]) * (masses @ shapes) * sa / squares
    r = math.sqrt(squares[0] / squares[1])
    rho = 8 * 0.05**2 * (1 + r) * r**1.5 / ((1 - r**2) ** 2 + 4 * 0.05**2 * r * (1 + r) ** 2)
    assert rho > 0.1
    expected = math.sqrt(first**2 + second**2 + 2 * rho * first * second)
    assert result.response("bearing 2 ahead", "displacement_longitudinal") == pytest.approx(expected, rel=0.01)


def test_a_bents_forces_and_r_factors():
    result = pl.spectrum(bent("elastic", cap={"stiffness_factor": 100}), SITE)
    along, across = result.piers()
    period = 2 * math.pi * math.sqrt(4e6 / G / (COLUMN_STIFFNESS * HEIGHT**3 / (HEIGHT**3 - 1)))
    shear = aashto.site(SITE).sa_g(period) * 4e6
    assert (along["shear"], along["design_moment"]) == pytest.approx((shear, shear * HEIGHT / 2.0), rel=0.005)
    assert across["r_factor"] == 3.5 and across["moment"] == pytest.approx(across["shear"] * 3.5, rel=0.05)
    assert result.response("P column 1 top", "moment_transverse") == pytest.approx(across["shear"] * 3.5, rel=0.05)


def test_ductility_by_the_equations_and_by_pushover():
    capacity = pl.assess(cantilever(p_delta=False)).capacity
    section, length = capacity.caltrans.section, 0.08 * HEIGHT + 0.022 * 460 * 0.032
    plastic = length * (section.ultimate_curvature - section.yield_curvature) * (HEIGHT - length / 2)
    assert capacity.caltrans.ductility == pytest.approx(1 + plastic / (section.yield_curvature * HEIGHT**2 / 3))
    assert capacity.ductility == pytest.approx(capacity.caltrans.ductility, rel=0.07)


def test_short_periods_magnify_the_demand():
    factor = aashto.short_period_factor(Term(0.3), Term(0.6), Term(2.0)).value
    assert factor == pytest.approx((1 - 1 / (2 * factor)) * 2.5 + 1 / (2 * factor)) and factor > 2


@pytest.mark.parametrize(("s1", "verdict"), [("0.15 g", "pass"), ("2.5 g", "fail")])
def test_seismic_checks_pass_and_fail(s1, verdict):
    checks = pl.assess(cantilever().with_values({"seismic": SITE, "seismic.s1": s1, "seismic.ss": "3 g"})).checks
    assert [check.verdict for check in checks] == [verdict] * 3 + ["pass"] * 3


def test_without_an_earthquake_nothing_passes():
    assert {check.verdict for check in pl.assess(cantilever()).checks} == {"not checked"}


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (lambda: bridge([END, END, END]), "only the ends"),
        (lambda: two_spans(bearings="fxed"), "did you mean 'fixed'"),
        (lambda: pl.modal(bridge([END, END])), "nothing holds the deck"),
        (lambda: pl.modal(bridge([END, pl.Support(pier="P"), END], lengths=[5, 50])), "lifts off"),
    ],
)
def test_impossible_bridges_are_refused(build, words):
    with pytest.raises(pl.InputError, match=words):
        build()
