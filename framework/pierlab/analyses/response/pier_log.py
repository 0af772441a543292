"""The piers' demands along each of their own axes."""

from collections.abc import Sequence

import numpy as np

from pierlab.analyses.response.link_log import ByDirection
from pierlab.analyses.structure.built import Structure
from pierlab.arrays import Floats
from pierlab.builders.frame import ALONG, X, Y, rotation
from pierlab.description.parts.piers import Direction


class PierLog:
    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._level = [which for which in (X, Y) if which in structure.frame.kept]
        self._forces: list[list[list[float]]] = [[] for _ in structure.piers]  # on each column's base, step by step

    def read(self) -> None:
        force, count = self._structure.ops.eleForce, len(self._level)
        for pier, forces in zip(self._structure.piers, self._forces, strict=True):
            forces += [force(column.elements[0])[:count] for column in pier.columns]

    def by_direction(self, ways: Sequence[Direction], drifts: Floats, residuals: Floats) -> ByDirection:
        """`drifts` are by step, pier and these ways, and `residuals` by pier and way."""
        found: ByDirection = {}
        for at, (pier, forces) in enumerate(zip(self._structure.piers, self._forces, strict=True)):
            in_plan = np.reshape(forces, (-1, len(pier.columns), len(self._level))).sum(axis=1)
            shears = in_plan @ rotation(pier.angle)[self._level]
            demands = {
                "peak_drift": drifts[:, at],
                "residual_drift": residuals[None, at],
                "sway": drifts[:, at] * pier.layout.drift_length,
                "base_shear": shears[:, [ALONG[way] for way in ways]],
            }
            found[pier.layout.name] = {key: _peaks(ways, series) for key, series in demands.items()}
        return found


def _peaks(ways: Sequence[Direction], series: Floats) -> dict[str, float]:
    each = zip(ways, np.abs(series).max(axis=0).tolist(), strict=True)
    return dict[str, float](each) | {"overall": float(np.linalg.norm(series, axis=1).max())}
