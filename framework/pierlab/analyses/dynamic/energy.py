"""The energy that time stepping created or lost, as a share of the most that the structure held and absorbed."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pierlab.analyses.response.hinge_history import HingeHistory
from pierlab.analyses.structure.built import Structure
from pierlab.arrays import Floats
from pierlab.motions.record import Record

_PARTS = 5  # of a step in which a hinge turns a corner
_NEGLIGIBLE = 1e-6  # of the energy held


class InputLog:
    """The ground's work on the masses. All of it is held, as motion or strain, or absorbed by hysteresis and damping."""

    def __init__(self, structure: Structure, axes: Sequence[int]) -> None:
        frame, self._moved = structure.frame, structure.ops.nodeDisp
        self._freedoms = [(node, frame.freedom(axis)) for axis in axes for node in frame.masses]
        self._masses = np.array([mass[0] for mass in frame.masses.values()])
        self._times: list[float] = []
        self._values: list[float] = []

    def read(self, time: float) -> None:
        self._times.append(time)
        self._values += [self._moved(node, freedom) for node, freedom in self._freedoms]

    def most(self, records: Sequence[Record], scale: float) -> float:
        times = np.array(self._times)
        moments = np.reshape(self._values, (len(times), -1, len(self._masses))) @ self._masses
        work = np.zeros(len(times) - 1)
        for record, moment in zip(records, moments.T, strict=False):
            speed = np.interp(times, record.time + 1.5 * record.dt, np.cumsum(record.acceleration) * record.dt, left=0)
            work -= scale * np.diff(speed) / np.diff(times) * np.diff(moment)
        return float(np.cumsum(work).max(initial=0.0))


def energy_error(structure: Structure, hinges: list[HingeHistory], by_springs: Sequence[float], held: float) -> float:
    """`by_springs` is what they created in each step, if there are any. The worst moment of the run counts."""
    created = np.array(by_springs) if by_springs else np.zeros(1)
    for history in hinges:
        if history.hinge.is_fiber:
            created = created + _by_fibers(history)
        for axis, reading in history.hinge.readings.items():
            if reading.material and reading.gauge in structure.yielded:
                stiffness = history.hinge.member.bending_stiffness[axis] / history.length(axis)
                turns, moments = history.curvature[axis] / reading.factor, history.moment[axis]
                least_turn = np.sqrt(8 * _NEGLIGIBLE * held / stiffness)
                created = created + _by_spring(structure.ops, reading.material, turns, moments, least_turn)
    total = np.cumsum(created)
    return error_share(float(np.abs(total).max(initial=0.0)), float(total.max(initial=0.0)), held)


def error_share(worst: float, most_created: float, held: float) -> float:
    """`worst` is the most that had been created or lost at any moment."""
    return worst and worst / max(held + most_created, worst)


def _by_spring(ops: Any, material: int, turns: Floats, moments: Floats, least_turn: float) -> Floats:
    """Each element has its own copy of a material. The original is led along the same path, through every reversal,
    and in small parts through each step whose slope differs from both of its neighbours'."""
    moved, gained = np.diff(turns), np.diff(moments)
    created, ways = np.zeros(len(moved)), np.sign(moved)
    onward, backward = gained[1:] * moved[:-1], gained[:-1] * moved[1:]
    bends = np.abs(onward - backward) > 1e-4 * (np.abs(onward) + np.abs(backward))
    cornered = np.append(True, bends) & np.append(bends, True) & (np.abs(moved) > least_turn)
    reverses = np.append(ways[:-1] != ways[1:], True)
    steps = np.flatnonzero(cornered)
    parts = turns[steps, None] + moved[steps, None] * np.linspace(0, 1, _PARTS + 1)
    ends = np.flatnonzero(reverses & ~cornered)
    order = np.argsort(np.append(np.repeat(steps, _PARTS + 1), ends), kind="stable")
    ops.testUniaxialMaterial(material)
    move, force, found = ops.setStrain, ops.getStress, np.zeros(len(order))
    found[order] = [move(turn) or force() for turn in np.append(parts, turns[ends + 1])[order].tolist()]
    along = found[: parts.size].reshape(parts.shape)
    created[steps] = moved[steps] * (np.trapezoid(along, axis=1) / _PARTS - (along[:, 0] + along[:, -1]) / 2)
    return created


def _by_fibers(history: HingeHistory) -> Floats:
    """A fiber section has no law to follow but its many fibers', and is smooth. So the trapezoids' error is taken as a
    third of what it changes by when every other step is left out (Richardson)."""
    pairs = [(history.curvature[axis], history.moment[axis]) for axis in history.moment]
    created = np.zeros(len(history.elongation) - 1)
    for deformation, force in (*pairs, (history.elongation, history.axial_force)):
        moved, gained = np.diff(deformation), np.diff(force)
        created[1:] += (gained[:-1] * moved[1:] - gained[1:] * moved[:-1]) / 12
    return created * history.hinge.spec.fiber_length
