"""Reports, examples, the schema and notebooks."""

import json
import os
import re
import shutil
import subprocess
import tomllib
from dataclasses import replace
from datetime import date
from pathlib import Path

import jsonschema
import pandas as pd
import pytest
from typer.main import get_command

import pierlab as pl
from bridges import pounding
from commands import run, run_json
from pierlab.cli import app
from pierlab.report.campaigns import typical_run
from samples import cantilever, hazard, noise

NAME = "=<script>document.title = 'ran'</script> $x^ <img src=x>"
MODEL = cantilever().with_values({"name": NAME, "assumed": {"piers.P.height": NAME}})
RECORDS = [pl.Record(f"{NAME} {seed}", 0.01, noise(seed, 3).acceleration) for seed in range(3)]
QUIET = {"jobs": 1, "progress": False}


@pytest.fixture(scope="module")
def ida(tmp_path_factory):
    path = tmp_path_factory.mktemp("ida") / "ida.h5"
    return pl.ida(MODEL, RECORDS, path, runs=0, tolerance=0.2, **QUIET), path


def text_of(path):
    return re.sub(r"base64,[^\"]+", "", path.read_text(encoding="utf-8"))


def test_the_report_of_a_campaign(ida):
    result, path = ida
    assert run_json("report", path, "--drift", 0.02)["runs"] == result.run_counts
    page = text_of(path.with_suffix(".html"))
    assert f"drift &gt; 0.02 is {result.fragility(0.02).median:.3g} g" in page.partition("<h2>")[0]
    assert all(
        words in page for words in ("Drawn to scale", "assumed", "not converged", "openseespy", "&lt;script&gt;")
    )
    assert not re.search(r"<script|<link|https?:|src=\"(?!data:)", page)
    assert "--overwrite" in run("report", path).stderr


def page_of(result, folder, *arguments):
    return text_of(pl.write_report(result, folder / "page.html", *arguments, overwrite=True))


def cells_of(page, *start):
    """Of the first row that starts so."""
    rows = (re.findall(r"<td[^>]*>(.*?)</td>", row) for row in page.split("<tr>"))
    return next(row for row in rows if tuple(row[: len(start)]) == start)


def changed(result, **changes):
    return type(result)(replace(result.stored, **changes))


def test_a_report_says_what_ran_when_and_why_it_collapses(ida, tmp_path):
    page, pushed = page_of(pl.open_result(ida[1]), tmp_path, (), "us"), pl.pushover(MODEL, drift=0.1)
    assert ", pier P: incremental dynamic analysis</h1>" in page
    ended = date.fromisoformat(ida[0].stored.found["ended"][:10])
    assert (date.today() - ended).days in (0, 1) and f"ended on {ended.day} {ended:%B %Y}" in page
    assert (
        cells_of(page, "Ground motion")[1] == "3 records, with one horizontal component, in the longitudinal direction."
    )
    assert "bracketed within 20 %" in cells_of(page, "Scaling")[1]
    *_, shear, drift, cause, _ = cells_of(page, "P", "longitudinal")
    assert [float(shear), float(drift)] == pytest.approx(
        [pushed.peak_base_shear / 4448.2, pushed.ultimate_drift], rel=0.01
    )
    assert (cause, pushed.ultimate.name) == (
        "20 % of the strength lost",
        "strength_loss",
    ) and "were stopped at" not in page


def test_a_pushover_that_differs_from_the_campaigns_is_not_taken_for_it(ida, tmp_path):
    stored = ida[0].stored
    page = page_of(changed(ida[0], model=MODEL.with_values({"limits.collapse_drift": 0.02})), tmp_path)
    assert f"drift of 0.0200, but the runs were stopped at {stored.tables['series'].collapse_drift[0]:.4f}" in page
    assert "stated as limits.collapse_drift" in page


