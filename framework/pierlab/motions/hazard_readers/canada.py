"""The Geological Survey of Canada's tables: a row of levels in g a site, under annual probabilities."""

import re

from pierlab.files.numbers import is_number
from pierlab.motions.hazard_readers import common
from pierlab.motions.hazard_readers.measures import UNKNOWN, acceleration_named, at_period, measure_of


def recognises(text: str) -> bool:
    line = common.site_headings(text)
    return bool(line and re.search(r"(?i)\bparameter\b|annual prob|p\.a\.", text[: text.index(line) + len(line)]))


def read(text: str, source: str, wanted: common.Wanted) -> common.Curve:
    """What they call an annual probability is the rate: 2 % in 50 years is written 0.000404."""
    row = common.SiteRow.of(text, source, wanted.site)
    given = "".join(cell for name, cell in zip(row.headings, row.cells, strict=False) if name.lower() == "parameter")
    measure = acceleration_named(row.above.strip().partition("\n")[0], source)
    if measure in (UNKNOWN, ("sa", None)):
        period = row.numbers([given], row.lines[1])[0] if is_number(given) else 0.0
        measure = at_period(float(period)) if period > 0 else measure_of(source, given, row.above)
    columns = row.columns(r"[-+.,\d].*")
    return common.Curve(row.site, row.values(columns) * wanted.in_g(source), row.headed(columns), measure)
