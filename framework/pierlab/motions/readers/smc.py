"""The SMC format of the USGS: 11 lines of text, 48 integers, 50 reals, comments, and one series in cm/s²."""

import re

from pierlab.motions.readers import common, orientation
from pierlab.motions.record import Record

_OPENING = r"^[ \t]*+[0-6] +((?:un)?corrected accelerogram|velocity|displacement|unknown)[ \t]*+$"
_INTEGER_LINES, _REAL_LINES = 6, 10
_FROM_UP, _COUNT, _FLAGGED, _STRUCTURE, _FLOOR, _ON_BRIDGE, _ON_DAM = 12, 16, 17, 18, 24, 26, 27  # among the integers
_FLAG = "is flagged by the USGS as having a problem; read the comments in its file"


def recognises(text: str) -> bool:
    return bool(re.search(_OPENING, text[:300], re.IGNORECASE | re.MULTILINE))


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    return [_series(block, stated) for block in common.Block.each(text, source, _OPENING)]


def _series(block: common.Block, stated: common.Stated) -> Record:
    source, kind = block.source, block.lines[0].strip()[1:].strip().lower()
    if "accelerogram" not in kind:
        raise common.not_acceleration(source, "an unknown quantity" if kind == "unknown" else kind)
    start = block.require(r"(?: *+-?\d++){8} *$", "its table of integers")[0]
    integers = block.header_values(start, middle := start + _INTEGER_LINES, 10, 48)
    no_real, rate, *_ = block.header_values(middle, middle + _REAL_LINES, 15, 50)
    values = block.values(block.find(r"(?!\|)", middle + _REAL_LINES), len(block.lines), 10)
    # The first number of each table is the one that stands for "unknown".
    known = {at: int(value) for at, value in enumerate(integers.clip(-1e9, 1e9)) if value != integers[0]}
    is_even = 0 < rate != no_real
    if _COUNT in known:
        pairs = 1 if is_even or len(values) < 1.5 * known[_COUNT] else 2
        common.check_count(len(values) // pairs, known[_COUNT], source)
    dt, values = (1 / float(rate), values) if is_even else common.evenly_spaced(values, source)
    station, _, label = block.lines[block.find(r"station *=") % len(block.lines)].lower().partition("component=")
    vertical = known[_FROM_UP] in (0, 180) if _FROM_UP in known else orientation.verticality(label)
    if vertical is None and label.strip().isdecimal():
        vertical = False
    is_above = known.get(_FLOOR, 0) > 1 or known.get(_ON_BRIDGE, 0) > 0 or known.get(_ON_DAM, 0) > 0
    is_placed = bool(known.keys() & {_FLOOR, _ON_BRIDGE, _ON_DAM})
    notes = (
        common.UNCORRECTED * kind.startswith("un"),
        (common.ON_A_STRUCTURE if is_above else common.OF_AN_ARRAY * (not is_placed)) * (known.get(_STRUCTURE, 0) > 0),
        _FLAG * (known.get(_FLAGGED) == 1),
    )
    recording = f"{station} {kind} {integers[1:5].tolist()}"
    size = stated.units_with(0.01, source)
    return common.component(source, "", stated.dt_with(dt, source), values * size, vertical, recording, *notes)
