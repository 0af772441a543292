"""A pier's columns against the design earthquake, by the AASHTO Guide Specifications or Caltrans's SDC."""

import functools
import math
from dataclasses import dataclass, field, replace

import numpy as np

from pierlab.analyses.drivers.section import SectionResult, moment_curvature
from pierlab.analyses.for_checks.overstrength import HingedColumn, Overstrength, Place, mechanism, overstrength
from pierlab.analyses.linear.response_spectrum import SpectrumResult
from pierlab.assessment.capacity.pier_capacity import PierCapacity
from pierlab.assessment.check import Check, worst
from pierlab.assessment.code_checks.movement import Movement, movement, reach
from pierlab.assessment.strength import column_shear_capacity
from pierlab.codes import aashto, caltrans, shear
from pierlab.codes.criteria import Criteria
from pierlab.codes.spectra import design_category
from pierlab.description.layout import PierLayout, ShearZone
from pierlab.description.model import Model
from pierlab.description.parts.piers import Direction
from pierlab.mechanics.sections.jackets import jacket_tie_ratio
from pierlab.units import GRAVITY
from pierlab.working import Basis, Term, given, least, most, total

_NAMES = ("displacement", "ductility demand", "P-delta", "shear at overstrength", "least ties", "lateral strength")


@dataclass(frozen=True, eq=False)
class CheckedPier:
    """In one direction."""

    capacity: PierCapacity = field(repr=False)
    checks: list[Check] = field(repr=False)
    hinging: list[Overstrength] = field(default_factory=list, repr=False)  # in each sense; none without a demand
    displacement: float = math.nan  # the demand
    magnifier: float = 1.0  # Rd


def leaning_checks(layout: PierLayout, direction: Direction, criteria: Criteria) -> list[Check]:
    reason = (
        "the pier has no strength of its own this way, and leans on the deck; its pins must follow the displacement"
    )
    return [Check.skipped("displacement", f"{layout.name}, {direction}", criteria.clause("displacement"), reason)]


def check_pier(
    model: Model, capacity: PierCapacity, others: list[PierCapacity], demands: list[SpectrumResult]
) -> CheckedPier:
    """Under the worst of the demands. `others` may hold this pier's capacity in its other direction."""
    layout, where = capacity.layout, f"{capacity.layout.name}, {capacity.curve.direction}"
    if not demands or layout.pier.columns.model == "elastic":
        reason = "the columns are modelled as elastic" if demands else "the description has no [seismic] table"
        return CheckedPier(
            capacity, [Check.skipped(x, where, Criteria(model.seismic).clause(x), reason) for x in _NAMES]
        )
    hinging = overstrength(model, layout, capacity.curve, demands[0].seismic.overstrength_factor)
    each_alone = [bound for demand in demands for bound in demand.bounds or [demand]]
    crosswise = next((x for x in others if x.layout.name == layout.name and x is not capacity), None)
    # Where the demands give one ratio, the first is shown.
    moved = sorted(((x, movement(capacity, crosswise, x)) for x in each_alone), key=lambda x: -x[1].ductility.value)
    by_demand = [_PierChecks(model, capacity, demand, where, size).all(hinging) for demand, size in moved]
    return CheckedPier(
        capacity,
        [worst(bounds) for bounds in zip(*(each.checks for each in by_demand), strict=True)],
        max((each.hinging for each in by_demand), key=lambda senses: senses[0].shears.sum()),
        max(each.displacement for each in by_demand),
        max(each.magnifier for each in by_demand),
    )


