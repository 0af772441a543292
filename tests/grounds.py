"""Soils, piles and foundations of our own making."""

import pierlab as pl
from samples import cantilever

STEEL_MODULUS = 200e9


def sand(bottom=30.0, **layer):
    return pl.Sand(**{"top": 0, "bottom": bottom, "unit_weight": 19e3, "friction_angle": "35 deg"} | layer)


def clay(bottom=30.0, **layer):
    return pl.Clay(**{"top": 0, "bottom": bottom, "unit_weight": 18e3, "undrained_strength": 60e3} | layer)


def pipe(**pile):
    return pl.PipePile(**{"steel": "pile_steel", "diameter": 0.6, "wall_thickness": 0.016} | pile)


def standing_on(foundation, piles=None, layers=None, pier=None, **soil):
    pier = pier or cantilever()
    return pl.Model(
        materials=pier.materials
        | {"pile_steel": pl.Steel(yield_strength="350 MPa"), "block": pl.Concrete(strength="30 MPa")},
        sections=pier.sections,
        soils={"site": pl.Soil(layers=layers, **soil)} if layers else {},
        piles=piles or {},
        foundations={"F": foundation},
        piers={"P": pier.piers["P"].model_copy(update={"foundation": "F"})},
    )


def cap(*groups, **more):
    groups = groups or [pl.PileGroup(pile="pile", grid=grid(), p_multiplier=0.7)]
    return pl.PileCap(**{"length": 7, "width": 8, "thickness": 1.5, "concrete": "block", "piles": groups} | more)


def grid(along=2, across=2):
    return pl.PileGrid(along=along, across=across, spacing_along=4.0, spacing_across=4.0)


def lone_pile(pile, layers, height=1.0, ground_level=0.0, **soil):
    """Under a stiff and nearly weightless column."""
    pier = cantilever("elastic", height=height, weight=1e3, p_delta=False)
    shaft = pl.DrilledShafts(pile="pile", soil="site", ground_level=ground_level)
    return standing_on(shaft, {"pile": pile}, layers, pier, **soil)


def spring(**coupling):
    return pl.SpringBase(x=4e8, y=5e8, z=3e9, rx=9e9, ry=7e9, rz=5e9, coupling=coupling)


def every_kind(pier=None):
    linked = pipe(fixity_depth=4.0, compression_capacity=2500e3, tension_capacity=300e3)
    h_pile = pl.HPile(
        steel="pile_steel", depth=0.35, flange_width=0.37, flange_thickness=0.016, web_thickness=0.016, length=18
    )
    mixed = {
        "pile": pipe(length=20, fill="block", spring_spacing=0.6),
        "H": h_pile.model_copy(update={"spring_spacing": 0.6}),
    }
    off_centre = pl.PileGroup(pile="H", positions=[(0.8, 0.5)], p_multiplier=0.6)
    passive = pl.PassiveSoil(pressure=100e3, displacement=0.03)
    layered = [clay(4), sand(top=4)]
    return {
        "spring": standing_on(spring(x_ry=-4e8, y_rx=5e8), pier=pier),
        "links": standing_on(cap(pl.PileGroup(pile="pile", grid=grid()), passive=passive), {"pile": linked}, pier=pier),
        "soil": standing_on(cap(soil="site"), mixed, layered, pier, water_table=2),
        "lopsided": standing_on(cap(cap().piles[0], off_centre, soil="site"), mixed, layered, pier),
        "shaft": standing_on(
            pl.DrilledShafts(pile="pile", soil="site"),
            {"pile": pl.ConcretePile(section="column", length=16, spring_spacing=1.4)},
            [sand()],
            pier,
        ),
    }
