"""Fragility curves from stripes, from capacities and from a cloud, after Baker (2015) and Jalayer and others (2017).

Each fit returns None where its data cannot fix a curve.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq, minimize
from scipy.special import expit, log_ndtr, ndtr

from pierlab.arrays import Floats


@dataclass(frozen=True)
class Curve:
    """Lognormal. A cloud's is joined by total probability to a logistic curve of collapse in ln(im)."""

    median: float
    dispersion: float
    collapse: tuple[float, float] | None = None  # intercept and slope

    def probability(self, intensity: ArrayLike) -> Floats:
        logs = np.log(np.maximum(np.asarray(intensity, dtype=float), 1e-300))
        standing = ndtr((logs - math.log(self.median)) / self.dispersion)
        collapsed = expit(self.collapse[0] + self.collapse[1] * logs) if self.collapse else 0.0
        return np.asarray(collapsed + (1 - collapsed) * standing)

    def as_lognormal(self) -> "Curve":
        """Through the same intensities at 50 %, and between 16 and 84 %."""
        if self.collapse is None:
            return self

        def log_intensity(share: float) -> float:
            return float(brentq(lambda x: float(self.probability(math.exp(x))) - share, -600, 600))

        low, middle, high = (log_intensity(float(ndtr(z))) for z in (-1, 0, 1))
        return Curve(math.exp(middle), (high - low) / 2)


def _curve(log_median: float, dispersion: float, collapse: tuple[float, float] | None = None) -> Curve | None:
    return (
        Curve(math.exp(log_median), dispersion, collapse) if abs(log_median) < 50 and 1e-9 < dispersion < 20 else None
    )


def overlap(levels: Floats, runs: Floats, failures: Floats) -> bool:
    """Whether some run failed at a lower intensity than another survived. Without that no dispersion is best."""
    failed, survived = levels[failures > 0], levels[failures < runs]
    return bool(len(failed) and len(survived) and failed.min() < survived.max() and survived.min() < failed.max())


def _mills(z: Floats) -> Floats:
    return np.asarray(np.exp(-(z**2) / 2 - math.log(2 * math.pi) / 2 - log_ndtr(z)))


def fit_stripes(levels: Floats, runs: Floats, failures: Floats) -> Curve | None:
    """The greatest binomial likelihood, which is a probit regression on ln(im)."""
    if not overlap(levels, runs, failures):
        return None
    centre = float(np.log(levels).mean())
    design = np.column_stack([np.ones(len(levels)), np.log(levels) - centre])
    failed, survived = failures / runs.sum(), (runs - failures) / runs.sum()

    def cost(line: Floats) -> tuple[float, Floats]:
        z = design @ line
        return -float(failed @ log_ndtr(z) + survived @ log_ndtr(-z)), (
            survived * _mills(-z) - failed * _mills(z)
        ) @ design

    intercept, slope = minimize(cost, np.array([0.0, 1.0]), jac=True, tol=1e-9).x
    return _curve(centre - intercept / slope, 1 / slope) if slope > 0 else None


def fit_capacities(capacities: Floats, reached: np.ndarray) -> Curve | None:
    """Where `reached` is false, the capacity is only known to lie above the value."""
    logs = np.log(capacities)
    known, above = logs[reached], logs[~reached]
    if len(known) < 2 or np.ptp(known) < 1e-9:
        return None
    if not len(above):
        return _curve(float(known.mean()), float(known.std(ddof=1)))

    def cost(guess: Floats) -> tuple[float, Floats]:
        z, beyond = ((values - guess[0]) / math.exp(guess[1]) for values in (known, above))
        pull = _mills(-beyond)
        gradient = [-(z.sum() + pull.sum()) / math.exp(guess[1]), len(z) - z @ z - pull @ beyond]
        return float(len(z) * guess[1] + z @ z / 2 - log_ndtr(-beyond).sum()), np.array(gradient)

    bounds = [(-50.0, 50.0), (-12.0, 4.0)]
    best = minimize(cost, np.array([logs.mean(), math.log(logs.std())]), jac=True, bounds=bounds, tol=1e-12).x
    return _curve(float(best[0]), math.exp(best[1]))


def fit_cloud(levels: Floats, ratios: Floats) -> Curve | None:
    """A line through ln(demand / limit) against ln(im). An infinite ratio is a collapse."""
    collapsed = np.isinf(ratios)
    used = ~collapsed & (ratios > 0)
    x, y = np.log(levels[used]), np.log(ratios[used])
    if len(x) < 3 or np.ptp(x) < 1e-9:
        return None
    slope, intercept = np.polyfit(x, y, 1)
    scatter = math.sqrt(np.sum((y - intercept - slope * x) ** 2) / (len(x) - 2))
    if slope <= 0:
        return None
    collapse = _logistic(np.log(levels), collapsed) if collapsed.any() else None
    return _curve(-intercept / slope, max(scatter / slope, 1e-6), collapse)


def _logistic(logs: Floats, happened: np.ndarray) -> tuple[float, float]:
    """With Firth's (1993) penalty, which keeps the slope finite where the few collapses are the strongest runs."""
    design = np.column_stack([np.ones(len(logs)), logs])

    def cost(line: Floats) -> float:
        z = design @ line
        information = np.linalg.det((design.T * expit(z) * expit(-z)) @ design)
        return float(np.logaddexp(0, np.where(happened, -z, z)).sum() - math.log(max(information, 1e-300)) / 2)

    intercept, slope = minimize(cost, np.array([-1.0, 1.0]), bounds=[(None, None), (0.05, None)]).x
    return float(intercept), float(slope)
