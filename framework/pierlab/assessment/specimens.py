"""Laboratory tests of columns, as ordinary descriptions. docs/validation.md gives the folder's layout."""

import hashlib
import math
import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, get_args

import numpy as np

from pierlab.analyses.response.failure_mode import FailureMode
from pierlab.arrays import Floats
from pierlab.description.model import Model
from pierlab.description.schema import validate
from pierlab.errors import InputError, require_choice, warn
from pierlab.files.headings import heading_factor, split_row
from pierlab.files.numbers import parse_number
from pierlab.files.tables import read_table
from pierlab.files.text import FilePath, read_text
from pierlab.files.workbooks import SUFFIXES
from pierlab.units import FORCE, LENGTH

_FORCE_KINDS = ("Feff provided", "Shear provided")


@dataclass(frozen=True, eq=False)
class Specimen:
    id: str
    name: str
    model: Model = field(repr=False)
    displacement: Floats = field(repr=False)
    force: Floats = field(repr=False)  # the base moment over the length
    failure_mode: str = "flexure"  # as the experimenters saw it

    @property
    def series(self) -> str:
        """The experimenters, and the year."""
        found = re.match(r"\W*([^\s,]+).*?(\d{4})", self.name)
        return f"{found[1]} {found[2]}" if found else self.name

    @property
    def fingerprint(self) -> str:
        return (
            "sha "
            + hashlib.sha256(self.model.model_dump_json().encode() + self.displacement.tobytes()).hexdigest()[:12]
        )

    @property
    def protocol(self) -> Floats:
        """The turning points, which fix the same path."""
        path = np.append(0.0, self.displacement)
        path = path[np.append(True, np.diff(path) != 0)]
        return np.asarray(path[1:][np.append(np.diff(np.sign(np.diff(path))) != 0, True)])


def read_specimens(folder: FilePath) -> list[Specimen]:
    """From `properties.csv` and `histories/` in the folder, or else in each of its subfolders that has them.

    A row that cannot be built is left out with a warning.
    """
    tables = (
        _tables(Path(folder), "properties") or _tables(Path(folder), "*/properties") or [Path(folder, "properties.csv")]
    )
    specimens = [specimen for table in tables for specimen in _read_table(table)]
    if repeated := [name for name, count in Counter(each.id for each in specimens).items() if count > 1]:
        raise InputError(f"{tables[0] if len(tables) == 1 else folder}: more than one row has the id {repeated[0]}")
    return specimens


def _tables(folder: Path, pattern: str) -> list[Path]:
    """A workbook counts only where it has no CSV beside it."""
    found = {file.with_suffix(""): file for suffix in (*SUFFIXES, ".csv") for file in folder.glob(pattern + suffix)}
    return sorted(found.values())


def _read_table(table: Path) -> list[Specimen]:
    lines = [(number, line) for number, line in enumerate(read_text(table)[0].split("\n"), 1) if line.strip(" ,;\t")]
    start = next((at for at, (_, line) in enumerate(lines) if "l_inflection" in line.lower()), None)
    if start is None:
        raise InputError(f"{table}: has no row of headings with L_Inflection; see docs/validation.md")
    delimiter = max(",;\t", key=lines[start][1].count)
    headings, specimens = [heading.lower() for heading in split_row(lines[start][1], delimiter)], []
    causes = []
    for number, line in lines[start + 1 :]:
        try:
            specimens.append(
                _specimen(_Row(dict(zip(headings, split_row(line, delimiter), strict=False)), table, number))
            )
        except InputError as error:
            causes.append(f"line {number}, is left out: {error}")
    if not specimens:
        raise InputError(f"{table}: has no usable row; {causes[0] if causes else 'it has only headings'}")
    for cause in causes:
        warn(f"{table}, {cause}")
    return specimens


@dataclass(frozen=True)
class _Row:
    cells: dict[str, str]
    source: Path
    line: int

    def text(self, key: str) -> str:
        if not self.cells.get(key.lower()):
            raise InputError(f"{key} is missing")
        return self.cells[key.lower()]

    def number(self, key: str, unit: float = 1.0, required: bool = True) -> float:
        """Zero means missing, where a value is required."""
        value = parse_number((self.cells.get(key.lower()) or "0").replace(",", "."), key, self.line) * unit
        if required and not value:
            raise InputError(f"{key} is missing")
        return value


