"""Bearings, shear keys and abutments."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from pierlab.description.schema import (
    Area,
    BadValueError,
    Count,
    Distance,
    Force,
    Length,
    Number,
    Part,
    Stiffness,
    Strain,
    Stress,
)
from pierlab.units import INCH, KSI

Friction = Annotated[Number, Field(ge=0, le=1)]
_BRITTLE = 0.005  # m
_MOST_IN_A_ROW = 40


class FixedBearing(Part):
    """A pin: it holds the deck both ways, and lets it rotate. With a `strength` it breaks, and the deck then slides."""

    type: Literal["fixed"] = "fixed"
    strength: Force | None = None  # of the whole line's bolts or dowels, in any horizontal direction
    break_displacement: Length = _BRITTLE  # at which they reach it
    friction: Friction = 0.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.strength is None and (self.friction or self.break_displacement != _BRITTLE):
            raise BadValueError("strength", "is missing; friction and break_displacement are for a bearing that breaks")
        return self


class MovingBearing(Part):
    guided: bool = False  # held across the bridge
    design_displacement: Length | None = None  # linear analyses take the secant stiffness there


class SlidingBearing(MovingBearing):
    type: Literal["sliding"] = "sliding"
    friction: Friction = 0.0
    slip: Length = 0.002  # at which sliding starts


class FrictionPendulum(MovingBearing):
    type: Literal["friction_pendulum"] = "friction_pendulum"
    radius: Length
    friction: Friction
    slip: Length = 0.001


class RubberBearing(MovingBearing):
    """Values are those of one of the `count` bearings in a line."""

    count: Count
    spacing: Length | None = None  # along the line; without it they all act at its centre
    stiffness: Stiffness | None = None
    shear_modulus: Stress | None = None
    area: Area | None = None
    rubber_thickness: Length | None = None

    @property
    def offsets(self) -> tuple[float, ...]:
        """From the line's centre."""
        return tuple((at - (self.count - 1) / 2) * self.spacing for at in range(self.count)) if self.spacing else (0.0,)

    @property
    def line_stiffness(self) -> float:
        return self.count * (
            self.stiffness or (self.shear_modulus or 0.0) * (self.area or 0.0) / (self.rubber_thickness or 1.0)
        )

    @model_validator(mode="after")
    def _check(self) -> Self:
        rubber = [value is not None for value in (self.shear_modulus, self.area, self.rubber_thickness)]
        if any(rubber) if self.stiffness else not all(rubber):
            raise BadValueError("stiffness", "give either this, or all of shear_modulus, area and rubber_thickness")
        if self.spacing and self.count > _MOST_IN_A_ROW:
            raise BadValueError("spacing", f"can place at most {_MOST_IN_A_ROW} bearings, and count is {self.count}")
        return self


class ElastomericBearing(RubberBearing):
    type: Literal["elastomeric"] = "elastomeric"
    friction: Annotated[Number, Field(gt=0, le=1)] | None = None  # without it the pads never slide


class LeadRubberBearing(RubberBearing):
    """Its `stiffness` is the rubber's, after the lead has yielded."""

    type: Literal["lead_rubber"] = "lead_rubber"
    characteristic_strength: Force
    initial_stiffness_ratio: Annotated[Number, Field(gt=1, le=100)] = 10.0


Bearing = Annotated[
    FixedBearing | SlidingBearing | FrictionPendulum | ElastomericBearing | LeadRubberBearing,
    Field(discriminator="type"),
]


class ShearKey(Part):
    """Elastic-plastic stops on both sides of the deck."""

    gap: Distance = 0.0
    strength: Force
    stiffness: Stiffness | None = None
    break_displacement: Length | None = None  # how far it can be pushed before it is lost

    @property
    def engaged_stiffness(self) -> float:
        """By default it reaches its strength in 5 mm."""
        return self.stiffness or self.strength / _BRITTLE

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.break_displacement or math.inf) < (1 - 1e-9) * self.strength / self.engaged_stiffness:
            raise BadValueError("break_displacement", "is reached before the strength is; give a greater stiffness")
        return self


class Restrainers(Part):
    """Cables across a joint. The defaults are those of California's 3/4 in cable."""

    count: Count
    length: Length
    slack: Distance = 0.0
    area: Area = 0.222 * INCH**2  # of one
    modulus: Stress = 14_000 * KSI
    yield_strength: Stress = 176 * KSI
    ultimate_strain: Strain = 0.04  # at which they break

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.ultimate_strain < self.yield_strength / self.modulus:
            raise BadValueError("ultimate_strain", "is less than the yield strain; check the modulus and its unit")
        return self


class AbutmentBase(Part):
    foundation: str | None = None  # rigid ground
    lateral_strength: Force | None = None  # across the bridge, which `assess` holds its shear keys against


class RollerAbutment(AbutmentBase):
    """Free along the bridge, and held across it."""

    type: Literal["roller"] = "roller"


class FreeAbutment(AbutmentBase):
    """An end without a backwall. The deck slides freely on it, unless the support names bearings."""

    type: Literal["free"] = "free"


class WalledAbutment(AbutmentBase):
    backwall_height: Length
    backwall_width: Length | None = None  # the deck's
    backfill: Literal["bilinear", "hyperbolic"] = "bilinear"
    backfill_stiffness: Stiffness | None = None  # both replace Caltrans's
    backfill_strength: Force | None = None


class SeatAbutment(WalledAbutment):
    type: Literal["seat"] = "seat"
    gap: Distance


class DiaphragmAbutment(WalledAbutment):
    """Cast with the deck. Without a foundation it stands as a roller does."""

    type: Literal["diaphragm"] = "diaphragm"


Abutment = Annotated[RollerAbutment | FreeAbutment | SeatAbutment | DiaphragmAbutment, Field(discriminator="type")]
