"""Piers as a bridge's deck holds them, and the weight that it moves onto them."""

import math
from dataclasses import replace

import numpy as np
import pytest

import pierlab as pl
from bridges import END, LINE_LOAD, SPAN, box_bridge, bridge, isolated, two_spans
from grounds import spring, standing_on
from pierlab.analyses.dynamic.setup import prepare
from pierlab.analyses.preparation.bridge import spec_of
from pierlab.analyses.pushing.to_drift import push
from pierlab.analyses.response import cautions
from pierlab.engine import eigen, isolation
from samples import HEIGHT, MODULUS, bent, cantilever, noise, overloads, slow

REACTION = 1.25 * SPAN * LINE_LOAD
SITE = pl.AashtoSeismic(pga="0.5 g", ss="1.2 g", s1="0.45 g", site_class="D")


def check_of(result, name, direction):
    return next(each for each in result.checks if each.name == name and each.where.endswith(direction))


def test_a_single_column_under_a_box_deck_hinges_at_both_ends():
    curve = pl.pushover(box_bridge(), "transverse", 0.02)
    strength = pl.moment_curvature(box_bridge(), axial=curve.column_loads[0, 0]).moment.max()
    assert strength == pytest.approx(12_335e3, rel=0.002)
    assert [hinge.name for hinge in curve.hinges] == ["P1 column base", "P1 column top"]
    for hinge in curve.hinges:
        assert 0.92 * strength < np.abs(hinge.moment["width"]).max() <= strength
        assert hinge.length("width") == pytest.approx(0.044 * 470 * 0.032)  # the least, as L is only 3.5 m
    assert curve.hinges[0].length("depth") == pytest.approx(0.08 * 7 + 0.022 * 470 * 0.032)
    assert 3200e3 < curve.components["P1"]["base_shear"].max() < 4026e3


def test_the_mechanism_of_a_held_column():
    model = two_spans()
    curve, moment = (
        pl.pushover(model, "transverse", 0.03, p_delta=False),
        pl.moment_curvature(model, "column", REACTION),
    )
    assert curve.components["P"]["base_shear"][-1] == pytest.approx(2 * moment.plastic_moment / HEIGHT, rel=0.005)


def test_without_its_top_hinge_the_column_is_named_as_overloaded():
    def as_cantilever(pier):
        return replace(pier, columns=tuple(replace(each, hinges=each.hinges[:1]) for each in pier.columns))

    spec = isolation.call(spec_of, box_bridge(), None, "transverse").with_piers(as_cantilever)
    (warning,) = isolation.call(push, spec, "transverse", 0.02).warnings
    assert warning.startswith(f"{cautions.OVERLOADED}: P1 column top (3.")


@pytest.mark.parametrize("torsion", [slow(7.0), 0.5, slow(1e-3)])
def test_the_collapse_drift_and_the_capacity_are_the_bridges_own(torsion):
    model = box_bridge().with_values({"decks.box.torsion_constant": torsion})
    own = pl.pushover(model, "transverse", 0.06)
    assert pl.history(model, noise(seconds=0.5), "transverse").collapse_drift == pytest.approx(
        own.ultimate_drift, rel=0.01
    )
    across = pl.assess(model).piers[1]
    assert across.curve.yield_drift == pytest.approx(own.yield_drift, rel=0.02)
    base, top = (hinge.at(own.ultimate.step).moment["width"][0] for hinge in own.hinges)
    span = 7 * abs(base / (base - top))
    assert across.caltrans.hinge_length == pytest.approx(max(0.08 * span + 0.331, 0.662), rel=0.03)
    assert pl.ductility(model, "transverse").hinge_length == across.caltrans.hinge_length


def test_piers_that_roll_together_do_not_hold_each_other():
    three, many = (
        isolation.call(spec_of, bridge([END, *[pl.Support(pier="P")] * count, END], segments=2), None, "transverse")
        for count in (2, 19)
    )
    assert [pier.layout.hold.stiffness for pier in three.piers] == pytest.approx(
        [MODULUS / 2.4 * 5 / SPAN] * 2, rel=0.03
    )
    first, third, middle = (many.piers[at].layout.moment_ratio("transverse") for at in (0, 2, 9))
    assert first == 1 and third > 0.5 and middle < 0.2


