"""What holds a deck to its supports and to itself: abutments, in-span hinges, and parts that slide or break."""

import math

import numpy as np
import pytest

import pierlab as pl
from bridges import END, LINE_LOAD, PINNED_END, SPAN, bridge
from grounds import cap, grid, pipe, standing_on
from pierlab.analyses.dynamic.setup import prepare
from pierlab.engine import isolation
from pierlab.errors import InputError
from samples import HEIGHT, MODULUS, G, cantilever, having, noise
from verification.bridges.decay import free_decay

pytestmark = pytest.mark.filterwarnings("ignore:.*parts that the model keeps elastic")

WEIGHT, AT_AN_END = 2 * SPAN * LINE_LOAD, 0.375 * SPAN * LINE_LOAD
COLUMN = 3 * MODULUS * math.pi * 1.4**4 / 64 / HEIGHT**3
STIFFNESS, STRENGTH = 2e8, 4e6
RIGID_DECK = {"decks.deck.area": 5e3, "decks.deck.lateral_inertia": 4e5}
SITE = pl.AashtoSeismic(pga="0.6 g", ss="1.5 g", s1="0.6 g", site_class="D")
CAST_IN = {"bridge.supports.1.monolithic": True}
PADS = pl.ElastomericBearing(count=4, stiffness=3e6, friction=0.3)


def between(abutment, bearing=None, **support):
    """A rigid deck on an elastic column and two like abutments."""
    end = {"abutment": "end", "bearings": bearing and "end"} | support
    model = bridge([END, pl.Support(pier="P"), END], cantilever("elastic", p_delta=False), segments=16)
    model = having(model, abutments={"end": abutment}, bearings={"end": bearing or PADS})
    return model.with_values({"bridge.supports": [end, {"pier": "P"}, end]} | RIGID_DECK)


def walled(kind, **more):
    return kind(backwall_height=1.8, backfill_stiffness=STIFFNESS, backfill_strength=STRENGTH, **more)


def on_abutments(curve):
    return curve.base_shear - curve.components["P"]["base_shear"]


def test_a_diaphragms_backfill_acts_at_once_and_one_way():
    model = between(walled(pl.DiaphragmAbutment))
    curve = pl.pushover(model, "longitudinal", 0.01, p_delta=False)
    assert on_abutments(curve) == pytest.approx(np.minimum(STIFFNESS * curve.displacement, STRENGTH), abs=5e3)
    period = 2 * math.pi * math.sqrt(WEIGHT / G / (COLUMN + STIFFNESS))
    assert pl.modal(model).fundamental_periods["longitudinal"] == pytest.approx(period, rel=0.002)


def test_a_diaphragm_is_built_into_its_springs():
    springs = pl.SpringBase(x=5e7, y=1e9, z=1e12, rx=1e13, ry=1e13, rz=1e10)
    model = having(between(walled(pl.DiaphragmAbutment)), foundations={"piles": springs}).with_values(
        {"abutments.end.foundation": "piles", "abutments.end.backwall_height": 0.9}
    )
    period = 2 * math.pi * math.sqrt(WEIGHT / G / (COLUMN + STIFFNESS + 1e8))
    assert pl.modal(model).fundamental_periods["longitudinal"] == pytest.approx(period, rel=0.002)
    stiff = model.with_values({"sections.column.diameter": 6.0})
    assert list(pl.gravity(stiff).reactions.values()) == pytest.approx(WEIGHT * np.array([0.25, 0.5, 0.25]), rel=0.01)


def test_a_free_end_holds_nothing():
    model = between(pl.FreeAbutment())
    with pytest.raises(InputError, match="nothing holds the deck"):  # it can spin on its one bearing
        pl.modal(model)
    for direction in ("longitudinal", "transverse"):
        curve = pl.pushover(model.with_values(CAST_IN), direction, 0.002, p_delta=False)
        assert abs(on_abutments(curve)[-1]) < 1e-4 * curve.base_shear[-1]


