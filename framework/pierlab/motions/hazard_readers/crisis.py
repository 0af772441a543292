"""R-CRISIS's .gra files: for each site and period, annual rates against levels in gal."""

import re

from pierlab.errors import InputError
from pierlab.files.headings import stated_factor
from pierlab.files.numbers import parse_number
from pierlab.files.tables import parse_table
from pierlab.motions.hazard_readers import common
from pierlab.motions.hazard_readers.measures import at_period
from pierlab.units import ACCELERATION

_CURVE = re.compile(r"(?im)^Intensity +\d+ +T *= *(\d{1,9}[.,]?\d*)")


def recognises(text: str) -> bool:
    return bool(_CURVE.search(text[:100_000]))


def read(text: str, source: str, wanted: common.Wanted) -> common.Curve:
    if (kind := re.search(r"(?i)Hazard measure: *(\S+)", text[:2000])) and "rate" not in kind[1].lower():
        raise InputError(f"{source}: holds {kind[1]}; have R-CRISIS write exceedance rates")
    marks = list(re.finditer(r"(?im)^ *+Site: *(\S++) +(\S++) *(\S*)", text))
    if not marks:
        raise InputError(f"{source}: has no line like 'Site: -99.9 16.8' above its curves")
    places = [[parse_number(mark[at].replace(",", "."), source, 0) for at in (1, 2)] for mark in marks]
    sites = [(mark[3], lon, lat) for mark, (lon, lat) in zip(marks, places, strict=True)]
    chosen = common.choose_site(sites, wanted.site, source)
    block = text[marks[chosen].start() : marks[chosen + 1].start() if chosen + 1 < len(marks) else None]
    heads = list(_CURVE.finditer(block))
    measures = [at_period(float(head[1].replace(",", "."))) for head in heads]
    at = common.matching_period(measures, wanted.period, source)[0]
    body = block[heads[at].end() : heads[at + 1].start() if at + 1 < len(heads) else None]
    earlier_lines = text.count("\n", 0, marks[chosen].start() + heads[at].end())
    values = parse_table("\n" * earlier_lines + body, source).values
    if values.shape[1] < 2:
        raise InputError(f"{source}, line {earlier_lines + 1}: the table below lacks its levels or its rates")
    size = stated_factor("", wanted.units, ACCELERATION, source, "--hazard-units") or 0.01
    return common.Curve(sites[chosen][0], values[:, 0] * size, values[:, 1], measures[at])
