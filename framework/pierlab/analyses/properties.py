"""Members' stiffness and hinge backbones, from section analyses under the gravity load."""

from dataclasses import dataclass
from statistics import fmean

from pierlab.analyses.section import trace_section
from pierlab.builders.specs import Backbone, HingeAxis, HingeSpec, MemberSpec, PierSpec
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.piers import DIRECTIONS, Direction, Member, MemberModel
from pierlab.mechanics.cross_section import AXES, COLUMN_AXIS, Axis, cross_section
from pierlab.mechanics.hinge_length import hinge_length

_CRACKED_TORSION_FACTOR = 0.2


@dataclass(frozen=True)
class _End:
    name: str
    at_start: bool
    axial_load: float
    shear_spans: dict[Axis, float]
    yields_along: tuple[Axis, ...]


def pier_spec(model: Model, layout: PierLayout, direction: Direction) -> PierSpec:
    """It replaces this process's model, so call it before building. Only a fiber hinge depends on `direction`."""
    pier = layout.pier
    spans = {COLUMN_AXIS[each]: layout.shear_span(each) for each in DIRECTIONS}
    ends = [_End("base", True, layout.base_load, spans, AXES)]
    cap = None
    if pier.cap and pier.columns.count > 1:
        ends.append(_End("top", False, layout.head_load, spans, ("width",)))
        spans = dict.fromkeys(AXES, layout.clear_span / 2)
        cap_ends = [_End("left", True, 0.0, spans, ("depth",)), _End("right", False, 0.0, spans, ("depth",))]
        cap = _member_spec(model, pier.cap, layout.cap_model, cap_ends, "depth")
    column = _member_spec(model, pier.columns, pier.columns.model, ends, COLUMN_AXIS[direction])
    return PierSpec(layout, model.limits, (column,) * pier.columns.count, cap)


def _member_spec(model: Model, member: Member, kind: MemberModel, ends: list[_End], loaded: Axis) -> MemberSpec:
    section = cross_section(model, member.section)
    torsion_factor = member.torsion_factor or (1.0 if kind == "elastic" else _CRACKED_TORSION_FACTOR)
    torsion = torsion_factor * section.shear_modulus * section.outline.torsion_constant
    stiffness = {axis: (member.stiffness_factor or 1.0) * section.gross_stiffness(axis) for axis in AXES}
    if kind == "elastic":
        return MemberSpec(kind, section, stiffness, torsion)

    curves = {
        (end.name, axis, sign): trace_section(section.facing(axis, sign), end.axial_load, model.limits)
        for end in ends
        for axis in AXES
        for sign in (1, -1)
    }
    if member.stiffness_factor is None:
        stiffness = {
            axis: fmean(curve.idealised().stiffness for key, curve in curves.items() if key[1] == axis) for axis in AXES
        }
    ratio = None if member.hinge.post_yield_ratio == "section" else member.hinge.post_yield_ratio
    bar, steel = section.largest_bar

    def hinge_axis(end: _End, axis: Axis) -> HingeAxis:
        both_ways = (curves[end.name, axis, sign] for sign in (1, -1))
        positive, negative = (Backbone(c.idealised(ratio).with_stiffness(stiffness[axis]), c) for c in both_ways)
        length = hinge_length(member.hinge.length, end.shear_spans[axis], bar.diameter, steel.yield_strength)
        return HingeAxis(length, positive, negative)

    hinges = []
    for end in ends:
        axes = {axis: hinge_axis(end, axis) for axis in (AXES if kind == "fiber" else end.yields_along)}
        fiber_axis = loaded if loaded in end.yields_along else end.yields_along[0]
        hinges.append(HingeSpec(end.name, end.at_start, axes, axes[fiber_axis].length))
    return MemberSpec(kind, section, stiffness, torsion, tuple(hinges), member.hinge.alpha)
