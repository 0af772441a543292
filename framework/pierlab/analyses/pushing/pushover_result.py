"""A pushover's curve, with its events."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from pierlab.analyses.pushing.curve import StaticResult
from pierlab.analyses.pushing.curve_events import Event
from pierlab.analyses.response.failure_mode import FailureMode, first_failure
from pierlab.arrays import Floats
from pierlab.codes import csa_s6
from pierlab.description.parts.piers import Limits
from pierlab.units import UnitSystem

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

_PLOTTED = (
    "first_yield",
    "yield",
    "spalling",
    "life_safety",
    "shear_failure",
    "splice_failure",
    "ultimate",
    "strength_loss",
    "pile_yield",
    "pile_slip",
    "break",
)


@dataclass(frozen=True, eq=False)
class PushoverResult(StaticResult):
    events: list[Event] = field(repr=False)
    limits: Limits = field(repr=False)

    def first(self, *names: str) -> Event | None:
        """The earliest event with one of these names."""
        return next((event for event in self.events if event.name in names), None)

    @property
    def ultimate(self) -> Event | None:
        """The first hinge or column at its ultimate, or the loss of strength. Beyond it the curve is not capacity."""
        return self.first("ultimate", "strength_loss")

    @property
    def ultimate_drift(self) -> float | None:
        return self.ultimate.drift if self.ultimate else None

    @property
    def failure_mode(self) -> FailureMode | None:
        weakened = self.first("ultimate", "strength_loss")
        return first_failure(self.hinges, self.brittle, weakened.step if weakened else np.inf)

    @property
    def yield_drift(self) -> float | None:
        return event.drift if (event := self.first("yield")) else None

    @property
    def main_yield(self) -> Event | None:
        """What ductility is counted from: the first yield that is not of a reduced base, which is meant to yield early."""
        pins = {hinge.name for hinge in self.hinges if hinge.hinge.spec.is_outside}
        return next((x for x in self.events if x.name == "yield" and x.where not in pins), self.first("yield"))

    @property
    def peak_step(self) -> int:
        """Of the largest base shear up to the ultimate."""
        return int(np.abs(self.base_shear[: int(self.ultimate.step) + 2 if self.ultimate else None]).argmax())

    def strains(self) -> dict[str, Floats | list[str]]:
        """At each step, the largest strains in any hinge and the worst damage level by each code."""
        if not self.hinges:
            return {}
        strains = [hinge.strains for hinge in self.hinges]
        columns: dict[str, Floats | list[str]] = {
            "concrete_strain": np.array([each.concrete for each in strains]).max(axis=0),
            "core_strain": np.array([each.core for each in strains]).max(axis=0),
            "steel_strain": np.array([each.steel for each in strains]).max(axis=0),
        }
        for code in csa_s6.CODES:
            numbers = [csa_s6.level_numbers(code, h.hinge.member.section, h.strains, self.limits) for h in self.hinges]
            columns[code] = [csa_s6.level_name(number) for number in np.max(numbers, axis=0)]
        return columns

    def table(self) -> "pd.DataFrame":
        return super().table().assign(**self.strains())

    def as_dict(self) -> dict[str, Any]:
        marks = {"yield_drift": self.yield_drift, "ultimate_drift": self.ultimate_drift}
        return super().as_dict() | self.strains() | marks | {"events": [vars(event) for event in self.events]}

    def plot(self, ax: "Axes | None" = None, units: UnitSystem = "si") -> "Axes":
        from pierlab.plots.response import plot_pushover

        marks = {
            event.name: (event.displacement, event.base_shear)
            for event in reversed(self.events)
            if event.name in _PLOTTED
        }
        end = self.ultimate.displacement if self.ultimate else None
        title = f"Pushover of {self.pier}, {self.direction}"
        return plot_pushover(self.displacement, self.base_shear, dict(reversed(marks.items())), end, title, ax, units)
