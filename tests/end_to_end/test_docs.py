"""The manual's snippets run, its links lead somewhere, and it names every key, command and function."""

import os
import re
import shlex
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from typer.main import get_command

import pierlab as pl
from commands import run
from pierlab.cli import app
from pierlab.description.schema import validate
from samples import at2_text, noise

ROOT = Path(__file__).parents[2]
PAGES = {
    path: path.read_text(encoding="utf-8") for path in [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]
}


def snippets(path):
    return re.findall(r"^```(sh|python|toml)\n(.*?)^```", PAGES[path], re.DOTALL | re.MULTILINE)


def short_records(folder):
    folder.mkdir(exist_ok=True)
    for seed in range(6):
        (folder / f"{seed}.AT2").write_text(at2_text(noise(seed, 1.5, 0.02), f"Event {seed}, 1/1/2000, Station, 090"))
    return folder


def merged(base, more):
    return base | {key: merged(base.get(key, {}), x) if isinstance(x, dict) else x for key, x in more.items()}


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if snippets(page)], ids=lambda path: path.name)
def test_snippets(page, tmp_path):
    """A TOML fragment is added to models/pier.toml; one with a name is a whole file, pier.toml.

    One that starts with "# Add to FILE" goes there. A bridge's stripes take short records, as their audit is long.
    """
    if page.name != "tutorial.md":
        pl.examples(tmp_path)
    described, program = tomllib.loads(pl.bundled("models/pier.toml").read_text()), ""
    for kind, text in snippets(page):
        if kind == "toml" and "name" in tomllib.loads(text):
            (tmp_path / "pier.toml").write_text(text)
        elif added := re.match(r"# Add to (\S+)", text):
            (tmp_path / added[1]).write_text((tmp_path / added[1]).read_text() + text)
        elif kind == "toml":
            described = merged(described, tomllib.loads(text))
            assert pl.modal(validate(pl.Model, described, page.name, from_file=True)).periods[0] > 0
        elif kind == "python":
            program += text
            subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)
        else:
            for words in (
                shlex.split(line, comments=True) for line in text.splitlines() if line.startswith("pierlab ")
            ):
                if words[1:3] == ["stripes", "models/overcrossing.toml"]:
                    words += ["--records", short_records(tmp_path / "short")]
                done = run(*words[1:], cwd=tmp_path, env=os.environ)
                assert done.returncode == 0, done.stderr


def test_links():
    targets = [path.parent / to for path, text in PAGES.items() for to in re.findall(r"\]\((?!http)([^)#]+)", text)]
    assert [target for target in targets if not target.exists()] == []


def test_everything_is_named():
    words = set(re.findall(r"\w+", " ".join(text for path, text in PAGES.items() if path.name != "CHANGELOG.md")))
    keys = {key for part in pl.json_schema()["$defs"].values() for key in part.get("properties", ())}
    assert {*keys, *pl.__all__, *get_command(app).commands} - words == set()


def test_anchors():
    def anchors(path):
        headings = re.findall(r"^#+ (.*)", PAGES[path.resolve()], re.MULTILINE)
        return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}

    links = [(path, *link) for path, text in PAGES.items() for link in re.findall(r"\]\(([\w./]*)#([^)]+)\)", text)]
    assert links and [x for x in links if x[2] not in anchors(x[0].parent / (x[1] or x[0].name))] == []


def test_the_map_has_every_folder():
    package, page = ROOT / "framework/pierlab", PAGES[ROOT / "docs/architecture.md"]
    assert [x.parent for x in package.glob("*/**/__init__.py") if f"`{x.parent.name}`" not in page] == []
