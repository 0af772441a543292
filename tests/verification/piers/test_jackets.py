"""Steel, FRP and concrete jackets, against their equations worked by hand."""

import json
import math

import pytest

import pierlab as pl
from commands import run
from old_columns import FRP_JACKET, LENGTH, LOAD, STEEL_JACKET, extrapolates, old_bent, old_column
from pierlab.mechanics.sections.cross_section import cross_section
from pierlab.mechanics.sections.jackets import jacket_shear
from samples import TOML, at2_text, noise, rectangular

pytestmark = extrapolates
HOOPS = pl.Ties(type="hoop", size="16 mm", spacing="100 mm", steel="steel")
COLLAR = pl.ConcreteJacket(thickness="150 mm", concrete="concrete", cover="40 mm", ties=HOOPS)
ANCHORED = COLLAR.model_copy(update={"bars": pl.BarRing(count=16, size="25 mm", steel="steel")})
THICK_WRAP = FRP_JACKET.model_copy(update={"thickness": 0.005})


@pytest.mark.parametrize(
    ("jacket", "strength", "strain", "shear"),
    [
        (STEEL_JACKET, 49.09e6, 0.0382, 7010e3),
        (FRP_JACKET, 35.49e6, 0.009754, 0.95 * math.pi / 2 * 230e6 * 0.004 * 1.2),
    ],
)
def test_confinement_and_shear(jacket, strength, strain, shear):
    model = old_column(jacket=jacket)
    cover = cross_section(model, "column").cover_curve
    found = cover.strength, cover.crushing_strain, jacket_shear(model, model.sections["column"], True)
    assert found == pytest.approx((strength, strain, shear), rel=2e-3)


def test_a_wrap_confines_a_square_less_than_a_circle():
    """ACI 440.2R: with 25 mm corners, Ae / Ac = (1 − 2 · 1150² / (3 · 1200²) − ρ) / (1 − ρ)."""
    square = rectangular().model_copy(update={"jacket": THICK_WRAP})
    cover = cross_section(old_column().with_values({"sections.column": square}), "column").cover_curve
    held, stiffness = (0.3877 - 0.0098) / 0.9902, 2 * 230e3 * 5 * 0.002 / (28 * 1697)
    assert cover.strength == pytest.approx(28e6 * (1 + 3.5 * held * (stiffness - 0.01) * 4.395), rel=2e-3)


@pytest.mark.parametrize("kind", ["hinge", "fiber"])
@pytest.mark.parametrize(
    "jacket", [STEEL_JACKET, THICK_WRAP, COLLAR, ANCHORED], ids=["steel", "frp", "collar", "anchored"]
)
def test_a_jacket_cures_shear_and_a_splice(kind, jacket):
    model = old_column(kind, 0.3, jacket=jacket, splice=pl.Splice(length=1.3))
    before, after = (pl.pushover(x, drift=0.1, stop_at_ultimate=True) for x in (model.as_built(), model))
    assert before.failure_mode in ("splice", "flexure_shear") and after.failure_mode == "flexure"
    assert after.ultimate_drift > 1.5 * before.ultimate_drift and after.peak_base_shear > before.peak_base_shear
    if jacket is not ANCHORED:
        assert after.ultimate.hinge_length == pytest.approx(0.05 + 0.044 * 414 * 0.036)


def test_anchored_bars_make_one_larger_section():
    """Against a plain 1.5 m section, whose one ring holds the same steel with the same second moment."""
    inner, outer = (24 * 1018e-6, 0.519), (16 * 491e-6, 0.75 - 0.056 - 0.0125)
    area = inner[0] + outer[0]
    radius, size = (inner[0] * inner[1] + outer[0] * outer[1]) / area, math.sqrt(area / 10 / math.pi)
    plain = {
        "diameter": 1.5,
        "bars": pl.BarRing(count=40, size=size, steel="steel"),
        "cover": 0.75 - radius - size / 2 - 0.013,
    }
    same = old_column().with_values({f"sections.column.{key}": x for key, x in plain.items()})
    moments = [pl.moment_curvature(x, "column", LOAD).nominal_moment for x in (old_column(jacket=ANCHORED), same)]
    assert moments[0] == pytest.approx(moments[1], rel=0.02)


def test_a_steel_shell_stiffens_by_what_it_covers_and_weighs_what_it_holds():
    def period(**reach):
        model = old_column(pitch=0.05, height=8.0, jacket=STEEL_JACKET.model_copy(update=reach))
        return pl.modal(model if reach != {"gap": 0} else model.as_built()).periods[0]

    bare = period(gap=0)
    assert (bare / period()) ** 2 == pytest.approx(1.3, rel=1e-3)
    assert (period(height=2.0) / bare) ** 2 == pytest.approx(0.75**3 + (1 - 0.75**3) / 1.3, rel=1e-3)
    heavy = {
        "materials.plate.unit_weight": 77e3,
        "materials.concrete.unit_weight": 24e3,
        "sections.column.jacket.height": 2.0,
    }
    model = old_column(jacket=STEEL_JACKET).with_values(heavy)
    added = 2.0 * (math.pi * 1.25 * 0.01 * 77e3 + math.pi / 4 * (1.25**2 - 1.2**2) * 24e3)
    assert model.layout().base_load - model.as_built().layout().base_load == pytest.approx(added)


