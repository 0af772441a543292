"""Reading the hinges during a run."""

import bisect

import numpy as np

from pierlab.analyses.response.hinge_history import HingeHistory
from pierlab.analyses.structure.built import Structure
from pierlab.builders.member import BuiltHinge, Gauge
from pierlab.mechanics.sections.cross_section import Axis


def _elastic_range(hinge: BuiltHinge, axis: Axis) -> tuple[float, float]:
    """A spring's stiffness, and the rotation up to which it keeps that both ways."""
    along = hinge.spec.axes[axis]
    reach = min(side.envelope[0][0] for side in (along.positive, along.negative))
    return hinge.member.bending_stiffness[axis] / along.length, reach * along.length


class HingeLog:
    """Reads every hinge after each step. This is the hot loop, so it keeps raw lists and sorts them out later.

    A spring that has never yielded is not asked for its moment. The structure remembers the others from run to run.
    """

    def __init__(self, structure: Structure) -> None:
        ops, hinges = structure.ops, structure.hinges
        self._hinges, self._yielded = hinges, structure.yielded
        self._deformation, self._force = ops.sectionDeformation, ops.sectionForce
        self._rows: dict[Gauge, tuple[list[float], list[float]]] = {
            reading.gauge: ([], []) for hinge in hinges for reading in hinge.readings.values()
        }
        self._springs = {
            reading.gauge: _elastic_range(hinge, axis)
            for hinge in hinges
            for axis, reading in hinge.readings.items()
            if not hinge.is_fiber
        }
        self._steps = 0
        self._make_plan()

    def _make_plan(self) -> None:
        elastic = {gauge: spring for gauge, spring in self._springs.items() if gauge not in self._yielded}
        self._plan = [
            (gauge.element, gauge.point, *rows, elastic[gauge][1] if gauge in elastic else -1.0)
            for gauge, rows in self._rows.items()
        ]

    def read(self) -> None:
        deformation, force = self._deformation, self._force
        for element, point, deformations, forces, elastic_to in self._plan:
            deformations += deformation(element, point)
            if not -elastic_to < deformations[-1] < elastic_to:
                if elastic_to > 0:
                    self._start_asking(Gauge(element, point))
                forces += force(element, point)
        self._steps += 1

    def _start_asking(self, gauge: Gauge) -> None:
        deformations, forces = self._rows[gauge]
        forces += [self._springs[gauge][0] * each for each in deformations[:-1]]
        self._yielded.add(gauge)
        self._make_plan()

    def is_sound(self) -> bool:
        """Of the last reading. Once all its fibers have failed, a section carries nothing, and OpenSees "converges"
        with it as if it were rigid."""
        return all(
            any(self._last(forces)) or max(map(abs, self._last(deformations))) < 1e-4
            for gauge, (deformations, forces) in self._rows.items()
            if gauge not in self._springs
        )

    def forget_last(self) -> None:
        for rows in self._rows.values():
            for values in rows:
                del values[self._start_of_last(values) :]
        self._steps -= 1

    def _start_of_last(self, values: list[float]) -> int:
        return len(values) - len(values) // self._steps

    def _last(self, values: list[float]) -> list[float]:
        return values[self._start_of_last(values) :]

    def share_to_next_corner(self) -> float:
        """How many repeats of the last step would take a spring to the next corner or limit of its backbone."""
        shares = [np.inf]
        for hinge in self._hinges:
            for axis, reading in ({} if hinge.is_fiber or self._steps < 2 else hinge.readings).items():
                values = self._rows[reading.gauge][0]
                before, now = values[-2] * reading.factor, values[-1] * reading.factor
                side = hinge.spec.axes[axis].positive if now >= 0 else hinge.spec.axes[axis].negative
                gained, next_one = abs(now) - abs(before), bisect.bisect(side.corners, abs(now))
                if gained > 0 and next_one < len(side.corners):
                    shares.append((side.corners[next_one] * (1 + 1e-6) - abs(now)) / gained)
        return min(shares)

    def histories(self) -> list[HingeHistory]:
        tables = {
            gauge: [np.array(values).reshape(self._steps, -1) for values in rows] for gauge, rows in self._rows.items()
        }
        for gauge in self._springs.keys() - self._yielded:
            tables[gauge][1] = self._springs[gauge][0] * tables[gauge][0]
        histories = []
        for hinge in self._hinges:
            readings = hinge.readings.items()
            curvature = {axis: tables[r.gauge][0][:, r.position] * r.factor for axis, r in readings}
            moment = {axis: tables[r.gauge][1][:, r.position] * np.sign(r.factor) for axis, r in readings}
            first = tables[next(iter(hinge.readings.values())).gauge]
            elongation, force = (table[:, 0] if hinge.is_fiber else np.zeros(self._steps) for table in first)
            histories.append(HingeHistory(hinge, curvature, moment, elongation, force))
        return histories
