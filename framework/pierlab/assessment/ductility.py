"""Displacement ductility capacity by the Caltrans equations, and the confinement that a ductility needs."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pierlab.analyses.section import SectionResult, moment_curvature
from pierlab.codes import caltrans
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.piers import Direction
from pierlab.errors import InputError
from pierlab.mechanics.confinement import confinement
from pierlab.mechanics.hinge_length import hinge_length
from pierlab.notebook import Tabular

if TYPE_CHECKING:
    import pandas as pd

_TIE_DIAMETERS = (0.004, 0.032)
_BISECTIONS = 9


@dataclass(frozen=True, eq=False)
class Ductility(Tabular):
    """Of the column alone, on a fixed base and without P-delta."""

    ductility: float
    yield_displacement: float
    displacement_capacity: float
    hinge_length: float
    tie_diameter: float
    tie_ratio: float  # by volume
    section: SectionResult = field(repr=False)

    def as_dict(self) -> dict[str, Any]:
        of_section = ("axial_load", "yield_curvature", "ultimate_curvature", "plastic_moment", "governed_by")
        return {key: x for key, x in vars(self).items() if key != "section"} | {
            key: getattr(self.section, key) for key in of_section
        }

    def table(self) -> "pd.DataFrame":
        return self.section.table()


def ductility(
    model: Model, direction: Direction = "longitudinal", pier: str | None = None, axial: str | float | None = None
) -> Ductility:
    """Under the column's gravity load, or another. A column that a cap frames is two cantilevers."""
    return ductility_of(model, model.layout(pier), direction, axial)


def ductility_of(model: Model, layout: PierLayout, direction: Direction, axial: str | float | None = None) -> Ductility:
    columns, section, load = layout.pier.columns, layout.column.section, layout.base_load if axial is None else axial
    both_ways = [moment_curvature(model, columns.section, load, direction, negative) for negative in (False, True)]
    curve = min(both_ways, key=lambda each: round(each.curvature_ductility, 6))
    (bar, steel), span = curve.section.largest_bar, layout.shear_span(direction)
    length = hinge_length(columns.hinge.length, span, bar.diameter, steel)
    one = caltrans.cantilever(span, length, curve.yield_curvature, curve.ultimate_curvature)
    count, ties = 2 if layout.is_framed(direction) else 1, section.ties
    ratio = confinement(section, ties, steel.yield_strength).volumetric_ratio if ties else 0.0
    return Ductility(
        one.ductility,
        count * one.yield_displacement,
        count * one.capacity,
        length,
        ties.diameter if ties else 0.0,
        ratio,
        curve,
    )


def least_confinement(
    model: Model,
    target: float,
    direction: Direction = "longitudinal",
    pier: str | None = None,
    axial: str | float | None = None,
) -> Ductility:
    """With the thinnest ties, of 4 to 32 mm at the described spacing and legs, that give the target ductility."""
    name = model.layout(pier).pier.columns.section
    if model.sections[name].ties is None:
        raise InputError(
            f"sections.{name}.ties: is missing; their spacing and legs are kept while their size is sought"
        )

    def with_ties(diameter: float) -> Ductility:
        return ductility(model.with_values({f"sections.{name}.ties.size": diameter}), direction, pier, axial)

    # Upwards first, since beyond some size the bars' strain governs and ductility falls again.
    best = with_ties(too_thin := _TIE_DIAMETERS[0])
    while best.ductility < target:
        if (too_thin := best.tie_diameter) >= _TIE_DIAMETERS[1]:
            raise InputError(f"no ties up to 32 mm give a ductility of {target:g}; set them closer, or add legs")
        best = with_ties(too_thin + 0.004)
    for _ in range(_BISECTIONS if too_thin < best.tie_diameter else 0):
        trial = with_ties((too_thin + best.tie_diameter) / 2)
        too_thin, best = (too_thin, trial) if trial.ductility >= target else (trial.tie_diameter, best)
    return best
