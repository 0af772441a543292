"""Columns of numbers, in whatever dialect a person or a spreadsheet wrote them."""

import contextlib
import csv
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pierlab.arrays import Floats
from pierlab.errors import InputError, warn
from pierlab.files.dialect import Dialect, dialect_of, is_comment, is_empty, tokens
from pierlab.files.headings import headings_in, require_no_multiplier, split_row, words
from pierlab.files.numbers import all_numbers, chunks, count_rows, is_number, parse_number, require_few_samples
from pierlab.files.text import TableSource, read_text
from pierlab.sizes import MOST_COLUMNS, MOST_VALUES, require_within

_END_MARK = re.compile(r"\n[^\w\n]*(?:end|eof|fin)\b[^\n]*\s*\Z", re.IGNORECASE)
_MOST_NAMED = 6

_Rows = tuple[Floats, NDArray[Any]]  # values, and their lines


@dataclass(frozen=True)
class Table:
    source: str
    values: Floats  # rows by columns
    lines: NDArray[Any]  # the line number of each row
    headings: list[str]  # empty ones where it has none
    preamble: str  # all the text above the numbers
    of_text: list[str]  # the names of the columns that hold no numbers
    short_row: Floats  # the last, where it was allowed to be short

    def use_only(self, *columns: int) -> None:
        """Its reader says which columns it takes, so that none is passed over in silence."""
        for at in columns:
            require_no_multiplier(self.headings[at], self.source)
        others = [f"'{x}'" if x else f"number {at + 1}" for at, x in enumerate(self.headings) if at not in columns]
        warn_of_ignored(self.source, others + self.of_text)

    def require_whole_rows(self) -> None:
        if len(self.short_row):
            raise _ragged(self.source, self.lines[-1], len(self.short_row), len(self.headings))

    def as_headed(self) -> str:
        named = ", ".join(map(repr, self.headings[:_MOST_NAMED]))
        return f"its headings are {named}" if any(self.headings) else "it has no headings"


def warn_of_ignored(source: str, columns: list[str]) -> None:
    if columns:
        more = f" and {len(columns) - _MOST_NAMED} more" * (len(columns) > _MOST_NAMED)
        subject = "these columns are" if len(columns) > 1 else "this column is"
        warn(f"{source}: {subject} ignored: {', '.join(columns[:_MOST_NAMED])}{more}")


def read_table(source: TableSource) -> Table:
    return parse_table(*read_text(source))


def parse_table(text: str, source: str, may_end_short: bool = False) -> Table:
    """Columns of text are set aside. Any other cell that is no number is an error, never skipped."""
    count = count_rows(text)
    require_few_samples(source, count)
    if end := _END_MARK.search(text, max(len(text) - 300, 0)):
        text = text[: end.start()]
    dialect = dialect_of(text, source)
    require_within(source, (count - len(dialect.above)) * dialect.width, MOST_VALUES, "values in a file")
    last = text[-50_000:].rstrip(" \t\n,;").rpartition("\n")[2]
    cells, short_row = split_row(last, dialect.delimiter), None
    if may_end_short and len(cells) < dialect.width == len(dialect.used):
        short_row = _numbers(cells, dialect)
    at = len(text) if short_row is None else text.rindex(last)
    parts = [_rows(lines, first, dialect, source) for first, lines in chunks(text[:at])]
    values, lines = (np.concatenate(each) for each in zip(*parts, strict=True))
    counts = range(min(dialect.places, MOST_COLUMNS), dialect.width - 1, -1)
    headed = (headings_in(dialect.above, dialect.delimiter, x, dialect.of_text, source) for x in counts)
    found = next(filter(None, headed), [""] * dialect.width)
    if any(found) and not found[0] and dialect.used[0] == 0:
        found[0] = "index"  # as pandas writes it
    for column in dialect.in_per_cent:
        values[:, dialect.used.index(column)] /= 100
        found[column] = re.sub(r"\s*[(\[]%[)\]]|%", "", found[column])
    return Table(
        source=source,
        values=values,
        lines=lines if short_row is None else np.append(lines, text.count("\n", 0, at) + 1),
        headings=[found[column] for column in dialect.used],
        preamble="\n".join(dialect.above),
        of_text=[
            f"'{name}'" if name else "one of text"
            for column, name in enumerate(found)
            if column in dialect.of_text or (name and column not in dialect.used)
        ],
        short_row=np.empty(0) if short_row is None else short_row,
    )


