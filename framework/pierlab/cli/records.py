"""The record command. It works without OpenSees."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import pierlab as pl
from pierlab.cli import options
from pierlab.cli.output import print_json, print_table, save_plot, save_table
from pierlab.errors import InputError

if TYPE_CHECKING:
    from pierlab.motions.record import Record

_HEADINGS = {
    "dt": "dt (s)",
    "npts": "points",
    "pga_g": "PGA (g)",
    "pgv": "PGV (m/s)",
    "arias_intensity": "Arias (m/s)",
    "significant_duration": "D5-95 (s)",
}


def record(
    file: Annotated[str, Argument(metavar="FILE", help="A record file, or a suite: a name, folder, zip or manifest.")],
    record_units: options.RecordUnits = None,
    dt: options.TimeStep = None,
    period: Annotated[list[float] | None, Option(metavar="T", help="Give Sa at this period in s; repeatable.")] = None,
    baseline: Annotated[int | None, Option(metavar="DEGREE", help="Take out a polynomial of this degree.")] = None,
    highpass: Annotated[float | None, Option(metavar="HZ", help="Filter out what is slower.")] = None,
    lowpass: Annotated[float | None, Option(metavar="HZ", help="Filter out what is faster.")] = None,
    target: Annotated[
        Path | None, Option(metavar="FILE", help="A spectrum to fit: 'period (s)' and 'Sa (g)', or OpenQuake's.")
    ] = None,
    target_units: options.TargetUnits = None,
    target_probability: options.TargetProbability = None,
    site: options.Site = None,
    select: Annotated[int | None, Option(metavar="N", help="Choose and scale the N that fit the target best.")] = None,
    between: Annotated[tuple[float, float] | None, Option(metavar="T T", help="The periods to fit over, in s.")] = None,
    largest_scale: Annotated[float, Option(metavar="F", help="In that fit, up or down.")] = 4.0,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="Write the components, as processed, to CSV files here.")
    ] = None,
    overwrite: options.Overwrite = False,
    plot: options.Plot = None,
    as_json: options.Json = False,
) -> None:
    """Peaks, duration and 5 % damped spectra of records; correct them, or choose those that fit a spectrum.

    Example: pierlab record RSN953_NORTHR_MUL009.AT2 --period 0.4 --period 1.0 --plot record.png
    """
    from pierlab.motions.suites import all_components

    if (target is None) != (select is None):
        raise InputError("--target and --select go together")
    read = all_components(file, record_units, options.number_or_text(dt))
    records, periods = [each.corrected(baseline, highpass, lowpass) for each in read], period or []
    spectrum = pl.read_spectrum(target, target_units, site, target_probability) if target else None
    fits: list[dict[str, float]] = [{} for _ in records]
    if spectrum and select is not None:
        chosen = pl.select_records(records, spectrum, select, between, largest_scale)
        records, fits = (
            [each.record for each in chosen],
            [{"scale": each.scale, "misfit": each.misfit} for each in chosen],
        )
    components: list[dict[str, Any]] = [_measures(each, periods) | fit for each, fit in zip(records, fits, strict=True)]
    if plot:
        from pierlab.plots.records import plot_records

        save_plot(plot, lambda axes: plot_records(records, axes, spectrum), columns=3)
    if out:
        _write(records, out, overwrite)
    if as_json:
        return print_json({"periods": periods, "components": components})
    orientation = {True: "vertical", False: "horizontal", None: "unknown"}
    return print_table(
        ["component", "orientation", *_HEADINGS.values(), *fits[0], *(f"Sa({each:g} s) (g)" for each in periods)],
        (
            [c["name"], orientation[c["vertical"]], *(c[key] for key in (*_HEADINGS, *fits[0])), *c["sa_g"]]
            for c in components
        ),
    )


def _measures(record: "Record", periods: list[float]) -> dict[str, Any]:
    plain = {key: getattr(record, key) for key in ("name", "vertical", *_HEADINGS)}
    return plain | {"significant_duration": record.significant_duration(), "sa_g": record.spectrum_g(periods)}


def _write(records: "list[Record]", folder: Path, overwrite: bool) -> None:
    import pandas as pd

    from pierlab.files.output import file_name, require_free

    if any(each.vertical is None for each in records):
        raise InputError(
            "--out: the file does not say which columns are horizontal; give its orientations in a manifest"
        )
    paths = [folder / f"{number}_{file_name(each.name)}.csv" for number, each in enumerate(records, 1)]
    for path in paths:
        require_free(path, overwrite)
    for path, each in zip(paths, records, strict=True):
        heading = "vertical (m/s2)" if each.vertical else "horizontal (m/s2)"
        table = pd.DataFrame({"time (s)": each.time, heading: each.acceleration})
        save_table(path, table.copy, overwrite)
