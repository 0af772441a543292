"""What a pier stands on. Positions are from the pier's centre, x along the bridge and y across it."""

import itertools
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, field_validator, model_validator

from pierlab import units
from pierlab.arrays import Floats
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.description.schema import (
    BadValueError,
    Count,
    Length,
    Level,
    Number,
    Part,
    Stiffness,
    Stress,
    dimensional,
    in_units,
)
from pierlab.errors import suggestion

FREEDOMS = ("x", "y", "z", "rx", "ry", "rz")
_PAIRS = {f"{FREEDOMS[i]}_{FREEDOMS[j]}": (i, j) for i, j in itertools.combinations(range(6), 2)}

RotationalStiffness = Annotated[float, Field(gt=0), in_units(units.ROTATIONAL_STIFFNESS)]
Multiplier = Annotated[Number, Field(gt=0, le=2)]


def coupling_dimension(pair: str) -> units.Dimension:
    return (units.STIFFNESS, units.COUPLING_STIFFNESS, units.ROTATIONAL_STIFFNESS)[pair.count("r")]


class FixedBase(Part):
    type: Literal["fixed"] = "fixed"


class Repeatable(Part):
    under: Literal["pier", "each_column"] = "pier"


class SpringBase(Repeatable):
    """A symmetric 6×6 stiffness at the level of the columns' base, in right-handed axes."""

    type: Literal["spring"] = "spring"
    x: Stiffness
    y: Stiffness
    z: Stiffness
    rx: RotationalStiffness
    ry: RotationalStiffness
    rz: RotationalStiffness
    coupling: dict[str, float] = {}  # noqa: RUF012 (pydantic copies defaults)

    @property
    def matrix(self) -> Floats:
        matrix = np.diag([float(getattr(self, name)) for name in FREEDOMS])
        for name, value in self.coupling.items():
            matrix[_PAIRS[name]] = matrix[_PAIRS[name][::-1]] = value
        return matrix

    @classmethod
    def from_matrix(cls, matrix: Floats) -> Self:
        scale = np.sqrt(np.outer(np.diag(matrix), np.diag(matrix)))
        coupling = {
            name: float(matrix[pair]) for name, pair in _PAIRS.items() if abs(matrix[pair]) > 1e-7 * scale[pair]
        }
        return cls(**dict(zip(FREEDOMS, np.diag(matrix).tolist(), strict=True)), coupling=coupling)

    @field_validator("coupling", mode="before", json_schema_input_type=dict[str, str])
    @classmethod
    def _read_coupling(cls, terms: Any) -> Any:
        if not isinstance(terms, dict):
            return terms
        read = {}
        for name, value in terms.items():
            if name not in _PAIRS:
                raise BadValueError(str(name), f"unknown key; {suggestion(str(name), _PAIRS)}")
            try:
                read[name] = dimensional(value, coupling_dimension(name))
            except ValueError as error:
                raise BadValueError(name, str(error)) from None
        return read

    @model_validator(mode="after")
    def _check(self) -> Self:
        scale = np.sqrt(np.diag(self.matrix))
        if np.linalg.eigvalsh(self.matrix / np.outer(scale, scale))[0] <= 1e-9:
            raise BadValueError("coupling", "is too large for the direct terms: the matrix is not positive definite")
        return self


class PileGrid(Part):
    along: Count = 1
    across: Count = 1
    spacing_along: Length | None = None
    spacing_across: Length | None = None
    centres: tuple[tuple[Level, Level], ...] = ((0.0, 0.0),)  # the grid is repeated at each

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in ("along", "across"):
            if getattr(self, key) > 1 and getattr(self, f"spacing_{key}") is None:
                raise BadValueError(f"spacing_{key}", f"is missing; {getattr(self, key)} rows need it")
        return self


class PMultipliers(Part):
    longitudinal: Multiplier
    transverse: Multiplier


class PileGroup(Part):
    pile: str
    grid: PileGrid | None = None
    positions: tuple[tuple[Level, Level], ...] | None = None
    p_multiplier: Multiplier | PMultipliers | None = None
    axial_multiplier: Multiplier = 1.0  # on the t-z and q-z springs

    def places(self) -> list[tuple[float, float]]:
        if (grid := self.grid) is None:
            return list(self.positions or ())
        return [
            (
                x + (row - (grid.along - 1) / 2) * (grid.spacing_along or 0.0),
                y + (line - (grid.across - 1) / 2) * (grid.spacing_across or 0.0),
            )
            for x, y in grid.centres
            for row in range(grid.along)
            for line in range(grid.across)
        ]

    def p_multipliers(self) -> dict[Direction, float]:
        given = self.p_multiplier or 1.0
        return {each: getattr(given, each) if isinstance(given, PMultipliers) else given for each in DIRECTIONS}

    @property
    def count(self) -> int:
        grid = self.grid
        return grid.along * grid.across * len(grid.centres) if grid else len(self.positions or ())

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.grid is None) == (self.positions is None) or not self.count:
            raise BadValueError("positions", "give either a grid or a list of positions")
        return self


class PassiveSoil(Part):
    """Elastic-plastic springs on a pile cap's faces: the mean `pressure` is reached at `displacement`."""

    pressure: Stress
    displacement: Length
    directions: tuple[Direction, ...] = DIRECTIONS


class InGround(Part):
    soil: str | None = None
    ground_level: Level = 0.0  # of the surface above the columns' base; negative after scour


class PileCap(InGround, Repeatable):
    """A rigid block whose top is the columns' base."""

    type: Literal["pile_cap"] = "pile_cap"
    length: Length  # along the bridge
    width: Length
    thickness: Length
    concrete: str
    passive: PassiveSoil | None = None
    piles: Annotated[tuple[PileGroup, ...], Field(min_length=1)]


class Footing(Repeatable):
    """A rigid spread footing whose top is the columns' base. It can lift off the soil and rock."""

    type: Literal["footing"] = "footing"
    length: Length  # along the bridge
    width: Length
    thickness: Length
    concrete: str
    shear_modulus: Stress  # of the soil, at the strains of an earthquake
    poisson_ratio: Annotated[Number, Field(ge=0, le=0.5)] = 0.35
    bearing_capacity: Stress  # the ultimate pressure
    friction: Annotated[Number, Field(gt=0, le=2)] = 0.5  # the model does not slide, and warns when it would


class DrilledShafts(InGround):
    """One shaft under each column, which continues it."""

    type: Literal["shaft"] = "shaft"
    pile: str
    p_multiplier: Multiplier | PMultipliers | None = None

    def group(self, offsets: list[float]) -> PileGroup:
        return PileGroup(pile=self.pile, positions=tuple((0.0, y) for y in offsets), p_multiplier=self.p_multiplier)


Foundation = Annotated[FixedBase | SpringBase | PileCap | Footing | DrilledShafts, Field(discriminator="type")]


def is_shared(foundation: Foundation) -> bool:
    """Whether a pier's columns all stand on one body that moves."""
    return isinstance(foundation, Repeatable) and foundation.under == "pier"
