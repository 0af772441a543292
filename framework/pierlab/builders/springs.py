"""Materials for soil springs and pile links."""

import math
from collections.abc import Iterable

from pierlab.engine.domain import Domain
from pierlab.mechanics.pile_supports import AxialLink
from pierlab.mechanics.soil_curves import Curve

_NEVER = 1e3  # m of slip


def soil_material(domain: Domain, both_ways: Iterable[Curve], bearing: Iterable[Curve] = ()) -> int | None:
    """Sliders side by side: they follow the curves exactly, and unload by Masing's rule. None if there is no strength.

    `bearing` curves act in compression only, and leave a gap behind them.
    """
    parts: list[tuple[int, float]] = []
    for stiffness, slip in (slider for curve in both_ways for slider in curve.sliders()):
        # A negative slider gives the falling branch of a curve.
        parts.append((domain.add("uniaxialMaterial", "ElasticPP", abs(stiffness), slip), math.copysign(1.0, stiffness)))
    for stiffness, slip in (slider for curve in bearing for slider in curve.sliders()):
        gap = ("ElasticPPGap", abs(stiffness), -abs(stiffness) * slip, 0.0, 0.0, "damage")
        parts.append((domain.add("uniaxialMaterial", *gap), math.copysign(1.0, stiffness)))
    if not parts:
        return None
    materials, factors = zip(*parts, strict=True)
    return domain.add("uniaxialMaterial", "Parallel", *materials, "-factors", *factors)


def link_material(domain: Domain, link: AxialLink, count: int) -> int:
    tension, compression = (min(force / link.stiffness, _NEVER) for force in (link.tension, link.compression))
    return domain.add("uniaxialMaterial", "ElasticPP", count * link.stiffness, tension, -compression)
