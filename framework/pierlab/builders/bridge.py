"""A whole bridge: the deck, and at each support its pier or abutment, bearings, keys and gaps."""

from dataclasses import dataclass

from pierlab.builders.bridge_specs import BridgeSpec
from pierlab.builders.deck import BuiltSpan, DeckBuilder, deck_station, deck_weight, ends_at, rigid_stiffness
from pierlab.builders.foundation import FoundationBuilder
from pierlab.builders.frame import Frame
from pierlab.builders.links import BuiltLink, LinkBuilder
from pierlab.builders.own_commands import add_own_commands
from pierlab.builders.pier import BuiltPier, PierBuilder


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
        if linear:
            spec.require_secants()
        self._spec, self._p_delta = spec.effective() if linear else spec, p_delta
        self._frame = Frame(None, p_delta, deck_weight(spec.spans) / len(spec.spans), linear)

    def build(self) -> BuiltBridge:
        frame, spans = self._frame, DeckBuilder(self._frame).build(self._spec.spans)
        piers, links, linking = [], [], LinkBuilder(frame, self._spec, spans)
        for index, support in enumerate(self._spec.supports):
            station, frame.p_delta = frame.places[ends_at(spans, index)[0]][0], self._p_delta
            if support.pier:
                layout = support.pier.layout
                frame.p_delta = self._p_delta and layout.pier.p_delta
                with frame.placed((station, 0.0, -layout.seat_level - layout.pier.mass_height), support.angle):
                    piers.append(PierBuilder(support.pier).build_in(frame))
                (seat,) = piers[-1].deck
            else:
                with frame.placed((station, 0.0, 0.0), support.angle):
                    (seat,) = FoundationBuilder(frame, support.foundation).build([0.0]).bases
            links += linking.build(support, seat)
        bridge = BuiltBridge(frame, spans, piers, links, rigid_stiffness(self._spec.spans))
        add_own_commands(frame, self._spec.commands, bridge.named_nodes)
        frame.write_masses()
        return bridge
