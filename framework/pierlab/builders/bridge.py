"""A whole bridge: the deck, and at each support its pier or abutment, bearings, keys and gaps."""

import math
from dataclasses import dataclass
from typing import Literal

from pierlab.builders.bridge_specs import BridgeSpec, SupportSpec
from pierlab.builders.deck import BuiltSpan, DeckBuilder, deck_station, deck_weight, ends_at, rigid_stiffness
from pierlab.builders.foundation import FoundationBuilder
from pierlab.builders.frame import ROLL, Frame, X, Y, Z
from pierlab.builders.own_commands import add_own_commands
from pierlab.builders.pier import BuiltPier, PierBuilder
from pierlab.errors import InputError
from pierlab.mechanics.bearings import BearingLaw

_KEY_YIELD = 0.005  # m
_UNBREAKABLE = 1e3  # m of elastic travel
_ROLL_ARM = 2.0  # m: with the rigid stiffness it makes the deck's twist over the bearings negligible


@dataclass(frozen=True)
class BuiltLink:
    """Something between two nodes, or between a pair at each edge of the deck."""

    name: str
    measure: Literal["bearing_displacement", "abutment_displacement", "joint_opening"]
    pairs: list[tuple[int, int]]
    angle: float  # of the direction in which it opens
    gap: float = 0.0
    seat_width: float = math.inf
    elements: tuple[int, ...] = ()


@dataclass(frozen=True)
class BuiltBridge:
    frame: Frame
    spans: list[BuiltSpan]
    piers: list[BuiltPier]
    links: list[BuiltLink]
    rigid_stiffness: float

    @property
    def named_nodes(self) -> dict[str, int]:
        nodes = {
            f"{pier.layout.name} {name.replace('deck', 'seat')}": node
            for pier in self.piers
            for name, node in pier.named_nodes.items()
        }
        for number, span in enumerate(self.spans, 1):
            nodes |= {deck_station(number, station): node for station, node in enumerate(span.nodes)}
        return nodes


