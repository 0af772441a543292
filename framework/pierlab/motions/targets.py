"""Target spectra: two columns, or one of OpenQuake's uniform hazard spectra."""

import re
from dataclasses import dataclass

import numpy as np

from pierlab.arrays import Floats, series_of
from pierlab.errors import InputError, warn
from pierlab.files.headings import heading_factor, stated_factor
from pierlab.files.tables import Table, parse_table
from pierlab.files.text import TableSource, read_text
from pierlab.motions.hazard_readers import common, openquake
from pierlab.motions.hazard_readers.columns import is_of_exceedance
from pierlab.motions.hazard_readers.measures import acceleration_named
from pierlab.units import ACCELERATION, FREQUENCY, GRAVITY, TIME


@dataclass(frozen=True, eq=False)
class TargetSpectrum:
    """Straight lines through these points."""

    periods: Floats
    sa_g: Floats

    def __post_init__(self) -> None:
        periods, sa_g = series_of(self.periods, "periods"), series_of(self.sa_g, "sa_g")
        order = np.argsort(periods)
        is_sound = len(periods) == len(sa_g) > 1 and np.isfinite(periods + sa_g).all() and np.diff(periods[order]).all()
        if not is_sound or periods.min() < 0 or sa_g.min() <= 0:
            raise InputError(
                "a spectrum needs two or more different periods from 0 up, each with a positive acceleration"
            )
        object.__setattr__(self, "periods", periods[order])
        object.__setattr__(self, "sa_g", sa_g[order])


def read_spectrum(
    path: TableSource, units: str | None = None, site: str | int | None = None, probability: float | None = None
) -> TargetSpectrum:
    """`units` are those of accelerations whose heading lacks them. `site` and `probability` choose among OpenQuake's."""
    text, source = read_text(path)
    if openquake.holds_spectra(text):
        periods, sa_g = openquake.read_spectrum(text, source, site, probability)
    elif common.site_headings(text):
        raise InputError(f"{source}: holds hazard curves by site, and not a spectrum")
    else:
        periods, sa_g = _columns(parse_table(re.sub(r"(?m)^PGA(?=[,;\t ]+[\d.,]+$)", "0", text), source), units)
    try:
        return TargetSpectrum(periods, sa_g)
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _columns(table: Table, units: str | None) -> tuple[Floats, Floats]:
    source, headings, places = table.source, table.headings, range(len(table.headings))
    periods = [
        at for at in places if heading_factor(headings[at], TIME) or re.match(r"(?i)p[eé]r[ií]od|t\w?$", headings[at])
    ]
    if not periods and (
        other := next((x for x in headings if heading_factor(x, FREQUENCY) or is_of_exceedance(x)), None)
    ):
        is_in_hertz = heading_factor(other, FREQUENCY) or re.fullmatch(r"(?i)freq\w*", other)
        what = "frequencies; give periods" if is_in_hertz else "a hazard curve, and not a spectrum"
        raise InputError(f"{source}: '{other}' holds {what}")
    if not periods and re.search(r"(?i)freq|\bhz\b", table.preamble) and "period" not in table.preamble.lower():
        raise InputError(f"{source}: its header speaks of frequencies; give periods, headed like 'period (s)'")
    if periods and re.match(r"(?i)time|tiempo|temps", headings[periods[0]]) and table.values.min() < 0:
        raise InputError(f"{source}: holds a record in time, and not a spectrum")
    values = [at for at in places if heading_factor(headings[at], ACCELERATION)]
    if len(headings) == 2:
        periods = periods or [1 - values[0] if values else 0]
        values = [1 - periods[0]]
    if len(periods) != 1 or len(values) != 1:
        raise InputError(f"{source}: needs two columns, headed like 'period (s)' and 'Sa (g)'; {table.as_headed()}")
    acceleration_named(headings[values[0]], source)
    if not (size := stated_factor(headings[values[0]], units, ACCELERATION, source, "--target-units")):
        raise InputError(
            f"{source}: state the unit of the accelerations in a heading, like 'Sa (g)', or by --target-units"
        )
    if not any(headings) and np.any(np.diff(table.values[:, 0]) < 0):
        warn(f"{source}: its first column is taken as the periods, although it does not rise")
    table.use_only(*periods, *values)
    seconds = heading_factor(headings[periods[0]], TIME) or 1.0
    return table.values[:, periods[0]].clip(-1e9, 1e9) * seconds, table.values[:, values[0]].clip(
        -1e9, 1e9
    ) * size / GRAVITY
