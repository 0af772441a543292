"""The Caltrans Seismic Design Criteria: a column's displacement capacity, and an abutment's backfill."""

import math
from dataclasses import dataclass

from pierlab.units import FOOT, INCH, KIP


@dataclass(frozen=True)
class Cantilever:
    yield_displacement: float
    capacity: float

    @property
    def ductility(self) -> float:
        return self.capacity / self.yield_displacement


def cantilever(length: float, hinge_length: float, yield_curvature: float, ultimate_curvature: float) -> Cantilever:
    """Δy = L² φy / 3, and Δc = Δy + Lp (φu − φy) (L − Lp / 2)."""
    at_yield = length**2 * yield_curvature / 3
    return Cantilever(
        at_yield, at_yield + hinge_length * (ultimate_curvature - yield_curvature) * (length - hinge_length / 2)
    )


def backfill(width: float, height: float, skew: float) -> tuple[float, float]:
    """SDC 2.0's stiffness and strength: w (5.5 h + 20) kip/in and 5.5 w h^2.5 / (1 + 2.37 h) kip, in feet."""
    w, h, reduction = width / FOOT, height / FOOT, math.exp(-abs(math.degrees(skew)) / 45)
    return w * (5.5 * h + 20) * reduction * KIP / INCH, w * 5.5 * h**2.5 / (1 + 2.37 * h) * reduction * KIP
