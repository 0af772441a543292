"""Commands that give verdicts."""

import collections
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

import pierlab as pl
from pierlab.cli import options
from pierlab.cli.output import print_json, print_table, require_results, save_plot, save_table
from pierlab.units import UnitSystem, show

if TYPE_CHECKING:
    from pierlab.assessment.assess import Assessment
    from pierlab.assessment.capacity.pier_capacity import PierCapacity
    from pierlab.assessment.check import Check

Report = Annotated[Path | None, Option("--report", metavar="FILE.html", help="Write the calculation, for a checker.")]
CanadianLevels = Annotated[
    bool, Option("--canadian-levels", help="Also show the damage levels of CSA S6-14 and BC MoTI.")
]


def assess(
    model: options.ModelFile,
    pier: options.PierName = None,
    direction: Annotated[
        Literal["longitudinal", "transverse", "both"] | None,
        Option(help="Of the load on a pier alone: longitudinal by default, and both with --report."),
    ] = None,
    load: options.Load = "mass",
    criteria: Annotated[
        Literal["aashto", "caltrans"] | None,
        Option(help="Whose seismic checks to make, in place of the description's."),
    ] = None,
    canadian_levels: CanadianLevels = False,
    report: Report = None,
    beside_as_built: Annotated[bool, Option("--beside-as-built", help="Also assess it without its jackets.")] = False,
    csv: options.Csv = None,
    overwrite: options.Overwrite = False,
    plot: options.Plot = None,
    age: options.Age = None,
    as_json: options.Json = False,
    units: options.Units = "si",
) -> None:
    """The displacement at each damage level, the failure mode that governs, and demand against capacity.

    Example: pierlab assess bridge.toml --report calculation.html
    """
    described = pl.load(model).with_values({"seismic.criteria": criteria}) if criteria else pl.load(model)
    result = pl.assess(described, direction or ("both" if report else "longitudinal"), pier, load, beside_as_built, age)
    save_plot(plot, lambda ax: result.plot(ax, units, canadian_levels))
    if report:
        pl.write_report(result, report, units=units, overwrite=overwrite, canadian_levels=canadian_levels, source=model)
    save_table(csv, result.table, overwrite)
    if as_json:
        print_json(result.as_dict())
    else:
        for capacity in result.piers:
            _print_capacity(capacity, units, canadian_levels)
            print()
        print_checks(result.checks, units, result.not_checked)
        if result.as_built:
            _print_beside(result.as_built, result)
        _print_report(report)
    require_results(result.endings)


def design(
    model: options.ModelFile,
    pier: options.PierName = None,
    direction: options.Direction = "longitudinal",
    report: Report = None,
    csv: options.Csv = None,
    overwrite: options.Overwrite = False,
    plot: options.Plot = None,
    as_json: options.Json = False,
    units: options.Units = "si",
) -> None:
    """Capacity design by RPOA-2008: forces, the behaviour factor q, and the steel of each pier. Plots are in --direction.

    Example: pierlab design bridge.toml --plot curves.png
    """
    result = pl.design(pl.load(model), pier)
    if report:
        pl.write_report(result, report, units=units, overwrite=overwrite, source=model)
    count = len(result.piers)
    save_plot(
        plot,
        lambda axes: [
            x.plot(direction, ax, units) for x, ax in zip(result.piers, axes if count > 1 else [axes], strict=True)
        ],
        count,
    )
    save_table(csv, result.table, overwrite)
    if as_json:
        return print_json(result.as_dict())
    forces = {"force": result.forces, "over q": result.reduced_forces} | (
        {"by RPA-88": result.rpa88_forces} if result.rpa88_forces else {}
    )
    print_table(
        ["direction", "period (s)", "q", *forces],
        (
            [way, result.periods[way], q, *(show(x[way], "force", units) for x in forces.values())]
            for way, q in result.q.items()
        ),
    )
    print()
    print_table(
        ["pier", "own q, longitudinal", "transverse", "steel in the hinge", "ratio", "outside it"],
        (
            [
                x.name,
                *x.rounds[-1].q.values(),
                show(x.steel_area, "area", units),
                f"{x.steel_ratio:.2%}",
                show(x.overstrength["steel_area_outside_hinge"], "area", units) if x.overstrength else None,
            ]
            for x in result.piers
        ),
    )
    print()
    print_checks(result.checks, units)
    return _print_report(report)


