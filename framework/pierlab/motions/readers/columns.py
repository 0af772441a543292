"""Plain text, CSV or a workbook: one series, several values a line, or time and up to three components."""

import re
import warnings
from dataclasses import replace

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError, warn
from pierlab.files.dialect import first_lines, tokens
from pierlab.files.headings import heading_factor, split_heading, words
from pierlab.files.numbers import count_values, require_few_samples
from pierlab.files.tables import Table, parse_table
from pierlab.motions.readers import common, orientation, wrapping
from pierlab.motions.readers.free_header import FreeHeader
from pierlab.motions.record import Record
from pierlab.sizes import MOST_COLUMNS
from pierlab.units import ACCELERATION, FORCE, FREQUENCY, LENGTH, SPEED, TIME

_TIME_WORDS = {"t", "time", "tiempo", "temps", "tempo", "zeit", "zaman", "seconds", "sec"}
_COUNTER_WORDS = {"index", "step", "sample", "row", "no", "id"}
_OTHER_QUANTITY = re.compile(r"veloc\w*|vel|vitesse|geschwindigkeit|displ\w*|disp|despl\w*|deplacement|spostamento")
_OF_A_SPECTRUM = re.compile(r"p?sa|period[oe]?s?|frequency|freq|rate|probability")
_MOST_COMPONENTS = 3
_SMOOTHER, _ROUGHER = 0.7, 2.0  # see `wrapping.roughness`
_LINES_OF_A_FORMAT = 4  # a header with so many is some program's own
_LEAST_TO_CROSS_ZERO = 50  # values
_LARGE = 4_000_000  # characters


