"""Static load cases against beam theory, SETRA against resonance, and each check both passing and failing."""

import math

import numpy as np
import pandas as pd
import pytest

import pierlab as pl
from bridges import AREA, END, LINE_LOAD, PINNED_END, RIGIDITY, SPAN, bridge, on_rigid_supports, two_spans
from commands import run_json
from pierlab.analyses.preparation.bridge import bridge_spec
from pierlab.analyses.structure.built import Structure
from pierlab.analyses.structure.foundation_alone import deflect, in_soil
from pierlab.codes import setra, shear
from pierlab.codes.aashto_pedestrian import wind_pressure
from pierlab.engine import isolation
from pierlab.engine.solver import Solver
from pierlab.working import given
from samples import HEIGHT, MODULUS, G, cantilever

KIP, WALKERS = 4448.2216, 4e3 * 8
LOADS = pl.Loads(
    clear_width=8,
    pedestrian=4e3,
    vehicle=pl.Vehicle(axles=[1e5]),
    wind=pl.Wind(pressure=2e3, uplift=1e3),
    temperature=pl.Temperature(rise=20, fall=30, gradient=10, expansion=1e-5),
    settlement=0.01,
    cases={"snow": pl.OwnLoad(line=5e3, spans=[1]), "crane": pl.OwnLoad(points=[pl.PointLoad(at=10, force=9e4)])},
    combinations={"winter": pl.Combination(factors={"DW": (0.9, 1.2), "snow": 1.5})},
)
MIDDLE, MIDSPAN = "span 1 station 8", "span 1 station 4"


@pytest.fixture(scope="module")
def beam():
    return pl.statics(on_rigid_supports().with_values({"loads": LOADS}))


def test_patterned_load_on_two_spans(beam):
    moment = WALKERS * SPAN**2
    assert beam.envelope("PL", MIDDLE, "moment") == pytest.approx((-moment / 8, 0), rel=1e-3, abs=1e-5 * moment)
    assert beam.envelope("PL", MIDSPAN, "moment") == pytest.approx((-moment / 32, 3 * moment / 32), rel=1e-3)
    assert beam.envelope("PL", "bearing 1", "reaction") == pytest.approx(
        np.array([-1, 7]) / 16 * WALKERS * SPAN, rel=1e-3
    )


def test_a_moving_load_on_two_spans(beam):
    assert beam.envelope("LL", MIDSPAN, "moment")[1] == pytest.approx(13 / 64 * 1e5 * SPAN, rel=1e-3)
    assert beam.envelope("LL", MIDDLE, "moment")[0] == pytest.approx(-1e5 * SPAN / 6 / math.sqrt(3), rel=0.005)
    assert beam.envelope("LL", "span 1 station 0", "shear")[1] == pytest.approx(1e5, rel=1e-3)


def test_the_h10_on_a_simple_span():
    result = pl.statics(bridge([PINNED_END, END]).with_values({"loads": pl.Loads(vehicle="H10")}))
    assert result.envelope("LL", MIDSPAN, "moment")[1] == pytest.approx(
        KIP * (16 * SPAN / 4 + 4 * (SPAN / 2 - 4.2672) / 2), rel=1e-4
    )


def test_settlement_and_gradient_on_two_spans(beam):
    moment = 3 * RIGIDITY * 0.01 / SPAN**2
    assert beam.envelope("SE", MIDDLE, "moment") == pytest.approx((-moment, moment), rel=1e-3)
    assert beam.envelope("TG", MIDDLE, "moment") == pytest.approx((0, 1.5 * RIGIDITY * 1e-5 * 10 / 1.8), rel=1e-3)


def test_a_monolithic_pier_settles_as_one_on_bearings_does():
    """By symmetry the joint does not turn, so it makes no difference."""
    cast_in, seated = (pl.statics(two_spans(monolithic=x).with_values({"loads": LOADS})) for x in (True, False))
    for load in ("DW", "SE", "TG"):
        ours, theirs = (each.envelope(load, "P column base", "axial_load") for each in (cast_in, seated))
        assert ours == pytest.approx(theirs, rel=0.005, abs=1)


