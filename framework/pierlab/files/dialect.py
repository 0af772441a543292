"""How a table is written: where its numbers start, what parts them, and their decimal mark."""

import itertools
import operator
import re
import statistics
import unicodedata
from dataclasses import dataclass

from pierlab.errors import InputError, warn
from pierlab.files.headings import is_row_of_units, split_row
from pierlab.files.numbers import chunks, is_number, split_numbers
from pierlab.sizes import MOST_COLUMNS, require_within

_DAMAGED_ROW = re.compile(
    r"[+-]?[\d.]++(?:e[+-]?\d+)?\s*[,;\t]|[+-]?\d*+\.\d\S*+\s++\S++$|(?:n/?a|null|none|#\S+[!?]|#n/a|-+(?=[,;]))(?!\w)",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"\s*+(?:#(?!n/a|[a-z/0]+[!?]|##+\s*(?:[,;]|$)(?<!#{13}))|%|!|//)", re.IGNORECASE)
_LONE_VALUE = re.compile(r"(?i)(?!dt|npts|acc|disp|gal\b)(?:[^\W\d]{3,12}\.?(?: [-\d.,]{1,20})?|\?+)[ ,;]*")
_COMMA_NUMBER = re.compile(r"[+-]?\d*+(?:,\d++)?(?:[eEdD][+-]?\d++)?%?")
_SAMPLED_ROWS, _LAST_ROWS = 3000, 20
_LONGEST_LINE = 40 * MOST_COLUMNS
_MOST_NUMBERED_LINES = 10  # in a header

NumberedLines = list[tuple[int, str]]


@dataclass(frozen=True)
class Dialect:
    above: list[str]
    first_line: int
    delimiter: str | None  # None for blanks
    width: int
    places: int  # the same, with any empty cells at the end of the first row
    used: list[int]  # the columns of numbers
    of_text: list[int]
    in_per_cent: list[int]
    has_decimal_commas: bool


def is_empty(line: str) -> bool:
    """pandas writes `""` for a value that is missing from the only column."""
    return not line.strip(" \t,;\"'") and line != '""'


def is_comment(line: str) -> bool:
    """A spreadsheet's `#N/A` is none."""
    return bool(_COMMENT.match(line))


def first_lines(text: str, count: int) -> NumberedLines:
    """That are not empty."""
    numbered = (pair for first, lines in chunks(text) for pair in enumerate(lines, first) if not is_empty(pair[1]))
    return list(itertools.islice(numbered, count))


def tokens(line: str) -> list[str]:
    """Whatever the dialect, so a decimal comma makes two."""
    return split_numbers(re.sub("[,;|\"']", " ", line))


def dialect_of(text: str, source: str) -> Dialect:
    """From its first rows. The rest are held to it."""
    lines = first_lines(text[: 50 * _LONGEST_LINE], _SAMPLED_ROWS)
    for number, line in lines:
        if len(line) > _LONGEST_LINE:
            raise InputError(f"{source}, line {number}: is longer than the limit of {MOST_COLUMNS:,} columns allows")
    start = _first_row(lines, source)
    above = [line for _, line in lines[:start]]
    body = [(number, line) for number, line in lines[start:] if not is_comment(line)]
    delimiter = _delimiter(body, above, source)
    rows = [split_row(line, delimiter) for _, line in body]
    width = max(map(len, rows[:_LAST_ROWS]))
    require_within(source, width, MOST_COLUMNS, "columns")
    columns = [[row[at] for row in rows if len(row) > at and row[at]] for at in range(width)]
    used = [at for at, cells in enumerate(columns) if any(map(is_number, cells))]
    if not used:
        raise InputError(f"{source}: holds no column of plain numbers")
    if start and _is_damaged_row(above[-1], delimiter):  # it must not pass as headings
        number, line = lines[start - 1]
        raise InputError(f"{source}, line {number}: '{line[:60]}' is neither headings nor numbers; mend or remove it")
    if width == 1 and start > 1 and above[-2].rstrip(" ,;").endswith(")") and _LONE_VALUE.fullmatch(above[-1]):
        warn(
            f"{source}, line {lines[start - 1][0]}: '{above[-1][:40]}' is taken as part of the header, and not as a value"
        )
    cells = [(number, row[at]) for (number, _), row in zip(body, rows, strict=True) for at in used if len(row) > at]
    first = body[0][1].rstrip(" ")
    return Dialect(
        above=above,
        first_line=body[0][0],
        delimiter=delimiter,
        width=width,
        places=width + (len(first) - len(first.rstrip(delimiter)) if delimiter and len(rows[0]) == width else 0),
        used=used,
        of_text=[at for at, own in enumerate(columns) if own and at not in used],
        in_per_cent=[at for at in used if all(cell.endswith("%") for cell in columns[at])],
        has_decimal_commas=delimiter != "," and _has_decimal_commas(cells, delimiter, source),
    )


