"""Hazard curves from TOML, a two-column table, OpenQuake, the USGS's nshmp and R-CRISIS."""

import math
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError, suggestion
from pierlab.files.tables import heading_factor, parse_number, parse_table, split_row
from pierlab.files.text import FilePath, read_text, read_toml
from pierlab.motions.hazard import HazardCurve, hazard_from
from pierlab.motions.intensity import Intensity
from pierlab.units import ACCELERATION, GRAVITY, TIME, to_si, unit_factor

_Measure = tuple[Intensity | None, float | None]  # and its period
_Curve = tuple[str, Floats, Floats, _Measure]  # the site, levels in m/s², and annual rates
_SAME_PLACE = 0.01  # degrees


def load_hazard(
    path: FilePath, site: str | int | None = None, period: str | float | None = None, units: str | None = None
) -> HazardCurve:
    """The format is recognised from the content. `site` is a name, "lon,lat" or a number from 1, where a file has
    several; `period` is in seconds, 0 for PGA; `units` are those of the levels, where the file does not state them."""
    source, text = str(path), read_text(path)
    if Path(path).suffix.lower() == ".toml":
        return hazard_from(read_toml(path), source, from_file=True)
    wanted = None if period is None else to_si(period, TIME, "period")
    size = None if units is None else unit_factor(units, ACCELERATION, any_case=True)
    if re.search(r"^Intensity +\d+ +T *=", text, re.IGNORECASE | re.MULTILINE):
        place, levels, rates, measure = _crisis(text, source, site, wanted, size or 0.01)
    elif re.search(r"^\W*(\w+[ ,;\t\"]+)?lon[ ,;\t\"]+lat\b", text[:20_000], re.IGNORECASE | re.MULTILINE):
        place, levels, rates, measure = _by_site(text, source, site)
    else:
        place, levels, rates, measure = _two_columns(text, source, size)
    if measure[0] is None and wanted is not None:
        measure = _at_period(wanted)
    elif wanted is not None and not math.isclose(measure[1] or 0.0, wanted, abs_tol=0.011):
        raise InputError(f"{source}: is not a curve for a period of {wanted:g} s")
    order = np.argsort(levels, kind="stable")
    levels, rates = levels[order], rates[order]
    # A probability of 1 gives no rate, and a rate of 0 ends the curve. Either one in the middle is an error.
    inside = np.flatnonzero(np.isfinite(rates) & (rates != 0) & (levels != 0))
    if len(inside) < 2:
        raise InputError(f"{source}: has fewer than two levels with a rate above zero")
    kept = slice(inside[0], inside[-1] + 1)
    if np.any(rates[: kept.start] == 0) or np.any(rates[kept] == 0) or np.any(rates[kept.stop :] != 0):
        raise InputError(f"{source}: the curve rises, and a rate of exceedance can only fall")
    name = f"{Path(path).name} {place}".strip()
    points = {"levels": levels[kept].tolist(), "rates": rates[kept].tolist()}
    return hazard_from(
        {"type": "table", "name": name, "intensity": measure[0], "period": measure[1]} | points, source, False
    )


def _at_period(period: float) -> _Measure:
    return ("pga", None) if period <= 0.01 else ("sa", period)


def _named_measure(text: str) -> _Measure:
    """From `PGA`, `SA(0.4)`, `SA1P0` or `AvgSA`."""
    if re.search(r"avg_?sa|sa_?avg", text, re.IGNORECASE):
        return "average_sa", None
    if found := re.search(r"(?<![a-z])sa(?: ?\((?:T ?= ?)?|(?=\d+P\d))(\d+(?:[.,P]\d+)?)", text, re.IGNORECASE):
        return _at_period(float(re.sub("[,Pp]", ".", found[1])))
    return ("pga", None) if re.search(r"(?<![a-z])pga", text, re.IGNORECASE) else (None, None)


