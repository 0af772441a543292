"""Capacity design by RPOA-2008's equivalent static method, after Larbi, Naili, Kibboua and Bourzam."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from pierlab.analyses.for_checks.restraints import Restraint, restraints
from pierlab.assessment.check import Check, Verdict, checks_table, verdict_of
from pierlab.assessment.design.designer import PierDesigner
from pierlab.assessment.design.pier_design import ByDirection, PierDesign
from pierlab.codes import rpoa
from pierlab.description.demands.seismic import RpoaSeismic
from pierlab.description.model import Model
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.description.tables import span_weight
from pierlab.errors import InputError, warn
from pierlab.notebook import Tabular
from pierlab.units import GRAVITY, UnitSystem
from pierlab.working import PI, Term, constant, given, root

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class DesignResult(Tabular):
    name: str
    weight: float  # the deck's, the caps', and half the columns'
    periods: ByDirection
    forces: ByDirection  # on the whole bridge, from the design spectrum and before q
    rpa88_forces: ByDirection  # empty without its coefficients
    q: ByDirection  # the least among the piers
    piers: list[PierDesign] = field(repr=False)
    working: dict[Direction, Term] = field(repr=False)  # of the forces
    model: Model = field(repr=False)
    pier: str | None = field(repr=False)  # None for a whole bridge

    @property
    def reduced_forces(self) -> ByDirection:
        return {way: force / self.q[way] for way, force in self.forces.items()}

    @property
    def checks(self) -> list[Check]:
        return [check for pier in self.piers for check in pier.checks]

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.checks)

    def as_dict(self) -> dict[str, Any]:
        summary = {
            "reduced_forces": self.reduced_forces,
            "verdict": self.verdict,
            "settled": all(x.settled for x in self.piers),
        }
        return (
            {key: x for key, x in vars(self).items() if key not in ("working", "model", "pier")}
            | summary
            | {"piers": [x.as_dict() for x in self.piers], "checks": [x.as_dict() for x in self.checks]}
        )

    def table(self, units: UnitSystem | None = None) -> "pd.DataFrame":
        return checks_table(self.checks, units)


def design(model: Model, pier: str | None = None) -> DesignResult:
    """Share the force among the supports by their stiffness, and iterate each pier's steel and q."""
    seismic = model.seismic
    if not isinstance(seismic, RpoaSeismic):
        raise InputError('capacity design follows RPOA-2008, so it needs a [seismic] table with code = "rpoa"')
    if model.has_jackets:
        raise InputError("capacity design sizes new columns, and this description has a jacket; use `assess` for those")
    if any(section.bars.area_loss for section in model.sections.values()):
        raise InputError("capacity design sizes new columns, and these bars have rusted; use `assess` for those")
    name, supports = model.subject(pier), restraints(model, pier)
    layouts = [support.layout for support in supports if support.layout]
    if not layouts:
        raise InputError("bridge.supports: there is no pier to design")
    if held := [way for way in DIRECTIONS for support in supports if not support.flexibility(way)]:
        raise InputError(
            f"bridge.supports: an abutment holds the deck rigidly in the {held[0]} direction, so a rigid deck would "
            "load no pier; give it bearings that move, or use `spectrum`"
        )
    deck = (
        layouts[0].deck_weight
        if name or not model.bridge
        else sum(span_weight(model, span) for span in model.bridge.spans)
    )
    weight = deck + sum(each.cap_weight + each.pier.columns.count * each.column_weight / 2 for each in layouts)
    stiffness = {
        way: given("K", sum(1 / x.flexibility(way) for x in supports), "stiffness", "stiffness of all the supports")
        for way in DIRECTIONS
    }
    found = {way: _period_and_force(seismic, weight, each) for way, each in stiffness.items()}
    periods, forces = {way: x[0].value for way, x in found.items()}, {way: x[1] for way, x in found.items()}
    short = {way: period < rpoa.shape(seismic).corner for way, period in periods.items()}

    def column_shear(support: Restraint, count: int, way: Direction) -> Term:
        own = given("K_i", 1 / support.flexibility(way), "stiffness", "of this pier, its foundation and its bearings")
        shear = given("F", forces[way].value, "force", "the force on the whole") * own / stiffness[way]
        shear = shear / given("n", count, "", "columns") if count > 1 else shear
        return shear.named("V_e", "force", "a column's elastic shear")

    designers = [
        PierDesigner(
            model, x.layout, x, {way: column_shear(x, x.layout.pier.columns.count, way) for way in DIRECTIONS}, short
        )
        for x in supports
        if x.layout
    ]
    iterated = [designer.iterate() for designer in designers]
    # A loop that swings counts with the lower of its last two values.
    q = {
        way: min(each.q[way] for rounds, settled in iterated for each in rounds[-1 if settled else -2 :])
        for way in DIRECTIONS
    }
    piers = [designer.finish(q, *found) for designer, found in zip(designers, iterated, strict=True)]
    for unsettled in (each for each in piers if not each.settled):
        warn(
            f"pier {unsettled.name}: q did not settle in {model.design.rounds} rounds; the lower of its last two is used"
        )
    stated = model.design.rpa88
    older = {way: weight * rpoa.rpa88_coefficient(stated, period) for way, period in periods.items() if stated}
    sizes = {way: force.value for way, force in forces.items()}
    return DesignResult(name or model.name, weight, periods, sizes, older, q, piers, forces, model, name)


def _period_and_force(seismic: RpoaSeismic, weight: float, stiffness: Term) -> tuple[Term, Term]:
    whole = given("W", weight, "force", "weight of the deck, the caps and half of the columns")
    period = 2 * PI * root(whole / constant("g", GRAVITY, "acceleration") / stiffness)
    period = period.named("T", "time", "period of the rigid deck")
    sa = given(
        "S_a", rpoa.design_sa_g(seismic, period.value), "", "the design spectrum there, in g", "unconfirmed", [period]
    )
    return period, (whole * sa).named("F", "force", "the force on the whole, before q")
