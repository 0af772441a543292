"""The checks that protect caps, joints, piles, seats and shear keys, against hand values and statics."""

import functools
import math

import numpy as np
import pytest

import pierlab as pl
from bridges import END, LINE_LOAD, SPAN, bridge
from grounds import cap, grid, pipe, sand, standing_on
from pierlab.analyses.for_checks.cap_statics import deck_load
from pierlab.assessment.protection.cap_forces import CapBeam
from pierlab.codes import shear
from pierlab.codes.joints import JointRegion
from pierlab.mechanics.foundations.pile_supports import PileSupports, Station
from pierlab.mechanics.foundations.soil_curves import Curve
from pierlab.mechanics.members.continuous_beam import reactions
from pierlab.units import FOOT, INCH, KIP, KSI
from pierlab.working import given
from samples import HEIGHT, WEIGHT, bent, cantilever, having, rectangular
from verification.codes.test_seismic_checks import SITE, short_column

pytestmark = pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")

MILD = pl.AashtoSeismic(pga="0.2 g", ss="0.5 g", s1="0.2 g", site_class="B")


def checks_of(model, direction="transverse", **changes):
    result = pl.assess(model.with_values({"seismic": SITE} | changes), direction)
    return {(check.name, check.where): check for check in result.checks}


def line(check, symbol):
    return next(each.value for each in check.working if each.symbol == symbol)


def overstrength_moment(model, load, direction="transverse"):
    return 1.2 * pl.moment_curvature(model, "column", load, direction).plastic_moment


@functools.cache
def two_columns():
    """The moments of the windward and the leeward column, by the Guide Specifications' iteration, and the checks."""
    model, overturning = bent(p_delta=False, cap={"length": 10.0}), 0.0
    for _ in range(4):
        moments = [overstrength_moment(model, WEIGHT + x * overturning) for x in (-1, 1)]
        overturning = (2 * sum(moments) / 7 * HEIGHT - sum(moments)) / 6
    return model, moments, overturning, checks_of(model)


def test_a_beam_on_pins():
    supports = np.array([0.0, 5.0, 10.0])
    assert reactions(supports, lambda x: -(x**2) / 2, 10, 50) == pytest.approx([15 / 8, 50 / 8, 15 / 8], rel=1e-5)
    # A couple M on the first support leaves −M / 4 over the second.
    assert reactions(supports, lambda x: 1 + 0 * x, 0, 1) == pytest.approx([-1.25 / 5, 1.5 / 5, -0.25 / 5], rel=1e-5)


def test_a_cap_between_two_columns():
    model, (windward, leeward), overturning, checks = two_columns()
    face, load, to_axis = math.sqrt(math.pi * 0.49) / 2, 2 * WEIGHT / 10, 1 + 2 * 1.0 / 7
    hogging = leeward * to_axis - (WEIGHT + overturning) * face + load * (2 + face) ** 2 / 2
    assert checks["cap flexure", "P cap, hogging"].demand == pytest.approx(hogging, rel=0.015)
    sagging, x = checks["cap flexure", "P cap, sagging"], 2 + face
    assert sagging.demand == pytest.approx(
        windward * to_axis + (WEIGHT - overturning) * face - load * x**2 / 2, rel=0.02
    )
    pull = 2 * windward / 7 - 2 * (windward + leeward) / 7 * x / 10
    assert sagging.capacity == pytest.approx(pl.moment_curvature(model, "cap", -pull).nominal_moment, rel=0.005)
    assert checks["cap shear", "P cap"].demand == pytest.approx(WEIGHT + overturning - load * x, rel=0.01)


def test_a_caps_shear_strength():
    """LRFD in N and mm: 0.166 √f'c b dv + Av fy dv / s. Fourteen bars lie 914 from the middle, and four between."""
    section, none = rectangular(2.0, 1.6, 6, 14, "40 mm"), given("N", 0, "force", "tension")
    depth = 0.9 * (1000 + (14 * 914 + 2 * 914 * (0.6 + 0.2)) / 18)
    concrete, stirrups = 0.166 * math.sqrt(35) * 1600 * depth, 4 * math.pi * 64 * 460 * depth / 100
    assert shear.beam_strength(section, 35e6, 460e6, none).value == pytest.approx(concrete + stirrups, rel=1e-3)
    pulled = shear.beam_strength(section, 35e6, 460e6, given("N", 0.25 * KSI * 3.2, "force", "tension"))
    assert pulled.value == pytest.approx(concrete / 2 + stirrups, rel=1e-3)
    bare = shear.beam_strength(section.model_copy(update={"ties": None}), 35e6, 460e6, none)
    assert bare.value == pytest.approx(concrete / 2 * 1.92 * 51 / (39 + depth / 25.4), rel=0.01)


