"""Best estimates of a column's shear strength, and of the drifts at which it is lost. They hold no margin of safety."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from pierlab.description.sections.base import SectionBase

# Of the drift at which 20 % of the strength is lost: a (Av / b s)^m (V / (b 0.8 h √f'c))^−n, in MPa.
# tests/benchmarks/calibration.py fits them, and cross-validates them by test series.
DRIFT_FACTOR, TIE_POWER, STRESS_POWER = 1.42, 0.84, 1.38
LEAST_TIE_RATIO = 0.0004  # of the tests; fewer ties count as these
NEAR_MISS = 0.85  # of the strength. About one in six of the tests that failed in shear was weaker

_COT_30 = math.sqrt(3)
_TAN_65 = math.tan(math.radians(65))
_SQUAT = 2.0  # shear span over depth


@dataclass(frozen=True)
class ShearStrength:
    """The modified UCSD model (Kowalsky and Priestley 2000), and for a squat column EN 1998-3's crushing of the web."""

    concrete: float  # α β √f'c 0.8 Ag, which γ multiplies
    ties: float  # with any jacket
    strut: float  # of the axial load
    crushing: float = math.inf
    in_hinge: bool = True  # elsewhere it does not fall with ductility

    @property
    def terms(self) -> tuple[float, ...]:
        return self.concrete, self.ties + self.strut, self.crushing, float(self.in_hinge)

    def at(self, ductility: float, two_way: bool = False) -> float:
        return strength_at(self.terms, ductility, two_way)


def strength_at(terms: Sequence[float], ductility: float, two_way: bool) -> float:
    """From the `terms` of a `ShearStrength`. `ductility` is that of the displacement by flexure."""
    concrete, lasting, crushing, felt = terms[0], terms[1], terms[2], terms[3] * ductility
    gamma = min(max((0.33 if two_way else 0.37) - 0.04 * felt, 0.05), 0.29)
    return min(gamma * concrete + lasting, crushing * (1 - 0.02 * min(max(felt - 1, 0.0), 5.0)))


def concrete_term(section: SectionBase, along_depth: bool, strength: float, shear_span: float) -> float:
    depth = section.extent[not along_depth]
    alpha, beta = min(max(3 - shear_span / depth, 1.0), 1.5), min(0.5 + 20 * section.steel_ratio, 1.0)
    return alpha * beta * 1e3 * math.sqrt(strength) * 0.8 * min(section.area, depth * section.web_width(along_depth))


def tie_force(section: SectionBase, along_depth: bool, tie_strength: float) -> float:
    """What the ties carry across each metre of a crack's height. A round hoop pulls at an angle."""
    if section.ties is None:
        return 0.0
    legs = section.tie_legs(along_depth) * (math.pi / 4 if section.round_hoops else 1.0)
    return legs * section.ties.area * tie_strength / section.ties.spacing


def tie_term(section: SectionBase, along_depth: bool, tie_strength: float, compressed: float) -> float:
    """Across a crack at 30°, which ends at the neutral axis."""
    cracked = section.extent[not along_depth] - compressed - (section.cover + section.cover_to_bars) / 2
    return tie_force(section, along_depth, tie_strength) * max(cracked, 0.0) * _COT_30


def strut_term(load: float, depth: float, compressed: float, shear_span: float) -> float:
    return max(load, 0.0) * max(depth - compressed, 0.0) / (2 * shear_span)


def web_crushing(section: SectionBase, along_depth: bool, strength: float, load: float, shear_span: float) -> float:
    """EN 1998-3, A.16, without its cap of 40 MPa on f'c, which the tests of stronger concrete exceed by 75 %."""
    depth = section.extent[not along_depth]
    if shear_span > 1.0005 * _SQUAT * depth:
        return math.inf
    bar = max(each.diameter for each in section.placed_bars())
    arm = 0.8 * depth if section.is_round else depth - 2 * section.cover_to_bars - bar
    web = min(section.area / depth, section.web_width(along_depth)) * arm
    slope = math.sin(2 * math.atan(min(depth / (2 * shear_span), 1.0)))
    gain = (1 + 1.35 * max(load, 0.0) / (section.area * strength)) * (1 + 45 * section.steel_ratio)
    return 4 / 7 * gain * 1e3 * math.sqrt(strength) * web * slope


def stress_ratio(section: SectionBase, along_depth: bool, strength: float, shear: float) -> float:
    """V / (b 0.8 h √f'c), in MPa."""
    return shear / (section.web_width(along_depth) * 0.8 * section.extent[not along_depth] * 1e3 * math.sqrt(strength))


def failure_drift(tie_ratio: float, stress: float) -> float:
    """The chord rotation at which a column that fails in shear has lost 20 % of its strength."""
    return float(DRIFT_FACTOR * max(tie_ratio, LEAST_TIE_RATIO) ** TIE_POWER * stress**-STRESS_POWER)


def axial_failure_drift(load: float, across_core: float) -> float:
    """Elwood and Moehle (2005), by friction along a crack at 65°. `across_core` is Av fyt dc / s."""
    if load <= 0:
        return 0.04 * (1 + _TAN_65**2) / _TAN_65
    return 0.04 * (1 + _TAN_65**2) / (_TAN_65 + load / (across_core * _TAN_65)) if across_core else 0.0


def residual_share(axial_ratio: float) -> float:
    """Of its strength, what a column keeps after failing in shear: ASCE 41-17's c."""
    return max(0.24 - 0.4 * max(axial_ratio, 0.0), 0.02)
