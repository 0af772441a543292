"""The folder that a study writes: results.h5, report.html, figures, CSV tables and comparison.csv."""

import collections
import contextlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd
from matplotlib.axes import Axes

from pierlab.analyses.status import STATUSES
from pierlab.campaigns.result import CampaignResult
from pierlab.campaigns.shaking.shaking_result import ShakingResult
from pierlab.description.model import Model
from pierlab.description.schema import Part
from pierlab.errors import require_choice
from pierlab.files.output import require_free, write_text, write_whole
from pierlab.files.text import FilePath
from pierlab.plots.style import new_figure
from pierlab.report.audit import show_solver
from pierlab.report.campaigns.heading import day_of, subject_of
from pierlab.report.campaigns.settings import show_settings_table
from pierlab.report.closing import close_page
from pierlab.report.inputs import assumed_values, show_model
from pierlab.report.page import Page
from pierlab.report.spreadsheet import write_csv
from pierlab.results import store
from pierlab.units import UnitSystem

ResultT = TypeVar("ResultT", bound=CampaignResult)

_COMPARISON_COLUMNS = ["quantity", "published", "computed", "unit", "note"]


class Study:
    """What a study script is handed: the user's options, the report's `page`, and ways to write its files."""

    def __init__(
        self,
        name: str,
        out: FilePath,
        quick: bool = False,
        jobs: int | None = None,
        seed: int = 1,
        overwrite: bool = False,
        units: UnitSystem = "si",
        scheduler: str | None = None,
        variant: str | None = None,
        data: FilePath | None = None,
    ) -> None:
        self.name, self.quick, self.seed, self.units = name, quick, seed, units
        self._running = {"jobs": jobs, "scheduler": scheduler, "overwrite": overwrite}
        self.folder, self.data, self._variant = Path(out), None if data is None else Path(data), variant
        self.results_path = self.folder / "results.h5"
        # The report is written last, so a folder without one holds a study that is still to be finished.
        self.report_path = require_free(self.folder / "report.html", overwrite)
        self.page = Page(name)
        self._counts: collections.Counter[str] = collections.Counter()
        self._tables: dict[str, pd.DataFrame] = {}
        self._comparison: list[tuple[str, float, float, str, str]] = []
        self._shaken: list[ShakingResult] = []
        self._main: store.Stored | None = None

    @property
    def run_counts(self) -> dict[str, int]:
        return dict.fromkeys(STATUSES, 0) | self._counts

    def choose_variant(self, *choices: str) -> str:
        """The user's `--variant`, or the first."""
        require_choice("--variant", self._variant or choices[0], choices)
        return self._variant or choices[0]

    def campaign(self, name: str = "results") -> dict[str, Any]:
        """The arguments that run a campaign as the user asked, into `name`.h5."""
        return {"out": self.folder / f"{name}.h5", **self._running}

    def keep(self, result: ResultT) -> ResultT:
        """Count a campaign's runs. The first that is kept is the one in results.h5."""
        self._counts.update(result.run_counts)
        self._main = self._main or result.stored
        if isinstance(result, ShakingResult):
            self._shaken.append(result)
        return result

    def keep_analyses(self, model: Model, results: Iterable[Any]) -> None:
        """Count single analyses, each with a `status`. A study without a campaign stores its model and its tables."""
        runs = pd.DataFrame({"status": [result.status for result in results]})
        self._counts.update(runs["status"])
        self._main = self._main or store.Stored("study", model, self.seed, {"study": self.name}, {"runs": runs})

    def write_table(self, name: str, table: pd.DataFrame) -> None:
        """To `name`.csv, and into results.h5."""
        write_csv(table, self.folder / f"{name}.csv")
        self._tables[name] = table

    @contextlib.contextmanager
    def figure(self, name: str, caption: str, rows: int = 1, columns: int = 1) -> Iterator[list[Axes]]:
        """Axes to draw on; the figure then goes to `name`.png and onto the page."""
        figure, axes = new_figure(rows, columns)
        yield axes
        write_whole(self.folder / f"{name}.png", self.page.figure(figure, caption))

    def compare(self, quantity: str, published: float, computed: float, unit: str = "", note: str = "") -> None:
        self._comparison.append((quantity, float(published), float(computed), unit, note))

    def show_comparison(self) -> None:
        table = pd.DataFrame(self._comparison, columns=_COMPARISON_COLUMNS)
        self.write_table("comparison", table)
        self.page.table(table)

    def show_assumed(self, part: Part, reasons: Mapping[str, str], caption: str) -> None:
        self.page.table(assumed_values(part, reasons, self.units), caption)

    def show_inputs(self, model: Model, pier: str | None = None) -> None:
        """The structure to scale, or one pier of it, what was assumed, and every input."""
        show_model(self.page, model, self.units, pier)

    def finish(self, warnings: list[str]) -> None:
        """Close the report, and keep it in results.h5 too."""
        assert self._main is not None, "a study must keep a result"
        options = f" --variant {self._variant}" * bool(self._variant) + " --data DIR" * bool(self.data)
        command = f"pierlab study {self.name}{' --quick' * self.quick} --seed {self.seed}{options}"
        for result in self._shaken:
            self.page.heading(f"{subject_of(result)}: {len(result.runs):,} runs")
            show_settings_table(self.page, result, self.units, folded=True)
            show_solver(self.page, result)
        dated = Page(self.page.title)
        dated.text(f"The study was run on {day_of(datetime.now())}.")
        self.page.blocks[:0] = dated.blocks
        close_page(self.page, self.run_counts, warnings, command, self._main.versions)
        tables = self._main.tables | {f"study_{name}": table for name, table in self._tables.items()}
        store.write(replace(self._main, tables=tables, report=vars(self.page)), self.results_path, overwrite=True)
        write_text(self.report_path, self.page.html())
