"""Sampled copies of a description."""

from collections.abc import Sequence

import numpy as np

from pierlab.description.model import Model
from pierlab.errors import InputError
from pierlab.probability.sampling import latin_hypercube, stream
from pierlab.sizes import MOST_STRUCTURES, require_within


def checked_samples(count: int) -> int:
    require_within("samples", count, MOST_STRUCTURES, "samples or lives")
    if not count >= 1 or count % 1:
        raise InputError(f"samples: {count} is not a count from 1")
    return int(count)


def sample_values(model: Model, counts: Sequence[int], seed: int) -> list[dict[str, float]]:
    """A Latin hypercube over the description's `uncertainty` for each count. Each sample is checked, and given by path."""
    paths, scatters = list(model.uncertainty), list(model.uncertainty.values())
    nominal = [model.value_at(path) for path in paths]
    cubes = [latin_hypercube(scatters, count, stream(seed, "structures", index)) for index, count in enumerate(counts)]
    rows = [
        {
            path: round(value * factor) if isinstance(value, int) else value * factor
            for path, value, factor in zip(paths, nominal, row, strict=True)
        }
        for row in np.vstack(cubes).tolist()
    ]
    for number, row in enumerate(rows if paths else ()):
        try:
            model.with_values(row)
        except InputError as error:
            raise InputError(f"uncertainty: sample {number} cannot be built; narrow the scatter. {error}") from None
    return rows
