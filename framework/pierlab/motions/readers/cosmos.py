"""Volumes 1 and 2 of the COSMOS format, version 1.20. A file may bundle several channels and quantities."""

import re

from pierlab.arrays import Floats
from pierlab.motions.readers import common, orientation
from pierlab.motions.record import Record

_OPENING = r"^.{0,40}\(Format v0?1\.\d+ with +\d+ text lines\)"
_WIDTH = r".*Format *= *\( *\d*[IFEG](\d{1,2})"
_STATION_TYPE, _AZIMUTH, _RELATIVE_AZIMUTH, _STEP_MS = 18, 53, 54, 61  # places in the headers of numbers
_VERTICALS, _HORIZONTALS = (400, 401, 402), (*range(361), 500, 501, 600, 601, 700, 701)
_STRUCTURES_AND_ARRAYS = range(10, 52)


def recognises(text: str) -> bool:
    return bool(re.search(_OPENING, text[:1000], re.IGNORECASE | re.MULTILINE))


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    records, other = [], ""
    for block in common.Block.each(text, source, _OPENING):
        if re.match(r"(?i)\s*(un)?corrected accel", block.lines[0]):
            records.append(_channel(block, stated))
        else:
            other = block.lines[0].partition("(")[0].strip()
    if not records:
        raise common.not_acceleration(source, "a recorder's raw counts" if "count" in other.lower() else other)
    return records


def _numbers(block: common.Block, kind: str, needed: int) -> tuple[int, Floats]:
    at, found = block.require(rf" *\d+ {kind}-header values follow on +(\d{{1,3}}) lines{_WIDTH}", f"its {kind} values")
    return at, block.header_values(at + 1, at + 1 + int(found[1]), int(found[2]), needed + 1)


def _channel(block: common.Block, stated: common.Stated) -> Record:
    source = block.source
    text_lines, integers = _numbers(block, "integer", _RELATIVE_AZIMUTH)
    _, reals = _numbers(block, "real", _STEP_MS)
    at, series = block.require(rf" *(\d{{1,9}}) +accel\w* +pts.*units *= *([^(,]+){_WIDTH}", "the count and the units")
    values = block.values(at + 1, block.find(r"\s*End-of-data", at), int(series[3]))
    common.check_count(len(values), int(series[1]), source)
    size = stated.units_with(common.header_unit(series[2], source), source)
    dt = stated.dt_with(float(reals[_STEP_MS]) / 1000 if reals[_STEP_MS] > 0 else None, source)

    text = block.text(0, at)
    channel = re.search(r"(?im)^Sta Chan *([^:\n]*):([^(\n]*)(?:.*Location:(.*))?", text)
    number, direction, location = (each.strip(" ?") for each in channel.groups("")) if channel else ("", "", "")
    code = re.search(r"(?i)<SCNL>[^.\s]*\.(\w+)\.\w*\.(\S*)", text)
    azimuth = next((x for x in integers[[_AZIMUTH, _RELATIVE_AZIMUTH]] if x in _VERTICALS + _HORIZONTALS), None)
    label = code[1] if code else " ".join(direction.split()) or number
    # Files that were converted from SEED give a vertical the azimuth 0, so any word for one counts.
    vertical = orientation.verticality(f"{direction} {label}")
    if azimuth in _VERTICALS or (vertical is None and orientation.is_vertical_file(source)):
        vertical = True
    elif vertical is None and (azimuth is not None or "deg" in direction.lower()):
        vertical = False
    place = re.findall(r"(?im)^(?:Record of|Rcrd of|Origin:|Statn No).*", block.text(0, text_lines))
    recording = " ".join([*place, location, code[1][:2] + code[2] if code else ""]) if place else ""
    notes = (
        common.UNCORRECTED * block.lines[0].strip().lower().startswith("un"),
        common.place_note(location, int(integers[_STATION_TYPE]) in _STRUCTURES_AND_ARRAYS),
    )
    return common.component(source, label, dt, values * size, vertical, recording, *notes)
