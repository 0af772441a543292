"""Contacts, soil springs and sliders during a time history, each followed on its own law.

Newmark's rule credits a spring with the trapezoid of its force over a step. Where its law turns a corner within that
step, it has really stored and dissipated another amount. The difference is energy that the stepping created.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from pierlab.analyses.structure.built import Structure
from pierlab.arrays import Floats
from pierlab.builders.frame import Slider, Spring
from pierlab.units import GRAVITY

_STEPS_PER_IMPACT_PERIOD = 24  # a blow lasts half of that period
FINER_AT_A_TOUCH = 8  # a contact's damping starts and stops only between steps


def contact_step(slider: Slider) -> float:
    """The largest time step while it bears; 0 unless it is a contact."""
    period = 2 * math.pi * math.sqrt(slider.struck_mass / slider.stiffness) if slider.struck_mass else 0.0
    return period / _STEPS_PER_IMPACT_PERIOD


class _Sliders:
    """Each is `stretch`ed from where it would carry nothing, and bears the part of that within its elastic range."""

    def __init__(self, ops: Any, springs: Sequence[Spring]) -> None:
        self._deformation = ops.basicDeformation
        self._elements = list(dict.fromkeys(spring.element for spring in springs))
        sizes = [len(self._deformation(element)) for element in self._elements]
        starts = dict(zip(self._elements, np.cumsum([0, *sizes]).tolist(), strict=False))
        fibers = [spring for spring in springs for _ in spring.sliders]
        self._places = np.array([starts[x.element] + x.position for x in fibers])
        # For each further deformation of a fiber's section: which sliders follow it, and by what arm.
        self._arms = [
            np.array([(at, x.arms[order]) for at, x in enumerate(fibers) if len(x.arms) > order]).T
            for order in range(max(len(x.arms) for x in fibers))
        ]
        self.sliders = sliders = [slider for spring in springs for slider in spring.sliders]
        self._stiffness, self._least, self._most = np.array([(x.stiffness, x.least, x.most) for x in sliders]).T
        # On its open side, one that bears one way only moves freely and takes no set.
        self._set_below = np.array([-math.inf if x.gap is not None and x.most else x.least for x in sliders])
        self._set_above = np.array([math.inf if x.gap is not None and x.least else x.most for x in sliders])
        self._origin = np.array([math.copysign(x.gap or 0.0, x.least + x.most) for x in sliders])
        self._fragile = [(at, x.breaks_at) for at, x in enumerate(sliders) if x.breaks_at]
        self.stretch = self._borne = np.zeros(len(sliders))
        self.follow(self.read())

    def read(self) -> Floats:
        values: list[float] = []
        for element in self._elements:
            values += self._deformation(element)
        read = np.array(values)
        moved = read[self._places]
        for order, (which, arms) in enumerate(self._arms, 1):
            at = which.astype(int)
            moved[at] += arms * read[self._places[at] + order]
        for index, reach in self._fragile:
            if moved[index] / reach >= 1:  # what it held is lost by its law, and is no error of the stepping
                self._stiffness[index] = 0.0
        return np.asarray(moved - self._origin)

    def follow(self, stretch: Floats) -> float:
        """Returns the energy that the step to there created."""
        before, was, borne = self.stretch, self._borne, np.minimum(np.maximum(stretch, self._least), self._most)
        # The law's work to a stretch x, of which c is borne, is k c (x − c / 2). Less the trapezoid, this is left.
        created = self._stiffness @ ((borne - was) * (stretch + before - borne - was)) / 2
        self.stretch, self._borne = np.minimum(np.maximum(stretch, self._set_below), self._set_above), borne
        self._origin = self._origin + stretch - self.stretch
        return float(created)


class Contacts(_Sliders):
    """Joints, backfill, restrainers and shear keys, which also say how small a step they need."""

    def __init__(self, ops: Any, springs: Sequence[Spring]) -> None:
        super().__init__(ops, springs)
        self._open_side = np.array([1.0 if slider.least else -1.0 for slider in self.sliders])
        self._steps = np.array([contact_step(slider) for slider in self.sliders])
        self._clearance, self._closing = self._open_side * self.stretch, np.zeros(len(self.sliders))

    def step(self, dt: float) -> float:
        stretch = self.read()
        clearance = self._open_side * stretch
        self._closing = (self._clearance - clearance) / dt
        stayed_open = min(clearance.min(), self._clearance.min()) > 0
        if stayed_open:
            self.stretch, self._clearance = stretch, clearance
            return 0.0
        created = self.follow(stretch)
        self._clearance = self._open_side * self.stretch
        return created

    def largest_step(self, dt: float) -> float:
        """For the stiffest that could be closed after `dt`, at twice its speed and under 2 g."""
        near = self._clearance < 2 * self._closing.clip(min=0) * dt + GRAVITY * dt**2
        near &= self._stiffness > 0
        if not near.any():
            return math.inf
        from_a_touch = np.abs(self._clearance) / (np.abs(self._closing) + 1e-12)
        return float(np.clip(from_a_touch, self._steps / FINER_AT_A_TOUCH, self._steps)[near].min())


class SpringLog:
    """It lives as long as the structure, since the springs keep their set from one earthquake to the next."""

    def __init__(self, structure: Structure) -> None:
        ops, springs = structure.ops, structure.frame.springs
        struck = [spring for spring in springs if spring.sliders[0].struck_mass]
        soil = [spring for spring in springs if not spring.sliders[0].struck_mass]
        self.contacts = Contacts(ops, struck) if struck else None
        self._soil = _Sliders(ops, soil) if soil else None
        self._deformation = ops.basicDeformation
        self._frictions = [friction for link in structure.links for friction in link.frictions]
        self._slid = [(0j, 0j)] * len(self._frictions)  # in plan: each one's deformation, and its elastic part
        self._follow_frictions()
        self.is_empty = not (springs or self._frictions)

    def step(self, dt: float) -> float:
        """Returns the energy that the last step created."""
        created = self._follow_frictions() + (self.contacts.step(dt) if self.contacts else 0.0)
        return created + (self._soil.follow(self._soil.read()) if self._soil else 0.0)

    def _follow_frictions(self) -> float:
        created = 0.0
        for index, friction in enumerate(self._frictions):
            (before, was), moved = self._slid[index], complex(*self._deformation(friction.element))
            borne = was + moved - before
            if (slide := abs(borne) - friction.slip) > 0:
                borne *= friction.slip / abs(borne)
                by_law = friction.slip * slide + (friction.slip**2 - abs(was) ** 2) / 2
                by_rule = ((borne + was).conjugate() * (moved - before)).real / 2
                created += (by_law - by_rule) * friction.strength / friction.slip
            self._slid[index] = moved, borne
        return created
