"""Cross-sections. A column's depth runs along the bridge; a cap's depth is vertical."""

import math
from abc import abstractmethod
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Discriminator, Tag, model_validator

from pierlab.description.reinforcement import BarFaces, BarGrid, BarRing, BarRow, BarSpacing, PlacedBar, Sized, Ties
from pierlab.description.schema import BadValueError, Distance, Length, Part
from pierlab.units import show


class SectionBase(Part):
    cover: Distance
    concrete: str
    ties: Ties | None = None

    @property
    @abstractmethod
    def area(self) -> float: ...

    @property
    @abstractmethod
    def extent(self) -> tuple[float, float]:
        """Overall depth and width."""

    @abstractmethod
    def placed_bars(self) -> list[PlacedBar]: ...

    @property
    def steel_area(self) -> float:
        return sum(bar.area for bar in self.placed_bars())

    @property
    def cover_to_bars(self) -> float:
        return self.cover + (self.ties.diameter if self.ties else 0.0)

    @property
    def is_round(self) -> bool:
        return False

    def web_width(self, along_depth: bool) -> float:
        """Of the concrete that resists a shear along the depth, or along the width."""
        return self.extent[along_depth]

    def tie_legs(self, along_depth: bool) -> int:
        ties = self.ties
        return (ties and (ties.legs_along_depth if along_depth else ties.legs_along_width)) or 2

    def _require_room(self, largest_bar: float) -> None:
        if self.ties and self.ties.cross_tie_spacing and not hasattr(self, "wall_thickness"):
            raise BadValueError("ties.cross_tie_spacing", "is for hollow sections; count the legs instead")
        if min(self.extent) <= 2 * (self.cover_to_bars + largest_bar):
            raise BadValueError(
                "cover",
                f"the cover, ties and bars do not fit in a section {show(min(self.extent), 'length')} across; "
                "check their sizes and units",
            )
        gap = self.least_bar_gap()
        if gap < -1e-9:
            raise BadValueError(
                "bars",
                f"the bars do not fit: neighbours overlap by {show(-gap, 'length')}; "
                "use fewer or smaller bars, or a larger section",
            )

    def least_bar_gap(self) -> float:
        bars = self.placed_bars()
        centres = np.array([complex(bar.along_depth, bar.along_width) for bar in bars])
        radii = np.array([bar.diameter / 2 for bar in bars])
        gaps = np.abs(centres[:, None] - centres) - radii[:, None] - radii
        return float(gaps[np.triu_indices(len(bars), 1)].min())


def ring_of(bars: Sized, count: int, radius: float) -> list[PlacedBar]:
    angles = [2 * math.pi * index / count for index in range(count)]
    return [PlacedBar(radius * math.cos(a), radius * math.sin(a), bars.diameter, bars.area) for a in angles]


class CircularSection(SectionBase):
    shape: Literal["circular"] = "circular"
    diameter: Length
    bars: BarRing

    @property
    def is_round(self) -> bool:
        return True

    @property
    def area(self) -> float:
        return math.pi * self.diameter**2 / 4

    @property
    def extent(self) -> tuple[float, float]:
        return self.diameter, self.diameter

    def placed_bars(self) -> list[PlacedBar]:
        return ring_of(self.bars, self.bars.count, self.diameter / 2 - self.cover_to_bars - self.bars.diameter / 2)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.ties and (self.ties.legs_along_depth or self.ties.legs_along_width):
            raise BadValueError("ties", "a circular section's ties have no legs; remove the two legs_ keys")
        self._require_room(self.bars.diameter)
        return self


def _bar_form(bars: Any) -> str:
    keys = bars if isinstance(bars, dict) else getattr(type(bars), "model_fields", ())
    return "by face" if "top" in keys or "bottom" in keys else "spaced" if "spacing" in keys else "grid"


class RectangularSection(SectionBase):
    """A wall differs only in the limits that codes set for it."""

    shape: Literal["rectangular", "wall"] = "rectangular"
    depth: Length
    width: Length
    bars: Annotated[
        Annotated[BarGrid, Tag("grid")] | Annotated[BarFaces, Tag("by face")] | Annotated[BarSpacing, Tag("spaced")],
        Discriminator(_bar_form),
    ]

    @property
    def area(self) -> float:
        return self.depth * self.width

    @property
    def extent(self) -> tuple[float, float]:
        return self.depth, self.width

    @property
    def faces(self) -> BarFaces:
        bars = self.bars
        if isinstance(bars, BarFaces):
            return bars
        if isinstance(bars, BarGrid):
            along_depth, along_width = bars.along_depth, bars.along_width
        else:
            between_corners = (size - 2 * self.cover_to_bars - bars.diameter for size in self.extent)
            along_depth, along_width = (
                min(max(math.ceil(x / bars.spacing - 1e-9), 1) + 1, 1000) for x in between_corners
            )
        end = BarRow.model_construct(size=bars.size, count=along_width)
        sides = BarRow.model_construct(size=bars.size, count=along_depth - 2) if along_depth > 2 else None
        return BarFaces.model_construct(top=end, bottom=end, sides=sides, steel=bars.steel)

    def placed_bars(self) -> list[PlacedBar]:
        def reach(size: float, row: BarRow) -> float:
            return size / 2 - self.cover_to_bars - row.diameter / 2

        faces = self.faces
        top, bottom = reach(self.depth, faces.top), -reach(self.depth, faces.bottom)
        placed = [
            PlacedBar(level, float(side * reach(self.width, row)), row.diameter, row.area)
            for row, level in ((faces.top, top), (faces.bottom, bottom))
            for side in np.linspace(-1, 1, row.count)
        ]
        if row := faces.sides:
            placed += [
                PlacedBar(float(level), side * reach(self.width, row), row.diameter, row.area)
                for level in np.linspace(bottom, top, row.count + 2)[1:-1]
                for side in (-1, 1)
            ]
        return placed

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.ties and self.ties.type == "spiral":
            raise BadValueError("ties.type", "a rectangular section takes 'hoop', not 'spiral'")
        faces = self.faces
        self._require_room(max(row.diameter for row in (faces.top, faces.bottom, faces.sides) if row))
        return self
