"""The one place where a user's file becomes text."""

import codecs
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from pierlab.errors import InputError
from pierlab.files import workbooks
from pierlab.files.signatures import refuse_known_kind
from pierlab.sizes import MOST_FILE_MB, MOST_LINES, require_within

if TYPE_CHECKING:
    import pandas as pd

FilePath = str | os.PathLike[str]
TableSource: TypeAlias = "FilePath | pd.DataFrame"

FRAME = "the DataFrame"

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_PLAIN = {"\r\r\n": "\n", "\r\n": "\n", "\r": "\n", "\u00a0": " ", "\u202f": " ", "−": "-", "\ufeff": "", "\x1a": ""}


def read_bytes(path: FilePath, most_mb: int = MOST_FILE_MB) -> bytes:
    what = f"MB for {'a file' if most_mb == MOST_FILE_MB else 'such a file'}"
    try:
        with Path(path).open("rb") as file:
            require_within(path, (size := os.fstat(file.fileno()).st_size) / 1e6, most_mb, what)
            content = file.read() if size else file.read(most_mb * 10**6 + 1)  # a pipe has no size
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"{path!s:.300}: cannot be read ({error.strerror})") from None
    except UnicodeError:
        raise InputError(f"{path}: this system cannot spell that name") from None
    require_within(path, len(content) / 1e6, most_mb, what)
    return content


def encoding_of(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 3 and min(even, odd) < len(start) / 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        content.isascii() or content.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"  # numbers, units and keys are the same in every Western code page
    return "utf-8"


def decode(content: bytes, source: str) -> str:
    refuse_known_kind(content, source)
    text = content.decode(encoding_of(content), errors="replace").rstrip("\x00")
    del content  # a large file would else be held three times
    if "\x00" in text:
        raise InputError(f"{source}: is not a text file, and its format is not read; save it as plain text or CSV")
    for written, plain in _PLAIN.items():
        text = text.replace(written, plain) if written[0] in text else text
    require_within(source, text.count("\n"), MOST_LINES, "lines in a file")
    if not text or text.isspace():
        raise InputError(f"{source}: is empty")
    return text


def text_of(content: bytes, source: str, sheet: str | None = None) -> tuple[str, str]:
    """Of a text file or a workbook, and its name. A sheet's name may say what it holds, so it joins the file's."""
    if workbooks.is_workbook(content, source):
        text, name = workbooks.sheet_text(content, source, sheet)
        content, source = text.encode(errors="replace"), source if sheet else f"{source}#{name}"
    return decode(content, source), source


def split_sheet(path: FilePath) -> tuple[Path, str | None]:
    """The file and the sheet of `book.xlsx#Sheet 2`."""
    found = re.fullmatch(r"(?i)(.+\.xls[xm])#(.+)", str(path))
    return (Path(found[1]), found[2]) if found else (Path(path), None)


def is_frame(source: Any) -> bool:
    """A DataFrame or a Series, without importing pandas."""
    return hasattr(source, "to_csv")


def read_text(source: TableSource) -> tuple[str, str]:
    """The text, and the name to call it by."""
    if isinstance(source, str | os.PathLike):
        path, sheet = split_sheet(source)
        return text_of(read_bytes(path), str(source), sheet)
    if not is_frame(source):
        raise InputError(f"{source!r:.60} is neither the name of a file nor a DataFrame")
    is_headed = any(isinstance(name, str) for name in getattr(source, "columns", [getattr(source, "name", None)]))
    text = source.to_csv(sep=";", na_rep="NaN", index=bool(source.index.name), header=is_headed)
    return decode(text.encode(errors="replace"), FRAME), FRAME


def printable(name: str) -> str:
    """Python holds the bytes of a file's name that are not UTF-8 as half characters, which nothing else can store."""
    if name.isascii():
        return name
    try:
        raw = name.encode("utf-8", "surrogateescape")
    except UnicodeEncodeError:
        return name.encode("utf-8", "replace").decode()
    return re.sub("[\udc80-\udcff]", lambda x: chr(ord(x[0]) - 0xDC00), raw.decode("utf-8", "surrogateescape"))
