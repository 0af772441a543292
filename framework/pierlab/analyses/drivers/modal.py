"""Modal analysis."""

from dataclasses import replace

from pierlab.analyses.preparation.bridge import spec_of
from pierlab.analyses.structure.built import Structure
from pierlab.analyses.structure.modes import ModalResult, find_modes, period_basis
from pierlab.description.model import Model
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.engine import isolation
from pierlab.errors import InputError, require_choice
from pierlab.mechanics.ageing.ages import Age, aged


def modal(
    model: Model,
    modes: int = 3,
    pier: str | None = None,
    direction: Direction = "longitudinal",
    p_delta: bool = True,
    age: Age = None,
) -> ModalResult:
    """The longest periods under the gravity load. There are fewer than `modes` if the model has fewer masses.

    Isolators take their secant stiffness, and shear keys are in contact.
    `direction` matters only to a fiber bent, whose hinges take the length of the loaded direction.
    """
    model = aged(model, age)
    require_choice("direction", direction, DIRECTIONS)
    if modes < 1:
        raise InputError(f"modes: {modes} is not a positive count")
    return isolation.call(_run, model, model.subject(pier), modes, direction, p_delta)


def _run(model: Model, pier: str | None, modes: int, direction: Direction, p_delta: bool) -> ModalResult:
    spec = spec_of(model, pier, direction)
    return replace(
        find_modes(Structure(spec.effective(), None, p_delta), modes, drawn=True), period_basis=period_basis(spec)
    )