def _first_row(lines: NumberedLines, source: str) -> int:
    """The first line that has a number, and no more words than the last lines usually have."""

    def words_beside_numbers(line: str) -> int | None:
        found = tokens(line)
        words = sum(not is_number(token) for token in found)
        return None if words == len(found) or is_comment(line) else words

    counts = [words_beside_numbers(line) for _, line in lines]
    at_the_end = [at for at, words in enumerate(counts) if words is not None][-_LAST_ROWS:]
    if not at_the_end:
        raise InputError(f"{source}: holds no rows of numbers")
    last_counts = [counts[at] or 0 for at in at_the_end]
    usual = 0 if 0 in last_counts else statistics.mode(last_counts)
    rows = [at for at, words in enumerate(counts) if words is not None and words <= usual]
    # A header may have a date or a place on a line of its own. Such a line is not as wide as the rows are.
    widths = {len(tokens(lines[at][1])) for at in rows[_MOST_NUMBERED_LINES:][:_LAST_ROWS]}
    odd = list(itertools.takewhile(lambda at: len(tokens(lines[at][1])) not in widths, rows)) if widths else []
    before_words = [place for place in range(len(odd)) if re.search(r"[^\W\d]{3}", lines[rows[place + 1] - 1][1])]
    return rows[before_words[-1] + 1 if before_words else 0]


def _is_damaged_row(line: str, delimiter: str | None) -> bool:
    def is_mistyped(cell: str) -> bool:
        is_one_off = any(is_number(f"{cell[:at]}{put}{cell[at + 1 :]}") for at in range(len(cell)) for put in ("", "0"))
        return bool(re.match(r"[+-]*\d|.*\d[.,]|.*[.,]\d", cell)) and is_one_off

    cells = split_row(unicodedata.normalize("NFKC", line), delimiter)
    if is_row_of_units(cells) or (is_comment(line) and not _DAMAGED_ROW.match(line.strip())):
        return False
    nearly = [len(cell) < 30 and (is_number(cell) or is_mistyped(cell)) for cell in cells]
    with_a_word = [any(map(is_number, cell.split())) and not re.search("[:=]", cell) for cell in cells]
    is_mostly_right = any(nearly) and all(map(operator.or_, nearly, with_a_word))
    return bool(_DAMAGED_ROW.match(line.strip())) or is_mostly_right


def _delimiter(body: NumberedLines, above: list[str], source: str) -> str | None:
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
    is_headed_so = above and "," in above[-1] and " " not in rows[0] and above[-1].count(",") == rows[0].count(",")
    if (
        is_headed_so
        or '","' in rows[0]
        or not all(_COMMA_NUMBER.fullmatch(cell) for row in rows for cell in split_row(row, None))
    ):
        return ","
    # "1,25" alone on a line is one number or two.
    if len(split_numbers(rows[0])) > 1 or any("," not in row or row.startswith('"') for row in rows):
        return None
    if above:
        return "," if len(split_row(above[-1], ",")) == 2 else None
    if any(re.search(r"^-0,|,0\d", row) for row in rows):
        return None
    raise InputError(
        f"{source}, line {body[0][0]}: '{rows[0][:60]}' may be one number with a decimal comma or two numbers; "
        "add a row of headings, or use decimal points"
    )


def _has_decimal_commas(cells: NumberedLines, delimiter: str | None, source: str) -> bool:
    """A sample of whole numbers leaves it open."""
    with_comma = [(number, cell) for number, cell in cells if "," in cell]
    has_points = any("." in cell for _, cell in cells)
    like_thousands = all(re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", cell) for _, cell in with_comma)
    if with_comma and (has_points or (like_thousands and delimiter != ";")):
        number, cell = with_comma[0]
        raise InputError(
            f"{source}, line {number}: the comma in '{cell[:40]}' may be a decimal mark or a thousands separator; "
            "use one decimal mark throughout, and no separator"
        )
    return not has_points