def test_a_curved_deck_expands_freely_and_carries_its_torque():
    """At a support of a circular span under a line load, T = q R² (tan α − α), where 2 α is its turn."""
    result = pl.statics(bridge([PINNED_END, END], radius=40, segments=40).with_values({"loads": LOADS}))
    torque, half = result.envelope("DW", "span 1 station 0", "torsion")[0], SPAN / 80
    assert abs(torque) == pytest.approx(LINE_LOAD * 40**2 * (math.tan(half) - half), rel=0.003)
    assert result.envelope("TU", "span 1 station 20", "axial_load") == pytest.approx((0, 0), abs=100)


def test_restrained_and_free_expansion(beam):
    held = pl.statics(bridge([PINNED_END, PINNED_END]).with_values({"loads": LOADS}))
    assert held.envelope("TU", MIDSPAN, "axial_load") == pytest.approx(
        np.array([-30, 20]) * 1e-5 * MODULUS * AREA, rel=0.005
    )
    free = np.array([-30, 20]) * 1e-5 * 2 * SPAN
    assert beam.envelope("Strength III", "bearing 3", "displacement_longitudinal") == pytest.approx(
        1.2 * free, rel=0.01
    )


def test_temperature_acts_on_six_tenths_of_the_gross_columns():
    result = pl.statics(bridge([PINNED_END, pl.Support(pier="P"), END]).with_values({"loads": LOADS}))
    stiffness = 3 * 0.6 * MODULUS * math.pi * 1.4**4 / 64 / HEIGHT**3
    assert result.envelope("TU", "P column base", "shear_longitudinal")[1] == pytest.approx(
        stiffness * 30e-5 * SPAN, rel=0.01
    )


def test_wind_and_own_loads(beam):
    assert beam.envelope("WS", "bearing 2", "reaction") == pytest.approx((-1.25 * 1e3 * 10 * SPAN, 0), rel=1e-3)
    assert beam.envelope("WS", "span 1 station 0", "torsion")[1] == pytest.approx(
        1e3 * 10 * 2.5 * SPAN / 2 * 7 / 8, rel=0.01
    )
    assert beam.envelope("crane", MIDDLE, "moment")[0] == pytest.approx(-9e4 * 10 * (1 - 1 / 9) / 4, rel=1e-3)
    assert beam.envelope("winter", MIDDLE, "moment") == pytest.approx(
        -(np.array([1.2, 0.9]) * LINE_LOAD / 8 + 1.5 * 5e3 / 16) * SPAN**2, rel=1e-3
    )
    assert wind_pressure(pl.Wind(speed="100 mph", height="900 ft", drag=1)) == pytest.approx(
        25.6 * 2 * 1.14 * 1.15 * 47.880, rel=1e-4
    )


def test_strength_takes_the_worse_permanent_factor(beam):
    dead, walked, settled = -LINE_LOAD * SPAN**2 / 8, -WALKERS * SPAN**2 / 8, 3 * RIGIDITY * 0.01 / SPAN**2
    assert beam.envelope("Strength IA", MIDDLE, "moment") == pytest.approx(
        (1.5 * dead + 1.75 * walked - settled, 0.65 * dead + settled), rel=1e-3
    )
    with pytest.raises(pl.InputError, match=r"without loads\.collision"):
        beam.envelope("Extreme II", MIDDLE, "moment")


@pytest.mark.parametrize("segments", [1, 7])
def test_a_collision_on_a_propped_column(segments):
    model = bridge([PINNED_END, pl.Support(pier="P"), END], cantilever("elastic"))
    result = pl.statics(
        model.with_values(
            {"loads": pl.Loads(collision=pl.Collision(piers=["P"])), "piers.P.columns.segments": segments}
        )
    )
    a, b = 1.524, HEIGHT - 1.524
    moment = 600 * KIP * a * b * (HEIGHT + b) / 2 / HEIGHT**2
    assert result.envelope("CT", "P column base", "moment_longitudinal")[1] == pytest.approx(moment, rel=0.01)


