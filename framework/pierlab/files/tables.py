"""Columns of numbers, in whatever dialect a person or a spreadsheet wrote them."""

import csv
import re
import statistics
import unicodedata
from dataclasses import dataclass

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError
from pierlab.files.text import FilePath, read_text
from pierlab.units import Dimension, unit_factor

_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?", re.ASCII)
_TOUCHING_NEGATIVE = re.compile(r"(?<=[\d.])-(?=\d*[.,]\d)")
_DAMAGED_ROW = re.compile(
    r"[+-]?[\d.]+(?:e[+-]?\d+)?\s*[,;\t]|[+-]?\d*\.\d\S*\s+\S+$|(?:n/?a|null|none|#\S+[!?]|#n/a|-+(?=[,;]))(?!\w)",
    re.IGNORECASE,
)
_COMMA_NUMBER = re.compile(r"[+-]?\d*(?:,\d+)?(?:[eEdD][+-]?\d+)?")
_SAMPLED_ROWS = 20
_COMMENT_MARKS = ("#", "%", "!", "//")

NumberedLines = list[tuple[int, str]]


@dataclass(frozen=True)
class Table:
    source: str
    values: Floats  # rows by columns
    lines: list[int]  # the line number of each row
    headings: list[str] | None
    preamble: str  # all the text above the numbers


def parse_number(token: str, source: str, line: int) -> float:
    if _NUMBER.fullmatch(token):
        value = float(token.replace("D", "e").replace("d", "e"))
        if np.isfinite(value):
            return value
    cause = f"'{token[:40]}' is not a finite number" if token else "a value is missing"
    raise InputError(f"{source}, line {line}: {cause}; mend or remove it")


def split_numbers(line: str) -> list[str]:
    """Split at blanks, and where Fortran let a negative number touch the one before it."""
    return _TOUCHING_NEGATIVE.sub(" -", line).split()


def split_heading(heading: str) -> tuple[str, str | None]:
    """The name and the unit of `acc (g)`, `Aceleración [cm/s2]` or `disp_mm`."""
    found = re.fullmatch(r"(.*?)\s*[(\[]\s*(.*?)\s*[)\]]", heading) or re.fullmatch(r"(.+)[_ ,](\S+)", heading)
    return (found[1].strip(" ,"), found[2]) if found else (heading, None)


def heading_factor(heading: str, dimension: Dimension) -> float | None:
    """The SI size of the unit in a heading, or None where it holds no unit of this dimension."""
    unit = split_heading(heading)[1]
    try:
        return unit_factor(unit or heading, dimension, any_case=True)
    except InputError:
        return None


def read_table(path: FilePath) -> Table:
    return parse_table(read_text(path), str(path))


