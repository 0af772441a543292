"""The shapes of section, and interaction, against a plain grid of points."""

import math

import numpy as np
import pytest
from matplotlib.path import Path
from scipy.optimize import brentq

import pierlab as pl
from pierlab.mechanics.sections.cross_section import cross_section
from samples import cantilever, circular, rectangular

COMMON = {"cover": 0.04, "concrete": "concrete"}
RINGS = pl.TwoRings(outer=pl.BarRow(count=40, size="25 mm"), inner=pl.BarRow(count=28, size="20 mm"), steel="steel")
TEE = [(0, 0.5), (0, 1.1), (1.2, 1.1), (1.2, 1.6), (1.6, 1.6), (1.6, 0), (1.2, 0), (1.2, 0.5)]
TEE_BARS = pl.ListedBars(
    positions=[(0.08, 0.6), (0.08, 0.8), (0.08, 1.0), (1.5, 0.1), (1.5, 1.5)], size="36 mm", steel="steel"
)
HOOPS = pl.Ties(type="hoop", size="16 mm", spacing="100 mm", steel="steel")
ROUND = COMMON | {"bars": pl.BarRing(count=30, size="32 mm", steel="steel"), "ties": HOOPS}
SHAPES = {
    "octagon": (
        pl.OctagonalSection(diameter=1.6, **ROUND),
        lambda d, w: (np.maximum(abs(d), abs(w)) < 0.8) & (abs(d) + abs(w) < 0.8 * math.sqrt(2)),
    ),
    "oblong": (
        pl.OblongSection(depth=1.2, width=2.4, **ROUND),
        lambda d, w: np.hypot(d, np.maximum(abs(w) - 0.6, 0)) < 0.6,
    ),
    "circle": (circular(), lambda d, w: np.hypot(d, w) < 0.7),
    "wall": (rectangular(0.8, 2.4), lambda d, w: (abs(d) < 0.4) & (abs(w) < 1.2)),
    "tube": (
        pl.HollowCircularSection(diameter=2.4, wall_thickness=0.35, bars=RINGS, **COMMON),
        lambda d, w: abs(np.hypot(d, w) - 1.025) < 0.175,
    ),
    "box": (
        pl.HollowBoxSection(depth=1.8, width=2.6, wall_thickness=0.3, bars=RINGS, **COMMON),
        lambda d, w: (abs(d) < 0.9) & (abs(w) < 1.3) & ~((abs(d) < 0.6) & (abs(w) < 1.0)),
    ),
    "tee": (
        pl.PolygonSection(corners=TEE, bars=TEE_BARS, **COMMON),
        lambda d, w: Path(TEE).contains_points(np.column_stack([d + (0.72 * 0.6 + 0.64 * 1.4) / 1.36, w + 0.8])),
    ),
}
HOOP_CENTRES = {"octagon": [(0, 0)], "oblong": [(0, -0.6), (0, 0), (0, 0.6)]}
CELL = 0.005


def points_in(inside):
    depth, width = (each.ravel() for each in np.meshgrid(*[np.arange(-1.5 + CELL / 2, 1.5, CELL)] * 2))
    return np.column_stack([depth, width])[inside(depth, width)]


@pytest.mark.parametrize("name", SHAPES)
def test_fibers_add_up_to_the_section(name):
    section, points = cross_section(cantilever(section=SHAPES[name][0]), "column"), points_in(SHAPES[name][1])
    assert section.outline.inertia == pytest.approx(CELL**2 * points[:, 0] @ points[:, 0], rel=0.005)
    for groups in (section.cell_fibers(12), section.facing("depth", -1).strip_fibers(36)):
        fibers = np.vstack([each for _, each in groups])
        assert fibers[:, 2].sum() == pytest.approx(len(points) * CELL**2, rel=0.005)
        assert fibers[:, 2] @ fibers[:, 0] ** 2 == pytest.approx(section.outline.inertia, rel=0.025)


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize(("axis", "sign"), [("depth", 1), ("depth", -1), ("width", 1)])
def test_the_strains_of_plane_bending_are_those_of_any_bending(name, axis, sign):
    view = cross_section(cantilever(section=SHAPES[name][0]), "column").facing(axis, sign)
    for state in ((-1e-3, 0.0), (-1e-3, 2e-4), (5e-3, 0.02), (5e-3, 1e-3)):
        assert vars(view.plane_strains(*state)) == pytest.approx(vars(view.strains(*state)))


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize(("share", "tilt"), [(-0.02, 0), (0.1, 0), (0.1, 180), (0.2, 35), (0.6, 120)])
def test_interaction_against_the_grid(name, share, tilt):
    shape, inside = SHAPES[name]
    points, bars = points_in(inside), shape.placed_bars()
    places, areas = np.array([(b.along_depth, b.along_width) for b in bars]), np.array([b.area for b in bars])
    normal = np.array([math.cos(math.radians(tilt)), math.sin(math.radians(tilt))])
    face = (points @ normal).max() + CELL / 2

    def forces(neutral):
        block = np.clip((0.8 * neutral - face + points @ normal) / CELL + 0.5, 0, 1) * 0.85 * 35e6 * CELL**2
        from_face = face - places @ normal
        steel = areas * (
            np.clip(600e6 * (1 - from_face / neutral), -460e6, 460e6) - 0.85 * 35e6 * (from_face < 0.8 * neutral)
        )
        return block.sum() + steel.sum(), block @ points + steel @ places

    load = share * shape.area * 35e6
    moment = forces(brentq(lambda neutral: forces(neutral)[0] - load, 0.005, 10, xtol=1e-5))[1]
    found = pl.interaction(cantilever(section=shape), "column").strength(load, math.atan2(moment[1], moment[0]))
    assert found == pytest.approx(np.linalg.norm(moment), rel=0.01)


