"""Damping, effective periods, pounding, and the energy that time stepping creates."""

import math
from dataclasses import replace

import numpy as np
import pytest

import pierlab as pl
from bridges import END, SPAN, bridge, isolated, pounding
from commands import run_json
from grounds import every_kind
from pierlab.analyses.dynamic import schedule, shaking, springs
from pierlab.analyses.dynamic.earthquake import EventResult, Shaking
from pierlab.analyses.dynamic.setup import prepare
from pierlab.analyses.response import cautions
from pierlab.engine import isolation
from pierlab.mechanics.supports import impact
from samples import HEIGHT, TOML, G, at2_text, cantilever, noise, overloads, slow

PULSE = pl.Record("pulse", 0.002, np.hanning(10))
DECK_MASS = (6 * 24e3 + 30e3) * 60 / G


def decay(series):
    """The damping ratio, from the second peak to the fifth."""
    peaks = series[1:-1][(series[1:-1] > series[:-2]) & (series[1:-1] >= series[2:])]
    return math.log(peaks[1] / peaks[4]) / (6 * math.pi)


def far_field(index, pga_g):
    record = pl.suite()[index]
    return record.scaled(pga_g / record.pga_g)


@pytest.mark.parametrize("model", ["rayleigh", "tangent"])
def test_a_deck_on_pads_has_the_stated_damping(model):
    on_pads = isolated(pl.ElastomericBearing(count=4, stiffness=2.5e6)).with_values({"bridge.damping.model": model})
    result = pl.history(on_pads, PULSE)
    assert decay(result.events[0].trace.displacement) == pytest.approx(0.05, rel=0.02)
    assert [mode.damping_ratio for mode in result.modes] == pytest.approx([0.05], rel=0.001)


def vertical_decay(setup):
    shaker = shaking.Shaker(setup)
    structure, solver, heights = shaker._structure, shaker._solver, []
    at_rest = structure.ops.nodeDisp(structure.top, 3)
    structure.ops.setNodeVel(structure.top, 3, 0.01, "-commit")
    while len(heights) < 800 and solver.advance(0.0005):
        heights.append(structure.ops.nodeDisp(structure.top, 3) - at_rest)
    return decay(np.array(heights))


def test_the_vertical_mode_has_the_stated_damping():
    setup = prepare(cantilever(), "longitudinal", components="pair_and_vertical")
    assert isolation.call(vertical_decay, setup) == pytest.approx(0.05, rel=0.02)
    assert {mode.direction: round(mode.damping_ratio, 3) for mode in setup.damping.modes} == dict.fromkeys(
        ("longitudinal", "transverse", "vertical"), 0.05
    )


def test_damping_that_is_far_from_the_stated_says_so():
    with pytest.warns(pl.PierlabWarning, match=r"mode of 2.31 s is damped at 3\d%"):
        pl.history(isolated().with_values({"bridge.damping.periods": (0.26, 0.087)}), PULSE)


def one_mass_on_a_pendulum(record, radius=2.2, friction=0.06, slip=0.001, dt=0.0005):
    """Its peak, by central differences and without viscous damping."""
    moved = speed = stuck = peak = 0.0
    for ground in np.interp(np.arange(0, record.npts * record.dt + 3, dt), record.time, record.acceleration, right=0):
        speed -= (ground + G * (moved / radius + friction * stuck / slip)) * dt
        moved, stuck = moved + speed * dt, min(max(stuck + speed * dt, -slip), slip)
        peak = max(peak, abs(moved))
    return peak


@pytest.mark.parametrize(("index", "undamped"), [slow(20, 0.364, engine=True), slow(0, 0.306), slow(8, 0.328)])
def test_an_isolated_deck_slides_as_one_mass_does(index, undamped):
    record = far_field(index, 0.6)
    assert one_mass_on_a_pendulum(record) == pytest.approx(undamped, rel=0.02)
    result = pl.history(isolated(), record)
    assert result.events[0].components["bearing 2"]["bearing_displacement"] == pytest.approx(undamped, rel=0.02)
    assert {mode.state: round(mode.damping_ratio, 2) for mode in result.modes} == {"sliding": 0, "stuck": 0.05}


@pytest.mark.parametrize(
    ("bearing", "per_weight", "words"),
    [
        slow(pl.FrictionPendulum(radius=2.2, friction=0.06), 1 / 2.2 + 0.06 / 0.2, "200 mm", engine=True),
        (pl.FrictionPendulum(radius=2.2, friction=0.06, design_displacement=0.3), 1 / 2.2 + 0.2, "their design_"),
        (pl.SlidingBearing(friction=0.1), 0.1 / 0.2, "200 mm"),
    ],
)
def test_an_isolated_bridges_period_is_the_effective_one(bearing, per_weight, words):
    result = pl.history(isolated(bearing), PULSE)
    assert result.period == pytest.approx(2 * math.pi / math.sqrt(G * per_weight), rel=0.002)
    assert result.period == pytest.approx(pl.modal(isolated(bearing)).fundamental_periods["longitudinal"])
    assert words in result.period_basis


