"""Numpy records, whose fields Python and numba both reach by name."""

from typing import Any

import numpy as np

Record = Any
Records = Any  # an array of them


class CannotCondenseError(Exception):
    """The model has what the condensed solver lacks, which the message names."""


def record_type(**fields: Any) -> np.dtype[Any]:
    """Each field is given as float, int or bool, or as the shape of an array of floats."""
    kinds = {float: "f8", int: "i8", bool: "?"}
    layout = [(name, kinds[kind]) if kind in kinds else (name, "f8", kind) for name, kind in fields.items()]
    return np.dtype((np.record, np.dtype(layout, align=True)))


def new_record(kind: np.dtype[Any], /, **values: Any) -> Record:
    record = np.zeros(1, kind)[0]
    for name, value in values.items():
        record[name] = value
    return record
