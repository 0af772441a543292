"""A description's tables, and what follows from them. `Model` adds the checks between them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, TypeVar

import numpy as np
from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from pierlab.description.ageing.corrosion import Corrosion
from pierlab.description.ageing.costs import Costs
from pierlab.description.ageing.works import Change, Repair
from pierlab.description.demands.design import Design
from pierlab.description.demands.loads import Footbridge, Loads
from pierlab.description.demands.seismic import Seismic
from pierlab.description.demands.uncertainty import Scatter
from pierlab.description.layout import PierLayout, Solid
from pierlab.description.parts.bearings import Abutment, Bearing
from pierlab.description.parts.bridges import Bridge, Deck, Span, along_span
from pierlab.description.parts.commands import Command
from pierlab.description.parts.foundations import Foundation
from pierlab.description.parts.materials import Concrete, Material, Rebar, Steel
from pierlab.description.parts.piers import Limits, Pier, ReducedBase
from pierlab.description.parts.piles import Pile
from pierlab.description.parts.soils import Soil
from pierlab.description.schema import Part, require_named
from pierlab.description.sections.any_section import Section
from pierlab.description.sections.base import SectionBase
from pierlab.description.sections.jackets import ConcreteJacket, SteelJacket
from pierlab.description.sections.plain import PlainSection
from pierlab.description.sections.reinforcement import Reinforcement
from pierlab.errors import InputError, require_choice

MaterialT = TypeVar("MaterialT", bound=Part)
_MOST_CHANGES = 20


class Tables(Part):
    name: str = "Unnamed"
    materials: dict[str, Material]
    sections: dict[str, Section] = {}  # noqa: RUF012 (pydantic copies defaults)
    soils: dict[str, Soil] = {}  # noqa: RUF012
    piles: dict[str, Pile] = {}  # noqa: RUF012
    foundations: dict[str, Foundation] = {}  # noqa: RUF012
    piers: dict[str, Pier] = {}  # noqa: RUF012
    decks: dict[str, Deck] = {}  # noqa: RUF012
    bearings: dict[str, Bearing] = {}  # noqa: RUF012
    abutments: dict[str, Abutment] = {}  # noqa: RUF012
    bridge: Bridge | None = None
    seismic: Seismic | None = None
    design: Design = Design()
    loads: Loads | None = None
    footbridge: Footbridge | None = None
    limits: Limits = Limits()
    corrosion: Corrosion | None = None
    repair: Repair | None = None
    changes: Annotated[tuple[Change, ...], Field(max_length=_MOST_CHANGES)] = ()
    costs: Costs | None = None
    uncertainty: dict[str, Scatter] = {}  # noqa: RUF012
    assumed: dict[str, str] = {}  # noqa: RUF012
    age_remarks: SkipJsonSchema[tuple[str, ...]] = ()  # what `at_age` has to say, for the results to keep
    commands: SkipJsonSchema[dict[str, tuple[Command, ...]]] = {}  # noqa: RUF012 (see `with_commands`)

    def material(self, name: str, kind: type[MaterialT]) -> MaterialT:
        material = self.materials[name]
        assert isinstance(material, kind)  # references are checked when the model is made
        return material

    def steel_of(self, reinforcement: Reinforcement) -> Rebar:
        """As strong as rust has left it."""
        return self.material(reinforcement.steel, Rebar).rusted(reinforcement.area_loss)

    def solid(self, section: str) -> Solid[Section]:
        shape = self.sections[section]
        steel = self.steel_of(shape.bars)
        concrete, jacket, weight = self.material(shape.concrete, Concrete), shape.jacket, 0.0
        if isinstance(jacket, ConcreteJacket):
            weight = (shape.enlarged().area - shape.area) * self.material(jacket.concrete, Concrete).unit_weight
        elif isinstance(jacket, SteelJacket):
            depth, width = shape.shell_axes(jacket)
            weight = np.pi * (depth + width) / 2 * jacket.thickness * self.material(jacket.steel, Steel).unit_weight
            weight += (np.pi * depth * width / 4 - shape.area) * concrete.unit_weight  # the grout
        return Solid(shape, concrete, steel.expected_yield_strength, weight)

    @property
    def pier_sections(self) -> list[str]:
        """Of the columns and caps."""
        return [name for x in self.piers.values() for name in (*x.columns.sections, x.cap and x.cap.section) if name]

    @property
    def has_jackets(self) -> bool:
        return any(section.jacket for section in self.sections.values())

    def layout(self, pier: str | None = None) -> PierLayout:
        """The named pier, or the only one."""
        name = pick("pier", pier, self.piers)
        chosen, columns = self.piers[name], self.piers[name].columns
        weight = tributary_weight(self, name) if chosen.weight is None else chosen.weight
        supports = self.bridge.supports if self.bridge else ()
        return PierLayout(
            name,
            chosen,
            self.solid(columns.section),
            _cap_of(self, chosen),
            weight or 0.0,
            deck_depth=next(
                (deck_depth(self, at) for at, x in enumerate(supports) if x.pier == name and x.monolithic), 0.0
            ),
            top=self.solid(columns.top_section) if columns.top_section else None,
            reduced_base=self.solid(columns.base.section) if isinstance(columns.base, ReducedBase) else None,
        )

    def subject(self, pier: str | None = None) -> str | None:
        """The pier that a driver analyses, or None for the whole bridge."""
        return None if self.bridge and pier is None else pick("pier", pier, self.piers)

    def axial_capacity(self, section: str) -> tuple[float, float]:
        """The loads that yield the section in tension (negative) and squash it: 0.85 f'c (Ag − As) + fy As."""
        shape = self.sections[section]
        steel = shape.steel_area * self.steel_of(shape.bars).expected_yield_strength
        return -steel, 0.85 * self.solid(section).concrete.expected_strength * (shape.area - shape.steel_area) + steel

    def require_material(self, key: str, name: str, kind: type[Part]) -> None:
        of_kind = [known for known, material in self.materials.items() if isinstance(material, kind)]
        require_named(key, kind.__name__.lower(), name, of_kind)


