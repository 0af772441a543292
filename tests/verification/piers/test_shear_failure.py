"""Columns that fail in shear or at a lap splice, against the equations worked by hand, and by what any column must do."""

import math

import numpy as np
import pytest

import pierlab as pl
from bridges import END, bridge
from old_columns import LENGTH, LOAD, extrapolates, old_bent, old_column
from pierlab.mechanics.members import shear, splices
from samples import cantilever, having, noise, slow

pytestmark = extrapolates
KINDS = pytest.mark.parametrize("kind", ["hinge", "fiber"])
QUIET = {"jobs": 1, "progress": False}


def drift_by_hand(pitch, peak):
    return 1.42 * max(2 * 132.7e-6 / (1.2 * pitch), 0.0004) ** 0.84 * (peak / (1.2 * 0.96 * 28**0.5 * 1e6)) ** -1.38


def test_the_ucsd_strength():
    section = old_column().sections["column"]
    terms = shear.concrete_term(section, True, 28e6, LENGTH), shear.tie_term(section, True, 414e6, 0.4)
    strength = shear.ShearStrength(*terms, shear.strut_term(LOAD, 1.2, 0.4, LENGTH))
    assert (strength.ties, strength.strut) == pytest.approx((1010.5e3, 360e3), rel=1e-3)
    assert [strength.at(x) for x in (1, 2, 4, 8, 12)] == pytest.approx(
        [2664.5e3, 2664.5e3, 2307.6e3, *[1593.6e3] * 2], rel=1e-3
    )
    assert strength.at(3, two_way=True) == pytest.approx(strength.at(4))


def test_elwood_and_moehles_axial_failure():
    assert shear.axial_failure_drift(667e3, 142e-6 * 476e6 * 0.368 / 0.305) == pytest.approx(0.03759, rel=1e-3)


def test_the_stress_that_splits_a_lap():
    section = old_column().sections["column"]
    assert splices.crack_perimeter(section) == pytest.approx(0.2659, rel=2e-3)
    assert splices.lap_stresses(section, 0.8, 28e6, 1e6) == pytest.approx(
        (365e6, 1.4e6 * 0.2659 * 0.8 / 1018e-6), rel=2e-3
    )


@KINDS
def test_a_well_confined_column_is_the_same_model(kind):
    model = cantilever(kind)
    assert pl.export(model) == pl.export(model.with_values({"piers.P.columns.shear_failure": False}))
    assert pl.pushover(model, drift=0.01).failure_mode is None
    assert pl.pushover(model, drift=0.1, stop_at_ultimate=True).failure_mode == "flexure"


@KINDS
def test_it_bends_as_before_until_it_fails_then_loses_its_strength_and_its_load(kind):
    curve = pl.pushover(old_column(kind, 0.3, 3.2), drift=0.08)
    with pytest.warns(pl.PierlabWarning, match="shear_failure is off"):
        sound = pl.pushover(old_column(kind, 0.3, 3.2, shear_failure=False), drift=0.025)
    start, lost, fallen = (curve.first(name) for name in ("shear_failure", "ultimate", "axial_failure"))
    before = curve.drift < start.drift
    assert curve.base_shear[before] == pytest.approx(
        np.interp(curve.drift[before], sound.drift, sound.base_shear), rel=5e-3
    )
    assert curve.first("yield").drift < start.drift < lost.drift < fallen.drift
    assert lost.drift == pytest.approx(drift_by_hand(0.3, curve.peak_base_shear), rel=0.02)
    assert lost.base_shear == pytest.approx(0.8 * curve.peak_base_shear, rel=0.04)
    assert (curve.failure_mode, curve.status) == ("flexure_shear", "collapsed") and "axial load" in curve.reason


def test_a_short_column_fails_at_its_shear_strength_before_it_yields():
    """By hand, with the neutral axis at 400 mm: α = 1, β = 0.932."""
    curve = pl.pushover(old_column(pitch=0.6, height=2.5), drift=0.03)
    assert curve.peak_base_shear == pytest.approx(1294e3 + 1010.5e3 * 0.11 / 0.6 + LOAD * 0.8 / 5, rel=0.02)
    assert (curve.failure_mode, curve.yield_drift) == ("shear", None)


