"""What identifies a calculation, and the place to sign it."""

import datetime
import hashlib
from pathlib import Path

from pierlab.description.model import Model
from pierlab.files.text import FilePath
from pierlab.report.page import Page
from pierlab.results.corrections import MECHANICS
from pierlab.results.store import current_versions


def description_checksum(model: Model) -> str:
    """Of the values that differ from the defaults, so that neither comments nor later keys change it."""
    return hashlib.sha256(model.model_dump_json(exclude_defaults=True).encode()).hexdigest()


def show_record(page: Page, model: Model, source: FilePath | None) -> None:
    page.heading("Record")
    versions = ", ".join(f"{name} {version}" for name, version in current_versions().items())
    today, checksum = datetime.date.today().isoformat(), description_checksum(model)
    facts = {"Date": today, "Made with": f"{versions}; pierlab's mechanics {MECHANICS}"}
    if source is not None:
        facts[f"SHA-256 of the file {Path(source).name}"] = hashlib.sha256(Path(source).read_bytes()).hexdigest()
    page.facts(facts | {"SHA-256 of the description's values, as analysed": checksum})
    page.signatures(["Prepared by", "Checked by"])
    page.footer = f"{today}, description {checksum[:12]}"
