"""A pier's capacity, in the codes' own terms."""

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from pierlab.analyses.for_checks.held_piers import push_pier
from pierlab.analyses.pushing.pusher import LoadShape
from pierlab.analyses.pushing.pushover_result import PushoverResult
from pierlab.arrays import Floats
from pierlab.assessment.capacity.ductility import Ductility, ductility_of
from pierlab.assessment.capacity.failures import Failure, Level, best_estimate, damage_levels, drift_levels, failures
from pierlab.codes import berry_eberhard, csa_s6
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.piers import Direction
from pierlab.notebook import Tabular
from pierlab.units import UnitSystem

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_NOTABLY_LESS = 0.8
_MOST_FROM_THE_BASE = 2.0  # the pier's yield displacement over the column's own


@dataclass(frozen=True, eq=False)
class PierCapacity(Tabular):
    layout: PierLayout = field(repr=False)
    curve: PushoverResult = field(repr=False)  # the way, forth or back, in which the pier fails sooner
    levels: list[Level]
    failures: list[Failure]
    not_checked: list[str]
    caltrans: Ductility
    best_estimate: Failure | None = None  # beside `failures`, which are by the codes' conservative checks
    estimated: PushoverResult | None = field(default=None, repr=False)  # the pushover behind it

    @property
    def governing(self) -> Failure | None:
        """None if the pushover ended before any failure; its `reason` says why."""
        return self.failures[0] if self.failures else None

    @property
    def ductility(self) -> float | None:
        """The top's displacement at failure over that at the first hinge's yield, by the pushover."""
        yielded = self.curve.main_yield
        return self.governing.displacement / abs(yielded.displacement) if self.governing and yielded else None

    @property
    def warnings(self) -> list[str]:
        """Of both pushovers."""
        found, by_code, estimate = self.curve.warnings, self.governing, self.best_estimate
        found = list(dict.fromkeys([*found, *(self.estimated.warnings if self.estimated else ())]))
        if estimate and estimate.drift < _NOTABLY_LESS * (by_code.drift if by_code else self.curve.peak_drift):
            found.append(
                f"tests suggest that it fails by {estimate.cause.replace('_', ' ')} at a drift of {estimate.drift:.4f}, "
                "sooner than the code's checks, on which the verdict rests"
            )
        return found

    def hinges(self) -> list[dict[str, str | float]]:
        """How ASCE 41 classed each hinge."""
        return [
            {
                "name": hinge.name,
                "axial_load": side.curve.axial_load,
                "strength": side.bilinear.yield_moment,
                "condition": side.code.condition or "",
                "shear_ratio": side.code.shear_ratio,
                **side.code.parameters._asdict(),
            }
            for hinge in self.curve.hinges
            if (side := hinge.leading_side).code
        ]

    def named(self, layout: PierLayout) -> "PierCapacity":
        """For a like pier under a like load."""
        return replace(self, layout=layout, curve=replace(self.curve, pier=layout.name))

    def as_dict(self) -> dict[str, Any]:
        curve, governing = self.curve, self.governing
        return {
            **{key: getattr(curve, key) for key in ("pier", "direction", "status", "reason", "peak_base_shear")},
            "failure_mode": governing.mode if governing else "",
            "failure_displacement": governing and governing.displacement,
            "failure_drift": governing and governing.drift,
            "best_estimate": self.best_estimate and vars(self.best_estimate),
            "ductility": self.ductility,
            "caltrans": self.caltrans.as_dict(),
            "levels": [vars(level) for level in self.levels],
            "failures": [vars(failure) for failure in self.failures],
            "hinges": self.hinges(),
            "not_checked": self.not_checked,
        }

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame([vars(level) for level in self.levels])

    def shown_levels(self, canadian: bool = False) -> list[Level]:
        """Those of the Canadian codes only if they are asked for, or the description sets their strains."""
        is_asked = canadian or bool(self.curve.limits.strains)
        return [level for level in self.levels if is_asked or level.code not in csa_s6.CODES.values()]

    def plot(self, ax: "Axes | None" = None, units: UnitSystem = "si", canadian: bool = False) -> "Axes":
        from pierlab.plots.response import plot_pushover

        curve, governing = self.curve, self.governing
        levels = self.shown_levels(canadian)
        code = levels[-1].code if levels else ""
        marks = {
            f"{code}: end of {level.level}": (level.displacement, level.base_shear or 0.0)
            for level in levels
            if level.code == code and level.displacement is not None and not level.after_failure
        }
        if governing:
            marks[f"code check: failure by {governing.mode}"] = governing.displacement, governing.base_shear
        title = f"Capacity of {curve.pier}, {curve.direction}"
        end = governing.displacement if governing else None
        if estimate := self.best_estimate:
            marks[f"best estimate: failure by {estimate.mode}"] = estimate.displacement, estimate.base_shear
        estimated = _forwards(self.estimated) if self.estimated else None
        return plot_pushover(*_forwards(curve), marks, end, title, ax, units, estimated)


