"""The calculation for a checker, as a user writes and reads it."""

import datetime
import hashlib
import re

import pytest

import pierlab as pl
from bridges import long_bridge
from commands import run, run_json
from printed import redo, workings
from samples import TOML, cantilever
from verification.codes.test_design import on_pads

pytestmark = pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")

SEISMIC = """
[seismic]
code = "aashto"
pga = "0.4 g"
ss = "1 g"
s1 = "0.4 g"
site_class = "D"
"""
ASSUMED = '\n[assumed]\n"piers.P1.height" = "scaled from a <photograph>"\n'


def page_of(result, folder, units="si"):
    return pl.write_report(result, folder / f"{units}.html", units=units).read_text(encoding="utf-8")


def has_every_check(page, checks):
    ratios = {title: rows[-1][-1] for title, rows in workings(page) if title[0].isdigit()}
    made = [(at, check) for at, check in enumerate(checks, 1) if check.verdict != "not checked"]
    shown = [next(x for title, x in ratios.items() if title.startswith(f"{at}. ")) for at, _ in made]
    return [float(x.replace("−", "-")) for x in shown] == pytest.approx([x.ratio for _, x in made], abs=1e-3)


def test_a_bents_calculation(tmp_path):
    source = tmp_path / "bent.toml"
    source.write_text(pl.bundled("models/pier.toml").read_text() + SEISMIC + ASSUMED)
    facts = run_json("assess", source, "--report", tmp_path / "bent.html", "--units", "us")
    page = (tmp_path / "bent.html").read_text(encoding="utf-8")
    assert redo(page) > 100 and f"Verdict: {facts['verdict']}" in page
    governing = max((check for check in facts["checks"] if check["ratio"]), key=lambda check: check["ratio"])
    assert f"{governing['name']} ({governing['where']})" in page
    assert {pier["direction"] for pier in facts["piers"]} == {"longitudinal", "transverse"}
    assert hashlib.sha256(source.read_bytes()).hexdigest() in page and datetime.date.today().isoformat() in page
    assert '"assumed">height = 24.61 ft *' in page and "&lt;photograph&gt;" in page and "alpha = 0.5 †" in page
    assert not re.search(r'(src|href)="(?!data:|#)', page) and " kN" not in page and "CSA S6" not in page
    assert "CSA S6-14" in {level["code"] for level in facts["levels"]}
    shear = next(check for check in facts["checks"] if check["name"] == "shear at overstrength")
    assert (shear["working"][-1]["symbol"], shear["working"][-1]["value"]) == ("φV_n", shear["capacity"])


def test_a_description_leads_to_its_calculation(tmp_path):
    (source := tmp_path / "pier.toml").write_text(TOML)
    assert run_json("report", source)["verdict"] == "not checked"
    page = (tmp_path / "pier.html").read_text(encoding="utf-8")
    assert "no [seismic] table" in page and redo(page) == 12
    for words in (
        ("report", source),
        ("assess", source, "--report", source, "--overwrite"),
        ("report", source, "--drift", 0.01),
    ):
        assert run(*words).returncode == 2
    assert source.read_text() == TOML
    assert ["BC MoTI" in run("assess", source, *flag).stdout for flag in ((), ("--canadian-levels",))] == [False, True]


@pytest.mark.slow
def test_the_checksum_follows_the_values(tmp_path):
    def checksum(model):
        return re.search(
            r"as analysed</td><td>(\w+)", page_of(pl.assess(model), tmp_path / str(len(list(tmp_path.iterdir()))))
        )[1]

    model = cantilever("elastic")
    same, other = (model.with_values({"piers.P.height": x}) for x in ("8000 mm", "8.001 m"))
    assert checksum(model) == checksum(same) != checksum(other)


def test_a_designs_calculation(tmp_path):
    result = pl.design(on_pads())
    page = page_of(result, tmp_path)
    assert redo(page) > 40 and has_every_check(page, result.checks)


@pytest.mark.slow
@pytest.mark.parametrize("criteria", ["aashto", "caltrans"])
def test_every_line_of_a_skewed_bridge_on_piles(criteria, tmp_path):
    site = pl.AashtoSeismic(pga="0.5 g", ss="1.4 g", s1="0.6 g", site_class="D", criteria=criteria)
    result = pl.assess(long_bridge(3).with_values({"seismic": site, "piles.pile.length": 25}))
    page = page_of(result, tmp_path, "si" if criteria == "aashto" else "us")
    assert redo(page) > 300 and has_every_check(page, result.checks)
    names = {
        "cap flexure",
        "cap shear",
        "joint tension",
        "pile compression",
        "pile tension",
        "seat length",
        "shear keys",
    }
    assert names <= {check.name for check in result.checks if check.verdict != "not checked"}
