"""Import OpenSeesPy."""

import contextlib
import ctypes
import functools
import importlib.util
import platform
import sys
from pathlib import Path
from typing import Any

from pierlab.errors import EngineError


@functools.cache
def opensees() -> Any:
    _preload_blas()
    try:
        import openseespy.opensees as module
    except Exception as error:
        cause: BaseException = error
        while cause.__context__ is not None:  # OpenSeesPy hides the real cause behind its own message
            cause = cause.__context__
        raise EngineError(
            f"OpenSeesPy cannot be loaded on {platform.system()} {platform.machine()} with Python "
            f"{platform.python_version()}: {cause}. It has wheels for Linux x86-64, macOS arm64 and Windows "
            "(where version 3.8 needs Python 3.12)"
        ) from None
    return module


def _preload_blas() -> None:
    """The Linux wheel ships libblas.so.3, but 3.7.1 does not look for it there."""
    spec = importlib.util.find_spec("openseespylinux") if sys.platform == "linux" else None
    if spec is not None and spec.origin is not None:
        with contextlib.suppress(OSError):  # the import reports whatever is really missing
            ctypes.CDLL(str(Path(spec.origin).parent / "lib" / "libblas.so.3"), mode=ctypes.RTLD_GLOBAL)
