"""Protocols, spectra, stripes and the measure of a hazard curve; and workbooks and DataFrames in the place of a CSV."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest

import formats
import pierlab as pl
from commands import run, run_json
from pierlab.files.protocol import protocol_from, read_protocol
from pierlab.files.stripes import read_stripes
from samples import TOML, G, noise

LEVELS, RATES = [0.1, 0.2, 0.5, 1.0], [0.02, 0.006, 9e-4, 1e-4]
STRIPES = "im (g),runs,failures\n0.2,20,1\n0.4,20,6\n0.6,20,12\n0.9,20,17\n"
UHS = """#,,,,"generated_by='test', kind='mean', investigation_time=50.0"
lon,lat,0.100000~PGA,0.100000~SA(0.2),0.100000~SA(1.0),0.020000~PGA,0.020000~SA(0.2),0.020000~SA(1.0)
10.0,45.0,0.3,0.7,0.25,0.5,1.2,0.45
"""


@pytest.fixture
def write(tmp_path):
    def to_file(content, name="table.csv"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return to_file


@pytest.mark.parametrize(
    ("text", "units", "in_mm"),
    [
        ("displacement (mm)\n0\n25.4\n-50.8\n", None, [0, 25.4, -50.8]),
        ("Displacement;\n[in];\n0;\n1,0;\n-2;\n", None, [0, 25.4, -50.8]),
        ("disp_cm\n0\n2,54\n-5,08", None, [0, 25.4, -50.8]),
        ("0.01\n-0.03\n0\n", "m", [10, -30, 0]),
        ("cycle,disp (mm),Ncycles\n1,10,2\n2,20,1\n", None, [10, -10, 10, -10, 20, -20, 0]),
        ("No. of cycles;Amplitude\n1;1\n2;2\n", "cm", [10, -10, 20, -20, 20, -20, 0]),
        ("cycle,disp (mm)\n2,10\n2,20\n", None, [10, -10, 10, -10, 20, -20, 20, -20, 0]),
    ],
)
def test_protocols(write, text, units, in_mm):
    assert 1000 * read_protocol(write(text), units) == pytest.approx(in_mm)


@pytest.mark.parametrize(
    ("text", "words", "in_mm"),
    [
        ("amplitude (mm)\n10\n20\n", "one full cycle is run at each", [10, -10, 20, -20, 0]),
        ("step,disp (mm),note\n1,10,\n2,-20,\n", "ignored: 'step', 'note'", [10, -20]),
        ("disp (mm),note\nmm,as planned\n10,a\n-20,b\n", "ignored: 'note'", [10, -20]),
        ("disp (mm)\n10\n20\n", "never turns back", [10, 20]),
        ("cycles,disp (mm)\n0.25,10\n0.75,-10\n", "ignored: 'cycles'", [10, -10]),
    ],
)
def test_doubtful_protocols_say_how_they_were_read(write, text, words, in_mm):
    with pytest.warns(pl.PierlabWarning, match=words):
        assert 1000 * read_protocol(write(text)) == pytest.approx(in_mm)


@pytest.mark.parametrize(
    ("text", "units", "words"),
    [
        ("10\n-10\n", None, "a unit of length.*--protocol-units"),
        ("force (kN)\n10\n-10\n", "mm", "a unit of length"),
        ("drift (%)\n1\n-1\n", "mm", "a unit of length"),
        ("disp (mm)\n10\n-10\n", "m", "states another unit"),
        ("disp (mm),cycles\n10,1.5\n", None, "line 2: 1.5 is not a whole number of cycles"),
        ("disp (mm),cycles\n10,1e12\n", None, "limit of 2,000,000 points"),
    ],
)
def test_refused_protocols(write, text, units, words):
    with pytest.raises(pl.InputError, match=words):
        read_protocol(write(text), units)


def test_amplitudes_are_cycled_by_the_command(write):
    done = run_json(
        "cyclic", write(TOML, "pier.toml"), "--protocol", write("amplitude,cycles\n20,2\n"), "--protocol-units", "mm"
    )
    assert np.take(done["displacement"], done["protocol_steps"]) == pytest.approx(
        [0.02, -0.02, 0.02, -0.02, 0], abs=1e-9
    )


@pytest.mark.parametrize(
    ("name", "measure"),
    [
        ("PGA/curves.csv", ("pga", None)),
        ("SA1P0/curves.csv", ("sa", 1.0)),
        ("SA0P2/source/GRID/curves.csv", ("sa", 0.2)),
        ("PGA/SA0P75_total.csv", ("sa", 0.75)),
        ("Santa Ana/curves.csv", (None, None)),
    ],
)
def test_the_measure_in_a_folders_name(write, monkeypatch, name, measure):
    monkeypatch.chdir(write(formats.usgs(LEVELS, RATES), name).parent)
    hazard = pl.load_hazard(name.rpartition("/")[2], 1)
    assert (hazard.intensity, hazard.period) == measure


@pytest.mark.parametrize(
    ("above", "measure"),
    [
        ("Sa(1.0),annual rate\ng,1/yr\n", ("sa", 1.0)),
        ("Sa (g),annual rate\ng,-\n", ("sa", None)),
        ("PGA (g),annual rate\n", ("pga", None)),
        ("Sa at T = 0.4 s\nlevel (g),annual rate\n", ("sa", 0.4)),
        ("1.5 s spectral acceleration (g),annual rate\n", ("sa", 1.5)),
        ("SA(1s) (g),annual rate\n", ("sa", 1.0)),
        ("Sa(200 ms) (g),annual rate\n", ("sa", 0.2)),
        ('"Sa(5%, 1.0s) (g)",annual rate\n', ("sa", 1.0)),
        ("Sa (g),annual rate T=1.0s\n", ("sa", 1.0)),
        ("Period: 0.2 s\nlevel (g),annual rate\n", ("sa", 0.2)),
        ("Sa(5%) (g),annual rate\n", ("sa", None)),
    ],
)
def test_the_measure_in_a_table(write, above, measure):
    hazard = pl.load_hazard(write(above + "0.1,0.02\n0.2,0.006\n"))
    assert (hazard.intensity, hazard.period, hazard.rates) == (*measure, (0.02, 0.006))


def test_risk_under_a_curve_of_another_measure_or_of_none(write):
    def risk(name):
        hazard = write(formats.usgs(LEVELS, RATES), name)
        return run("fragility", write(STRIPES), "--period", 1, "--hazard", hazard, "--site", 1)

    assert "is a hazard curve for PGA, but" in risk("PGA/curves.csv").stderr
    assert "is a curve for CAV, and one for an acceleration" in risk("CAV/curves.csv").stderr
    assert "the hazard curve is for 0.2 s" in risk("SA0P2/curves.csv").stderr
    assert "does not say its measure, and is assumed to be for Sa(T1) at 1 s" in risk("curves.csv").stderr
    assert risk("SA1P0/curves.csv").stderr == ""


def test_a_lifetime_keeps_what_it_assumed_of_the_hazard(write, tmp_path):
    with pytest.warns(pl.PierlabWarning, match="assumed to be for Sa"):
        inputs = pl.load(write(TOML, "pier.toml")), write(formats.table(LEVELS, RATES)), noise(seconds=1), [0], 1
        pl.lifetime(*inputs, tmp_path / "a.h5", levels_g=[0.1], solver="opensees", jobs=1, progress=False)
    with pytest.warns(pl.PierlabWarning, match="does not say its period"):
        pl.open_result(tmp_path / "a.h5")


def test_per_cent_of_g_and_rates_over_many_years(write):
    hazard = pl.load_hazard(write("PGA (%g),rate in 50 years\n10,1\n20,0.25\n"))
    assert (hazard.levels, hazard.rates) == (pytest.approx([0.1 * G, 0.2 * G]), (0.02, 0.005))
    fit = pl.fit_stripes(write(STRIPES.replace("im (g),runs,failures", "Sa (g),records,collapses")))
    with pytest.raises(pl.InputError, match="is a hazard curve for PGA"):
        fit.risk(hazard)


def test_bare_columns(write):
    with pytest.warns(pl.PierlabWarning, match="read as levels and annual rates"):
        assert pl.load_hazard(write("0.1\t0.02\n0.2\t0.005\n"), units="g").rates == (0.02, 0.005)
    assert pl.load_hazard(write("0.1 50\n0.2 200\n"), units="g", values="return period").rates == (0.02, 0.005)
    assert pl.read_spectrum(write("0.0 400\n1.0 500\n"), "gal").sa_g * G == pytest.approx([4, 5])
    with pytest.warns(pl.PierlabWarning, match="taken as im, runs and failures"):
        assert list(read_stripes(write("0.2 20 1\n0.4 20 6\n"))[2]) == [1, 6]
    for read, option in ((pl.load_hazard, "--hazard-units"), (pl.read_spectrum, "--target-units")):
        with pytest.raises(pl.InputError, match=option):
            read(write("0.1 0.02\n0.2 0.005\n"))


@pytest.mark.parametrize("row", ["g,-,-", "(g),,", "[g],[-],[-]", "g,count,count"])
def test_stripes_with_a_row_of_units(write, row):
    levels, _, _, in_g, _ = read_stripes(write(STRIPES.replace(" (g)", "").replace("\n", f"\n{row}\n", 1)))
    assert in_g and list(levels) == [0.2, 0.4, 0.6, 0.9]


def test_a_table_with_a_curve_for_each_period(write):
    path = write("annual probability,PGA (g),Sa(1.0) (g)\n0.01,0.1,0.05\n0.001,0.3,0.2\n")
    with pytest.raises(pl.InputError, match="--hazard-period: 0, 1"):
        pl.load_hazard(path)
    with pytest.warns(pl.PierlabWarning, match="ignored: 'PGA"):
        assert pl.load_hazard(path, period=1).levels == pytest.approx([0.05 * G, 0.2 * G])


def test_a_uniform_hazard_spectrum(write):
    target = pl.read_spectrum(write(UHS), probability=0.1)
    assert (list(target.periods), list(target.sa_g)) == ([0, 0.2, 1], [0.3, 0.7, 0.25])
    with pytest.raises(pl.InputError, match=r"--target-probability: 0.1, 0.02"):
        pl.read_spectrum(write(UHS))


@pytest.mark.parametrize(
    ("read", "text", "words"),
    [
        (pl.load_hazard, UHS, "is a uniform hazard spectrum"),
        (pl.load_hazard, "period (s),Sa (g)\n0.5,1\n1,0.5\n", "is a spectrum or a record"),
        (pl.load_hazard, "Sd(1.0),annual rate\n1,0.1\n2,0.01\n", "is a curve for Sd"),
        (pl.load_hazard, "Sa (g),annual rate (x10^-3)\n1,10\n2,1\n", "has a multiplier"),
        (pl.read_spectrum, "T,Sd\n1,0.1\n2,0.2\n", "is a curve for Sd"),
        (read_protocol, "Cycles,Displacement (mm)\n1-3,10\n4-6,20\n", "should hold whole numbers"),
        (pl.load_hazard, "PGV,annual rate\n1,0.1\n2,0.01\n", "is a curve for PGV"),
        (pl.read_spectrum, formats.table(LEVELS, RATES), "holds a hazard curve"),
        (pl.read_spectrum, formats.usgs(LEVELS, RATES), "holds hazard curves"),
        (pl.read_spectrum, formats.columns(noise(seconds=1)), "holds a record"),
    ],
)
def test_one_kind_of_table_is_not_taken_for_another(write, read, text, words):
    with pytest.raises(pl.InputError, match=words):
        read(write(text))


READERS = {
    "record": (formats.columns(noise(seconds=1)), lambda x: pl.read_record(x).acceleration),
    "hazard": (formats.table(LEVELS, RATES), lambda x: pl.load_hazard(x).rates),
    "by site": (formats.usgs(LEVELS, RATES), lambda x: pl.load_hazard(x, "Near, CA").rates),
    "stripes": (STRIPES, lambda x: np.ravel(read_stripes(x)[:3])),
    "protocol": ("amplitude (mm),cycles\n10,2\n20,1\n", protocol_from),
    "spectrum": ("period (s),Sa (g)\n0,0.4\n0.5,1.0\n", lambda x: pl.read_spectrum(x).sa_g),
}


@pytest.mark.parametrize("name", READERS)
def test_a_workbook_and_a_dataframe_read_as_the_csv_does(write, name):
    text, read = READERS[name]
    placed = "\n,Bridge job\n" + "".join(f",{line}\n" for line in text.splitlines())
    for source in (
        write(formats.workbook(Notes="Made for a test", Data=placed), "a.xlsx"),
        pd.read_csv(io.StringIO(text)),
    ):
        assert read(source) == pytest.approx(read(write(text)), rel=1e-12)


def test_a_workbook_with_two_sheets_of_numbers(write):
    path = write(
        formats.workbook(First=formats.table(LEVELS, RATES), Second=formats.table(LEVELS[:2], RATES[:2])), "a.xlsx"
    )
    with pytest.warns(pl.PierlabWarning, match="'First' is read, and not 'Second'"):
        assert len(pl.load_hazard(path).rates) == 4
    assert len(pl.load_hazard(f"{path}#Second").rates) == 2
    with pytest.raises(pl.InputError, match="did you mean 'Second'"):
        pl.load_hazard(f"{path}#Secnod")


def test_a_workbooks_percentages_and_formulas(write):
    book = openpyxl.load_workbook(
        write(formats.workbook(A="PGA (g),probability in 50 years (%)\n0.1,0.1\n0.2,0.02"), "a.xlsx")
    )
    book["A"]["B2"].number_format = book["A"]["B3"].number_format = "0%"
    book.save(path := write(b"", "b.xlsx"))
    assert pl.load_hazard(path).rates == pytest.approx(-np.log([0.9, 0.98]) / 50)
    book["A"]["B3"] = "=B2/5"
    book.save(path)
    with (
        pytest.warns(pl.PierlabWarning, match="cell B3 has no saved value"),
        pytest.raises(pl.InputError, match="line 3"),
    ):
        pl.load_hazard(path)
