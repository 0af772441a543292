"""Read record files, recognising the format from the content.

A format is a module with `recognises(text)` and `read(text, source, stated)`, listed in `_FORMATS`.
"""

from pathlib import Path

from pierlab.errors import InputError, require_choice
from pierlab.files.text import FilePath, read_text
from pierlab.motions.readers import asa, columns, csmip, esm, knet, peer
from pierlab.motions.readers.common import Stated
from pierlab.motions.record import Record

_FORMATS = (asa, esm, knet, csmip, peer)


def read_components(path: FilePath, units: str | None = None, dt: str | float | None = None) -> list[Record]:
    """Every component in a file, in its order. `units` and `dt` supply what the file does not state."""
    return parse_components(read_text(path), str(path), Stated.by_user(units, dt))


def parse_components(text: str, source: str, stated: Stated) -> list[Record]:
    reader = next((candidate for candidate in _FORMATS if candidate.recognises(text)), columns)
    components: list[Record] = reader.read(text, source, stated)
    return components


def read_record(
    path: FilePath, units: str | None = None, dt: str | float | None = None, component: int | str | None = None
) -> Record:
    """One horizontal component: the first, or the one with the given name or number (from 1)."""
    return one_horizontal(read_components(path, units, dt), path, component)


def one_horizontal(components: list[Record], path: FilePath, component: int | str | None) -> Record:
    names = [record.name.removeprefix(f"{Path(path).name} ") for record in components]
    if component is None:
        chosen = next((record for record in components if record.vertical is False), components[0])
        if chosen.vertical is None:
            raise InputError(
                f"{path}: does not say which of its {len(components)} columns are horizontal; "
                "choose one with --component, counting from 1"
            )
    elif str(component).isdecimal() and 1 <= int(component) <= len(components):
        chosen = components[int(component) - 1]
    else:
        require_choice(f"{Path(path).name}: component", str(component), names)
        chosen = components[names.index(str(component))]
    if chosen.vertical:
        raise InputError(f"{path}: '{chosen.name}' is a vertical component, and a horizontal one is needed")
    return chosen
