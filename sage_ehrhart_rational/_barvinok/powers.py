"""Section 5.3: a polynomial ``f`` as the operator ``f(x d/dx)`` on a generating function.

The operator is applied to powers of affine forms. On the curve ``x = exp(tau l)`` of section 5.4
the power ``(l.m)^M`` acts as ``(d/dtau)^M``, which only selects a coefficient of the series in
``tau``, so the fractions (5.3.1) need not be written out. This module turns any polynomial into
such powers; in a fixed dimension their number is polynomial in the degree.
"""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import comb, factorial, prod
from typing import Any, NamedTuple

from sage.rings.rational import Rational

from .._geometry import matrices

# {form: {M: c}} is the sum of all c * (form . (m, 1))^M; each form is an integer vector.
Powers = dict[tuple[int, ...], dict[int, Rational]]


class Product(NamedTuple):
    """The polynomial ``coefficient * prod((forms[i] . (m, 1))^exponents[i])``."""

    coefficient: Rational
    forms: matrices.Rows
    exponents: Sequence[int]

    def at(self, point: Sequence[Any]) -> Any:
        """The value at a point whose coordinates are numbers or polynomials."""
        factors = zip(self.forms, self.exponents, strict=True)
        return self.coefficient * prod(matrices.dot(f, [*point, 1]) ** e for f, e in factors if e)


def as_powers(products: Iterable[Product]) -> Powers:
    """Write a sum of products as a sum of powers of affine forms.

    The finite difference of order ``e`` of ``(p.y)^M`` with respect to ``p``, where ``M = |e|``, is
    ``M! y^e = sum over 0 <= p <= e of (-1)^(M - |p|) binomial(e, p) (p.y)^M``.
    """
    powers: Powers = defaultdict(lambda: defaultdict(Rational))
    for coefficient, forms, exponents in products:
        degree = sum(exponents)
        columns = list(zip(*forms, strict=True))
        for multiples, multiplicity in _differences(exponents):
            form = [Rational(matrices.dot(multiples, column)) for column in columns]
            direction, scale = matrices.primitive(form) if any(form) else ([0] * len(form), 0)
            term = coefficient * multiplicity * scale**degree / factorial(degree)
            powers[tuple(direction)][degree] += term
    return {form: dict(terms) for form, terms in powers.items() if any(terms.values())}


def _differences(exponents: Sequence[int]) -> Iterable[tuple[Sequence[int], int]]:
    """Pairs ``(p, w)`` such that the sum of ``w (p.y)^M`` is ``M! y^exponents``."""
    degree = sum(exponents)
    if degree in exponents:  # already a power
        yield [min(e, 1) for e in exponents], factorial(degree)
        return
    for multiples in itertools.product(*(range(e + 1) for e in exponents)):
        if any(multiples):
            yield (
                multiples,
                (-1) ** (degree - sum(multiples)) * prod(map(comb, exponents, multiples)),
            )
