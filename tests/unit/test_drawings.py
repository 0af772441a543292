"""Where `draw` puts things, against values worked by hand. Each artist's label names its part."""

import itertools
import math

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import pierlab as pl

BOX = pl.load(pl.bundled("models/box_girder.toml"))
TIES = pl.Ties(type="hoop", size=0.02, spacing=0.1, steel="rebar")
CONCRETE = {"cover": 0.05, "concrete": "concrete", "ties": TIES}
BLOCK = {"length": 4.0, "thickness": 1.0, "concrete": "concrete", "shear_modulus": 1e8, "bearing_capacity": 2e6}
SECTIONS = {
    "round": pl.CircularSection(diameter=1.2, bars=pl.BarRing(count=8, bundle=2, size=0.04, steel="rebar"), **CONCRETE),
    "neck": pl.CircularSection(diameter=0.8, bars=pl.BarRing(count=8, size=0.04, steel="rebar"), **CONCRETE),
    "wide": pl.OblongSection(depth=1.2, width=2.0, bars=pl.BarRing(count=20, size=0.04, steel="rebar"), **CONCRETE),
}
CAP = pl.Cap(depth=1.0, width=1.5)


def bent(foundation=None, piles=(), **columns):
    """Two columns 6 m apart, under a cap whose soffit is at 7.5 m."""
    pier = pl.Pier(
        height=8.0,
        weight=2e6,
        cap=CAP,
        foundation="base" if foundation else None,
        columns=pl.Columns(section="round", count=2, spacing=6.0, **columns),
    )
    foundations = {"base": foundation} if foundation else {}
    parts = {"foundations": foundations, "piles": dict(piles), "piers": {"P": pier}}
    return pl.Model(materials=BOX.materials, sections=SECTIONS, **parts)


def bridge(spans, inner=None, **more):
    """Of 40 m spans, or as given, with a deck 10 m wide and 2 m deep."""
    spans = [pl.Span(length=40.0, deck="box")] * spans if isinstance(spans, int) else spans
    inner = [inner or pl.Support(pier="P", monolithic=True)] * (len(spans) - 1)
    supports = [pl.Support(abutment="cast"), *inner, pl.Support(abutment="free")]
    return pl.Model(
        materials=BOX.materials,
        sections=SECTIONS,
        piers=bent().piers,
        decks={"box": BOX.decks["box"].model_copy(update={"width": 10.0, "depth": 2.0})},
        abutments={"cast": pl.DiaphragmAbutment(backwall_height=3.0), "free": pl.FreeAbutment()},
        bridge=pl.Bridge(spans=spans, supports=supports, **more),
    )


def titled(figure, title):
    return next(ax for ax in figure.axes if ax.get_title("left").startswith(title))


def points(ax, part):
    shapes = [patch.get_xy()[:-1] for patch in ax.patches if patch.get_label() == part]
    return shapes + [line.get_xydata() for line in ax.lines if line.get_label() == part]


def assert_bounds(ax, part, *expected):
    """Each is left, bottom, right and top, and they are in order from the left."""
    found = sorted((*each.min(axis=0), *each.max(axis=0)) for each in points(ax, part))
    np.testing.assert_allclose(found, expected, atol=1e-3)


def test_unequal_columns_reach_the_soffit_of_a_monolithic_deck_in_feet():
    ax = titled(pl.draw(BOX, units="us"), "Pier B3")  # 30 ft to the middle of a 6 ft deck; columns of 28 and 32 ft
    assert_bounds(ax, "column", (-14.75, 2, -9.25, 27), (9.25, -2, 14.75, 27))
    assert_bounds(ax, "pinned base", (-12, 2, -12, 2), (12, -2, 12, -2))
    assert_bounds(ax, "rigid zone", (-12, 27, -12, 30), (12, 27, 12, 30))
    assert_bounds(ax, "deck", (-23, 27, 23, 33))
    assert ax.get_ylabel() == "Level (ft)"


@pytest.mark.parametrize("flare_length, start", [(2.0, 5.5), (None, 0.1)])
def test_a_column_on_a_reduced_base_widens_to_its_top_section(flare_length, start):
    model = bent(top_section="wide", flare_length=flare_length, base=pl.ReducedBase(section="neck", gap=0.1))
    across, side = pl.draw(model).axes[:2]
    corners = {tuple(corner) for corner in np.round(np.vstack(points(across, "column")), 3).tolist() if corner[0] > 3}
    assert corners == {(3.6, 0.1), (3.6, start), (4.0, 7.5)}
    assert_bounds(across, "neck", (-3.4, 0, -2.6, 0.1), (2.6, 0, 3.4, 0.1))
    assert_bounds(across, "cap", (-4, 7.5, 4, 8.5))
    assert_bounds(side, "column", (-0.6, 0.1, 0.6, 7.5))
    assert_bounds(side, "cap", (-0.75, 7.5, 0.75, 8.5))


def test_a_footing_lies_under_the_pier_or_under_each_foot():
    across, side = pl.draw(bent(pl.Footing(width=9.0, **BLOCK))).axes[:2]
    assert_bounds(across, "footing", (-4.5, -1, 4.5, 0))
    assert_bounds(side, "footing", (-2, -1, 2, 0))
    across = pl.draw(bent(pl.Footing(width=3.0, under="each_column", **BLOCK), heights=(6.0, 9.0))).axes[0]
    assert_bounds(across, "footing", (-4.5, 1, -1.5, 2), (1.5, -2, 4.5, -1))


