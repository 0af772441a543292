"""Telling a vertical from its label or its file's name, and a sensor on the ground from one on a structure."""

import re
from pathlib import PurePath

from pierlab.files.headings import heading_factor, split_heading, words
from pierlab.units import ACCELERATION

# A seismic channel's code is its band, its instrument and its axis, and may have its location behind it.
_CHANNEL = r"[bhesc][nhlg]"
_VERTICAL = re.compile(
    rf"up|dwn|dn|down|ud\d?|v|z|ver|vrt|vert|vert[ie][ck]al[e]?|{_CHANNEL}z(\d\d)?|acc?[zv]|az|dusey|arriba"
)
_HORIZONTAL = re.compile(
    rf"ns\d?|ew\d?|[se][no]|we|[nsew]|[xylt]|h\d?|[ns]\d+[ew]|{_CHANNEL}[ne12](\d\d)?|(acc?|a)[xy]"
    r"|(horiz|long|trans|north|south|east|west|norte|radial)\w*|este"
)
_SURELY_HORIZONTAL = re.compile(r"horiz\w*|ns|ew")
_NO_DIRECTION = re.compile(r"(?i)(?:scaled?|set|back)[-_ ]?(?:up|down)|(?:up|down)[-_ ]?(?:stream|hole|station|date)")
_GROUND = re.compile(r"free.?field|ground|surface|basement|(1st|first) floor|reference|\bff\b|see com|unknown")


def is_vertical(label: str) -> bool:
    return bool(verticality(label))


def verticality(label: str) -> bool | None:
    """None where the label does not tell. A letter such as E could be anything, so any word for a vertical outweighs it."""
    found = words(_NO_DIRECTION.sub("", label))
    for word in found:
        if _VERTICAL.fullmatch(word) or found == ["u"] or _SURELY_HORIZONTAL.fullmatch(word):
            return not _SURELY_HORIZONTAL.fullmatch(word)
    return False if any(map(_HORIZONTAL.fullmatch, found)) else None


def of_heading(heading: str) -> bool | None:
    return verticality(split_heading(heading)[0] if heading_factor(heading, ACCELERATION) else heading)


def is_vertical_file(source: str) -> bool:
    """By the last word of its name that tells, as in `MUL-UP.AT2` or `IU.CCM.BHZ.00.AT2`, and else by its folder's."""
    path = PurePath(source)
    if re.search(r"(DWN|UP|VER|VRT|[BH][NHL]Z)$", path.stem) and not _NO_DIRECTION.search(path.stem):
        return True
    if re.search(r"[A-Z-]\d{3}$", path.stem) and not re.search(r"(?i)(?<![a-z])(up|ud|v|z)-\d+$", path.stem):
        return False  # an azimuth, after a station's name that could pass for a code
    found = words(_NO_DIRECTION.sub("", path.name))
    for at, word in reversed(list(enumerate(found))):
        may_be_a_name = at == 0 and len(found) > 2 and not word.startswith("vert")
        if not may_be_a_name and (_VERTICAL.fullmatch(word) or _HORIZONTAL.fullmatch(word)):
            return bool(_VERTICAL.fullmatch(word))
    return bool(re.fullmatch(r"(?i)vert(?:i[ck]al[es]*)?|u-?d", path.parent.name))


def is_on_a_structure(location: str) -> bool | None:
    """From a header's words for where the sensor is. None if it has none."""
    return not _GROUND.search(location.lower()) if re.search(r"[A-Za-z]{3}", location) else None


def by_file_name(source: str) -> str:
    """The recording of a one-component file: its path without the component in its name."""
    path = PurePath(source)
    if not path.name:
        return source
    ending = r"(?i)([-_. ]?(\d{3}|ns|ew|ud|up|dwn|ver|vrt)|[-_. ](h[12]|[nsewxyzvlt]|\d\d?))$"
    stem, found = re.subn(rf"(?<![A-Za-z])({_CHANNEL.upper()})[ZNE12](?![A-Za-z])", r"\1", path.stem)
    if not found:
        stem, found = re.subn(r"(?<=[-_])[NEZ](?=[-_]\d+$)", "", stem)
    return str(path.with_name("_" + (stem if found else re.sub(ending, "", stem))))
