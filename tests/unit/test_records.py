import csv

import numpy as np
import pytest

import pierlab as pl
from formats import rows
from samples import G, at2_text, noise

RECORD = noise(seconds=0.52)
IN_G, GAL = RECORD.acceleration / G, RECORD.acceleration * 100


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
    "one column": columns("dt = 0.01 s\nacc (g)\n", "{a:.8f}"),
    "a row of units under headings that have them": columns("time (s),acc (g)\n[s],[g]\n"),
    "a rule under the headings": columns("t (s)  a (g)\n------------\n", "{t:.2f}  {a:.8f}"),
    "an end mark": columns("t (s),acc (g)\n") + "*** End of data ***\n",
    "five a line": "Units: g\nTime step: 0.01 sec\n" + rows(IN_G, "16.8e", 5),
    "four a line, and the last full": "Acceleration data in g, sampled at 100 Hz\n" + rows(IN_G, "16.8e", 4),
    "three a line, with their count": "npts = 52\ndelta t = 10 ms\nunits of g\n" + rows(IN_G, "16.8e", 3),
    "eight a line that touch": "UNIT = gal(cm/s/s)\nSAMPLING RATE= 100Hz\n" + rows(GAL, "14.7e", 8).replace(" -", "-"),
    "count and step first": "acceleration (g)\n 52  0.01\n" + rows(IN_G, "16.8e", 5),
    "count and step as MATLAB saves them": "acceleration (g)\n" + rows([52, 0.01, *IN_G], "16.8e", 1),
    "RspMatch": "matched acceleration in g\n52 0.0100 0\n" + rows(IN_G, "16.8e", 5),
    "SLIST": "TIMESERIES XX_A__HNE_, 52 samples, 100 sps, 2020-01-01, SLIST, FLOAT, M/S**2\n"
    + rows(IN_G * G, "16.8e", 6),
    "equal spacing": "52 points at equal spacing of 0.01 sec\nThe units are (g)\n" + rows(IN_G, "16.8e", 8),
    "a horizontal that mentions the vertical": "Component: N-S (vertical apart)\ndt=0.01\nunits: g\n"
    + rows(IN_G, "16.8e", 1),
    "step and count first": "acceleration (g)\n0.01 52\n" + rows(IN_G, "16.8e", 1),
    "count and step on two lines": "acceleration (g)\n52\n0.01\n" + rows(IN_G, "16.8e", 1),
    "count and step over times": columns("units: g\n52 0.01\n", "{t:.2f} {a:.8f}"),
    "PEER's header over times": columns("units are g\nNPTS= 52, DT= 0.01 SEC\n", "{t:.2f} {a:.8f}"),
    "times and values in turn": "units: g\n" + rows(np.column_stack([RECORD.time, IN_G]).ravel(), "14.8f", 6),
    "a peak in another unit": columns("PGA = 0.3 g\nMax. acceleration (g) 0.3\nUnits: cm/s/s\ndt 0.01\n", "{gal:.6f}"),
    "thousandths of g": "Data in units of 0.001 g at 0.01 sec intervals\n" + rows(1000 * IN_G, "14.6f", 8),
    "a date on its own line": "Station 4\n1985 9 19\nUnits: g, 100 samples/sec\n" + rows(IN_G, "16.8e", 1),
    "at2, ACCELERATION IN G": at2_text(RECORD).replace("TIME SERIES IN UNITS OF G", "IN G"),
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
        (columns("acc (g)\n0.1O\n", "{a:.6f}"), {}, "line 2: '0.1O' is neither headings nor numbers"),
        (columns("t (s),acc (g)\nabout 0.0,0.1\n"), {}, "line 2: 'about 0.0,0.1' is neither"),
        (columns("acc (g)\nO.1\n", "{a:.6f}"), {"dt": 0.01}, "line 2: 'O.1' is neither"),
        (columns("acc (g)\n", "{a:.6f}") + "#N/A\n0.1\n", {"dt": 0.01}, "line 54: '#N/A' is"),
        (columns("t (s),acc (g)\ns,gal\n"), {}, "'acc .g.' and the unit 'gal' below it disagree"),
        (columns("period (s),Sa (g)\n"), {}, "holds a spectrum or a hazard curve"),
        (columns("Velocity time series\ndt = 0.01\n", "{a:.6f}"), {"units": "g"}, "holds velocity"),
        (columns("Ground velocity, Kobe\n", "{a:.6f}"), {"units": "g", "dt": 0.01}, "velocity.*not acceleration"),
        (columns("Units: g x 10^-1\n", "{a:.6f}"), {"dt": 0.01}, "has a multiplier"),
        (
            columns("# Component: NS\n", "{a:.6f}") + columns("# Component: EW\n", "{a:.6f}"),
            {},
            "line 54: .*second table",
        ),
        (columns("acc (g)\n", "{a:.6f}") + '""\n0.1\n', {"dt": 0.01}, "line 54: a value is missing"),
        (columns("Component: U/D\n", "{a:.6f}"), {"units": "g", "dt": 0.01}, "is a vertical component"),
        (columns("Units: counts\ndt = 0.01\n", "{a:.6f}"), {"units": "gal"}, "raw counts"),
        (columns("dt = 0.01\nsampling rate: 200 Hz\n", "{a:.6f}"), {"units": "g"}, "different time steps"),
        (columns("Component: UP\ndt = 0.01\n", "{a:.6f}"), {"units": "g"}, "is a vertical component"),
        ("60 0.01\n" + rows(IN_G, "16.8e", 5), {"units": "g"}, "is truncated: its header states 60"),
        (rows(np.outer(np.sin(RECORD.time * 9), [1, -1, 2, 0.5, -2]).ravel(), "9.4f", 5), {}, "separate series"),
        (
            "".join(f"{at / 50:.2f} {(-1) ** at}\n" for at in range(200) if at != 100),
            {"units": "gal"},
            "line 101: .*uneven",
        ),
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
    ("text", "words"),
    [
        (columns("t (s),acc (g),vel (cm/s)\n", "{t:.2f},{a:.8f},1.5"), "ignored: 'vel .cm/s.'"),
        (columns("acc (g),remarks,time (s)\n", "{a:.8f},checked,{t:.2f}"), "ignored: 'remarks'"),
        (columns("t (s),acc (g),t (s),Arias (%)\n", "{t:.2f},{a:.8f},{t:.2f},{ms}"), "ignored: 't .s.', 'Arias"),
        ("units: g\n" + rows(np.column_stack([range(52), RECORD.time, IN_G]).ravel(), "14.8f", 3), "ignored: number 1"),
        (columns("step,time (s),acc (g)\n", "{ms:.0f},{t:.2f},{a:.8f}"), "ignored: 'step'"),
        (columns(",time (s),acc (g)\n", "{ms:.0f},{t:.2f},{a:.8f}"), "ignored: 'index'"),
        (columns("t (s),acc (g)\n") + "# 0.52,0.9\n", "line 54: is marked as a comment"),
        (columns("dt = 0.01\nacc (g)\nmissing\n", "{a:.8f}"), "line 3: 'missing' is taken as part of the header"),
        (columns("Scale factor: 2.5\nt (s),acc (g)\n"), "scale factor: 2.5', which is not applied"),
    ],
)
def test_what_is_passed_over_is_said(write, text, words):
    with pytest.warns(pl.PierlabWarning, match=words):
        assert pl.read_record(write(text)).acceleration == pytest.approx(RECORD.acceleration, abs=1e-6)


