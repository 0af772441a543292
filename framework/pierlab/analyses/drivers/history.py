"""Time-history analysis of one record or a sequence."""

import math
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pierlab.analyses.dynamic.damping import MainMode
from pierlab.analyses.dynamic.earthquake import EventResult, Shaking
from pierlab.analyses.dynamic.life import Course, Step
from pierlab.analyses.dynamic.sequence import run_sequence
from pierlab.analyses.dynamic.setup import Setup, prepare
from pierlab.analyses.response import cautions
from pierlab.analyses.response.link_log import ByDirection
from pierlab.analyses.response.pile_log import plot_piles
from pierlab.analyses.status import RESULTS
from pierlab.arrays import plain
from pierlab.description.model import Model
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.errors import InputError, warn
from pierlab.mechanics.ageing.ages import Age, aged
from pierlab.motions.intensity import factor_for
from pierlab.motions.suites import Components, SuiteSource, earthquakes
from pierlab.notebook import Tabular
from pierlab.units import UnitSystem

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_TITLE_WIDTH = 70  # letters
_OF_A_PIER = ("peak_drift", "residual_drift", "hinge_ductility", "plastic_rotation", "concrete_strain", "steel_strain")


@dataclass(frozen=True, eq=False)
class HistoryResult(Tabular):
    pier: str
    direction: Direction
    period: float
    collapse_drift: float
    events: list[EventResult]
    period_basis: str  # how T1 was found, for a bridge with sliders or keys
    modes: list[MainMode]  # those that matter, with their damping
    warnings: list[str]
    collapse_drifts: dict[str, dict[Direction, float]]  # by pier, in its own axes
    residual_note: str = ""  # what to bear in mind about the residual drifts
    ground_motions: list[dict[str, str]] = field(default_factory=list)  # of each event, the records by direction
    angle: float = 0.0  # by which those directions are turned anticlockwise

    @property
    def names(self) -> list[str]:
        """Of each event, with all of its records."""
        return [_named(records) for records in self.ground_motions]

    @property
    def directions(self) -> str:
        """Those of the shaking, in words."""
        *first, last = self.ground_motions[0]
        turned = f", turned by {math.degrees(self.angle):g}°" * bool(self.angle)
        return f"{', '.join(first)} and " * bool(first) + last + turned

    def as_dict(self) -> dict[str, Any]:
        last = self.events[-1]
        peak = max(event.peak_drift for event in self.events if event.trace) if self.events[0].trace else None
        overall = {"status": last.status, "peak_drift": peak, "residual_drift": last.residual_drift}
        events = [event.as_dict() | {"by_direction": _by_direction(event)} for event in self.events]
        own = {key: value for key, value in vars(self).items() if key != "angle"}
        return own | overall | {"events": events, "modes": [vars(mode) for mode in self.modes]}

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        named = [{f"{way}_record": name for way, name in x.items() if len(x) > 1} for x in self.ground_motions]
        return pd.DataFrame([event.as_row() | records for event, records in zip(self.events, named, strict=True)])

    def demands(self) -> "pd.DataFrame":
        """A row for each earthquake, component and demand: its peak along each of the support's own axes, and `overall`."""
        import pandas as pd

        rows = []
        for number, event in enumerate(self.events):
            parts = _by_direction(event)
            alone = {name: {key: getattr(event, key) for key in _OF_A_PIER} for name in parts}
            for name, overall in (event.components or alone).items():
                own = parts.get(name, {})
                for key in {**own, **overall}:
                    peaks = {"overall": overall.get(key, math.nan)} | own.get(key, {})
                    rows.append((number, name, key, *(peaks.get(way, math.nan) for way in (*DIRECTIONS, "overall"))))
        return pd.DataFrame(rows, columns=["event", "component", "demand", *DIRECTIONS, "overall"])

    def traces(self) -> "pd.DataFrame":
        """A row for each time step of each earthquake."""
        import pandas as pd

        keys = ["time", "drift", "displacement", "base_shear", *["cross_drift"] * (len(self.ground_motions[0]) > 1)]
        tables = [
            pd.DataFrame({"event": number} | {key: getattr(event.trace, key) for key in keys})
            for number, event in enumerate(self.events)
            if event.trace
        ]
        return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=["event", *keys])

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        from pierlab.plots.response import plot_drift_history

        runs = []
        for event, records in zip(self.events, self.ground_motions, strict=True):
            if trace := event.trace:
                labels = [f"{way}: {name}" if len(records) > 1 else name for way, name in records.items()]
                labels[0] += f" ({event.status})"
                runs.append((trace.time, dict(zip(labels, (trace.drift, trace.cross_drift, None), strict=False))))
        title = [f"Drift of {self.pier}, {self.directions}"]
        title += [f"under {self.names[0]}"] * (len(self.events) == 1 and len(self.ground_motions[0]) > 1)
        title += ["Each line is of the pier that drifts most that way"] * (len(self.collapse_drifts) > 1)
        return plot_drift_history(runs, "\n".join(textwrap.fill(line, _TITLE_WIDTH) for line in title), ax)

    def plot_piles(self, axes: "list[Axes] | None" = None, units: UnitSystem = "si") -> "list[Axes]":
        """Deflection, moment and shear with depth, at the largest drift."""
        traces = [event.trace for event in self.events if event.trace]
        return plot_piles(max(traces, key=lambda trace: abs(trace.drift).max()).piles if traces else [], 0, axes, units)

    @classmethod
    def of(cls, setup: Setup, steps: Sequence[Step], course: Course[Setup] | None = None) -> "HistoryResult":
        events, warnings = run_sequence(setup, steps, keep_traces=True, course=course), list(setup.warnings)
        ways = [(*DIRECTIONS, "vertical")[axis] for axis in setup.axes]
        records = [
            {way: record.name for way, record in zip(ways, (x.shaking.record, *x.shaking.others), strict=True)}
            for x in steps
        ]
        for event, name in zip(events, map(_named, records), strict=True):
            if event.status == "finished" and not event.at_rest:
                warnings.append(f"{name}: it was still vibrating at the end, so its residual drift is approximate")
            warnings += [f"{name}: {each}" for each in event.warnings]
        for each in warnings:
            warn(each)
        has_yielded = any(event.hinge_ductility >= 1 for event in events)
        note = "".join(cautions.of_residual_drift(pier.layout.pier for pier in setup.spec.piers)) * has_yielded
        found = setup.period, setup.collapse_drift, events, setup.period_basis, list(setup.damping.modes)
        shaken = records, setup.spec.angle
        return cls(setup.spec.name, setup.direction, *found, warnings, setup.collapse_drifts, note, *shaken)


