"""A cap on hinged columns: a continuous beam on pins, with a known couple at each."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pierlab.analyses.for_checks.held_piers import dead_reactions
from pierlab.arrays import Floats
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.bearings import RubberBearing
from pierlab.description.tables import decks_at
from pierlab.mechanics.members.continuous_beam import reactions


class Girder(NamedTuple):
    offset: float  # from the cap's middle
    of_weight: float  # its load, for a unit of the deck's weight
    of_moment: float  # and of its overturning moment


@dataclass(frozen=True)
class DeckLoad:
    """Where the deck bears on the cap. What no girder brings lies evenly on it."""

    length: float
    girders: tuple[Girder, ...] = ()
    is_assumed: bool = False  # that a part of it lies evenly

    @property
    def even_share(self) -> float:
        return round(1 - sum(girder.of_weight for girder in self.girders), 9)


def in_a_line(offsets: tuple[float, ...], share: float = 1.0) -> tuple[Girder, ...]:
    """Like girders, which bring equal parts of this share of the deck."""
    centred = np.array(offsets) - np.mean(offsets)
    of_moment = share * centred / (centred @ centred)
    return tuple(Girder(at, share / len(offsets), x) for at, x in zip(offsets, of_moment.tolist(), strict=True))


def deck_load(model: Model, layout: PierLayout) -> DeckLoad:
    """At girders or bearings whose places are known; otherwise along the cap, or across a deck that it is cast into."""
    bridge, cap, length = model.bridge, layout.pier.cap, layout.cap_length
    at = bridge.support_of(layout.name) if bridge else None
    if bridge and at is not None and layout.is_monolithic and not (cap and cap.length):
        width = max(deck.width for deck in decks_at(model, at)) / math.cos(bridge.skew_at(bridge.supports[at]))
        length = max(width, layout.at_top.width_over_columns)
    lines: list[tuple[float, ...]] = [(cap and cap.girders) or ()]
    is_stated = layout.is_monolithic or (cap is not None and cap.girders is not None)
    if bridge and at is not None and not is_stated:
        bearings = (model.bearings.get(name or "") for name in bridge.supports[at].bearing_names)
        lines = list(
            dict.fromkeys(x.offsets if isinstance(x, RubberBearing) and x.offsets[1:] else () for x in bearings)
        )
    loads = dead_reactions(model)[at] if at is not None and len(lines) > 1 else [1.0]
    girders = [x for line, load in zip(lines, loads, strict=True) if line for x in in_a_line(line, load / sum(loads))]
    length = max([length, *(2 * abs(girder.offset) for girder in girders)])
    return DeckLoad(length, tuple(sorted(girders)), not is_stated and not all(lines))


class CapStatics:
    """Places are from the end towards −y. Shears are positive towards +y, and couples where they turn the cap that way."""

    def __init__(self, layout: PierLayout, deck: DeckLoad, shears: Floats, base_moments: Floats) -> None:
        self.supports = np.add(layout.column_offsets, deck.length / 2)
        self.length, self.shears = deck.length, shears
        self.couples = shears * [column.pier.height for column in layout.by_column] - base_moments
        offsets, of_weight, of_moment = np.reshape(deck.girders, (-1, 3)).T
        off_centre = layout.deck_weight * float(offsets @ of_weight)
        # A single column's couple can only be balanced by the deck.
        arm = layout.load_level("transverse") - layout.pier.height
        overturning = float(shears.sum() * arm if len(shears) > 1 else -self.couples[0] - off_centre)
        self.girders = offsets + deck.length / 2
        self.on_girders = layout.deck_weight * of_weight + overturning * of_moment
        self.even = (layout.cap_weight + layout.deck_weight * deck.even_share) / deck.length
        self.even_overturning = overturning * deck.even_share
        weight = layout.deck_weight + layout.cap_weight
        turning = weight * deck.length / 2 + off_centre + overturning + self.couples.sum()
        self.reactions = reactions(self.supports, self._without_reactions, weight, turning)

    def _without_reactions(self, places: Floats) -> Floats:
        tilt = 6 * self.even_overturning / self.length**2
        spread = (self.even - tilt) * places**2 / 2 + tilt * places**3 / (3 * self.length)
        by_girders = (places[:, None] - self.girders).clip(min=0) @ self.on_girders
        return np.asarray((places[:, None] > self.supports) @ self.couples - spread - by_girders)
