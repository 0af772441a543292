"""Run any function apart, and turn whatever goes wrong into a status."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic, Literal, TypeVar

from pierlab.analyses.status import Status
from pierlab.engine import isolation
from pierlab.engine.child import inside
from pierlab.errors import AnalysisError, InputError

T = TypeVar("T")
forks_freely = isolation.forks_freely  # for campaigns, which may not import the engine


@dataclass(frozen=True)
class Attempt(Generic[T]):
    value: T | None
    status: Status | Literal["invalid"] = "finished"
    reason: str = ""
    log: str = ""


def attempt(function: Callable[[], T], timeout: float | None) -> Attempt[T]:
    try:
        outcome = isolation.isolate(_once, function, timeout=timeout)
    except InputError as error:
        return Attempt(None, "invalid", str(error))
    except AnalysisError as error:
        return Attempt(None, "crashed" if error.crashed else "not_converged", str(error), error.log)
    if outcome.items:
        return Attempt(outcome.items[0])
    return Attempt(None, outcome.failure or "crashed", outcome.log.strip().rpartition("\n")[2], outcome.log)


def keep_engine_loaded() -> None:
    """For a process of pierlab's own that ends without clean-up: it loads OpenSees once, instead of in each fork."""
    inside.append(True)


def _once(function: Callable[[], T]) -> Iterator[T]:
    yield function()
