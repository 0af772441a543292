"""Read record files, recognising the format from the content.

A format is a module with `recognises(text)` and `read(text, source, stated)`, listed in `_FORMATS`.
"""

from pathlib import Path

import numpy as np

from pierlab.errors import InputError, require_choice, warn
from pierlab.files.text import TableSource, printable, read_text
from pierlab.motions.readers import afad, asa, columns, cosmos, csmip, cwb, esm, geonet, knet, peer, simcenter, smc
from pierlab.motions.readers.common import Stated
from pierlab.motions.readers.unread import refuse_unread_format
from pierlab.motions.record import Record

_FORMATS = (simcenter, asa, esm, knet, afad, cwb, cosmos, geonet, smc, csmip, peer)


def read_components(path: TableSource, units: str | None = None, dt: str | float | None = None) -> list[Record]:
    """Every component in a file, in its order. `units` and `dt` supply what the file does not state."""
    return announced(parse_components(*read_text(path), Stated.by_user(units, dt)))


def parse_components(text: str, source: str, stated: Stated) -> list[Record]:
    refuse_unread_format(text, source)
    reader = next((candidate for candidate in _FORMATS if candidate.recognises(text)), columns)
    with np.errstate(over="ignore", invalid="ignore"):  # a record refuses what is not finite
        components: list[Record] = reader.read(text, source, stated)
    return components


def notes_of(records: list[Record]) -> list[str]:
    """Each once, with the records that it is about."""
    names: dict[str, list[str]] = {}
    for record in records:
        for note in record.notes:
            names.setdefault(note, []).append(record.name)
    return [f"{own[0]}{f', like {len(own) - 1} more,' * (len(own) > 1)} {note}" for note, own in names.items()]


def announced(records: list[Record]) -> list[Record]:
    for note in notes_of(records):
        warn(note)
    return records


def read_record(
    path: TableSource, units: str | None = None, dt: str | float | None = None, component: int | str | None = None
) -> Record:
    """One horizontal component: the first, or the one with the given name or number (from 1)."""
    text, source = read_text(path)
    return announced([one_horizontal(parse_components(text, source, Stated.by_user(units, dt)), source, component)])[0]


def one_horizontal(components: list[Record], path: str, component: int | str | None) -> Record:
    names = [record.name.removeprefix(f"{printable(Path(path).name)} ") for record in components]
    if component is None:
        chosen = next((record for record in components if record.vertical is False), None)
        if chosen is None and any(record.vertical is None for record in components):
            which = f"which of its {len(names)} columns are" if len(names) > 1 else "whether its component is"
            raise InputError(f"{path}: does not say {which} horizontal; choose one with --component, counting from 1")
        chosen = chosen or components[0]
    elif str(component).isdecimal() and 1 <= int(component) <= len(components):
        chosen = components[int(component) - 1]
    else:
        require_choice(f"{Path(path).name}: component", str(component), names)
        chosen = components[names.index(str(component))]
    if chosen.vertical:
        raise InputError(f"{path}: '{chosen.name}' is a vertical component, and a horizontal one is needed")
    return chosen
