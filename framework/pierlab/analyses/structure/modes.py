"""Periods and effective masses."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from pierlab.analyses.structure.built import Structure
from pierlab.arrays import Floats
from pierlab.builders.bridge_specs import BridgeSpec, Spec
from pierlab.builders.frame import ALONG, Z
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.engine.eigen import eigenvalues
from pierlab.errors import InputError, MechanismError
from pierlab.mechanics.supports.bearings import USUAL_DISPLACEMENT
from pierlab.notebook import Tabular
from pierlab.units import show

if TYPE_CHECKING:
    import pandas as pd

_SEARCHED_MODES = 6  # for the fundamental one of a direction
_FUNDAMENTAL_SHARE = 0.5
_MOST_MODES = 300
_MOST_SEARCHED = 90
_LONGEST_PERIOD = 60.0
_SAME_PERIOD = 1e-7


@dataclass(frozen=True, eq=False)
class ModalResult(Tabular):
    periods: Floats  # longest first
    mass_ratios: Floats  # effective mass over the total, by mode and along x, y and z
    total_mass: float
    fundamental_periods: dict[Direction, float]
    fundamental_shapes: dict[Direction, Floats] = field(repr=False)  # along that direction, by node
    shapes: Floats = field(repr=False)  # by mode, node with mass, and the six freedoms
    points: Floats = field(repr=False)  # of those nodes
    damped_shares: Floats = field(repr=False)  # by mode: of its strain energy, what is not in isolators
    stuck_shares: Floats = field(repr=False)  # and what of that is in sliders that stick
    seat_shares: Floats = field(repr=False)  # by mode, x and y: the modal mass of a deck that kept to its pads' seats
    lines: Floats = field(repr=False)  # of the members, by line, end and axis; empty unless they are to be drawn
    line_shapes: Floats = field(repr=False)  # their movement, by mode
    period_basis: str = ""  # what a bridge's sliders and keys are taken to be

    def first(self, modes: int) -> "ModalResult":
        by_mode = ("periods", "mass_ratios", "shapes", "damped_shares", "stuck_shares", "seat_shares", "line_shapes")
        return replace(self, **{key: getattr(self, key)[:modes] for key in by_mode})

    def fundamental(self, axis: int) -> int:
        return _fundamental(self.periods, self.mass_ratios[:, axis])

    def as_dict(self) -> dict[str, Any]:
        keys = ("periods", "mass_ratios", "total_mass", "fundamental_periods", "period_basis")
        return {key: getattr(self, key) for key in keys}

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        ratios = {f"mass_ratio_{axis}": self.mass_ratios[:, index] for index, axis in enumerate("xyz")}
        return pd.DataFrame({"mode": np.arange(1, len(self.periods) + 1), "period": self.periods, **ratios})


def period_basis(spec: Spec, direction: Direction | None = None) -> str:
    """What the periods take a bridge's bearings, keys and backfill to be."""
    if not isinstance(spec, BridgeSpec):
        return ""
    sliders = [law for law in spec.laws if law.isolates and not law.is_taken_unslid]
    said = {
        f"bearings at their secant stiffness for {show(USUAL_DISPLACEMENT, 'length')}, as they state no "
        "design_displacement": any(law.lacks_secant for law in sliders),
        "bearings at their secant stiffness for their design_displacement": any(
            law.secant_stiffness not in (None, law.stiffness) for law in sliders
        ),
        "flat sliders free": any(law.secant_stiffness == law.stiffness for law in sliders),
        "pads that do not slide": any(law.is_taken_unslid for law in spec.laws),
        "fixed bearings unbroken": any(law.bolts for law in spec.laws),
        "half of the stiffness of backfill without a gap": spec.has_gapless_backfill,
        "backfill at its secant stiffness for this spectrum": any(
            x.backfill and x.backfill.linear_stiffness for x in spec.supports
        ),
        "shear keys in contact": spec.has_keys and direction != "longitudinal",
    }
    return "effective, with " + "; ".join(words for words, true in said.items() if true) if any(said.values()) else ""


def find_modes(structure: Structure, modes: int = _SEARCHED_MODES, drawn: bool = False) -> ModalResult:
    """In a bridge many vertical modes can come before the fundamental ones, so the search goes on until it has them."""
    return modes_with_mass(
        structure, _FUNDAMENTAL_SHARE if structure.bridge else 0.0, max(modes, _SEARCHED_MODES), drawn
    ).first(modes)


def modes_with_mass(structure: Structure, share: float, at_least: int, drawn: bool = False) -> ModalResult:
    """Enough to move this share of the mass in both horizontal directions, if the first 300 do."""
    found = _lowest(structure, at_least, drawn)
    while len(found.periods) == at_least < _MOST_MODES and found.mass_ratios[:, :Z].sum(axis=0).min() < share:
        found = _lowest(structure, at_least := min(2 * at_least, _MOST_MODES), drawn)
    return found


