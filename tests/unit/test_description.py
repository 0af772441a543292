import pickle

import pytest

import pierlab as pl
from grounds import clay, lone_pile, pipe
from pierlab.description.validation.unusual import unusual_values
from samples import TOML, bent, cantilever


def load(tmp_path, text, encoding="utf-8"):
    (tmp_path / "pier.toml").write_bytes(text.encode(encoding))
    return pl.load(tmp_path / "pier.toml")


@pytest.mark.parametrize(
    "old, new, message",
    [
        ('"1.4 m"', "1.4", r"sections\.column\.diameter: 1\.4 has no unit"),
        ('"1.4 m"', '"1.4"', r"sections\.column\.diameter: .* has no unit"),
        ('"1.4 m"', '"1,4 m"', r"sections\.column\.diameter: .* comma"),
        ('"1.4 m"', '"1.4 kN"', r"sections\.column\.diameter: .* not the unit of a length"),
        ('"1.4 m"', '"-1.4 m"', r"sections\.column\.diameter: should be greater"),
        ('"1.4 m"', "1.4 m", r"line 14.*\n.*\n.*goes in quotes"),
        ("diameter", "diametre", r"sections\.column\.diametre: unknown key; did you mean 'diameter'"),
        ("[piers.A]", "[pier.A]", "pier: unknown key; did you mean 'piers'"),
        ('"32 mm"', "32", r"bars\.size: 32 has no unit"),
        ('"32 mm"', '"32 m"', r"bars\.size: .* between 1 and 100 mm"),
        ('"#5"', '"#12"', r"ties\.size: '#12' is not a bar size"),
        ("count = 24", "count = 240", r"sections\.column\.bars: the bars do not fit"),
        ("count = 24", "count = 24.5", r"bars\.count: .* integer"),
        ('"45 mm"', '"45 in"', r"sections\.column\.cover: .* do not fit"),
        ('"90 mm"', '"9 mm"', r"ties\.spacing: .* more than the tie's diameter"),
        ('"3500 kN"', '"3500 MN"', r"piers\.A\.weight: .* above its squash load"),
        ('"32 MPa"', '"32 kPa"', r"materials\.concrete\.strength: .* check the unit"),
        ('concrete = "concrete"', 'concrete = "steel"', r"sections\.column\.concrete: no concrete is named 'steel'"),
        ('section = "column"', 'section = "colum"', r"columns\.section: .* did you mean 'column'"),
        ('"hinge"', '"fibre"', r"columns\.model: .* did you mean 'fiber'"),
        ('"hinge"', '"hinge", count = 2', r"columns\.spacing: is missing"),
        ('"hinge"', '"hinge", count = 2, spacing = "5 m"', r"piers\.A\.cap: is missing"),
        ('"hinge"', '"hinge", hinge = { beta = 0.3 }', r"hinge\.beta: a Takeda beta above 0 is not supported"),
        ('"hinge"', '"hinge", hinge = { length = 0.5 }', r"hinge\.length: 0\.5 has no unit"),
        ('height = "7 m"', "", r"piers\.A\.height: is missing"),
        ('shape = "circular"', "", r"sections\.column\.shape: is missing"),
        ("[piers.A]", '[assumed]\n"piers.A.hieght" = "?"\n[piers.A]', "assumed: .* did you mean 'height'"),
        ("[piers.A]", '[uncertainty]\n"name" = { cov = 0.1 }\n[piers.A]', "uncertainty: name has no number"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(tmp_path, old, new, message):
    assert old in TOML
    with pytest.raises(pl.InputError, match=rf"pier\.toml: .*{message}"):
        load(tmp_path, TOML.replace(old, new))


def test_an_unusual_value_is_a_warning(tmp_path):
    with pytest.warns(pl.PierlabWarning, match=r"piers\.A\.weight: the axial load is 51%"):
        assert load(tmp_path, TOML.replace("3500 kN", "25000 kN")).piers["A"].weight == 25e6


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_files_as_windows_saves_them(tmp_path, encoding):
    text = TOML.replace("Test pier", "Pila Nº 1, Cañón")
    assert load(tmp_path, text.replace("\n", "\r\n"), encoding) == load(tmp_path, text)


def test_a_code_page_is_read_with_a_warning(tmp_path):
    with pytest.warns(pl.PierlabWarning, match="Windows-1252"):
        assert load(tmp_path, TOML.replace("Test pier", "Cañón"), "cp1252").name == "Cañón"


def test_bar_sizes():
    def bar(size):
        return pl.BarRow(count=1, size=size).diameter, pl.BarRow(count=1, size=size).area

    assert bar("#10") == pytest.approx((0.03226, 819e-6), rel=1e-3)
    assert bar("25M") == pytest.approx((0.0252, 500e-6))
    assert bar("20 mm") == pytest.approx((0.02, 314.16e-6), rel=1e-4)


def test_python_takes_text_or_si_and_raises_our_error():
    assert pl.Concrete(strength="35 MPa") == pl.Concrete(strength=35e6)
    with pytest.raises(pl.InputError, match=r"Concrete: strength: .* check the unit"):
        pl.Concrete(strength=35)


def test_a_description_is_plain_frozen_data():
    model = bent()
    assert {model: 1}[pickle.loads(pickle.dumps(model))] == 1
    assert model.with_values({"piers.P.height": "30 ft"}).piers["P"].height == pytest.approx(9.144)
    assert model == bent()
    with pytest.raises(pl.InputError, match="touch or overlap"):
        model.with_values({"piers.P.columns.spacing": "1 m"})


def test_one_pier_of_several_must_be_named():
    model = cantilever()
    both = model.with_values({"piers": {"P": model.piers["P"], "Q": bent().piers["P"]}})
    assert both.layout("Q").pier.columns.count == 2
    with pytest.raises(pl.InputError, match=r"several piers \(P, Q\)"):
        both.layout()


def test_the_reference_examples_load(data):
    if not (data.parent / "examples").is_dir():
        pytest.skip("there are no examples beside the outside data")
    assert pl.load(data.parent / "examples/cantilever.toml").piers["P1"].weight == 4.5e6
    assert len(pl.load(data.parent / "examples/bent.toml").sections["column"].placed_bars()) == 18


def test_cyclic_loading_is_not_silently_left_out_of_stiff_clay():
    def remarks(model):
        return unusual_values(lone_pile(pipe(length=10), [clay(model=model)], loading="cyclic"))

    (remark,) = set(remarks("stiff_clay")) - set(remarks("soft_clay"))
    assert remark.startswith("soils.site.loading: stiff_clay has no cyclic p-y curve")


@pytest.mark.parametrize(("key", "value"), [("thickness", -1.0), ("steel", 5)])
def test_an_error_names_the_key_where_a_type_is_a_key_too(key, value):
    jacket = {"type": "steel", "thickness": 0.01, "steel": "steel"} | {key: value}
    with pytest.raises(pl.InputError, match=rf"column\.jacket\.{key}: "):
        cantilever().with_values({"sections.column.jacket": jacket})
