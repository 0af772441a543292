import numpy as np
import pandas as pd
import pytest

import pierlab as pl
from commands import run, run_json
from formats import table
from samples import HEIGHT, TOML, G, at2_text, cantilever, noise, overloads

RECORDS = [noise(seed, seconds=4) for seed in range(4)]
QUIET = {"jobs": 1, "progress": False}


def recording(seed, second=None, vertical=0.0):
    first = noise(seed, 4).acceleration
    parts = (first, noise(seed + 50, 4).acceleration if second is None else second * first, vertical * first[::-1])
    return [
        pl.Record(f"{seed} {part}", 0.01, x, part == "up", str(seed))
        for part, x in zip(("a", "b", "up"), parts, strict=True)
    ]


@pytest.fixture(scope="module")
def hunted():
    return pl.ida(cantilever(), RECORDS, **QUIET)


@pytest.mark.parametrize("exact", [True, False])
@overloads
def test_an_elastic_pier_follows_its_spectrum(exact):
    result = pl.ida(cantilever("elastic"), RECORDS[:2], step_g=0.5, largest_g=2, exact=exact, **QUIET)
    line = result.runs.im_g * G * (result.period / 2 / np.pi) ** 2 / HEIGHT
    np.testing.assert_allclose(result.runs.peak_drift, line, rtol=0.02)
    assert result.runs.rescaled.sum() == (0 if exact else 6)
    assert list(result.capacities(0.01).im_g) == pytest.approx([0.01 / line[1]] * 2, rel=0.02)
    with pytest.warns(pl.PierlabWarning, match="no run exceeded"):
        assert np.isnan(result.fragility().median)


def test_hunt_and_fill_agrees_with_fine_steps(hunted):
    assert len(hunted.runs) <= 12 * len(RECORDS)
    for _, runs in hunted.runs.groupby("record"):
        collapse = runs.im_g[runs.status == "collapsed"].min()
        assert collapse / runs.im_g[runs.im_g < collapse].max() <= 1.05
    stepped = pl.ida(cantilever(), RECORDS, step_g=0.02, **QUIET)
    for limit in ({}, {"drift": 0.015}):
        np.testing.assert_allclose(hunted.capacities(**limit).im_g, stepped.capacities(**limit).im_g, rtol=0.05)
    # The last record's curve weaves about these limits, which takes more than 11 runs to see.
    filled = pl.ida(cantilever(), RECORDS, runs=24, **QUIET)
    for limit in ({"steel_strain": 0.015}, {"park_ang": 0.4}):
        np.testing.assert_allclose(filled.capacities(**limit).im_g, stepped.capacities(**limit).im_g, rtol=0.05)


def test_fractiles_and_fit_come_from_the_capacities(hunted):
    capacities = hunted.capacities(0.02).im_g
    assert hunted.fractiles(demands=[0.02]).im_50_g[0] == pytest.approx(capacities.median())
    assert hunted.fragility(0.02).median == pytest.approx(np.exp(np.log(capacities).mean()))


def test_rescaled_runs_are_those_that_would_have_been_made():
    result = pl.stripes(cantilever(), RECORDS[:1], [0.02, 0.15, 1.0], **QUIET)
    assert list(result.runs.rescaled) == [False, True, False]
    made = result.repeat(1).events[-1]
    for measure in ("peak_drift", "hinge_ductility", "concrete_strain", "steel_strain", "park_ang"):
        assert result.runs[measure][1] == pytest.approx(getattr(made, measure), rel=1e-4)


def test_a_mainshock_is_the_first_of_a_sequence():
    result = pl.stripes(cantilever(), RECORDS[:1], [0.2], mainshock=RECORDS[1], mainshock_g=0.35, exact=True, **QUIET)
    first, second = pl.history(cantilever(), [RECORDS[1], RECORDS[0]], sa=["0.35 g", "0.2 g"]).events
    assert (result.series.mainshock_drift[0], result.runs.peak_drift[0]) == pytest.approx(
        (first.peak_drift, second.peak_drift)
    )


