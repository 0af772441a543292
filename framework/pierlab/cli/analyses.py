"""Commands that run one analysis."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import pierlab as pl
from pierlab.cli import options
from pierlab.cli.demands import print_by_direction, print_peaks
from pierlab.cli.output import (
    print_facts,
    print_json,
    print_period_basis,
    print_table,
    require_results,
    save_plot,
    save_table,
)
from pierlab.errors import warn
from pierlab.units import UnitSystem, show

if TYPE_CHECKING:
    from pierlab.analyses.drivers.cyclic import CyclicResult
    from pierlab.analyses.pushing.curve import StaticResult
    from pierlab.analyses.pushing.pushover_result import PushoverResult


def section(
    model: options.ModelFile,
    name: options.SectionName = None,
    axial: Annotated[str, Option(metavar="LOAD", help='Such as "4500 kN"; compression is positive.')] = "0 kN",
    direction: options.Direction = "longitudinal",
    negative: Annotated[bool, Option("--negative", help="Compress the bottom face instead of the top.")] = False,
    csv: options.Csv = None,
    overwrite: options.Overwrite = False,
    plot: options.Plot = None,
    age: options.Age = None,
    as_json: options.Json = False,
    units: options.Units = "si",
) -> None:
    """Moment-curvature of a section, up to its first limit.

    Example: pierlab section pier.toml --section column --axial "4500 kN"
    """
    result = pl.moment_curvature(options.load(model, age), name, axial, direction, negative)
    save_table(csv, result.table, overwrite)
    save_plot(plot, lambda ax: result.plot(ax, units))
    if as_json:
        return print_json(result.as_dict())

    def point(moment: float, curvature: float) -> str:
        return f"{show(moment, 'moment', units)} at {show(curvature, 'curvature', units)}"

    facts = {
        "first yield": point(result.first_yield_moment, result.first_yield_curvature),
        "idealised yield": point(result.plastic_moment, result.yield_curvature),
        "ultimate": point(result.moment[-1], result.ultimate_curvature),
        "governed by": result.governed_by.replace("_", " "),
        "curvature ductility": result.curvature_ductility,
        "EI / gross EI": result.stiffness_factor,
        "confined strength": show(result.confined_strength, "stress", units),
    }
    return print_facts(f"Section {result.name} under {show(result.axial_load, 'force', units)}", facts)


def modal(
    model: options.ModelFile,
    modes: Annotated[int, Option(metavar="N", help="How many periods.")] = 3,
    pier: options.PierName = None,
    direction: options.Direction = "longitudinal",
    no_p_delta: options.NoPDelta = False,
    age: options.Age = None,
    as_json: options.Json = False,
    units: options.Units = "si",
) -> None:
    """Periods and effective masses under the gravity load.

    Example: pierlab modal pier.toml --modes 4
    """
    result = pl.modal(options.load(model, age), modes, pier, direction, not no_p_delta)
    if len(result.periods) < modes:
        warn(f"the model's lumped masses give only {len(result.periods)} modes")
    if as_json:
        return print_json(result.as_dict())
    print_table(
        ["mode", "period (s)", "longitudinal mass", "transverse mass", "vertical mass"],
        (
            [number, period, *(f"{ratio:.1%}" for ratio in ratios)]
            for number, (period, ratios) in enumerate(zip(result.periods, result.mass_ratios, strict=True), 1)
        ),
    )
    return print_period_basis(result.period_basis)


def pushover(
    model: options.ModelFile,
    drift: Annotated[float, Option(help="The target, as a ratio; negative pushes the other way.")] = 0.05,
    load: options.Load = "top",
    pier: options.PierName = None,
    direction: options.Direction = "longitudinal",
    angle: options.Angle = None,
    no_p_delta: options.NoPDelta = False,
    plot: options.Plot = None,
    plot_piles: options.PlotPiles = None,
    age: options.Age = None,
    as_json: options.Json = False,
    units: options.Units = "si",
) -> None:
    """Push a pier sideways, and mark yield, spalling and the ultimate.

    Example: pierlab pushover pier.toml --drift 0.05 --direction transverse --plot pushover.png
    """
    result = pl.pushover(options.load(model, age), direction, drift, pier, not no_p_delta, load, angle=angle)
    if result.ultimate:
        warn(f"the ultimate is reached at a drift of {result.ultimate.drift:.4f}; beyond it the curve is not capacity")
    _show_static(result, plot, plot_piles, units)
    if as_json:
        print_json(result.as_dict())
    else:
        _print_static("Pushover", result, units, {})
        if result.events:
            print_table(
                ["event", "where", "drift", "displacement", "base shear"],
                (
                    [
                        f"{event.name} ({event.cause})" if event.cause else event.name,
                        event.where,
                        event.drift,
                        show(event.displacement, "length", units),
                        show(event.base_shear, "force", units),
                    ]
                    for event in result.events
                ),
            )
    require_results([(result.status, result.reason)])


def cyclic(
    model: options.ModelFile,
    protocol: Annotated[Path, Option(metavar="FILE", help="A column headed 'displacement (mm)' or another unit.")],
    protocol_units: Annotated[str | None, Option(metavar="U", help="Of a protocol that does not state them.")] = None,
    pier: options.PierName = None,
    direction: options.Direction = "longitudinal",
    angle: options.Angle = None,
    no_p_delta: options.NoPDelta = False,
    plot: options.Plot = None,
    plot_piles: options.PlotPiles = None,
    age: options.Age = None,
    as_json: options.Json = False,
    units: options.Units = "si",
) -> None:
    """Move a pier's top through a displacement protocol.

    Example: pierlab cyclic pier.toml --protocol cycles.csv --plot loops.png
    """
    result = pl.cyclic(options.load(model, age), protocol, direction, pier, not no_p_delta, angle, protocol_units)
    if result.passed_ultimate:
        warn("the protocol takes a hinge or a column past its ultimate; the model's strength there is not capacity")
    _show_static(result, plot, plot_piles, units)
    if as_json:
        print_json(result.as_dict())
    else:
        _print_static("Cyclic analysis", result, units, {"residual drift": result.residual_drift})
    require_results([(result.status, result.reason)])


def _show_static(
    result: "PushoverResult | CyclicResult", plot: Path | None, piles: Path | None, units: UnitSystem
) -> None:
    save_plot(plot, lambda ax: result.plot(ax, units))
    save_plot(piles, lambda axes: result.plot_piles(axes=axes, units=units), columns=3)


def _print_static(title: str, result: "StaticResult", units: UnitSystem, more: dict[str, Any]) -> None:
    facts = {
        "status": f"{result.status}: {result.reason}",
        "peak base shear": show(result.peak_base_shear, "force", units),
        "peak drift": result.peak_drift,
        "failure mode": (result.failure_mode or "none").replace("_", " "),
        **more,
        "hinge ductility": result.damage.hinge_ductility,
        "dissipated energy": show(round(result.damage.dissipated_energy, 3), "energy", units),
        "Park-Ang index": result.damage.park_ang,
    }
    if result.loosened_steps:
        facts["steps at a loosened tolerance"] = result.loosened_steps
    print_facts(f"{title} of {result.pier}, {result.direction}", facts)
    peaks = {name: {key: abs(x).max() for key, x in each.items()} for name, each in result.components.items()}
    print_peaks(peaks, units)


def history(
    model: options.ModelFile,
    records: Annotated[list[Path], Argument(metavar="RECORD...", help="Run in this order on the same pier.")],
    scale: Annotated[list[float] | None, Option(metavar="F", help="A factor: once for all, or once each.")] = None,
    sa: Annotated[list[str] | None, Option(metavar="A", help='Scale to this Sa(T1), such as "0.5 g".')] = None,
    record_units: options.RecordUnits = None,
    dt: options.TimeStep = None,
    component: Annotated[str | None, Option(metavar="N", help="Of a file with several: number or name.")] = None,
    components: options.Components = "one",
    time_step: options.LargestStep = None,
    pier: options.PierName = None,
    direction: options.Direction = "longitudinal",
    angle: options.Angle = None,
    no_p_delta: options.NoPDelta = False,
    plot: options.Plot = None,
    plot_piles: options.PlotPiles = None,
    age: options.Age = None,
    as_json: options.Json = False,
    units: options.Units = "si",
) -> None:
    """Time history of one record, or of a sequence with free vibration between.

    Example: pierlab history pier.toml mainshock.AT2 aftershock.AT2 --sa "0.5 g"
    """
    described = options.load(model, age)
    step = options.number_or_text(dt)
    if components == "one":
        chosen = [pl.read_record(path, record_units, step, component) for path in records]
    else:
        from pierlab.motions.suites import all_components

        chosen = all_components(records, record_units, step)
    result = pl.history(
        described, chosen, direction, scale or None, sa or None, pier, not no_p_delta, components, time_step, angle
    )
    if loosened := sum(event.loosened_steps for event in result.events):
        warn(f"{loosened} steps converged only at the loosened tolerance")
    save_plot(plot, result.plot)
    save_plot(plot_piles, lambda axes: result.plot_piles(axes, units), columns=3)
    if as_json:
        print_json(result.as_dict())
    else:
        way = f" ({direction})" * (components != "one")
        print(
            f"{result.pier}, {result.directions}: T1 = {result.period:.3f} s{way}, "
            f"collapse at a drift of {result.collapse_drift:.4f}{way}"
        )
        for motion in result.ground_motions if components != "one" else ():
            print("Ground motion: " + ", ".join(f"{name} ({acts})" for acts, name in motion.items()))
        print_period_basis(result.period_basis)
        print_table(
            ["main mode", "period (s)", "mass", "damping"],
            (
                [
                    ", ".join(filter(None, (x.direction, x.state))),
                    x.period,
                    f"{x.mass_ratio:.0%}",
                    f"{x.damping_ratio:.1%}",
                ]
                for x in result.modes
            ),
        )
        print()
        print_table(
            ["record", "scale", "status", "peak drift", "residual", "ductility", "energy", "Park-Ang", "energy error"],
            (
                [
                    *(name, e.scale, e.status, e.peak_drift, e.residual_drift, e.hinge_ductility),
                    show(round(e.dissipated_energy, 3), "energy", units) if e.dissipated_energy >= 0 else None,
                    e.park_ang,
                    f"{e.energy_error:.2%}" if e.energy_error >= 0 else None,
                ]
                for name, e in zip(result.names, result.events, strict=True)
            ),
        )
        failures = [(e.failure_mode, name) for name, e in zip(result.names, result.events, strict=True)]
        if first := next((f"{mode.replace('_', ' ')}, in {name}" for mode, name in failures if mode), None):
            print(f"Failure mode: {first}")
        if result.residual_note:
            print(f"Note: {result.residual_note}.")
        print_by_direction(result, units)
    require_results((event.status, event.log) for event in result.events)
