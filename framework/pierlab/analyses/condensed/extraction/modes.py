"""A linear structure as its modes, and the matrix of one time step."""

import math
from dataclasses import dataclass

import numpy as np

from pierlab.arrays import Floats


def modal_basis(flexibility: Floats, masses: Floats, shaken: Floats, shortest_period: float) -> Floats:
    """Shapes of unit mass, a column each: the modes down to that period, and what they leave of each row of `shaken`.

    All else follows statically. The modes are those of the symmetric part, as the P-delta of bearings is not symmetric.
    """
    root = np.sqrt(masses)
    inverse_squares, shapes = np.linalg.eigh(root[:, None] * (flexibility + flexibility.T) / 2 * root)
    is_kept = inverse_squares > (shortest_period / 2 / math.pi) ** 2
    kept, rest = shapes[:, is_kept], shapes[:, ~is_kept]
    ways, sizes, _ = np.linalg.svd(rest.T @ (shaken * root).T, full_matrices=False)
    missing = rest @ ways[:, sizes**2 > 1e-9 * (shaken @ masses).max()]
    return np.asarray(np.hstack([kept, missing]) / root[:, None])


@dataclass(frozen=True, eq=False)
class LinearStructure:
    """Each of its matrices has a row for the restoring force of each mode, and then for the load in each spring."""

    values: Floats  # what a unit of that adds to a state's `values`
    forces: Floats  # and to the elements' basic forces
    forces_at_rest: Floats  # with no such force or load
    on_speed: Floats  # the damping that goes with the mass, between the modes
    on_stiffness: float

    def transfer(self, dt: float) -> Floats:
        """Over a step, (2 / dt² + C / dt) Δq + (1 / 2 + β / dt) Δp is a known force, and q is linear in p and the loads."""
        modes = len(self.on_speed)
        inertia = self.values[:, modes : 2 * modes] @ (2 / dt**2 * np.eye(modes) + self.on_speed / dt)
        by_force = np.linalg.solve(
            inertia[:modes] + (0.5 + self.on_stiffness / dt) * np.eye(modes), self.values[:modes]
        )
        return np.vstack([by_force, self.values[modes:] - inertia[modes:] @ by_force])
