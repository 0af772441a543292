"""A bridge: its deck, spans and supports, from the start onwards."""

import collections
import itertools
import math
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, field_validator, model_validator

from pierlab import units
from pierlab.arrays import Floats
from pierlab.description.parts.bearings import Restrainers, ShearKey
from pierlab.description.parts.hinges import WordOrNumber
from pierlab.description.parts.piers import Damping, Direction
from pierlab.description.schema import (
    Angle,
    Area,
    BadValueError,
    Distance,
    Duration,
    Inertia,
    Length,
    LineLoad,
    Number,
    Part,
    Whole,
    in_units,
)

MOST_SPANS = 200
_MOST_SKEW = math.radians(70)

Radius = Annotated[float, Field(ge=-1e12, le=1e12), in_units(units.LENGTH)]  # in plan; positive turns left


class Deck(Part):
    """An elastic beam. A composite deck gives its section transformed to `material`."""

    material: str
    area: Area
    vertical_inertia: Inertia  # against vertical loads
    lateral_inertia: Inertia
    torsion_constant: Inertia
    width: Length
    depth: Length
    added_weight: LineLoad = 0.0  # surfacing, barriers and the like
    radius_of_gyration: Distance | None = None  # of its mass about its axis; width / √12

    @property
    def mass_radius(self) -> float:
        return self.width / math.sqrt(12) if self.radius_of_gyration is None else self.radius_of_gyration


class SpanHinge(Part):
    """An in-span hinge: the deck is cut, and one side sits on the other."""

    at: Length  # from the span's start
    gap: Distance
    seat_width: Length | None = None  # the opening at which the deck falls off, which is a collapse
    bearings: str | None = None  # free along the bridge, and guided
    restrainers: Restrainers | None = None
    shear_key: ShearKey | None = None
    skew: Angle | None = None


class Span(Part):
    length: Length  # along the deck's axis
    deck: Annotated[tuple[str, ...], Field(min_length=1, max_length=100)]  # several: at even stations, linear between
    radius: Annotated[Literal["straight"] | Radius, WordOrNumber] | None = None  # the bridge's
    hinge: SpanHinge | None = None

    @field_validator("deck", mode="before", json_schema_input_type=str | list[str])
    @classmethod
    def _one_name(cls, deck: Any) -> Any:
        return (deck,) if isinstance(deck, str) else deck

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.hinge and not 0.01 * self.length <= self.hinge.at <= 0.99 * self.length:
            raise BadValueError(
                "hinge.at",
                f"is not within the span, which is {units.show(self.length, 'height')} long. It is measured from the "
                "span's start; over a support, use that support's joint",
            )
        return self


class Support(Part):
    pier: str | None = None
    abutment: str | None = None
    name: str | None = None  # of the pier in results
    bearings: str | None = None  # fixed on a pier
    joint: Distance | None = None  # the gap, where the deck is cut
    bearings_ahead: str | None = None  # under the span beyond a joint; the same by default
    shear_key: ShearKey | None = None
    seat_width: Length | None = None  # the movement at which the deck falls off, which is a collapse
    skew: Angle | None = None
    monolithic: bool = False  # the pier is cast into the deck
    restrainers: Restrainers | None = None  # across a joint

    @property
    def bearing_names(self) -> tuple[str | None, ...]:
        """Of each line: at a joint, that behind it and that beyond."""
        return (self.bearings,) if self.joint is None else (self.bearings, self.bearings_ahead or self.bearings)

    @property
    def moving_part(self) -> str | None:
        """A key that only a deck which can move on this support has."""
        given = {
            "bearings": self.bearings,
            "joint": self.joint,
            "shear_key": self.shear_key,
            "seat_width": self.seat_width,
        }
        return next((key for key, value in given.items() if value is not None), None)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.pier is None) == (self.abutment is None):
            raise BadValueError("pier", "name either a pier or an abutment")
        if (self.bearings_ahead or self.restrainers) and self.joint is None:
            raise BadValueError("restrainers" if self.restrainers else "bearings_ahead", "needs a joint")
        if self.monolithic and self.abutment:
            raise BadValueError(
                "monolithic", 'is for a pier; an abutment that is cast with the deck has type = "diaphragm"'
            )
        if self.monolithic and (key := self.moving_part):
            raise BadValueError(key, "has no meaning where the pier is cast into the deck; remove it, or monolithic")
        return self


class Bridge(Part):
    spans: Annotated[tuple[Span, ...], Field(min_length=1, max_length=MOST_SPANS)]
    supports: tuple[Support, ...]
    skew: Angle = 0.0  # of the supports from the radial line, anticlockwise from above
    radius: Radius | None = None
    segments: Annotated[Whole, Field(ge=2, le=40)] = 8  # in a span
    damping: Damping = Damping()
    restitution: Annotated[Number, Field(ge=0.4, le=1)] = 0.65  # of spans that pound at a joint
    effective_periods: dict[Direction, Duration] = {}  # noqa: RUF012 (each replaces T1, at which Sa is measured)

    @property
    def stations(self) -> list[float]:
        return [0.0, *itertools.accumulate(span.length for span in self.spans)]

    @property
    def curvatures(self) -> list[float]:
        """In plan, by span."""
        radii = (self.radius if span.radius is None else span.radius for span in self.spans)
        return [1 / radius if radius and not isinstance(radius, str) else 0.0 for radius in radii]

    def skew_at(self, support: Support | SpanHinge) -> float:
        return self.skew if support.skew is None else support.skew

    def pier_names(self) -> dict[int, str]:
        """By support, from 0. A pier that stands at several takes the support's number, from 1."""
        uses = collections.Counter(support.pier for support in self.supports)
        return {
            index: support.name or (support.pier if uses[support.pier] == 1 else f"{support.pier} {index + 1}")
            for index, support in enumerate(self.supports)
            if support.pier
        }

    def support_of(self, pier: str) -> int | None:
        """From 0: that of a name which results use, or else the first at which a described pier stands."""
        named = (at for at, name in self.pier_names().items() if name == pier)
        return next(itertools.chain(named, (at for at, x in enumerate(self.supports) if x.pier == pier)), None)

    def piers_by_name(self) -> dict[str, str | None]:
        """The described pier behind each name that results use."""
        return {name: self.supports[at].pier for at, name in self.pier_names().items()}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(self.supports) != len(self.spans) + 1:
            raise BadValueError(
                "supports", f"{len(self.spans)} spans need {len(self.spans) + 1}, not {len(self.supports)}"
            )
        for index, support in enumerate(self.supports):
            at_end = index in (0, len(self.spans))
            if support.abutment and not at_end:
                raise BadValueError(f"supports.{index}.abutment", "stands between two spans; only the ends can")
            if support.joint is not None and at_end:
                raise BadValueError(f"supports.{index}.joint", "is at an end; an abutment has its own gap")
            if abs(self.skew_at(support)) > _MOST_SKEW:
                raise BadValueError("skew" if support.skew is None else f"supports.{index}.skew", "is over 70 degrees")
        for index, span in enumerate(self.spans):
            if span.hinge and abs(self.skew_at(span.hinge)) > _MOST_SKEW:
                raise BadValueError(f"spans.{index}.hinge.skew", "is over 70 degrees")
        if len(set(names := self.pier_names().values())) < len(names):
            raise BadValueError("supports", "two piers have the same name")
        return self


def along_span(values: ArrayLike, shares: ArrayLike) -> Floats:
    """Between values at even stations."""
    known = np.asarray(values, dtype=float)
    return np.asarray(np.interp(np.asarray(shares, dtype=float), np.linspace(0, 1, len(known)), known))
