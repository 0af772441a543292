"""What the model keeps elastic, against its strength: columns and caps away from their hinges, piles and footings."""

import math
from dataclasses import dataclass

import numpy as np

from pierlab.analyses.structure.built import Structure
from pierlab.arrays import Floats
from pierlab.builders.member import BuiltMember
from pierlab.builders.pile import BuiltPile
from pierlab.description.layout import PierLayout
from pierlab.mechanics.sections.cross_section import AXES, Axis
from pierlab.mechanics.sections.interaction import nominal_usage

_GENEROUS = 1.5
_SURELY_CARRIED = 0.3  # of a member's weakest hinge

Forces = dict[int, Floats]  # by element: its basic forces at each reading


@dataclass(frozen=True, eq=False)
class ElasticParts:
    members: list[BuiltMember]
    piles: list[BuiltPile]
    axes: tuple[Axis, ...]

    @classmethod
    def of(cls, structure: Structure) -> "ElasticParts":
        pulled = [column for pier in structure.piers if _may_pull_apart(pier.layout) for column in pier.columns]
        members = [x for x in structure.members if _has_elastic_cut(x) or any(x is column for column in pulled)]
        piles = [pile for pile in structure.piles if not pile.spec.fibers]
        return cls(members, piles, structure.frame.bending_axes(upright=True))

    @property
    def width(self) -> int:
        """Of an element's basic forces."""
        return 3 * len(self.axes)

    @property
    def member_elements(self) -> list[int]:
        return [tag for member in self.members for tag in member.elements]

    @property
    def pile_elements(self) -> list[int]:
        return [tag for pile in self.piles for tag in pile.elements]

    def ratios(self, forces: Forces) -> dict[str, float]:
        """By part, its largest demand over its strength. Members that are surely within it are left out."""
        found: dict[str, float] = {}
        for member in self.members:
            found |= _member_ratios(member, forces) | _tension_ratio(member, forces)
        for pile in self.piles:
            ends = np.array([forces[element] for element in pile.elements]) / pile.count
            moments = {axis: ends[..., 1 + 2 * at : 3 + 2 * at] for at, axis in enumerate(self.axes)}
            found[pile.name] = float(pile.spec.yield_ratio(ends[..., :1], moments).max())
        return found


class ElasticLog:
    def __init__(self, structure: Structure) -> None:
        self._force, self._parts = structure.ops.basicForce, ElasticParts.of(structure)
        self._of_members: dict[int, list[float]] = {tag: [] for tag in self._parts.member_elements}
        self._of_piles: dict[int, list[float]] = {tag: [] for tag in self._parts.pile_elements}
        self._sliding = dict.fromkeys(structure.footings, 0.0)

    def read_members(self) -> None:
        for element, forces in self._of_members.items():
            forces += self._force(element)
        for footing, most in self._sliding.items():
            self._sliding[footing] = max(most, math.hypot(*self._force(footing.element)[:2]) / footing.grip)

    def read(self) -> None:
        self.read_members()
        for element, forces in self._of_piles.items():
            forces += self._force(element)

    def forces(self) -> Forces:
        rows = self._of_members | self._of_piles
        return {element: np.reshape(values, (-1, self._parts.width)) for element, values in rows.items()}

    def sliding(self) -> dict[str, float]:
        return {f"{footing.name} in sliding": ratio for footing, ratio in self._sliding.items()}

    def ratios(self, forces: Forces) -> dict[str, float]:
        return self.sliding() | self._parts.ratios(forces)


def extreme_forces(forces: Forces) -> Forces:
    """The first reading, and those at which any force is at its least or greatest."""
    table = np.hstack([*forces.values()]) if forces else np.zeros((1, 0))
    rows = np.unique([0, *table.argmax(axis=0), *table.argmin(axis=0)])
    return {element: values[rows] for element, values in forces.items()}


def _has_elastic_cut(member: BuiltMember) -> bool:
    """One without bars has no strength to be held against."""
    return bool(member.spec.section.bars) and any(set(member.axes) - set(cut.hinged) for cut in member.cuts)


def _may_pull_apart(layout: PierLayout) -> bool:
    """Whether overturning, roughly and generously, could yield an outer column's bars. Watching them costs time."""
    columns, column = layout.pier.columns, layout.at_top.column
    if columns.count == 1 or columns.model == "fiber":
        return False
    shear = columns.count * 2 * column.rough_strength("transverse", layout.base_load) / layout.shortest.clear_height
    pull = shear * (layout.load_level("transverse") - layout.clear_height / 2) / (2 * layout.column_offsets[-1])
    return _GENEROUS * pull - layout.head_load > column.section.steel_area * column.bar_strength


def _member_ratios(member: BuiltMember, forces: Forces) -> dict[str, float]:
    """Beside a hinge the moment is rightly above the nominal strength, so only a peak of its own is rated."""
    basic = np.array([forces[cut.element] for cut in member.cuts])  # by cut and reading
    shares = np.array([[cut.share] for cut in member.cuts])
    moments = np.zeros((len(AXES), *basic.shape[:2]))
    for at, axis in enumerate(member.axes):
        # A positive My stretches the side that a positive Mz would compress.
        moments[AXES.index(axis)] = (-1) ** at * (
            (shares - 1) * basic[..., 1 + 2 * at] + shares * basic[..., 2 + 2 * at]
        )
    size = _usage(member, -basic[..., 0], moments) if member.spec.top else np.linalg.norm(moments, axis=0)
    is_peak = np.ones_like(size, dtype=bool)
    is_peak[1:-1] = size[1:-1] > np.maximum(size[:-2], size[2:])
    moments *= is_peak * np.array([[[axis not in cut.hinged] for cut in member.cuts] for axis in AXES])
    sides = [side for hinge in member.spec.hinges for x in hinge.axes.values() for side in (x.positive, x.negative)]
    if np.abs(moments).max() <= _SURELY_CARRIED * min((side.bilinear.yield_moment for side in sides), default=0.0):
        return {}
    ratios = _usage(member, -basic[..., 0], moments).max(axis=1)
    worst, ends = int(ratios.argmax()), ("base", "top") if member.upright else ("left", "right")
    return {
        f"{member.name} {ends[worst > 0] if worst in (0, len(ratios) - 1) else 'between its ends'}": float(
            ratios[worst]
        )
    }


def _tension_ratio(member: BuiltMember, forces: Forces) -> dict[str, float]:
    """Only fibers yield under axial load, and overturning can pull a bent's column beyond what its bars carry."""
    pulled = max(float(forces[cut.element][:, 0].max()) for cut in member.cuts)
    if pulled <= 0 or member.spec.model == "fiber" or not member.upright:
        return {}
    ratio = pulled / sum(bar.area * steel.yield_strength for bar, steel in member.spec.section.bars)
    return {f"{member.name} in tension": ratio} if ratio > 1 else {}


def _usage(member: BuiltMember, loads: Floats, moments: Floats) -> Floats:
    """By cut and reading. Along a taper the strength goes in a straight line from one section's to the other's."""
    below = nominal_usage(member.spec.section).ratio(loads, *moments)
    if member.spec.top is None:
        return below
    above, flared = (
        nominal_usage(member.spec.top.section).ratio(loads, *moments),
        np.array([[x.flared] for x in member.cuts]),
    )
    return np.asarray(1 / ((1 - flared) / below.clip(min=1e-9) + flared / above.clip(min=1e-9)).clip(min=1e-9))