def test_a_report_runs_no_commands_from_a_file_that_is_not_trusted(ida, tmp_path):
    own = MODEL.with_commands([("uniaxialMaterial", "Elastic", "$spring", 1.0)])
    changed(ida[0], model=own).save(tmp_path / "own.h5")
    page = page_of(tmp_path / "own.h5", tmp_path)
    assert "runs none from a file that is not trusted" in page and "Run again for" not in page
    assert f"collapse drift was {ida[0].series.collapse_drift[0]:.4f}" in page


def test_an_old_bridges_report_without_the_engine(tmp_path):
    (tmp_path / "openseespy.py").write_text("raise ImportError('libexample.so: cannot open')")
    env = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")])}
    old = Path(__file__).parents[1] / "fixtures/format_1_bridge.h5"
    assert run("report", old, "--out", tmp_path / "old.html", env=env).returncode == 0
    page = text_of(tmp_path / "old.html")
    assert page.count("could not be run again: OpenSeesPy cannot be loaded") == 2
    assert "does not say when the campaign ran" in page and "Each component" in page


def test_the_report_of_a_bridge(tmp_path, monkeypatch):
    records = [noise(seed, 1) for seed in range(2)]
    result = pl.stripes(pounding(), records, [0.2], solver="opensees", **QUIET)
    drawn, draw = [], typical_run.draw_deformed
    monkeypatch.setattr(typical_run, "draw_deformed", lambda *given: drawn.append(given) or draw(*given))
    limit = result.runs["bearing 1:bearing_displacement"].median()
    page = page_of(result, tmp_path, [{"bearing_displacement": limit}], "us")
    assert ", the whole bridge: multiple-stripe analysis</h1>" in page and " mm" not in page.partition("<h2>The an")[0]
    assert cells_of(page, "bearing 1", f"bearing displacement &gt; {limit / 0.0254:.4g} in")[6] == "1 of 2"
    assert cells_of(page, "P1", "hinge ductility &gt; 1") and cells_of(page, "joint 2", "joint opening &gt; 5 in")
    row = int(re.search(r"row (\d+) has the median", page)[1])
    ((_, piers, _),) = drawn
    sway = piers["P1"][-1, 0, 1, 0] - piers["P1"][0, 0, 1, 0]  # of the top, less the base
    assert abs(sway) / 7 == pytest.approx(result.runs.peak_drift[row], rel=0.05)


def test_a_sweep_in_us_units_of_one_pier_out_of_a_bridge(tmp_path):
    bridge = pl.load(pl.bundled("models/girders_on_pads.toml"))
    cases = [{"piers.P2.height": "30 ft", "bridge.supports.0.shear_key.strength": "200 kip"}]
    result = pl.sweep(bridge, cases, options={"pier": "P2", "drift": 0.002}, **QUIET)
    page = page_of(result, tmp_path, (), "us").replace("\u200b", "")
    assert "pads, pier P2 alone: parameter sweep</h1>" in page
    assert all(heading in page for heading in ("height (ft)</th>", "strength (kip)</th>", "shear (kip)</th>"))
    assert cells_of(page, "0", "30", "200")[4] == f"{result.runs.peak_base_shear[0] / 4448.2216:.3g}"


@pytest.mark.parametrize("kind", ["lifetime", "stripes", "sweep"])
def test_every_kind_of_result_has_a_report(kind, tmp_path):
    result = {
        "lifetime": lambda: pl.lifetime(MODEL, hazard(), RECORDS, [0, 30], 3, levels_g=[0.1, 0.4], **QUIET),
        "stripes": lambda: pl.stripes(MODEL, RECORDS, [0.01], **QUIET),
        "sweep": lambda: pl.sweep(MODEL, {"piers.P.height": ["7 m", "9 m", "-1 m"]}, "modal", **QUIET),
    }[kind]()
    answer = text_of(pl.write_report(result, tmp_path / "page.html")).partition("<h2>")[0]
    assert {"lifetime": "of the 3 lives", "stripes": "no run exceeded it", "sweep": "invalid"}[kind] in answer


