"""The tutorial's overcrossing, as built and with steel jackets."""

import pierlab as pl

from .paper import sheet


def draw():
    jacket = pl.SteelJacket(steel="a36", thickness="0.375 in")
    jacketed = pl.load(pl.bundled("models/overcrossing.toml")).with_values({"sections.column.jacket": jacket})
    options = {"levels_g": [0.4, 0.8, 1.2, 1.6, 2.0], "direction": "transverse", "intensity": "pga", "progress": False}
    figure = sheet(4.4)
    ax = figure.subplots()
    for model in (jacketed, jacketed.as_built()):
        pl.stripes(model, **options).fragility().plot(ax)
    ax.legend(ax.get_legend_handles_labels()[0], ["Collapse, with jackets", "Collapse, as built"], loc="lower right")
    return figure
