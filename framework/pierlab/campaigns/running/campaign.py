"""What every campaign does around its tasks: take up earlier work, keep each task as it ends, and write the file."""

import contextlib
import json
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Any, Self, TypedDict, Unpack

from pierlab.campaigns.running.finished import TASKS, FinishedTasks
from pierlab.campaigns.running.progress import progress_bar
from pierlab.campaigns.running.runner import Rows, Task, run_tasks, worker_count
from pierlab.description.model import Model
from pierlab.description.schema import validate
from pierlab.errors import InputError, require_choice, warn
from pierlab.files.output import plain_json, require_free, require_place
from pierlab.files.text import FilePath
from pierlab.motions.hazard import hazard_from
from pierlab.motions.record import Record
from pierlab.results import store
from pierlab.results.corrections import MECHANICS
from pierlab.results.journal import Journal

_MECHANICS, _SOLVING = "mechanics", "solving"
_GROWING = "batches"  # the one setting that may differ when a campaign is taken up
_REMEDY = "choose another name, or pass --overwrite to replace it"


class Running(TypedDict, total=False):
    """How a campaign is run. None of it changes the numbers."""

    jobs: int | None  # worker processes; every core by default
    scheduler: str | None  # a dask scheduler's address
    timeout: float | None  # seconds for one run; 600 by default
    overwrite: bool
    progress: bool


