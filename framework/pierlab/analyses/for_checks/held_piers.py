"""Each pier as its bridge loads and holds it."""

from dataclasses import replace
from typing import get_args

from pierlab.analyses.preparation.bridge import spec_of
from pierlab.analyses.preparation.deck import deck_reactions, span_specs
from pierlab.analyses.preparation.pier import pier_spec
from pierlab.analyses.pushing.pusher import LoadShape
from pierlab.analyses.pushing.pushover_result import PushoverResult
from pierlab.analyses.pushing.to_drift import push_as_held
from pierlab.analyses.structure.built import Structure
from pierlab.analyses.structure.modes import find_modes
from pierlab.description.alignment import Alignment
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.engine import isolation
from pierlab.errors import require_choice

_NUDGE = 1e-4


def push_pier(
    model: Model, layout: PierLayout, direction: Direction, sign: int, load: LoadShape, best_estimate: bool = False
) -> PushoverResult:
    """To its failure, or for an ASCE 41 hinge on through its residual strength.

    For the codes' checks it fails in flexure alone, and at its sections' limits.
    """
    require_choice("direction", direction, DIRECTIONS)
    require_choice("load", load, get_args(LoadShape))
    drift, stop = sign * model.limits.largest_drift, not layout.pier.columns.hinge.is_by_code
    by_code = model.model_copy(update={"limits": model.limits.model_copy(update={"ultimate": "section"})})

    def run() -> PushoverResult:
        spec = pier_spec(model, layout, direction) if best_estimate else pier_spec(by_code, layout, direction, False)
        return push_as_held(spec, direction, drift, True, load, stop)

    return isolation.call(run)


def loaded_layouts(model: Model) -> list[PierLayout]:
    """A bridge's piers, each under its reaction from the deck and held by it, with their hinges in their own axes."""

    def run() -> list[PierLayout]:
        spec = spec_of(model, None, "longitudinal")
        find_modes(Structure(spec.at_rest(), None), 1)  # refuses a bridge that does not stand
        return [each.layout for each in spec.piers]

    return [replace(each, hold=each.hold and replace(each.hold, base_turn=0.0)) for each in isolation.call(run)]


def dead_reactions(model: Model) -> list[list[float]]:
    """Of the deck, on each line of each support of a bridge."""
    bridge = model.bridge
    assert bridge is not None
    found = isolation.call(lambda: deck_reactions(model, bridge, span_specs(model, bridge, Alignment.of(bridge, 0.0))))
    return found.at_supports


def require_standing(model: Model, layout: PierLayout, direction: Direction) -> None:
    """Refuses a pier that is a mechanism in this direction."""
    isolation.call(
        lambda: push_as_held(pier_spec(model, layout, direction), direction, _NUDGE, True, "top", False).status
    )
