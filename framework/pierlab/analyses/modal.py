"""Periods and effective masses."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from pierlab.analyses.properties import pier_spec
from pierlab.analyses.structure import Structure
from pierlab.arrays import Floats
from pierlab.builders.frame import ALONG, Z
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.piers import DIRECTIONS, Direction
from pierlab.engine import isolation
from pierlab.engine.eigen import eigenvalues
from pierlab.errors import InputError, require_choice

if TYPE_CHECKING:
    import pandas as pd

_SEARCHED_MODES = 6  # for the fundamental one of a direction
_SAME_PERIOD = 1e-7


@dataclass(frozen=True, eq=False)
class ModalResult:
    periods: Floats  # longest first
    mass_ratios: Floats  # effective mass over the total, by mode and along x, y and z
    total_mass: float
    fundamental_periods: dict[Direction, float]
    shapes: Floats = field(repr=False)  # by mode, node with mass, and x, y, z
    points: Floats = field(repr=False)  # of those nodes

    def as_dict(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("periods", "mass_ratios", "total_mass", "fundamental_periods")}

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        ratios = {f"mass_ratio_{axis}": self.mass_ratios[:, index] for index, axis in enumerate("xyz")}
        return pd.DataFrame({"mode": np.arange(1, len(self.periods) + 1), "period": self.periods, **ratios})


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


def find_modes(structure: Structure, modes: int = _SEARCHED_MODES) -> ModalResult:
    frame = structure.frame
    translations = [which for which in frame.kept if which <= Z]
    found = eigenvalues(structure.domain, max(modes, _SEARCHED_MODES), len(frame.masses) * len(translations))
    if not found or found[0][1] <= 0:
        raise InputError(
            f"piers.{structure.spec.layout.name}: buckles under its own weight; check its height, weight and section"
        )
    periods = np.array([2 * math.pi / math.sqrt(value) for _, value in found])
    masses = np.array(list(frame.masses.values()))
    shapes = np.zeros((len(found), len(masses), 3))
    for shape, (number, _) in zip(shapes, found, strict=True):
        shape[:, translations] = [structure.ops.nodeEigenvector(n, number)[: len(translations)] for n in frame.masses]
    shapes = _aligned_with_axes(periods, shapes, masses)
    ratios = np.einsum("n,mnd->md", masses, shapes) ** 2 / masses.sum()
    fundamental = {
        each: float(periods[ratios[:, ALONG[each]].argmax()]) for each in DIRECTIONS if ALONG[each] in frame.kept
    }
    points = np.array([frame.points[node] for node in frame.masses])
    return ModalResult(periods[:modes], ratios[:modes], float(masses.sum()), fundamental, shapes[:modes], points)


def _aligned_with_axes(periods: Floats, shapes: Floats, masses: Floats) -> Floats:
    """Mass-normalised shapes. Any mix of two modes of one period is a mode; choose the mix that parts x from y."""
    root = np.sqrt(masses)[:, None]
    weighted = (shapes * root).reshape(len(periods), -1)
    along_x = (root * [1.0, 0.0, 0.0]).ravel()
    for group in np.split(np.arange(len(periods)), np.flatnonzero(-np.diff(periods) > _SAME_PERIOD * periods[1:]) + 1):
        basis = np.linalg.qr(weighted[group].T)[0]
        weighted[group] = (basis @ np.linalg.svd((basis.T @ along_x)[:, None])[0]).T
    return np.asarray(weighted.reshape(shapes.shape) / root)
