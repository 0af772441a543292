"""The properties that the bridge's builders are given."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from pierlab.arrays import Floats
from pierlab.builders.specs import FoundationSpec, PierSpec
from pierlab.description.bridges import Support
from pierlab.description.commands import Command
from pierlab.description.piers import Damping, Limits
from pierlab.mechanics.bearings import BearingLaw


@dataclass(frozen=True, eq=False)
class SpanSpec:
    """Each array is by segment."""

    start: float
    length: float
    continues: bool  # from the span before
    axial_stiffness: Floats
    vertical_stiffness: Floats
    lateral_stiffness: Floats
    torsion_stiffness: Floats
    weight: Floats  # per length
    mass_radius: Floats
    width: Floats
    depth: Floats
    added_weight: Floats  # its part of the weight
    expansion: Floats  # a degree


@dataclass(frozen=True)
class Backfill:
    gap: float
    stiffness: float
    strength: float


@dataclass(frozen=True)
class SupportSpec:
    described: Support
    number: int  # from 1
    angle: float
    bearings: tuple[BearingLaw, ...]  # two at a joint
    pier: PierSpec | None
    foundation: FoundationSpec  # of an abutment
    backfill: Backfill | None


@dataclass(frozen=True)
class BridgeSpec:
    name: str
    limits: Limits
    damping: Damping
    spans: tuple[SpanSpec, ...]
    supports: tuple[SupportSpec, ...]
    commands: tuple[Command, ...]

    is_linear_until_yield = False

    @property
    def piers(self) -> tuple[PierSpec, ...]:
        return tuple(support.pier for support in self.supports if support.pier)

    def with_piers(self, change: Callable[[PierSpec], PierSpec]) -> "BridgeSpec":
        return replace(
            self, supports=tuple(replace(each, pier=each.pier and change(each.pier)) for each in self.supports)
        )

    def without_yielding(self) -> "BridgeSpec":
        return self.with_piers(PierSpec.without_yielding)


Spec = PierSpec | BridgeSpec
