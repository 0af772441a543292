"""Text formats of records that are not read, and what networks deliver beside their records."""

import re

from pierlab.errors import InputError
from pierlab.motions.readers.common import not_acceleration

_UNREAD = {
    r"^\W*VOL\dDS": "Iran's BHRC",
    r"^WID[12] ": "GSE",
    r"\A(?:\s+\S+){5}\n(?:.*-12345.*\n){3}": "alphanumeric SAC",
    r"^TIMESERIES .*TSPAIR": "TSPAIR",
    r"FILE +\d+ OF (?:UN)?CORRECTED ACCELEROGRAM DATA": "the University of Southern California's or Caltech's",
}
_SPECTRA = re.compile(r"(?im)^\s*(?:\d )?(?:response (?:and fourier amplitude )?|fourier amplitude )spectr(?:a|um)\b")


def refuse_unread_format(text: str, source: str) -> None:
    for pattern, name in _UNREAD.items():
        if re.search(pattern, text[:2000], re.MULTILINE | re.IGNORECASE):
            raise InputError(f"{source}: is in {name} format, which is not read; convert it to columns or to AT2")
    if _SPECTRA.match(text[:200]) and not re.search(r"(?i)match|compatible", text[:200]):
        raise not_acceleration(source, "spectra")
