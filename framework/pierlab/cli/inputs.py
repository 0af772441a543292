"""Commands that look at input files. They work without OpenSees."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import pierlab as pl
from pierlab.cli import options
from pierlab.cli.output import print_facts, print_json, print_table
from pierlab.units import show


def check(
    model: options.ModelFile, pier: options.PierName = None, as_json: options.Json = False, units: options.Units = "si"
) -> None:
    """Check a description, and show what follows from it.

    Example: pierlab check pier.toml
    """
    from pierlab.assessment.summary import summarise

    summary = summarise(pl.load(model), pier)
    if as_json:
        return print_json(summary)
    print(f"{summary['name']}: the description is valid")
    for name, section in summary["sections"].items():
        facts = {
            "longitudinal steel": f"{section['bars']} bars, {section['steel_ratio']:.2%}",
            "ties by volume": f"{section['tie_ratio']:.2%}",
            "confined strength": show(section["confined_strength"], "stress", units),
            "crushing strain": section["crushing_strain"],
            "squash load": show(section["squash_load"], "force", units),
        }
        print_facts(f"Section {name}", facts)
    for name, described in summary["piers"].items():
        facts = {
            "columns": f"{described['columns']}, modelled as {described['model']}",
            "clear height": show(described["clear_height"], "height", units),
            "load on a column": f"{show(described['axial_load'], 'force', units)}, {described['axial_ratio']:.1%} of f'c Ag",
            "foundation": described["foundation"],
        }
        print_facts(f"Pier {name}", facts)
    if summary["assumed"]:
        print_facts("Assumed", summary["assumed"])
    return None


def record(
    file: Annotated[Path, Argument(metavar="FILE", help="A PEER AT2 file, or columns of text.")],
    record_units: options.RecordUnits = None,
    dt: options.TimeStep = None,
    period: Annotated[list[float] | None, Option(metavar="T", help="Give Sa at this period in s; repeatable.")] = None,
    as_json: options.Json = False,
) -> None:
    """Read a record, and give its peak and its 5 % damped spectrum.

    Example: pierlab record RSN953_NORTHR_MUL009.AT2 --period 0.4 --period 1.0
    """
    periods = period or []
    components: list[dict[str, Any]] = [
        {key: getattr(each, key) for key in ("name", "vertical", "dt", "npts", "pga_g")}
        | {"sa_g": each.spectrum_g(periods)}
        for each in pl.read_components(file, record_units, options.seconds(dt))
    ]
    if as_json:
        return print_json({"periods": periods, "components": components})
    orientation = {True: "vertical", False: "horizontal", None: "unknown"}
    return print_table(
        ["component", "orientation", "dt (s)", "points", "PGA (g)", *(f"Sa({each:g} s) (g)" for each in periods)],
        ([c["name"], orientation[c["vertical"]], c["dt"], c["npts"], c["pga_g"], *c["sa_g"]] for c in components),
    )
