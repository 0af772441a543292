"""Reloading towards the earlier peak: Takeda and ASCE 41 hinges, and with pinching the shear and splice springs.

It gives the forces of OpenSees's `Hysteretic` and `HystereticSM`. Side 0 is the positive one, and each side keeps its
values as sizes.
"""

from collections.abc import Sequence

import numpy as np

from pierlab.analyses.condensed.rules.records import CannotCondenseError, Record, new_record, record_type

_MOST_CORNERS = 7
_SLACK = 1e-9  # of the first stiffness, where it carries nothing

LOOP = record_type(
    corners=int,
    corner_at=(2, _MOST_CORNERS),
    corner_force=(2, _MOST_CORNERS),
    pinch_at=float,
    pinch_force=float,
    unloading_power=float,
    damage_per_energy=float,
    deformation=float,
    force=float,
    tangent=float,
    heading=int,  # the side towards which it last moved
    work=float,
    peak_at=(2,),
    peak_force=(2,),
    unloading=(2,),  # the stiffness
    released_at=(2,),  # where the way to each side last began, without force
)


def new_loop(
    sides: Sequence[Sequence[float]], pinching: Sequence[float], damage: Sequence[float], unloading_power: float
) -> Record:
    """From OpenSees's arguments. A side is the force and deformation of each corner in turn."""
    forces, places = np.abs(np.reshape(sides, (2, -1, 2))).transpose(2, 0, 1)
    count, slopes = places.shape[1], np.diff(forces, prepend=0) / np.diff(places, prepend=0)
    if count > _MOST_CORNERS or damage[0] or (slopes[:, 1:] > slopes[:, :1]).any() or (slopes[:, -1] <= 0).any():
        raise CannotCondenseError("a hinge's envelope stiffens, or ends on a falling branch")
    area = np.trapezoid(np.pad(forces, ((0, 0), (1, 0))), np.pad(places, ((0, 0), (1, 0)))).sum()
    loop = new_record(LOOP, corners=count, unloading_power=unloading_power, damage_per_energy=damage[1] / area)
    loop.corner_at[:, :count], loop.corner_force[:, :count] = places, forces
    (loop.pinch_at, loop.pinch_force), loop.tangent = pinching, slopes[0, 0]
    for side in range(2):
        set_peak(loop, side, places[side, 0])
    return loop


def follow_loop(loop: Record, deformation: float) -> None:
    moved = deformation - loop.deformation
    if moved == 0:
        return
    side = int(moved < 0)
    sign = 1 - 2 * side
    if sign * deformation >= loop.peak_at[side]:
        tangent = set_peak(loop, side, sign * deformation)
        force = loop.peak_force[side]
    else:
        force, tangent = _reload(loop, side, sign * loop.deformation, sign * loop.force, sign * deformation)
    loop.work += (loop.force + sign * force) / 2 * moved
    loop.deformation, loop.force, loop.tangent, loop.heading = deformation, sign * force, tangent, side


def set_peak(loop: Record, side: int, size: float) -> float:
    """Put a side's peak on its envelope there, and return the envelope's slope."""
    corner, start, start_force = 0, 0.0, 0.0
    while corner < loop.corners - 1 and size > loop.corner_at[side, corner]:
        start, start_force = loop.corner_at[side, corner], loop.corner_force[side, corner]
        corner += 1
    slope: float = (loop.corner_force[side, corner] - start_force) / (loop.corner_at[side, corner] - start)
    loop.peak_at[side], loop.peak_force[side] = size, start_force + slope * (size - start)
    at_yield = loop.corner_at[side, 0]
    loop.unloading[side] = loop.corner_force[side, 0] / at_yield * (size / at_yield) ** -loop.unloading_power
    return slope


def _reload(loop: Record, side: int, start: float, start_force: float, end: float) -> tuple[float, float]:
    """The force and tangent short of the peak, all measured towards this side."""
    other = 1 - side
    leaving, returning = loop.unloading[other], loop.unloading[side]
    if loop.heading != side and start_force <= 0:
        loop.released_at[side] = start - start_force / leaving
        if loop.damage_per_energy and loop.peak_at[other] > loop.corner_at[other, 0]:
            dissipated = loop.work - start_force**2 / leaving / 2
            further = loop.peak_at[side] * (1 + loop.damage_per_energy * dissipated)
            set_peak(loop, side, max(further, loop.corner_at[side, 0]))
    released, peak, peak_force = loop.released_at[side], loop.peak_at[side], loop.peak_force[side]
    if end <= released:
        force = start_force + leaving * (end - start)
        return (force, leaving) if force < 0 else (0.0, _SLACK * leaving)
    knee_force = loop.pinch_force * peak_force
    knee = released + loop.pinch_at * (peak - (peak_force - knee_force) / returning - released)
    slope = knee_force / (knee - released) if end < knee else (peak_force - knee_force) / (peak - knee)
    aimed, elastic = knee_force + slope * (end - knee), start_force + returning * (end - start)
    return (elastic, returning) if elastic < aimed else (aimed, slope)
