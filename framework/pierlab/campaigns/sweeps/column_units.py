"""The unit of each of a sweep's columns. One that is not known for sure is never converted."""

import math
from typing import Any

from pierlab.campaigns.sweeps.case_plan import ANALYSES
from pierlab.description.inputs import dimension_in
from pierlab.description.model import Model
from pierlab.description.schema import Part
from pierlab.units import FOOT, GRAVITY, INCH, KIP, UnitSystem, display_unit

_UNKNOWN = "SI"
_OF_ARGUMENTS = {"axial": "N", "sa": "m/s2", "time_step": "s", "angle": "rad", "age": "year"}
_PLAIN_ARGUMENTS = ("drift", "scale", "modes")
_LONG = ("height", "length", "radius", "at")  # in m or ft, where other lengths are in mm or in

# The last word of a result's name that is one of these tells its unit.
_OF_RESULTS = {
    "": "ductility ratio factor drift drifts strain steps ang shares case",
    "m": "displacement length diameter",
    "N": "shear shears load weight forces",
    "N*m": "moment",
    "Pa": "strength",
    "1/m": "curvature",
    "s": "period periods",
    "J": "energy work",
    "kg": "mass",
}
_QUANTITIES = {
    "m": "length",
    "long m": "height",
    "m2": "area",
    "N": "force",
    "N*m": "moment",
    "Pa": "stress",
    "1/m": "curvature",
    "J": "energy",
}
_IN_SI_AND_US = {
    "rad": 2 * [("deg", math.pi / 180)],
    "m/s2": 2 * [("g", GRAVITY)],
    "N/m": [("kN/m", 1e3), ("kip/ft", KIP / FOOT)],
    "N/m3": [("kN/m³", 1e3), ("pcf", KIP / 1000 / FOOT**3)],
    "m4": [("m⁴", 1.0), ("ft⁴", FOOT**4)],
    "m/year": [("mm/year", 1e-3), ("in/year", INCH)],
}


def of_key(model: Model, key: str, analysis: str) -> str:
    """The SI unit of what a sweep varies, as the description's schema states it; empty for a plain number."""
    if "." not in key:
        return _OF_ARGUMENTS.get(key, "" if key in _PLAIN_ARGUMENTS else _UNKNOWN) if analysis in ANALYSES else _UNKNOWN
    if (found := _field_at(model, key)) is None:
        return _UNKNOWN
    part, name = found
    dimension = dimension_in(type(part).model_fields[name])
    is_table = isinstance(getattr(part, name), Part | dict)  # whose entries may each have their own
    unit = dimension.si_unit if dimension else _UNKNOWN * is_table
    return "long m" if unit == "m" and name.removesuffix("s").endswith(_LONG) else unit


def _field_at(model: Model, path: str) -> tuple[Part, str] | None:
    """The innermost part along a path, and the name of its field there."""
    holder: Any = model
    found = None
    for word in path.split("."):
        if isinstance(holder, Part) and word in type(holder).model_fields:
            found, holder = (holder, word), getattr(holder, word)
        elif isinstance(holder, dict) and word in holder:
            holder = holder[word]
        elif isinstance(holder, tuple) and word.isdecimal() and int(word) < len(holder):
            holder = holder[int(word)]
        else:
            return None
    return found


def of_result(name: str, analysis: str) -> str:
    """The same of what the analysis gives. A user's own function may give anything."""
    if analysis not in ANALYSES or name.endswith("_g"):
        return ""
    words = name.removesuffix("_longitudinal").removesuffix("_transverse").split("_")
    words = words[:2] if name.startswith("collapse_drifts_") else words  # a pier's name follows
    found = (unit for word in reversed(words) for unit, named in _OF_RESULTS.items() if word in named.split())
    return next(found, _UNKNOWN)


def shown_unit(si_unit: str, system: UnitSystem | None) -> tuple[str, float]:
    """The unit in which it is shown, and the size of that in SI."""
    if system and si_unit in _QUANTITIES:
        return display_unit(_QUANTITIES[si_unit], system)
    if system and si_unit in _IN_SI_AND_US:
        return _IN_SI_AND_US[si_unit][system == "us"]
    return si_unit.removeprefix("long ").replace("*", "·"), 1.0