@pytest.mark.parametrize(("count", "girders"), [(1, ()), (1, (-4.0, 0.0, 4.0)), (3, ()), (4, (-9.5, -3.1, 5.0, 8.0))])
def test_a_cap_is_in_equilibrium(count, girders):
    model = bent(count=count, cap={"length": 20.0, "girders": girders}, mass_height=1.5)
    if count > 2:
        model = model.with_values({"piers.P.columns.heights": [7.0, 8.0, 9.0, 8.0][:count]})
    (pier,) = pl.assess(model.with_values({"seismic": SITE}), "transverse").checked
    for sense in pier.hinging:
        end = CapBeam(pier.capacity.layout, deck_load(model, pier.capacity.layout), sense).section(20.0)
        assert [end.moment.value, end.shear.value, end.tension.value] == pytest.approx([0, 0, 0], abs=1)  # N, and N·m


def test_a_bents_overturning_closes_whatever_holds_its_deck():
    """Keys at the abutments let the deck resist the bent's rolling, which is not counted on."""
    model = seated(SITE, piers=bent(mass_height=1.5), skew="45 deg")
    result = pl.assess(model)
    for sense in result.checked[1].hinging:
        (left, right), shear = sense.columns, sense.shears.sum()
        couple = sense.sense * (right.base_load - left.base_load) * 3
        assert couple + left.base_moment + right.base_moment == pytest.approx(shear * (HEIGHT + 1 + 1.5))


def test_three_columns_share_the_dead_load_both_ways():
    model = bent(count=3, cap={"length": 12.0}).with_values({"seismic": SITE})
    (pier,) = pl.assess(model, "longitudinal").checked
    middle = {sense.shares_equally: sense.columns[1].top_load for sense in pier.hinging}
    assert middle == pytest.approx({True: WEIGHT, False: 5 / 8 * 3 * WEIGHT}, rel=1e-4)


def test_each_span_at_a_joint_bears_on_its_own_bearings():
    lines = {
        name: pl.ElastomericBearing(count=count, spacing=3.0, stiffness=9e6)
        for name, count in (("two", 2), ("four", 4))
    }
    joint = pl.Support(pier="P", joint=0.05, bearings="four", bearings_ahead="two")
    model = bridge([END, joint, END], bent(cap={"length": 10.0}), lines, lengths=[20.0, 30.0])
    found = deck_load(model, model.layout("P"))
    assert [x.of_weight for x in found.girders] == pytest.approx([0.1, 0.1, 0.3, 0.1, 0.3, 0.1])
    assert sum(x.offset * x.of_moment for x in found.girders) == pytest.approx(1) and not found.is_assumed
    assert deck_load(bent(), bent().layout()).is_assumed


def test_girders_off_centre_load_the_nearer_column():
    model = bent(cap={"length": 10.0, "girders": [-2.0, 0.0, 2.0, 4.0]}).with_values({"seismic": SITE})
    (pier,) = pl.assess(model).checked
    assert [x.top_load for x in pier.hinging[0].columns] == pytest.approx([2 * WEIGHT / 3, 4 * WEIGHT / 3])


def test_a_bent_of_walls_is_not_let_off_with_less_than_its_elastic_shear():
    wall = rectangular(0.7, 3.5, 4, 14).model_copy(update={"shape": "wall"})
    result = pl.assess(bent().with_values({"seismic": MILD, "sections.column": wall}), "transverse")
    assert next(x.demand for x in result.checks if x.name == "ductility demand") < 1
    for sense in result.checked[0].hinging:
        (left, right), shear = sense.columns, sense.shears.sum()
        couple = sense.sense * (right.base_load - left.base_load) * 3
        assert couple + left.base_moment + right.base_moment == pytest.approx(shear * HEIGHT)
        assert shear > result.spectrum.base_shears["transverse"]


