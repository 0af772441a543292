"""What pushover and cyclic analysis share: moving the top, and reading the structure after each step."""

import functools
import math
from dataclasses import replace
from typing import Literal

import numpy as np

from pierlab.analyses.pushing.curve import StaticResult, cut_last
from pierlab.analyses.response import cautions
from pierlab.analyses.response.brittle_log import BrittleLog
from pierlab.analyses.response.damage import Damage
from pierlab.analyses.response.elastic_log import ElasticLog
from pierlab.analyses.response.hinge_log import HingeLog
from pierlab.analyses.response.link_log import LinkLog
from pierlab.analyses.response.pile_log import PileLog
from pierlab.analyses.status import Status
from pierlab.analyses.structure.built import Structure, drift_length
from pierlab.analyses.structure.modes import find_modes
from pierlab.arrays import Floats
from pierlab.builders.bridge_specs import BridgeSpec, Spec
from pierlab.builders.frame import ALONG
from pierlab.description.parts.piers import Direction
from pierlab.engine import isolation
from pierlab.engine.solver import Solver
from pierlab.errors import MechanismError

LoadShape = Literal["top", "mass", "modal"]

LARGEST_DRIFT_STEP = 0.00025
MOST_SLIDING = 0.5  # m of the foundation beyond the target displacement, or of the deck in one step
_LEAST_STIFFNESS = 1e-3  # of the weight over the height: the period would be minutes
_LEAST_TELLING_DRIFT = 1e-7  # below it the load may be no more than what gravity left out of balance


def _lateral_loads(structure: Structure, direction: Direction, load: LoadShape) -> dict[int, float]:
    """By node, for a base shear of 1."""
    frame = structure.frame
    if load == "top":
        weights = {node: frame.weights[node] if structure.bridge else 1.0 for node in structure.deck}
        return {node: weight / sum(weights.values()) for node, weight in weights.items()}
    sizes = np.array([mass[0] for mass in frame.masses.values()])
    if load == "modal":
        sizes = sizes * find_modes(structure).fundamental_shapes[direction]
    above_base = [node in structure.above_foundations for node in frame.masses]
    return dict(zip(frame.masses, (sizes / sizes[above_base].sum()).tolist(), strict=True))


def _moves_most(structure: Structure, direction: Direction) -> int:
    sway = dict(zip(structure.frame.masses, find_modes(structure).fundamental_shapes[direction], strict=True))
    return max(structure.deck, key=lambda node: round(abs(sway[node]), 12))


