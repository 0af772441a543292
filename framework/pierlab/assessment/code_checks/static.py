"""Deflections, and the columns' strength under every combination."""

import functools
import itertools
import re
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from pierlab.analyses.drivers.statics import StaticsResult
from pierlab.analyses.linear.load_effects import Effects, together
from pierlab.arrays import Floats
from pierlab.assessment.check import Check, worst
from pierlab.assessment.strength import column_shear_capacity, demand_and_strength, shear_capacity
from pierlab.builders.deck import deck_station
from pierlab.codes import aashto
from pierlab.description.demands.loads import Combination, Loads
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.piers import DIRECTIONS
from pierlab.description.sections.any_section import Section
from pierlab.mechanics.sections.cross_section import cross_section
from pierlab.mechanics.sections.interaction import StressBlock, Surface, interaction_surface
from pierlab.working import Term, given, resultant, total

_FORCES = ("axial_load", "moment_longitudinal", "moment_transverse", "shear_longitudinal", "shear_transverse")
# Ways in which the axial load and the two moments can be worst together.
_TURNS = np.arange(16) * np.pi / 8
_DIRECTIONS = np.array(
    [(lean, np.cos(turn), np.sin(turn)) for lean in (-1e3, -0.4, -0.1, 0.0, 0.1, 0.4, 1e3) for turn in _TURNS]
)
_SHEARING = np.array([[-1e-3, 1], [-1e-3, -1]])  # either way, under the least axial load
_EXTREME_FACTOR = 0.9
_NOISE = 1e-3  # N, or N·m
_FLEXURE, _SHEAR = "AASHTO LRFD 5.7.4", "AASHTO Seismic 8.6"


def deflection_checks(result: StaticsResult, loads: Loads) -> list[Check]:
    """Each span's, from the line through its supports."""
    checks = []
    for name, load, quantity, key in (("deflection", "PL", "deflection", "pedestrian"), ("sway", "WS", "sway", "wind")):
        for number, span in enumerate(result.spec.spans, 1):
            if load not in result.loads:
                checks.append(Check.skipped(name, f"span {number}", "AASHTO Pedestrian 5", f"loads.{key} is not given"))
                continue
            effects, shares = result.loads[load], (span.stations - span.start) / span.length
            rows = effects.rows[
                :, [result.labels.index((deck_station(number, at), quantity)) for at in range(len(shares))]
            ]
            bent = replace(effects, rows=rows - np.outer(rows[:, 0], 1 - shares) - np.outer(rows[:, -1], shares))
            furthest = max(bent.largest().max(), -bent.largest(-1).min())
            moved = given(
                "δ", furthest, "length", f"greatest {quantity} under {load}, from the line through the supports"
            )
            length, ratio = (
                given("L", span.length, "height", "span"),
                given("n", loads.deflection_limit, "", "span over its limit"),
            )
            limit = (length / ratio).named("δ_max", "length", "its limit")
            checks.append(Check.of(name, f"span {number}", "AASHTO Pedestrian 5", moved, limit, f"{load}, unfactored"))
    return checks


def column_checks(model: Model, result: StaticsResult) -> list[Check]:
    """For each pier, the worst combination for P-M-M and for shear, and any that could not be made."""
    kinds = {name: ways[0].kind for name, ways in result.combinations.items() if ways[0].kind != "service"}
    checks = [
        Check.skipped(
            f"columns under {name}", "every pier", _FLEXURE, f"{' and '.join(result.lacking(name))} is not given"
        )
        for name in kinds
        if result.lacking(name) and result.spec.piers
    ]

    @functools.cache
    def surface(kind: str, jacketed: bool, name: str) -> Surface:
        section = cross_section(model, name, jacketed)
        nominal = interaction_surface(section, StressBlock.aci(section.concrete_strength))
        return replace(
            nominal, factors=aashto.flexure_factors(nominal.tension_strain) if kind == "strength" else _EXTREME_FACTOR
        )

    for layout in (pier.layout for pier in result.spec.piers):
        found = [
            check
            for name, kind in kinds.items()
            if not result.lacking(name)
            for check in _under(model, result, layout, name, functools.partial(surface, kind, layout.is_all_jacketed))
        ]
        checks += [
            worst(each for each in found if each.name == name) for name in dict.fromkeys(each.name for each in found)
        ]
    return checks


