"""Corrosion against values worked from its equations, and what it does to a column."""

import math

import numpy as np
import pytest
from scipy import stats
from scipy.special import erfinv

import pierlab as pl
from ageing import rusted
from old_columns import LOAD, STEEL_JACKET, old_column
from pierlab.description.validation.unusual import unusual_values
from pierlab.mechanics.ageing import chlorides, rust
from pierlab.mechanics.ageing.ages import area_losses, first_start
from pierlab.mechanics.sections.cross_section import cross_section
from rusted_bars import force_ratios
from samples import cantilever, having, rectangular

SPLASH = {"exposure": "splash", "water_cement_ratio": 0.5}
beyond_tests = pytest.mark.filterwarnings("ignore:.*(outside the tests|over a quarter|rusted through|came close)")


def with_rust(model, bars=0.0, ties=0.0):
    return model.with_values({"sections.column.bars.area_loss": bars, "sections.column.ties.area_loss": ties})


@pytest.mark.parametrize(("exposure", "years"), [("tidal", 18.21), ("splash", 132.2)])
def test_the_start_by_duracrete(exposure, years):
    """50 mm of cover, D0 473 mm²/yr, kt 0.832, n 0.37, Cs 3.879 and Ccr 0.9."""
    stated = {"exposure": exposure, "critical_chloride": 0.9, "diffusion": "473 mm2/year"}
    assert first_start(old_column().with_values({"corrosion": SPLASH | stated})) == pytest.approx(years, rel=1e-3)


def test_the_start_with_constant_diffusion_and_with_too_few_chlorides():
    assert chlorides.initiation(0.04, 129e-6, 0.0, 0.4) == pytest.approx(8.755, rel=1e-3)
    assert chlorides.initiation(0.04, 129e-6, 0.3, 1.2) == math.inf


def test_sampled_starts_are_those_of_the_tables():
    """Against scipy's own distributions."""
    count, generator = 20_000, np.random.default_rng(3)
    found = chlorides.ingress(pl.Corrosion(**SPLASH), generator.random((chlorides.VARIABLES, count))).reaches(0.05)

    def drawn(distribution):
        return distribution.rvs(count, random_state=generator)

    spread, weight = math.sqrt(math.log(1.09)), 0.37 * 0.63 / 0.07**2 - 1
    cover, exponent = (
        drawn(stats.lognorm(spread, scale=50 / math.sqrt(1.09))),
        drawn(stats.beta(0.37 * weight, 0.63 * weight)),
    )
    diffusion = drawn(stats.norm(473.4, 43.2)) * drawn(stats.norm(0.832, 0.024))
    diffusion *= drawn(stats.gamma((0.265 / 0.045) ** 2, scale=0.045**2 / 0.265)) * 0.0767**exponent
    surface, critical = 0.5 * drawn(stats.norm(7.758, 1.36)) + drawn(stats.norm(0, 1.105)), drawn(stats.norm(0.5, 0.1))
    front = erfinv(np.where(surface > critical, 1 - critical / surface, 1e-9))
    expected = (cover**2 / (4 * diffusion * front**2)) ** (1 / (1 - exponent))
    assert stats.ks_2samp(found.clip(max=1e4), expected.clip(max=1e4)).statistic < 0.02


def test_the_loss_by_vu_and_stewart():
    assert rust.diameter_lost(0.5, 0.05, 30) == pytest.approx(0.7328e-3, rel=1e-3)
    assert [rust.area_loss(size, 0.7328e-3) for size in (0.036, 0.013)] == pytest.approx([0.0403, 0.1096], rel=2e-3)


@pytest.mark.parametrize("depth", [0.061056, 0.4, 0.8])
def test_a_pit_against_counted_points(depth):
    x, y = np.meshgrid(*[np.linspace(-0.5, 0.5, 1500)] * 2)
    in_bar = x**2 + y**2 <= 0.25
    assert rust.pit_loss(depth) == pytest.approx(
        (in_bar & (x**2 + (y - 0.5) ** 2 <= depth**2)).sum() / in_bar.sum(), rel=0.01
    )


def test_the_worse_of_a_pit_and_the_even_loss_counts():
    assert rust.pit_loss(2.198 / 36) * math.pi * 18**2 == pytest.approx(7.395, rel=2e-3)
    assert rust.area_loss(0.036, 0.7328e-3, 6) == rust.area_loss(0.036, 0.7328e-3)
    assert rust.area_loss(0.013, 3e-3, 6) == pytest.approx(rust.pit_loss(9 / 13))


def test_ties_rust_first():
    """The bars lie 63 mm deep and the ties 50, so they start at 20 × (63 / 50)² = 31.75 years."""
    model = old_column().with_values({"corrosion": {"initiation": "20 year", "rate": "0.05 mm/year"}})
    assert area_losses(model, 20) == {}
    assert area_losses(model, 30) == {"sections.column.ties": pytest.approx(1 - (12.5 / 13) ** 2)}
    assert area_losses(model, 71.752)["sections.column.bars"] == pytest.approx(1 - (34 / 36) ** 2)


