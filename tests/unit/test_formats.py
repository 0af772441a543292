"""Every reader: round trips, files as people save them, damage, and other people's real files."""

import contextlib
import csv
import warnings
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import formats
import pierlab as pl
from formats import HAZARD_WRITERS, RECORD_WRITERS
from pierlab.files.protocol import read_protocol
from pierlab.files.stripes import read_stripes
from pierlab.motions.suites import all_components, grouped
from pierlab.motions.targets import read_spectrum
from samples import G, at2_text, noise

SEEDED = settings(max_examples=60, derandomize=True, deadline=None, database=None)
RECORD = noise(seconds=0.4)
LEVELS, RATES = [0.1, 0.2, 0.5, 1.0], [0.02, 0.006, 9e-4, 1e-4]
SAVED_AS = {
    "utf-8": lambda text: text.encode(),
    "bom, crlf": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "windows": lambda text: text.encode("cp1252"),
    "empty rows": lambda text: text.replace("\n", "\n\n").encode(),
    "capitals": lambda text: text.upper().encode(),
    "title": lambda text: f"For the bridge job\n{text}".encode(),
}
OF_TEXT, RAW = ("capitals", "title", "decimal commas"), ("csmip_1", "renadic")


def read_hazard(path):
    return pl.load_hazard(path, site="11.5,41", period=0.5)


READERS = (
    {name: (write(RECORD), pl.read_components) for name, write in RECORD_WRITERS.items()}
    | {name: (write(LEVELS, RATES), read_hazard) for name, write in HAZARD_WRITERS.items()}
    | {
        "stripes": ("im,runs,failures\n0.2,40,1\n0.6,40,22\n", read_stripes),
        "protocol": ("displacement (mm)\n10\n-10.5\n20\n", read_protocol),
        "spectrum": ("period (s),Sa (g)\n0,0.4\n0.5,1.0\n2,0.25\n", read_spectrum),
    }
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("formats") / "file.txt"


@pytest.mark.parametrize("name", RECORD_WRITERS)
@SEEDED
@given(
    st.lists(st.floats(-9, 9), min_size=3, max_size=30),
    st.sampled_from([0.004, 0.01, 0.02]),
    st.sampled_from(list(SAVED_AS)),
)
def test_a_record_reads_back(path, name, values, dt, way):
    record = pl.Record("made", dt, np.array(values) - np.mean(values) * (name == "knet"))
    path.write_bytes(
        SAVED_AS[way if name != "simcenter" or way not in OF_TEXT else "utf-8"](RECORD_WRITERS[name](record))
    )
    with pytest.warns(pl.PierlabWarning, match="uncorrected") if name in RAW else contextlib.nullcontext():
        read = pl.read_record(path)
    assert read.dt == pytest.approx(dt)
    np.testing.assert_allclose(read.acceleration, record.acceleration, atol=5e-4 if name == "renadic" else 1e-5)


@pytest.mark.parametrize("name", HAZARD_WRITERS)
@SEEDED
@given(st.lists(st.floats(0.05, 0.95), min_size=2, max_size=9), st.sampled_from([*SAVED_AS, "decimal commas"]))
def test_a_hazard_curve_reads_back(path, name, falls, way):
    levels, rates = 0.05 * 1.5 ** np.arange(len(falls)), 0.1 * np.cumprod(falls)
    text, way = HAZARD_WRITERS[name](levels, rates), "utf-8" if name == "usgs_json" and way in OF_TEXT else way
    path.write_bytes(SAVED_AS.get(way, lambda text: text.replace(",", ";").replace(".", ",").encode())(text))
    hazard = read_hazard(path)
    assert hazard.levels == pytest.approx(levels * G, rel=1e-6) and hazard.rates == pytest.approx(rates, rel=1e-6)
    assert (hazard.intensity, hazard.period) == ("sa", 0.5)


@pytest.mark.parametrize("name", READERS)
@settings(SEEDED, max_examples=150)
@given(
    st.floats(0, 1),
    st.integers(0, 60),
    st.one_of(st.text("0123456789.,;:-+eE/() \n", max_size=4).map(str.encode), st.binary(max_size=4)),
)
def test_damage_raises_only_our_own_error(path, name, where, removed, put):
    text, read = READERS[name]
    content = text.encode()
    at = int(where**2 * len(content))  # most often in the header
    path.write_bytes(content[:at] + put + (content[at + removed :] if removed < 55 else b""))
    with warnings.catch_warnings(action="ignore", category=pl.PierlabWarning), contextlib.suppress(pl.InputError):
        assert read(path) is not None


@pytest.mark.parametrize("name", sorted(set(RECORD_WRITERS) - {"columns", "simcenter"}))
def test_a_truncated_record_is_refused(path, name):
    path.write_text("\n".join(READERS[name][0].split("\n")[: -6 if name in ("csmip", "cwb") else -3]), encoding="utf-8")
    with pytest.raises(pl.InputError, match="truncated"):
        pl.read_components(path)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (formats.table(LEVELS, [0.02, 0.03, 0.001, 0.0001]), "rises at 0.2 g"),
        (formats.table(LEVELS, [0.02, 0.0, 0.001, 0.0001]), "rises"),
        ("Sa,annual rate\n0.1,0.01\n0.2,0.001\n", "unit"),
        ("Sa (g),probability\n0.1,0.1\n0.2,0.01\n", "how many years"),
        (formats.usgs(LEVELS, RATES), "2 sites"),
    ],
)
def test_doubtful_hazard_curves_are_refused(path, text, words):
    path.write_text(text)
    with pytest.raises(pl.InputError, match=words):
        pl.load_hazard(path)


