"""Elastic-plastic parts: of soil springs, gaps, backfill, keys and restrainers; friction in plan; and bolts."""

import math

from pierlab.analyses.condensed.rules.records import Record, new_record, record_type
from pierlab.builders.frame import Slider

SLIDER = record_type(
    stiffness=float,
    least=float,
    most=float,
    opens=int,  # the way in which it moves freely and takes no set, or 0
    breaks_below=float,
    breaks_above=float,
    contact_step=float,
    origin=float,  # where it would carry nothing
    is_broken=bool,
)
# One of the two directions of a bearing. It follows the other too, since they slide or break on a circle.
PLANAR = record_type(stiffness=float, reach=float, slid=float, slid_across=float, is_broken=bool)


def new_slider(slider: Slider, contact_step: float) -> Record:
    bears = math.copysign(1.0, slider.least + slider.most)
    breaks_at = slider.breaks_at or 0.0
    return new_record(
        SLIDER,
        stiffness=slider.stiffness,
        least=slider.least,
        most=slider.most,
        opens=0 if slider.gap is None else -bears,
        breaks_below=breaks_at if breaks_at < 0 else -math.inf,
        breaks_above=breaks_at if breaks_at > 0 else math.inf,
        contact_step=contact_step,
        origin=bears * (slider.gap or 0.0),
    )


def follow_slider(slider: Record, deformation: float) -> tuple[float, float]:
    """Its force and tangent."""
    slider.is_broken |= not slider.breaks_below < deformation < slider.breaks_above
    if slider.is_broken:
        return 0.0, 0.0
    stretch = deformation - slider.origin
    borne = min(max(stretch, slider.least), slider.most)
    if borne == stretch:
        return slider.stiffness * borne, slider.stiffness
    if slider.opens * stretch <= 0:
        slider.origin = deformation - borne
    return slider.stiffness * borne, 0.0


def follow_friction(pad: Record, along: float, across: float) -> tuple[float, float, float]:
    """Its force, and that force's tangents to this direction and to the other."""
    own, other = along - pad.slid, across - pad.slid_across
    size = math.sqrt(own**2 + other**2)
    if size < pad.reach:
        return pad.stiffness * own, pad.stiffness, 0.0
    borne = pad.reach / size
    pad.slid, pad.slid_across, secant = along - borne * own, across - borne * other, borne * pad.stiffness
    return secant * own, secant * (other / size) ** 2, -secant * own * other / size**2


def follow_bolts(bolts: Record, along: float, across: float) -> tuple[float, float]:
    """Their force and tangent. As in OpenSees, what breaks them on the circle alone takes effect after the step."""
    holds = not bolts.is_broken and abs(along) < bolts.reach
    bolts.is_broken |= along**2 + across**2 >= bolts.reach**2
    return (bolts.stiffness * along, 0.0 if bolts.is_broken else bolts.stiffness) if holds else (0.0, 0.0)
