"""A bridge from above, in the model's own axes: x runs along the chord. A point in plan is x + iy."""

import cmath
import math

import numpy as np
from matplotlib.transforms import Bbox

from pierlab.description.alignment import Alignment
from pierlab.description.model import Model
from pierlab.description.parts.bearings import SeatAbutment, WalledAbutment
from pierlab.description.parts.bridges import Bridge
from pierlab.plots.drawings.footprints import Footprints, block_footprints, pairs, pier_footprints
from pierlab.plots.drawings.supports import (
    DeckLine,
    DeckPiece,
    deck_pieces,
    deck_sizes,
    deck_width,
    support_lines,
    support_names,
)
from pierlab.plots.drawings.view import LINE_HEIGHT, STANDS_OUT, View, Window, clear_of_each_other, width_of
from pierlab.units import UnitSystem, show

_TALLEST = 5.5  # inches
_MOST_RADII = 4
_POINTS = 25  # along each piece of the deck


def plan_title(bridge: Bridge, units: UnitSystem) -> str:
    radii = [show(1 / curvature, "height", units) for curvature in dict.fromkeys(bridge.curvatures) if curvature]
    if not 0 < len(radii) <= _MOST_RADII:
        return "Plan"
    return f"Plan, with {'a radius' if len(radii) == 1 else 'radii'} of {', '.join(radii)}"


class Plan:
    def __init__(self, view: View, model: Model, bridge: Bridge) -> None:
        self._view, self._model, self._bridge, self._alignment = view, model, bridge, Alignment.of(bridge)

    def draw(self) -> float:
        """Returns its height on paper."""
        view, bridge = self._view, self._bridge
        pieces = deck_pieces(bridge)
        for piece in pieces:
            self._deck(piece)
        along = np.linspace(0, bridge.stations[-1], (_POINTS - 1) * len(bridge.spans) + 1)
        axis = pairs([self._place(station) for station in along])
        view.mark("axis", *axis)
        if any(bridge.curvatures):
            view.mark("chord", axis[0], axis[-1])
        for index, (support, line) in enumerate(zip(bridge.supports, support_lines(bridge), strict=True)):
            if support.pier:
                self._place_parts(pier_footprints(self._model, self._model.layout(support.pier)), line)
            elif support.abutment:
                self._abutment(support.abutment, line, 1 if index else -1)
        window = Window.around(view.drawn, 0.55, 0.35, 0.35, _TALLEST)
        self._supports(window.scale)
        for piece in pieces:
            self._cut(piece.ahead, window.scale)
        view.show(window)
        return window.height

    def _place(self, station: float, offset: complex = 0j) -> complex:
        """The offset's real part runs ahead, and its imaginary part to the left."""
        x, y, heading = self._alignment.at(station)
        return complex(x, y) + offset * cmath.rect(1.0, heading)

    def _on_line(self, station: float, skew: float, left: float) -> complex:
        """Where a skewed line is this far to the left of the axis."""
        return self._place(station, left * complex(-math.tan(skew), 1.0))

    def _across(self, part: str, station: float, skew: float, width: float) -> None:
        self._view.mark(part, *pairs([self._on_line(station, skew, side * width / 2) for side in (-1, 1)]))

    def _deck(self, piece: DeckPiece) -> None:
        stations, edges = np.linspace(*piece.ends, _POINTS), []
        widths = deck_sizes(self._model, self._bridge, piece.span, stations)[1]
        skews = piece.back.skew, piece.ahead.skew
        for lefts in (-widths / 2, widths / 2):
            # A skew lengthens one edge and shortens the other.
            shifted = stations - lefts * np.linspace(math.tan(skews[0]), math.tan(skews[1]), _POINTS)
            edge = [self._place(station, 1j * left) for station, left in zip(shifted, lefts, strict=True)]
            for end in (0, -1):
                edge[end] = self._on_line(stations[end], skews[end], lefts[end])
            edges.append(edge)
        self._view.solid("deck", pairs(edges[0] + edges[1][::-1]))

    def _beyond_the_deck(self, line: DeckLine, scale: float) -> float:
        """The width that a line is drawn over."""
        return deck_width(self._model, self._bridge, line.station) + 2 * STANDS_OUT / scale * math.cos(line.skew)

    def _cut(self, line: DeckLine, scale: float) -> None:
        if line.cut:
            self._across(line.cut, line.station, line.skew, self._beyond_the_deck(line, scale))
        if cables := line.restrainers:
            ends = [self._place(line.station, side * cables.length / 2) for side in (-1, 1)]
            self._view.mark("restrainers", *pairs(ends))

    def _place_parts(self, footprints: Footprints, line: DeckLine) -> None:
        turn = cmath.rect(1.0, self._alignment.at(line.station).heading + line.skew)
        for part, corners in footprints:
            self._view.solid(part, pairs(self._place(line.station) + corners * turn))

    def _abutment(self, name: str, line: DeckLine, outwards: int) -> None:
        abutment = self._model.abutments[name]
        self._place_parts(block_footprints(self._model, abutment.foundation, [0.0]), line)
        if isinstance(abutment, WalledAbutment):
            width = abutment.backwall_width or deck_width(self._model, self._bridge, line.station)
            if isinstance(abutment, SeatAbutment):
                self._across("backwall", line.station + outwards * abutment.gap, line.skew, width)
            else:
                self._across("diaphragm", line.station, line.skew, width)

    def _supports(self, scale: float) -> None:
        """Their lines, and as many of their names as fit, on the outside of the curve."""
        bridge, labels, boxes = self._bridge, [], []
        side = -1 if sum(bridge.curvatures) > 0 else 1
        for name, line in zip(support_names(bridge), support_lines(bridge), strict=True):
            width = self._beyond_the_deck(line, scale)
            self._across("support", line.station, line.skew, width)
            end, breadth = self._on_line(line.station, line.skew, side * width / 2), width_of([name])
            away = side * 1j * cmath.rect(1.0, self._alignment.at(line.station).heading)
            nudge = away * (0.04 + (abs(away.real) * breadth + abs(away.imag) * LINE_HEIGHT) / 2)
            corner = end * scale + nudge - complex(breadth, LINE_HEIGHT) / 2
            boxes.append(Bbox.from_bounds(corner.real, corner.imag, breadth, LINE_HEIGHT).padded(0.04))
            labels.append((name, (end.real, end.imag), (nudge.real, nudge.imag)))
        for index in clear_of_each_other(boxes):
            self._view.write(*labels[index], upright="center")
