"""Columns cast into the deck, on fixed, pinned and reduced bases, against sway frames worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

import pierlab as pl
from bridges import END, LINE_LOAD, RIGIDITY, SPAN, bridge, two_spans
from pierlab.analyses.dynamic.setup import prepare
from pierlab.analyses.for_checks.held_piers import loaded_layouts, push_pier
from pierlab.analyses.for_checks.overstrength import overstrength
from pierlab.analyses.preparation.bridge import spec_of
from pierlab.analyses.pushing.to_drift import push_as_held
from pierlab.engine import isolation
from pierlab.errors import InputError
from pierlab.mechanics.sections.cross_section import COLUMN_AXIS
from samples import DIAMETER, HEIGHT, MODULUS, G, cantilever, circular, flexural, having, rectangular, squat

JOINT = 0.9  # half of the deck's depth
CLEAR, REACTION, MASS = HEIGHT - JOINT, 1.25 * SPAN * LINE_LOAD, 2 * SPAN * LINE_LOAD / G
GROSS = MODULUS * math.pi * DIAMETER**4 / 64
pytestmark = pytest.mark.filterwarnings("ignore:the checks assume what the description does not give")

SITE = pl.AashtoSeismic(pga="0.4 g", ss="1.0 g", s1="0.35 g", site_class="C")
PIN = circular().model_copy(update={"diameter": 0.9, "bars": pl.BarRing(count=10, size="32 mm", steel="steel")})
WIDE = circular().model_copy(update={"diameter": 2.1, "bars": pl.BarRing(count=60, size="40 mm", steel="steel")})


def piers(kind="hinge", p_delta=False, **columns):
    spacing = {"spacing": 6.0} if "count" in columns else {}
    single = having(cantilever(), sections={"pin": PIN, "wide": WIDE})
    pier = pl.Pier(height=HEIGHT, p_delta=p_delta, columns=flexural(kind, **spacing | columns))
    return dict(single) | {"piers": {"P": pier}}


def frame(kind="hinge", **columns):
    return bridge([END, pl.Support(pier="P", monolithic=True), END], piers(kind, **columns))


def with_rigid_deck(model):
    return model.with_values({"decks.deck.vertical_inertia": 3e4, "decks.deck.area": 500})


def plastic_moment(model, section, load, direction="longitudinal"):
    return pl.moment_curvature(model, section, load, direction).plastic_moment


@pytest.mark.parametrize(("base", "factor"), [("fixed", 12), ("pinned", 3)])
@pytest.mark.parametrize("count", [1, 3])
def test_sway_period_under_a_rigid_deck(base, factor, count):
    period = pl.modal(with_rigid_deck(frame("elastic", base=base, count=count))).fundamental_periods["longitudinal"]
    assert period == pytest.approx(2 * math.pi * math.sqrt(MASS * CLEAR**3 / (count * factor * GROSS)), rel=0.002)


def test_a_flexible_deck_lets_the_joint_turn():
    """Two propped spans resist with 6 EI / L, and the column's shear acts over the whole height."""
    model = frame("elastic", base="pinned").with_values({"decks.deck.area": 500})
    curve = pl.pushover(model, "longitudinal", 0.001)
    flexibility = CLEAR**3 / (3 * GROSS) + HEIGHT**2 * SPAN / (6 * RIGIDITY)
    assert curve.displacement[-1] / curve.base_shear[-1] == pytest.approx(flexibility, rel=0.002)


def test_unequal_columns_add_their_stiffness():
    model = frame("elastic", count=2, heights=[7.0, 9.0]).with_values({"decks.deck.lateral_inertia": 1e5})
    stiffness = sum(12 * GROSS / (height - JOINT) ** 3 for height in (7, 9))
    period = pl.modal(with_rigid_deck(model)).fundamental_periods["longitudinal"]
    assert period == pytest.approx(2 * math.pi * math.sqrt(MASS / stiffness), rel=0.003)


@pytest.mark.parametrize("direction", ["longitudinal", "transverse"])
@pytest.mark.parametrize(("base", "below"), [("fixed", "column"), ("pinned", None), ({"section": "pin"}, "pin")])
def test_mechanism_strength(base, below, direction):
    model = frame(base=base)
    curve = pl.pushover(model, direction, 0.04)
    moments = [plastic_moment(model, name, curve.column_loads[0, 0]) for name in ("column", below) if name]
    assert curve.components["P"]["base_shear"][-1] == pytest.approx(sum(moments) / CLEAR, rel=0.005)
    assert len(curve.hinges) == len(moments) and not [x for x in curve.warnings if "elastic" in x]


