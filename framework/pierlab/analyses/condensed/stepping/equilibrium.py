"""The loads that bring every spring onto its law, by Newton's method among the springs that are awake.

Their flexibility at the present slopes is kept from step to step, and corrected for each slope that changes (Sherman and
Morrison). The laws are mostly straight, so most steps take one iteration and factor nothing.
"""

import math

from pierlab.analyses.condensed.rules.records import Record
from pierlab.analyses.condensed.stepping.machine import LEANS, State, Work
from pierlab.analyses.condensed.stepping.springs import begin_step, try_law, wake, weigh
from pierlab.arrays import Floats

_MOST_ITERATIONS = 60
_SEARCH_FROM = 2  # plain Newton can cycle at a corner
_AFRESH_AT = 12  # round-off may have spoilt the flexibility, or a falling branch leads away from the stable state
_MOST_SEARCHES = 12
_LEAST_TANGENT = 1e-7  # of a spring's stiffness, or two level ones in series would have no flexibility
_WORTH_CORRECTING = 1e-3
_WORTH_LEANING = 100  # tolerances: a smaller change of P-delta waits until it has grown to that

_STEP, _MOVED, _ROW, FACTORS = range(1, 5)  # rows of `scratch`, whose first the step itself uses


def add_multiple(total: Floats, factor: float, part: Floats, count: int) -> None:
    """It keeps the order of every sum, so the result is the same on every processor."""
    for at in range(count):
        total[at] += factor * part[at]


def add_rows(total: Floats, table: Floats, work: Work, rows: int, count: int) -> None:
    """`add_multiple` for each of `work.rows`, by its factor. Four at once spare most of the loads and stores."""
    factors, whole = work.scratch[FACTORS], rows - rows % 4
    for place in range(0, whole, 4):
        a, b, c, d = factors[place], factors[place + 1], factors[place + 2], factors[place + 3]
        first, second = table[work.rows[place]], table[work.rows[place + 1]]
        third, fourth = table[work.rows[place + 2]], table[work.rows[place + 3]]
        for at in range(count):
            total[at] = total[at] + a * first[at] + b * second[at] + c * third[at] + d * fourth[at]
    for place in range(whole, rows):
        add_multiple(total, factors[place], table[work.rows[place]], count)


def balance(state: State, work: Work, constants: Record, dt: float) -> bool:
    """Add the springs' share to `work.change`, which has that of the modes."""
    springs, start, level = state.springs, constants.springs_at, work.clock[0].level
    begun, taken, searches = 0, 0.0, _MOST_SEARCHES
    short, far, at_start, at_short, at_far, iteration = 0.0, 1.0, 0.0, 0.0, 0.0, 0
    while iteration < _MOST_ITERATIONS:
        is_predicted = begun < state.awake[-1]
        worst, along = _weigh_all(state, work, constants, dt, begun)
        begun = state.awake[-1]
        if not math.isfinite(along):
            break
        if worst <= constants.tolerance and not is_predicted:
            for index in range(len(springs)):
                spring, deformation = springs[index], state.values[start + index] + work.change[start + index]
                if not (spring.is_awake or spring.low <= deformation <= spring.high):
                    springs[spring.partner].low = math.inf  # so that it wakes with this one
                    spring.low, searches = math.inf, -1
            if searches >= 0:
                return True
            for index in range(len(springs)):
                if springs[index].low == math.inf and not springs[index].is_awake:
                    wake(state, index, start)
            searches, iteration = _MOST_SEARCHES, 0
            continue
        # Where the last move overshot, close in on the point at which the unbalance does no work along it.
        if searches < _MOST_SEARCHES and (along < -0.1 * at_start or (searches and along > 0.1 * at_start)):
            if along < 0:
                far, at_far, at_short = taken, along, at_short / (1 + (searches > 0))
            else:
                short, at_short, at_far = taken, along, at_far / 2
            share, searches = short + (far - short) * at_short / (at_short - at_far), searches + 1
        else:
            if iteration == _AFRESH_AT:
                work.known[level] = 0
            _follow_slopes(state, work, start, dt, iteration >= _AFRESH_AT)
            at_start = _find_direction(state, work)
            searches = 0 if iteration >= _SEARCH_FROM and at_start > 0 else _MOST_SEARCHES
            share, taken, short, at_short, iteration = 1.0, 0.0, 0.0, at_start, iteration + 1
        changed = 0
        for place in range(begun):
            index, added = state.awake[place], (share - taken) * work.scratch[_STEP, place]
            springs[index].new_load += added
            work.rows[changed], work.scratch[FACTORS, changed] = len(state.speeds) + index, added
            changed += added != 0
        add_rows(work.change, work.transfer[level], work, changed, len(work.change))
        taken = share
    work.known[level] = 0
    return False


