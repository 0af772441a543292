"""The axial load on each pile under a rigid cap, once the columns on it have hinged."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from pierlab.analyses.for_checks.overstrength import Overstrength
from pierlab.analyses.for_checks.pile_groups import CapLoads, head_moments, pile_foundation
from pierlab.builders.specs import FoundationSpec, PileSpec
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.foundations import DrilledShafts, PileCap, is_shared
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.working import Term, by_value, given, lines_of, most, resultant, total

UNBALANCED = given("M_h", 0.0, "moment", "the piles found no equilibrium in their soil under the overstrength shear")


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


@dataclass(frozen=True)
class PileLoad:
    spec: PileSpec
    name: str
    way: str  # of the sway; empty where none adds to it
    sign: int  # 1 for its greatest compression, and −1 for its least
    dead: Term
    swayed: Term  # what hinging adds to that, or takes from it


def pile_loads(
    model: Model, layout: PierLayout, hinging: dict[Direction, list[Overstrength]], reported: list[Direction]
) -> Iterator[PileLoad]:
    """In each `reported` direction, and obliquely, where a corner pile takes most."""
    foundation, count = pile_foundation(model, layout), layout.pier.columns.count
    piles = _piles(foundation)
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
                yield PileLoad(pile.spec, case, way, sign, dead, swayed)


def _cases(pile: _Pile, sways: dict[Direction, list[_Sway]], reported: list[Direction], sign: int) -> dict[str, Term]:
    added = {way: term for way, each in sways.items() if (term := _added(pile, way, each, sign))}
    cases = {str(way): added[way] for way in reported if way in added}

    def behind(way: Direction, term: Term) -> list[Term]:
        """A reported direction has its own working."""
        return [line for line in lines_of(term) if line is UNBALANCED] if way in reported else [term]

    if len(added) == 2:
        both = [
            given(f"N_E,{way[0].upper()}", max(x.value, 0), "force", x.meaning, after=behind(way, x))
            for way, x in added.items()
        ]
        cases["oblique"] = resultant(*both).named("N_E,o", "force", "the same, in the worst direction between them")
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
            whole += UNBALANCED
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
