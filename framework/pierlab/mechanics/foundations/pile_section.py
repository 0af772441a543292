"""The elastic properties of a pile."""

import math
from dataclasses import dataclass

from pierlab.description.model import Model
from pierlab.description.parts.materials import Concrete, Steel
from pierlab.description.parts.piles import ConcretePile, HPile, Pile, PipePile
from pierlab.description.pile_layout import is_round, pile_extent
from pierlab.geometry.regions import Box, Disc
from pierlab.mechanics.sections.cross_section import AXES, POISSON_RATIO, Axis, cross_section

_STEEL_POISSON_RATIO = 0.3


@dataclass(frozen=True)
class PileSection:
    """Its depth runs along the bridge, like a column's."""

    extent: dict[Axis, float]
    perimeter: float
    tip_area: float
    axial_stiffness: float
    bending_stiffness: dict[Axis, float]
    torsion_stiffness: float
    weight_per_length: float
    yield_strain: float | None  # of a steel pile
    is_round: bool
    steel_strength: float = 0.0  # the axial force that yields a steel pile, without any fill

    def facing(self, axis: Axis) -> float:
        """The width that soil bears on when the pile moves along an axis."""
        return self.extent["width" if axis == "depth" else "depth"]

    @property
    def diameter(self) -> float:
        """Of the circle with the same perimeter."""
        return self.perimeter / math.pi


def pile_section(model: Model, pile: Pile) -> PileSection:
    depth, width = pile_extent(model, pile)
    if isinstance(pile, ConcretePile):
        axial, bending, torsion, weight = _concrete(model, pile)
        yield_strain, strength = None, 0.0
    else:
        steel = model.material(pile.steel, Steel)
        axial, bending, torsion, weight = _h_pile(pile, steel) if isinstance(pile, HPile) else _pipe(model, pile, steel)
        yield_strain = steel.yield_strength / steel.modulus
        bare = axial if isinstance(pile, HPile) else _pipe(model, pile.model_copy(update={"fill": None}), steel)[0]
        strength = yield_strain * bare
    round_pile = is_round(model, pile)
    return PileSection(
        extent={"depth": depth, "width": width},
        perimeter=math.pi * depth if round_pile else 2 * (depth + width),
        tip_area=pile.tip_area or (Disc(depth) if round_pile else Box(depth, width)).area,
        axial_stiffness=axial,
        bending_stiffness=dict(zip(AXES, bending, strict=True)),
        torsion_stiffness=torsion,
        weight_per_length=weight,
        yield_strain=yield_strain,
        is_round=round_pile,
        steel_strength=strength,
    )


_Properties = tuple[float, tuple[float, ...], float, float]  # EA, EI by axis, GJ, weight per length


def _concrete(model: Model, pile: ConcretePile) -> _Properties:
    section = cross_section(model, pile.section)
    bending = tuple(pile.stiffness_factor * section.gross_stiffness(axis) for axis in AXES)
    torsion = section.shear_modulus * section.outline.torsion_constant
    return section.modulus * section.outline.area, bending, torsion, model.solid(pile.section).weight_per_length


def _h_pile(pile: HPile, steel: Steel) -> _Properties:
    web = Box(pile.depth - 2 * pile.flange_thickness, pile.web_thickness)
    flange = Box(pile.flange_width, pile.flange_thickness)
    area = web.area + 2 * flange.area
    strong = Box(pile.depth, pile.flange_width).inertia - Box(web.depth, pile.flange_width - web.width).inertia
    weak = 2 * flange.inertia + web.turned().inertia
    inertias = (strong, weak) if pile.web_along == "longitudinal" else (weak, strong)
    torsion = steel.modulus / (2 + 2 * _STEEL_POISSON_RATIO) * (web.torsion_constant + 2 * flange.torsion_constant)
    return steel.modulus * area, tuple(steel.modulus * each for each in inertias), torsion, steel.unit_weight * area


def _pipe(model: Model, pile: PipePile, steel: Steel) -> _Properties:
    outside, inside = Disc(pile.diameter), Disc(pile.diameter - 2 * pile.wall_thickness)
    area, bending = outside.area - inside.area, steel.modulus * (outside.inertia - inside.inertia)
    axial, torsion, weight = steel.modulus * area, bending / (1 + _STEEL_POISSON_RATIO), steel.unit_weight * area
    if pile.fill:
        fill = model.material(pile.fill, Concrete)
        added = pile.fill_stiffness_factor * fill.elastic_modulus * inside.inertia
        axial += fill.elastic_modulus * inside.area
        bending += added
        torsion += added / (1 + POISSON_RATIO)
        weight += fill.unit_weight * inside.area
    return axial, (bending, bending), torsion, weight
