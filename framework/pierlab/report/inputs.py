"""What a report says about a description."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from pierlab.description.model import Model
from pierlab.description.paths import value_at
from pierlab.description.schema import Part
from pierlab.plots.drawings import draw
from pierlab.report.page import Page
from pierlab.report.unconfirmed import unconfirmed_values
from pierlab.units import UnitSystem


def show_model(page: Page, model: Model, units: UnitSystem, pier: str | None = None) -> None:
    page.heading("The structure and its inputs")
    page.figure(draw(model, pier, units), "Drawn to scale from the description.")
    if model.assumed:
        page.table(assumed_values(model, model.assumed), "Assumed inputs.")
    if notes := unconfirmed_values(model):
        page.caution(f"Built-in values that were checked against no source: {' '.join(notes)}")
    rows = [
        (path, written(value), "assumed" if any(f"{path}.".startswith(f"{key}.") for key in model.assumed) else "")
        for path, value in leaves(model.model_dump(exclude_none=True, exclude={"assumed", "name"}))
    ]
    page.table(pd.DataFrame(rows, columns=["input", "value (SI)", ""]), "Every input, defaults included.", folded=True)


def leaves(data: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in data.items():
        if isinstance(value, dict):
            yield from leaves(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def assumed_values(part: Part, reasons: Mapping[str, str]) -> pd.DataFrame:
    given = part.model_dump(exclude_none=True)
    full = part.model_dump()
    rows = []
    for path, reason in reasons.items():
        is_table = isinstance(value_at(full, path), dict)
        rows.append((path, written(value_at(given if is_table else full, path)), reason))
    return pd.DataFrame(rows, columns=["input", "value (SI)", "why"])


def written(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(
            f"{key} = " + (f"({written(item)})" if isinstance(item, dict) else written(item))
            for key, item in value.items()
        )
    if isinstance(value, list | tuple):
        return "[" + "; ".join(map(written, value)) + "]"
    return f"{value:.4g}" if isinstance(value, float) else "default" if value is None else str(value)
