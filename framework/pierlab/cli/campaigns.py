"""Commands that run many analyses."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Literal

from typer import Option

import pierlab as pl
from pierlab.cli import options
from pierlab.cli.output import print_json, print_table
from pierlab.errors import InputError, PierlabError, warn

Out = Annotated[Path, Option("--out", metavar="FILE.h5", help="Where the results go.")]
Records = Annotated[
    list[str] | None,
    Option("--records", metavar="SUITE", help="far-field (the default), near-field, a folder or a file; repeatable."),
]
WholeRecords = Annotated[bool, Option("--whole-records", help="Cut no quiet ends, and take finer time steps.")]


def lifetime(
    model: options.ModelFile,
    hazard: Annotated[Path, Option(metavar="FILE", help="The site's hazard curve for Sa(T1).")],
    out: Out,
    records: Records = None,
    ages: Annotated[str, Option(metavar="YEARS", help="When to probe.")] = "0,50,75,100,125",
    levels: Annotated[str, Option(metavar="G", help="The probes' Sa(T1): a list, or first:last:step.")] = "0.05:1:0.05",
    samples: Annotated[int, Option(metavar="N", help="How many lives.")] = 50,
    drift: Annotated[list[float] | None, Option(help="Print the fragility for this limit; repeatable.")] = None,
    demand: Annotated[Literal["event", "lifetime"], Option(help="Peak in the probe, or since construction.")] = "event",
    past: Annotated[Literal["real", "equivalent"], Option(help="Carry the damage, or use a stand-in record.")] = "real",
    whole_records: WholeRecords = False,
    record_units: options.RecordUnits = None,
    dt: options.TimeStep = None,
    pier: options.PierName = None,
    direction: options.Direction = "longitudinal",
    jobs: options.Jobs = None,
    seed: options.Seed = 1,
    overwrite: options.Overwrite = False,
    as_json: options.Json = False,
) -> None:
    """Fragility by age, as damage builds up over sampled lives.

    Example: pierlab lifetime pier.toml --hazard site.toml --samples 50 --drift 0.004 --out lives.h5
    """
    if not all(0 < limit < 1 for limit in drift or ()):
        raise InputError("--drift: is a ratio between 0 and 1; 0.4 % is written 0.004")
    result = pl.lifetime(
        pl.load(model),
        pl.load_hazard(hazard),
        pl.suite(records or "far-field", record_units, options.seconds(dt)),
        options.number_list("--ages", ages),
        samples,
        out,
        levels_g=options.number_list("--levels", levels),
        direction=direction,
        pier=pier,
        seed=seed,
        past=past,
        shorten_records=not whole_records,
        jobs=jobs,
        overwrite=overwrite,
    )
    medians, fragilities = result.median_drift(demand), [result.fragility(limit, demand) for limit in drift or ()]
    warn_of_failures(result.run_counts)
    if as_json:
        print_json(
            {
                "out": str(out),
                "runs": result.run_counts,
                "period": result.period,
                "demand": demand,
                "ages": result.ages,
                "sa_g": result.levels_g,
                "median_drift": medians.to_numpy(),
                "condition": result.condition().to_dict("records"),
                "fragility": [row for each in fragilities for row in each.table().to_dict("records")],
            }
        )
    else:
        tables = {"Median drift": medians.to_numpy()} | {
            f"P(drift > {f.threshold:g})": f.probability for f in fragilities
        }
        for title, values in tables.items():
            print(f"{title}, {demand} demand, T1 = {result.period:.3f} s")
            rows = ([level, *row] for level, row in zip(result.levels_g, values.T.tolist(), strict=True))
            print_table(["Sa (g)", *(f"{age:g} yr" for age in result.ages)], rows)
        print_runs(result.run_counts)
        print(f"Results: {out}")
    require_any_result(result.run_counts)


def print_runs(counts: Mapping[str, int]) -> None:
    print("Runs: " + ", ".join(f"{count} {status}" for status, count in counts.items()))


def warn_of_failures(counts: Mapping[str, int]) -> None:
    if failed := sum(counts.values()) - counts["finished"] - counts["collapsed"]:
        warn(f"{failed} of {sum(counts.values())} runs failed; the result file has their logs")


def require_any_result(counts: Mapping[str, int]) -> None:
    if not counts["finished"] + counts["collapsed"]:
        raise PierlabError("every run failed; the result file has their logs")
