"""What the USGS's hazard services answer: for each measure, annual rates against levels in g."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from pierlab.errors import InputError
from pierlab.files.structured import is_json, json_numbers, parse_json
from pierlab.motions.hazard_readers import common
from pierlab.motions.hazard_readers.measures import UNKNOWN, named_measure

recognises = is_json
_DEEPEST = 8


class _Found(NamedTuple):
    imt: str
    site: common.Site
    levels: Any
    rates: Any
    part: str


def read(text: str, source: str, wanted: common.Wanted) -> common.Curve:
    found = list(_curves(parse_json(text, source), {}, 0))
    found = [each for each in found if each.part] or found
    if not found:
        raise InputError(
            f"{source}: is JSON without the total hazard curve of a USGS service, and that format is not read"
        )
    if not (curves := [each for each in found if named_measure(each.imt) != UNKNOWN]):
        raise InputError(f"{source}: is a curve for {found[0].imt}, and one for an acceleration is needed")
    curves = [
        curves[at] for at in common.matching_period([named_measure(x.imt) for x in curves], wanted.period, source)
    ]
    curve = curves[common.choose_site([each.site for each in curves], wanted.site, source)]
    levels, rates = (np.array(json_numbers(x, source, "a curve's values"), float) for x in (curve.levels, curve.rates))
    if len(levels) != len(rates):
        raise InputError(f"{source}: its curve for {curve.imt} has {len(levels)} levels and {len(rates)} rates")
    return common.Curve(curve.site[0], levels * wanted.in_g(source), rates, named_measure(curve.imt))


def _curves(node: Any, facts: dict[str, Any], depth: int) -> Iterator[_Found]:
    """The services nest their answers differently, so each table inherits what those around it say."""
    if isinstance(node, dict):
        facts = facts | (node["metadata"] if isinstance(node.get("metadata"), dict) else {}) | node
        if (rates := _first(node, "yvals", "yvalues", "ys")) is not None:
            if "imt" in facts and (part := _label(facts.get("component", "")).lower()) in ("total", ""):
                lon, lat = (_degrees(facts.get(key)) for key in ("longitude", "latitude"))
                site = _label(facts.get("siteClass", "")), lon, lat
                yield _Found(_label(facts["imt"]), site, _first(facts, "xs", "xvals", "xvalues"), rates, part)
            return
        node = [value for key, value in node.items() if key in ("response", "hazardCurves", "data", "values")]
    for each in node if isinstance(node, list) and depth < _DEEPEST else ():
        yield from _curves(each, facts, depth + 1)


def _first(table: dict[str, Any], *keys: str) -> Any:
    by_lower_case = {key.lower(): value for key, value in table.items()}
    return next((by_lower_case[key] for key in keys if key in by_lower_case), None)


def _label(value: Any) -> str:
    return str(value.get("value", "") if isinstance(value, dict) else value)[:60]


def _degrees(value: Any) -> float:
    return float(value) if type(value) in (int, float) and abs(value) <= 360 else math.nan