def test_a_studys_file_gives_its_page_again(tmp_path):
    study = pl.Study("mine", tmp_path)
    study.keep_analyses(MODEL, [pl.pushover(MODEL, drift=0.01)])
    study.write_table("names", pd.DataFrame({"name": [NAME], "value": [-1.0]}))
    study.page.text(NAME)
    study.finish([])
    assert pl.write_report(study.results_path, tmp_path / "again.html").read_bytes() == study.report_path.read_bytes()
    assert pl.open_result(study.results_path).run_counts["finished"] == 1
    assert pd.read_csv(tmp_path / "names.csv").to_numpy().tolist() == [[f"'{NAME}", -1]]


@pytest.mark.skipif(not shutil.which("chromium"), reason="Chromium is not installed")
def test_a_report_in_a_browser(ida, tmp_path):
    page = pl.write_report(ida[0], tmp_path / "page.html")
    probe = """<script>onload = () => document.body.dataset.seen = [
        document.images.length, [...document.images].every(image => image.naturalWidth > 500),
        document.documentElement.scrollWidth <= innerWidth, document.title != "ran"]</script>"""
    page.write_text(page.read_text(encoding="utf-8") + probe, encoding="utf-8")
    offline = ["--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND"]
    options = ["--headless", "--no-sandbox", "--no-first-run", f"--user-data-dir={tmp_path}", "--window-size=900,900"]
    shown = subprocess.run(
        ["chromium", *options, *offline, "--dump-dom", page.as_uri()], capture_output=True, timeout=120, check=True
    )
    assert b'data-seen="3,true,true,true"' in shown.stdout


def test_repeat_gives_the_stored_numbers_and_their_history(ida, tmp_path):
    result, path = ida
    (event,) = run_json("repeat", path, 2, "--csv", tmp_path / "history.csv")["events"]
    assert event["peak_drift"] == pytest.approx(result.runs.peak_drift[2], rel=0.01)
    assert (event["solver"], result.runs.solver[2]) == ("opensees", "condensed")
    assert pd.read_csv(tmp_path / "history.csv").drift.abs().max() == pytest.approx(event["peak_drift"])
    assert run("repeat", path, 999).returncode == 2


@pytest.mark.filterwarnings("ignore:.*shear span")
def test_the_examples_fit_their_schema(tmp_path):
    run_json("examples", tmp_path)
    validator = jsonschema.Draft202012Validator(json.loads((tmp_path / "pierlab.schema.json").read_text()))
    assert len(list(tmp_path.glob("studies/*.py"))) == 6
    assert (tmp_path / "studies/variants/acapulco_coast.py").exists()
    for file in tmp_path.glob("models/*.toml"):
        validator.validate(tomllib.loads(file.read_text(encoding="utf-8")))
        assert pl.load(file) == pl.load(pl.bundled(f"models/{file.name}"))
    text = (tmp_path / "models/pier.toml").read_text()
    for right, wrong in (('"7.5 m"', "7.5"), ("height", "hieght"), ('"hinge"', '"hinged"')):
        assert not validator.is_valid(tomllib.loads(text.replace(right, wrong)))
    assert run("examples", tmp_path).returncode == 2


def test_results_show_in_a_notebook(ida):
    singles = [pl.gravity(MODEL), pl.modal(MODEL), pl.pushover(MODEL), pl.history(MODEL, RECORDS[0]), pl.assess(MODEL)]
    for result in (*singles, pl.moment_curvature(MODEL, "column"), ida[0], ida[0].fragility()):
        assert len(result.table()) > 0
        assert "<table" in result._repr_html_()
        assert "<script" not in result._repr_html_()


def test_every_commands_help_has_an_example():
    for name, command in get_command(app).commands.items():
        assert f"Example: pierlab {name} " in command.help
