"""What a report says about a description: its assumed values, and the unconfirmed defaults that it relies on."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pierlab.description.hinges import Hinge
from pierlab.description.materials import Concrete
from pierlab.description.model import Model
from pierlab.description.paths import value_at
from pierlab.description.schema import Part


def assumed_values(part: Part, reasons: Mapping[str, str]) -> pd.DataFrame:
    given = part.model_dump(exclude_none=True)
    full = part.model_dump()
    rows = []
    for path, reason in reasons.items():
        is_table = isinstance(value_at(full, path), dict)
        rows.append((path, _written(value_at(given if is_table else full, path)), reason))
    return pd.DataFrame(rows, columns=["input", "value (SI)", "why"])


def _written(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(
            f"{key} = " + (f"({_written(item)})" if isinstance(item, dict) else _written(item))
            for key, item in value.items()
        )
    return f"{value:.4g}" if isinstance(value, float) else "default" if value is None else str(value)


def unconfirmed_values(model: Model) -> list[str]:
    """Built-in values that were checked against no source; docs/unconfirmed.md lists them all."""
    notes = []
    if any(isinstance(material, Concrete) and material.modulus is None for material in model.materials.values()):
        notes.append("Concrete's modulus is 5000 √f'c (MPa) where the description gives none.")
    hinged = [pier for pier in model.piers.values() if pier.columns.model == "hinge"]
    if any(pier.columns.hinge.rule == "takeda" and pier.columns.hinge.alpha == Hinge().alpha for pier in hinged):
        notes.append("Takeda's α = 0.5 and β = 0 are taken as the usual values for columns.")
    return notes
