"""The peak-oriented hinge of Ibarra, Medina and Krawinkler (2005), which gives the forces of `IMKPeakOriented`.

One energy governs the loss of strength, of the falling branch and of the unloading stiffness, each to the first power.
Side 0 is the positive one, and each side keeps its values as sizes.
"""

from collections.abc import Sequence

import numpy as np

from pierlab.analyses.condensed.rules.records import CannotCondenseError, Record, new_record, record_type

_AS_NEW, _UNLOADING, _TO_LAST_TURN, _TO_PEAK, _ON_ENVELOPE = range(5)

IMK = record_type(
    stiffness=float,
    capacity=float,  # of energy
    residual=(2,),
    falling=(2,),  # the slope, as a size
    deformation=float,
    force=float,
    tangent=float,
    branch=int,
    side=int,  # on which that lies
    is_broken=bool,
    work=float,
    work_before=float,  # this excursion
    unloading=float,
    reloading=float,
    strength=(2,),
    hardening=(2,),
    falls_from=(2,),  # the falling branch's force at no deformation
    turn_at=(2,),
    turn_force=(2,),
    peak_at=(2,),
    peak_force=(2,),
)


def new_imk(stiffness: float, *arguments: float) -> Record:
    """From OpenSees's arguments."""
    rising, falling, _, strength, capping, residual = np.reshape(arguments[:12], (2, 6)).T
    energy, rest = arguments[12], arguments[13:]
    if list(rest) != [energy, 0.0, energy, *[1.0] * 6]:
        raise CannotCondenseError("an imk hinge has unequal rates of deterioration")
    at_yield, most = strength / stiffness, capping * strength
    start: dict[str, Sequence[float]] = {
        "turn_at": at_yield,
        "turn_force": strength,
        "peak_at": at_yield,
        "peak_force": strength,
    }
    return new_record(
        IMK,
        **dict.fromkeys(("stiffness", "tangent", "unloading"), stiffness),
        **start,
        capacity=energy * strength[0],
        residual=residual * strength,
        falling=most / falling,
        strength=strength,
        hardening=(most - strength) / rising,
        falls_from=most + most / falling * (at_yield + rising),
    )


def follow_imk(hinge: Record, deformation: float) -> None:
    moved, before = deformation - hinge.deformation, hinge.force
    if moved == 0:
        return
    if hinge.branch > _UNLOADING and before * moved < 0:
        _turn(hinge)
    if hinge.branch == _UNLOADING and before * (before + hinge.unloading * moved) <= 0:
        _cross_over(hinge, int(moved < 0))
    force, tangent = _on_branch(hinge, deformation)
    if hinge.is_broken:
        force, tangent = 0.0, 0.0
    hinge.work += (before + force) / 2 * moved
    hinge.deformation, hinge.force, hinge.tangent = deformation, force, tangent


def _share_lost(hinge: Record, work: float) -> float:
    share: float = (work - hinge.work_before) / (hinge.capacity - work)
    hinge.is_broken |= share > 1
    return min(max(share, 0.0), 0.999)


def _turn(hinge: Record) -> None:
    side = int(hinge.force < 0)
    size, force = (1 - 2 * side) * hinge.deformation, abs(hinge.force)
    hinge.branch, hinge.side, hinge.turn_at[side], hinge.turn_force[side] = _UNLOADING, side, size, force
    if size > hinge.peak_at[side]:
        hinge.peak_at[side], hinge.peak_force[side] = size, force
    hinge.unloading *= 1 - _share_lost(hinge, hinge.work - force**2 / hinge.unloading / 2)


def _cross_over(hinge: Record, side: int) -> None:
    """An excursion ends. It weakens the side ahead, and the way there aims at the last turn if that is the steeper."""
    kept, hinge.work_before = 1 - _share_lost(hinge, hinge.work), hinge.work
    hinge.strength[side] *= kept
    hinge.hardening[side] *= kept
    hinge.falls_from[side] *= kept
    hinge.peak_force[side] = _envelope(hinge, side, hinge.peak_at[side])[0]
    start = (1 - 2 * side) * (hinge.deformation - hinge.force / hinge.unloading)
    hinge.branch, hinge.side, hinge.reloading = _TO_PEAK, side, hinge.peak_force[side] / (hinge.peak_at[side] - start)
    if start < hinge.turn_at[side] and hinge.turn_force[side] < hinge.peak_force[side]:
        to_turn = hinge.turn_force[side] / (hinge.turn_at[side] - start)
        if to_turn > hinge.reloading:
            hinge.branch, hinge.reloading = _TO_LAST_TURN, to_turn


def _envelope(hinge: Record, side: int, size: float) -> tuple[float, float]:
    """Beyond yield."""
    rising = hinge.strength[side] + hinge.hardening[side] * (size - hinge.strength[side] / hinge.stiffness)
    falling = hinge.falls_from[side] - hinge.falling[side] * size
    if min(rising, falling) < hinge.residual[side]:
        return hinge.residual[side], 0.0
    return (rising, hinge.hardening[side]) if rising < falling else (falling, -hinge.falling[side])


def _on_branch(hinge: Record, deformation: float) -> tuple[float, float]:
    """The force and tangent, on the branch that it has then come to."""
    if hinge.branch == _AS_NEW:
        hinge.side = int(deformation < 0)
        if abs(deformation) <= hinge.peak_at[hinge.side]:
            return hinge.stiffness * deformation, hinge.stiffness
        hinge.branch = _ON_ENVELOPE
    side, sign = hinge.side, 1 - 2 * hinge.side
    size = sign * deformation
    if hinge.branch <= _TO_LAST_TURN:
        if size > hinge.turn_at[side]:
            rise, run = hinge.peak_force[side] - hinge.turn_force[side], hinge.peak_at[side] - hinge.turn_at[side]
            hinge.branch, hinge.reloading = _TO_PEAK, rise / run if run else 0.0
        elif hinge.branch == _UNLOADING:
            return hinge.force + hinge.unloading * (deformation - hinge.deformation), hinge.unloading
        else:
            return sign * (hinge.turn_force[side] + hinge.reloading * (size - hinge.turn_at[side])), hinge.reloading
    if hinge.branch == _TO_PEAK and size <= hinge.peak_at[side]:
        return sign * (hinge.peak_force[side] + hinge.reloading * (size - hinge.peak_at[side])), hinge.reloading
    hinge.branch = _ON_ENVELOPE
    force, tangent = _envelope(hinge, side, size)
    return sign * force, tangent
