"""The measures of docs/performance.md. `make bench` runs all; name some to run only those. Leave the machine idle."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import baseline
import joblib
import numpy as np
import psutil

import pierlab as pl
from pierlab.analyses.condensed.solvers import Solvers, condensed_apart
from pierlab.analyses.dynamic.setup import prepare
from pierlab.analyses.structure.built import Structure
from pierlab.campaigns.intensities.series_plan import series_plans
from pierlab.campaigns.shaking.specimen import nominal_setup
from pierlab.engine import isolation

MODEL, HAZARD = pl.bundled("models/acapulco.toml"), pl.bundled("records/acapulco_hazard.toml")
BRIDGE = pl.bundled("models/acapulco_bridge.toml")
WORKERS, PLAIN_LIVES = 2, 8
ROOT, RELEASE = Path(__file__).parents[2], "ed108c0"
SOLVERS = ("condensed", "opensees")


def pierlab(*arguments, status=0):
    """The seconds that a command takes, start-up included, and the MB of its largest process."""
    started, largest = time.perf_counter(), 0
    with psutil.Popen(
        [sys.executable, "-m", "pierlab", *map(str, arguments)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as process:
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                largest = max(largest, *(x.memory_info().rss for x in (process, *process.children(recursive=True))))
            with contextlib.suppress(psutil.TimeoutExpired):
                process.wait(0.02 if time.perf_counter() - started < 6 else 0.25)
    if process.returncode != status:
        raise RuntimeError(f"pierlab {arguments} failed")
    return time.perf_counter() - started, largest / 1e6


def campaign(kind, *options, jobs=WORKERS, model=MODEL):
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "result.h5")
        return *pierlab(
            kind, model, "--direction", "transverse", "--jobs", jobs, "--out", out, *options
        ), pl.open_result(out)


def lives(samples, *options, **how):
    return campaign("lifetime", "--hazard", HAZARD, "--samples", samples, *options, **how)


def plain_bent(model):
    def built(setup):
        structure = Structure(setup.spec, "transverse")
        model = {
            "commands": structure.domain.commands[:-1],
            "top": structure.top,
            "rayleigh": (setup.damping.on_mass[0], 0, 0, setup.damping.on_stiffness),
        }
        model["commands"] = [each for each in model["commands"] if each[0] != "#"]
        return model | {"height": setup.spec.layout.drift_length, "collapse_drift": setup.collapse_drift}

    return isolation.call(built, prepare(model, "transverse"))


def timed_baseline(function, calls):
    started = time.perf_counter()
    found = joblib.Parallel(WORKERS)(joblib.delayed(function)(*call) for call in calls)
    return np.array(found), time.perf_counter() - started


def lifetime():
    seconds, _, result = lives(200)
    records, model = [(x.dt, x.acceleration.tolist()) for x in result.stored.records], result.model
    sampled = result.lives[list(model.uncertainty)].head(PLAIN_LIVES).to_dict("records")
    bents = [plain_bent(model.with_values(row)) for row in sampled]
    calls = []
    for probe in result.probes.query(f"life < {PLAIN_LIVES}").itertuples():
        past = result.earthquakes.query(f"life == {probe.life} and age <= {probe.age}").itertuples()
        calls.append((bents[probe.life], [(*records[x.record_index], float(x.scale)) for x in (*past, probe)]))
    drifts, plain = timed_baseline(baseline.probe, calls)
    ours = result.drifts()[:PLAIN_LIVES]
    both = np.isfinite(ours + drifts.reshape(ours.shape))
    ratios = np.exp(np.nanmean(np.where(both, np.log(ours / drifts.reshape(ours.shape)), np.nan), axis=0))
    gain = plain / PLAIN_LIVES / (seconds / len(result.lives))
    print(
        f"lifetime: 200 lives in {seconds:.0f} s against {PLAIN_LIVES} in {plain:.0f} s, {gain:.0f} times faster a life"
    )
    print(f"  median drifts differ by {np.median(abs(ratios - 1)):.2%}, and at most {abs(ratios - 1).max():.2%}")
    print(f"  {both.sum()} of {both.size} probes stand in both; the baseline lost {np.isnan(drifts).sum()}")


def ida():
    seconds, _, result = campaign("ida", "--runs", 0)
    ours, bent = result.capacities()["im_g"].to_numpy(), plain_bent(result.model)
    step = 0.05 * float(np.median(ours))
    calls = [(bent, x.dt, x.acceleration.tolist(), x.sa_g(result.period), step) for x in result.stored.records]
    levels, plain = timed_baseline(baseline.collapse_intensity, calls)
    print(f"IDA, {len(result.runs)} runs: {seconds:.1f} s against {plain:.0f} s, {plain / seconds:.1f} times faster")
    print(f"  median collapse {np.median(ours):.3f} g against {np.median(levels):.3f} g, in steps of {step:.3f} g")
    print(f"  {np.sum(abs(ours / levels - 1) <= 0.05)} of {len(ours)} records agree within 5 %")


def against_opensees(name, model):
    """The IDA of the whole suite by each solver. OpenSees's runs are then made again by the other, at the same scales."""
    (seconds, _, ours), (slow, _, theirs) = (campaign("ida", "--runs", 0, "--solver", x, model=model) for x in SOLVERS)
    print(f"IDA of the {name}: {seconds:.1f} s against {slow:.0f} s in OpenSees, {slow / seconds:.1f} times faster")
    medians = [each.capacities().im_g.median() for each in (ours, theirs)]
    print(f"  median collapse {medians[0]:.3f} g against {medians[1]:.3f} g, {medians[0] / medians[1] - 1:+.2%}")
    nominal, runs = nominal_setup(theirs.model, theirs.stored.settings), theirs.runs.query("not rescaled")
    setup, plans = nominal.for_campaign(nominal, exact=False), series_plans(theirs.stored, nominal, None)
    solvers = Solvers(setup, condensed_apart(setup), None)
    again = [solvers.run_sequence(plans[0, x.record_index].steps_to(x.im_g))[0] for x in runs.itertuples()]
    errors = np.abs([each.peak_drift for each in again] / runs.peak_drift - 1)
    for kind, chosen in (
        ("runs", errors),
        ("that yield and stand", errors[runs.eval("hinge_ductility > 1 & status == 'finished'")]),
    ):
        shares = f"median {chosen.median():.2%}, 95 % within {chosen.quantile(0.95):.2%}, worst {chosen.max():.2%}"
        print(f"  peak drift of {len(chosen)} {kind}: {shares}")
    differing = sum(x.status != status for x, status in zip(again, runs.status, strict=True))
    print(f"  {differing} ended otherwise, and {sum(x.solver == 'opensees' for x in again)} needed OpenSees")


