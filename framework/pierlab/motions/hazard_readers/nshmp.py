"""The CSV files of the USGS's nshmp: a row of annual rates a site, under levels in g."""

from pierlab.errors import InputError
from pierlab.motions.hazard_readers import common
from pierlab.motions.hazard_readers.measures import measure_of


def recognises(text: str) -> bool:
    return bool(common.site_headings(text))


def read(text: str, source: str, wanted: common.Wanted) -> common.Curve:
    measure, row = measure_of(source), common.SiteRow.of(text, source, wanted.site)
    if not (columns := row.columns(r"[-+.,\d].*")):
        raise InputError(f"{source}: has a row a site, but no levels as headings; that format is not read")
    return common.Curve(row.site, row.headed(columns) * wanted.in_g(source), row.values(columns), measure)
