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

    def numbers(line: str) -> list[str]:
        cells = tokens(line if "." in line else re.sub(r"(?<=\b0),(?=\d)", ".", line))
        return cells if all(is_number(cell) and cell[-1] in "0123456789." for cell in cells) else []

    lines = first_lines(text[:100_000], 200)
    rows = [(number, cells) for number, line in lines if len(line) < 1000 and (cells := numbers(line))][:4]
    if len(rows) < 3 or len(rows[0][1]) > 2:
        return Counted(text)
    for taken in (2, 1):
        cells = [cell.lower().replace("d", "e") for _, own in rows[:taken] for cell in own]
        counts = [int(cell) for cell in cells if re.fullmatch(r"\d{1,9}", cell) and int(cell) > 1]
        steps = [float(cell) for cell in cells if 0 < float(cell) <= _LONGEST_STEP]
        if len(counts) != 1 or len(counts) + len(steps) != len(cells) or len(steps) > 1:
            continue
        *above, rest = text.split("\n", rows[taken - 1][0])
        width, following = len(rows[taken][1]), float(rows[taken][1][0].lower().replace("d", "e"))
        is_time_row = (
            width == 2 and len(rows[0][1]) == 2 and (following > float(cells[0]) or cells[0] != str(counts[0]))
        )
        if width == len(rows[0][1]) and (width == 1 or is_time_row) and count_values(rest) != width * counts[0]:
            continue
        if is_time_row and cells[0] == str(counts[0]):
            continue
        gone = {number for number, _ in rows[:taken]}
        kept = ("" if number in gone else line for number, line in enumerate(above, 1))
        return Counted("\n".join([*kept, rest]), counts[0], steps[0] if steps else None)
    return Counted(text)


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
