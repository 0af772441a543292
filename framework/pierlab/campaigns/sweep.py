"""Run one analysis over many variants of a description."""

import contextlib
import inspect
import itertools
import json
import math
import re
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Unpack

import pierlab
from pierlab.analyses.attempt import attempt
from pierlab.campaigns.campaign import Campaign, Running
from pierlab.campaigns.runner import Row, Rows, Task
from pierlab.campaigns.sweep_result import SweepResult
from pierlab.description import paths
from pierlab.description.model import Model
from pierlab.description.schema import validate
from pierlab.description.unusual import unusual_values
from pierlab.errors import InputError, PierlabWarning, require_choice
from pierlab.files.output import plain_json
from pierlab.files.text import FilePath
from pierlab.units import si_value

Analysis = Callable[..., Any]
Cases = Mapping[str, Iterable[Any]] | Sequence[Mapping[str, Any]]

# By the names of the commands.
ANALYSES = {"section": "moment_curvature"} | {
    name: name for name in ("modal", "pushover", "cyclic", "history", "spectrum", "ductility", "assess", "design")
}
_MOST_CASES = 100_000
_LABEL = "label"


def sweep(
    model: Model,
    cases: Cases,
    analysis: str | Analysis = "pushover",
    out: FilePath | None = None,
    *,
    options: Mapping[str, Any] | None = None,
    **running: Unpack[Running],
) -> SweepResult:
    """Run every case of a list, or every combination of a grid such as `{"piers.P1.height": ["6 m", "8 m"]}`.

    A key is a path in the description, an argument of the analysis such as `axial`, or `label`. `options` are arguments
    for all cases. `analysis` is a command's name, or any function from a model to a result or a dict of numbers.
    """
    if isinstance(analysis, str):
        require_choice("analysis", analysis, ANALYSES)
    function: Analysis = getattr(pierlab, ANALYSES[analysis]) if isinstance(analysis, str) else analysis
    listed, shared = _listed(cases), dict(options or {})
    arguments = list(inspect.signature(function).parameters)[1:]
    keys = list(dict.fromkeys(key for case in listed for key in case))
    for key in shared:
        require_choice("options", key, arguments)
    for key in keys:
        if "." not in key:
            require_choice("cases", key, [*arguments, _LABEL, *Model.model_fields])
        elif not any(key.startswith(f"{other}.") for other in keys):
            model.value_at(key)  # a misspelt path would make every case invalid
    name = analysis if isinstance(analysis, str) else analysis.__name__
    with Campaign("sweep", model, 0, {"analysis": name, "options": shared}, out, **running) as campaign:
        tasks = {}
        for number, (case, cells) in enumerate(zip(listed, _cells(listed, keys), strict=True)):
            text = json.dumps(case, default=plain_json)
            if text in tasks:
                raise InputError(f"cases: case {number} repeats an earlier one: {text:.200}")
            changes = {key: value for key, value in case.items() if key not in (*arguments, _LABEL)}
            given = shared | {key: value for key, value in case.items() if key in arguments}
            plan = _Case(model, changes, function, given, campaign.timeout)
            tasks[text] = Task(text, plan, labels={"case": number} | cells)
        return SweepResult(campaign.run(list(tasks.values()), "Cases", {"varied": keys}))


def require_units(model: Model, case: Mapping[str, Any]) -> None:
    """Outside Python a dimensional value carries its unit, so refuse a bare number for one."""
    for key, value in case.items():
        if key in ("axial", "sa") and not isinstance(value, str):
            raise InputError(f"{key}: {value} has no unit")
        if "." in key and not isinstance(value, str):
            marked = model.model_dump(mode="json")
            with contextlib.suppress(InputError):  # a wrong path is reported by the sweep
                paths.set_value(marked, key, value)
            try:
                validate(Model, marked, "", from_file=True)
            except InputError as error:
                if bare := [
                    line
                    for line in str(error).split("\n")
                    if "has no unit" in line and re.match(f": {re.escape(key)}[.:]", line)
                ]:
                    raise InputError(bare[0][2:]) from None


def _listed(cases: Cases) -> list[dict[str, Any]]:
    if not isinstance(cases, Mapping):
        listed = [dict(case) for case in cases]
    else:
        if lone := [
            key for key, values in cases.items() if isinstance(values, str) or not isinstance(values, Iterable)
        ]:
            raise InputError(f"cases: {lone[0]} needs a list of values")
        combinations = itertools.islice(itertools.product(*cases.values()), _MOST_CASES + 1)
        listed = [dict(zip(cases, values, strict=True)) for values in combinations]
    if not any(listed) or len(listed) > _MOST_CASES:
        raise InputError(f"cases: give from 1 to {_MOST_CASES:,} cases that change something")
    return listed


def _cells(cases: list[dict[str, Any]], keys: list[str]) -> list[Row]:
    """A column of numbers in SI where every value of a key is one, and otherwise of text."""

    def number(value: Any) -> float | None:
        if isinstance(value, str):
            return si_value(value)
        return float(value) if isinstance(value, Real) and not isinstance(value, bool) else None

    def text(value: Any) -> str:
        return value if isinstance(value, str) else json.dumps(value, default=plain_json)

    columns: dict[str, list[Any]] = {}
    for key in keys:
        numbers = [number(case.get(key, math.nan)) for case in cases]
        columns[key] = [text(case.get(key, "")) for case in cases] if key == _LABEL or None in numbers else numbers
    return [dict(zip(keys, row, strict=True)) for row in zip(*columns.values(), strict=True)]


@dataclass(frozen=True)
class _Case:
    model: Model
    changes: dict[str, Any]
    analysis: Analysis
    arguments: dict[str, Any]
    timeout: float | None

    def run(self) -> Rows:
        tried = attempt(self._analyse, self.timeout)
        return tried.value or {"cases": [{"status": tried.status, "reason": tried.reason, "log": tried.log}]}

    def lost(self, log: str) -> Rows:
        return {"cases": [{"status": "crashed", "reason": log, "log": log}]}

    def _analyse(self) -> Rows:
        model = self.model.with_values(self.changes)
        with warnings.catch_warnings(record=True, action="always", category=PierlabWarning) as caught:
            result = self.analysis(model, **self.arguments)
        already = unusual_values(self.model)
        remarks = [each for each in unusual_values(model) if each not in already] + [str(w.message) for w in caught]
        facts = dict(result if isinstance(result, Mapping) else result.as_dict())
        case = {"status": "finished", "reason": "", "log": ""} | _scalars(facts) | {"warnings": "; ".join(remarks)}
        rows: Rows = {"cases": [case]}
        if hasattr(result, "table"):
            rows["curves"] = result.table().to_dict("records")
        for name, value in facts.items():
            if isinstance(value, list) and value and isinstance(value[0], Mapping):
                rows[name] = [_scalars(row) for row in value]
        return rows


def _scalars(facts: Mapping[str, Any], prefix: str = "") -> Row:
    row: Row = {}
    for key, value in facts.items():
        if isinstance(value, Mapping):
            row |= _scalars(value, f"{prefix}{key}_")
        elif value is None or isinstance(value, Real | str):
            row[prefix + key] = value if isinstance(value, str) else math.nan if value is None else float(value)
    return row
