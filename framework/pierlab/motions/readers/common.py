"""What the readers share: units and time step, counts, and telling a vertical from its label."""

import math
import re
import unicodedata
from dataclasses import dataclass
from pathlib import PurePath

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError, warn
from pierlab.files.tables import parse_number, split_numbers
from pierlab.motions.record import Record
from pierlab.units import ACCELERATION, TIME, to_si, unit_factor

_SPARE_VALUES = 2  # rows that some networks write beyond the stated count
_VERTICAL_WORD = re.compile(r"up|dwn|down|ud\d?|v|z|ver|vrt|vert[ie][ck]al[e]?|[hb][nhlg]z|acc?z|az|dusey")
_UNUSUAL_PGA_G = 3.0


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
                    "(g, m/s2, cm/s2), or head the column like 'acc (g)'"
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


def words(label: str) -> list[str]:
    """Lower-case words without accents."""
    plain = "".join(c for c in unicodedata.normalize("NFKD", label.lower()) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", re.sub(r"\bu-d\b", "ud", plain))


def is_vertical(label: str) -> bool:
    return any(_VERTICAL_WORD.fullmatch(word) for word in words(label))


def is_vertical_file(source: str) -> bool:
    """From the end of the file's name, as in `RSN953_NORTHR_MUL-UP.AT2`."""
    stem = PurePath(source).stem
    return is_vertical(" ".join(words(stem)[1:][-1:])) or bool(re.search(r"(DWN|UP|VER|VRT)$", stem))


def free_numbers(lines: list[str], first_line: int, source: str, width: int | None = None) -> Floats:
    """All the numbers on the lines, row after row. Where they run together, each takes `width` characters."""

    def split(line: str) -> list[str]:
        line = (line if "." in line else line.replace(",", ".")).rstrip()
        tokens = split_numbers(line)
        if width and len(line) % width == 0 and any(token.count(".") > 1 for token in tokens):
            return [line[start : start + width].strip() for start in range(0, len(line), width)]
        return tokens

    return np.array(
        [parse_number(token, source, number) for number, line in enumerate(lines, first_line) for token in split(line)]
    )


def check_count(found: int, stated: int, source: str, spare: int = _SPARE_VALUES) -> None:
    if found < stated:
        raise InputError(f"{source}: is truncated: its header states {stated} values, but it holds {found}")
    if found > stated + spare:
        raise InputError(f"{source}: holds {found} values, but its header states {stated}; it may be two files joined")
    if found > stated:
        warn(f"{source}: holds {found} values where its header states {stated}; all are used")


def component(
    source: str, label: str, dt: float, acceleration: Floats, vertical: bool | None, recording: str | None = None
) -> Record:
    """Without a `recording`, the file is one."""
    name = f"{PurePath(source).name} {label}".strip()
    record = Record(name, dt, acceleration, vertical, recording or source)
    if record.pga_g > _UNUSUAL_PGA_G:
        warn(f"{source}: a peak of {record.pga_g:.3g} g is beyond nearly every earthquake; check its units")
    return record


def not_acceleration(source: str, quantity: str) -> InputError:
    return InputError(f"{source}: holds {quantity.lower()}, not acceleration; use the record's acceleration file")


def header_value(header: str, key: str, source: str, what: str) -> str:
    """The rest of the line that starts with a pattern."""
    found = re.search(rf"^[ \t]*{key}[ \t]*(\S.*)$", header, re.IGNORECASE | re.MULTILINE)
    if found is None:
        raise InputError(f"{source}: its header does not give {what}")
    return found[1].strip()


def header_number(text: str, source: str, what: str) -> float:
    try:
        return parse_number(text.strip().replace(",", "."), source, 0)
    except InputError:
        raise InputError(f"{source}: in the header, '{text[:40]}' is not {what}") from None


def header_unit(text: str, source: str) -> float:
    try:
        return unit_factor(re.sub(r"(?i)sec2", "s2", text), ACCELERATION, any_case=True)
    except InputError as error:
        raise InputError(f"{source}: in the header, {error}") from None


def by_file_name(source: str) -> str:
    """The recording of a one-component file: its path without the component that ends its name."""
    path = PurePath(source)
    ending = r"(?i)([-_. ]?(\d{3}|ns|ew|ud|up|dwn|ver|vrt)|[-_. ](h[12]|[nsewxyzvlt]|\d\d?))$"
    return str(path.with_name("_" + re.sub(ending, "", path.stem))) if path.name else source
