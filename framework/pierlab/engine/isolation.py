"""Run OpenSees in a process of its own, because bad numbers can make it call exit(), crash or hang.

The work is a generator. Each item leaves the process as soon as it is made, so a crash loses only the item in hand.
Whatever OpenSees prints goes to a log instead of the terminal.
"""

import contextlib
import functools
import os
import sys
import threading
from collections.abc import Callable, Iterable
from typing import Any

from pierlab.engine.child import Outcome, T, inside, log_tail, run_in_child
from pierlab.engine.loader import opensees
from pierlab.engine.relay import run_by_relay
from pierlab.errors import AnalysisError


def _has_fork() -> bool:
    return hasattr(os, "fork") and not os.environ.get("PIERLAB_NO_FORK")


def can_fork() -> bool:
    """Whether this process can be copied safely. Setting PIERLAB_NO_FORK switches every fork off."""
    return _has_fork() and threading.active_count() == 1


def forks_freely() -> bool:
    """The same of a user's process. On macOS the system libraries that it may have loaded do not survive a fork."""
    return can_fork() and sys.platform != "darwin"


def isolate(work: Callable[..., Iterable[T]], *arguments: Any, timeout: float | None = None) -> Outcome[T]:
    """Run `work(*arguments)` apart. `timeout` limits the wait for each item. pierlab's own errors pass through."""
    task = functools.partial(work, *arguments)
    if inside:
        opensees()  # once, instead of in each fork. A user's own process never loads it
    if _has_fork() and not forks_freely():
        return run_by_relay(task, timeout)
    return run_in_child(task, timeout, fork=_has_fork())


def branch(work: Callable[..., Iterable[T]], *arguments: Any, timeout: float | None = None) -> Outcome[T]:
    """Run `work` on a copy of the model as it now stands, leaving this one untouched. It needs `can_fork()`."""
    return run_in_child(functools.partial(work, *arguments), timeout, fork=True)


def call(function: Callable[..., T], *arguments: Any) -> T:
    """The value of one isolated call."""
    outcome: Outcome[T] = isolate(_once, function, *arguments)
    if not outcome.items:
        last_words = "\n".join(outcome.log.strip().splitlines()[-4:])
        raise AnalysisError(f"OpenSees stopped unexpectedly:\n{last_words}", outcome.log, crashed=True)
    return outcome.items[0]


def _once(function: Callable[..., T], *arguments: Any) -> Iterable[T]:
    yield function(*arguments)


def recent_log() -> str:
    """Inside an isolated process, the end of what it has printed."""
    with contextlib.suppress(OSError), os.fdopen(os.dup(2), "rb") as log:
        return log_tail(log)
    return ""
