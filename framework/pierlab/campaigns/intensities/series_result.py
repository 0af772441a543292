"""What the results of IDA and stripes share."""

from abc import abstractmethod
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from pierlab.analyses.drivers.history import HistoryResult
from pierlab.analyses.status import RESULTS
from pierlab.campaigns.intensities.fragility import Fragility
from pierlab.campaigns.intensities.series_plan import series_plans
from pierlab.campaigns.shaking.limit_states import FailedRuns, LimitState, column_of
from pierlab.campaigns.shaking.shaking_result import ShakingResult
from pierlab.errors import InputError
from pierlab.motions.intensity import INTENSITY_LABELS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SERIES = ["sample", "record_index"]


class SeriesResult(ShakingResult):
    @property
    def runs(self) -> pd.DataFrame:
        return self.stored.tables["runs"]

    @property
    def series(self) -> pd.DataFrame:
        """A row for each sample and record."""
        return self.stored.tables["series"]

    def repeat(self, run: int) -> HistoryResult:
        row = self._run_row(run)
        plan = series_plans(self.stored, self._nominal(), None)[row["sample"], row["record_index"]]
        return self._repeated(plan.specimen, plan.steps_to(row["im_g"]))

    def fragility(
        self,
        drift: float | str | None = None,
        *,
        component: str | None = None,
        failed: FailedRuns = "exclude",
        confidence: float = 0.9,
        **limits: str | float,
    ) -> Fragility:
        """For collapse, or for any of these limits, such as `drift=0.02` or `steel_strain=0.015`.

        Runs that failed are left out, or with `failed="exceed"` count as a collapse.
        """
        limit = self.limit_state({"drift": drift} | limits, component)
        runs, remarks = self._rated(limit, failed), []
        if count := int((~runs["status"].isin(RESULTS)).sum()):
            treatment = "are left out" if failed == "exclude" else "count as exceeding it"
            remarks.append(f"{count} of {len(runs)} runs have no result, and {treatment}")
        if runs["ratio"].isna().all():
            raise InputError("no run has a result to fit: each failed, or the mainshock alone caused collapse")
        fit, intensity = self._fit(str(limit), runs, confidence, remarks), self.stored.settings["intensity"]
        return replace(fit, intensity=intensity, period=self.period, warnings=[*fit.warnings, *self.warnings])

    @abstractmethod
    def _fit(self, limit: str, runs: pd.DataFrame, confidence: float, remarks: list[str]) -> Fragility: ...

    @abstractmethod
    def plot(self, measure: str = "drift", ax: "Axes | None" = None) -> "Axes": ...

    def _rated(self, limit: LimitState, failed: FailedRuns) -> pd.DataFrame:
        """The runs that had a structure to shake, with the `ratio` of demand to limit."""
        runs = self.runs.assign(ratio=limit.ratios(self.runs, failed))
        return runs.merge(self.series.loc[self.series["mainshock_status"] != "collapsed", SERIES])

    def _labels(self, title: str, measure: str) -> tuple[str, str, str]:
        if column_of(measure) not in self.runs:
            raise InputError(f"these runs have no {measure}")
        settings = self.stored.settings
        name = column_of(measure).replace("_", " ").capitalize() + (
            " (m)" if "displ" in measure or "open" in measure else ""
        )
        way = settings["direction"] if settings["components"] == "one" else "both directions"
        heading = f"{title} of {settings['pier'] or self.model.name}, {way}"
        return heading, name, f"{INTENSITY_LABELS[settings['intensity']]} (g)"


def weights_of(runs: pd.DataFrame, generator: np.random.Generator | None) -> np.ndarray:
    """How often each row is drawn. Records and samples are drawn whole, since their runs are not independent."""
    weights = np.ones(len(runs), dtype=int)
    for key in SERIES if generator else ():
        assert generator is not None
        kinds, members = np.unique(runs[key], return_inverse=True)
        weights *= generator.multinomial(len(kinds), np.full(len(kinds), 1 / len(kinds)))[members]
    return weights
