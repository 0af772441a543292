"""Numbers that remember how they were made, so that the arithmetic behind a check can be printed.

A formula is written once, on `Term`s. Values are in SI, and a constant of an empirical formula carries its unit, so the
same line holds in any consistent units.
"""

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, Literal

from pierlab.units import INCH, KIP, UnitSystem, display_unit

Dimension = tuple[float, float]  # powers of force and length; time is in seconds in every system
Basis = Literal["", "assumed", "unconfirmed"]

CONSISTENT_UNITS = {"si": "MN, m and MPa", "us": "kip, in and ksi"}
_BASE_UNITS = {"si": (1e6, 1.0), "us": (KIP, INCH)}
# By quantity: its dimension, and its consistent unit in each system.
_QUANTITIES: dict[str, tuple[Dimension, str, str]] = {
    "": ((0, 0), "", ""),
    "degrees": ((0, 0), "°", "°"),
    "time": ((0, 0), "s", "s"),
    "frequency": ((0, 0), "Hz", "Hz"),
    "length": ((0, 1), "m", "in"),
    "height": ((0, 1), "m", "in"),
    "acceleration": ((0, 1), "m/s²", "in/s²"),
    "curvature": ((0, -1), "1/m", "1/in"),
    "area": ((0, 2), "m²", "in²"),
    "surface": ((0, 2), "m²", "in²"),
    "density": ((0, -2), "1/m²", "1/in²"),
    "force": ((1, 0), "MN", "kip"),
    "moment": ((1, 1), "MN·m", "kip·in"),
    "line_load": ((1, -1), "MN/m", "kip/in"),
    "stiffness": ((1, -1), "MN/m", "kip/in"),
    "stress": ((1, -2), "MPa", "ksi"),
    "pressure": ((1, -2), "MPa", "ksi"),
}
_INFIX: dict[str, tuple[int, Callable[[float, float], float]]] = {
    "+": (1, operator.add),
    "−": (1, operator.sub),
    "×": (2, operator.mul),
    "/": (2, operator.truediv),
}
_POWER, _ATOM = 3, 4
_DIGITS = 4


@dataclass(frozen=True, eq=False)
class Term:
    """With a `meaning` it is a line of the working. In a symbol, what follows `_` is a subscript."""

    value: float
    dimension: Dimension = (0, 0)
    operation: str = ""
    operands: tuple["Term", ...] = ()
    symbol: str = ""
    quantity: str = ""
    meaning: str = ""
    basis: Basis = ""

    def __add__(self, other: "Term | float") -> "Term":
        return _infix(self, "+", other)

    def __radd__(self, other: float) -> "Term":
        return _infix(other, "+", self)

    def __sub__(self, other: "Term | float") -> "Term":
        return _infix(self, "−", other)

    def __rsub__(self, other: float) -> "Term":
        return _infix(other, "−", self)

    def __mul__(self, other: "Term | float") -> "Term":
        return _infix(self, "×", other)

    def __rmul__(self, other: float) -> "Term":
        return _infix(other, "×", self)

    def __truediv__(self, other: "Term | float") -> "Term":
        return _infix(self, "/", other)

    def __rtruediv__(self, other: float) -> "Term":
        return _infix(other, "/", self)

    def __pow__(self, power: Literal[2]) -> "Term":
        return Term(self.value**power, _raised(self.dimension, power), "²", (self,))

    def __neg__(self) -> "Term":
        return Term(-self.value, self.dimension, "negative", (self,))

    def __abs__(self) -> "Term":
        return Term(abs(self.value), self.dimension, "abs", (self,))

    def named(self, symbol: str, quantity: str, meaning: str, basis: Basis = "") -> "Term":
        """As a line of its own."""
        dimension = _QUANTITIES[quantity][0]
        _common([self, Term(1.0, dimension)])
        return Term(self.value, dimension, "=", (self,), symbol, quantity, meaning, basis)

    def suffixed(self, suffix: str, meaning: str) -> "Term":
        """With every line behind it marked, to tell them from those of a like calculation beside it."""
        renamed: dict[Term, Term] = {}

        def marked(term: Term) -> Term:
            if term not in renamed:
                renamed[term] = replace(term, operands=tuple(map(marked, term.operands)))
                if term.meaning:
                    symbol = term.symbol + ("," if "_" in term.symbol else "_") + suffix
                    renamed[term] = replace(renamed[term], symbol=symbol, meaning=f"{meaning}: {term.meaning}")
            return renamed[term]

        return marked(self)

    @property
    def equation(self) -> str:
        """Of a line, in symbols. It is empty for a value that is given."""
        return _written(self.operands[0], lambda term: term.symbol)[0] if self.operation == "=" else ""

    def substituted(self, units: UnitSystem) -> str:
        """The equation with its numbers, in the consistent units."""
        return _written(self.operands[0], lambda term: term._number(units))[0] if self.operation == "=" else ""

    def shown(self, units: UnitSystem) -> str:
        """In the consistent unit, and in the usual one too where that differs."""
        if not math.isfinite(self.value):
            return "not known" if math.isnan(self.value) else "without limit"
        unit = _QUANTITIES[self.quantity][1 + (units == "us")]
        own = f"{self._number(units)} {unit}".strip().replace(" °", "°")
        usual, size = display_unit(self.quantity, units) if any(self.dimension) else (unit, 1.0)
        return own if usual == unit or not self.value else f"{own} = {digits(self.value / size)} {usual}"

    def _number(self, units: UnitSystem) -> str:
        return digits(self.value / math.prod(map(pow, _BASE_UNITS[units], self.dimension)))

    def as_dict(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in ("symbol", "meaning", "equation", "value", "quantity", "basis")}


