"""Materials for soil springs and pile links."""

import math
from collections.abc import Iterable

from pierlab.builders.frame import Frame
from pierlab.mechanics.pile_supports import AxialLink
from pierlab.mechanics.soil_curves import Curve

_NEVER = 1e3  # m of slip


def soil_material(frame: Frame, both_ways: Iterable[Curve], bearing: Iterable[Curve] = ()) -> int | None:
    """Sliders side by side: they follow the curves exactly, and unload by Masing's rule. None if there is no strength.

    `bearing` curves act in compression only, and leave a gap behind them.
    """
    if frame.linear:
        stiffness = sum(curve.force[0] / curve.displacement[0] for curve in (*both_ways, *bearing))
        return frame.add_material("Elastic", stiffness) if stiffness else None
    parts: list[tuple[int, float]] = []
    for stiffness, slip in (slider for curve in both_ways for slider in curve.sliders()):
        # A negative slider gives the falling branch of a curve.
        parts.append((frame.add_material("ElasticPP", abs(stiffness), slip), math.copysign(1.0, stiffness)))
    for stiffness, slip in (slider for curve in bearing for slider in curve.sliders()):
        gap = ("ElasticPPGap", abs(stiffness), -abs(stiffness) * slip, 0.0, 0.0, "damage")
        parts.append((frame.add_material(*gap), math.copysign(1.0, stiffness)))
    if not parts:
        return None
    materials, factors = zip(*parts, strict=True)
    return frame.add_material("Parallel", *materials, "-factors", *factors)


def link_material(frame: Frame, link: AxialLink, count: int) -> int:
    if frame.linear:
        return frame.add_material("Elastic", count * link.stiffness)
    tension, compression = (min(force / link.stiffness, _NEVER) for force in (link.tension, link.compression))
    return frame.add_material("ElasticPP", count * link.stiffness, tension, -compression)
