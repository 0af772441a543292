"""A bridge's deformed shape at the peak of a typical run."""

import functools

import numpy as np
import pandas as pd

from pierlab.analyses.response.shape_log import DeformedShape
from pierlab.analyses.status import Status
from pierlab.campaigns.lives.lifetime_result import LifetimeResult
from pierlab.campaigns.shaking.shaking_result import ShakingResult
from pierlab.motions.intensity import INTENSITY_LABELS
from pierlab.plots.deformed import draw_deformed
from pierlab.report.campaigns.again import run_again
from pierlab.report.campaigns.settings import counted
from pierlab.report.page import Page
from pierlab.units import UnitSystem, show

_SAME = 0.1  # a share of the peak drift; the solvers and their time steps differ by less


def show_typical_run(page: Page, result: ShakingResult, units: UnitSystem) -> None:
    runs, kind = _candidates(result)
    if not len(runs):
        return
    page.heading("The deformed shape in a typical run")
    row = int(runs["peak_drift"].sort_values(kind="stable").index[(len(runs) - 1) // 2])
    run, measure = result.runs.iloc[row], INTENSITY_LABELS[result.stored.settings.get("intensity", "sa")]
    level = run["sa_g" if isinstance(result, LifetimeResult) else "im_g"]
    page.text(
        f"Of the {counted(len(runs), 'run')} {kind}, row {row} has the median peak drift, {run['peak_drift']:.4f}. "
        f"It is at {measure} = {level:.3g} g."
    )
    if not (found := run_again(page, result, "the deformed shape", functools.partial(_repeated, result, row))):
        return
    records, status, drift, shape = found
    if shape is None or status not in ("finished", "collapsed"):
        page.caution(f"Run again in OpenSees, it ended as {status.replace('_', ' ')}, so no shape is drawn.")
        return
    if status != "finished" or abs(drift / run["peak_drift"] - 1) > _SAME:
        page.caution(
            f"Run again in OpenSees, it {status} with a peak drift of {drift:.4f}, against the stored "
            f"{run['peak_drift']:.4f}. The shape is not that of the stored run."
        )
    moved = show(float(np.linalg.norm(shape.deck[:, :, 1, :2], axis=-1).max()), "length", units)
    page.figure(
        draw_deformed(shape.deck, shape.piers, units),
        f"Under {records}, run again in OpenSees for this report, when the drift peaks at {drift:.4f}. The deck has "
        f"then moved horizontally by up to {moved}. Its axis is blue and the piers are orange, straight between the "
        "model's nodes; bearings span the gaps. Grey is the bridge as described.",
    )


def _candidates(result: ShakingResult) -> tuple[pd.DataFrame, str]:
    runs, kind = result.runs, "that finished"
    if isinstance(result, LifetimeResult):  # a later probe would need its whole life run again
        runs = runs.iloc[len(result.earthquakes) :]
        runs, kind = runs[runs["age"] == result.ages[0]], f"at {result.ages[0]:g} years that finished"
    runs = runs[runs["status"] == "finished"]
    yielded = runs[runs["hinge_ductility"] >= 1]
    return (yielded, f"{kind} with a hinge yielded") if len(yielded) else (runs, kind)


def _repeated(result: ShakingResult, row: int) -> tuple[str, Status, float, DeformedShape | None]:
    history = result.repeat(row)
    last = history.events[-1]
    return history.names[-1], last.status, last.peak_drift, last.trace.shape if last.trace else None
