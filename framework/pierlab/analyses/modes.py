"""Periods and effective masses."""

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from pierlab.analyses.structure import Structure
from pierlab.arrays import Floats
from pierlab.builders.frame import ALONG, Z
from pierlab.description.piers import DIRECTIONS, Direction
from pierlab.engine.eigen import eigenvalues
from pierlab.errors import InputError
from pierlab.notebook import Tabular

if TYPE_CHECKING:
    import pandas as pd

_SEARCHED_MODES = 6  # for the fundamental one of a direction
_FUNDAMENTAL_SHARE = 0.5
_MOST_MODES = 300
_LONGEST_PERIOD = 60.0
_SAME_PERIOD = 1e-7


@dataclass(frozen=True, eq=False)
class ModalResult(Tabular):
    periods: Floats  # longest first
    mass_ratios: Floats  # effective mass over the total, by mode and along x, y and z
    total_mass: float
    fundamental_periods: dict[Direction, float]
    fundamental_shapes: dict[Direction, Floats] = field(repr=False)  # along that direction, by node
    shapes: Floats = field(repr=False)  # by mode, node with mass, and the six freedoms
    points: Floats = field(repr=False)  # of those nodes

    def first(self, modes: int) -> "ModalResult":
        return replace(
            self, periods=self.periods[:modes], mass_ratios=self.mass_ratios[:modes], shapes=self.shapes[:modes]
        )

    def as_dict(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("periods", "mass_ratios", "total_mass", "fundamental_periods")}

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        ratios = {f"mass_ratio_{axis}": self.mass_ratios[:, index] for index, axis in enumerate("xyz")}
        return pd.DataFrame({"mode": np.arange(1, len(self.periods) + 1), "period": self.periods, **ratios})


def find_modes(structure: Structure, modes: int = _SEARCHED_MODES) -> ModalResult:
    """In a bridge many vertical modes can come before the fundamental ones, so the search goes on until it has them."""
    return modes_with_mass(
        structure, _FUNDAMENTAL_SHARE if structure.bridge else 0.0, max(modes, _SEARCHED_MODES)
    ).first(modes)


def modes_with_mass(structure: Structure, share: float, at_least: int) -> ModalResult:
    """Enough to move this share of the mass in both horizontal directions, if the first 300 do."""
    found = _lowest(structure, at_least)
    while len(found.periods) == at_least < _MOST_MODES and found.mass_ratios[:, :Z].sum(axis=0).min() < share:
        found = _lowest(structure, at_least := min(2 * at_least, _MOST_MODES))
    return found


def _lowest(structure: Structure, modes: int) -> ModalResult:
    frame = structure.frame
    kept, masses = list(frame.kept), np.array(list(frame.masses.values()))
    found = eigenvalues(structure.domain, modes, int(np.count_nonzero(masses[:, kept])))
    if found and found[0][1] > 0 and structure.bridge and 2 * math.pi / math.sqrt(found[0][1]) > _LONGEST_PERIOD:
        raise InputError("bridge.supports: nothing holds the deck, or a part of it, in place; fix or guide a bearing")
    if not found or found[0][1] <= 0:
        raise InputError(
            f"{structure.spec.name}: buckles under its own weight; check its heights, weights and bearings"
        )
    periods = np.array([2 * math.pi / math.sqrt(value) for _, value in found])
    shapes = np.zeros((len(found), *masses.shape))
    for shape, (number, _) in zip(shapes, found, strict=True):
        shape[:, kept] = [structure.ops.nodeEigenvector(node, number) for node in frame.masses]
    shapes = _aligned_with_axes(periods, shapes, masses)
    total_mass = float(masses[:, 0].sum())
    ratios = np.einsum("nd,mnd->md", masses, shapes)[:, : Z + 1] ** 2 / total_mass
    # The mode that a steady sideways acceleration moves most. By mass alone it could be that of a heavy pile cap.
    fundamental = {
        each: int((ratios[:, ALONG[each]] * periods**2).argmax()) for each in DIRECTIONS if ALONG[each] in kept
    }
    return ModalResult(
        periods=periods,
        mass_ratios=ratios,
        total_mass=total_mass,
        fundamental_periods={each: float(periods[mode]) for each, mode in fundamental.items()},
        fundamental_shapes={each: shapes[mode, :, ALONG[each]] for each, mode in fundamental.items()},
        shapes=shapes,
        points=np.array([frame.places[node] for node in frame.masses]),
    )


def _aligned_with_axes(periods: Floats, shapes: Floats, masses: Floats) -> Floats:
    """Mass-normalised shapes. Any mix of two modes of one period is a mode; choose the mix that parts x from y."""
    root = np.sqrt(masses)
    along_x = (root * np.eye(6)[0]).ravel()
    aligned = shapes.copy()
    for group in np.split(np.arange(len(periods)), np.flatnonzero(-np.diff(periods) > _SAME_PERIOD * periods[1:]) + 1):
        basis, triangle = np.linalg.qr((shapes[group] * root).reshape(len(group), -1).T)
        mix = np.linalg.solve(triangle, np.linalg.svd((basis.T @ along_x)[:, None])[0])
        aligned[group] = np.tensordot(mix.T, shapes[group], axes=1)
    return aligned
