"""Median drift by age for both demands: the 50 lives of the quick Acapulco study at seed 1."""

import pierlab as pl

from .paper import ROOT, sheet

AGES = [0, 50, 75, 100, 125]


def draw():
    bent, hazard = pl.load(ROOT / "models/acapulco.toml"), pl.load_hazard(ROOT / "records/acapulco_hazard.toml")
    lives = pl.lifetime(bent, hazard, "far-field", AGES, samples=50, direction="transverse", seed=1, progress=False)
    figure = sheet(3.9)
    left, right = figure.subplots(1, 2, sharey=True)
    lives.plot("lifetime", left)
    lives.plot("event", right)
    left.set_ylim(0, 1.05 * lives.median_drift("lifetime").to_numpy().max())
    left.get_legend().remove()
    right.set_ylabel("")
    right.get_legend().set_loc("upper left")
    return figure
