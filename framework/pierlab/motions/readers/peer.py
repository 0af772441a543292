"""PEER AT2 files."""

import re
from pathlib import PurePath

import numpy as np

from pierlab.files.dialect import first_lines, tokens
from pierlab.files.numbers import all_numbers, free_numbers, is_number, parse_number, to_float
from pierlab.motions.readers import common, orientation
from pierlab.motions.readers.free_header import FreeHeader
from pierlab.motions.record import Record

_STEP = r"(\d*[.,]?\d+(?:[ED][+-]?\d+)?)"
_COUNT_AND_STEP = re.compile(
    rf"^.*NPTS *= *(\d{{1,9}})[ ,;\t]+DT *= *{_STEP}.*$|^\s*(\d{{1,9}})[ \t]+{_STEP}[ \t]+NPTS[ ,;]+DT.*$",
    re.IGNORECASE | re.MULTILINE,
)
_END = re.compile(r"\n.*\bEND (OF )?DATA.*\s*\Z", re.IGNORECASE)
_IN_MS = re.compile(r"DT *= *\S+? *MS", re.IGNORECASE)
_HEADER_SIZE = 5000


def recognises(text: str) -> bool:
    """Plain columns may state their count and step in the same way, but have headings or times below."""
    found = _COUNT_AND_STEP.search(text[:_HEADER_SIZE])
    if found is None:
        return False
    rows = [tokens(line) for _, line in first_lines(text[found.end() : found.end() + _HEADER_SIZE], 4)]
    if rows and not any(map(is_number, rows[0][:1])):
        return False
    starts = all_numbers([row[0] for row in rows if len(row) > 1])
    dt = to_float(found[2] or found[4])
    return starts is None or len(starts) < 3 or not np.allclose(np.diff(starts), dt, rtol=0.01, atol=0)


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    found = _COUNT_AND_STEP.search(text[:_HEADER_SIZE])
    assert found
    header = text[: found.start()]
    line, free = header.count("\n") + 1, FreeHeader(text[: found.end()], source)
    free.require_acceleration()
    count = int(found[1] or found[3])
    dt = parse_number((found[2] or found[4]).replace(",", "."), source, line) / (1000 if _IN_MS.search(found[0]) else 1)

    end = _END.search(text, max(len(text) - 300, found.end()))
    values = free_numbers(text[found.end() : end.start() if end else None], line, source)
    per_row = len(text[found.end() : found.end() + _HEADER_SIZE].lstrip().partition("\n")[0].split())
    if count < len(values) < count + per_row and not values[count:].any():
        values = values[:count]  # zeros that fill the last row
    common.check_count(len(values), count, source, spare=2 * per_row)
    acceleration = values * stated.units_with(free.unit_size, source)
    vertical = bool(_names_a_vertical(header) or free.vertical() or orientation.is_vertical_file(source))
    return [
        common.component(source, "", stated.dt_with(dt, source), acceleration, vertical, _recording(header, source))
    ]


def _recording(header: str, source: str) -> str:
    """PEER's record number, or else the title without its component."""
    if number := re.match(r"(?i)RSN\d+(?=_)", PurePath(source).name):
        return number[0].upper()
    titles = [re.sub(r"\(.*?\)\s*$", "", line) for line in header.split("\n") if line.count(",") >= 2]
    return titles[0].rpartition(",")[0].strip().lower() if titles else orientation.by_file_name(source)


def _names_a_vertical(header: str) -> bool:
    """The second line ends with the component, before any station in brackets."""
    lines = [line for line in header.split("\n") if line.strip()]
    titles = [re.sub(r"\(.*?\)", "", line) for line in lines if "," in line]
    return any(
        orientation.is_vertical(title.rsplit(",", 1)[-1]) for title in titles if len(title.split(",")[-1].split()) == 1
    )