def read(text: str, source: str, stated: common.Stated) -> list[Record]:
    text, count, first_step = wrapping.without_count(_with_short_lines(text, source))
    if len(text) > _LARGE:
        _require_short_series(text, source)
    table = _table(text, source)
    header = FreeHeader(table.preamble, source)
    table = _one_row_a_sample(table, count or header.count())
    time = _time_column(table)
    kept = _accelerations(table, time)
    if count := count or header.count():
        common.check_count(len(table.values), count, source, spare=max(count // 10, 2))
    dt = (first_step or header.dt()) if time is None else _time_step(table, time)
    if first_step and dt and abs(first_step / dt - 1) > 0.01:
        raise InputError(f"{source}: its first line gives a step of {first_step:g} s, and its times one of {dt:g} s")
    sizes = [heading_factor(table.headings[index], ACCELERATION) for index in kept]
    if not all(sizes) and not any(map(_other_quantity, table.headings)):
        header.require_acceleration()
    sizes = [stated.units_with(size or header.unit_size(), source) for size in sizes]
    dt, records = stated.dt_with(dt, source), []
    for position, (index, size) in enumerate(zip(kept, sizes, strict=True), 1):
        heading, values = table.headings[index], table.values[:, index] * (size or 0.0)
        label, vertical, recording = split_heading(heading)[0] or f"column {position}", _vertical(heading), source
        if len(kept) == 1:
            said = True if vertical else header.vertical()
            vertical = orientation.is_vertical_file(source) if said is None else said
            label, recording = "", orientation.by_file_name(source)
        records.append(common.component(source, label, dt, values, vertical, recording))
        if len(values) >= _LEAST_TO_CROSS_ZERO and np.ptp(values) and not values.min() < 0 < values.max():
            warn(f"{records[-1].name}: never changes its sign, as ground motion does; check what the column holds")
    if len(table.headings) == 1 and not first_step and table.values[0, 0] == dt:
        warn(
            f"{source}, line {table.lines[0]}: equals the time step, but is read as an acceleration; remove it if it is none"
        )
    header.warn_of_a_factor()
    table.use_only(*kept, *([] if time is None else [time]))
    return records


def _with_short_lines(text: str, source: str) -> str:
    """A whole record on its last line is put one value a line."""
    start = text.rstrip().rfind("\n") + 1
    if len(text) - start < 2 * MOST_COLUMNS or (count := count_values(text[start:])) < MOST_COLUMNS / 4:
        return text
    require_few_samples(source, count)
    if any(len(line) > 2 * MOST_COLUMNS for _, line in first_lines(text[:start], 200)):
        raise InputError(f"{source}: has several series, one a row; give them as columns")
    return text[:start] + re.sub(r"[\s,;]+" if "." in text[start:] else r"[\s;]+", "\n", text[start:])


def _require_short_series(text: str, source: str) -> None:
    """Its first lines show whether each holds several values of one series."""
    try:
        with warnings.catch_warnings(action="ignore"):
            first = _table(text[: _LARGE // 40].rpartition("\n")[0], source)
            joined = _one_row_a_sample(first, None)
    except InputError:
        return  # the whole will tell
    if len(joined.values) > len(first.values):
        require_few_samples(source, count_values(text) * len(joined.values) // first.values.size)


def _table(text: str, source: str) -> Table:
    lines = [line[:200] for _, line in first_lines(text[:100_000], 200)]
    unknown = f"{source}: is in a format that is not read, and is not plain columns either"
    try:
        table = parse_table(text, source, may_end_short=True)
    except InputError as error:
        if sum(bool(re.search(r"[^\W\d]{3}", line)) for line in lines[:30]) < _LINES_OF_A_FORMAT or "limit" in str(
            error
        ):
            raise
        raise InputError(f"{unknown} ({str(error).removeprefix(source).strip(',: ')})") from None
    rows = [tokens(line) for line in lines[len(table.preamble.split("\n")) if table.preamble else 0 :]]
    if len(rows) > 20 and len(rows[0]) > 4 and all("." in cell for row in rows[-10:-1] for cell in row):
        whole = [cell for cell in rows[0] if cell.lstrip("-").isdecimal()]
        if len(whole) == len(rows[0]) and any(map(int, whole)):
            raise InputError(f"{unknown} (line {table.lines[0]} holds whole numbers, as a header does)")
    return table


def _one_row_a_sample(table: Table, count: int | None) -> Table:
    """Several values a line become one column."""
    values, source, (rows, width) = table.values, table.source, table.values.shape
    telling = sum(bool(heading_factor(x, ACCELERATION)) or _vertical(x) is not None for x in table.headings)
    is_timed = any(_mostly_rises(values[:, at]) for at in {0, _named_time(table) or 0})
    if count and count != rows and not telling > 1 and abs(values.size + len(table.short_row) - count) < width:
        return _joined(table, values, 1)
    if wrapping.has_times_in_turn(values):
        return _joined(table, values, 2)
    if is_timed and width - 1 > _MOST_COMPONENTS and not telling and wrapping.roughness(values[:, 1:]) < _SMOOTHER:
        joined = _joined(replace(table, short_row=table.short_row[1:]), values[:, 1:], 1)  # a time starts each line
        times = np.arange(len(joined.values)) * _time_step(table, 0) / (width - 1)
        return replace(joined, values=np.column_stack([times, joined.values]), headings=["", ""])
    if width > 1 and not (is_timed or telling > 1 or table.of_text or count == rows):
        roughness, is_short = wrapping.roughness(values), bool(len(table.short_row))
        if width > _MOST_COMPONENTS and roughness < _ROUGHER:
            return _joined(table, values, 1)
        if width > _MOST_COMPONENTS:
            raise InputError(
                f"{source}: its {width} columns look like separate series, and not like one with {width} values a "
                "line; give time and at most three components, or state the count in a first line like 'npts = 4000'"
            )
        if not any(table.headings) and roughness < (_ROUGHER if is_short else _SMOOTHER):
            warn(f"{source}: is read as one series with {width} values a line; if they are components, head them")
            return _joined(table, values, 1)
    table.require_whole_rows()
    return table


def _joined(table: Table, values: Floats, width: int) -> Table:
    if len(table.short_row) % width:
        table.require_whole_rows()
    require_few_samples(table.source, values.size // width)
    joined = np.append(values, table.short_row).reshape(-1, width)
    lines = np.repeat(table.lines, values.shape[1] // width)[: len(joined)]
    return replace(table, values=joined, lines=lines, headings=[""] * width, short_row=np.empty(0))


def _accelerations(table: Table, time: int | None) -> list[int]:
    source, headings = table.source, table.headings
    for heading in headings:
        if _OF_A_SPECTRUM.fullmatch("".join(words(heading)[:1])) or heading_factor(heading, FREQUENCY):
            raise common.not_acceleration(source, f"a spectrum or a hazard curve, by its heading '{heading}'")
    kept = [index for index, heading in enumerate(headings) if index != time and not _other_quantity(heading)]
    for index in [x for x in kept if time is not None and _is_time(table, x)]:
        kept.remove(index)
        if not np.allclose(table.values[:, index], table.values[:, time]):
            raise InputError(f"{source}: has two columns of different times; give each component its own file")
    if with_unit := [index for index in kept if heading_factor(headings[index], ACCELERATION)]:
        directed = [x for x in kept if _vertical(headings[x]) is not None and headings[x] != "v"]  # that is a velocity
        kept = sorted({*with_unit, *directed})
    elif len(kept) > 1 and _only_counts(table.values[:, kept[0]]):
        kept.pop(0)
    if not kept and time == len(headings) - 1:
        raise InputError(f"{source}: has times but no column of accelerations")
    if not kept:
        raise common.not_acceleration(source, f"'{headings[-1]}'")
    if len(kept) > _MOST_COMPONENTS:
        raise InputError(
            f"{source}: has {len(kept)} columns of values; give time and at most three components, one a column"
        )
    return kept


def _only_counts(column: Floats) -> bool:
    return bool(np.all(np.diff(column) == 1))


def _other_quantity(heading: str) -> bool:
    if heading_factor(heading, ACCELERATION):
        return False
    by_unit = split_heading(heading)[1] and any(heading_factor(heading, each) for each in (SPEED, LENGTH))
    is_force = heading.endswith((")", "]")) and split_heading(heading)[1] != "N" and heading_factor(heading, FORCE)
    return bool(by_unit or is_force) or any(x in _COUNTER_WORDS or _OTHER_QUANTITY.fullmatch(x) for x in words(heading))


def _vertical(heading: str) -> bool | None:
    return orientation.verticality(split_heading(heading)[0] if heading_factor(heading, ACCELERATION) else heading)


def _mostly_rises(column: Floats) -> bool:
    """Mostly is enough: a time column with a fault must be refused, not read as acceleration."""
    return len(column) > 1 and bool(np.mean(np.diff(column) > 0) > 0.9)


def _is_time(table: Table, column: int) -> bool:
    """By its heading. A T alone may be the transverse component."""
    heading = table.headings[column]
    by_word = len(table.headings) > 1 and _TIME_WORDS.intersection(words(heading))
    if by_word == {"t"} and table.values[:, column].min() < 0 and not _mostly_rises(table.values[:, column]):
        by_word = False
    return bool((heading_factor(heading, TIME) or by_word) and not heading_factor(heading, ACCELERATION))


def _named_time(table: Table) -> int | None:
    return next((column for column in range(len(table.headings)) if _is_time(table, column)), None)


def _time_column(table: Table) -> int | None:
    first = table.headings[0]
    if (named := _named_time(table)) is not None:
        return named
    if min(table.values.shape) == 1 or heading_factor(first, ACCELERATION) or _COUNTER_WORDS.intersection(words(first)):
        return None
    at = int(_only_counts(table.values[:, 0]))
    return at if at < len(table.headings) - 1 and _mostly_rises(table.values[:, at]) else None


def _time_step(table: Table, column: int) -> float:
    time = table.values[:, column].clip(-1e15, 1e15) * (heading_factor(table.headings[column], TIME) or 1.0)
    steps = np.diff(time)
    usual = float(np.median(steps)) if len(steps) else 0.0
    if usual <= 0:
        raise InputError(f"{table.source}: its time column does not rise")
    dt = float(time[-1] - time[0]) / len(steps)
    # Times are rounded when written, so allow a little in each step but no build-up.
    uneven = np.abs(steps - usual) > 0.1 * usual
    astray = np.abs(time - time[0] - dt * np.arange(len(time)))[1:]
    digit = 10.0 ** np.floor(np.log10(usual / 2))
    if (
        astray.max() <= digit
        and np.allclose(time / digit, np.round(time / digit), rtol=0)
        and abs(dt / usual - 1) > 1e-3
    ):
        uneven[:] = False  # as for 256 samples a second, written to three decimals
    elif not uneven.any():
        uneven = astray > 0.1 * dt
    if uneven.any():
        row = int(np.argmax(uneven))
        raise InputError(
            f"{table.source}, line {table.lines[row + 1]}: the time steps are uneven ({steps[row]:g} s here, "
            f"{usual:g} s elsewhere); resample the record at a constant step"
        )
    return float(f"{dt:.6g}")
