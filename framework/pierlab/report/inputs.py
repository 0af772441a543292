"""What a report says about a description: its assumed values, and the unconfirmed defaults that it relies on."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from pierlab.description.hinges import Hinge
from pierlab.description.materials import Concrete
from pierlab.description.model import Model
from pierlab.description.paths import value_at
from pierlab.description.piles import PipePile
from pierlab.description.schema import Part
from pierlab.description.soils import Clay, Sand
from pierlab.plots.drawings import draw
from pierlab.report.page import Page
from pierlab.units import UnitSystem


def show_model(page: Page, model: Model, units: UnitSystem) -> None:
    page.heading("The structure and its inputs")
    page.figure(draw(model, units=units), "Drawn to scale from the description.")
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


def unconfirmed_values(model: Model) -> list[str]:
    """The built-in values in use that were checked against no source; docs/unconfirmed.md lists them all."""
    columns = [pier.columns for pier in model.piers.values()]
    hinges = [each.hinge for each in columns if each.model == "hinge"]
    rules = {hinge.rule for hinge in hinges}
    layers = [layer for soil in model.soils.values() for layer in soil.layers]
    used = {
        "Concrete's modulus is 5000 √f'c (MPa) where the description gives none.": any(
            isinstance(material, Concrete) and material.modulus is None for material in model.materials.values()
        ),
        "Takeda's α = 0.5 and β = 0 are taken as the usual values for columns.": any(
            hinge.rule == "takeda" and hinge.alpha == Hinge().alpha for hinge in hinges
        ),
        "ASCE 41's effective stiffness is 0.3 to 0.7 of the gross.": any(
            each.hinge.rule != "takeda" and each.stiffness_factor is None for each in columns
        ),
        "In ASCE 41-13 ties count half when wider apart than d / 2.": "asce41-13" in rules,
        "ASCE 41-17's equations for circular columns, and its limits for splices.": "asce41-17" in rules,
        "BC MoTI's strains for extensive damage and probable replacement.": bool(rules - {"takeda"}),
        "Clay's strain at half its strength.": any(isinstance(x, Clay) and x.strain_50 is None for x in layers),
        "The p-y curve of stiff clay.": any(layer.model == "stiff_clay" for layer in layers),
        "Sand's friction on a pile: its angle, and its peak at 2.54 mm.": any(isinstance(x, Sand) for x in layers),
        "Terzaghi's rules for the subgrade modulus.": any(layer.model.startswith("terzaghi") for layer in layers),
        "A pipe's fill adds 0.4 of its gross EI.": any(
            isinstance(pile, PipePile) and pile.fill and pile.fill_stiffness_factor == 0.4
            for pile in model.piles.values()
        ),
    }
    return [note for note, applies in used.items() if applies]
