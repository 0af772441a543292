"""Whole structures in the condensed solver: against closed forms, and against OpenSees in every column of a run."""

import math
from dataclasses import replace

import numpy as np
import pytest

import pierlab as pl
from bridges import isolated, pounding
from drawn import drawn_bridge
from grounds import every_kind
from old_columns import old_bent, old_column
from pierlab.analyses.condensed.extraction.condense import Condensed
from pierlab.analyses.condensed.solvers import Solvers, condensed_apart
from pierlab.analyses.dynamic.earthquake import Shaking
from pierlab.analyses.dynamic.life import Step
from pierlab.analyses.dynamic.setup import prepare
from pierlab.analyses.response import cautions
from samples import HEIGHT, G, bent, cantilever, noise

CODED = pl.Hinge(rule="asce41-13", condition="i", tie_ratio=0.002, length=0.6)
EXACT = ("status", "failure_mode", "at_rest", "rescaled", "record", "scale", "time_step")
# Below these a demand is only round-off, or what is left of the last vibration.
SMALL = {"residual_drift": 3e-3, "dissipated_energy": 1e4, "energy_error": 0.1, "restrainer_force": 1e5}
SMALL |= {"hinge_ductility": 1.0, "park_ang": 0.1, "break_ratio": 0.3}


def solvers_of(model, direction="longitudinal", components="one", **options):
    setup = prepare(model, direction, components=components, **options)
    setup = setup.for_campaign(setup, exact=False)
    condensed = condensed_apart(setup)
    assert isinstance(condensed, Condensed), condensed
    return Solvers(setup, condensed, None)


def shaking(solvers, sa_g, seed=0, seconds=5.0):
    first, *others = (noise(seed + 10 * at, seconds) for at in range(len(solvers.setup.axes)))
    return Shaking(first, sa_g / first.sa_g(solvers.setup.period), 0.02, tuple(others))


def assert_alike(solvers, steps, share):
    """Returns the last row."""
    by_each = (each.run_sequence(steps) for each in (solvers, replace(solvers, condensed=None)))
    for fast, reference in zip(*by_each, strict=True):
        ours, theirs = fast.as_row(), reference.as_row()
        assert list(ours) == list(theirs) and (ours["solver"], theirs["solver"]) == ("condensed", "opensees")
        assert {key: ours[key] for key in EXACT} == {key: theirs[key] for key in EXACT}
        assert [x for x in cautions.KINDS if x in ours["warnings"]] == [
            x for x in cautions.KINDS if x in theirs["warnings"]
        ]
        for key, value in theirs.items():
            if isinstance(value, float) and key != "seconds":
                least = SMALL.get(key.rpartition(":")[2], 2e-3)
                assert ours[key] == pytest.approx(value, rel=share, abs=share * least, nan_ok=True), key
    return ours


def with_hinge(model, **hinge):
    return model.with_values({f"piers.P.columns.hinge.{key}": value for key, value in hinge.items()})


@pytest.mark.parametrize("components", ["one", "pair", "pair_and_vertical"])
def test_an_elastic_bent_is_the_same_to_many_digits(components):
    solvers = solvers_of(bent("elastic", mass_height=1.2), "transverse", components)
    assert_alike(solvers, [Step(shaking(solvers, 0.1))], 5e-4)


def test_an_oscillator_overshoots_a_sudden_load_as_its_damping_says():
    solvers = solvers_of(cantilever("elastic", p_delta=False))
    (result,) = solvers.run_sequence([Step(Shaking(pl.Record("steady", 0.002, np.full(3000, 0.05 * G))))])
    static = 0.05 * G * (solvers.setup.period / 2 / math.pi) ** 2 / HEIGHT
    assert result.peak_drift == pytest.approx(
        static * (1 + math.exp(-0.05 * math.pi / math.sqrt(1 - 0.05**2))), rel=2e-3
    )


def test_a_yielding_pier_takes_a_sudden_load_as_the_energy_says():
    """Undamped and without hardening, a load of 3/4 of its strength takes it to 1 / (2 (1 − 3/4)) times its yield."""
    model = with_hinge(cantilever(p_delta=False, damping=pl.Damping(ratio=1e-6)), post_yield_ratio=0.0)
    at_yield = pl.pushover(model, drift=0.02).first("yield")
    steady = pl.Record("steady", 0.002, np.full(900, 0.75 * G * at_yield.base_shear / model.piers["P"].weight))
    (result,) = solvers_of(model).run_sequence([Step(Shaking(steady, rest_ratio=10.0))])
    assert result.peak_drift == pytest.approx(2 * at_yield.drift, rel=3e-3)


