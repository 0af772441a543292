"""Where results go."""

import os
import re
import tempfile
from pathlib import Path
from typing import Any

from pierlab.errors import InputError, PierlabError
from pierlab.files.text import FilePath


def require_free(path: FilePath, overwrite: bool) -> Path:
    """Check, before any long work, that a file can be written here without losing another."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{path}: is a folder; name a file")
    if target.exists() and not overwrite:
        raise InputError(f"{path}: exists already; choose another name, or pass --overwrite to replace it")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=target.parent).close()
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from None
    return target


def write_whole(path: Path, content: bytes | memoryview) -> None:
    """The file appears whole or not at all, and whatever it replaces stays until then."""
    partial = path.with_name(f".{path.name}.partial")
    try:
        with partial.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        raise PierlabError(
            f"{path}: cannot be written ({error.strerror}); make room, and run the same command"
        ) from None
    finally:
        partial.unlink(missing_ok=True)


def plain_json(value: Any) -> Any:
    """For `json.dumps(default=...)`: numpy's values, paths and parts of a description."""
    if hasattr(value, "tolist"):
        return value.tolist()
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
