"""Plain records that are not one row a sample: several values a line, and a count on the first line."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError, warn
from pierlab.files.dialect import first_lines, tokens
from pierlab.files.headings import heading_factor
from pierlab.files.numbers import count_values, is_number, require_few_samples, to_float
from pierlab.files.tables import Table
from pierlab.motions.readers import orientation, times
from pierlab.sizes import MOST_COLUMNS
from pierlab.units import ACCELERATION

MOST_COMPONENTS = 3
_SMOOTHER, _ROUGHER = 0.7, 2.0  # see `_roughness`
_LONGEST_STEP = 0.25
_LEAST_ROWS = 10  # to judge by


class Counted(NamedTuple):
    text: str  # with the lines of the count and the step made empty
    samples: int | None = None
    dt: float | None = None


def without_count(text: str) -> Counted:
    """They may stand in either order, on one line or two. A lone count must be borne out, as it could be a value."""
    has_points = "." in text[:100_000]

    def numbers(line: str) -> list[str]:
        cells = tokens(line if has_points else re.sub(r"(?<=\b0),(?=\d)", ".", line))
        return cells if all(is_number(cell) and cell[-1] in "0123456789." for cell in cells) else []

    lines = first_lines(text[:100_000], 200)
    rows = [(number, cells) for number, line in lines if len(line) < 1000 and (cells := numbers(line))][:4]
    if len(rows) < 3 or len(rows[0][1]) > 3:
        return Counted(text)
    first, following = (list(map(to_float, cells)) for _, cells in rows[:2])
    for taken in (2, 1):
        cells = [cell for _, own in rows[:taken] for cell in own]
        values = list(map(to_float, cells[:-1] if len(first) == len(cells) == 3 and cells[2].isdecimal() else cells))
        counts = [int(x) for x in values if 1 < x < 1e9 and not x % 1]
        steps = [x for x in values if 0 < x <= _LONGEST_STEP]
        if len(counts) > 1 or len(steps) > 1 or len(counts) + len(steps) != len(values):
            continue
        *above, rest = text.split("\n", rows[taken - 1][0])
        width = len(rows[taken][1])
        if len(first) == 2 == width and first[:1] == counts and following[0] > first[0]:
            continue  # times in milliseconds
        is_plain = len(first) < 3 and any(cell.isdecimal() for cell in cells)
        starts_the_times = len(first) == 2 == width and first[:1] == counts and is_plain
        stands_apart = width != len(first) and (is_plain or len(first) == 1) and width == len(rows[-1][1]) > 1
        is_narrower = len(first) == 2 and width == 1 and is_plain
        if starts_the_times or stands_apart or is_narrower or (counts and count_values(rest) / counts[0] in (1, width)):
            gone = {number for number, _ in rows[:taken]}
            kept = ("" if number in gone else line for number, line in enumerate(above, 1))
            return Counted("\n".join([*kept, rest]), *(own[0] if own else None for own in (counts, steps)))  # type: ignore[arg-type]
    return Counted(text)


def with_short_lines(text: str, source: str) -> str:
    """A whole record on its last line is put one value a line."""
    start = text.rstrip().rfind("\n") + 1
    if len(text) - start < 2 * MOST_COLUMNS or (count := count_values(text[start:])) < MOST_COLUMNS / 4:
        return text
    require_few_samples(source, count)
    if any(len(line) > 2 * MOST_COLUMNS for _, line in first_lines(text[:start], 200)):
        raise InputError(f"{source}: has several series, one a row; give them as columns")
    return text[:start] + re.sub(r"[\s,;]+" if "." in text[start:] else r"[\s;]+", "\n", text[start:])


def one_row_a_sample(table: Table, count: int | None) -> Table:
    """Several values a line become one column."""
    values, source, (rows, width) = table.values, table.source, table.values.shape
    telling = sum(
        bool(heading_factor(x, ACCELERATION)) or orientation.of_heading(x) is not None for x in table.headings
    )
    is_timed = any(times.mostly_rises(values[:, at]) for at in {0, times.named_time(table) or 0})
    if count and count != rows and not telling > 1 and abs(values.size + len(table.short_row) - count) < width:
        return _joined(table, values, 1)
    if _has_times_in_turn(values):
        return _joined(table, values, 2)
    if is_timed and width - 1 > MOST_COMPONENTS and not telling and _roughness(values[:, 1:]) < _SMOOTHER:
        joined = _joined(replace(table, short_row=table.short_row[1:]), values[:, 1:], 1)  # a time starts each line
        seconds = np.arange(len(joined.values)) * times.time_step(table, 0) / (width - 1)
        return replace(joined, values=np.column_stack([seconds, joined.values]), headings=["", ""])
    if width > 1 and not (is_timed or telling > 1 or table.of_text or count == rows):
        rough, is_short = _roughness(values), bool(len(table.short_row))
        if width > MOST_COMPONENTS and rough < _ROUGHER:
            return _joined(table, values, 1)
        if width > MOST_COMPONENTS:
            raise InputError(
                f"{source}: its {width} columns look like separate series, and not like one with {width} values a "
                "line; give time and at most three components, or state the count in a first line like 'npts = 4000'"
            )
        if not any(table.headings) and rough < (_ROUGHER if is_short else _SMOOTHER):
            warn(f"{source}: is read as one series with {width} values a line; if they are components, head them")
            return _joined(table, values, 1)
    table.require_whole_rows()
    return table


def _joined(table: Table, values: Floats, width: int) -> Table:
    if len(table.short_row) % width:
        table.require_whole_rows()
    require_few_samples(table.source, values.size // width)
    joined = np.append(values, table.short_row).reshape(-1, width)
    lines = np.repeat(table.lines, values.shape[1] // width)[: len(joined)]
    return replace(table, values=joined, lines=lines, headings=[""] * width, short_row=np.empty(0))


def _roughness(values: Floats) -> float:
    """Of the rows joined end to end, over that of the columns. A ground motion is smooth, so it is well below 1 for one
    series and well above for several side by side. It is 1 where there is too little to tell."""
    scaled = values / (np.abs(values).max() or 1.0)
    if len(values) < _LEAST_ROWS or not (down := np.mean(np.diff(scaled, axis=0) ** 2)):
        return 1.0
    return float(max(np.mean((scaled[1:, 0] - scaled[:-1, -1]) ** 2), np.mean(np.diff(scaled, axis=1) ** 2)) / down)


def _has_times_in_turn(values: Floats) -> bool:
    """Whether every other value of the rows, joined end to end, is a time."""
    width = values.shape[1]
    return width >= 4 and width % 2 == 0 and len(values) > 2 and bool(np.all(np.diff(values[:, ::2].ravel()) > 0))
