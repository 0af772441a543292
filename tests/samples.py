"""Piers and records of our own making, shared by the tests."""

import numpy as np
import pytest

import pierlab as pl

G = 9.80665
HEIGHT, WEIGHT, DIAMETER, MODULUS = 8.0, 4e6, 1.4, 30e9

# For closed forms, which take elastic members far beyond their strength.
overloads = pytest.mark.filterwarnings("ignore:.*parts that the model keeps elastic")
squat = pytest.mark.filterwarnings("ignore:.*outside the tests behind an equation")


def slow(*values, engine=False, **more):
    """A case of a test that is too long for `make test`."""
    return pytest.param(*values, marks=pytest.mark.slow(engine=engine), **more)


TOML = """
name = "Test pier"

[materials.concrete]
type = "concrete"
strength = "32 MPa"

[materials.steel]
type = "rebar"
yield_strength = "450 MPa"

[sections.column]
shape = "circular"
diameter = "1.4 m"
cover = "45 mm"
concrete = "concrete"
bars = { count = 24, size = "32 mm", steel = "steel" }
ties = { type = "spiral", size = "#5", spacing = "90 mm", steel = "steel" }

[piers.A]
height = "7 m"
weight = "3500 kN"
columns = { section = "column", model = "hinge" }
"""


def circular():
    return pl.CircularSection(
        diameter=DIAMETER,
        cover="50 mm",
        concrete="concrete",
        bars=pl.BarRing(count=24, size="32 mm", steel="steel"),
        ties=pl.Ties(type="spiral", size="16 mm", spacing="100 mm", steel="steel"),
    )


def rectangular(depth=1.2, width=1.2, along_depth=6, along_width=6, size="30 mm"):
    return pl.RectangularSection(
        depth=depth,
        width=width,
        cover="50 mm",
        concrete="concrete",
        bars=pl.BarGrid(along_depth=along_depth, along_width=along_width, size=size, steel="steel"),
        ties=pl.Ties(
            type="hoop", size="16 mm", spacing="100 mm", legs_along_depth=4, legs_along_width=4, steel="steel"
        ),
    )


def flexural(model, hinge=None, **more):
    """Columns that only bend, and hinge at their very ends without hardening, as in the closed forms."""
    plain = {"bar_slip": False, "shear_deformation": False, "tension_stiffening": False}
    at_the_face = {} if "rule" in (hinge or {}) else {"offset": 0, "post_yield_ratio": 0}
    return pl.Columns(section="column", model=model, hinge=pl.Hinge(**at_the_face | (hinge or {})), **plain | more)


def cantilever(model="hinge", section=None, hinge=None, **pier):
    """Its concrete weighs nothing, so that all the mass is at the top, as in the closed forms."""
    columns = flexural(model, hinge)
    return pl.Model(
        materials={
            "concrete": pl.Concrete(strength="35 MPa", modulus=MODULUS, unit_weight=0),
            "steel": pl.Rebar(yield_strength="460 MPa", ultimate_strength="640 MPa"),
        },
        sections={"column": section or circular(), "cap": rectangular(2.0, 1.6, 6, 14, "40 mm")},
        piers={"P": pl.Pier(**{"height": HEIGHT, "weight": WEIGHT, "columns": columns} | pier)},
    )


def having(model, **tables):
    """With more named parts, such as `sections={"pin": ...}`."""
    return pl.Model(**dict(model) | {key: getattr(model, key) | more for key, more in tables.items()})


def bent(model="hinge", count=2, cap=None, **pier):
    columns = flexural(model, count=count, spacing="6 m")
    beam = pl.Cap(section="cap", tension_stiffening=False, hinge=pl.Hinge(post_yield_ratio=0), **cap or {})
    return cantilever(columns=columns, cap=beam, **{"weight": count * WEIGHT} | pier)


def noise(seed=0, seconds=6.0, dt=0.01):
    """A short earthquake: filtered noise under an envelope, with a peak of 0.3 g."""
    time = np.arange(0, seconds, dt)
    white = np.random.default_rng(seed).standard_normal(len(time))
    values = np.convolve(white, np.hanning(round(0.15 / dt)), "same") * np.sin(np.pi * time / seconds) ** 2
    return pl.Record(f"noise {seed}", dt, 0.3 * G * values / np.abs(values).max())


def at2_text(record, title="Test event, 1/1/2000, Test station, 090", count=None):
    values = [f"{value / G:15.7E}" for value in record.acceleration]
    rows = ["".join(values[start : start + 5]) for start in range(0, len(values), 5)]
    header = ["PEER FORMAT, SYNTHETIC", title, "ACCELERATION TIME SERIES IN UNITS OF G"]
    return "\n".join([*header, f"NPTS= {count or record.npts}, DT= {record.dt:.4f} SEC", *rows]) + "\n"


def hazard(rate="0.06 /year", threshold="2 m/s2"):
    return pl.Hazard(rate=rate, threshold=threshold, maximum="20 m/s2", slope=1.5)