def test_a_change_stops_the_rusting_and_gives_nothing_back():
    stopped = {"age": "40 year", "values": {"corrosion.rate": "0 mm/year"}}
    model = old_column().with_values({"corrosion": {"initiation": 0, "rate": "0.05 mm/year"}, "changes": [stopped]})
    assert area_losses(model, 100) == area_losses(model, 40)
    assert area_losses(model, 40)["sections.column.ties"] == pytest.approx(1 - (11 / 13) ** 2)


def test_rust_goes_on_from_what_was_found():
    aged = rusted(with_rust(old_column(), ties=1 - (12 / 13) ** 2), 20, initiation=0, rate="0.05 mm/year")
    assert aged.sections["column"].ties.area_loss == pytest.approx(1 - (11 / 13) ** 2)


def test_rust_that_was_found_has_started_whatever_the_exposure():
    found = with_rust(old_column(), bars=1 - (35 / 36) ** 2).with_values({"corrosion": SPLASH})
    lost = 1e-3 + rust.diameter_lost(0.5, 0.063, 10)
    assert area_losses(found, 10) == {"sections.column.bars": pytest.approx(1 - (1 - lost / 0.036) ** 2)}


def test_a_change_that_states_a_loss_replaces_the_modelled_one():
    seen = {"age": 50, "values": {"sections.column.ties.area_loss": 0.3}}
    model = old_column().with_values({"corrosion": {"initiation": 0, "rate": "0.05 mm/year"}, "changes": [seen]})
    assert pl.at_age(model, 50).sections["column"].ties.area_loss == pytest.approx(0.3)


def test_a_change_cannot_shed_the_rust_by_naming_another_section():
    twin = having(old_column(), sections={"new": old_column().sections["column"]})
    swapped = {"age": 50, "values": {"piers.P.columns.section": "new"}}
    with pytest.raises(pl.InputError, match=r"changes.0.values: another section would lose the rust"):
        twin.with_values({"corrosion": SPLASH, "changes": [swapped]})


def test_as_built_leaves_out_a_jacket_with_its_cost_and_all_that_came_with_it():
    cased = {"age": 50, "cost": 9e4, "values": {"sections.column.jacket": STEEL_JACKET, "corrosion.rate": 0.0}}
    widened = {"age": 20, "values": {"piers.P.weight": 4e6}}
    model = old_column().with_values({"corrosion": SPLASH, "changes": [cased, widened]})
    assert [change.age for change in model.as_built().changes] == [20]


@beyond_tests
@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"limits.collapse_drift": 0.04}, "does not lower what the description states (limits.collapse_drift)"),
        ({"sections.column.ties.crushing_strain": 0.015}, "states (ties.crushing_strain)"),
        (
            {"piers.P.columns.hinge": {"rule": "asce41-17"}, "sections.column.ties.hooks": "135"},
            "fewer ties than ASCE 41-17",
        ),
    ],
)
def test_what_rust_cannot_reach_is_a_warning(values, words):
    with pytest.warns(pl.PierlabWarning):
        curve = pl.pushover(with_rust(old_column(), ties=0.85).with_values(values), drift=0.003)
    assert any(words in text for text in curve.warnings)


def test_a_rusted_bar_and_its_cover():
    new, old = (cross_section(with_rust(old_column(), loss), "column") for loss in (0.0, 0.1))
    (bar, steel), (thin, weak) = new.bars[0], old.bars[0]
    assert (thin.along_depth, thin.diameter) == (bar.along_depth, bar.diameter)
    assert weak.yield_strength / steel.yield_strength == pytest.approx(0.95)
    assert thin.area * weak.ultimate_strength / (bar.area * steel.ultimate_strength) == pytest.approx(0.855)
    assert weak.ultimate_strain / steel.ultimate_strain == pytest.approx(0.5)
    cracked = cross_section(with_rust(old_column(), rust.area_loss(0.036, 0.7328e-3)), "column")
    assert cracked.cover_curve.strength == pytest.approx(0.577 * 28e6, rel=2e-3)
    assert (cracked.concrete_strength, cracked.modulus) == (28e6, new.modulus)


def test_rusted_ties_confine_as_thinner_and_weaker_ones_do():
    core = cross_section(with_rust(old_column(), ties=0.1), "column").core_curve
    ratio, strength = 0.9 * 4 * math.pi * 6.5**2 / (1087 * 110), 0.95 * 414
    pressure = 0.5 * (1 - 97 / (2 * 1087)) / (1 - 24 * 36**2 / 1087**2) * ratio * strength / 28
    confined = 28 * (-1.254 + 2.254 * math.sqrt(1 + 7.94 * pressure) - 2 * pressure)
    assert core.strength == pytest.approx(confined * 1e6)
    assert core.crushing_strain == pytest.approx(0.004 + 1.4 * ratio * strength * 0.06 / confined)


