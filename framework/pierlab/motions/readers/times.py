"""The column of times in a plain record, and its step."""

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError
from pierlab.files.headings import heading_factor, words
from pierlab.files.tables import Table
from pierlab.units import ACCELERATION, TIME

_TIME_WORDS = {"t", "time", "tiempo", "temps", "tempo", "zeit", "zaman", "seconds", "sec"}
COUNTER_WORDS = {"index", "step", "sample", "row", "no", "id"}


def time_column(table: Table) -> int | None:
    first = table.headings[0]
    if (named := named_time(table)) is not None:
        return named
    if min(table.values.shape) == 1 or heading_factor(first, ACCELERATION) or COUNTER_WORDS.intersection(words(first)):
        return None
    at = int(only_counts(table.values[:, 0]))
    return at if at < len(table.headings) - 1 and mostly_rises(table.values[:, at]) else None


def named_time(table: Table) -> int | None:
    return next((column for column in range(len(table.headings)) if is_time(table, column)), None)


def is_time(table: Table, column: int) -> bool:
    """By its heading. A T alone may be the transverse component."""
    heading = table.headings[column]
    by_word = len(table.headings) > 1 and _TIME_WORDS.intersection(words(heading))
    if by_word == {"t"} and table.values[:, column].min() < 0 and not mostly_rises(table.values[:, column]):
        by_word = False
    return bool((heading_factor(heading, TIME) or by_word) and not heading_factor(heading, ACCELERATION))


def mostly_rises(column: Floats) -> bool:
    """Mostly is enough: a time column with a fault must be refused, not read as acceleration."""
    return len(column) > 1 and bool(np.mean(np.diff(column) > 0) > 0.9)


def only_counts(column: Floats) -> bool:
    return bool(np.all(np.diff(column) == 1))


def time_step(table: Table, column: int) -> float:
    time = table.values[:, column].clip(-1e15, 1e15) * (heading_factor(table.headings[column], TIME) or 1.0)
    steps = np.diff(time)
    usual = float(np.median(steps)) if len(steps) else 0.0
    if usual <= 0:
        raise InputError(f"{table.source}: its time column does not rise")
    dt = float(time[-1] - time[0]) / len(steps)
    # Times are rounded when written, so allow a little in each step but no build-up.
    uneven = np.abs(steps - usual) > 0.1 * usual
    astray = np.abs(time - time[0] - dt * np.arange(len(time)))[1:]
    digit = 10.0 ** np.floor(np.log10(usual / 2))
    is_rounded = np.allclose(time / digit, np.round(time / digit), rtol=0) and abs(dt / usual - 1) > 1e-3
    if is_rounded and max(astray.max(), np.abs(steps - usual).max()) <= 1.01 * digit:
        uneven[:] = False  # as for 256 samples a second, written to three decimals
    elif not uneven.any():
        uneven = astray > 0.1 * dt
    if uneven.any():
        row = int(np.argmax(uneven))
        raise InputError(
            f"{table.source}, line {table.lines[row + 1]}: the time steps are uneven ({steps[row]:g} s here, "
            f"{usual:g} s elsewhere); resample the record at a constant step"
        )
    return float(f"{dt:.6g}")
