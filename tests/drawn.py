"""Whole bridges drawn at random over everything that a description can hold. A new feature adds its choices here."""

import math
import random

import pierlab as pl
from bridges import deck
from samples import circular, rectangular

BEARINGS = {
    "fixed": pl.FixedBearing(),
    "pads": pl.ElastomericBearing(count=4, stiffness=2.5e6),
    "pendulum": pl.FrictionPendulum(radius=2.2, friction=0.06),
    "lead": pl.LeadRubberBearing(count=2, stiffness=1.5e6, characteristic_strength=1.2e5),
    "slider": pl.SlidingBearing(friction=0.05, guided=True),
}
_GRID = pl.PileGrid(along=2, across=3, spacing_along=3.6, spacing_across=3.6)
FOUNDATIONS = {
    "spring": pl.SpringBase(x=6e8, y=6e8, z=3e9, rx=1e10, ry=6e9, rz=1e10),
    "piles": pl.PileCap(
        length=6, width=10, thickness=1.6, concrete="concrete", piles=[pl.PileGroup(pile="pipe", grid=_GRID)]
    ),
    "shaft": pl.DrilledShafts(pile="shaft", soil="site"),
}
_SAND = pl.Sand(model="api_sand", top=0, bottom=30, unit_weight=19e3, friction_angle="36 deg")


def _pier(draw, model):
    section, count = draw.choice([("round", 1), ("round", 1), ("square", 1), ("round", 2), ("square", 2)])
    foundation = draw.choice(
        [None, None, None, "spring", "piles", "shaft" if (section, count) == ("round", 1) else None]
    )
    return pl.Pier(
        height=draw.uniform(6, 10),
        mass_height=draw.choice([0, 0.9]),
        foundation=foundation,
        columns=pl.Columns(section=section, model=model, count=count, spacing=6 if count > 1 else None),
        cap=pl.Cap(section="cap") if count > 1 or draw.random() < 0.3 else None,
    )


def _support(draw, bearings, **which):
    key = pl.ShearKey(gap=0.015, strength=1.2e6) if bearings in ("pads", "lead") and draw.random() < 0.5 else None
    return pl.Support(bearings=bearings, shear_key=key, **which)


def drawn_bridge(seed):
    draw = random.Random(seed)
    spans, model = draw.choice([2, 2, 3]), draw.choice(["hinge"] * 5 + ["fiber"])
    isolator = draw.choice([None, None, "pendulum", "lead"])
    inner = []
    for number in range(1, spans):
        cut = {"joint": 0.02, "bearings_ahead": isolator or "pads"} if draw.random() < 0.4 else {}
        inner.append(_support(draw, isolator or draw.choice(["fixed", "fixed", "pads"]), pier=f"P{number}", **cut))
    ends = [
        _support(draw, bearings, abutment="seat" if bearings else "roller")
        for bearings in (isolator or draw.choice([None, "pads", "slider"]) for _ in range(2))
    ]
    return pl.Model(
        materials={
            "concrete": pl.Concrete(strength="32 MPa"),
            "steel": pl.Rebar(yield_strength="460 MPa"),
            "tube": pl.Steel(yield_strength="345 MPa"),
        },
        sections={
            "round": circular(),
            "square": rectangular(1.2, 1.4),
            "cap": rectangular(1.8, 1.7, 6, 12, "40 mm"),
            "shaft": circular().model_copy(
                update={"diameter": 2.2, "bars": pl.BarRing(count=44, size="40 mm", steel="steel")}
            ),
        },
        soils={"site": pl.Soil(layers=[_SAND])},
        piles={
            "pipe": pl.PipePile(steel="tube", diameter=1.0, wall_thickness=0.025, fixity_depth=6),
            "shaft": pl.ConcretePile(section="shaft", length=18, model="elastic", spring_spacing=2),
        },
        foundations=FOUNDATIONS,
        piers={f"P{number}": _pier(draw, model) for number in range(1, spans)},
        decks={"deck": deck(added_weight=30e3, torsion_constant=draw.choice([0.2, 5.0]))},
        bearings=BEARINGS,
        abutments={"roller": pl.RollerAbutment(), "seat": pl.SeatAbutment(gap=0.04, backwall_height=1.8)},
        bridge=pl.Bridge(
            spans=[pl.Span(length=draw.uniform(22, 32), deck="deck") for _ in range(spans)],
            supports=[ends[0], *inner, ends[1]],
            skew=math.radians(draw.choice([0, 0, 20, 40])),
            segments=2,
        ),
    )


def mirrored(model):
    """Seen from its other end, in a mirror across the bridge."""

    def turned(support):
        swap = {"bearings": support.bearings_ahead, "bearings_ahead": support.bearings}
        return (support.model_copy(update=swap) if support.bearings_ahead else support).model_dump()

    bridge = model.bridge
    spans, supports = [span.model_dump() for span in bridge.spans[::-1]], list(map(turned, bridge.supports[::-1]))
    return model.with_values({"bridge.spans": spans, "bridge.supports": supports, "bridge.skew": -bridge.skew})
