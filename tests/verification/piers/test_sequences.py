"""Damage carries from one earthquake to the next, and a probe leaves it alone."""

import numpy as np
import pytest

import pierlab as pl
from pierlab.analyses.dynamic.earthquake import Shaking
from pierlab.analyses.dynamic.life import Step
from pierlab.analyses.dynamic.sequence import run_sequence
from pierlab.analyses.dynamic.setup import prepare
from pierlab.motions.intensity import factor_for
from samples import bent, cantilever, noise, overloads, slow

MEASURES = ("peak_drift", "residual_drift", "hinge_ductility", "dissipated_energy", "park_ang")


def measures(result):
    return [getattr(result, name) for name in MEASURES]


def at(setup, seed, sa):
    return Shaking(noise(seed), factor_for([noise(seed)], sa, setup.period))


@pytest.mark.parametrize("model", [bent("hinge"), slow(bent("fiber"), engine=True)], ids=["hinge", "fiber"])
def test_a_branch_equals_a_replay_and_leaves_the_life_untouched(model, monkeypatch):
    setup = prepare(model, "transverse")
    first, probe, second = at(setup, 1, "0.9 g"), at(setup, 2, "1 g"), at(setup, 3, "0.4 g")
    steps = [Step(first), Step(probe, probe=True), Step(second)]
    branched = run_sequence(setup, steps)
    assert {result.status for result in branched} == {"finished"}
    assert branched[0].hinge_ductility > 2
    assert measures(branched[1]) == measures(run_sequence(setup, [Step(first), Step(probe)])[1])
    assert measures(branched[2]) == measures(run_sequence(setup, [Step(first), Step(second)])[1])
    monkeypatch.setenv("PIERLAB_NO_FORK", "1")
    for replayed, forked in zip(run_sequence(setup, steps), branched, strict=True):
        assert measures(replayed) == pytest.approx(measures(forked), rel=1e-12)


@pytest.mark.parametrize("kind", ["hinge", "fiber"])
def test_a_weak_record_moves_a_damaged_pier_differently(kind):
    new = pl.history(cantilever(kind), noise(2), sa="0.05 g").events[0]
    strong, damaged = pl.history(cantilever(kind), [noise(1), noise(2)], sa=["0.35 g", "0.05 g"]).events
    moved = [event.trace.drift[:600] - event.trace.drift[0] for event in (new, damaged)]
    assert np.abs(moved[1] - moved[0]).max() > 0.3 * np.abs(moved[0]).max()
    assert abs(damaged.trace.drift[0]) == pytest.approx(strong.residual_drift, abs=0.002 * strong.peak_drift)
    assert damaged.park_ang >= strong.park_ang > new.park_ang


@overloads
def test_an_elastic_pier_forgets():
    first, again = pl.history(cantilever("elastic"), [noise(1), noise(1)]).events
    assert again.peak_drift == pytest.approx(first.peak_drift, rel=1e-3)


@overloads
def test_collapse_is_the_pushovers_ultimate_drift_and_is_final():
    result = pl.history(cantilever(), [noise(1), noise(2)], sa=["4 g", "0.05 g"])
    assert result.collapse_drift == pytest.approx(pl.pushover(cantilever(), drift=0.1).ultimate_drift)
    assert [event.status for event in result.events] == ["collapsed", "collapsed"]
    assert result.collapse_drift < result.events[0].peak_drift < 1.1 * result.collapse_drift
    assert pl.history(cantilever("elastic"), noise(1)).collapse_drift == 0.1
    overridden = cantilever().with_values({"limits.collapse_drift": 0.002})
    assert pl.history(overridden, noise(1), sa="0.2 g").events[0].status == "collapsed"


def test_a_stand_in_record_leaves_the_pier_as_that_record_alone_would():
    setup = prepare(cantilever(), "longitudinal")
    real, stand_in, probe = at(setup, 1, "0.35 g"), at(setup, 4, "0.35 g"), at(setup, 2, "0.1 g")
    past, probed = run_sequence(setup, [Step(real, stand_in=stand_in), Step(probe, probe=True)])
    low, high = 0.0, 3 * stand_in.scale
    for _ in range(12):
        middle = Shaking(stand_in.record, (low + high) / 2)
        alone, expected = run_sequence(setup, [Step(middle), Step(probe, probe=True)])
        too_weak = alone.status == "finished" and alone.peak_drift < past.peak_drift
        low, high = (middle.scale, high) if too_weak else (low, middle.scale)
    assert probed.peak_drift == pytest.approx(expected.peak_drift, rel=0.03)
    assert probed.peak_drift != pytest.approx(run_sequence(setup, [Step(real), Step(probe)])[1].peak_drift, rel=0.03)