class Pusher:
    """Loads the pier sideways, by whatever it takes to move the top, or in a bridge the deck's node that `leads`."""

    @classmethod
    def of(cls, spec: Spec, direction: Direction, p_delta: bool, load: LoadShape, leads: int | None = None) -> "Pusher":
        """It replaces this process's model."""
        if leads is None and isinstance(spec, BridgeSpec) and spec.has_gapless_backfill:
            leads = _moves_most(Structure(spec.at_rest(), direction, p_delta), direction)
        return cls(Structure(spec, direction, p_delta), direction, load, leads)

    def __init__(
        self, structure: Structure, direction: Direction, load: LoadShape = "top", leads: int | None = None
    ) -> None:
        self._structure = structure
        self._direction = direction
        self._freedom = structure.freedom(direction)
        if structure.bridge:
            structure.top = leads or _moves_most(structure, direction)
        loads = _lateral_loads(structure, direction, load)
        self._applied_share = sum(loads.values())
        shape = {node: structure.frame.force(ALONG[direction], size) for node, size in loads.items()}
        self._solver = Solver.for_displacement(structure.domain, shape, structure.top, self._freedom)
        self._origin = structure.displacement(self._freedom), np.array(structure.drifts(self._freedom))
        self.hinge_log = HingeLog(structure)
        self.brittle_log = BrittleLog(structure)
        self._pile_log = PileLog(structure, direction)
        self._link_log = LinkLog(structure)
        self._elastic_log = ElasticLog(structure)
        self.seat_used, self.largest_step = 0.0, LARGEST_DRIFT_STEP * drift_length(structure.spec)
        self._pier_drifts: list[Floats] = []
        self._column_shears: list[list[float]] = []
        self._column_loads: list[list[float]] = []
        self.displacement: list[float] = []
        self.drift: list[float] = []
        self.base_shear: list[float] = []
        self._stands = False
        self._loose: int | None = None  # a node of the deck that has run away
        self._deck_ends = [x.nodes[at] for x in (structure.bridge.spans if structure.bridge else ()) for at in (0, -1)]
        self._deck_places = self._deck_moved()
        self.hinge_log.read()
        self._record()

    def move_by(self, increment: float) -> bool:
        """It may go a few steps further. After False, the part of the step that converged is on record."""
        position = functools.partial(self._structure.displacement, self._freedom)
        start = position()
        target = start + increment
        leap = math.copysign(max(abs(increment), self.largest_step), increment)
        moved = self._solver.advance(increment) or self._solver.leap(leap) or self._solver.snap(target - position())
        if not math.isfinite(self._solver.load) or not (moved or abs(position() - start) > 1e-3 * abs(increment)):
            return False
        before, self._deck_places = self._deck_places, self._deck_moved()
        if (jumps := np.abs(self._deck_places - before)).max(initial=0.0) > MOST_SLIDING:
            self._loose = self._deck_ends[int(jumps.max(axis=1).argmax())]
            return False
        self.hinge_log.read()
        if not self.hinge_log.is_sound():
            self.hinge_log.forget_last()
            return False
        self._record()
        if self.brittle_log.has_jumped:
            return False
        self._stands = self._stands or self._check_standing()
        return moved

    def _deck_moved(self) -> Floats:
        """In plan, at the ends of a bridge's spans. Only one point leads the push, and another part can come loose."""
        return np.array([self._structure.ops.nodeDisp(node)[:2] for node in self._deck_ends])

    @property
    def came_loose(self) -> bool:
        return self._loose is not None

    def other_leads(self) -> list[int]:
        """After a step that failed in a bridge: the deck over the pier that drifts most, and a part that came loose."""
        structure = self._structure
        if not structure.bridge:
            return []
        over = structure.carried_by(structure.piers[int(np.abs(self._pier_drifts[-1]).argmax())])
        return [node for node in dict.fromkeys([next(iter(over)), self._loose]) if node and node != structure.top]

    def _check_standing(self) -> bool:
        """Refuse a mechanism. False if the top has not yet moved enough to tell."""
        structure = self._structure
        sway = self.displacement[-1] / drift_length(structure.spec)
        if abs(sway) < _LEAST_TELLING_DRIFT:
            return False
        if self.base_shear[-1] / sway > _LEAST_STIFFNESS * structure.domain.force_scale:
            return True
        layout = structure.piers[int(np.abs(self._pier_drifts[-1]).argmax())].layout
        cause = "its columns are too slender for that weight; check its height, weight and section"
        if layout.pier.foundation:
            cause = f"foundations.{layout.pier.foundation} lets it turn or slide too freely, or else {cause}"
        raise MechanismError(
            f"pier {layout.name} is a mechanism in the {self._direction} direction: under its own weight it resists "
            f"no sideways load. Most likely {cause}"
        )

    def _record(self) -> None:
        """All but the hinges, which are read first."""
        self.displacement.append(self._structure.displacement(self._freedom) - self._origin[0])
        self._pier_drifts.append(self._structure.drifts(self._freedom) - self._origin[1])
        self.drift.append(max(self._pier_drifts[-1].tolist(), key=abs))
        self.seat_used = self._link_log.read()
        self.base_shear.append(self._solver.load)
        self._column_shears.append(self._structure.base_forces(self._freedom))
        self._column_loads.append(self._structure.column_loads())
        self._pile_log.read()
        self._elastic_log.read()
        self.brittle_log.read()

    def result(self, status: Status, reason: str, last_share: float = 1.0) -> StaticResult:
        """With its warnings, and with only a share of its last step."""
        curve, forces = self.so_far(status, reason), self._elastic_log.forces()
        if last_share < 1:
            curve, forces = curve.cut_short(last_share), {tag: cut_last(x, last_share) for tag, x in forces.items()}
        warnings = cautions.of_members(self._elastic_log.ratios(forces), curve.hinges)
        if np.unique(np.sign(np.diff(curve.displacement))).size > 1:  # it has reversed
            warnings += cautions.of_cycling(curve.hinges, curve.damage)
        warnings += cautions.of_ranges(curve.hinges, curve.brittle)
        warnings += cautions.of_near_misses(self.brittle_log.near_misses())
        warnings += cautions.of_columns(self._structure.spec.piers)
        return replace(
            curve,
            warnings=warnings + cautions.of_corners(self._link_log.history().corner_shares()) * (self.seat_used <= 1),
        )

    def so_far(self, status: Status = "finished", reason: str = "") -> StaticResult:
        """Without warnings, which take long to find."""
        hinges, shears, components = self.hinge_log.histories(), -np.array(self._column_shears), {}
        by_column, brittle = iter(shears.T), self.brittle_log.histories()
        for pier, drift in zip(self._structure.piers, np.transpose(self._pier_drifts), strict=True):
            components[pier.layout.name] = {
                "drift": drift,
                "base_shear": np.sum([next(by_column) for _ in pier.columns], axis=0),
            }
        return StaticResult(
            pier=self._structure.spec.name,
            direction=self._direction,
            status=status,
            reason=reason,
            displacement=np.array(self.displacement),
            drift=np.array(self.drift),
            base_shear=np.array(self.base_shear),
            applied_load=self._applied_share * np.array(self.base_shear),
            column_shears=shears,
            column_loads=np.array(self._column_loads),
            piles=self._pile_log.histories(),
            hinges=hinges,
            brittle=brittle,
            components=components | self._link_log.history().series() if self._structure.bridge else {},
            damage=Damage().after(hinges, brittle),
            loosened_steps=self._solver.loosened_steps,
            log=isolation.recent_log() if status == "not_converged" else "",
            warnings=[],
        )

    def without_support(self) -> StaticResult | None:
        """The result, if a column that failed in shear no longer carries its load."""
        if self.brittle_log.axial_ratio < 1:
            return None
        worst = max(self.brittle_log.histories(), key=lambda part: part.axial_ratio[-1])
        return self.result("collapsed", f"{worst.name} has failed in shear, and no longer carries its axial load")

    def stopped(self) -> StaticResult:
        """After a step that failed."""
        if self.brittle_log.has_jumped:
            return self.result(
                "not_converged", f"no true equilibrium was found beyond a drift of {self.drift[-2]:.4f}", 0
            )
        if fallen := self.without_support():
            return fallen
        if self._loose:
            return self.result("collapsed", "a part of the deck has slid or broken free, and nothing stops it")
        for hinge in self.hinge_log.histories():
            if -hinge.elongation[-1] > hinge.hinge.member.section.core_curve.crushing_strain:
                return self.result("collapsed", f"{hinge.name} is crushed through, and no longer carries its load")
        return self.result("not_converged", f"no equilibrium was found beyond a drift of {self.drift[-1]:.4f}")
