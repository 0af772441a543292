"""The spectra of Algeria's RPOA-2008, and the force of the older building code RPA-88."""

import math

from pierlab.codes.eurocode8 import Shape
from pierlab.description.seismic import RpoaSeismic
from pierlab.errors import InputError
from pierlab.units import GRAVITY

# S, T1 and T2.
_GROUNDS = {"S1": (1.0, 0.15, 0.3), "S2": (1.1, 0.15, 0.4), "S3": (1.2, 0.2, 0.5), "S4": (1.3, 0.2, 0.7)}


def shape(seismic: RpoaSeismic) -> Shape:
    soil, first, second = _GROUNDS[seismic.ground]
    eta = seismic.eta or math.sqrt(7 / (2 + 100 * seismic.damping))
    return Shape(
        (seismic.soil_factor or soil) * seismic.acceleration / GRAVITY, eta, seismic.corners or (first, second, 3.0)
    )


def design_sa_g(seismic: RpoaSeismic, period: float) -> float:
    """Before it is divided by q: the plateau from T = 0, then a fall as T^(−2/3)."""
    elastic = shape(seismic)
    _, second, third = elastic.corners
    if period > third and seismic.long_period_exponent is None:
        raise InputError(
            f"seismic.long_period_exponent: is missing. The period is {period:.3g} s, and pierlab has no reliable source "
            f"for how the design spectrum falls beyond {third:g} s; give the exponent from the code"
        )
    beyond = min(third / period, 1.0) ** (seismic.long_period_exponent or 0.0)
    return float(elastic.plateau_g * min(second / min(period, third), 1.0) ** (2 / 3) * beyond)
