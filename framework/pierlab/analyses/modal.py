"""Modal analysis."""

from pierlab.analyses.modes import ModalResult, find_modes
from pierlab.analyses.pier_spec import pier_spec
from pierlab.analyses.structure import Structure
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.piers import DIRECTIONS, Direction
from pierlab.engine import isolation
from pierlab.errors import InputError, require_choice


def modal(
    model: Model, modes: int = 3, pier: str | None = None, direction: Direction = "longitudinal", p_delta: bool = True
) -> ModalResult:
    """The longest periods under the gravity load. There are fewer than `modes` if the model has fewer masses.

    `direction` matters only to a fiber bent, whose hinges take the length of the loaded direction.
    """
    require_choice("direction", direction, DIRECTIONS)
    if modes < 1:
        raise InputError(f"modes: {modes} is not a positive count")
    return isolation.call(_run, model, model.layout(pier), modes, direction, p_delta)


def _run(model: Model, layout: PierLayout, modes: int, direction: Direction, p_delta: bool) -> ModalResult:
    return find_modes(Structure(pier_spec(model, layout, direction), None, p_delta), modes)