def peer_files():
    return {
        f"RSN{number}_TEST_ST{part}.{kind}": at2_text(
            noise(number + len(part), 0.4), f"Test, 1/1/2000, St, {part.strip('-')}"
        )
        for number in (7, 8)
        for part in ("-UP", "000", "090")
        for kind in ("AT2", "VT2")
    }


def test_a_zip_and_a_folder_pair_their_components(tmp_path):
    (tmp_path / "folder").mkdir()
    with zipfile.ZipFile(tmp_path / "peer.zip", "w") as archive:
        for name, text in (peer_files() | {"_readme.txt": "words"}).items():
            archive.writestr(name, text)
            (tmp_path / "folder" / name).write_text(text)
    for source in (tmp_path / "peer.zip", tmp_path / "folder"):
        assert len(pl.suite(source)) == 4
        triples = grouped(all_components(source), "pair_and_vertical")
        assert [[record.name[3] + record.name[-7:-4] for record in each] for each in triples] == [
            ["7000", "7090", "7-UP"],
            ["8000", "8090", "8-UP"],
        ]
    (tmp_path / "folder" / "RSN8_TEST_ST090.AT2").unlink()
    with pytest.raises(pl.InputError, match="1 horizontal and 1 vertical"):
        grouped(all_components(tmp_path / "folder"), "pair")


def test_a_manifest_supplies_what_files_lack(tmp_path):
    (tmp_path / "bare.txt").write_text("0.00 1 2 3\n0.01 4 5 6\n0.02 1 1 1\n")
    with pytest.raises(pl.InputError, match="which columns are horizontal"):
        pl.suite(tmp_path / "bare.txt", "gal")
    entry = 'file = "bare.txt", units = "gal", scale = 2, orientations = ["vertical", "horizontal", "horizontal"]'
    (tmp_path / "suite.toml").write_text(f"records = [{{ {entry} }}]")
    assert [record.acceleration[1] for record in pl.suite(tmp_path / "suite.toml")] == pytest.approx([0.10, 0.12])


def test_a_scale_that_overflows_is_refused():
    with pytest.raises(pl.InputError, match="not a finite number"):
        RECORD.scaled(1e308)


def test_the_built_in_suite_has_22_pairs():
    assert len(grouped(all_components("far-field"), "pair")) == 22


