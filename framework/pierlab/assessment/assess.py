"""A pier's or a bridge's capacity, and its checks against the demands that the description gives."""

import itertools
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal

from pierlab.analyses.drivers.spectrum import spectrum
from pierlab.analyses.drivers.statics import StaticsResult, statics
from pierlab.analyses.drivers.vibration import VibrationResult, vibration
from pierlab.analyses.for_checks.held_piers import loaded_layouts
from pierlab.analyses.linear.foundation_springs import AGREEMENT
from pierlab.analyses.linear.response_spectrum import SpectrumResult
from pierlab.analyses.pushing.pusher import LoadShape
from pierlab.analyses.response import cautions
from pierlab.assessment.capacity.pier_capacity import PierCapacity, pier_capacity
from pierlab.assessment.check import Check, Verdict, assumptions, checks_table, verdict_of, worst
from pierlab.assessment.code_checks.seismic import CheckedPier, check_pier, leaning_checks
from pierlab.assessment.code_checks.shafts import ShaftDesign, shaft_design
from pierlab.assessment.code_checks.static import column_checks, deflection_checks
from pierlab.assessment.code_checks.unchecked import beyond_the_verdict, unchecked_parts, under_another_code
from pierlab.assessment.code_checks.vibration import vibration_checks
from pierlab.assessment.protection.protect import protection_checks
from pierlab.codes.criteria import Criteria
from pierlab.description.demands.loads import Loads
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.piers import DIRECTIONS, Direction
from pierlab.errors import InputError, MechanismError, require_choice, warn
from pierlab.mechanics.ageing.ages import Age, aged
from pierlab.notebook import Tabular
from pierlab.units import UnitSystem
from pierlab.working import given

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Assessment(Tabular):
    name: str
    piers: list[PierCapacity] = field(repr=False)  # one for a pier alone; in a bridge, each pier each way
    checks: list[Check] = field(repr=False)
    spectrum: SpectrumResult | None = field(repr=False)
    statics: StaticsResult | None = field(repr=False)
    vibration: VibrationResult | None = field(repr=False)
    shafts: list[ShaftDesign] = field(repr=False)  # for each pier on shafts, in the direction that governs
    warnings: list[str] = field(repr=False)
    model: Model = field(repr=False)  # as it was assessed
    pier: str | None = field(repr=False)  # None for a whole bridge
    checked: list[CheckedPier] = field(repr=False)  # the demands on each of `piers`
    as_built: "Assessment | None" = field(default=None, repr=False)  # the same without its jackets, if asked for
    age: Age = field(default=None, repr=False)

    @property
    def not_checked(self) -> list[str]:
        """What the code also requires. It does not enter the verdict."""
        others = [way for way in DIRECTIONS if all(pier.curve.direction != way for pier in self.piers)]
        across = [f"the {way} direction: assess the pier that way too" for way in others]
        beyond = beyond_the_verdict(self.model, [pier.layout for pier in self.piers])
        return [*across, *beyond] if self.spectrum and self.piers else []

    @property
    def capacity(self) -> PierCapacity:
        """Of the pier that fails at the least drift."""
        if not self.piers:
            raise InputError("the bridge has no pier with a lateral strength of its own")
        return min(self.piers, key=lambda pier: pier.governing.drift if pier.governing else 1.0)

    @property
    def endings(self) -> list[tuple[str, str]]:
        """The status and the reason of each pushover that ended before any failure."""
        return [(pier.curve.status, pier.curve.reason) for pier in self.piers if pier.governing is None]

    @property
    def verdict(self) -> Verdict:
        return verdict_of(self.checks)

    def as_dict(self) -> dict[str, Any]:
        checks = {"name": self.name, "verdict": self.verdict, "checks": [check.as_dict() for check in self.checks]}
        least = self.capacity.as_dict() if self.piers else {}
        rest: dict[str, Any] = {"piers": [pier.as_dict() for pier in self.piers], "warnings": self.warnings}
        rest |= {"as_built": self.as_built.as_dict()} if self.as_built else {}
        return least | checks | rest | {"not_checked": [*least.get("not_checked", ()), *self.not_checked]}

    def table(self, units: UnitSystem | None = None) -> "pd.DataFrame":
        """The checks: in SI, or with `units` for people to read."""
        return checks_table(self.checks, units)

    def plot(self, ax: "Axes | None" = None, units: UnitSystem = "si", canadian: bool = False) -> "Axes":
        ax = self.capacity.plot(ax, units, canadian)
        if self.as_built and self.as_built.piers:
            from pierlab.plots.response import add_pushover

            before = self.as_built.capacity
            curve = before.estimated or before.curve
            add_pushover(ax, abs(curve.displacement), abs(curve.base_shear), "as built, best estimate", units)
        return ax


