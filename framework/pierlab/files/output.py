"""Where results go."""

import contextlib
import os
import re
import shutil
import stat
import tempfile
import zlib
from pathlib import Path
from typing import Any

from pierlab.arrays import plain
from pierlab.errors import InputError, PierlabError
from pierlab.files.text import FilePath, printable


def require_free(path: FilePath, overwrite: bool) -> Path:
    """Check, before any long work, that a file can be written here without losing another."""
    target = require_place(path)
    if target.exists() and not overwrite:
        raise InputError(f"{path}: exists already; choose another name, or pass --overwrite to replace it")
    if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
        raise InputError(f"{path}: is read-only; choose another name, or allow writing to it")
    return target


def require_place(path: FilePath) -> Path:
    """The same of its name and its folder alone."""
    target = Path(path)
    try:
        if not _is_device(target):  # which a folder passes for
            (folder := target.resolve().parent).mkdir(parents=True, exist_ok=True)
            with contextlib.suppress(FileNotFoundError):
                target.stat()  # raises if the name is too long
            with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
                file.write(b" ")
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"{path!s:.300}: cannot be written ({getattr(error, 'strerror', None) or error})") from None
    if target.is_dir():
        raise InputError(f"{path}: is a folder; name a file")
    return target


def _is_device(path: Path) -> bool:
    """Or a pipe, as /dev/stdout may be. It is written to, and never replaced."""
    return path.exists() and not stat.S_ISREG(path.stat().st_mode)


def write_whole(path: Path, content: bytes | memoryview) -> None:
    """The file appears whole or not at all, and whatever it replaces stays until then."""
    try:
        if _is_device(path):
            path.write_bytes(content)
        else:
            _replace(path.resolve(), content)
    except OSError as error:
        raise PierlabError(
            f"{path}: cannot be written ({error.strerror}); make room, and run the same command"
        ) from None


def _replace(path: Path, content: bytes | memoryview) -> None:
    partial = path.with_name(f".{zlib.crc32(os.fsencode(path.name)):08x}.partial")
    try:
        partial.unlink(missing_ok=True)  # left by a killed run
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    write_whole(path, printable(text).encode())


def plain_json(value: Any) -> Any:
    """For `json.dumps(default=...)`: numpy's and pandas's values, paths and parts of a description."""
    if hasattr(value, "tolist") or hasattr(value, "to_numpy"):
        return plain(value)
    if hasattr(value, "model_dump"):
        return value.model_dump()
    if isinstance(value, Path):
        return str(value)
    if hasattr(value, "fingerprint"):
        return value.fingerprint
    raise InputError(f"{value!r:.60} cannot be stored with the results; give a number, text, list or table")


def file_name(name: str) -> str:
    """A user's name as one harmless part of a path."""
    return re.sub(r"[^\w-]+", "_", name).strip("_-")[:100] or "unnamed"
