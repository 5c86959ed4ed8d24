"""The generating function ``sum_{n >= 1} f(n) t^n`` (section 8.2 of Barvinok's paper)."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .evaluation import ball_field, values_at
from .limits import check_limit
from .printing import brief_number
from .terms import Terms, integer_period, parts

_GUARD_BITS = 4
_CHUNK = 4096  # values held at a time


def _numerator(values: list[Rational]) -> Any:
    """``f(1) t + ... + f(q) t^q``, from one period."""
    return PolynomialRing(QQ, "t")([0, *values[1:], values[0]])


def rational_function(values: list[Rational]) -> Any:
    numerator = _numerator(values)
    return numerator / (1 - numerator.parent().gen() ** len(values))


def ball(
    terms: Terms, t: Rational, prec: int, limit: int, table: Callable[[], list[Rational]]
) -> Any:
    """The sum at ``|t| < 1``; ``table`` gives one period, and is called if that is less work.

    As fractional parts lie in ``[0, 1)``, ``|f|`` is at most the sum ``M`` of the absolute values
    of the coefficients. So the terms after ``n = N`` add at most ``M |t|^(N + 1) / (1 - |t|)``.
    """
    from sage.rings.real_arb import RealBallField

    result = RealBallField(prec)
    if not t or not terms:
        return result(0)
    work = ball_field(terms, 2 * prec + (1 / (1 - abs(t))).ceil().nbits())
    x = work(t)
    bound = sum((abs(work(c)) for c in terms.values()), work(0))
    tail_factor = bound * abs(x) / work(1 - abs(t))
    accuracy = work(2) ** -(prec + _GUARD_BITS)
    period = integer_period(parts(terms))

    total, largest, power, done = work(0), work(0), work(1), 0
    goal = accuracy * bound * abs(x)  # the tail that is allowed, until values are known
    while True:
        needed = int(((goal / tail_factor).log() / abs(x).log()).upper().ceil())
        if needed <= done:
            return result(total.add_error(tail_factor * abs(power)))
        if period <= min(needed, limit):
            values = table()
            return result(_numerator(values)(t) / (1 - t ** len(values)))
        effort = min(needed, needed * (len(terms) + 10) // 1000)  # short formulas are quick
        what = f"{prec} bits at this t need {brief_number(Integer(needed))} terms; their cost"
        check_limit(effort, limit, what, ", or take t further from 1 and -1")
        chunk = range(done + 1, min(needed + 2, done + _CHUNK) + 1)
        for value in values_at(terms, chunk, field=work):
            done += 1
            power *= x
            summand = value * power
            total += summand
            largest = largest.max(summand.below_abs())
        # Aim at relative accuracy, but stop at twice the precision where the sum may be zero.
        scale = bound.min(work(1)) * abs(x) if largest.is_zero() else largest
        goal = accuracy * total.below_abs().max(accuracy * scale.above_abs())
