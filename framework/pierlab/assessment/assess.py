"""A pier's capacity, in the codes' own terms."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pierlab.analyses.push import PushoverResult
from pierlab.analyses.pushover import pushover
from pierlab.analyses.static import LoadShape
from pierlab.assessment.capacity import Failure, Level, damage_levels, failures
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.piers import Direction
from pierlab.units import UnitSystem

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class PierCapacity:
    curve: PushoverResult = field(repr=False)  # the way, forth or back, in which the pier fails sooner
    levels: list[Level]
    failures: list[Failure]
    not_checked: list[str]

    @property
    def governing(self) -> Failure | None:
        """None if the pushover ended before any failure; its `reason` says why."""
        return self.failures[0] if self.failures else None

    def hinges(self) -> list[dict[str, Any]]:
        """How ASCE 41 classed each hinge."""
        return [
            {"name": hinge.name, "axial_load": side.curve.axial_load, "strength": side.bilinear.yield_moment}
            | {"condition": side.code.condition or "", "shear_ratio": side.code.shear_ratio}
            | side.code.parameters._asdict()
            for hinge in self.curve.hinges
            if (side := hinge.leading_side).code
        ]

    def as_dict(self) -> dict[str, Any]:
        curve, governing = self.curve, self.governing
        return {
            **{key: getattr(curve, key) for key in ("pier", "direction", "status", "reason", "peak_base_shear")},
            "failure_mode": governing.mode if governing else "",
            "failure_displacement": governing and governing.displacement,
            "failure_drift": governing and governing.drift,
            "levels": [vars(level) for level in self.levels],
            "failures": [vars(failure) for failure in self.failures],
            "hinges": self.hinges(),
            "not_checked": self.not_checked,
        }

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame([vars(level) for level in self.levels])

    def plot(self, ax: "Axes | None" = None, units: UnitSystem = "si") -> "Axes":
        from pierlab.plots.response import plot_pushover

        curve, governing = self.curve, self.governing
        code = self.levels[-1].code if self.levels else ""
        marks = {
            f"{code}: end of {level.level}": (level.displacement, level.base_shear or 0.0)
            for level in self.levels
            if level.code == code and level.displacement is not None and not level.after_failure
        }
        if governing:
            marks[f"failure by {governing.mode}"] = governing.displacement, governing.base_shear
        title = f"Capacity of {curve.pier}, {curve.direction}"
        sign = 1 if curve.displacement[-1] >= 0 else -1
        end = governing.displacement if governing else None
        return plot_pushover(sign * curve.displacement, sign * curve.base_shear, marks, end, title, ax, units)


def assess(
    model: Model, direction: Direction = "longitudinal", pier: str | None = None, load: LoadShape = "mass"
) -> PierCapacity:
    """Push the pier both ways, and give the displacement at each damage level and the failure that comes first."""
    layout = model.layout(pier)
    both_ways = [_one_way(model, layout, direction, load, sign) for sign in (1, -1)]

    def reach(capacity: PierCapacity) -> float:
        return round(capacity.governing.drift if capacity.governing else capacity.curve.peak_drift, 5)

    return min(both_ways, key=reach)


def _one_way(model: Model, layout: PierLayout, direction: Direction, load: LoadShape, sign: int) -> PierCapacity:
    curve = pushover(model, direction, sign * model.limits.largest_drift, layout.name, load=load)
    found = failures(model, layout, curve)
    not_checked = []
    if layout.pier.columns.model == "elastic":
        not_checked.append("flexure of the columns: they are modelled as elastic")
    if layout.is_framed(direction):
        not_checked.append("shear in the cap beam and its joints")
    if layout.pier.columns.splice is None:
        not_checked.append("lap splices: none is described")
    not_checked.append("shear in piles and pile caps" if curve.piles else "the foundation's strength: it has no piles")
    return PierCapacity(curve, damage_levels(curve, found[0] if found else None), found, not_checked)
