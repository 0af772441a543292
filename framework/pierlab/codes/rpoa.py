"""The spectra of Algeria's RPOA-2008, and the force of the older building code RPA-88."""

import math
from dataclasses import dataclass

from pierlab.codes import caltrans
from pierlab.codes.eurocode8 import Shape
from pierlab.description.demands.design import Design, Rpa88
from pierlab.description.demands.seismic import RpoaSeismic
from pierlab.errors import InputError
from pierlab.mechanics.sections.interaction import StressBlock
from pierlab.mechanics.sections.moment_curvature import MomentCurvature
from pierlab.units import GRAVITY
from pierlab.working import Term, given, most, root

# S, T1 and T2.
_GROUNDS = {"S1": (1.0, 0.15, 0.3), "S2": (1.1, 0.15, 0.4), "S3": (1.2, 0.2, 0.5), "S4": (1.3, 0.2, 0.7)}


def shape(seismic: RpoaSeismic) -> Shape:
    soil, first, second = _GROUNDS[seismic.ground]
    eta = seismic.eta or math.sqrt(7 / (2 + 100 * seismic.damping))
    return Shape(
        (seismic.soil_factor or soil) * seismic.acceleration / GRAVITY, eta, seismic.corners or (first, second, 3.0)
    )


def design_sa_g(seismic: RpoaSeismic, period: float) -> float:
    """Before it is divided by q: the plateau from T = 0, then a fall as T^(−2/3)."""
    elastic = shape(seismic)
    _, second, third = elastic.corners
    if period > third and seismic.long_period_exponent is None:
        raise InputError(
            f"seismic.long_period_exponent: is missing. The period is {period:.3g} s, and pierlab has no reliable source "
            f"for how the design spectrum falls beyond {third:g} s; give the exponent from the code"
        )
    beyond = min(third / period, 1.0) ** (seismic.long_period_exponent or 0.0)
    return float(elastic.plateau_g * min(second / min(period, third), 1.0) ** (2 / 3) * beyond)


def rpa88_coefficient(stated: Rpa88, period: float) -> float:
    """The force over the weight."""
    return float(stated.a * 2 * min(stated.corner / period, 1.0) ** (2 / 3) * stated.b * stated.q)


def stress_block(strength: float, design: Design) -> StressBlock:
    """BAEL 91's rectangle, over 0.8 of the compressed depth."""
    return StressBlock(0.85 * strength / design.concrete_factor, 0.8, 0.0035, 1 / design.steel_factor)


@dataclass(frozen=True)
class CapacityCurve:
    """Equations 3 to 9 of Larbi and others, through first yield and the ultimate."""

    hinge_length: float
    yield_displacement: float
    yield_force: float
    ultimate_displacement: float
    ultimate_force: float

    @property
    def ductility(self) -> float:
        return self.ultimate_displacement / self.yield_displacement


@dataclass(frozen=True)
class WorkedCurve:
    """The same, with its arithmetic."""

    hinge_length: Term
    yield_displacement: Term
    yield_force: Term
    ultimate_displacement: Term
    ultimate_force: Term

    @property
    def plain(self) -> CapacityCurve:
        return CapacityCurve(**{key: term.value for key, term in vars(self).items()})

    @property
    def ductility(self) -> Term:
        return (self.ultimate_displacement / self.yield_displacement).named("μ_c", "", "the column's own ductility")


def capacity_curve(curve: MomentCurvature, shear_span: Term, hinge_length: Term, is_framed: bool) -> WorkedCurve:
    moved = caltrans.cantilever(
        shear_span, hinge_length, curve.first_yield_curvature, curve.ultimate_curvature, "first"
    )
    at_yield, at_last = moved.yield_displacement, moved.capacity
    if is_framed:
        at_yield = (2 * at_yield).named("Δ_y,col", "length", "yield displacement of the column's two halves")
        at_last = (2 * at_last).named("Δ_c,col", "length", "their displacement capacity")
    first = given("M_y", curve.first_yield_moment, "moment", "moment at first yield, by section analysis")
    last = given("M_u", curve.moment[-1], "moment", "moment at the ultimate curvature")
    return WorkedCurve(
        hinge_length,
        at_yield,
        (first / shear_span).named("F_y", "force", "the column's force at first yield"),
        at_last,
        (last / shear_span).named("F_u", "force", "its force at the ultimate"),
    )


def behaviour_factor(curve: WorkedCurve, flexibility: float, short_period: bool) -> Term:
    """From the ductility μ of a column in series with what is elastic: μ itself, or √(2μ − 1) on the plateau."""
    reached, yielded = curve.ultimate_displacement, curve.yield_displacement
    if flexibility:
        spring = given("K_s", 1 / flexibility, "stiffness", "stiffness of its share of the bearings and the foundation")
        reached, yielded = reached + curve.ultimate_force / spring, yielded + curve.yield_force / spring
    ductility = most(reached / yielded, 1).named("μ", "", "ductility of the column, its bearings and its foundation")
    if short_period:
        return root(2 * ductility - 1).named("q_μ", "", "behaviour factor, for a period on the plateau")
    return ductility.named("q_μ", "", "behaviour factor, for a period beyond the plateau")
