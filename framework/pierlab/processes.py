"""Child processes that end with their parent."""

import ctypes
import os
import signal
import sys
import threading

_PR_SET_PDEATHSIG = 1


def die_with_parent(parent: int | None = None) -> None:
    """Linux sees to this itself. Elsewhere a thread watches `parent`, if that is given."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if parent is not None and os.getppid() != parent:  # it died before the request was made
            os._exit(1)
    elif parent is not None:
        threading.Thread(target=_watch, args=(parent,), daemon=True).start()


def _watch(parent: int) -> None:
    import psutil

    try:
        psutil.Process(parent).wait()
    finally:
        for child in psutil.Process().children(recursive=True):
            child.kill()
        os._exit(1)