def test_what_a_jacket_leaves_bare_can_still_fail():
    collar = STEEL_JACKET.model_copy(update={"height": 1.9})
    assert pl.pushover(old_column(pitch=0.3, jacket=collar), drift=0.1, stop_at_ultimate=True).failure_mode == "flexure"
    with pytest.warns(pl.PierlabWarning, match="does not cover the hinge at its top"):
        assert "shear" in pl.pushover(old_bent(jacket=collar), "transverse").failure_mode
    short = ANCHORED.model_copy(update={"height": 0.7})
    with pytest.warns(pl.PierlabWarning) as caught:
        pl.pushover(old_column(height=2 * LENGTH, jacket=short, splice=pl.Splice(length=0.8)), drift=0.01)
    assert ["shorter than the lap" in str(caught[0].message), "lengthen the jacket" in str(caught[1].message)] == [
        True
    ] * 2


@pytest.mark.filterwarnings("ignore:.*tests suggest")
def test_the_codes_checks_count_the_jacket():
    site = pl.AashtoSeismic(pga="0.4 g", ss="1.0 g", s1="0.35 g", site_class="C")
    model = old_column(pitch=0.3, jacket=STEEL_JACKET, splice=pl.Splice(length=0.72)).with_values({"seismic": site})
    result = pl.assess(model, beside_as_built=True)
    for name in ("displacement", "shear at overstrength", "least ties"):
        assert [x.verdict for each in (result.as_built, result) for x in each.checks if x.name == name] == [
            "fail",
            "pass",
        ]
    assert result.plot() is not None


def test_a_vanishing_wrap_leaves_the_bare_column():
    model = old_column(height=8.0, jacket=FRP_JACKET.model_copy(update={"thickness": 1e-4}))
    with pytest.warns(pl.PierlabWarning, match="too light"):
        wrapped = pl.pushover(model, drift=0.08)
    assert wrapped.base_shear == pytest.approx(pl.pushover(model.as_built(), drift=0.08).base_shear)


@pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")
def test_the_verdict_fails_a_jacket_that_ends_too_soon_and_caps_its_shear():
    site = pl.AashtoSeismic(pga="0.2 g", ss="0.5 g", s1="0.2 g", site_class="C")
    short = old_column(height=10.0, jacket=ANCHORED.model_copy(update={"height": 2.0})).with_values({"seismic": site})
    assert [x.verdict for x in pl.assess(short).checks if x.name == "moment beside the jacket"] == ["fail"]
    checks = pl.assess(old_column(jacket=STEEL_JACKET).with_values({"seismic": site})).checks
    most = (
        0.9 * (0.25 + 0.11) * math.sqrt(28e6 * 6.89476e6) * 0.8 * math.pi * 0.36
    )  # AASHTO's caps on Vs and Vc, in ksi
    assert 0.7 * most < next(x.capacity for x in checks if x.name == "shear at overstrength") <= 1.001 * most


@pytest.mark.parametrize("jacket", [STEEL_JACKET, FRP_JACKET, ANCHORED])
def test_the_drawing_shows_what_it_covers(jacket):
    figure = pl.draw(old_column(jacket=jacket.model_copy(update={"height": 1.5})))
    corners = [
        x.get_xy()
        for ax in figure.axes
        if "Section" not in ax.get_title("left") + ax.get_title()
        for x in ax.patches
        if x.get_label() == "jacket"
    ]
    assert corners and all(each[:, 1].max() == pytest.approx(1.5) for each in corners)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"sections.column.jacket.steel": "steel"}, "jacket.steel: no steel is named"),
        ({"sections.column.jacket.thickness": "10 m"}, "check the unit"),
        ({"piers.P.columns.hinge": pl.Hinge(rule="asce41-17")}, "for bare columns"),
        ({"sections.column.jacket.gap": "1 m"}, "would leave the hinge bare"),
        (
            {
                "sections.column": rectangular().model_copy(update={"jacket": FRP_JACKET}),
                "sections.column.jacket.corner_radius": 2,
            },
            "over half",
        ),
        ({"piers.P.cap": pl.Cap(section="column")}, "is the section of piers.P.cap"),
        ({"sections.column": rectangular().model_copy(update={"jacket": ANCHORED})}, "along_depth and along_width"),
    ],
)
def test_refusals(values, words):
    with pytest.raises(pl.InputError, match=words):
        old_column(jacket=STEEL_JACKET).with_values(values)


@pytest.mark.slow
def test_the_commands_show_as_built_beside_retrofitted(tmp_path):
    jacket = '\njacket = { type = "frp", thickness = "4 mm", modulus = "230 GPa", rupture_strain = 0.015 }\n[piers.A]'
    (tmp_path / "p.toml").write_text(
        TOML.replace('"90 mm"', '"500 mm"').replace('"7 m"', '"4 m"').replace("\n\n[piers.A]", jacket)
    )
    for seed in range(3):
        (tmp_path / f"r{seed}.AT2").write_text(at2_text(noise(seed, 4)))
    done = run("assess", "p.toml", "--beside-as-built", cwd=tmp_path)
    assert all(words in done.stdout for words in ("as built", "retrofitted", "best estimate", "code check")), (
        done.stderr
    )
    records = [word for seed in range(3) for word in ("--records", f"r{seed}.AT2")]
    for out, more in (("new.h5", ()), ("old.h5", ("--as-built",))):
        assert run("ida", "p.toml", "--out", out, "--runs", "4", *records, *more, cwd=tmp_path).returncode == 0
    fits = json.loads(run("fragility", "new.h5", "--beside", "old.h5", "--json", cwd=tmp_path).stdout)["fragility"]
    assert [fit["limit"] for fit in fits] == ["retrofitted: collapse", "as built: collapse"]
    assert fits[0]["median"] > 1.3 * fits[1]["median"]