@overloads
def test_a_pair_in_phase_is_one_record_along_the_diagonal():
    alone = pl.history(cantilever("elastic"), recording(1)[0]).events[0].peak_drift
    both = pl.history(cantilever("elastic"), recording(1, second=0.75), components="pair").events[0].peak_drift
    assert both == pytest.approx(1.25 * alone, rel=2e-3)


def test_a_vertical_acts_and_is_no_part_of_the_intensity():
    pair, triple = (
        pl.stripes(
            cantilever("hinge", height=14), recording(1, vertical=3), [0.2], components=each, intensity="pga", **QUIET
        )
        for each in ("pair", "pair_and_vertical")
    )
    assert pair.runs.scale[0] == triple.runs.scale[0] == pytest.approx(0.2 / 0.3)
    assert 1e-4 < abs(triple.runs.peak_drift[0] / pair.runs.peak_drift[0] - 1) < 0.1


def test_samples_vary_any_number():
    model = cantilever().with_values({"uncertainty": {"piers.P.damping.ratio": {"cov": 0.4}}})
    result = pl.stripes(model, RECORDS[:1], [0.1], samples=3, **QUIET)
    assert np.corrcoef(result.series["piers.P.damping.ratio"], result.runs.peak_drift)[0, 1] < -0.95


def test_the_user_chooses_how_failed_runs_count(hunted):
    runs = hunted.runs.copy()
    runs.loc[1, ["status", "peak_drift"]] = "not_converged", np.nan
    flawed = hunted._with(tables=hunted.stored.tables | {"runs": runs})
    with pytest.warns(pl.PierlabWarning, match="1 of .* runs have no result"):
        left_out, counted = (flawed.fragility(failed=way).median for way in ("exclude", "exceed"))
    assert counted < 0.8 * left_out and left_out == pytest.approx(hunted.fragility().median)


@pytest.mark.slow
def test_commands_from_a_pier_to_its_risk(tmp_path):
    (tmp_path / "pier.toml").write_text(TOML)
    (tmp_path / "site.csv").write_text(table([0.01, 10], [1.0, 1e-6]))
    (tmp_path / "suite").mkdir()
    for number, record in enumerate(RECORDS):
        (tmp_path / f"suite/RSN{number}_A.AT2").write_text(at2_text(record))
    common = ("pier.toml", "--records", "suite", "--jobs", 1)
    assert (
        run_json("ida", *common, "--runs", 0, "--out", "ida.h5", "--plot", "ida.png", cwd=tmp_path)["runs"]["collapsed"]
        >= 4
    )
    asked = ("--drift", 0.01, "--limit", "collapse", "--hazard", "site.csv", "--pelicun", "p.csv", "--plot", "fit.png")
    slight, collapse = run_json("fragility", "ida.h5", *asked, cwd=tmp_path)["fragility"]
    assert collapse["annual_rate"] == pytest.approx(
        1e-4 / collapse["median"] ** 2 * np.exp(2 * collapse["dispersion"] ** 2), rel=0.01
    )
    exported = pd.read_csv(tmp_path / "p.csv").iloc[0]
    assert [exported["LS1-Theta_0"], exported["LS2-Theta_0"]] == pytest.approx([slight["median"], collapse["median"]])
    cloud = run_json("stripes", *common, "--scales", "0.3,1,2", "--drift", 0.01, "--out", "cloud.h5", cwd=tmp_path)
    assert cloud["method"] == "cloud regression" and cloud["median"] == pytest.approx(slight["median"], rel=0.25)
    (tmp_path / "counts.csv").write_text("IM;Runs;Failures\n0,2;40;1\n0,5;40;20\n1,25;40;39\n")
    assert run_json("fragility", "counts.csv", cwd=tmp_path)["median"] == pytest.approx(0.5)
    assert run("fragility", "ida.h5", "--limit", "drfit=0.02", cwd=tmp_path).returncode == 2


def test_every_record_yields_a_cantilever_at_the_same_sa():
    model = cantilever(p_delta=False)
    result = pl.ida(model, [noise(seed) for seed in range(4)], runs=0, jobs=1, progress=False)
    at_yield = pl.pushover(model).first("yield").base_shear / model.piers["P"].weight
    assert list(result.capacities(hinge_ductility=1).im_g) == pytest.approx([at_yield] * 4, rel=0.03)
