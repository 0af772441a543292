"""Earthquakes in sequence, with probes that branch from the damaged state and leave it untouched."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from pierlab.analyses.equivalent import match_drift
from pierlab.analyses.setup import Setup
from pierlab.analyses.shaking import EventResult, Shaker, Shaking
from pierlab.analyses.status import Status
from pierlab.engine import isolation


@dataclass(frozen=True)
class Step:
    shaking: Shaking
    probe: bool = False
    stand_in: Shaking | None = None  # after this step, scaled to the peak drift so far, it replaces the whole past


def run_sequence(
    setup: Setup, steps: Sequence[Step], keep_traces: bool = False, timeout: float | None = None
) -> list[EventResult]:
    """One result a step. Once an earthquake that is no probe ends otherwise than `finished`, later steps inherit that."""
    # The outer wait is longer, so that a probe that hangs is stopped alone.
    outcome = isolation.isolate(_steps, setup, steps, keep_traces, timeout, timeout=timeout and 3 * timeout)
    results = list(outcome.items)
    if outcome.failure and len(results) < len(steps):
        results.append(EventResult.without_response(steps[len(results)].shaking, outcome.failure, outcome.log))
    inherited: Status = results[-1].status if results else "finished"
    note = "not run: the pier had collapsed" if inherited == "collapsed" else "not run: an earlier run failed"
    return results + [EventResult.without_response(step.shaking, inherited, note) for step in steps[len(results) :]]


def _steps(setup: Setup, steps: Sequence[Step], keep_traces: bool, timeout: float | None) -> Iterator[EventResult]:
    shaker = Shaker(setup, keep_traces)
    past: list[Shaking] = []
    peak_drift = 0.0
    for step in steps:
        if step.probe:
            yield _probe(setup, shaker, past, step.shaking, keep_traces, timeout)
            continue
        result = shaker.shake(step.shaking)
        past.append(step.shaking)
        if result.status == "finished":
            peak_drift = max(peak_drift, result.peak_drift)
            if step.stand_in and (matched := match_drift(setup, step.stand_in, peak_drift, keep_traces)):
                shaker, past = matched[0], [matched[1]]
            elif step.stand_in:
                log = f"no scale of {step.stand_in.record.name} gave a peak drift of {peak_drift:.5f}"
                result = EventResult.without_response(step.shaking, "not_converged", log)
        yield result
        if result.status != "finished":
            return


def _probe(
    setup: Setup, shaker: Shaker, past: list[Shaking], probe: Shaking, keep_traces: bool, timeout: float | None
) -> EventResult:
    if isolation.can_fork():
        outcome = isolation.branch(_continue, shaker, [probe], timeout=timeout)
        wanted = 1
    else:
        outcome = isolation.isolate(_replay, setup, [*past, probe], keep_traces, timeout=timeout)
        wanted = len(past) + 1
    if len(outcome.items) == wanted:
        return outcome.items[-1]
    return EventResult.without_response(probe, outcome.failure or "crashed", outcome.log)


def _continue(shaker: Shaker, shakings: list[Shaking]) -> Iterator[EventResult]:
    return map(shaker.shake, shakings)


def _replay(setup: Setup, shakings: list[Shaking], keep_traces: bool) -> Iterator[EventResult]:
    return _continue(Shaker(setup, keep_traces), shakings)
