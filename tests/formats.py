"""Writers of each record and hazard format, so that the readers are tested on files of our own making."""

import csv
import io
import json
import zipfile

import numpy as np
import openpyxl

from samples import G, at2_text


def rows(values, form, per_row):
    cells = [format(value, form) for value in values]
    return "\n".join("".join(cells[start : start + per_row]) for start in range(0, len(cells), per_row))


def asa(record):
    gal, count, rule = record.acceleration * 100, record.npts, "---------+" * 4
    return f"""ARCHIVO ESTANDAR DE ACELERACION:
NOMBRE DE LA ESTACION                  : ESTACIÓN DE PRUEBA
ORIENTACION C1-C6 (rumbo;orientacion)  : /+V/N00E/N90E
ORIENTACION C7-C12 (rumbo;orientacion) :
INTERVALO DE MUESTREO, C1-C6 (s)       : /{record.dt}/{record.dt}/{record.dt}
NUM. TOTAL DE MUESTRAS, C1-C6          : /{count}/{count}/{count}
UNIDADES DE LOS DATOS                  : Gal (cm/s/s)
DATOS DE ACELERACION:
{rule}
   CANAL-1   CANAL-2   CANAL-3
{rule}
{rows(np.column_stack([gal / 2, gal, -gal]).ravel(), "10.4f", 3)}
"""


def esm(record, stream="HNE"):
    return f"""EVENT_ID: TEST-1
STATION_CODE: ABC
SAMPLING_INTERVAL_S: {record.dt}
NDATA: {record.npts}
STREAM: {stream}
UNITS: cm/s^2
DATA_TYPE: ACCELERATION
USER5:
{rows(record.acceleration * 100, ".6f", 1)}
"""


def knet(record, direction="N-S"):
    return f"""Origin Time       2020/01/01 00:00:00
Station Code      TEST01
Sampling Freq(Hz) {1 / record.dt:g}Hz
Duration Time(s)  {record.npts * record.dt:g}
Dir.              {direction}
Scale Factor      2000(gal)/8388608
Memo.
{rows(np.round(record.acceleration * 100 / 2000 * 8388608).astype(int) + 7000, "9d", 8)}
"""


def csmip(record, first=1, location=""):
    def channel(number, label, factor):
        return f"""Corrected accelerogram   12345-A1-1.0       Chan  {number}:  {label}
Chan  {number}:  {label}      {location and f"(Sta Chn: {number})  Location: {location}"}
 {record.npts} points of accel data equally spaced at  {record.dt} sec, in cm/sec2. (8f10.5)
{rows(record.acceleration * 100 * factor, "10.5f", 8)}
 2 points of veloc data equally spaced at  {record.dt} sec, in cm/sec.
  .1000000  .2000000
/&  ----------  End of data for channel  {number}  ----------
"""

    return channel(first, "Up", 0.5) + channel(first + 1, "90 Deg", 1) + channel(first + 2, "360 Deg", -1)


def _volume_1(record, number, label, units):
    return f"""Uncorrected Accelerogram Data             Processed: 01/02/20
Station No. 12345      (3 Chns of  3 at Sta)
Chan  {number}: {label}
No. of Points = {record.npts:6d}  Record Length = {record.npts * record.dt:.3f} sec
Units of uncor accel are sec and {units}.        Max  = {record.pga_g:.3f} g
{rows([12345] * 100, "5d", 16)}
{rows([-999.0] * 50, "10.5f", 8)}
"""


def csmip_1(record):
    return "".join(
        f"""{_volume_1(record, number, label, "g ")}\
 {record.npts} Accelerogram points at {1 / record.dt:g} pts/sec in units of g .      Format: (8f10.7)
{rows(factor * record.acceleration / G, "10.7f", 8)}
/&  ----------  End of Data for Channel  {number}  ----------
"""
        for number, label, factor in ((1, "Up", 0.5), (2, "90 Deg", 1))
    )


