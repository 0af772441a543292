"""From fragility and hazard to the annual rate of exceeding a limit."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError, warn
from pierlab.motions.hazard import HazardCurve
from pierlab.units import GRAVITY

_SLICES = 4000


@dataclass(frozen=True)
class Risk:
    annual_rate: float
    years: float
    probability: float  # within those years, for Poisson arrivals on a structure that is repaired after each


def risk(probability: Callable[[Floats], Floats], hazard: HazardCurve, years: float, warnings: bool = True) -> Risk:
    """∫ P(im) |dλ(im)|, with `im` in g."""
    if not 0 < years < math.inf:
        raise InputError(f"years: {years:g} is not a positive service life")
    edges = np.geomspace(hazard.threshold, hazard.maximum, _SLICES + 1)
    rates, (lowest, highest) = hazard.rate_above(edges), probability(edges[[0, -1]] / GRAVITY)
    rate = float(probability(np.sqrt(edges[1:] * edges[:-1]) / GRAVITY) @ -np.diff(rates) + highest * rates[-1])
    if warnings and lowest * rates[0] > 0.05 * rate:
        warn(
            f"the hazard curve starts at {edges[0] / GRAVITY:.3g} g, where the limit is already at risk: the rate is too low"
        )
    if warnings and (1 - highest) * rates[-1] > 0.05 * rate:
        warn(
            f"the hazard curve ends at {edges[-1] / GRAVITY:.3g} g, before the fragility nears 1: the rate may be too low"
        )
    return Risk(rate, years, -math.expm1(-rate * years))
