"""Choosing a campaign's solver, running it, and auditing it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, Literal, Protocol, get_args

import pandas as pd

from pierlab.analyses.condensed.shaker import load_compiled
from pierlab.analyses.condensed.solvers import condensed_apart
from pierlab.analyses.dynamic.life import Step
from pierlab.analyses.dynamic.setup import Setup
from pierlab.campaigns.running.campaign import Campaign
from pierlab.campaigns.running.runner import Row, Task
from pierlab.campaigns.shaking.audit import AuditPlan, chosen_runs, disagreement
from pierlab.campaigns.shaking.specimen import Specimen, found_of
from pierlab.errors import InputError, require_choice, warn
from pierlab.results.store import Found, Stored

SolverChoice = Literal["auto", "opensees", "condensed"]
_CANNOT_MODEL = "the condensed solver cannot model it"  # result files keep it, so its words are fixed


class ShakingPlan(Protocol):
    @property
    def specimen(self) -> Specimen: ...

    def audited_steps(self, run: Row, rows: pd.DataFrame) -> list[Step]:
        """That end with this run, which is one of the task's `rows`."""


def checked_solver(solver: SolverChoice, exact: bool) -> SolverChoice:
    require_choice("solver", solver, get_args(SolverChoice))
    if exact and solver == "condensed":
        raise InputError("solver: exact runs are made in OpenSees; leave out either exact or the solver")
    return "opensees" if exact else solver


def run_audited(
    campaign: Campaign,
    nominal: Setup,
    wanted: SolverChoice,
    tasks: Sequence[Task],
    label: str,
    runs_of: Callable[[Mapping[str, pd.DataFrame]], pd.DataFrame],
) -> Stored:
    """The tasks' plans are `ShakingPlan`s for OpenSees. `runs_of` gives a result's runs, and which began `damaged`."""
    found = _chosen(campaign, wanted)
    if finished := campaign.finished(tasks):
        return finished
    condensed = condensed_apart(nominal.for_campaign(nominal, False)) if found["solver"] == "condensed" else None
    if isinstance(condensed, str):
        found = Found(solver="opensees", solver_reason=f"{_CANNOT_MODEL}: {condensed}")
        campaign.discard_unless(found)
        if wanted == "condensed":
            warn(f"it runs in OpenSees, as {found['solver_reason']}")
    elif condensed:
        load_compiled(condensed)
        fast = [_with(task, specimen=_plan(task).specimen.with_condensed(condensed)) for task in tasks]
        stored = campaign.work(fast, label, found_of(campaign.inputs, nominal) | found)
        audit = _audit(campaign, fast, runs_of(stored.tables))
        if wanted == "condensed" or not (fault := disagreement(audit)):
            return campaign.keep(replace(stored, found=stored.found | Found(audit=audit)))
        found = Found(solver="opensees", solver_reason=f"the condensed solver was tried, and {fault}", audit=audit)
        warn(f"all runs are made again in OpenSees, as {found['solver_reason']}")
        campaign.discard_unless(found)
    return campaign.run(tasks, label, found_of(campaign.inputs, nominal) | found)


def _chosen(campaign: Campaign, wanted: SolverChoice) -> Found:
    """Work that is taken up keeps its solver."""
    earlier = campaign.inputs.found
    if "solver" not in earlier:
        return (
            Found(solver="opensees", solver_reason="it was asked for")
            if wanted == "opensees"
            else Found(solver="condensed")
        )
    if wanted not in ("auto", earlier["solver"]) and not earlier.get("solver_reason", "").startswith(_CANNOT_MODEL):
        raise campaign.refusal(f"holds runs of the solver {earlier['solver']}, and keeps to it")
    return earlier if earlier["solver"] == "opensees" else Found(solver="condensed")


def _plan(task: Task) -> ShakingPlan:
    return task.plan  # type: ignore[return-value]


def _with(task: Task, **changes: Any) -> Task:
    plan: Any = task.plan
    return replace(task, plan=replace(plan, **changes))


def _audit(campaign: Campaign, tasks: Sequence[Task], runs: pd.DataFrame) -> list[Row]:
    labels = list(tasks[0].labels)
    by_labels, audits = {tuple(task.labels.values()): _plan(task) for task in tasks}, []
    for number in chosen_runs(runs, campaign.inputs.seed):
        run = runs.iloc[number]
        plan, own = by_labels[tuple(run[labels])], runs[(runs[labels] == run[labels]).all(axis=1)]
        row: Any = run.to_dict()
        audit = AuditPlan(plan.specimen, plan.audited_steps(row, own), row)
        audits.append(Task(f"audit {number}", audit, audit.cost, {"run": number}))
    done = campaign.beside(audits, "Audit")
    return [task.labels | done[task.key]["audit"][0] for task in audits]
