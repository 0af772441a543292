"""One self-contained HTML page."""

import base64
import io
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import jinja2
import pandas as pd
from markupsafe import Markup, escape
from matplotlib.figure import Figure

_ENVIRONMENT = jinja2.Environment(
    loader=jinja2.PackageLoader("pierlab.report"), autoescape=True, trim_blocks=True, lstrip_blocks=True
)
_ENVIRONMENT.filters["symbols"] = lambda text: Markup(re.sub(r"_(\w+(?:,\w+)*)", r"<sub>\1</sub>", str(escape(text))))
_NARROW = 8.0  # inches: such a figure is printed at the scale of the wide ones


@dataclass
class Page:
    title: str
    blocks: list[dict[str, Any]] = field(default_factory=list)
    footer: str = ""  # on each printed sheet

    def heading(self, text: str) -> None:
        self.blocks.append({"kind": "heading", "text": text})

    def subheading(self, text: str) -> None:
        self.blocks.append({"kind": "subheading", "text": text})

    def contents(self) -> None:
        """Links to all the headings."""
        self.blocks.append({"kind": "contents"})

    def text(self, text: str) -> None:
        self.blocks.append({"kind": "text", "text": text})

    def caution(self, text: str) -> None:
        self.blocks.append({"kind": "caution", "text": text})

    def cautions(self, warnings: list[str]) -> None:
        self.blocks.append({"kind": "cautions", "entries": warnings})

    def verdict(self, verdict: str, lines: list[str]) -> None:
        self.blocks.append({"kind": "verdict", "text": verdict, "entries": lines})

    def facts(self, facts: Mapping[str, str]) -> None:
        self.blocks.append({"kind": "facts", "entries": list(facts.items())})

    def signatures(self, roles: list[str]) -> None:
        self.blocks.append({"kind": "signatures", "entries": roles})

    def working(self, title: str, about: str, rows: list[dict[str, str]], verdict: str = "") -> None:
        """Each row has a symbol, an equation, its numbers, the result, a meaning and a basis."""
        self.blocks.append({"kind": "working", "text": title, "about": about, "rows": rows, "verdict": verdict})

    def inputs(self, rows: list[tuple[str, list[dict[str, str]]]], folded: bool) -> None:
        """By table, each key with its value and its mark."""
        self.blocks.append({"kind": "inputs", "rows": rows, "folded": folded})

    def items(self, items: list[str]) -> None:
        self.blocks.append({"kind": "items", "entries": items})

    def table(self, table: pd.DataFrame, caption: str = "", folded: bool = False, marks: Sequence[str] = ()) -> None:
        """`marks` are the rows' verdicts."""
        numeric = [pd.api.types.is_numeric_dtype(column) for _, column in table.items()]
        rows = [list(zip(map(cell_text, row), numeric, strict=True)) for row in table.itertuples(index=False)]
        headings = [(str(name).replace("_", " "), right) for name, right in zip(table.columns, numeric, strict=True)]
        look = {"caption": caption, "folded": folded, "marks": list(marks)}
        self.blocks.append({"kind": "table", "headings": headings, "rows": rows} | look)

    def figure(self, figure: Figure, caption: str) -> bytes:
        """Returns it as a PNG."""
        file = io.BytesIO()
        figure.savefig(file, format="png", dpi=120)
        png = file.getvalue()
        look = {"caption": caption, "narrow": bool(figure.get_figwidth() < _NARROW)}
        self.blocks.append({"kind": "image", "data": base64.b64encode(png).decode()} | look)
        return png

    def html(self) -> str:
        return _ENVIRONMENT.get_template("page.html").render(vars(self))


def cell_text(value: Any) -> str:
    if not isinstance(value, float):
        return "" if value is None else str(value)
    if math.isnan(value):
        return "–"
    return f"{value:.0f}" if 1000 <= abs(value) < 1e7 else f"{value:.3g}"
