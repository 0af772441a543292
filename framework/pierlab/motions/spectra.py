"""Elastic response spectra, exact for acceleration that is linear between samples (Nigam and Jennings 1968)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from pierlab.arrays import Floats
from pierlab.errors import InputError

_POINTS_PER_CYCLE = 80  # a peak that falls between points is then missed by under 0.1 %
_MOST_SUBDIVISIONS = 40  # a stiffer oscillator follows the ground, whose peaks are at the samples
_LONGEST_PERIOD = 100.0


def oscillator_displacement(acceleration: Floats, dt: float, period: float, damping: float) -> Floats:
    """Displacement relative to the ground at each sample, starting from rest."""
    from scipy.linalg.blas import ztbsv  # slow to import, and most commands never need it

    omega = 2 * math.pi / period
    # With z = u' − conj(s) u the equation of motion is z' = s z − a, which is integrated exactly over each step.
    root = complex(-damping * omega, omega * math.sqrt(1 - damping**2))
    growth = complex(np.expm1(root * dt))
    of_next = (growth / (root * dt) - 1) / root
    of_previous = growth / root - of_next
    forcing = -(of_previous * acceleration[:-1] + of_next * acceleration[1:])
    # Each state is the last one times 1 + growth, plus the forcing: a system with two diagonals.
    state = ztbsv(1, np.full((len(forcing), 2), -(1 + growth)).T, forcing, lower=1, diag=1, overwrite_x=1)
    return np.concatenate([[0.0], np.imag(state) / root.imag])


def pseudo_acceleration(acceleration: Floats, dt: float, periods: ArrayLike, damping: float = 0.05) -> Floats:
    """ω² times the peak displacement, the free vibration after the record included. A period of 0 gives the PGA."""
    if not 0 <= damping < 1:
        raise InputError(f"damping: {damping:g} is not a ratio from 0 to below 1; 5 % is written 0.05")
    return np.array([_peak(acceleration, dt, float(period), damping) for period in np.atleast_1d(np.asarray(periods))])


def _peak(acceleration: Floats, dt: float, period: float, damping: float) -> float:
    if not 0 <= period <= _LONGEST_PERIOD:
        raise InputError(f"period: {period:g} s is outside 0 to {_LONGEST_PERIOD:g} s")
    if period < 1e-6:
        return float(np.abs(acceleration).max())
    padded = np.concatenate([acceleration, np.zeros(math.ceil(period / dt) + 1)])
    parts = min(math.ceil(_POINTS_PER_CYCLE * dt / period), _MOST_SUBDIVISIONS)
    if parts > 1:
        padded = np.interp(np.arange((len(padded) - 1) * parts + 1) / parts, np.arange(len(padded)), padded)
    return (2 * math.pi / period) ** 2 * float(
        np.abs(oscillator_displacement(padded, dt / parts, period, damping)).max()
    )
