"""Text such as "35 MPa" to SI floats, and SI floats to the units that people read."""

import functools
import math
import re
from dataclasses import dataclass
from typing import Any, Literal

from pierlab.errors import InputError, require_choice, suggestion

GRAVITY = 9.80665
DAYS_A_YEAR = 365.25
INCH = 0.0254
FOOT = 12 * INCH
KIP = 4448.2216152605
KSI = KIP / INCH**2

# A registry of our own: in pint's, "g" is a gram, "lb" a mass and "kNm" unknown, and any prefix goes with any unit.
_DEFINITIONS = f"""
m = [length] = metre = meter = metres = meters
kg = [mass]
s = [time] = sec = seg = second = seconds
rad = [angle]
year = [age] = yr = years
month = year / 12 = months
day = year / {DAYS_A_YEAR} = days
deg = {math.pi / 180!r} * rad = degree = degrees
mm = m / 1000
um = mm / 1000
cm = m / 100
km = 1000 * m
inch = {INCH} * m = inches
ft = 12 * inch = foot = feet
ms = s / 1000
t = 1000 * kg = tonne
g = {GRAVITY} * m / s ** 2
mg = g / 1000
cg = g / 100
gal = cm / s ** 2 = Gal = gals
N = kg * m / s ** 2
kN = 1e3 * N
MN = 1e6 * N
GN = 1e9 * N
kgf = kg * g
tf = 1000 * kgf = tonf
kip = {KIP} * N = kips
lbf = kip / 1000 = lb = lbs
Nm = N * m
kNm = kN * m
MNm = MN * m
Pa = N / m ** 2
kPa = 1e3 * Pa
MPa = 1e6 * Pa
GPa = 1e9 * Pa
psi = lbf / inch ** 2
ksi = kip / inch ** 2
psf = lbf / ft ** 2
ksf = kip / ft ** 2
pcf = lbf / ft ** 3
kcf = kip / ft ** 3
pci = lbf / inch ** 3
plf = lbf / ft
klf = kip / ft
Hz = 1 / s
h = 3600 * s
mph = 5280 * ft / h
K = [temperature] = degC
degF = K / 1.8
""".strip().splitlines()
_NAMES = ["in"] + [name for line in _DEFINITIONS for name in line.split(" = ") if name.isalpha()]


@dataclass(frozen=True)
class Dimension:
    name: str
    si_unit: str
    example: str


LENGTH = Dimension("a length", "m", "1.5 m")
AREA = Dimension("an area", "m2", "800 mm2")
TIME = Dimension("a time", "s", "0.01 s")
FORCE = Dimension("a force", "N", "4500 kN")
STRESS = Dimension("a stress", "Pa", "35 MPa")
UNIT_WEIGHT = Dimension("a force per volume", "N/m3", "24 kN/m3")
ACCELERATION = Dimension("an acceleration", "m/s2", "0.4 g")
ANGLE = Dimension("an angle", "rad", "32 deg")
STIFFNESS = Dimension("a stiffness", "N/m", "500 kN/mm")
ROTATIONAL_STIFFNESS = Dimension("a rotational stiffness", "N*m/rad", "2e7 kNm/rad")
COUPLING_STIFFNESS = Dimension("a force per rotation", "N/rad", "-3e5 kN/rad")
INERTIA = Dimension("a second moment of area", "m4", "2.5 m4")
LINE_LOAD = Dimension("a force per length", "N/m", "30 kN/m")
SPEED = Dimension("a speed", "m/s", "85 mph")
TEMPERATURE_CHANGE = Dimension("a change of temperature", "K", "25 degC")
EXPANSION = Dimension("a strain per degree", "/K", "1e-5 /degC")
FREQUENCY = Dimension("a frequency", "Hz", "3 Hz")
MOMENT = Dimension("a moment", "N*m", "12000 kNm")
ANNUAL_RATE = Dimension("an annual rate", "/year", "0.02 /year")
AGE = Dimension("a span of years", "year", "75 year")  # these three count time in years, as ages do
YEARLY_LOSS = Dimension("a length per year", "m/year", "0.05 mm/year")
DIFFUSION = Dimension("an area per year", "m2/year", "300 mm2/year")

_NUMBER = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eEdD][+-]?\d+)?", re.ASCII)
_FACTOR = re.compile(r"([*/]?)([A-Za-z]+)(?:\^?(-?[1-4]))?")
_TYPOGRAPHY = str.maketrans({"²": "2", "³": "3", "⁴": "4", "·": "*", "⋅": "*", "−": "-", "⁻": "-", "°": "deg"})


@functools.cache
def _registry() -> Any:
    import pint  # slow to import, and needed only where text comes in

    registry: Any = pint.UnitRegistry(None)
    for definition in _DEFINITIONS:
        registry.define(definition)
    return registry


