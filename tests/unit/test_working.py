"""What a formula prints is what it computed."""

import math
import random

import pytest

from pierlab.units import INCH, KIP
from pierlab.working import Term, constant, given, least, lines_of, most, root
from printed import calculate


def test_a_line_in_symbols_and_in_both_systems():
    force, arm = given("P", 100 * KIP, "force", "load"), given("e_y", 30 * INCH, "length", "arm")
    moment = (force * (arm - constant("6 in", 6 * INCH, "length"))).named("M", "moment", "moment")
    assert (moment.equation, moment.substituted("us")) == ("P × (e_y − 6 in)", "100 × (30 − 6)")
    assert moment.shown("us") == "2400 kip·in = 200 kip·ft"
    assert (moment.substituted("si"), moment.shown("si")) == ("0.4448 × (0.762 − 0.1524)", "0.2712 MN·m = 271.2 kN·m")
    assert [line.symbol for line in lines_of(moment, moment * 2)] == ["P", "e_y", "M"]


@pytest.mark.parametrize("seed", range(5))
def test_brackets_keep_the_meaning(seed):
    rng = random.Random(seed)
    ways = [
        *(lambda a, b: a + b, lambda a, b: a - b, lambda a, b: a * b, lambda a, b: a / b if b.value else a),
        *(lambda a, _: -a, lambda a, _: a**2, lambda a, b: root(a**2 + b**2), least, most),
    ]

    def drawn(depth):
        if not depth:
            value = rng.choice([-7, -2.5, 0.125, 3, 11])
            return rng.choice([Term(value), given("a", value, "", "a")])
        return rng.choice(ways)(drawn(depth - 1), drawn(rng.randrange(depth)))

    for line in (drawn(4).named("z", "", "z") for _ in range(100)):
        assert calculate(line.substituted("si")) == pytest.approx(line.value, rel=1e-9, abs=1e-9)


def test_a_formula_cannot_mix_dimensions():
    force, arm = given("P", 1, "force", "load"), given("e", 1, "length", "arm")
    for wrong in (lambda: force + arm, lambda: most(force, 1), lambda: (force / arm).named("M", "moment", "moment")):
        with pytest.raises(AssertionError, match="dimensions"):
            wrong()


def test_what_is_not_known_stays_so():
    assert math.isnan(least(1, Term(math.nan)).value) and math.isnan(most(1, Term(math.nan)).value)
