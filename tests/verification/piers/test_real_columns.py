"""What the default columns add to plain flexure, and how near they come to laboratory tests."""

import math

import numpy as np
import pandas as pd
import pytest

import pierlab as pl
from commands import run, run_json
from samples import DIAMETER, HEIGHT, MODULUS, WEIGHT, cantilever, slow

COLUMNS = "piers.P.columns"


def flexibility(**options):
    model = cantilever().with_values({f"{COLUMNS}.{key}": value for key, value in options.items()})
    curve = pl.pushover(model, drift=0.001, p_delta=False)
    return curve.displacement[-1] / curve.base_shear[-1]


def test_bar_slip_and_shear_add_their_closed_forms():
    """Elwood and Eberhard: θ = db fy φy / 8u with u = 0.8 √f'c, and Δ = V L / (5/6 A × G / 2)."""
    section, plain = pl.moment_curvature(cantilever(), "column", WEIGHT), flexibility()
    rotation = 0.032 * 460 / (8 * 0.8 * math.sqrt(35)) * section.first_yield_curvature
    assert flexibility(bar_slip=True) - plain == pytest.approx(
        rotation * HEIGHT**2 / section.first_yield_moment, rel=0.01
    )
    shear_stiffness = 5 / 6 * math.pi * DIAMETER**2 / 4 * MODULUS / 2.4 / 2
    assert flexibility(shear_deformation=True) - plain == pytest.approx(HEIGHT / shear_stiffness, rel=0.01)
    assert HEIGHT**3 / (3 * MODULUS * math.pi * DIAMETER**4 / 64) < flexibility(tension_stiffening=True) < plain


@pytest.mark.parametrize("kind", ["hinge", "fiber"])
def test_the_default_response_does_not_depend_on_the_mesh(kind):
    one, four = (
        pl.cyclic(cantilever(columns=pl.Columns(section="column", model=kind, segments=n)), [0.3, -0.3], p_delta=False)
        for n in (1, 4)
    )
    assert four.base_shear == pytest.approx(one.base_shear, abs=0.002 * one.peak_base_shear)


@pytest.mark.parametrize(
    "kind, option, value",
    [("fiber", "bar_fatigue", True), ("fiber", "bar_buckling", True), ("hinge", "hinge.cyclic_strength_loss", 0.05)],
)
def test_damage_builds_up_over_cycles(kind, option, value):
    plain = cantilever(kind, hinge={"length": 0.4}).with_values({"sections.column.ties.spacing": "250 mm"})
    protocol = [0.03, -0.03] + [0.4, -0.4] * 3
    intact, worn = (
        np.abs(x.base_shear[x.protocol_steps])
        for x in (
            pl.cyclic(each, protocol, p_delta=False)
            for each in (plain, plain.with_values({f"{COLUMNS}.{option}": value}))
        )
    )
    assert worn[:2] == pytest.approx(intact[:2], rel=0.01)
    assert worn[-1] < 0.95 * intact[-1]


def test_berry_and_eberhards_drifts():
    axial = 1 - WEIGHT / (35e6 * math.pi * DIAMETER**2 / 4)
    spiral = math.pi * 0.016**2 / ((DIAMETER - 0.116) * 0.1) * 460 / 35
    common = axial * (1 + HEIGHT / (10 * DIAMETER)) / 100
    found = {level.level: level.drift for level in pl.assess(cantilever()).capacity.levels}
    assert found["no_spalling"] == pytest.approx(1.6 * common)
    assert found["no_bar_buckling"] == pytest.approx(3.25 * (1 + 150 * spiral * 0.032 / DIAMETER) * common)


def test_the_measures_of_an_elastic_plastic_loop():
    found = pl.loop_measures(np.array([0, 1, 3, 1, -3, -2.0]), np.array([0, 10, 10, -10, -10, 0.0]))
    assert (found["strength"], found["energy"]) == (10, 5 + 20 + 40 - 5)
    assert pl.median_error(np.array([1.1, 1 / 1.1, 3.0])) == pytest.approx(0.1)


