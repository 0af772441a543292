"""Integration, baseline correction and filtering of a series."""

import math

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError
from pierlab.sizes import MOST_SAMPLES, require_within

_ORDER = 4


def integrated(values: Floats, dt: float) -> Floats:
    return np.concatenate([[0.0], np.cumsum(values[1:] + values[:-1]) * dt / 2])


def without_baseline(values: Floats, degree: int) -> Floats:
    if not 0 <= degree <= min(5, len(values) - 2):
        raise InputError(f"baseline: {degree} is not a polynomial's degree from 0 to 5")
    index = np.arange(len(values))
    return np.asarray(values - np.polynomial.Polynomial.fit(index, values, degree)(index))


def filtered(values: Floats, dt: float, highpass: float | None, lowpass: float | None) -> Floats:
    """Butterworth, forwards and backwards. Zeros are added at both ends and kept, so that velocity does not drift
    (Boore 2005)."""
    corners = {kind: hertz for kind, hertz in (("highpass", highpass), ("lowpass", lowpass)) if hertz is not None}
    if not corners:
        return values
    from scipy import signal  # slow to import, and workers never need it

    for kind, hertz in corners.items():
        if not 0.005 <= hertz < 0.5 / dt:
            raise InputError(
                f"{kind}: {hertz:g} Hz is not from 0.005 Hz to below half the sampling rate, {0.5 / dt:g} Hz"
            )
    if highpass and lowpass and lowpass <= highpass:
        raise InputError("lowpass: must be above highpass, or nothing passes")
    zeros = math.ceil(0.75 * _ORDER / highpass / dt) if highpass else 0
    require_within("highpass", len(values) + 2 * zeros, MOST_SAMPLES, "values in a record, with its added zeros")
    values = np.pad(values, zeros)
    for kind, hertz in corners.items():
        sections = signal.butter(
            _ORDER, hertz, "highpass" if kind == "highpass" else "lowpass", fs=1 / dt, output="sos"
        )
        values = signal.sosfiltfilt(sections, values, padtype=None)
    return values
