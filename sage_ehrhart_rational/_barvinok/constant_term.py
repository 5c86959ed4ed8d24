"""Section 5.4: the value of a sum of fractions at ``x = (1, ..., 1)``, by Laurent expansion.

Substituting ``x = exp(tau l)`` in the generating function gives the sum of ``exp(tau l.m)``, whose
coefficient of ``tau^M / M!`` is the sum of ``(l.m)^M``. Section 5.3 dictates ``l``, so ``l`` may be
orthogonal to a ray. It is therefore replaced by ``l + epsilon g`` for a generic vector ``g``. The
total is a polynomial in ``epsilon``, and its value at 0 is the sum of the constant terms.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from math import prod
from typing import Any

from sage.misc.misc_c import balanced_sum
from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .._geometry import matrices
from .generating_function import ConeFraction, TangentCone, Vector, inner

Series = Any  # a truncated power series in tau, as a polynomial over QQ

_SERIES = PolynomialRing(QQ, "tau")
_TAU = _SERIES.gen()


def cone_values(
    cone: TangentCone,
    form: Vector,
    generic: Vector,
    polynomial: dict[int, Rational],
    moves: Sequence[tuple[Rational, Rational]],
) -> list[Rational]:
    """The constant term of the sum of ``polynomial(form . m + shift)`` over the points of a cone.

    ``polynomial`` maps exponents to coefficients. Each pair ``(step, shift)`` of ``moves`` gives a
    value, for the cone moved by the lattice vector ``step * cone.vertex``. Moving multiplies the
    series by an exponential, so the series is computed once.
    """
    dim = len(cone.terms[0].rays)
    length = max(polynomial) + dim + 1
    # Stretching tau clears the denominators of the logarithm, which halves the time.
    stretch = prod(filter(Integer.is_prime, map(Integer, range(length + 1))), start=Integer(1))
    form = [int(stretch) * a for a in form]
    polynomial = {degree: c / stretch**degree for degree, c in polynomial.items()}
    # Measured from the apex, the exponents are as small as the rays.
    along, across = (Rational(matrices.dot(v, cone.apex)).floor() for v in (form, generic))

    poles = defaultdict(list)  # by their power of 1 / epsilon
    for term in cone.terms:
        for power, series in enumerate(_expand(term, form, generic, along, across, length)[::-1]):
            poles[power].append(series)

    speed, drift = matrices.dot(form, cone.vertex), matrices.dot(generic, cone.vertex)
    arguments = [along + step * speed + stretch * shift for step, shift in moves]
    values = [Rational(0)] * len(moves)
    for power, parts in poles.items():
        # Neighbouring cones share rays, so in a balanced sum most denominators cancel early.
        constant = _constant_term(balanced_sum(parts), polynomial, dim - power)
        at = {x: constant(x) / Integer(power).factorial() for x in set(arguments)}
        for i, (step, _) in enumerate(moves):
            values[i] += at[arguments[i]] * (across + step * drift) ** power
    return values


def _expand(
    term: ConeFraction, form: Vector, generic: Vector, along: Integer, across: Integer, length: int
) -> list[Series]:
    """The coefficients of ``epsilon^-z, ..., epsilon^0`` in the fraction (5.4.1), made regular.

    It is multiplied by ``tau^dim / exp(tau (along + epsilon across))``, and ``z`` counts the rays
    orthogonal to the form. As ``1 / (1 - e^y) = -todd(y) / y``, it is the exponential of a sum of
    logarithms, over the product of the ``-y``.
    """
    betas = [Integer(inner(form, ray)) for ray in term.rays]
    log_todd = _log_todd(length)
    logarithm = (inner(form, term.exponent) - along) * _TAU
    for beta in betas:
        logarithm += log_todd(beta * _TAU)
    series = logarithm._exp_series(length) if logarithm else _SERIES.one()
    sign = Integer(-term.sign if len(betas) % 2 else term.sign)
    if all(betas):
        return [series / prod(betas, start=sign)]

    slopes = [(beta, inner(generic, ray)) for beta, ray in zip(betas, term.rays, strict=True)]
    rows = [series / prod((beta or gamma for beta, gamma in slopes), start=sign)]
    derivative = []  # of the logarithm of the whole, with respect to epsilon
    for power in range(1, betas.count(0) + 1):
        log_todd = log_todd.derivative() / max(power - 1, 1)
        row = (inner(generic, term.exponent) - across) * _TAU if power == 1 else _SERIES.zero()
        for beta, gamma in slopes:
            row += (gamma * _TAU) ** power * log_todd(beta * _TAU)
            if beta:
                row += (-gamma / beta) ** power
        derivative.append(row)
        pairs = zip(derivative, reversed(rows), strict=True)
        rows.append(sum(a._mul_trunc_(b, length) for a, b in pairs) / power)
    return rows


@lru_cache(maxsize=16)
def _log_todd(length: int) -> Series:
    """The logarithm of ``todd(tau) = tau / (e^tau - 1)``, modulo ``tau^length``."""
    return -(_TAU._exp_series(length + 1) >> 1)._log_series(length)


def _constant_term(series: Series, polynomial: dict[int, Rational], pole: int) -> Series:
    """The constant term of ``polynomial(d/dtau) exp(h tau) series / tau^pole``, in ``h``."""
    # Integers, as each coefficient of ``series`` on its own would cost a large gcd.
    numerators = series.numerator()
    total = _SERIES.zero()
    for degree, coefficient in polynomial.items():
        top = degree + pole
        row, falling = [], Integer(1)  # top! / i!
        for i in range(top, -1, -1):
            row.append(numerators[top - i] * falling)
            falling *= i or 1
        total += _SERIES(row[::-1]) * (coefficient * Integer(degree).factorial() / falling)
    return total / series.denominator()