def modes_that_matter(structure: Structure, axes: Sequence[int], least_share: float, shortest: float) -> ModalResult:
    """Enough that no later mode can move this share of the mass along any of the axes, or down to the shortest period."""
    found = modes_with_mass(structure, _FUNDAMENTAL_SHARE if structure.bridge else 0.0, count := _SEARCHED_MODES)
    while count <= len(found.periods) < _MOST_SEARCHED and found.periods[-1] > shortest:
        if found.mass_ratios[:, axes].sum(axis=0).min() > 1 - least_share:
            break
        found = _lowest(structure, count := 2 * len(found.periods))
    return found


def _fundamental(periods: Floats, ratios: Floats) -> int:
    """The mode that a steady acceleration moves most. By mass alone it could be that of a heavy pile cap."""
    return int((ratios * periods**2).argmax())


def _member_lines(structure: Structure) -> list[tuple[int, int]]:
    of_deck = [ends for span in (structure.bridge.spans if structure.bridge else ()) for ends in span.ends]
    chains = [*(member.nodes for member in structure.members), *(pile.nodes for pile in structure.piles)]
    return [*of_deck, *(pair for nodes in chains for pair in itertools.pairwise(nodes))]


def _lowest(structure: Structure, modes: int, drawn: bool = False) -> ModalResult:
    frame = structure.frame
    kept, masses = list(frame.kept), np.array(list(frame.masses.values()))
    found = eigenvalues(structure.domain, modes, int(np.count_nonzero(masses[:, kept])))
    if found and found[0][1] > 0 and structure.bridge and 2 * math.pi / math.sqrt(found[0][1]) > _LONGEST_PERIOD:
        raise InputError("bridge.supports: nothing holds the deck, or a part of it, in place; fix or guide a bearing")
    if not found or found[0][1] <= 0:
        raise MechanismError(
            f"{structure.spec.name}: is a mechanism, or buckles under its own weight; check its heights, weights, "
            "bearings and foundations"
        )
    periods = np.array([2 * math.pi / math.sqrt(value) for _, value in found])
    isolators = [(x, pad) for x in structure.links if x.undamped_stiffness or x.stuck_stiffness for pad in x.pads]
    on_lines = [node for line in _member_lines(structure) for node in line] if drawn else []
    nodes = [*frame.masses, *(node for _, pad in isolators for node in pad), *on_lines]
    shapes = np.zeros((len(found), len(nodes), 6))
    for shape, (number, _) in zip(shapes, found, strict=True):
        shape[:, kept] = [structure.ops.nodeEigenvector(node, number) for node in nodes]
    aligned = _aligned_with_axes(periods, shapes, np.pad(masses, ((0, len(nodes) - len(masses)), (0, 0))))
    shapes, ends, of_lines = np.split(aligned, [len(masses), len(nodes) - len(on_lines)], axis=1)
    slid = ((ends[:, 1::2, :Z] - ends[:, ::2, :Z]) ** 2).sum(axis=2) * (periods[:, None] / 2 / math.pi) ** 2
    total_mass = float(masses[:, 0].sum())
    ratios = np.einsum("nd,mnd->md", masses, shapes)[:, : Z + 1] ** 2 / total_mass
    fundamental = {each: _fundamental(periods, ratios[:, ALONG[each]]) for each in DIRECTIONS if ALONG[each] in kept}
    return ModalResult(
        periods=periods,
        mass_ratios=ratios,
        total_mass=total_mass,
        fundamental_periods={each: float(periods[mode]) for each, mode in fundamental.items()},
        fundamental_shapes={each: shapes[mode, :, ALONG[each]] for each, mode in fundamental.items()},
        shapes=shapes,
        points=np.array([frame.places[node] for node in frame.masses]),
        damped_shares=(1 - slid @ [x.undamped_stiffness / len(x.pads) for x, _ in isolators]).clip(min=0),
        stuck_shares=slid @ [x.stuck_stiffness / len(x.pads) for x, _ in isolators],
        seat_shares=np.einsum("mnd,n->md", ends[:, ::2, :Z] ** 2, [x.seat_mass / len(x.pads) for x, _ in isolators]),
        lines=np.reshape([frame.places[node] for node in on_lines], (-1, 2, 3)),
        line_shapes=of_lines[..., :3].reshape(len(periods), len(on_lines) // 2, 2, 3),
    )


def _aligned_with_axes(periods: Floats, shapes: Floats, masses: Floats) -> Floats:
    """Mass-normalised shapes. Any mix of two modes of one period is a mode; choose the mix that parts x from y."""
    root = np.sqrt(masses)
    along_x = (root * np.eye(6)[0]).ravel()
    aligned = shapes.copy()
    for group in np.split(np.arange(len(periods)), np.flatnonzero(-np.diff(periods) > _SAME_PERIOD * periods[1:]) + 1):
        basis, triangle = np.linalg.qr((shapes[group] * root).reshape(len(group), -1).T)
        mix = np.linalg.solve(triangle, np.linalg.svd((basis.T @ along_x)[:, None])[0])
        aligned[group] = np.tensordot(mix.T, shapes[group], axes=1)
    return aligned
