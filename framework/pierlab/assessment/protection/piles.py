"""Piles in compression and tension under a rigid cap, once the columns on it have hinged."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from pierlab.analyses.for_checks.overstrength import Overstrength
from pierlab.analyses.for_checks.pile_groups import CapLoads, head_moments, pile_foundation
from pierlab.assessment.check import Check, worst
from pierlab.builders.specs import FoundationSpec, PileSpec
from pierlab.codes.criteria import Criteria
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.foundations import DrilledShafts, PileCap, is_shared
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.description.parts.piles import ConcretePile
from pierlab.working import Term, by_value, given, least, most, resultant, total

_UPLIFT_FACTORS = {"aashto": 0.8, "caltrans": 1.0}
_UNKNOWN = given("M_h", 0.0, "moment", "the piles found no equilibrium in their soil under the overstrength shear")


@dataclass(frozen=True)
class _Pile:
    """With its load for a unit of the vertical force, and of the overturning moment each way."""

    spec: PileSpec
    name: str
    of_weight: Term
    of_moment: dict[Direction, Callable[[Term], Term]]  # none along which the piles stand in one row


@dataclass(frozen=True)
class _Sway:
    """What one sense of sway adds at the piles' heads."""

    load: Term | None
    moment: Term | None


def has_piles(model: Model, layout: PierLayout) -> bool:
    return isinstance(model.foundations.get(layout.pier.foundation or ""), PileCap | DrilledShafts)


def pile_checks(
    model: Model, layout: PierLayout, hinging: dict[Direction, list[Overstrength]], reported: list[Direction]
) -> list[Check]:
    """In each `reported` direction, and obliquely, where a corner pile takes most."""
    foundation, count = pile_foundation(model, layout), layout.pier.columns.count
    piles, found = _piles(foundation), dict[tuple[str, int], list[Check]]()
    bodies = [list(range(count))] if is_shared(foundation.described) else [[at] for at in range(count)]
    for body in bodies:
        weight = given(
            "P_dl", sum(layout.by_column[at].base_load for at in body), "force", "dead load of the columns' base"
        )
        if foundation.cap_weight:
            weight += given("W_f", foundation.cap_weight, "force", "weight of the pile cap")
        sways = {
            way: _sways(foundation, layout, body, way, senses, way in piles[0].of_moment)
            for way, senses in hinging.items()
        }
        for pile, sign in itertools.product(piles, (1, -1)):
            dead = (weight * pile.of_weight).named("N_D", "force", "the pile's dead load")
            case = pile.name + f" of column {body[0] + 1}" * (len(bodies) > 1)
            for way, swayed in _cases(pile, sways, reported, sign).items():
                check = _check(model, pile.spec, f"{layout.name} piles{way}", dead, swayed, sign, case)
                found.setdefault((way, sign), []).append(check)
    return [worst(checks) for checks in found.values()]


def _cases(pile: _Pile, sways: dict[Direction, list[_Sway]], reported: list[Direction], sign: int) -> dict[str, Term]:
    added = {way: term for way, each in sways.items() if (term := _added(pile, way, each, sign))}
    cases = {f", {way}": added[way] for way in reported if way in added}
    if len(added) == 2:
        both = [
            given(f"N_E,{way[0].upper()}", max(x.value, 0), "force", x.meaning, after=[] if way in reported else [x])
            for way, x in added.items()
        ]
        cases[", oblique"] = resultant(*both).named("N_E,o", "force", "the same, in the worst direction between them")
    return cases or {"": given("N_E", 0.0, "force", "overturning is resisted by bending, and adds no axial load")}


def _piles(foundation: FoundationSpec) -> list[_Pile]:
    if isinstance(foundation.described, DrilledShafts):
        return [_Pile(foundation.piles[0], "the shaft", given("a", 1.0, "", "a shaft carries its column alone"), {})]
    placed = [(spec, place) for spec in foundation.piles for place in spec.places]
    places = np.array([place for _, place in placed])
    by_spec = {spec: spec.supports.axial_stiffness(spec.section.axial_stiffness) for spec in foundation.piles}
    stiffness = np.array([by_spec[spec] for spec, _ in placed])
    # Piles that stand within their own width of a line are one row, and bend instead.
    has_lever = np.ptp(places, axis=0) > min(min(spec.section.extent.values()) for spec in foundation.piles)
    centre = np.average(places, axis=0, weights=stiffness)
    centred = (places - centre) * has_lever
    inertia = centred.T @ (centred * stiffness[:, None])
    by_moment = stiffness[:, None] * centred @ np.linalg.pinv(inertia, 1e-9)
    by_weight = stiffness / stiffness.sum() - by_moment @ centre
    is_plain = (
        np.allclose(stiffness, stiffness[0])
        and np.allclose(centre * has_lever, 0)
        and abs(inertia[0, 1]) <= 1e-9 * inertia.max()
    )
    ways = [(axis, way) for axis, way in enumerate(DIRECTIONS) if has_lever[axis]]

    def place(at: int) -> list[Term]:
        ways = zip("xy", ("along", "across"), places[at].tolist(), strict=True)
        return [given(name, size, "height", f"the pile's place {way} the bridge") for name, way, size in ways]

    def share(at: int, axis: int) -> Callable[[Term], Term]:
        name = "xy"[axis]
        if not is_plain:
            factor = given(f"b_{name}", by_moment[at, axis], "curvature", "its share of a moment, under a rigid cap")
            return lambda moment: moment * factor
        arm = place(at)[axis]
        squares = given(
            f"Σ{name}²", float((places[:, axis] ** 2).sum()), "surface", "the squares of those, for all piles"
        )
        return lambda moment: moment * arm / squares

    return [
        _Pile(
            spec,
            f"{spec.name} {at + 1} of {len(placed)}",
            1 / given("n", len(placed), "", "piles")
            if is_plain
            else given("a", by_weight[at], "", "its share of a vertical load, under a rigid cap", after=place(at)),
            {way: share(at, axis) for axis, way in ways},
        )
        for at, (spec, _) in enumerate(placed)
    ]


