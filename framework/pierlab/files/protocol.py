"""Displacement protocols: a path, or amplitudes with their cycles."""

import os
import re
from dataclasses import replace
from typing import Any

import numpy as np

from pierlab.arrays import Floats, series_of
from pierlab.errors import InputError, warn
from pierlab.files.headings import heading_factor, stated_factor, words
from pierlab.files.tables import Table, read_table
from pierlab.files.text import TableSource
from pierlab.sizes import MOST_SAMPLES, require_within
from pierlab.units import LENGTH

_DISPLACEMENT = re.compile(r"d[ie]sp|depla|amplit|delta|peak|spost|verschieb")
_COUNT = re.compile(r"cycles|ciclos|cicli|zyklen|repe(?!r)|\breps?\b|\b(n|no|num|number|nb) ?(of )?cyc|cycle count|^n$")
_HUGE = 1e30  # it is refused later, and must not overflow before
_CYCLE = re.compile(r"cycle|ciclo|zyklus")


def protocol_from(given: Any, units: str | None = None) -> Floats:
    """From a file, a DataFrame or numbers. In Python, those without a unit are in metres."""
    if isinstance(given, str | os.PathLike):
        return read_protocol(given, units)
    headings = list(map(str, getattr(given, "columns", [getattr(given, "name", "")])))
    has_unit = any(heading_factor(heading, LENGTH) for heading in headings)
    if has_unit or len(headings) > 1 or "amplit" in "".join(headings).lower():
        return read_protocol(given, units or (None if has_unit else "m"))
    return series_of(given, "protocol") * (stated_factor("", units, LENGTH, "protocol", "protocol_units") or 1.0)


def read_protocol(source: TableSource, units: str | None = None) -> Floats:
    """The points that the top moves through, in metres. `units` are those of a column that does not state them."""
    table = read_table(source)
    table = replace(table, values=table.values.clip(-_HUGE, _HUGE))
    names = [" ".join(words(heading)) for heading in table.headings]
    at, size = _displacements(table, names, units)
    path, others = table.values[:, at] * size, [index for index in range(len(names)) if index != at]
    counted = [index for index in others if _COUNT.search(names[index])]
    numbered = [index for index in others if _CYCLE.search(names[index])]
    if named := [name for name in table.of_text if _COUNT.search(" ".join(words(name)))]:
        raise InputError(
            f"{table.source}: the column {named[0]} should hold whole numbers, the cycles at each amplitude"
        )
    # A measured path may number its cycles too, but it goes both ways, or back to zero.
    if path.min() < 0 or not path[1:].all():
        table.use_only(at)
        return path
    if not counted and numbered and np.any(np.diff(table.values[:, numbered[0]]) <= 0):
        counted = numbered[:1]
    if len(counted) > 1:
        counted = [index for index in counted if not re.search("total|cum", names[index])]
    if len(counted) > 1:
        raise InputError(f"{table.source}: more than one column may count the cycles; {table.as_headed()}")
    table.use_only(at, *counted, *numbered)
    if counted:
        return _cycles(table, path, table.values[:, counted[0]])
    if "amplit" in names[at] or (numbered and np.all(np.diff(table.values[:, numbered[0]]) == 1)):
        warn(f"{table.source}: has no column of 'cycles', so one full cycle is run at each amplitude")
        return _cycles(table, path, np.ones(len(path)))
    if np.all(np.diff(path) >= 0):
        warn(f"{table.source}: never turns back, so it is one push; for cycles, add a column headed 'cycles'")
    return path


def _displacements(table: Table, names: list[str], units: str | None) -> tuple[int, float]:
    found = [at for at, heading in enumerate(table.headings) if heading_factor(heading, LENGTH)]
    if len(found) != 1:
        found = [at for at in found or range(len(names)) if _DISPLACEMENT.search(names[at])]
    if not found and len(names) == 1 and not re.search("drift|deriva|force|load", names[0]):
        found = [0]
    size = len(found) == 1 and stated_factor(table.headings[found[0]], units, LENGTH, table.source, "--protocol-units")
    if not size:
        option = ", or --protocol-units" * (len(found) == 1)
        raise InputError(
            f"{table.source}: needs one column headed with a unit of length, like 'displacement (mm)'{option}; "
            f"{table.as_headed()}"
        )
    return found[0], size


def _cycles(table: Table, amplitudes: Floats, counts: Floats) -> Floats:
    """Each goes forwards and then backwards, and the last ends at zero."""
    if len(wrong := np.flatnonzero((counts % 1 != 0) | (counts < (amplitudes > 0)))):
        line, count = table.lines[wrong[0]], counts[wrong[0]]
        raise InputError(f"{table.source}, line {line}: {count:g} is not a whole number of cycles from 1")
    require_within(table.source, 2 * counts.sum(), MOST_SAMPLES, "points in a protocol")
    return np.append(np.outer(np.repeat(amplitudes, counts.astype(int)), [1, -1]), 0.0)
