"""The headings of a table's columns, and the units in them."""

import contextlib
import csv
import re
import unicodedata

from pierlab.errors import InputError
from pierlab.files.numbers import split_numbers
from pierlab.units import Dimension, si_value, unit_factor

_LONGEST = 200  # characters
_NO_UNIT = re.compile(r"[(\[]?(?:[-–—#]*|count|no\.?|n/?a|none)[)\]]?", re.IGNORECASE)
_UNIT = re.compile(
    r"[(\[].*[)\]]|m?s|se[cg]s?|seconds?|m?g|gal|(?:[mc]?m|in|ft)(?:/\S+)?|inch(?:es)?|kN|kips?|%|Hz"
    r"|(?:1? ?/ ?|per )\w+|y(?:ea)?rs?(?:\^?-1)?",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-=_*+#|\s]*[-=_*]{3}[-=_*+#|\s]*")
_STATEMENT = re.compile(r"(?<!\bT)(?<!\bT1)(?<!\bT )[:=](?![^(]{0,40}\))")  # as in "dt = 0.01 s", which is no heading
_SENTENCE = re.compile(r"(?<!\S)\d*\.\d+(?!\S)|\b(?:of|are|is)\b(?! cycles| exceed)", re.IGNORECASE)


def words(label: str) -> list[str]:
    """Lower-case words without accents."""
    return re.findall(r"[^\W_]+", re.sub(r"\b(?:n[-/]s|e[-/]w|u[-/]d)\b", lambda x: x[0][::2], plain_letters(label)))


def plain_letters(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(c))


def split_heading(heading: str) -> tuple[str, str | None]:
    """The name and the unit of `acc (g)`, `Sa(1.0) [cm/s2]` or `disp_mm`."""
    found = re.fullmatch(r"(.*)[(\[](.*)[)\]]", heading) or re.fullmatch(r"(.+)[_ ,](\S+)", heading)
    return (found[1].strip(" ,"), found[2].strip()) if found else (heading, None)


def heading_factor(heading: str, dimension: Dimension) -> float | None:
    """The SI size of the unit in a heading, or None where it holds no unit of this dimension."""
    others = re.findall(r"[(\[]([^()\[\]]+)[)\]]|(?<=\w) ?/ ?(g)$", heading)  # as in "Sa (g) T=1s" and "Sa/g"
    for unit in (split_heading(heading)[1] or heading, *map("".join, others)):
        with contextlib.suppress(InputError):
            if not re.match(r"1 ?[a-z]", unit):  # "Sa(1 s)" has a period, and no unit
                return unit_factor(unit, dimension, any_case=True)
    return None


def require_no_multiplier(text: str, source: str) -> None:
    """It may mean that the values were multiplied, or that they are to be."""
    if re.search(r"(?i)(?<![a-z])[x×*] ?(?:10|1e|0?\.0*1)|\b10 ?(?:\^|\*\*)|\b1e-?\d|\bk(?:yr|a)\b", text):
        raise InputError(
            f"{source}: '{text.strip()[:60]}' has a multiplier, which can be read two ways; apply it to the values"
        )


def stated_factor(heading: str, unit: str | None, dimension: Dimension, source: str, option: str) -> float | None:
    """The same, or else that of the unit that the user gave with this option. They must agree."""
    own = heading_factor(heading, dimension)
    try:
        given = None if unit is None else unit_factor(unit, dimension, any_case=True)
    except InputError as error:
        raise InputError(f"{option}: {error}") from None
    in_brackets = heading.endswith((")", "]")) and si_value(f"1 {split_heading(heading)[1]}")
    if given and (abs(own / given - 1) > 1e-9 if own else in_brackets):
        raise InputError(f"{source}: '{heading}' states another unit than {option}; leave the option out")
    return own or given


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


def is_row_of_units(cells: list[str]) -> bool:
    units = [cell for cell in cells if not _NO_UNIT.fullmatch(cell)]
    return bool(units or len(cells) > 1) and all(map(_UNIT.fullmatch, units))


def headings_in(
    above: list[str], delimiter: str | None, count: int, of_text: list[int], source: str
) -> list[str] | None:
    """The last line above the numbers, if it splits into one heading a column. A row of units joins its names."""
    lines = [unicodedata.normalize("NFKC", line) for line in above[-4:] if not _RULE.fullmatch(line)]
    if not lines:
        return None
    if any(_STATEMENT.search(x) and not x.endswith((")", "]")) for x in split_row(lines[-1], delimiter or ",")):
        return None
    last = _cells(lines[-1], delimiter, count)
    units = [*(last or split_row(lines[-1], delimiter))]
    units += [""] * (count - len(units)) * bool(delimiter)
    units = ["" if at in of_text else cell for at, cell in enumerate(units)]
    if len(lines) > 1 and len(units) == count and is_row_of_units(units):
        names = _cells(lines[-2], delimiter, count)
        if names:
            return [_with_unit(name, unit, source) for name, unit in zip(names, units, strict=True)]
    return last or None


def _with_unit(name: str, cell: str, source: str) -> str:
    unit, own = cell.strip("()[]"), split_heading(name)[1] or ""
    if _NO_UNIT.fullmatch(cell) or own.lower() == unit.lower():
        return name
    sizes = [si_value(f"1 {each}") for each in (own, unit)]
    if name.endswith((")", "]")) and all(sizes) and sizes[0] != sizes[1]:
        raise InputError(f"{source}: the heading '{name}' and the unit '{unit}' below it disagree")
    return f"{name} ({unit})"


def _cells(line: str, delimiter: str | None, count: int) -> list[str]:
    """Empty unless there are that many."""
    placed = [cell.lstrip("#%! ") or cell for cell in split_row(line, delimiter)] if delimiter else []
    if placed and (len(placed) == count or (count == 1 and placed[0])):
        return [cell[:_LONGEST] for cell in placed[:count]]
    line = line.strip().lstrip("#%! ")
    if len(line) > _LONGEST * count:
        return []
    if count == 1:
        return [line.strip("\"',; \t")] * (line.endswith((")", "]")) or not _SENTENCE.search(line))
    for candidate in filter(None, (delimiter, "\t", ";", ",")):
        if len(cells := [cell for cell in split_row(line, candidate) if cell]) == count:
            return cells
    if delimiter and delimiter in line:
        return []
    for pattern in (r"\s*+([^)\]]++[)\]])", r"(\S++(?: \S++)*+)", r"([^\s(\[]++(?:\s*+[(\[][^)\]]*+[)\]])?)"):
        if len(cells := re.findall(pattern, line)) == count and not _SENTENCE.search(line):
            return cells
    return []