class _PierChecks:
    def __init__(
        self, model: Model, capacity: PierCapacity, demand: SpectrumResult, where: str, moved: Movement
    ) -> None:
        self._model, self._capacity, self._demand, self._where, self._moved = model, capacity, demand, where, moved
        self._layout, self._direction = capacity.layout, capacity.curve.direction
        self._criteria, self._zone = Criteria(demand.seismic), design_category(demand.seismic)

    def all(self, hinging: list[Overstrength]) -> CheckedPier:
        layout, moved = self._layout, self._moved
        # In a bent, overturning could yield one wall and leave its share to the others.
        is_lone = aashto.is_strong_way_of_a_wall(layout.column.section, self._direction) and not layout.is_framed(
            self._direction
        )
        if is_lone and moved.ductility.value <= 1:
            hinging = [replace(x, columns=list(map(self._unyielded, layout.column_names, x.columns))) for x in hinging]
        checks = [
            self._displacement(),
            self._ductility(),
            self._p_delta(),
            worst(self._shear(*each) for x in hinging for each in zip(layout.column_names, x.columns, strict=True)),
            worst(self._ties(zone) for zone in layout.shear_zones(self._direction) if zone.in_hinge),
            self._lateral_strength(),
            *self._beside_jackets(),
        ]
        return CheckedPier(self._capacity, checks, hinging, moved.size.value, moved.magnifier)

    def _check(self, name: str, demand: Term, capacity: Term, case: str, note: str = "") -> Check:
        return Check.of(name, self._where, self._criteria.clause(name), demand, capacity, case, note)

    def _displacement(self) -> Check:
        curve, limit = self._capacity.curve, self._capacity.governing
        if limit is None and curve.status != "finished":
            reason = f"the pushover ended early: {curve.reason}"
            return Check.skipped("displacement", self._where, self._criteria.clause("displacement"), reason)
        note = f"limited by {limit.mode.replace('_', ' ')}" if limit else "no failure found"
        return self._check("displacement", self._moved.size, reach(self._capacity), self._moved.case, note)

    def _ductility(self) -> Check:
        stated, is_caltrans = self._demand.seismic.ductility_limits.get(self._direction), self._criteria.is_caltrans
        usual = (caltrans if is_caltrans else aashto).ductility_limit(self._layout, self._direction)
        is_recalled = not stated and (is_caltrans or self._layout.column.section.shape == "wall")
        limit = given("μ_max", stated or usual, "", "its limit", "unconfirmed" if is_recalled else "")
        return self._check("ductility demand", self._moved.ductility, limit, self._moved.case)

    def _p_delta(self) -> Check:
        layout, moved, ratio = self._layout, self._moved, self._layout.moment_ratio(self._direction)
        size = given("Δ_D", moved.size.value, "length", "displacement demand, from the check of displacement")
        offset = most(
            given("Δ_W", moved.of_deck, "length", "movement of the deck's weight, with Rd and the bearings"), size
        )
        if ratio:
            meaning = "the share of the column's movement that lies beyond its point of contraflexure"
            offset -= given("k", min(ratio, 1.0) / (1 + ratio), "", meaning) * size
        offset = offset.named("Δ_r", "length", "from the weight to the hinge")
        moment = given("P_dl", layout.head_load, "force", "dead load on the column's top") * offset
        plastic = given(
            "M_p",
            self._curve(None, "base" if layout.leads_at_base(self._direction) else "top").plastic_moment,
            "moment",
            "plastic moment under dead load",
        )
        allowed = (aashto.P_DELTA_SHARE * plastic).named("M_max", "moment", "its limit")
        return self._check("P-delta", moment.named("M_PΔ", "moment", "P-delta moment"), allowed, moved.case)

    def _curve(self, section: str | None, place: Place) -> SectionResult:
        """Under dead load. Without a `section` it is that of the main hinge."""
        layout, main = self._layout, self._capacity.caltrans.section
        is_bare = layout.column.section.jacket and not layout.jacket_reach(place == "base")
        if section is None and not is_bare:
            return main
        model = self._model.as_built() if is_bare else self._model
        return moment_curvature(model, section or main.name, layout.base_load, self._direction)

    def _unyielded(self, name: str, column: HingedColumn) -> HingedColumn:
        force, moment = (self._demand.response(f"{name} base", f"{x}_{self._direction}") for x in ("shear", "moment"))
        if force >= column.shear.value:
            return column
        elastic = given("V_e", force, "force", "the elastic shear, as the wall does not yield", after=[column.shear])
        return replace(column, shear=elastic, base_moment=moment, base_strength=moment)

    def _shear(self, name: str, column: HingedColumn) -> Check:
        assumed = 1.0 if self._criteria.is_caltrans else aashto.ASSUMED_DUCTILITY.get(self._zone, 1.0)
        reached = given("μ_D", self._moved.ductility.value, "", "ductility demand")
        ductility = most(reached, assumed).named("μ", "", "the ductility that shear strength is taken at")
        load = given("P_u", column.load, "force", "axial load at the hinge that carries less")
        strength = column_shear_capacity(self._model, self._layout, load, self._direction, ductility, self._criteria)
        case = f"{name.removeprefix(self._layout.name).strip()} at {self._demand.seismic.overstrength_factor:g} Mp"
        case = "the elastic force, as the wall does not yield" if column.shear.symbol == "V_e" else case
        return self._check("shear at overstrength", column.shear, strength, f"{case}, μ = {ductility.value:.2f}")

    def _ties(self, zone: ShearZone) -> Check:
        section, direction, stated = zone.solid.section, self._direction, self._demand.seismic.least_tie_ratio
        by_volume, ratio = shear.counts_ties_by_volume(section), shear.tie_ratio(section, direction)
        case = ("ρs, by volume" if by_volume else "ρw = Av / (b s)") + ", with the jacket" * zone.is_jacketed
        if zone.is_jacketed:
            added = jacket_tie_ratio(self._model, section, direction == "longitudinal") * (1 + by_volume)
            ratio += given("ρ_j", added, "", "the ties that would carry the jacket's shear", "unconfirmed")
            ratio = ratio.named("ρ_total", "", "with the jacket")
        if stated is not None:
            needed: Term | None = given("ρ_min", stated, "", "the least tie ratio, as described")
        elif self._criteria.is_caltrans:
            needed = caltrans.least_tie_ratio(replace(self._layout, column=zone.solid), direction)
        else:
            basis: Basis = "" if by_volume and self._zone > 2 else "unconfirmed"
            usual = aashto.least_tie_ratio(section, direction, self._zone)
            needed = given("ρ_min", usual, "", f"the least tie ratio in category {'ABCD'[self._zone - 1]}", basis)
        return self._check("least ties", needed, ratio, case) if needed else self._ties_by_ductility()

    def _ties_by_ductility(self) -> Check:
        found, case = self._capacity.caltrans, "outside the code's table, so by the local ductility capacity"
        needed = given("μ_c,min", caltrans.LEAST_LOCAL_DUCTILITY, "", "the least local ductility capacity")
        if found.working is None:
            note = f"the Caltrans equations do not hold, as {found.note}; give seismic.least_tie_ratio"
            return self._check("least ties", needed, given("μ_c", math.nan, "", "local ductility capacity"), case, note)
        return self._check("least ties", needed, found.working, case)

    def _lateral_strength(self) -> Check:
        """Against the pier's dead load, or in a bridge the weight whose inertia it carries, if that is more."""
        layout, demand, columns = self._layout, self._demand, self._layout.pier.columns
        dead = columns.count * (layout.head_load + layout.column_weight / 2)
        weight = given("W_dl", dead, "force", "dead load of the deck, the cap and half of the columns")
        if layout.hold:
            rows = [demand.labels.index((f"{name} base", f"shear_{self._direction}")) for name in layout.column_names]
            share = min(float((demand.responses[:, rows].sum(axis=1) / list(demand.base_shears.values())).max()), 1.0)
            whole = given("W", demand.modes.total_mass * GRAVITY, "force", "weight of the bridge")
            weight = most(weight, given("k", share, "", "this pier's share of the elastic base shear") * whole)

        @functools.cache
        def moment(section: str, place: Place) -> Term:
            curve = self._curve(None if columns.is_plain else section, place)
            if self._criteria.is_caltrans:
                return given(f"M_p,{place}", curve.plastic_moment, "moment", f"plastic moment of section {section}")
            return given(
                f"M_ne,{place}", curve.nominal_moment, "moment", f"expected nominal moment of section {section}"
            )

        shears = [mechanism(column, self._direction, moment).shear for column in layout.by_column]
        hinged = given("n", columns.count, "", "columns") * shears[0] if columns.count > 1 else shears[0]
        if columns.heights:
            hinged = total(each.suffixed(str(at), f"column {at}") for at, each in enumerate(shears, 1))
        pushed = given(
            "V_push",
            self._pushed_strength(),
            "force",
            "the pushover's peak before a hinge or a pile fails, with the loss to P-delta given back",
        )
        case = f"the columns at {'Mp' if self._criteria.is_caltrans else 'Mne'}"
        return self._check(
            "lateral strength",
            (aashto.LEAST_STRENGTH * weight).named("V_min", "force", "the least lateral strength"),
            least(hinged, pushed).named("V", "force", "the pier's lateral strength"),
            case if hinged.value <= pushed.value else "the pushover's peak",
        )

    def _pushed_strength(self) -> float:
        """It is the less where a cap or a pile yields before the columns. What P-delta took from it is given back."""
        layout, curve = self._layout, self._capacity.curve
        weight = layout.pier.columns.count * layout.head_load * layout.pier.p_delta
        first_order = (
            np.abs(curve.carried_shear) + weight * np.abs(curve.drift) * layout.drift_length / layout.pier.height
        )
        end = curve.first("ultimate", "pile_yield")
        return float(first_order[: int(end.step) + 1 if end else None].max())

    def _beside_jackets(self) -> list[Check]:
        """The displacement capacity holds only if the column hinges inside its jackets."""
        ratios = [x for hinge in self._capacity.curve.hinges if (x := hinge.hinge.member.beside_jacket) is not None]
        if not ratios:
            return []
        name, case = "moment beside the jacket", "over the bare section's Mp"
        used, limit = max(ratios, key=lambda term: term.value), given("u_max", 1.0, "", "its limit")
        return [Check.of(name, self._where, "capacity protection", used, limit, case)]
