"""Reading the hinges during a run."""

from typing import Any

import numpy as np

from pierlab.analyses.hinges import HingeHistory
from pierlab.builders.member import BuiltHinge, Gauge


class HingeLog:
    """Reads every hinge after each step. This is the hot loop, so it keeps raw lists and sorts them out later."""

    def __init__(self, ops: Any, hinges: list[BuiltHinge]) -> None:
        self._hinges = hinges
        gauges = dict.fromkeys(reading.gauge for hinge in hinges for reading in hinge.readings.values())
        self._deformation, self._force = ops.sectionDeformation, ops.sectionForce
        self._rows: dict[Gauge, tuple[list[float], list[float]]] = {gauge: ([], []) for gauge in gauges}
        self._plan = [(gauge.element, gauge.point, *rows) for gauge, rows in self._rows.items()]
        self._steps = 0

    def read(self) -> None:
        deformation, force = self._deformation, self._force
        for element, point, deformations, forces in self._plan:
            deformations += deformation(element, point)
            forces += force(element, point)
        self._steps += 1

    def is_sound(self) -> bool:
        """A fiber section that cannot carry its axial load may "converge" at an absurd strain, and stays there."""
        gauges = (next(iter(hinge.readings.values())).gauge for hinge in self._hinges if hinge.is_fiber)
        return all(abs(self._deformation(gauge.element, gauge.point)[0]) < 1 for gauge in gauges)

    def share_to_next_corner(self) -> float:
        """How many repeats of the last step would take a spring to the next corner or limit of its backbone."""
        shares = [np.inf]
        for hinge in self._hinges:
            for axis, reading in ({} if hinge.is_fiber or self._steps < 2 else hinge.readings).items():
                before, now = (value * reading.factor for value in self._rows[reading.gauge][0][-2:])
                side = hinge.spec.axes[axis].positive if now >= 0 else hinge.spec.axes[axis].negative
                gained = abs(now) - abs(before)
                corners = side.corners if gained > 0 else ()
                shares += [(corner * (1 + 1e-6) - abs(now)) / gained for corner in corners if corner > abs(now)]
        return min(shares)

    def histories(self) -> list[HingeHistory]:
        tables = {
            gauge: [np.array(values).reshape(self._steps, -1) for values in rows] for gauge, rows in self._rows.items()
        }
        histories = []
        for hinge in self._hinges:
            readings = hinge.readings.items()
            curvature = {axis: tables[r.gauge][0][:, r.position] * r.factor for axis, r in readings}
            moment = {axis: tables[r.gauge][1][:, r.position] * np.sign(r.factor) for axis, r in readings}
            first = tables[next(iter(hinge.readings.values())).gauge]
            elongation, force = (table[:, 0] if hinge.is_fiber else np.zeros(self._steps) for table in first)
            histories.append(HingeHistory(hinge, curvature, moment, elongation, force))
        return histories
