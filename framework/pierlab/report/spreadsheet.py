"""CSV files that are safe to open in a spreadsheet."""

from pathlib import Path
from typing import Any

import pandas as pd

from pierlab.files.output import write_text
from pierlab.files.text import FilePath


def write_csv(table: pd.DataFrame, path: FilePath) -> None:
    safe = table.map(_as_text).rename(columns=_as_text)
    write_text(Path(path), safe.to_csv(index=False, float_format="%.8g", lineterminator="\n"))


def _as_text(value: Any) -> Any:
    """A spreadsheet would run a name that starts like a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
