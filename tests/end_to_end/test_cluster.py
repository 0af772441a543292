"""A real dask scheduler and two workers, all on this machine's loopback address."""

import contextlib
import json
import subprocess
import sys
import threading
import time

import pandas as pd
import pytest

import pierlab as pl
from samples import at2_text, cantilever, hazard, noise

distributed = pytest.importorskip("distributed")
LOCAL = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture
def cluster(tmp_path):
    """The workers run in a folder of their own, where the test's relative paths lead nowhere."""
    folder = tmp_path / "elsewhere"
    folder.mkdir()
    with contextlib.ExitStack() as stack:

        def dask(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *LOCAL, "--scheduler-file", "scheduler.json"]
            process = stack.enter_context(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))
            stack.callback(process.kill)
            return process

        dask("scheduler", "--port", "0")
        workers = [dask("worker", "--no-nanny", "--nthreads", "2", "--local-directory", ".") for _ in range(2)]
        with distributed.Client(scheduler_file=str(folder / "scheduler.json"), timeout=120) as client:
            client.wait_for_workers(2, 120)
        yield json.loads((folder / "scheduler.json").read_text())["address"], workers


@pytest.mark.slow
def test_a_cluster_that_loses_a_worker_gives_the_local_numbers(cluster, tmp_path, monkeypatch):
    address, workers = cluster
    model = cantilever().with_values({"uncertainty": {"materials.steel.yield_strength": {"cov": 0.05}}})
    inputs, journal = (model, hazard(), [noise(seed) for seed in range(3)], [0, 60], 16), tmp_path / "lives.h5.journal"

    def kill_once_some_lives_have_ended():
        while not (tmp_path / "lives.h5").exists():
            with contextlib.suppress(OSError):
                if journal.stat().st_size > 30_000:
                    return workers[0].kill()
            time.sleep(0.02)
        return None

    threading.Thread(target=kill_once_some_lives_have_ended, daemon=True).start()
    remote = pl.lifetime(*inputs, tmp_path / "lives.h5", levels_g=[0.1, 0.3, 0.6], scheduler=address, progress=False)
    assert (workers[0].poll() is not None, workers[1].poll()) == (True, None)
    local = pl.lifetime(*inputs, levels_g=[0.1, 0.3, 0.6], jobs=1, progress=False)
    pd.testing.assert_frame_equal(*(x.runs.drop(columns="seconds") for x in (remote, local)), check_exact=True)

    monkeypatch.chdir(tmp_path)
    (tmp_path / "quake.AT2").write_text(at2_text(noise()))
    swept = pl.sweep(model, {"scale": [1.0, 2.0]}, "history", options={"records": "quake.AT2"}, scheduler=address)
    assert swept.runs.peak_drift[1] == swept.repeat(1).events[0].peak_drift > 0
