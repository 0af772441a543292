"""Linear static responses of a structure, as labelled vectors that can be added up."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from pierlab.analyses.structure.built import Structure
from pierlab.arrays import Floats
from pierlab.builders.bridge_specs import Spec
from pierlab.builders.deck import deck_station
from pierlab.builders.frame import rotation
from pierlab.builders.pier import BuiltPier
from pierlab.engine.domain import Forces
from pierlab.engine.solver import solve_linear

Label = tuple[str, str]  # where, and what
ElementLoads = Sequence[tuple[int, tuple[object, ...]]]  # an element, and the arguments of its eleLoad

# In a pier's own axes. A longitudinal moment is what a longitudinal load causes.
COLUMN_FORCES = (
    "shear_longitudinal",
    "shear_transverse",
    "axial_load",
    "moment_transverse",
    "moment_longitudinal",
    "torsion",
)
_MOVED = ("displacement_longitudinal", "displacement_transverse")
_DECK_MOVED = ("sway", "deflection", "displacement_longitudinal")
FOUNDATION_FORCES = ("fx", "fy", "fz", "mx", "my", "mz")  # on it, from the pier
_DECK_FORCES = ("axial_load", "lateral_shear", "shear", "torsion", "moment", "lateral_moment")  # sagging is positive


class LinearModel:
    """Creating one replaces this process's model."""

    def __init__(self, spec: Spec) -> None:
        self.structure = Structure(spec.without_yielding(), None, linear=True)
        self.labels = [label for label, _ in self._read()]
        self.rows = {label: row for row, label in enumerate(self.labels)}

    def solve(
        self, forces: Forces, on_elements: ElementLoads = (), locked_in: Mapping[int, Floats] | None = None
    ) -> Floats:
        """`locked_in` are end forces that elements have before they deform, as when they are heated or do not fit."""
        domain, nodal = self.structure.domain, {node: np.array(force, dtype=float) for node, force in forces.items()}
        for element, ends in (locked_in or {}).items():
            for node, force in zip(domain.ops.eleNodes(element), np.split(ends, 2), strict=True):
                nodal[node] = nodal.get(node, 0.0) - force
        pattern = domain.add_loads({node: force.tolist() for node, force in nodal.items()}, "Constant")
        for element, arguments in on_elements:
            domain.run("eleLoad", "-ele", element, "-type", *arguments)
        solve_linear(domain)
        response = np.array([value for _, value in self._read(locked_in)])
        domain.run("remove", "loadPattern", pattern)
        domain.run("reset")
        return response

    def _read(self, locked_in: Mapping[int, Floats] | None = None) -> Iterator[tuple[Label, float]]:
        structure, ops = self.structure, self.structure.ops

        def end_forces(element: int) -> Floats:
            return np.asarray(np.add(ops.eleForce(element), (locked_in or {}).get(element, 0.0)))

        def named(where: str, names: Sequence[str], values: Floats) -> Iterator[tuple[Label, float]]:
            return zip(((where, name) for name in names), values.tolist(), strict=True)

        def moved(start: int, end: int, angle: float) -> Floats:
            return np.asarray((np.subtract(ops.nodeDisp(end), ops.nodeDisp(start))[:3] @ rotation(angle))[:2])

        for pier in structure.piers:
            name = pier.layout.name
            yield from named(name, _MOVED, moved(pier.base, pier.top, pier.angle))
            carried = structure.carried_by(pier)
            weight_moved = np.average(
                [moved(pier.base, node, pier.angle) for node in carried], 0, list(carried.values())
            )
            yield from named(f"{name} deck", _MOVED, weight_moved)
            yield from named(
                f"{name} foundation",
                FOUNDATION_FORCES,
                _on_foundation(pier, [end_forces(column.elements[0]) for column in pier.columns]),
            )
            for column, where in zip(pier.columns, pier.layout.column_names, strict=True):
                base, top = (_in_axes(end_forces(column.elements[at]), pier.angle)[at] for at in (0, -1))
                top[3:] += np.cross([0.0, 0.0, pier.layout.joint_depth], top[:3])  # at the cap's soffit
                yield from named(f"{where} base", COLUMN_FORCES, base)
                yield from named(f"{where} top", COLUMN_FORCES, -top)
        for footing in structure.footings:
            yield from named(footing.name, FOUNDATION_FORCES, np.array(ops.basicForce(footing.element)))
        for link in structure.links:
            if link.measure == "abutment_displacement":
                yield (link.name, "displacement"), float(np.mean([moved(*pair, link.angle)[0] for pair in link.pairs]))
            if link.elements:
                for name, pair in link.places.items():
                    yield from named(name, _MOVED, moved(*pair, link.heading))
                force = np.sum([end_forces(element)[:3] for element in link.elements], axis=0) @ rotation(link.heading)
                yield from named(link.name, ("shear_longitudinal", "shear_transverse", "reaction"), force * (-1, -1, 1))
        for number, span in enumerate(structure.bridge.spans if structure.bridge else (), 1):
            sections = [end_forces(element)[:6] for element in span.elements] + [-end_forces(span.elements[-1])[6:]]
            for station, (node, forces, place) in enumerate(zip(span.nodes, sections, span.spec.places, strict=True)):
                where, axes = deck_station(number, station), rotation(place.heading)
                yield from named(where, _DECK_FORCES, (forces.reshape(2, 3) @ axes).ravel())
                yield from named(where, _DECK_MOVED, (ops.nodeDisp(node)[:3] @ axes)[[1, 2, 0]] * (1, -1, 1))


def _on_foundation(pier: BuiltPier, lowest_elements: list[Floats]) -> Floats:
    total = np.zeros(6)
    for end_forces, offset, level in zip(
        lowest_elements, pier.layout.column_offsets, pier.layout.base_levels, strict=True
    ):
        force = -_in_axes(end_forces, pier.angle)[0]
        total += force + np.append(np.zeros(3), np.cross([0.0, offset, level], force[:3]))
    return total


def _in_axes(end_forces: Floats, angle: float) -> Floats:
    """A row for each end."""
    return np.asarray(end_forces.reshape(4, 3) @ rotation(angle)).reshape(2, 6)
