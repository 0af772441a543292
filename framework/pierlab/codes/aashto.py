"""AASHTO LRFD's seismic hazard and R factors, and the checks of its Guide Specifications for seismic design."""

from dataclasses import dataclass

import numpy as np

from pierlab.arrays import Floats
from pierlab.codes.shear import counts_ties_by_volume, inches
from pierlab.description.demands.seismic import AashtoSeismic
from pierlab.description.layout import PierLayout
from pierlab.description.parts.piers import Direction
from pierlab.description.sections.any_section import Section
from pierlab.units import GRAVITY
from pierlab.working import Term, given, most, root

# By site class: Fpga, Fa and Fv at 1 to 5 (WSDOT: 6) times 0.1, 0.25 and 0.1 g.
_SHORT = {"A": [0.8], "B": [1.0], "C": [1.2, 1.2, 1.1, 1.0], "D": [1.6, 1.4, 1.2, 1.1, 1.0], "E": [2.5, 1.7, 1.2, 0.9]}
_LONG = {
    "A": [0.8],
    "B": [1.0],
    "C": [1.7, 1.6, 1.5, 1.4, 1.3],
    "D": [2.4, 2.0, 1.8, 1.6, 1.5],
    "E": [3.5, 3.2, 2.8, 2.4],
}
_SITE_FACTORS = {
    "aashto": {name: (_SHORT[name], _SHORT[name], _LONG[name]) for name in _SHORT},
    "wsdot": {
        "A": ([0.8], [0.8], [0.8]),
        "B": ([0.9], [0.9], [0.8]),
        "C": ([1.3, 1.2], [1.3, 1.3, 1.2], [1.5, 1.5, 1.5, 1.5, 1.5, 1.4]),
        "D": ([1.6, 1.4, 1.3, 1.2, 1.1], [1.6, 1.4, 1.2, 1.1, 1.0], [2.4, 2.2, 2.0, 1.9, 1.8, 1.7]),
        "E": ([2.4, 1.9, 1.6, 1.4, 1.2, 1.1], [2.4, 1.7, 1.3, 1.0, 0.9], [4.2, 3.3, 2.8, 2.4, 2.2, 2.0]),
    },
}
_R_FACTORS = {"wall": (1.5, 1.5, 2.0), "column": (1.5, 2.0, 3.0), "bent": (1.5, 3.5, 5.0)}
P_DELTA_SHARE = 0.25  # of the plastic moment
LEAST_STRENGTH = 0.1  # of the weight
ASSUMED_DUCTILITY = {2: 2.0, 3: 3.0}  # by zone, for the shear strength


@dataclass(frozen=True)
class Site:
    fpga: float
    fa: float
    fv: float
    as_g: float
    sds_g: float
    sd1_g: float

    @property
    def zone(self) -> int:
        return 1 + int(np.searchsorted([0.15, 0.30, 0.50], round(self.sd1_g, 9)))

    @property
    def corner(self) -> float:
        return self.sd1_g / self.sds_g

    def sa_g(self, period: float) -> float:
        if period > self.corner:
            return self.sd1_g / period
        return float(np.interp(period, [0, 0.2 * self.corner], [self.as_g, self.sds_g]))


def site(seismic: AashtoSeismic) -> Site:
    mapped = np.array([seismic.pga, seismic.ss, seismic.s1]) / GRAVITY
    factors = []
    for index, (stated, step) in enumerate(zip((seismic.fpga, seismic.fa, seismic.fv), (0.1, 0.25, 0.1), strict=True)):
        row = [stated] if stated else _SITE_FACTORS[seismic.site_factors][seismic.site_class][index]
        factors.append(float(np.interp(mapped[index], step * np.arange(1, len(row) + 1), row)))
    return Site(*factors, *(mapped * factors).tolist())


def r_factor(importance: str, layout: PierLayout, direction: Direction) -> float:
    """Table 3.10.7.1-1. A wall keeps its own factor the weak way too, and a bent is a single column along the bridge."""
    kind = "wall" if layout.column.section.shape == "wall" else "bent" if layout.is_framed(direction) else "column"
    return _R_FACTORS[kind][("critical", "essential", "other").index(importance)]


def ductility_limit(layout: PierLayout, direction: Direction) -> float:
    """Guide Specifications, 4.9."""
    section = layout.column.section
    if section.shape == "wall":
        return 1.0 if is_strong_way_of_a_wall(section, direction) else 5.0
    return 6.0 if layout.pier.columns.count > 1 else 5.0


def short_period_factor(period: Term, corner: Term, elastic_ductility: Term) -> Term:
    """Guide Specifications, 4.3.3: Rd = (1 − 1 / μ) 1.25 Ts / T + 1 / μ, solved with μ = Rd × the elastic ductility."""
    ratio = (1.25 * corner / period).named("r", "", "T* / T")
    if ratio.value <= 1:
        return given("R_d", 1.0, "", "short-period magnification: none, as r ≤ 1", after=[ratio])
    if elastic_ductility.value <= 1:
        return given(
            "R_d", 1.0, "", "short-period magnification: none, as it does not yield", after=[elastic_ductility]
        )
    return ((ratio + root(ratio**2 - 4 * (ratio - 1) / elastic_ductility)) / 2).named(
        "R_d", "", "short-period magnification: the root of Rd = (1 − 1 / μ) r + 1 / μ, with μ = Rd μe"
    )


def seat_by_geometry(length: Term, height: Term, skew: Term, site: Site | None) -> Term:
    """Guide Specifications, 4.12.2: N = (8 + 0.02 L + 0.08 H) (1 + 0.000125 S²), for L and H in feet and N in inches."""
    share = 1.5 if site is None or site.zone > 1 else 1.0 if site.as_g >= 0.05 else 0.75
    factor = given("k", share, "", "the share of N that the seismic design category needs", "unconfirmed")
    needed = factor * (inches(8) + (0.02 * length + 0.08 * height) / 12) * (1 + 0.000125 * skew**2)
    return needed.named("N", "length", "the least support length", "unconfirmed")


def seat_by_movement(movement: Term, skew: Term) -> Term:
    """Guide Specifications, 4.12.3, for category D."""
    needed = most((inches(4) + 1.65 * movement) * (1 + 0.00025 * skew**2), inches(24))
    return needed.named("N", "length", "the least support length", "unconfirmed")


def least_tie_ratio(section: Section, direction: Direction, zone: int) -> float:
    """Guide Specifications, 8.6.5, and 8.6.10 for a wall's strong way. Zones 1 to 4 are its categories A to D."""
    if is_strong_way_of_a_wall(section, direction):
        return 0.0025
    lower, higher = (0.003, 0.005) if counts_ties_by_volume(section) else (0.002, 0.004)
    return higher if zone > 2 else lower


def is_strong_way_of_a_wall(section: Section, direction: Direction) -> bool:
    return section.shape == "wall" and section.extent[direction == "transverse"] == max(section.extent)


def flexure_factors(tension_strain: Floats) -> Floats:
    """LRFD 5.5.4.2: from 0.75 where compression controls to 0.9 where tension does."""
    return np.asarray(np.interp(tension_strain, [0.002, 0.005], [0.75, 0.9]))