def test_a_pier_alone_is_drawn_in_plan_with_the_piles_under_each_foot():
    pile = pl.ConcretePile(section="neck", fixity_depth=5.0)
    piles = [pl.PileGroup(pile="bored", positions=[(-1.0, 0.5), (1.2, 0.0)])]
    cap = pl.PileCap(length=4.0, width=3.0, thickness=1.0, concrete="concrete", piles=piles, under="each_column")
    plan = titled(pl.draw(bent(cap, piles={"bored": pile})), "Pier P, in plan")
    assert_bounds(plan, "pile cap", (-2, -4.5, 2, -1.5), (-2, 1.5, 2, 4.5))
    assert_bounds(plan, "cap", (-0.75, -3.6, 0.75, 3.6))
    assert_bounds(plan, "column in plan", (-0.6, -3.6, 0.6, -2.4), (-0.6, 2.4, 0.6, 3.6))
    centres = (-1, -2.5), (-1, 3.5), (1.2, -3), (1.2, 3)
    assert_bounds(plan, "pile in plan", *[(x - 0.4, y - 0.4, x + 0.4, y + 0.4) for x, y in centres])


def test_interlocking_hoops_are_whole_and_a_bundles_bars_lie_along_the_hoop():
    figure = pl.draw(bent())
    # The hoops are 1.2 − 2 × 0.05 − 0.02 across, and their centres 0.8 m apart.
    assert_bounds(titled(figure, "Section wide"), "hoop", (-940, -540, 140, 540), (-140, -540, 940, 540))
    centres = [
        bar.get_extents().get_points().mean(axis=0)
        for bar in titled(figure, "Section round").collections[0].get_paths()
    ]
    assert len(centres) == 16
    np.testing.assert_allclose(sorted(map(tuple, centres[:2])), [(-20, 510), (20, 510)], atol=1e-6)


def test_the_elevation_hangs_from_the_decks_axis():
    ax = pl.draw(bridge(2)).axes[0]
    assert_bounds(ax, "column", (39.4, -8, 40.6, -1))
    assert_bounds(ax, "diaphragm", (0, -2, 0, 1))
    assert_bounds(ax, "moving bearing", (80, -1, 80, -1))
    assert not points(ax, "backwall")


def test_hinges_and_joints_cut_the_deck():
    hinge = pl.SpanHinge(
        at=8.0, gap=0.1, seat_width=0.6, restrainers=pl.Restrainers(count=4, length=5.0), skew="45 deg"
    )
    spans = [pl.Span(length=40.0, deck="box"), pl.Span(length=40.0, deck="box", hinge=hinge)]
    figure = pl.draw(bridge(spans))
    elevation, plan = figure.axes[0], titled(figure, "Plan")
    assert_bounds(elevation, "deck", (0, -1, 40, 1), (40, -1, 47.95, 1), (48.05, -1, 80, 1))
    assert_bounds(elevation, "seat", (47.7, -1, 48.3, -1))
    assert_bounds(plan, "deck", (0, -5, 40, 5), (40, -5, 52.95, 5), (43.05, -5, 80, 5))
    for ax in (elevation, plan):
        assert_bounds(ax, "restrainers", (45.5, 0, 50.5, 0))
    x, y = points(plan, "in-span hinge")[0].T
    assert x == pytest.approx(48 - y)  # anticlockwise
    jointed = pl.draw(bridge(2, pl.Support(pier="P", joint=0.2))).axes[0]
    assert_bounds(jointed, "deck", (0, -1, 39.9, 1), (40.1, -1, 80, 1))


@pytest.mark.parametrize("side", [1, -1])
def test_a_curve_that_turns_left_bulges_to_the_right_of_its_chord(side):
    plan = titled(pl.draw(bridge(2, pl.Support(pier="P", monolithic=True, skew="30 deg"), radius=side * 100.0)), "Plan")
    middle = np.array([100 * math.sin(0.4), -side * 100 * (1 - math.cos(0.4))])
    (axis,) = points(plan, "axis")
    assert axis[len(axis) // 2] == pytest.approx(middle)
    assert_bounds(plan, "chord", (0, 0, 2 * middle[0], 0))
    columns = np.array([outline.mean(axis=0) for outline in points(plan, "column in plan")])
    assert columns == pytest.approx(middle + np.outer([-3, 3], [-0.5, math.sqrt(3) / 2]))
    radial = [side * math.sin(0.4), math.cos(0.4)]
    assert points(plan, "diaphragm")[0] == pytest.approx(np.outer([-5, 5], radial))


@pytest.mark.parametrize("spans, strips", [(1, 1), (40, 5)])
def test_every_support_is_named_and_no_names_overlap(spans, strips):
    figure = pl.draw(bridge(spans, radius=2000.0))
    FigureCanvasAgg(figure)
    figure.draw_without_rendering()
    *others, plan = figure.axes[-strips:]
    elevations = [figure.axes[0], *others]
    assert len({text.get_text() for ax in elevations for text in ax.texts}) == spans + 1
    assert np.ptp([np.ptp(ax.get_xlim()) for ax in elevations]) < 1e-6
    for ax in (*elevations, plan):
        boxes = [text.get_window_extent() for text in ax.texts]
        assert len(boxes) >= 2 and not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
