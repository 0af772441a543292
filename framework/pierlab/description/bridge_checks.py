"""What follows for a bridge from the whole description, and the checks that need it."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from pierlab.arrays import Floats
from pierlab.description.bearings import RollerAbutment
from pierlab.description.bridges import Deck, Span
from pierlab.description.foundations import DrilledShafts
from pierlab.description.materials import Concrete, Steel
from pierlab.description.schema import BadValueError, require_named

if TYPE_CHECKING:
    from pierlab.description.model import Model


def deck_material(model: "Model", deck: Deck) -> Concrete | Steel:
    material = model.materials[deck.material]
    assert isinstance(material, Concrete | Steel)
    return material


def deck_weight(model: "Model", deck: Deck) -> float:
    return deck.area * deck_material(model, deck).unit_weight + deck.added_weight


def along_span(values: ArrayLike, shares: ArrayLike) -> Floats:
    """Between values at even stations."""
    known = np.asarray(values, dtype=float)
    return np.asarray(np.interp(np.asarray(shares, dtype=float), np.linspace(0, 1, len(known)), known))


def span_weight(model: "Model", span: Span) -> float:
    weights = [deck_weight(model, model.decks[name]) for name in span.deck]
    return float(along_span(weights, np.arange(0.5, 200) / 200).mean() * span.length)


def tributary_weight(model: "Model", pier: str) -> float | None:
    """Half of each span beside the pier; the largest, if it stands at several supports."""
    spans, supports = (model.bridge.spans, model.bridge.supports) if model.bridge else ((), ())
    beside = [spans[max(at - 1, 0) : at + 1] for at, support in enumerate(supports) if support.pier == pier]
    return max((sum(span_weight(model, span) for span in each) / 2 for each in beside), default=None)


def check_bridge(model: "Model") -> None:
    structural = [name for name, material in model.materials.items() if isinstance(material, Concrete | Steel)]
    for name, deck in model.decks.items():
        require_named(f"decks.{name}.material", "concrete or steel", deck.material, structural)
        if deck_weight(model, deck) <= 0:
            raise BadValueError(f"decks.{name}.added_weight", "is zero, and so is the material's unit weight")
    for name, abutment in model.abutments.items():
        if abutment.foundation:
            require_named(f"abutments.{name}.foundation", "foundation", abutment.foundation, model.foundations)
            if isinstance(model.foundations[abutment.foundation], DrilledShafts):
                raise BadValueError(
                    f"abutments.{name}.foundation", "shafts continue columns; put them under a pile cap"
                )
    for index, span in enumerate(model.bridge.spans if model.bridge else ()):
        for name in span.deck:
            require_named(f"bridge.spans.{index}.deck", "deck", name, model.decks)
    for index, support in enumerate(model.bridge.supports if model.bridge else ()):
        key = f"bridge.supports.{index}"
        named: dict[str, Collection[str]] = {
            "pier": model.piers,
            "abutment": model.abutments,
            "bearings": model.bearings,
            "bearings_ahead": model.bearings,
        }
        for field, known in named.items():
            if (name := getattr(support, field)) is not None:
                require_named(f"{key}.{field}", field.partition("s")[0], name, known)
        if support.abutment and isinstance(model.abutments[support.abutment], RollerAbutment) == bool(support.bearings):
            raise BadValueError(f"{key}.bearings", "a seat abutment needs bearings, and a roller takes none")
    if model.loads or model.footbridge:
        _check_loads(model)


def _check_loads(model: "Model") -> None:
    bridge, loads = model.bridge, model.loads
    if bridge is None:
        raise BadValueError("loads" if loads else "footbridge", "needs a [bridge]")
    if loads is None:
        return
    if (loads.clear_width or 0) > min(model.decks[name].width for span in bridge.spans for name in span.deck):
        raise BadValueError("loads.clear_width", "is more than the deck's width")
    for name in loads.collision.piers if loads.collision else ():
        require_named("loads.collision.piers", "pier", name, list(bridge.pier_names().values()))
    for name, case in loads.cases.items():
        if max(case.spans or (1,)) > len(bridge.spans) or any(
            point.at > bridge.stations[-1] + 1e-6 for point in case.points
        ):
            raise BadValueError(f"loads.cases.{name}", "lies beyond the bridge's end")
