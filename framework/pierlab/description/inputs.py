"""Every value of a description, with the dimension that it was read in."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, get_args

from pydantic.fields import FieldInfo

from pierlab.description.parts.foundations import SpringBase, coupling_dimension
from pierlab.description.schema import Part, dimensional
from pierlab.units import Dimension


@dataclass(frozen=True)
class Input:
    path: tuple[str, ...]
    value: Any  # a number, a word or None; or nested tuples of those
    dimension: Dimension | None
    is_default: bool


def inputs_of(part: Part, path: tuple[str, ...] = ()) -> Iterator[Input]:
    for key, field in type(part).model_fields.items():
        value, dimension = getattr(part, key), dimension_in(field)
        if isinstance(part, SpringBase) and key == "coupling":
            yield from (Input((*path, key, pair), x, coupling_dimension(pair), False) for pair, x in value.items())
        else:
            is_default = not field.is_required() and value == field.default and key not in ("type", "shape", "code")
            yield from _below(value, (*path, key), dimension, is_default)


def _below(value: Any, path: tuple[str, ...], dimension: Dimension | None, is_default: bool) -> Iterator[Input]:
    if isinstance(value, Part):
        yield from inputs_of(value, path)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _below(item, (*path, str(key)), dimension, False)
    elif isinstance(value, tuple) and any(isinstance(item, Part) for item in value):
        for at, item in enumerate(value):
            yield from _below(item, (*path, str(at)), dimension, False)
    else:
        yield Input(path, value, dimension, is_default)


def dimension_in(hint: Any) -> Dimension | None:
    """That of the first `in_units` in a field's annotation."""
    reader = getattr(hint, "func", None)
    if isinstance(reader, functools.partial) and reader.func is dimensional:
        found: Dimension = reader.keywords["dimension"]
        return found
    inner = [*hint.metadata, hint.annotation] if isinstance(hint, FieldInfo) else get_args(hint)
    return next(filter(None, map(dimension_in, inner)), None)