def pick(kind: str, name: str | None, named: Mapping[str, Any]) -> str:
    if name is not None:
        require_choice(kind, name, named)
        return name
    if not named:
        raise InputError(f"the description has no {kind}; add a [{kind}s.NAME] table")
    if len(named) > 1:
        raise InputError(f"the description has several {kind}s ({', '.join(named)}); choose one with --{kind}")
    return next(iter(named))


def deck_material(model: Tables, deck: Deck) -> Concrete | Steel:
    material = model.materials[deck.material]
    assert isinstance(material, Concrete | Steel)
    return material


def deck_weight(model: Tables, deck: Deck) -> float:
    return deck.area * deck_material(model, deck).unit_weight + deck.added_weight


def span_weight(model: Tables, span: Span) -> float:
    weights = [deck_weight(model, model.decks[name]) for name in span.deck]
    return float(along_span(weights, np.arange(0.5, 200) / 200).mean() * span.length)


def tributary_weight(model: Tables, pier: str) -> float | None:
    """Half of each span beside the pier; the largest, if it stands at several supports."""
    spans, supports = (model.bridge.spans, model.bridge.supports) if model.bridge else ((), ())
    beside = [spans[max(at - 1, 0) : at + 1] for at, support in enumerate(supports) if support.pier == pier]
    return max((sum(span_weight(model, span) for span in each) / 2 for each in beside), default=None)


def deck_depth(model: Tables, support: int) -> float:
    return max(deck.depth for deck in decks_at(model, support))


def decks_at(model: Tables, support: int) -> list[Deck]:
    """On each side of a support, counted from 0."""
    assert model.bridge is not None
    spans = model.bridge.spans
    ends = [span.deck[-1] for span in spans[max(support - 1, 0) : support]] + [
        x.deck[0] for x in spans[support : support + 1]
    ]
    return [model.decks[name] for name in ends]


def layout_at(model: Tables, support: int) -> PierLayout:
    """The pier of a support, counted from 0, as the deck is joined to it there."""
    assert model.bridge is not None
    described = model.bridge.supports[support]
    return replace(model.layout(described.pier), deck_depth=deck_depth(model, support) if described.monolithic else 0.0)


def _cap_of(model: Tables, pier: Pier) -> Solid[SectionBase] | None:
    if (cap := pier.cap) is None:
        return None
    if cap.section:
        return model.solid(cap.section)
    concrete = cap.concrete or model.sections[pier.columns.section].concrete
    plain = PlainSection.model_construct(depth=cap.depth, width=cap.width, concrete=concrete)
    return Solid(plain, model.material(concrete, Concrete))
