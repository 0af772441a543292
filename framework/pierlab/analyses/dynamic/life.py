"""Earthquakes in sequence, with probes that branch from the damaged state and leave it untouched, by either solver."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from pierlab.analyses.dynamic.demands import Condition
from pierlab.analyses.dynamic.earthquake import EventResult, Shaking
from pierlab.analyses.status import Status

_STAND_IN_TOLERANCE = 0.01
_MOST_TRIALS = 25

# From the probes so far to the next one, or None at the end.
Chooser = Callable[[list[EventResult]], Shaking | None]


class Shakeable(Protocol):
    condition: Condition

    def shake(self, shaking: Shaking) -> EventResult: ...

    def branch(self, probe: Shaking) -> EventResult: ...


@dataclass(frozen=True)
class Step:
    shaking: Shaking
    probe: bool = False
    stand_in: Shaking | None = None  # after this step, scaled to the peak drift so far, it replaces the whole past


class Life:
    """`build` gives the structure as new."""

    def __init__(self, build: Callable[[], Shakeable]) -> None:
        self._build, self._shaker = build, build()
        self._peak_drift = 0.0
        self._elastic: dict[str, EventResult] = {}  # by record, a probe that left a new pier elastic
        self._rescaled: dict[tuple[str, float], EventResult] = {}

    def through(self, steps: Sequence[Step]) -> Iterator[EventResult]:
        """Up to the first earthquake that is no probe and does not finish."""
        for step in steps:
            result = self.probe(step.shaking) if step.probe else self.undergo(step.shaking, step.stand_in)
            yield result
            if result.status != "finished" and not step.probe:
                return

    def undergo(self, shaking: Shaking, stand_in: Shaking | None = None) -> EventResult:
        result = self._shaker.shake(shaking)
        if result.status == "finished":
            self._peak_drift = max(self._peak_drift, result.peak_drift)
            if stand_in and not self._replace_past(stand_in):
                log = f"no scale of {stand_in.record.name} gave a peak drift of {self._peak_drift:.5f}"
                return EventResult.without_response(shaking, "not_converged", log)
        return result

    def probe(self, shaking: Shaking) -> EventResult:
        condition = self._shaker.condition
        if not condition.setup.rescale_elastic or condition.damage.hinge_ductility >= 1:
            return self._shaker.branch(shaking)
        # A pier that has never yielded is as new, and linear.
        key = shaking.record.fingerprint
        if earlier := self._rescaled.get((key, shaking.scale)):  # at an earlier age
            return replace(earlier, park_ang=max(earlier.park_ang, condition.damage.park_ang))
        if key in self._elastic and (rescaled := condition.rescaled(self._elastic[key], shaking.scale)):
            return self._rescaled.setdefault((key, shaking.scale), rescaled)
        result = self._shaker.branch(shaking)
        if result.status == "finished" and result.extremes:
            self._elastic.setdefault(key, result)
        return result

    def _replace_past(self, guess: Shaking) -> bool:
        """Herrera and Tolentino's shortcut: a new pier, which one scaling of the record has taken to the same drift."""
        too_weak, too_strong, scale, drift = 0.0, math.inf, guess.scale, self._peak_drift
        for trial in range(_MOST_TRIALS):
            self._shaker, self._rescaled = self._build(), {}
            result = self._shaker.shake(replace(guess, scale=scale))
            reached = result.peak_drift if result.status == "finished" else math.inf
            if abs(reached - drift) <= _STAND_IN_TOLERANCE * drift:
                return True
            too_weak, too_strong = (scale, too_strong) if reached < drift else (too_weak, scale)
            scale *= drift / reached  # exact while the pier is elastic
            if math.isfinite(too_strong) and (trial >= 3 or not too_weak < scale < too_strong):
                scale = (too_weak + too_strong) / 2
        return False


def with_unrun(steps: Sequence[Step], results: list[EventResult]) -> list[EventResult]:
    """Steps after the last result inherit how it ended."""
    inherited: Status = results[-1].status if results else "finished"
    note = "not run: the pier had collapsed" if inherited == "collapsed" else "not run: an earlier run failed"
    rest = (EventResult.without_response(step.shaking, inherited, note) for step in steps[len(results) :])
    return results + [replace(x, failure_mode=results[-1].failure_mode, solver=results[-1].solver) for x in rest]
