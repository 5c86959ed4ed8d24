"""Whether a step polynomial is zero as a function. Every answer is proved."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from heapq import nlargest
from itertools import pairwise
from math import gcd
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .._geometry.conversion import as_integer
from .evaluation import table, value_at, values_at
from .pieces import count_jumps, cuts, cuts_of_period, jumps_in_period
from .printing import brief_number
from .terms import (
    ZERO,
    Monomial,
    Terms,
    degree,
    integer_period,
    is_constant,
    on_integers,
    parts,
    ratio,
    real_period,
)

# Any large number does; hashes and the first comparisons look at the value there.
GENERIC_POINT = Rational(3**83 + 2**61 + 18)
_SAMPLED_PARTS = 8


def try_is_zero(terms: Terms, real: bool, limit: int) -> bool | None:
    """Decide it by listing at most ``limit`` values or pieces, or else return ``None``."""
    if is_constant(terms):
        return not terms
    if any(value_at(terms, n) for n in samples(terms, real)):
        return False
    answer = _by_listing(terms, real, limit)
    if answer is None and _cofactors_vanish(terms, real, limit):
        return True
    return answer


def is_zero(terms: Terms, real: bool, limit: Any) -> bool:
    answer = try_is_zero(terms, real, as_integer(limit, "limit", 1))
    if answer is not None:
        return answer
    used = parts(terms)
    bound = brief_number(real_period(used) if real else Integer(integer_period(used)))
    jumps = f" with {brief_number(Integer(jumps_in_period(terms)))} jumps" if real else ""
    raise ValueError(
        "cannot decide equality: the formulas differ but agree at every point tried, and the "
        f"period bound is {bound}{jumps}, above the limit of {limit}; "
        "call (f - g).is_zero(limit=...) with a larger limit"
    )


def samples(terms: Terms, real: bool) -> Iterator[Rational]:
    """Ordinary points, then points where a part jumps, since a difference may show only there."""
    yield from map(Rational, (1, 0, -1, 2, 3, GENERIC_POINT))
    if real:
        yield GENERIC_POINT / 3**70
    for q, a, b in nlargest(_SAMPLED_PARTS, parts(terms)):
        if real:
            yield ratio(q - b, a)
        else:
            common = gcd(q, a)
            period = q // common
            yield Rational(period - b // common * pow(a // common, -1, period))


def _by_listing(terms: Terms, real: bool, limit: int) -> bool | None:
    """The answer from one whole period, or ``None`` if that is too long."""
    if real:
        if jumps_in_period(terms) > limit:
            return None
        return not any(value_at(terms, x) for x in decisive_reals(terms))
    period = integer_period(parts(terms))

    def jumps(form: Terms) -> int:
        return count_jumps(parts(form), ZERO, Rational(period))

    gentle = min(terms, _with_unit_slope(terms, period), key=jumps)
    run = degree(terms) + 2
    # A sum of sequences with periods p, q, ... obeys a linear recurrence of length p + q + ...
    length = sum(set(map(integer_period, terms)))
    if min(period, length) <= min(limit, jumps(gentle) * run):
        return not any(table(terms) if period <= length else values_at(terms, range(length)))
    if jumps(gentle) > limit:
        return None
    # Between two jumps it is a polynomial, which the first few integers determine.
    starts = cuts(parts(gentle), ZERO, Rational(period))
    return not any(
        values_at(gentle, list({int(x.floor()) + i for x in starts for i in range(run)}))
    )


def _with_unit_slope(terms: Terms, period: int) -> Terms:
    """The same values in another order, in which the finest part has few jumps."""
    slope = min(
        (abs(a) // gcd(q, a) for q, a, _ in parts(terms) if q // gcd(q, a) == period), default=1
    )
    return on_integers(terms, pow(slope, -1, period))


def decisive_reals(terms: Terms) -> list[Rational]:
    """Points that determine every polynomial in the same parts whose degree is no higher."""
    steps = degree(terms) + 2
    return [
        x + (y - x) * i / steps for x, y in pairwise(cuts_of_period(terms)) for i in range(steps)
    ]


def _cofactors_vanish(terms: Terms, real: bool, limit: int) -> bool:
    """Whether it is zero as a polynomial in the parts with the larger denominators."""
    denominators = sorted({q for q, _, _ in parts(terms) if q <= limit})
    for smallest in [*denominators[1 : _SAMPLED_PARTS + 1], limit + 1]:
        cofactors: dict[Monomial, Terms] = defaultdict(dict)
        for monomial, coefficient in terms.items():
            split = sum(q < smallest for q, _, _ in monomial)
            cofactors[monomial[split:]][monomial[:split]] = coefficient
        if all(
            not value_at(cofactor, ZERO) and _by_listing(cofactor, real, limit)
            for cofactor in cofactors.values()
        ):
            return True
    return False
