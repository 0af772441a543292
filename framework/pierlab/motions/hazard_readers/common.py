"""What the readers share: choosing a site and a period, and tables with a row a site."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError, suggestion
from pierlab.files.dialect import is_empty
from pierlab.files.headings import split_row, stated_factor
from pierlab.files.numbers import all_numbers, count_rows, parse_number
from pierlab.files.tables import warn_of_ignored
from pierlab.motions.hazard_readers.measures import PGA_PERIOD, Measure
from pierlab.sizes import MOST_COLUMNS, MOST_SITES, require_within
from pierlab.units import ACCELERATION, GRAVITY

_SAME_PLACE = 0.01  # degrees
_PLACE = r'(?:^|[,;\t])[ "]*+lon(?:gitude)?[ "]*+[,;\t][ "]*+lat(?:itude)?\b'
_NAMES = ("name", "location", "custom_site_id", "site", "site_id")
_OF_THE_SITE = re.compile(r"|lon\w*|lat\w*|depth|vs30|parameter|ref no\W?|prov\w*\W?")
_HEADER_SIZE = 20_000

Site = tuple[str, float, float]  # its name, longitude and latitude


class Wanted(NamedTuple):
    """The arguments of `load_hazard`."""

    site: str | int | None
    period: float | None
    units: str | None
    values: str | None

    def in_g(self, source: str) -> float:
        """For a format whose levels are always in g."""
        stated_factor("its levels (g)", self.units, ACCELERATION, source, "--hazard-units")
        return GRAVITY


class Curve(NamedTuple):
    site: str
    levels: Floats  # m/s²
    rates: Floats  # a year
    measure: Measure


def choose_site(sites: Sequence[Site], site: str | int | None, source: str) -> int:
    names = [name or f"{lon:g},{lat:g}" for name, lon, lat in sites]
    if site is None and len(sites) == 1:
        return 0
    if site is None:
        raise InputError(f"{source}: has {len(sites)} sites; choose one with --site: {'; '.join(names[:8]):.400}")
    wanted = str(site).strip().lower()
    if named := [index for index, name in enumerate(names) if name.lower() == wanted]:
        if len(named) > 1:
            places = "; ".join(f"{sites[index][1]:g},{sites[index][2]:g}" for index in named[:8])
            raise InputError(f"{source}: has {len(named)} sites named '{site}'; choose one by its lon,lat: {places}")
        return named[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= len(sites):
        return int(wanted) - 1
    if place := re.fullmatch(r"(-?\d+\.?\d*) *, *(-?\d+\.?\d*)", wanted):
        distances = np.nan_to_num([math.hypot(x - float(place[1]), y - float(place[2])) for _, x, y in sites], nan=1)
        if distances.min(initial=math.inf) <= _SAME_PLACE:
            return int(np.argmin(distances))
    raise InputError(f"{source}: has no site '{site}'; {suggestion(str(site), names[:200]):.400}")


def matching_period(measures: Sequence[Measure], period: float | None, source: str) -> list[int]:
    """The places of those for that period, or of all if they have the same."""
    periods = [own or 0.0 for _, own in measures]
    matching = [
        at for at, own in enumerate(periods) if period is None or abs(own - period * (period > PGA_PERIOD)) < 1e-4
    ]
    if len({measures[at] for at in matching}) != 1:
        listed = ", ".join(f"{each:g}" for each in dict.fromkeys(periods))
        raise InputError(f"{source}: choose one of its periods with --hazard-period: {listed:.400}")
    return matching


def rates_of(probabilities: Floats, years: float, source: str) -> Floats:
    if not (years > 0 and np.all((probabilities >= 0) & (probabilities <= 1))):
        raise InputError(f"{source}: probabilities lie between 0 and 1, in a positive number of years")
    return np.asarray(-np.log1p(-probabilities) / years)


def site_headings(text: str) -> str:
    """The line with the headings lon and lat, if there is one."""
    found = re.search(_PLACE, text[:_HEADER_SIZE], re.IGNORECASE | re.MULTILINE)
    start = text.rfind("\n", 0, found.end()) + 1 if found else 0
    return text[start : start + 40 * MOST_COLUMNS].partition("\n")[0] if found else ""


@dataclass(frozen=True)
class SiteRow:
    """The chosen row of a table with a row a site."""

    source: str
    above: str
    site: str
    headings: list[str]
    cells: list[str]
    lines: tuple[int, int]  # of those two

    @classmethod
    def of(cls, text: str, source: str, site: str | int | None) -> "SiteRow":
        require_within(source, count_rows(text) - 100, MOST_SITES, "sites in a hazard file")
        above, line, body = text.partition(site_headings(text))
        delimiter, first = next((mark for mark in ";\t" if mark in line), ","), above.count("\n") + 1
        headings = split_row(line, delimiter)
        names = [heading.lower().lstrip("# ") for heading in headings]
        rows = [(number, row) for number, row in enumerate(body.split("\n"), first) if not is_empty(row)]
        lon = next((at for at, name in enumerate(names[:-1]) if name in ("lon", "longitude")), None)
        if not rows or lon is None:
            raise InputError(f"{source}: needs the headings lon and lat, and a row for each site")
        named = next((names.index(name) for name in _NAMES if name in names), 0 if lon else None)
        sites = []
        for number, row in rows:
            if len(cells := split_row(row, delimiter)) > len(headings) or len(cells) < lon + 2:
                raise InputError(f"{source}, line {number}: has {len(cells)} values under {len(headings)} headings")
            x, y = (parse_number(cell.replace(",", "."), source, number) for cell in cells[lon : lon + 2])
            sites.append(("" if named is None else "".join(cells[named : named + 1]), x, y))
        number, row = rows[chosen := choose_site(sites, site, source)]
        cells = split_row(row, delimiter)
        return cls(source, above, sites[chosen][0], headings, cells + [""] * len(headings), (first, number))

    def columns(self, pattern: str) -> list[int]:
        """Those headed so. Any that is neither one of them nor about the site gets a warning."""
        found = [at for at, heading in enumerate(self.headings) if re.fullmatch(pattern, heading, re.IGNORECASE)]
        others = [x for at, x in enumerate(self.headings) if at not in found and x.lower().lstrip("# ") not in _NAMES]
        warn_of_ignored(
            self.source, [f"'{x:.40}'" for x in others if not _OF_THE_SITE.fullmatch(x.lower().lstrip("# "))]
        )
        return found

    def numbers(self, cells: list[str], line: int) -> Floats:
        plain = [cell.replace(",", ".") for cell in cells]
        values = all_numbers(plain)
        return np.array([parse_number(cell, self.source, line) for cell in plain]) if values is None else values

    def headed(self, columns: list[int], prefix: str = "") -> Floats:
        return self.numbers([self.headings[at][len(prefix) :] for at in columns], self.lines[0])

    def values(self, columns: list[int]) -> Floats:
        return self.numbers([self.cells[at] for at in columns], self.lines[1])