def renadic(record, times=None):
    def channel(number, label, factor):
        pairs = np.column_stack([record.time if times is None else times, 10 * factor * record.acceleration / G])
        return f"{_volume_1(record, number, label, 'g/10')}{rows(pairs.ravel(), '7.3f', 10)}\n/&  End of data\n"

    return (channel(1, "Z", 0.5) + channel(2, "NZ", 1)).upper()


def geonet(record, kind="Corrected"):
    def component(label, factor):
        integers, reals, values = np.zeros(40, int), np.zeros(60), 1000 * factor * record.acceleration
        integers[30], integers[33:36], reals[25] = record.npts, record.npts * (kind == "Corrected"), record.dt
        series = [values, values / 10, values / 100] if kind == "Corrected" else [values]
        return f"""{kind} accelerogram 20200101_000000_TEST_20 GNS Science
Site TEST
Number of points  {record.npts}    Duration {record.npts * record.dt:.2f} sec
Component {label} Accelerometer Axis
Acceleration:  peak {abs(values).max():8.1f} mm/s/s at   1.00 sec
{rows(integers, "8d", 10)}
{rows(reals, "8.4f", 10)}
""" + "".join(f"{rows(each, '8.2f', 10)}\n" for each in series)

    return component("Up    Vertical", 0.5) + component("N28W  Longitudinal", 1)


def cosmos(record, kind="Corrected acceleration", location=""):
    def channel(code, factor):
        integers, reals = np.full(100, -999), np.full(100, -999.0)
        integers[53], reals[61] = 0, 1000 * record.dt
        return f"""{kind:26}(Format v01.20 with 13 text lines)
Record of a test
Statn No: 01-000001 Code:XX-TEST
Sta Chan   ?:Other   (Rcrdr Chan  ?) Location:{location}
 100 Integer-header values follow on  10 lines, Format= (10I8)
{rows(integers, "8d", 10)}
 100 Real-header values follow on  20 lines, Format= (5F15.6)
{rows(reals, "15.6f", 5)}
   1 Comment line(s) follow, each starting with a "|":
|<SCNL>TEST.{code}.XX.--
   {record.npts} acceleration pts, approx  1 secs, units=cm/sec2(04),Format=(5E15.7)
{rows(100 * factor * record.acceleration, "15.7e", 5)}
End-of-data for Chan{code} acceleration
"""

    return channel("HNZ", 0.5) + channel("HNN", 1)


def smc(record, kind="2 CORRECTED ACCELEROGRAM", integers=None):
    own, reals = np.full(48, -32768), np.full(50, 1.7e38)
    for at, value in ({12: 90, 15: 1, 16: record.npts} | (integers or {})).items():
        own[at] = value
    reals[1] = 1 / record.dt
    return f"""{kind}
*
TEST
station = Test                          component=    360
*
{rows(own, "10d", 8)}
{rows(reals, "15.7E", 5)}
|a comment, 1.5 km away
{rows(100 * record.acceleration, "15.6E", 5)}
"""


def afad(record):
    gal = 100 * record.acceleration
    return f"""STRONG GROUND MOTION RECORDS OF TURKIYE
NUMBER OF DATA          : {record.npts}
SAMPLING INTERVAL (sec) : {record.dt}
RAW PGA VALUES (gal)    : (N-S) 1.0 (E-W) 1.0 (U-D) 0.5
       N-S          E-W          U-D
{rows(np.column_stack([gal, -gal, gal / 2]).ravel(), "13.6f", 3)}
"""


def cwb(record):
    gal = 100 * record.acceleration
    return f"""#StationCode: TST
#RecordLength(sec): {record.npts * record.dt:g}
#SampleRate(Hz): {1 / record.dt:g}
#AmplitudeUnit:  gal. DCoffset(corr)
#DataSequence: Time U(+); N(+); E(+)
#Data: 4F10.3
{rows(np.column_stack([record.time, gal / 2, gal, -gal]).ravel(), "10.3f", 4)}
"""


def simcenter(record):
    series = [
        {"name": x, "dT": record.dt, "data": (f * record.acceleration).tolist()} for x, f in (("z", 0.5), ("x", 1))
    ]
    patterns = [{"type": "UniformAcceleration", "timeSeries": x, "dof": dof} for x, dof in (("x", 1), ("z", 3))]
    units = {"length": "m", "time": "sec"}
    return json.dumps({"Events": [{"timeSeries": series, "pattern": patterns, "units": units}]}, indent=1)


