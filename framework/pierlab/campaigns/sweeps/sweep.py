"""Run one analysis over many variants of a description."""

import contextlib
import itertools
import json
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any, Unpack

from pierlab.arrays import plain
from pierlab.campaigns.running.campaign import Campaign, Running
from pierlab.campaigns.running.runner import Row, Task
from pierlab.campaigns.sweeps.case_plan import (
    LABEL,
    Analysis,
    CasePlan,
    analysis_named,
    arguments_of,
    split_case,
    with_files_read,
)
from pierlab.campaigns.sweeps.sweep_result import SweepResult
from pierlab.description import paths
from pierlab.description.model import Model
from pierlab.description.schema import validate
from pierlab.errors import InputError, require_choice
from pierlab.files.output import plain_json
from pierlab.files.text import FilePath
from pierlab.motions.record import Record
from pierlab.sizes import MOST_STRUCTURES, require_within
from pierlab.units import si_value

Cases = Mapping[str, Iterable[Any]] | Sequence[Mapping[str, Any]]


def sweep(
    model: Model,
    cases: Cases,
    analysis: str | Analysis = "pushover",
    out: FilePath | None = None,
    *,
    options: Mapping[str, Any] | None = None,
    **running: Unpack[Running],
) -> SweepResult:
    """Run each case of a list or a DataFrame, or each combination of a grid such as `{"piers.P1.height": ["6 m", "8 m"]}`.

    A key is a path in the description, an argument of the analysis such as `axial`, or `label`. `options` are arguments
    for all cases. `analysis` is a command's name, or any function from a model to a result or a dict of numbers.
    """
    function = analysis_named(analysis) if isinstance(analysis, str) else analysis
    listed, shared, arguments = _listed(cases), plain(dict(options or {})), arguments_of(function)
    keys = list(dict.fromkeys(key for case in listed for key in case))
    for key in shared:
        require_choice("options", key, arguments)
    for key in keys:
        if "." not in key:
            require_choice("cases", key, [*arguments, LABEL, *Model.model_fields])
        elif not any(key.startswith(f"{other}.") for other in keys):
            model.value_at(key)  # a misspelt path would make every case invalid
    name, to_run = analysis if isinstance(analysis, str) else analysis.__name__, listed
    if isinstance(analysis, str):
        to_run, shared = [with_files_read(case, shared) for case in listed], with_files_read(shared, {})
    records = {
        each.fingerprint: each
        for case in (shared, *to_run)
        if isinstance(case.get("records"), list)
        for each in case["records"]
        if isinstance(each, Record)
    }
    settings = {"analysis": name, "options": shared}
    with Campaign("sweep", model, 0, settings, out, list(records.values()), **running) as campaign:
        tasks, asked = {}, set[str]()
        for number, (case, cells) in enumerate(zip(to_run, _cells(listed, keys), strict=True)):
            text = json.dumps(case, default=plain_json)
            if (as_given := json.dumps(listed[number], default=_as_given)) in asked:
                raise InputError(f"cases: case {number} repeats an earlier one: {as_given:.200}")
            asked.add(as_given)
            if text in tasks:  # it names other files with the same content
                text = json.dumps(case | {LABEL: as_given}, default=plain_json)
            changes, given = split_case(shared | case, function)
            plan = CasePlan(model, changes, function, given, campaign.timeout)
            tasks[text] = Task(text, plan, labels={"case": number} | cells)
        return SweepResult(campaign.run(list(tasks.values()), "Cases", {"varied": keys})).announced()


def _as_given(value: Any) -> Any:
    return [value.name, value.fingerprint] if isinstance(value, Record) else plain_json(value)


def require_units(model: Model, case: Mapping[str, Any]) -> None:
    """Outside Python a dimensional value carries its unit, so refuse a bare number for one."""
    for key, value in case.items():
        if key in ("axial", "sa", "time_step", "angle") and not isinstance(value, str):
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
    if hasattr(cases, "columns"):  # a DataFrame, in which an empty cell changes nothing
        rows = cases.astype(object).where(cases.notna(), None).to_dict("records")  # type: ignore[union-attr]
        listed = [{key: x for key, x in plain(row).items() if x is not None} for row in rows]
    elif not isinstance(cases, Mapping):
        listed = [plain(dict(case)) for case in itertools.islice(cases, MOST_STRUCTURES + 1)]
    else:
        if lone := [
            key for key, values in cases.items() if isinstance(values, str) or not isinstance(values, Iterable)
        ]:
            raise InputError(f"cases: {lone[0]} needs a list of values")
        axes = [plain(list(itertools.islice(plain(x), MOST_STRUCTURES + 1))) for x in cases.values()]
        require_within("cases", math.prod(map(len, axes)), MOST_STRUCTURES, "cases in a sweep")
        listed = [dict(zip(cases, values, strict=True)) for values in itertools.product(*axes)]
    require_within("cases", len(listed), MOST_STRUCTURES, "cases in a sweep")
    if not any(listed):
        raise InputError("cases: give one or more cases that change something")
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
        columns[key] = [text(case.get(key, "")) for case in cases] if key == LABEL or None in numbers else numbers
    return [dict(zip(keys, row, strict=True)) for row in zip(*columns.values(), strict=True)]
