"""What cutting quiet ends and taking longer steps does to the Acapulco bent's peak drift, and to the time taken.

Run it with: python tests/benchmarks/shortening.py [fiber]
"""

import sys

import numpy as np

import pierlab as pl

model = sys.argv[1] if sys.argv[1:] else "hinge"
pier = pl.load(pl.bundled("models/acapulco.toml")).with_values({"uncertainty": {}, "assumed": {}})
pier = pier.with_values({"piers.bent.columns.model": model})
hazard = pl.load_hazard(pl.bundled("records/acapulco_hazard.toml"))
levels_g = [0.3, 1.0, 2.0]
short, whole = (
    pl.lifetime(
        pier,
        hazard,
        ages=[0],
        samples=44 if model == "hinge" else 8,
        solver="opensees",
        levels_g=levels_g,
        direction="transverse",
        exact=exact,
    )
    for exact in (False, True)
)
errors = short.drifts()[:, 0] / whole.drifts()[:, 0] - 1
for level, error in zip(levels_g, errors.T, strict=True):
    print(f"{level} g: median error {np.nanmedian(np.abs(error)):.2%}, worst {np.nanmax(np.abs(error)):.2%}")
print(f"{whole.probes.seconds.sum() / short.probes.seconds.sum():.1f} times faster")
