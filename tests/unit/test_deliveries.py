"""Records as networks deliver them: with other files beside them, from structures, and in formats that are not read."""

import gzip
import zipfile

import numpy as np
import pytest

import formats
import pierlab as pl
from samples import at2_text, cantilever, noise

RECORD = noise(seconds=0.4)


@pytest.fixture
def suite_of(tmp_path):
    def read(files, **stated):
        (tmp_path / "suite.zip").write_bytes(formats.zipped(files))
        return pl.suite(tmp_path / "suite.zip", **stated)

    return read


def test_a_bridges_channels_stay_out_of_the_suite(suite_of):
    deck, ground = formats.csmip(RECORD, 1, "Deck: Center Span"), formats.csmip(RECORD, 4, "Free Field")
    with pytest.warns(pl.PierlabWarning, match="3 of its 6 channels were recorded on a structure, and are left out"):
        assert {record.name[:8] for record in suite_of({"CHAN1.V2": deck, "CHAN4.V2": ground})} == {"CHAN4.V2"}
    with pytest.warns(pl.PierlabWarning, match="an array of channels, and may not be ground motion"):
        suite_of({"CHAN4.V2": formats.csmip(RECORD, 4)})


@pytest.mark.parametrize(
    "text",
    [
        formats.csmip(RECORD, 1, "Bent 2: Top"),
        formats.cosmos(RECORD, location="Roof"),
        formats.smc(RECORD, integers={18: 2, 26: 3}),
    ],
)
def test_a_channel_on_a_structure_says_so(suite_of, text):
    with pytest.warns(pl.PierlabWarning, match="recorded on a structure, and so is not ground motion"):
        assert suite_of({"channel.txt": text})


def test_uncorrected_files_are_taken_only_without_a_corrected_twin(suite_of):
    assert len(suite_of({"v1/A.V1": formats.csmip_1(RECORD), "v2/A.V2": formats.csmip(RECORD)})) == 2
    with pytest.warns(pl.PierlabWarning, match="is uncorrected"):
        assert len(suite_of({"A.v1": formats.renadic(RECORD), "B.V1A": formats.geonet(RECORD, "Uncorrected")})) == 2


def test_a_result_keeps_what_was_said_of_its_records(tmp_path):
    (tmp_path / "raw.V1").write_text(formats.csmip_1(noise(seconds=1)))
    with pytest.warns(pl.PierlabWarning, match="is uncorrected"):
        pl.stripes(
            cantilever(), tmp_path / "raw.V1", [0.1], tmp_path / "a.h5", solver="opensees", jobs=1, progress=False
        )
    with pytest.warns(pl.PierlabWarning, match="raw.V1 90 Deg is uncorrected"):
        assert pl.open_result(tmp_path / "a.h5").stored.records[0].notes


def test_uneven_times_from_film_are_resampled(suite_of):
    times = np.cumsum(np.resize([0.004, 0.013], RECORD.npts))
    with pytest.warns(pl.PierlabWarning, match="uncorrected|resampled at 0.005 s"):
        (read,) = suite_of({"film.v1": formats.renadic(RECORD, times)})
    assert read.acceleration == pytest.approx(np.interp(read.time + times[0], times, RECORD.acceleration), abs=1e-3)


def test_other_quantities_and_lists_are_left_out_aloud(suite_of):
    files = {"1a.smc": formats.smc(RECORD), "1v.smc": formats.smc(RECORD, "3 VELOCITY")}
    with pytest.warns(pl.PierlabWarning, match="1 of the 2 files .* left out.*holds velocity"):
        assert len(suite_of(files)) == 1
    books = {
        "list.xlsx": formats.workbook(A="1,6.5\n2,7.0\n3,6.1"),
        "b.xlsx": formats.workbook(A=formats.columns(RECORD)),
    }
    with pytest.warns(pl.PierlabWarning, match="left out.*list.xlsx"):
        assert len(suite_of({"a.AT2": at2_text(RECORD)} | books, units="g")) == 2


def test_a_zip_with_an_entry_that_has_no_name(suite_of):
    assert len(suite_of({zipfile.ZipInfo(""): "", "a.AT2": at2_text(RECORD)})) == 1


OWN_FORMAT = "Agency of tests\nStation one\nEvent two\nInstrument three\n"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"000001D TEST   HNZXX\x07\xe4\x00\x01" + bytes(500), "miniSEED"),
        (np.full(70, -12345, "<f4").tobytes() + np.full(40, 6, "<i4").tobytes() + b"-12345  " * 24, "a SAC file"),
        (b"\xd0\xcf\x11\xe0" + bytes(500), "an .xls workbook"),
        (b"MATLAB 5.0 MAT-file" + bytes(200), "a MATLAB file"),
        (gzip.compress(b"1\n2\n"), "a compressed archive"),
        (formats.zipped({"a.AT2": "1"}), "a zip archive"),
        (b"<!DOCTYPE html>\n<html>1.5</html>", "an XML or HTML page"),
        (bytes(range(256)) * 4, "not a text file"),
        (b"* VOL1DS FILE: 1234\n1 2 3\n", "BHRC"),
        (b'{"station": [1, 2]}', "JSON without a SimCenter event"),
        ((OWN_FORMAT + "1 2 3\n4.5 6.7\n" + "0.1 0.2 0.3 0.4\n" * 30).encode(), "is in a format"),
        ((OWN_FORMAT + "2016 4 16 0 1\n" + "0.1 -0.2 0.3 -0.4 0.5\n" * 30).encode(), "holds whole numbers"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_is_not_read_is_called_that(tmp_path, content, words):
    (tmp_path / "file.dat").write_bytes(content)
    with pytest.raises(pl.InputError, match=words) as refusal:
        pl.read_record(tmp_path / "file.dat", "gal", 0.01)
    assert "not read" in str(refusal.value) and not {"damaged", "truncated"} & set(str(refusal.value).split())


def test_raw_counts_are_not_taken_for_acceleration(suite_of):
    with pytest.raises(pl.InputError, match="raw counts, not acceleration"):
        suite_of({"a.txt": formats.cosmos(RECORD, "Raw acceleration counts")})
