"""Choose and scale the records whose spectra best fit a target."""

from dataclasses import dataclass

import numpy as np

from pierlab.arrays import plain
from pierlab.errors import InputError
from pierlab.files.text import TableSource
from pierlab.motions.record import Record
from pierlab.motions.suites import SuiteSource, suite
from pierlab.motions.targets import TargetSpectrum, read_spectrum

_FITTED_PERIODS = 30


@dataclass(frozen=True, eq=False)
class Selected:
    record: Record  # scaled
    scale: float
    misfit: float  # the root mean square of ln(Sa / target)


def select_records(
    records: SuiteSource,
    target: "TargetSpectrum | TableSource",
    count: int,
    periods: tuple[float, float] | None = None,
    largest_scale: float = 4.0,
) -> list[Selected]:
    """The best first. Each is scaled by least squares on ln Sa over `periods`, by no more than `largest_scale` either way."""
    spectrum = target if isinstance(target, TargetSpectrum) else read_spectrum(target)
    first, last = plain(periods) or (max(spectrum.periods[0], 0.02), spectrum.periods[-1])
    if not max(spectrum.periods[0], 1e-3) <= first < last <= spectrum.periods[-1]:
        raise InputError(
            f"periods: must rise, and lie within the target's {spectrum.periods[0]:g} to {spectrum.periods[-1]:g} s"
        )
    candidates = suite(records)
    if not 1 <= count <= len(candidates) or not largest_scale >= 1:
        raise InputError(f"select: choose from 1 to the {len(candidates)} records, with a largest scale of 1 or more")
    at = np.geomspace(first, last, _FITTED_PERIODS)
    wanted, fits = np.interp(at, spectrum.periods, spectrum.sa_g), []
    for record in candidates:
        shortfall = np.log(wanted / np.maximum(record.spectrum_g(at), 1e-12))
        scale = float(np.clip(np.exp(shortfall.mean()), 1 / largest_scale, largest_scale))
        fits.append((float(np.sqrt(np.mean((shortfall - np.log(scale)) ** 2))), scale, record))
    best = sorted(fits, key=lambda fit: fit[0])[:count]
    return [Selected(record.scaled(scale), scale, misfit) for misfit, scale, record in best]
