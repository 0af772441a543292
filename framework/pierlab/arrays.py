"""The array type of the package, and users' numpy and pandas values as plain ones."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pierlab.errors import InputError

Floats = NDArray[np.float64]


def plain(value: Any) -> Any:
    """With numbers, lists and dicts throughout. A DataFrame is a list: of its one column, or of its rows."""
    if hasattr(value, "columns") and hasattr(value, "to_numpy"):
        if len(value.columns) == 1:
            return plain(value.iloc[:, 0])
        rows = value.to_dict("records") if all(isinstance(x, str) for x in value.columns) else value.to_numpy()
        return plain(rows)
    if hasattr(value, "tolist"):
        value = value.tolist()
    if type(value) in (list, tuple):
        return type(value)(map(plain, value))
    return {plain(key): plain(item) for key, item in value.items()} if isinstance(value, Mapping) else value


def series_of(values: Any, place: str) -> Floats:
    """A copy of a list, an array, or a table of one column."""
    try:
        series = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{place}: should be a series of numbers, not {values!r:.60}") from None
    if series.ndim != 1 and series.shape[1:] != (1,):
        raise InputError(f"{place}: should be one series of numbers, but has the shape {series.shape}")
    return series.ravel()
