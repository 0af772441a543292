"""The pier under its own weight."""

from dataclasses import dataclass

from pierlab.analyses.pier_spec import pier_spec
from pierlab.analyses.structure import Structure
from pierlab.builders.frame import Z
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.engine import isolation


@dataclass(frozen=True)
class GravityResult:
    column_loads: list[float]  # at each base, positive in compression
    settlement: float  # of the top, positive downwards


def gravity(model: Model, pier: str | None = None) -> GravityResult:
    """Apply the gravity load alone. Every other driver starts with this step."""
    return isolation.call(_run, model, model.layout(pier))


def _run(model: Model, layout: PierLayout) -> GravityResult:
    structure = Structure(pier_spec(model, layout, "longitudinal"), only=None)
    return GravityResult(structure.column_loads(), -structure.displacement(structure.frame.freedom(Z)))
