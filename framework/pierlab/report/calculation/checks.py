"""The verdict, and each check with its working."""

import collections
import math
from collections.abc import Iterable

import pandas as pd

from pierlab.assessment.check import Check, verdict_of
from pierlab.report.page import Page
from pierlab.units import UnitSystem
from pierlab.working import CONSISTENT_UNITS, Term, digits, lines_of


def show_verdict(page: Page, checks: list[Check], units: UnitSystem) -> None:
    counts, verdict = collections.Counter(check.verdict for check in checks), verdict_of(checks)
    made = [(at, x) for at, x in enumerate(checks, 1) if x.verdict in ("pass", "fail")]
    tally = f"Of {len(checks)} checks, {counts['pass']} pass, {counts['fail']} fail and {counts['not checked']} were not made."
    lines = [tally + f" Screens that a closer check supersedes: {counts['superseded']}." * bool(counts["superseded"])]
    if made:
        number, governing = max(made, key=lambda each: each[1].ratio)
        shown = governing.shown(units)
        lines.append(
            f"What governs is check {number}, {governing.name} ({governing.where}): {shown['demand']} against "
            f"{shown['capacity']}, a ratio of {_ratio(governing)}."
        )
    if failed := list(dict.fromkeys(check.name for check in checks if check.verdict == "fail")):
        lines.append(f"It fails in: {'; '.join(failed)}.")
    if verdict == "not checked" and made:
        lines.append("Every check that was made passes. A verdict of pass needs the others too.")
    page.verdict(verdict, lines)


def show_summary(page: Page, checks: list[Check], units: UnitSystem) -> None:
    rows = []
    for number, check in enumerate(checks, 1):
        shown = check.shown(units)
        rows.append((number, check.name, check.where, shown["demand"], shown["capacity"], _ratio(check), check.verdict))
    table = pd.DataFrame(rows, columns=["no.", "check", "where", "demand", "capacity", "ratio", "verdict"])
    page.table(table, "A check passes at a ratio of 1 or less.", marks=[check.verdict for check in checks])


def show_checks(page: Page, checks: list[Check], units: UnitSystem) -> None:
    page.heading("The checks, step by step")
    page.text(
        f"Numbers are put into each equation in {CONSISTENT_UNITS[units]}, so that it can be followed with a calculator. "
        "A value marked † is built in and was confirmed by no source, and one marked * was assumed. pierlab was not "
        "checked against the text of any standard: compare each clause and constant with your copy."
    )
    for number, check in enumerate(checks, 1):
        if check.verdict == "not checked" and not check.terms:
            continue
        demand, capacity = check.terms
        ending = {"symbol": "ratio", "equation": f"{demand.symbol} / {capacity.symbol}", "result": _ratio(check)}
        numbers = (demand / capacity).named("", "", "").substituted(units) if math.isfinite(check.ratio) else ""
        rows = [*working_rows(check.terms, units), ending | {"numbers": numbers, "meaning": check.verdict, "basis": ""}]
        about = "; ".join(filter(None, (check.clause, check.case, check.note)))
        page.working(f"{number}. {check.name[0].upper()}{check.name[1:]}: {check.where}", about, rows, check.verdict)


def working_rows(results: Iterable[Term], units: UnitSystem) -> list[dict[str, str]]:
    return [
        {
            "symbol": line.symbol,
            "equation": line.equation,
            "numbers": line.substituted(units) if line.equation and math.isfinite(line.value) else "",
            "result": line.shown(units),
            "meaning": line.meaning,
            "basis": line.basis,
        }
        for line in lines_of(*results)
    ]


def show_unchecked(page: Page, checks: list[Check], beside: list[str]) -> None:
    page.heading("What was not checked")
    rows = [(at, x.name, x.where, x.clause, x.note) for at, x in enumerate(checks, 1) if x.verdict == "not checked"]
    if rows:
        table = pd.DataFrame(rows, columns=["no.", "check", "where", "clause", "why"])
        page.table(table, "These keep the verdict from being a pass.")
    if beside:
        page.text("These do not enter the verdict:")
        page.items(beside)


def _ratio(check: Check) -> str:
    """With the digits that it takes not to round a failure to 1."""
    if not math.isfinite(check.ratio):
        return "–" if math.isnan(check.ratio) else "∞"
    if 1 < check.ratio < 1.001:
        return f"{check.ratio:.6f}"
    return f"{check.ratio:.3f}" if check.ratio >= 0 else digits(check.ratio)
