"""Plain records that are not one row a sample: several values a line, and a count on the first line."""

import re
from typing import NamedTuple

import numpy as np

from pierlab.arrays import Floats
from pierlab.files.dialect import first_lines, tokens
from pierlab.files.numbers import count_values, is_number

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
    first, following = (list(map(_value, cells)) for _, cells in rows[:2])
    for taken in (2, 1):
        cells = [cell for _, own in rows[:taken] for cell in own]
        values = list(map(_value, cells[:-1] if len(first) == len(cells) == 3 and cells[2].isdecimal() else cells))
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


def _value(cell: str) -> float:
    return float(cell.lower().replace("d", "e"))


def roughness(values: Floats) -> float:
    """Of the rows joined end to end, over that of the columns. A ground motion is smooth, so it is well below 1 for one
    series and well above for several side by side. It is 1 where there is too little to tell."""
    scaled = values / (np.abs(values).max() or 1.0)
    if len(values) < _LEAST_ROWS or not (down := np.mean(np.diff(scaled, axis=0) ** 2)):
        return 1.0
    return float(max(np.mean((scaled[1:, 0] - scaled[:-1, -1]) ** 2), np.mean(np.diff(scaled, axis=1) ** 2)) / down)


def has_times_in_turn(values: Floats) -> bool:
    """Whether every other value of the rows, joined end to end, is a time."""
    width = values.shape[1]
    return width >= 4 and width % 2 == 0 and len(values) > 2 and bool(np.all(np.diff(values[:, ::2].ravel()) > 0))
