"""The intensity measure of a curve, from the names that programs give it."""

import re
from pathlib import Path

from pierlab.errors import InputError
from pierlab.motions.intensity import Intensity

Measure = tuple[Intensity | None, float | None]  # and its period
UNKNOWN: Measure = (None, None)

_OTHERS = r"PG[VD]|CAV\w*|MMI|ARIAS|IA|AI|[AD]?SI|P?S[VD](?:[\d(][\d.P]*\)?)?|R?SD\d{3}|DS\d{3}"
_PERIOD = r"(\d{1,3}(?:[.,P]\d{1,9})?)"
_WITH_PERIOD = re.compile(
    rf"(?<![a-z])p?sa(?:[ _]?[(\[] ?(?:T ?= ?)?|[-_ ]?(?=\d+(?:P\d|[.,]\d+ ?s|\.\d+\W*$))| at (?:T ?= ?)?)"
    rf"{_PERIOD}(?![\d.]* ?(?:%|hz))"
    rf"|(?<![\d.,]){_PERIOD}[ -]?s(?:ec(?:ond)?)?\.? (?:spectral|p?sa\b)",
    re.IGNORECASE,
)
_FOLDERS_ABOVE = 3  # as in SA1P0/source/GRID/curves.csv


def at_period(period: float) -> Measure:
    return ("pga", None) if period <= 0.01 else ("sa", period)


def named_measure(text: str) -> Measure:
    """From `PGA`, `SA(0.4)`, `SA1P0`, `Sa` or `AvgSA`."""
    if re.search(r"avg_?sa|sa_?avg|average sa", text, re.IGNORECASE):
        return "average_sa", None
    if found := _WITH_PERIOD.search(text):
        return at_period(float(re.sub("[,Pp]", ".", found[1] or found[2])))
    if re.search(r"(?<![a-z])pga(?![a-z])|peak ground acc", text, re.IGNORECASE):
        return "pga", None
    if re.search(r"(?<![A-Za-z])(?:P?Sa(?![a-z])|P?SA ?[(\[]|(?i:spectral acc))", text):
        period = re.search(rf"(?:\bT|[Pp]eriod) ?[=:] ?{_PERIOD}", text)
        return at_period(float(re.sub("[,P]", ".", period[1]))) if period else ("sa", None)
    return UNKNOWN


def acceleration_named(text: str, source: str) -> Measure:
    """The same, but a name such as PGV or CAV is refused."""
    if (measure := named_measure(text)) == UNKNOWN:
        # Two letters could be anything in a longer text.
        other = re.search(r"(?i)(?<![a-z])(?:pg[vd]|cav|mmi|arias)(?![a-z])", text) or re.fullmatch(_OTHERS, text)
        if other:
            raise InputError(f"{source}: is a curve for {other[0]}, and one for an acceleration is needed")
    return measure


def measure_of(source: str, *texts: str) -> Measure:
    """From the first of these that names one, and else from the file's name or its folders', where nshmp puts it."""
    path = Path(source).absolute()
    folders = [
        folder.name
        for folder in path.parents[:_FOLDERS_ABOVE]
        if re.fullmatch(rf"(?i:pg[av]|cav|avg_?sa|sa[-_(]?\d[\d.p]*\)?s?)|{_OTHERS}", folder.name)
    ]
    is_file = path.parent.exists() and source != "the DataFrame"
    found = UNKNOWN
    for text in (*texts, *([path.stem, *folders] if is_file else [])):
        if found == UNKNOWN:
            found = acceleration_named(text[:2000], source)
        elif found == ("sa", None) and named_measure(text[:2000])[0] == "sa":
            found = named_measure(text[:2000])
    return found
