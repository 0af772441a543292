"""One self-contained HTML page."""

import base64
import io
import math
from dataclasses import dataclass, field
from typing import Any

import jinja2
import pandas as pd
from matplotlib.figure import Figure

_ENVIRONMENT = jinja2.Environment(
    loader=jinja2.PackageLoader("pierlab.report"), autoescape=True, trim_blocks=True, lstrip_blocks=True
)


@dataclass
class Page:
    title: str
    blocks: list[dict[str, Any]] = field(default_factory=list)

    def heading(self, text: str) -> None:
        self.blocks.append({"kind": "heading", "text": text})

    def text(self, text: str) -> None:
        self.blocks.append({"kind": "text", "text": text})

    def caution(self, text: str) -> None:
        self.blocks.append({"kind": "caution", "text": text})

    def items(self, items: list[str]) -> None:
        self.blocks.append({"kind": "items", "entries": items})

    def table(self, table: pd.DataFrame, caption: str = "", folded: bool = False) -> None:
        numeric = [pd.api.types.is_numeric_dtype(column) for _, column in table.items()]
        rows = [list(zip(map(cell_text, row), numeric, strict=True)) for row in table.itertuples(index=False)]
        headings = [(str(name).replace("_", " "), right) for name, right in zip(table.columns, numeric, strict=True)]
        self.blocks.append({"kind": "table", "headings": headings, "rows": rows, "caption": caption, "folded": folded})

    def figure(self, figure: Figure, caption: str) -> bytes:
        """Returns it as a PNG."""
        file = io.BytesIO()
        figure.savefig(file, format="png", dpi=120)
        png = file.getvalue()
        self.blocks.append({"kind": "image", "data": base64.b64encode(png).decode(), "caption": caption})
        return png

    def html(self) -> str:
        return _ENVIRONMENT.get_template("page.html").render(title=self.title, blocks=self.blocks)


def cell_text(value: Any) -> str:
    if not isinstance(value, float):
        return "" if value is None else str(value)
    if math.isnan(value):
        return "–"
    return f"{value:.0f}" if 1000 <= abs(value) < 1e7 else f"{value:.3g}"