@pytest.mark.parametrize("base", ["fixed", "pinned", {"section": "pin"}])
def test_fibers_carry_what_hinges_do(base):
    peaks = [pl.pushover(frame(kind, base=base), "longitudinal", 0.025).base_shear.max() for kind in ("hinge", "fiber")]
    assert peaks[1] == pytest.approx(peaks[0], rel=0.06)


def test_a_bent_of_unequal_columns_on_pins():
    model = frame(count=2, heights=[7.0, 9.0], base="pinned")
    curve, moment = pl.pushover(model, "transverse", 0.05), plastic_moment(model, "column", REACTION / 2)
    assert curve.column_shears[-1] == pytest.approx([moment / (7 - JOINT), moment / (9 - JOINT)], rel=0.005)


def test_a_weak_integral_cap_hinges_in_place_of_the_columns():
    """By virtual work: the cap's two hinges turn by spacing / clear span times the columns' rotation."""
    thin = {"sections.cap.depth": 1.2, "sections.cap.bars.along_width": 5, "sections.cap.bars.size": 0.025}
    cap = pl.Cap(section="cap", hinge=pl.Hinge(post_yield_ratio=0))
    model = frame(count=2, base="pinned").with_values(thin | {"piers.P.cap": cap})
    curve = pl.pushover(model, "transverse", 0.04)
    expected = 2 * plastic_moment(model, "cap", 0.0) * 6 / (6 - DIAMETER) / HEIGHT
    assert curve.components["P"]["base_shear"][-1] == pytest.approx(expected, rel=0.01)
    assert "cap" in curve.first("yield").where


@squat
def test_a_flare_moves_the_hinge_down_and_raises_the_shear():
    model = frame(top_section="wide", flare_length=2.0)
    curve, moment = pl.pushover(model, "longitudinal", 0.03), plastic_moment(model, "column", REACTION)
    assert curve.base_shear[-1] == pytest.approx(2 * moment / (CLEAR - 2), rel=0.005)
    checks = pl.assess(model.with_values({"seismic": SITE})).checks
    shear = next(x for x in checks if x.name.startswith("shear at") and x.where.endswith("longitudinal"))
    assert shear.demand == pytest.approx(1.2 * 2 * moment / (CLEAR - 2), rel=0.005)


def test_a_tapered_cantilever():
    """A cone whose top is r times as wide as its base deflects by P L³ / (3 E I r)."""
    model = having(cantilever(), sections={"wide": WIDE})
    model = model.with_values({"piers.P.columns": flexural("elastic", top_section="wide")})
    curve = pl.pushover(model, "transverse", 0.001, p_delta=False)
    assert curve.displacement[-1] / curve.base_shear[-1] == pytest.approx(HEIGHT**3 / (3 * GROSS * 1.5), rel=0.002)
    heavy = model.with_values({"materials.concrete.unit_weight": 24e3})
    volume = math.pi / 12 * HEIGHT * (1.4**2 + 1.4 * 2.1 + 2.1**2)
    assert pl.gravity(heavy).column_loads == pytest.approx([4e6 + 24e3 * volume], rel=1e-4)


@pytest.mark.parametrize("base", ["fixed", "pinned", {"section": "pin"}])
def test_the_capacity_and_the_collapse_drift_are_the_bridges_own(base):
    model = frame(base=base, p_delta=True).with_values({"seismic": SITE})
    own, result = pl.pushover(model, "longitudinal", 0.1), pl.assess(model)
    (held,) = (each for each in result.piers if each.curve.direction == "longitudinal")
    assert held.governing.drift == pytest.approx(own.first("section_limit").drift, rel=0.03)
    assert held.best_estimate.drift == pytest.approx(own.ultimate_drift, rel=0.03)
    assert np.abs(held.curve.base_shear).max() == pytest.approx(own.base_shear.max(), rel=0.02)


def test_a_pinned_column_is_refused_alone_and_stands_in_its_bridge():
    model = frame(base="pinned", p_delta=True)
    with pytest.raises(InputError, match="mechanism by itself"):
        pl.pushover(model, "longitudinal", 0.01, pier="P")
    assert pl.pushover(model, "longitudinal", 0.01).status == "finished"


