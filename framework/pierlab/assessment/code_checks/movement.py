"""How far the design earthquake moves a pier."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pierlab.analyses.linear.response_spectrum import ORTHOGONAL, SpectrumResult
from pierlab.assessment.capacity.pier_capacity import PierCapacity
from pierlab.codes import aashto
from pierlab.codes.spectra import design_spectrum
from pierlab.description.parts.piers import DIRECTIONS
from pierlab.working import Term, given, most, resultant

_YIELDED = 1e-3  # of the capacity: the yield displacement of a pier that gravity has yielded
_OBLIQUE = 0.5  # the least share, against that along the other axis, at which a sway counts along this one
_NO_REACH = 1e-6  # m: the capacity of a pier that gravity alone fails
_NOISE = 1e-12  # m
_LESSER = float(ORTHOGONAL.min())


@dataclass(frozen=True)
class Movement:
    size: Term
    of_deck: float
    ductility: Term
    magnifier: float
    case: str


def reach(capacity: PierCapacity) -> Term:
    limit = capacity.governing
    drift = limit.drift if limit else capacity.curve.peak_drift
    at = f"its first failure, by {limit.mode.replace('_', ' ')} in {limit.where}" if limit else "its end"
    return given(
        "Δ_C", max(drift * capacity.layout.drift_length, _NO_REACH), "length", f"the pushover's displacement at {at}"
    )


def at_yield(capacity: PierCapacity) -> Term:
    """A pier that fails before it yields has no ductility to offer."""
    first, furthest = capacity.curve.main_yield, abs(reach(capacity).value)
    if first is None:
        return given("Δ_Y", furthest, "length", "no hinge yields in the pushover, so its capacity stands for yield")
    moved = max(abs(first.drift) * capacity.layout.drift_length, _YIELDED * furthest)
    return given("Δ_Y", moved, "length", f"the pushover's displacement when {first.where} yields")


def movement(capacity: PierCapacity, crosswise: PierCapacity | None, demand: SpectrumResult) -> Movement:
    """`crosswise` is the same pier in its other direction."""
    name, quantity = capacity.layout.name, f"displacement_{capacity.curve.direction}"
    row = demand.labels.index((name, quantity))
    along, across = parts = [
        given(
            f"Δ_{way[0].upper()}",
            size * (size > _NOISE),
            "length",
            f"the top's movement this way under the {way} earthquake",
        )
        for way, size in zip(DIRECTIONS, demand.responses[:, row].tolist(), strict=True)
    ]
    combined = most(along + _LESSER * across, _LESSER * along + across).named("Δ_e", "length", "by the 100 / 30 rule")

    def or_oblique(limit: Callable[[PierCapacity], Term]) -> Term:
        """On a skew or a curve one earthquake sways a pier along both of its axes at once. Take the movement along one
        axis that comes as near to the ellipse through the two limits."""
        found = [combined]
        if crosswise:
            own, other = limit(capacity), limit(crosswise).suffixed("other", "about its other axis")
            sideways = demand.responses[:, demand.labels.index((name, f"displacement_{crosswise.curve.direction}"))]
            for part, size in zip(parts, sideways.tolist(), strict=True):
                if part.value / own.value >= _OBLIQUE * size / other.value:
                    aside = given(f"{part.symbol},other", size, "length", "the same earthquake, along its other axis")
                    oblique = most(combined, resultant(part, aside * own / other))
                    meaning = f"or as near to the ellipse through both {own.symbol.replace('_', '')}"
                    found.append(oblique.named(f"Δ_e,{own.symbol[-1]}", "length", meaning))
        return max(found, key=lambda term: term.value)

    elastic, yielding, yielded = or_oblique(reach), or_oblique(at_yield), at_yield(capacity)
    earthquake = int(np.argmax([part.value for part in parts]))
    unmagnified = (yielding / yielded).named("μ_e", "", "ductility that the elastic analysis gives")
    factor = given("R_d", 1.0, "", "Caltrans has no short-period magnification")
    if demand.seismic.criteria == "aashto":
        period = given("T", demand.leading_periods[earthquake, row], "time", "period of the mode that moves it most")
        corner = given("T_s", design_spectrum(demand.seismic).corner, "time", "where the spectrum's plateau ends")
        factor = aashto.short_period_factor(period, corner, unmagnified)
    of_deck = demand.response(f"{name} deck", quantity) * (elastic.value / combined.value if combined.value else 1.0)
    is_oblique = max(elastic.value, yielding.value) > 1.001 * combined.value
    case = "with the sway along its other axis" if is_oblique else "with 30 %"
    return Movement(
        (factor * elastic).named("Δ_D", "length", "displacement demand"),
        factor.value * of_deck,
        (factor * unmagnified).named("μ_D", "", "ductility demand"),
        factor.value,
        f"100 % {DIRECTIONS[earthquake]} {case}, Rd = {factor.value:.2f}",
    )
