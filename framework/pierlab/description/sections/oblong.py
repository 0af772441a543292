"""A section with round ends, confined by interlocking hoops."""

import functools
import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from pierlab.arrays import Floats
from pierlab.description.schema import BadValueError, Length, Whole
from pierlab.description.sections.base import SectionBase
from pierlab.description.sections.confinement import Confinement, by_round_ties
from pierlab.description.sections.reinforcement import BarRing, PlacedBar, Ties
from pierlab.geometry.polygons import Polygon
from pierlab.geometry.regions import Outline, Region
from pierlab.units import show

_WIDEST_APART = 0.75  # of their diameter: the most that the AASHTO Guide Specifications allow between hoops' centres
_SIDES = 72  # of a whole circle


class OblongSection(SectionBase):
    """The hoops stand in a row along the longer dimension. `bars.count` is that of all of them, round the outside."""

    shape: Literal["oblong"] = "oblong"
    depth: Length
    width: Length
    bars: BarRing
    hoops: Annotated[Whole, Field(ge=2, le=12)] | None = None  # the fewest that interlock

    @property
    def extent(self) -> tuple[float, float]:
        return self.depth, self.width

    @property
    def _straight(self) -> float:
        """Between the centres of the two end hoops."""
        return abs(self.depth - self.width)

    @property
    def round_hoops(self) -> int:
        return self.hoops or 1 + math.ceil(self._straight / (_WIDEST_APART * self.hoop_diameter) - 1e-9)

    @property
    def outline(self) -> Region:
        return _region(min(self.extent) / 2, self._straight, None, self.depth > self.width)

    @property
    def core(self) -> Region:
        return _region(self.hoop_diameter / 2, self._straight, self.round_hoops, self.depth > self.width)

    def placed_bars(self) -> list[PlacedBar]:
        """Evenly along the arcs, and alike in all four quarters."""
        radius = min(self.extent) / 2 - self.cover_to_bars - self.bars.centre_depth
        centres, starts, ends = _arcs(radius, self._straight, self.round_hoops).T
        lengths = np.append(0, np.cumsum(ends - starts))
        along = (lengths[1] / 2 + np.arange(self.bars.count) / self.bars.count * lengths[-1]) % lengths[-1]
        arc = np.searchsorted(lengths, along, side="right") - 1
        points = _on_circles(centres[arc], radius, starts[arc] + along - lengths[arc])
        return [self.bars.placed_at(*point) for point in (points if self.depth > self.width else points[:, ::-1])]

    def tie_legs(self, along_depth: bool) -> int:
        """A shear along the row passes through one hoop after another, and one across it through all at once."""
        return 2 if along_depth == (self.depth > self.width) else 2 * self.round_hoops

    def _confinement_by(self, ties: Ties) -> Confinement:
        """Each hoop confines its own circle. Where two overlap, no more is counted."""
        circle = math.pi * self.hoop_diameter**2 / 4
        return by_round_ties(ties, self.hoop_diameter, self.steel_area * circle / self.core.area)

    @model_validator(mode="after")
    def _check(self) -> Self:
        self._refuse_legs()
        if self._straight < 0.05 * min(self.extent):
            raise BadValueError("width", "is about equal to the depth; use the shape 'circular'")
        if self.bars.count % 2:
            raise BadValueError("bars.count", "must be even, so that the two ends are alike")
        within_bars = min(self.extent) - 2 * (self.cover_to_bars + self.bars.centre_depth)
        if within_bars <= self.bars.diameter:
            raise BadValueError("cover", "the cover, ties and bars do not fit; check their sizes and units")
        if (apart := self._straight / (self.round_hoops - 1)) >= within_bars:
            raise BadValueError("hoops", f"{show(apart, 'length')} apart, they do not interlock; use more of them")
        self._require_room(self.bars.diameter)
        return self


def _arcs(radius: float, straight: float, count: int | None) -> Floats:
    """What is outermost of a row of circles, anticlockwise: each arc's centre, and its first and last angle.

    Without a count, two half circles with straight sides between them.
    """
    centres = np.linspace(straight / 2, -straight / 2, count or 2).tolist()
    half = math.asin((centres[0] - centres[1]) / (2 * radius)) if count else 0.0
    up, down = math.pi / 2, 3 * math.pi / 2
    return np.array(
        [
            (centres[0], -up - half, up + half),
            *((centre, up - half, up + half) for centre in centres[1:-1]),
            (centres[-1], up - half, down + half),
            *((centre, down - half, down + half) for centre in centres[-2:0:-1]),
        ]
    )


def _on_circles(centres: Floats | float, radius: float, angles: Floats) -> Floats:
    return np.column_stack([centres + radius * np.cos(angles), radius * np.sin(angles)])


@functools.lru_cache(maxsize=64)
def _region(radius: float, straight: float, count: int | None, along_depth: bool) -> Region:
    points = []
    for centre, start, end in _arcs(radius, straight, count).tolist():
        angles = np.linspace(start, end, 2 * math.ceil((end - start) / (4 * math.pi) * _SIDES - 1e-9) + 1)
        points.append(_on_circles(centre, radius, angles[:-1] if count else angles))  # arcs that meet share a corner
    row = Outline(Polygon.through(np.vstack(points)))
    return row if along_depth else row.turned()
