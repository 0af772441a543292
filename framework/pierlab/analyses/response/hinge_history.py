"""What the hinges went through in a run."""

import functools
from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from pierlab.arrays import Floats
from pierlab.builders.member import BuiltHinge
from pierlab.builders.specs import Backbone
from pierlab.mechanics.sections.cross_section import Axis, Strains
from pierlab.mechanics.sections.interaction import nominal_usage


def _resultant(parts: list[Floats]) -> Floats:
    return np.abs(parts[0]) if len(parts) == 1 else np.sqrt(parts[0] ** 2 + parts[1] ** 2)


def _work(force: Floats, deformation: Floats) -> float:
    return float(((force[1:] + force[:-1]) * (deformation[1:] - deformation[:-1])).sum()) / 2


def _mark(name: str, side: Backbone) -> float:
    return side.marks[name]


def _strength_by(side: Backbone, ductility: float) -> float:
    """The greatest moment of the envelope up to there."""
    curvatures, moments = np.transpose(side.envelope)
    return float(np.interp(ductility * side.bilinear.yield_curvature, curvatures, np.maximum.accumulate(moments)))


@dataclass(frozen=True, eq=False)
class HingeHistory:
    """One hinge at every step. Curvature is rotation over the hinge length, its elastic part included."""

    hinge: BuiltHinge
    curvature: dict[Axis, Floats]
    moment: dict[Axis, Floats]
    elongation: Floats  # fiber hinges only, as is the next
    axial_force: Floats

    @classmethod
    def elastic(cls, hinge: BuiltHinge, curvature: dict[Axis, Floats]) -> "HingeHistory":
        moment = {axis: values * hinge.member.bending_stiffness[axis] for axis, values in curvature.items()}
        nothing = np.zeros_like(next(iter(curvature.values())))
        return cls(hinge, curvature, moment, nothing, nothing)

    @property
    def name(self) -> str:
        return self.hinge.name

    def _either_way(self, axis: Axis, value: Callable[[Backbone], float]) -> Floats | float:
        """A property of the backbone on whichever side the hinge is at each step."""
        along = self.hinge.spec.axes[axis]
        positive, negative = value(along.positive), value(along.negative)
        return positive if positive == negative else np.where(self.curvature[axis] >= 0, positive, negative)

    def _over(self, limit: Callable[[Backbone], float]) -> Floats:
        return _resultant([values / self._either_way(axis, limit) for axis, values in self.curvature.items()])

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
        return Strains(*(self.strain(each.name) for each in fields(Strains)))

    def strain(self, name: str) -> Floats:
        """One field of `strains`."""
        if self.hinge.is_fiber:
            return np.asarray(getattr(self.strains, name))
        return functools.reduce(np.maximum, (self._spring_strain(name, axis) for axis in self.curvature))

    @functools.cached_property
    def _spring_curvatures(self) -> dict[Axis, Floats]:
        return {axis: self._spring_curvature(axis) for axis in self.curvature}

    def _spring_curvature(self, axis: Axis) -> Floats:
        """The section's own elastic curvature, where the member was given another stiffness, plus the plastic one."""
        size = np.abs(self.curvature[axis])
        in_member = self._either_way(axis, lambda side: side.bilinear.yield_curvature)
        in_section = self._either_way(axis, lambda side: side.bilinear.yield_moment / side.curve.cracked_stiffness)
        return np.asarray(size + np.minimum(size / in_member, 1.0) * (in_section - in_member))

    def _spring_strain(self, name: str, axis: Axis) -> Floats:
        along, size = self.hinge.spec.axes[axis], self._spring_curvatures[axis]
        positive = along.positive.curve.strain_at(name, size)
        if along.negative.curve is along.positive.curve:
            return positive
        return np.where(self.curvature[axis] >= 0, positive, along.negative.curve.strain_at(name, size))

    @property
    def section_curvature(self) -> Floats:
        return _resultant([*(self.curvature if self.hinge.is_fiber else self._spring_curvatures).values()])

    @functools.cached_property
    def _worst_step(self) -> int:
        return int(self.ultimate_ratio.argmax())

    @functools.cached_property
    def leading_axis(self) -> Axis:
        return max(self.curvature, key=lambda axis: abs(self.curvature[axis][self._worst_step]))

    @property
    def leading_side(self) -> Backbone:
        """The backbone along which the hinge went furthest."""
        along = self.hinge.spec.axes[self.leading_axis]
        return along.positive if self.curvature[self.leading_axis][self._worst_step] >= 0 else along.negative

    def length(self, axis: Axis) -> float:
        return self.hinge.spec.fiber_length if self.hinge.is_fiber else self.hinge.spec.axes[axis].length

    def at(self, step: float) -> "HingeHistory":
        """The state at one step, which may lie between two."""
        return self.mapped(lambda series: np.interp([step], np.arange(len(series)), series))

    def extremes(self) -> "HingeHistory":
        """The first step, and those among which its ductility and strains are largest."""
        if self.hinge.is_fiber:
            return self
        steps = [0, int(self.ductility.argmax())]
        steps += [int(at) for series in self.curvature.values() for at in (series.argmax(), series.argmin())]
        chosen = np.array(steps)
        return self.mapped(lambda series: series[chosen])

    def mapped(self, change: Callable[[Floats], Floats]) -> "HingeHistory":
        curvature, moment = ({axis: change(x) for axis, x in each.items()} for each in (self.curvature, self.moment))
        return HingeHistory(self.hinge, curvature, moment, change(self.elongation), change(self.axial_force))

    @property
    def plastic_rotation(self) -> Floats:
        """Beyond the yield curvature, over the hinge length."""
        rotation = _resultant([values * self.length(axis) for axis, values in self.curvature.items()])
        return np.asarray(rotation * (1 - 1 / np.maximum(self.ductility, 1.0)))

    def mark_ratios(self) -> dict[str, Floats]:
        """The curvature over each of a code's limits."""
        return {name: self._over(functools.partial(_mark, name)) for name in self.leading_side.marks}

    def limit_ratios(self) -> dict[str, Floats]:
        """Each of the section's own limits, as a ratio that is then 1."""
        by_curvature = {self.leading_side.failure_mode: self.ultimate_ratio}
        if not self.hinge.is_fiber:
            return by_curvature
        # Strains follow the changing axial load, which the curvature limit under gravity does not.
        return by_curvature | self.hinge.member.section.limit_ratios(self.strains)

    @functools.cached_property
    def ultimate_ratios(self) -> dict[str, Floats]:
        """The same for the ultimate, which for a column may be a best estimate."""
        if not self.leading_side.ultimates:
            return self.limit_ratios()
        # The ellipse runs through each axis's first limit, whatever its cause. It is named after the leading side's.
        ultimates = self.leading_side.ultimates
        found = {min(ultimates, key=lambda cause: ultimates[cause]): self._over(lambda x: min(x.ultimates.values()))}
        if self.hinge.is_fiber:
            by_strains = self.hinge.member.section.ultimate_ratios(self.strains, self.hinge.spec.crushing_margin)
            return found | by_strains
        return found

    @functools.cached_property
    def usage(self) -> Floats:
        """1 at the ultimate."""
        return np.asarray(np.max(list(self.ultimate_ratios.values()), axis=0))

    def outside_range(self) -> tuple[str, ...]:
        """What lies beyond the tests behind the equations that it has used."""
        side = self.leading_side
        notes = self.hinge.spec.axes[self.leading_axis].outside_range * bool(self.ductility.max() >= 1)
        if side.ultimates and self.usage.max() >= 1:
            notes += side.outside_range.get(min(side.ultimates, key=lambda cause: side.ultimates[cause]), ())
        return notes

    def biaxial_ratio(self) -> float:
        """The most that two springs carried together, over what the section could; 0 where only one axis bends.

        The real strength has the shape of the section's P-M-M contour, through the springs' own strengths.
        """
        if self.hinge.is_fiber or len(self.moment) < 2:
            return 0.0
        reached, shares = max(float(self.ductility.max()), 1.0), []
        for axis, moment in self.moment.items():
            along = self.hinge.spec.axes[axis]
            strengths = [_strength_by(side, reached) for side in (along.positive, along.negative)]
            shares.append(moment / np.where(moment >= 0, *strengths))
        both = np.abs(shares).sum(axis=0) > 1.05  # no contour lies inside this diamond
        if not both.any():
            return 0.0
        usage, load = nominal_usage(self.hinge.member.section), self.leading_side.curve.axial_load
        first, second = (share[both] for share in shares)
        scaled = (
            first / usage.ratio(load, np.copysign(1, first), 0.0),
            second / usage.ratio(load, 0.0, np.copysign(1, second)),
        )
        return float(usage.ratio(load, *scaled).max())

    def dissipated_energy(self) -> float:
        """The work done on the hinge, less the change in what it would give back elastically."""
        spec, total = self.hinge.spec, 0.0
        for axis, moment in self.moment.items():
            stored = (moment[-1] ** 2 - moment[0] ** 2) / (2 * self.hinge.member.bending_stiffness[axis])
            total += (_work(moment, self.curvature[axis]) - stored) * self.length(axis)
        return float(total + (self.hinge.is_fiber and _work(self.axial_force, self.elongation) * spec.fiber_length))
