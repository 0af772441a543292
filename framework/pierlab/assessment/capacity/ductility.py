"""Displacement ductility capacity by the Caltrans equations, and the confinement that a ductility needs."""

import math
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from pierlab.analyses.drivers.section import SectionResult, moment_curvature
from pierlab.analyses.for_checks.held_piers import loaded_layouts, require_standing
from pierlab.analyses.response import cautions
from pierlab.codes import caltrans
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.foundations import FixedBase, Footing, SpringBase
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.errors import InputError, require_choice, warn
from pierlab.mechanics.ageing.ages import Age, aged
from pierlab.mechanics.members.hinge_length import span_term, worked_hinge_length
from pierlab.mechanics.sections.jackets import confines
from pierlab.notebook import Tabular
from pierlab.working import Term

if TYPE_CHECKING:
    import pandas as pd

_TIE_DIAMETERS = (0.004, 0.032)
_BISECTIONS = 9


@dataclass(frozen=True, eq=False)
class Ductility(Tabular):
    """Of the column alone, on a fixed base and without P-delta. The first three are NaN where the equations do not hold."""

    ductility: float
    yield_displacement: float
    displacement_capacity: float
    hinge_length: float
    tie_diameter: float
    tie_ratio: float  # by volume
    section: SectionResult = field(repr=False)
    note: str = ""  # what they leave out, or why they do not hold
    working: Term | None = field(default=None, repr=False)  # of the ductility

    def withheld(self, reason: str) -> "Ductility":
        return replace(
            self,
            ductility=math.nan,
            yield_displacement=math.nan,
            displacement_capacity=math.nan,
            note=reason,
            working=None,
        )

    def as_dict(self) -> dict[str, Any]:
        of_section = ("axial_load", "yield_curvature", "ultimate_curvature", "plastic_moment", "governed_by")
        return {key: x for key, x in vars(self).items() if key not in ("section", "working")} | {
            key: getattr(self.section, key) for key in of_section
        }

    def table(self) -> "pd.DataFrame":
        return self.section.table()


def ductility(
    model: Model,
    direction: Direction = "longitudinal",
    pier: str | None = None,
    axial: str | float | None = None,
    age: Age = None,
) -> Ductility:
    """Under the column's gravity load, or another. A column whose top a cap or a bridge's deck holds is two cantilevers.

    Where the deck holds a bridge's like piers differently, it is that of the least ductile.
    """
    model = aged(model, age)
    return _least_ductile(model, _as_it_stands(model, direction, pier), direction, axial)


def _least_ductile(
    model: Model, layouts: list[PierLayout], direction: Direction, axial: str | float | None
) -> Ductility:
    return min((ductility_of(model, each, direction, axial) for each in layouts), key=lambda each: each.ductility)


def _as_it_stands(model: Model, direction: Direction, pier: str | None) -> list[PierLayout]:
    """Once for each way in which a deck holds it, and loads it unless it states a weight."""
    require_choice("direction", direction, DIRECTIONS)
    layouts = [layout := model.layout(pier)]
    stated = layout.pier.weight
    if model.subject(pier) is None and (direction == "transverse" or layout.is_monolithic or stated is None):
        loaded = (replace(x, name=layout.name, deck_weight=stated or x.deck_weight) for x in loaded_layouts(model))
        layouts = list(dict.fromkeys(loaded)) or layouts
    for text in cautions.of_pier_alone(model, pier, direction):
        warn(text)
    base = model.foundations.get(layout.pier.foundation or "")
    if isinstance(base, SpringBase | Footing) or layout.pier.columns.base == "pinned":
        for each in layouts:
            require_standing(model, each, direction)
    return layouts


def ductility_of(model: Model, layout: PierLayout, direction: Direction, axial: str | float | None = None) -> Ductility:
    """Of the shortest column, by its main hinge."""
    layout, columns = layout.shortest, layout.pier.columns
    name = columns.base_section if layout.leads_at_base(direction) else None
    name = name or (columns.section if columns.flare_length else columns.sections[-1])
    section, load = model.sections[name], layout.base_load if axial is None else axial
    both_ways = [moment_curvature(model, name, load, direction, negative) for negative in (False, True)]
    curve = min(both_ways, key=lambda each: round(each.curvature_ductility, 6))
    ratio, (bar, steel), ties = layout.moment_ratio(direction), curve.section.largest_bar, section.ties
    span = layout.shear_span(direction, at_base=ratio <= 1)
    gap = section.jacket.gap if section.jacket and not section.jacket.adds_bars else None
    arm = span_term(span)
    length = worked_hinge_length(columns.hinge.length, arm, bar.diameter, steel, gap)
    one = caltrans.cantilever(arm, length, curve.yield_curvature, curve.ultimate_curvature)
    local = (one.capacity / one.yield_displacement).named("μ_c", "", "local ductility capacity")
    # The cantilever beyond the point of contraflexure hinges too, or else stays elastic under its lesser moment.
    elastic = (layout.clear_height - span) ** 2 * curve.yield_curvature * min(ratio, 1 / ratio) / 3 if ratio else 0.0
    is_fixed = isinstance(model.foundations.get(layout.pier.foundation or "", FixedBase()), FixedBase)
    found = Ductility(
        local.value,
        one.yield_displacement.value + elastic,
        one.capacity.value + (one.capacity.value if ratio == 1 else elastic),
        length.value,
        ties.diameter if ties else 0.0,
        section.confinement.volumetric_ratio,
        curve,
        "" if is_fixed else "of the column alone: its foundation's movement lowers the pier's",
        local,
    )
    if columns.top_section:
        return found.withheld("the columns' section changes along their height")
    if section.jacket and not confines(model, section):
        return found.withheld("the jacket does not confine the plastic hinges")
    if section.jacket and any(zone.in_hinge and not zone.is_jacketed for zone in layout.shear_zones(direction)):
        return found.withheld("the jacket leaves a part of the plastic hinges bare")
    if layout.reduced_base and layout.leads_at_base(direction):
        return found.withheld("the columns hinge only in their reduced base")
    return found


def least_confinement(
    model: Model,
    target: float,
    direction: Direction = "longitudinal",
    pier: str | None = None,
    axial: str | float | None = None,
) -> Ductility:
    """With the thinnest ties, of 4 to 32 mm at the described spacing and legs, that give the target ductility."""
    layouts = _as_it_stands(model, direction, pier)
    name = layouts[0].pier.columns.section
    if model.sections[name].ties is None:
        raise InputError(
            f"sections.{name}.ties: is missing; their spacing and legs are kept while their size is sought"
        )

    def with_ties(diameter: float) -> Ductility:
        tied = model.with_values({f"sections.{name}.ties.size": diameter})
        return _least_ductile(tied, [replace(tied.layout(pier), hold=x.hold) for x in layouts], direction, axial)

    # Upwards first, since beyond some size the bars' strain governs and ductility falls again.
    best = with_ties(too_thin := _TIE_DIAMETERS[0])
    if math.isnan(best.ductility):
        raise InputError(f"pier {layouts[0].name}: the Caltrans equations do not hold, as {best.note}")
    while best.ductility < target:
        if (too_thin := best.tie_diameter) >= _TIE_DIAMETERS[1]:
            raise InputError(f"no ties up to 32 mm give a ductility of {target:g}; set them closer, or add legs")
        best = with_ties(too_thin + 0.004)
    for _ in range(_BISECTIONS if too_thin < best.tie_diameter else 0):
        trial = with_ties((too_thin + best.tie_diameter) / 2)
        too_thin, best = (too_thin, trial) if trial.ductility >= target else (trial.tie_diameter, best)
    return best
