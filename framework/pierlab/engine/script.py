"""The commands that built a model, as a plain OpenSeesPy script."""

import textwrap
from collections.abc import Mapping
from typing import Any

from pierlab.engine.domain import NOTE, Domain
from pierlab.engine.eigen import eigen_solver
from pierlab.engine.solver import RUNGS, TOLERANCE, system_for

_WIDTH = 120
_OPENING = '''"""An OpenSeesPy model written by pierlab. It needs openseespy alone.

Units are m, N, kg and s; x runs along the bridge, y across it and z up. A member's flexibility is a weighted sum over
its sections. A hinge is a section of weight 1, less an elastic twin of weight -1, so it adds only its plastic rotation.
"""

import ctypes
import importlib.util
import math
from pathlib import Path

# The Linux wheel of OpenSeesPy 3.7.1 ships libblas.so.3, but does not look for it there.
linux_wheel = importlib.util.find_spec("openseespylinux")
if linux_wheel and (blas := Path(linux_wheel.origin).parent / "lib" / "libblas.so.3").exists():
    ctypes.CDLL(str(blas), mode=ctypes.RTLD_GLOBAL)

import openseespy.opensees as ops'''
_ANALYSIS = """
ops.constraints({handler!r})
ops.numberer("RCM")
ops.system({system!r})
ops.integrator("LoadControl", 1 / {steps})
ops.test("NormUnbalance", {tolerance:.6g}, 12)
ops.algorithm("Newton")
ops.analysis("Static")
for step in range({steps}):
    for algorithm, iterations in {rungs!r}:
        ops.test("NormUnbalance", {tolerance:.6g}, iterations)
        ops.algorithm(*algorithm)
        if ops.analyze(1) == 0:
            break
    else:
        raise RuntimeError("no equilibrium under gravity")
ops.loadConst("-time", 0.0)

# Periods. A freedom without mass gives a huge eigenvalue.
ops.wipeAnalysis()
ops.constraints({handler!r})
ops.numberer("RCM")
ops.system({system!r})
periods = [2 * math.pi / math.sqrt(value) for value in ops.eigen({eigen!r}, {modes}) if 0 < value < 1e14]
ops.wipeAnalysis()
print("Periods (s):", *(f"{{period:.6f}}" for period in periods))
"""


def script_of(domain: Domain, title: str, gravity_steps: int, modes: int, freedoms_with_mass: int) -> str:
    """Up to the periods. The last command that the domain kept is the one that holds the gravity load."""
    modes = min(modes, freedoms_with_mass)
    analysis = _ANALYSIS.format(
        handler=domain.constraint_handler,
        system=system_for(domain),
        steps=gravity_steps,
        tolerance=TOLERANCE * domain.force_scale,
        rungs=RUNGS,
        eigen=eigen_solver(domain, modes, freedoms_with_mass),
        modes=modes,
    )
    return "\n".join([_OPENING, comment(title), *(line(*each) for each in domain.commands[:-1]), analysis])


def comment(text: str) -> str:
    """A user's name cannot end the comment, and so cannot become code."""
    return "\n# " + "".join(letter if letter.isprintable() else " " for letter in text)


def line(command: str, arguments: tuple[Any, ...]) -> str:
    if command == NOTE:
        return comment(arguments[0])
    call = f"ops.{command}({', '.join(map(repr, arguments))})"
    return textwrap.fill(call, _WIDTH, subsequent_indent="    ", break_on_hyphens=False, break_long_words=False)


def table(name: str, values: Mapping[str, int]) -> str:
    return "\n".join([f"{name} = {{", *(f"    {key!r}: {value}," for key, value in values.items()), "}"])
