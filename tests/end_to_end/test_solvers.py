"""Which solver a campaign uses, its audit, and what happens when either fails."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import pierlab as pl
from commands import run, run_json
from grounds import every_kind
from old_columns import old_bent
from pierlab.analyses.condensed import shaker
from pierlab.analyses.condensed.stepping import compiled, equilibrium, steps
from pierlab.analyses.dynamic.demands import Ending
from pierlab.campaigns.running.campaign import Campaign
from pierlab.campaigns.shaking import audit, solving
from samples import TOML, at2_text, cantilever, hazard, noise

RECORDS = [noise(seed, 4) for seed in range(3)]
QUIET = {"jobs": 1, "progress": False}
SCATTERED = cantilever().with_values({"uncertainty": {"materials.steel.yield_strength": {"cov": 0.05}}})


def stripes(out=None, model=None, records=2, **options):
    return pl.stripes(model or cantilever(), RECORDS[:records], [0.05, 0.4, 0.6], out, **QUIET | options)


def lives(samples=4, **options):
    return pl.lifetime(SCATTERED, hazard(), RECORDS, [0, 60], samples, levels_g=[0.1, 0.4], **QUIET | options)


def assert_same(result, expected):
    pd.testing.assert_frame_equal(
        *(x.runs.drop(columns=["seconds", "log"]) for x in (result, expected)), check_exact=True
    )


@pytest.fixture(scope="module")
def fast():
    return stripes()


@pytest.fixture(scope="module")
def reference():
    return stripes(solver="opensees")


@pytest.fixture
def wrong_rule(monkeypatch):
    """Takeda's unloading stiffness no longer falls with ductility."""
    right = solving.condensed_apart

    def wrong(setup):
        model = right(setup)
        model.as_new.loops["unloading_power"] = 0.0
        return model

    monkeypatch.setattr(solving, "condensed_apart", wrong)


def test_the_default_is_condensed_and_its_audit_is_opensees(fast, reference):
    assert (fast.solver, set(fast.runs.solver), fast.solver_reason) == ("condensed", {"condensed"}, "")
    assert (reference.solver, set(reference.runs.solver), len(reference.audit)) == ("opensees", {"opensees"}, 0)
    assert list(fast.runs) == list(reference.runs)
    assert list(fast.audit.peak_drift) == list(fast.runs.peak_drift[fast.audit.run])
    assert list(fast.audit.opensees_peak_drift) == pytest.approx(list(reference.runs.peak_drift[fast.audit.run]))
    assert 0 < fast.audit.difference.max() < 0.02


@pytest.mark.slow
def test_the_audit_goes_where_the_damage_is():
    result = lives(8)
    assert len(result.audit) == 6 and result.audit.damaged.sum() >= 2 and (result.audit.hinge_ductility > 2).sum() >= 4
    row = result.audit.query("damaged").iloc[0]
    repeated = result.repeat(row.run).events
    assert max(event.hinge_ductility for event in repeated[:-1]) > 1
    assert repeated[-1].peak_drift == pytest.approx(row.opensees_peak_drift, rel=1e-3)


def test_a_wrong_rule_sends_auto_to_opensees_for_good(wrong_rule, reference, tmp_path, monkeypatch):
    with pytest.warns(pl.PierlabWarning, match="made again in OpenSees.*differs from OpenSees"):
        result = stripes(tmp_path / "x.h5")
    assert_same(result, reference)
    assert result.solver == "opensees" and result.audit.unexplained.max() > 0.05
    page = pl.write_report(tmp_path / "x.h5", tmp_path / "x.html").read_text()
    assert "the condensed solver was tried" in page and "in OpenSees</th>" in page
    monkeypatch.undo()
    more = stripes(tmp_path / "x.h5", records=3)
    assert set(more.runs.solver) == {"opensees"} and more.audit.equals(result.audit)


def test_a_wrong_rule_that_was_asked_for_warns_whenever_it_is_used(wrong_rule, tmp_path):
    with pytest.warns(pl.PierlabWarning, match="do not rely on these runs"):
        assert set(stripes(tmp_path / "x.h5", solver="condensed").runs.solver) == {"condensed"}
    with pytest.warns(pl.PierlabWarning, match="do not rely on these runs"):
        pl.open_result(tmp_path / "x.h5")


@pytest.mark.slow
def test_an_extension_that_fails_its_audit_and_is_interrupted_mixes_nothing(tmp_path, request, monkeypatch):
    stripes(tmp_path / "x.h5", records=1)
    request.getfixturevalue("wrong_rule")
    note = Campaign._note

    def stop_in_opensees(campaign, key, rows, seconds):
        note(campaign, key, rows, seconds)
        if rows["runs"][0]["solver"] == "opensees":
            raise KeyboardInterrupt

    monkeypatch.setattr(Campaign, "_note", stop_in_opensees)
    with pytest.raises(KeyboardInterrupt), pytest.warns(pl.PierlabWarning, match="made again"):
        stripes(tmp_path / "x.h5", records=3)
    monkeypatch.undo()
    assert_same(stripes(tmp_path / "x.h5", records=3), stripes(records=3, solver="opensees"))