def _parse_unit(text: str, any_case: bool = False) -> Any:
    text = re.sub(r"(?i)^% ?(?:of )?g$", "cg", text)
    spelled = re.sub(r"\s*([*/^])\s*", r"\1", text.translate(_TYPOGRAPHY).strip().replace("**", "^"))
    spelled = re.sub(r"(?<=\w)(?:\s+|[-.])(?=[A-Za-z])", "*", spelled).removeprefix("1")
    factors = list(_FACTOR.finditer(spelled))
    if not 0 < len(factors) < 7 or "".join(factor[0] for factor in factors) != spelled:
        raise InputError(f"'{text}' is not a unit")
    unit = _registry().Quantity(1.0)
    for factor in factors:
        operator, name, power = factor.groups()
        if any_case and name not in _NAMES:
            name = next((known for known in _NAMES if known.lower() == name.lower()), name)
        if name.lower() in ("ton", "tons"):
            raise InputError("a ton has several meanings; write tf (metric ton-force), kip or kN")
        if name not in _NAMES:
            raise InputError(f"'{name}' is not a known unit; {suggestion(name, _NAMES)}")
        exponent = int(power or 1) * (-1 if operator == "/" else 1)
        unit = unit * _registry().Quantity(1.0, "inch" if name == "in" else name) ** exponent
    return unit


@functools.lru_cache(maxsize=256)
def unit_factor(unit: str, dimension: Dimension, any_case: bool = False) -> float:
    """What one `unit` is in SI. File headers are read with `any_case`, as they are often in capitals."""
    ratio = _parse_unit(unit, any_case) / _parse_unit(dimension.si_unit)
    if not ratio.dimensionless:
        mass_for_force = (ratio * _parse_unit("g")).dimensionless and dimension is not ACCELERATION
        remedy = "kg and t are masses, so write kgf or tf" if mass_for_force else f"write it like '{dimension.example}'"
        raise InputError(f"'{unit}' is not the unit of {dimension.name}; {remedy}")
    return float(ratio.to_root_units().magnitude)


def parse_quantity(text: str, dimension: Dimension) -> float:
    """The SI value of a number followed by its unit."""
    stripped = text.replace("−", "-").strip()
    if re.match(r"[+-]?[\d.]*,\d", stripped):
        raise InputError(
            f"'{text}' has a comma, which may be a decimal mark or a thousands separator; "
            f"write a decimal point and no separator, like '{dimension.example}'"
        )
    number = _NUMBER.match(stripped)
    if number is None:
        raise InputError(f"'{text}' does not start with a number; write it like '{dimension.example}'")
    unit = stripped[number.end() :].strip()
    if not unit:
        raise InputError(f"'{text}' has no unit; write {dimension.name} like '{dimension.example}'")
    if unit[0].isdigit() and not unit.startswith("1/"):
        raise InputError(f"'{text}' is not one number and a unit; write it like '{dimension.example}'")
    value = float(number[0].lower().replace("d", "e")) * unit_factor(unit, dimension)
    if not math.isfinite(value):
        raise InputError(f"'{text}' is too large")
    return value


def si_value(text: str) -> float | None:
    """The SI value of a number with a unit of any dimension; None if the text is something else."""
    number = _NUMBER.match(text.strip())
    try:
        return number and float(number[0]) * float(_parse_unit(text.strip()[number.end() :]).to_root_units().magnitude)
    except ValueError:
        return None


def to_si(value: str | float, dimension: Dimension, place: str) -> float:
    """An argument in SI: text carries its unit, and a Python number is SI already."""
    try:
        number = parse_quantity(value, dimension) if isinstance(value, str) else float(value)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    if not math.isfinite(number):
        raise InputError(f"{place}: {value} is not a finite number")
    return number


UnitSystem = Literal["si", "us"]

_DISPLAY: dict[str, dict[str, tuple[str, float]]] = {
    "si": {
        "length": ("mm", 1e-3),
        "height": ("m", 1.0),
        "force": ("kN", 1e3),
        "moment": ("kN·m", 1e3),
        "energy": ("kJ", 1e3),
        "stress": ("MPa", 1e6),
        "curvature": ("1/m", 1.0),
        "frequency": ("Hz", 1.0),
        "acceleration": ("m/s²", 1.0),
        "area": ("cm²", 1e-4),
        "surface": ("m²", 1.0),
        "density": ("1/m²", 1.0),
        "line_load": ("kN/m", 1e3),
        "stiffness": ("kN/mm", 1e6),
        "pressure": ("kPa", 1e3),
    },
    "us": {
        "length": ("in", INCH),
        "height": ("ft", FOOT),
        "force": ("kip", KIP),
        "moment": ("kip·ft", KIP * FOOT),
        "energy": ("kip·ft", KIP * FOOT),
        "stress": ("ksi", KSI),
        "curvature": ("1/in", 1 / INCH),
        "frequency": ("Hz", 1.0),
        "acceleration": ("ft/s²", FOOT),
        "area": ("in²", INCH**2),
        "surface": ("ft²", FOOT**2),
        "density": ("1/ft²", FOOT**-2),
        "line_load": ("kip/ft", KIP / FOOT),
        "stiffness": ("kip/in", KIP / INCH),
        "pressure": ("psf", KIP / 1000 / FOOT**2),
    },
}


def display_unit(quantity: str, units: UnitSystem) -> tuple[str, float]:
    """The unit in which tables and plots show a quantity, and its size in SI."""
    require_choice("units", units, _DISPLAY)
    return _DISPLAY[units][quantity]


def show(value: float, quantity: str, units: UnitSystem = "si") -> str:
    name, size = display_unit(quantity, units)
    scaled = value / size
    return f"{scaled:.0f} {name}" if abs(scaled) >= 1000 else f"{scaled:.4g} {name}"
