"""Where a pile's nodes lie, and what holds each."""

import itertools
import math
from dataclasses import dataclass, field

import numpy as np

from pierlab.description.parts.foundations import PileGroup
from pierlab.description.parts.piles import Pile
from pierlab.description.parts.soils import Soil
from pierlab.mechanics.foundations.pile_section import PileSection
from pierlab.mechanics.foundations.soil_curves import Curve, friction_curve, lateral_curve, tip_curve
from pierlab.mechanics.sections.cross_section import COLUMN_AXIS, Axis

_FINE_WIDTHS = 10  # below the surface, where a pile bends most
_COARSEST = 4.0  # times the spacing near the surface
_LINK_OVER_PILE_STIFFNESS = 10


@dataclass(frozen=True)
class Station:
    below_head: float
    lateral: dict[Axis, list[Curve]] = field(default_factory=dict)  # forces: one curve for each layer that it serves
    friction: list[Curve] = field(default_factory=list)


@dataclass(frozen=True)
class AxialLink:
    stiffness: float
    compression: float
    tension: float


@dataclass(frozen=True)
class PileSupports:
    stations: list[Station]
    tip: Curve | AxialLink  # a link means that the tip is otherwise fixed

    @property
    def compression_capacity(self) -> float:
        if isinstance(self.tip, AxialLink):
            return self.tip.compression
        return self.tip.force[-1] + self.tension_capacity

    def axial_stiffness(self, rigidity: float) -> float:
        """At the head of a pile of this EA, with each curve's secant to half of its strength."""

        def secant(curve: Curve) -> float:
            half, peak = max(curve.force) / 2, int(np.argmax(curve.force)) + 1
            return half and half / float(np.interp(half, [0, *curve.force[:peak]], [0, *curve.displacement[:peak]]))

        found = self.tip.stiffness if isinstance(self.tip, AxialLink) else secant(self.tip)
        for below, above in itertools.pairwise([*reversed(self.stations), self.stations[0]]):
            found += sum(map(secant, below.friction))
            found /= 1 + found * (below.below_head - above.below_head) / rigidity
        return found

    @property
    def tension_capacity(self) -> float:
        if isinstance(self.tip, AxialLink):
            return self.tip.tension
        return sum(curve.force[-1] for station in self.stations for curve in station.friction)


def pile_supports(
    pile: Pile, section: PileSection, group: PileGroup, soil: Soil | None, head_depth: float
) -> PileSupports:
    """`head_depth` is below the ground's surface."""
    if pile.fixity_depth:
        count = max(math.ceil(pile.fixity_depth / section.diameter / 2), 4)
        link = AxialLink(
            pile.link_stiffness or _LINK_OVER_PILE_STIFFNESS * section.axial_stiffness / pile.fixity_depth,
            pile.compression_capacity or math.inf,
            math.inf if pile.tension_capacity is None else pile.tension_capacity,
        )
        return PileSupports([Station(level) for level in np.linspace(0, pile.fixity_depth, count + 1).tolist()], link)

    assert soil is not None and pile.length is not None
    depths = _node_depths(head_depth, head_depth + pile.length, min(section.extent.values()), pile.spring_spacing)
    bounds = [depths[0], *((above + below) / 2 for above, below in itertools.pairwise(depths)), depths[-1]]
    stations = []
    for depth, tributary in zip(depths, itertools.pairwise(bounds), strict=True):
        # Each piece takes the curve at its middle, so the one at the surface of sand still has some strength.
        pieces = [((top + bottom) / 2, bottom - top) for top, bottom in _by_layer(soil, *tributary)]
        lateral = {
            COLUMN_AXIS[direction]: [
                lateral_curve(soil, middle, section.facing(COLUMN_AXIS[direction])).times(length * multiplier)
                for middle, length in pieces
            ]
            for direction, multiplier in group.p_multipliers().items()
        }
        friction = [
            friction_curve(soil, middle, section.diameter, section.perimeter).times(length * group.axial_multiplier)
            for middle, length in pieces
        ]
        stations.append(Station(depth - head_depth, lateral, friction))
    return PileSupports(
        stations, tip_curve(soil, depths[-1], section.diameter, section.tip_area).times(group.axial_multiplier)
    )


def _by_layer(soil: Soil, top: float, bottom: float) -> list[tuple[float, float]]:
    pieces = [(max(top, layer.top), min(bottom, layer.bottom)) for layer in soil.layers]
    return [(upper, lower) for upper, lower in pieces if lower - upper > 1e-6]


def _node_depths(head: float, tip: float, width: float, spacing: float | None) -> list[float]:
    """Evenly spaced where the pile bends most, then ever wider."""
    fine = spacing or width / 2
    reach = max(head, 0.0) + _FINE_WIDTHS * width
    depths = np.linspace(head, tip, 2001)
    density = 1 / (fine * np.clip(1 + (depths - reach) / (5 * width), 1.0, _COARSEST))
    counted = np.concatenate([[0.0], np.cumsum(np.diff(depths) * (density[1:] + density[:-1]) / 2)])
    marks = np.linspace(0, counted[-1], max(math.ceil(counted[-1] - 1e-6), 4) + 1)
    return [float(depth) for depth in np.interp(marks, counted, depths)]
