"""Displacement protocols."""

import re

from pierlab.arrays import Floats
from pierlab.errors import InputError
from pierlab.files.tables import heading_factor, read_table
from pierlab.files.text import FilePath
from pierlab.units import LENGTH


def read_protocol(path: FilePath) -> Floats:
    """In metres, the column whose heading holds a unit of length, such as `displacement (mm)`."""
    table = read_table(path)
    headings = table.headings or []
    sizes = {index: size for index, heading in enumerate(headings) if (size := heading_factor(heading, LENGTH))}
    if len(sizes) > 1:
        sizes = {index: size for index, size in sizes.items() if re.match("d[ie]sp", headings[index], re.IGNORECASE)}
    if len(sizes) != 1:
        found = f"its headings are {', '.join(map(repr, headings))}" if headings else "it has no headings"
        raise InputError(f"{path}: needs one column headed with a unit of length, like 'displacement (mm)'; {found}")
    ((index, size),) = sizes.items()
    return table.values[:, index] * size
