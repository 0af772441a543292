"""The DYNA text format of the Engineering Strong Motion database and ITACA."""

import re

from pierlab.files.numbers import free_numbers
from pierlab.motions.readers import common
from pierlab.motions.record import Record


def recognises(text: str) -> bool:
    return bool(re.search(r"^SAMPLING_INTERVAL_S *:", text[:10_000], re.IGNORECASE | re.MULTILINE))


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    lines = text.split("\n", 300)
    start = max(number for number, line in enumerate(lines[:300], 1) if ":" in line or number == 1)
    header = "\n".join(lines[:start])

    def value(key: str) -> str:
        return common.header_value(header, f"{key} *:", source, key)

    if (kind := value("DATA_TYPE")).upper() != "ACCELERATION":
        raise common.not_acceleration(source, kind)
    dt = stated.dt_with(common.header_number(value("SAMPLING_INTERVAL_S"), source, "a time step"), source)
    values = free_numbers(text[len(header) :], start, source)
    common.check_count(len(values), common.header_count(value("NDATA"), source), source)
    size, stream = stated.units_with(common.header_unit(value("UNITS"), source), source), value("STREAM").upper()
    place = re.findall(r"(?im)^(?:EVENT_ID|EVENT_DATE\w*|EVENT_TIME\w*|NETWORK|STATION_CODE|LOCATION) *:(.*)$", header)
    recording = " ".join([*map(str.strip, place), stream[:-1]])
    return [common.component(source, "", dt, values * size, stream.endswith(("Z", "UP", "UD", "U-D")), recording)]
