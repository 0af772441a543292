"""What the design code requires, and pierlab does not check."""

from collections.abc import Collection
from dataclasses import replace

from pierlab.assessment.check import Check
from pierlab.codes.criteria import Criteria
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.bridges import SpanHinge, Support

_OTHER_CODES = {"eurocode8": ("Eurocode 8", "EN 1998-2"), "rpoa": ("RPOA-2008", "RPOA-2008")}
_NOT_MADE = "pierlab does not make this check"


def beyond_the_verdict(model: Model, layouts: list[PierLayout]) -> list[str]:
    """The description does not hold all that these need, so they stand beside the verdict and do not enter it."""
    subjects = {
        "the most axial load, and the least and most longitudinal steel": "axial load and steel",
        "splices in hinges, anchorage, and the ties' spacing and hooks": "detailing",
        "footings and their joints": "footing joints",
        "liquefaction": "liquefaction",
    }
    if any(layout.pier.columns.count > 1 for layout in layouts):
        subjects = {"torsion in caps, and the added bars of knee joints": "joints"} | subjects
    return [f"{text} ({Criteria(model.seismic).clause(subject)})" for text, subject in subjects.items()]


def unchecked_parts(
    model: Model, layouts: list[PierLayout], whole: bool, on_checked_shafts: Collection[str]
) -> list[Check]:
    """Of the parts that are described. With any of them the verdict cannot be a pass."""
    supports = model.bridge.supports if model.bridge and whole else ()

    def stands_on(layout: PierLayout, *kinds: str) -> bool:
        base = model.foundations.get(layout.pier.foundation or "")
        return base is not None and base.type in kinds

    def on_piles(layout: PierLayout) -> bool:
        return stands_on(layout, "pile_cap", "shaft") and layout.name not in on_checked_shafts

    hinges = [span.hinge for span in model.bridge.spans if span.hinge] if model.bridge and whole else []
    seats: list[Support | SpanHinge] = [*supports, *hinges]
    places = {
        ("the deck beside monolithic piers", "the deck"): ", ".join(x.name for x in layouts if x.is_monolithic),
        ("pins at the columns' base", "pins"): ", ".join(x.name for x in layouts if x.pier.columns.base != "fixed"),
        ("flares", "flares"): ", ".join(x.name for x in layouts if x.pier.columns.flare_length),
        ("spread footings", "footings"): ", ".join(x.name for x in layouts if stands_on(x, "footing")),
        ("piles in bending and shear, and pile caps", "piles"): ", ".join(x.name for x in layouts if on_piles(x)),
        ("balanced stiffness", "balanced stiffness"): "bridge" * (len(layouts) > 1),
        ("bearings", "bearings"): "bridge" * bool(supports),
        ("restrainers", "restrainers"): "bridge" * any(x.restrainers for x in seats),
        ("abutments", "abutments"): "bridge" * any(support.abutment for support in supports),
    }
    clause = Criteria(model.seismic).clause
    return [Check.skipped(name, where, clause(x), _NOT_MADE) for (name, x), where in places.items() if where]


def under_another_code(model: Model, checks: list[Check]) -> tuple[list[Check], list[str]]:
    """The checks as they stand for the description's own code, and a warning if that is not one that they follow."""
    if model.seismic is None or model.seismic.code not in _OTHER_CODES:
        return checks, []
    name, clause = _OTHER_CODES[model.seismic.code]
    marked = [
        replace(each, note="; ".join(filter(None, (each.note, f"for comparison: not a clause of {name}"))))
        for each in checks
    ]
    own = Check.skipped(f"the requirements of {name}", "every pier", clause, "assess takes only its spectrum")
    return [*marked, own], [
        f"the description follows {name}, but assess takes only its spectrum: the checks are those of "
        f"{Criteria(model.seismic).title}, and do not show that {name} is met"
    ]
