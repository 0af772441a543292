"""What a report says about a description."""

import fnmatch
import itertools
from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from pierlab import units as measures
from pierlab.description.inputs import Input, inputs_of
from pierlab.description.model import Model
from pierlab.description.schema import Part
from pierlab.plots.drawings import draw
from pierlab.report.page import Page
from pierlab.report.unconfirmed import UNCONFIRMED_DEFAULTS, unconfirmed_values
from pierlab.units import Dimension, UnitSystem, unit_factor
from pierlab.working import digits

# By dimension, in SI and in US units: the first unit in which a value is at least 1, or else the last.
_UNITS = {
    measures.LENGTH: ("m mm", "ft in"),
    measures.AREA: ("m² mm²", "ft² in²"),
    measures.FORCE: ("kN", "kip"),
    measures.STRESS: ("MPa kPa", "ksi psf"),
    measures.UNIT_WEIGHT: ("kN/m³", "pcf"),
    measures.ACCELERATION: ("g", "g"),
    measures.ANGLE: ("deg", "deg"),
    measures.STIFFNESS: ("kN/mm", "kip/in"),
    measures.ROTATIONAL_STIFFNESS: ("kN·m/rad", "kip·ft/rad"),
    measures.COUPLING_STIFFNESS: ("kN/rad", "kip/rad"),
    measures.INERTIA: ("m⁴", "ft⁴"),
    measures.LINE_LOAD: ("kN/m", "kip/ft"),
    measures.SPEED: ("m/s", "mph"),
    measures.TEMPERATURE_CHANGE: ("degC", "degF"),
    measures.EXPANSION: ("/degC", "/degF"),
    measures.MOMENT: ("kN·m", "kip·ft"),
    measures.YEARLY_LOSS: ("mm/year", "in/year"),
    measures.DIFFUSION: ("mm²/year", "in²/year"),
}
_LEFT_OUT = ("name", "assumed", "age_remarks")
_NAMED_TABLES = ("materials", "sections", "soils", "piles", "foundations", "piers", "decks", "bearings", "abutments")


def show_model(page: Page, model: Model, units: UnitSystem, pier: str | None = None, folded: bool = True) -> None:
    page.heading("The structure and its inputs")
    page.figure(draw(model, pier, units), "Drawn to scale from the description.")
    if model.assumed:
        page.table(assumed_values(model, model.assumed, units), "Assumed inputs.")
    if notes := unconfirmed_values(model):
        page.caution("These built-in values were checked against no source:")
        page.items(notes)
    shown = [x for x in inputs_of(model) if x.path[0] not in _LEFT_OUT and x.value not in (None, ())]
    rows = [
        (".".join(table), [_entry(model, each, len(table), units) for each in inputs])
        for table, inputs in itertools.groupby(shown, key=_table_of)
    ]
    page.inputs(rows, folded)


def _table_of(found: Input) -> tuple[str, ...]:
    """The row that it stands in."""
    listed = next((at for at, key in enumerate(found.path[:-1]) if at and key.isdigit()), None)
    return found.path[: listed + 1 if listed else 2 if found.path[0] in _NAMED_TABLES else 1]


def _entry(model: Model, found: Input, known: int, units: UnitSystem) -> dict[str, str]:
    path, mark = ".".join(found.path), "default" * found.is_default
    if path in model.assumed or (not found.is_default and any(path.startswith(f"{key}.") for key in model.assumed)):
        mark = "assumed"
    elif found.is_default and any(fnmatch.fnmatchcase(path, pattern) for pattern in UNCONFIRMED_DEFAULTS):
        mark = "unconfirmed"
    return {"key": ".".join(found.path[known:]), "value": with_unit(found.value, found.dimension, units), "mark": mark}


def with_unit(value: Any, dimension: Dimension | None, units: UnitSystem) -> str:
    if isinstance(value, list | tuple):
        return "[" + "; ".join(with_unit(item, dimension, units) for item in value) + "]"
    if not isinstance(value, float):
        return str(value).lower() if isinstance(value, bool) else written(value)
    if dimension is None:
        return digits(value)
    choices = _UNITS[dimension][units == "us"].split() if dimension in _UNITS else [dimension.si_unit]
    # Drawings give inches up to a yard.
    unit = next((x for x in choices if abs(value) >= unit_factor(x, dimension) * (3 if x == "ft" else 1)), choices[-1])
    return f"{digits(value / unit_factor(unit, dimension))} {unit}"


def leaves(data: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in data.items():
        if isinstance(value, dict):
            yield from leaves(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def assumed_values(part: Part, reasons: Mapping[str, str], units: UnitSystem = "si") -> pd.DataFrame:
    found = {".".join(each.path): each for each in inputs_of(part)}

    def value_of(path: str) -> str:
        if own := found.get(path):
            return with_unit(own.value, own.dimension, units)
        below = {key[len(path) + 1 :]: x for key, x in found.items() if key.startswith(f"{path}.") and not x.is_default}
        listed = (f"{key} = {with_unit(x.value, x.dimension, units)}" for key, x in below.items())
        return ", ".join(listed) or (
            value_of(path.rpartition(".")[0]) if path.rpartition(".")[2].isdigit() else "default"
        )

    return pd.DataFrame(
        [(path, value_of(path), why) for path, why in reasons.items()], columns=["input", "value", "why"]
    )


def written(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(
            f"{key} = " + (f"({written(item)})" if isinstance(item, dict) else written(item))
            for key, item in value.items()
        )
    if isinstance(value, list | tuple):
        return "[" + "; ".join(map(written, value)) + "]"
    return f"{value:.4g}" if isinstance(value, float) else "default" if value is None else str(value)
