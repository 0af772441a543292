"""A structure that ages within a life: it equals one built at that age, and ageing neither heals nor moves it."""

import pytest

import pierlab as pl
from ageing import CALM_G, FAST_RUST, Aged, rusted
from drawn import drawn_bridge
from old_columns import STEEL_JACKET, old_column
from pierlab.analyses.dynamic import shaking
from samples import bent, hazard, noise, slow

pytestmark = pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")
both_solvers = pytest.mark.parametrize("solver", ["condensed", "opensees"])

FIRST, SECOND = noise(1, 5), noise(2, 5)
SWAYING = {"p_delta": True}
TAKEDA = old_column(pitch=0.06, height=6.0, pier=SWAYING)
IMK = TAKEDA.with_values({"piers.P.columns.hinge": {"rule": "imk"}})
SHEARED = old_column(pitch=0.3, pier=SWAYING).with_values({"limits.collapse_drift": 0.06})
SPLICED = old_column(pitch=0.3, height=6.0, splice=pl.Splice(length=0.7)).with_values({"limits.collapse_drift": 0.06})
DAMAGED = {
    "takeda": (TAKEDA, 0.5),
    "imk": (IMK, 0.5),
    "bent": (bent(), 1.3),
    "shear": (SHEARED, 1.05),
    "splice": (SPLICED, 0.4),
}


def shaken_twice(model, sa_g, *later, solver):
    """The damaging earthquake, a look at the structure once it has changed, and a second earthquake."""
    return Aged(model, *later, solver=solver).through((0, FIRST, sa_g), (1, FIRST, CALM_G), (1, SECOND, 0.4 * sa_g))


@both_solvers
@pytest.mark.parametrize("name", [x if x in ("takeda", "shear") else slow(x, engine=True) for x in DAMAGED])
def test_rebuilding_changes_nothing_and_rust_neither_heals_nor_moves(name, solver):
    model, sa_g = DAMAGED[name]
    alone, same, aged = (
        shaken_twice(model, sa_g, *later, solver=solver) for later in ([], [model], [rusted(model, 25)])
    )
    assert {run.solver for run in (*same, *aged)} == {solver}
    assert alone[0].hinge_ductility > 3 or alone[0].failure_mode == "splice"
    assert (alone[0].failure_mode in ("flexure_shear", "shear", "splice")) == (name in ("shear", "splice"))
    for key in ("peak_drift", "dissipated_energy", "park_ang"):
        assert getattr(same[2], key) == pytest.approx(getattr(alone[2], key), rel=0.005)
    assert aged[1].residual_drift == pytest.approx(alone[1].residual_drift, abs=0.004 * alone[0].peak_drift)
    assert aged[1].park_ang >= 0.999 * alone[1].park_ang and aged[1].failure_mode == alone[1].failure_mode
    # Its softening is kept: the second earthquake is nearer to that of the damaged pier than to that of a sound one.
    (sound,) = Aged(rusted(model, 25), solver=solver).through((0, SECOND, 0.4 * sa_g))
    assert abs(aged[2].peak_drift - alone[2].peak_drift) < abs(aged[2].peak_drift - sound.peak_drift)


@pytest.mark.parametrize("name", DAMAGED)
def test_the_solvers_agree_after_ageing(name):
    model, sa_g = DAMAGED[name]
    ours, theirs = (shaken_twice(model, sa_g, rusted(model, 25), solver=x)[2] for x in ("condensed", "opensees"))
    assert ours.peak_drift == pytest.approx(theirs.peak_drift, rel=0.03)


@both_solvers
def test_elements_that_are_swapped_in_are_those_of_the_aged_pier(solver):
    """A column that can fail in shear is never built afresh, so this takes the way of a damaged one."""
    old = rusted(SHEARED, 70)
    aged = Aged(SHEARED, old, solver=solver)
    fresh = Aged(old, solver=solver)
    fresh.nominal = aged.nominal  # so that both scale the record alike
    in_place, built = aged.through((0, FIRST, 0.05), (1, SECOND, 0.45))[1], fresh.through((0, SECOND, 0.45))[0]
    as_new = Aged(SHEARED, solver=solver).through((0, SECOND, 0.45))[0]
    assert built.hinge_ductility > 1.5 and in_place.peak_drift == pytest.approx(built.peak_drift, rel=0.02)
    assert in_place.dissipated_energy == pytest.approx(built.dissipated_energy, rel=0.02)
    assert as_new.hinge_ductility != pytest.approx(built.hinge_ductility, rel=0.05)


@both_solvers
def test_a_life_is_probed_as_the_pier_of_that_age(solver):
    model, options = IMK.with_values({"corrosion": FAST_RUST}), {"solver": solver, "jobs": 1, "progress": False}
    weak = pl.Hazard(rate="0.05 /year", threshold="0.02 g", maximum="0.05 g", slope=1.5)
    lives = pl.lifetime(model, weak, [FIRST], [0, 60], 1, levels_g=[0.6], **options)
    new, old = (row for _, row in lives.probes.iterrows())
    built = pl.stripes(model, [FIRST], scales=[old.scale], age=60, **options).runs.iloc[0]
    assert len(lives.earthquakes) and old.peak_drift == pytest.approx(built.peak_drift, rel=0.02)
    assert old.park_ang == pytest.approx(built.park_ang, rel=0.02) and old.park_ang > 1.5 * new.park_ang


