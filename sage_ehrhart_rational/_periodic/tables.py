"""Short formulas for a table of values. Each depends on the function alone.

A prime is *foreign* to a function if it divides neither its period nor a denominator of its values.
No formula from here has such a prime in a denominator.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import cycle, pairwise
from math import comb, gcd, lcm
from operator import add, mul, sub

from sage.matrix.constructor import matrix
from sage.misc.misc_c import balanced_sum
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .._geometry import matrices
from . import terms as formal
from .evaluation import least_period, table, value_at, values_at
from .terms import ONE, ZERO, Monomial, Part, Terms, collect, constant, reduced

# These bound the effort only: every form that is tried is exact.
_DEGREE = 12  # of a polynomial in one fractional part
_FEW_TERMS = 3  # a form with no more is short enough
MOST_EQUATIONS = 36  # in the linear system for a table
SAWTEETH_PERIOD = 256  # that system has half as many equations


def from_table(values: list[Rational]) -> Terms:
    """A short formula for the function ``n -> values[n % len(values)]`` of an integer."""
    values = least_period(values)
    if len(values) == 1:
        return constant(values[0])
    own = own_primes(values)
    forms = [*_in_one_part(values, own), with_shifts(values)]
    if min(map(len, forms)) > _FEW_TERMS:
        found = [*_without_shifts(values), *_sawteeth(values)]
        forms += (found := [form for form in found if foreign_factor(form, own) == 1])
        if not found and _may_split(values) and len(tables := summands([values])) > 1:
            forms.append(formal.add(map(from_table, tables)))
    return min(forms, key=formal.size) if forms[1:] else forms[0]


def own_primes(values: list[Rational]) -> int:
    """A number whose primes are those that are not foreign."""
    return len(values) * matrices.denominator(values)


def foreign_factor(terms: Terms, own: int) -> Integer:
    """The part of the coefficients' common denominator that is prime to ``own``."""
    return Integer(matrices.denominator(list(terms.values()))).prime_to_m_part(own)


def with_shifts(values: list[Rational]) -> Terms:
    """The mean plus ``sum_j (f(j - 1) - f(j)) {(n - j)/q}``, whose slopes and means cancel."""
    q = len(values)
    drops = ((j, values[j - 1] - values[j]) for j in range(q))
    terms: Terms = {((q, 1, -j % q),): drop for j, drop in drops if drop}
    return terms | constant(balanced_sum(values) / q)


def summands(tables: Iterable[list[Rational]]) -> list[list[Rational]]:
    """The sum of these functions, as tables of which no length divides another.

    They depend on the sum alone: each of its waves goes to the first table that can hold it.
    """
    left: dict[int, list[Rational]] = {}
    for values in tables:
        _add_to(left, len(values), values)
    merged: dict[int, list[Rational]] = {}
    while left:
        wave = left.pop(q := max(left))
        for p in Integer(q).prime_divisors():
            d = q // int(p)
            mean = [
                sum(column, ZERO) / p
                for column in zip(*(wave[i : i + d] for i in range(0, q, d)), strict=True)
            ]
            wave = list(map(sub, wave, cycle(mean)))
            _add_to(left, d, mean)
        if any(wave):
            _add_to(merged, min((d for d in merged if d % q == 0), default=q), wave)
    return list(merged.values())


