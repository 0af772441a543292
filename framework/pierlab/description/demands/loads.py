"""A bridge's static loads and their combinations, and a footbridge's criteria."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pierlab import units
from pierlab.description.schema import (
    Acceleration,
    BadValueError,
    Count,
    Distance,
    Force,
    Length,
    LineLoad,
    Number,
    Part,
    Positive,
    Pressure,
    in_units,
)
from pierlab.errors import suggestion
from pierlab.units import FOOT, INCH, KIP

BUILT_IN_LOADS = ("DC", "DW", "PL", "LL", "WS", "TU", "TG", "SE", "EQ", "CT")
PSF = KIP / 1000 / FOOT**2

TemperatureChange = Annotated[float, Field(ge=0, le=150), in_units(units.TEMPERATURE_CHANGE)]
Frequency = Annotated[float, Field(gt=0), in_units(units.FREQUENCY)]
Share = Annotated[Number, Field(gt=0, le=1)]
Way = Literal["down", "up", "longitudinal", "transverse"]
Comfort = Literal["maximum", "average", "minimum"]


class Vehicle(Part):
    axles: Annotated[tuple[Force, ...], Field(min_length=1, max_length=12)]
    spacings: tuple[Length, ...] = ()
    track: Distance = 6 * FOOT

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.spacings) != len(self.axles) - 1:
            raise BadValueError("spacings", "give one fewer than there are axles")
        return self


class Wind(Part):
    """Give the `pressure`, or the `speed`, `height` and `drag` from which it follows."""

    pressure: Pressure | None = None
    speed: Annotated[float, Field(gt=0, le=150), in_units(units.SPEED)] | None = None
    height: Length | None = None
    drag: Positive | None = None
    exposed_depth: Length | None = None  # of the deck and its railings; the deck's own by default
    uplift: Pressure = 20 * PSF

    @model_validator(mode="after")
    def _check(self) -> Self:
        by_speed = [value is not None for value in (self.speed, self.height, self.drag)]
        if any(by_speed) if self.pressure is not None else not all(by_speed):
            raise BadValueError("pressure", "give either this, or all of speed, height and drag")
        return self


class Temperature(Part):
    rise: TemperatureChange
    fall: TemperatureChange
    gradient: TemperatureChange | None = None  # how much warmer the deck's top is than its bottom
    reverse_gradient: TemperatureChange = 0.0
    expansion: Annotated[float, Field(gt=0, le=1e-4), in_units(units.EXPANSION)] | None = None  # by the deck's material


class Collision(Part):
    piers: tuple[str, ...]  # those that no barrier protects
    force: Force = 600 * KIP
    height: Length = 5 * FOOT  # above the ground


class PointLoad(Part):
    at: Distance  # from the bridge's start
    force: Force


class OwnLoad(Part):
    direction: Way = "down"
    line: LineLoad = 0.0
    spans: tuple[Count, ...] | None = None  # that carry the line load, from 1; all by default
    points: tuple[PointLoad, ...] = ()
    patterned: bool = False  # the line load lies only where it does harm


class Combination(Part):
    """A factor for each load, or its least and greatest. `kind` sets what is checked, and the resistance factor."""

    kind: Literal["strength", "extreme", "service"] = "strength"
    factors: Annotated[dict[str, Number | tuple[Number, Number]], Field(min_length=1)]


def factor_text(factor: float | tuple[float, float]) -> str:
    return f"({factor[0]:g} or {factor[1]:g})" if isinstance(factor, tuple) else f"{factor:g}"


class ColumnStiffness(Part):
    """Shares of the gross EI and GJ."""

    strength: Share | None = None  # cracked, from the section analysis
    temperature: Share = 0.6
    seismic: Share = 0.4
    vibration: Share = 1.0
    torsion: Share = 0.2


class ShaftCriteria(Part):
    axial_resistance_factor: Share | None = None
    overstrength_factor: Annotated[Number, Field(ge=1, le=2)] = 1.2
    head_deflection: Share = 0.1  # of the diameter
    tip_deflection: Length = INCH / 2


class Loads(Part):
    """A combination is made only if all its loads are given; zero counts as given."""

    clear_width: Length | None = None  # between railings; the deck's width by default
    pedestrian: Pressure | None = None
    vehicle: Literal["H10", "H5", "none"] | Vehicle | None = None
    wind: Wind | None = None
    temperature: Temperature | None = None
    settlement: Distance | None = None  # of any of the supports
    collision: Collision | None = None
    cases: dict[str, OwnLoad] = {}  # noqa: RUF012 (pydantic copies defaults)
    combinations: dict[str, Combination] = {}  # noqa: RUF012
    deflection_limit: Annotated[Number, Field(ge=50)] = 360.0  # the span over the deflection
    stiffness: ColumnStiffness = ColumnStiffness()
    soil_bounds: tuple[Share, Annotated[Number, Field(ge=1, le=10)]] = (0.5, 2.0)  # on the p-y curves
    shafts: ShaftCriteria = ShaftCriteria()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if taken := [name for name in self.cases if name in BUILT_IN_LOADS]:
            raise BadValueError(f"cases.{taken[0]}", "is the name of a built-in load; choose another")
        known = [*BUILT_IN_LOADS, *self.cases]
        for name, combination in self.combinations.items():
            if unknown := [load for load in combination.factors if load not in known]:
                raise BadValueError(
                    f"combinations.{name}.factors", f"'{unknown[0]}' is no load; {suggestion(unknown[0], known)}"
                )
        return self


class Footbridge(Part):
    """For vibration. The last three replace the guides' values."""

    traffic_class: Literal["I", "II", "III", "IV"] | None = None
    comfort: Comfort | None = None
    construction: Literal["reinforced", "prestressed", "composite", "steel", "timber"] | None = None
    damping: Annotated[Number, Field(ge=0.001, le=0.2)] | None = None  # by the construction
    density: Annotated[Number, Field(gt=0, le=3)] | None = None  # walkers a square metre; by the class
    acceleration_limits: dict[Literal["vertical", "horizontal", "lock_in"], Acceleration] = {}  # noqa: RUF012
    least_frequencies: dict[Literal["vertical", "lateral"], Frequency] = {}  # noqa: RUF012
