"""Bridges of our own making. Their decks weigh only what is added, so that closed forms hold."""

import pierlab as pl
from grounds import cap, pipe, sand, standing_on
from samples import MODULUS, bent, cantilever, circular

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


def box_bridge(**changes):
    """Two spans of a box girder on one round column, with pierlab's defaults and real weights."""
    column = circular().model_dump() | {"diameter": 1.6}
    column["bars"]["count"], column["ties"]["spacing"] = 36, 0.09
    box = deck(area=6.0, lateral_inertia=55.0, torsion_constant=7.0, width=11.0, depth=1.9, added_weight=30e3)
    return pl.Model(
        materials={
            "concrete": pl.Concrete(strength=32e6),
            "steel": pl.Rebar(yield_strength=470e6, ultimate_strength=650e6),
        },
        sections={"column": column},
        decks={"box": box},
        abutments={"end": pl.RollerAbutment()},
        piers={"P1": pl.Pier(height=7, columns=pl.Columns(section="column", model="hinge"))},
        bridge=pl.Bridge(
            segments=4,
            spans=[pl.Span(length=30, deck="box")] * 2,
            supports=[pl.Support(abutment="end"), pl.Support(pier="P1"), pl.Support(abutment="end")],
        ),
    ).with_values(changes)


def on_bearings(bearing, gap, **middle):
    end = {"abutment": "end", "bearings": "all"}
    return {
        "bearings": {"all": bearing.model_dump()},
        "abutments.end": pl.SeatAbutment(gap=gap, backwall_height=1.9),
        "bridge.segments": 2,
        "bridge.supports": [end, {"pier": "P1", "bearings": "all"} | middle, end],
    }


def isolated(bearing=None):
    """On a pier so stiff that the deck is one mass on its bearings."""
    stub = {
        "piers.P1.height": 4,
        "piers.P1.columns": pl.Columns(section="column", model="elastic", stiffness_factor=100),
    }
    return box_bridge(**on_bearings(bearing or pl.FrictionPendulum(radius=2.2, friction=0.06), 1.5) | stub)


def pounding():
    """Two simple spans on pads, whose periods differ."""
    lengths = {"bridge.spans.0.length": 20, "bridge.spans.1.length": 35}
    return box_bridge(**on_bearings(pl.ElastomericBearing(count=4, stiffness=1.2e6), 0.05, joint=0.025) | lengths)
