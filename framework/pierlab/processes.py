"""Child processes that end with their parent, and numbers that do not depend on how many there are."""

import ctypes
import functools
import os
import signal
import sys
import threading
from contextlib import AbstractContextManager
from typing import Any

_PR_SET_PDEATHSIG = 1


def die_with_parent(parent: int | None = None) -> None:
    """Linux sees to this itself. Elsewhere a thread watches `parent`, if that is given."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if parent is not None and os.getppid() != parent:  # it died before the request was made
            os._exit(1)
    elif parent is not None:
        threading.Thread(target=_watch, args=(parent,), daemon=True).start()


def one_thread() -> AbstractContextManager[Any]:
    """For linear algebra, whose round-off would else depend on the count of threads, and so on that of workers."""
    return _libraries().limit(limits=1)  # type: ignore[no-any-return]


@functools.cache
def _libraries() -> Any:
    import numpy  # noqa: F401 (its own must be loaded to be found)
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


def _watch(parent: int) -> None:
    import psutil

    try:
        psutil.Process(parent).wait()
    finally:
        for child in psutil.Process().children(recursive=True):
            child.kill()
        os._exit(1)
