"""The sweep command."""

import json
from pathlib import Path
from typing import Annotated, Any

from typer import Option

import pierlab as pl
from pierlab.cli import options
from pierlab.cli.counts import print_runs, require_any_result, warn_of_failures
from pierlab.cli.output import print_json, print_table, save_plot, save_table
from pierlab.errors import InputError


def sweep(
    model: options.ModelFile,
    out: options.Out,
    vary: Annotated[
        list[str] | None,
        Option(
            metavar="KEY=A,B", help="A path in the description or an argument, and its values; repeat it for a grid."
        ),
    ] = None,
    cases: Annotated[Path | None, Option(metavar="FILE", help="A TOML list of [[cases]], instead of a grid.")] = None,
    analysis: Annotated[
        str,
        Option(
            metavar="NAME", help="section, ductility, modal, pushover, cyclic, history, spectrum, assess or design."
        ),
    ] = "pushover",
    fixed: Annotated[
        list[str] | None,
        Option("--set", metavar="KEY=X", help="An argument of the analysis, for all cases; repeatable."),
    ] = None,
    show: Annotated[str | None, Option(metavar="NAME", help="The result to print first, and to plot.")] = None,
    pier: options.PierName = None,
    direction: Annotated[str | None, Option(metavar="WAY", help="longitudinal or transverse.")] = None,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    timeout: options.Timeout = 600.0,
    csv: options.Csv = None,
    overwrite: options.Overwrite = False,
    plot: options.Plot = None,
    as_json: options.Json = False,
) -> None:
    """Run one analysis over many variants of a description.

    Example: pierlab sweep pier.toml --vary "piers.P1.height=6 m,8 m,10 m" --set drift=0.04 --out heights.h5
    """
    from pierlab.campaigns.sweeps.sweep import require_units
    from pierlab.files.structured import read_toml

    if (cases is None) == (not vary):
        raise InputError("give either --vary or --cases")
    described = pl.load(model)
    grid = {key: [_value(word) for word in text.split(",")] for key, text in _pairs("--vary", vary)}
    listed = read_toml(cases).get("cases") if cases else [{key: x} for key, values in grid.items() for x in values]
    if not isinstance(listed, list) or not all(isinstance(case, dict) for case in listed):
        raise InputError(f'{cases}: needs [[cases]] tables, with keys in quotes like "piers.P1.height" = "8 m"')
    shared = {key: _value(text) for key, text in _pairs("--set", fixed)}
    shared |= {key: value for key, value in (("pier", pier), ("direction", direction)) if value}
    for case in (*listed, shared):
        require_units(described, case)
    result = pl.sweep(
        described,
        grid or listed,
        analysis,
        out,
        options=shared,
        jobs=jobs,
        scheduler=scheduler,
        timeout=timeout,
        overwrite=overwrite,
    )
    warn_of_failures(result.run_counts)
    save_table(csv, result.table, overwrite)
    table = result.table().drop(columns="log")
    if as_json:
        print_json({"out": str(out), "runs": result.run_counts, "cases": table.to_dict("records")})
    else:
        shown = [*result.varied, "status", *sorted(result.results, key=lambda name: name != show)[:4], "reason"]
        print_table(shown, table[shown].to_numpy().tolist())
        print_runs(result.run_counts)
        print(f"All in SI. Results: {out}")
    if result.run_counts.get("invalid") == len(table):
        raise InputError(f"every case is invalid; the first: {table['reason'][0]}")
    require_any_result(result.run_counts)
    save_plot(plot, lambda ax: result.plot(show, ax=ax))


def _pairs(option: str, texts: list[str] | None) -> list[tuple[str, str]]:
    if wrong := [text for text in texts or () if "=" not in text]:
        raise InputError(f"{option}: '{wrong[0]}' is not KEY=VALUE")
    return [(key.strip(), value) for key, _, value in (text.partition("=") for text in texts or ())]


def _value(word: str) -> Any:
    try:
        return json.loads(word)
    except ValueError:
        return word.strip()