def test_failure_one_way_weakens_the_other_and_pinches_the_loops():
    model = old_column(pitch=0.3, height=3.2)
    reach = pl.pushover(model, drift=0.04).ultimate.displacement
    loops = pl.cyclic(model, [1.1 * reach, -1.1 * reach, 1.1 * reach, -1.1 * reach])
    peaks = loops.base_shear[loops.protocol_steps]
    assert np.abs(peaks) == pytest.approx(0.7 * loops.peak_base_shear, rel=0.05)
    last = slice(loops.protocol_steps[1], None)
    sound = pl.cyclic(old_column(pitch=0.04, height=3.2), [1.1 * reach, -1.1 * reach] * 2)

    def fullness(curve, steps):
        return np.trapezoid(curve.base_shear[steps], curve.displacement[steps]) / abs(curve.base_shear[-1])

    assert 0 < fullness(loops, last) < 0.75 * fullness(sound, slice(sound.protocol_steps[1], None))
    assert loops.damage.dissipated_energy == pytest.approx(loops.work, rel=0.15) and loops.damage.park_ang > 1


@KINDS
def test_neither_the_direction_nor_the_segments_matter(kind):
    def pushed(segments=1, **options):
        curve = pl.pushover(
            old_column(kind, 0.3, 3.2, pier={"p_delta": True}, segments=segments), drift=0.03, **options
        )
        return curve.peak_base_shear, curve.first("ultimate").drift, curve.first("ultimate").base_shear

    along = pushed()
    assert pushed(direction="transverse") == pytest.approx(along, rel=0.01)
    assert pushed(angle="45 deg") == pytest.approx(along, rel=0.03)
    assert pushed(segments=3) == pytest.approx(along, rel=0.02)


@pytest.mark.parametrize(("pitch", "segments", "angle"), [(0.3, 2, 0), (0.3, 2, 0.35), (0.6, 1, 0)])
def test_strength_falls_in_a_straight_line_beside_a_level_hinge(pitch, segments, angle):
    """With P-delta, the hinge's shear falls a little by itself, so the spring is unloading when it fails."""
    curve = pl.pushover(
        old_column(pitch=pitch, height=3.2, segments=segments, pier={"p_delta": True}), drift=0.04, angle=angle
    )
    first_order = curve.base_shear + LOAD * curve.drift
    lost = drift_by_hand(pitch, first_order.max())
    falling = (curve.drift > lost) & (curve.drift < 1.4 * lost)
    assert falling.sum() > 10
    assert first_order[falling] / first_order.max() == pytest.approx(1.8 - curve.drift[falling] / lost, abs=0.04)


def test_a_column_that_slips_in_shear_does_not_also_split_its_lap():
    lapped, plain = (
        pl.pushover(old_column("hinge", 0.6, 2.5, splice=x), drift=0.05) for x in (pl.Splice(length=1.1), None)
    )
    assert (lapped.failure_mode, lapped.status, lapped.first("splice_failure")) == ("shear", "collapsed", None)
    assert lapped.ultimate_drift == pytest.approx(plain.ultimate_drift, rel=0.01)


@pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")
def test_a_shear_failure_exceeds_every_limit_on_the_hinge():
    result = pl.stripes(old_column(pitch=0.6, height=2.5), noise(1), scales=[0.5, 1.1], time_step=0.001, **QUIET)
    assert list(result.runs.failure_mode) == ["", "shear"] and result.runs.hinge_ductility.max() < 1
    assert list(result.runs.status) == ["finished"] * 2
    assert list(result.fragility(hinge_ductility=2).observed[1]) == [0, 1]


