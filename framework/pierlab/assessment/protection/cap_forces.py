"""The forces in a cap beam under dead load and its columns' overstrength, from the free body left of each section."""

import math
from dataclasses import dataclass

import numpy as np

from pierlab.analyses.for_checks.overstrength import Overstrength
from pierlab.arrays import Floats
from pierlab.description.layout import PierLayout
from pierlab.mechanics.members.continuous_beam import reactions
from pierlab.working import Term, given, total

_SECTIONS = 41  # in a clear span


@dataclass(frozen=True)
class DeckLoad:
    """Where the deck bears on the cap."""

    length: float  # over which the cap's weight lies, and the deck's too if it has no girders
    girders: tuple[float, ...] = ()  # from the middle


@dataclass(frozen=True)
class Section:
    moment: Term  # sagging is positive
    shear: Term
    tension: Term


class CapBeam:
    """Its columns have hinged, so it is a continuous beam on pins, with a known couple at each."""

    def __init__(self, layout: PierLayout, deck: DeckLoad, hinging: Overstrength) -> None:
        self._layout, self._deck, self.sense = layout, deck, hinging.sense
        self._supports = np.add(layout.column_offsets, deck.length / 2)
        self._girders = np.add(deck.girders, deck.length / 2)
        self._shears = self.sense * hinging.shears
        heights, bases = [x.pier.height for x in layout.by_column], [x.base_moment for x in hinging.columns]
        self._couples = self._shears * heights - self.sense * np.array(bases)
        # A single column's couple can only be balanced by the deck.
        arm = layout.load_level("transverse") - layout.pier.height
        self._overturning = float(self._shears.sum() * arm if len(heights) > 1 else -self._couples[0])
        weight = layout.deck_weight + layout.cap_weight
        self._even = (weight - layout.deck_weight * bool(deck.girders)) / deck.length
        offsets = np.array(deck.girders)
        self._on_girders = (layout.deck_weight / max(len(offsets), 1)) + self._overturning * offsets / (
            offsets @ offsets
        )
        self._tilt = 0.0 if deck.girders else 6 * self._overturning / deck.length**2
        turning = weight * deck.length / 2 + self._overturning + self._couples.sum()
        self._reactions = reactions(self._supports, self._without_reactions, weight, turning)

    def _without_reactions(self, places: Floats) -> Floats:
        spread = (self._even - self._tilt) * places**2 / 2 + self._tilt * places**3 / (3 * self._deck.length)
        by_girders = (places[:, None] - self._girders).clip(min=0) @ self._on_girders
        return np.asarray((places[:, None] > self._supports) @ self._couples - spread - by_girders)

    def places(self) -> list[float]:
        """The columns' faces, those of a round one as of a square of its area, and sections between them."""
        column = self._layout.at_top.column.section
        half = (math.sqrt(column.area) if column.is_round and not column.is_hollow else column.extent[1]) / 2
        faces = np.concatenate([self._supports - half, self._supports + half])
        between = [
            np.linspace(x + half, y - half, _SECTIONS) for x, y in zip(self._supports, self._supports[1:], strict=False)
        ]
        found = np.concatenate([faces, *between, self._girders - 1e-6, self._girders + 1e-6])
        is_clear = np.abs(found[:, None] - self._supports).min(axis=1) > half - 1e-9
        return [float(x) for x in np.unique(found[is_clear & (found > 1e-3) & (found < self._deck.length - 1e-3)])]

    def section(self, place: float) -> Section:
        x = given("x", place, "height", "from the cap's left end, which is towards −y, to the section")
        length = given("L", self._deck.length, "height", "loaded length of the cap")
        what = "the cap's weight" if self._deck.girders else "the weight of the deck and the cap"
        even = given("w", self._even, "line_load", f"{what}, spread evenly over that length", after=[length])
        moments, forces, pulls = [even * x**2 / 2], [even * x], []
        if self._tilt:
            couple = given("M_d", self._overturning, "moment", "the deck's overturning moment about the cap's axis")
            tilt = (6 * couple / length**2).named("w_d", "line_load", "what that adds to the load at the right end")
            moments.append(tilt * (x / (3 * length) - 0.5) * x**2)
            forces.append(tilt * (x / length - 1) * x)
        for number, (at, load) in enumerate(zip(self._girders.tolist(), self._on_girders.tolist(), strict=True), 1):
            if at < place:
                girder = given(f"G_{number}", load, "force", f"load of bearing {number}, with the deck's overturning")
                moments.append(girder * (x - given(f"g_{number}", at, "height", "its place")))
                forces.append(girder)
        lifts, turns = [], []
        for number, at in enumerate(self._supports.tolist(), 1):
            if at < place:
                meaning = f"reaction of column {number}, from the beam on pins"
                lifts.append(given(f"R_{number}", self._reactions[number - 1], "force", meaning))
                meaning = "its overstrength moment at the cap's mid-depth, positive where it makes the cap sag"
                couple = given(f"M_j{number}", self._couples[number - 1], "moment", meaning)
                turns += [lifts[-1] * (x - given(f"x_{number}", at, "height", "its place")), couple]
                pulls.append(given(f"V_{number}", self._shears[number - 1], "force", f"shear of column {number}"))
        sway = given("V_sum", self._shears.sum(), "force", "shear of all columns, which enters evenly along the cap")
        return Section(
            _less(turns, moments).named("M", "moment", "moment at the section, sagging positive"),
            _less(lifts, forces).named("V", "force", "shear at the section"),
            _less(pulls, [sway * x / length]).named("N", "force", "axial force at the section, tension positive"),
        )


def _less(added: list[Term], taken: list[Term]) -> Term:
    return total(added) - total(taken) if added else -total(taken)
