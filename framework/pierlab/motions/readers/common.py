"""What the readers share: units and time step, counts, and values in a header."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError, warn
from pierlab.files.numbers import free_numbers, parse_number, require_few_samples
from pierlab.motions.readers import orientation
from pierlab.motions.record import Record
from pierlab.units import ACCELERATION, TIME, to_si, unit_factor

UNCORRECTED = "is uncorrected, so its baseline may drift; correct it with pierlab record --baseline or --highpass"
ON_A_STRUCTURE = "was recorded on a structure, and so is not ground motion"
OF_AN_ARRAY = "is from a structure or an array of channels, and may not be ground motion; check where its sensor is"
_SPARE_VALUES = 2  # rows that some networks write beyond the stated count
_UNUSUAL_PGA_G = 3.0
_EVEN_STEP = 0.005  # s, for what was digitised from film


class NotAccelerationError(InputError):
    """Of a file that databases deliver beside the accelerations."""


@dataclass(frozen=True)
class Stated:
    """What the user says about a file. It fills a gap, and must agree with what the file itself says."""

    unit_size: float | None = None
    dt: float | None = None

    @classmethod
    def by_user(cls, units: str | None, dt: str | float | None) -> "Stated":
        try:
            size = None if units is None else unit_factor(units, ACCELERATION, any_case=True)
        except InputError as error:
            raise InputError(f"record units: {error}") from None
        return cls(size, None if dt is None else to_si(dt, TIME, "dt"))

    def units_with(self, in_file: float | None, source: str) -> float:
        if in_file is None:
            if self.unit_size is None:
                raise InputError(
                    f"{source}: does not state the units of acceleration; give them with --record-units "
                    "(g, m/s2, cm/s2), or in the file, like 'acc (g)' or 'units: g'"
                )
            return self.unit_size
        if self.unit_size is not None and not math.isclose(in_file, self.unit_size):
            raise InputError(f"{source}: states other units than --record-units; leave the option out")
        return in_file

    def dt_with(self, in_file: float | None, source: str) -> float:
        if in_file is None:
            if self.dt is None:
                raise InputError(f"{source}: has no time column and states no time step; give it with --dt")
            return self.dt
        if self.dt is not None and not math.isclose(in_file, self.dt, rel_tol=1e-3):
            raise InputError(f"{source}: has a time step of {in_file:g} s, but --dt is {self.dt:g} s; leave it out")
        return in_file


def check_count(found: int, stated: int, source: str, spare: int = _SPARE_VALUES) -> None:
    if found < stated:
        raise InputError(f"{source}: is truncated: its header states {stated} values, but it holds {found}")
    if found > stated + spare:
        raise InputError(f"{source}: holds {found} values, but its header states {stated}; it may be two files joined")
    if found > stated:
        warn(f"{source}: holds {found} values where its header states {stated}; all are used")


def component(
    source: str, label: str, dt: float, values: Floats, vertical: bool | None, recording: str = "", *notes: str
) -> Record:
    """Without a `recording`, the file is one."""
    name = f"{PurePath(source).name} {label}".strip()
    record = Record(name, dt, values, vertical, recording or source, tuple(filter(None, notes)))
    if record.pga_g > _UNUSUAL_PGA_G:
        warn(f"{source}: a peak of {record.pga_g:.3g} g is beyond nearly every earthquake; check its units")
    return record


def not_acceleration(source: str, quantity: str) -> InputError:
    cause = f"holds {quantity.lower()}, not acceleration"
    return NotAccelerationError(f"{source}: {cause}; use the record's acceleration file")


def lacks(source: str, what: str) -> InputError:
    return InputError(f"{source}: its header does not give {what}")


def place_note(location: str, is_array: bool) -> str:
    """Empty for a sensor on the ground."""
    is_above = orientation.is_on_a_structure(location)
    return ON_A_STRUCTURE if is_above else OF_AN_ARRAY * (is_above is None and is_array)


@dataclass(frozen=True)
class Block:
    """Lines of a file that belong together, without the empty ones."""

    source: str
    lines: list[str]
    numbers: list[int]

    @classmethod
    def each(cls, text: str, source: str, opening: str) -> Iterator["Block"]:
        """Each starts with a line that matches."""
        starts = [found.start() for found in re.finditer(opening, text, re.IGNORECASE | re.MULTILINE)]
        line, counted = 1, 0
        for start, end in zip(starts, [*starts[1:], len(text)], strict=False):
            line, counted = line + text.count("\n", counted, start), start
            require_few_samples(source, text.count("\n", start, end) // 2)
            kept = [pair for pair in enumerate(text[start:end].split("\n"), line) if pair[1].strip()]
            yield cls(source, [pair[1] for pair in kept], [pair[0] for pair in kept])

    def find(self, pattern: str, start: int = 0) -> int:
        """The place of the next line that starts like this, or else the end."""
        matches = re.compile(pattern, re.IGNORECASE).match
        return next((at for at in range(start, len(self.lines)) if matches(self.lines[at])), len(self.lines))

    def require(self, pattern: str, what: str, start: int = 0) -> tuple[int, re.Match[str]]:
        if (at := self.find(pattern, start)) == len(self.lines):
            raise lacks(f"{self.source}, line {self.numbers[0]}", what)
        found = re.match(pattern, self.lines[at], re.IGNORECASE)
        assert found
        return at, found

    def text(self, start: int, end: int) -> str:
        return "\n".join(self.lines[start:end])

    def values(self, start: int, end: int, width: int = 0) -> Floats:
        lines, numbers = self.lines[start:end], self.numbers[start:end]
        gaps = np.diff(numbers, prepend=numbers[:1]).tolist()
        text = "".join("\n" * gap + line for gap, line in zip(gaps, lines, strict=True))
        return free_numbers(text, numbers[0] if numbers else 0, self.source, width)

    def header_values(self, start: int, end: int, width: int, count: int) -> Floats:
        if len(values := self.values(start, end, width)) < count:
            place = f"{self.source}, line {self.numbers[min(start, len(self.lines) - 1)]}"
            raise InputError(f"{place}: its format has {count} numbers in this header, but there are {len(values)}")
        return values


def evenly_spaced(pairs: Floats, source: str) -> tuple[float, Floats]:
    """The step and the values of times and values in turn. Uneven ones are joined by straight lines."""
    times, values = pairs[: len(pairs) // 2 * 2].reshape(-1, 2).T
    if len(times) < 2 or np.any(np.diff(times) < 0) or not 0 < times[-1] - times[0] < 1e4:
        raise InputError(f"{source}: its times and values should alternate, and the times rise")
    dt = float(times[-1] - times[0]) / (len(times) - 1)
    if np.abs(times - times[0] - dt * np.arange(len(times))).max() <= 0.25 * dt:
        return float(f"{dt:.4g}"), values
    warn(f"{source}: its times are uneven, so it is resampled at {_EVEN_STEP:g} s")
    return _EVEN_STEP, np.interp(np.arange(times[0], times[-1], _EVEN_STEP), times, values)


def header_value(header: str, key: str, source: str, what: str) -> str:
    """The rest of the line that starts with a pattern."""
    found = re.search(rf"^[ \t]*+{key}[ \t]*+(\S.*)$", header[:100_000], re.IGNORECASE | re.MULTILINE)
    if found is None:
        raise lacks(source, what)
    return found[1].strip()


def header_number(text: str, source: str, what: str) -> float:
    try:
        return parse_number(text.strip().replace(",", "."), source, 0)
    except InputError:
        raise InputError(f"{source}: in the header, '{text[:40]}' is not {what}") from None


def header_count(text: str, source: str) -> int:
    return int(min(header_number(text, source, "a count"), 1e15))


def step_of_rate(text: str, source: str) -> float:
    if (rate := header_number(text.lower().removesuffix("hz"), source, "a sampling rate")) < 1e-3:
        raise InputError(f"{source}: in the header, the sampling rate '{text[:40]}' should be positive")
    return 1 / rate


def header_unit(text: str, source: str) -> float:
    unit, tenths = re.subn(r"/10$", "", re.sub(r"(?i)'s$", "", text.strip()[:40].rstrip(".")))
    try:
        return unit_factor(unit, ACCELERATION, any_case=True) / (10 if tenths else 1)
    except InputError as error:
        raise InputError(f"{source}: in the header, {error}") from None


def acceleration_unit(text: str) -> float | None:
    try:
        return header_unit(text, "")
    except InputError:
        return None