def test_a_column_that_just_escapes_a_shear_failure_says_so():
    jacket = pl.SteelJacket(thickness="10 mm", steel="plate", height=1.8)
    close, weaker = (old_column(pitch=pitch, height=3.0, jacket=jacket) for pitch in (0.3, 0.375))
    with pytest.warns(pl.PierlabWarning, match=r"early failure in shear: column \(0\.9\d times"):
        escaped = pl.pushover(close, drift=0.06)
    assert escaped.failure_mode == "flexure" and pl.pushover(weaker).ultimate_drift < escaped.ultimate_drift / 3
    assert not pl.pushover(close, drift=0.01).warnings
    with pytest.warns(pl.PierlabWarning, match="for the collapse drift, columns came close"):
        pl.history(close, noise(1), scale=0.1)


@pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")
@pytest.mark.parametrize("height", [6.4, 6.5])
def test_a_spring_that_fails_beside_level_hinges_adds_no_strength(height):
    """At these heights a step of the usual size meets a false equilibrium, which is 57 % stronger."""
    jacket = pl.SteelJacket(thickness=0.01, steel="plate", height=1.5, top_height=1.5)
    section = {"diameter": 1.0, "cover": 0.04, "bars.size": 0.028, "ties.type": "hoop", "ties.size": 0.012}
    pier = {"height": height, "weight": 4e6, "cap": pl.Cap(depth=1.2, width=1.3)}
    columns = pl.Columns(
        section="column", model="hinge", count=2, spacing=5.0, hinge=pl.Hinge(axial_load="overturning")
    )
    model = old_column(pitch=0.3, jacket=jacket).with_values(
        {f"sections.column.{key}": value for key, value in section.items()}
        | {"materials.concrete": pl.Concrete(strength=28e6), "materials.steel": pl.Rebar(yield_strength=420e6)}
        | {"materials.plate": pl.Steel(yield_strength=250e6), "piers.P": pl.Pier(**pier, columns=columns)}
    )
    curve = pl.pushover(model, "transverse", drift=0.08)
    sound = pl.pushover(model.with_values({"piers.P.columns.shear_failure": False}), "transverse", drift=0.08)
    assert curve.first("shear_failure") and curve.peak_base_shear < 1.01 * sound.peak_base_shear


@pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")
def test_an_uplifted_column_may_pull_its_lap_apart():
    model = old_bent(splice=pl.Splice(length=0.6), hinge={"axial_load": "overturning"})
    curve = pl.pushover(model.with_values({"piers.P.mass_height": 4.0, "piers.P.columns.spacing": 3.0}), "transverse")
    assert curve.column_loads.min() < 0 and curve.failure_mode == "splice" and curve.status != "not_converged"


@pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")
def test_a_life_that_failed_in_shear_is_not_counted_as_sound():
    hazard = pl.Hazard(rate="0.1 /year", threshold="0.63 g", maximum="0.64 g", slope=2)
    result = pl.lifetime(old_column(pitch=0.6, height=2.5), hazard, noise(1), [30], 1, levels_g=[0.1], **QUIET)
    quakes = result.earthquakes
    assert set(quakes.status) == {"finished"} and quakes.hinge_ductility.max() < 1
    assert list(result.condition().yielded) == [1]


@pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")
def test_the_best_estimate_of_an_uneven_bent_is_its_lesser_way():
    model = old_bent("fiber", heights=[4.5, 6.5])
    ways = [abs(pl.pushover(model, "transverse", drift=x, stop_at_ultimate=True).ultimate_drift) for x in (0.1, -0.1)]
    assert pl.assess(model, "transverse").capacity.best_estimate.drift == pytest.approx(min(ways), rel=0.01)
    assert max(ways) > 1.02 * min(ways)


def test_a_lap_longer_than_its_column_is_refused():
    with pytest.raises(pl.InputError, match="length: is longer than the column"):
        old_column(splice=pl.Splice(length=720))


def test_a_base_that_turns_adds_only_its_own_rotation():
    fixed = pl.pushover(old_column(pitch=0.3), drift=0.04).first("ultimate")
    springs = pl.SpringBase(x=1e12, y=1e12, z=1e12, rx=1e9, ry=1e9, rz=1e12)
    model = having(old_column(pitch=0.3), foundations={"soft": springs}).with_values({"piers.P.foundation": "soft"})
    turned = pl.pushover(model, drift=0.05).first("ultimate")
    assert turned.drift == pytest.approx(fixed.drift + turned.base_shear * LENGTH / 1e9, rel=0.02)