def walkway(frequency=2.0, **criteria):
    mass = 2000.0
    inertia = (2 * frequency * SPAN**2 / math.pi) ** 2 * mass / MODULUS
    footbridge = pl.Footbridge(**{"traffic_class": "II", "comfort": "average", "damping": 0.02} | criteria)
    changes = {"decks.deck.vertical_inertia": inertia, "decks.deck.added_weight": mass * G, "decks.deck.width": 3.0}
    return bridge([PINNED_END, END]).with_values(changes | {"footbridge": footbridge})


def shaken_by_the_crowd(model, line_load, frequency):
    structure = Structure(bridge_spec(model, "longitudinal"), None, linear=True)
    ops, (span,) = structure.ops, structure.bridge.spans
    ops.timeSeries("Trig", 1, 0.0, 1e3, 1 / frequency)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-ele", *span.elements, "-type", "-beamUniform", 0.0, line_load)
    ops.rayleigh(2 * 0.02 * 2 * math.pi * frequency, 0.0, 0.0, 0.0)
    solver = Solver.for_time(structure.domain)
    moved = [solver.advance(1 / frequency / 100) and ops.nodeDisp(structure.top, 3) for _ in range(5000)]
    return max(moved[-100:]) * (2 * math.pi * frequency) ** 2


def test_resonance_of_a_simple_span():
    first = next(each for each in pl.vibration(walkway()).resonances if each.way == "vertical")
    line_load = 3 * 0.8 * 280 * 10.8 * math.sqrt(0.02 / (0.8 * 3 * SPAN))
    assert (first.frequency, first.load_case) == (pytest.approx(2.0, rel=0.002), 1)
    assert first.acceleration == pytest.approx(2 * line_load / (math.pi * 0.02 * 2000), rel=0.005)
    assert first.acceleration == pytest.approx(
        isolation.call(shaken_by_the_crowd, walkway(), line_load, first.frequency), rel=0.03
    )


@pytest.mark.parametrize(
    ("traffic_class", "way", "frequency", "expected"),
    [
        ("III", "vertical", 2.3, (2, 0, 0)),
        ("II", "vertical", 2.35, (2, 1, 0.8 * 280 * 10.8 * (0.01 / 80) ** 0.5 * 0.5)),
        ("I", "lateral", 0.8, (1, 2, 35 * 1.85 / 10)),
        ("I", "longitudinal", 3.0, (3, 3, 35 * 1.85 / 10 * 0.5)),
        ("I", "lateral", 2.7, (4, 0, 0)),
    ],
)
def test_setras_load_cases(traffic_class, way, frequency, expected):
    load = setra.crowd_load(traffic_class, way, frequency, given("ξ", 0.01, "", "damping"), 100, None)
    assert (load.frequency_range, load.case, load.pressure.value) == pytest.approx(expected)


def verdicts(model):
    found = {}
    for check in pl.assess(model).checks:
        found.setdefault(check.name, set()).add(check.verdict)
    return found


def test_vibration_checks_pass_and_fail():
    assert set().union(*verdicts(walkway(6.0)).values()) == {"pass"}
    lively = {
        "decks.deck.lateral_inertia": 0.007,
        "bearings.fixed": pl.ElastomericBearing(count=1, stiffness=9e6, guided=True),
    }
    found = verdicts(walkway(damping=0.002, traffic_class="I").with_values(lively))
    assert found.pop("vertical frequency") == found.pop("lateral frequency") == {"superseded"}
    assert len(found) == 4 and set().union(*found.values()) == {"fail"}
    unclassed = verdicts(walkway(traffic_class=None))
    assert (unclassed["vertical frequency"], unclassed["vertical acceleration"]) == ({"fail"}, {"not checked"})


