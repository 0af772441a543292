"""Eigenvalues of a model whose mass is lumped at a few of its freedoms."""

import contextlib
import io
import sys

from pierlab.engine.domain import Domain
from pierlab.engine.solver import system_for
from pierlab.errors import AnalysisError

_LARGEST_DENSE_MODEL = 200  # freedoms
_LARGEST_DENSE_RESCUE = 1500  # its time grows as the cube
_WIDEST_FIRST_GUESS = 300  # modes
_MASSLESS = 1e14  # the dense solver returns about 1e308, of either sign, for a freedom without mass
_DENSE, _ARPACK = "-fullGenLapack", "-genBandArpack"


def eigenvalues(domain: Domain, wanted: int, freedoms_with_mass: int) -> list[tuple[int, float]]:
    """The lowest modes, as OpenSees's mode number and ω². A negative ω² means that the model is unstable."""
    count = min(wanted, freedoms_with_mass)
    if len(domain.eigenvalues) < count:
        domain.eigenvalues = _search(domain, count, freedoms_with_mass)
    return [(number, value) for number, value in enumerate(domain.eigenvalues[:count], 1) if abs(value) < _MASSLESS]


def _search(domain: Domain, count: int, freedoms_with_mass: int) -> list[float]:
    """At least `count` of them.

    Like spans or piers give a cluster of nearly equal periods. OpenSees lets ARPACK work with only eight vectors more
    than the modes asked for, which cannot part a cluster, so the search widens until it takes in the whole of it.
    """
    solver, asked, most = eigen_solver(domain, count, freedoms_with_mass), count, freedoms_with_mass // 2
    while (values := _solve(domain, solver, asked)) is None:
        if asked < most:
            asked = min(max(asked + asked // 2 + 1, min(freedoms_with_mass // 10, _WIDEST_FIRST_GUESS)), most)
        elif solver == _ARPACK and domain.size <= _LARGEST_DENSE_RESCUE:
            solver = _DENSE
        else:
            raise AnalysisError(f"the search for the lowest {count} modes did not converge")
    return values


def _solve(domain: Domain, solver: str, count: int) -> list[float] | None:
    """When ARPACK gives up, OpenSees only prints so, and fills the missing modes with whatever was in memory."""
    ops = domain.ops
    ops.wipeAnalysis()
    ops.constraints(domain.constraint_handler)
    ops.numberer("RCM")
    ops.system(system_for(domain))  # the default reads half of the matrix, and a bearing's P-delta is not symmetric
    printed = io.StringIO()
    try:
        with contextlib.redirect_stderr(printed):
            values: list[float] = ops.eigen(solver, count)
    finally:
        sys.stderr.write(printed.getvalue())
    ops.wipeAnalysis()
    return None if "ArpackSolver::" in printed.getvalue() else values


def eigen_solver(domain: Domain, count: int, freedoms_with_mass: int) -> str:
    """ARPACK needs many more masses than modes, so it fails on a cantilever."""
    dense = domain.size <= _LARGEST_DENSE_MODEL or 3 * count + 8 > freedoms_with_mass
    return _DENSE if dense else _ARPACK