def test_every_row_of_a_rectangle_rusts():
    model = rusted(cantilever(section=rectangular()), 50, initiation=0, rate="0.06 mm/year")
    assert model.sections["column"].steel_area == pytest.approx(20 * math.pi * 0.027**2 / 4)


@beyond_tests
def test_a_column_weakens_with_age_and_comes_to_fail_in_shear():
    pitting = {"initiation": 10, "rate": "0.07 mm/year", "pitting_factor": 6}
    model = old_column(pitch=0.055, height=2.6)
    model = model.with_values({"sections.column.bars.count": 30, "corrosion": pitting})
    curves = [pl.pushover(model, drift=0.08, stop_at_ultimate=True, age=age) for age in (0, 40, 75)]
    assert curves[0].failure_mode == "flexure" and "shear" in curves[-1].failure_mode
    assert np.all(np.diff([[x.base_shear.max(), x.ultimate_drift] for x in curves], axis=0) < 0)


@beyond_tests
@pytest.mark.parametrize("columns", ["hinge", "fiber"])
def test_bars_that_have_rusted_through_leave_a_block_that_rocks(columns):
    curve = pl.pushover(with_rust(old_column(columns), 1.0, 1.0), drift=0.01)
    assert 0.6 < curve.base_shear.max() / (LOAD * 0.6 / 4.0) < 1
    assert any("bars have rusted through" in text for text in curve.warnings)


def test_mean_values_that_hide_rust_say_so():
    model = old_column().with_values({"corrosion": SPLASH | {"water_cement_ratio": 0.45}})
    with pytest.warns(pl.PierlabWarning, match=r"starts only at 18\d years.*started in \d\d% of sampled lives"):
        aged = pl.at_age(model, "75 year")
    assert aged.sections["column"].ties.area_loss == 0
    with pytest.warns(pl.PierlabWarning, match="mean values"):
        assert "of sampled lives" in pl.pushover(aged, drift=0.002).warnings[0]
    with pytest.warns(pl.PierlabWarning, match="in sections.column.bars, so they have none"):
        pl.at_age(model, 200)
    assert pl.at_age(model.with_values({"corrosion.fractile": 0.9}), 75).sections["column"].ties.area_loss > 0.05


def test_a_change_says_that_it_takes_the_scatter_from_its_value():
    scattered = {path: {"cov": 0.1} for path in ("sections.column.ties.spacing", "piers.P.weight")}
    model = old_column().with_values({"uncertainty": scattered})
    closer = model.sections["column"].ties.model_dump() | {"spacing": 0.08}
    for values in ({"sections.column.ties.spacing": 0.08}, {"sections.column.ties": closer}):
        changes = [{"age": 10, "values": {"piers.P.height": 4.5}}, {"age": 30, "values": values}]
        changed = model.with_values({"changes": changes})
        assert [text for text in unusual_values(changed) if text.startswith("changes")] == [
            "changes.1.values: from then on sections.column.ties.spacing is the same in every life, whatever its uncertainty"
        ]
        assert list(changed.changed_by(29).uncertainty) == list(scattered)
        assert list(changed.changed_by(30).uncertainty) == ["piers.P.weight"]


def test_a_concrete_jacket_says_that_its_steel_does_not_rust():
    hoops = pl.Ties(type="hoop", size="16 mm", spacing="100 mm", steel="steel")
    collar = pl.ConcreteJacket(thickness="150 mm", concrete="concrete", cover="40 mm", ties=hoops)
    changes = [{"age": 30, "values": {"sections.column.jacket": collar.model_dump()}}]
    model = old_column().with_values({"changes": changes})
    with pytest.warns(pl.PierlabWarning, match="the steel of a concrete jacket is taken not to rust") as caught:
        aged = rusted(model, 40)
    section = aged.sections["column"]
    assert section.ties.area_loss > 0 == section.jacket.ties.area_loss
    assert list(aged.age_remarks) == [str(each.message) for each in caught]
    others = rusted(model, 20), pl.at_age(model, 40), rusted(old_column(jacket=STEEL_JACKET), 40)
    assert not any(each.age_remarks for each in others)


def test_the_loss_of_strength_against_tests_of_rusted_bars(data):
    """Counting only the area that is lost would overstate them."""
    bars = force_ratios(data)
    rusty = bars[bars.loss.between(0.05, 0.25)]
    assert len(rusty) > 300
    assert (rusty.measured / rusty.predicted).median() == pytest.approx(1, abs=0.05)
    assert (rusty.measured / (1 - rusty.loss)).median() < 0.99