def test_hyperbolic_backfill_softens_and_keeps_its_gap():
    model = between(walled(pl.SeatAbutment, gap=0.02, backfill="hyperbolic"), pl.SlidingBearing(guided=True))
    curve = pl.cyclic(model, [0.08, 0.0, 0.08], p_delta=False)
    force, moved, peak = on_abutments(curve), curve.displacement, int(np.argmax(curve.displacement > 0.0799))
    into = np.maximum(moved[: peak + 1] - 0.02, 0)
    assert force[: peak + 1] == pytest.approx(into / (1 / (2 * STIFFNESS) + into / STRENGTH), abs=0.025 * STRENGTH)
    later = np.arange(len(moved)) > peak
    assert np.abs(force[later & (moved < 0.03)]).max() < 1e3  # on first loading it had half of its strength there
    assert force[-1] == pytest.approx(force[peak], rel=1e-3)


@pytest.mark.parametrize("gap", [0.0, 0.01, 0.5])
def test_the_spectrum_iterates_on_the_backfill(gap):
    """Under a flat spectrum the answer is that of a static push: the column and one backfill share the force."""
    model = between(walled(pl.SeatAbutment, gap=gap), pl.SlidingBearing(guided=True))
    flat = pl.TableSeismic(periods=[0, 10], accelerations=[0.5 * G] * 2)
    force, result = 0.5 * WEIGHT, pl.spectrum(model.with_values({"seismic": flat}))
    expected = min((force + STIFFNESS * gap) / (COLUMN + STIFFNESS), force / COLUMN)
    assert result.response("P", "displacement_longitudinal") == pytest.approx(expected, rel=0.02)
    without = pl.spectrum(model.with_values({"seismic": flat, "seismic.backfill": False}))
    assert without.response("P", "displacement_longitudinal") == pytest.approx(force / COLUMN, rel=0.002)


@pytest.mark.parametrize("direction", ["longitudinal", "transverse"])
def test_pads_slide_at_their_friction(direction):
    model = between(pl.FreeAbutment(), PADS)
    curve, load = pl.pushover(model, direction, 0.01, p_delta=False), 2 * AT_AN_END
    assert on_abutments(curve) == pytest.approx(np.minimum(24e6 * curve.displacement, 0.3 * load), abs=0.003 * load)
    with pytest.warns(pl.PierlabWarning, match="would slide, break or rock: bearing"):
        pl.spectrum(model.with_values({"seismic": SITE}))


def test_a_key_that_breaks_is_lost():
    key = {"gap": 0.01, "strength": 1e6, "break_displacement": 0.03}
    model = between(pl.FreeAbutment(), shear_key=key).with_values(CAST_IN)
    curve = pl.cyclic(model, [0.06, 0.0, 0.03], "transverse", p_delta=False)
    force, broken = on_abutments(curve), np.maximum.accumulate(curve.displacement) > 0.0401
    assert force.max() == pytest.approx(2e6, rel=0.001) and np.abs(force[broken]).max() < 1e3
    event = pl.pushover(model, "transverse", 0.008, p_delta=False).first("break")
    assert event.displacement == pytest.approx(0.04, rel=0.01)


@pytest.mark.parametrize("angle", ["0 deg", "45 deg"])
def test_bolts_break_alike_in_any_direction_and_leave_friction(angle):
    bolted = pl.FixedBearing(strength=8e5, break_displacement=0.04, friction=0.2)
    model = between(pl.FreeAbutment(), bolted).with_values({"decks.deck.torsion_constant": 1e-3})
    curve, friction = pl.pushover(model, "longitudinal", 0.008, angle=angle, p_delta=False), 0.2 * 2 * AT_AN_END
    assert curve.first("break").displacement == pytest.approx(0.04, rel=0.02)
    assert on_abutments(curve).max() == pytest.approx(1.6e6 + friction, rel=0.03)
    assert on_abutments(curve)[-1] == pytest.approx(friction, rel=0.005)


def test_what_broke_stays_broken_in_the_next_earthquake():
    model = between(pl.FreeAbutment(), pl.FixedBearing(strength=4e5, friction=0.05))
    weak, strong = noise(2, 3, 0.02).scaled(0.1), noise(2, 3, 0.02).scaled(2)
    with pytest.warns(pl.PierlabWarning, match="fixed bearings broke"):
        before, breaking, after = pl.history(model, [weak, strong, weak], "longitudinal").events
    ratios = [event.as_row()["break_ratio"] for event in (before, breaking, after)]
    assert ratios[0] < 1 <= min(ratios[1:]) and breaking.energy_error < 0.05


