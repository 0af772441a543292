"""Cheaper copies of a record for a campaign: quiet ends cut off, and no more samples than the period needs."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from pierlab.arrays import Floats
from pierlab.motions.record import Record

STEPS_PER_PERIOD = 36
_LONGEST_STEP = 0.01  # keeps the record's content up to 40 Hz, whatever the period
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
        savings.append(lambda records: [_coarser(record, period) for record in records])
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


def _coarser(record: Record, period: float) -> Record:
    factor = int(min(period / STEPS_PER_PERIOD, _LONGEST_STEP) / record.dt + 1e-9)
    if factor < 2 or record.npts < 10 * factor:
        return record
    # The filter of scipy.signal's resample_poly, whose import alone takes longer than a hundred runs.
    reach = 10 * factor
    weights = np.sinc(np.arange(-reach, reach + 1) / factor) * np.kaiser(2 * reach + 1, 5.0)
    filtered = np.convolve(record.acceleration, weights / weights.sum())[reach : reach + record.npts : factor]
    return replace(record, dt=record.dt * factor, acceleration=filtered)