def test_t1_can_be_set():
    record, model = noise(seconds=1), isolated().with_values({"bridge.effective_periods": {"longitudinal": "2.5 s"}})
    result = pl.history(model, record, sa="0.01 g")
    assert result.period == 2.5 and result.events[0].scale * record.sa_g(2.5) == pytest.approx(0.01)


def test_modal_spectrum_and_history_take_shear_keys_alike():
    model = isolated(pl.ElastomericBearing(count=4, stiffness=2.5e6)).with_values(
        {f"bridge.supports.{at}.shear_key": pl.ShearKey(gap=0.02, strength=1e6, stiffness=2e7) for at in range(3)}
        | {"decks.box.lateral_inertia": 5000.0}
    )
    site = pl.Eurocode8Seismic(acceleration="0.2 g", ground="C")
    shaken = pl.history(model, PULSE, "transverse")
    periods = [x.fundamental_periods["transverse"] for x in (pl.modal(model), pl.spectrum(model, site).modes)]
    assert [*periods, shaken.period] == pytest.approx([2 * math.pi * math.sqrt(DECK_MASS / 9e7)] * 3, rel=0.003)
    assert decay(shaken.events[0].trace.displacement) == pytest.approx(0.05, rel=0.03)  # within the keys' gap


def parting_speed(setup):
    """One span is thrown at the other."""
    shaker = shaking.Shaker(setup)
    ops, spans, masses = shaker._structure.ops, shaker._structure.bridge.spans, shaker._structure.frame.masses
    for node in spans[0].nodes:
        ops.setNodeVel(node, 1, 0.5, "-commit")

    def closing():
        first, second = (
            np.average([ops.nodeVel(x, 1) for x in span.nodes], weights=[masses[x][0] for x in span.nodes])
            for span in spans
        )
        return first - second

    speeds = [closing() for _ in range(60) if shaker._solver.advance(0.001)]
    return -speeds[-1] / speeds[1]


@pytest.mark.parametrize(("restitution", "damping"), [(0.65, 0.0), (0.65, 0.02), (0.4, 0.0), (0.9, 0.0), (1.0, 0.0)])
def test_spans_part_at_the_stated_share_of_their_speed(restitution, damping):
    soft = {"pad": pl.ElastomericBearing(count=1, stiffness=1e6, guided=True)}
    model = bridge([END, pl.Support(pier="P", joint=0.002, bearings="pad"), END], bearings=soft, lengths=[SPAN, SPAN])
    setup = prepare(
        model.with_values({"bridge.restitution": restitution, "bridge.damping.ratio": damping}), "longitudinal"
    )
    assert isolation.call(parting_speed, setup) == pytest.approx(restitution, abs=0.04)


def test_a_restitution_that_cannot_be_reached_says_so():
    damped = pounding().with_values({"bridge.restitution": 1.0, "bridge.damping.ratio": 0.1})
    assert "bridge.restitution is 1" in prepare(damped, "longitudinal").warnings[0]


@pytest.fixture(scope="module")
def strong_part():
    record = far_field(20, 0.5)
    return replace(record, acceleration=record.acceleration[550:1150])


def opening(event):
    return event.components["joint 2"]["joint_opening"]


@pytest.mark.slow(engine=True)
def test_pounding_does_not_depend_on_the_step(strong_part):
    (event,), (finer,) = (pl.history(pounding(), strong_part, time_step=step).events for step in (None, "2 ms"))
    assert opening(event) == pytest.approx(opening(finer), rel=0.05) and opening(event) < 0.15
    assert event.energy_error < 0.02 and event.at_rest
    assert np.diff(finer.trace.time).max() == pytest.approx(0.002)
    assert len(event.trace.time) < len(finer.trace.time) / 3


@pytest.mark.slow
def test_pounding_under_the_whole_record():
    assert 0.09 < opening(pl.history(pounding(), far_field(20, 0.5)).events[0]) < 0.15


def blind_to_contact(setup, shakings, refinements):
    """Steps that follow T1 alone, on a contact as stiff as the deck."""
    impact._FLEXIBILITY = 1.0
    springs._STEPS_PER_IMPACT_PERIOD, schedule._REFINEMENTS = 1e-3, refinements
    shaker = shaking.Shaker(setup)
    return [shaker.shake(each) for each in shakings][-1]


@pytest.mark.slow(engine=True)
def test_steps_that_create_energy_are_caught_and_cured(strong_part):
    setup = prepare(pounding().with_values({"bridge.restitution": 1.0}), "longitudinal")
    record = [Shaking(noise(0, 2)), Shaking(strong_part)]
    coarse, cured = (isolation.call(blind_to_contact, setup, record, each) for each in ((), (2, 8)))
    assert coarse.energy_error > 0.05 and coarse.warnings[0].startswith(cautions.ENERGY)
    assert cured.energy_error < 0.05 and cured.time_step < coarse.time_step and not cured.warnings
    assert opening(cured) == pytest.approx(
        opening(isolation.call(blind_to_contact, replace(setup, time_step=0.001), record, ())), rel=0.1
    )


