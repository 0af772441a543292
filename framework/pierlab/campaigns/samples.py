"""Sampled copies of a description."""

import pandas as pd

from pierlab.description.model import Model
from pierlab.errors import InputError
from pierlab.probability.sampling import latin_hypercube, stream

MOST_SAMPLES = 100_000


def sample_models(model: Model, count: int, seed: int) -> tuple[list[Model], pd.DataFrame]:
    """A Latin hypercube over the description's `uncertainty`: the models, and their sampled values by path."""
    if not 1 <= count <= MOST_SAMPLES:
        raise InputError(f"samples: {count} is not a count from 1 to {MOST_SAMPLES:,}")
    if not 0 <= seed < 2**63:
        raise InputError(f"seed: {seed} is not a whole number from 0 to 2^63")
    paths = list(model.uncertainty)
    nominal = [model.value_at(path) for path in paths]
    factors = latin_hypercube(list(model.uncertainty.values()), count, stream(seed, "structures"))
    rows = [
        {
            path: round(value * factor) if isinstance(value, int) else value * factor
            for path, value, factor in zip(paths, nominal, row.tolist(), strict=True)
        }
        for row in factors
    ]
    models = []
    for number, row in enumerate(rows):
        try:
            models.append(model.with_values(row) if row else model)
        except InputError as error:
            raise InputError(f"uncertainty: sample {number} cannot be built; narrow the scatter. {error}") from None
    return models, pd.DataFrame(rows, index=range(count))