@pytest.mark.slow
def test_a_fiber_bent_is_the_same_both_ways():
    model = bent("fiber", weight=1e6).with_values({"seismic": SITE, "seismic.overstrength_factor": 1.0})
    forth, back = pl.assess(model, "transverse").checked[0].hinging
    assert "V_o" in {x.shear.symbol for x in forth.columns} and forth.shears == pytest.approx(back.shears[::-1])


def test_overturning_that_yields_a_hinge_columns_bars_warns():
    narrow = bent(weight=1e6, mass_height=4.0).with_values({"piers.P.columns.spacing": 1.6})
    pushed = pl.pushover(narrow, "transverse", 0.02)
    ratio = -pushed.column_loads.min() / (24 * math.pi * 0.016**2 * 460e6)
    assert ratio > 1 and any(f"column 1 in tension ({ratio:.2f} times)" in text for text in pushed.warnings)


def test_a_jacket_at_the_base_leaves_the_top_bare():
    jacket = pl.SteelJacket(steel="plate", thickness=0.012, height=2.5)
    model = having(bent(), materials={"plate": pl.Steel(yield_strength=250e6)})
    checks = checks_of(model, **{"sections.column.jacket": jacket})
    strength, shear = checks["lateral strength", "P, transverse"], checks["shear at overstrength", "P, transverse"]
    bare = pl.moment_curvature(model, "column", line(shear, "P_top"), "transverse").plastic_moment
    assert line(shear, "M_p,top") == pytest.approx(bare, rel=0.01) and line(shear, "M_p,base") > 1.05 * bare
    assert line(strength, "M_ne,top") == pytest.approx(
        pl.moment_curvature(model, "column", WEIGHT).nominal_moment, rel=0.005
    )


def test_a_hammerhead_is_a_cantilever():
    model = bent(count=1, cap={"length": 10.0}, mass_height=1.5)
    reach, tilt = 5 - math.sqrt(math.pi * 0.49) / 2, 6 * overstrength_moment(model, WEIGHT) * 2.5 / 10.5 / 100
    moment = (WEIGHT / 10 + tilt) * reach**2 / 2 - tilt * reach**3 / 30
    assert checks_of(model)["cap flexure", "P cap, hogging"].demand == pytest.approx(moment, rel=1e-3)


def test_a_weak_cap_fails():
    checks = checks_of(bent(), **{"sections.cap.bars.size": "16 mm", "sections.cap.ties.spacing": 1.0})
    assert [check.verdict for (name, _), check in checks.items() if name.startswith("cap")] == ["fail"] * 3


def test_a_joints_principal_stresses():
    """Tc 8020 kN, vjv 4.113 MPa and fv 0.889 MPa."""
    sizes = [given("x", size, "length", "size") for size in (1.2, 1.2, 1.5, 1.5, 1.3)]
    bars = given("A", 24 * math.pi * 0.018**2, "area", "bars"), given("f", 469e6, "stress", "yield")
    region = JointRegion(*bars, *sizes, shear.specified_strength(28e6))
    stresses = region.principal_stresses(given("P", 3.6e6, "force", "load"))
    assert [each.value for each in stresses] == pytest.approx([3.692e6, 4.581e6], rel=1e-3)
    limits = region.most_compression, region.most_tension, region.cracking
    assert [x.value / 1e6 for x in limits] == pytest.approx([7, math.sqrt(28), 0.29 * math.sqrt(28)], rel=0.005)


def test_a_joint_takes_its_columns_loads_and_says_what_it_needs():
    model, _, overturning, checks = two_columns()
    area, tension, hoops = (
        24 * math.pi * 0.016**2,
        checks["joint tension", "P joints"],
        checks["joint hoops", "P joints"],
    )
    assert line(tension, "P_c") == pytest.approx(WEIGHT - overturning, rel=0.03)
    assert line(checks["joint compression", "P joints"], "P_c") == pytest.approx(WEIGHT + overturning, rel=0.01)
    assert (hoops.verdict, hoops.demand) == ("not checked", pytest.approx(0.29 * math.sqrt(35) / 460, rel=0.005))
    joint = pl.Joint(embedment=0.6, hoop_ratio=0.03, vertical_stirrups=0.21 * area, horizontal_ties=0.0)
    described = checks_of(model, **{"piers.P.joint": joint})
    verdicts = {name: check.verdict for (name, _), check in described.items() if name.startswith("joint")}
    assert described["joint hoops", "P joints"].demand == pytest.approx(0.4 * area / 0.6**2)
    assert [name for name, verdict in verdicts.items() if verdict != "pass"] == ["joint tension", "joint ties"]
    with pytest.raises(pl.InputError, match=r"joint\.embedment: is more than the joint's depth"):
        model.with_values({"piers.P.joint.embedment": "2.1 m"})