def test_a_pinned_column_under_bearings_leans_on_the_deck():
    pads = {"pads": pl.ElastomericBearing(count=4, stiffness=2e6, guided=True)}
    end = pl.Support(abutment="seat", bearings="pads")
    model = bridge([end, pl.Support(pier="P"), end], piers("elastic", base="pinned", p_delta=True), pads)
    period = pl.modal(model.with_values({"decks.deck.area": 500})).fundamental_periods["longitudinal"]
    assert period == pytest.approx(2 * math.pi * math.sqrt(MASS / (16e6 - REACTION / HEIGHT)), rel=0.002)


def test_an_elastic_cap_needs_no_bars():
    described = cantilever(columns=flexural("elastic", count=2, spacing=6), cap=pl.Cap(section="cap", model="elastic"))
    plain = described.with_values({"piers.P.cap": pl.Cap(depth=2.0, width=1.6)})
    assert pl.modal(plain).periods == pytest.approx(pl.modal(described).periods, rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"piers.P.columns.base": {"section": "wide"}}, "base.section: 'wide' is larger than the column"),
        ({"piers.P.columns.heights": [7, 9]}, "heights: has 2 values for 1 columns"),
        ({"piers.P.columns.flare_length": 2}, "flare_length: needs a top_section"),
        ({"piers.P.mass_height": 1}, "mass_height: has no meaning at a monolithic support"),
        ({"piers.P.height": 1}, "height: leaves no clear column"),
        ({"bridge.supports.1.bearings": "fixed"}, "bearings: has no meaning where the pier is cast"),
        ({"bridge.supports.0.monolithic": True}, 'type = "diaphragm"'),
    ],
)
def test_what_cannot_be_built(changes, words):
    with pytest.raises(InputError, match=words):
        two_spans(piers(), monolithic=True).with_values(changes)


@pytest.mark.filterwarnings("ignore:.*biaxial")
@pytest.mark.parametrize(
    ("direction", "base", "layout"),
    [
        ("longitudinal", "fixed", {"lengths": [25, 55, 25]}),
        ("longitudinal", "pinned", {"lengths": [25, 55, 25]}),
        ("transverse", "fixed", {"lengths": [25, 55, 25], "radius": 50}),
    ],
)
def test_a_piers_own_pushover_starts_from_the_bending_of_the_decks_weight(direction, base, layout):
    cast_in = pl.Support(pier="P", monolithic=True)
    model = bridge([END, cast_in, cast_in, END], piers(p_delta=True, base=base), **layout)
    if direction == "transverse":  # a round column's hinges would take the bridge's axes
        model = model.with_values({"sections.column": rectangular()})
    held = push_pier(model, loaded_layouts(model)[0], direction, 1, "top")
    own, axis = pl.pushover(model, direction, 0.05), COLUMN_AXIS[direction]
    for ours, theirs in zip(held.hinges, own.hinges, strict=False):
        assert ours.moment[axis][0] == pytest.approx(theirs.moment[axis][0], abs=5e4)
    assert abs(held.hinges[-1].moment[axis][0]) > 5e5
    if direction == "longitudinal":
        setup = prepare(model.with_values({"limits.ultimate": "section"}), direction)
        assert (setup.yield_drift, setup.collapse_drift) == pytest.approx(
            (own.yield_drift, own.first("section_limit").drift), rel=0.01
        )


@pytest.mark.slow
@pytest.mark.parametrize("under", ["pier", "each_column"])
@squat
def test_the_order_of_unequal_columns_does_not_matter(under):
    springs = pl.SpringBase(x=3e8, y=3e8, z=3e9, rx=1e10, ry=3e9, rz=5e9, under=under)
    results = []
    for heights in ([5.0, 8.0], [8.0, 5.0]):
        model = having(frame(count=2, heights=heights), foundations={"springs": springs})
        checks = pl.assess(model.with_values({"piers.P.foundation": "springs", "seismic": SITE})).checks
        results.append([(x.demand, x.capacity) for x in checks if x.name.startswith(("displacement", "shear at"))])
    assert np.array(results[0]) == pytest.approx(np.array(results[1]), rel=0.005)


@squat
def test_a_short_columns_shear_is_found_in_the_sense_that_loads_it():
    model = frame(count=2, heights=[5.0, 8.0]).with_values({"seismic": SITE, "seismic.overstrength_factor": 1.0})
    layout = pl.assess(model).piers[1].layout
    hinging = overstrength(model, layout, push_pier(model, layout, "transverse", 1, "top"), 1.0)
    fibers = model.with_values({"piers.P.columns.model": "fiber"})
    by_sense = [np.abs(pl.pushover(fibers, "transverse", x, pier="P").column_shears[:, 0]).max() for x in (0.02, -0.02)]
    assert by_sense[1] > 1.2 * by_sense[0]
    assert max(each.shears[0] for each in hinging) == pytest.approx(by_sense[1], rel=0.06)


