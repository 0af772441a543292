"""Run OpenSees in a process of its own, because bad numbers can make it call exit(), crash or hang.

The work is a generator. Each item reaches the caller as soon as it is made, so a crash loses only the item in hand.
Whatever OpenSees prints goes to a log instead of the terminal.
"""

import contextlib
import ctypes
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any, Generic, Literal, NoReturn, TypeVar

from pierlab.errors import AnalysisError, PierlabError

T = TypeVar("T")

_LOG_TAIL = 4000  # bytes
_PR_SET_PDEATHSIG = 1
_CHILD_PROGRAM = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    "from pierlab.engine.isolation import serve_request; serve_request()"
)


@dataclass(frozen=True)
class Outcome(Generic[T]):
    items: list[T]
    failure: Literal["crashed", "timed_out"] | None
    log: str


def can_fork() -> bool:
    """Whether this process can be copied safely. Setting PIERLAB_NO_FORK switches the fast path off."""
    return hasattr(os, "fork") and threading.active_count() == 1 and not os.environ.get("PIERLAB_NO_FORK")


def isolate(work: Callable[..., Iterable[T]], *arguments: Any, timeout: float | None = None) -> Outcome[T]:
    """Run `work(*arguments)` apart. `timeout` limits the wait for each item. pierlab's own errors pass through."""
    # On macOS the system libraries that a user's process may have loaded do not survive a fork.
    return _run(work, arguments, timeout, fork=can_fork() and sys.platform != "darwin")


def branch(work: Callable[..., Iterable[T]], *arguments: Any, timeout: float | None = None) -> Outcome[T]:
    """Run `work` on a copy of the model as it now stands, leaving this one untouched. It needs `can_fork()`."""
    return _run(work, arguments, timeout, fork=True)


def call(function: Callable[..., T], *arguments: Any) -> T:
    """The value of one isolated call."""
    outcome: Outcome[T] = isolate(_once, function, *arguments)
    if not outcome.items:
        last_words = "\n".join(outcome.log.strip().splitlines()[-4:])
        raise AnalysisError(f"OpenSees stopped unexpectedly:\n{last_words}", outcome.log)
    return outcome.items[0]


def _once(function: Callable[..., T], *arguments: Any) -> Iterable[T]:
    yield function(*arguments)


def recent_log() -> str:
    """Inside an isolated process, the end of what it has printed."""
    with contextlib.suppress(OSError), os.fdopen(os.dup(2), "rb") as log:
        return _tail(log)
    return ""


def _tail(log: IO[bytes]) -> str:
    log.seek(max(log.seek(0, os.SEEK_END) - _LOG_TAIL, 0))
    return log.read().decode(errors="replace")


class _Forked:
    """The part of `subprocess.Popen` that `_run` needs, for a fork."""

    def __init__(self, work: Callable[..., Iterable[Any]], arguments: tuple[Any, ...], log: IO[bytes]) -> None:
        reading, writing = os.pipe()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # about BLAS's idle threads, which survive a fork
            self.pid = os.fork()
        if self.pid == 0:
            os.close(reading)
            os.dup2(log.fileno(), 2)
            _serve(work, arguments, os.fdopen(writing, "wb"))
        os.close(writing)
        self.stdout = os.fdopen(reading, "rb")

    def kill(self) -> None:
        with contextlib.suppress(ProcessLookupError):
            os.kill(self.pid, signal.SIGKILL)

    def wait(self) -> int:
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


def _spawned(work: Callable[..., Iterable[Any]], arguments: tuple[Any, ...], log: IO[bytes]) -> subprocess.Popen[bytes]:
    with tempfile.TemporaryFile() as request:
        pickle.dump([*sys.path, str(Path(__file__).parents[2])], request)
        pickle.dump((work, arguments), request)
        request.seek(0)
        command = [sys.executable, "-P", "-c", _CHILD_PROGRAM]
        return subprocess.Popen(command, stdin=request, stdout=subprocess.PIPE, stderr=log)


def serve_request() -> NoReturn:
    """The main function of a spawned process."""
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    work, arguments = pickle.load(sys.stdin.buffer)
    _serve(work, arguments, channel)


def _serve(work: Callable[..., Iterable[Any]], arguments: tuple[Any, ...], channel: IO[bytes]) -> NoReturn:
    def send(kind: str, value: Any) -> None:
        channel.write(pickle.dumps((kind, value)))
        channel.flush()

    try:
        os.dup2(2, 1)
        # OpenSees writes through sys.stderr, which a notebook or a test runner may have replaced.
        sys.stdout = sys.stderr = open(2, "w", buffering=1, errors="replace", closefd=False)  # noqa: SIM115
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        try:
            for item in work(*arguments):
                send("item", item)
            send("end", None)
        except PierlabError as error:
            send("error", error)
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(0)  # skips OpenSees's farewell, and any clean-up that belongs to the parent


def _run(work: Callable[..., Iterable[T]], arguments: tuple[Any, ...], timeout: float | None, fork: bool) -> Outcome[T]:
    items: list[T] = []
    with tempfile.TemporaryFile("a+b") as log:
        child = _Forked(work, arguments, log) if fork else _spawned(work, arguments, log)
        assert child.stdout is not None
        kind = "item"
        try:
            while kind == "item":
                kind, value = _receive(child.stdout, child.kill, timeout)
                if kind == "item":
                    items.append(value)
        finally:
            if kind != "crashed":
                child.kill()
            child.stdout.close()
            exit_code = child.wait()
        if kind == "error":
            raise value
        if kind == "end":
            return Outcome(items, None, "")
        if kind == "timed_out":
            return Outcome(items, "timed_out", f"{_tail(log)}\nstopped after {timeout:g} s")
        return Outcome(
            items, "crashed", _tail(log) + (f"\nthe process ended with code {exit_code}" if exit_code else "")
        )


def _receive(channel: IO[bytes], kill: Callable[[], None], timeout: float | None) -> tuple[str, Any]:
    """The child's next message, or how it failed to send one."""
    started = time.monotonic()
    watchdog = threading.Timer(timeout, kill) if timeout else None
    if watchdog:
        watchdog.start()
    try:
        message: tuple[str, Any] = pickle.load(channel)
    except (EOFError, pickle.UnpicklingError):
        return "timed_out" if timeout and time.monotonic() - started >= timeout else "crashed", None
    finally:
        if watchdog:
            watchdog.cancel()
            watchdog.join()  # so that this process is single-threaded again before its next fork
    return message
