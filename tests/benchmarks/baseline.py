"""The script that a researcher would write, in plain 2-D OpenSeesPy.

It is handed the finished model, as the commands that pierlab builds it with, so that both solve the same bent and the
baseline pays for no section analysis or pushover. It stops at a collapse, which many scripts do not.
"""

import math
import os

from pierlab.engine.loader import opensees

FREE_VIBRATION = 5.0  # seconds


def build(ops, bent):
    for command, arguments in bent["commands"]:
        getattr(ops, command)(*arguments)
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8, 20)
    ops.algorithm("Newton")
    ops.integrator("LoadControl", 0.1)
    ops.analysis("Static")
    ops.analyze(10)
    ops.loadConst("-time", 0.0)
    ops.rayleigh(*bent["rayleigh"])
    ops.wipeAnalysis()
    ops.constraints("Transformation")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-8, 20)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")


def shake(ops, bent, tag, dt, values, scale):
    """The peak drift: infinite at a collapse, and NaN without convergence."""
    ops.setTime(0.0)
    ops.timeSeries("Path", tag, "-dt", dt, "-values", *values, "-factor", scale)
    ops.pattern("UniformExcitation", tag, 1, "-accel", tag)
    peak = 0.0
    for _ in range(len(values) + round(FREE_VIBRATION / dt)):
        if ops.analyze(1, dt) != 0 and not retry(ops, dt):
            return math.nan
        peak = max(peak, abs(ops.nodeDisp(bent["top"], 1)) / bent["height"])
        if peak > bent["collapse_drift"]:
            return math.inf
    ops.remove("loadPattern", tag)
    return peak


def retry(ops, dt):
    for algorithm in (["NewtonLineSearch"], ["KrylovNewton"], ["ModifiedNewton", "-initial"]):
        ops.algorithm(*algorithm)
        if converged := ops.analyze(1, dt) == 0:
            break
    ops.algorithm("Newton")
    return converged


def probe(bent, earthquakes):
    """Replay the earthquakes, each a time step, values and a scale, and give the last one's peak drift."""
    ops = opensees()
    ops.logFile(os.devnull, "-noEcho")
    build(ops, bent)
    for tag, earthquake in enumerate(earthquakes, 100):
        if not math.isfinite(peak := shake(ops, bent, tag, *earthquake)):
            break
    return peak


def collapse_intensity(bent, dt, values, sa_g, step_g):
    """By fixed steps, midway between the last that stands and the first that does not."""
    level = step_g
    while probe(bent, [(dt, values, level / sa_g)]) != math.inf and level < 15:
        level += step_g
    return level - step_g / 2
