"""What a bridge's bearings, abutments and joints went through in a run."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pierlab.analyses.structure.built import Structure
from pierlab.arrays import Floats
from pierlab.builders.frame import YAW
from pierlab.builders.links import BuiltLink, Fuse

ByDirection = dict[str, dict[str, dict[str, float]]]  # by component, demand and direction


def _break_ratio(fuse: Fuse, along: Any, across: Any) -> Any:
    """Of its movement to that at which it breaks."""
    if fuse.kind == "bolts":
        return np.hypot(along, across) / fuse.reach
    return (abs(across) if fuse.kind == "key" else np.maximum(along, 0.0)) / fuse.reach


class LinkPlaces:
    """The pairs of nodes to read: those of each link that has a measure, then those of the fuses."""

    def __init__(self, links: list[BuiltLink]) -> None:
        self.links, self.fuses = [x for x in links if x.measure], [fuse for link in links for fuse in link.fuses]
        pairs = [(pair, x.angle) for x in self.links for pair in x.pairs] + [(x.pair, x.angle) for x in self.fuses]
        self._pairs = [(*pair, math.cos(angle), math.sin(angle)) for pair, angle in pairs]
        self.starts = np.cumsum([0, *(len(link.pairs) for link in self.links)]).tolist()
        self.count = len(pairs)
        # Unseating is judged at a link's first pair, which is on the deck's axis.
        self.seats = [
            (3 * at, *x.seat) for at, x in zip(self.starts, self.links, strict=False) if min(x.seat) < math.inf
        ]

    def read(self, ops: Any) -> list[float]:
        """For each pair: its opening, its movement across that, and its turning in plan."""
        values: list[float] = []
        for start, end, cos, sin in self._pairs:
            first, second = ops.nodeDisp(start), ops.nodeDisp(end)
            x, y = second[0] - first[0], second[1] - first[1]
            values += (cos * x + sin * y, cos * y - sin * x, second[YAW] - first[YAW])
        return values


@dataclass(frozen=True, eq=False)
class LinkHistory:
    places: LinkPlaces
    moves: Floats  # by pair, what is read of it, and step
    forces: dict[Fuse, Floats]  # of restrainers
    broken_before: frozenset[Fuse]

    def _break_ratios(self) -> dict[Fuse, Floats]:
        """At least 1 once it has broken."""
        found = {}
        for fuse, (along, across, _) in zip(self.places.fuses, self.moves[self.places.starts[-1] :], strict=True):
            ratio = _break_ratio(fuse, along, across)
            found[fuse] = np.maximum(ratio, np.maximum.accumulate(ratio >= 1) | (fuse in self.broken_before))
        return found

    def broken(self) -> set[Fuse]:
        return {fuse for fuse, ratio in self._break_ratios().items() if ratio[-1] >= 1}

    def series(self) -> dict[str, dict[str, Floats]]:
        """By link, its measure at each step. An abutment's is how far the deck has pushed into the backfill."""
        found: dict[str, dict[str, Floats]] = {}
        for link, start in zip(self.places.links, self.places.starts, strict=False):
            opening, across, _ = self.moves[start : start + len(link.pairs)].transpose(1, 0, 2)
            if link.measure == "bearing_displacement":
                found[link.name] = {link.measure: np.sqrt((opening**2 + across**2).max(axis=0))}
            elif link.measure:
                moved = opening if link.measure == "joint_opening" else -opening - link.gap
                found[link.name] = {link.measure: moved.max(axis=0).clip(min=0)}
        for fuse, ratio in self._break_ratios().items():
            force = {"restrainer_force": self.forces[fuse]} if fuse in self.forces else {}
            found[fuse.name] = {"break_ratio": ratio} | force
        return found

    def peaks(self) -> dict[str, dict[str, float]]:
        return {name: {key: float(x.max()) for key, x in each.items()} for name, each in self.series().items()}

    def by_direction(self) -> ByDirection:
        """The peaks square to each support's line and along it; a fuse's, along the deck or across it."""
        found: ByDirection = {}
        peaks = self.peaks()
        for link, start in zip(self.places.links, self.places.starts, strict=False):
            along, across, _ = np.abs(self.moves[start : start + len(link.pairs)]).max(axis=(0, 2)).tolist()
            both = {"longitudinal": along, "transverse": across}
            if link.measure == "bearing_displacement":
                found[link.name] = {link.measure: both}
            elif link.measure:
                found[link.name] = {link.measure: {"longitudinal": peaks[link.name][link.measure]}}
                is_joint = link.measure == "joint_opening"
                found[link.name] |= (
                    {"joint_offset": {"transverse": across}} if is_joint else {"deck_displacement": both}
                )
        for fuse in (each for each in self.places.fuses if each.kind != "bolts"):  # bolts break in any direction
            way = "transverse" if fuse.kind == "key" else "longitudinal"
            found[fuse.name] = {demand: {way: x} for demand, x in peaks[fuse.name].items()}
        return found

    def corner_shares(self) -> dict[str, float]:
        """Of their seats, the most that a corner of the deck used."""
        found = {}
        for link, start in zip(self.places.links, self.places.starts, strict=False):
            if min(link.seat) < math.inf:
                (backwards, forwards), (opening, _, turn) = link.seat, self.moves[start]
                by_turning = np.abs(turn) * link.half_length
                shares = (opening + by_turning) / forwards, (by_turning - opening) / backwards
                found[link.name] = float(np.max(shares))
        return found


class LinkLog:
    """Reading also takes out the bolts of a fixed bearing that has broken."""

    def __init__(self, structure: Structure) -> None:
        self._structure, self._places = structure, LinkPlaces(structure.links)
        self._broken_before = frozenset(structure.broken)
        self._values: list[list[float]] = []
        self._forces: dict[Fuse, list[float]] = {x: [] for x in self._places.fuses if x.kind == "restrainers"}

    def read(self) -> float:
        """The largest share of a seat's width that is used up."""
        structure, places = self._structure, self._places
        self._values.append(values := places.read(structure.ops))
        for at, fuse in enumerate(places.fuses, places.starts[-1]):
            if fuse not in structure.broken and _break_ratio(fuse, values[3 * at], values[3 * at + 1]) >= 1:
                structure.broken.add(fuse)
                if fuse.kind == "bolts":  # their two springs would each break only by its own movement
                    structure.ops.remove("element", fuse.element)
        for fuse, forces in self._forces.items():
            forces.append(structure.ops.basicForce(fuse.element)[0])
        return max([0.0, *(max(values[at] / ahead, -values[at] / back) for at, back, ahead in places.seats)])

    def history(self) -> LinkHistory:
        moves = np.transpose(self._values).reshape(self._places.count, 3, len(self._values))
        forces = {fuse: np.array(values) for fuse, values in self._forces.items()}
        return LinkHistory(self._places, moves, forces, self._broken_before)