def _named(records: dict[str, str]) -> str:
    return " + ".join(records.values())


def _by_direction(event: EventResult) -> ByDirection:
    """A run that failed has a trace, but no demands."""
    return event.trace.by_direction if event.trace and event.status in RESULTS else {}


def history(
    model: Model,
    records: SuiteSource,
    direction: Direction = "longitudinal",
    scale: float | Sequence[float] | None = None,
    sa: str | float | Sequence[str | float] | None = None,
    pier: str | None = None,
    p_delta: bool = True,
    components: Components = "one",
    time_step: str | float | None = None,
    angle: str | float | None = None,
    age: Age = None,
) -> HistoryResult:
    """Run the records one after another on the same structure, with free vibration after each.

    Scale them by a factor, or to a 5 % damped Sa(T1) such as "0.5 g": one value for all, or one for each.
    Of a pair, the first component acts along `direction`, turned anticlockwise by any `angle`.
    `time_step` is the largest step, in free vibration too.
    """
    model = aged(model, age)
    if scale is not None and sa is not None:
        raise InputError("give either a scale factor or an Sa to scale to, not both")
    chosen = earthquakes(records, components)
    setup = prepare(model, direction, pier, p_delta, components, time_step, angle)
    if sa is None:
        factors = _one_each(1.0 if scale is None else scale, len(chosen), "scale")
    else:
        targets = _one_each(sa, len(chosen), "sa")
        factors = [factor_for(each, target, setup.period) for each, target in zip(chosen, targets, strict=True)]
    steps = []
    for (first, *others), factor in zip(chosen, factors, strict=True):
        first.scaled(factor)  # refuses a factor that is not finite or not credible
        steps.append(Step(Shaking(first, factor, others=tuple(others))))
    return HistoryResult.of(setup, steps)


def _one_each(given: Any, count: int, name: str) -> list[Any]:
    values = [given] if isinstance(given := plain(given), str | int | float) else list(given)
    if len(values) not in (1, count):
        raise InputError(f"{name}: give one value, or one for each of the {count} records, not {len(values)}")
    return values * (count // len(values))