def hinged(**hinge):
    """The first span is held at its start, and the rest stands on the column and a roller, and leans on the hinge."""
    supports = [PINNED_END, pl.Support(pier="P", bearings="free"), pl.Support(pier="P"), END]
    model = bridge(supports, cantilever("elastic", p_delta=False), segments=20)
    return model.with_values(RIGID_DECK | {"bridge.spans.1.hinge": {"at": 6.0, "gap": 0.02} | hinge})


def test_an_in_span_hinge_carries_no_moment():
    """With a joint over the third support as well, statics alone gives the reactions."""
    model = hinged().with_values({"bridge.supports.2.joint": 0.02})
    hung = LINE_LOAD * 24 / 2
    second = (LINE_LOAD * 36**2 / 2 + hung * 36) / SPAN
    reactions = list(pl.gravity(model).reactions.values())
    assert reactions[:2] == pytest.approx([LINE_LOAD * 36 + hung - second, second], rel=1e-4)


def test_the_force_in_restrainers():
    cables = {"count": 10, "length": 3.0, "slack": 0.015, "area": 150e-6, "modulus": 100e9, "yield_strength": 1200e6}
    curve = pl.pushover(hinged(restrainers=cables), "longitudinal", 0.02, p_delta=False)
    opening, force = curve.components["span 2 joint"]["joint_opening"], curve.components["span 2 restrainers"]
    expected = np.clip((opening - 0.015) * 10 * 150e-6 * 100e9 / 3, 0, 1.8e6) * (opening < 0.015 + 0.04 * 3)
    assert force["restrainer_force"] == pytest.approx(expected, abs=100)
    beyond = 54 / 90 * curve.base_shear  # the load on the part that moves
    assert beyond == pytest.approx(COLUMN * curve.displacement + expected, abs=0.002 * 1.8e6)
    assert curve.first("break").displacement == pytest.approx(0.135, rel=0.01)


def test_a_hinge_unseats_only_by_opening_and_pounds_when_it_closes():
    model = hinged(seat_width=0.015)
    opened, closed = (pl.pushover(model, "longitudinal", drift, p_delta=False) for drift in (0.01, -0.0026))
    assert opened.status == "collapsed" and "left its seat" in opened.reason
    assert opened.displacement[-1] == pytest.approx(0.015, abs=0.0021)
    assert closed.status == "finished" and -closed.base_shear[-1] > 10 * COLUMN * 0.02


def test_hinges_that_leave_a_mechanism():
    model = bridge([PINNED_END, END]).with_values({"bridge.spans.0.hinge": {"at": 10, "gap": 0.02}})
    with pytest.raises(InputError, match=r"spans\.0\.hinge: makes the deck a mechanism"):
        pl.modal(model)


@pytest.mark.parametrize(
    ("key", "gives"),
    [
        ({"gap": 0.5, "strength": 1e6}, 0.0),
        ({"gap": 0.02, "strength": 1e6}, 2e6),
        ({"gap": 0.02, "strength": 1e6, "break_displacement": 0.01}, 0.0),
        ({"gap": 0.02, "strength": 1e7, "stiffness": 1e8}, None),
    ],
    ids=["never touched", "yielding", "broken", "elastic"],
)
def test_the_spectrum_iterates_on_shear_keys(key, gives):
    model = between(pl.FreeAbutment(), pl.ElastomericBearing(count=4, stiffness=1e6), shear_key=key)
    flat = pl.TableSeismic(periods=[0, 10], accelerations=[0.5 * G] * 2)
    result = pl.spectrum(
        model.with_values({"seismic": flat, "decks.deck.torsion_constant": 1e-4, "decks.deck.radius_of_gyration": 0})
    )
    force, rest = 0.5 * WEIGHT, COLUMN + 8e6
    expected = (force + 2e8 * 0.02) / (rest + 2e8) if gives is None else (force - gives) / rest
    assert result.response("P", "displacement_transverse") == pytest.approx(expected, rel=0.02)


