"""The one map over tasks, serial or parallel, with a progress bar."""

import contextlib
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import joblib
from rich import progress as bars
from rich.console import Console

from pierlab.errors import InputError

TaskT = TypeVar("TaskT")
ResultT = TypeVar("ResultT")

_SECONDS_BETWEEN_LINES = 20


def run_tasks(
    work: Callable[[TaskT], ResultT], tasks: Sequence[TaskT], jobs: int | None, label: str, progress: bool
) -> list[ResultT]:
    """Results in the order of the tasks. `jobs` defaults to every core. A run's failure must come back as a value."""
    if jobs is not None and jobs < 1 and jobs != -1:
        raise InputError(f"jobs: {jobs} is not a positive count")
    workers = max(min(joblib.cpu_count() if jobs in (None, -1) else jobs, len(tasks)), 1)
    parallel = joblib.Parallel(workers, return_as="generator_unordered", batch_size=1, max_nbytes=None)
    results: dict[int, ResultT] = {}
    with _progress(label, len(tasks), progress) as advance:
        for index, result in parallel(joblib.delayed(_numbered)(work, *task) for task in enumerate(tasks)):
            results[index] = result
            advance()
    return [results[index] for index in range(len(tasks))]


def _numbered(work: Callable[[Any], ResultT], index: int, task: Any) -> tuple[int, ResultT]:
    return index, work(task)


@contextlib.contextmanager
def _progress(label: str, total: int, shown: bool) -> Iterator[Callable[[], None]]:
    console = Console(stderr=True)
    columns = (
        bars.TextColumn(label),
        bars.BarColumn(),
        bars.MofNCompleteColumn(),
        bars.TextColumn("{task.description}"),
    )
    live = shown and (console.is_terminal or console.is_jupyter)
    started = last_line = time.monotonic()
    # No refresh thread: a process with threads cannot fork its runs.
    with bars.Progress(*columns, console=console, auto_refresh=False, disable=not live) as bar:
        task = bar.add_task("", total=total)

        def advance() -> None:
            nonlocal last_line
            done, now = int(bar.tasks[0].completed) + 1, time.monotonic()
            left = (now - started) * (total - done) / done
            timing = f"about {_duration(left)} left" if done < total else f"done in {_duration(now - started)}"
            bar.update(task, advance=1, description=timing, refresh=True)
            if shown and not live and (done == total or now - last_line > _SECONDS_BETWEEN_LINES):
                console.print(f"{label} {done}/{total}, {timing}", highlight=False)
                last_line = now

        yield advance


def _duration(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 90 else f"{seconds / 60:.0f} min"