def on_piles(pier=None, groups=(), **pile):
    links = {"fixity_depth": 4.0, "diameter": 0.9, "wall_thickness": 0.03, "head": "pinned"}
    links |= {"compression_capacity": 9e6, "tension_capacity": 2e6}
    groups = groups or [pl.PileGroup(pile="pile", grid=grid())]
    return standing_on(cap(*groups), {"pile": pipe(**links | pile)}, pier=pier)


CAP_WEIGHT, PILE_WEIGHT = 7 * 8 * 1.5 * 24e3, 4 * 77e3 * math.pi * (0.45**2 - 0.42**2)


def test_pinned_piles_under_a_round_column():
    model = on_piles(cantilever(p_delta=False))
    checks, dead = checks_of(model), (WEIGHT + CAP_WEIGHT) / 4
    swayed = overstrength_moment(model, WEIGHT) * (1 + 1.5 / HEIGHT) * 2 / 16
    for way, added in (("transverse", swayed), ("oblique", math.sqrt(2) * swayed)):
        pressed, pulled = (checks[f"pile {name}", f"P piles, {way}"] for name in ("compression", "tension"))
        assert (pressed.demand, pressed.capacity) == pytest.approx((dead + added + PILE_WEIGHT, 9e6), rel=0.003)
        assert (pulled.demand, pulled.capacity) == pytest.approx((max(added - dead, 0), 0.8 * 2e6), rel=0.02)
    unknown = checks_of(model, **{"piles.pile.compression_capacity": None, "piles.pile.tension_capacity": None})
    assert unknown["pile compression", "P piles, oblique"].verdict == "not checked"
    assert checks_of(model, **{"piles.pile.tension_capacity": 0})["pile tension", "P piles, oblique"].verdict == "fail"


_LOPSIDED = pl.PileGroup(pile="pile", positions=[(-2, -3), (2, -3), (-2, 0.5), (2, 0.5), (-2, 3), (2, 3)])


@pytest.mark.parametrize(
    "model",
    [
        on_piles(cantilever(p_delta=False), head="fixed"),
        on_piles(bent(p_delta=False), [_LOPSIDED], head="fixed", compression_capacity=2e7, tension_capacity=2e7),
        standing_on(
            cap(soil="site"),
            {"pile": pipe(length=28, diameter=1.0, wall_thickness=0.03, spring_spacing=1)},
            [sand()],
            cantilever(p_delta=False),
        ),
    ],
)
def test_pile_loads_are_those_of_the_pushover(model):
    """Without overstrength the hinges carry what they do in the pushover, whose piles are a model of their own."""
    check = checks_of(model, **{"seismic.overstrength_factor": 1.0})["pile compression", "P piles, transverse"]
    pushed = [pl.pushover(model, "transverse", drift) for drift in (0.015, -0.015)]
    greatest = max(pile.axial_load[:, 0].max() for curve in pushed for pile in curve.piles)
    assert 0.98 * greatest < check.demand - line(check, "W_p") < 1.12 * greatest
    assert line(check, "M_h") > 0


def test_a_piles_axial_stiffness_counts_its_soil():
    """On even springs k, a bar has √(k EA) tanh(L √(k / EA))."""
    depths, rigidity, spring = np.linspace(0, 20, 201).tolist(), 5e9, 4e7
    stations = [Station(x, friction=[Curve.through(1, spring * (0.1 if 0 < x < 20 else 0.05))]) for x in depths]
    found = PileSupports(stations, Curve.through(1, 0)).axial_stiffness(rigidity)
    assert found == pytest.approx(math.sqrt(spring * rigidity) * math.tanh(20 * math.sqrt(spring / rigidity)), rel=1e-3)


