"""Draw the named pictures into docs/figures, or all of them. `make figures FIGURES="pier life"` runs this."""

import importlib
import sys
import time

import matplotlib

from .paper import LOOK, MissingDataError, save

# The quickest first.
FIGURES = [
    "pier",
    "sections",
    "foundations",
    "supports",
    "connections",
    "plan",
    "moment_curvature",
    "pushover",
    "hinge_rules",
    "failure",
    "ageing",
    "life",
    "ida",
    "fragility",
    "retrofit",
    "validation",
    "acapulco",
]


def main(names):
    if unknown := [name for name in names if name not in FIGURES]:
        sys.exit(f"There is no figure called {', '.join(unknown)}. Choose from: {' '.join(FIGURES)}")
    matplotlib.rcParams.update(LOOK)
    for name in names or FIGURES:
        start = time.perf_counter()
        try:
            file = save(importlib.import_module(f".{name}", __package__).draw(), name)
        except MissingDataError as reason:
            print(f"{name}.png was left as it is: {reason}", flush=True)
        else:
            print(
                f"{file.name}: {file.stat().st_size / 1000:.0f} kB in {time.perf_counter() - start:.0f} s", flush=True
            )


if __name__ == "__main__":
    main(sys.argv[1:])
