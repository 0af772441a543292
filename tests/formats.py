"""Writers of each record and hazard format, so that the readers are tested on files of our own making."""

import numpy as np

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


def csmip(record):
    def channel(number, label, factor):
        return f"""Corrected accelerogram   12345-A1-1.0       Chan  {number}:  {label}
Chan  {number}:  {label}
 {record.npts} points of accel data equally spaced at  {record.dt} sec, in cm/sec2. (8f10.5)
{rows(record.acceleration * 100 * factor, "10.5f", 8)}
 2 points of veloc data equally spaced at  {record.dt} sec, in cm/sec.
  .1000000  .2000000
/&  ----------  End of data for channel  {number}  ----------
"""

    return channel(1, "Up", 0.5) + channel(2, "90 Deg", 1) + channel(3, "360 Deg", -1)


def columns(record):
    return "time (s),acc (g)\n" + "".join(
        f"{t:.4f},{a / G:.8f}\n" for t, a in zip(record.time, record.acceleration, strict=True)
    )


RECORD_WRITERS = {"at2": at2_text, "asa": asa, "esm": esm, "knet": knet, "csmip": csmip, "columns": columns}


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


HAZARD_WRITERS = {"table": table, "openquake": openquake, "usgs": usgs, "crisis": crisis}
