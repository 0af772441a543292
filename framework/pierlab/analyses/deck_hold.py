"""How a bridge's deck holds each of its piers, from a linear analysis of the whole."""

import math

import numpy as np

from pierlab.analyses.foundation_alone import first_flexibility
from pierlab.analyses.structure import Structure
from pierlab.builders.bridge_specs import BridgeSpec, SupportSpec
from pierlab.builders.frame import ALONG, ROLL, Y, rotation
from pierlab.builders.pier import BuiltPier
from pierlab.builders.specs import PierSpec
from pierlab.description.foundations import FixedBase
from pierlab.description.layout import DeckHold
from pierlab.description.piers import Direction
from pierlab.engine.solver import solve_linear
from pierlab.mechanics.held_column import HeldColumn
from pierlab.mechanics.hinge_length import hinge_length

_FREE, _RIGID = 0.002, 1000.0  # of the column's EI / h


def deck_holds(spec: BridgeSpec, direction: Direction) -> dict[int, DeckHold]:
    """By support, from 0, for a bridge that is loaded in this direction. It replaces this process's model."""
    supports = [support for support in spec.supports if support.pier]
    if not supports:
        return {}
    structure = Structure(spec.effective().without_yielding(), None, linear=True)
    _sway(structure, "transverse")
    springs = [_roll_stiffness(structure, pier) for pier in structure.piers]
    if direction != "transverse" and any(support.angle for support in supports):
        _sway(structure, direction)
    turns = [_base_turn(structure, pier) for pier in structure.piers]
    return {
        support.number - 1: _hold(support.pier, spring, max(spring, _stiffest_hold(spec, support)), turn)
        for support, spring, turn in zip(supports, springs, turns, strict=True)
        if support.pier
    }


def _sway(structure: Structure, direction: Direction) -> None:
    frame, domain = structure.frame, structure.domain
    domain.run("reset")
    loads = {node: frame.force(ALONG[direction], mass[0]) for node, mass in frame.masses.items()}
    pattern = domain.add_loads(loads, "Constant")
    solve_linear(domain)
    domain.run("remove", "loadPattern", pattern)


def _roll_stiffness(structure: Structure, pier: BuiltPier) -> float:
    """The bearings' torque over the seat's roll. Where the piers beside it roll too, the deck resists it less."""
    ops, (seat,), axis = structure.ops, pier.deck, rotation(pier.angle)[:, 0]
    lines = [link.elements[0] for link in structure.links if link.elements and link.pairs[0][0] == seat]
    torque, roll = sum(axis @ ops.eleForce(line)[3:6] for line in lines), axis @ ops.nodeDisp(seat)[3:]
    return max(float(torque / roll), 0.0) if roll else 0.0


def _stiffest_hold(spec: BridgeSpec, support: SupportSpec) -> float:
    """With the far end of each span held. On a skew the deck bends as well as twists."""
    spans = spec.spans[max(support.number - 2, 0) : support.number]
    twisting = np.array([1 / span.flexibility(span.torsion_stiffness) for span in spans])
    bending = np.array([4 / span.flexibility(span.vertical_stiffness) for span in spans])
    if len(support.bearings) == 1:
        twisting, bending = twisting.sum(keepdims=True), bending.sum(keepdims=True)
    return float((1 / (math.cos(support.angle) ** 2 / twisting + math.sin(support.angle) ** 2 / bending)).sum())


def _base_turn(structure: Structure, pier: BuiltPier) -> float:
    """A hinge's two axes are independent, so it is too strong between them. A round one can take any pair: it takes
    the bridge's where the pier sways nearer to those than to its own."""
    columns = pier.layout.pier.columns
    by_sway = columns.count > 1 and columns.hinge.follows_overturning  # its backbones belong to the bent's plane
    if columns.model != "hinge" or by_sway or not pier.layout.column.section.is_round:
        return 0.0
    x, y = np.subtract(structure.ops.nodeDisp(pier.top), structure.ops.nodeDisp(pier.base))[:2].tolist()
    heading = math.atan2(y, x)
    return -pier.angle if abs(math.sin(2 * heading)) < abs(math.sin(2 * (heading - pier.angle))) else 0.0


def _hold(pier: PierSpec, spring: float, stiffest: float, turn: float) -> DeckHold:
    """Values are rounded, so that like piers stay alike."""
    layout, (column, *others) = pier.layout, pier.columns
    height, stiffness = layout.clear_height, column.bending_stiffness["width"]
    spring = float(f"{min(spring, _RIGID * stiffness / height):.2g}") if spring > _FREE * stiffness / height else 0.0
    if others:
        return DeckHold(spring, 1.0, 1.0, turn)
    on_base = (
        np.zeros((6, 6)) if isinstance(pier.foundation.described, FixedBase) else first_flexibility(pier.foundation)
    )
    arm = layout.seat_level + layout.pier.mass_height - height
    held = HeldColumn(height, stiffness, arm, float(on_base[ROLL, ROLL]), abs(float(on_base[ROLL, Y])))

    def moment_ratio(spring: float) -> float:
        ratio, (bar, steel) = held.moment_ratio(spring, 0.0), column.section.largest_bar
        for hinge in column.hinges * 3:  # the hinge's length and the ratio depend on each other
            span = max(layout.span_for(max(ratio, 0.0), at_base) for at_base in (True, False))
            line, length = (
                hinge.axes["width"].positive.bilinear,
                hinge_length(layout.pier.columns.hinge.length, span, bar.diameter, steel),
            )
            ratio = held.moment_ratio(
                spring, length * (line.ultimate_curvature - line.yield_curvature) / line.yield_moment
            )
        return round(ratio, 2)

    return DeckHold(spring, moment_ratio(spring), moment_ratio(stiffest), turn)