def _weigh_all(state: State, work: Work, constants: Record, dt: float, begun: int) -> tuple[float, float]:
    """The largest unbalance, and the work of all along the last move. Springs from `begun` on keep to their tangents."""
    worst, along, start = 0.0, 0.0, constants.springs_at
    for place in range(state.awake[-1]):
        index = state.awake[place]
        spring = state.springs[index]
        own, other = start + index, start + spring.partner
        moved, across = work.change[own], work.change[other]
        if place >= begun:
            begin_step(spring, state.values[own], 2 * constants.on_stiffness / dt)
            spring.new_force += spring.tangent * moved + spring.cross_tangent * across
            work.scratch[_MOVED, place] = 0.0
        if place < begun or spring.kind == LEANS:
            try_law(state, spring, state.values[own] + moved, state.values[other] + across)
        speeds = 2 / dt * moved - spring.speed, 2 / dt * across - state.springs[spring.partner].speed
        weigh(spring, state.values[own] + moved, speeds[0], speeds[1])
        if spring.kind == LEANS and abs(spring.unbalance) < _WORTH_LEANING * constants.tolerance:
            spring.unbalance = 0.0
        along += spring.unbalance * work.scratch[_MOVED, place]
        if spring.kind != LEANS:  # what one iteration leaves of that is minute, and the next step takes it up
            worst = max(worst, abs(spring.unbalance))
    return worst, along


def _find_direction(state: State, work: Work) -> float:
    """Newton's step in the loads and the deformations, and the work that the unbalance does along it."""
    level, count, along = work.clock[0].level, state.awake[-1], 0.0
    moved, assumed = work.scratch[_MOVED], work.assumed[level]
    for place in range(count):
        moved[place] = 0.0
        work.rows[place], work.scratch[FACTORS, place] = place, state.springs[state.awake[place]].unbalance
    add_rows(moved, work.flexibility[level], work, count, count)
    for place in range(count):
        spring = state.springs[state.awake[place]]
        across = assumed[place, 1] * moved[state.springs[spring.partner].place]
        work.scratch[_STEP, place] = spring.unbalance + assumed[place, 0] * moved[place] + across
        along += spring.unbalance * moved[place]
    return along


def _follow_slopes(state: State, work: Work, springs_at: int, dt: float, never_falling: bool) -> None:
    """A slope is that of the load that a spring needs, against its own deformation or its partner's."""
    level, count = work.clock[0].level, state.awake[-1]
    flexibility, assumed = work.flexibility[level], work.assumed[level]
    if work.known[level] < count:
        for place in range(count):
            assumed[place, 0], assumed[place, 1] = 0.0, 0.0
            by_load = work.transfer[level, len(state.speeds) + state.awake[place]]
            for other in range(count):
                flexibility[place, other] = by_load[springs_at + state.awake[other]]
        work.known[level] = count
    for place in range(count):
        spring = state.springs[state.awake[place]]
        tangent, least = spring.new_tangent, _LEAST_TANGENT * spring.stiffness
        if tangent < least and (tangent >= 0 or never_falling) and spring.count:
            tangent = least
        for which in range(1 + (spring.partner != state.awake[place])):
            other = state.springs[spring.partner].place if which else place
            if which:
                slope = -spring.share * (spring.new_cross_tangent + 2 / dt * spring.cross_viscous)
            else:
                slope = spring.stiffness - spring.share * (tangent + 2 / dt * spring.viscous)
            gained = slope - assumed[place, which]
            if abs(gained * flexibility[place, place]) > (_WORTH_CORRECTING if spring.count != 1 else 1e-9):
                _correct(flexibility, work.scratch[_ROW], count, place, other, gained)
                assumed[place, which] = slope


def _correct(flexibility: Floats, row: Floats, count: int, loaded: int, moved: int, gained: float) -> None:
    """Row i of it is the deformations under a unit load in spring i."""
    factor = gained / (1 - gained * flexibility[loaded, moved])
    for place in range(count):
        row[place] = flexibility[loaded, place]
    for place in range(count):
        add_multiple(flexibility[place], factor * flexibility[place, moved], row, count)
