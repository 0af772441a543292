"""The forces that each column of a pier can attract, once its hinges reach their overstrength."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pierlab.analyses.for_checks.cap_statics import CapStatics, deck_load
from pierlab.analyses.pushing.pushover_result import PushoverResult
from pierlab.analyses.sections.tracing import plastic_moment
from pierlab.arrays import Floats
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.piers import Direction
from pierlab.engine import isolation
from pierlab.mechanics.sections.cross_section import COLUMN_AXIS, cross_section
from pierlab.working import Term, given, least, most

_LOADS = 6  # at which a bent's plastic moment is found
_ROOM = 1.5  # on a rough strength, for the span of those
_ROUNDS = 10
_USABLE = 0.8  # of the loads that yield the section; beyond it a section analysis has no meaning

Place = Literal["base", "top", "flare"]  # the last is at a flare's foot


@dataclass(frozen=True)
class Mechanism:
    """Of one column."""

    shear: Term
    base_moment: float
    base_strength: float  # the most that its foundation can get


@dataclass(frozen=True)
class HingedColumn(Mechanism):
    base_load: float
    top_load: float
    load: float  # at the hinge that carries less


@dataclass(frozen=True, eq=False)
class Overstrength:
    sense: int  # of the sway, along the pier's own axis
    columns: list[HingedColumn]
    shares_equally: bool  # the dead load among its columns, and not as the cap would

    @property
    def shears(self) -> Floats:
        return np.array([column.shear.value for column in self.columns])


def overstrength(model: Model, layout: PierLayout, curve: PushoverResult, factor: float) -> list[Overstrength]:
    """AASHTO Guide Specifications, 4.11.2 to 4.11.4, in each sense of sway.

    A bent's axial loads follow from the statics of its cap, with no help from the deck, and are iterated with the
    moments. On three columns or more the dead load is shared both as by that beam and equally, as the model has it.
    """
    hinging = _Hinging(model, layout, curve, factor)
    sharings = (False, True) if layout.pier.columns.count > 2 else (False,)
    return [hinging.swayed(sense, equally) for equally in sharings for sense in (1, -1)]


class _Hinging:
    def __init__(self, model: Model, layout: PierLayout, curve: PushoverResult, factor: float) -> None:
        self._model, self._layout, self._direction, self._columns = model, layout, curve.direction, layout.by_column
        self._deck = deck_load(model, layout) if layout.pier.columns.count > 1 else None
        self._is_framed = layout.is_framed(curve.direction)
        self._factor = given("λ", factor, "", "overstrength factor", "unconfirmed" if factor == 1.4 else "")
        self._pushed = np.abs(curve.column_shears[: curve.peak_step + 1]).max(axis=0)
        self._forwards = 1 if curve.drift[curve.peak_step] >= 0 else -1
        self._strengths = functools.cache(self._plastic_moments)

    def _top_loads(self, shears: Floats, base_moments: Floats, equally: bool) -> Floats:
        layout, deck = self._layout, self._deck
        if deck is None:
            return np.full(len(shears), layout.head_load)
        loads = CapStatics(layout, deck, shears * self._is_framed, base_moments * self._is_framed).reactions
        return loads - self._top_loads(0 * shears, 0 * shears, False) + layout.head_load if equally else loads

    def _plastic_moments(self, section: str, jacketed: bool) -> tuple[Floats, Floats]:
        """At loads that span those of its hinges."""
        layout, (lowest, highest) = self._layout, (_USABLE * each for each in self._model.axial_capacity(section))
        rough = _ROOM * self._factor.value * layout.at_top.column.rough_strength(self._direction, layout.base_load)
        at_base = np.full(len(self._columns), rough * (layout.pier.columns.base != "pinned"))
        shears = (rough + at_base) / [column.clear_height for column in self._columns]
        loads = [self._top_loads(x * shears, x * at_base, equally) for x in (1, -1) for equally in (False, True)]
        weight = max(column.column_weight for column in self._columns)
        span = max(np.min(loads), lowest), max(min(np.max(loads) + weight, highest), layout.head_load + weight)
        known = np.linspace(*span, _LOADS if self._is_framed else 2 + (len(self._columns) > 2))
        return known, np.array(isolation.call(_plastic_moments, self._model, section, jacketed, self._direction, known))

    def _hinged(self, column: PierLayout, top_load: float) -> Mechanism:
        def moment(section: str, place: Place) -> Term:
            own = top_load + column.column_weight * (place == "base")
            axial = given(
                f"P_{place}", own, "force", f"axial load at the {place}" + ", with overturning" * self._is_framed
            )
            is_bare = column.column.section.jacket and not column.jacket_reach(place == "base")
            plastic = float(np.interp(own, *self._strengths(section, not is_bare)))
            meaning = f"plastic moment of section {section} under it" + ", where it is bare" * bool(is_bare)
            found = self._factor * given(f"M_p,{place}", plastic, "moment", meaning, after=[axial])
            return found.named(f"M_po,{place}", "moment", "its overstrength moment")

        return mechanism(column, self._direction, moment, upper_bound=True)

    def _shears(self, found: list[Mechanism], sense: int) -> list[Term]:
        """No less than the pushover's own."""
        layout, columns, shears = self._layout, self._layout.pier.columns, [each.shear for each in found]
        is_back = self._is_framed and sense != self._forwards
        under_gravity = self._is_framed and columns.model == "hinge" and not columns.hinge.follows_overturning
        if under_gravity or (is_back and columns.heights):
            # Those hinges had other axial loads, so only the sum of their shears is a bound.
            ratio = self._pushed.sum() / sum(shear.value for shear in shears)
            factor = given("k", ratio, "", "the columns' shear in the pushover, over their mechanisms'")
            floors = [factor * shear for shear in shears]
        else:
            pushed = self._pushed[::-1] if is_back else self._pushed
            floors = [given("V_push", x, "force", "the column's greatest shear in the pushover") for x in pushed]
        # Under bearings, unequal columns hold each other's tops by twisting their cap.
        if columns.heights and not layout.usage_ratio(self._direction):
            floors = [self._factor * floor for floor in floors]
        return [
            most(shear, floor).named("V_o", "force", "the greater of the two") if floor.value > shear.value else shear
            for shear, floor in zip(shears, floors, strict=True)
        ]

    def swayed(self, sense: int, equally: bool) -> Overstrength:
        loads = np.full(len(self._columns), self._layout.head_load)
        for _ in range(_ROUNDS):
            found = list(map(self._hinged, self._columns, loads.tolist()))
            shears = self._shears(found, sense)
            forces = sense * np.array([(x.value, each.base_moment) for x, each in zip(shears, found, strict=True)]).T
            loads = self._top_loads(forces[0], forces[1], equally)
        hinges_on_top, hinges = bool(self._layout.usage_ratio(self._direction)), []
        for own, each, shear, top in zip(self._columns, found, shears, loads.tolist(), strict=True):
            base, hardened = top + own.column_weight, shear.value / (each.shear.value or 1.0)
            hinges.append(
                HingedColumn(
                    shear, each.base_moment, hardened * each.base_strength, base, top, top if hinges_on_top else base
                )
            )
        return Overstrength(sense, hinges, equally)


