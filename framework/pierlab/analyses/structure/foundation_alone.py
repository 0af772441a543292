"""A foundation by itself, under loads at the columns' base. Piles keep their cracked stiffness, and soil its curves."""

from dataclasses import dataclass, replace

import numpy as np

from pierlab.arrays import Floats
from pierlab.builders.foundation import FoundationBuilder, stays_in_plane
from pierlab.builders.frame import ALONG, TILT, Frame, Z
from pierlab.builders.specs import FoundationSpec, PileSpec
from pierlab.description.parts.piers import Direction
from pierlab.engine.solver import Solver, solve_linear

_STEPS = 8


@dataclass(frozen=True)
class Deflected:
    displacement: float  # at the columns' base, as is the rotation
    rotation: float  # positive the way that the load overturns it
    tip_deflection: float  # this and the next two are the largest in one pile
    moment: float
    shear: float
    head_moments: float  # their sum; negative where the cap holds the heads back


def overturning_sign(direction: Direction) -> int:
    """Of the moment about y, or about x, that a load above causes."""
    return 1 if direction == "longitudinal" else -1


def in_soil(foundation: FoundationSpec, factor: float) -> FoundationSpec:
    """With elastic piles, and the p-y curves times a factor."""

    def changed(pile: PileSpec) -> PileSpec:
        stations = [
            replace(
                each, lateral={axis: [curve.times(factor) for curve in curves] for axis, curves in each.lateral.items()}
            )
            for each in pile.supports.stations
        ]
        section = (
            replace(pile.section, bending_stiffness=pile.fibers.bending_stiffness) if pile.fibers else pile.section
        )
        return replace(pile, section=section, fibers=None, supports=replace(pile.supports, stations=stations))

    return replace(foundation, piles=tuple(map(changed, foundation.piles)))


def first_flexibility(foundation: FoundationSpec) -> Floats:
    """The 6×6 matrix under small loads."""
    frame = Frame(None, False, 1.0, linear=True)
    (base,), columns = FoundationBuilder(frame, foundation).build([0.0]).bases, []
    for load in np.eye(6):
        pattern = frame.domain.add_loads({base: load.tolist()}, "Constant")
        solve_linear(frame.domain)
        columns.append(frame.domain.ops.nodeDisp(base))
        frame.domain.run("remove", "loadPattern", pattern)
        frame.domain.run("reset")
    return np.asarray((np.array(columns) + np.transpose(columns)) / 2)


def deflect(
    foundation: FoundationSpec, direction: Direction, weight: float, shear: float, moment: float
) -> Deflected | None:
    """None if the soil cannot carry the loads."""
    frame = Frame(direction if stays_in_plane(foundation, direction) else None, True, weight + shear)
    built, ops = FoundationBuilder(frame, foundation).build([0.0]), frame.domain.ops
    (base,), sense = built.bases, overturning_sign(direction) * frame.sign(TILT[direction])
    frame.add_weight(base, weight)
    gravity = {node: frame.force(Z, -each) for node, each in frame.weights.items()}
    lateral = np.add(frame.force(ALONG[direction], shear), frame.force(TILT[direction], sense * moment)).tolist()
    for loads in (gravity, {base: lateral}):
        solver = Solver.for_load(frame.domain, loads)
        if not all(solver.advance(1 / _STEPS, patient=False) for _ in range(_STEPS)):
            return None
        frame.domain.run("loadConst", "-time", 0.0)
    along, tilt = frame.freedom(ALONG[direction]), frame.freedom(TILT[direction])
    if (moved := ops.nodeDisp(base, along)) < 0:  # it has passed the peak, and found an unstable equilibrium
        return None
    forces = np.abs(
        [np.reshape(ops.eleForce(each), (2, -1)) / pile.count for pile in built.piles for each in pile.elements]
    ).max(axis=(0, 1))
    tip = max(abs(ops.nodeDisp(pile.nodes[-1], along)) for pile in built.piles)
    return Deflected(
        moved,
        sense * ops.nodeDisp(base, tilt),
        tip,
        float(forces[tilt - 1]),
        max(float(forces[along - 1]), shear / sum(p.count for p in built.piles)),
        sense * sum(np.reshape(ops.eleForce(pile.elements[0]), (2, -1))[1, tilt - 1] for pile in built.piles),
    )
