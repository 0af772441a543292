"""Text or CSV columns: acceleration alone, or time and up to three components."""

import re

import numpy as np

from pierlab.errors import InputError
from pierlab.files.tables import Table, heading_factor, parse_number, parse_table, split_heading
from pierlab.motions.readers import common
from pierlab.motions.record import Record
from pierlab.units import ACCELERATION, LENGTH, SPEED, TIME

_TIME_WORDS = {"t", "time", "tiempo", "temps", "tempo", "zeit", "zaman", "seconds", "sec"}
_COUNTER_WORDS = {"index", "step", "sample", "row", "no", "id"}
_OTHER_QUANTITY = re.compile(r"veloc\w*|vel|vitesse|geschwindigkeit|displ\w*|disp|despl\w*|deplacement|spostamento")
_HORIZONTAL_WORD = re.compile(
    r"ns|ew|[nsew]|[xylt]|h\d?|[ns]\d+[ew]|[hb][nhlg][ne12]|(acc?|a)[xy]|(horiz|long|trans)\w*"
)
_MOST_COMPONENTS = 3


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    table = parse_table(text, source)
    headings = table.headings or [""] * table.values.shape[1]
    time = _time_column(table, headings)
    kept = [index for index, heading in enumerate(headings) if index != time and not _other_quantity(heading)]
    if not kept and time == len(headings) - 1:
        raise InputError(f"{source}: has times but no column of accelerations")
    if not kept:
        raise common.not_acceleration(source, f"'{headings[-1]}'")
    if len(kept) > _MOST_COMPONENTS:
        raise InputError(
            f"{source}: has {len(kept)} columns of values; give time and at most three components, one a column"
        )
    dt = stated.dt_with(_step_above(table) if time is None else _time_step(table, time, headings[time]), source)
    records, recording = [], common.by_file_name(source) if len(kept) == 1 else source
    for position, index in enumerate(kept, 1):
        heading = headings[index]
        size = stated.units_with(heading_factor(heading, ACCELERATION) or _units_above(table), source)
        label = "" if len(kept) == 1 else split_heading(heading)[0] or f"column {position}"
        vertical = _vertical(heading) if len(kept) > 1 else bool(_vertical(heading)) or common.is_vertical_file(source)
        records.append(common.component(source, label, dt, table.values[:, index] * size, vertical, recording))
    return records


def _other_quantity(heading: str) -> bool:
    if heading_factor(heading, ACCELERATION):
        return False
    by_unit = split_heading(heading)[1] and (heading_factor(heading, SPEED) or heading_factor(heading, LENGTH))
    words = common.words(heading)
    return bool(by_unit) or any(word in _COUNTER_WORDS or _OTHER_QUANTITY.fullmatch(word) for word in words)


def _vertical(heading: str) -> bool | None:
    name = split_heading(heading)[0] if heading_factor(heading, ACCELERATION) else heading
    if common.is_vertical(name):
        return True
    return False if any(_HORIZONTAL_WORD.fullmatch(word) for word in common.words(name)) else None


def _time_column(table: Table, headings: list[str]) -> int | None:
    for index, heading in enumerate(headings):
        named = heading_factor(heading, TIME) or _TIME_WORDS.intersection(common.words(heading))
        if named and not heading_factor(heading, ACCELERATION) and (len(headings) > 1 or heading_factor(heading, TIME)):
            return index
    if min(table.values.shape) == 1 or heading_factor(headings[0], ACCELERATION):
        return None
    if _COUNTER_WORDS.intersection(common.words(headings[0])):
        return None
    # Mostly rising is enough: a damaged time column must be refused, not read as acceleration.
    return 0 if np.mean(np.diff(table.values[:, 0]) > 0) > 0.9 else None


def _time_step(table: Table, column: int, heading: str) -> float:
    time = table.values[:, column] * (heading_factor(heading, TIME) or 1.0)
    steps = np.diff(time)
    usual = float(np.median(steps)) if len(steps) else 0.0
    if usual <= 0:
        raise InputError(f"{table.source}: its time column does not rise")
    dt = float(time[-1] - time[0]) / len(steps)
    # Times are rounded when written, so allow a little in each step but no build-up.
    uneven = np.abs(steps - usual) > 0.1 * usual
    if not uneven.any():
        uneven = np.abs(time - time[0] - dt * np.arange(len(time)))[1:] > 0.1 * dt
    if uneven.any():
        row = int(np.argmax(uneven))
        raise InputError(
            f"{table.source}, line {table.lines[row + 1]}: the time steps are uneven ({steps[row]:g} s here, "
            f"{usual:g} s elsewhere); resample the record at a constant step"
        )
    return float(f"{dt:.6g}")


def _step_above(table: Table) -> float | None:
    found = re.search(r"\bdt *[=:] *(\d*[.,]?\d+(?:e[+-]?\d+)?) *(m?s)", table.preamble, re.IGNORECASE)
    if found is None:
        return None
    return parse_number(found[1].replace(",", "."), table.source, 1) * (1e-3 if found[2].lower() == "ms" else 1.0)


def _units_above(table: Table) -> float | None:
    found = re.search(r"\b(?:units?|unidades|unit[ée]s?|einheit) *[=:] *([\w/^²*]+)", table.preamble, re.IGNORECASE)
    return heading_factor(found[1], ACCELERATION) if found else None
