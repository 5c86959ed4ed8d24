"""Inequalities between step polynomials. Every answer is proved, and holds at every ``n``."""

from __future__ import annotations

from typing import Any

from sage.rings.rational import Rational
from sage.structure.richcmp import rich_to_bool

from .._session.interrupts import interruptible
from .equality import samples, try_is_zero
from .evaluation import table, value_at
from .limits import LIMIT
from .terms import ZERO, Terms, add, constant, integer_period, parts


@interruptible
def holds(difference: Terms, real: bool, op: int) -> bool:
    """Whether ``difference`` compares so with 0 at every ``n`` (true), or at none (false).

    Anything between is an error, since ``min`` and ``sorted`` would take false for the opposite.
    """

    def test(value: Rational) -> bool:
        return rich_to_bool(op, int(value.sign()))

    # A product of fractional parts lies in [0, 1), so a bound that has any is not attained.
    first = difference.get((), ZERO)
    low, high = (
        first + sum((c for m, c in difference.items() if m and c.sign() == sign), ZERO)
        for sign in (-1, 1)
    )
    if test(low or first) == test(high or first):
        return test(low or first)
    witnesses: dict[bool, Any] = {}
    if is_listed := not real and integer_period(parts(difference)) <= LIMIT:
        pairs: Any = enumerate(table(difference))
    else:
        pairs = ((n, value_at(difference, n)) for n in samples(difference, real))
    for n, value in pairs:
        witnesses.setdefault(test(value), n)
    if len(witnesses) == 2:
        raise ValueError(
            f"this inequality holds at n = {witnesses[True]} but not at n = {witnesses[False]}; "
            "compare the values, as in f(1) > 0 or min(f.values()) > 0"
        )
    if is_listed or try_is_zero(add([difference, constant(-value)]), real, LIMIT):
        return test(value)
    raise ValueError(
        "cannot decide whether this inequality holds at every "
        + ("real n" if real else f"n, as the period bound is above {LIMIT}")
        + "; compare the values, as in f(1) > 0 or min(f.values(limit=...)) > 0"
    )
