"""OpenQuake's exports: hazard curves, and the uniform hazard spectra and maps that give target spectra."""

import re

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError
from pierlab.motions.hazard_readers import common
from pierlab.motions.hazard_readers.measures import UNKNOWN, acceleration_named, measure_of, named_measure

_PROBABILITY, _ACCELERATION = r"[01]?[.,]\d+(?:e-\d+)?|\de-\d+", r"PGA|SA\([\d.,]+\)"
_ORDINATE = rf"({_PROBABILITY})[~-]({_ACCELERATION})|({_ACCELERATION})[~-]({_PROBABILITY})"


def recognises(text: str) -> bool:
    return "poe-" in common.site_headings(text).lower() or holds_spectra(text)


def holds_spectra(text: str) -> bool:
    return bool(re.search(_ORDINATE, common.site_headings(text), re.IGNORECASE))


def read(text: str, source: str, wanted: common.Wanted) -> common.Curve:
    if holds_spectra(text):
        raise InputError(
            f"{source}: is a uniform hazard spectrum or map, and not a hazard curve; "
            "export hcurves instead, or give this one to pierlab record as --target"
        )
    row = common.SiteRow.of(text, source, wanted.site)
    years = re.search(r"(?i)investigation_time=(\d+[.]?\d*)", row.above)
    kind = re.search(r"(?i)imt=\W*(\w+(?:\(.*?\))?)", row.above)
    if years is None:
        raise InputError(
            f"{source}: lacks OpenQuake's first line, whose investigation_time turns probabilities to rates"
        )
    measure = acceleration_named(kind[1], source) if kind else measure_of(source)
    if kind and measure == UNKNOWN:
        raise InputError(f"{source}: is a curve for {kind[1]:.40}, and one for an acceleration is needed")
    columns = row.columns("poe-.*")
    rates = common.rates_of(row.values(columns), float(years[1]), source)
    return common.Curve(row.site, row.headed(columns, "poe-") * wanted.in_g(source), rates, measure)


def read_spectrum(text: str, source: str, site: str | int | None, probability: float | None) -> tuple[Floats, Floats]:
    """Periods and accelerations in g. PGA is that at no period."""
    row = common.SiteRow.of(text, source, site)
    by_probability: dict[float, list[tuple[int, float]]] = {}
    for at in row.columns(_ORDINATE):
        found = re.fullmatch(_ORDINATE, row.headings[at], re.IGNORECASE)
        assert found
        own = float((found[1] or found[4]).replace(",", "."))
        by_probability.setdefault(own, []).append((at, named_measure(found[2] or found[3])[1] or 0.0))
    chosen = [own for own in by_probability if probability is None or abs(own - probability) <= 0.01 * own]
    if len(chosen) != 1:
        listed = ", ".join(f"{own:g}" for own in by_probability)
        raise InputError(f"{source}: choose one of its probabilities with --target-probability: {listed:.200}")
    columns, periods = zip(*by_probability[chosen[0]], strict=True)
    return np.array(periods), row.values(list(columns))
