import faulthandler
import math
import os

import pandas as pd
import pytest

import pierlab as pl
from commands import run, run_json
from samples import TOML, cantilever


def test_a_case_that_is_invalid_or_crashes_is_a_row(tmp_path):
    def period(model):
        if model.piers["P"].height == 9:
            faulthandler.disable()
            os.abort()
        return {"period": pl.modal(model, p_delta=False).periods[0]}

    result = pl.sweep(
        cantilever("elastic"),
        {"piers.P.height": ["4 m", "9 m", "-1 m", "16 m"]},
        period,
        tmp_path / "s.h5",
        progress=False,
    )
    table = result.table()
    assert list(table.status) == ["finished", "crashed", "invalid", "finished"]
    assert "piers.P.height" in table.reason[2] and math.isnan(table.period[1])
    assert table.period[3] / table.period[0] == pytest.approx(8)
    pd.testing.assert_frame_equal(pl.open_result(tmp_path / "s.h5").table(), table)


def test_the_command(tmp_path):
    (tmp_path / "pier.toml").write_text(TOML)
    command = (
        "sweep",
        "pier.toml",
        "--analysis",
        "ductility",
        "--out",
        "s.h5",
        "--jobs",
        1,
        "--vary",
        "axial=2 MN,9 MN",
    )
    cases = run_json(*command, "--vary", "sections.column.ties.spacing=60 mm,200 mm", "--plot", "s.png", cwd=tmp_path)[
        "cases"
    ]
    assert cases[0]["ductility"] > cases[1]["ductility"] > cases[3]["ductility"] and (tmp_path / "s.png").exists()
    bare = run(*command, "--vary", "sections.column.ties.spacing=60,200", cwd=tmp_path)
    assert bare.returncode == 2 and "has no unit" in bare.stderr


def test_the_least_confinement_just_reaches_its_target():
    found = pl.least_confinement(cantilever(), 4.5)
    assert found.ductility == pytest.approx(4.5, rel=0.005) and found.ductility >= 4.5


@pytest.mark.slow
def test_the_confinement_study(tmp_path):
    run_json("study", "confinement", "--quick", "--out", tmp_path)
    table = pd.read_csv(tmp_path / "ductility.csv")
    assert list(table) == ["detailing", "axial_load", "ductility", "published"]
    heavy = table.query("axial_load >= 2e7").pivot(index="axial_load", columns="detailing", values="ductility")
    falls = heavy.pct_change().dropna()
    assert (falls[["nbr6118", "aci318"]] < 0).all(axis=None) and (falls.unconfined.iloc[:-2] < 0).all()
    assert (falls.unconfined.iloc[-2:].abs() < 0.02).all()  # level, as the paper's last two rows are
    assert (heavy.unconfined < heavy.nbr6118).all() and (heavy.nbr6118 < heavy.aci318).all()
