"""The length of each seat that the deck could slide off."""

import itertools
import math
from statistics import fmean

from pierlab.analyses.linear.response_spectrum import SpectrumResult
from pierlab.assessment.check import Check, worst
from pierlab.assessment.protection.crossings import Crossing
from pierlab.builders.deck import deck_station
from pierlab.codes import aashto, caltrans
from pierlab.codes.criteria import Criteria
from pierlab.codes.spectra import design_category, design_spectrum
from pierlab.description.layout import PierLayout
from pierlab.units import FOOT
from pierlab.working import Term, cosine, given, most, resultant, sine

_ALLOWANCE = FOOT


def seat_checks(
    crossings: list[Crossing], layouts: dict[str, PierLayout], demands: list[SpectrumResult], magnifier: float
) -> list[Check]:
    """`magnifier` is the piers' greatest Rd along the bridge."""
    factor = given("R_d", magnifier, "", "the greatest short-period magnification of any pier, along the bridge")
    return [
        worst(_check(crossing, layouts, demand, factor, is_one_span=not layouts) for demand in demands)
        for crossing in crossings
        if crossing.has_seat
    ]


def _check(
    crossing: Crossing, layouts: dict[str, PierLayout], demand: SpectrumResult, factor: Term, is_one_span: bool
) -> Check:
    criteria, category = Criteria(demand.seismic), design_category(demand.seismic)
    skew = given("S", abs(math.degrees(crossing.skew)), "degrees", "skew")

    def moved(symbol: str, places: list[str], way: str, meaning: str) -> Term:
        size = max(demand.response(place, f"displacement_{way}") for place in places)
        return given(symbol, size, "length", f"{meaning}, by the 100 / 30 rule")

    slid = moved("Δ_b", crossing.bearings, "longitudinal", "the deck's movement on this seat")
    frames = [
        moved(
            f"Δ_{number}", [_station(demand, span, end)], "longitudinal", f"the deck's movement at span {span}'s {end}"
        )
        for number, (span, end) in enumerate(crossing.span_ends, 1)
    ]
    if crossing.is_end and not criteria.is_caltrans and (category < 4 or is_one_span):
        length = given("L", crossing.deck_length, "height", "length of deck to the next joint or end")
        heights = [layouts[name].pier.height for name in crossing.carrying_piers]
        height = given("H", fmean(heights or [0.0]), "height", "mean height of the piers that carry it")
        spectrum = design_spectrum(demand.seismic)
        needed = aashto.seat_by_geometry(length, height, skew, spectrum if isinstance(spectrum, aashto.Site) else None)
        needed = most(needed, factor * slid).named("N_req", "length", "and no less than the movement")
        case = f"category {'ABCD'[category - 1]}"
    elif crossing.is_end and not criteria.is_caltrans:
        needed = aashto.seat_by_movement(
            (factor * most(slid, *frames)).named("Δ_eq", "length", "seismic movement"), skew
        )
        case = "category D"
    else:
        along = most(slid, resultant(*frames) if len(frames) > 1 else frames[0]) if crossing.is_end else factor * slid
        if skew.value:
            aside = moved("Δ_t", crossing.bearings, "transverse", "its movement across the bridge")
            along = most(along, along * cosine(skew) + aside * sine(skew))
        needed, case = along.named("Δ_eq", "length", "seismic movement, square to the seat"), "the deck runs on over it"
        if crossing.is_end:
            depth = given("D_s", crossing.deck_depth, "length", "depth of the deck")
            needed, case = caltrans.seat_length(needed, _allowance(demand), depth), "the end of a frame"
    width = math.nan if crossing.seat_width is None else crossing.seat_width
    has = given("N_prov", width, "length", "the movement that unseats the deck (seat_width)")
    note = "seat_width is not given" * math.isnan(width)
    return Check.of("seat length", crossing.name, criteria.clause("seats"), needed, has, case, note)


def _station(demand: SpectrumResult, span: int, end: str) -> str:
    """A curved span has more of them than its bridge's `segments`."""
    known = (at for at in itertools.count() if (deck_station(span, at + 1), "sway") not in demand.labels)
    return deck_station(span, next(known) if end == "end" else 0)


def _allowance(demand: SpectrumResult) -> Term:
    meaning = "the joint's movement range and a bearing's length (seismic.seat_allowance)"
    if (stated := demand.seismic.seat_allowance) is None:
        return given("N_0", _ALLOWANCE, "length", meaning.replace(" (", ", taken as 12 in ("), "assumed")
    return given("N_0", stated, "length", meaning)