@pytest.mark.filterwarnings("ignore:.*keeps elastic")
def test_a_sensitive_run_is_told_from_a_wrong_one():
    """The piles slip, and at a campaign's step OpenSees's own drift is 6 % from that of finer ones."""
    result = pl.stripes(every_kind()["links"], noise(0, 3), [0.4], **QUIET)
    assert result.solver == "condensed" and result.audit.difference[0] > 0.05 > result.audit.unexplained[0]


def test_elastic_runs_do_not_hide_a_difference():
    def rows(*pairs):
        return [{"status": "finished", "hinge_ductility": mu, "unexplained": share} for mu, share in pairs]

    assert not audit.disagreement(rows((0.5, 0.0), (3, 0.01), (4, 0.02), (5, 0.04)))
    assert "4.0% at the median" in audit.disagreement(rows(*[(0.5, 0.0)] * 5, (3, 0.04)))
    assert "30.0%" in audit.disagreement(rows(*[(3, 0.0)] * 5, (0.5, 0.3)))


def test_an_audit_that_opensees_cannot_finish_keeps_the_runs_and_warns(monkeypatch):
    monkeypatch.setattr(audit.AuditPlan, "run", lambda plan: plan.lost(""))
    with pytest.warns(pl.PierlabWarning, match="OpenSees did not finish 6 of the 6 runs"):
        assert set(stripes().runs.solver) == {"condensed"}


def test_a_mainshock_that_collapses_is_audited():
    with pytest.warns(pl.PierlabWarning, match="the mainshock alone collapses"):
        result = stripes(mainshock=RECORDS[2], mainshock_g=3.0)
    (row,) = result.audit.itertuples()
    assert (row.record, row.opensees_status) == (RECORDS[2].name, "collapsed") and 0 < row.difference < 0.03


@pytest.mark.filterwarnings("ignore:in . of . runs")
def test_an_aftershock_that_dissipates_nothing_passes():
    model = old_bent(hinge={"rule": "imk"})
    after = {"mainshock": RECORDS[1], "mainshock_g": 1.0, "direction": "transverse"}
    result = pl.stripes(model, RECORDS[0], [0.002, 0.01], **after, **QUIET)
    assert result.runs.dissipated_energy.abs().max() < 100 and set(result.runs.failure_mode) == {"flexure_shear"}
    assert result.solver == "condensed" and result.audit.difference.max() < 0.03


@pytest.mark.parametrize(("first", "other"), [("opensees", "condensed"), ("condensed", "opensees")])
def test_an_extended_campaign_keeps_its_solver(tmp_path, first, other):
    stripes(tmp_path / "x.h5", records=1, solver=first)
    with pytest.raises(pl.InputError, match=f"runs of the solver {first}"):
        stripes(tmp_path / "x.h5", solver=other)
    assert_same(stripes(tmp_path / "x.h5"), stripes(solver=first))


def test_what_it_cannot_model_goes_to_opensees_and_says_why():
    own = cantilever().with_commands([("uniaxialMaterial", "Elastic", "$m", 1.0)])
    for model, reason in ((cantilever("fiber"), "fiber sections"), (own, "commands of its own")):
        result = pl.stripes(model, RECORDS[0], [0.05], **QUIET)
        assert list(result.runs.solver) == ["opensees"] and reason in result.solver_reason
    with pytest.warns(pl.PierlabWarning, match="runs in OpenSees.*commands of its own"):
        pl.stripes(own, RECORDS[0], [0.05], solver="condensed", **QUIET)


def test_exact_is_opensees():
    assert pl.stripes(cantilever(), RECORDS[0], [0.05], exact=True, **QUIET).solver == "opensees"
    with pytest.raises(pl.InputError, match="solver: exact runs"):
        stripes(exact=True, solver="condensed")
    with pytest.raises(pl.InputError, match="condensed"):
        stripes(solver="condenced")


def fail_where(monkeypatch, is_hard):
    solve = shaker.CondensedShaker._shake

    def shake(self, shaking, *more):
        hard = Ending("condensed", "not_converged", 0.01, None, "the condensed solver found no equilibrium at 1 s")
        return hard if is_hard(shaking) else solve(self, shaking, *more)

    monkeypatch.setattr(shaker.CondensedShaker, "_shake", shake)


