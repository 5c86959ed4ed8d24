"""Exact values of a step polynomial: at one point, at many, and over a period."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate, cycle
from math import lcm, prod
from operator import add, mul
from typing import Any

from sage.misc.misc_c import balanced_sum
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .terms import ZERO, Monomial, Part, Terms, degree, grouped, integer_period, parts, ratio

# So many terms are added over one common denominator; these sums are then added in a tree.
_BATCH = 24


def value_at(terms: Terms, n: Rational) -> Rational:
    u, v = int(n.numerator()), int(n.denominator())
    by_denominator: dict[int, list[Rational]] = defaultdict(list)
    for monomial, coefficient in terms.items():
        numerator = denominator = 1
        for q, a, b in monomial:
            numerator *= (a * u + b * v) % (q * v)
            denominator *= q * v
        if numerator:
            by_denominator[denominator].append(coefficient * numerator)
    return balanced_sum([balanced_sum(row) / d for d, row in by_denominator.items()], ZERO)


def values_at(terms: Terms, numerators: Sequence[int], v: int = 1, field: Any = QQ) -> list:
    """The values at the points ``u/v``, for ``u`` in ``numerators``; in ``QQ`` or as balls."""

    def total(batch: list[tuple[Monomial, Rational]]) -> list:
        if len(batch) > _BATCH:
            half = len(batch) // 2
            return list(map(add, total(batch[:half]), total(batch[half:])))
        columns = {
            (q, a, b): [(a * u + b * v) % (q * v) for u in numerators]
            for q, a, b in parts(monomial for monomial, _ in batch)
        }
        scales = [int(c.denominator()) * prod(q * v for q, _, _ in m) for m, c in batch]
        common = lcm(*scales)
        sums = [0] * len(numerators)
        for (monomial, c), scale in zip(batch, scales, strict=True):
            column: Any = [int(c.numerator()) * (common // scale)] * len(numerators)
            for part in monomial:
                column = list(map(mul, column, columns[part]))
            sums = list(map(add, sums, column))
        denominator = field(Integer(common))
        return [Integer(s) / denominator for s in sums]

    return total(list(terms.items()))


def ball_field(terms: Terms, prec: int) -> Any:
    """Balls with ``prec`` bits to spare after the cancellation that is to be expected.

    They are much quicker than rationals for a long formula, whose partial sums grow huge.
    """
    from sage.rings.real_arb import RealBallField

    longest = max((c.height().nbits() for c in terms.values()), default=0)
    denominator = max((q for q, _, _ in parts(terms)), default=1)
    bits = prec + 2 * longest + degree(terms) * denominator.bit_length()
    return RealBallField(64 * (bits // 64 + 2))


def table(terms: Terms) -> list[Rational]:
    """The values at ``n = 0, 1, ...``, over the least period on the integers."""
    values = [ZERO] * integer_period(parts(terms))
    for (period, shifts), group in grouped(terms, _table_kind).items():
        column = _table_of_shifts(group, period) if shifts else values_at(group, range(period))
        values = list(map(add, values, cycle(column)))
    return least_period(values)


def _table_kind(monomial: Monomial) -> tuple[int, bool]:
    """The monomial's period, and whether it is some ``{(n + b)/q}``."""
    return integer_period(monomial), len(monomial) == 1 and monomial[0][1] == 1


def _table_of_shifts(terms: Terms, q: int) -> list[Rational]:
    """A sum of ``c {(n + b)/q}`` in linear time: each grows by ``c/q``, and drops at ``-b``."""
    steps = [balanced_sum(list(terms.values())) / q] * q
    for ((_, _, b),), coefficient in terms.items():
        steps[-b % q] -= coefficient
    return list(accumulate(steps[1:], initial=value_at(terms, ZERO)))


@lru_cache
def _prime_divisors(number: int) -> list[int]:
    return list(map(int, Integer(number).prime_divisors()))


def least_period(items: list[Any]) -> list[Any]:
    """The shortest list that gives ``items`` when repeated."""
    for prime in _prime_divisors(len(items)):
        while items == items[: len(items) // prime] * prime:
            items = items[: len(items) // prime]
    return items


def _with_linear_parts(terms: Terms, start: Callable[[Part], Rational]) -> Polynomial:
    """The polynomial in ``h`` that results if each ``{r n + s}`` becomes ``start + r h``."""
    ring = PolynomialRing(QQ, "h")
    lines = {part: ring([start(part), ratio(part[1], part[0])]) for part in parts(terms)}
    summands = [prod((lines[part] for part in m), start=c) for m, c in terms.items()]
    return ring(balanced_sum(summands, ZERO))


def polynomial_after(terms: Terms, x: Rational) -> Polynomial:
    """The polynomial in ``h`` that equals ``f(x + h)`` for small ``h > 0``."""
    u, v = int(x.numerator()), int(x.denominator())

    def limit(part: Part) -> Rational:
        q, a, b = part
        remainder = (a * u + b * v) % (q * v)
        return ratio(remainder or (q * v if a < 0 else 0), q * v)

    return _with_linear_parts(terms, limit)


def value_at_irrational(terms: Terms, n: Any) -> Any:
    """The value at an exact real number, in that number's own ring."""
    from sage.functions.other import floor

    def intercept(part: Part) -> Rational:
        q, a, b = part
        return ratio(b, q) - Integer(floor(n * ratio(a, q) + ratio(b, q)))

    return _with_linear_parts(terms, intercept)(n)