def test_a_row_of_piles_that_gravity_yields():
    row = pl.PileGroup(pile="pile", positions=[(1.0, -2.0), (1.05, 0.0), (1.0, 2.0)])
    checks = checks_of(on_piles(groups=[row], head="fixed", diameter=0.6, wall_thickness=0.012), "longitudinal")
    assert checks["displacement", "P, longitudinal"].verdict == "fail"
    assert checks["pile compression", "P piles"].demand == pytest.approx((WEIGHT + CAP_WEIGHT) / 3, rel=0.01)


def test_rust_does_not_quietly_ease_the_protection():
    rusted = {"seismic": SITE, "sections.column.bars.area_loss": 0.2, "sections.column.ties.area_loss": 0.4}
    result = pl.assess(bent().with_values(rusted), "transverse")
    assert any("milder" in text for text in result.warnings)
    assert line(next(x for x in result.checks if x.name == "joint hoops"), "f_yh") == 460e6


@pytest.mark.slow
def test_a_curved_bridges_two_seats_are_alike():
    strong = {"seismic.s1": "1.2 g", "seismic.ss": "3 g"}
    first, last = (
        x for x in pl.assess(seated(SITE, radius=80.0).with_values(strong)).checks if x.name == "seat length"
    )
    assert line(first, "Δ_1") == pytest.approx(line(last, "Δ_1"), rel=1e-3) and first.demand > 24 * INCH


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("joint.width", 30.0),
        ("joint.vertical_stirrups", "3200 m2"),
        ("cap.girders", [1.0]),
        ("cap.girders", [-1.0, 6.0]),
    ],
)
def test_impossible_joints_and_girders(key, value):
    with pytest.raises(pl.InputError, match=key):
        bent(cap={"length": 10.0}).with_values({f"piers.P.{key}": value})


def seated(seismic, supports=None, **layout):
    pads = {"pads": pl.ElastomericBearing(count=4, stiffness=2e6)}
    end = pl.Support(abutment="seat", bearings="pads", seat_width=0.7, shear_key=pl.ShearKey(strength=1e6))
    middle = pl.Support(pier="P", bearings="pads", shear_key=pl.ShearKey(strength=1e6))
    return bridge(supports or [end, middle, end], bearings=pads, segments=2, **layout).with_values({"seismic": seismic})


def test_seats_and_keys_by_aashto():
    model = seated(MILD, skew="30 deg")
    result = pl.assess(model)
    checks = {(check.name, check.where): check for check in result.checks}
    needed = 1.5 * (8 + 0.02 * 2 * SPAN / FOOT + 0.08 * HEIGHT / FOOT) * (1 + 0.000125 * 900) * INCH
    assert [checks["seat length", f"abutment {at}"].demand for at in (1, 3)] == pytest.approx([needed] * 2)
    assert ("seat length", "P") not in checks
    along, across = (each.hinging[0].shears.sum() for each in result.checked)
    assert checks["shear keys", "P"].demand == pytest.approx(math.hypot(across * math.sqrt(0.75), along / 2))
    assert checks["shear keys", "P"].verdict == "fail"
    fuse = checks["shear keys", "abutment 1"]
    # With two segments, half of a span's weight stands at its middle.
    assert (fuse.demand, fuse.capacity) == pytest.approx((1e6, (1 / 4 + 5 / 32) * SPAN * LINE_LOAD), rel=0.01)


def test_a_seat_follows_the_movement_in_strong_shaking():
    """One span on two lines of pads is one mass on a spring."""
    end = pl.Support(abutment="seat", bearings="pads", seat_width=0.7, shear_key=pl.ShearKey(strength=1e6))
    strong = {
        "seismic.backfill": False,
        "seismic.s1": "1.5 g",
        "seismic.ss": "2 g",
        "abutments.seat.lateral_strength": 1.4e6,
    }
    model = seated(SITE, [end, end]).with_values(
        strong | {"seismic.criteria": "caltrans", "seismic.seat_allowance": 0.4}
    )
    period = 2 * math.pi * math.sqrt(SPAN * LINE_LOAD / 9.80665 / 16e6)
    moved = min(1.5 * 1.5 / period, 2.0) * 9.80665 * (period / 2 / math.pi) ** 2
    seat, _, key, _ = pl.assess(model).checks[:4]
    assert (seat.demand, seat.verdict) == (pytest.approx(moved + 0.4, rel=0.01), "fail")
    assert (key.demand, key.capacity) == pytest.approx((1e6, 0.75 * 1.4e6))
    assert pl.assess(model.with_values({"seismic.criteria": "aashto"})).checks[2].ratio == pytest.approx(1.5 / 1.4)