def parse_table(text: str, source: str) -> Table:
    """Columns of text are left out. Any other cell that is no number is an error, never skipped."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(" \t,;\"'")]
    start = _first_row(lines, source)
    above = [line for _, line in lines[:start]]
    body = [(number, line) for number, line in lines[start:] if not line.lstrip().startswith(_COMMENT_MARKS)]

    delimiter = _delimiter(body, above, source)
    cells = [(number, split_row(line, delimiter)) for number, line in body]
    width = max(len(row) for _, row in cells[:_SAMPLED_ROWS])
    used = [
        index for index in range(width) if any(_is_number(cell) for _, row in cells for cell in row[index : index + 1])
    ]
    if not used:
        raise InputError(f"{source}: holds no column of plain numbers")
    for number, row in cells:
        if not used[-1] < len(row) <= width or (delimiter is None and len(row) != width):
            raise InputError(
                f"{source}, line {number}: has {len(row)} values where others have {width}; "
                "the file may be cut short or damaged"
            )
    rows = [(number, [row[index] for index in used]) for number, row in cells]
    if delimiter != ",":
        rows = _with_decimal_points(rows, delimiter, source)
    values = np.array([[parse_number(cell, source, number) for cell in row] for number, row in rows])
    headings = _headings(above, delimiter, width)
    kept = headings and [headings[index] for index in used]
    return Table(source, values, [number for number, _ in rows], kept, "\n".join(above))


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.replace(",", "."))) or cell.lower().lstrip("+-") in ("nan", "inf")


def _first_row(lines: NumberedLines, source: str) -> int:
    """The first line that has a number, and no more words than the last lines usually have."""

    def words_beside_numbers(line: str) -> int | None:
        tokens = split_numbers(re.sub("[,;|\"']", " ", line))
        words = sum(not _is_number(token) for token in tokens)
        return None if words == len(tokens) or line.lstrip().startswith(_COMMENT_MARKS) else words

    at_the_end = [words for _, line in lines[-_SAMPLED_ROWS:] if (words := words_beside_numbers(line)) is not None]
    if not at_the_end:
        raise InputError(f"{source}: holds no rows of numbers")
    usual = 0 if 0 in at_the_end else statistics.mode(at_the_end)
    counts = (words_beside_numbers(line) for _, line in lines)
    start = next(index for index, words in enumerate(counts) if words is not None and words <= usual)
    if start and _DAMAGED_ROW.match(lines[start - 1][1].strip()):  # it must not pass as headings
        number, line = lines[start - 1]
        raise InputError(f"{source}, line {number}: '{line[:60]}' is neither headings nor numbers; mend or remove it")
    return start


def _delimiter(body: NumberedLines, above: list[str], source: str) -> str | None:
    """The character between columns; None for blanks."""
    rows = [line.strip() for _, line in body]
    for delimiter in ";|":
        if delimiter in rows[0]:
            return delimiter
    if rows[0].endswith(","):
        return ","
    if not any("," in row for row in rows):
        return "\t" if all("\t" in row and " " not in row for row in rows) else None
    if "\t" in rows[0] and not re.search(r",\s", rows[0]):
        return "\t"
    if '","' in rows[0] or not all(_COMMA_NUMBER.fullmatch(cell) for row in rows for cell in split_row(row, None)):
        return ","
    # "1,25" alone on a line is one number or two.
    if len(split_numbers(rows[0])) > 1 or any("," not in row or row.startswith('"') for row in rows):
        return None
    if above:
        return "," if len(split_row(above[-1], ",")) == 2 else None
    if any(re.search(r"^-0,|,0\d", row) for row in rows):
        return None
    raise InputError(
        f"{source}, line {body[0][0]}: '{rows[0]}' may be one number with a decimal comma or two numbers; "
        "add a row of headings, or use decimal points"
    )


def split_row(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return [cell.strip("\"'") for cell in split_numbers(line)]
    try:
        row = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        row = line.split(delimiter)
    cells = [cell.strip().strip("'") for cell in row]
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return cells


def _with_decimal_points(
    rows: list[tuple[int, list[str]]], delimiter: str | None, source: str
) -> list[tuple[int, list[str]]]:
    with_comma = [(number, cell) for number, row in rows for cell in row if "," in cell]
    if not with_comma:
        return rows
    has_points = any("." in cell for _, row in rows for cell in row)
    like_thousands = all(re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", cell) for _, cell in with_comma)
    if has_points or (like_thousands and delimiter != ";"):
        number, cell = with_comma[0]
        raise InputError(
            f"{source}, line {number}: the comma in '{cell}' may be a decimal mark or a thousands separator; "
            "use one decimal mark throughout, and no separator"
        )
    return [(number, [cell.replace(",", ".") for cell in row]) for number, row in rows]


def _headings(above: list[str], delimiter: str | None, count: int) -> list[str] | None:
    """The last line above the numbers, if it splits into one heading a column. A row of units joins its names."""

    def split(line: str) -> list[str]:
        line = unicodedata.normalize("NFKC", line).strip().lstrip("#%! ")
        if count == 1:  # with a delimiter, the other columns are empty
            return split_row(line, delimiter)[:1] if delimiter else [line.strip("\"',; \t")]
        for candidate in filter(None, (delimiter, "\t", ";", ",")):
            if len(cells := [cell for cell in split_row(line, candidate) if cell]) == count:
                return cells
        for pattern in (r"\s*(.+?[)\]])", r"(\S+(?: \S+)*)", r"([^\s(\[]+(?:\s*[(\[].*?[)\]])?)"):
            if len(cells := re.findall(pattern, line)) == count:
                return cells
        return []

    last = split(above[-1]) if above else []
    if (
        last
        and len(above) > 1
        and all(re.fullmatch(r"[(\[].*[)\]]|m?s|sec|g|gal|[mc]?m(/\S+)?", cell) for cell in last)
    ):
        names = split(above[-2])
        if names:
            pairs = zip(names, last, strict=True)
            return [f"{name.partition('(')[0].strip()} ({unit.strip('()[]')})" for name, unit in pairs]
    return last or None
