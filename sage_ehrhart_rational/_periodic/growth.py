"""The lengths of products and powers of closed forms, to refuse those that are hopeless.

What counts is the number of products of two terms, which are all held until like terms are added.
"""

from __future__ import annotations

from collections.abc import Mapping
from math import lgamma, log, log2
from struct import calcsize

from .._session.refusal import admit_bytes, admit_terms
from . import terms as formal
from .evaluation import table
from .limits import LIMIT
from .terms import Terms

_LONG_PRODUCT = 2000  # terms; a longer product is taken value by value if that is shorter
# Caps that keep the counts within floating point, far beyond what is feasible.
_LARGEST_EXPONENT = 10**14
_LARGEST_LOGARITHM = 200
_MEND = "evaluate the factors first, and multiply their values"


def table_period(f: Terms, g: Terms, real: bool) -> int | None:
    """The period over which ``f * g`` is taken value by value; ``None`` if it is expanded."""
    length = len(f) * len(g)
    if length <= _LONG_PRODUCT or real:
        return None
    period = formal.integer_period(formal.parts([*f, *g]))
    return period if period <= min(length // 2, LIMIT) else None


def admit_products(pairs: list[tuple[Terms, Terms]], real: bool) -> None:
    """Refuse products that are held at once, if their terms are too many or too large."""
    products = bits = 0
    for f, g in pairs:
        if len(f) * len(g) > _LONG_PRODUCT and not table_period(f, g, real):
            products += len(f) * len(g)
            bits += _bits(f) * len(g) + _bits(g) * len(f)
    admit_terms(products, None, "this product", _MEND)
    admit_bytes(bits / 8, None, "this product", _MEND)


def _bits(terms: Terms) -> int:
    return sum(int(c.height().nbits()) for c in terms.values())


def admit_power(
    coefficients: Mapping[int, Terms], real: bool, known_from: int, exponent: int
) -> None:
    """Refuse a power of ``sum coefficients[i] t^i`` by its last and largest multiplication."""
    steps = list(filter(None, coefficients.values()))
    half = min(abs(exponent), _LARGEST_EXPONENT) // 2
    if not steps or not half:
        return
    top = max(coefficients)
    varying, degrees = half, _monomials(len(steps) - 1, half)
    degrees = min(degrees, half * (top - min(coefficients)) + 1)
    if known_from:  # only the top terms are kept, and few of their factors are not the leading one
        degrees = min(degrees, top - known_from + 1)
        if formal.is_constant(coefficients[top]):
            varying = min(half, top - known_from)
    count = sum(map(len, steps))
    parts = set().union(*map(formal.parts, steps))
    degree = varying * max(map(formal.degree, steps))
    terms = min(_monomials(count - 1, varying), degrees * _monomials(len(parts), degree))
    numbers = [c for f in steps for c in f.values()]
    products, held = terms**2, 2 * terms * degree * calcsize("P")
    if known_from:  # a long coefficient meets only the short ones
        products = terms
    period = formal.integer_period(parts)
    if not real and period <= LIMIT and products > max(_LONG_PRODUCT, 2 * period):
        products, held = min(products, degrees**2 * period), 0
        if half > LIMIT:  # only the values grow, and 0 and 1 do not
            numbers = [value for f in steps for value in table(f)]
    if known_from:
        numbers = list(coefficients[top].values())
    bits = half * sum(log2(int(c.height())) for c in numbers) / max(len(numbers), 1)
    admit_terms(max(products, degrees**2), None, "this power", _MEND)
    admit_bytes(held + products * bits / 4, None, "this power", _MEND)


def _monomials(variables: int, degree: int) -> float:
    """The number of monomials of at most this degree."""
    few, many = sorted((variables, degree))
    logarithm = sum(log(many + i) for i in range(1, min(few, _LARGEST_LOGARITHM) + 1))
    logarithm -= lgamma(min(few, _LARGEST_LOGARITHM) + 1)
    return float(2 ** (min(logarithm, _LARGEST_LOGARITHM) / log(2)))