@pytest.mark.slow
def test_an_in_span_hinge_takes_the_frame_that_moves_more():
    model = bridge([END, *[pl.Support(pier="P", monolithic=True)] * 3, END], segments=2)
    hinge = {"at": 24.0, "gap": 0.05, "seat_width": 0.8, "skew": "20 deg"}
    model = model.with_values(
        {"seismic": SITE, "seismic.s1": "1.2 g", "seismic.ss": "3 g", "bridge.spans.1.hinge": hinge}
    )
    result = pl.assess(model)
    (seat,) = (check for check in result.checks if check.where == "span 2 hinge")
    moved = max(result.spectrum.response(x, "displacement_longitudinal") for x in ("P 2", "P 3", "span 2 bearing"))
    factor = max(pier.magnifier for pier in result.checked[::2])
    assert seat.demand == pytest.approx((4 * INCH + 1.65 * factor * moved) * 1.1, rel=0.02) and seat.demand > 24 * INCH
    assert [x.verdict for x in result.checks if x.name == "seat length" and x is not seat] == ["not checked"] * 2


def test_a_pier_taken_from_a_bridge_warns_of_its_share_of_the_deck():
    model = bridge([END, pl.Support(pier="P", monolithic=True), END], segments=2).with_values({"seismic": SITE})
    for weight in (None, WEIGHT):
        warnings = pl.assess(model.with_values({"piers.P.weight": weight}), pier="P").warnings
        assert any("carries half of each span" in text for text in warnings) == (weight is None)


def test_caltranss_shear_stress():
    """Against a public implementation, which gives 0.15672 ksi by AASHTO and 0.15487 by Caltrans."""
    ties = {"size": "1 in", "spacing": "3.6 in"}
    section = (
        short_column()
        .with_values(
            {"sections.column.diameter": math.sqrt(7200 / math.pi) * INCH}
            | {f"sections.column.ties.{key}": x for key, x in ties.items()}
        )
        .sections["column"]
    )
    load, ductility = given("P", 800 * KIP, "force", "load"), given("μ", 4, "", "ductility")
    for caltrans, stress in ((False, 0.15672), (True, 0.15487)):
        found = shear.column_strength(section, 4 * KSI, 68 * KSI, load, "longitudinal", ductility, caltrans=caltrans)
        assert found.operands[0].operands[0].value == pytest.approx(stress * KSI * 0.8 * section.area, rel=1e-4)


def test_a_steel_jacket_confines_as_ties_do():
    """It lifts fs to its cap of 0.35 ksi, and Vs to that of 0.25 √f'c Ae."""
    section, root = short_column().sections["column"], math.sqrt(28e6 / KSI)
    load, ductility = given("P", 3.6e6, "force", "load"), given("μ", 4, "", "ductility")
    stress = 0.032 * (0.35 / 0.15 + 3.67 - 4) * (1 + 3.6e6 / (2 * KSI * section.area)) + 0.25
    found = shear.column_strength(section, 28e6, 414e6, load, "longitudinal", ductility, by_jacket=7010e3)
    assert found.value == pytest.approx(stress * root * KSI * 0.8 * section.area)


def test_caltrans_beside_aashto():
    model = short_column().with_values({"seismic.criteria": "caltrans"})
    by_aashto, by_caltrans = ({x.name: x for x in pl.assess(each).checks} for each in (short_column(), model))
    factor = line(by_aashto["displacement"], "R_d")
    assert factor > 1.2 and by_caltrans["displacement"].demand == pytest.approx(
        by_aashto["displacement"].demand / factor
    )
    assert (by_aashto["ductility demand"].capacity, by_caltrans["ductility demand"].capacity) == (5, 4)
    assert by_caltrans["least ties"].demand == pytest.approx(0.007)  # 3.9 ft, at 11 % of f'c Ag
    assert all(check.clause.startswith("Caltrans SDC") for check in by_caltrans.values())
    heavy = model.with_values({"sections.column.bars.size": "40 mm"})
    (ties,) = (check for check in pl.assess(heavy).checks if check.name == "least ties")
    assert (ties.demand, ties.capacity) == (3, pytest.approx(pl.ductility(heavy).ductility))
