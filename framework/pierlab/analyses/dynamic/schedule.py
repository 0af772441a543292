"""What both solvers do in an earthquake: the ground moves, the structure comes to rest, and a coarse run is made again."""

import math
from collections.abc import Callable
from typing import Protocol

import numpy as np

from pierlab.analyses.dynamic.earthquake import EventResult, Shaking
from pierlab.analyses.dynamic.setup import Setup
from pierlab.analyses.response.cautions import MOST_ENERGY_ERROR
from pierlab.analyses.status import Status
from pierlab.arrays import Floats

STEPS_BETWEEN_SAMPLES = 4  # of the members' forces
NEAR_THE_PEAK = 0.8  # a swing beyond this share of the largest so far has the piles' forces read at its turn
_WINDOW_PERIODS = 3  # long enough to hold a cycle of a badly damaged pier
_MOST_WINDOWS = 60
_REFINEMENTS = (2, 8)  # of the time step, for a run whose energy is wrong


class Vibrating(Protocol):
    status: Status

    @property
    def readings(self) -> int: ...

    def advance(self, dt: float, steps: int) -> None: ...

    def drifts(self, last: int = 0) -> Floats:
        """By step, pier and axis."""


def ground_steps(setup: Setup, shaking: Shaking) -> tuple[float, int]:
    """The time step while the ground moves, and their count. It starts from rest a sample before its record, and ends so."""
    records = (shaking.record, *shaking.others)
    finest = min(record.dt for record in records)
    dt = finest / math.ceil(finest / setup.largest_step - 1e-9)
    return dt, round(max((record.npts + 1) * record.dt for record in records) / dt)


def come_to_rest(run: Vibrating, setup: Setup, shaking: Shaking) -> tuple[Floats, bool]:
    """The residual drift by pier and axis, as the middle of the last swings, and whether these had died away."""
    dt = setup.largest_step
    steps = math.ceil(_WINDOW_PERIODS * setup.longest_period / dt - 1e-9)
    allowed = shaking.rest_ratio * np.ptp(run.drifts(), axis=0).max() + 1e-12
    for _ in range(_MOST_WINDOWS):
        before = run.readings
        run.advance(dt, steps)
        if run.status != "finished":
            return np.full_like(run.drifts(last=1)[0], math.nan), False
        window = run.drifts(last=run.readings - before)
        most, least = window.max(axis=0), window.min(axis=0)
        if at_rest := bool((most - least).max() <= allowed):
            break
    return (most + least) / 2, at_rest


def refined(shake: Callable[[int], EventResult]) -> tuple[EventResult, int]:
    """A run whose steps created or lost too much energy is made again with smaller ones. So, once, is one that failed:
    OpenSees's steel can fail on a minute reversal that other steps do not meet. Returns the refinement too."""
    result, refinement = shake(1), 1
    for finer in _REFINEMENTS:
        if result.energy_error > MOST_ENERGY_ERROR or (result.status, refinement) == ("not_converged", 1):
            result, refinement = shake(finer), finer
    return result, refinement
