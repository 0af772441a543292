import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pierlab import units
from pierlab.errors import InputError
from pierlab.units import ACCELERATION, FORCE, LENGTH, STRESS, UNIT_WEIGHT, Dimension, parse_quantity

MOMENT = Dimension("a moment", "N*m", "1 kNm")
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)

# Factors from NIST Special Publication 811, appendix B.
KNOWN = [
    ("in", LENGTH, 0.0254),
    ("ft", LENGTH, 0.3048),
    ("mm", LENGTH, 0.001),
    ("kip", FORCE, 4448.222),
    ("tf", FORCE, 9806.65),
    ("ksi", STRESS, 6.894757e6),
    ("ksf", STRESS, 47880.26),
    ("kgf/cm2", STRESS, 98066.5),
    ("N/mm²", STRESS, 1e6),
    ("pcf", UNIT_WEIGHT, 157.0875),
    ("kN/m^3", UNIT_WEIGHT, 1000),
    ("g", ACCELERATION, 9.80665),
    ("cm/s/s", ACCELERATION, 0.01),
    ("m s-2", ACCELERATION, 1),
    ("kNm", MOMENT, 1000),
    ("kN·m", MOMENT, 1000),
    ("kip-ft", MOMENT, 1355.818),
]


@pytest.mark.parametrize("unit, dimension, size", KNOWN)
def test_known_units(unit, dimension, size):
    assert parse_quantity(f"0.4 {unit}", dimension) == pytest.approx(0.4 * size, rel=1e-6)


@pytest.mark.parametrize(
    "text, dimension, cause",
    [
        ("1,5 m", LENGTH, "comma"),
        ("4,500 kN", FORCE, "comma"),
        ("4 500 kN", FORCE, "not one number"),
        ("1.5", LENGTH, "no unit"),
        ("m", LENGTH, "does not start with a number"),
        ("nan m", LENGTH, "does not start with a number"),
        ("1e999 m", LENGTH, "too large"),
        ("5 ft 6 in", LENGTH, "not a unit"),
        ("35 MPa", LENGTH, "not the unit of a length"),
        ("35 mpa", STRESS, "did you mean 'MPa'"),
        ("450 t", FORCE, "kgf or tf"),
        ("450 ton", FORCE, "several meanings"),
        ("9 m**9**9**9", LENGTH, "not a unit"),
    ],
)
def test_refusals(text, dimension, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity(text, dimension)


@seeded
@given(st.floats(-1e12, 1e12), st.sampled_from(KNOWN), st.sampled_from(["", " ", "  "]))
def test_what_is_written_reads_back(value, known, gap):
    unit, dimension, _ = known
    assert parse_quantity(f"{value!r}{gap}{unit}", dimension) == value * units.unit_factor(unit, dimension)


@seeded
@given(st.text("0123456789.,eE+-*/^() mkNPasgft²", max_size=14) | st.text(max_size=10))
def test_any_text_gives_a_number_or_our_own_error(text):
    with contextlib.suppress(InputError):
        assert isinstance(parse_quantity(text, STRESS), float)
