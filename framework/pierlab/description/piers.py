"""A pier: its columns, its cap, and how they are modelled."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, WrapValidator, model_validator

from pierlab.description.schema import BadValueError, Count, Distance, Duration, Length, Number, Part, Weight

Direction = Literal["longitudinal", "transverse"]
DIRECTIONS: tuple[Direction, Direction] = ("longitudinal", "transverse")
MemberModel = Literal["fiber", "hinge", "elastic"]
HingeLengthRule = Literal["priestley"]


def _word_or_number(value: Any, validate: Any) -> Any:
    """Report only the error of the form that was meant."""
    try:
        return validate(value)
    except ValueError as error:
        is_word = isinstance(value, str) and value[:1].isalpha()
        problems = error.errors()  # type: ignore[attr-defined]
        meant = [problem for problem in problems if (problem["type"] == "literal_error") == is_word]
        raise ValueError((meant or problems)[0]["msg"].removeprefix("Value error, ").removeprefix("Input ")) from None


WordOrNumber = WrapValidator(_word_or_number)


class Hinge(Part):
    """The plastic hinges at a member's ends. A fiber member uses `length` alone."""

    rule: Literal["takeda"] = "takeda"
    length: Annotated[HingeLengthRule | Length, WordOrNumber] = "priestley"
    alpha: Annotated[Number, Field(ge=0, le=0.6)] = 0.5
    beta: Annotated[Number, Field(ge=0)] = 0.0
    post_yield_ratio: Annotated[Literal["section"] | Annotated[Number, Field(ge=0, le=0.2)], WordOrNumber] = 0.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.beta > 0:
            raise BadValueError(
                "beta",
                "a Takeda beta above 0 is not supported, because the OpenSees material always reloads towards the "
                "previous peak. Use beta = 0, which gives the thinner loops usual for columns",
            )
        return self


class Member(Part):
    section: str
    hinge: Hinge = Hinge()
    stiffness_factor: Annotated[Number, Field(ge=0.01, le=100)] | None = None
    torsion_factor: Annotated[Number, Field(ge=0.001, le=1)] | None = None


class Columns(Member):
    model: MemberModel = "fiber"
    count: Annotated[Count, Field(le=30)] = 1
    spacing: Length | None = None
    segments: Annotated[Count, Field(le=20)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.count > 1 and self.spacing is None:
            raise BadValueError("spacing", f"is missing; {self.count} columns need the distance between their centres")
        return self


class Cap(Member):
    model: MemberModel | None = None  # as the columns
    length: Length | None = None  # flush with the outer columns


class Damping(Part):
    """Viscous damping, exact at `periods`: by default the loaded direction's T1, and T1 / 3."""

    ratio: Annotated[Number, Field(ge=0, le=0.5)] = 0.05
    model: Literal["rayleigh", "mass", "tangent"] = "rayleigh"
    periods: tuple[Duration, Duration] | None = None


class ParkAng(Part):
    beta: Annotated[Number, Field(ge=0, le=1)] = 0.05
    form: Literal["original", "modified"] = "original"


class Limits(Part):
    """The definitions of first yield, loss of strength and collapse."""

    first_yield_concrete_strain: Annotated[Number, Field(ge=0.0005, le=0.004)] = 0.002
    strength_loss: Annotated[Number, Field(ge=0.01, le=0.9)] = 0.2
    largest_drift: Annotated[Number, Field(gt=0, le=0.3)] = 0.1
    collapse_drift: Annotated[Number, Field(gt=0, le=0.3)] | None = None


class Pier(Part):
    height: Length
    weight: Weight
    columns: Columns
    cap: Cap | None = None
    mass_height: Distance = 0.0  # of the deck's centre of mass, above the top of the cap
    drift_length: Length | None = None
    p_delta: bool = True
    damping: Damping = Damping()
    park_ang: ParkAng = ParkAng()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.columns.count > 1 and self.cap is None:
            raise BadValueError("cap", f"is missing; {self.columns.count} columns need a cap beam to join them")
        return self
