"""The effects of loads that can act in several ways, and their envelopes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from pierlab.arrays import Floats


@dataclass(frozen=True, eq=False)
class Effects:
    """Responses, a row for each way in which a load can act.

    `one`: exactly one row acts. `any`: each acts or not. `peaks`: one row, each of whose values has either sign.
    """

    rows: Floats
    acting: Literal["one", "any", "peaks"] = "one"

    @classmethod
    def one_or_none(cls, rows: Sequence[Floats], size: int) -> "Effects":
        return cls(np.array([np.zeros(size), *rows]))

    def times(self, factors: Floats | float) -> "Effects":
        return replace(self, rows=self.rows * factors)

    def between(self, least: float, most: float) -> "Effects":
        """With either factor on all of it."""
        if self.acting == "any":
            return self.times(most)
        return replace(self, rows=np.vstack([self.rows * least, self.rows * most]))

    def largest(self, sign: int = 1) -> Floats:
        """Of each response; with −1, the most negative."""
        signed = np.abs(self.rows) if self.acting == "peaks" else sign * self.rows
        return np.asarray(sign * (signed.clip(min=0).sum(axis=0) if self.acting == "any" else signed.max(axis=0)))

    def furthest(self, directions: Floats) -> Floats:
        """For each direction among the responses, those that occur together when it goes furthest that way."""
        if self.acting == "peaks":
            return np.asarray(
                np.where(directions < 0, -1, 1)
                * np.abs(self.rows)[(np.abs(directions) @ np.abs(self.rows).T).argmax(axis=1)]
            )
        along = directions @ self.rows.T
        return np.asarray((along > 0) @ self.rows if self.acting == "any" else self.rows[along.argmax(axis=1)])


def factored(loads: Mapping[str, Effects], factors: Mapping[str, float | tuple[float, float]]) -> list[Effects]:
    return [
        loads[name].between(*factor) if isinstance(factor, tuple) else loads[name].times(factor)
        for name, factor in factors.items()
    ]


def extreme(parts: Sequence[Effects], sign: int) -> Floats:
    return np.asarray(np.sum([part.largest(sign) for part in parts], axis=0))


def together(parts: Sequence[Effects], picking: Floats, directions: Floats) -> Floats:
    """Values that occur at once, of the responses that the matrix `picking` forms: by part, direction and response."""
    picked = (replace(part, rows=part.rows @ picking) for part in parts)
    return np.array([part.furthest(directions) for part in picked])