def test_keys_on_a_skew_let_the_deck_slide_between_them():
    model = between(pl.FreeAbutment(), PADS).with_values({"bridge.skew": "45 deg"} | CAST_IN)
    keys = {f"bridge.supports.{at}.shear_key": {"gap": 0.01, "strength": 3e6} for at in (0, 2)}
    shears = [pl.pushover(each, "longitudinal", 0.005).base_shear[-1] for each in (model, model.with_values(keys))]
    assert shears[1] == pytest.approx(shears[0], rel=1e-4)


def test_a_corner_that_leaves_its_seat_is_named():
    """The deck turns in plan about its first end, so that its corners move and its axis does not."""
    model = between(pl.FreeAbutment(), pl.SlidingBearing(), seat_width=0.01)
    model = model.with_values({"bearings.end": pl.SlidingBearing(guided=True), "bridge.supports.2.bearings": None})
    with pytest.warns(pl.PierlabWarning, match=r"corner of the deck .*bearing 1 \(1\.33 times"):  # 80 mm × 5 / 30
        assert pl.pushover(model, "transverse", 0.01, p_delta=False).status == "finished"


def test_a_frame_that_has_pushed_its_backfill_away_has_the_stated_damping():
    model = between(walled(pl.DiaphragmAbutment)).with_values({"abutments.end.backfill_strength": 1e3})
    ratio, reported, *_ = isolation.call(free_decay, model, 0, lambda spec: spec.with_backfill(lambda _: 0.0), "moving")
    assert ratio == pytest.approx(0.05, rel=0.03)
    assert {mode.state: mode.damping_ratio for mode in reported} == pytest.approx(
        {"backfill clear": 0.05, "backfill in contact": 0.05}, rel=0.15
    )


@pytest.mark.slow
def test_pads_that_slide_are_not_held_back_by_viscous_damping():
    supports = [pl.Support(abutment="seat", bearings="pads"), pl.Support(pier="P", bearings="pads")]
    stub = cantilever("elastic", height=2.0)
    model = bridge(
        [*supports, supports[0]], stub, {"pads": PADS.model_copy(update={"friction": 0.1})}, seat_gap=2, segments=2
    )
    ratio, *_ = isolation.call(free_decay, model, 0)
    assert ratio == pytest.approx(0.05, rel=0.1)  # while they stick
    slid = [
        pl.history(each, noise(4, 4, 0.02), scale=4).events[0].as_row()["bearing_displacement"]
        for each in (model, model.with_values({"bridge.damping.ratio": 0.02}))
    ]
    assert slid[0] > 0.1 and slid[0] == pytest.approx(slid[1], rel=0.03)


@pytest.mark.parametrize("kind", ["footing", "piles"])
def test_an_abutments_foundation_is_held_against_its_strength(kind):
    soil = {"shear_modulus": 8e7, "bearing_capacity": 1e6}
    footing = pl.Footing(length=3, width=11, thickness=1, concrete="concrete", **soil)
    model = having(between(walled(pl.DiaphragmAbutment)), foundations={"base": footing})
    if kind == "piles":
        on_piles = standing_on(cap(pl.PileGroup(pile="pile", grid=grid())), {"pile": pipe(fixity_depth=4)})
        tables = {key: getattr(on_piles, key) for key in ("materials", "piles")}
        model = having(model, **tables, foundations={"base": next(iter(on_piles.foundations.values()))})
    with pytest.warns(
        pl.PierlabWarning, match="abutment 1 footing in sliding" if kind == "footing" else "abutment 1 pile"
    ):
        pl.pushover(model.with_values({"abutments.end.foundation": "base"}), "longitudinal", 0.01)


@pytest.mark.parametrize("friction", [None, 0.3])
def test_pads_that_stand_apart_resist_the_decks_turning(friction):
    """A rigid span, pinned at its start, is pushed across. Four pads at ±1.5 and ±4.5 m add k Σ y² to 4 k L²."""
    pads = pl.ElastomericBearing(count=4, spacing=3.0, stiffness=1e6, friction=friction)
    model = bridge([PINNED_END, pl.Support(abutment="seat", bearings="pads")], bearings={"pads": pads}, lengths=[10])
    period = pl.modal(model.with_values(RIGID_DECK | {"bridge.segments": 40})).fundamental_periods["transverse"]
    assert period == pytest.approx(2 * math.pi * math.sqrt(LINE_LOAD / G * 1e3 / 3 / (400e6 + 45e6)), rel=0.002)
    with pytest.raises(InputError, match="makes a line 12 m long"):
        model.with_values({"bearings.pads.spacing": 4})


