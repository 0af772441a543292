"""One pier's capacity design: its steel for a behaviour factor, and the factor that this steel earns."""

import itertools
import math
from dataclasses import replace

from pierlab.analyses.drivers.section import moment_curvature
from pierlab.analyses.for_checks.held_piers import push_pier
from pierlab.analyses.for_checks.overstrength import mechanism
from pierlab.analyses.for_checks.restraints import Restraint
from pierlab.analyses.linear.response_spectrum import ORTHOGONAL
from pierlab.analyses.pushing.pushover_result import PushoverResult
from pierlab.assessment.check import Check, worst
from pierlab.assessment.design.pier_design import ByDirection, PierDesign, Round
from pierlab.assessment.design.reinforcing import design_surface, most_multiple, steel_multiple, with_steel
from pierlab.assessment.strength import demand_and_strength, shear_capacity
from pierlab.codes import rpoa
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.mechanics.members.hinge_length import span_term, worked_hinge_length
from pierlab.mechanics.sections.cross_section import cross_section
from pierlab.working import Term, by_value, given, least, most, resultant

SETTLED = 0.005  # the change in q


class PierDesigner:
    def __init__(
        self,
        model: Model,
        layout: PierLayout,
        restraint: Restraint,
        shears: dict[Direction, Term],
        short: dict[Direction, bool],
    ) -> None:
        """`shears` are one column's, before q."""
        self._model, self._layout, self._restraint, self._short = model, layout, restraint, short
        self._name, self._section = layout.pier.columns.section, layout.column.section
        self._worked_shears, self._shears = shears, {way: shear.value for way, shear in shears.items()}
        self._surface = design_surface(model, self._name)
        self._spans = {
            way: layout.shear_span(way) if layout.is_framed(way) else layout.deck_level for way in DIRECTIONS
        }
        bar, steel = cross_section(model, self._name).largest_bar
        self._hinge_lengths = {
            way: worked_hinge_length("rpoa", span_term(span), bar.diameter, steel) for way, span in self._spans.items()
        }

    def _worked_forces(self, q: ByDirection) -> list[tuple[Term, Term, Term]]:
        """At the hinge, by the 30 % rule and each way round. A bent's outer columns gain and lose by overturning."""
        layout, moments, forces = self._layout, [], {}
        for way, mark in zip(DIRECTIONS, "LT", strict=True):
            shear = given(f"V_{mark}", self._shears[way], "force", f"the column's elastic {way} shear")
            span = given(f"L_{mark}", self._spans[way], "height", "its shear span")
            moment = shear * span / given(f"q_{mark}", q[way], "", "the behaviour factor")
            moments.append(moment.named(f"M_{mark}", "moment", f"{way} design moment"))
        (along, across), offsets = moments, layout.column_offsets
        dead, overturning = given("P_dl", layout.base_load, "force", "dead load"), None
        if len(offsets) > 1:
            lever = len(offsets) * (layout.deck_level / self._spans["transverse"] - 1)
            added = across.value * lever * offsets[-1] / sum(y**2 for y in offsets)
            overturning = given("ΔP", added, "force", "an outer column's load from overturning")
        for (first, second), (i, j, k) in itertools.product(ORTHOGONAL.tolist(), itertools.product((1, -1), repeat=3)):
            load = (dead + k * second * overturning).named("P_u", "force", "axial load") if overturning else dead
            found = load, i * first * along, j * second * across
            forces[tuple(map(by_value, found))] = found
        return list(forces.values())

    def _forces(self, q: ByDirection) -> list[tuple[float, float, float]]:
        return [(load.value, along.value, across.value) for load, along, across in self._worked_forces(q)]

    def _multiple(self, q: ByDirection) -> float:
        lowest = self._model.design.least_steel_ratio * self._section.area / self._section.steel_area
        return max(steel_multiple(self._surface, most_multiple(self._model, self._name), self._forces(q)), lowest)

    def _reinforced(self, multiple: float) -> Model:
        """No more than the most that is allowed, which the checks then report."""
        highest = self._model.design.most_steel_ratio * self._section.area / self._section.steel_area
        return with_steel(self._model, self._name, min(multiple, highest))

    def _curve(self, model: Model, way: Direction) -> rpoa.WorkedCurve:
        sections = (
            moment_curvature(model, self._name, self._layout.base_load, way, negative) for negative in (False, True)
        )
        span, length, is_framed = span_term(self._spans[way]), self._hinge_lengths[way], self._layout.is_framed(way)
        return min((rpoa.capacity_curve(x, span, length, is_framed) for x in sections), key=lambda x: x.ductility.value)

    def _earned(self, curve: rpoa.WorkedCurve, way: Direction) -> Term:
        restraint, largest = self._restraint, given("q_max", self._model.design.largest_q, "", "design.largest_q")
        elastic = self._layout.pier.columns.count * (restraint.of_bearings[way] + restraint.of_foundation[way])
        earned = least(rpoa.behaviour_factor(curve, elastic, self._short[way]), largest)
        return earned.named("q", "", "the behaviour factor that this steel earns")

    def iterate(self) -> tuple[list[Round], bool]:
        """From q = 1: design, draw the capacity curve, and take a new q from it. Also whether that settled."""
        q, rounds, design = dict.fromkeys(DIRECTIONS, 1.0), list[Round](), self._model.design
        for _ in range(design.rounds + 1):
            multiple = self._multiple(q)
            rounds.append(Round(q, multiple * self._section.steel_area))
            if len(rounds) > 1 and all(abs(q[way] / rounds[-2].q[way] - 1) <= SETTLED for way in DIRECTIONS):
                return rounds, True
            model = self._reinforced(multiple)
            q = {way: self._earned(self._curve(model, way), way).value for way in DIRECTIONS}
        return rounds, False

    def finish(self, q: ByDirection, rounds: list[Round], settled: bool) -> PierDesign:
        multiple, layout, design = self._multiple(q), self._layout, self._model.design
        model, area = self._reinforced(multiple), multiple * self._section.steel_area
        pushovers = {way: self._pushed(model, way) for way in DIRECTIONS}
        case = "q = " + " and ".join(f"{each:.3f}" for each in q.values())
        overstrength, protected = self._overstrength(q)
        needed = given("A_s", area, "area", "the least steel that carries every combination, or the least allowed")
        ratio = (needed / given("A_g", self._section.area, "area", "gross area")).named("ρ", "", "steel ratio")
        most_ratio = given("ρ_max", design.most_steel_ratio, "", "its limit")
        checks = [
            self._settling(rounds, settled),
            Check.of("steel ratio needed", layout.name, "design.most_steel_ratio", ratio, most_ratio, case),
            worst(self._flexure(*forces, case) for forces in self._worked_forces(q)),
            *protected,
        ]
        reduced = {way: self._shears[way] / q[way] for way in DIRECTIONS}
        curves = {way: self._curve(model, way) for way in DIRECTIONS}
        return PierDesign(
            layout.name,
            self._shears,
            reduced,
            rounds,
            settled,
            area,
            area / self._section.area,
            {way: curve.plain for way, curve in curves.items()},
            pushovers,
            overstrength,
            checks,
            {way: [self._worked_shears[way], self._earned(curves[way], way)] for way in DIRECTIONS},
            {way: moment_curvature(model, self._name, layout.base_load, way) for way in DIRECTIONS},
        )

    def _settling(self, rounds: list[Round], settled: bool) -> Check:
        last, before = (
            {
                way: given(f"q_{way[0].upper()},{at}", rounds[at].q[way], "", f"{way} q of round {at}")
                for way in DIRECTIONS
            }
            for at in (len(rounds) - 1, len(rounds) - 2)
        )
        change = most(*(abs(last[way] / before[way] - 1) for way in DIRECTIONS)).named("e", "", "the last change in q")
        limit, note = given("e_max", SETTLED, "", "its limit"), "" if settled else "it did not settle"
        return Check.of(
            "q settles", self._layout.name, "Larbi and others, 5", change, limit, f"{len(rounds) - 1} rounds", note
        )

    def _flexure(self, load: Term, along: Term, across: Term, case: str) -> Check:
        _, strength = demand_and_strength(self._surface, load.value, along.value, across.value)
        meaning = "strength in the moment's direction under that load, with BAEL's stress block and the partial factors"
        demand = resultant(along, across).named("M_Ed", "moment", "resultant moment, by the 30 % rule")
        capacity = given("M_Rd", strength, "moment", meaning, after=[load])
        return Check.of("hinge flexure, as described", self._layout.name, "RPOA-2008, BAEL 91", demand, capacity, case)

    def _pushed(self, model: Model, way: Direction) -> PushoverResult:
        """As the curve is: on a fixed base, with the code's hinge length."""
        pier = self._layout.pier
        columns = pier.columns.model_copy(
            update={"hinge": pier.columns.hinge.model_copy(update={"length": self._hinge_lengths[way].value})}
        )
        alone = pier.model_copy(update={"foundation": None, "columns": columns})
        return push_pier(model, replace(self._layout, pier=alone, column=model.solid(self._name)), way, 1, "top")

    def _held_shear(self, way: Direction, moment: Term) -> Term:
        """The deck's hold on a single column's top adds to its shear."""
        return mechanism(
            replace(self._layout, hold=self._restraint.hold), way, lambda *_: moment, upper_bound=True
        ).shear

    def _overstrength(self, q: ByDirection) -> tuple[dict[str, float], list[Check]]:
        """What the described hinge can pass on, which need not be taken above the elastic force."""
        layout, factor, clause = (
            self._layout,
            self._model.design.overstrength_factor,
            "RPOA-2008; strength by AASHTO Seismic 8.6",
        )
        if factor is None:
            return {}, [
                Check.skipped("shear at overstrength", layout.name, clause, "design.overstrength_factor is not given")
            ]
        loads = [load for load, *_ in self._forces(q)]
        forces, checks, outside = dict[str, float](), [], []
        for angle, way in zip((0.0, math.pi / 2), DIRECTIONS, strict=True):
            strength = max(
                self._surface.strength(load, angle + turn) for load in (min(loads), max(loads)) for turn in (0, math.pi)
            )
            resisted = given("M_Rd", strength, "moment", "the hinge's greatest strength under its axial loads")
            moment = (given("γ_0", factor, "", "overstrength factor") * resisted).named(
                "M_o", "moment", "overstrength moment"
            )
            free, elastic = (
                moment / span_term(self._spans[way]),
                given("V_e", self._shears[way], "force", "elastic shear"),
            )
            shear = min(free.value, elastic.value)
            passed = least(most(free, self._held_shear(way, moment)), elastic).named(
                "V_o", "force", "shear to be carried"
            )
            beyond = shear * (self._spans[way] - self._hinge_lengths[way].value)
            forces |= {
                f"shear_{way}": passed.value,
                f"moment_{way}": shear * self._spans[way],
                f"moment_outside_hinge_{way}": beyond,
            }
            outside += [
                (min(loads), sign * beyond * math.cos(angle), sign * beyond * math.sin(angle)) for sign in (1, -1)
            ]
            # Once it yields, a hinge in series with soft bearings may be asked for all its ductility.
            ductility = given("μ", 1.0, "", "ductility: the elastic force does not yield the hinge")
            if self._shears[way] * self._spans[way] > strength:
                ductility = given(
                    "μ", self._curve(self._model, way).ductility.value, "", "the described column's ductility"
                )
            load = given("P_u", min(loads), "force", "the least axial load")
            capacity = shear_capacity(self._model, self._name, load, way, ductility)
            checks.append(Check.of("shear at overstrength", layout.name, clause, passed, capacity, way))
        needed = steel_multiple(self._surface, most_multiple(self._model, self._name), outside)
        return forces | {"steel_area_outside_hinge": needed * self._section.steel_area}, [worst(checks)]
