"""Bridges of our own making. Their decks weigh only what is added, so that closed forms hold."""

import pierlab as pl
from grounds import cap, pipe, sand, standing_on
from samples import MODULUS, bent, cantilever

SPAN, LINE_LOAD, INERTIA, AREA = 30.0, 120e3, 3.0, 5.0
RIGIDITY = MODULUS * INERTIA
END = pl.Support(abutment="roller")
PINNED_END = pl.Support(abutment="seat", bearings="fixed")


def deck(**changes):
    sizes = {"area": AREA, "vertical_inertia": INERTIA, "lateral_inertia": 40.0, "torsion_constant": 5.0, "width": 10.0}
    return pl.Deck(**{"material": "concrete", "depth": 1.8, "added_weight": LINE_LOAD} | sizes | changes)


def bridge(supports, piers=None, bearings=None, lengths=None, seat_gap=0.05, **layout):
    piers = piers or cantilever()
    spans = [pl.Span(length=length, deck="deck") for length in lengths or [SPAN] * (len(supports) - 1)]
    parts = {
        "decks": {"deck": deck()},
        "bearings": {"fixed": pl.FixedBearing(), "free": pl.SlidingBearing(guided=True)} | (bearings or {}),
        "abutments": {"roller": pl.RollerAbutment(), "seat": pl.SeatAbutment(gap=seat_gap, backwall_height=1.8)},
        "bridge": pl.Bridge(spans=spans, supports=supports, **layout),
    }
    return pl.Model(**dict(piers) | parts)


def two_spans(piers=None, **support):
    return bridge([END, pl.Support(pier="P", **support), END], piers)


def on_rigid_supports(spans=2, **layout):
    """Its piers are stubs, so that the deck is a plain continuous beam."""
    stub = cantilever("elastic", height=0.5).with_values({"sections.column.diameter": 4.0})
    return bridge([PINNED_END, *[pl.Support(pier="P", bearings="free")] * (spans - 1), END], stub, **layout)


def long_bridge(spans):
    """Skewed, on piles, with a joint, pads, keys and backfill."""
    piles = {"pile": pipe(length=14, spring_spacing=1.5, diameter=0.9, wall_thickness=0.02)}
    piers = standing_on(cap(soil="site", width=9), piles, [sand()], bent(cap={"model": "elastic"}))
    pads = pl.ElastomericBearing(count=4, shear_modulus=1e6, area=0.2, rubber_thickness=0.08)
    end = pl.Support(abutment="seat", bearings="pads", shear_key=pl.ShearKey(gap=0.01, strength=1e6), seat_width=0.7)
    inner = [pl.Support(pier="P")] * (spans - 1)
    inner[1] = pl.Support(pier="P", joint=0.02, bearings_ahead="pads")
    return bridge([end, *inner, end], piers, {"pads": pads}, skew="20 deg", segments=4)
