"""PEER AT2 files."""

import re
from pathlib import PurePath

from pierlab.errors import InputError
from pierlab.files.tables import parse_number
from pierlab.motions.readers import common
from pierlab.motions.record import Record

_STEP = r"(\d*[.,]?\d+(?:[ED][+-]?\d+)?)"
_COUNT_AND_STEP = re.compile(
    rf"^.*NPTS *= *(\d{{1,9}})[ ,;\t]+DT *= *{_STEP}.*$|^\s*(\d{{1,9}})[ \t]+{_STEP}[ \t]+NPTS[ ,;]+DT.*$",
    re.IGNORECASE | re.MULTILINE,
)
_UNITS = re.compile(r"UNITS? (?:OF|ARE) +\(?([\w/^*]+)", re.IGNORECASE)
_HEADER_SIZE = 5000


def recognises(text: str) -> bool:
    return bool(re.search(r"\bNPTS\b.*\bDT\b", text[:_HEADER_SIZE], re.IGNORECASE))


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    found = _COUNT_AND_STEP.search(text[:_HEADER_SIZE])
    if found is None:
        raise InputError(f"{source}: its header should give the count and time step like 'NPTS= 4000, DT= .0100 SEC'")
    header = text[: found.start()]
    line = header.count("\n") + 1
    if other := re.search(r"(VELOCITY|DISPLACEMENT) TIME", header, re.IGNORECASE):
        raise common.not_acceleration(source, other[1])
    count = int(found[1] or found[3])
    dt = parse_number((found[2] or found[4]).replace(",", "."), source, line)

    rows = text[found.end() :].rstrip().split("\n")
    if re.search(r"\bEND (OF )?DATA", rows[-1], re.IGNORECASE):
        rows.pop()
    values = common.free_numbers(rows, line, source)
    per_row = len(next((row for row in rows if row.strip()), "").split())
    if count < len(values) < count + per_row and not values[count:].any():
        values = values[:count]  # zeros that fill the last row
    common.check_count(len(values), count, source, spare=2 * per_row)
    units = _UNITS.search(header)
    acceleration = values * stated.units_with(common.header_unit(units[1], source) if units else None, source)
    vertical = _names_a_vertical(header) or common.is_vertical_file(source)
    return [
        common.component(source, "", stated.dt_with(dt, source), acceleration, vertical, _recording(header, source))
    ]


def _recording(header: str, source: str) -> str:
    """PEER's record number, or else the title without its component."""
    if number := re.match(r"(?i)RSN\d+(?=_)", PurePath(source).name):
        return number[0].upper()
    titles = [re.sub(r"\(.*?\)\s*$", "", line) for line in header.split("\n") if line.count(",") >= 2]
    return titles[0].rpartition(",")[0].strip().lower() if titles else common.by_file_name(source)


def _names_a_vertical(header: str) -> bool:
    """The second line ends with the component, before any station in brackets."""
    lines = [line for line in header.split("\n") if line.strip()]
    titles = [re.sub(r"\(.*?\)", "", line) for line in lines if "," in line]
    return any(
        common.is_vertical(title.rsplit(",", 1)[-1]) for title in titles if len(title.split(",")[-1].split()) == 1
    )
