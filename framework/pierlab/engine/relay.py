"""A single-threaded process that forks runs for a caller that cannot, such as a notebook's kernel.

Each calling thread keeps one, which saves starting Python for every run. It loads OpenSees, but never builds a model.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import weakref
from typing import Any, NoReturn

import cloudpickle

from pierlab.engine.child import Outcome, T, Work, private_stdout, python_command, run_in_child
from pierlab.engine.loader import opensees
from pierlab.errors import EngineError, PierlabError
from pierlab.processes import die_with_parent

_of_thread = threading.local()


class _Relay:
    def __init__(self) -> None:
        self.owner = os.getpid()
        self.command = python_command(__name__, "main")
        self.process = subprocess.Popen(
            self.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
        )
        self.stop = weakref.finalize(self, _stop, self.process, self.owner)

    def is_current(self) -> bool:
        return (
            self.owner == os.getpid()
            and self.process.poll() is None
            and self.command == python_command(__name__, "main")
        )


def _stop(process: subprocess.Popen[bytes], owner: int) -> None:
    if owner == os.getpid():
        process.kill()
        with contextlib.suppress(OSError, ValueError):
            process.communicate()


def run_by_relay(work: Work[T], timeout: float | None) -> Outcome[T]:
    relay: _Relay | None = getattr(_of_thread, "relay", None)
    if relay is None or not relay.is_current():
        relay = _of_thread.relay = _Relay()
    requests, replies = relay.process.stdin, relay.process.stdout
    assert requests is not None and replies is not None
    request = cloudpickle.dumps((work, timeout))
    try:
        requests.write(request)
        requests.flush()
        reply: Outcome[T] | PierlabError = pickle.load(replies)
    except (OSError, EOFError, pickle.UnpicklingError):
        relay.stop()
        return run_in_child(work, timeout, fork=False)  # slower, but it keeps a log of whatever went wrong
    except BaseException:  # Ctrl-C: the reply would otherwise answer the next request
        relay.stop()
        raise
    if isinstance(reply, PierlabError):
        raise reply
    return reply


def main() -> NoReturn:
    replies = private_stdout()
    die_with_parent()
    try:
        with contextlib.suppress(EngineError):  # a run that needs it will say so
            opensees()
        while True:
            work, timeout = pickle.load(sys.stdin.buffer)
            reply: Any
            try:
                reply = run_in_child(work, timeout, fork=True)
            except PierlabError as error:
                reply = error
            replies.write(pickle.dumps(reply))
            replies.flush()
    finally:
        os._exit(0)
