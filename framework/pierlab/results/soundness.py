"""What must hold of any result file's contents. It is all that tells damage in one that is older than checksums."""

from typing import Any

import pandas as pd

from pierlab.analyses.status import STATUSES

_RUN = ("record_index", "record", "status", "peak_drift", "hinge_ductility")
# By kind: its tables, and the columns that they have unless they are empty.
_TABLES: dict[str, dict[str, tuple[str, ...]]] = {
    "ida": {
        "series": ("sample", "record_index", "mainshock_status"),
        "runs": ("sample", "im_g", "scale", *_RUN),
        "tasks": (),
    },
    "lifetime": {  # one that was derived for another hazard has no tasks
        "lives": ("life", "period"),
        "earthquakes": ("life", "age", "sa_g", *_RUN),
        "probes": ("life", "age", "sa_g", *_RUN),
    },
    "sweep": {"cases": ("case", "status"), "tasks": ()},
    "study": {"runs": ("status",)},
}
_TABLES["stripes"] = _TABLES["ida"]
_SETTINGS = {
    "ida": ("direction", "pier", "intensity", "components", "mainshock", "exact", "step_g", "largest_g"),
    "stripes": ("direction", "pier", "intensity", "components", "mainshock", "exact", "levels_g", "scales"),
    "lifetime": ("direction", "pier", "hazard", "ages", "levels_g", "past", "exact"),
    "sweep": ("analysis", "options"),
}
_TEXTS = {"record", "status", "mainshock_status", "key"}
_NEVER_ZERO = ("scale", "im_g", "sa_g", "peak_drift", "period", "collapse_drift")


def fault_in(kind: str, settings: dict[str, Any], tables: dict[str, pd.DataFrame], records: int) -> str:
    """Empty if there is none."""
    if missing := [key for key in _SETTINGS.get(kind, ()) if key not in settings]:
        return f"its settings lack {missing[0]}"
    for name, columns in _TABLES.get(kind, {}).items():
        if name not in tables:
            return f"it lacks the table {name}"
        table = tables[name]
        for column in columns if len(table) else ():
            if column not in table or pd.api.types.is_numeric_dtype(table[column]) == (column in _TEXTS):
                return f"the table {name} lacks the column {column}"
        if "status" in columns and len(table) and not table["status"].isin([*STATUSES, "invalid"]).all():
            return f"a status in the table {name} is none that pierlab writes"
        if "record_index" in columns and len(table) and not table["record_index"].between(0, records - 1).all():
            return f"the table {name} has runs of a record that the file lacks"
        if kind != "sweep" and (lost := [x for x in _NEVER_ZERO if x in table and (table[x] == 0).any()]):
            return f"the column {lost[0]} of the table {name} has zeros, which no run gives"
    return _miscounted(tables) if "tasks" in tables else ""


def _miscounted(tables: dict[str, pd.DataFrame]) -> str:
    tasks = tables["tasks"]
    if list(tasks.columns[:2]) != ["key", "seconds"] or not tasks["key"].is_unique:
        return "its list of tasks is not whole"
    for name in tasks.columns[2:]:
        if name not in tables or tasks[name].dtype.kind != "i" or tasks[name].sum() != len(tables[name]):
            return f"the table {name} has not the rows that its tasks gave"
    return ""
