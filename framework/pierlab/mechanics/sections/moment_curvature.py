"""A section's response to bending under a constant axial load, up to its first limit."""

import functools
from dataclasses import dataclass, field, fields

import numpy as np

from pierlab.arrays import Floats
from pierlab.mechanics.sections.cross_section import CrossSection, Strains
from pierlab.mechanics.sections.idealisation import Bilinear, equal_area

_FAR = 1e4  # times the ultimate curvature


@dataclass(frozen=True, eq=False)
class MomentCurvature:
    section: CrossSection = field(repr=False)  # as plane bending sees it
    axial_load: float
    curvature: Floats = field(repr=False)
    moment: Floats = field(repr=False)
    elongation: Floats = field(repr=False)  # the strain at the centre, positive in tension
    first_yield_index: int
    governed_by: str  # core_crushing, concrete_crushing (without ties), bar_strain or strength_loss

    @property
    def first_yield_curvature(self) -> float:
        return float(self.curvature[self.first_yield_index])

    @property
    def first_yield_moment(self) -> float:
        return float(self.moment[self.first_yield_index])

    @property
    def ultimate_curvature(self) -> float:
        return float(self.curvature[-1])

    @functools.cached_property
    def cracked_stiffness(self) -> float:
        return self.first_yield_moment / self.first_yield_curvature

    @property
    def nominal_moment(self) -> float:
        """The most that it has carried by a concrete strain of 0.003."""
        return float(np.interp(0.003, self.strains_at(self.curvature).concrete, np.maximum.accumulate(self.moment)))

    def idealised(self, post_yield_ratio: float | None = 0.0) -> Bilinear:
        return equal_area(self.curvature, self.moment, self.first_yield_index, post_yield_ratio)

    def strains_at(self, curvature: Floats) -> Strains:
        """Beyond the ultimate curvature the neutral axis is held where it was."""
        return Strains(*(self.strain_at(name, curvature) for name in self._strain_table))

    def strain_at(self, name: str, curvature: Floats) -> Floats:
        """One field of those."""
        return np.maximum(np.interp(curvature, self._table_curvatures, self._strain_table[name]), 0.0)

    @functools.cached_property
    def _table_curvatures(self) -> Floats:
        return np.append(self.curvature, _FAR * self.curvature[-1])

    @functools.cached_property
    def _strain_table(self) -> dict[str, Floats]:
        elongations = np.append(self.elongation, _FAR * self.elongation[-1])
        strains = self.section.signed_strains(elongations, self._table_curvatures)
        return dict(zip((each.name for each in fields(Strains)), strains, strict=True))