def test_a_deck_that_holds_the_top_brings_on_the_shear_failure():
    free = old_column(pitch=0.3, height=7.5)
    assert pl.pushover(free, drift=0.08, stop_at_ultimate=True).failure_mode == "flexure"
    held = bridge([END, pl.Support(pier="P", monolithic=True), END], dict(free))
    curve, shaken = pl.pushover(held, drift=0.05), pl.history(held, noise(1), scale=12)
    assert curve.failure_mode == shaken.events[0].failure_mode == "flexure_shear"
    assert shaken.collapse_drift == pytest.approx(curve.ultimate_drift, rel=0.05)


@KINDS
def test_a_short_lap_caps_the_moment_and_leaves_the_axial_loads_own(kind):
    """A 500 mm lap passes on 228 MPa. Once split, only the load resists: P (D − a) / 2, and a little friction."""
    curve = pl.pushover(old_column(kind, 0.6, 8.0, splice=pl.Splice(length=0.5)), drift=0.05)
    weak = old_column().with_values({"materials.steel": pl.Rebar(yield_strength=228e6, curve="elastoplastic")})
    assert curve.peak_base_shear * 8 == pytest.approx(
        pl.moment_curvature(weak, "column", LOAD).nominal_moment, rel=0.03
    )
    assert 1 < curve.base_shear[-1] * 8 / (LOAD * 0.46) < 1.3
    assert (curve.failure_mode, curve.ultimate.cause, curve.first("splice_failure").where) == (
        "splice",
        "splice",
        "column splice",
    )


def test_a_long_lap_yields_first_and_close_hoops_clamp_it():
    loose = pl.pushover(old_column(pitch=0.3, height=8.0, splice=pl.Splice(length=1.2)), drift=0.05)
    assert loose.failure_mode == "splice" and loose.first("splice_failure").drift >= 0.99 * loose.yield_drift
    clamped, plain = (old_column(pitch=0.05, height=8.0, splice=x) for x in (pl.Splice(length=1.2), None))
    assert pl.export(clamped) == pl.export(plain)


def test_a_lap_that_slips_without_losing_strength_still_has_an_ultimate():
    plain, lapped = (old_column(pitch=0.08, height=8.0, splice=x) for x in (None, pl.Splice(length=1.0)))
    curve = pl.pushover(lapped, drift=0.1)
    assert curve.failure_mode == "splice" and curve.base_shear[-1] > 0.8 * curve.peak_base_shear
    assert curve.ultimate_drift == pytest.approx(pl.pushover(plain, drift=0.1).ultimate_drift, rel=0.02)


@pytest.mark.parametrize("kind", ["hinge", slow("fiber", engine=True)])
def test_a_bent_collapses_in_shear_and_every_run_of_its_ida_is_a_result(kind):
    model = old_bent(kind)
    result = pl.ida(model, [noise(1), noise(2)], direction="transverse", runs=6, **QUIET)
    runs, ultimate = result.runs, pl.pushover(model, "transverse").ultimate_drift
    assert set(runs.status) == {"finished", "collapsed"} and runs.energy_error.max() < 0.05
    assert set(runs.failure_mode[runs.status == "collapsed"]) <= {"shear", "flexure_shear"}
    assert runs.peak_drift[runs.status == "finished"].max() <= ultimate < 0.02
    assert runs.failure_mode[runs.im_g.idxmin()] == ""


def test_what_one_earthquake_took_is_missing_in_the_next_at_any_time_step():
    model = old_column(pitch=0.3).with_values({"limits.collapse_drift": 0.2})
    reach = pl.pushover(model, drift=0.04).first("ultimate").drift
    scale = next(
        x for x in np.arange(2, 9, 0.1) if pl.history(model, noise(1), scale=x).events[0].peak_drift > 0.9 * reach
    )
    first, weak = pl.history(model, [noise(1), noise(2)], scale=[scale, 0.2]).events
    finer = pl.history(model, noise(1), scale=scale, time_step=0.001).events[0]
    assert first.failure_mode == weak.failure_mode == "flexure_shear" and weak.park_ang >= first.park_ang > 0.9
    assert finer.peak_drift == pytest.approx(first.peak_drift, rel=0.03)
    fallen = pl.history(model, noise(1), scale=3 * scale).events[0]
    assert fallen.status == "collapsed" and fallen.peak_drift < 0.05