def test_column_and_deflection_checks_pass_and_fail():
    names = ("P-M-M", "axial load", "shear", "deflection", "sway")
    model = two_spans().with_values(
        {"loads": LOADS, "loads.collision": pl.Collision(piers=["P"], force=1e6), "bridge.segments": 4}
    )
    sound = verdicts(model)
    assert [sound[name] for name in names] == [{"pass"}] * 5 and sound["columns under Extreme I"] == {"not checked"}
    overloaded = verdicts(
        model.with_values({"loads.pedestrian": 150e3, "loads.wind.pressure": 2e7, "loads.collision.force": 9e6})
    )
    assert [overloaded[name] for name in names] == [{"fail"}] * 5


def test_shear_strength_in_kips_and_inches():
    section = cantilever().sections["column"]
    root, area, core = math.sqrt(35 / 6.894757), math.pi * 55.118**2 / 4, 1284 / 25.4
    alpha = min(4 * 0.31165 / (3.937 * core) * 66.72, 0.35) / 0.15 + 3.67 - 4.5
    expected = 0.032 * alpha * (1 + 899.2 / 2 / area) * root * 0.8 * area + math.pi / 2 * 0.31165 * 66.72 * core / 3.937
    load, ductility = given("P", 4e6, "force", "load"), given("μ", 4.5, "", "ductility")
    found = shear.column_strength(section, 35e6, 460e6, load, "longitudinal", ductility)
    assert found.value == pytest.approx(expected * KIP, rel=1e-3)


@pytest.fixture(scope="module")
def on_a_shaft():
    model = pl.load(pl.bundled("models/footbridge.toml"))
    spans, supports = model.bridge.spans[::2], [model.bridge.supports[at] for at in (0, 1, 3)]
    changes = {"loads.collision.piers": ["P1"], "footbridge": None, "piles.shaft.spring_spacing": 1.8}
    return model.with_values(
        {"bridge": pl.Bridge(spans=spans, supports=supports, segments=4), "piers": {"P1": model.piers["P1"]}} | changes
    )


def test_equivalent_springs_move_as_the_shaft_does(on_a_shaft):
    result = pl.statics(
        on_a_shaft.with_values({"soils.site.layers.0.friction_angle": "28 deg", "piles.shaft.length": "36 ft"})
    )
    nominal, soft, stiff = (bound.springs["P1"].x for bound in result.springs)
    assert soft < nominal < stiff
    (pier,), bound = result.spec.piers, result.springs[1]
    shear, moment = 0.6 * np.array([bound.response.response("P1 foundation", key) for key in ("fx", "my")])
    piles = isolation.call(deflect, in_soil(pier.foundation, 0.5), "longitudinal", pier.layout.base_load, shear, moment)
    assert np.linalg.solve(bound.springs["P1"].matrix, [shear, 0, 0, 0, moment, 0])[0] == pytest.approx(
        piles.displacement, rel=0.1
    )
    assert bound.rounds > 1 and bound.mismatches["P1"] <= 0.1


@pytest.mark.slow
def test_shaft_checks_pass_and_fail(on_a_shaft):
    names = [f"shaft {name}" for name in ("flexure", "shear", "bearing", "head deflection", "tip deflection", "length")]
    sound = verdicts(on_a_shaft)
    assert [sound[name] for name in (*names, "foundation springs")] == [{"pass"}] * 7
    weak = {"sections.shaft.bars.count": 8, "sections.shaft.ties": None, "sections.shaft.diameter": "5 ft"}
    found = verdicts(on_a_shaft.with_values(weak))
    assert [found[name] for name in names[:2]] == [{"fail"}] * 2
    short = verdicts(
        on_a_shaft.with_values({"piles.shaft.length": "17 ft", "loads.shafts.axial_resistance_factor": 0.3})
    )
    assert [short[name] for name in (*names[2:], "foundation springs")] == [{"fail"}] * 5


@pytest.mark.slow
def test_the_footbridge_study_recovers_its_loads(tmp_path):
    run_json("study", "footbridge", "--out", tmp_path)
    assert "<td>Fatigue I</td>" in (tmp_path / "report.html").read_text(encoding="utf-8")
    table = pd.read_csv(tmp_path / "comparison.csv")
    assert list(table.computed) == pytest.approx(list(table.published), rel=1e-3)
