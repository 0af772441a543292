"""K-NET and KiK-net text files, which hold counts and a scale factor."""

import re

from pierlab.errors import InputError
from pierlab.files.numbers import free_numbers
from pierlab.motions.readers import common
from pierlab.motions.record import Record

# KiK-net numbers its channels: 1 to 3 in the borehole, and 4 to 6 at the surface.
_DIRECTIONS = ("N-S", "E-W", "U-D", "1", "2", "3", "4", "5", "6")


def recognises(text: str) -> bool:
    return bool(re.search(r"^Sampling Freq\(Hz\)", text[:5000], re.IGNORECASE | re.MULTILINE))


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    end = re.search(r"^Memo\..*$", text[:5000], re.IGNORECASE | re.MULTILINE)
    if end is None:
        raise InputError(f"{source}: its header does not end with a line 'Memo.'")
    header = text[: end.end()]

    def value(key: str) -> str:
        return common.header_value(header, re.escape(key), source, f"'{key}'")

    def number(written: str) -> float:
        if (read := common.header_number(written, source, "a number")) <= 0:
            raise InputError(f"{source}: in the header, '{written}' should be positive")
        return read

    scale = re.fullmatch(r"(.+)\((.+)\)/(.+)", value("Scale Factor"))
    if scale is None or (direction := value("Dir.").upper()) not in _DIRECTIONS:
        raise InputError(f"{source}: needs a scale factor like 2000(gal)/8388608, and a direction like N-S or 1 to 6")
    rate = number(value("Sampling Freq(Hz)").lower().removesuffix("hz"))
    counts = free_numbers(text[end.end() :], header.count("\n") + 1, source)
    common.check_count(len(counts), max(round(min(rate * number(value("Duration Time(s)")), 1e9)), 2), source, spare=16)
    size = stated.units_with(common.header_unit(scale[2], source), source) * number(scale[1]) / number(scale[3])
    sensor, axis = divmod(_DIRECTIONS.index(direction), 3)
    recording = f"{value('Origin Time')} {value('Station Code')} {sensor}"
    acceleration = (counts - counts.mean()) * size
    return [common.component(source, "", stated.dt_with(1 / rate, source), acceleration, axis == 2, recording)]
