"""A pier: its columns, its cap, and how they are modelled."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from pierlab import units
from pierlab.description.parts.hinges import Hinge, Splice
from pierlab.description.schema import (
    BadValueError,
    Distance,
    Duration,
    Length,
    Level,
    Number,
    Part,
    Positive,
    Strain,
    Weight,
    Whole,
    in_units,
)

Direction = Literal["longitudinal", "transverse"]
DIRECTIONS: tuple[Direction, Direction] = ("longitudinal", "transverse")
MemberModel = Literal["fiber", "hinge", "elastic"]


class Member(Part):
    hinge: Hinge = Hinge()
    stiffness_factor: Annotated[Number, Field(ge=0.01, le=100)] | None = None
    tension_stiffening: bool = True
    torsion_factor: Annotated[Number, Field(ge=0.001, le=1)] | None = None


class ReducedBase(Part):
    """A two-way hinge: a smaller section, with its own bars, between a column and its foundation."""

    section: str
    gap: Distance = 0.0  # its height


ColumnBase = Annotated[
    Annotated[Literal["fixed", "pinned"], Tag("word")] | Annotated[ReducedBase, Tag("table")],
    Discriminator(lambda base: "word" if isinstance(base, str) else "table"),
]


class Columns(Member):
    section: str
    model: MemberModel = "fiber"
    count: Annotated[Whole, Field(le=30)] = 1
    spacing: Length | None = None
    heights: tuple[Length, ...] | None = None  # of each, from −y to +y; their tops are level
    base: ColumnBase = "fixed"
    top_section: str | None = None
    flare_length: Length | None = None  # over which the section changes to that; by default the whole clear height
    splice: Splice | None = None
    shear_failure: bool = True
    # Neither applies to an elastic column, or where a stiffness_factor or ASCE 41 gives the whole flexibility.
    bar_slip: bool = True
    shear_deformation: bool = True
    bar_buckling: bool = False  # for fiber columns, as is the next
    bar_fatigue: bool = False
    segments: Annotated[Whole, Field(le=20)] | None = None

    @property
    def base_section(self) -> str | None:
        """None at a pin."""
        return (
            self.base.section if isinstance(self.base, ReducedBase) else self.section if self.base == "fixed" else None
        )

    @property
    def sections(self) -> list[str]:
        """Of the shaft, without a reduced base."""
        return [self.section, *([self.top_section] if self.top_section else [])]

    @property
    def is_plain(self) -> bool:
        """Whether each has one section from a fixed base to its top."""
        return self.base == "fixed" and not self.top_section

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.count > 1 and self.spacing is None:
            raise BadValueError("spacing", f"is missing; {self.count} columns need the distance between their centres")
        if self.heights is not None and len(self.heights) != self.count:
            raise BadValueError("heights", f"has {len(self.heights)} values for {self.count} columns")
        if self.flare_length and not self.top_section:
            raise BadValueError("flare_length", "needs a top_section to flare to")
        if self.splice and self.base != "fixed":
            raise BadValueError("splice", "is in the hinge at a fixed base, and these columns have none")
        if (self.bar_buckling or self.bar_fatigue) and self.model != "fiber":
            raise BadValueError(
                "model", "must be 'fiber' for bars to buckle or fracture; a hinge has cyclic_strength_loss"
            )
        if self.hinge.cyclic_strength_loss and self.model != "hinge":
            raise BadValueError("model", "must be 'hinge' for cyclic_strength_loss to apply")
        if self.hinge.rule != "takeda" and self.model != "hinge":
            raise BadValueError("model", f"must be 'hinge' for the rule '{self.hinge.rule}' to apply")
        return self


class Cap(Member):
    """It has a `section`, or else only a `depth` and a `width`, and is then elastic."""

    section: str | None = None
    depth: Length | None = None
    width: Length | None = None
    concrete: str | None = None  # without a section; that of the columns by default
    model: MemberModel | None = None  # as the columns
    length: Length | None = None  # flush with the outer columns
    girders: Annotated[tuple[Level, ...], Field(max_length=40)] | None = None  # for `assess`: from its middle

    @model_validator(mode="after")
    def _check(self) -> Self:
        if any((self.depth, self.width, self.concrete)) if self.section else not (self.depth and self.width):
            raise BadValueError("section", "give either this, or the depth and width of an elastic cap")
        if self.girders and len(set(self.girders)) < max(len(self.girders), 2):
            raise BadValueError("girders", "give two places or more, each once; or [] for a deck that bears evenly")
        if not self.section and self.model not in (None, "elastic"):
            raise BadValueError("model", "a cap without a section has no bars to hinge on, so it is 'elastic'")
        if self.hinge.rule != "takeda" or self.hinge.axial_load == "overturning":
            raise BadValueError("hinge", "other rules and overturning loads are for columns; a cap takes 'takeda'")
        return self


SteelArea = Annotated[float, Field(ge=0), in_units(units.AREA)]


class Joint(Part):
    """Of each column with the cap or the deck. Only `assess` reads it."""

    embedment: Length | None = None  # of the column's bars
    width: Length | None = None  # the cap's
    hoop_ratio: Annotated[Number, Field(ge=0, le=0.1)] | None = None  # by volume, of the ties' steel
    vertical_stirrups: SteelArea | None = None
    horizontal_ties: SteelArea | None = None


class Damping(Part):
    """Viscous damping, exact at `periods`: by default the loaded direction's T1, and T1 / 3."""

    ratio: Annotated[Number, Field(ge=0, le=0.5)] = 0.05
    model: Literal["rayleigh", "mass", "tangent"] = "rayleigh"
    periods: tuple[Duration, Duration] | None = None


