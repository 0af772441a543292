"""Redo a calculation from its page alone, as a checker with a calculator would."""

import html
import math
import re

import pytest

_FUNCTIONS = {
    "sqrt": math.sqrt,
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "sin": lambda degrees: math.sin(math.radians(degrees)),
}
_SYMBOL = re.compile(r"(?<![\w.])(?!(?:min|max|cos|sin)\()[^\W\d²][\w′²]*(?:,\w+)*")


def calculate(numbers):
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", numbers)
    for printed, typed in (("−", "-"), ("×", "*"), ("²", "**2"), ("√", "sqrt")):
        text = text.replace(printed, typed)
    return eval(text, _FUNCTIONS)


def workings(page):
    """By title, the rows: each a symbol, an equation, its numbers, and the result's first number."""

    def text(pattern, row):
        found = re.search(pattern, row, re.DOTALL)
        return html.unescape(re.sub("</sub>", "", found[1]).replace("<sub>", "_")) if found else ""

    patterns = ("<td>(.*?)</td>", '"equation">(.*?)</span>', '"numbers">(.*?)</span>', r"<b>([−\d.e+-]*)")
    return [
        (text("<h3>(.*?)</h3>", part), [[text(x, row) for x in patterns] for row in part.split("<tr")[1:]])
        for part in re.findall('<section class="working.*?</section>', page, re.DOTALL)
    ]


def redo(page):
    """Every line follows from its numbers, and uses only symbols that stand above it once. Returns how many did."""
    count = 0
    for title, rows in workings(page):
        known = {"π", "g"}
        for symbol, equation, numbers, result in rows:
            used = set(_SYMBOL.findall(re.sub(r"[\d.]+ (ksi|psi|in|MPa)\b", "1", equation)))
            assert all(x in known or x.removesuffix("²") in known for x in used), (title, equation, known)
            assert symbol not in known - {"g"}, (title, symbol)
            known.add(symbol)
            if numbers:
                # Each number has four digits, and a difference keeps the error of its terms.
                rounding = 2e-3 * abs(calculate(numbers.replace(" − ", " + "))) + 5e-4 * (symbol == "ratio")
                assert calculate(numbers) == pytest.approx(calculate(result), rel=2e-3, abs=rounding), (title, symbol)
                count += 1
    return count
