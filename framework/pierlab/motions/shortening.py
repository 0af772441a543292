"""Cheaper copies of a record for a campaign: quiet ends cut off, and no more samples than the period needs."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.fft import irfft, rfft

from pierlab.arrays import Floats
from pierlab.motions.record import Record

STEPS_PER_PERIOD = 36
_LONGEST_STEP = 0.01  # keeps the record's content up to 40 Hz, whatever the period
_WORTH_RESAMPLING = 1.15  # times the step
_ARIAS_KEPT = (0.0005, 0.995)
_TAPER = 1.0  # seconds
_SPECTRAL_TOLERANCE = 0.01


def shortened(components: Sequence[Record], period: float, effective: float | None = None) -> tuple[Record, ...]:
    """Each saving is kept only if Sa moves by under 1 % from half the period to the three-fold one of a damaged pier.

    The components of a recording are cut alike, so that they stay in step. `effective` is a longer period that
    matters too, as when isolators slide.
    """
    periods = np.outer(list({period, effective or period}), [0.5, 1.0, 1.5, 2.0, 3.0]).ravel()
    original = [record.spectrum_g(periods) for record in components]
    savings: list[Callable[[Sequence[Record]], list[Record]]] = [_without_quiet_ends]
    if len(components) < 3:  # a vertical acts at far shorter periods
        savings.append(lambda records: [_resampled(record, period) for record in records])
    for saving in savings:
        candidates = saving(components)
        if all(new is old for new, old in zip(candidates, components, strict=True)):
            continue
        if np.allclose([each.spectrum_g(periods) for each in candidates], original, rtol=_SPECTRAL_TOLERANCE, atol=0):
            components = candidates
    return tuple(components)


def _without_quiet_ends(records: Sequence[Record]) -> list[Record]:
    def strong_phase(record: Record) -> Floats:
        energy = np.cumsum(record.acceleration**2)
        return np.asarray(np.searchsorted(energy, np.multiply(_ARIAS_KEPT, energy[-1])) * record.dt)

    starts, ends = zip(*map(strong_phase, records), strict=True)
    cut = []
    for record in records:
        outside = np.maximum(min(starts) - record.time, record.time - max(ends)).clip(min=0) / _TAPER
        cut.append(replace(record, acceleration=(record.acceleration * np.cos(outside * np.pi / 2) ** 2)[outside <= 1]))
    return cut


def _resampled(record: Record, period: float) -> Record:
    """At about the longest time step that the period allows, unless its own samples, or parts of them, come near that."""
    allowed = period / STEPS_PER_PERIOD
    sixteenths = int(16 * min(allowed, max(_LONGEST_STEP, record.dt)) / record.dt + 1e-9)
    dt = record.dt * sixteenths / 16
    if dt < _WORTH_RESAMPLING * record.dt / math.ceil(record.dt / allowed - 1e-9) or record.npts < 10 * sixteenths:
        return record
    blocks = 16 * (record.npts // sixteenths // 16 + 2)  # with room, so that the ends do not meet
    parts = rfft(record.acceleration, blocks * sixteenths)[: blocks * 8 + 1]
    frequencies = np.arange(len(parts)) / (blocks * sixteenths * record.dt)
    # A record is straight between its samples, which weakens each frequency by this much.
    parts *= (np.sinc(frequencies * record.dt) / np.sinc(frequencies * dt)) ** 2 * 16 / sixteenths
    return replace(record, dt=dt, acceleration=irfft(parts, blocks * 16)[: math.ceil(record.npts * 16 / sixteenths)])
