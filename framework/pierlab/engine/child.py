"""One child process that runs one piece of work, and sends back each item that the work yields."""

import contextlib
import gc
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

import cloudpickle

from pierlab.errors import PierlabError
from pierlab.processes import die_with_parent

T = TypeVar("T")
Work = Callable[[], Iterable[T]]

inside: list[bool] = []  # not empty in a child
_LOG_TAIL = 4000  # bytes


@dataclass(frozen=True)
class Outcome(Generic[T]):
    items: list[T]
    failure: Literal["crashed", "timed_out"] | None
    log: str


def log_tail(log: IO[bytes]) -> str:
    log.seek(max(log.seek(0, os.SEEK_END) - _LOG_TAIL, 0))
    return log.read().decode(errors="replace")


def python_command(module: str, function: str) -> list[str]:
    """A new interpreter that imports what this one can. Unlike multiprocessing, it never runs the user's script again."""
    path = [*map(str, sys.path), str(Path(__file__).parents[2])]
    return [sys.executable, "-P", "-c", f"import sys; sys.path[:] = {path!r}; import {module}; {module}.{function}()"]


def private_stdout() -> IO[bytes]:
    """Take standard output for messages, and send whatever is printed to standard error."""
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return channel


class _Forked:
    """The part of `subprocess.Popen` that `run_in_child` needs, for a fork."""

    def __init__(self, work: Work[Any], log: IO[bytes]) -> None:
        reading, writing = os.pipe()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # about BLAS's idle threads, which survive a fork
            self.pid = os.fork()
        if self.pid == 0:
            gc.freeze()  # a search for garbage would copy every page of the parent's objects
            os.close(reading)
            os.dup2(log.fileno(), 1)
            os.dup2(log.fileno(), 2)
            _serve(work, os.fdopen(writing, "wb"))
        os.close(writing)
        self.stdout = os.fdopen(reading, "rb")

    def kill(self) -> None:
        with contextlib.suppress(ProcessLookupError):
            os.kill(self.pid, signal.SIGKILL)

    def wait(self) -> int:
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


def _spawned(work: Work[Any], log: IO[bytes]) -> subprocess.Popen[bytes]:
    with tempfile.TemporaryFile() as request:
        cloudpickle.dump(work, request)
        request.seek(0)
        return subprocess.Popen(python_command(__name__, "main"), stdin=request, stdout=subprocess.PIPE, stderr=log)


def main() -> NoReturn:
    channel = private_stdout()
    _serve(pickle.load(sys.stdin.buffer), channel)


def _serve(work: Work[Any], channel: IO[bytes]) -> NoReturn:
    def send(kind: str, value: Any) -> None:
        channel.write(pickle.dumps((kind, value)))
        channel.flush()

    try:
        # OpenSees writes through sys.stderr, which a notebook or a test runner may have replaced.
        sys.stdout = sys.stderr = open(2, "w", buffering=1, errors="replace", closefd=False)  # noqa: SIM115
        die_with_parent()
        inside.append(True)
        try:
            for item in work():
                send("item", item)
            send("end", None)
        except PierlabError as error:
            error.__context__ = None  # it may be OpenSees's own, which cannot be pickled
            send("error", error)
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(0)  # skips OpenSees's farewell, and any clean-up that belongs to the parent


def run_in_child(work: Work[T], timeout: float | None, fork: bool) -> Outcome[T]:
    items: list[T] = []
    with tempfile.TemporaryFile("a+b") as log:
        child = _Forked(work, log) if fork else _spawned(work, log)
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
            return Outcome(items, "timed_out", f"{log_tail(log)}\nstopped after {timeout:g} s")
        ending = f"\nthe process ended with code {exit_code}" if exit_code else ""
        return Outcome(items, "crashed", log_tail(log) + ending)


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