def bent():
    against_opensees("bent", MODEL)


def bridge():
    against_opensees("bridge", BRIDGE)


def many_lives():
    for name, model, counts in (("bent", MODEL, (100, 1000)), ("bridge", BRIDGE, (50,))):
        for count in counts:
            seconds, megabytes, result = lives(count, model=model)
            print(
                f"{count} lives of the {name}: {seconds:.0f} s, {megabytes:.0f} MB. {result.solver_summary}", flush=True
            )


def fiber():
    """Six records, by this pierlab and by the release, which it takes from git."""
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", RELEASE, "framework"], cwd=ROOT, check=True, capture_output=True)
        subprocess.run(["tar", "-x"], cwd=folder, input=archive.stdout, check=True)
        Path(folder, "fiber.toml").write_text(MODEL.read_text().replace('model = "hinge"', 'model = "fiber"'))
        program = "import pierlab as pl; pl.ida(pl.load('fiber.toml'), pl.suite()[::8], direction='transverse', jobs=2)"
        times = []
        for source in (ROOT, Path(folder)):
            started, path = time.perf_counter(), {"PYTHONPATH": str(source / "framework")}
            subprocess.run(
                [sys.executable, "-c", program], cwd=folder, env=os.environ | path, check=True, capture_output=True
            )
            times.append(time.perf_counter() - started)
    print(
        f"IDA of a fiber bent: {times[0]:.0f} s against the release's {times[1]:.0f} s, {times[1] / times[0]:.2f} times faster"
    )


def demo():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["NUMBA_CACHE_DIR"] = folder  # so that it compiles
        first, again = (pierlab("study", "acapulco", "--quick", "--overwrite", "--out", folder)[0] for _ in range(2))
        del os.environ["NUMBA_CACHE_DIR"]
    print(f"the quick study: {first:.0f} s at first, and {again:.0f} s once compiled")


def workers():
    one, two = (lives(50, jobs=jobs)[0] for jobs in (1, 2))
    print(f"50 lives: {one:.0f} s on one worker, {two:.0f} s on two, {one / two:.2f} times faster")


def study():
    seconds, megabytes = pierlab("study", "acapulco", "--jobs", WORKERS, "--overwrite")
    print(f"full Acapulco study: {seconds / 60:.1f} min, {megabytes:.0f} MB; it is in out/acapulco")


def start_up():
    print(f"pierlab --help: {np.median([pierlab('--help')[0] for _ in range(9)]):.2f} s")


MEASURES = {
    each.__name__: each for each in (start_up, demo, study, lifetime, ida, bent, bridge, many_lives, fiber, workers)
}

if __name__ == "__main__":
    pl.stripes(pl.load(MODEL), pl.suite()[0], [0.1], jobs=1, progress=False)  # all but `demo` find the solver compiled
    for name in sys.argv[1:] or MEASURES:
        MEASURES[name]()
        sys.stdout.flush()
