"""The properties that builders are given. `analyses.preparation` derives them from section analyses."""

import functools
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from pierlab.arrays import Floats
from pierlab.builders.brittle_specs import ShearSpec, SpliceSpec
from pierlab.codes.asce41 import Parameters
from pierlab.description.layout import PierLayout, between_sections
from pierlab.description.parts.commands import Command
from pierlab.description.parts.foundations import FixedBase, Footing, Foundation, InGround
from pierlab.description.parts.hinges import Condition
from pierlab.description.parts.piers import Damping, Limits, MemberModel, ParkAng
from pierlab.mechanics.foundations.pile_section import PileSection
from pierlab.mechanics.foundations.pile_supports import PileSupports
from pierlab.mechanics.members.envelopes import Envelope
from pierlab.mechanics.sections.cross_section import AXES, Axis, CrossSection
from pierlab.mechanics.sections.idealisation import Bilinear
from pierlab.mechanics.sections.moment_curvature import MomentCurvature
from pierlab.working import Term


@dataclass(frozen=True)
class CodeHinge:
    """How ASCE 41 classed a hinge."""

    condition: Condition | None  # the 2017 edition has none
    shear_ratio: float  # Vp / Vo
    parameters: Parameters


@dataclass(frozen=True)
class Backbone:
    """A hinge's response to bending one way, and the section analysis behind it."""

    bilinear: Bilinear
    envelope: Envelope
    curve: MomentCurvature
    failure_mode: str
    marks: dict[str, float] = field(default_factory=dict)  # curvatures of note, by the name of their event
    code: CodeHinge | None = None
    ultimates: dict[str, float] = field(default_factory=dict)  # a column's best estimates: curvatures, by cause
    outside_range: dict[str, tuple[str, ...]] = field(default_factory=dict)  # by cause too

    @property
    def ultimate_curvatures(self) -> dict[str, float]:
        return self.ultimates or {self.failure_mode: self.bilinear.ultimate_curvature}

    @functools.cached_property
    def corners(self) -> list[float]:
        """Rising."""
        limits = self.bilinear.ultimate_curvature, *self.ultimates.values(), *self.marks.values()
        return sorted([*limits, *(point[0] for point in self.envelope)])


@dataclass(frozen=True)
class HingeAxis:
    length: float
    positive: Backbone
    negative: Backbone
    offset: float = 0.0  # of the spring, from the member's face
    energy_capacity: float = math.inf  # what it can dissipate before cycling has taken all its strength
    outside_range: tuple[str, ...] = ()
    lever: float = 1.0  # the chord's rotation for a unit of the spring's


@dataclass(frozen=True)
class HingeSpec:
    end: str  # what results call it: base, top, left or right
    at_start: bool
    axes: dict[Axis, HingeAxis]
    fiber_length: float  # one fiber section serves both axes, so it takes the loaded direction's length
    fiber_offset: float = 0.0
    own: "MemberSpec | None" = None  # its section and stiffness, where they are not the member's
    inset: float = 0.0  # from the member's end to its face, which is the foot of a flare
    is_outside: bool = False  # it lies beyond the member's length, as a reduced base does
    crushing_margin: float = 1.0  # the core's strain at the ultimate, over its crushing strain


@dataclass(frozen=True)
class Wear:
    """Damage that builds up over cycles."""

    unbraced_length: float | None = None  # of bars that may buckle
    fatigue: bool = False
    strength_loss: float = 0.0
    deteriorates: bool = False  # by the rule "imk"


@dataclass(frozen=True)
class Rigidity:
    """Of a member's elastic part, at one place along it."""

    area: float
    bending: Mapping[Axis, float]
    torsion: float
    shear: Mapping[Axis, float]


@dataclass(frozen=True)
class MemberSpec:
    model: MemberModel
    section: CrossSection
    bending_stiffness: dict[Axis, float]
    torsion_stiffness: float
    hinges: tuple[HingeSpec, ...] = ()
    alpha: float = 0.5
    park_ang: ParkAng = field(default_factory=ParkAng)

    wear: Wear = field(default_factory=Wear)
    slip: dict[tuple[bool, Axis], float] = field(default_factory=dict)  # rotation per moment, by at_start and axis
    shear_stiffness: dict[Axis, float] = field(default_factory=dict)

    base_flexibility: dict[Axis, float] = field(default_factory=dict)  # rotation per moment, of a pin or reduced base
    top: "MemberSpec | None" = None  # the section that it tapers or flares to, with its stiffness

    shear: ShearSpec | None = None  # None where it cannot fail so, as for the next
    splice: SpliceSpec | None = None
    cautions: tuple[str, ...] = ()  # for every result
    beside_jacket: Term | None = field(
        default=None, compare=False
    )  # the moment where a jacket ends, over the bare section's strength

    @property
    def is_brittle(self) -> bool:
        return bool(self.shear or self.splice)

    def rigidity(self, flared: float) -> Rigidity:
        """A share of the way to its top section."""
        area, top = self.section.outline.area, self.top
        if top is None or not flared:
            return Rigidity(area, self.bending_stiffness, self.torsion_stiffness, self.shear_stiffness)
        start, end = self.section.outline, top.section.outline
        grown = end.depth / start.depth, end.turned().depth / start.turned().depth
        bending = {
            axis: own
            * between_sections(top.bending_stiffness[axis] / own, grown, (3, 1) if axis == "depth" else (1, 3), flared)
            for axis, own in self.bending_stiffness.items()
        }
        wider = between_sections(end.area / area, grown, (1, 1), flared)
        stiffer = between_sections(top.torsion_stiffness / self.torsion_stiffness, grown, (2, 2), flared)
        shear = {axis: wider * own for axis, own in self.shear_stiffness.items()}
        return Rigidity(wider * area, bending, stiffer * self.torsion_stiffness, shear)

    def at_hinge(self, hinge: HingeSpec) -> "MemberSpec":
        own = hinge.own
        return replace(self, section=own.section, bending_stiffness=own.bending_stiffness) if own else self

    def without_yielding(self) -> "MemberSpec":
        return replace(self, model="elastic", hinges=(), shear=None, splice=None, cautions=())


