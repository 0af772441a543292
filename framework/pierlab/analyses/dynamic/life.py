"""Earthquakes in sequence, with probes that branch from the damaged state and leave it untouched, by either solver."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Generic, Protocol, TypeVar

from pierlab.analyses.dynamic.demands import Condition
from pierlab.analyses.dynamic.earthquake import EventResult, Shaking
from pierlab.analyses.dynamic.scars import Scars
from pierlab.analyses.response.damage import UNDAMAGED, Damage
from pierlab.analyses.status import Failure, Status
from pierlab.description.ageing.works import Repair

_STAND_IN_TOLERANCE = 0.01
_MOST_TRIALS = 25

# From the probes so far to the next one, or None at the end.
Chooser = Callable[[list[EventResult]], Shaking | None]


Built = TypeVar("Built")  # what a solver knows of a structure
Given = TypeVar("Given", contravariant=True)
Other = TypeVar("Other")


class Shakeable(Protocol[Given]):
    @property
    def condition(self) -> Condition:
        """Only the solver sets it, as it may have to run its past again."""

    def shake(self, shaking: Shaking) -> EventResult: ...

    def branch(self, probe: Shaking) -> EventResult: ...

    def become(self, structure: Given, scars: Scars, /) -> EventResult:
        """That structure, with this one's damage. The result is that of its coming to rest."""


@dataclass(frozen=True)
class Step:
    shaking: Shaking
    probe: bool = False
    stand_in: Shaking | None = None  # after this step, scaled to the peak drift so far, it replaces the whole past
    age: float = 0.0


@dataclass(frozen=True)
class Course(Generic[Built]):
    """What becomes of a structure between its earthquakes."""

    later: tuple[tuple[float, Built | Failure], ...] = ()  # what it is from each age on
    repair: Repair | None = None

    def mapped(self, change: Callable[[Built], Other]) -> "Course[Other]":
        return Course(tuple((age, x if isinstance(x, Failure) else change(x)) for age, x in self.later), self.repair)


class Repairs:
    """One that has been ordered mends whatever else happens before it."""

    def __init__(self, rule: Repair | None) -> None:
        self._rule, self._due, self.count = rule, math.inf, 0

    def note(self, age: float, peak_drift: float) -> None:
        if self._rule and peak_drift > self._rule.drift:
            self._due = min(self._due, age + self._rule.delay)

    def carry_out(self, age: float) -> bool:
        """Whether one has been made since the last age that was asked about."""
        if is_made := age >= self._due:
            self._due, self.count = math.inf, self.count + 1
        return is_made


class Life(Generic[Built]):
    """`build` gives a structure as new, whose damage is counted on from that which it is given."""

    def __init__(
        self, build: Callable[[Built, Damage], Shakeable[Built]], first: Built, course: Course[Built] | None = None
    ) -> None:
        self._build, self._structure, self._shaker = build, first, build(first, UNDAMAGED)
        course = course or Course()
        self._later, self._repairs = list(course.later), Repairs(course.repair)
        self._peak_drift, self._scars = 0.0, Scars()
        self._elastic: dict[str, EventResult] = {}  # by record, a probe that left a new pier elastic
        self._rescaled: dict[tuple[str, float], EventResult] = {}

    def through(self, steps: Sequence[Step]) -> Iterator[EventResult]:
        """Up to the first earthquake that is no probe and does not finish."""
        for step in steps:
            if failure := self._come_to(step.age):
                yield EventResult.without_response(step.shaking, failure.status, failure.log)
                return
            result = self.probe(step.shaking) if step.probe else self.undergo(step.shaking, step.stand_in)
            yield result
            if not step.probe:
                if result.status != "finished":
                    return
                self._repairs.note(step.age, result.peak_drift)

    def _come_to(self, age: float) -> Failure | None:
        is_repaired, due = self._repairs.carry_out(age), [each for start, each in self._later if start <= age]
        if not (is_repaired or due):
            return None
        for each in due:
            if isinstance(each, Failure):
                return each
            self._structure = each
        self._later, self._elastic, self._rescaled = self._later[len(due) :], {}, {}
        condition = self._shaker.condition
        is_unharmed = condition.setup.spec.is_linear_until_yield and not self._scars.hinges
        if is_repaired or is_unharmed or condition.last_run is None:
            self._shaker = self._build(self._structure, UNDAMAGED if is_repaired else condition.damage)
            self._scars = Scars()
            return None
        settled = self._shaker.become(self._structure, self._scars)
        now = self._shaker.condition
        if condition.last_run.brittle and now.last_run and not now.last_run.brittle:  # a jacket has ruled it out
            self._scars = Scars(self._scars.hinges)
        cause = f"at {age:.4g} years it did not come to rest with its new properties\n{settled.log}".strip()
        return None if settled.status == "finished" else Failure(settled.status, cause)

    def undergo(self, shaking: Shaking, stand_in: Shaking | None = None) -> EventResult:
        result = self._shaker.shake(shaking)
        if result.status == "finished":
            self._peak_drift = max(self._peak_drift, result.peak_drift)
            self._scars = self._scars.after(self._shaker.condition) if self._later else self._scars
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
            self._shaker, self._rescaled = self._build(self._structure, UNDAMAGED), {}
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
