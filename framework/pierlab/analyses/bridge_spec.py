"""Everything that the builders need for a bridge. It runs analyses, so it replaces this process's model."""

import itertools
from dataclasses import replace

import numpy as np

from pierlab.analyses.foundation_spec import foundation_spec
from pierlab.analyses.pier_spec import pier_spec
from pierlab.builders.bridge_specs import Backfill, BridgeSpec, SpanSpec, Spec, SupportSpec
from pierlab.builders.deck import DeckBuilder, deck_weight, ends_at, rigid_stiffness
from pierlab.builders.frame import ROLL, Frame, X, Y, Z
from pierlab.builders.specs import PierSpec
from pierlab.codes import caltrans
from pierlab.description.bearings import FixedBearing, SeatAbutment, SlidingBearing
from pierlab.description.bridge_checks import along_span, deck_material
from pierlab.description.bridge_checks import deck_weight as weight_per_length
from pierlab.description.bridges import Bridge, Deck, Support
from pierlab.description.commands import WHOLE_BRIDGE
from pierlab.description.materials import Concrete
from pierlab.description.model import Model
from pierlab.description.piers import Direction
from pierlab.engine.solver import Solver
from pierlab.errors import AnalysisError, InputError
from pierlab.mechanics.bearings import bearing_law


def spec_of(model: Model, pier: str | None, direction: Direction) -> Spec:
    """The named pier alone; without a name, the bridge if there is one."""
    name = model.subject(pier)
    return pier_spec(model, model.layout(name), direction) if name else bridge_spec(model, direction)


def bridge_spec(model: Model, direction: Direction) -> BridgeSpec:
    bridge = model.bridge
    assert bridge is not None
    spans = _span_specs(model, bridge)
    names, known = bridge.pier_names(), dict[tuple[str, float], PierSpec]()
    supports = []
    for index, (support, loads) in enumerate(zip(bridge.supports, _reactions(spans), strict=True)):
        if min(loads) <= 0:
            raise InputError(f"bridge.supports.{index}: the deck lifts off it under its own weight; check the spans")
        pier = None
        if support.pier:
            key = support.pier, float(f"{sum(loads):.4g}")  # like piers under like loads share their section analyses
            if key not in known:
                known[key] = pier_spec(model, replace(model.layout(key[0]), deck_weight=key[1]), direction)
            pier = replace(known[key], layout=replace(known[key].layout, name=names[index]))
        supports.append(_support_spec(model, bridge, index, loads, pier, spans[max(index - 1, 0)]))
    return BridgeSpec(
        model.name, model.limits, bridge.damping, spans, tuple(supports), model.commands.get(WHOLE_BRIDGE, ())
    )


def _support_spec(
    model: Model, bridge: Bridge, index: int, loads: list[float], pier: PierSpec | None, span: SpanSpec
) -> SupportSpec:
    support: Support = bridge.supports[index]
    angle, abutment = bridge.skew_at(support), model.abutments.get(support.abutment or "")
    unnamed = SlidingBearing(guided=True) if abutment else FixedBearing()
    names = (support.bearings, support.bearings_ahead or support.bearings)
    laws = tuple(
        bearing_law(model.bearings[name] if name else unnamed, load) for name, load in zip(names, loads, strict=False)
    )
    backfill = None
    if isinstance(abutment, SeatAbutment):
        stiffness, strength = caltrans.backfill(
            abutment.backwall_width or float(span.width.mean()), abutment.backwall_height, angle
        )
        backfill = Backfill(
            abutment.gap, abutment.backfill_stiffness or stiffness, abutment.backfill_strength or strength
        )
    foundation = foundation_spec(model, abutment.foundation if abutment else None, sum(loads), [0.0])
    return SupportSpec(support, index + 1, angle, laws, pier, foundation, backfill)


def _span_specs(model: Model, bridge: Bridge) -> tuple[SpanSpec, ...]:
    def properties(deck: Deck) -> list[float]:
        material = deck_material(model, deck)
        modulus = material.elastic_modulus
        shear_modulus = modulus / (2.4 if isinstance(material, Concrete) else 2.6)
        bending = [modulus * deck.area, modulus * deck.vertical_inertia, modulus * deck.lateral_inertia]
        return [
            *bending,
            shear_modulus * deck.torsion_constant,
            weight_per_length(model, deck),
            deck.mass_radius,
            deck.width,
            deck.depth,
            deck.added_weight,
            1.08e-5 if isinstance(material, Concrete) else 1.17e-5,  # AASHTO LRFD 5.4.2.2 and 6.4.1
        ]

    middles = (np.arange(bridge.segments) + 0.5) / bridge.segments
    return tuple(
        SpanSpec(
            start,
            span.length,
            start > 0 and support.joint is None,
            *(
                along_span(values, middles)
                for values in zip(*(properties(model.decks[name]) for name in span.deck), strict=True)
            ),
        )
        for start, span, support in zip(bridge.stations, bridge.spans, bridge.supports, strict=False)
    )


def _reactions(spans: tuple[SpanSpec, ...]) -> list[list[float]]:
    """Of the deck on rigid supports, for each line of bearings."""
    frame = Frame(None, False, deck_weight(spans))
    built = DeckBuilder(frame).build(spans)
    rigid = dict.fromkeys((X, Y, Z, ROLL), frame.add_material("Elastic", rigid_stiffness(spans)))
    springs = [[frame.add_springs(end, rigid) for end in ends_at(built, index)] for index in range(len(spans) + 1)]
    weights = {node: frame.force(Z, -frame.weights[node]) for node in itertools.chain(*(span.nodes for span in built))}
    if not Solver.for_load(frame.domain, weights).advance(1.0):
        raise AnalysisError("the deck alone found no equilibrium under its own weight")
    return [[frame.domain.ops.eleForce(spring, frame.freedom(Z)) for spring in line] for line in springs]
