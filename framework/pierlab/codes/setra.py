"""SETRA's (2006) guide to the vibration of footbridges."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from pierlab.working import Term, given, root

Way = Literal["longitudinal", "lateral", "vertical"]
WAYS: tuple[Way, ...] = ("longitudinal", "lateral", "vertical")

HIGHEST_FREQUENCY = 5.0
CROWD_MASS = 70.0  # kg/m²
LOCK_IN = 0.10  # m/s²
DAMPING = {"reinforced": 0.013, "prestressed": 0.01, "composite": 0.006, "steel": 0.004, "timber": 0.01}
COMFORT_LIMITS = {
    "vertical": {"maximum": 0.5, "average": 1.0, "minimum": 2.5},
    "horizontal": {"maximum": 0.15, "average": 0.3, "minimum": 0.8},
}
_DENSITIES = {"I": 1.0, "II": 0.8, "III": 0.5, "IV": 0.0}
_CASES = {"I": (2, 2, 3, 0), "II": (1, 1, 3, 0), "III": (1, 0, 0, 0), "IV": (0, 0, 0, 0)}  # by range; 0 is none
_WALKER_FORCES = {"vertical": (280.0, 70.0), "longitudinal": (140.0, 35.0), "lateral": (35.0, 7.0)}  # by harmonic
# By harmonic, the frequencies at which the factor ψ is 0, 1, 1 and 0.
_TRAPEZOIDS = {False: ((1.0, 1.7, 2.1, 2.6), (2.6, 3.4, 4.2, 5.0)), True: ((0.3, 0.5, 1.1, 1.3), (1.3, 1.7, 2.1, 2.5))}


@dataclass(frozen=True)
class CrowdLoad:
    frequency_range: int
    case: int  # 0 where no calculation is needed
    pressure: Term  # its amplitude, with the sign of the mode


def frequency_range(way: Way, frequency: float) -> int:
    first, second = _TRAPEZOIDS[way == "lateral"]
    bands = ((first[1], first[2]), (first[0], first[3]), (second[0], second[3]))
    return next((number for number, (low, high) in enumerate(bands, 1) if low <= frequency <= high), 4)


def crowd_load(
    traffic_class: str, way: Way, frequency: float, damping: Term, area: float, density: float | None
) -> CrowdLoad:
    """d F ψ Neq / n, where Neq is 10.8 √(ξ n) in a sparse crowd and 1.85 √n in a dense one."""
    band = frequency_range(way, frequency)
    if not (case := _CASES[traffic_class][band - 1]):
        return CrowdLoad(band, 0, given("p", 0.0, "pressure", "no load case applies"))
    crowd, harmonic = given("d", density or _DENSITIES[traffic_class], "density", "walkers per area"), int(case == 3)
    count = (crowd * given("S", area, "surface", "the area that they walk on")).named("n", "", "walkers on the deck")
    in_step = 10.8 * root(damping * count) if crowd.value < 1 else 1.85 * root(count)
    in_step = in_step.named("N_eq", "", "those that count as walking in step")
    risk = float(np.interp(frequency, _TRAPEZOIDS[way == "lateral"][harmonic], (0, 1, 1, 0)))
    at = given("f", frequency, "frequency", "the mode's frequency")
    factor = given("ψ", risk, "", "risk of resonance at that frequency", "unconfirmed", [at])
    force = given("F", _WALKER_FORCES[way][harmonic], "force", f"one walker's force, harmonic {harmonic + 1}")
    return CrowdLoad(band, case, (crowd * force * in_step / count * factor).named("p", "pressure", "the crowd's load"))


def comfort_level(way: Way, acceleration: float) -> str:
    limits = COMFORT_LIMITS["vertical" if way == "vertical" else "horizontal"]
    return next((level for level, limit in limits.items() if acceleration <= limit), "unacceptable")
