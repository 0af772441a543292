"""The probability of a limit state by age and intensity."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

import numpy as np
import pandas as pd

from pierlab.arrays import Floats
from pierlab.campaigns.shaking.limit_states import LimitState
from pierlab.notebook import Tabular
from pierlab.probability.exceedance import Exceedance
from pierlab.units import UnitSystem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Demand = Literal["event", "lifetime"]
DEMAND_TITLES = {"event": "event demand (the probe alone)", "lifetime": "lifetime demand (since construction)"}


@dataclass(frozen=True, eq=False)
class FragilityByAge(Tabular):
    """Every array is by age and Sa level."""

    demand: Demand
    limit: LimitState
    ages: list[float]
    levels_g: list[float]
    confidence: float
    estimate: Exceedance = field(repr=False)
    band: tuple[Floats, Floats] = field(repr=False)

    @property
    def threshold(self) -> float:
        """The drift limit, where that is the whole limit state."""
        return self.limit.values["drift"] if list(self.limit.values) == ["drift"] else np.nan

    @property
    def probability(self) -> Floats:
        return self.estimate.probability

    def table(self) -> pd.DataFrame:
        ages, levels = np.meshgrid(self.ages, self.levels_g, indexing="ij")
        columns = {
            "age": ages,
            "sa_g": levels,
            "threshold": np.full(ages.shape, self.threshold),
            "median_drift": self.estimate.median * self.threshold,
            "dispersion": self.estimate.dispersion,
            "probability": self.probability,
            "lower": self.band[0],
            "upper": self.band[1],
            "counted": self.estimate.counted,
            "collapse_fraction": self.estimate.collapse_fraction,
            "lives": self.estimate.samples.astype(int),
        }
        return pd.DataFrame(
            {"demand": self.demand} | {name: x.ravel() for name, x in columns.items()} | {"limit": str(self.limit)}
        )

    def plot(self, ax: "Axes | None" = None, units: UnitSystem = "si") -> "Axes":
        from pierlab.plots.fragility import plot_fragility

        title = f"{self.limit.in_words(units)}, {DEMAND_TITLES[self.demand]}"
        curves = (self.probability, self.estimate.counted, self.band)
        return plot_fragility(self.levels_g, self.ages, *curves, self.confidence, title, ax)
