"""A table of stripes: at each intensity, the runs and how many of them failed."""

import re

import numpy as np

from pierlab.arrays import Floats
from pierlab.errors import InputError, warn
from pierlab.files.headings import heading_factor, words
from pierlab.files.tables import read_table
from pierlab.files.text import TableSource
from pierlab.units import ACCELERATION, GRAVITY

_COLUMNS = {
    "im": "im|intensity|p?sa|pga",
    "runs": "runs|records|analyses",
    "failures": "failures|collapses|exceedances",
}
_MOST_RUNS = 10**9


def read_stripes(path: TableSource) -> tuple[Floats, Floats, Floats, bool, str]:
    """The three columns; whether `im` states an acceleration, in which case it is returned in g; and its heading."""
    table = read_table(path)
    headings = table.headings
    if headings == [""] * len(_COLUMNS):
        warn(f"{table.source}: has no headings, so its columns are taken as im, runs and failures")
        headings = list(_COLUMNS)
    names, places = ["".join(words(heading)[:1]) for heading in headings], []
    for name, others in _COLUMNS.items():
        found = [at for at, own in enumerate(names) if (own == name if name in names else re.fullmatch(others, own))]
        if len(found) != 1:
            raise InputError(f"{table.source}: needs one column each headed im, runs and failures; {table.as_headed()}")
        places += found
    levels, runs, failures = table.values[:, places].T
    sound = (levels > 0) & (runs >= 1) & (runs <= _MOST_RUNS) & (failures >= 0) & (failures <= runs)
    sound &= (runs % 1 == 0) & (failures % 1 == 0)
    if not sound.all():
        raise InputError(
            f"{table.source}, line {table.lines[int(np.argmin(sound))]}: im must be positive, and runs and failures whole "
            "numbers with no more failures than runs"
        )
    table.use_only(*places)
    size = heading_factor(headings[places[0]], ACCELERATION)
    return levels * (size / GRAVITY if size else 1.0), runs, failures, size is not None, headings[places[0]]