def _rows(lines: list[str], first: int, dialect: Dialect, source: str) -> _Rows:
    skipped = max(dialect.first_line - first, 0)
    lines, first = lines[skipped:], first + skipped
    numbers = np.arange(first, first + len(lines), dtype=np.int32)
    if lines and (values := _plain_rows(lines, dialect)) is not None and len(values) == len(lines):
        return values, numbers
    kept = [
        at
        for at, line in enumerate(lines)
        if not is_empty(line) and not _is_left_out(line, first + at, dialect, source)
    ]
    lines, numbers = [lines[at] for at in kept], numbers[kept]
    if lines and (values := _plain_rows(lines, dialect)) is not None and len(values) == len(lines):
        return values, numbers
    return _each_row(lines, numbers.tolist(), dialect, source).reshape(-1, len(dialect.used)), numbers


def _is_left_out(line: str, number: int, dialect: Dialect, source: str) -> bool:
    if not is_comment(line):
        return False
    if (cells := tokens(line.lstrip("#%!/ \t"))) and all(map(is_number, cells)):
        warn(f"{source}, line {number}: is marked as a comment, so its numbers are left out")
    elif words(line) and words(line)[:1] in (words(each)[:1] for each in dialect.above):
        raise InputError(
            f"{source}, line {number}: '{line[:60]}' starts a second table; give each its own file or column"
        )
    return True


def _plain_rows(lines: list[str], dialect: Dialect) -> Floats | None:
    """At the speed of numpy or the csv module. None where a row needs a closer look."""
    text, delimiter = "\n".join(lines), dialect.delimiter
    if dialect.has_decimal_commas and "," in text:
        lines = text.replace(",", ".").split("\n")
    # numpy does not count the cells of a row when it takes only some.
    used = None if len(dialect.used) == dialect.places else dialect.used
    if lines[0].strip() and (not used or (delimiter and text.count(delimiter) == len(lines) * (dialect.places - 1))):
        with contextlib.suppress(ValueError):
            values = np.loadtxt(lines, delimiter=delimiter, comments=None, quotechar='"', usecols=used, ndmin=2)
            is_filled = dialect.places == dialect.width or (text + "\n").count(f"{delimiter}\n") == len(lines)
            if values.shape[1] == len(dialect.used) and is_filled and np.isfinite(values).all():
                return values
    try:
        rows = list(csv.reader(lines, delimiter=dialect.delimiter) if dialect.delimiter else map(str.split, lines))
    except csv.Error:
        return None
    if min(map(len, rows)) < dialect.width or any(any(row[dialect.width :]) for row in rows):
        return None
    columns = [all_numbers([row[at] for row in rows]) for at in dialect.used]
    return None if any(x is None for x in columns) else np.column_stack(columns)  # type: ignore[arg-type]


def _each_row(lines: list[str], numbers: list[int], dialect: Dialect, source: str) -> Floats:
    cells, width = [], dialect.width
    for number, line in zip(numbers, lines, strict=True):
        row = split_row(line, dialect.delimiter)
        if not dialect.used[-1] < len(row) <= width or (dialect.delimiter is None and len(row) != width):
            if not any(map(is_number, row)):
                raise InputError(f"{source}, line {number}: '{line.strip()[:60]}' is text among the numbers")
            raise _ragged(source, number, len(row), width)
        cells += [row[at].removesuffix("%").rstrip() if at in dialect.in_per_cent else row[at] for at in dialect.used]
    if (values := _numbers(cells, dialect)) is None:
        for at, cell in enumerate(cells):
            point = cell.replace(",", ".") if dialect.has_decimal_commas and is_number(cell) else cell
            parse_number(point, source, numbers[at // len(dialect.used)])
    assert values is not None
    return values


def _numbers(cells: list[str], dialect: Dialect) -> Floats | None:
    return all_numbers([cell.replace(",", ".") for cell in cells] if dialect.has_decimal_commas else cells)


def _ragged(source: str, line: int, count: int, width: int) -> InputError:
    return InputError(f"{source}, line {line}: has {count} values where others have {width}")
