"""The properties that builders are given. `analyses.properties` derives them from section analyses."""

from dataclasses import dataclass, replace

from pierlab.description.layout import PierLayout
from pierlab.description.piers import Limits, MemberModel
from pierlab.mechanics.cross_section import Axis, CrossSection
from pierlab.mechanics.idealisation import Bilinear
from pierlab.mechanics.moment_curvature import MomentCurvature


@dataclass(frozen=True)
class Backbone:
    """A hinge's response to bending one way, and the section analysis behind it."""

    bilinear: Bilinear
    curve: MomentCurvature


@dataclass(frozen=True)
class HingeAxis:
    length: float
    positive: Backbone
    negative: Backbone


@dataclass(frozen=True)
class HingeSpec:
    end: str  # what results call it: base, top, left or right
    at_start: bool
    axes: dict[Axis, HingeAxis]
    fiber_length: float  # one fiber section serves both axes, so it takes the loaded direction's length


@dataclass(frozen=True)
class MemberSpec:
    model: MemberModel
    section: CrossSection
    bending_stiffness: dict[Axis, float]
    torsion_stiffness: float
    hinges: tuple[HingeSpec, ...] = ()
    alpha: float = 0.5

    def without_yielding(self) -> "MemberSpec":
        return replace(self, model="elastic", hinges=())


@dataclass(frozen=True)
class PierSpec:
    layout: PierLayout
    limits: Limits
    columns: tuple[MemberSpec, ...]
    cap: MemberSpec | None

    def without_yielding(self) -> "PierSpec":
        """The same pier, linear at its cracked stiffness."""
        columns = tuple(column.without_yielding() for column in self.columns)
        return replace(self, columns=columns, cap=self.cap and self.cap.without_yielding())
