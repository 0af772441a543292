"""The reactions of an even, elastic beam on pin supports."""

from collections.abc import Callable

import numpy as np

from pierlab.arrays import Floats

_POINTS = 400  # a span


def reactions(supports: Floats, sagging: Callable[[Floats], Floats], load: float, turning: float) -> Floats:
    """Upwards. `sagging` is the moment at each place of the loads and couples to its left, without the reactions.

    `load` is their sum, downwards, and `turning` their moment about 0, which the reactions' must equal. Beyond the two
    equations of statics, the slopes of neighbouring spans agree at each inner support.
    """
    rows, sides = [np.ones_like(supports), supports], [load, turning]
    shares = (np.arange(_POINTS) + 0.5) / _POINTS
    for before, at, after in zip(supports, supports[1:], supports[2:], strict=False):
        places = np.concatenate([before + shares * (at - before), after - shares * (after - at)])
        unit = np.concatenate([shares * (at - before), shares * (after - at)])
        rows.append(unit @ (places[:, None] - supports).clip(min=0))
        sides.append(-float(unit @ sagging(places)))
    return np.asarray(np.linalg.lstsq(np.array(rows), np.array(sides), rcond=None)[0])
