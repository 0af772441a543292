"""Pushover analysis."""

from typing import get_args

from pierlab.analyses.pier_spec import pier_spec
from pierlab.analyses.push import PushoverResult, push
from pierlab.analyses.static import LoadShape
from pierlab.description.model import Model
from pierlab.description.piers import DIRECTIONS, Direction
from pierlab.engine import isolation
from pierlab.errors import InputError, require_choice

_LARGEST_DRIFT = 0.3


def pushover(
    model: Model,
    direction: Direction = "longitudinal",
    drift: float = 0.05,
    pier: str | None = None,
    p_delta: bool = True,
    load: LoadShape = "top",
) -> PushoverResult:
    """Push to a drift ratio; a negative one pushes the other way. Check `status`: a curve may have ended early.

    The load acts on the deck (`top`), in proportion to every mass (`mass`), or to mass times the first mode (`modal`).
    """
    require_choice("direction", direction, DIRECTIONS)
    require_choice("load", load, get_args(LoadShape))
    if not 1e-7 <= abs(drift) <= _LARGEST_DRIFT:
        raise InputError(f"drift: {drift:g} is not a ratio above 0 and up to {_LARGEST_DRIFT}; 4 % is written 0.04")
    return isolation.call(_run, model, model.layout(pier).name, direction, drift, p_delta, load)


def _run(model: Model, pier: str, direction: Direction, drift: float, p_delta: bool, load: LoadShape) -> PushoverResult:
    return push(pier_spec(model, model.layout(pier), direction), direction, drift, p_delta, load)