def _sense(curve: PushoverResult) -> int:
    return 1 if curve.displacement[-1] >= 0 else -1


def _forwards(curve: PushoverResult) -> tuple[Floats, Floats]:
    """Its displacement and base shear, as if it were pushed in the positive sense."""
    return _sense(curve) * curve.displacement, _sense(curve) * curve.base_shear


def pier_capacity(model: Model, layout: PierLayout, direction: Direction, load: LoadShape) -> PierCapacity:
    """Pushed both ways, for the one in which it fails sooner."""
    curves = [push_pier(model, layout, direction, sign, load) for sign in (1, -1)]
    by_equations = ductility_of(model, layout, direction)
    both_ways = [_one_way(model, layout, curve, by_equations) for curve in curves]

    def reach(capacity: PierCapacity) -> float:
        return round(capacity.governing.drift if capacity.governing else capacity.curve.peak_drift, 5)

    capacity = min(both_ways, key=reach)
    if layout.pier.columns.hinge.is_by_code or layout.pier.columns.model == "elastic":
        return capacity
    sign = 1 if capacity.curve is curves[0] else -1
    senses = (sign, -sign) if layout.is_lopsided(direction) else (sign,)
    pushed = (push_pier(model, layout, direction, sense, load, best_estimate=True) for sense in senses)
    estimated = min(pushed, key=lambda curve: abs(curve.ultimate_drift or curve.peak_drift))
    return replace(capacity, best_estimate=best_estimate(estimated), estimated=estimated)


def _one_way(model: Model, layout: PierLayout, curve: PushoverResult, caltrans: Ductility) -> PierCapacity:
    found = failures(model, layout, curve)
    not_checked = []
    if layout.pier.columns.model == "elastic":
        not_checked.append("flexure of the columns: they are modelled as elastic")
    if layout.is_monolithic:
        not_checked.append(
            "the joint with the deck, and " * (not model.seismic) + "the deck's strength beside the joint"
        )
    elif layout.is_framed(curve.direction) and not model.seismic:
        not_checked.append("shear in the cap beam and its joints")
    if layout.pier.columns.base != "fixed":
        not_checked.append("shear and uplift in the pins at the columns' base")
    if layout.pier.columns.splice is None:
        not_checked.append("lap splices: none is described")
    not_checked.append("shear in piles and pile caps" if curve.piles else "the foundation's strength: it has no piles")
    failure = found[0] if found else None
    levels = drift_levels(curve, berry_eberhard.damage_drifts(model, layout, curve.direction), failure) + damage_levels(
        curve, failure
    )
    if reason := _beyond_the_equations(layout, curve, caltrans):
        caltrans = caltrans.withheld(reason)
    return PierCapacity(layout, curve, levels, found, not_checked, caltrans)


def _beyond_the_equations(layout: PierLayout, curve: PushoverResult, caltrans: Ductility) -> str:
    """Caltrans's are for a column that hinges at its ends, between parts that hardly move."""
    yields = [event for event in curve.events if event.name == "yield"]
    ends = {hinge.hinge.spec.end for hinge in curve.hinges if hinge.name in {event.where for event in yields}}
    if layout.is_framed(curve.direction) and "top" not in ends and ends & {"left", "right"}:
        return "the cap hinges instead of the columns"
    if math.isnan(caltrans.ductility):
        return caltrans.note
    if not caltrans.note or layout.pier.columns.model == "elastic":  # a fixed base, or no hinge to watch
        return ""
    if "base" not in ends and layout.moment_ratio(curve.direction) <= 1:
        return "the foundation gives way, and the columns do not hinge at their base"
    if curve.main_yield and abs(curve.main_yield.displacement) > _MOST_FROM_THE_BASE * caltrans.yield_displacement:
        held = layout.hold and layout.usage_ratio(curve.direction)
        return f"the foundation {'and the deck move' if held else 'moves'} more than the column bends"
    return ""
