"""How every report ends."""

from collections.abc import Mapping

import pandas as pd

from pierlab.analyses.status import RESULTS
from pierlab.report.page import Page


def close_page(
    page: Page, counts: Mapping[str, int], warnings: list[str], how: str, versions: Mapping[str, str]
) -> None:
    """The runs by status, the warnings, and what is needed to repeat the work."""
    page.heading("Runs")
    page.table(pd.DataFrame([counts]))
    if failed := sum(count for status, count in counts.items() if status not in RESULTS):
        page.caution(f"{failed} runs failed. They are not results; their logs are in the HDF5 file.")
    if warnings:
        page.heading("Warnings")
        page.items(list(dict.fromkeys(warnings)))
    page.heading("To repeat it")
    page.text(how)
    page.text("Made with " + ", ".join(f"{name} {version}" for name, version in versions.items()) + ".")
