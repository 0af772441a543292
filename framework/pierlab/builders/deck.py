"""The deck, as a spine of elastic beams along the x axis."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from pierlab.builders.bridge_specs import SpanSpec
from pierlab.builders.frame import Frame

_RIGID = 1000  # times the stiffest span's EA / L


@dataclass(frozen=True)
class BuiltSpan:
    spec: SpanSpec
    nodes: list[int]
    elements: list[int]


def rigid_stiffness(spans: Sequence[SpanSpec]) -> float:
    return _RIGID * max(float(span.axial_stiffness.max()) / span.length for span in spans)


def deck_weight(spans: Sequence[SpanSpec]) -> float:
    return sum(float(span.weight.mean()) * span.length for span in spans)


def ends_at(spans: Sequence[BuiltSpan], support: int) -> list[int]:
    """The deck's node over a support, counted from 0, or its two at a joint."""
    ends = [span.nodes[-1] for span in spans[max(support - 1, 0) : support]] + [
        span.nodes[0] for span in spans[support : support + 1]
    ]
    return list(dict.fromkeys(ends))


class DeckBuilder:
    def __init__(self, frame: Frame) -> None:
        self._frame = frame
        self._transformation = frame.domain.add("geomTransf", "Linear", 0.0, 0.0, 1.0)  # its axes are the bridge's

    def build(self, spans: Sequence[SpanSpec]) -> list[BuiltSpan]:
        frame, built = self._frame, list[BuiltSpan]()
        for number, span in enumerate(spans, 1):
            frame.domain.note(f"Deck, span {number}: E and G are 1, so the section's values are EA, GJ and EI")
            step = span.length / len(span.weight)
            nodes = [built[-1].nodes[-1] if span.continues else frame.add_node((span.start, 0.0, 0.0))]
            nodes += [frame.add_node((span.start + step * (at + 1), 0.0, 0.0)) for at in range(len(span.weight))]
            elements = []
            for at, ends in enumerate(itertools.pairwise(nodes)):
                rigidities = (span.torsion_stiffness[at], span.vertical_stiffness[at], span.lateral_stiffness[at])
                properties = (span.axial_stiffness[at], 1.0, 1.0, *rigidities, self._transformation)
                elements.append(frame.domain.add("element", "elasticBeamColumn", *ends, *properties))
                for node in ends:
                    frame.add_weight(
                        node, float(span.weight[at]) * step / 2, (float(span.mass_radius[at]) ** 2, 0.0, 0.0)
                    )
            built.append(BuiltSpan(span, nodes, elements))
        return built


def deck_station(span: int, station: int) -> str:
    return f"span {span} station {station}"
