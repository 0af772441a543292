"""What must hold for any bridge, on bridges drawn at random."""

import math
import re

import numpy as np
import pytest

import pierlab as pl
from drawn import AS_BUILT, OLD, drawn_bridge, mirrored
from pierlab.analyses.preparation.bridge import spec_of
from pierlab.analyses.pushing.pusher import Pusher
from pierlab.analyses.response import cautions
from pierlab.analyses.structure.built import Structure
from pierlab.engine import isolation
from samples import noise, slow
from verification.bridges.decay import free_decay

SEEDS = (*range(14), *range(AS_BUILT, AS_BUILT + 10), *range(OLD, OLD + 3), OLD + 10)
_UNDERDAMPED = ((200, 0), (201, 0), (201, 2))  # seed and axis
WAYS = ("longitudinal", "transverse")

# Results keep their warnings, and the tests look at those that matter to them.
pytestmark = pytest.mark.filterwarnings("ignore::pierlab.errors.PierlabWarning")


def each_seed(quick=(1, 3, 4, 103)):
    return pytest.mark.parametrize("seed", [seed if seed in quick else slow(seed) for seed in SEEDS])


def overturning(model):
    """About the y axis, in a push along: the moments of the reactions, of the push, and of the weights that moved."""
    structure = Structure(spec_of(model, None, "longitudinal"), None)
    ops, frame = structure.ops, structure.frame
    commands = frame.domain.commands
    bearings = {element for link in structure.links for element in (*link.elements, *(x.element for x in link.fuses))}
    springs = [
        x for kind, x in commands if kind == "element" and x[0].startswith("zeroLength") and x[1] not in bearings
    ]
    # A spring to the ground takes its load wherever it has been moved to.
    moved_with = {x[2]: x[3] for x in springs if frame.is_fixed(x[2])}
    # One of negative stiffness is no support: it applies the moment of a weight on a rigid arm.
    negative = {x[1] for kind, x in commands if kind == "uniaxialMaterial" and x[0] == "Elastic" and x[2] < 0}
    leaning = {x[2] for x in springs if x[0] == "zeroLength" and x[5] in negative}
    held = [x[0] for kind, x in commands if kind == "fix" and x[0] not in leaning]

    def moments():
        ops.reactions()
        forces = np.array([ops.nodeReaction(node) for node in held])
        resisting = np.cross([frame.places[node] for node in held], forces[:, :3])[:, 1].sum() + forces[:, 4].sum()
        resisting -= forces[:, 2] @ [ops.nodeDisp(moved_with.get(node, node), 1) for node in held]
        return np.array([forces[:, 0].sum(), resisting, sum(w * ops.nodeDisp(n, 1) for n, w in frame.weights.items())])

    before, pusher = moments(), Pusher(structure, "longitudinal")
    assert all(pusher.move_by(0.002) for _ in range(50))
    return pusher.base_shear[-1], moments() - before


@each_seed()
def test_the_displaced_bridge_is_in_equilibrium(seed):
    model = drawn_bridge(seed)
    weight = (5.0 * 24e3 + 30e3) * sum(span.length for span in model.bridge.spans)
    assert sum(pl.gravity(model).reactions.values()) == pytest.approx(weight, rel=1e-4)
    push, (reaction, resisting, by_weights) = isolation.call(overturning, model)
    assert -reaction == pytest.approx(push, rel=1e-3)
    assert -resisting == pytest.approx(by_weights, rel=0.02)  # the push acts on the deck's axis, so it has no arm


@each_seed()
@pytest.mark.parametrize("axis", range(3))
def test_free_vibration_dies_at_the_stated_rate(seed, axis, request):
    ratio, reported, period, spec = isolation.call(free_decay, drawn_bridge(seed), axis)
    # Soil that gravity has softened is stiffer when it unloads, which shortens a vertical period a little.
    assert ratio == pytest.approx(min(reported, key=lambda mode: abs(mode.period - period)).damping_ratio, rel=0.1)
    assert max(mode.damping_ratio for mode in reported) < 0.07
    if (seed, axis) in _UNDERDAMPED:
        request.applymarker(pytest.mark.xfail(reason="with gapless backfill it is damped at under 4 %", strict=True))
    # Where bearings, keys or backfill have several states, it is exact in one of them.
    assert (
        (0.0 if spec.has_sliders else 0.04 if spec.has_keys or spec.has_gapless_backfill else 0.047)
        < ratio
        < (0.067 if spec.has_sliders else 0.053)
    )


def heading(bridge, support):
    """From the chord."""
    return (bridge.stations[support] - bridge.stations[-1] / 2) / (bridge.radius or math.inf)


@each_seed()
@pytest.mark.parametrize("way", WAYS)
def test_no_pier_carries_more_than_its_mechanism(seed, way):
    model = drawn_bridge(seed)
    curve = pl.pushover(model, way, drift=0.025)
    assert curve.status in ("finished", "collapsed")
    assert not [
        each
        for each in curve.warnings
        if each.startswith(cautions.OVERLOADED) and re.search(r"column( \d)? [bt]", each)
    ]
    loads = iter(curve.column_loads.max(axis=0))
    for name, pier in model.piers.items():
        columns, support = pier.columns, next(each for each in model.bridge.supports if each.pier == name)
        clear = min(columns.heights or [pier.height]) - (0.9 if pier.cap or support.monolithic else 0)
        load = max([next(loads) for _ in range(columns.count)])
        below, above = (
            np.array([pl.moment_curvature(model, section, load, each).moment.max() if section else 0 for each in WAYS])
            for section in (columns.base_section, columns.top_section or columns.section)
        )
        angle = model.bridge.skew + heading(model.bridge, model.bridge.supports.index(support))
        shares = np.abs([math.cos(angle), math.sin(angle)])[:: 1 if way == WAYS[0] else -1]
        # A hinge lies at most a fifth of its shear span from the face.
        mechanism = columns.count * shares @ (below + above * [support.monolithic, 1]) / (0.8 * clear)
        assert np.abs(curve.components[name]["base_shear"]).max() < mechanism


def assert_alike(event, other, share):
    """In each pier's drift and the bearings' movement. A joint's opening is a small difference of such movements."""
    row, expected = event.as_row(), other.as_row()
    for key in row:
        if key.endswith(":peak_drift") or key == "bearing_displacement":
            assert row[key] == pytest.approx(expected[key], rel=share, abs=1e-5), key
        elif key == "joint_opening":
            assert row[key] == pytest.approx(expected[key], rel=share, abs=share * row["bearing_displacement"])


@each_seed(quick=[4])
def test_the_same_earthquake_in_a_mirror_and_at_half_the_step(seed):
    model, way, record = drawn_bridge(seed), WAYS[seed % 2], noise(seed, 3, 0.02)
    (event,) = pl.history(model, record, way, scale=2.5).events
    assert event.status == "finished" and event.energy_error < 0.05
    (image,) = pl.history(mirrored(model), record.scaled(-1) if way == WAYS[0] else record, way, scale=2.5).events
    assert_alike(image, event, 0.01)
    (finer,) = pl.history(model, record, way, scale=2.5, time_step=event.time_step / 2).events
    assert finer.time_step == pytest.approx(event.time_step / 2)
    assert_alike(finer, event, 0.05)
