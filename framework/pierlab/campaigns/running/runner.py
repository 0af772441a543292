"""The one map over tasks: in this process, on local workers or on a cluster, always through joblib."""

import contextlib
import os
import time
import warnings
from collections.abc import Iterator, Sequence
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass, field
from typing import Any, Protocol

import joblib

from pierlab.analyses.attempt import forks_freely
from pierlab.campaigns.running.forked import ForkedWorkers
from pierlab.errors import InputError
from pierlab.processes import die_with_parent

Row = dict[str, Any]
Rows = dict[str, list[Row]]  # by table


class Plan(Protocol):
    """All that a worker needs for one task. It reads no file, so that workers need share none."""

    def run(self) -> Rows:
        """A run's failure comes back as a row."""

    def lost(self, log: str) -> Rows:
        """The rows of a task that takes its worker down whenever it is tried."""


@dataclass(frozen=True)
class Task:
    key: str  # the same in every campaign that has this task
    plan: Plan
    cost: float = 1.0  # relative to the others
    labels: Row = field(default_factory=dict)  # columns that each of its rows starts with


Finished = tuple[str, Rows, float]  # key, rows, seconds


def worker_count(jobs: int | None) -> int:
    if jobs is not None and jobs < 1 and jobs != -1:
        raise InputError(f"jobs: {jobs} is not a positive count")
    return int(joblib.cpu_count() if jobs in (None, -1) else jobs)


def run_tasks(tasks: Sequence[Task], jobs: int | None, scheduler: str | None) -> Iterator[Finished]:
    """Each task as it ends. The longest go first, so that no worker is left alone with one at the end."""
    waiting = {task.key: task for task in sorted(tasks, key=lambda task: -task.cost)}
    deaths = 0
    with _workers(min(worker_count(jobs), len(tasks)), scheduler) as (workers, worker_died):
        while waiting:
            # One death may be chance. After more, the tasks that were in hand are tried alone to find the cause.
            suspects = list(waiting.values())[: 2 * workers] if deaths > 1 else []
            for batch in [*([task] for task in suspects), list(waiting.values())[len(suspects) :]]:
                try:
                    for finished in _map(batch):
                        del waiting[finished[0]]
                        yield finished
                except worker_died as error:
                    if deaths > 1 and len(batch) == 1:
                        yield batch[0].key, waiting.pop(batch[0].key).plan.lost(f"its worker died: {error}"), 0.0
                    deaths += 1


def _map(tasks: Sequence[Task]) -> Iterator[Finished]:
    parallel = joblib.Parallel(return_as="generator_unordered", batch_size=1)
    results = parallel(joblib.delayed(_timed)(task.key, task.plan) for task in tasks)
    try:
        for finished in results:  # noqa: UP028 (`yield from` would close it, with joblib's warning)
            yield finished
    finally:
        with warnings.catch_warnings(action="ignore"):
            results.close()


def _timed(key: str, plan: Plan) -> Finished:
    started = time.perf_counter()
    return key, plan.run(), time.perf_counter() - started


@contextlib.contextmanager
def _workers(count: int, scheduler: str | None) -> Iterator[tuple[int, type[Exception]]]:
    """Gives the number of workers, and the error that the death of one raises."""
    if scheduler is None and count > 1 and forks_freely():
        with joblib.parallel_config(ForkedWorkers(), n_jobs=count):
            yield count, BrokenExecutor
    elif scheduler is None:
        ending = {"initializer": die_with_parent, "initargs": (os.getpid(),)}
        with joblib.parallel_config("loky", n_jobs=max(count, 1), max_nbytes=None, **ending):
            yield count, BrokenExecutor
    else:
        from pierlab.campaigns.running.cluster import connected

        with connected(scheduler) as cluster:
            yield cluster
