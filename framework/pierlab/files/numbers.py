"""Numbers in text, as people and Fortran write them, fast enough for millions."""

import math
import re
from collections.abc import Iterator

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError
from pierlab.sizes import MOST_SAMPLES, require_within

_NUMBER = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eEdD][+-]?\d++)?", re.ASCII)
_TOUCHING_NEGATIVE = re.compile(r"-(?<=[\d.]-)(?=\d*+[.,]\d)")
_NOT_IN_A_NUMBER = re.compile(r"[^-+.0-9eEdD \t]")
_CHUNK = 500_000  # characters
_SPARE = 1000  # beyond a limit, for what an estimate counts too many


def to_float(token: str) -> float:
    """Of what is known to be a number, with either decimal mark or Fortran's exponent."""
    return float(token.replace(",", ".").lower().replace("d", "e"))


def parse_number(token: str, source: str, line: int) -> float:
    if _NUMBER.fullmatch(token) and math.isfinite(value := to_float(token)):
        return value
    cause = f"'{token[:40]}' is not a finite number" if token else "a value is missing"
    raise InputError(f"{source}, line {line}: {cause}; mend or remove it")


def is_number(cell: str) -> bool:
    """With either decimal mark, or in per cent. NaN counts, so that it is refused where it stands."""
    plain = cell.replace(",", ".").removesuffix("%").rstrip()
    return bool(_NUMBER.fullmatch(plain)) or cell.lower().lstrip("+-") in ("nan", "inf")


def split_numbers(line: str) -> list[str]:
    """Split at blanks, and where Fortran let a negative number touch the one before it."""
    return _TOUCHING_NEGATIVE.sub(" -", line).split()


def all_numbers(cells: list[str]) -> Floats | None:
    """None if `parse_number` would refuse any."""
    if _NOT_IN_A_NUMBER.search(joined := " ".join(cells)):
        return None
    if "d" in joined or "D" in joined:
        cells = [cell.lower().replace("d", "e") for cell in cells]
    try:
        values = np.array(cells, dtype=float)
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def chunks(text: str, first_line: int = 1, start: int = 0) -> Iterator[tuple[int, list[str]]]:
    """Its lines, some thousands at a time, with the number of the first."""
    while start < len(text):
        end = text.find("\n", start + _CHUNK)
        lines = text[start : end if end >= 0 else None].split("\n")
        yield first_line, lines
        first_line, start = first_line + len(lines), end + 1 if end >= 0 else len(text)


def count_rows(text: str) -> int:
    """About as many as it has lines that are not empty."""
    return text.count("\n") - text.count("\n\n")


def count_values(text: str) -> int:
    """Without reading them, so words count too."""
    gaps = b" \t\n;|" + b"," * ("." in text)
    marks = bytes(ord(" " if code in gaps else "x") for code in range(256))
    parts = (text[at - 1 : at + _CHUNK] if at else f" {text[:_CHUNK]}" for at in range(0, len(text), _CHUNK))
    return sum(part.encode("ascii", "replace").translate(marks).count(b" x") for part in parts)


def require_few_samples(source: str, estimate: int) -> None:
    if estimate > MOST_SAMPLES + _SPARE:
        require_within(source, estimate, MOST_SAMPLES, "values in a record, or rows in a table")


def free_numbers(text: str, first_line: int, source: str, width: int = 0, per_line: int = 0) -> Floats:
    """All its numbers, row after row. Where they run together, each takes `width` characters."""
    require_few_samples(source, count_values(text) // max(per_line, 1))

    def split(line: str) -> list[str]:
        line = (line if "." in line else line.replace(",", ".")).rstrip()
        tokens = split_numbers(line)
        if width and len(line) % width == 0 and line.count(".") > len(tokens):
            return [line[start : start + width].strip() for start in range(0, len(line), width)]
        return tokens

    def read(first: int, lines: list[str]) -> Floats:
        for splitter in (str.split, split):
            rows = list(map(splitter, lines))
            values = all_numbers([cell for row in rows for cell in row])
            if values is not None and (not per_line or set(map(len, rows)) <= {0, per_line}):
                return values
        for number, row in enumerate(rows, first):
            for cell in row:
                parse_number(cell, source, number)
            if per_line and len(row) not in (0, per_line):
                raise InputError(f"{source}, line {number}: has {len(row)} values for {per_line} columns")
        raise AssertionError("one of its rows is at fault")

    return np.concatenate([[], *(read(*chunk) for chunk in chunks(text, first_line))])
