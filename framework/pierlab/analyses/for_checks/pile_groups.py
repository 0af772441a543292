"""A pier's piles, and the moments that their heads pass to the cap under the columns' hinging loads."""

import math
from dataclasses import dataclass, replace

from pierlab.analyses.preparation.pier import foundation_of
from pierlab.analyses.structure.foundation_alone import deflect, in_soil
from pierlab.builders.specs import FoundationSpec, PileSpec
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.piers import Direction
from pierlab.engine import isolation
from pierlab.mechanics.foundations.pile_supports import AxialLink

_UNYIELDING = 100.0  # on the t-z and q-z curves


@dataclass(frozen=True)
class CapLoads:
    """At the columns' base."""

    direction: Direction
    weight: float
    shear: float
    moment: float


def pile_foundation(model: Model, layout: PierLayout) -> FoundationSpec:
    return isolation.call(foundation_of, model, layout)


def head_moments(foundation: FoundationSpec, loads: list[CapLoads]) -> list[float]:
    """The sum over the piles, positive where it adds to the overturning. NaN if the soil cannot carry the shear.

    The piles neither plunge nor lift here, as it is their demand that is sought.
    """
    if all(pile.pinned for pile in foundation.piles):
        return [0.0] * len(loads)
    firm = in_soil(replace(foundation, piles=tuple(map(_unyielding, foundation.piles))), 1.0)

    def run() -> list[float]:
        found = (deflect(firm, x.direction, x.weight, x.shear, x.moment) for x in loads)
        return [-each.head_moments if each else math.nan for each in found]

    return isolation.call(run)


def _unyielding(pile: PileSpec) -> PileSpec:
    supports, tip = pile.supports, pile.supports.tip
    stations = [replace(x, friction=[curve.times(_UNYIELDING) for curve in x.friction]) for x in supports.stations]
    tip = replace(tip, compression=math.inf, tension=math.inf) if isinstance(tip, AxialLink) else tip.times(_UNYIELDING)
    return replace(pile, supports=replace(supports, stations=stations, tip=tip))
