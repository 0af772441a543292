"""TOML and JSON, with their nesting held in bounds."""

import itertools
import json
import re
import tomllib
from typing import Any

from pierlab.errors import InputError, warn
from pierlab.files.numbers import count_values
from pierlab.files.text import FilePath, decode, encoding_of, read_bytes
from pierlab.sizes import MOST_NESTING, MOST_SAMPLES, MOST_TOML_MB, require_within

_STRING_OR_COMMENT = re.compile(
    r'''"""(?:[^"\\]++|\\.|"(?!""))*+(?:"{3,5})?|\'\'\'(?:[^']++|'(?!''))*+(?:'{3,5})?'''
    r"""|"(?:[^"\\\n]++|\\.)*+"?|'[^'\n]*+'?|#[^\n]*+""",
    re.DOTALL,
)
_MOST_COMPONENTS = 3


def read_toml(path: FilePath) -> dict[str, Any]:
    content = read_bytes(path, MOST_TOML_MB)
    text = decode(content, str(path))
    if encoding_of(content) == "cp1252":
        warn(f"{path}: is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8")
    require_within(path, _nesting(text), MOST_NESTING, "levels of keys, tables or lists within each other")
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise InputError(f"{path}: is not valid TOML: {error!s:.200}{_toml_remedy(text, str(error))}") from None


def _nesting(text: str) -> int:
    """The parser takes memory with the square of it."""
    bare = _STRING_OR_COMMENT.sub("s", text)
    dots = max((key.count(".") for key in re.split(r"[=,\[\]{}\n]", bare) if key.count(".") > 1), default=0)
    brackets = itertools.accumulate(1 if mark in "[{" else -1 for mark in re.findall(r"[\[\]{}]", bare))
    return max(dots + 1, max(brackets, default=0))


def _toml_remedy(text: str, complaint: str) -> str:
    found = re.search(r"\(at line (\d+), column \d+\)$", complaint)
    if found is None:
        return ""
    line = text.split("\n")[int(found[1]) - 1].strip()[:200]
    if re.search("[“”‘’]", line):
        return f"\n  {line}\n  use straight quotes"
    if re.search(r"=\s*-?\d[\d.]*(,\d+)? *[A-Za-z]", line):
        return f'\n  {line}\n  a value with a unit goes in quotes, like "8 m"'
    return f"\n  {line}"


def is_json(text: str) -> bool:
    return bool(re.match(r'\s*+(?:\{\s*+["}]|\[\s*+[{\["])', text))


def parse_json(text: str, source: str) -> Any:
    count = max(count_values(text), text.count(","), 10 * (text.count("[") + text.count("{")))
    require_within(source, count, (_MOST_COMPONENTS + 1) * MOST_SAMPLES, "values in a JSON file")
    try:
        return json.loads(text)
    except RecursionError:
        raise InputError(f"{source}: its lists and tables are nested too deeply to be read") from None
    except ValueError as error:
        raise InputError(f"{source}: is not valid JSON: {error!s:.200}") from None


def json_numbers(values: Any, source: str, what: str) -> list[float]:
    if not isinstance(values, list) or not all(type(x) in (int, float) and abs(x) < 1e300 for x in values):
        raise InputError(f"{source}: {what} should be a list of finite numbers")
    return values