def _add_to(tables: dict[int, list[Rational]], q: int, values: list[Rational]) -> None:
    repeated = values * (q // len(values))
    tables[q] = list(map(add, tables[q], repeated)) if q in tables else repeated


def _may_split(values: list[Rational]) -> bool:
    """A quick test: the differences with all steps ``q/p`` leave 0 of a sum of shorter periods."""
    q, signs = len(values), [(0, 1)]
    for p in Integer(q).prime_divisors():
        signs += [((n + q // int(p)) % q, -sign) for n, sign in signs]
    return not any(sum(sign * values[n - shift] for n, sign in signs) for shift in (0, 1))


def _in_one_part(values: list[Rational], own: int) -> Iterator[Terms]:
    """The polynomials in one ``x = {j n/q}``, with a term ``{-j n/q}`` if ``f(0)`` needs it."""
    q = len(values)
    # A polynomial takes no value more often than its degree, unless it is constant.
    most = max(Counter(values[1:]).values())
    if _DEGREE < most < q - 1:
        return
    signs = [(-1) ** i * comb(_DEGREE + 1, i) for i in range(_DEGREE + 2)]
    common = matrices.denominator(values)
    scaled = [int(value * common) for value in values]
    steps: Sequence[int] = range(1, q if most < q - 1 else 2)  # n = step * m has x = m/q
    if q > _DEGREE + 2:  # the first difference of each step, all at once
        columns = [(scaled * i)[i::i][: len(steps)] for i in range(1, _DEGREE + 3)]
        firsts = (sum(map(mul, signs, row)) for row in zip(*columns, strict=True))
        steps = [step for step, first in zip(steps, firsts, strict=True) if not first]
    for step in steps:
        if gcd(step, q) == 1 and not any(
            sum(sign * scaled[step * (m + i) % q] for i, sign in enumerate(signs))
            for m in range(1, q - _DEGREE - 1)
        ):
            row = [values[step * m % q] for m in range(min(q, _DEGREE + 2))]
            j = pow(step, -1, q)
            for form in _interpolated(row, q, j):
                if foreign_factor(form, own) == 1:
                    yield form
                elif formal.degree(form) ** 2 < q:  # or else it would grow longer than the table
                    yield _without_factorials(form, reduced(q, j, 0, False), own)


def _interpolated(row: list[Rational], q: int, j: int) -> Iterator[Terms]:
    """Forms in ``{j n/q}`` from the values ``row`` at ``0, 1/q, ...``, which determine them."""
    part, opposite = reduced(q, j, 0, False), reduced(q, -j, 0, False)
    x = PolynomialRing(QQ, "x").gen()
    for first in (0, 1) if len(row) == q else (1,):
        polynomial, binomial, differences = x * 0, x**0, row[first:]
        while any(differences):  # Newton's formula
            polynomial += differences[0] * binomial
            taken = binomial.degree()
            binomial *= (q * x - first - taken) / (taken + 1)
            differences = [b - a for a, b in pairwise(differences)]
        excess = row[0] - polynomial[0]  # times 1 - {x} - {-x}, the indicator of x = 0
        powers = enumerate((polynomial + excess * (1 - x)).list())
        yield collect([*(((part,) * e, c) for e, c in powers), ((opposite,), -excess)])


def _without_factorials(terms: Terms, part: Part, own: int) -> Terms:
    """Rid a polynomial in the ``part`` ``x = {a n/q}`` of foreign primes, as in ``x (x + 1)/2``.

    For such a prime ``p``, let ``y = {a' n/q}`` with ``p a' = a`` modulo ``q``. Then ``p y - x`` is
    one of ``0, ..., p - 1``, so the product of all ``x - p y + i`` is 0. That relation lowers each
    power ``x^p`` that has ``p`` in its denominator, and likewise for ``y`` and so on. It leaves no
    such term, as modulo ``p`` a nonzero polynomial with exponents below ``p`` has a nonzero value.
    The slopes stay unreduced until the end, so that ``x``, ``y``, ... are distinct symbols.
    """
    q = part[0]
    for p in map(int, foreign_factor(terms, own).prime_divisors()):
        while high := [
            (m, c, x) for m, c in terms.items() if c.valuation(p) < 0 for x in m if m.count(x) >= p
        ]:
            monomial, c, x = max(high, key=lambda found: len(found[0]))
            y, i = (q, x[1] * (pow(p, -1, q) + q), 0), monomial.index(x)
            if foreign_factor({(): c}, own * p) > 1:  # other primes must not reach new terms
                power = Integer(p) ** -c.valuation(p)
                c = c * power % power / power
            relation = {monomial[:i] + monomial[i + p :]: -c}
            for k in range(p):
                relation = formal.multiply(relation, {(x,): ONE, (y,): -p * ONE, (): k * ONE})
            terms = formal.add([terms, relation])
    return formal.on_integers(terms)


def _sawteeth(values: list[Rational]) -> Iterator[Terms]:
    """Sums of ``c {j n/q}``, as is each coefficient of codimension 1.

    The ``{j n/q} - {-j n/q}`` for ``0 < j < q/2`` are a basis of the odd functions. What is left
    must depend on ``gcd(n, q)`` alone, and so is a sum of indicators ``1 - {n/d} - {-n/d}``.
    """
    q, half = len(values), range(1, (len(values) + 1) // 2)
    if q > SAWTEETH_PERIOD or any(
        values[n] + values[-n] != values[gcd(n, q)] + values[-gcd(n, q)] for n in range(1, q)
    ):
        return
    rows = [[j * n % q - -j * n % q for j in half] + [q * (values[n] - values[-n])] for n in half]
    echelon = matrix(QQ, rows).echelon_form()
    for sign in 1, -1:  # that of all coefficients
        terms: Terms = {
            (reduced(q, j * sign * int(c.sign()), 0, False),): sign * abs(c)
            for j in half
            if (c := echelon[j - 1, len(half)])
        }
        for d in map(int, Integer(q).divisors()):
            c = values[d % q] - value_at(terms, Rational(d))
            opposites = [((reduced(d, a, 0, False),), -c) for a in (1, -1) if d > 1]
            terms = collect([*terms.items(), ((), c), *opposites])
        yield terms


def _without_shifts(values: list[Rational]) -> Iterator[Terms]:
    """Sums of powers of ``{j n/d}``, if only frequencies ``j/d`` with small ``d`` occur."""
    q = len(values)
    ring = PolynomialRing(QQ, "x")
    orders = [
        d
        for d in range(2, MOST_EQUATIONS + 1)
        if q % d == 0
        and ring([sum(values[i::d]) for i in range(d)]) % ring.cyclotomic_polynomial(d)
    ]
    every = {reduced(d, j, 0, False) for d in orders for j in range(1, d)}
    if lcm(*orders) != q or len(every) >= MOST_EQUATIONS:
        return
    bases: list[list[Monomial]] = [
        [(part,) * e for part in every if part[1] == 1 for e in range(1, min(part[0], _DEGREE))],
        [(part,) * e for part in every for e in (1, 2)],
    ]
    points = range(len(every) + 1)  # these determine a function with those frequencies
    for basis in bases:
        ordered = sorted([(), *basis], key=plainness)
        for form in solved(ordered, lambda terms: values_at(terms, points), values[: len(points)]):
            if table(form) == values:
                yield form


def plainness(monomial: Monomial) -> tuple:
    return len(monomial), len(set(monomial)), [(q, b, abs(a), -a) for q, a, b in monomial]


def solved(
    basis: list[Monomial], sample: Callable[[Terms], list[Rational]], values: list[Rational]
) -> Iterator[Terms]:
    """The combination of the earliest monomials whose sample is ``values``, if there is one."""
    columns = [sample({monomial: ONE}) for monomial in basis]
    echelon = matrix(QQ, [*columns, values]).transpose().echelon_form()
    pivots = echelon.pivots()
    if len(basis) not in pivots:
        yield collect((basis[j], echelon[i, len(basis)]) for i, j in enumerate(pivots))
