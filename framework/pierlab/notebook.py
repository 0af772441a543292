"""How results show in a notebook."""

import html
from typing import Any


class Tabular:
    """A result whose `table()` is a DataFrame. It shows as its single values above the first and last rows."""

    def _repr_html_(self: Any) -> str:
        facts = self.as_dict() if hasattr(self, "as_dict") else {}
        words = [
            f"{key.replace('_', ' ')}: {format(value, '.4g') if isinstance(value, float) else value}"
            for key, value in facts.items()
            if isinstance(value, str | int | float) and value != ""
        ]
        table = self.table().drop(columns="log", errors="ignore").to_html(max_rows=10, float_format="{:.4g}".format)
        return f"<p><b>{type(self).__name__}</b>, in SI. {html.escape('; '.join(words))}</p>{table}"