@pytest.mark.parametrize("heights", [(7, 12, 7), (8, 8, 8, 8, 8)])
def test_a_pier_is_held_through_neighbours_that_have_hinged(heights):
    piers = {f"P{at}": cantilever(height=height).piers["P"].model_dump() for at, height in enumerate(heights)}
    model = bridge(
        [END, *(pl.Support(pier=name) for name in piers), END], cantilever().with_values({"piers": piers}), segments=2
    )
    middle, curve = f"P{len(heights) // 2}", pl.pushover(model, "transverse", 0.07)
    own = next(x for x in curve.events if x.name == "ultimate" and x.where.startswith(middle))
    drift = np.interp(own.step, np.arange(len(curve.drift)), curve.components[middle]["drift"])
    assert prepare(model, "transverse").collapse_drifts[middle]["transverse"] == pytest.approx(drift, rel=0.05)
    assert own.hinge_length == pytest.approx(max(0.04 * max(heights) + 0.324, 0.648), rel=0.01)


def test_the_checks_of_a_held_column():
    model = two_spans().with_values({"seismic": SITE, "decks.deck.radius_of_gyration": 0})
    result, moment = pl.assess(model), pl.moment_curvature(model, "column", REACTION).plastic_moment
    for direction, hinges in (("longitudinal", 1), ("transverse", 2)):
        shear = check_of(result, "shear at overstrength", direction)
        assert shear.demand == pytest.approx(1.2 * hinges * moment / HEIGHT, rel=0.002)
    # While it is elastic, the ductility demand is the spectrum's moment over the strength.
    elastic = result.spectrum.response("P column base", "moment_transverse") / moment
    assert elastic < 1
    assert check_of(result, "ductility demand", "transverse").demand == pytest.approx(elastic, rel=0.02)


def test_a_pier_taken_out_of_its_bridge_says_so():
    with pytest.warns(pl.PierlabWarning, match="alone is a free cantilever"):
        pl.pushover(box_bridge(), "transverse", 0.001, pier="P1")


def test_the_decks_weight_moves_with_it_across_a_bearing():
    model = isolated().with_values(
        {"piers.P1.height": 7, "piers.P1.columns": pl.Columns(section="column", model="hinge")}
    )
    model = model.with_values({"piers.P1.columns.hinge.offset": 0})
    curve, on_bearing = pl.cyclic(model, [0.3]), pl.gravity(model).reactions["bearing 2"]
    moment = abs(curve.hinges[0].moment["depth"][-1])
    assert moment == pytest.approx(curve.components["P1"]["base_shear"][-1] * 7 + on_bearing * 0.3, rel=0.002)
    assert moment == pytest.approx(9633e3, rel=0.03)  # by hand, without the further sway that this moment causes


def test_both_eigenvalue_solvers_see_that_weight(monkeypatch):
    pads = {"pads": pl.ElastomericBearing(count=4, stiffness=2e6)}
    model = bridge([END, *[pl.Support(pier="P", bearings="pads")] * 5, END], bearings=pads, segments=4)
    sparse = pl.modal(model).periods
    monkeypatch.setattr(eigen, "_LARGEST_DENSE_MODEL", 5000)
    assert sparse == pytest.approx(pl.modal(model).periods, rel=0.002)


def test_the_weight_of_a_raised_deck_leans_on_the_pier_as_it_does_alone():
    end, soft = pl.Support(abutment="seat", bearings="soft"), {"soft": pl.ElastomericBearing(count=1, stiffness=1e5)}
    model = bridge([end, pl.Support(pier="P"), end], cantilever(mass_height=2.0), soft, segments=2)
    model = model.with_values({"decks.deck.torsion_constant": 1e-3})
    model = model.with_values({"piers.P.weight": pl.gravity(model).reactions["bearing 2"]})
    inside = pl.pushover(model, "transverse", 0.02).components["P"]["base_shear"][-1]
    with pytest.warns(pl.PierlabWarning):
        assert inside == pytest.approx(pl.pushover(model, "transverse", 0.02, "P").base_shear[-1], rel=0.01)


@pytest.mark.parametrize("skew", ["0 deg", "20 deg", "45 deg", "-60 deg"])
def test_a_round_column_is_as_strong_at_any_skew(skew):
    model = box_bridge().with_values({"bridge.skew": skew, "decks.box.torsion_constant": 1e-3})
    assert pl.pushover(model, drift=0.03).peak_base_shear == pytest.approx(1683e3, rel=0.003)


def test_a_skewed_bent_of_round_columns_has_its_mechanisms_strength():
    """Led along the bridge, it sways in its plane over the clear 7 m, and out of it over the 9 m to the bearings."""
    model = two_spans(bent(cap={"model": "elastic", "stiffness_factor": 10}), skew="30 deg")
    with pytest.warns(pl.PierlabWarning, match=cautions.BIAXIAL):  # the moment that does no work is still too large
        curve = pl.pushover(model.with_values({"decks.deck.lateral_inertia": 4000.0}), drift=0.08, p_delta=False)
    moment = pl.moment_curvature(model, "column", REACTION / 2).plastic_moment
    within, out_of = math.sin(math.pi / 6) / 7, math.cos(math.pi / 6) / 9
    # In the bent's own axes it would be 25 % too strong.
    assert curve.base_shear[-1] == pytest.approx(2 * moment * (math.hypot(within, out_of) + within), rel=0.1)


