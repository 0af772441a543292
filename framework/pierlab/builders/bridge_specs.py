"""The properties that the bridge's builders are given."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pierlab.arrays import Floats
from pierlab.builders.specs import FoundationSpec, PierSpec
from pierlab.description.alignment import PlanPoint
from pierlab.description.parts.bridges import SpanHinge, Support
from pierlab.description.parts.commands import Command
from pierlab.description.parts.piers import Damping, Limits
from pierlab.errors import InputError
from pierlab.mechanics.supports.backfill import Backfill
from pierlab.mechanics.supports.bearings import BearingLaw
from pierlab.units import GRAVITY


@dataclass(frozen=True)
class Crossing:
    """A line across the deck, such as that of a support."""

    station: float  # along the deck's axis
    place: PlanPoint
    skew: float

    @property
    def heading(self) -> float:
        return self.place.heading

    @property
    def angle(self) -> float:
        """Of the direction square to it, from x."""
        return self.heading + self.skew


@dataclass(frozen=True, eq=False)
class SpanSpec:
    """Each array after `stations` is by segment."""

    continues: bool  # from the span before
    hinge_at: int | None  # the station at which an in-span hinge cuts it
    places: list[PlanPoint]  # by station
    stations: Floats
    axial_stiffness: Floats
    vertical_stiffness: Floats
    lateral_stiffness: Floats
    torsion_stiffness: Floats
    weight: Floats  # per length
    mass_radius: Floats
    width: Floats
    depth: Floats
    added_weight: Floats  # its part of the weight
    expansion: Floats  # a degree

    @property
    def start(self) -> float:
        return float(self.stations[0])

    @property
    def length(self) -> float:
        return float(self.stations[-1]) - self.start

    @property
    def lengths(self) -> Floats:
        return np.diff(self.stations)

    @property
    def mass(self) -> float:
        return float(self.weight @ self.lengths) / GRAVITY

    def flexibility(self, stiffness: Floats) -> float:
        """Such as L / EA."""
        return float((self.lengths / stiffness).sum())

    def heading(self, segment: int) -> float:
        return (self.places[segment].heading + self.places[segment + 1].heading) / 2


@dataclass(frozen=True)
class DeckPart:
    """The deck from one joint or in-span hinge to the next."""

    start: float
    end: float
    mass: float
    flexibility: float  # L / EA


def continuous_parts(spans: Sequence[SpanSpec]) -> list[DeckPart]:
    parts: list[DeckPart] = []
    for span in spans:
        for at, (start, end) in enumerate(itertools.pairwise(span.stations.tolist())):
            if at == span.hinge_at or not (at or span.continues):
                parts.append(DeckPart(start, start, 0.0, 0.0))
            last, length = parts[-1], end - start
            mass, flexibility = float(span.weight[at]) * length / GRAVITY, length / float(span.axial_stiffness[at])
            parts[-1] = DeckPart(last.start, end, last.mass + mass, last.flexibility + flexibility)
    return parts


@dataclass(frozen=True)
class BearingLine:
    name: str | None  # in the description
    law: BearingLaw
    load: float
    offsets: tuple[float, ...] = (0.0,)  # of the bearings that share its law, along it


@dataclass(frozen=True)
class SupportSpec:
    described: Support
    number: int  # from 1
    crossing: Crossing
    lines: tuple[BearingLine, ...]  # two at a joint. At a monolithic support it is rigid, and is not built
    pier: PierSpec | None
    foundation: FoundationSpec  # of an abutment, as are the next two
    backfill: Backfill | None
    wall_below: float | None = None  # of a diaphragm: how far it reaches below the deck's axis

    @property
    def angle(self) -> float:
        return self.crossing.angle

    @property
    def names(self) -> str:
        """Of its parts, with {} for the part."""
        return f"{{}} {self.number}"

    @property
    def sides(self) -> tuple[str, ...]:
        """What tells the names of its lines apart."""
        return (" back", " ahead") if len(self.lines) == 2 else ("",)


@dataclass(frozen=True)
class SpanHingeSpec:
    described: SpanHinge
    span: int  # from 1
    crossing: Crossing
    lines: tuple[BearingLine, ...]  # one
    behind_carries: bool  # whether the seat is on the part towards the bridge's start

    sides = ("",)

    @property
    def names(self) -> str:
        return f"span {self.span} {{}}"


@dataclass(frozen=True)
class BridgeSpec:
    name: str
    limits: Limits
    damping: Damping
    spans: tuple[SpanSpec, ...]
    supports: tuple[SupportSpec, ...]
    commands: tuple[Command, ...]
    restitution: float
    span_hinges: tuple[SpanHingeSpec, ...] = ()
    angle: float = 0.0  # of the loads, anticlockwise from the chord. The bridge is built turned back by it
    keys_engaged: bool = False  # as springs without a gap

    @property
    def piers(self) -> tuple[PierSpec, ...]:
        return tuple(support.pier for support in self.supports if support.pier)

    def with_piers(self, change: Callable[[PierSpec], PierSpec]) -> "BridgeSpec":
        return replace(
            self, supports=tuple(replace(each, pier=each.pier and change(each.pier)) for each in self.supports)
        )

    @property
    def seats(self) -> tuple[SupportSpec | SpanHingeSpec, ...]:
        return (*self.supports, *self.span_hinges)

    @property
    def laws(self) -> list[BearingLaw]:
        return [line.law for seat in self.seats for line in seat.lines]

    @property
    def has_sliders(self) -> bool:
        return any(law.isolates for law in self.laws)

    @property
    def has_keys(self) -> bool:
        return any(seat.described.shear_key for seat in self.seats)

    @property
    def has_gapless_backfill(self) -> bool:
        return any(x.backfill and not x.backfill.gap and x.backfill.linear_stiffness is None for x in self.supports)

    @property
    def has_linear_links(self) -> bool:
        """Whether nothing between the deck and its supports can close, slide or break."""
        gaps = self.has_keys or self.span_hinges or any(each.backfill or len(each.lines) > 1 for each in self.supports)
        return not (gaps or any(law.strength or law.bolts for law in self.laws))

    @property
    def is_linear_until_yield(self) -> bool:
        abutments_hold = not any(each.foundation.may_give for each in self.supports)
        piers_hold = all(pier.is_linear_until_yield for pier in self.piers)
        return self.has_linear_links and abutments_hold and piers_hold and not self.commands

    def with_laws(self, change: Callable[[Crossing, int, BearingLine], BearingLaw]) -> "BridgeSpec":
        """`change` is given each line, with its place among those of its support."""

        def lines(seat: SupportSpec | SpanHingeSpec) -> tuple[BearingLine, ...]:
            return tuple(replace(x, law=change(seat.crossing, side, x)) for side, x in enumerate(seat.lines))

        return replace(
            self,
            supports=tuple(replace(each, lines=lines(each)) for each in self.supports),
            span_hinges=tuple(replace(each, lines=lines(each)) for each in self.span_hinges),
        )

    def with_backfill(self, stiffness: Callable[[Backfill], float | None]) -> "BridgeSpec":
        """With springs that act both ways in place of the backfill."""

        def linear(fill: Backfill | None) -> Backfill | None:
            return fill and replace(fill, linear_stiffness=stiffness(fill))

        return replace(self, supports=tuple(replace(each, backfill=linear(each.backfill)) for each in self.supports))

    def at_rest(self) -> "BridgeSpec":
        """Backfill without a gap bears for half of each cycle, so periods see half of its stiffness."""
        return self.with_backfill(
            lambda x: x.stiffness / 2 if x.linear_stiffness is None and not x.gap else x.linear_stiffness
        )

    def loose(self) -> "BridgeSpec":
        """In strong shaking: all that can slide does, and the keys stand clear."""
        return self.at_rest().with_laws(lambda *found: found[-1].law.sliding())

    def effective(self) -> "BridgeSpec":
        """As periods and linear analyses see it: bearings at their secant stiffness, and shear keys in contact."""
        return replace(self.at_rest().with_laws(lambda *found: found[-1].law.effective()), keys_engaged=True)

    def require_secants(self) -> None:
        for line in (line for seat in self.seats for line in seat.lines if line.law.lacks_secant):
            raise InputError(
                f"bearings.{line.name}: a linear analysis needs an isolator's design_displacement. A flat slider is one "
                "where nothing else keeps the deck from sliding or turning in plan"
            )

    def without_yielding(self) -> "BridgeSpec":
        return self.with_piers(PierSpec.without_yielding)


Spec = PierSpec | BridgeSpec
