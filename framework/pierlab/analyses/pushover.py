"""Pushover analysis."""

from dataclasses import replace
from typing import get_args

from pierlab.analyses import cautions
from pierlab.analyses.bridge_spec import spec_of
from pierlab.analyses.modes import find_modes
from pierlab.analyses.pier_spec import pier_spec
from pierlab.analyses.push import PushoverResult, push
from pierlab.analyses.static import LoadShape
from pierlab.analyses.structure import Structure
from pierlab.builders.specs import PierSpec
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.piers import DIRECTIONS, Direction
from pierlab.engine import isolation
from pierlab.errors import InputError, MechanismError, require_choice

_LARGEST_DRIFT = 0.3
_NUDGE = 1e-4


def pushover(
    model: Model,
    direction: Direction = "longitudinal",
    drift: float = 0.05,
    pier: str | None = None,
    p_delta: bool = True,
    load: LoadShape = "top",
    stop_at_ultimate: bool = False,
) -> PushoverResult:
    """Push to a drift ratio; a negative one pushes the other way. Check `status`: a curve may have ended early.

    The load acts on the deck (`top`), in proportion to every mass (`mass`), or to mass times the first mode (`modal`).
    """
    require_choice("direction", direction, DIRECTIONS)
    require_choice("load", load, get_args(LoadShape))
    if not 1e-7 <= abs(drift) <= _LARGEST_DRIFT:
        raise InputError(f"drift: {drift:g} is not a ratio above 0 and up to {_LARGEST_DRIFT}; 4 % is written 0.04")
    name = model.subject(pier)
    curve = isolation.call(
        lambda: push(spec_of(model, name, direction), direction, drift, p_delta, load, stop_at_ultimate)
    )
    return curve.announced(*cautions.of_pier_alone(model, name, direction))


def push_as_held(
    spec: PierSpec, direction: Direction, drift: float, p_delta: bool, load: LoadShape, stop_at_ultimate: bool
) -> PushoverResult:
    """A pier that would buckle alone leans on its bridge, which then takes its P-delta."""
    try:
        return push(spec, direction, drift, p_delta, load, stop_at_ultimate)
    except MechanismError:
        if spec.layout.hold is None or not p_delta:
            raise
    return push(spec, direction, drift, False, load, stop_at_ultimate)


def push_pier(model: Model, layout: PierLayout, direction: Direction, sign: int, load: LoadShape) -> PushoverResult:
    """To its failure, or for an ASCE 41 hinge on through its residual strength."""
    require_choice("direction", direction, DIRECTIONS)
    require_choice("load", load, get_args(LoadShape))
    drift, stop = sign * model.limits.largest_drift, layout.pier.columns.hinge.rule == "takeda"
    return isolation.call(lambda: push_as_held(pier_spec(model, layout, direction), direction, drift, True, load, stop))


def loaded_layouts(model: Model) -> list[PierLayout]:
    """A bridge's piers, each under its reaction from the deck and held by it, with their hinges in their own axes."""

    def run() -> list[PierLayout]:
        spec = spec_of(model, None, "longitudinal")
        find_modes(Structure(spec, None), 1)  # refuses a bridge that does not stand
        return [each.layout for each in spec.piers]

    return [replace(each, hold=each.hold and replace(each.hold, base_turn=0.0)) for each in isolation.call(run)]


def require_standing(model: Model, layout: PierLayout, direction: Direction) -> None:
    """Refuses a pier that is a mechanism in this direction."""
    isolation.call(
        lambda: push_as_held(pier_spec(model, layout, direction), direction, _NUDGE, True, "top", False).status
    )
