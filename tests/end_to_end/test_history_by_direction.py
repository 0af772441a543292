"""A history names every component of its ground motion, and gives the demands by direction."""

import math
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from typer.testing import CliRunner

import pierlab as pl
from bridges import isolated
from pierlab.cli import app
from samples import HEIGHT, TOML, at2_text, cantilever, noise, rectangular

WAYS = ["longitudinal", "transverse"]
NORTH, EAST, UP = (
    replace(noise(seed, 1.5), name=name, recording="quake", vertical=name == "up")
    for seed, name in enumerate(("north", "east", "up"))
)


def by_name(result):
    return result.demands().set_index(["component", "demand"])


@pytest.mark.filterwarnings("ignore:.*would have yielded")
def test_an_elastic_pier_takes_each_component_as_if_it_were_alone():
    pier = cantilever("elastic", rectangular(1.0, 1.8))
    both = pl.history(pier, [NORTH, EAST, UP], "transverse", p_delta=False, components="pair_and_vertical")
    assert both.as_dict()["ground_motions"] == [{"transverse": "north", "longitudinal": "east", "vertical": "up"}]
    ax, found = both.plot(), by_name(both).loc["P"]
    assert "north + east + up" in ax.get_title("left") and len(ax.get_legend().get_texts()) == 3
    for way, record in zip(WAYS, (EAST, NORTH), strict=True):
        trace = pl.history(pier, record, way, p_delta=False).events[0].trace
        peaks = [abs(x).max() for x in (trace.drift, trace.drift * HEIGHT, trace.base_shear)]
        assert list(found.loc[["peak_drift", "sway", "base_shear"], way]) == pytest.approx(peaks, rel=0.02)
    assert both.traces().cross_drift.abs().max() == found.loc["peak_drift", "longitudinal"]


def test_a_round_bridge_shaken_at_an_angle_splits_its_demands_by_that_angle():
    """Its deck is one mass on pads that are as stiff either way."""
    bridge = isolated(pl.ElastomericBearing(count=4, stiffness=1.2e6))
    result = pl.history(bridge, NORTH, angle="30 deg", p_delta=False)
    found, shares = by_name(result), np.array([math.cos(math.pi / 6), 0.5])
    for row in (("bearing 2", "bearing_displacement"), ("P1", "base_shear")):
        assert list(found.loc[row, WAYS]) == pytest.approx(list(shares * found.loc[row, "overall"]), rel=0.05)
    moved = result.events[0].trace.shape.deck[:, :, 1, :2].mean(axis=(0, 1))
    assert moved[1] / moved[0] == pytest.approx(math.tan(math.pi / 6), rel=0.1)


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pier.toml").write_text(TOML)
    return lambda text: CliRunner().invoke(app, text.split())


def test_the_printed_history_in_us_units(command, tmp_path):
    for record, heading in ((NORTH, "000"), (EAST, "090")):
        (tmp_path / f"Q{heading}.AT2").write_text(at2_text(record, f"Test event, 1/1/2000, Test station, {heading}"))
    said = command("history pier.toml Q000.AT2 Q090.AT2 --components pair --units us").stdout
    assert "Q000.AT2 (longitudinal), Q090.AT2 (transverse)" in said and not re.search(r"\b(mm|kN|SI)\b", said)
    drifts = map(float, re.search(r"peak drift +([\d.e-]+) +([\d.e-]+)", said).groups())
    sways = map(float, re.search(r"sway +(\S+) in +(\S+) in", said).groups())
    assert list(sways) == pytest.approx([drift * 7 / 0.0254 for drift in drifts], rel=2e-3)


def test_a_sections_curve_as_csv(command):
    assert command("section pier.toml --csv curve.csv --units us").exit_code == 0
    assert list(pd.read_csv("curve.csv").moment) == pytest.approx(
        list(pl.moment_curvature(pl.load("pier.toml")).moment)
    )
    assert [command(f"section pier.toml --csv curve.csv {more}").exit_code for more in ("", "--overwrite")] == [2, 0]
