"""The points of note along a pushover curve."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from pierlab.analyses.pushing.curve import StaticResult
from pierlab.analyses.response.hinge_history import HingeHistory
from pierlab.arrays import Floats
from pierlab.codes import csa_s6
from pierlab.description.parts.piers import Limits
from pierlab.mechanics.sections.cross_section import first_yield_ratio


@dataclass(frozen=True)
class Event:
    """Strains and damage levels are those of the hinge `where` it happens; docs/assessment.md lists the names."""

    name: str
    where: str
    cause: str  # of an ultimate: what governs it
    step: float  # it may lie between two
    displacement: float
    drift: float
    base_shear: float
    curvature: float = math.nan
    concrete_strain: float = math.nan
    core_strain: float = math.nan
    steel_strain: float = math.nan
    hinge_length: float = math.nan
    csa_s6: str = ""
    bc_moti: str = ""


def crossing(ratio: Floats) -> float | None:
    """The fractional step at which a ratio first reaches 1."""
    reached = np.flatnonzero(ratio >= 1)
    if len(reached) == 0:
        return None
    step = int(reached[0])
    return step - float((ratio[step] - 1) / (ratio[step] - ratio[step - 1])) if step else 0.0


def first_crossing(ratios: Mapping[str, Floats]) -> tuple[float, str] | None:
    """The earliest step at which any of the ratios reaches 1, and its key."""
    return min(((step, key) for key, ratio in ratios.items() if (step := crossing(ratio)) is not None), default=None)


def event_at(curve: StaticResult, step: float, name: str, where: str, cause: str = "") -> Event:
    steps = np.arange(len(curve.drift))
    displacement, drift, shear = (
        float(np.interp(step, steps, y)) for y in (curve.displacement, curve.drift, curve.base_shear)
    )
    return Event(name, where, cause, step, displacement, drift, shear)


def hinge_event(curve: StaticResult, hinge: HingeHistory, step: float, name: str, cause: str, limits: Limits) -> Event:
    state = hinge.at(step)
    strains, section = state.strains, hinge.hinge.member.section
    levels = {code: csa_s6.level_name(csa_s6.level_numbers(code, section, strains, limits)[0]) for code in csa_s6.CODES}
    return replace(
        event_at(curve, step, name, hinge.name, cause),
        curvature=float(state.section_curvature[0]),
        concrete_strain=float(strains.concrete[0]),
        core_strain=float(strains.core[0]),
        steel_strain=float(strains.steel[0]),
        hinge_length=state.length(state.leading_axis),
        csa_s6=levels["csa_s6"],
        bc_moti=levels["bc_moti"],
    )


def find_events(curve: StaticResult, limits: Limits) -> list[Event]:
    """In the order in which they happen. Along a pile, only the first of each kind is listed."""
    first: dict[tuple[str, str], tuple[float, str, HingeHistory]] = {}
    for hinge in curve.hinges:
        for name, step, cause in _hinge_crossings(hinge, limits):
            key = hinge.hinge.part_of or hinge.name, name
            if key not in first or step < first[key][0]:
                first[key] = step, cause, hinge
    events = [hinge_event(curve, hinge, step, name, cause, limits) for (_, name), (step, cause, hinge) in first.items()]

    for part in curve.brittle:
        start = "splice_failure" if part.mode == "splice" else "shear_failure"
        started = int(part.started.argmax())
        events.append(event_at(curve, started, start, part.name, part.mode))
        for name, ratio in (("ultimate", part.ultimate_ratio), ("axial_failure", part.axial_ratio)):
            if (reached := crossing(ratio)) is not None:
                events.append(event_at(curve, max(reached, started), name, part.name, part.mode))

    for pile in curve.piles:
        for name, ratio in (("pile_yield", pile.yield_ratio), ("pile_slip", pile.slip_ratio)):
            if (reached := crossing(ratio)) is not None:
                events.append(event_at(curve, reached, name, pile.name))

    events += [event_at(curve, step, "break", name) for name, step in _breaks(curve).items()]

    strength = curve.carried_shear * np.sign(curve.displacement[-1])
    peak = int(strength.argmax())
    if 0 < peak < len(strength) - 1:
        events.append(event_at(curve, peak, "peak_strength", "pier"))
    if (weakened := crossing(_strength_lost(curve) / limits.strength_loss)) is not None:
        events.append(event_at(curve, weakened, "strength_loss", "pier"))
    return sorted(events, key=lambda event: event.step)


def has_ultimate(curve: StaticResult, limits: Limits) -> bool:
    """Whether its events would have one. They take far longer to find."""
    ratios = [*(hinge.usage for hinge in curve.hinges), *(part.ultimate_ratio for part in curve.brittle)]
    return any(ratio.max() >= 1 for ratio in (*ratios, _strength_lost(curve) / limits.strength_loss))


def _breaks(curve: StaticResult) -> dict[str, int]:
    """The last step at which each part that broke was whole."""
    ratios = {name: series["break_ratio"] >= 1 for name, series in curve.components.items() if "break_ratio" in series}
    return {name: max(int(past.argmax()) - 1, 0) for name, past in ratios.items() if past.any()}


def _strength_lost(curve: StaticResult) -> Floats:
    """As a share. What a key, a bolt or a cable took with it is no loss of the piers' strength."""
    strength, restarts = curve.carried_shear * np.sign(curve.displacement[-1]), {x + 1 for x in _breaks(curve).values()}
    so_far = np.concatenate([np.maximum.accumulate(part) for part in np.split(strength, sorted(restarts))])
    return np.asarray(np.divide(so_far - strength, so_far, out=np.zeros_like(so_far), where=so_far > 0))


def _hinge_crossings(hinge: HingeHistory, limits: Limits) -> Iterator[tuple[str, float, str]]:
    ratios = {
        "first_yield": first_yield_ratio(hinge.strains, limits.first_yield_concrete_strain),
        "yield": hinge.ductility,
        "spalling": hinge.strains.concrete / (hinge.hinge.member.section.cover_curve.spalling_strain or np.inf),
    }
    for name, ratio in (ratios | hinge.mark_ratios()).items():
        if (step := crossing(ratio)) is not None:
            yield name, step, ""
    if hinge.leading_side.ultimates and (limit := first_crossing(hinge.limit_ratios())):
        yield "section_limit", *limit
    if ultimate := first_crossing(hinge.ultimate_ratios):
        yield "ultimate", *ultimate