@dataclass(frozen=True, eq=False)
class PileSpec:
    """Like piles, and where they stand."""

    name: str
    places: list[tuple[float, float]]
    section: PileSection
    supports: PileSupports
    head_depth: float
    pinned: bool
    fibers: MemberSpec | None  # of a pile that can hinge
    yield_moments: dict[Axis, float] | None  # of an elastic concrete pile, which results are checked against

    def yield_ratio(self, axial_load: Floats, moments: Mapping[Axis, Floats]) -> Floats:
        """Above 1, an elastic pile would really have yielded."""
        section, order = self.section, 2 if self.section.is_round else 1
        if section.yield_strain:
            strains = [x * section.extent[axis] / 2 / section.bending_stiffness[axis] for axis, x in moments.items()]
            bending = np.linalg.norm(strains, order, axis=0)
            return np.asarray((np.abs(axial_load) / section.axial_stiffness + bending) / section.yield_strain)
        strengths = self.yield_moments or dict.fromkeys(moments, np.inf)
        return np.asarray(np.linalg.norm([x / strengths[axis] for axis, x in moments.items()], order, axis=0))


@dataclass(frozen=True)
class FoundationSpec:
    described: Foundation = field(default_factory=FixedBase)
    piles: tuple[PileSpec, ...] = ()
    cap_weight: float = 0.0  # or that of a footing
    carried: float = 0.0  # the weight on it

    @property
    def ground_level(self) -> float:
        return self.described.ground_level if isinstance(self.described, InGround) else 0.0

    @property
    def may_give(self) -> bool:
        return bool(self.piles) or isinstance(self.described, Footing)


@dataclass(frozen=True)
class PierSpec:
    layout: PierLayout
    limits: Limits
    columns: tuple[MemberSpec, ...]
    cap: MemberSpec | None
    foundation: FoundationSpec
    commands: tuple[Command, ...] = ()
    angle: float = 0.0  # of the loads on a pier alone, anticlockwise from its axes

    @property
    def name(self) -> str:
        return self.layout.name

    @property
    def damping(self) -> Damping:
        return self.layout.pier.damping

    @property
    def piers(self) -> tuple["PierSpec", ...]:
        return (self,)

    def effective(self) -> "PierSpec":
        """A pier alone has no bearings or keys to make linear."""
        return self

    def at_rest(self) -> "PierSpec":
        return self

    def with_stiffness(self, share: float | None, torsion_share: float | None = None) -> "PierSpec":
        """Elastic, with these shares of the columns' gross EI and GJ, and a gross cap. None keeps the columns' own."""

        def elastic(member: MemberSpec, bending: float | None) -> MemberSpec:
            section = member.section
            gross = section.shear_modulus * section.outline.torsion_constant
            torsion = member.torsion_stiffness if torsion_share is None else torsion_share * gross
            stiffness = (
                {axis: bending * section.gross_stiffness(axis) for axis in AXES}
                if bending
                else member.bending_stiffness
            )
            top = member.top and elastic(member.top, bending)
            return MemberSpec("elastic", section, stiffness, torsion, base_flexibility=member.base_flexibility, top=top)

        return replace(
            self, columns=tuple(elastic(each, share) for each in self.columns), cap=self.cap and elastic(self.cap, 1.0)
        )

    def without_yielding(self) -> "PierSpec":
        """The same pier, linear at its cracked stiffness, on the same foundation."""
        columns = tuple(column.without_yielding() for column in self.columns)
        return replace(self, columns=columns, cap=self.cap and self.cap.without_yielding())

    def in_flexure(self) -> "PierSpec":
        """With columns that fail neither in shear nor at a splice."""
        return replace(self, columns=tuple(replace(column, shear=None, splice=None) for column in self.columns))

    @property
    def is_linear_until_yield(self) -> bool:
        members = [*self.columns, *([self.cap] if self.cap else [])]
        return not (self.foundation.may_give or self.commands or self.angle) and not any(
            member.model == "fiber" or member.is_brittle for member in members
        )
