"""One check against a code."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal

from pierlab.units import UnitSystem, show
from pierlab.working import Term, lines_of

if TYPE_CHECKING:
    import pandas as pd

Verdict = Literal["pass", "fail", "not checked", "superseded"]


@dataclass(frozen=True)
class Check:
    """It passes only if both numbers are known and the demand is within the capacity."""

    name: str
    where: str
    clause: str
    demand: float = math.nan
    capacity: float = math.nan
    quantity: str = ""  # such as "moment", which sets the unit that is shown
    case: str = ""  # the one that governs
    note: str = ""  # where it was not checked, why
    superseded: bool = False  # a screen whose failure calls for a closer check, which was made
    terms: tuple[Term, ...] = field(default=(), repr=False, compare=False)  # the demand and the capacity

    @classmethod
    def of(
        cls, name: str, where: str, clause: str, demand: Term, capacity: Term, case: str = "", note: str = ""
    ) -> "Check":
        assert demand.dimension == capacity.dimension and demand.symbol and capacity.symbol
        return cls(
            name, where, clause, demand.value, capacity.value, demand.quantity, case, note, terms=(demand, capacity)
        )

    @classmethod
    def skipped(cls, name: str, where: str, clause: str, reason: str) -> "Check":
        return cls(name, where, clause, note=reason)

    @property
    def ratio(self) -> float:
        if math.isnan(self.demand + self.capacity):
            return math.nan
        return self.demand / self.capacity if self.capacity > 0 else math.inf

    @property
    def verdict(self) -> Verdict:
        if math.isnan(self.ratio):
            return "not checked"
        return "pass" if self.ratio <= 1 else "superseded" if self.superseded else "fail"

    @property
    def working(self) -> list[Term]:
        """Every value and equation behind the two numbers, each after those that it needs."""
        return lines_of(*self.terms)

    def as_row(self) -> dict[str, Any]:
        own = {key: value for key, value in vars(self).items() if key != "terms"}
        return own | {"ratio": self.ratio, "verdict": self.verdict}

    def as_dict(self) -> dict[str, Any]:
        return self.as_row() | {"working": [line.as_dict() for line in self.working]}

    def shown(self, units: UnitSystem) -> dict[str, Any]:
        def number(value: float) -> str:
            return "" if math.isnan(value) else show(value, self.quantity, units) if self.quantity else f"{value:.3g}"

        numbers = {"demand": number(self.demand), "capacity": number(self.capacity), "ratio": round(self.ratio, 3)}
        rest = {"verdict": self.verdict, "case": "; ".join(filter(None, (self.case, self.note))), "clause": self.clause}
        return {"check": self.name, "where": self.where} | numbers | rest


def worst(checks: Iterable[Check]) -> Check:
    """A failure comes before one that was not checked, and that before a pass. Ties go to the greater demand."""

    def severity(check: Check) -> tuple[float, float]:
        ratio = 1 + 1e-12 if math.isnan(check.ratio) else check.ratio
        return ratio, 0.0 if math.isnan(check.demand) else check.demand

    return max(checks, key=severity)


def assumptions(checks: Iterable[Check]) -> list[str]:
    """The values that the checks took where the description gives none."""
    return list(dict.fromkeys(x.meaning for check in checks for x in check.working if x.basis == "assumed"))


def verdict_of(checks: Iterable[Check]) -> Verdict:
    """A pass needs every check to have been made."""
    verdicts = {check.verdict for check in checks} - {"superseded"}
    return "fail" if "fail" in verdicts else "pass" if verdicts == {"pass"} else "not checked"


def checks_table(checks: Iterable[Check], units: UnitSystem | None = None) -> "pd.DataFrame":
    """In SI, or for people to read."""
    import pandas as pd

    return pd.DataFrame([check.shown(units) if units else check.as_row() for check in checks])