@pytest.mark.parametrize("width", [2, 3])
def test_a_few_values_a_line_are_told_from_components(write, width):
    smooth = np.sin(np.arange(300) / 7)
    with pytest.warns(pl.PierlabWarning, match=f"one series with {width} values a line"):
        assert pl.read_record(write(rows(smooth, "12.8f", width)), "m/s2", 0.01).acceleration == pytest.approx(
            smooth, abs=1e-7
        )
    apart = np.column_stack([np.sin(np.arange(100) / (5 + at)) for at in range(width)])
    assert len(pl.read_components(write(rows(apart.ravel(), "12.8f", width)), "m/s2", 0.01)) == width


def test_a_time_before_each_line_of_values_and_a_whole_record_on_one(write):
    smooth = np.sin(np.arange(600) / 7)
    timed = rows(np.column_stack([np.arange(120) * 0.05, smooth.reshape(-1, 5)]).ravel(), "12.8f", 6)
    for text, dt in ((timed, None), (", ".join(f"{x:.8f}" for x in smooth), 0.01)):
        record = pl.read_record(write(text), "m/s2", dt)
        assert record.dt == 0.01 and record.acceleration == pytest.approx(smooth, abs=1e-7)


@pytest.mark.parametrize(
    ("name", "label", "vertical"),
    [
        ("RSN1_QUAKE_IU.CCM.BHZ.00.AT2", "000", True),
        ("RSN1_QUAKE_CIDGRHLZ.AT2", "000", True),
        ("a.AT2", "BHZ00", True),
        ("a.AT2", "HNZ", True),
        ("RSN1_QUAKE_IU.CCM.BH1.00.AT2", "BH100", False),
        ("RSN1_QUAKE_HLZ090.AT2", "090", False),
        ("XX.ELZ..HNE.AT2", "HNE", False),
        ("a.AT2", "U", True),
        *(
            (name, "", True)
            for name in ("UD.AT2", "NIS-UP_scaled.AT2", "Vertical_Kobe.AT2", "kobe_Z_100.AT2", "kobe.z")
        ),
        *((name, "", False) for name in ("scaled_up.AT2", "ELZ_NS.AT2", "V_Kobe_1995.AT2")),
    ],
)
def test_verticals_by_their_channel_codes(write, name, label, vertical):
    assert (
        pl.read_components(write(at2_text(RECORD, f"Quake, 1/1/2000, Station, {label}"), name))[0].vertical is vertical
    )


