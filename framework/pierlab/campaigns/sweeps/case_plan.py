"""One case of a sweep: the task that a worker runs."""

import contextlib
import inspect
import math
import os
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

import pierlab
from pierlab.analyses.attempt import attempt
from pierlab.campaigns.running.runner import Row, Rows
from pierlab.description.model import Model
from pierlab.description.validation.unusual import unusual_values
from pierlab.errors import InputError, PierlabWarning, require_choice
from pierlab.files.protocol import read_protocol
from pierlab.motions.record import Record
from pierlab.motions.suites import earthquakes
from pierlab.notebook import HasTable

Analysis = Callable[..., Any]
# By the names of the commands.
ANALYSES = {"section": "moment_curvature"} | {
    name: name for name in ("modal", "pushover", "cyclic", "history", "spectrum", "ductility", "assess", "design")
}
LABEL = "label"


def analysis_named(name: str) -> Analysis:
    require_choice("analysis", name, ANALYSES)
    function: Analysis = getattr(pierlab, ANALYSES[name])
    return function


def arguments_of(analysis: Analysis) -> list[str]:
    return list(inspect.signature(analysis).parameters)[1:]


def split_case(case: Mapping[str, Any], analysis: Analysis) -> tuple[dict[str, Any], dict[str, Any]]:
    """Its changes to the description, and its arguments of the analysis."""
    arguments = arguments_of(analysis)
    changes = {key: value for key, value in case.items() if key not in (*arguments, LABEL)}
    return changes, {key: value for key, value in case.items() if key in arguments}


def with_files_read(case: Mapping[str, Any], shared: Mapping[str, Any]) -> dict[str, Any]:
    """Workers may see none of the user's files. One that cannot be read is left for its case to report."""
    read, given = dict(case), {**shared, **case}
    with contextlib.suppress(InputError):
        if "records" in case or ("records" in given and "components" in case):
            chosen = earthquakes(given["records"], given.get("components", "one"))
            read["records"] = [record for recording in chosen for record in recording]
        if isinstance(given.get("protocol"), str | os.PathLike) and {"protocol", "protocol_units"} & set(case):
            read["protocol"] = read_protocol(given["protocol"], given.get("protocol_units"))
            read |= {"protocol_units": None} if "protocol_units" in given else {}
    return read


def files_named(arguments: Mapping[str, Any]) -> list[Any]:
    """Among a stored case's arguments, once its records have been put back."""
    records, protocol = arguments.get("records", []), arguments.get("protocol")
    named = [x for x in (records if isinstance(records, list) else [records]) if not isinstance(x, Record)]
    return named + [protocol] * isinstance(protocol, str)


@dataclass(frozen=True)
class CasePlan:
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
        if isinstance(result, HasTable):
            rows["curves"] = [{str(key): x for key, x in row.items()} for row in result.table().to_dict("records")]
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
