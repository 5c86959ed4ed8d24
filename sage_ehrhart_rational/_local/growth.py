"""Proved bounds on the Ehrhart coefficients of a whole polytope, for lifting a walk's sum.

Let ``QP`` be integral. Along ``n = n_0 + m Q`` the sum over the lattice points is a polynomial
``F(m)`` of degree at most ``D``. Take ``n_0`` so that the polytope's factor lies in ``(0, Q]``.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, factorial
from typing import NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .bounds import Bound


class Growth(NamedTuple):
    """In some integer coordinates, a translate of ``P`` lies in ``{y >= 0 : sum y <= reach}``.

    A *size* bounds ``D! Q^D`` times the coefficient of a codimension ``k``. Below, ``i = D - k``.
    """

    dim: int
    degree: int
    period: Integer
    reach: Rational
    offset: Rational

    def count_sizes(self, codim: int, partly_open: bool) -> list[Integer]:
        """For the count, where ``D`` is the dimension.

        ``QP`` is a disjoint union of half-open simplices, whose normalised volumes add up to at
        most ``(Q reach)^D``. So ``F`` is a sum of so many products of the ``D`` factors
        ``(n + offset + t Q - H) / (t Q)``, with ``0 <= H <= (D + 1) Q``. If only some facets are
        open, take the open faces of the simplices: ``2^(D + 1)`` times as many, with fewer factors.
        """
        size = (self.period * self.reach).ceil() ** self.dim << (self.dim + 1) * partly_open
        sizes = []
        for k in range(codim + 1):
            sizes.append(size * comb(self.dim, k))
            size *= abs(self.offset).ceil() + (self.dim - k) * self.period
        return sizes

    @property
    def last_factor(self) -> Integer:
        """The polytope's factor is at most this for ``m = 0, ..., D``."""
        return (self.degree + 1) * self.period

    def weighted_sizes(self, codim: int, weight: Integer) -> list[Integer]:
        """For a weight that is at most ``weight`` in size, up to the last factor.

        Then ``|F| <= K`` there, for ``K`` that times a bound on the count. Newton's formula writes
        ``F`` as the sum of ``Delta^j F(0) binomial(m, j)``, and ``|Delta^j F(0)| <= 2^j K``. So the
        coefficient is at most ``2^(D + 1) K a^k / (k! i! Q^i)``, for ``a = D + 1 + |offset| / Q``.
        """
        points = ((self.last_factor * self.reach).floor() + self.dim).binomial(self.dim)
        stretch = self.last_factor + abs(self.offset).ceil()
        size = weight * points << (self.degree + 1)
        return [size * comb(self.degree, k) * stretch**k for k in range(codim + 1)]

    def bounds(
        self, sizes: Sequence[Integer], values: int, dilation: Rational, longest: int
    ) -> list[Bound]:
        """For the entries of waves up to this length, at ``n`` equal to ``dilation`` modulo 1.

        ``values * F`` must be an integer. Then ``D! values F`` has integer coefficients in ``m``,
        and ``m = (n - n_0) / Q``. The wave of order ``f`` is a signed sum of at most ``f`` averages
        of the coefficient, each over a divisor of ``Q``.
        """
        base, q = values * (self.period if longest > 1 else 1), dilation.denominator()
        bottom = base * factorial(self.degree) * self.period**self.degree
        return [
            Bound(1, int(bottom * q**k), int(base * longest * size * q**k))
            for k, size in enumerate(sizes)
        ]
