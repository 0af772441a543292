"""The rows of the tasks that have ended, and the tables that they make."""

import pickle
import sys
import zlib
from collections.abc import Iterator, Sequence

import pandas as pd

from pierlab.campaigns.running.runner import Row, Rows, Task

TASKS = "tasks"  # the table that says how many rows each gave
_TASKS_AT_ONCE = 50


class FinishedTasks:
    """It keeps them packed, as the rows of a thousand lives would take hundreds of MB."""

    def __init__(self) -> None:
        self._packed: dict[str, bytes] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._packed)

    def __contains__(self, key: str) -> bool:
        return key in self._packed

    def add(self, key: str, rows: Rows, seconds: float) -> None:
        self._packed[key] = zlib.compress(pickle.dumps((rows, seconds)), 1)

    def add_tables(self, tables: dict[str, pd.DataFrame]) -> None:
        starts = dict.fromkeys(tables[TASKS].columns[2:], 0)
        for task in tables[TASKS].to_dict("records"):
            own = {name: tables[name].iloc[start : start + task[name]] for name, start in starts.items()}
            starts = {name: start + task[name] for name, start in starts.items()}
            self.add(task["key"], {name: x.to_dict("records") for name, x in own.items()}, task["seconds"])  # type: ignore[misc]

    def tables(self, tasks: Sequence[Task]) -> dict[str, pd.DataFrame]:
        """Each in the order of these tasks."""
        parts: dict[str, list[pd.DataFrame]] = {}
        counts = []
        for at in range(0, len(tasks), _TASKS_AT_ONCE):
            by_table: Rows = {}
            for task in tasks[at : at + _TASKS_AT_ONCE]:
                rows, seconds = pickle.loads(zlib.decompress(self._packed[task.key]))
                counts.append((task.key, seconds, {name: len(own) for name, own in rows.items()}))
                for name, own in rows.items():
                    by_table.setdefault(name, []).extend(task.labels | _sharing_texts(row) | task.labels for row in own)
            for name, own in by_table.items():
                # Unless it is copied, a column of text keeps every value of its rows alive.
                parts.setdefault(name, []).extend([pd.DataFrame(own).copy()] * bool(own))
        tables = {name: _joined(frames) for name, frames in parts.items()}
        listed = ({"key": key, "seconds": x} | dict.fromkeys(parts, 0) | sizes for key, x, sizes in counts)
        return tables | {TASKS: pd.DataFrame(listed)}


def _sharing_texts(row: Row) -> Row:
    """The same name, status or warning is in thousands of rows."""
    return {key: sys.intern(value) if type(value) is str else value for key, value in row.items()}


def _joined(frames: list[pd.DataFrame]) -> pd.DataFrame:
    table = pd.concat(frames, ignore_index=True).infer_objects() if frames else pd.DataFrame()
    return table.fillna({column: "" for column in table if not pd.api.types.is_numeric_dtype(table[column])})
