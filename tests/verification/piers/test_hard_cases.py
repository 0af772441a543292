"""Structures on which the solvers are tried hardest: like spans, brittle drops and mechanisms."""

import math

import numpy as np
import pytest

import pierlab as pl
from bridges import LINE_LOAD, PINNED_END, RIGIDITY, SPAN, bridge, on_rigid_supports, two_spans
from grounds import cap, pipe, sand, standing_on
from pierlab.analyses.preparation.bridge import spec_of
from pierlab.analyses.pushing.to_drift import push
from pierlab.engine import isolation
from pierlab.engine.solver import Solver
from pierlab.errors import MechanismError
from samples import DIAMETER, HEIGHT, MODULUS, WEIGHT, G, bent, cantilever, slow

COLUMN_RIGIDITY = MODULUS * math.pi * DIAMETER**4 / 64


@pytest.mark.parametrize("spans", [31, slow(40, engine=True), slow(50), slow(70)])
def test_every_period_of_a_viaduct_of_equal_spans(spans):
    model = on_rigid_supports(spans, segments=2).with_values({"decks.deck.torsion_constant": 500.0})
    modes = pl.modal(model, 30)
    moves = np.abs(modes.shapes[:, :, :3]).max(axis=1)
    vertical = modes.periods[moves.argmax(axis=1) == 2]
    # The three-moment equation, with a mass at each midspan and a phase of jπ / n from one span to the next.
    cos = np.cos(np.pi * np.arange(spans, 0, -1) / spans)
    flexibility = SPAN**3 / RIGIDITY * (1 / 48 - 3 * (1 + cos) / (128 * (2 + cos)))
    expected = 2 * np.pi * np.sqrt(LINE_LOAD * SPAN / 2 / G * flexibility)
    assert len(vertical) >= 10
    assert vertical == pytest.approx(expected[: len(vertical)], rel=5e-4)
    assert pl.modal(model, 3).periods == pytest.approx(modes.periods[:3], rel=1e-6)


@pytest.mark.parametrize("modes", [slow(6, engine=True), slow(12, engine=True), 19])
def test_piers_that_sway_alone_each_have_their_mode(modes):
    pier = cantilever("elastic", height=40.0, p_delta=False).with_values({"materials.concrete.unit_weight": 24e3})
    supports = [PINNED_END, *[pl.Support(pier="P", bearings="loose")] * 19, PINNED_END]
    model = bridge(supports, pier, {"loose": pl.SlidingBearing()}, lengths=[3.0] * 20, segments=2)
    mass = 24e3 / G * math.pi * DIAMETER**2 / 4
    period = 2 * math.pi * 40.0**2 / 1.875**2 * math.sqrt(mass / COLUMN_RIGIDITY)
    assert pl.modal(model, modes).periods == pytest.approx([period] * modes, rel=0.02)


def hollow(diameter, wall, bars, strength, steel, ties, **pier):
    rings = {"outer": {"count": bars[0], "size": "25 mm"}, "inner": {"count": bars[1], "size": "25 mm"}}
    section = {"shape": "hollow_circular", "diameter": diameter, "wall_thickness": wall, "cover": "50 mm"}
    section |= {"bars": rings | {"steel": "steel"}, "ties": {"type": "hoop", "steel": "steel"} | ties}
    return pl.Model(
        materials={"concrete": pl.Concrete(strength=strength), "steel": pl.Rebar(yield_strength=steel)},
        sections={"column": section | {"concrete": "concrete"}},
        piers={"P": pl.Pier(**pier)},
    )


def brittle():
    ties, columns = {"size": "10 mm", "spacing": "300 mm"}, pl.Columns(section="column", model="fiber")
    return hollow(2.6, 0.51, (57, 38), 25e6, 280e6, ties, height=13.9, weight=11836e3, columns=columns)


@pytest.mark.parametrize("direction", ["longitudinal", "transverse"])
def test_a_brittle_pier_keeps_its_bars_through_the_drop(direction):
    curve = pl.pushover(brittle(), direction, 0.02)
    assert curve.status == "finished" and curve.ultimate.cause == "concrete_crushing"
    assert 0 < curve.base_shear[-1] < 0.5 * curve.peak_base_shear
    assert curve.hinges[0].axial_force == pytest.approx(curve.hinges[0].axial_force[0], rel=1e-4)


