"""The Caltrans Seismic Design Criteria: a column's displacement capacity and limits, seats, and an abutment's backfill."""

import math
from dataclasses import dataclass

from pierlab.codes.aashto import is_strong_way_of_a_wall
from pierlab.codes.shear import counts_ties_by_volume, inches, ksi, specified_strength
from pierlab.description.layout import PierLayout
from pierlab.description.parts.piers import Direction
from pierlab.units import FOOT, INCH, KIP
from pierlab.working import Term, given, least, most

LEAST_LOCAL_DUCTILITY = 3.0  # which decides on the ties of a column that the table leaves out


@dataclass(frozen=True)
class Cantilever:
    yield_displacement: Term
    capacity: Term


def cantilever(
    length: Term, hinge_length: Term, yield_curvature: float, ultimate_curvature: float, at: str = "idealised"
) -> Cantilever:
    first = given("φ_y", yield_curvature, "curvature", f"curvature at {at} yield, by section analysis")
    last = given("φ_u", ultimate_curvature, "curvature", "ultimate curvature, by section analysis")
    at_yield = (length**2 * first / 3).named("Δ_y", "length", "yield displacement of the cantilever")
    plastic = (hinge_length * (last - first) * (length - hinge_length / 2)).named(
        "Δ_p", "length", "its plastic displacement"
    )
    return Cantilever(at_yield, (at_yield + plastic).named("Δ_c", "length", "its displacement capacity"))


def ductility_limit(layout: PierLayout, direction: Direction) -> float:
    """Table 4.4.1-1. Walls are not standard members in SDC 2.0, and take the limits of SDC 1.7."""
    if layout.column.section.shape == "wall":
        return 1.0 if is_strong_way_of_a_wall(layout.column.section, direction) else 5.0
    return 5.0 if layout.pier.columns.count > 1 else 4.0


def least_tie_ratio(layout: PierLayout, direction: Direction) -> Term | None:
    """Table 5.3.8.2-1, by the diameter and the dead load. None for a column outside it."""
    section, concrete = layout.column.section, specified_strength(layout.column.concrete.strength)
    diameter = given("D_c", min(section.extent), "length", "the column's diameter")
    dead = given("P_dl", layout.base_load, "force", "its dead load")
    loaded = dead / (least(concrete, ksi(5)) * given("A_g", section.area, "area", "gross area"))
    loaded, feet = loaded.named("ρ_dl", "", "its axial load ratio"), round(diameter.value / FOOT, 6)
    is_large, slenderness = feet > 6, layout.shear_span(direction) / diameter.value
    in_table = 3 <= feet <= 11 and slenderness <= 8 and section.steel_ratio <= (0.0215 if is_large else 0.023)
    if not (counts_ties_by_volume(section) and in_table) or loaded.value > 0.15:
        return None
    ratio = 0.001 * (6 + is_large + (loaded.value > 0.1))
    return given("ρ_min", ratio, "", "the least tie ratio, from the code's table", after=[diameter, loaded])


def seat_length(movement: Term, allowance: Term, depth: Term) -> Term:
    needed = most(movement + allowance, depth / 3, inches(30))
    return needed.named("N", "length", "the least support length", "unconfirmed")


def backfill(width: float, height: float, skew: float) -> tuple[float, float]:
    """SDC 2.0's stiffness and strength: w (5.5 h + 20) kip/in and 5.5 w h^2.5 / (1 + 2.37 h) kip, in feet."""
    w, h, reduction = width / FOOT, height / FOOT, math.exp(-abs(math.degrees(skew)) / 45)
    return w * (5.5 * h + 20) * reduction * KIP / INCH, w * 5.5 * h**2.5 / (1 + 2.37 * h) * reduction * KIP