def test_assess_labels_the_best_estimate_beside_the_codes_check():
    model = old_column(pitch=0.3)
    capacity = pl.assess(model).capacity
    assert (capacity.governing.basis, capacity.best_estimate.basis) == ("code check", "best estimate")
    assert capacity.best_estimate.drift == pytest.approx(pl.pushover(model, load="mass").ultimate_drift, rel=0.01)
    assert capacity.governing.drift < capacity.best_estimate.drift
    assert capacity.as_dict()["best_estimate"]["mode"] == "flexure_shear"


def test_a_column_outside_the_tests_is_named_and_an_export_says_what_it_lacks():
    with pytest.warns(pl.PierlabWarning, match="in column, Av / b s is 0.000246, and 0.0004 to"):
        pl.pushover(old_column(pitch=0.9), drift=0.03)
    with pytest.warns(pl.PierlabWarning, match="they never lose it"):
        pl.export(old_column(pitch=0.3))


@KINDS
def test_bars_buckle_at_berry_and_eberhards_drift(kind):
    curve = pl.pushover(old_column(kind, 0.05, 8.0), drift=0.1)
    confined = 4 * 132.7e-6 / (1.087 * 0.05) * 414 / 28
    drift = 0.0325 * (1 + 150 * confined * 0.03) * (1 - LOAD / (28e6 * math.pi * 0.36)) * (1 + 8 / 12)
    roomy = old_column(kind, 0.05, 8.0).with_values({"sections.column.ties.crushing_strain": 0.06})
    assert curve.ultimate_drift <= 1.03 * drift
    buckled = pl.pushover(
        roomy.with_values({"materials.steel.ultimate_strain": 0.2, "materials.steel.strain_limit": 0.15}), drift=0.1
    )
    assert (buckled.ultimate.cause, buckled.ultimate_drift) == ("bar_buckling", pytest.approx(drift, rel=0.03))


def test_the_buckling_drift_of_high_strength_concrete_is_doubted():
    with pytest.warns(pl.PierlabWarning, match="f'c in MPa is 80, and 0 to 55 for the drift at bar buckling"):
        pl.pushover(old_column(pitch=0.05, height=8.0).with_values({"materials.concrete.strength": 80e6}), drift=0.1)


def test_a_core_outlasts_its_crushing_strain_by_half_unless_that_is_stated():
    model = old_column(pitch=0.2, height=8.0)
    crushing = pl.moment_curvature(model, "column", LOAD).crushing_strain
    for values, share in (
        ({}, 1.5),
        ({"limits.ultimate": "section"}, 1),
        ({"sections.column.ties.crushing_strain": crushing}, 1),
    ):
        ultimate = pl.pushover(model.with_values(values), drift=0.08).ultimate
        assert (ultimate.cause, ultimate.core_strain) == ("core_crushing", pytest.approx(share * crushing, rel=0.01))


def test_a_bar_breaks_when_its_strain_range_reaches_its_ultimate_strain():
    brittle = {"materials.steel.ultimate_strain": 0.05, "materials.steel.strain_limit": 0.05}
    model = old_column(pitch=0.05, height=8.0).with_values(brittle | {"sections.column.ties.crushing_strain": 0.04})
    ultimate = pl.pushover(model, drift=0.1).ultimate
    assert (ultimate.cause, ultimate.steel_strain + ultimate.core_strain) == (
        "bar_fracture",
        pytest.approx(0.05, rel=0.01),
    )


def test_drift_capacity_of_loops():
    moved, force = [1, -1, 2, -2, 3, -3], [10, -10, 9, -8.5, 7, -6]
    assert pl.displacement_capacity(moved, force) == 2 and math.isnan(pl.displacement_capacity(moved[:4], force[:4]))
