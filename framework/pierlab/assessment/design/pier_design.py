"""The result of one pier's capacity design."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pierlab.analyses.drivers.section import SectionResult
from pierlab.analyses.pushing.pushover_result import PushoverResult
from pierlab.assessment.check import Check
from pierlab.codes import rpoa
from pierlab.description.parts.piers import Direction
from pierlab.units import UnitSystem
from pierlab.working import Term

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ByDirection = dict[Direction, float]


@dataclass(frozen=True)
class Round:
    q: ByDirection  # that the steel was designed for
    steel_area: float  # of one column


@dataclass(frozen=True, eq=False)
class PierDesign:
    """Forces and curves are those of one column."""

    name: str
    elastic_shear: ByDirection
    reduced_shear: ByDirection
    rounds: list[Round]  # with the pier's own q
    settled: bool
    steel_area: float  # that the hinge needs at the bridge's q
    steel_ratio: float
    curves: dict[Direction, rpoa.CapacityCurve]  # with that steel, as are the pushovers
    pushovers: dict[Direction, PushoverResult] = field(repr=False)
    overstrength: dict[str, float]  # of the section as described; empty without its factor
    checks: list[Check] = field(repr=False)
    working: dict[Direction, list[Term]] = field(repr=False)  # the elastic shear, and the q that the steel earns
    sections: dict[Direction, SectionResult] = field(repr=False)  # with that steel

    def as_dict(self) -> dict[str, Any]:
        plain = {
            key: value for key, value in vars(self).items() if key not in ("pushovers", "checks", "working", "sections")
        }
        curves = {way: vars(curve) | {"ductility": curve.ductility} for way, curve in self.curves.items()}
        return plain | {"q": self.rounds[-1].q, "rounds": [vars(each) for each in self.rounds], "curves": curves}

    def plot(self, direction: Direction = "longitudinal", ax: "Axes | None" = None, units: UnitSystem = "si") -> "Axes":
        from pierlab.plots.response import plot_capacity

        curve, pushed = self.curves[direction], self.pushovers[direction]
        end = int(pushed.ultimate.step) + 2 if pushed.ultimate else None
        bilinear = (
            [0, curve.yield_displacement, curve.ultimate_displacement],
            [0, curve.yield_force, curve.ultimate_force],
        )
        demands = {"Elastic demand": self.elastic_shear[direction], "Demand over q": self.reduced_shear[direction]}
        pushover = pushed.displacement[:end], pushed.base_shear[:end] / pushed.column_shears.shape[1]
        return plot_capacity(bilinear, pushover, demands, f"{self.name}, {direction}", ax, units)
