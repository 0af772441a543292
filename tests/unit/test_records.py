import csv

import numpy as np
import pytest

import pierlab as pl
from pierlab.files.protocol import read_protocol
from samples import G, at2_text, noise

RECORD = noise(seconds=0.52)
IN_G = RECORD.acceleration / G


@pytest.fixture
def write(tmp_path):
    def to_file(text, name="record.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return to_file


def columns(header, row="{t:.2f},{a:.8f}", decimal="."):
    rows = [row.format(t=t, a=a, gal=a * G * 100, ms=t * 1000) for t, a in zip(RECORD.time, IN_G, strict=True)]
    return header + "\n".join(rows).replace(".", decimal) + "\n"


SAME_RECORD = {
    "at2": at2_text(RECORD),
    "at2, old header": at2_text(RECORD).replace("NPTS= 52, DT= 0.0100 SEC", "  52   0.01000  NPTS, DT"),
    "at2, lower case and D exponents": at2_text(RECORD).replace("E-", "D-").replace("E+", "D+").lower(),
    "at2, negatives that touch": at2_text(RECORD).replace(" -", "-").replace(" -", "-"),
    "at2, CR CR LF": at2_text(RECORD).replace("\n", "\r\r\n"),
    "csv": columns("time (s),acc (g)\n"),
    "title and empty rows": columns("Station 4, 1985\n\nTIME (S),ACC (G)\n,\n").replace("\n0.10", "\n\n0.10"),
    "spanish spreadsheet": columns("Tiempo [s];Aceleración [cm/s²]\r\n", "{t:.2f};{gal:.6f}", ","),
    "blanks and decimal commas": columns("t (s)   a (g)\n", "{t:.2f}  {a:.8f}", ","),
    "milliseconds and tabs": columns("t (ms)\ta (gal)\n", "{ms:.0f}\t{gal:.6f}"),
    "a row of units": columns("time,acceleration\ns,g\n"),
    "quoted": columns('"time (s)","acc (g)"\n', '"{t:.2f}","{a:.8f}"'),
    "with velocity beside it": columns("t (s),acc (g),vel (cm/s)\n", "{t:.2f},{a:.8f},1.5"),
    "time last, and a column of text": columns("acc (g),remarks,time (s)\n", "{a:.8f},checked,{t:.2f}"),
    "a row number": columns("step,time (s),acc (g)\n", "{ms:.0f},{t:.2f},{a:.8f}"),
    "one column": columns("dt = 0.01 s\nacc (g)\n", "{a:.8f}"),
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", SAME_RECORD)
def test_the_same_record_however_it_is_written(write, form, encoding):
    record = pl.read_record(write(SAME_RECORD[form], encoding=encoding))
    assert record.dt == 0.01
    assert record.acceleration == pytest.approx(RECORD.acceleration, abs=1e-6)


@pytest.mark.parametrize(
    "text, options, cause",
    [
        (columns(""), {}, "does not state the units"),
        (columns("", "{a:.6f}"), {"units": "g"}, "states no time step"),
        (columns("t (s),acc (g)\n"), {"units": "gal"}, "states other units"),
        (columns("t (s),acc (g)\n"), {"dt": 0.02}, "time step of 0.01 s, but --dt"),
        (columns("t (s),v (cm/s)\n"), {"units": "g"}, "not acceleration"),
        (columns("t (s),acc (g)\n").replace("\n0.20,", "\n0.205,"), {}, "line 22: the time steps are uneven"),
        (columns("t (s),acc (g)\n") + "0.52,NaN\n", {}, "line 54: 'NaN' is not a finite number"),
        (columns("t (s),acc (g)\n") + "0.52\n", {}, "line 54: has 1 values"),
        (columns("", "{gal:.3f}"), {"units": "g", "dt": 0.01}, "is no earthquake"),
        ("1,25\n2,50\n3,75\n", {"units": "gal", "dt": 0.01}, "one number with a decimal comma or two"),
        (at2_text(RECORD, count=60), {}, "is truncated"),
        (at2_text(RECORD, count=20), {}, "header states 20"),
        (at2_text(RECORD).replace("ACCELERATION", "VELOCITY"), {}, "holds velocity"),
        (at2_text(RECORD).replace("E-02", "X-02", 1), {}, r"line \d+: .* is not a finite number"),
        (at2_text(RECORD, "Event, 1/1/2000, Station, UP"), {}, "is a vertical component"),
        (columns("", "{t:.2f} {a:.6f} {a:.6f} {a:.6f}"), {"units": "g"}, "which of its 3 columns are horizontal"),
        (columns("acc\nn/a\n", "{a:.6f}"), {"units": "g", "dt": 0.01}, "line 2: 'n/a' is neither headings nor numbers"),
        (columns("t,a\n-0.01,#DIV/0!\n"), {"units": "g"}, "line 2: .* is neither headings nor numbers"),
        (columns("t (s),acc (g)\n", "{t:.2f},"), {"dt": 0.01}, "has times but no column of accelerations"),
        ("", {}, "is empty"),
        ("no numbers here", {}, "holds no rows of numbers"),
    ],
)
def test_refusals(write, text, options, cause):
    with pytest.raises(pl.InputError, match=rf"record\.txt.*{cause}"):
        pl.read_record(write(text), **options)


def test_a_value_or_two_beyond_the_header_is_a_warning(write):
    with pytest.warns(pl.PierlabWarning, match="holds 52 values where its header states 50"):
        assert pl.read_record(write(at2_text(RECORD, count=50))).npts == 52


def test_a_vertical_column_is_passed_over(write):
    path = write(columns("t (s),UD (g),NS (g)\n", "{t:.2f},0.1,{a:.8f}"))
    assert [each.vertical for each in pl.read_components(path)] == [True, False]
    assert pl.read_record(path).pga_g == pytest.approx(0.3)


@pytest.mark.parametrize(
    "text",
    ["displacement (mm)\n0\n25.4\n-50.8\n", "Step;Displacement [in]\n1;0\n2;1,0\n3;-2\n", "disp_cm\n0\n2,54\n-5,08"],
)
def test_protocols(write, text):
    assert read_protocol(write(text)) == pytest.approx([0, 0.0254, -0.0508])


@pytest.mark.parametrize("text", ["10\n-10\n", "displacement\n10\n-10\n", "force (kN)\n10\n-10\n"])
def test_a_protocol_needs_its_unit(write, text):
    with pytest.raises(pl.InputError, match="needs one column headed with a unit of length"):
        read_protocol(write(text))


def test_real_at2_files(data):
    with (data / "records/expected.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["file"].startswith("at2/")]
    assert len(rows) == 7
    for row in rows:
        record = pl.read_record(data / "records" / row["file"])
        expected = [float(row[key]) for key in ("header_dt", "data_npts", "data_pga")]
        assert np.allclose([record.dt, record.npts, record.pga_g], expected, rtol=1e-5)
