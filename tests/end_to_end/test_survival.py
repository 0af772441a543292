"""Whatever befalls a campaign, its finished runs are kept."""

import contextlib
import faulthandler
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pandas as pd
import psutil
import pytest

import pierlab as pl
from pierlab.campaigns.running import runner
from samples import cantilever, hazard, noise, slow

TESTS = Path(__file__).parents[1]
posix = pytest.mark.skipif(os.name != "posix", reason="it sends POSIX signals")

# Each life leaves a line in `started`. While `hold` exists, those after the second wait.
LIVES = """
import os, resource, sys, time
from pathlib import Path
import pierlab as pl
from pierlab.campaigns.lives import life_plan, lifetime
from samples import cantilever, hazard, noise

class Watched(life_plan.LifePlan):
    def run(self):
        with open("started", "a") as log:
            log.write("life\\n")
        while len(Path("started").read_text().split()) > 2 and Path("hold").exists():
            time.sleep(0.05)
        return life_plan.LifePlan.run(self)

plans = lifetime.life_plans
lifetime.life_plans = lambda *given: [Watched(**vars(plan)) for plan in plans(*given)]
if size := os.environ.get("DISK"):
    resource.setrlimit(resource.RLIMIT_FSIZE, (int(size), int(size)))
try:
    suite = [noise(0, 3), noise(1, 3)]
    pl.lifetime(cantilever(), hazard(), suite, [0, 40], 5, "lives.h5", levels_g=[0.1, 0.5], jobs=int(sys.argv[1]))
except pl.PierlabError as error:
    sys.exit(str(error))
"""


def lives(out=None, samples=5, records=2, **options):
    suite = [noise(seed, 3) for seed in range(records)]
    settings = {"levels_g": [0.1, 0.5], "jobs": 1, "progress": False} | options
    return pl.lifetime(cantilever(), hazard(), suite, [0, 40], samples, out, **settings)


def start(folder, jobs=1, **environment):
    env = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, [str(TESTS), os.environ.get("PYTHONPATH")]))}
    command = [sys.executable, "-c", LIVES, str(jobs)]
    return subprocess.Popen(command, cwd=folder, env=env | environment, stderr=subprocess.PIPE, text=True)


def started(folder):
    return len((folder / "started").read_text().split()) if (folder / "started").exists() else 0


def wait_until(happened):
    for _ in range(2400):
        if happened():
            return
        time.sleep(0.05)
    pytest.fail("it never happened")


