"""The horizontal law of a line of bearings."""

from dataclasses import dataclass

from pierlab.description.bearings import (
    Bearing,
    ElastomericBearing,
    FixedBearing,
    FrictionPendulum,
    LeadRubberBearing,
    SlidingBearing,
)

_FREE = 1e-4  # of the load, per metre: it keeps a free slider's matrix regular


@dataclass(frozen=True)
class BearingLaw:
    """A spring beside a slider. Without a `stiffness` it is rigid."""

    stiffness: float | None
    strength: float = 0.0  # of the slider
    slip: float = 0.0
    guided: bool = False
    secant_stiffness: float | None = None  # for linear analyses; None if that is not known


def bearing_law(bearing: Bearing, load: float) -> BearingLaw:
    """Friction and a pendulum's stiffness are those under the gravity load."""
    match bearing:
        case FixedBearing():
            return BearingLaw(None, guided=True)
        case LeadRubberBearing():
            stiffness, strength = bearing.line_stiffness, bearing.count * bearing.characteristic_strength
            slip = strength / (bearing.initial_stiffness_ratio - 1) / stiffness
        case ElastomericBearing():
            stiffness, strength, slip = bearing.line_stiffness, 0.0, 0.0
        case FrictionPendulum():
            stiffness, strength, slip = load / bearing.radius, bearing.friction * load, bearing.slip
        case SlidingBearing():
            stiffness, strength, slip = _FREE * load, bearing.friction * load, bearing.slip
    secant: float | None
    if bearing.design_displacement:
        secant = stiffness + strength / max(bearing.design_displacement, slip)
    else:
        secant = stiffness if isinstance(bearing, SlidingBearing) or not strength else None
    return BearingLaw(stiffness, strength, slip, bearing.guided, secant)