def test_a_file_named_for_velocity_and_times_that_were_rounded(write):
    with pytest.raises(pl.InputError, match="holds velocity, by its name"):
        pl.read_record(write(columns("", "{a:.6f}"), "kobe.vel"), "g", 0.01)
    text = "".join(f"{at / 256:.3f} {np.sin(at / 9):.4f}\n" for at in range(2000))
    assert pl.read_record(write(text), "m/s2").dt == pytest.approx(1 / 256, rel=1e-4)


def test_a_transverse_column_is_no_time(write):
    read = pl.read_components(write(columns("L V T\n", "{a:.6f} {a:.6f} {a:.6f}")), "g", 0.01)
    assert [record.vertical for record in read] == [False, True, False]


def test_a_large_file_is_read_in_parts_with_its_line_numbers(write):
    text = "t (s);acc (g);note\n" + "".join(f"{at / 100:.2f};{(-1) ** at / 10};x\n\n" for at in range(40_000))
    with pytest.warns(pl.PierlabWarning, match="'note'"):
        assert pl.read_record(write(text.replace(".", ","))).npts == 40_000
    with pytest.raises(pl.InputError, match=r"line 78002: '0.1.' is not"):
        pl.read_record(write(text.replace("390.00;0.1", "390.00;0.1.")))


def test_real_at2_files(data):
    with (data / "records/expected.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["file"].startswith("at2/")]
    assert len(rows) == 7
    for row in rows:
        record = pl.read_record(data / "records" / row["file"])
        expected = [float(row[key]) for key in ("header_dt", "data_npts", "data_pga")]
        assert np.allclose([record.dt, record.npts, record.pga_g], expected, rtol=1e-5)
