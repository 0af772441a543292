"""Corrected accelerograms (volume 2) of the California Strong Motion Instrumentation Program."""

import re

from pierlab.errors import InputError
from pierlab.motions.readers import common
from pierlab.motions.record import Record

_CHANNEL = re.compile(r"^ *CHAN +(\d+): *(\S+(?: DEG)?)", re.IGNORECASE)
_SERIES = re.compile(
    r" *(\d{1,9}) POINTS OF ACCEL DATA EQUALLY SPACED AT +(\S+) +SEC.*?(?:IN|UNITS:) +([\w/]+)", re.IGNORECASE
)
_END = re.compile(r" *\d+ POINTS OF|/&", re.IGNORECASE)


def recognises(text: str) -> bool:
    return bool(re.search(r"CORRECTED ACCELEROGRAM", text[:1000], re.IGNORECASE)) and "CHAN" in text[:2000].upper()


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    lines, records, label, last = text.split("\n"), [], None, ""
    station = " ".join(re.findall(r"(?i)ACCELEROGRAM +(\d\S+)", text[:1000])[:1])
    for number, line in enumerate(lines, 1):
        if channel := _CHANNEL.match(line):
            if label is not None and channel[1] != last:
                raise InputError(
                    f"{source}, line {number}: channel {last} has no corrected accelerations before this one"
                )
            last, label = channel[1], channel[2]
        elif series := _SERIES.match(line):
            if label is None:
                raise InputError(f"{source}, line {number}: no line like 'Chan 1: 90 Deg' says which channel this is")
            end = next((index for index in range(number, len(lines)) if _END.match(lines[index])), len(lines))
            values = common.free_numbers(lines[number:end], number + 1, source, width=10)
            common.check_count(len(values), int(series[1]), source)
            dt = stated.dt_with(common.header_number(series[2], source, "a time step"), source)
            size = stated.units_with(common.header_unit(series[3], source), source)
            records.append(common.component(source, label, dt, values * size, common.is_vertical(label), station))
            label = None
    if label is not None or not records:
        raise InputError(
            f"{source}: has a channel without corrected accelerations; it is truncated, or is not a V2 file"
        )
    return records
