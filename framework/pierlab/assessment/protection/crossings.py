"""The places at which a bridge's deck rests on something that it is not cast into."""

from dataclasses import dataclass

from pierlab.description.model import Model
from pierlab.description.parts.bearings import Abutment, ShearKey
from pierlab.description.parts.bridges import Bridge
from pierlab.description.tables import decks_at


@dataclass(frozen=True)
class Crossing:
    name: str
    support: int | None  # from 0; None at an in-span hinge
    abutment: Abutment | None
    is_end: bool  # whether the deck, or a frame of it, ends here
    seat_width: float | None
    key: ShearKey | None
    skew: float
    bearings: list[str]  # the names of its lines, in results
    span_ends: list[tuple[int, str]]  # of the deck on each side: a span from 1, and "start" or "end"
    deck_length: float  # to the next joint or end; at an in-span hinge, on both sides together
    deck_depth: float
    carrying_piers: list[str]  # its own; those beside an in-span hinge; or those of an abutment's frame

    @property
    def has_seat(self) -> bool:
        is_cast = self.abutment is not None and self.abutment.type == "diaphragm"
        return self.seat_width is not None or (self.is_end and not is_cast)


def crossings(model: Model, bridge: Bridge) -> list[Crossing]:
    """From the bridge's start."""
    stations, names, last = bridge.stations, bridge.pier_names(), len(bridge.spans)
    hinges = {at: stations[at] + span.hinge.at for at, span in enumerate(bridge.spans) if span.hinge}
    ends = [at for at, x in enumerate(bridge.supports) if at in (0, last) or x.joint is not None]
    cuts = sorted([*hinges.values(), *(stations[at] for at in ends)])

    def frames(station: float) -> tuple[float, float]:
        """Where the deck behind it starts, and where that beyond it ends."""
        return max((x for x in cuts if x < station), default=station), min(
            (x for x in cuts if x > station), default=station
        )

    found = []
    for at, support in enumerate(bridge.supports):
        start, end = frames(stations[at])
        sides = (" back", " ahead") if support.joint is not None else ("",)
        beside = [(at, "end")] * (at > 0) + [(at + 1, "start")] * (at < last)
        if not support.monolithic:
            found.append(
                Crossing(
                    name=names.get(at, f"abutment {at + 1}"),
                    support=at,
                    abutment=model.abutments.get(support.abutment or ""),
                    is_end=at in ends,
                    seat_width=support.seat_width,
                    key=support.shear_key,
                    skew=bridge.skew_at(support),
                    bearings=[f"bearing {at + 1}{side}" for side in sides],
                    span_ends=beside,
                    deck_length=max(end - stations[at], stations[at] - start),
                    deck_depth=max(deck.depth for deck in decks_at(model, at)),
                    carrying_piers=[names[at]]
                    if at in names
                    else [x for i, x in names.items() if start <= stations[i] <= end],
                )
            )
        if at in hinges and (hinge := bridge.spans[at].hinge):
            start, end = frames(hinges[at])
            found.append(
                Crossing(
                    name=f"span {at + 1} hinge",
                    support=None,
                    abutment=None,
                    is_end=True,
                    seat_width=hinge.seat_width,
                    key=hinge.shear_key,
                    skew=bridge.skew_at(hinge),
                    bearings=[f"span {at + 1} bearing"],
                    span_ends=[(at + 1, "start"), (at + 1, "end")],
                    deck_length=end - start,
                    deck_depth=max(model.decks[name].depth for name in bridge.spans[at].deck),
                    carrying_piers=[names[i] for i in (at, at + 1) if i in names],
                )
            )
    return found