class BridgeBuilder:
    """Creating one replaces this process's model. The deck's axis is the x axis."""

    def __init__(self, spec: BridgeSpec, p_delta: bool, linear: bool = False) -> None:
        self._spec, self._p_delta = spec, p_delta
        self._frame = Frame(None, p_delta, deck_weight(spec.spans) / len(spec.spans), linear)
        self._rigid = rigid_stiffness(spec.spans)

    def build(self) -> BuiltBridge:
        frame, spans = self._frame, DeckBuilder(self._frame).build(self._spec.spans)
        piers, links = [], []
        for index, support in enumerate(self._spec.supports):
            ends = ends_at(spans, index)
            station = frame.places[ends[0]][0]
            if support.pier:
                layout = support.pier.layout
                frame.p_delta = self._p_delta and layout.pier.p_delta
                with frame.placed((station, 0.0, -layout.seat_level - layout.pier.mass_height), support.angle):
                    piers.append(PierBuilder(support.pier).build_in(frame, alone=False))
                (seat,) = piers[-1].deck
            else:
                with frame.placed((station, 0.0, 0.0), support.angle):
                    (seat,) = FoundationBuilder(frame, support.foundation).build([0.0]).bases
            frame.domain.note(f"Support {support.number}: bearings, keys and gaps")
            sides = (" back", " ahead") if len(ends) == 2 else ("",)
            for side, end, law in zip(sides, ends, support.bearings, strict=True):
                links.append(self._add_bearings(f"bearing {support.number}{side}", support, law, seat, end))
            beside = spans[max(index - 1, 0)]
            if len(ends) == 2:
                links.append(self._add_joint(support, ends, beside))
            elif support.backfill:
                links.append(self._add_backfill(support, ends[0], beside))
        bridge = BuiltBridge(frame, spans, piers, links, self._rigid)
        add_own_commands(frame, self._spec.commands, bridge.named_nodes)
        frame.write_masses()
        return bridge

    def _add_bearings(self, name: str, support: SupportSpec, law: BearingLaw, seat: int, end: int) -> BuiltLink:
        """A line of them as one. It holds the deck against twisting, and lets it turn about the line and about z."""
        frame, key = self._frame, support.described.shear_key
        top = frame.attach(end, frame.places[seat])
        rigid = frame.add_material("Elastic", self._rigid)
        held = {Z: rigid, ROLL: frame.add_material("Elastic", self._rigid * _ROLL_ARM**2)}
        elements = [frame.add_springs(top, held | ({Y: rigid} if key and frame.linear else {}), support.angle, seat)]
        if law.guided:
            elements.append(frame.add_springs(top, dict.fromkeys((Y,) if law.stiffness else (X, Y), rigid), 0.0, seat))
        if law.stiffness:
            if (stiffness := law.secant_stiffness if frame.linear else law.stiffness) is None:
                raise InputError(
                    f"bearings.{support.described.bearings}: a linear analysis needs an isolator's design_displacement"
                )
            spring = frame.add_material("Elastic", stiffness)
            elements.append(frame.add_springs(top, {X: spring, Y: spring}, 0.0, seat, damped=False))
        if law.strength and not frame.linear:
            # It yields on a circle, so sliding one way takes from the friction the other way.
            slider = frame.domain.add("section", "Bidirectional", law.strength / law.slip, law.strength, 0.0, 0.0)
            elements.append(frame.domain.add("element", "zeroLengthSection", seat, top, slider, "-doRayleigh", 0))
        if key and not frame.linear:
            stiffness = key.stiffness or key.strength / _KEY_YIELD
            stops = [self._stop(stiffness, key.strength, key.gap, sign) for sign in (1, -1)]
            elements.append(
                frame.add_springs(top, {Y: frame.add_material("Parallel", *stops)}, support.angle, seat, False)
            )
        width = support.described.seat_width or math.inf
        return BuiltLink(name, "bearing_displacement", [(seat, top)], support.angle, 0.0, width, tuple(elements))

    def _stop(self, stiffness: float, strength: float, gap: float, sign: int = -1) -> int:
        """What it gives way by widens its gap."""
        return self._frame.add_material(
            "ElasticPPGap", stiffness, sign * strength, sign * max(gap, 1e-9), 0.0, "damage"
        )

    def _edges(self, end: int, support: SupportSpec, span: BuiltSpan) -> list[int]:
        """Nodes at the deck's two edges, where a deck that turns in plan touches first."""
        station, half = self._frame.places[end][0], float(span.spec.width.mean()) / 2
        return [
            self._frame.attach(end, (station - side * math.tan(support.angle), side, 0.0)) for side in (-half, half)
        ]

    def _add_joint(self, support: SupportSpec, ends: list[int], span: BuiltSpan) -> BuiltLink:
        pairs = list(zip(*(self._edges(end, support, span) for end in ends), strict=True))
        stiffness = float(span.spec.axial_stiffness.mean()) / span.spec.length / 2
        for back, ahead in () if self._frame.linear else pairs:
            contact = self._stop(stiffness, _UNBREAKABLE * stiffness, support.described.joint or 0.0)
            self._frame.add_springs(ahead, {X: contact}, support.angle, back, damped=False)
        return BuiltLink(f"joint {support.number}", "joint_opening", pairs, support.angle)

    def _add_backfill(self, support: SupportSpec, end: int, span: BuiltSpan) -> BuiltLink:
        frame, fill = self._frame, support.backfill
        assert fill is not None
        away = support.angle + (0.0 if support.number == 1 else math.pi)
        pairs = [(frame.add_ground(edge), edge) for edge in self._edges(end, support, span)]
        for ground, edge in () if frame.linear else pairs:
            frame.add_springs(
                edge, {X: self._stop(fill.stiffness / 2, fill.strength / 2, fill.gap)}, away, ground, False
            )
        return BuiltLink(f"abutment {support.number}", "abutment_displacement", pairs, away, fill.gap)
