"""A section's strength as checks need it."""

import math

from pierlab.codes.criteria import Criteria
from pierlab.codes.shear import column_strength
from pierlab.description.layout import PierLayout, Solid
from pierlab.description.model import Model
from pierlab.description.parts.piers import Direction
from pierlab.description.sections.any_section import Section
from pierlab.mechanics.sections.interaction import Surface
from pierlab.mechanics.sections.jackets import jacket_shear
from pierlab.working import Term, by_value

_AASHTO = Criteria()


def demand_and_strength(surface: Surface, axial: float, along_depth: float, along_width: float) -> tuple[float, float]:
    """The resultant moment, and the strength in its direction under the same load."""
    return math.hypot(along_depth, along_width), surface.strength(axial, math.atan2(along_width, along_depth))


def factored_shear(nominal: Term, criteria: Criteria = _AASHTO) -> Term:
    return (criteria.shear_factor * nominal).named("φV_n", "force", "design shear strength")


def tie_strength(model: Model, section: Section) -> float:
    return model.steel_of(section.ties or section.bars).yield_strength


def shear_capacity(model: Model, name: str, load: Term, direction: Direction, ductility: Term | None = None) -> Term:
    """φ Vn by the AASHTO Guide Specifications, from the specified strengths and never the expected ones."""
    return _shear_capacity(model, model.solid(name), load, direction, ductility, 0.0, _AASHTO)


def column_shear_capacity(
    model: Model,
    layout: PierLayout,
    load: Term,
    direction: Direction,
    ductility: Term | None = None,
    criteria: Criteria = _AASHTO,
) -> Term:
    """The least along the column, with what a jacket adds."""
    found = []
    for zone in layout.shear_zones(direction):
        added = zone.is_jacketed * jacket_shear(model, zone.solid.section, direction == "longitudinal")
        reached = ductility if zone.in_hinge else None
        found.append(_shear_capacity(model, zone.solid, load, direction, reached, added, criteria))
    return min(found, key=by_value)


def _shear_capacity(
    model: Model,
    solid: Solid[Section],
    load: Term,
    direction: Direction,
    ductility: Term | None,
    by_jacket: float,
    criteria: Criteria,
) -> Term:
    section, concrete = solid.section, solid.concrete.strength
    nominal = column_strength(
        section, concrete, tie_strength(model, section), load, direction, ductility, by_jacket, criteria.is_caltrans
    )
    return factored_shear(nominal, criteria)