def described(record):
    return f"""Archivo de aceleración
Fecha del evento:    2016    4   16
Componente:          E
Frecuencia de muestreo (Hz):  {1 / record.dt:e}
Número de muestras: {record.npts}
Unidades: cm/s^2
_________________________
{rows(100 * record.acceleration, "12.5f", 6)}
"""


def columns(record):
    return "time (s),acc (g)\n" + "".join(
        f"{t:.4f},{a / G:.8f}\n" for t, a in zip(record.time, record.acceleration, strict=True)
    )


_WRITERS = (asa, esm, knet, csmip, csmip_1, renadic, geonet, cosmos, smc, afad, cwb, simcenter, described, columns)
RECORD_WRITERS = {"at2": at2_text} | {each.__name__: each for each in _WRITERS}


def table(levels, rates):
    return "Sa (g),annual rate\n" + "".join(f"{x:.9g},{y:.9g}\n" for x, y in zip(levels, rates, strict=True))


def openquake(levels, rates):
    return f"""#,,,"generated_by='OpenQuake engine 3.20', kind='mean', investigation_time=50.0, imt='SA(0.5)'"
lon,lat,depth,{",".join(f"poe-{x:.9f}" for x in levels)}
10.0,40.0,0.0,{",".join(f"{-np.expm1(-25 * y):.9E}" for y in rates)}
11.5,41.0,0.0,{",".join(f"{-np.expm1(-50 * y):.9E}" for y in rates)}
"""


def usgs(levels, rates):
    return f"""name,lon,lat,{",".join(f"{x:.9g}" for x in levels)}
"Near, CA",10.0,40.0,{",".join(f"{y / 2:.9e}" for y in rates)}
Far CA,11.5,41.0,{",".join(f"{y:.9e}" for y in rates)}
"""


def crisis(levels, rates):
    def curve(number, period, factor):
        points = "".join(f"{x * G * 100:.8E}  {y * factor:.8E}\n" for x, y in zip(levels, rates, strict=True))
        return f"Intensity {number}   T={period:.3f}\n    Level     Time Frame 1\n{points}"

    near, far = (curve(1, 0.01, 3) + curve(2, 0.5, factor) for factor in (0.5, 1))
    return (
        f"R-CRISIS\nHazard measure: EquivalentExceedanceRate\nSite: 10.0 40.0 near\n{near} \nSite: 11.5 41.0 far\n{far}"
    )


def canada(levels, rates):
    return f"""Sa(0.5) for test places
,,,Annual probability
Longitude,Latitude,Parameter,{",".join(f"{y:.9g}" for y in rates)},Ref No.,Location,Prov.
10.0,40.0,0.5,{",".join(f"{x / 2:.9g}" for x in levels)},1,Near,BC
11.5,41.0,0.5,{",".join(f"{x:.9g}" for x in levels)},2,Far,BC
"""


def usgs_json(levels, rates):
    def curve(imt, factor):
        parts = [
            {"component": name, "yvals": [share * factor * y for y in rates]}
            for name, share in (("Grid", 0.3), ("Total", 1))
        ]
        return {
            "metadata": {"imt": {"value": imt}, "longitude": 11.5, "latitude": 41, "xvals": list(levels)},
            "data": parts,
        }

    return json.dumps({"response": [curve("PGA", 2), curve("SA0P5", 1), curve("PGV", 3)]}, indent=1)


HAZARD_WRITERS = {each.__name__: each for each in (table, openquake, usgs, crisis, canada, usgs_json)}


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def workbook(**sheets):
    """Of CSV texts, by the sheet's name."""

    def value(cell):
        try:
            return float(cell)
        except ValueError:
            return cell or None

    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, text in sheets.items():
        sheet = book.create_sheet(name)
        for row in csv.reader(text.splitlines()):
            sheet.append(list(map(value, row)))
    book.save(content)
    return content.getvalue()
