"""The design earthquake."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from pierlab import units
from pierlab.description.parts.piers import Direction
from pierlab.description.schema import Acceleration, BadValueError, Distance, Duration, Number, Part, Positive, in_units

Factor = Annotated[Number, Field(ge=1, le=10)]
ResistanceFactor = Annotated[Number, Field(gt=0, le=1)]
CriteriaName = Literal["aashto", "caltrans"]


class SeismicBase(Part):
    criteria: CriteriaName = "aashto"  # whose checks `assess` makes, whatever the spectrum
    damping: Annotated[Number, Field(ge=0.001, le=0.3)] = 0.05
    r_factors: dict[Direction, Factor] = {}  # noqa: RUF012 (pydantic copies defaults)
    ductility_limits: dict[Direction, Factor] = {}  # noqa: RUF012
    overstrength_factor: Annotated[Number, Field(ge=1, le=2)] = 1.2  # on the plastic moment; that of A706 bars
    backfill: bool = True  # whether a spectrum analysis counts on it
    least_tie_ratio: Annotated[Number, Field(ge=0, le=0.05)] | None = None
    shear_factor: ResistanceFactor | None = None
    uplift_factor: ResistanceFactor | None = None  # on a pile's resistance to pulling out
    key_overstrength: Annotated[Number, Field(ge=1, le=3)] | None = None  # of an abutment's shear key
    seat_allowance: Distance | None = None  # for Caltrans: a joint's movement range, and a bearing's length


class AashtoSeismic(SeismicBase):
    code: Literal["aashto"] = "aashto"
    pga: Acceleration
    ss: Acceleration
    s1: Acceleration
    site_class: Literal["A", "B", "C", "D", "E", "F"]
    site_factors: Literal["aashto", "wsdot"] = "aashto"
    importance: Literal["critical", "essential", "other"] | None = None  # it sets R, which is otherwise 1
    fpga: Positive | None = None
    fa: Positive | None = None
    fv: Positive | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.site_class == "F" and None in (self.fpga, self.fa, self.fv):
            raise BadValueError(
                "site_class", "class F has no tabulated factors; give fpga, fa and fv from a site study"
            )
        if self.damping != 0.05:
            raise BadValueError("damping", "AASHTO's spectrum is for 0.05; give another as a table")
        return self


class ShapedSeismic(SeismicBase):
    """The last three replace what the ground's class gives."""

    acceleration: Acceleration
    eta: Positive | None = None  # from the damping
    soil_factor: Positive | None = None
    corners: tuple[Duration, Duration, Duration] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.corners and not self.corners[0] < self.corners[1] < self.corners[2]:
            raise BadValueError("corners", "must rise")
        return self


class Eurocode8Seismic(ShapedSeismic):
    code: Literal["eurocode8"] = "eurocode8"
    ground: Literal["A", "B", "C", "D", "E"]
    type: Literal[1, 2] = 1


class RpoaSeismic(ShapedSeismic):
    code: Literal["rpoa"] = "rpoa"
    ground: Literal["S1", "S2", "S3", "S4"]
    long_period_exponent: Positive | None = None  # of the design spectrum beyond 3 s


class TableSeismic(SeismicBase):
    code: Literal["table"] = "table"
    periods: Annotated[tuple[Annotated[float, Field(ge=0), in_units(units.TIME)], ...], Field(min_length=2)]
    accelerations: tuple[Acceleration, ...]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.periods) != len(self.accelerations) or np.any(np.diff(self.periods) <= 0):
            raise BadValueError("periods", "must rise, and have one acceleration each")
        return self


Seismic = Annotated[AashtoSeismic | Eurocode8Seismic | RpoaSeismic | TableSeismic, Field(discriminator="code")]