@pytest.mark.parametrize("hard", ["probe", "mainshock"])
def test_a_run_that_it_cannot_solve_goes_to_opensees_after_its_mainshock(monkeypatch, hard):
    after = {"mainshock": RECORDS[2], "mainshock_g": 0.4}
    expected = stripes(solver="opensees", **after).runs
    fail_where(monkeypatch, lambda shaking: shaking.record.name == RECORDS[1 if hard == "probe" else 2].name)
    runs = stripes(**after).runs
    handed = runs.solver == "opensees"
    assert list(handed) == [hard == "mainshock"] * 3 + [True] * 3
    assert runs.log[handed].str.contains("run in OpenSees, as the condensed solver found no equilibrium").all()
    assert list(runs.peak_drift[handed]) == list(expected.peak_drift[handed])


@pytest.mark.slow
def test_a_life_stays_in_opensees_from_an_earthquake_that_it_cannot_solve(monkeypatch):
    expected = lives(solver="opensees")
    quake = expected.earthquakes.query("life == 0").iloc[1]
    fail_where(monkeypatch, lambda shaking: shaking.scale == quake.scale)
    runs = lives().runs
    handed = (runs.life == 0) & (runs.age >= quake.age)
    assert handed.sum() > 2 and list(runs.solver == "opensees") == list(handed)
    pd.testing.assert_series_equal(runs.peak_drift[handed], expected.runs.peak_drift[handed])


def test_a_run_that_takes_too_long_is_no_result():
    result = pl.stripes(cantilever(), noise(seconds=3000), [0.3], timeout=1e-4, time_step=0.0005, **QUIET)
    assert list(result.runs.status) == ["timed_out"] and result.runs.peak_drift.isna().all()


@pytest.mark.slow
def test_any_workers_give_the_same_numbers(monkeypatch, fast):
    alone = lives()
    assert_same(forked := lives(jobs=2), alone)
    monkeypatch.setenv("PIERLAB_NO_FORK", "1")
    assert_same(stripes(jobs=2, records=2), fast)
    assert forked.audit.equals(alone.audit)


def test_the_commands(tmp_path):
    (tmp_path / "pier.toml").write_text(TOML)
    (tmp_path / "quake.AT2").write_text(at2_text(RECORDS[0]))
    command = ("stripes", "pier.toml", "--records", "quake.AT2", "--levels", "0.1,0.5", "--drift", 0.01, "--overwrite")
    said = run_json(*command, "--out", "x.h5", cwd=tmp_path)
    assert said["solver"] == "condensed" and len(said["audit"]) == 2
    assert (
        "Solver: OpenSees, as it was asked for"
        in run(*command, "--out", "y.h5", "--solver", "opensees", cwd=tmp_path).stdout
    )


@pytest.mark.slow
def test_numba_is_imported_only_by_a_condensed_campaign():
    program = (
        "import sys, pierlab as pl; from samples import *; "
        "pl.stripes(cantilever(), noise(0, 2), [0.1], solver='opensees', jobs=1); pl.history(cantilever(), noise(0, 2)); "
        "print('numba' in sys.modules); pl.stripes(cantilever(), noise(0, 2), [0.1], jobs=1); print('numba' in sys.modules)"
    )
    said = subprocess.run(
        [sys.executable, "-c", program], cwd=Path(__file__).parents[1], capture_output=True, check=True
    )
    assert said.stdout.split() == [b"False", b"True"]


def test_what_was_compiled_is_outdated_by_any_rule_or_constant(monkeypatch):
    functions = list(compiled._called_by(steps.advance, {steps.advance: None}))
    assert {"follow_loop", "follow_imk", "follow_slider", "strength_at", "scale_for"} < {x.__name__ for x in functions}
    before = compiled._fingerprint(functions)
    monkeypatch.setattr(equilibrium, "_MOST_ITERATIONS", 7)
    assert compiled._fingerprint(functions) != before


@pytest.mark.slow
@pytest.mark.parametrize("has_home", [True, False])
def test_an_install_that_cannot_be_written_to(tmp_path, has_home):
    """A file in a folder's place stops even root from writing there."""
    package = shutil.copytree(
        Path(pl.__file__).parent, tmp_path / "site/pierlab", ignore=shutil.ignore_patterns("__pycache__")
    )
    for folder in {path.parent for path in package.rglob("*.py")}:
        (folder / "__pycache__").touch()
    (tmp_path / "home").mkdir() if has_home else (tmp_path / "home").touch()
    kept = {key: x for key, x in os.environ.items() if key not in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME")}
    places = {
        "HOME": str(tmp_path / "home"),
        "PYTHONPATH": os.pathsep.join([str(package.parent), str(Path(__file__).parents[1])]),
    }
    program = "from samples import *; print(pl.__file__, pl.stripes(cantilever(), noise(0, 2), [0.3], jobs=1).solver)"
    said = subprocess.run(
        [sys.executable, "-c", program], env=kept | places, capture_output=True, text=True, check=True
    )
    assert said.stdout.split() == [str(package / "__init__.py"), "condensed"]
    assert bool(list(tmp_path.rglob("*.nbc"))) == has_home