def _print_report(report: Path | None) -> None:
    if report:
        print(f"Report: {report.resolve()}")


def print_checks(checks: "list[Check]", units: UnitSystem, beside: Sequence[str] = ()) -> None:
    rows = [check.shown(units) for check in checks]
    if rows:
        print_table(list(rows[0]), (list(row.values()) for row in rows))
    counts = collections.Counter(check.verdict for check in checks)
    if beside:
        print("The code also requires these, which are not checked and do not enter the verdict:")
        print_table(None, ([each] for each in beside))
    print(f"Checks: {counts['pass']} pass, {counts['fail']} fail, {counts['not checked'] + len(beside)} not checked")


def _print_beside(as_built: "Assessment", retrofitted: "Assessment") -> None:
    rows = []
    for pair in zip(as_built.piers, retrofitted.piers, strict=False):
        for label, each in zip(("as built", "retrofitted"), pair, strict=True):
            found = [
                x
                for failure in (each.governing, each.best_estimate)
                for x in ((failure.mode, failure.drift) if failure else (None, None))
            ]
            rows.append([f"{each.curve.pier}, {each.curve.direction}", label, *found])
    print()
    print_table(["pier", "", "code check", "drift", "best estimate", "drift"], rows)
    print(f"Verdict: {as_built.verdict} as built, {retrofitted.verdict} retrofitted")


def _print_capacity(result: "PierCapacity", units: UnitSystem, canadian_levels: bool) -> None:
    curve, first = result.curve, result.governing
    if first:
        at = f"{show(first.displacement, 'length', units)} (a drift of {first.drift:.4f})"
        if (own := first.drift * result.layout.drift_length) < 0.99 * first.displacement:
            at = f"{at[:-1]}, and {show(own, 'length', units)} from the columns' base)"
        mode = first.mode.replace("_", " ")
        print(
            f"{curve.pier}, {curve.direction}: fails by {mode} in {first.where} at {at}, by the codes' conservative checks"
        )
    else:
        print(f"{curve.pier}, {curve.direction}: no failure up to a drift of {curve.peak_drift:.4f}: {curve.reason}")
    if estimate := result.best_estimate:
        at = f"{show(estimate.displacement, 'length', units)} (a drift of {estimate.drift:.4f})"
        cause = f" ({estimate.cause})" * (estimate.cause != estimate.mode)
        print(f"Best estimate, with no margin: {(estimate.mode + cause).replace('_', ' ')} in {estimate.where} at {at}")
    levels = result.shown_levels(canadian_levels)
    print_table(
        ["code", "level", "ends at", "drift", "where", "by", ""] if levels else None,
        (
            [
                *(level.code, level.level.replace("_", " ")),
                ("-" if level.after_failure else "not reached")
                if level.displacement is None
                else show(level.displacement, "length", units),
                *(level.drift, level.where, level.cause, "after failure" if level.after_failure else ""),
            ]
            for level in levels
        ),
    )
    if result.failures:
        rows = (
            [f.mode, f.basis, f.where, show(f.displacement, "length", units), show(f.base_shear, "force", units)]
            for f in filter(None, [*result.failures, result.best_estimate])
        )
        print()
        print_table(["failure", "basis", "where", "displacement", "base shear"], rows)
    if hinges := result.hinges():
        print()
        keys = ("name", "condition", "shear_ratio", "a", "b", "c", "io", "ls", "cp")
        print_table(
            ["hinge", "condition", "Vp/Vo", "a", "b", "c", "IO", "LS", "CP"], ([h[k] for k in keys] for h in hinges)
        )
    by_pushover = f"{result.ductility:.2f}" if result.ductility else "none"
    equations, note = result.caltrans.ductility, result.caltrans.note
    by_equations = (
        f"{equations:.2f} by the Caltrans equations" if equations > 0 else "the Caltrans equations do not hold"
    )
    print(f"Ductility capacity: {by_pushover} by the pushover, {by_equations}" + f" ({note})" * bool(note))
    print("Not checked: " + "; ".join(result.not_checked))
