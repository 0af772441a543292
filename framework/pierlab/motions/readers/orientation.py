"""Telling a vertical from its label or its file's name, and a sensor on the ground from one on a structure."""

import re
from pathlib import PurePath

from pierlab.files.headings import words

# A seismic channel's code is its band, its instrument and its axis, and may have its location behind it.
_CHANNEL = r"[bhesc][nhlg]"
_VERTICAL = re.compile(
    rf"up|dwn|down|ud\d?|v|z|ver|vrt|vert|vert[ie][ck]al[e]?|{_CHANNEL}z(\d\d)?|acc?[zv]|az|dusey|arriba"
)
_HORIZONTAL = re.compile(
    rf"ns\d?|ew\d?|[se][no]|we|[nsew]|[xylt]|h\d?|[ns]\d+[ew]|{_CHANNEL}[ne12](\d\d)?|(acc?|a)[xy]"
    r"|(horiz|long|trans|north|south|east|west|norte|radial)\w*|este"
)
_GROUND = re.compile(r"free.?field|ground|surface|basement|(1st|first) floor|reference|\bff\b|see com|unknown")


def is_vertical(label: str) -> bool:
    return any(map(_VERTICAL.fullmatch, words(label)))


def verticality(label: str) -> bool | None:
    """None where the label does not tell."""
    if is_vertical(label) or words(label) == ["u"]:
        return True
    return False if any(map(_HORIZONTAL.fullmatch, words(label))) else None


def is_vertical_file(source: str) -> bool:
    """From the end of its name, as in `RSN953_NORTHR_MUL-UP.AT2`, or its last channel code, as in `IU.CCM.BHZ.00.AT2`."""
    path = PurePath(source)
    if is_vertical(" ".join(words(path.stem)[1:][-1:])) or re.search(r"(DWN|UP|VER|VRT)$", path.stem):
        return True
    if re.search(r"[A-Z-]\d{3}$", path.stem):  # an azimuth, after a station's name that could pass for a code
        return False
    codes = re.findall(rf"(?:(?<![A-Za-z]){_CHANNEL.upper()}|[BH][NHL])([ZNE12])(?![A-Za-z])", path.name)
    return bool(codes) and codes[-1] == "Z"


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