class ParkAng(Part):
    beta: Annotated[Number, Field(ge=0, le=1)] = 0.05
    form: Literal["original", "modified"] = "original"


class StrainLimits(Part):
    """What replaces a code's limits at one damage level. `core` is a share of the core's crushing strain."""

    concrete: Strain | None = None
    core: Positive | None = None
    steel: Strain | None = None


StrainCode = Literal["csa_s6", "bc_moti"]
DamageLevel = Literal["minimal", "repairable", "extensive", "probable_replacement"]


class Limits(Part):
    """The definitions of first yield, loss of strength, collapse and damage levels."""

    first_yield_concrete_strain: Annotated[Number, Field(ge=0.0005, le=0.004)] = 0.002
    strength_loss: Annotated[Number, Field(ge=0.01, le=0.9)] = 0.2
    # A column's ultimate as tests show it, or at its section's limits as the codes take it.
    ultimate: Literal["best_estimate", "section"] = "best_estimate"
    largest_drift: Annotated[Number, Field(gt=0, le=0.3)] = 0.1
    collapse_drift: Annotated[Number, Field(gt=0, le=0.3)] | None = None
    strains: dict[StrainCode, dict[DamageLevel, StrainLimits]] = {}  # noqa: RUF012 (pydantic copies defaults)


class Pier(Part):
    height: Length
    weight: Weight | None = None  # on the pier alone; in a bridge, half of each span beside it
    columns: Columns
    cap: Cap | None = None
    joint: Joint = Joint()
    foundation: str | None = None  # a fixed base
    mass_height: Distance = 0.0  # of the deck's centre of mass, above the top of the cap
    drift_length: Length | None = None
    p_delta: bool = True
    damping: Damping = Damping()
    park_ang: ParkAng = ParkAng()

    @model_validator(mode="after")
    def _check(self) -> Self:
        heights = self.columns.heights or (self.height,)
        if not min(heights) - 1e-6 <= self.height <= max(heights) + 1e-6:
            raise BadValueError("height", "lies outside columns.heights; it is the height that drift is measured over")
        return self
