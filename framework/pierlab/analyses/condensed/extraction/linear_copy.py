"""The model's response to unit loads, from a copy in OpenSees whose springs are elastic."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from pierlab.analyses.condensed.extraction.springs import FoundSpring, Freedom
from pierlab.analyses.condensed.rules.records import CannotCondenseError
from pierlab.arrays import Floats
from pierlab.engine.domain import Domain
from pierlab.engine.solver import Solver, start_linear

_LOAD = 1e-4  # of the model's force scale: small enough for P-delta to be linear, and far above round-off
_SPARE_TAGS = 10**6
_STEPS = 2  # of a case. A force-based element notices a changed material only once it has moved


def unit_responses(
    domain: Domain, springs: Sequence[FoundSpring], freedoms: Sequence[Freedom], read: Callable[[], list[float]]
) -> Floats:
    """What `read` gains by a unit force at each freedom, and then by a unit load in each spring within a member.

    It replaces this process's model, with the same tags, under gravity.
    """
    ops, size, inside = domain.ops, _LOAD * domain.force_scale, [x for x in springs if x.section]
    domain.rebuild(list(_elastic_commands(domain, springs)))
    if not Solver.for_load(domain, {}).advance(1.0):
        raise CannotCondenseError("it does not stand when its springs are elastic")
    ops.loadConst("-time", 0.0)
    # All loads are defined first, each for its own steps, so that the matrix is factored once.
    for case, freedom in enumerate(freedoms, 1):
        _add_loads(domain, {freedom: size}, "Rectangular", _STEPS * case + 0.5, _STEPS * (case + 1) + 0.5)
    nudges = {freedom: size * 1e-3 * math.sin(at) for at, freedom in enumerate(freedoms, 1)}
    first = _STEPS * (len(freedoms) + 1) + 0.5
    _add_loads(domain, nudges, "Pulse", first, first + _STEPS * len(inside), _STEPS, "-width", 1 / _STEPS)
    start_linear(domain)

    def solved() -> Floats:
        if ops.analyze(_STEPS) != 0:
            raise CannotCondenseError("it has no stiffness when its gaps are open")
        return np.array(read())

    rows = [solved() for _ in range(len(freedoms) + 1)]
    for spring in inside:
        _strain(ops, spring, -size / spring.stiffness)
        rows.append(solved())
        _strain(ops, spring, 0.0)
    return np.asarray((np.array(rows[1:]) - rows[0]) / size)


def _elastic_commands(domain: Domain, springs: Sequence[FoundSpring]) -> Iterator[tuple[str, tuple[Any, ...]]]:
    """Up to the gravity loads."""
    replaced = {spring.material: spring for spring in springs if spring.material}
    for command, arguments in domain.commands:
        if command == "loadConst":
            return
        if command == "uniaxialMaterial" and (spring := replaced.get(tag := arguments[1])):
            yield command, ("Elastic", tag + _SPARE_TAGS * bool(spring.section), float(spring.stiffness))
            if spring.section:
                yield command, ("InitStrainMaterial", tag, tag + _SPARE_TAGS, 0.0)
        elif command == "section" and arguments[0] == "Bidirectional":
            yield command, (*arguments[:3], 1e30, *arguments[4:])
        elif command == "section" and arguments[0] == "Uniaxial":
            yield command, ("Aggregator", *arguments[1:])  # which passes a parameter on
        else:
            yield command, arguments


def _add_loads(domain: Domain, loads: dict[Freedom, float], *series: Any) -> None:
    domain.add("pattern", "Plain", domain.add("timeSeries", *series))
    for (node, place), size in loads.items():
        domain.run("load", node, *(size * (at == place) for at in range(domain.freedoms)))


def _strain(ops: Any, spring: FoundSpring, strain: float) -> None:
    assert spring.section
    gauge = spring.section[0]
    place = ("-ele", gauge.element, "section", str(gauge.point), "material", str(spring.material))
    ops.setParameter("-val", float(strain), *place, "epsInit")