@pytest.mark.parametrize(
    ("model", "components", "levels_g", "options"),
    [
        (bent(), "one", [1.2, 0.3, 1.6], {}),
        (with_hinge(bent(), axial_load="overturning", rule="imk"), "one", [1.5, 1.5], {}),
        (bent().with_values({"piers.P.columns.hinge": CODED}), "pair", [0.5, 0.6], {"time_step": 0.002}),
        (bent(damping=pl.Damping(model="mass")), "one", [0.5], {"angle": "30 deg"}),
        (bent(damping=pl.Damping(model="tangent"), mass_height=1.5), "pair_and_vertical", [0.9], {}),
        (cantilever(height=14), "pair_and_vertical", [0.12], {}),
    ],
    ids=["takeda", "imk", "asce 41", "at an angle", "vertical", "slender"],
)
def test_hinges_through_a_sequence(model, components, levels_g, options):
    solvers = solvers_of(model, "transverse", components, **options)
    last = assert_alike(solvers, [Step(shaking(solvers, x, seed)) for seed, x in enumerate(levels_g)], 0.03)
    assert last["hinge_ductility"] > 1.5


@pytest.mark.parametrize(
    ("model", "components", "levels_g", "mode"),
    [
        (old_bent(), "one", [0.9, 1.0, 2.0], "flexure_shear"),
        (old_column(pitch=0.6, height=2.0), "pair", [1.2, 3.0], "flexure_shear"),
        (old_column(splice=pl.Splice(length=0.72)), "one", [0.5, 0.4, 1.5], "splice"),
    ],
    ids=["bent", "squat", "splice"],
)
def test_brittle_columns_fail_alike(model, components, levels_g, mode):
    solvers = solvers_of(model, "transverse", components, time_step=0.002)
    last = assert_alike(solvers, [Step(shaking(solvers, x, seed, 3)) for seed, x in enumerate(levels_g)], 0.03)
    assert (last["status"], last["failure_mode"]) == ("collapsed", mode)


@pytest.mark.parametrize("kind", ["spring", "links", "soil"])
def test_foundations(kind):
    solvers = solvers_of(every_kind()[kind], time_step=0.002)
    assert assert_alike(solvers, [Step(shaking(solvers, 0.4, seconds=3))], 0.03)["hinge_ductility"] > 1


@pytest.mark.parametrize("components", ["one", "pair"])
def test_p_delta_follows_the_load_from_a_long_column_to_a_short_one(components):
    columns = {"piers.P.columns.heights": [18.0, 12.0], "piers.P.height": 18.0, "piers.P.columns.spacing": 2.5}
    solvers = solvers_of(bent().with_values(columns), "transverse", components, time_step=0.004)
    assert assert_alike(solvers, [Step(shaking(solvers, 0.35))], 0.005)["hinge_ductility"] > 2


def test_isolators_slide_alike_in_plan():
    solvers = solvers_of(isolated(), components="pair")
    assert (
        assert_alike(solvers, [Step(shaking(solvers, 0.1, seed, 3)) for seed in (0, 1)], 0.01)["bearing_displacement"]
        > 0.02
    )


def test_decks_pound_alike():
    """With longer steps, each blow magnifies what the two solvers' steps differ by."""
    solvers = solvers_of(pounding(), time_step=0.002)
    assert (
        assert_alike(solvers, [Step(replace(shaking(solvers, 0.12, seconds=2), rest_ratio=1.0))], 0.03)["joint_opening"]
        > 0.01
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", [1, 2, 3, 4, 7, 9, 100, 101, 104, 203, 204])
def test_drawn_bridges(seed):
    options = ("longitudinal", "transverse")[seed % 2], ("one", "pair", "pair_and_vertical")[seed % 3]
    solvers = solvers_of(drawn_bridge(seed), *options)
    assert_alike(solvers, [Step(replace(shaking(solvers, 0.3, seed, 3), rest_ratio=1.0))], 0.05)


def test_a_probe_leaves_the_state_as_it_was():
    solvers = solvers_of(old_bent(), "transverse")
    first, probe, second = (shaking(solvers, sa_g, seed) for seed, sa_g in enumerate((0.8, 3.0, 0.5)))
    branched, plain = (
        solvers.run_sequence(x) for x in ([Step(first), Step(probe, True), Step(second)], [Step(first), Step(second)])
    )
    assert branched[1].status == "collapsed"
    assert branched[2].as_row() | {"seconds": 0} == plain[1].as_row() | {"seconds": 0}


def test_the_other_way_and_a_halved_step_change_nothing():
    coarse, fine = (solvers_of(bent(), "transverse", time_step=step) for step in (0.002, 0.001))
    forth = shaking(coarse, 2.0)
    back = replace(forth, record=forth.record.scaled(-1))
    drifts = [x.run_sequence([Step(way)])[0].peak_drift for x, way in ((coarse, forth), (coarse, back), (fine, forth))]
    assert drifts[1] == pytest.approx(drifts[0], rel=1e-5) and drifts[2] == pytest.approx(drifts[0], rel=1e-3)


def test_the_energy_error_is_that_of_opensees_and_grows_with_the_step():
    errors = []
    for step in (0.01, 0.0025):
        solvers = solvers_of(cantilever(height=5), time_step=step)
        steps = [Step(shaking(solvers, 1.2))]
        errors.append([x.run_sequence(steps)[0].energy_error for x in (solvers, replace(solvers, condensed=None))])
    assert errors[0][0] == pytest.approx(errors[0][1], rel=0.3)
    assert errors[0][0] > 5 * errors[1][0] > 0
