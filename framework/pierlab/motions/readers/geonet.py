"""The V1A and V2A files of New Zealand's GeoNet. A component has lines of text, 100 numbers, and then its series."""

import math
import re

from pierlab.errors import InputError
from pierlab.motions.readers import common, orientation
from pierlab.motions.record import Record

_OPENING = r"^[ \t]*+(?:un)?corrected accelerogram\b"
_HEADER_LINES = _PER_LINE = 10
_WIDTH = 8
_DIGITISED, _ACCELERATIONS, _STEP = 30, 33, 65  # places among the 100; two more counts follow the accelerations'


def recognises(text: str) -> bool:
    lines = (_OPENING, r"^Number of points\b", r"^Component\b")
    return all(re.search(line, text[:3000], re.IGNORECASE | re.MULTILINE) for line in lines)


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    return [_component(block, stated) for block in common.Block.each(text, source, _OPENING)]


def _component(block: common.Block, stated: common.Stated) -> Record:
    source = block.source
    at, label = block.require(r"Component +(\S+)(.*)", "the component")
    start = block.require(r"[\d -]+$", "its table of numbers", at)[0]
    header = block.header_values(start, start + _HEADER_LINES, _WIDTH, _HEADER_LINES * _PER_LINE).clip(0, 1e9)
    count, start = int(header[_ACCELERATIONS] or header[_DIGITISED]), start + _HEADER_LINES
    rows = [math.ceil(each / _PER_LINE) for each in (count, *header[_ACCELERATIONS + 1 : _ACCELERATIONS + 3])]
    values = block.values(start, start + rows[0], _WIDTH)
    common.check_count(min(len(values), count), count, source)
    if (found := len(block.lines) - start) < sum(rows) or values[count:].any():
        raise InputError(f"{source}: is truncated: {label[1]} has {found} lines of values, and should have {sum(rows)}")
    unit = re.search(r"(?im)^Acceleration: +peak +\S+ +(\S+)", block.text(0, start))
    size = stated.units_with(common.header_unit(unit[1] if unit else "mm/s2", source), source)
    dt, vertical = stated.dt_with(float(header[_STEP]), source), orientation.is_vertical(label[0])
    note = common.UNCORRECTED * block.lines[0].strip().lower().startswith("un")
    return common.component(source, label[1], dt, values[:count] * size, vertical, "", note)
