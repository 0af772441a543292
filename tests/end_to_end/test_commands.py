import os

import pytest

import pierlab as pl
from commands import run, run_json
from samples import TOML, at2_text, noise

HAZARD = 'rate = "0.05 /year"\nthreshold = "0.1 g"\nmaximum = "1 g"\nslope = 2\n'


@pytest.fixture
def folder(tmp_path):
    files = {
        "pier.toml": TOML,
        "bad.toml": TOML.replace("1.4 m", "1,4 m"),
        "slender.toml": TOML.replace('"7 m"', '"60 m"'),
        "quake.AT2": at2_text(noise()),
        "cut.AT2": at2_text(noise(), count=900),
        "cycles.csv": "displacement (mm)\n100\n-100\n0\n",
        "site.toml": HAZARD,
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def test_section(folder):
    result = run_json("section", "pier.toml", "--section", "column", "--axial", "800 kip", cwd=folder)
    expected = pl.moment_curvature(pl.load(folder / "pier.toml"), axial=800 * 4448.2216)
    for key in ("moment", "curvature", "yield_curvature", "plastic_moment", "ultimate_curvature", "confined_strength"):
        assert result[key] == pytest.approx(getattr(expected, key), rel=1e-5, abs=1e-6)
    assert result["governed_by"] == "core_crushing"


def test_modal(folder):
    periods = run_json("modal", "pier.toml", "--modes", 2, cwd=folder)["periods"]
    assert periods == pytest.approx(pl.modal(pl.load(folder / "pier.toml"), 2).periods)


def test_pushover_and_cyclic(folder):
    pushed, flat = (
        run_json("pushover", "pier.toml", "--drift", 0.03, *flag, cwd=folder) for flag in ([], ["--no-p-delta"])
    )
    assert (pushed["status"], pushed["displacement"][-1]) == ("finished", pytest.approx(0.21))
    assert flat["base_shear"][-1] - pushed["base_shear"][-1] == pytest.approx(3.6e6 * 0.03, rel=0.02)
    cycled = run_json("cyclic", "pier.toml", "--protocol", "cycles.csv", cwd=folder)
    assert (min(cycled["displacement"]), max(cycled["displacement"])) == pytest.approx((-0.1, 0.1))
    assert len(cycled["base_shear"]) == len(cycled["displacement"])


def test_history_and_record(folder):
    result = run_json("history", "pier.toml", "quake.AT2", "quake.AT2", "--sa", "0.1 g", cwd=folder)
    (component,) = run_json("record", "quake.AT2", "--period", result["period"], cwd=folder)["components"]
    assert (component["npts"], component["dt"], component["vertical"]) == (600, 0.01, False)
    assert component["pga_g"] == pytest.approx(0.3)
    assert [event["scale"] * component["sa_g"][0] for event in result["events"]] == pytest.approx([0.1, 0.1])


def test_a_collapse_is_a_result(folder):
    (event,) = run_json("history", "pier.toml", "quake.AT2", "--scale", 30, cwd=folder)["events"]
    assert (event["status"], event["residual_drift"]) == ("collapsed", None)


def test_lifetime(folder):
    arguments = "lifetime pier.toml --hazard site.toml --records quake.AT2 --ages 0,20 --levels 0.1:0.3:0.1 --samples 2"
    result = run_json(*arguments.split(), "--drift", 0.01, "--out", "lives.h5", cwd=folder)
    assert result["sa_g"] == [0.1, 0.2, 0.3]
    assert result["runs"] == pl.open_result(folder / "lives.h5").run_counts
    assert len(result["fragility"]) == 6


@pytest.mark.parametrize(
    "arguments, expected",
    [
        ("check pier.toml --units us", "22.97 ft"),
        ("section pier.toml --units us --plot out.png", "kip·ft"),
        ("modal pier.toml", "period (s)"),
        ("pushover pier.toml --drift 0.08 --plot out.png", "ultimate (bar_buckling)"),
        ("cyclic pier.toml --protocol cycles.csv --plot out.png", "Park-Ang"),
        ("history pier.toml quake.AT2 --plot out.png", "finished"),
        ("record quake.AT2 --period 1", "Sa(1 s)"),
    ],
)
def test_output_for_people(folder, arguments, expected):
    done = run(*arguments.split(), cwd=folder)
    assert (done.returncode, expected in done.stdout) == (0, True), done.stderr
    assert "Terminating" not in done.stdout + done.stderr
    assert (folder / "out.png").exists() == ("--plot" in arguments)


@pytest.mark.parametrize(
    "arguments, expected",
    [
        (["check", "bad.toml"], "bad.toml: sections.column.diameter"),
        (["check", "absent.toml"], "absent.toml: there is no such file"),
        (["modal", "slender.toml"], "buckles under its own weight"),
        (["modal", "pier.toml", "--pier", "B"], "'B' is not known"),
        (["section", "pier.toml", "--axial", "4500"], "has no unit"),
        (["section", "pier.toml", "--axial", "90 MN"], "squash load"),
        (["pushover", "pier.toml", "--drift", "4"], "4 % is written 0.04"),
        (["history", "pier.toml", "cut.AT2"], "cut.AT2: is truncated"),
        (["history", "pier.toml", "quake.AT2", "--sa", "0.5"], "has no unit"),
        (["history", "pier.toml", "quake.AT2", "--sa", "0.5 g", "--scale", "2"], "not both"),
        (["lifetime", "pier.toml", "--hazard", "site.toml", "--out", "cut.AT2"], "pass --overwrite"),
        (["study", "acapulko"], "did you mean 'acapulco'"),
    ],
)
def test_bad_input_exits_with_2(folder, arguments, expected):
    done = run(*arguments, "--json", cwd=folder)
    assert (done.returncode, done.stdout) == (2, "")
    assert expected in done.stderr
    assert "Traceback" not in done.stderr


def test_without_the_engine(folder):
    (folder / "broken").mkdir()
    (folder / "broken/openseespy.py").write_text("raise ImportError('libexample.so: cannot open')")
    env = os.environ | {"PYTHONPATH": str(folder / "broken")}
    for arguments in (["--help"], ["check", "pier.toml"], ["record", "quake.AT2"]):
        assert run(*arguments, cwd=folder, env=env).returncode == 0
    done = run("modal", "pier.toml", cwd=folder, env=env)
    assert done.returncode == 1
    assert "OpenSeesPy cannot be loaded" in done.stderr
    assert "libexample.so" in done.stderr