@both_solvers
def test_a_jacket_leaves_the_pier_where_it_stood(solver):
    jacketed = IMK.with_values({"sections.column.jacket": STEEL_JACKET})
    alone, cased = (shaken_twice(IMK, 0.5, *later, solver=solver) for later in ([], [jacketed]))
    assert alone[1].residual_drift > 0.001
    assert cased[1].residual_drift == pytest.approx(alone[1].residual_drift, abs=0.004 * alone[0].peak_drift)


@both_solvers
def test_a_jacket_that_rules_out_a_failure_in_shear_mends_it(solver):
    first, _, second = shaken_twice(
        SHEARED, 1.05, SHEARED.with_values({"sections.column.jacket": STEEL_JACKET}), solver=solver
    )
    assert (first.failure_mode, second.failure_mode, second.status) == ("flexure_shear", None, "finished")


@pytest.mark.slow(engine=True)
def test_a_mended_failure_stays_mended_when_the_past_is_run_again(monkeypatch):
    """Without a fork a probe does that, as does a run whose step is refined."""
    monkeypatch.setenv("PIERLAB_NO_FORK", "1")
    aged = Aged(SHEARED, SHEARED.with_values({"sections.column.jacket": STEEL_JACKET}), solver="opensees")
    first, probe = aged.through((0, FIRST, 1.05), (1, SECOND, 0.4, True))
    assert (first.failure_mode, probe.failure_mode, probe.status) == ("flexure_shear", None, "finished")


@pytest.mark.parametrize("way", [slow("in a probe without a fork", engine=True), "with a finer step"])
def test_a_pier_that_has_not_yielded_keeps_its_damage_index_when_its_past_is_run_again(way, monkeypatch):
    """At a new age it is built afresh, so its first earthquake is no part of what is run again."""
    aged, is_probe = Aged(TAKEDA, rusted(TAKEDA, 25), solver="opensees"), "probe" in way
    if is_probe:
        monkeypatch.setenv("PIERLAB_NO_FORK", "1")
    else:
        monkeypatch.setattr(shaking, "refined", lambda shake: (shake(2), 2))
    first, calm = aged.through((0, FIRST, 0.08), (1, SECOND, CALM_G, is_probe))
    assert first.hinge_ductility < 1 and first.park_ang > 0.01
    assert calm.park_ang == pytest.approx(first.park_ang, rel=0.02)


@both_solvers
def test_a_pier_whose_nodes_change_keeps_its_damage(solver):
    """It is then built from nothing, and must find its set again."""
    divided = IMK.with_values({"piers.P.columns.segments": 3})
    alone, rebuilt = (shaken_twice(IMK, 0.5, *later, solver=solver) for later in ([], [divided]))
    assert rebuilt[1].residual_drift == pytest.approx(alone[1].residual_drift, rel=0.02)
    assert rebuilt[2].peak_drift == pytest.approx(alone[2].peak_drift, rel=0.02)


@pytest.mark.parametrize(
    ("seed", "solver"),
    [(1, "condensed"), slow(101, "condensed", engine=True), slow(1, "opensees"), slow(101, "opensees")],
)
def test_a_bridge_keeps_the_state_of_its_supports(seed, solver):
    bridge = drawn_bridge(seed)
    bridge = bridge.with_values({f"piers.{name}.columns.model": "hinge" for name in bridge.piers})
    alone, same = (shaken_twice(bridge, 0.5, *later, solver=solver) for later in ([], [bridge]))
    assert same[2].status == "finished" and same[2].solver == solver
    for at in (1, 2):
        for name, demands in alone[at].components.items():
            assert same[at].components[name] == pytest.approx(demands, rel=0.02, abs=2e-4 if at == 2 else 0.02)


@pytest.mark.slow
def test_probes_of_an_aged_life_without_fork(monkeypatch):
    model, site = IMK.with_values({"corrosion": FAST_RUST}), hazard("0.05 /year", "5 m/s2")
    options = {"levels_g": [0.3], "solver": "opensees", "jobs": 1, "progress": False, "elastic_control": False}
    forked = pl.lifetime(model, site, [noise(1, 2)], [30], 1, **options)
    monkeypatch.setenv("PIERLAB_NO_FORK", "1")
    replayed = pl.lifetime(model, site, [noise(1, 2)], [30], 1, **options)
    assert forked.earthquakes.hinge_ductility.max() > 1 and forked.probes.status[0] == "finished"
    assert replayed.probes.peak_drift[0] == pytest.approx(forked.probes.peak_drift[0], rel=1e-6)
