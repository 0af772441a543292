"""The points of note along a pushover curve."""

from dataclasses import dataclass

import numpy as np

from pierlab.analyses.static import StaticResult
from pierlab.arrays import Floats
from pierlab.description.piers import Limits
from pierlab.mechanics.cross_section import first_yield_ratio


@dataclass(frozen=True)
class Event:
    name: str  # first_yield, yield, spalling, ultimate, peak_strength or strength_loss
    where: str  # the hinge, or the pier
    cause: str  # of an ultimate: what governs it
    step: float  # it may lie between two
    displacement: float
    drift: float
    base_shear: float


def crossing(ratio: Floats) -> float | None:
    """The fractional step at which a ratio first reaches 1."""
    reached = np.flatnonzero(ratio >= 1)
    if len(reached) == 0:
        return None
    step = int(reached[0])
    return step - float((ratio[step] - 1) / (ratio[step] - ratio[step - 1])) if step else 0.0


def event_at(curve: StaticResult, step: float, name: str, where: str, cause: str = "") -> Event:
    steps = np.arange(len(curve.drift))
    values = (float(np.interp(step, steps, series)) for series in (curve.displacement, curve.drift, curve.base_shear))
    return Event(name, where, cause, step, *values)


def find_events(curve: StaticResult, limits: Limits) -> list[Event]:
    """In the order in which they happen."""
    events = []
    for hinge in curve.hinges:
        spalling = hinge.hinge.member.section.cover_curve.spalling_strain or np.inf
        ratios = {
            "first_yield": first_yield_ratio(hinge.strains, limits.first_yield_concrete_strain),
            "yield": hinge.ductility,
            "spalling": hinge.strains.concrete / spalling,
        }
        steps = {name: crossing(ratio) for name, ratio in ratios.items()}
        events += [event_at(curve, step, name, hinge.name) for name, step in steps.items() if step is not None]
        ultimates = [(step, cause) for cause, r in hinge.limit_ratios().items() if (step := crossing(r)) is not None]
        if ultimates:
            step, cause = min(ultimates)
            events.append(event_at(curve, step, "ultimate", hinge.name, cause))

    strength = curve.base_shear * np.sign(curve.displacement[-1])
    peak = int(strength.argmax())
    if 0 < peak < len(strength) - 1:
        events.append(event_at(curve, peak, "peak_strength", "pier"))
    so_far = np.maximum.accumulate(strength)
    lost = np.divide(so_far - strength, so_far, out=np.zeros_like(so_far), where=so_far > 0)
    if (weakened := crossing(lost / limits.strength_loss)) is not None:
        events.append(event_at(curve, weakened, "strength_loss", "pier"))
    return sorted(events, key=lambda event: event.step)