@pytest.mark.parametrize(("name", "negative"), [("tube", False), ("box", False), ("tee", False), ("tee", True)])
def test_opensees_reaches_the_stress_blocks_strength(name, negative):
    model = cantilever(section=SHAPES[name][0]).with_values({"materials.steel.curve": "elastoplastic"})
    curve = pl.moment_curvature(model, "column", 4e6, negative=negative)
    assert curve.moment.max() == pytest.approx(
        pl.interaction(model, "column").strength(4e6, negative=negative), rel=0.03
    )


def test_a_hollow_wall_is_confined_only_by_cross_ties():
    hoops = pl.Ties(type="hoop", size="14 mm", spacing="100 mm", steel="steel")
    model = cantilever(section=SHAPES["box"][0]).with_values({"sections.column.ties": hoops})
    assert pl.moment_curvature(model, "column", 4e6).confined_strength == 35e6
    tied = model.with_values({"sections.column.ties.cross_tie_spacing": 0.25})
    assert 1.2 * 35e6 < pl.moment_curvature(tied, "column", 4e6).confined_strength < 1.6 * 35e6


@pytest.mark.parametrize(
    ("name", "hoop", "bundle"), [("octagon", 1.504, 1), ("octagon", 1.504, 2), ("oblong", 1.104, 1)]
)
def test_round_hoops_confine_by_manders_equations(name, hoop, bundle):
    model = cantilever(section=SHAPES[name][0]).with_values({"sections.column.ties.bundle": bundle})
    section = model.sections["column"]
    core = np.sum(np.hypot(*(points_in(lambda d, w: d < 9)[:, None] - HOOP_CENTRES[name]).T).min(axis=0) < hoop / 2)
    assert section.core.area == pytest.approx(core * CELL**2, rel=0.003)
    ratio, steel = 4 * bundle * math.pi * 0.008**2 / (hoop * 0.1), 30 * math.pi * 0.016**2 / section.core.area
    pressure = 0.5 * ratio * 460 * (1 - (0.1 - bundle * 0.016) / (2 * hoop)) ** 2 / (1 - steel) / 35
    expected = 35e6 * (-1.254 + 2.254 * math.sqrt(1 + 7.94 * pressure) - 2 * pressure)
    assert pl.moment_curvature(model, "column", 4e6).confined_strength == pytest.approx(expected, rel=1e-4)


def test_a_bundle_is_its_bars():
    single = cantilever()
    paired = single.with_values({"sections.column.bars.count": 12, "sections.column.bars.bundle": 2})
    ours, theirs = (pl.moment_curvature(each, "column", 4e6) for each in (paired, single))
    assert ours.plastic_moment == pytest.approx(theirs.plastic_moment, rel=0.01)
    assert pl.ductility(paired).hinge_length == pl.ductility(single).hinge_length  # by the diameter of one bar


def test_bars_by_spacing():
    wall = pl.RectangularSection(
        shape="wall", depth=0.5, width=3.1, bars=pl.BarSpacing(size=0.02, spacing=0.2, steel="steel"), **COMMON
    )
    assert len(wall.placed_bars()) == 2 * 16 + 2 * 1


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"corners": [(0, 0), (2, 2), (2, 0), (0, 3)]}, "crosses"),
        ({"cover": 0.1}, "positions.0"),
        ({"hole": [(5, 5), (5, 6), (6, 6)]}, "hole"),
    ],
)
def test_impossible_polygons_are_refused(change, words):
    with pytest.raises(pl.InputError, match=words):
        pl.PolygonSection(**{"corners": TEE, "bars": TEE_BARS} | COMMON | change)