@pytest.mark.filterwarnings("ignore:.*all are used")
def test_real_records(data):
    with (data / "records/expected.csv").open(encoding="utf-8") as file:
        expected = list(csv.DictReader(file))
    for row in expected:
        in_g = row["units"] == "g" or "suggests g" in row["units"]
        bare = {"units": "g" if in_g else "gal", "dt": float(row["note"][-4:])} if "text/" in row["file"] else {}
        read = pl.read_components(data / "records" / row["file"], **bare)
        peaks = [record.pga_g * (1 if in_g else 100 * G) for record in read]
        assert peaks == pytest.approx([float(x) for x in row["data_pga"].split("/")], rel=2e-4), row["file"]
        assert {record.npts for record in read} == {int(x) for x in row["data_npts"].split("/")}
        if "asa/" in row["file"]:
            assert [record.vertical for record in read] == ["V" in x for x in row["channels"].strip("/").split("/")]


def test_real_hazard_files(data):
    crisis = pl.load_hazard(data / "hazard/Epoca1_Csi5_Est2017.gra", "my19", 0.1)
    assert (crisis.threshold, crisis.rate, len(crisis.levels)) == (0.2, 0.376939, 15)
    usgs = pl.load_hazard(data / "hazard/usgs_nshmp_SA1P0_total.csv", "San Francisco CA")
    assert usgs.period == 1.0 and usgs.rate_above(0.288 * G) == pytest.approx(3.31237843e-03)
    europe = pl.load_hazard(data / "hazard/hazard_curve-mean-AvgSA_34.csv")
    assert europe.intensity == "average_sa" and europe.rate_above(0.1 * G) == pytest.approx(-np.log(1 - 0.4988964) / 50)


def test_a_channel_that_lost_its_header_is_not_skipped(path):
    path.write_text(formats.csmip(noise(seconds=1)).replace("points of accel", "?", 1))
    with pytest.raises(pl.InputError, match="channel 1 has no corrected accelerations"):
        pl.read_components(path)


def test_a_hazard_file_with_blanks_and_a_column_of_notes(path):
    path.write_text("name, lon, lat, 0.1, 0.5, note\nHere, 1.0, 2.0, 0.02, 0.001, checked\n")
    with pytest.warns(pl.PierlabWarning, match="ignored: 'note'"):
        assert pl.load_hazard(path).rates == (0.02, 0.001)


@pytest.mark.filterwarnings("ignore:.*uncorrected")
@pytest.mark.parametrize(
    ("file", "peaks_in_gal", "verticals", "count", "dt"),
    [
        ("20161113_110259_WTMC_20.V2A", [973.31, 796.64, 1802.19], [2], 8192, 0.02),
        ("AKBMR.BNZ.acc.V2c", [6.852], [0], 42000, 0.005),
        ("0111a.smc", [104.4], [], 6001, 0.005),
        ("CE89146.V1", np.array([0.079, 0.021, 0.045]) * 100 * G, [1], 13200, 0.005),
        ("copiapo1002271.v1", np.array([0.030, 0.016, 0.008]) * 100 * G, [2], 7000, 0.01),
        ("20170720223109_0921.txt", [13.2003, 12.1638, 9.8406], [2], 28683, 0.01),
        ("2-ECU.dat", [1.196, 2.931, 2.811], [0], 6000, 0.02),
        ("RSN10590_ComalTX11-10-20_IU.CCM.BHZ.00.AT2", None, [0], 15306, 0.05),
        ("AMNT_201604162359_E_100.txt", None, [], 5001, 0.01),
    ],
)
def test_real_records_agree_with_their_headers(data, file, peaks_in_gal, verticals, count, dt):
    read = pl.read_components(data / "more_records" / file)
    assert {(record.npts, record.dt) for record in read} == {(count, dt)}
    assert [record.vertical for record in read] == [at in verticals for at in range(len(read))]
    if peaks_in_gal is not None:  # volume 1 states them to 0.001 g
        close = {"abs": 0.5} if file.lower().endswith("v1") else {"rel": 1e-4}
        assert [record.pga_g * 100 * G for record in read] == pytest.approx(peaks_in_gal, **close)


def test_a_real_record_with_five_values_a_line(data):
    read = pl.read_record(data / "more_records/A10000.dat", "g", 0.005)
    assert read.acceleration / G == pytest.approx(np.loadtxt(data / "more_records/A10000.dat").ravel())
