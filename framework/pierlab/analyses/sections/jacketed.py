"""A column that a jacket covers, in whole or in part."""

from dataclasses import replace

from pierlab.analyses.sections.brittle import lap_stresses
from pierlab.analyses.sections.ends import End
from pierlab.analyses.sections.tracing import plastic_moment
from pierlab.builders.specs import HingeSpec, MemberSpec
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.sections.jackets import ConcreteJacket
from pierlab.mechanics.members.hinge_length import span_term
from pierlab.mechanics.sections.cross_section import AXES, Axis, cross_section
from pierlab.mechanics.sections.jackets import confines
from pierlab.working import Term, by_value, given, most

_STIFFER = {"steel": 1.3, "frp": 1.0}  # Priestley, Seible and Calvi (1996)


def stiffened(
    layout: PierLayout, bare: MemberSpec, jacketed: MemberSpec, ends: list[End]
) -> tuple[MemberSpec, MemberSpec]:
    """The column with one EI that sways as it does; and the same with the jacketed section, for a hinge."""
    section, jacket = layout.column.section, layout.column.section.jacket
    assert jacket is not None

    def stiffness(axis: Axis) -> float:
        own = bare.bending_stiffness[axis]
        if jacket.adds_bars:
            covered = jacketed.bending_stiffness[axis]
        elif isinstance(jacket, ConcreteJacket):  # its concrete alone, cracked as the column is
            growth = section.enlarged().extent[axis == "width"] / section.extent[axis == "width"]
            covered = own * growth**2
        else:
            covered = own * _STIFFER[jacket.type]
        spans = {end.at_start: end.shear_spans[axis] for end in ends if axis in end.yields_along}
        shares = [1 - max(1 - layout.jacket_reach(at_base) / span, 0.0) ** 3 for at_base, span in spans.items()]
        share = sum(shares) / len(shares) if shares else layout.is_all_jacketed
        return 1 / (share / covered + (1 - share) / own)

    stiffnesses = {axis: stiffness(axis) for axis in AXES}
    covered = replace(jacketed, bending_stiffness=stiffnesses)
    return covered if layout.is_all_jacketed else replace(bare, bending_stiffness=stiffnesses), covered


def with_jacket_cautions(model: Model, layout: PierLayout, member: MemberSpec, ends: list[End]) -> MemberSpec:
    section, splice, found, beside = layout.column.section, layout.pier.columns.splice, [], {}
    if section.jacket is None:
        return member
    if splice and not layout.jacket_covers_lap:
        found.append("its jacket is shorter than the lap splice, and so is taken not to clamp it")
    elif splice and (share := lap_stresses(model, layout).split / layout.column.bar_strength) < 1:
        found.append(
            f"its jacket clamps the lap splice to only {share:.0%} of the bars' yield, so the splice still fails"
        )
    if not confines(model, section):
        found.append(
            "its jacket is too light, or the section too flat, to confine the hinge, which is modelled as bare"
        )
        return replace(member, cautions=(*member.cautions, *found))
    for end, hinge in zip(ends, member.hinges, strict=True):
        if hinge.is_outside or layout.is_all_jacketed:
            continue
        if not end.is_jacketed:
            found.append(
                f"its jacket does not cover the hinge at its {end.name}; give height and top_height, or neither"
            )
            continue
        beside[end.name] = _beside_jacket(model, layout, end, hinge)
        if beside[end.name].value > 1:
            found.append(
                f"where the jacket at its {end.name} ends, the bare column would carry {beside[end.name].value:.2f} times its "
                "strength and hinge, which the model leaves out; lengthen the jacket"
            )
    return replace(
        member, cautions=(*member.cautions, *found), beside_jacket=max(beside.values(), key=by_value, default=None)
    )


def _beside_jacket(model: Model, layout: PierLayout, end: End, hinge: HingeSpec) -> Term:
    """The moment where it ends, once the hinge is at its ultimate, over the bare section's plastic moment."""
    bare, reach = cross_section(model, layout.pier.columns.section, jacketed=False), layout.jacket_reach(end.at_start)
    covered, found = given("L_j", reach, "height", f"length of the jacket at the {end.name}"), []
    for axis, along in (each for each in hinge.axes.items() if each[0] in end.yields_along):
        ultimate = max(along.positive.bilinear.ultimate_moment, along.negative.bilinear.ultimate_moment)
        span, offset = span_term(end.shear_spans[axis]), given("e", along.offset, "length", "the hinge's offset")
        moment = given("M_u", ultimate, "moment", "the jacketed hinge's ultimate moment") * most(span - covered, 0)
        strength = plastic_moment(bare, axis, end.gravity_load, model.limits)
        found.append(moment / (span - offset) / given("M_p", strength, "moment", "plastic moment of the bare section"))
    return max(found, key=by_value).named("u", "", "the moment where the jacket ends, over that")
