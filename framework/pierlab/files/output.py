"""Where results go."""

import tempfile
from pathlib import Path

from pierlab.errors import InputError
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
