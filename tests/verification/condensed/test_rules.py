"""Each spring rule of the condensed solver, against the OpenSees material that the builders make, on random paths."""

import itertools

import numpy as np
import pytest

import pierlab as pl
from pierlab.analyses.condensed.extraction.springs import hinge_law, slider_law
from pierlab.analyses.condensed.rules.imk import follow_imk
from pierlab.analyses.condensed.rules.peak_oriented import follow_loop
from pierlab.analyses.condensed.rules.records import new_record
from pierlab.analyses.condensed.rules.sliders import PLANAR, follow_bolts, follow_friction, follow_slider
from pierlab.analyses.preparation.bridge import spec_of
from pierlab.builders.brittle import add_brittle_spring
from pierlab.builders.frame import Frame, Slider
from pierlab.builders.links import stop
from pierlab.builders.section import SectionBuilder
from pierlab.engine import isolation
from pierlab.engine.domain import Domain
from pierlab.engine.solver import Solver
from samples import bent

SEEDS = range(12)
CODED = {"rule": "asce41-13", "condition": "i", "tie_ratio": 0.002, "length": 0.6}


def path(seed, first, last):
    """Swings that grow from one size to the other, with lesser ones between them, in uneven steps."""
    draw = np.random.default_rng(seed)
    sizes = np.geomspace(first, last, 60) * draw.choice([-1, 1], 60) * draw.random(60)
    turns = [0.0, 0.1 * first, -0.1 * first, 0.05 * first]
    for size in sizes:
        turns += [size, size - draw.normal(0, 0.1 * abs(size))][: draw.integers(1, 3)]
    legs = [np.linspace(*ends, draw.integers(3, 12))[1:] for ends in itertools.pairwise(turns)]
    return np.concatenate(legs).tolist()


def in_opensees(ops, material, deformations):
    ops.testUniaxialMaterial(material)
    return np.array([ops.setStrain(x) or ops.getStress() for x in deformations])


def hinge_forces(hinge, seeds, ductility):
    """Of a bent's outer column, whose two ways differ."""
    if hinge is None:
        material = add_brittle_spring(domain := Domain(2, 1.0), 1e6, 5e7).material
    else:
        model = bent().with_values({"piers.P.columns.hinge": hinge, "sections.column.ties.hooks": "135"})
        column = spec_of(model, "P", "transverse", 0.0).columns[0]
        along, sections = column.hinges[0].axes["width"], SectionBuilder(domain := Domain(2, 1.0))
        takeda = (along, column.alpha, column.wear.strength_loss, "Mz")
        material = sections.imk(along, "Mz") if column.wear.deteriorates else sections.takeda(*takeda)
    found = []
    kind, _, *arguments = next(x for command, x in domain.commands if command == "uniaxialMaterial")
    for each in seeds:
        law = hinge_law(kind, tuple(arguments))
        deformations = path(each, law.elastic_range[1], ductility * law.elastic_range[1])
        follow, (record,) = follow_imk if kind == "IMKPeakOriented" else follow_loop, law.records
        ours = np.array([follow(record, x) or record.force for x in deformations])
        copy = domain.add("uniaxialMaterial", kind, *arguments) if each else material
        found.append((ours, in_opensees(domain.ops, copy, deformations)))
    return found


@pytest.mark.parametrize(
    ("hinge", "ductility"),
    [
        (pl.Hinge(), 60),
        (pl.Hinge(alpha=0.0, post_yield_ratio=0.05), 20),
        (pl.Hinge(alpha=0.3, axial_load="overturning"), 20),
        (pl.Hinge(cyclic_strength_loss=0.02), 20),
        (pl.Hinge(**CODED), 40),
        (pl.Hinge(rule="asce41-17"), 80),
        (pl.Hinge(rule="imk"), 30),
        (pl.Hinge(rule="imk", axial_load="overturning"), 150),
        (None, 400),
    ],
    ids=["takeda", "fat", "uneven", "strength loss", "asce 2013", "asce 2017", "imk", "imk to its end", "shear"],
)
def test_hinges(hinge, ductility):
    for ours, theirs in isolation.call(hinge_forces, hinge, SEEDS, ductility):
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-6 * np.abs(theirs).max())


def slider_forces(sliders, seed):
    frame, deformations = Frame(None, False, 1.0), path(seed, 0.002, 0.2)
    records = slider_law(sliders).records
    ours = [sum(follow_slider(record, x)[0] for record in records) for x in deformations]
    return ours, in_opensees(frame.domain.ops, frame.add_sliders(sliders), deformations)


