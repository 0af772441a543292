"""Eigenvalues of a model whose mass is lumped at a few of its freedoms."""

from pierlab.engine.domain import Domain

_LARGEST_DENSE_MODEL = 200  # freedoms
_MASSLESS = 1e14  # the dense solver returns about 1e308, of either sign, for a freedom without mass


def eigenvalues(domain: Domain, wanted: int, freedoms_with_mass: int) -> list[tuple[int, float]]:
    """The lowest modes, as OpenSees's mode number and ω². A negative ω² means that the model is unstable."""
    ops = domain.ops
    ops.wipeAnalysis()
    ops.constraints(domain.constraint_handler)
    ops.numberer("RCM")
    count = min(wanted, freedoms_with_mass)
    values = ops.eigen(eigen_solver(domain, count, freedoms_with_mass), count)
    ops.wipeAnalysis()
    return [(number, value) for number, value in enumerate(values, 1) if abs(value) < _MASSLESS]


def eigen_solver(domain: Domain, count: int, freedoms_with_mass: int) -> str:
    """ARPACK needs many more masses than modes, so it fails on a cantilever."""
    dense = domain.size <= _LARGEST_DENSE_MODEL or 3 * count + 8 > freedoms_with_mass
    return "-fullGenLapack" if dense else "-genBandArpack"
