"""What a sweep found."""

import json
from typing import TYPE_CHECKING, Any

import pandas as pd

from pierlab.analyses.status import RESULTS
from pierlab.campaigns.result import CampaignResult
from pierlab.campaigns.sweeps.case_plan import ANALYSES, Analysis, analysis_named, files_named, split_case
from pierlab.campaigns.sweeps.column_units import of_key, of_result, shown_unit
from pierlab.description.parts.commands import HOW_TO_TRUST
from pierlab.errors import InputError, require_choice
from pierlab.units import UnitSystem

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MAIN_RESULTS = (
    "ductility",
    "curvature_ductility",
    "failure_drift",
    "peak_base_shear",
    "peak_drift",
    "fundamental_periods_longitudinal",
)


class SweepResult(CampaignResult):
    @property
    def varied(self) -> list[str]:
        return list(self.stored.found["varied"])

    @property
    def runs(self) -> pd.DataFrame:
        """A row a case, in SI. The table `curves` has each case's own, and a pushover also gives `events`."""
        return self.table("cases")

    def repeat(self, run: int, analysis: Analysis | None = None) -> Any:
        """One case's whole result. A sweep of the user's own function needs that function again."""
        self._run_row(run)
        settings = self.stored.settings
        if analysis is None and settings["analysis"] not in ANALYSES:
            raise InputError(f"this sweep ran the function {settings['analysis']}; pass it to `repeat` in Python")
        function = analysis or analysis_named(settings["analysis"])
        changes, given = split_case(settings["options"] | json.loads(self.table("tasks")["key"][run]), function)
        if isinstance(given.get("records"), list):
            by_fingerprint = {record.fingerprint: record for record in self.stored.records}
            given["records"] = [by_fingerprint.get(each, each) for each in given["records"]]
        if not self.stored.trusted and (named := files_named(given)):
            raise InputError(f"this case would read {named[0]!r:.100}, which its result file names. {HOW_TO_TRUST}")
        return function(self.model.with_values(changes).with_trust(self.stored.trusted), **given)

    @property
    def results(self) -> list[str]:
        """The numeric columns that the analysis gave, the most telling first."""
        names = [name for name in self.runs.select_dtypes("number") if name not in ("case", *self.varied)]
        return sorted(map(str, names), key=lambda name: (*_MAIN_RESULTS, name).index(name))

    def in_units(self, units: UnitSystem | None) -> tuple[pd.DataFrame, dict[str, str]]:
        """The cases as people read them, and each column's heading with its unit. With None they stay in SI."""
        cases, headings = self.runs.copy(), {str(name): str(name) for name in self.runs}
        analysis = self.stored.settings["analysis"]
        for name in map(str, self.runs.select_dtypes("number")):
            own = of_key(self.model, name, analysis) if name in self.varied else of_result(name, analysis)
            unit, size = shown_unit(own, units)
            cases[name] = cases[name] / size
            headings[name] = name.replace("_", " ") + f" ({unit})" * bool(unit)
        return cases, headings

    def plot(
        self, y: str | None = None, x: str | None = None, ax: "Axes | None" = None, units: UnitSystem | None = None
    ) -> "Axes":
        """A result against one varied key, with a line for each combination of the others. In SI, unless `units` are given."""
        from pierlab.plots.sweep import plot_sweep

        cases, headings = self.in_units(units)
        done = cases[cases["status"].isin(RESULTS)]
        if done.empty or not self.results:
            raise InputError("no case of this sweep gave a number to plot")
        keys = [key for key in self.varied if key != "label"] or self.varied
        x, y = x or max(keys, key=lambda key: done[key].nunique()), y or self.results[0]
        require_choice("x", x, map(str, done.columns))
        require_choice("y", y, self.results)
        others = [key for key in keys if key != x and done[key].nunique() > 1]
        groups = done.groupby(others, sort=False, dropna=False) if others else [((), done)]
        lines = [
            (dict(zip(others, values, strict=True)), rows[x].tolist(), rows[y].tolist()) for values, rows in groups
        ]
        settings = self.stored.settings
        pier = f" of {name}" if (name := settings["options"].get("pier")) and "pier" not in self.varied else ""
        return plot_sweep(lines, x, y, headings, f"{self.model.name}: {settings['analysis']}{pier}", ax)