@squat
def test_unequal_columns_under_bearings_hold_each_others_tops():
    columns = flexural("hinge", count=2, spacing=6.0, heights=[6.0, 10.0])
    model = two_spans(cantilever(columns=columns, cap=pl.Cap(depth=1.6, width=1.8))).with_values({"seismic": SITE})
    with pytest.warns(pl.PierlabWarning, match="column 2 top"):  # where it has no hinge this way
        checks, curve = pl.assess(model).checks, pl.pushover(model, "longitudinal", 0.03, p_delta=False)
    shear = next(x for x in checks if x.name.startswith("shear at") and x.where.endswith("longitudinal"))
    carried = curve.column_shears.max()
    assert carried > 1.2 * plastic_moment(model, "column", REACTION / 2) / 6.8  # a free cantilever's overstrength
    assert shear.demand > 1.2 * carried


def test_the_ductility_of_a_bridges_pier_is_under_its_reaction():
    model = frame()
    assert pl.ductility(model).ductility == pytest.approx(pl.ductility(model, axial=REACTION).ductility, rel=1e-3)


@pytest.mark.parametrize("kind", ["hinge", "fiber"])
def test_a_reduced_base_does_not_fail_by_losing_its_cover(kind):
    model = frame(kind, base={"section": "pin"}).with_values({"sections.pin.cover": 0.2})
    assert pl.moment_curvature(model, "pin", REACTION).governed_by == "strength_loss"
    assert pl.pushover(model, "longitudinal", 0.05).ultimate.where == "P column top"


def unbalanced(middle, **support):
    cast_in = pl.Support(pier="P", monolithic=True, **support)
    return bridge([END, cast_in, cast_in, END], piers(), lengths=[middle / 2, middle, middle / 2], segments=4)


def yield_drift_spent(model):
    """What the bending that the deck's weight locks in takes from the first pier's yield drift."""
    bent = spec_of(model, None, "longitudinal").piers[0]
    plumb = replace(bent, layout=replace(bent.layout, hold=replace(bent.layout.hold, locked_in=())))
    unbent, *senses = (
        abs(push_as_held(pier, "longitudinal", drift, True, "top", False).yield_drift)
        for pier, drift in ((plumb, 0.01), (bent, 0.01), (bent, -0.01))
    )
    return unbent - min(senses)


def test_a_skew_does_not_halve_the_bending_that_the_weight_locks_in():
    """The yield drift itself does grow with the skew, since the deck is softer about the pier's own axis."""
    square, skewed = (isolation.call(yield_drift_spent, unbalanced(70, skew=skew)) for skew in (0, "45 deg"))
    balanced = prepare(frame(), "longitudinal").yield_drift
    assert prepare(unbalanced(70), "longitudinal").yield_drift < 0.7 * balanced
    assert square > 0.3 * balanced
    assert skewed == pytest.approx(square, rel=0.1)


@pytest.mark.parametrize("skew", [0, "45 deg"])
def test_a_pier_bent_by_its_deck_collapses_where_the_bridges_pushover_ends(skew):
    model = unbalanced(70, skew=skew)
    own = min(each["longitudinal"] for each in prepare(model, "longitudinal").collapse_drifts.values())
    assert own == pytest.approx(pl.pushover(model, "longitudinal", 0.05).ultimate_drift, rel=0.05)


def test_a_skew_that_lowers_the_ductility_demand_is_named():
    """A round column does not feel its skew, so the square bridge gives the right value."""
    square, slight, sharp = (unbalanced(50, skew=x).with_values({"seismic": SITE}) for x in (0, "20 deg", "45 deg"))
    right, found = (
        max(x.demand for x in pl.assess(model).checks if x.name == "ductility demand") for model in (square, slight)
    )
    assert found == pytest.approx(right, rel=0.03)
    with pytest.warns(pl.PierlabWarning, match="ductility demand of P may be too low"):
        pl.assess(sharp)


def test_columns_that_their_deck_yields_are_named():
    assert any("weight alone bends P 2, P 3" in x for x in prepare(unbalanced(100), "longitudinal").warnings)
