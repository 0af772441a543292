"""Everything that the builders need for a pier. It runs analyses, so it replaces this process's model."""

from dataclasses import replace

import numpy as np

from pierlab.analyses.preparation.foundation import foundation_spec
from pierlab.analyses.pushing.to_drift import push
from pierlab.analyses.sections.members import cap_spec, column_spec
from pierlab.arrays import Floats
from pierlab.builders.specs import FoundationSpec, PierSpec
from pierlab.description.layout import PierLayout
from pierlab.description.model import Model
from pierlab.description.parts.foundations import Repeatable, is_shared
from pierlab.description.parts.piers import Direction
from pierlab.errors import AnalysisError

_MOST_ROUNDS = 12
_SETTLED = 0.002  # of f'c Ag, the change in a column's load


def pier_spec(model: Model, layout: PierLayout, direction: Direction, brittle: bool = True) -> PierSpec:
    """`direction` sets a fiber hinge's length, and whether hinges follow the overturning loads of a bent.

    Unless `brittle`, its columns fail neither in shear nor at a splice.
    """
    columns, cap = layout.pier.columns, cap_spec(model, layout)
    by_height = {each.pier.height: each for each in layout.by_column}
    specs = {height: column_spec(model, each, direction) for height, each in by_height.items()}
    spec = PierSpec(
        layout=layout,
        limits=model.limits,
        columns=tuple(specs[each.pier.height] for each in layout.by_column),
        cap=cap,
        foundation=foundation_of(model, layout),
        commands=() if model.bridge else model.commands.get(layout.name, ()),
    )
    if layout.is_framed(direction) and columns.model == "hinge" and columns.hinge.follows_overturning:
        spec = _under_overturning(model, spec)
    return spec if brittle else spec.in_flexure()


def foundation_of(model: Model, layout: PierLayout) -> FoundationSpec:
    base = model.foundations.get(layout.pier.foundation or "")
    carried = layout.pier.columns.count * layout.base_load
    if isinstance(base, Repeatable) and not is_shared(base):
        carried = max(each.base_load for each in layout.by_column)
    return foundation_spec(model, layout.pier.foundation, carried, layout.column_offsets)


def _under_overturning(model: Model, spec: PierSpec) -> PierSpec:
    """Give each hinge, for each way of sway, the axial load that it carries at the bent's peak strength that way.

    Those loads depend on the hinges' strengths, so push and update until they settle, as Caltrans does.
    """
    layout = spec.layout
    tolerance = _SETTLED * layout.column.section.area * layout.column.concrete.expected_strength
    loads = np.full((2, len(spec.columns)), layout.base_load)
    for round_number in range(_MOST_ROUNDS):
        found = np.array([_loads_at_peak(spec.in_flexure(), sign) for sign in (1, -1)])
        if np.abs(found - loads).max() <= tolerance:
            return spec
        # Later rounds take half steps, as a change of condition can make the loads swing back and forth.
        loads = found if round_number < 3 else (loads + found) / 2
        columns = (
            column_spec(model, each, "transverse", {1: forth, -1: back})
            for each, (forth, back) in zip(layout.by_column, loads.T.tolist(), strict=True)
        )
        spec = replace(spec, columns=tuple(columns))
    raise AnalysisError(
        f"the columns' overturning loads in pier {layout.name} did not settle in {_MOST_ROUNDS} rounds. A hinge may lie "
        'on the border of two conditions: set hinge.condition, or hinge.axial_load = "gravity"'
    )


def _loads_at_peak(spec: PierSpec, sign: int) -> Floats:
    curve = push(spec, "transverse", sign * spec.limits.largest_drift, stop_at_ultimate=True)
    return np.asarray(curve.column_loads[curve.peak_step])
