"""A column of levels, and one of rates, return periods or probabilities. Either may come once for each period."""

import re

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError, warn
from pierlab.files.headings import heading_factor, plain_letters, stated_factor
from pierlab.files.tables import Table, parse_table
from pierlab.motions.hazard_readers import common
from pierlab.motions.hazard_readers.measures import UNKNOWN, acceleration_named, measure_of, named_measure
from pierlab.units import ACCELERATION, FREQUENCY, TIME

_RETURN, _PROBABILITY = r"return|retorno|retour|ritorno|\((?:years|yrs?|anos)\)", r"prob|poe"
_RATE = r"rate|freq|tasa|taux|lambda|λ|ν|maf|afe|/ ?(?:y|a)|ann?ual"


def is_of_exceedance(heading: str) -> bool:
    is_other = any(heading_factor(heading, each) for each in (ACCELERATION, FREQUENCY))
    return not is_other and bool(re.search(f"{_RETURN}|{_PROBABILITY}|{_RATE}", plain_letters(heading)))


def read(text: str, source: str, wanted: common.Wanted) -> common.Curve:
    table = parse_table(text, source)
    if timed := next((x for x in table.headings if heading_factor(x, TIME) or x.lower() in ("period", "time")), None):
        raise InputError(f"{source}: by its heading '{timed}' is a spectrum or a record, and not a hazard curve")
    if {"'imt'", "'im'", "'measure'"}.intersection(map(str.lower, table.of_text)):
        raise InputError(
            f"{source}: names its measure in a column, which is not read; name it in a heading, like 'PGA (g)'"
        )
    at, other = _chosen(table, wanted.period)
    heading, kind = table.headings[at], table.headings[other]
    measure = measure_of(source, heading, kind, table.preamble)
    if (size := stated_factor(heading, wanted.units, ACCELERATION, source, "--hazard-units")) is None:
        raise InputError(f"{source}: state the unit of the levels in the heading, like 'Sa (g)', or by --hazard-units")
    if not is_of_exceedance(kind) and (wanted.values or not kind):
        kind = wanted.values or "annual rate"
        if not wanted.values and np.ptp(np.sign(table.values[-1] - table.values[0])) == 0:
            raise InputError(f'{source}: its second column rises, as no rate does; try --hazard-values "return period"')
        if not wanted.values:
            warn(f"{source}: has no headings, so it is read as levels and annual rates; --hazard-values says otherwise")
    elif wanted.values:
        raise InputError(f"{source}: has the heading '{kind}' already; leave --hazard-values out")
    table.use_only(at, other)
    return common.Curve("", table.values[:, at] * size, _rates(table.values[:, other], kind, source), measure)


def _chosen(table: Table, period: float | None) -> tuple[int, int]:
    """The column of levels, and the other."""
    headings, places = table.headings, range(len(table.headings))
    levels = [at for at in places if heading_factor(headings[at], ACCELERATION)]
    others = [at for at in places if is_of_exceedance(headings[at])]
    if len(headings) == 2:
        at = 1 if levels == [1] or (not levels and others == [0]) else 0
        return at, 1 - at
    named = [at for at in places if named_measure(headings[at]) != UNKNOWN]
    levels, others = levels or [x for x in named if x not in others], others or [x for x in named if x not in levels]
    if not levels or not others:
        for heading in headings:
            acceleration_named(heading, table.source)
        raise InputError(
            f"{table.source}: needs two columns, headed like 'Sa (g)' and 'annual rate'; {table.as_headed()}"
        )

    def one(columns: list[int]) -> int:
        if len({named_measure(headings[at]) for at in columns}) > 1:
            matching = common.matching_period([named_measure(headings[at]) for at in columns], period, table.source)
            columns = [columns[at] for at in matching]
        for preferred in ("mean", "^(?!.*(?:prob|poe|return))"):
            columns = [at for at in columns if re.search(preferred, headings[at].lower())] or columns
        if len(columns) > 1 and len({bool(re.search(_RETURN, headings[at].lower())) for at in columns}) == 1:
            raise InputError(
                f"{table.source}: holds more than one curve; keep one, or head one 'mean'; {table.as_headed()}"
            )
        return next((at for at in columns if re.search(_RETURN, headings[at].lower())), columns[0])

    return one(levels), one(others)


def _rates(values: Floats, heading: str, source: str) -> Floats:
    name = plain_letters(heading)
    if re.search(_PROBABILITY, name):
        years = re.search(r"(\d{1,9})[-_ (]*(y|an)", name)
        if not (years or re.search(r"ann?ual", name)):
            raise InputError(f"{source}: '{heading}' does not say in how many years; write 'probability in 50 years'")
        return common.rates_of(values / (100 if "%" in name else 1), float(years[1]) if years else 1.0, source)
    if re.search(_RETURN, name) and not re.search(r"rate|freq|1 ?/", name):
        return np.asarray(1 / np.where(values > 0, values, -1.0))
    if not re.search(_RATE, name):
        raise InputError(
            f"{source}: head '{heading}' as 'annual rate', 'return period' or 'probability in 50 years', "
            "or give one of those as --hazard-values"
        )
    years = re.search(r"(?<![\d.])(\d{1,9})[-_ (]*(?:y|an)", name)
    return values / (100 if "%" in name and "damp" not in name else 1) / (max(float(years[1]), 1) if years else 1)