def _sways(
    foundation: FoundationSpec,
    layout: PierLayout,
    body: list[int],
    way: Direction,
    senses: list[Overstrength],
    has_lever: bool,
) -> list[_Sway]:
    """Moments are about the heads' level, and positive where they press on the piles towards +x or +y."""
    sways, loads, is_shared_cap = [], [], len(body) > 1
    for sense in senses:
        columns, sign = [sense.columns[at] for at in body], sense.sense
        dead = [layout.by_column[at].base_load for at in body]
        gained = [column.base_load - load for column, load in zip(columns, dead, strict=True)]
        shear = given("V_o", sum(x.shear.value for x in columns), "force", "the columns' shear at overstrength")
        moment = given("M_po", sum(x.base_strength for x in columns), "moment", "their moments at the base")
        if is_shared_cap and layout.is_framed(way):
            moment += _couple(layout, sense)
        if is_shared_cap and any(layout.base_levels):
            raised = float(np.dot(sense.shears, layout.base_levels))
            moment += given("M_z", raised, "moment", "each shear times its base's level")
        added = (
            None
            if is_shared_cap or abs(gained[0]) < 1e-6 * dead[0]
            else given("ΔP", gained[0], "force", "the column's load at overstrength, less its dead load")
        )
        sways.append((sign, added, shear, moment))
        loads.append(CapLoads(way, sum(dead) + sum(gained), shear.value, moment.value))
    if not (has_lever and isinstance(foundation.described, PileCap)):
        return [_Sway(added, None) for _, added, _, _ in sways]
    depth, found = given("D_f", foundation.described.thickness, "height", "thickness of the pile cap"), []
    for (sign, added, shear, moment), held in zip(sways, head_moments(foundation, loads), strict=True):
        whole = moment + shear * depth
        if math.isnan(held):
            whole += _UNKNOWN
        elif held:
            meaning = "the moments in the piles' heads, by an analysis of the group in its soil; no relief is counted"
            whole += most(given("M_h", held, "moment", meaning), 0)
        whole = (whole if sign > 0 else -whole).named("M", "moment", f"{way} overturning at the piles' heads")
        found.append(_Sway(added, whole))
    return found


def _couple(layout: PierLayout, hinging: Overstrength) -> Term:
    parts = [
        given(f"P_{at}", column.base_load, "force", f"load at the base of column {at}")
        * given(f"e_{at}", hinging.sense * offset, "height", "its distance from the centre, along the sway")
        for at, (column, offset) in enumerate(zip(hinging.columns, layout.column_offsets, strict=True), 1)
        if offset
    ]
    return total(parts).named("M_P", "moment", "the couple of the columns' axial loads")


def _added(pile: _Pile, way: Direction, sways: list[_Sway], sign: int) -> Term | None:
    """The most that hinging in this direction adds to its compression, or with a `sign` of −1 takes from it."""
    found = []
    for sway in sways:
        parts = [sway.load * pile.of_weight] if sway.load else []
        parts += [pile.of_moment[way](sway.moment)] if sway.moment else []
        if parts:
            meaning = f"what {way} hinging {'adds to' if sign > 0 else 'takes from'} it"
            found.append((total(parts) if sign > 0 else -total(parts)).named("N_E", "force", meaning))
    return max(found, key=by_value, default=None)


def _check(model: Model, spec: PileSpec, where: str, dead: Term, swayed: Term, sign: int, case: str) -> Check:
    criteria, pile, section = Criteria(model.seismic), model.piles[spec.name], spec.section
    strength = (
        abs(model.axial_capacity(pile.section)[sign > 0]) if isinstance(pile, ConcretePile) else section.steel_strength
    )
    own = given("N_s", strength, "force", "the pile's own axial strength")
    if sign > 0:
        weight = section.weight_per_length * spec.supports.stations[-1].below_head
        demand = (dead + swayed + given("W_p", weight, "force", "the pile's weight")).named("C", "force", "compression")
        soil, factor = spec.supports.compression_capacity, given("φ", 1.0, "", "resistance factor")
    else:
        demand, soil = most(swayed - dead, 0).named("T", "force", "tension"), spec.supports.tension_capacity
        factor = criteria.factor("uplift_factor", "φ", _UPLIFT_FACTORS[criteria.name], "resistance factor for uplift")
    source = "by its skin friction" + " and its tip" * (sign > 0) if pile.length else "as described"
    resistance = given("R_n", soil if math.isfinite(soil) else math.nan, "force", f"the soil's resistance, {source}")
    capacity, note = least(factor * resistance, own).named("R", "force", "the pile's capacity"), ""
    if demand.value == 0 or (math.isinf(soil) and demand.value > strength):
        capacity, note = (capacity if capacity.value > 0 else own), "no pile lifts" * (demand.value == 0)
    elif math.isinf(soil):
        note = f"piles.{spec.name}.{'compression' if sign > 0 else 'tension'}_capacity is not given"
    name = "pile compression" if sign > 0 else "pile tension"
    check = Check.of(name, where, criteria.clause("pile loads"), demand, capacity, case, note)
    if _UNKNOWN in check.working:  # the demand is then a lower bound
        return replace(check, demand=demand.value if check.verdict == "fail" else math.nan, note=_UNKNOWN.meaning)
    return check