def assess(
    model: Model,
    direction: Direction | Literal["both"] = "longitudinal",
    pier: str | None = None,
    load: LoadShape = "mass",
    beside_as_built: bool = False,
    age: Age = None,
) -> Assessment:
    """The displacement at each damage level, the failure that comes first, and every check.

    A pier alone is assessed in `direction`, or in "both". A bridge's piers are each pushed in both, held as its deck holds them.
    `beside_as_built` also assesses it without its jackets.
    """
    model = aged(model, age)
    if beside_as_built:
        bare = model.as_built()
        return replace(assess(model, direction, pier, load), as_built=assess(bare, direction, pier, load), age=age)
    require_choice("direction", direction, (*DIRECTIONS, "both"))
    ways = DIRECTIONS if direction == "both" else (direction,)
    name = model.subject(pier)
    layouts = [model.layout(name)] if name else loaded_layouts(model)
    piers, leaning = (
        ([pier_capacity(model, layouts[0], way, load) for way in ways], [])
        if name
        else _in_bridge(model, layouts, load)
    )
    loaded = statics(model) if model.loads and not name else None
    if loaded and loaded.springs:
        demands = [bound.response for bound in loaded.springs]
    else:
        demands = [spectrum(model, pier=name)] if model.seismic else []
    checked = [check_pier(model, each, piers, demands) for each in piers]
    protected = protection_checks(model, layouts, checked, demands, not name) if demands else []
    checks, warnings = under_another_code(model, [*(check for x in checked for check in x.checks), *protected])
    checks += leaning
    if assumed := assumptions(checks):
        warnings.append(f"the checks assume what the description does not give: {'; '.join(assumed)}")
    warnings += list(dict.fromkeys(text for way in ways for text in cautions.of_pier_alone(model, name, way)))
    if demands and any(x.column.section.bars.area_loss for x in layouts):
        warnings.append(
            "rust has lowered the columns' overstrength, so the checks of their shear, and of caps, joints, piles and keys, "
            "may be milder than those of the structure when new; assess that too"
        )
    if demands and name and model.bridge and layouts[0].pier.weight is None:
        warnings.append(
            f"pier {name} alone carries half of each span beside it, which can be less than a continuous deck's "
            "reaction; give its weight, or assess the bridge"
        )
    warnings += cautions.of_dead_load(layouts)
    warnings += cautions.of_skew(model, name) if demands else []
    for each in piers:
        if each.layout.pier.columns.model != "elastic":
            warnings += [f"{each.layout.name}, {each.curve.direction}: {text}" for text in each.warnings]
    shafts: list[ShaftDesign] = []
    if loaded and model.loads:
        shafts, of_shafts = _shafts(model, model.loads, loaded, piers)
        checks += [
            *_spring_checks(loaded),
            *column_checks(model, loaded),
            *of_shafts,
            *deflection_checks(loaded, model.loads),
        ]
    walked = vibration(model) if model.footbridge and not name else None
    if walked and model.footbridge:
        checks += vibration_checks(walked, model.footbridge)
    if demands:
        checks += unchecked_parts(model, layouts, not name, [shaft.pier for shaft in shafts])
    for text in warnings:
        warn(text)
    warnings += list(dict.fromkeys(text for demand in demands for text in demand.warnings))  # given already
    warnings += loaded.warnings if loaded else []
    found = demands[0] if demands else None, loaded, walked, shafts
    return Assessment(name or model.name, piers, checks, *found, warnings, model, name, checked, age=age)


def _in_bridge(model: Model, layouts: list[PierLayout], load: LoadShape) -> tuple[list[PierCapacity], list[Check]]:
    """Each pier each way, and what stands in for those that are mechanisms without the deck."""
    piers, leaning, known = [], [], dict[tuple[object, ...], PierCapacity]()
    for layout, way in itertools.product(layouts, DIRECTIONS):
        held = (way == "transverse" or layout.is_monolithic) and layout.hold
        try:
            if (key := (layout.pier, layout.deck_weight, layout.deck_depth, held, way)) not in known:
                known[key] = pier_capacity(model, layout, way, load)
            piers.append(known[key].named(layout))
        except MechanismError:  # the whole has been found to stand
            leaning += leaning_checks(layout, way, Criteria(model.seismic))
    return piers, leaning


def _shafts(
    model: Model, loads: Loads, loaded: StaticsResult, piers: list[PierCapacity]
) -> tuple[list[ShaftDesign], list[Check]]:
    designs, checks = [], list[Check]()
    for _, both_ways in itertools.groupby(piers, key=lambda each: each.layout.name):
        pushed = list(both_ways)
        if found := [design for each in pushed if (design := shaft_design(model, loads, loaded, each))]:
            designs.append(max(found, key=lambda design: design.hinging_shear))
            checks += map(worst, zip(*(design.checks for design in found), strict=True))
        else:
            reason = "only concrete shafts in a soil profile are checked"
            checks.append(Check.skipped("foundation", pushed[0].layout.name, "Totem Lake 6.5", reason))
    return designs, checks


def _spring_checks(loaded: StaticsResult) -> list[Check]:
    return [
        worst(
            Check.of(
                "foundation springs",
                name,
                "Totem Lake 7.3",
                given("e", x.mismatches[name], "", "the share by which the spring's movement differs from the piles'"),
                given("e_max", AGREEMENT, "", "its limit"),
                f"soil × {x.soil_factor:g}, {x.rounds} rounds",
            )
            for x in loaded.springs
        )
        for name in (loaded.springs[0].springs if loaded.springs else ())
    ]
