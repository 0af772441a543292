"""Commands that hand work on: reports, stored runs, scripts and examples."""

import json
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import pierlab as pl
from pierlab.cli import options
from pierlab.cli.demands import print_by_direction
from pierlab.cli.output import print_facts, print_json, require_results, save_plot, save_table
from pierlab.errors import InputError
from pierlab.notebook import HasPlot
from pierlab.units import UnitSystem

ResultFile = Annotated[Path, Argument(metavar="FILE.h5", help="The result of a campaign or a study.")]
Trusted = Annotated[
    bool, Option("--trusted", help="Run any OpenSees command that the file holds, and read any file that it names.")
]
TextOut = Annotated[Path | None, Option("--out", metavar="FILE", help="Write it here, instead of printing it.")]


def report(
    file: Annotated[Path, Argument(metavar="FILE", help="The result of a campaign or a study, or a MODEL.toml.")],
    out: Annotated[Path | None, Option(metavar="FILE", help="The page to write; FILE.html by default.")] = None,
    drift: options.Drifts = None,
    limit: options.Limits = None,
    pier: options.PierName = None,
    trusted: Trusted = False,
    overwrite: options.Overwrite = False,
    as_json: options.Json = False,
    units: options.Units = "si",
) -> None:
    """Write a result's report, or a description's calculation, as one HTML page that works offline.

    Example: pierlab report ida.h5 --drift 0.02 --limit collapse
    """
    is_description = file.suffix.lower() == ".toml"
    if pier and not is_description:
        raise InputError("--pier: is for a description; a result's report shows what ran")
    if (drift or limit) and is_description:
        raise InputError("--drift and --limit are for a campaign's result; a calculation has no fragility")
    result = None if is_description else pl.open_result(file, trusted)
    if (target := out or file.with_suffix(".html")) == file:
        raise InputError(f"{file}: is named like its own report; give --out")
    if result is None:
        return _report_description(file, target, pier, units, overwrite, as_json)
    pl.write_report(result, target, options.limit_states(drift, limit), units, overwrite)
    return (
        print_json({"report": str(target), "runs": result.run_counts})
        if as_json
        else print(f"Report: {target.resolve()}")
    )


def _report_description(
    file: Path, target: Path, pier: str | None, units: UnitSystem, overwrite: bool, as_json: bool
) -> None:
    """`assess` makes none of RPOA-2008's checks, so a description that follows it goes to `design`."""
    from pierlab.files.output import require_free

    model = pl.load(file)
    require_free(target, overwrite)
    assessed = None if model.seismic and model.seismic.code == "rpoa" else pl.assess(model, "both", pier)
    result = assessed or pl.design(model, pier)
    pl.write_report(result, target, units=units, overwrite=overwrite, source=file)
    if as_json:
        print_json({"report": str(target), "verdict": result.verdict})
    else:
        print(f"Verdict: {result.verdict}\nReport: {target.resolve()}")
    require_results(assessed.endings if assessed else [])


def repeat(
    file: ResultFile,
    row: Annotated[int, Argument(metavar="ROW", help="Of the file's runs, from 0.")],
    trusted: Trusted = False,
    csv: options.Csv = None,
    overwrite: options.Overwrite = False,
    plot: options.Plot = None,
    as_json: options.Json = False,
    units: options.Units = "si",
) -> None:
    """Run one stored run again alone, with its full histories.

    Example: pierlab repeat ida.h5 17 --plot drift.png --csv history.csv
    """
    from pierlab.analyses.drivers.history import HistoryResult
    from pierlab.campaigns.shaking.shaking_result import ShakingResult
    from pierlab.campaigns.sweeps.sweep_result import SweepResult

    if not isinstance(stored := pl.open_result(file, trusted), ShakingResult | SweepResult):
        raise InputError(f"{file}: holds a study's tables and no runs; run the study again")
    result = stored.repeat(row)
    if plot and not isinstance(result, HasPlot):
        raise InputError("--plot: this analysis has no plot")
    save_plot(plot, lambda ax: result.plot(ax=ax))
    facts = result.as_dict()
    table, last = (result.traces, facts["events"][-1]) if isinstance(result, HistoryResult) else (result.table, facts)
    save_table(csv, table, overwrite)
    if as_json:
        print_json(facts)
    else:
        shown = {key: x for key, x in last.items() if isinstance(x, str | float) and key != "log"}
        print_facts(
            f"Row {row}, in SI", shown | ({"record": result.names[-1]} if isinstance(result, HistoryResult) else {})
        )
        if isinstance(result, HistoryResult):
            print_by_direction(result, units)
    require_results([(last.get("status", "finished"), last.get("log") or last.get("reason", ""))])


def export(
    model: options.ModelFile,
    out: TextOut = None,
    pier: options.PierName = None,
    direction: options.Direction = "longitudinal",
    no_p_delta: options.NoPDelta = False,
    overwrite: options.Overwrite = False,
    age: options.Age = None,
    as_json: options.Json = False,
) -> None:
    """The exact model as a plain OpenSeesPy script, which runs without pierlab.

    Example: pierlab export pier.toml --out pier_opensees.py
    """
    script = pl.export(options.load(model, age), pier, direction, not no_p_delta)
    if out or not as_json:
        _hand_over(script, out, overwrite)
    if as_json:
        print_json({"out": out and str(out), "script": script})


def schema(out: TextOut = None, overwrite: options.Overwrite = False) -> None:
    """The description's JSON Schema, for an editor's completion.

    Example: pierlab schema --out pierlab.schema.json
    """
    _hand_over(json.dumps(pl.json_schema(), indent=1) + "\n", out, overwrite)


def examples(
    folder: Annotated[Path, Argument(metavar="DIR", help="Where the copies go.")],
    overwrite: options.Overwrite = False,
    as_json: options.Json = False,
) -> None:
    """Copy out the models, the study scripts and the JSON Schema, as starting points.

    Example: pierlab examples my_project
    """
    paths = list(map(str, pl.examples(folder, overwrite)))
    print_json({"files": paths}) if as_json else print(*paths, sep="\n")


def _hand_over(text: str, out: Path | None, overwrite: bool) -> None:
    from pierlab.files.output import require_free, write_text

    if out:
        write_text(require_free(out, overwrite), text)
    else:
        print(text, end="")
