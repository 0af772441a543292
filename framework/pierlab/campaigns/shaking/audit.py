"""Repeating a handful of a condensed campaign's runs in OpenSees. docs/solvers.md has the rule."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median
from typing import Any

import numpy as np
import pandas as pd

from pierlab.analyses.dynamic.life import Step
from pierlab.analyses.status import RESULTS
from pierlab.campaigns.running.runner import Row, Rows
from pierlab.campaigns.shaking.limit_states import has_slipped
from pierlab.campaigns.shaking.specimen import Failure, Specimen
from pierlab.probability.sampling import stream

MOST_MEDIAN, MOST_UNEXPLAINED = 0.03, 0.05
_STRONG = 2.0  # ductility
_DRAWS = ("damaged", "strong", "damaged", "strong", "strong", "any")
_NUDGES = (0.98, 0.99, 1.01, 1.02)  # of the intensity
_LEAST = {"peak_drift": 1e-5, "hinge_ductility": 1.0, "bearing_displacement": 0.005, "dissipated_energy": 0.0}


def chosen_runs(runs: pd.DataFrame, seed: int) -> list[int]:
    """Rows of runs that the condensed solver made. `damaged` marks those that began in a damaged state.

    A collapse is stopped at the same drift whatever the solver, and so tells little.
    """
    made = runs[(runs["solver"] == "condensed") & runs["status"].isin(RESULTS) & (runs["peak_drift"] > 0)]
    stood = made["status"] == "finished"
    strong = stood & ((made["hinge_ductility"] >= _STRONG) | has_slipped(made))
    kinds = {"damaged": [stood & made["damaged"] & strong, stood & made["damaged"]], "strong": [strong], "any": []}
    generator, chosen = stream(seed, "audit"), list[int]()
    for kind in _DRAWS[: len(made)]:
        left = ~made.index.isin(chosen)
        pools: list[Any] = [*kinds[kind], *([strong, stood] if kind != "any" else []), left]
        weights = made["peak_drift"][next(pool & left for pool in pools if (pool & left).any())] ** 2
        chosen.append(int(generator.choice(weights.index, p=weights / weights.sum())))
    return sorted(chosen)


@dataclass(frozen=True)
class AuditPlan:
    """One run, which is the last of its steps."""

    specimen: Specimen
    steps: list[Step]
    stored: Row

    @property
    def cost(self) -> float:
        return sum(step.shaking.record.npts for step in self.steps)

    def run(self) -> Rows:
        solvers = self.specimen.set_up()
        if isinstance(solvers, Failure):
            return self.lost(solvers.log)
        reference = replace(solvers, condensed=None).run_sequence(self.steps)[-1].as_row()
        measures = _compared(self.stored, reference)
        difference = unexplained = _beyond([self.stored], reference, measures)
        if difference > MOST_UNEXPLAINED:
            nearby = [solvers.run_sequence([_nudged(x, by) for x in self.steps])[-1].as_row() for by in _NUDGES]
            unexplained = _beyond([self.stored, *nearby], reference, measures)
        return self._rows(reference, difference, unexplained)

    def lost(self, log: str) -> Rows:
        return self._rows({"status": "crashed"}, math.nan, math.nan)

    def _rows(self, reference: Row, difference: float, unexplained: float) -> Rows:
        row = {key: self.stored[key] for key in ("record", "scale", "damaged")}
        for key in ("status", *(key for key in _LEAST if key in self.stored)):
            row |= {key: self.stored[key], f"opensees_{key}": reference.get(key, math.nan)}
        return {"audit": [row | {"difference": difference, "unexplained": unexplained}]}


def _nudged(step: Step, factor: float) -> Step:
    return replace(step, shaking=replace(step.shaking, scale=factor * step.shaking.scale))


def _compared(stored: Row, reference: Row) -> list[str]:
    """Just beyond yield, the energy is the small difference of two large numbers."""
    if "collapsed" in (stored["status"], reference["status"]):
        return ["peak_drift"]
    is_strong = reference["hinge_ductility"] >= _STRONG
    return [key for key in _LEAST if key in reference and (is_strong or key != "dissipated_energy")]


def _beyond(own: Sequence[Row], reference: Row, measures: Sequence[str]) -> float:
    """The most by which a measure of OpenSees's lies outside the range of ours, as its share. NaN if OpenSees failed."""
    if reference["status"] not in RESULTS:
        return math.nan
    if math.isnan(reference["peak_drift"]):  # an earlier earthquake had collapsed it
        return float(all(row["status"] == "finished" for row in own))
    shares = []
    for key in measures:
        values, wanted = [row.get(key, math.nan) for row in own], reference[key]
        nearest = np.clip(wanted, np.nanmin(values), np.nanmax(values))
        shares.append(abs(nearest - wanted) / max(wanted, _LEAST[key], 1e-12))
    return float(max(shares))


def disagreement(audit: Sequence[Mapping[str, Any]]) -> str:
    """Empty if the audit passes."""
    compared = [row for row in audit if not math.isnan(row["difference"])]
    if not compared:
        return "OpenSees finished none of the runs of its audit" * bool(audit)
    middle, worst = median(row["difference"] for row in compared), max(row["unexplained"] for row in compared)
    if middle > MOST_MEDIAN:
        return f"its audit differs from OpenSees by {middle:.1%} at the median, where {MOST_MEDIAN:.0%} is allowed"
    if worst > MOST_UNEXPLAINED:
        return f"a run of its audit differs from OpenSees by {worst:.1%}, where {MOST_UNEXPLAINED:.0%} is allowed"
    return ""