def test_a_push_follows_a_span_that_breaks_free():
    bearings = {"soft": pl.ElastomericBearing(count=4, stiffness=2e6), "bolted": pl.FixedBearing(strength=3e5)}
    middle = pl.Support(pier="P", joint=0.5, bearings="soft", bearings_ahead="bolted")
    curve = pl.pushover(bridge([END, middle, END], cantilever("elastic"), bearings), "transverse", 0.02, p_delta=False)
    assert curve.status == "collapsed" and curve.first("break").where == "fixed bearing 2 ahead"
    assert 0.8 * 3e5 < curve.base_shear.max() / 4 <= 3e5  # half of one span's load, at the last step before


@pytest.mark.parametrize("axis", [0, 1])
def test_stiff_pads_on_a_flexible_pier_have_the_stated_damping_while_they_stick(axis):
    pads = {"pads": pl.ElastomericBearing(count=4, spacing=2, stiffness=5e7, friction=0.4)}
    model = bridge([END, pl.Support(pier="P", bearings="pads", joint=0.1), END], cantilever("elastic"), pads)
    assert isolation.call(free_decay, model, axis)[0] == pytest.approx(0.05, rel=0.05)


def test_a_vertical_component_leaves_stuck_pads_their_damping():
    supports = [pl.Support(abutment="seat", bearings="pads"), pl.Support(pier="P", bearings="pads")]
    model = bridge([*supports, supports[0]], cantilever("elastic", height=2.0), {"pads": PADS}, segments=4)
    modes = prepare(model, "longitudinal", components="pair_and_vertical").damping.modes
    stuck = [x.damping_ratio for x in modes if x.direction == "longitudinal" and x.state != "sliding"]
    assert stuck == pytest.approx([0.05], rel=0.1)


def test_a_push_is_led_by_a_frame_that_moves():
    """The frames at the ends are the softest, until their backfill is counted."""
    model = pl.load(pl.bundled("models/hinged_viaduct.toml"))
    curve = pl.pushover(model, "longitudinal", 0.002)
    assert curve.displacement[-1] > 0.8 * 0.002 * min(pier.height for pier in model.piers.values())


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")
def test_a_deck_that_turns_back_in_plan_is_pushed_to_the_end():
    curve = pl.pushover(pl.load(pl.bundled("models/published/eurocode_type.toml")), "transverse", 0.03)
    assert curve.status == "finished" and curve.base_shear[1:].min() > 0


def frames(other_height):
    """Two spans that stand apart, each on its own monolithic pier."""
    piers = having(cantilever(height=4.0), piers={"Q": cantilever(height=other_height).piers["P"]})
    middle = pl.Support(pier="Q", joint=0.5, bearings="free")
    supports = [END, pl.Support(pier="P", monolithic=True), middle, pl.Support(pier="Q", monolithic=True), END]
    return bridge(supports, piers, segments=2).with_values({"seismic": SITE})


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")
def test_a_stiff_frames_demand_does_not_depend_on_the_frame_beside_it():
    found = [next(x for x in pl.assess(frames(height)).checks if x.name == "displacement") for height in (4.0, 12.0)]
    assert "Rd = 1.00" not in found[0].case and found[1].demand == pytest.approx(found[0].demand, rel=0.02)


def test_keys_on_many_simple_spans_settle():
    seated = {"bearings": "pads", "shear_key": pl.ShearKey(gap=0.025, strength=1e6)}
    piers = {
        name: cantilever("elastic", height=height).piers["P"] for name, height in zip("PQRS", (5, 8, 9, 6), strict=True)
    }
    end, inner = pl.Support(abutment="seat", **seated), [pl.Support(pier=x, joint=0.05, **seated) for x in piers]
    pads = {"pads": pl.ElastomericBearing(count=4, spacing=2, stiffness=2.5e6)}
    result = pl.spectrum(bridge([end, *inner, end], having(cantilever(), piers=piers), pads, segments=2), SITE)
    assert result.warnings == []
    centre, outer = (result.response(f"bearing 1{x}", "displacement_longitudinal") for x in ("", " left pad"))
    assert outer > centre