def is_gone(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def assert_same(result, expected):
    pd.testing.assert_frame_equal(*(x.runs.drop(columns="seconds") for x in (result, expected)), check_exact=True)


@pytest.fixture(scope="module")
def uninterrupted():
    return lives()


@posix
@pytest.mark.parametrize("forked_workers", [True, slow(False)])
def test_each_mishap_costs_its_own_run(tmp_path, monkeypatch, forked_workers):
    if not forked_workers:
        monkeypatch.setattr(runner, "forks_freely", lambda: False)

    def analysis(model, mishap):
        if mishap == "exit":
            doubling_back = ("uniaxialMaterial", "Hysteretic", "$m", 1, 2, 2, 1, -1, -2, -2, -1, 1, 1, 0, 0)
            return pl.modal(model.with_commands([doubling_back]))
        if mishap == "segfault":
            faulthandler.disable()
            os.kill(os.getpid(), signal.SIGSEGV)
        if mishap == "killed worker":
            next(x for x in psutil.Process().parents() if x.ppid() == this_test).kill()
        time.sleep(100 if mishap in ("hang", "killed worker") else 0)
        return {"answer": 1.0}

    this_test, mishaps = os.getpid(), ["none", "exit", "segfault", "hang", "killed worker", "none again"]
    pl.sweep(
        cantilever("elastic"), {"mishap": mishaps}, analysis, tmp_path / "x.h5", jobs=2, timeout=10, progress=False
    )
    runs = pl.open_result(tmp_path / "x.h5").runs.set_index("mishap")
    assert list(runs.status) == ["finished", "crashed", "crashed", "timed_out", "crashed", "finished"]
    assert "backbone is not unique" in runs.log["exit"]
    assert "code -11" in runs.log["segfault"]
    assert "worker died" in runs.log["killed worker"]


def test_probes_that_time_out_are_no_results():
    result = pl.stripes(cantilever("fiber"), noise(seconds=3000), [0.1, 0.2], timeout=2, jobs=1, exact=True)
    assert list(result.runs.status) == ["timed_out"] * 2
    assert result.runs.peak_drift.isna().all()


@posix
@pytest.mark.parametrize("stop, jobs", [("SIGINT", 1), slow("SIGKILL", 2)])
def test_a_stopped_campaign_resumes_and_leaves_no_worker(tmp_path, uninterrupted, stop, jobs):
    (tmp_path / "hold").touch()
    with start(tmp_path, jobs) as campaign:
        try:
            wait_until(lambda: started(tmp_path) == 2 + jobs)
            with pytest.raises(pl.InputError, match="another campaign is writing it"):
                lives(tmp_path / "lives.h5", overwrite=True)
            family = psutil.Process(campaign.pid).children(recursive=True)
            campaign.send_signal(getattr(signal, stop))
            wait_until(lambda: campaign.poll() is not None and all(map(is_gone, family)))
        finally:
            campaign.kill()
    assert not (tmp_path / "lives.h5").exists()
    with pytest.raises(pl.InputError, match=r"other inputs \(seed differs\)"):
        lives(tmp_path / "lives.h5", seed=2)

    (tmp_path / "hold").unlink()
    (tmp_path / "started").unlink()
    with start(tmp_path) as again:
        assert again.wait() == 0
    assert started(tmp_path) == 3
    assert_same(pl.open_result(tmp_path / "lives.h5"), uninterrupted)
    assert {file.name for file in tmp_path.iterdir()} == {"lives.h5", "started"}


@posix
@pytest.mark.parametrize("room, in_the_way", [(26_000, "lives.h5.journal"), slow(42_000, "lives.h5")])
def test_a_full_disk_loses_no_finished_run(tmp_path, uninterrupted, room, in_the_way):
    with start(tmp_path, DISK=str(room)) as campaign:
        assert f"{in_the_way}: cannot be written" in campaign.stderr.read()
    assert not (tmp_path / "lives.h5").exists()
    with start(tmp_path) as again:
        assert again.wait() == 0
    assert started(tmp_path) == (6 if "journal" in in_the_way else 5)
    assert_same(pl.open_result(tmp_path / "lives.h5"), uninterrupted)


def test_more_lives_and_records_repeat_nothing(tmp_path):
    first = lives(tmp_path / "lives.h5", samples=2)
    more = lives(tmp_path / "lives.h5", samples=4, records=3)
    pd.testing.assert_frame_equal(more.probes.iloc[: len(first.probes)], first.probes)  # to the seconds that each took
    assert len(more.lives) == 4
    with pytest.raises(pl.InputError, match="holds 4 samples"):
        lives(tmp_path / "lives.h5", samples=3, records=3)


def test_a_stored_run_is_repeated_with_its_histories():
    runs = (result := lives(samples=2, solver="opensees")).runs
    row = runs.query("status == 'finished' and not rescaled").index[-1]
    event = result.repeat(row).events[-1]
    assert abs(event.trace.drift).max() == event.peak_drift == runs.peak_drift[row]


def test_a_campaign_without_fork(monkeypatch):
    expected = lives(samples=1)
    monkeypatch.setenv("PIERLAB_NO_FORK", "1")
    monkeypatch.delattr(os, "fork", raising=False)
    assert_same(lives(samples=1), expected)


@pytest.mark.filterwarnings("ignore:.*corrected since. the collapse drift")
def test_a_file_of_format_1_opens_whole():
    result = pl.open_result(TESTS / "fixtures/format_1.h5")
    assert result.model.piers["P"].height == 8.0
    assert result.run_counts["finished"] + result.run_counts["collapsed"] == len(result.runs) == 6
    assert result.stored.records[1].acceleration == pytest.approx(noise(1, 2).acceleration)
    assert list(result.runs.im_g) == [0.1, 0.5, 3.0] * 2
    assert result.repeat(0).events[0].peak_drift == pytest.approx(result.runs.peak_drift[0], rel=0.05)
