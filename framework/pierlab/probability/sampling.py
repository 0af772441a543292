"""Random structures and random earthquakes. Every draw comes from a named stream of one seed."""

import math
import zlib
from collections.abc import Sequence

import numpy as np

from pierlab.arrays import Floats
from pierlab.description.demands.uncertainty import Scatter


def stream(seed: int, purpose: str, index: int = 0) -> np.random.Generator:
    """Independent of every other purpose and index, so no result depends on the order of the work."""
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(zlib.crc32(purpose.encode()), index)))


def latin_hypercube(scatters: Sequence[Scatter], count: int, generator: np.random.Generator) -> Floats:
    """Factors on the nominal values, a row a sample."""
    if not scatters:
        return np.empty((count, 0))
    from scipy.stats import qmc  # slow to import, and workers never need it

    shares = qmc.LatinHypercube(len(scatters), rng=generator).random(count)
    return np.column_stack([_factor(scatter, share) for scatter, share in zip(scatters, shares.T, strict=True)])


def _factor(scatter: Scatter, share: Floats) -> Floats:
    from scipy.special import ndtri

    match scatter.distribution:
        case "uniform":
            relative = 1 + scatter.cov * math.sqrt(3) * (2 * share - 1)
        case "normal":
            relative = 1 + scatter.cov * ndtri(share)
        case "lognormal":
            sigma = math.sqrt(math.log1p(scatter.cov**2))
            relative = np.exp(sigma * ndtri(share) - sigma**2 / 2)
    return np.asarray(scatter.bias * relative)


def poisson_arrivals(rate: float, span: float, generator: np.random.Generator) -> Floats:
    """Times of arrival up to `span`. A longer span keeps the same earlier arrivals."""
    times, now = [], generator.exponential(1 / rate)
    while now <= span:
        times.append(now)
        now += generator.exponential(1 / rate)
    return np.array(times)


def dealt(choices: int, count: int, generator: np.random.Generator) -> list[int]:
    """`count` picks that use every choice once before any comes again."""
    rounds = [generator.permutation(choices) for _ in range(math.ceil(count / choices))]
    return [int(pick) for picks in rounds for pick in picks][:count]