def given(
    symbol: str, value: float, quantity: str, meaning: str, basis: Basis = "", after: Iterable[Term] = ()
) -> Term:
    """From the description, or from an analysis. `after` are lines that it depends on, though by no formula."""
    return Term(float(value), _QUANTITIES[quantity][0], "", tuple(after), symbol, quantity, meaning, basis)


def constant(label: str, value: float, quantity: str = "") -> Term:
    """Such as "2 ksi": the equation shows the label, and the substitution its size."""
    return Term(value, _QUANTITIES[quantity][0], symbol=label)


PI = constant("π", math.pi)


def least(*terms: Term | float) -> Term:
    return _chosen("min", min, terms)


def most(*terms: Term | float) -> Term:
    return _chosen("max", max, terms)


def total(terms: Iterable[Term]) -> Term:
    first, *rest = terms
    return sum(rest, first)


def root(term: Term) -> Term:
    return Term(math.sqrt(term.value), _raised(term.dimension, 0.5), "√", (term,))


def resultant(first: Term, second: Term) -> Term:
    return root(first**2 + second**2)


def cosine(degrees: Term) -> Term:
    return Term(math.cos(math.radians(degrees.value)), operation="cos", operands=(degrees,))


def sine(degrees: Term) -> Term:
    return Term(math.sin(math.radians(degrees.value)), operation="sin", operands=(degrees,))


def by_value(term: Term) -> float:
    return term.value


def lines_of(*results: Term) -> list[Term]:
    """Each line once, after those that it needs."""
    seen, lines = set[Term](), dict[tuple[str, str, str], Term]()

    def visit(term: Term) -> None:
        if term not in seen:
            seen.add(term)
            for operand in term.operands:
                visit(operand)
            if term.meaning:
                lines.setdefault((term.symbol, term.equation, repr(term.value)), term)

    for result in results:
        visit(result)
    return list(lines.values())


def digits(value: float) -> str:
    """Four significant ones, and all before the point."""
    text = f"{value:.0f}" if 10 ** (_DIGITS - 1) <= abs(value) < 1e9 else f"{value + 0.0:.{_DIGITS}g}"
    return "−" + text[1:] if text.startswith("-") else text


def _term(value: Term | float) -> Term:
    return value if isinstance(value, Term) else Term(float(value))


def _raised(dimension: Dimension, power: float) -> Dimension:
    return dimension[0] * power, dimension[1] * power


def _common(terms: Iterable[Term]) -> Dimension:
    """A plain zero fits any dimension."""
    found = {term.dimension for term in terms if term.value or any(term.dimension)}
    assert len(found) <= 1, f"a formula mixes the dimensions {found}"
    return found.pop() if found else (0, 0)


def _infix(left: Term | float, operation: str, right: Term | float) -> Term:
    first, second = _term(left), _term(right)
    if operation in "+−":
        dimension = _common((first, second))
    else:
        force, length = _raised(second.dimension, 1 if operation == "×" else -1)
        dimension = first.dimension[0] + force, first.dimension[1] + length
    return Term(_INFIX[operation][1](first.value, second.value), dimension, operation, (first, second))


def _chosen(name: str, choose: Callable[[list[float]], float], values: Iterable[Term | float]) -> Term:
    terms = tuple(map(_term, values))
    numbers = [term.value for term in terms]
    value = math.nan if any(map(math.isnan, numbers)) else choose(numbers)
    return terms[0] if len(terms) == 1 else Term(value, _common(terms), name, terms)


def _written(term: Term, leaf: Callable[[Term], str]) -> tuple[str, int]:
    """Its text, and how tightly that binds."""
    if term.symbol or not term.operation:
        text = leaf(term) if term.symbol else f"{term.value:g}".replace("-", "−", term.value < 0)
        return text, 0 if text.startswith("−") else 2 if " " in text else _ATOM

    def operand(at: int, binding: int) -> str:
        text, own = _written(term.operands[at], leaf)
        return text if own >= binding else f"({text})"

    if term.operation in _INFIX:
        binding = _INFIX[term.operation][0]
        right = operand(1, binding + (term.operation in "−/"))
        return f"{operand(0, binding * (binding > 1))} {term.operation} {right}", binding
    if term.operation == "²":
        return f"{operand(0, _ATOM)}²", _POWER
    if term.operation == "negative":
        return f"−{operand(0, 2)}", 0
    inside = ", ".join(operand(at, 0) for at in range(len(term.operands)))
    if term.operation == "abs":
        return f"|{inside}|", _ATOM
    return f"{term.operation}({inside})", _ATOM
