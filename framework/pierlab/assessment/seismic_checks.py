"""A pier's displacement demand against its capacity, by the AASHTO Guide Specifications."""

from pierlab.analyses.spectrum import SpectrumResult
from pierlab.assessment.checks import Check
from pierlab.assessment.pier_capacity import PierCapacity
from pierlab.codes import aashto
from pierlab.codes.spectra import design_spectrum
from pierlab.description.piers import DIRECTIONS

_CLAUSES = {
    "displacement": "AASHTO Seismic 4.8",
    "ductility demand": "AASHTO Seismic 4.9",
    "P-delta": "AASHTO Seismic 4.11.5",
}


def seismic_checks(capacity: PierCapacity, demand: SpectrumResult | None) -> list[Check]:
    layout, curve, direction = capacity.layout, capacity.curve, capacity.curve.direction
    where = f"{layout.name}, {direction}"
    if demand is None or layout.pier.columns.model == "elastic":
        reason = "the description has no [seismic] table" if demand is None else "the columns are modelled as elastic"
        return [Check.skipped(name, where, clause, reason) for name, clause in _CLAUSES.items()]

    length, limit = layout.drift_length, capacity.governing
    # A pier that fails before it yields has no ductility to offer.
    at_yield = abs(curve.yield_drift or (limit.drift if limit else curve.peak_drift)) * length
    corner, periods = design_spectrum(demand.seismic).corner, demand.modes.fundamental_periods
    by_earthquake = demand.responses[:, demand.labels.index((layout.name, f"displacement_{direction}"))]
    elastic = demand.response(layout.name, f"displacement_{direction}")
    leading = DIRECTIONS[int(by_earthquake.argmax())]
    factor = aashto.short_period_factor(periods[leading], corner, elastic / at_yield)
    moved, case = factor * elastic, f"100 % {leading} with 30 %, Rd = {factor:.2f}"

    if limit is None and curve.status != "finished":
        displacement = Check.skipped(
            "displacement", where, _CLAUSES["displacement"], f"the pushover ended early: {curve.reason}"
        )
    else:
        reach, note = (
            (limit.drift, f"limited by {limit.mode.replace('_', ' ')}")
            if limit
            else (curve.peak_drift, "no failure found")
        )
        displacement = Check(
            "displacement", where, _CLAUSES["displacement"], moved, reach * length, "length", case, note
        )
    allowed = demand.seismic.ductility_limits.get(direction) or aashto.ductility_limit(layout, direction)
    offset, strength = moved / (2 if layout.is_framed(direction) else 1), capacity.caltrans.section.plastic_moment
    return [
        displacement,
        Check("ductility demand", where, _CLAUSES["ductility demand"], moved / at_yield, allowed, "", case),
        Check(
            "P-delta",
            where,
            _CLAUSES["P-delta"],
            layout.head_load * offset,
            aashto.P_DELTA_SHARE * strength,
            "moment",
            case,
        ),
    ]
