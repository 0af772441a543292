"""Kinds of file that are not read, known by how they begin, so that a refusal can name them."""

import re

from pierlab.errors import InputError

_AS_WORKBOOK, _UNPACK, _AS_TEXT = "save it as .xlsx or CSV", "unpack it", "export it as text or CSV"
_KINDS = [
    (rb"\xd0\xcf\x11\xe0", "an .xls workbook, or an Office file with a password", _AS_WORKBOOK),
    (rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis", "an OpenDocument file", _AS_WORKBOOK),
    (rb"PK\x03\x04", "a zip archive, or a document that is no .xlsx workbook", "unpack it, or give it as a suite"),
    (rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|.{257}ustar", "a compressed archive other than a zip", _UNPACK),
    (rb"%PDF-", "a PDF document", _AS_TEXT),
    (rb"\x89PNG|\xff\xd8\xff|GIF8", "a picture", _AS_TEXT),
    (rb"MATLAB \d", "a MATLAB file", _AS_TEXT),
    (rb"\x93NUMPY", "a numpy array", _AS_TEXT),
    (rb"PAR1|ARROW1", "a Parquet or Arrow file", _AS_TEXT),
    (rb"(?:.{512})?\x89HDF\r\n", "an HDF5 file, as a pierlab result or ASDF is", "give a text file here"),
    (rb"[\d \x00]{6}[DRQMV][ \x00].{0,40}\x00|MS\x03", "a miniSEED or SEED file", _AS_TEXT),
    (rb"KMI[\x00\x01]|K\x01[\x00\x01]", "a Kinemetrics EVT file", _AS_TEXT),
    (rb".{304}(?:\x00{3}[\x06\x07]|[\x06\x07]\x00{3}).{0,400}-12345", "a SAC file", _AS_TEXT),
    (rb"(?:\xef\xbb\xbf)?\s*<(?:\?xml|!(?i:doctype)|(?i:html)|nrml)", "an XML or HTML page", _AS_TEXT),
    (rb"\{\\rtf", "a rich text document", _AS_TEXT),
    (rb"version https://git-lfs", "a Git LFS pointer to a file", "download the file itself"),
]


def refuse_known_kind(content: bytes, source: str) -> None:
    for pattern, kind, remedy in _KINDS:
        if re.match(pattern, content[:2000], re.DOTALL):
            raise InputError(f"{source}: is {kind}, a format that is not read here; {remedy}")
