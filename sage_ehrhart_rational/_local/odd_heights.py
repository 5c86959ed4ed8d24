"""The odd codimensions of a count, from a few points of its simplices' parallelepipeds.

Such a point of height ``h`` adds ``t^h / prod (1 - t^q)`` to the Ehrhart series, where the ``q``
are the heights of the rays. If none of its coordinates is 0, then its mirror image has the height
``sum q - h``. By reciprocity the two cancel in each odd codimension, at each ``n`` that is
congruent to ``-n``. The other points lie over the facets, whose volumes are tiny on random
vertices.
"""

from __future__ import annotations

from collections import Counter
from functools import cached_property, partial
from math import factorial, prod

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational

from .. import _kernel
from .._execution import GivenUp, Subtrees
from .._problem import Problem, Walk

# The number of points for the heights of a simplex's rays, and the point's own height.
_Counts = Counter[tuple[tuple[int, ...], int]]

# One cell with more points than this ends the attempt.
MOST_POINTS = 10**7


class OddHeights:
    """One count with no weight and no offset on the simplices of one walk."""

    def __init__(self, problem: Problem, walk: Walk) -> None:
        self._walk, self._problem, self.is_possible = walk, problem, True
        task = partial(_kernel.sum_heights, walk.fan, MOST_POINTS)
        self.subtrees: Subtrees[_Counts] = Subtrees(walk.fan.root, task, self._added, Counter())

    def _added(self, total: _Counts, part: _kernel.HeightSum) -> _Counts:
        if part.too_many:
            self.is_possible = False
            raise GivenUp
        return total + Counter(part.counts)

    def coefficient(self, codim: int, n: int) -> Rational:
        """After the walk. A term ``t^h`` adds ``binomial((n - h) / period + dim, dim)``."""
        dim, period, total = self._problem.degree, self._walk.period, Integer(0)
        for height in range(n % period, len(self._numerator), period):
            top = [self._numerator[height]] + [Integer(0)] * codim
            for i in range(1, dim + 1):
                top = [a + (i * period - height) * b for a, b in zip(top, [0, *top], strict=False)]
            total += top[codim]
        return (-total if self._problem.interior else total) / (factorial(dim) * period**dim)

    @cached_property
    def _numerator(self) -> list[Integer]:
        """That of the points' series, over ``(1 - t^period)^(dim + 1)``."""
        ring, period = PolynomialRing(ZZ, "t"), self._walk.period
        by_rays: dict[tuple[int, ...], dict[int, int]] = {}
        for (rays, height), count in self.subtrees.total.items():
            by_rays.setdefault(rays, {})[height] = count
        total = sum(
            prod((ring(dict.fromkeys(range(0, period, q), 1)) for q in rays), start=ring(counts))
            for rays, counts in by_rays.items()
        )
        return list(ring(total))