SLIDERS = {
    "soil that softens": (Slider(5e7, -0.002, 0.002), Slider(1e7, -0.01, 0.01), Slider(-1e6, -0.05, 0.05)),
    "pile link": (Slider(3e8, -0.01, 0.002),),
    "pile tip": (Slider(4e8, -0.003, 0.0, gap=0.0), Slider(2e7, -0.005, 0.005)),
    "backfill": (stop(2e8, 1e6, 0.02, 1e5), stop(3e7, 1e6, 0.02, 1e5)),
    "pounding": (stop(1e9, 1e12, 0.03, 1e5),),
    "keys that break": tuple(stop(1e8, 5e5, 0.01, 1e5, way, 0.06) for way in (1, -1)),
    "restrainers": (stop(4e7, 1.5e6, 0.01, 1e5, 1, 0.09),),
}


@pytest.mark.parametrize("name", SLIDERS)
def test_sliders(name):
    for ours, theirs in isolation.call(lambda: [slider_forces(SLIDERS[name], seed) for seed in SEEDS]):
        assert np.ptp(theirs) > 0
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-9 * np.abs(theirs).max())


def in_plan(seed):
    """A slider beside a stiff spring, which loads lead about: its deformations, forces and stiffness."""
    frame = Frame(None, False, 1e3)
    node, domain = frame.add_node((0.0, 0.0, 0.0)), frame.domain
    frame.fix(node, leaving=(0, 1))
    frame.add_springs(node, dict.fromkeys((0, 1), frame.add_material("Elastic", 1e10)))
    section = domain.add("section", "Bidirectional", 2e8, 2e5, 0.0, 0.0)
    element = domain.add("element", "zeroLengthSection", frame.add_ground(node), node, section)
    ways = [path(seed + 100 * way, 0.001, 0.05) for way in (0, 1)]
    for way, moves in enumerate(ways):
        domain.add("pattern", "Plain", domain.add("timeSeries", "Path", "-dt", 1.0, "-values", 0.0, *moves))
        domain.run("load", node, *frame.force(way, 1e10))
    solver, ops = Solver.for_load(domain, {}), domain.ops
    steps = range(min(map(len, ways)) - 1)
    return [(ops.nodeDisp(node)[:2], ops.eleForce(element)[6:8]) for _ in steps if solver.advance(1.0)]


@pytest.mark.parametrize("seed", range(3))
def test_friction_in_plan(seed):
    pads, read = [new_record(PLANAR, stiffness=2e8, reach=1e-3) for _ in range(2)], isolation.call(in_plan, seed)
    assert len(read) > 200
    for (x, y), forces in read:
        assert [follow_friction(pads[0], x, y)[0], follow_friction(pads[1], y, x)[0]] == pytest.approx(forces, abs=0.01)


def test_the_tangent_of_friction_is_the_slope_of_its_force():
    def at(x, y):
        return follow_friction(new_record(PLANAR, stiffness=2e8, reach=1e-3), x, y)

    force, own, cross = at(0.003, -0.002)
    assert [at(0.003 + 1e-9, -0.002)[0] - force, at(0.003, -0.002 + 1e-9)[0] - force] == pytest.approx(
        [own * 1e-9, cross * 1e-9], rel=1e-4
    )


def bolt_forces(seed):
    frame, deformations = Frame(None, False, 1.0), path(seed, 0.0005, 0.01)
    material = frame.add_material("MinMax", frame.add_material("Elastic", 4e8), "-min", -0.002, "-max", 0.002)
    bolts = new_record(PLANAR, stiffness=4e8, reach=0.002)
    return [follow_bolts(bolts, x, 0.0)[0] for x in deformations], in_opensees(frame.domain.ops, material, deformations)


def test_bolts():
    for ours, theirs in isolation.call(lambda: list(map(bolt_forces, SEEDS))):
        assert theirs.any() and theirs[-1] == 0
        np.testing.assert_allclose(ours, theirs, atol=1e-6)
    bolts = new_record(PLANAR, stiffness=4e8, reach=0.002)
    assert [follow_bolts(bolts, 0.0015, 0.0015)[0], follow_bolts(bolts, 0.0001, 0.0)[0]] == [6e5, 0.0]