def _specimen(row: _Row) -> Specimen:
    def rebar(yielding: str, ultimate: str) -> dict[str, Any]:
        return {
            "type": "rebar",
            "yield_strength": row.number(yielding, 1e6),
            "ultimate_strength": row.number(ultimate, 1e6, False) or None,
        }

    name, length, load = row.text("Name"), row.number("L_Inflection", 1e-3), row.number("AxLoad", 1e3, False)
    lap = row.number("Splice_mm", 1e-3, False)
    description = {
        "name": name,
        # Its own weight is next to nothing, but gives an unloaded column some mass.
        "materials": {"concrete": {"type": "concrete", "strength": row.number("fpc", 1e6), "unit_weight": 1.0}}
        | {"bars": rebar("fyl", "fsul"), "ties": rebar("fyt", "fsut")},
        "sections": {"column": _section(row) | {"concrete": "concrete"}},
        "piers": {
            "specimen": {
                "height": length,
                "weight": load,
                "p_delta": False,
                "columns": {"section": "column", "segments": 1, "splice": {"length": lap} if lap else None},
            }
        },
    }
    require_choice("P_Delta", row.text("P_Delta").capitalize(), _FORCE_KINDS)
    displacement, force = _history(row.source.parent / "histories", row.text("id"))
    if row.text("P_Delta").lower().startswith("shear"):
        force = force + load * displacement / length
    failure = re.sub(r"[\W_]+", "_", row.cells.get("failure", "").strip().lower()) or "flexure"
    require_choice("Failure", failure, get_args(FailureMode))
    model = validate(Model, description, name, from_file=False)
    return Specimen(row.text("id"), name, model, displacement, force, failure)


def _section(row: _Row) -> dict[str, Any]:
    require_choice("Type", row.text("Type").capitalize(), ("Spiral", "Rectangular"))
    bars = {"size": row.number("dlb", 1e-3), "steel": "bars"}
    if row.text("Type").lower() == "spiral":
        tie = row.number("dsp", 1e-3)
        return {
            "shape": "circular",
            "diameter": row.number("Diameter", 1e-3),
            "cover": row.number("cc", 1e-3) - tie / 2,
            "bars": bars | {"count": round(row.number("nlb"))},
            "ties": {"type": "spiral", "size": tie, "spacing": row.number("s", 1e-3), "steel": "ties"},
        }
    along, across = (round(row.number(key, required=False)) + 2 for key in ("nib_par", "nib_per"))
    if not math.isclose(2 * (along + across) - 4, row.number("nlb")):
        raise InputError(f"nib_par and nib_per give {2 * (along + across) - 4} bars, but nlb is {row.number('nlb'):g}")
    legs = dict.fromkeys(("legs_along_depth", "legs_along_width"), round(row.number("nsl")))
    return {
        "shape": "rectangular",
        "depth": row.number("Depth", 1e-3),
        "width": row.number("Width", 1e-3),
        "cover": row.number("cc_par", 1e-3),
        "bars": bars | {"along_depth": along, "along_width": across},
        "ties": {
            "type": "hoop",
            "size": row.number("dtb_rcs", 1e-3),
            "spacing": row.number("s_rcs", 1e-3),
            "steel": "ties",
        }
        | legs,
    }


def _history(folder: Path, name: str) -> tuple[Floats, Floats]:
    candidates = [file for file in _tables(folder, "*") if file.stem.lstrip("0") == name.lstrip("0")]
    if len(candidates) != 1:
        raise InputError(f"{folder} should hold one file named {name}.csv")
    table, columns, used = read_table(candidates[0]), [], []
    for dimension in (LENGTH, FORCE):
        sized = [
            (at, size) for at, heading in enumerate(table.headings) if (size := heading_factor(heading, dimension))
        ]
        if len(sized) != 1 or not table.values[:, sized[0][0]].any():
            raise InputError(f"{candidates[0]}: needs two columns, headed like disp_mm and force_kN")
        columns.append(table.values[:, sized[0][0]] * sized[0][1])
        used.append(sized[0][0])
    table.use_only(*used)
    return columns[0], columns[1]
