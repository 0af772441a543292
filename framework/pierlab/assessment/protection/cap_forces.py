"""The forces in a cap beam under dead load and its columns' overstrength, from the free body left of each section."""

import itertools
import math
from dataclasses import dataclass

import numpy as np

from pierlab.analyses.for_checks.cap_statics import CapStatics, DeckLoad
from pierlab.analyses.for_checks.overstrength import Overstrength
from pierlab.description.layout import PierLayout
from pierlab.working import Term, given, total

_SECTIONS = 41  # in a clear span
_EVENLY = "the weight of the deck and the cap, taken as even along it (cap.girders)"


@dataclass(frozen=True)
class Section:
    moment: Term  # sagging is positive
    shear: Term
    tension: Term


class CapBeam:
    def __init__(self, layout: PierLayout, deck: DeckLoad, hinging: Overstrength) -> None:
        self._layout, self._deck, self.sense = layout, deck, hinging.sense
        bases = np.array([column.base_moment for column in hinging.columns])
        self._statics = CapStatics(layout, deck, self.sense * hinging.shears, self.sense * bases)

    def places(self) -> list[float]:
        """The columns' faces, those of a round one as of a square of its area, and sections between them."""
        column, supports, girders = self._layout.at_top.column.section, self._statics.supports, self._statics.girders
        half = (math.sqrt(column.area) if column.is_round and not column.is_hollow else column.extent[1]) / 2
        between = [np.linspace(left + half, right - half, _SECTIONS) for left, right in itertools.pairwise(supports)]
        found = np.concatenate([supports - half, supports + half, *between, girders - 1e-6, girders + 1e-6])
        is_clear = np.abs(found[:, None] - supports).min(axis=1) > half - 1e-9
        return [float(x) for x in np.unique(found[is_clear & (found > 1e-3) & (found < self._deck.length - 1e-3)])]

    def section(self, place: float) -> Section:
        statics, deck = self._statics, self._deck
        x = given("x", place, "height", "from the cap's left end, which is towards −y, to the section")
        length = given("L", deck.length, "height", "loaded length of the cap")
        meaning = _EVENLY if deck.is_assumed else "the weight that lies evenly along it"
        even = given("w", statics.even, "line_load", meaning, "assumed" if deck.is_assumed else "", [length])
        moments, forces, pulls = [even * x**2 / 2], [even * x], []
        if statics.even_overturning:
            meaning = "the overturning moment of that part of the deck, about the cap's axis"
            tilt = 6 * given("M_d", statics.even_overturning, "moment", meaning) / length**2
            tilt = tilt.named("w_d", "line_load", "what that adds to the load at the right end")
            moments.append(tilt * (x / (3 * length) - 0.5) * x**2)
            forces.append(tilt * (x / length - 1) * x)
        for at in np.flatnonzero(statics.girders < place).tolist():
            meaning = f"load of girder {at + 1}: its share of the deck's weight and of its overturning"
            forces.append(given(f"G_{at + 1}", statics.on_girders[at], "force", meaning))
            moments.append(forces[-1] * (x - given(f"g_{at + 1}", statics.girders[at], "height", "its place")))
        lifts, turns = [], []
        for at in np.flatnonzero(statics.supports < place).tolist():
            meaning = f"load on column {at + 1}, as in the table of the columns at overstrength"
            lifts.append(given(f"R_{at + 1}", statics.reactions[at], "force", meaning))
            meaning = "its top moment, plus its shear times half the cap's depth; positive where it makes the cap sag"
            couple = given(f"M_j{at + 1}", statics.couples[at], "moment", meaning)
            turns += [lifts[-1] * (x - given(f"x_{at + 1}", statics.supports[at], "height", "its place")), couple]
            pulls.append(given(f"V_{at + 1}", statics.shears[at], "force", f"shear of column {at + 1}"))
        sway = given("V_sum", statics.shears.sum(), "force", "shear of all columns, which enters evenly along the cap")
        return Section(
            _less(turns, moments).named("M", "moment", "moment at the section, sagging positive"),
            _less(lifts, forces).named("V", "force", "shear at the section"),
            _less(pulls, [sway * x / length]).named("N", "force", "axial force at the section, tension positive"),
        )


def _less(added: list[Term], taken: list[Term]) -> Term:
    return total(added) - total(taken) if added else -total(taken)