def _under(
    model: Model, result: StaticsResult, layout: PierLayout, combination: str, surface_of: Callable[[str], Surface]
) -> list[Check]:
    columns, checks = layout.pier.columns, []
    directions = _DIRECTIONS * (max(layout.column.section.extent), 1.0, 1.0)
    # An earthquake's shear is the hinges', which the pushover checks; and its moments are largest at the ends.
    seismic = any("EQ" in each.factors for each in result.combinations[combination])
    # By place: its section, the end whose forces it follows from, and its height above that end.
    places = {"base": (columns.base_section or columns.section, "base", 0.0), "top": (columns.sections[-1], "top", 0.0)}
    if columns.flare_length:
        places["below the flare"] = columns.section, "top", -columns.flare_length
    if layout.name in result.impact_levels and not seismic:
        places["at the impact"] = columns.section, "base", result.impact_levels[layout.name]
    alternatives = zip(result.combinations[combination], result.parts(combination), strict=True)
    for (alternative, parts), column, (place, (section, end, level)) in itertools.product(
        alternatives, layout.column_names, places.items()
    ):
        picking, where, surface = _picking(result, f"{column} {end}", level), f"{column} {place}", surface_of(section)
        found = _acting(result, alternative, parts, picking[:, :3], directions)
        forces, rows = np.unique([each.values.sum(axis=0) for each in found], axis=0, return_index=True)
        pairs = (demand_and_strength(surface, *each) for each in forces.tolist())
        ratios = [demand / strength if strength > 0 else np.inf for demand, strength in pairs]
        bent, pressed = (found[rows[np.argmax(measure)]] for measure in (ratios, forces[:, 0]))
        checks.append(_flexure(bent, surface, where, combination))
        checks.append(_axial(pressed, surface, model.sections[section], where, combination))
        for direction, index in () if seismic or level > 0 else zip(DIRECTIONS, (3, 4), strict=True):
            for sheared in _acting(result, alternative, parts, picking[:, [0, index]], _SHEARING):
                load = sheared.combined(0, "P", "force", "axial load")
                capacity = shear_capacity(model, section if end == "top" else columns.section, load, direction)
                if layout.column.section.jacket:
                    capacity = column_shear_capacity(model, layout, load, direction)
                shear = abs(sheared.combined(1, "V", "force", "shear")).named("V", "force", "its size")
                checks.append(Check.of("shear", where, _SHEAR, shear, capacity, f"{combination}, {direction}"))
    return checks


@dataclass(frozen=True)
class _Acting:
    """One way in which a combination's loads act together."""

    combination: Combination
    factors: list[float]  # by load
    values: Floats  # factored, by load and response

    def combined(self, response: int, symbol: str, quantity: str, meaning: str) -> Term:
        start, by_load = symbol + ("," if "_" in symbol else "_"), self.values[:, response].tolist()
        parts = [
            factor
            * given(
                start + re.sub(r"\W", "", load),
                value / factor,
                quantity,
                f"from {load}" + ", over R" * (load == "EQ" and quantity == "moment"),
            )
            for load, factor, value in zip(self.combination.factors, self.factors, by_load, strict=True)
            if abs(value) > _NOISE
        ]
        name = f"{start}u"
        return total(parts).named(name, quantity, f"factored {meaning}") if parts else given(name, 0, quantity, meaning)


def _acting(
    result: StaticsResult, combination: Combination, parts: list[Effects], picking: Floats, directions: Floats
) -> list[_Acting]:
    """For each direction. A load with two factors took the greater if that alone gives the same."""
    bounds = np.array([x if isinstance(x, tuple) else (x, x) for x in combination.factors.values()])
    at_most = [result.loads[load].times(most) for load, (_, most) in zip(combination.factors, bounds, strict=True)]
    values = together(parts, picking, directions)
    factors = np.where(np.isclose(values, together(at_most, picking, directions)).all(axis=2).T, *bounds.T[::-1])
    return [_Acting(combination, own.tolist(), values[:, at]) for at, own in enumerate(factors)]


def _flexure(acting: _Acting, surface: Surface, where: str, case: str) -> Check:
    load = acting.combined(0, "P", "force", "axial load")
    along, across = (
        acting.combined(at, f"M_{way[0].upper()}", "moment", f"{way} moment") for at, way in enumerate(DIRECTIONS, 1)
    )
    _, strength = demand_and_strength(surface, load.value, along.value, across.value)
    factor = "0.75 to 0.9, by the bars' strain" if acting.combination.kind == "strength" else f"{_EXTREME_FACTOR:g}"
    meaning = f"strength in the moment's direction under that load, from the interaction surface with φ = {factor}"
    demand = resultant(along, across).named("M_u", "moment", "resultant moment")
    return Check.of("P-M-M", where, _FLEXURE, demand, given("φM_n", strength, "moment", meaning, after=[load]), case)


def _axial(acting: _Acting, surface: Surface, section: Section, where: str, case: str) -> Check:
    squash = given("φP_o", surface.axial_range[1], "force", "the top of the factored interaction surface")
    limit = (0.85 if section.ties and section.ties.type == "spiral" else 0.8) * squash
    load = acting.combined(0, "P", "force", "axial load")
    return Check.of("axial load", where, _FLEXURE, load, limit.named("P_r", "force", "the greatest axial load"), case)


def _picking(result: StaticsResult, end: str, above: float) -> Floats:
    """From all responses to `_FORCES` at a height above a column's end. A positive moment compresses the positive face."""
    matrix = np.zeros((len(result.labels), len(_FORCES)))
    axial, about_y, about_x, along_x, along_y = (result.labels.index((end, force)) for force in _FORCES)
    matrix[[axial, about_y, about_x, along_x, along_y], range(5)] = 1, -1, 1, 1, 1
    matrix[along_x, 1] = matrix[along_y, 2] = above
    return matrix
