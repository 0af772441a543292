"""A cap beam's flexure and shear, once the columns under it have hinged across the bridge."""

from pierlab.analyses.drivers.section import moment_curvature
from pierlab.analyses.for_checks.cap_statics import deck_load
from pierlab.analyses.for_checks.overstrength import Overstrength
from pierlab.assessment.check import Check, worst
from pierlab.assessment.protection.cap_forces import CapBeam, Section
from pierlab.assessment.strength import factored_shear, tie_strength
from pierlab.codes.criteria import Criteria
from pierlab.codes.shear import beam_strength
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.working import given, most

_ARM = 0.4  # of the depth: about what a tension takes from the strength in bending
_USABLE = 0.9  # of the tension that yields the bars


def has_cap_beam(layout: PierLayout) -> bool:
    """One that spans between columns, or reaches out from a single one."""
    reaches_out = layout.cap_length > 1.001 * layout.at_top.column_width and not layout.is_monolithic
    return layout.pier.columns.count > 1 or reaches_out


def cap_checks(model: Model, layout: PierLayout, hinging: list[Overstrength]) -> list[Check]:
    criteria, where = Criteria(model.seismic), f"{layout.name} cap"
    name, clause = layout.pier.cap and layout.pier.cap.section, criteria.clause("caps")
    if not name:
        reason = "its bars are not described; give the pier a cap with a section"
        return [Check.skipped("cap flexure and shear", where, clause, reason)]
    section, deck = model.sections[name], deck_load(model, layout)
    beams = [CapBeam(layout, deck, sense) for sense in hinging if not sense.shares_equally]
    cuts = [
        (beam.section(place), f"sway towards {'+' if beam.sense > 0 else '−'}y")
        for beam in beams
        for place in beam.places()
    ]
    if not cuts:
        return []

    def flexure(sign: int) -> Check:
        def severity(cut: Section) -> float:
            return sign * cut.moment.value + max(cut.tension.value, 0.0) * _ARM * section.extent[0]

        bent = [each for each in cuts if sign * each[0].moment.value > 0] or cuts
        (cut, case), way = max(bent, key=lambda each: severity(each[0])), "sagging" if sign > 0 else "hogging"
        pull, strength = most(cut.tension, 0).named("N_t", "force", "its tension; compression is left out"), 0.0
        if pull.value < -_USABLE * model.axial_capacity(name)[0]:
            strength = moment_curvature(model, name, -pull.value, "longitudinal", negative=sign < 0).nominal_moment
        meaning = (
            f"expected nominal moment of section {name} in {way}, at a concrete strain of 0.003, under that tension"
        )
        demand = most(cut.moment if sign > 0 else -cut.moment, 0).named("M_u", "moment", f"{way} moment")
        capacity = given("M_ne", strength, "moment", meaning, after=[pull])
        return Check.of("cap flexure", f"{where}, {way}", clause, demand, capacity, case)

    def shear(cut: Section, case: str) -> Check:
        nominal = beam_strength(section, model.solid(name).concrete.strength, tie_strength(model, section), cut.tension)
        demand = abs(cut.shear).named("V_u", "force", "shear to be carried")
        is_deep = layout.pier.columns.count > 1 and layout.clear_span < 4 * 0.9 * section.extent[0]
        note = "a deep beam, which struts and ties suit better" * is_deep
        return Check.of(
            "cap shear", where, f"{clause}; AASHTO LRFD 5.7.3", demand, factored_shear(nominal, criteria), case, note
        )

    return [*map(flexure, (1, -1)), worst(shear(*each) for each in cuts)]