@pytest.mark.parametrize(
    ("status", "error", "tried"),
    [("finished", 0.01, [1]), ("finished", 0.08, [1, 2]), ("finished", 9, [1, 2, 8]), ("not_converged", 0, [1, 2])],
)
def test_a_run_is_made_again_with_finer_steps_until_its_energy_is_right(status, error, tried):
    made = {}

    def shake(refinement):
        return made.setdefault(refinement, EventResult("quake", 1.0, status, energy_error=error / refinement**2))

    result, refinement = schedule.refined(shake)
    assert list(made) == tried and refinement == tried[-1] and result is made[refinement]


def test_a_hinges_energy_error_is_the_corner_that_a_step_cuts():
    """Under a steady push it yields once, within one step, whose trapezoid then lacks a triangle."""
    model = cantilever(p_delta=False, damping=pl.Damping(ratio=0.2, model="mass")).with_values(
        {"limits.collapse_drift": 0.02}
    )
    (event,) = pl.history(model, pl.Record("steady", 0.02, np.full(100, 0.4 * G))).events
    (hinge,), moved = event.trace.hinges, np.abs(event.trace.displacement)
    line, curvature = hinge.leading_side.bilinear, np.abs(hinge.curvature["depth"])
    step = np.argmax(curvature > line.yield_curvature)
    triangle = (
        line.stiffness * (line.yield_curvature - curvature[step - 1]) * (curvature[step] - line.yield_curvature) / 2
    )
    assert event.status == "collapsed"
    assert event.energy_error == pytest.approx(triangle * hinge.length("depth") / (0.4 * 4e6 * moved[-1]), rel=0.2)


@overloads
@pytest.mark.parametrize(
    "model",
    [cantilever(), cantilever("fiber"), slow(every_kind(cantilever("elastic"))["soil"], engine=True)],
    ids=["hinge", "fiber", "soil"],
)
def test_the_energy_error_falls_with_the_step(model):
    (coarse,) = pl.history(model, noise(1, 3, 0.02), scale=2).events
    (fine,) = pl.history(model, noise(1, 3, 0.02), scale=2, time_step=coarse.time_step / 4).events
    assert 0 < fine.energy_error < coarse.energy_error / 4 < 0.005


def test_an_elastic_run_has_no_energy_error():
    assert pl.history(cantilever(), noise(), sa="0.05 g").events[0].energy_error == 0


def test_strength_loss_that_would_grow_on_a_hum_says_so():
    hum = pl.Record("hum", 0.01, 0.002 * G * np.sin(4 * math.pi * np.arange(0, 20, 0.01)))
    first, *_, again = pl.history(cantilever(), [noise(1), hum, noise(1)], scale=[1.5, 1, 1.5]).events
    without_hum = pl.history(cantilever(), [noise(1), noise(1)], scale=1.5).events[-1]
    assert first.hinge_ductility > 2 and again.peak_drift == pytest.approx(without_hum.peak_drift, rel=0.01)
    lossy = cantilever(hinge={"cyclic_strength_loss": 0.01})
    with pytest.warns(pl.PierlabWarning, match='grows at every reversal.*Set it to 0, and use hinge.rule = "imk"'):
        pl.history(lossy, [noise(1), hum], scale=[1.5, 1])
    with pytest.warns(pl.PierlabWarning, match="in 1 of 2 runs cyclic_strength_loss grows"):
        result = pl.stripes(lossy, noise(1), [0.02, 0.35], jobs=1, progress=False)
    assert result.warning_counts == {cautions.COMPOUNDING: 1}


@overloads
def test_a_rescaled_run_is_checked_too():
    runs = pl.stripes(cantilever("elastic"), noise(1), [0.05, 0.6], jobs=1, progress=False).runs
    ratio = 0.6 * 4e6 * HEIGHT / pl.interaction(cantilever(), "column").strength(4e6)
    assert list(runs.rescaled) == [False, True] and not runs.warnings[0]
    assert float(runs.warnings[1].split("(")[1].split()[0]) == pytest.approx(ratio, rel=0.06)  # and P-delta


def test_the_time_step_on_the_command_line(tmp_path):
    (tmp_path / "pier.toml").write_text(TOML)
    (tmp_path / "a.AT2").write_text(at2_text(noise(seconds=2)))
    step = ("--time-step", "0.001 s")
    facts = run_json("history", "pier.toml", "a.AT2", *step, cwd=tmp_path)
    assert facts["events"][0]["time_step"] == 0.001 and facts["modes"][0]["damping_ratio"] == pytest.approx(0.05)
    run_json(
        "stripes",
        "pier.toml",
        "--records",
        "a.AT2",
        "--levels",
        "0.1",
        "--out",
        "a.h5",
        "--jobs",
        "1",
        *step,
        cwd=tmp_path,
    )
    result = pl.open_result(tmp_path / "a.h5")
    assert result.runs.time_step[0] == result.repeat(0).events[0].time_step == 0.001
    with pytest.raises(pl.InputError, match="time_step"):
        pl.history(cantilever(), noise(), time_step="0 s")
