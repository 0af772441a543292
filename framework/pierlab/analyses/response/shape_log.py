"""The deformed shape of a bridge when its piers drift most."""

import itertools
from dataclasses import dataclass

import numpy as np

from pierlab.analyses.structure.built import Structure
from pierlab.arrays import Floats
from pierlab.builders.frame import rotation


@dataclass(frozen=True, eq=False)
class DeformedShape:
    """Each part is straight lines, by line, end, place or movement, and the bridge's own x, y and z."""

    time: float
    deck: Floats
    piers: dict[str, Floats]


class ShapeLog:
    def __init__(self, structure: Structure) -> None:
        self._structure, self._peak, self._time = structure, -1.0, 0.0
        self._deck = [ends for span in (structure.bridge.spans if structure.bridge else ()) for ends in span.ends]
        self._piers = {
            pier.layout.name: [
                *(ends for member in (*pier.columns, *pier.cap_spans) for ends in itertools.pairwise(member.nodes)),
                (pier.top, pier.deck[0]),
            ]
            for pier in (structure.piers if structure.bridge else ())
        }
        self._nodes = {node for lines in (self._deck, *self._piers.values()) for ends in lines for node in ends}
        self._moved: dict[int, list[float]] = {}

    def read(self, time: float, drift: float) -> None:
        """Only at a new peak."""
        if drift > self._peak:
            self._peak, self._time = drift, time
            self._moved = {node: self._structure.ops.nodeDisp(node)[:3] for node in self._nodes}

    def shape(self) -> DeformedShape | None:
        """None of a pier alone."""
        if not self._moved:
            return None
        # A bridge that is loaded at an angle is built turned the other way.
        places, back = self._structure.frame.places, rotation(self._structure.spec.angle).T

        def of(lines: list[tuple[int, int]]) -> Floats:
            return np.asarray(np.dot([[(places[x], self._moved[x]) for x in ends] for ends in lines], back))

        return DeformedShape(self._time, of(self._deck), {name: of(lines) for name, lines in self._piers.items()})
