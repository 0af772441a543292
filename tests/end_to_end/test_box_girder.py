"""A curved, monolithic box girder through every driver, as a user runs it."""

import pytest

import pierlab as pl
from bridges import END, bridge
from commands import run_json
from samples import hazard, noise

pytestmark = pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")

PATH = pl.bundled("models/box_girder.toml")


@pytest.mark.slow
def test_a_piers_capacity_is_where_the_bridges_pushover_ends():
    pushed = run_json("pushover", PATH, "--direction", "transverse", "--drift", "0.05")
    checks = run_json("assess", PATH)["checks"]
    capacity = next(x["capacity"] for x in checks if (x["name"], x["where"]) == ("displacement", "B3, transverse"))
    assert pushed["ultimate_drift"] == pytest.approx(capacity / (30 * 0.3048), rel=0.02)


@pytest.mark.slow
def test_campaigns_shake_it_as_a_history_does(tmp_path):
    model, record, options = pl.load(PATH), noise(1, 3, 0.02), {"direction": "transverse", "angle": "20 deg"}
    pl.stripes(model, [record], [0.8], out=tmp_path / "stripes.h5", jobs=1, exact=True, **options)
    (event,) = pl.history(model, record, sa="0.8 g", **options).events
    stored = pl.open_result(tmp_path / "stripes.h5")
    assert stored.runs.peak_drift.item() == pytest.approx(event.peak_drift, rel=1e-6)
    assert stored.repeat(0).events[0].peak_drift == pytest.approx(event.peak_drift, rel=1e-6)


@pytest.mark.slow
def test_what_broke_in_a_life_counts_as_broken_in_its_probes():
    pads = {"pads": pl.ElastomericBearing(count=4, stiffness=5e6)}
    keyed = pl.Support(pier="P", bearings="pads", shear_key=pl.ShearKey(strength=5e5, break_displacement=0.005))
    model = bridge([END, keyed, END], bearings=pads, segments=2).with_values({"decks.deck.lateral_inertia": 2})
    lives = pl.lifetime(
        model, hazard(), [noise(1, 2, 0.02)], direction="transverse", ages=[100], levels_g=[0.001], samples=4, jobs=1
    )
    probes = lives.probes
    broken = ((probes.break_ratio >= 1) | (probes.status == "collapsed")).mean()
    assert 0 < broken == lives.fragility(break_ratio=1).probability.item()