def test_the_study_on_a_users_own_test(tmp_path):
    """The "measurement" is the hinge model's own response, 10 % stronger."""
    assert "--data DIR" in run("study", "validation", "--out", tmp_path / "none").stderr
    (tmp_path / "histories").mkdir()
    (tmp_path / "properties.csv").write_text(
        "id,Name,Type,fpc,fyl,fyt,L_Inflection,AxLoad,P_Delta,dlb,nlb,Diameter,dsp,s,cc\n"
        "1,Made up,Spiral,30,450,400,1600,300,Feff provided,16,12,400,8,50,25\n"
    )
    history = tmp_path / "histories/1.csv"
    history.write_text("disp_mm,force_kN\n0,0\n1,1\n")
    (specimen,) = pl.read_specimens(tmp_path)
    curve = pl.cyclic(specimen.model.with_values({"piers.specimen.columns.model": "hinge"}), [0.02, -0.02, 0.04, -0.04])
    pd.DataFrame({"disp_mm": 1e3 * curve.displacement, "force_kN": 1.1e-3 * curve.base_shear}).to_csv(
        history, index=False
    )
    run_json("study", "validation", "--data", tmp_path, "--out", tmp_path / "out", "--jobs", 1)
    errors = pd.read_csv(tmp_path / "out/errors.csv").set_index("model").loc["hinge"]
    assert [errors.strength_error, errors.stiffness_error, errors.energy_error] == pytest.approx([10] * 3, abs=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("kind, limits", [("hinge", (0.08, 0.35, 0.13)), ("fiber", (0.06, 0.24, 0.20))])
@pytest.mark.filterwarnings("ignore:.*(cycling would have weakened|outside the tests behind)")
def test_the_defaults_stay_near_the_laboratory(data, kind, limits):
    """A guard against change: the limits lie a little above what these eight tests give today."""
    ratios = []
    for specimen in pl.read_specimens(data / "columns")[::8]:
        curve = pl.cyclic(specimen.model.with_values({"piers.specimen.columns.model": kind}), specimen.protocol)
        assert curve.status == "finished"
        measured, predicted = (
            pl.loop_measures(*x)
            for x in ((specimen.displacement, specimen.force), (curve.displacement, curve.base_shear))
        )
        ratios.append([measured[key] / predicted[key] for key in ("strength", "stiffness", "energy")])
    np.testing.assert_array_less([pl.median_error(each) for each in np.transpose(ratios)], limits)


@pytest.mark.parametrize("kind", ["hinge", slow("fiber")])
@pytest.mark.filterwarnings("ignore:.*outside the tests behind")
def test_columns_that_failed_in_shear_do_so(data, kind):
    """A guard against change, on a third of those tests."""
    modes, strengths, drifts = [], [], []
    for specimen in pl.read_specimens(data / "shear_columns")[::3]:
        curve = pl.pushover(
            specimen.model.with_values({"piers.specimen.columns.model": kind}), drift=0.1, stop_at_ultimate=True
        )
        modes.append(curve.failure_mode)
        strengths.append(np.abs(specimen.force).max() / curve.peak_base_shear)
        drifts.append(pl.displacement_capacity(specimen.displacement, specimen.force) / curve.ultimate.displacement)
    assert modes.count("flexure") <= 3 and pl.median_error(strengths) < 0.12
    assert pl.median_error([each for each in drifts if each > 0]) < 0.4


def test_a_column_that_is_crushed_through_gives_no_false_strength():
    model = cantilever("fiber", height=5.0, weight=3.5e7).with_values(
        {"sections.column.ties.spacing": "300 mm", "sections.column.bars.count": 12}
    )
    curve = pl.cyclic(model, [0.12, -0.12] * 10, p_delta=False)
    assert (curve.status, "crushed through" in curve.reason) == ("collapsed", True)
    assert curve.peak_base_shear * 5.0 < 1.1 * pl.moment_curvature(model, "column", 3.5e7).moment.max()
