"""Child processes that end with their parent, and numbers that do not depend on how many there are."""

import contextlib
import ctypes
import functools
import os
import signal
import sys
import threading
from collections.abc import Iterator
from typing import Any

_PR_SET_PDEATHSIG = 1
_limits: list[Any] = []  # each remembers the count of threads before it


def die_with_parent(parent: int | None = None) -> None:
    """Linux sees to this itself. Elsewhere a thread watches `parent`, if that is given."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if parent is not None and os.getppid() != parent:  # it died before the request was made
            os._exit(1)
    elif parent is not None:
        threading.Thread(target=_watch, args=(parent,), daemon=True).start()


def keep_to_one_thread() -> Any:
    """For linear algebra, whose round-off would else depend on the count of threads, and so on that of workers."""
    return _libraries().limit(limits=1)


@contextlib.contextmanager
def one_thread() -> Iterator[None]:
    """The same for a while. The limit is the process's, so of a cluster worker's tasks the last to leave lifts it."""
    _limits.append(keep_to_one_thread())
    try:
        yield
    finally:
        _limits.pop().restore_original_limits()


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
