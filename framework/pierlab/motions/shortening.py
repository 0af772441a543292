"""Cheaper copies of a record for a campaign: quiet ends cut off, and no more samples than the period needs."""

from dataclasses import replace

import numpy as np

from pierlab.motions.record import Record

STEPS_PER_PERIOD = 36
_LONGEST_STEP = 0.01  # keeps the record's content up to 40 Hz, whatever the period
_ARIAS_KEPT = (0.0005, 0.995)
_TAPER = 1.0  # seconds
_SPECTRAL_TOLERANCE = 0.01


def shortened(record: Record, period: float) -> Record:
    """Each saving is kept only if Sa moves by under 1 % from half the period to the three-fold one of a damaged pier."""
    periods = period * np.array([0.5, 1.0, 1.5, 2.0, 3.0])
    original = record.spectrum_g(periods)
    for saving in (_without_quiet_ends, lambda current: _coarser(current, period)):
        candidate = saving(record)
        if np.allclose(candidate.spectrum_g(periods), original, rtol=_SPECTRAL_TOLERANCE, atol=0):
            record = candidate
    return record


def _without_quiet_ends(record: Record) -> Record:
    energy = np.cumsum(record.acceleration**2)
    first, last = np.searchsorted(energy, np.multiply(_ARIAS_KEPT, energy[-1]))
    index = np.arange(record.npts)
    outside = np.maximum(first - index, index - last).clip(min=0) * record.dt / _TAPER
    tapered = record.acceleration * np.cos(outside * np.pi / 2) ** 2
    return replace(record, acceleration=tapered[outside <= 1])


def _coarser(record: Record, period: float) -> Record:
    from scipy.signal import resample_poly  # slow to import, and workers never need it

    factor = int(min(period / STEPS_PER_PERIOD, _LONGEST_STEP) / record.dt + 1e-9)
    if factor < 2 or record.npts < 10 * factor:
        return record
    return replace(record, dt=record.dt * factor, acceleration=resample_poly(record.acceleration, 1, factor))