@pytest.mark.filterwarnings("ignore:columns came close to an early failure in shear")
def test_a_tall_skewed_bridge_that_falls_over_beyond_its_ultimate():
    ties = {"size": "12 mm", "spacing": "150 mm", "cross_tie_spacing": "400 mm"}
    columns = pl.Columns(section="column", model="hinge")
    pier = hollow(3.7, 0.54, (80, 53), 30e6, 420e6, ties, height=34.2, weight=25942e3, columns=columns)
    end, inner = pl.Support(abutment="roller"), pl.Support(pier="P", bearings="fixed")
    sizes = {"area": 12.0, "vertical_inertia": 18.7, "lateral_inertia": 108.0, "torsion_constant": 32.7}
    sizes |= {"depth": 3.3, "added_weight": 144e3}
    model = bridge([end, inner, inner, end], pier, lengths=[60.0] * 3, skew="20 deg", segments=4)
    curve = pl.pushover(model.with_values({f"decks.deck.{key}": x for key, x in sizes.items()}), "transverse", 0.1)
    assert curve.status in ("collapsed", "finished") and curve.ultimate.cause == "core_crushing"


def push_that_stalls(model, drift, stalls_at, leaps=True):
    """Beyond a displacement no ordinary step converges."""

    def run():
        from pierlab.engine.loader import opensees

        advance = Solver.advance

        def stalling(solver, increment, patient=True):
            moved = max(abs(opensees().nodeDisp(node, 1)) for node in opensees().getNodeTags())
            return moved < stalls_at and advance(solver, increment, patient)

        spec = spec_of(model, model.subject(None), "longitudinal")
        Solver.advance = stalling
        if not leaps:
            Solver.leap = Solver.snap = lambda *_: False
        return push(spec, "longitudinal", drift)

    return isolation.call(run)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_last_step_that_leaps_ends_at_the_target(sign):
    curve = push_that_stalls(cantilever("elastic", p_delta=False), sign * 0.001, 0.985 * 0.001 * HEIGHT)
    assert curve.status == "finished" and curve.drift[-1] == pytest.approx(sign * 0.001, rel=1e-9)
    assert curve.base_shear[-1] == pytest.approx(sign * 3 * COLUMN_RIGIDITY / HEIGHT**2 * 0.001, rel=1e-6)


def test_every_series_ends_at_the_target():
    model = two_spans(standing_on(cap(soil="site"), {"pile": pipe(length=14, spring_spacing=2)}, [sand()]))
    plain = pl.pushover(model, drift=0.001)
    leapt = push_that_stalls(model, 0.001, 0.98 * plain.displacement[-1])

    def last(curve):
        series = [curve.displacement, curve.applied_load, curve.column_shears, curve.column_loads]
        series += [curve.piles[0].moment, curve.piles[0].yield_ratio, curve.hinges[0].ductility]
        series += [x for each in curve.components.values() for x in each.values()]
        return [np.abs(x[-1]).max() for x in series]

    assert last(leapt) == pytest.approx(last(plain), rel=0.005, abs=1e-9)


@pytest.mark.parametrize("model", ["hinge", "fiber"])
def test_a_failure_to_converge_is_no_collapse_though_p_delta_lowers_the_load(model):
    curve = push_that_stalls(cantilever(model, weight=2 * WEIGHT), 0.05, 0.025 * HEIGHT, leaps=False)
    assert curve.base_shear[-1] < 0.99 * curve.peak_base_shear
    assert curve.status == "not_converged" and curve.ultimate is None


def test_a_push_that_stalls_in_a_steep_drop_is_a_collapse():
    curve = push_that_stalls(brittle(), 0.05, 0.0136 * 13.9, leaps=False)
    assert curve.status == "collapsed" and "snaps back" in curve.reason and curve.ultimate


def on_a_pin(pier, rx):
    return standing_on(pl.SpringBase(x=1e11, y=1e11, z=1e11, rx=rx, ry=1e13, rz=1e13), pier=pier)


@pytest.mark.parametrize("p_delta", [True, False])
def test_a_bent_on_a_pin_is_a_mechanism(p_delta):
    model = on_a_pin(bent(), 1e3)
    with pytest.raises(MechanismError, match=r"pier P is a mechanism in the transverse.*foundations\.F"):
        pl.pushover(model, "transverse", -0.05, p_delta=p_delta)
    with pytest.raises(MechanismError, match="is a mechanism"):
        pl.cyclic(model, [1e-9, 0.05, -0.05], "transverse", p_delta=p_delta)
    assert pl.pushover(model, "longitudinal", 0.01).status == "finished"


def test_a_pier_stands_only_below_its_buckling_load():
    critical = 1 / (1 / HEIGHT / WEIGHT - HEIGHT / 3 / COLUMN_RIGIDITY)  # the base's stiffness at which it topples
    assert pl.pushover(on_a_pin(cantilever("elastic"), 1.02 * critical), "transverse", 0.01).status == "finished"
    with pytest.raises(MechanismError):
        pl.pushover(on_a_pin(cantilever("elastic"), 0.98 * critical), "transverse", 0.01)
