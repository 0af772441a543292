"""Every output is whole or absent, and numpy's and pandas's values serve as Python's do."""

import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import pierlab as pl
from commands import run
from samples import TOML, at2_text, cantilever, hazard, noise

QUIET = {"jobs": np.int64(1), "progress": False}
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it needs Linux's file names and limits")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pier.toml").write_text(TOML)
    return tmp_path


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--csv", "kept.csv", "--overwrite"], "is read-only"),
        (["--csv", "kept.csv"], "exists already"),
        (["--plot", "kept.png"], "is read-only"),
        (["--csv", "x" * 300], "cannot be written"),
        (["--csv", "pier.toml/a.csv"], "cannot be written"),
        (["--csv", "pier.toml", "--overwrite"], "is the model too"),
        (["--csv", "a.h5"], "is the csv too"),
        (["--out", "x" * 250 + ".h5"], "journal: cannot be written"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_output_that_cannot_be_written_is_found_before_the_runs(folder, options, words):
    for name in ("kept.csv", "kept.png"):
        (folder / name).write_text("kept")
        (folder / name).chmod(0o444)
    done = run("sweep", "pier.toml", "--vary", "piers.A.height=6 m", "--out", "a.h5", *options)
    assert done.returncode == 2 and words in " ".join(done.stderr.split()) and "Traceback" not in done.stderr
    assert {file.name: file.read_text() for file in folder.iterdir()} == {
        "pier.toml": TOML,
        "kept.csv": "kept",
        "kept.png": "kept",
    }


@on_linux
@pytest.mark.parametrize("option", [["--out", "old", "--overwrite"], ["--plot", "old/1_a_AT2.png"]])
def test_a_full_disk_leaves_the_old_file_and_no_part_of_the_new(folder, option):
    import resource

    (folder / "a.AT2").write_text(at2_text(noise()))
    (folder / "old").mkdir()
    old = {"1_a_AT2.csv": "old", "1_a_AT2.png": "old"}
    for name, text in old.items():
        (folder / "old" / name).write_text(text)
    done = subprocess.run(
        [sys.executable, "-B", "-m", "pierlab", "record", "a.AT2", *option],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 1 and "cannot be written" in done.stderr and "Traceback" not in done.stderr
    assert {file.name: file.read_text() for file in (folder / "old").iterdir()} == old


@on_linux
def test_a_link_and_a_pipe_are_written_through(folder):
    (folder / "link.json").symlink_to("real.json")
    assert run("schema", "--out", "link.json").returncode == 0
    assert (folder / "link.json").is_symlink()
    assert run("schema", "--out", "/dev/stdout", "--overwrite").stdout == (folder / "real.json").read_text()


@on_linux
@pytest.mark.parametrize("locale", [{}, {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}])
@pytest.mark.slow
def test_a_record_whose_file_name_is_latin_1(folder, locale):
    (folder / (name := os.fsdecode(b"Concepci\xf3n.AT2"))).write_text(at2_text(noise(seconds=1)))
    command = "stripes", "pier.toml", "--records", name, "--levels", 0.1, "--solver", "opensees", "--out", "a.h5"
    assert (
        run(*command, env=os.environ | locale).returncode
        == run("report", "a.h5", env=os.environ | locale).returncode
        == 0
    )
    assert pl.open_result("a.h5").runs.record[0] == "Concepción.AT2"


def test_numpy_numbers_in_campaigns(folder):
    model = cantilever().with_values({"uncertainty": {"piers.P.height": {"cov": np.float32(0.125)}}})
    records, shared = np.array([noise(seconds=1)]), QUIET | {"seed": np.int32(3), "solver": "opensees"}
    levels = pd.DataFrame({"level": [0.1, 0.2]})
    for result, name in (
        (pl.stripes(model, records, levels, "a.h5", samples=np.int64(2), exact=np.False_, **shared), "a.h5"),
        (pl.ida(model, pd.Series(records), "b.h5", step_g=np.float32(0.5), largest_g=np.int64(1), **shared), "b.h5"),
        (
            pl.lifetime(model, hazard(), records, np.arange(2), np.int64(2), "c.h5", levels_g=levels.level, **shared),
            "c.h5",
        ),
    ):
        assert list(pl.open_result(name).runs.peak_drift) == list(result.runs.peak_drift)
        assert result.repeat(np.int64(0)).events[-1].peak_drift == result.runs.peak_drift[0]


def test_a_sweep_over_a_dataframe_has_a_case_a_row(folder):
    cases = pd.DataFrame(
        {"piers.P.height": [6.0, 7.0], "sections.column.bars.count": [20, np.nan], "label": ["a", "b"]}
    )
    listed = [
        {"piers.P.height": 6.0, "sections.column.bars.count": 20, "label": "a"},
        {"piers.P.height": 7.0, "label": "b"},
    ]
    ours, theirs = (
        pl.sweep(cantilever(), each, "modal", out, **QUIET) for each, out in ((cases, "a.h5"), (listed, None))
    )
    pd.testing.assert_frame_equal(ours.runs, theirs.runs)
    assert pl.open_result("a.h5").repeat(1).periods[0] == pl.modal(cantilever(height=7.0)).periods[0]


def test_numpy_and_pandas_values_in_single_analyses():
    model, record = cantilever(), noise(seconds=1)
    assert pl.BarRing(count=np.int64(24), size=np.float32(0.03125), steel="steel").count == 24
    assert pl.HazardTable(levels=np.array([1, 2]), rates=pd.Series([0.1, 0.01])).rates == (0.1, 0.01)
    assert pl.Record("a", np.float64(0.01), pd.DataFrame(record.acceleration)).fingerprint == record.fingerprint
    drifts = {
        pl.history(model, record, scale=x).events[0].peak_drift
        for x in (2, np.int64(2), np.array([2.0]), pd.Series([2]))
    }
    assert len(drifts) == 1
    paths = ([0.01, -0.01], pd.DataFrame([0.01, -0.01]), pd.Series([10, -10], name="disp (mm)"))
    assert len({round(pl.cyclic(model, path).peak_base_shear) for path in paths}) == 1
    counted = {"im": [0.2, 0.4, 0.6], "runs": [20, 20, 20], "failures": [1, 6, 12]}
    assert pl.fit_stripes(pd.DataFrame(counted)).median == pl.fit_stripes(tuple(counted.values())).median
    target = pl.TargetSpectrum([0.1, 1.0], pd.Series([0.5, 0.2]))
    assert len(pl.select_records([record], target, np.int64(1), np.array([0.2, 0.5]))) == 1
