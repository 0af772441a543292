"""Commands that give verdicts."""

from typing import TYPE_CHECKING

import pierlab as pl
from pierlab.cli import options
from pierlab.cli.output import print_json, print_table, require_results, save_plot
from pierlab.units import UnitSystem, show

if TYPE_CHECKING:
    from pierlab.assessment.assess import PierCapacity


def assess(
    model: options.ModelFile,
    pier: options.PierName = None,
    direction: options.Direction = "longitudinal",
    load: options.Load = "mass",
    plot: options.Plot = None,
    as_json: options.Json = False,
    units: options.Units = "si",
) -> None:
    """The displacement at each damage level, and the failure mode that governs.

    Example: pierlab assess pier.toml --direction transverse
    """
    result = pl.assess(pl.load(model), direction, pier, load)
    save_plot(plot, lambda ax: result.plot(ax, units))
    if as_json:
        print_json(result.as_dict())
    else:
        _print_capacity(result, units)
    if result.governing is None:
        require_results([(result.curve.status, result.curve.reason)])


def _print_capacity(result: "PierCapacity", units: UnitSystem) -> None:
    curve, first = result.curve, result.governing
    if first:
        at = f"{show(first.displacement, 'length', units)} (a drift of {first.drift:.4f})"
        print(f"{curve.pier}, {curve.direction}: fails by {first.mode.replace('_', ' ')} in {first.where} at {at}")
    else:
        print(f"{curve.pier}, {curve.direction}: no failure up to a drift of {curve.peak_drift:.4f}: {curve.reason}")
    print_table(
        ["code", "level", "ends at", "drift", "where", "by", ""],
        (
            [
                *(level.code, level.level.replace("_", " ")),
                "not reached" if level.displacement is None else show(level.displacement, "length", units),
                *(level.drift, level.where, level.cause, "after failure" if level.after_failure else ""),
            ]
            for level in result.levels
        ),
    )
    if result.failures:
        rows = (
            [f.mode, f.where, show(f.displacement, "length", units), show(f.base_shear, "force", units)]
            for f in result.failures
        )
        print()
        print_table(["failure", "where", "displacement", "base shear"], rows)
    if hinges := result.hinges():
        print()
        keys = ("name", "condition", "shear_ratio", "a", "b", "c", "io", "ls", "cp")
        print_table(
            ["hinge", "condition", "Vp/Vo", "a", "b", "c", "IO", "LS", "CP"], ([h[k] for k in keys] for h in hinges)
        )
    print("Not checked: " + "; ".join(result.not_checked))
