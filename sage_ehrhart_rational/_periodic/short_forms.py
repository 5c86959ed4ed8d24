"""The shortening of a formula."""

from __future__ import annotations

from math import gcd, lcm

from sage.rings.rational import Rational

from .._geometry import matrices
from . import tables
from .equality import GENERIC_POINT, decisive_reals, try_is_zero
from .evaluation import ball_field, table, value_at, values_at
from .pieces import jumps_in_period
from .printing import is_too_long
from .terms import (
    ZERO,
    Terms,
    add,
    constant,
    degree,
    grouped,
    integer_period,
    is_constant,
    parts,
    size,
)

# These bound the effort only: every form that is tried is exact.
_SOLVED_ENTRIES = 20_000  # of the linear system for a real form
_SEEN_VALUES = 30
_WORK = 300_000  # values of monomials, for a table that may not be shorter
_WORK_PER_TERM = 120  # the same, for a table that has fewer entries than there are terms


def simplified(terms: Terms, real: bool) -> Terms:
    """An equal formula, with an effort in proportion to the length.

    It is no longer, unless that rids it of foreign primes and it still prints in full.
    """
    if is_constant(terms):
        return terms
    if not real and len(terms) > _WORK_PER_TERM and _has_only_long_periods(terms):
        return terms
    if not real and _is_worth_a_table(terms):
        values = table(terms)
        listed = tables.from_table(values)
        is_long = len(listed) > tables.MOST_EQUATIONS and len(listed) >= len(terms) // 2
        if is_long and len(grouped(terms, integer_period).keys() - {1}) > 1:
            terms = _simplified_by_summands(terms)
        if tables.foreign_factor(terms, tables.own_primes(values)) > 1 and not is_too_long(listed):
            return listed
        return _shortest(terms, listed)
    shorter = _without_redundancy(terms) if real else _simplified_by_summands(terms)
    first, second = values_at(shorter, [0, int(GENERIC_POINT)], field=ball_field(shorter, 0))
    if first.overlaps(second):
        value = value_at(shorter, ZERO)
        if try_is_zero(add([shorter, constant(-value)]), real, _WORK // (1 + len(shorter))):
            return constant(value)
    return shorter


def _shortest(terms: Terms, other: Terms) -> Terms:
    return other if is_constant(other) or size(other) <= size(terms) else terms


def _has_only_long_periods(terms: Terms) -> bool:
    """Whether no summand could be listed within the effort."""
    return all(q // gcd(q, a) > _WORK for q, a, _ in parts(terms))


def _is_worth_a_table(terms: Terms) -> bool:
    period = integer_period(parts(terms))
    return period * (len(terms) + 50) <= _WORK or period <= min(len(terms), _WORK_PER_TERM)


def _simplified_by_summands(terms: Terms) -> Terms:
    """Shorten the summands with small periods, where their common period is too long."""
    groups = grouped(terms, integer_period)
    budget, listed, before, after = _WORK, [], [], []
    for period in sorted(groups):
        budget -= period * (len(groups[period]) + 50)
        if budget >= 0 or period <= min(len(groups[period]), _WORK_PER_TERM):
            before.append(group := groups.pop(period))
            listed.append(values := table(group))
            after.append(_shortest(group, tables.from_table(values)) if len(group) > 2 else group)
    old = add(before)
    new = _shortest(old, add(after))
    # One group's values may have primes that cancel in the sum. A few of its values mostly tell.
    seen = [sum((values[n % len(values)] for values in listed), ZERO) for n in range(_SEEN_VALUES)]
    if tables.foreign_factor(new, matrices.denominator(seen)) > 1:
        summands = tables.summands(listed)
        if tables.foreign_factor(new, lcm(*map(tables.own_primes, summands))) > 1:
            plain = add(map(tables.from_table, summands))
            new = new if is_too_long(plain) else plain
    return terms if new == old else add([new, *groups.values()])


def _without_redundancy(terms: Terms) -> Terms:
    """A small real form, in its plainest monomials and powers that span it."""
    if len(terms) > _SOLVED_ENTRIES // 50:
        return terms
    top = degree(terms)
    powers = {(part,) * e for part in parts(terms) for e in range(top + 1)}
    basis = sorted(powers.union(terms), key=tables.plainness)
    if len(basis) * jumps_in_period(terms) * (top + 2) > _SOLVED_ENTRIES:
        return terms
    points = decisive_reals(terms)
    v = matrices.denominator(points)
    numerators = [int(x * v) for x in points]

    def sample(summand: Terms) -> list[Rational]:
        return values_at(summand, numerators, v)

    return _shortest(terms, next(tables.solved(basis, sample, sample(terms))))