class Campaign:
    """A context in which `out` is locked. What it already holds for the same inputs is kept, and not run again."""

    def __init__(
        self,
        kind: str,
        model: Model,
        seed: int,
        settings: dict[str, Any],
        out: FilePath | None,
        records: Sequence[Record] = (),
        **running: Unpack[Running],
    ) -> None:
        for option in running:
            require_choice(kind, option, Running.__annotations__)
        if not (0 <= seed < 2**63 and seed == int(seed)):
            raise InputError(f"seed: {seed} is not a whole number from 0 to 2^63")
        worker_count(running.get("jobs"))
        self.timeout = running.get("timeout", 600.0)
        if self.timeout is not None and not self.timeout > 0:
            raise InputError(f"timeout: {self.timeout} is not a positive number of seconds")
        self._running = running
        self._out = None if out is None else require_place(out)
        plain = json.loads(json.dumps(settings, default=plain_json))
        self._stored = store.Stored(kind, model, int(seed), plain | {_GROWING: []}, {}, list(records))
        self._done = FinishedTasks()
        self._in_file: store.Stored | None = None
        self._journal: Journal | None = None
        self._journal_is_stale = self._finished = False

    @property
    def inputs(self) -> store.Stored:
        """The records of the earlier work come first, so that they keep their numbers. `found` has its solver."""
        return self._stored

    def __enter__(self) -> Self:
        if self._out is not None:
            self._journal = Journal(self._out)
            try:
                self._take_up(self._out, self._journal)
            except BaseException:
                self._journal.close(finished=False)
                raise
        return self

    def __exit__(self, *_: object) -> None:
        if self._journal:
            self._journal.close(self._finished)

    def _take_up(self, out: Path, journal: Journal) -> None:
        overwrite = self._running.get("overwrite", False)
        if out.exists() and not overwrite:
            try:
                self._in_file = store.read(out, trusted=True)  # its description must be the caller's own
            except InputError as error:
                raise InputError(f"{error}; {_REMEDY}") from None
            self._adopt(_header(self._in_file), out)
            if TASKS not in self._in_file.tables:
                raise self.refusal("holds results that were derived from another campaign's")
            self._done.add_tables(self._in_file.tables)
        header, entries = journal.read()
        try:
            if header and entries:
                self._take_up_journal(header, entries, journal.path, overwrite)
        except (KeyError, TypeError, ValueError, AttributeError) as error:
            raise error if isinstance(error, InputError) else journal.damaged() from None

    def _take_up_journal(self, header: dict[str, Any], entries: dict[str, str], path: Path, overwrite: bool) -> None:
        self._journal_is_stale = True
        if overwrite and header.get(_MECHANICS) != MECHANICS:
            return
        try:
            self._adopt(header, path)
        except InputError:
            if overwrite:
                return
            raise
        for key, entry in entries.items():
            rows, seconds = json.loads(entry)
            for row in (row for table in rows.values() for row in table if "rescaled" in row):
                row.setdefault("solver", "opensees")  # the only one, when a journal without it was begun
            self._done.add(key, rows, seconds)
        self._journal_is_stale = False

    def _adopt(self, earlier: dict[str, Any], source: Path) -> None:
        own = _header(self._stored)
        # An earlier pierlab's description and hazard lack the keys that have been added since.
        described = validate(Model, earlier["inputs"]["description"], str(source), from_file=False)
        inputs = earlier["inputs"] | {"description": described.model_dump(mode="json")}
        if "hazard" in inputs and "hazard" in own["inputs"]:  # it may not have found the curve's measure
            unknown = [key for key in ("intensity", "period") if inputs["hazard"].get(key) is None]
            curve = hazard_from(inputs["hazard"], str(source), from_file=False).model_dump(mode="json")
            inputs["hazard"] = curve | {key: own["inputs"]["hazard"][key] for key in unknown}
        if changed := _first_difference(inputs, own["inputs"]):
            raise InputError(f"{source}: holds results for other inputs ({changed} differs); {_REMEDY}")
        unplaced, ordered = list(zip(own["records"], self._stored.records, strict=True)), []
        for wanted in earlier["records"]:
            found = next((pair for pair in unplaced if pair[0] == wanted), None)
            if found is None:
                raise InputError(f"{source}: holds results for a record that is now missing or changed; {_REMEDY}")
            unplaced.remove(found)
            ordered.append(found[1])
        if earlier["versions"] != own["versions"]:
            warn(f"{source}: was begun with other versions ({_first_difference(earlier['versions'], own['versions'])})")
        settings = self._stored.settings | {_GROWING: earlier[_GROWING]}
        if (mechanics := earlier.get(_MECHANICS, 1)) > MECHANICS:
            raise InputError(f"{source}: was begun by a later pierlab, whose mechanics differ; upgrade it")
        records, mechanics = ordered + [pair[1] for pair in unplaced], min(mechanics, self._stored.mechanics)
        solving = earlier.get(_SOLVING) or store.BEFORE_SOLVERS
        self.discard_unless(solving)  # a journal that has fallen back to OpenSees outdates its file
        self._stored = replace(self._stored, settings=settings, records=records, mechanics=mechanics, found=solving)

    def discard_unless(self, solving: store.Found) -> None:
        """Work that another solver did."""
        if self._stored.found.get("solver", solving["solver"]) != solving["solver"]:
            self._done, self._in_file, self._journal_is_stale = FinishedTasks(), None, True

    def refusal(self, cause: str) -> InputError:
        return InputError(f"{self._out}: {cause}; {_REMEDY}")

    def batches(self, samples: int) -> list[tuple[int, int]]:
        """The count of samples that each request added, and the count of records that it had."""
        batches = self._stored.settings[_GROWING]
        if (added := samples - sum(count for count, _ in batches)) < 0:
            raise self.refusal(f"holds {samples - added} samples, more than were asked for")
        if added:
            batches.append([added, len(self._stored.records)])
        return [(count, records) for count, records in batches]

    def run(self, tasks: Sequence[Task], label: str, found: store.Found) -> store.Stored:
        return self.finished(tasks) or self.keep(self.work(tasks, label, found))

    def finished(self, tasks: Sequence[Task]) -> store.Stored | None:
        """The file, if it has all of these already."""
        if dropped := set(self._done) - {task.key for task in tasks}:
            raise self.refusal(f"holds work that is no longer asked for ({min(dropped):.80})")
        self._finished = bool(self._in_file and len(self._in_file.tables[TASKS]) == len(tasks))
        return self._in_file if self._finished else None

    def work(self, tasks: Sequence[Task], label: str, found: store.Found) -> store.Stored:
        """Run what is not yet done, into the journal."""
        if self._out is not None:
            require_free(self._out, overwrite=True)
        earlier = [task for task in tasks if task.key in self._done and self._stored.mechanics < MECHANICS]
        if outdated := replace(self._stored, found=found, tables=self._done.tables(earlier)).outdated:
            raise self.refusal(f"its earlier work {outdated}. Old and new runs cannot be mixed")
        self._stored = replace(self._stored, mechanics=MECHANICS, found=found)
        if self._journal:
            self._journal.start(_header(self._stored), afresh=self._journal_is_stale)
        self._each([task for task in tasks if task.key not in self._done], label, self._note)
        return replace(self._stored, tables=self._done.tables(tasks))

    def beside(self, tasks: Sequence[Task], label: str) -> dict[str, Rows]:
        """By key, the rows of tasks that are no part of its tables."""
        done: dict[str, Rows] = {}
        self._each(tasks, label, lambda key, rows, _: done.update({key: rows}))
        return done

    def _note(self, key: str, rows: Rows, seconds: float) -> None:
        self._done.add(key, rows, seconds)
        if self._journal:
            self._journal.add(key, (rows, seconds))

    def _each(self, tasks: Sequence[Task], label: str, take: Callable[[str, Rows, float], None]) -> None:
        costs, running = {task.key: task.cost for task in tasks}, self._running
        with (
            progress_bar(label, len(tasks), sum(costs.values()), running.get("progress", True)) as advance,
            contextlib.closing(run_tasks(tasks, running.get("jobs"), running.get("scheduler"))) as ended,  # type: ignore[type-var]
        ):
            for key, rows, seconds in ended:
                take(key, rows, seconds)
                advance(costs[key])

    def keep(self, stored: store.Stored) -> store.Stored:
        now = datetime.now().astimezone().isoformat(timespec="seconds")
        stored = replace(stored, found=stored.found | store.Found(ended=now))
        if self._out is not None:
            store.write(stored, self._out, overwrite=True)
        self._finished = True
        return stored


def _header(stored: store.Stored) -> dict[str, Any]:
    settings = dict(stored.settings)
    batches = settings.pop(_GROWING, [])
    inputs = {"kind": stored.kind, "seed": stored.seed, **settings, "description": stored.model.model_dump(mode="json")}
    records = [record.fingerprint for record in stored.records]
    return {
        "inputs": inputs,
        "records": records,
        "versions": stored.versions,
        _GROWING: batches,
        _MECHANICS: stored.mechanics,
        _SOLVING: {key: x for key, x in stored.found.items() if key in ("solver", "solver_reason", "audit")},
    }


def _first_difference(earlier: Any, now: Any) -> str | None:
    """The path of a key whose values differ."""
    for key in {**earlier, **now}:
        first, second = earlier.get(key), now.get(key)
        if first != second:
            inner = isinstance(first, dict) and isinstance(second, dict) and _first_difference(first, second)
            return f"{key}.{inner}".removeprefix("description.") if inner else str(key)
    return None
