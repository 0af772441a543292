"""The intensity measure of a curve, from the names that programs give it."""

import re
from pathlib import Path

from pierlab.errors import InputError
from pierlab.files.text import FRAME, split_sheet
from pierlab.motions.intensity import Intensity

Measure = tuple[Intensity | None, float | None]  # and its period
UNKNOWN: Measure = (None, None)
PGA_PERIOD = 0.01  # s: programs give PGA as Sa at this

_OTHERS = r"PG[VD]|CAV\w*|MMI|ARIAS|IA|AI|[AD]?SI|P?S[VD](?:[\d(][\d.P]*\)?)?|R?SD\d{3}|DS\d{3}"
_PERIOD = r"(?<![\d.])(\d{1,4}+(?:[.,P]\d{1,9}+)?+)(?! ?(?:%|hz|y))(?: ?(ms))?"
_SA = re.compile(r"(?<![A-Za-z])(?:P?Sa(?![a-z])|P?SA(?![A-Z]| [A-Z]{2})|p?sa(?=[-_(\d])|(?i:spectral acc))")
_PERIODS = [  # the first needs no word for Sa beside it
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        rf"(?<![a-z])(?:T1?|(?<!return )period) ?[=:] ?{_PERIOD}",
        rf"(?<![a-z])p?sa(?: ?[(\[] ?(?:[\d.]+ ?%, ?)?|[-_ ]?(?=\d+[P.,]\d)| at ){_PERIOD}",
        rf"{_PERIOD}[ -]?s(?:ec(?:ond)?)?\.? (?:spectral|p?sa\b)",
    )
]
_FOLDERS_ABOVE = 3  # as in SA1P0/source/GRID/curves.csv


def at_period(period: float) -> Measure:
    return ("pga", None) if period <= PGA_PERIOD else ("sa", period)


def named_measure(text: str) -> Measure:
    """From `PGA`, `SA(0.4)`, `SA1P0`, `Sa` or `AvgSA`."""
    if re.search(r"avg_?sa|sa_?avg|average sa", text, re.IGNORECASE):
        return "average_sa", None
    is_sa = bool(_SA.search(text))
    if not is_sa and re.search(r"PGA|(?i:(?<![a-z])pga(?![a-z])|peak ground acc)", text):
        return "pga", None
    if found := next(filter(None, (each.search(text) for each in _PERIODS[: None if is_sa else 1])), None):
        return at_period(float(re.sub("[,Pp]", ".", found[1])) / (1000 if found[2] else 1))
    return ("sa", None) if is_sa else UNKNOWN


def acceleration_named(text: str, source: str) -> Measure:
    """The same, but a name such as PGV or CAV is refused."""
    # Two letters could be anything in a longer text.
    other = re.fullmatch(_OTHERS, text) or re.match(r"P?S[vdVD]\b", text)
    if not other and (measure := named_measure(text)) != UNKNOWN:
        return measure
    if other := other or re.search(r"(?i)(?<![a-z])(?:pg[vd]|cav|mmi|arias)(?![a-z])", text):
        raise InputError(f"{source}: is a curve for {other[0]}, and one for an acceleration is needed")
    return UNKNOWN


def measure_of(source: str, *texts: str) -> Measure:
    """From the first of these that names one, and else from the file's name or its folders', where nshmp puts it."""
    path = Path(source).absolute()
    folders = [
        folder.name
        for folder in path.parents[:_FOLDERS_ABOVE]
        if re.fullmatch(rf"(?i:pg[av]|cav|avg_?sa|sa[-_(]?\d[\d.p]*\)?s?)|{_OTHERS}", folder.name)
    ]
    book, sheet = split_sheet(source)
    found = UNKNOWN
    for text in (*texts, *([sheet or "", book.stem, *folders] if source != FRAME else [])):
        if found == UNKNOWN:
            found = acceleration_named(text[:2000], source)
        elif found == ("sa", None) and named_measure(text[:2000])[0] == "sa":
            found = named_measure(text[:2000])
    return found