def _choose_site(sites: Sequence[tuple[str, float, float]], site: str | int | None, source: str) -> int:
    names = [name or f"{lon:g},{lat:g}" for name, lon, lat in sites]
    if site is None and len(sites) == 1:
        return 0
    if site is None:
        raise InputError(f"{source}: has {len(sites)} sites; choose one with --site: {'; '.join(names[:8])}")
    wanted = str(site).strip().lower()
    if named := [index for index, name in enumerate(names) if name.lower() == wanted]:
        return named[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= len(sites):
        return int(wanted) - 1
    if place := re.fullmatch(r"(-?\d+\.?\d*) *, *(-?\d+\.?\d*)", wanted):
        distances = [math.hypot(lon - float(place[1]), lat - float(place[2])) for _, lon, lat in sites]
        if min(distances, default=math.inf) <= _SAME_PLACE:
            return int(np.argmin(distances))
    raise InputError(f"{source}: has no site '{site}'; {suggestion(str(site), names[:200])}")


def _rates(probabilities: Floats, years: float, source: str) -> Floats:
    if not (years > 0 and np.all((probabilities >= 0) & (probabilities <= 1))):
        raise InputError(f"{source}: probabilities lie between 0 and 1, in a positive number of years")
    with np.errstate(divide="ignore"):
        return np.asarray(-np.log1p(-probabilities) / years)


def _by_site(text: str, source: str, site: str | int | None) -> _Curve:
    """A row a site, and levels in g as headings: OpenQuake's probabilities, or the USGS's rates."""
    lines = [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip(' \t,;"')]
    start = next(i for i, (_, line) in enumerate(lines) if re.search(r"lon[ ,;\t\"]+lat", line, re.IGNORECASE))
    delimiter = next((mark for mark in ";\t" if mark in lines[start][1]), ",")
    (first, headings), *rows = ((number, split_row(line, delimiter)) for number, line in lines[start:])
    headings = [heading.lower() for heading in headings]
    if not rows or not {"lon", "lat"} <= set(headings):
        raise InputError(f"{source}: needs the headings lon and lat, and a row for each site")
    if short := next((number for number, row in rows if len(row) != len(headings)), None):
        raise InputError(f"{source}, line {short}: has not the {len(headings)} values of the headings")

    def numbers(line: int, row: list[str], columns: Sequence[int]) -> Floats:
        return np.array([parse_number(row[at].removeprefix("poe-").replace(",", "."), source, line) for at in columns])

    lon, lat = headings.index("lon"), headings.index("lat")
    sites: list[Any] = [(row[0] if lon else "", *numbers(line, row, [lon, lat]).tolist()) for line, row in rows]
    chosen = _choose_site(sites, site, source)
    columns = [at for at in range(lat + 1, len(headings)) if re.search(r"\d", headings[at])]
    levels, values = numbers(first, headings, columns) * GRAVITY, numbers(*rows[chosen], columns)
    if not any(heading.startswith("poe-") for heading in headings):
        return sites[chosen][0], levels, values, _named_measure(Path(source).name)
    above = " ".join(line for _, line in lines[:start])
    years, kind = (
        re.search(r"(?i)investigation_time=(\d+[.]?\d*)", above),
        re.search(r"(?i)imt=\W*(\w+(?:\(.*?\))?)", above),
    )
    if years is None:
        raise InputError(
            f"{source}: lacks OpenQuake's first line, whose investigation_time turns probabilities to rates"
        )
    if kind and _named_measure(kind[1])[0] is None:
        raise InputError(f"{source}: is a curve for {kind[1]}, and one for an acceleration is needed")
    return sites[chosen][0], levels, _rates(values, float(years[1]), source), _named_measure(kind[1] if kind else "")


def _crisis(text: str, source: str, site: str | int | None, period: float | None, unit_size: float) -> _Curve:
    if (kind := re.search(r"(?i)Hazard measure: *(\S+)", text[:2000])) and "rate" not in kind[1].lower():
        raise InputError(f"{source}: holds {kind[1]}; have R-CRISIS write exceedance rates")
    marks = list(re.finditer(r"(?im)^ *Site: *(\S+) +(\S+) *(\S*)", text))
    sites: list[Any] = [
        (mark[3], *(parse_number(mark[at].replace(",", "."), source, 0) for at in (1, 2))) for mark in marks
    ]
    chosen = _choose_site(sites, site, source)
    block = text[marks[chosen].start() : marks[chosen + 1].start() if chosen + 1 < len(marks) else None]
    heads = list(re.finditer(r"(?im)^Intensity +\d+ +T *= *(\d+[.,]?\d*)", block))
    periods = [float(head[1].replace(",", ".")) for head in heads]
    matching = [
        at for at, each in enumerate(periods) if period is None or abs(each - max(period, min(0.01, each))) < 1e-4
    ]
    if len(matching) != 1:
        listed = ", ".join(f"{each:g}" for each in periods)
        raise InputError(f"{source}: choose one of its periods with --hazard-period: {listed}")
    (at,) = matching
    body = block[heads[at].end() : heads[at + 1].start() if at + 1 < len(heads) else None]
    earlier_lines = text.count("\n", 0, marks[chosen].start() + heads[at].end())
    values = parse_table("\n" * earlier_lines + body, source).values
    if values.shape[1] < 2:
        raise InputError(f"{source}, line {earlier_lines + 1}: the table below lacks its levels or its rates")
    return sites[chosen][0], values[:, 0] * unit_size, values[:, 1], _at_period(periods[at])


def _two_columns(text: str, source: str, unit_size: float | None) -> _Curve:
    table = parse_table(text, source)
    if table.values.shape[1] != 2 or not table.headings:
        raise InputError(f"{source}: needs two columns, headed like 'Sa (g)' and 'annual rate'")
    sizes = [heading_factor(heading, ACCELERATION) for heading in table.headings]
    at = 1 if sizes[1] and not sizes[0] else 0
    size, heading, values = sizes[at] or unit_size, table.headings[1 - at].lower(), table.values[:, 1 - at]
    if size is None or (unit_size and not math.isclose(size, unit_size)):
        raise InputError(
            f"{source}: state the unit of the levels once: in the heading, like 'Sa (g)', or by --hazard-units"
        )
    if re.search(r"return|retorno|retour", heading):
        values = 1 / np.where(values > 0, values, -1.0)
    elif re.search(r"prob|poe", heading):
        years = re.search(r"(\d+) *_?(y|a[ñn])", heading)
        if not (years or re.search(r"ann?ual", heading)):
            raise InputError(f"{source}: '{heading}' does not say in how many years; write 'probability in 50 years'")
        values = _rates(values / (100 if "%" in heading else 1), float(years[1]) if years else 1.0, source)
    elif not re.search(r"rate|freq|tasa|taux|lambda|λ|ν|maf|afe|/ ?(y|a)|ann?ual", heading):
        raise InputError(f"{source}: head '{heading}' as 'annual rate', 'return period' or 'probability in 50 years'")
    return "", table.values[:, at] * size, values, _named_measure(table.headings[at])
