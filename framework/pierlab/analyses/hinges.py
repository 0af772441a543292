"""What the hinges went through in a run."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from pierlab.arrays import Floats
from pierlab.builders.member import BuiltHinge, Gauge
from pierlab.builders.specs import Backbone
from pierlab.description.piers import ParkAng
from pierlab.mechanics.cross_section import Axis, Strains
from pierlab.mechanics.damage import park_ang


@dataclass(frozen=True, eq=False)
class HingeHistory:
    """One hinge at every step. Curvature is rotation over the hinge length, its elastic part included."""

    hinge: BuiltHinge
    curvature: dict[Axis, Floats]
    moment: dict[Axis, Floats]
    elongation: Floats  # fiber hinges only, as is the next
    axial_force: Floats

    @property
    def name(self) -> str:
        return self.hinge.name

    def _either_way(self, axis: Axis, value: Callable[[Backbone], float]) -> Floats:
        """A property of the backbone on whichever side the hinge is at each step."""
        along = self.hinge.spec.axes[axis]
        return np.where(self.curvature[axis] >= 0, value(along.positive), value(along.negative))

    def _over(self, limit: Callable[[Backbone], float]) -> Floats:
        ratios = [np.abs(self.curvature[axis]) / self._either_way(axis, limit) for axis in self.curvature]
        return np.asarray(np.linalg.norm(ratios, axis=0))

    @functools.cached_property
    def ductility(self) -> Floats:
        return self._over(lambda side: side.bilinear.yield_curvature)

    @functools.cached_property
    def ultimate_ratio(self) -> Floats:
        return self._over(lambda side: side.bilinear.ultimate_curvature)

    @functools.cached_property
    def strains(self) -> Strains:
        """From a fiber section's deformation; for a spring, from the section analysis at the same plastic curvature."""
        if self.hinge.is_fiber:
            (axis, first), *others = self.curvature.items()
            section = self.hinge.member.section
            if others:
                return section.strains(self.elongation, first, others[0][1])
            return section.facing(axis).strains(self.elongation, first)
        by_axis = [self._spring_strains(axis) for axis in self.curvature]
        return Strains(*(np.max([getattr(each, f.name) for each in by_axis], axis=0) for f in fields(Strains)))

    def _spring_strains(self, axis: Axis) -> Strains:
        def on(side: Backbone) -> Strains:
            ours, sections = side.bilinear, side.bilinear.with_stiffness(side.curve.idealised().stiffness)
            size = np.abs(self.curvature[axis])
            elastic_share = np.minimum(size / ours.yield_curvature, 1.0)
            return side.curve.strains_at(size + elastic_share * (sections.yield_curvature - ours.yield_curvature))

        along = self.hinge.spec.axes[axis]
        positive, negative = on(along.positive), on(along.negative)
        way = self.curvature[axis] >= 0
        return Strains(*(np.where(way, getattr(positive, f.name), getattr(negative, f.name)) for f in fields(Strains)))

    def limit_ratios(self) -> dict[str, Floats]:
        """Each reason for reaching the ultimate, as a ratio that is then 1."""
        leading = max(self.curvature, key=lambda axis: np.abs(self.curvature[axis]).max())
        along = self.hinge.spec.axes[leading]
        reason = (along.positive if self.curvature[leading][-1] >= 0 else along.negative).curve.governed_by
        by_curvature = {reason: self.ultimate_ratio}
        if not self.hinge.is_fiber:
            return by_curvature
        # Strains follow the changing axial load, which the curvature limit under gravity does not.
        return by_curvature | self.hinge.member.section.limit_ratios(self.strains)

    def dissipated_energy(self) -> float:
        """The work done on the hinge, less the change in what it would give back elastically."""
        spec, total = self.hinge.spec, 0.0
        for axis, moment in self.moment.items():
            stored = (moment[-1] ** 2 - moment[0] ** 2) / (2 * self.hinge.member.bending_stiffness[axis])
            length = spec.fiber_length if self.hinge.is_fiber else spec.axes[axis].length
            total += (float(np.trapezoid(moment, self.curvature[axis])) - stored) * length
        return float(total + np.trapezoid(self.axial_force, self.elongation) * spec.fiber_length)


@dataclass(frozen=True)
class HingeDemand:
    """A hinge's worst and summed response, over one run or several."""

    name: str
    ductility: float
    ultimate_ratio: float  # peak curvature over the ultimate
    dissipated_energy: float
    park_ang: float

    @classmethod
    def of(cls, history: HingeHistory, settings: ParkAng, earlier: "HingeDemand | None" = None) -> "HingeDemand":
        ductility = max(float(history.ductility.max()), earlier.ductility if earlier else 0.0)
        ultimate_ratio = max(float(history.ultimate_ratio.max()), earlier.ultimate_ratio if earlier else 0.0)
        energy = max(history.dissipated_energy(), 0.0) + (earlier.dissipated_energy if earlier else 0.0)
        # In units of the ultimate rotation, on the side and axis that went furthest.
        worst = int(history.ultimate_ratio.argmax())
        axis = max(history.curvature, key=lambda each: abs(history.curvature[each][worst]))
        along = history.hinge.spec.axes[axis]
        side = (along.positive if history.curvature[axis][worst] >= 0 else along.negative).bilinear
        length = history.hinge.spec.fiber_length if history.hinge.is_fiber else along.length
        ultimate = side.ultimate_curvature * length
        index = park_ang(
            ultimate_ratio * ultimate, side.yield_curvature * length, ultimate, energy, side.yield_moment, settings
        )
        return cls(history.name, ductility, ultimate_ratio, energy, index)


@dataclass(frozen=True)
class Damage:
    """The pier's worst hinge, and the energy of all. An elastic pier has no hinges, so all are zero."""

    hinges: tuple[HingeDemand, ...] = ()

    def after(self, histories: list[HingeHistory], settings: ParkAng) -> "Damage":
        earlier = {hinge.name: hinge for hinge in self.hinges}
        return Damage(tuple(HingeDemand.of(history, settings, earlier.get(history.name)) for history in histories))

    @property
    def hinge_ductility(self) -> float:
        return max((hinge.ductility for hinge in self.hinges), default=0.0)

    @property
    def dissipated_energy(self) -> float:
        return sum((hinge.dissipated_energy for hinge in self.hinges), 0.0)

    @property
    def park_ang(self) -> float:
        return max((hinge.park_ang for hinge in self.hinges), default=0.0)

    def as_dict(self) -> dict[str, Any]:
        summary = {key: getattr(self, key) for key in ("hinge_ductility", "dissipated_energy", "park_ang")}
        return summary | {"hinges": [vars(hinge) for hinge in self.hinges]}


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

    def share_to_next_corner(self) -> float:
        """How many repeats of the last step would take a spring to its yield or ultimate curvature."""
        shares = [np.inf]
        for hinge in self._hinges:
            for axis, reading in ({} if hinge.is_fiber or self._steps < 2 else hinge.readings).items():
                before, now = (value * reading.factor for value in self._rows[reading.gauge][0][-2:])
                side = (hinge.spec.axes[axis].positive if now >= 0 else hinge.spec.axes[axis].negative).bilinear
                gained = abs(now) - abs(before)
                corners = (side.yield_curvature, side.ultimate_curvature) if gained > 0 else ()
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
