"""The text files of Türkiye's AFAD, with three components in columns."""

import re

from pierlab.files.numbers import free_numbers
from pierlab.motions.readers import common, orientation
from pierlab.motions.record import Record

_LABELS = r"^[ \t]*+((?:(?:N-S|E-W|U-D)[ \t]*+)+)$"


def recognises(text: str) -> bool:
    return bool(re.search(r"STRONG GROUND MOTION RECORDS OF T.RK", text[:1000], re.IGNORECASE))


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    found = re.search(_LABELS, text[:10_000], re.IGNORECASE | re.MULTILINE)
    if found is None:
        raise common.lacks(source, "a line with the columns N-S, E-W and U-D")
    header, labels = text[: found.end()], found[1].split()
    step = common.header_value(header, r"SAMPLING INTERVAL[^:\n]*:", source, "the time step")
    count = common.header_value(header, r"NUMBER OF DATA[^:\n]*:", source, "the count of samples")
    unit = common.header_value(header, r"(?:RAW )?PGA VALUES *\(", source, "the units").partition(")")[0]
    size = stated.units_with(common.header_unit(unit, source), source)
    dt = stated.dt_with(common.header_number(step, source, "a time step"), source)
    values = free_numbers(text[found.end() :], header.count("\n") + 1, source, per_line=len(labels))
    common.check_count(len(values) // len(labels), common.header_count(count, source), source)
    return [
        common.component(source, label, dt, values[at :: len(labels)] * size, orientation.is_vertical(label))
        for at, label in enumerate(labels)
    ]