def mechanism(
    layout: PierLayout, direction: Direction, strength: Callable[[str, Place], Term], upper_bound: bool = False
) -> Mechanism:
    """From the `strength` of a section at each place. For the `upper_bound`, the supports beside the pier keep still."""
    columns = layout.pier.columns
    ratio = on_top = layout.usage_ratio(direction)
    if upper_bound and layout.hold and direction == "transverse":
        on_top = max(ratio, layout.hold.most_moment_ratio)
    elif upper_bound and layout.hold and layout.is_monolithic:
        on_top = 1.0
    at_base = given("M_base", 0.0, "moment", "the base is pinned")
    full = at_base = strength(columns.base_section, "base") if columns.base_section else at_base
    if not on_top:
        shear = at_base / given("H", layout.load_level(direction), "height", "from the base to the deck's force")
        return Mechanism(shear.named("V_m", "force", "shear of the hinged column"), full.value, full.value)
    if ratio > 1:
        at_base /= given(
            "u_base", ratio, "", "the base's strength over what it carries when the top is at its ultimate"
        )
    at_top = strength(columns.sections[-1], "top")
    if on_top < 1:
        at_top *= given("u_top", on_top, "", "the share of its strength that the deck's hold brings on the top")
    clear = given("H_c", layout.clear_height, "height", "clear height")
    shear = (at_base + at_top) / clear
    if columns.flare_length:
        flare = given("L_f", columns.flare_length, "height", "length of the flare")
        shear = least(shear, (at_base + strength(columns.section, "flare")) / (clear - flare))
    return Mechanism(shear.named("V_m", "force", "shear of the hinged column"), at_base.value, full.value)


def _plastic_moments(model: Model, name: str, jacketed: bool, direction: Direction, loads: Floats) -> list[float]:
    section = cross_section(model, name, jacketed)
    return [plastic_moment(section, COLUMN_AXIS[direction], load, model.limits) for load in loads.tolist()]
