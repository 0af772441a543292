"""The one place where a user's file becomes text."""

import codecs
import os
import re
import tomllib
from pathlib import Path
from typing import Any

from pierlab.errors import InputError, warn

FilePath = str | os.PathLike[str]

MAX_FILE_BYTES = 100_000_000
MAX_TOML_BYTES = 2_000_000

_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_PLAIN_CHARACTERS = str.maketrans({"\u00a0": " ", "\u202f": " ", "−": "-", "\ufeff": None, "\x1a": None})


def read_bytes(path: FilePath, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        with Path(path).open("rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    if len(content) > limit:
        raise InputError(f"{path}: is larger than the limit of {limit / 1e6:g} MB for such a file")
    return content


def _encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    if start.count(0) > len(start) / 3:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"  # numbers, units and keys are the same in every Western code page
    return "utf-8"


def decode(content: bytes, source: str) -> str:
    text = content.decode(_encoding(content), errors="replace").rstrip("\x00")
    if "\x00" in text:
        raise InputError(f"{source}: is not a text file; save it as plain text or CSV")
    text = re.sub(r"\r+\n|\r", "\n", text).translate(_PLAIN_CHARACTERS)
    if not text.strip():
        raise InputError(f"{source}: is empty")
    return text


def read_text(path: FilePath) -> str:
    return decode(read_bytes(path), str(path))


def read_toml(path: FilePath) -> dict[str, Any]:
    content = read_bytes(path, MAX_TOML_BYTES)
    text = decode(content, str(path))
    if _encoding(content) == "cp1252":
        warn(f"{path}: is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8")
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: is not valid TOML: {error}{_toml_remedy(text, str(error))}") from None


def _toml_remedy(text: str, complaint: str) -> str:
    found = re.search(r"at line (\d+)", complaint)
    if found is None:
        return ""
    line = text.split("\n")[int(found[1]) - 1].strip()
    if re.search("[“”‘’]", line):
        return f"\n  {line}\n  use straight quotes"
    if re.search(r"=\s*-?\d[\d.]*(,\d+)? *[A-Za-z]", line):
        return f'\n  {line}\n  a value with a unit goes in quotes, like "8 m"'
    return f"\n  {line}"