@pytest.mark.parametrize(("second", "warns"), [(1.0, True), (0.05, False)])
def test_two_components_that_yield_both_axes_say_so(second, warns, recwarn):
    first = noise(1, 4).acceleration
    pair = [pl.Record(name, 0.01, share * first, False, "one") for name, share in (("a", 1), ("b", second))]
    result = pl.history(cantilever(), pair, scale=2, components="pair")
    assert result.events[0].hinge_ductility > 2
    assert [f"{cautions.BIAXIAL}: column base (1.4" in each for each in result.warnings] == [True] * warns
    assert len(recwarn) == warns


@overloads
@pytest.mark.parametrize(("support", "leaves_by"), [(0, 1), (2, -1)])
def test_only_moving_off_the_seat_unseats(support, leaves_by):
    seat = pl.Support(abutment="seat", bearings="free")
    model = bridge([seat, pl.Support(pier="P"), seat], cantilever("elastic"), seat_gap=0.5)
    model = model.with_values({f"bridge.supports.{support}.seat_width": 0.1})
    assert pl.pushover(model, drift=-leaves_by * 0.02).status == "finished"
    off = pl.pushover(model, drift=leaves_by * 0.02)
    assert off.reason == "the deck has left its seat" and abs(off.displacement[-1]) == pytest.approx(0.1, abs=0.003)


@overloads
def test_a_span_falls_at_a_joint_only_as_that_opens():
    cut = pl.Support(pier="P", joint=0.5, bearings="fixed", bearings_ahead="free", seat_width=0.1)
    model = bridge([END, cut, pl.Support(abutment="seat", bearings="fixed")], cantilever("elastic"))
    assert [pl.pushover(model, drift=drift).status for drift in (0.02, -0.02)] == ["finished", "collapsed"]


def test_an_elastic_cap_that_would_yield_is_named():
    model = bent(cap={"model": "elastic"}).with_values({"sections.cap.bars.size": "16 mm"})
    with pytest.warns(pl.PierlabWarning, match="keeps elastic would have yielded: cap span 1"):
        curve = pl.pushover(model, "transverse", 0.02, p_delta=False)
    # The column's hinge passes on Mp + V d / 2, which falls to the column's face.
    moment = pl.moment_curvature(model, "column", 4e6).plastic_moment * (1 + 2 / 7) * (6 - 1.4) / 6
    ratio = moment / pl.interaction(model, "cap").strength(0.0)
    assert float(curve.warnings[0].split("(")[1].split()[0]) == pytest.approx(ratio, rel=0.02)


@pytest.mark.parametrize("analysis", [pl.assess, pl.ductility])
def test_a_bent_that_is_free_to_turn_is_a_mechanism(analysis):
    with pytest.raises(pl.InputError, match="is a mechanism"):
        analysis(standing_on(spring().model_copy(update={"rx": 1e3}), pier=bent()), "transverse")


@pytest.mark.parametrize(("stiffness", "hold"), [(1e11, True), (3e8, False)])
def test_the_caltrans_equations_are_used_only_where_they_hold(stiffness, hold):
    result = pl.assess(standing_on(spring().model_copy(update={"ry": stiffness}))).capacity.caltrans
    assert math.isfinite(result.ductility) == hold and "foundation" in result.note


def test_a_pier_that_only_leans_on_its_bridge_says_where_its_collapse_drift_comes_from():
    leaning = standing_on(spring().model_copy(update={"ry": 1e3}))
    model = bridge([pl.Support(abutment="seat", bearings="fixed"), pl.Support(pier="P"), END], leaning, segments=2)
    (warning,) = prepare(model, "longitudinal").warnings
    assert warning.startswith("no pushover gives the collapse drift of P (longitudinal), which")
    assert not prepare(model.with_values({"limits.collapse_drift": 0.03}), "longitudinal").warnings


def test_the_ductility_of_like_piers_is_that_of_the_least_ductile():
    """The middle of a viaduct is hardly held, so its hinge is short against its shear span."""
    viaduct = bridge([END, *[pl.Support(pier="P")] * 19, END], segments=2)
    held = viaduct.with_values({"decks.deck.torsion_constant": 5e3})
    free = pl.ductility(viaduct, "longitudinal").ductility
    assert pl.ductility(viaduct, "transverse").ductility == pytest.approx(free, rel=0.05)
    assert pl.ductility(held, "transverse").ductility > 1.15 * free
