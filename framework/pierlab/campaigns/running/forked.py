"""joblib on forked workers, which start with all that the caller has imported, where a new interpreter takes seconds."""

import gc
import multiprocessing
import os
import pickle
import signal
import warnings
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from typing import Any

import cloudpickle
from joblib import ParallelBackendBase

from pierlab.analyses.attempt import keep_engine_loaded
from pierlab.processes import die_with_parent, keep_to_one_thread


class ForkedWorkers(ParallelBackendBase):  # type: ignore[misc]
    """Only for a caller with one thread. The death of a worker raises `BrokenExecutor`, as loky's does."""

    supports_retrieve_callback = True
    _pool: ProcessPoolExecutor | None = None

    def effective_n_jobs(self, n_jobs: int) -> int:
        return n_jobs

    def configure(self, n_jobs: int = 1, parallel: Any = None, **_: Any) -> int:
        self.parallel = parallel
        self._pool = ProcessPoolExecutor(n_jobs, multiprocessing.get_context("fork"), _start, (os.getpid(),))
        return n_jobs

    def submit(self, func: Callable[[], Any], callback: Callable[[Future[Any]], None]) -> Future[Any]:
        assert self._pool is not None
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # about BLAS's idle threads
            future = self._pool.submit(_call, cloudpickle.dumps(func))
        future.add_done_callback(callback)
        return future

    def retrieve_result_callback(self, out: Future[Any]) -> Any:
        return out.result()

    def abort_everything(self, ensure_ready: bool = True) -> None:
        for worker in list(((self._pool and self._pool._processes) or {}).values()):
            worker.kill()

    def terminate(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
        self._pool = None


def _start(parent: int) -> None:
    gc.freeze()  # a search for garbage would copy every page of the caller's objects
    die_with_parent(parent)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the caller hears it, and ends them
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    keep_to_one_thread()
    keep_engine_loaded()


def _call(pickled: bytes) -> Any:
    return pickle.loads(pickled)()
