"""The forces that each column of a pier can attract, once its hinges reach their overstrength."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pierlab.analyses.pushing.pushover_result import PushoverResult
from pierlab.analyses.sections.tracing import plastic_moment
from pierlab.arrays import Floats
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.piers import Direction
from pierlab.engine import isolation
from pierlab.mechanics.sections.cross_section import COLUMN_AXIS, cross_section
from pierlab.working import Term, given, least, most

_LOADS = 5  # at which a bent's plastic moment is found
_ROUNDS = 6
_USABLE = 0.8  # of the loads that yield the section; beyond it a section analysis has no meaning

Place = Literal["base", "top", "flare"]  # the last is at a flare's foot


@dataclass(frozen=True)
class Mechanism:
    """Of one column."""

    shear: Term
    base_moment: float
    base_strength: float  # which is more where the top hinges first


@dataclass(frozen=True)
class HingedColumn:
    shear: float  # that acts together with those of the other columns
    greatest_shear: Term  # that it must carry itself
    base_moment: float
    base_strength: float
    base_load: float
    top_load: float
    load: float  # at the hinge that carries less


@dataclass(frozen=True, eq=False)
class Overstrength:
    sense: int  # of the sway, along the pier's own axis
    columns: list[HingedColumn]

    @property
    def shears(self) -> Floats:
        return np.array([column.shear for column in self.columns])


def overstrength(model: Model, layout: PierLayout, curve: PushoverResult, factor: float) -> list[Overstrength]:
    """AASHTO Guide Specifications, 4.11.2 to 4.11.4, in each sense of sway. A bent's overturning loads are the
    pushover's, raised in proportion to the shear until the two agree."""
    direction, peak = curve.direction, curve.peak_step
    columns, by_column = layout.pier.columns, layout.by_column
    per_shear = np.zeros(columns.count)
    if layout.is_framed(direction):
        per_shear = (curve.column_loads[peak] - curve.column_loads[0]) / abs(curve.base_shear[peak])
    reach = 2 * factor * float(np.abs(per_shear).max() * abs(curve.base_shear[peak]))
    gravity = np.array([each.base_load for each in by_column])
    magnifier = given("λ", factor, "", "overstrength factor", "unconfirmed" if factor == 1.4 else "")

    @functools.cache
    def strengths(section: str) -> tuple[Floats, Floats]:
        lowest, highest = (_USABLE * each for each in model.axial_capacity(section))
        span = max(layout.head_load - reach, lowest), max(min(gravity.max() + reach, highest), gravity.max())
        known = np.linspace(*span, _LOADS if reach else 2)
        return known, np.array(isolation.call(_plastic_moments, model, section, direction, known))

    def hinged(column: PierLayout, load: float) -> Mechanism:
        def moment(section: str, place: Place) -> Term:
            own = load - column.column_weight * (place != "base")
            axial = given(f"P_{place}", own, "force", f"axial load at the {place}" + ", with overturning" * bool(reach))
            plastic, meaning = np.interp(own, *strengths(section)), f"plastic moment of section {section} under it"
            found = magnifier * given(f"M_p,{place}", float(plastic), "moment", meaning, after=[axial])
            return found.named(f"M_po,{place}", "moment", "its overstrength moment")

        return mechanism(column, direction, moment, upper_bound=True)

    # No less than the pushover's own. Under bearings, unequal columns hold each other's tops by twisting their cap.
    pushed = np.abs(curve.column_shears[: peak + 1]).max(axis=0).tolist()
    is_twisted, forwards = columns.heights and not layout.usage_ratio(direction), 1 if curve.drift[peak] >= 0 else -1

    def at_least_pushed(shear: Term, seen: float) -> Term:
        floor = given("V_push", seen, "force", "the column's greatest shear in the pushover")
        floor = magnifier * floor if is_twisted else floor
        return (
            most(shear, floor).named("V_o", "force", "the greater of the two") if floor.value > shear.value else shear
        )

    def swayed(sense: int) -> Overstrength:
        loads = gravity
        for _ in range(_ROUNDS):
            found = [hinged(column, load) for column, load in zip(by_column, loads.tolist(), strict=True)]
            together = sum(each.shear.value for each in found)
            loads = gravity + sense * per_shear * together
        hinges = []
        for own, each, load, seen in zip(by_column, found, loads.tolist(), pushed, strict=True):
            greatest = at_least_pushed(each.shear, seen if sense > 0 or not per_shear.any() else 0.0)
            # A bent's hinges may be modelled under gravity alone, so only the sum of their shears is a bound.
            shear = each.shear.value * max(sum(pushed) / together, 1.0) if per_shear.any() else greatest.value
            top = load - own.column_weight
            lesser = top if layout.usage_ratio(direction) else load
            hinges.append(HingedColumn(shear, greatest, each.base_moment, each.base_strength, load, top, lesser))
        return Overstrength(sense * forwards, hinges)

    return [swayed(sense) for sense in (1, -1)]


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


def _plastic_moments(model: Model, name: str, direction: Direction, loads: Floats) -> list[float]:
    section = cross_section(model, name)
    return [plastic_moment(section, COLUMN_AXIS[direction], load, model.limits) for load in loads.tolist()]
