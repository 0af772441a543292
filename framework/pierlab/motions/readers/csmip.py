"""Volumes 1 and 2 of the California Strong Motion Instrumentation Program. Chile's RENADIC uses volume 1 too."""

import re

from pierlab.arrays import Floats
from pierlab.errors import InputError
from pierlab.motions.readers import common, orientation
from pierlab.motions.readers.free_header import FreeHeader
from pierlab.motions.record import Record

_CORRECTED, _UNCORRECTED = r"^[ \t]*+CORRECTED ACCELEROGRAM", r"^[ \t]*+UNCORRECTED ACCELEROGRAM"
_CHANNEL = r" *CHAN +(\d{1,3}): *(\S+(?: DEG)?)(.*)"
_SERIES = r" *(\d{1,9}) POINTS OF ACCEL DATA EQUALLY SPACED AT +(\S+) +SEC.*?(?:IN|UNITS:) +([\w/]+)"
_RAW_SERIES = r" *(\d{1,9}) ACCELEROGRAM POINTS AT +(\S+) +PTS/SEC IN UNITS OF +([\w/]+)(?:.*\(\d*F(\d{1,2}))?"
_END = r" *\d+ POINTS OF|/&"
_HEADER_LINES = 14  # of numbers
_Series = tuple[float, Floats, float | None]  # the step, the values and the size of their unit


def recognises(text: str) -> bool:
    opens = re.search(f"{_CORRECTED}|{_UNCORRECTED}", text[:1000], re.IGNORECASE | re.MULTILINE)
    return bool(opens and re.search(r"(?i)CHAN +\d+:", text[:3000]))


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    is_corrected = bool(re.search(_CORRECTED, text[:1000], re.IGNORECASE | re.MULTILINE))
    blocks = common.Block.each(text, source, _CORRECTED if is_corrected else _UNCORRECTED)
    return [_channel(block, stated, is_corrected) for block in blocks]


def _channel(block: common.Block, stated: common.Stated, is_corrected: bool) -> Record:
    source = block.source
    at, channel = block.require(_CHANNEL, "its channel, like 'Chan 1: 90 Deg'")
    dt, values, unit = _corrected(block, channel[1]) if is_corrected else _uncorrected(block)
    text = block.text(0, at + 3)
    identity = re.search(r"(?<!\S)\d{5}-\w+-[\w.]+", text)
    location = re.search(r"(?i)\bLoc(?:ation|n)?\b[.:]+(.*)", text)
    channels = re.search(r"(?i)Chns of +(\d{1,3}) +at Sta", text)
    place = location[1] if location else re.sub(r"\(.*?\)", "", channel[3])
    is_array = max(int(channel[1]), int(channels[1]) if channels else 0) > 3
    notes = common.UNCORRECTED * (not is_corrected), common.place_note(place, is_array)
    dt, size = stated.dt_with(dt, source), stated.units_with(unit, source)
    vertical, recording = orientation.is_vertical(channel[2]), identity[0] if identity else ""
    return common.component(source, channel[2], dt, values * size, vertical, recording, *notes)


def _counted(block: common.Block, pattern: str) -> tuple[re.Match[str], Floats]:
    at, found = block.require(pattern, "its accelerations")
    end = block.find(_END, at + 1)
    values = block.values(at + 1, end, int(found.groups()[3] or 9) if pattern == _RAW_SERIES else 10)
    common.check_count(len(values), int(found[1]), block.source)
    if block.find(pattern, end) < len(block.lines):
        raise InputError(f"{block.source}, line {block.numbers[end]}: the next channel has lost its header")
    return found, values


def _corrected(block: common.Block, channel: str) -> _Series:
    if block.find(_SERIES) == len(block.lines):
        raise InputError(f"{block.source}, line {block.numbers[0]}: channel {channel} has no corrected accelerations")
    found, values = _counted(block, _SERIES)
    return (
        common.header_number(found[2], block.source, "a time step"),
        values,
        common.header_unit(found[3], block.source),
    )


def _uncorrected(block: common.Block) -> _Series:
    """A digital recorder's series has a line of its own before it. The older form has times and values in turn."""
    source = block.source
    if block.find(_RAW_SERIES) < len(block.lines):
        found, values = _counted(block, _RAW_SERIES)
        return common.step_of_rate(found[2], source), values, common.header_unit(found[3], source)
    at, count = block.require(r" *NO\. OF POINTS *= *(\d{1,9})", "the count of points")
    start = block.require(r"[\d -]+$", "its table of integers", at)[0]
    pairs = block.values(start + _HEADER_LINES, block.find(_END, start), 7)
    if not pairs[2 * int(count[1]) :].any():
        pairs = pairs[: 2 * int(count[1])]  # zeros that fill the last line
    common.check_count(len(pairs) // 2, int(count[1]), source)
    return *common.evenly_spaced(pairs, source), FreeHeader(block.text(at, start), source).unit_size
