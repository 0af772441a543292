"""The AASHTO Guide Specifications' checks, against hand values."""

import math

import pytest

import pierlab as pl
from pierlab.assessment.strength import shear_capacity
from pierlab.working import given
from printed import redo
from samples import HEIGHT, WEIGHT, bent, cantilever, rectangular

SITE = pl.AashtoSeismic(pga="0.5 g", ss="1.2 g", s1="0.45 g", site_class="D")


def short_column(**columns):
    return pl.Model(
        materials={
            "concrete": pl.Concrete(strength="28 MPa", expected_factor=1.3),
            "steel": pl.Rebar(yield_strength="414 MPa", expected_factor=1.133),
        },
        sections={
            "column": pl.CircularSection(
                diameter=1.2,
                cover=0.05,
                concrete="concrete",
                bars=pl.BarRing(count=24, size="36 mm", steel="steel"),
                ties=pl.Ties(type="spiral", size="13 mm", spacing=0.11, steel="steel", hooks="135"),
            )
        },
        piers={"P": pl.Pier(height=4, weight=3.5e6, columns=pl.Columns(section="column", model="hinge", **columns))},
        seismic=SITE,
    )


def shear_strength(model, load, direction, ductility):
    return shear_capacity(
        model, "column", given("P", load, "force", "load"), direction, given("μ", ductility, "", "")
    ).value


def by_name(result):
    return {check.name: check for check in result.checks}


def test_the_shear_strength_takes_specified_strengths():
    # α' = 1.4475, so Vc = 716.7 kN; Vs = 853.0 kN.
    assert shear_strength(short_column(), 3.6e6, "longitudinal", 4.0) == pytest.approx(1412.7e3, rel=1e-3)


def test_a_short_column_fails_in_shear_and_lacks_ties():
    result = pl.assess(short_column())
    shear, ties, strength = (by_name(result)[x] for x in ("shear at overstrength", "least ties", "lateral strength"))
    assert (shear.demand, shear.capacity) == pytest.approx((1876e3, 1739e3), rel=0.002)
    assert (ties.demand, ties.capacity) == pytest.approx((0.005, 0.00444), rel=0.002)
    assert strength.demand == pytest.approx(0.1 * (3.5e6 + 2 * 24e3 * math.pi * 0.36))
    assert strength.capacity == pytest.approx(pl.interaction(short_column()).strength(3.6e6) / 4, rel=0.05)
    assert [check.name for check in result.checks if check.verdict == "fail"] == ["shear at overstrength", "least ties"]
    assert all(words in " ".join(result.as_dict()["not_checked"]) for words in ("footings", "transverse direction"))


def test_a_weak_column_lacks_lateral_strength():
    weak = cantilever(height=14.0).with_values({"seismic": SITE, "sections.column.bars.size": "20 mm"})
    assert by_name(pl.assess(weak))["lateral strength"].verdict == "fail"


def test_a_weak_cap_limits_the_lateral_strength():
    model = bent().with_values(
        {"seismic": SITE, "sections.cap.bars.size": "16 mm", "piers.P.joint.embedment": 1.7, "piers.P.cap.girders": []}
    )
    column = pl.moment_curvature(model, "column", WEIGHT).plastic_moment
    cap = pl.moment_curvature(model, "cap").plastic_moment * 6 / (6 - 1.4)
    strength = by_name(pl.assess(model, "transverse"))["lateral strength"].capacity
    assert strength == pytest.approx(2 * (column + cap) / HEIGHT, rel=0.03)


def test_p_delta_follows_the_weight_however_it_is_raised():
    low, high = (
        by_name(pl.assess(cantilever(height=10 - arm, mass_height=arm).with_values({"seismic": SITE})))[
            "P-delta"
        ].demand
        for arm in (0, 2.5)
    )
    assert high == pytest.approx(low, rel=0.02)


def test_a_rectangles_ties_each_way():
    model = cantilever(section=rectangular(1.0, 2.2, 6, 10)).with_values({"seismic": SITE})
    for direction, web, verdict in (("longitudinal", 2.2, "fail"), ("transverse", 1.0, "pass")):
        ties = by_name(pl.assess(model, direction))["least ties"]
        assert (ties.capacity, ties.verdict) == (pytest.approx(4 * math.pi * 0.008**2 / 0.1 / web), verdict)


def test_a_bents_shear_comes_with_its_overturning_loads():
    """The Guide Specifications' iteration, by hand."""
    model, overturning = bent(p_delta=False).with_values({"seismic": SITE}), 0.0
    for _ in range(3):
        moments = [1.2 * pl.moment_curvature(model, "column", WEIGHT + x * overturning).plastic_moment for x in (1, -1)]
        overturning = (2 * sum(moments) / 7 * HEIGHT - sum(moments)) / 6
    with pytest.warns(pl.PierlabWarning, match="assume.*joint.embedment"):
        result = pl.assess(model, "transverse")
    checks, ductility = by_name(result), max(by_name(result)["ductility demand"].demand, 1.0)
    ratios = [
        2 * moment / 7 / shear_strength(model, WEIGHT + x * overturning, "transverse", ductility)
        for moment, x in zip(moments, (1, -1), strict=True)
    ]
    assert checks["shear at overstrength"].ratio == pytest.approx(max(ratios), rel=0.01)
    assert checks["joint hoops"].verdict == "not checked"
    assert result.verdict != "pass"


def test_a_splice_in_a_hinge_weakens_with_cycling():
    def failure(length, **more):
        return pl.assess(short_column(splice=pl.Splice(length=length, required_length=1.1), **more)).capacity.governing

    # A lap must keep 0.8^1.5 of the required length after losing two thirds of d = 0.96 m.
    too_short, just_enough, worn, lasting = map(failure, (0.78, 0.8, 1.42, 1.44))
    assert [each.mode for each in (too_short, just_enough, worn, lasting)] == ["lap_splice"] * 3 + ["core_crushing"]
    assert too_short.displacement < just_enough.displacement < 1.4 * too_short.displacement < lasting.displacement / 3
    assert failure(0.8, hinge=pl.Hinge(rule="asce41-17")).mode == "lap_splice"


@pytest.mark.parametrize(
    ("seismic", "name"),
    [
        (pl.Eurocode8Seismic(acceleration="0.1 g", ground="B"), "Eurocode 8"),
        (pl.RpoaSeismic(acceleration="0.1 g", ground="S2"), "RPOA"),
    ],
)
def test_another_code_is_not_silently_judged_by_aashto(seismic, name):
    with pytest.warns(pl.PierlabWarning, match=f"follows {name}.*AASHTO"):
        result = pl.assess(cantilever().with_values({"seismic": seismic}))
    assert {check.verdict for check in result.checks[:-1]} == {"pass"} and result.verdict == "not checked"
    assert all(name in check.note for check in result.checks[:-1])


@pytest.mark.slow
def test_a_footbridge_with_own_commands_and_its_calculation(tmp_path):
    model = pl.load(pl.bundled("models/footbridge.toml")).with_commands([("uniaxialMaterial", "Elastic", "$idle", 1.0)])
    result = pl.assess(model)
    assert by_name(result)["shaft flexure"].verdict == "pass"
    page = pl.write_report(result, tmp_path / "page.html", units="us").read_text(encoding="utf-8")
    assert redo(page) > 150 and len(result.statics.combinations) == page.count("<td>run</td>") == 8
    assert "<td>Fatigue I</td><td>service</td><td>1 WS</td><td>run</td>" in page
