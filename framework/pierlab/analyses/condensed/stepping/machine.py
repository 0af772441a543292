"""The arrays that time steps work on.

A spring's deformation x, and all else that is linear, lies in `values`. The linear structure holds each spring at a
`stiffness` k, and a `load` y takes back what the spring's law does not give: the structure's force there is k x − y.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pierlab.analyses.condensed.rules.records import Records, record_type
from pierlab.arrays import Floats

ELASTIC, LEANS, LOOPS, DETERIORATES, SLIDES, FRICTION, BOLTS = range(7)  # a spring's kind
LEVELS = 13  # a step at level n is the whole one, halved n times

SPRING = record_type(
    kind=int,
    first=int,  # of its rule's records; for P-delta, the place in `values` of what it leans by
    count=int,
    partner=int,  # the other direction of a bearing, or else itself
    in_member=bool,  # it is then damped as its member is
    stiffness=float,
    on_tangent=float,  # its own damping, as is the next
    dashpot=float,
    low=float,  # it is as the linear structure has it up to `high`, and so left alone until it wakes
    high=float,
    scale=float,
    is_awake=bool,
    place=int,  # among those awake
    load=float,
    force=float,
    tangent=float,
    cross_tangent=float,
    speed=float,
    damped_force=float,
    mean_speed=float,  # over the last step
    # Within a step.
    share=float,
    viscous=float,
    cross_viscous=float,
    carried=float,
    new_load=float,
    new_force=float,
    new_tangent=float,
    new_cross_tangent=float,
    new_damped_force=float,
    breaks=bool,
    unbalance=float,
)

CLOCK = record_type(
    dt=float,
    refinement=int,
    steps=int,
    step=int,
    tick=int,  # within that step, in those of the last level
    level=int,
    halvings=int,
    time=float,
    rows=int,
    samples=int,
    is_started=bool,
    share=float,  # of the way to the collapse drift
    most_share=float,
    is_rising=bool,
    ground_work=float,
    most_ground_work=float,
    created=float,  # energy
    most_created=float,
    worst_created=float,
)

CONSTANTS = record_type(
    on_stiffness=float,
    tolerance=float,
    springs_at=int,  # in `values`, as is the next
    watched_at=int,
    strength_loss=float,
    fails_at_ultimate=bool,
)


class State(NamedTuple):
    """All that earlier earthquakes have left. A rule's records have a second row, for trials."""

    values: Floats  # the modes' restoring forces, their displacements, the springs' deformations, and what is watched
    speeds: Floats  # of the modes
    springs: Records
    awake: NDArray[np.int64]  # their numbers, and last their count
    loops: Records
    imks: Records
    sliders: Records
    planars: Records
    brittle: Records

    def copy(self) -> "State":
        return State._make(each.copy() for each in self)


class Fixed(NamedTuple):
    """What no earthquake changes."""

    constants: Records  # one
    participation: Floats  # by axis of shaking and mode
    drift_limits: Floats  # by pier and axis. The drifts are the first of what is watched
    seats: Floats  # each opening's place in what is watched, and its room backwards and forwards
    logged: NDArray[np.int64]  # the springs whose deformation and force go in each row
    contacts: NDArray[np.int64]


class Work(NamedTuple):
    """Of one earthquake at one time step."""

    clock: Records  # one
    transfer: Floats  # by level: the change of `values` for a unit force in each mode, and a unit load in each spring
    is_ready: NDArray[Any]  # by level
    change: Floats  # of `values`, in this step
    flexibility: Floats  # by level, between the springs awake, at the slopes that are `assumed`
    assumed: Floats
    known: NDArray[np.int64]  # by level, the count of springs in those two
    scratch: Floats
    rows: NDArray[np.int64]  # of a table, that are to be summed
