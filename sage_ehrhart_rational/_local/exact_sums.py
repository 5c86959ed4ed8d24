"""The top three coefficients of a count, by a walk that adds exact rationals.

Modulo primes, each cell would pay for the denominators of all vertices. Here it pays for its own.
"""

from __future__ import annotations

from functools import partial
from random import Random

from sage.rings.rational import Rational

from .. import _kernel
from .._execution import GivenUp, Subtrees
from .._problem import Attempt, ConeWalk, Problem, Walk
from .placement import in_powers_of_n, placement

DEEPEST_CODIM = 2
# The form has so many bits more than the number of edges; twice as many if that fails.
_FORM_BITS = 12


class ExactSummation:
    """One count on one walk, at one dilation at a time."""

    def __init__(self, problem: Problem, walk: Walk) -> None:
        self._walk, self._problem = walk, problem
        self.form_bits = _FORM_BITS + int(walk.cells * walk.fan.dim).bit_length()

    def attempt(self, codim: int, n: Rational) -> Attempt:
        walk, problem = self._walk, self._problem
        job = _kernel.ExactJob(walk.fan, True, codim, placement(problem, n))
        if isinstance(walk, ConeWalk):
            spread = Random(self.form_bits)  # a fixed choice, on which no result depends
            form = [spread.getrandbits(self.form_bits) for _ in range(walk.fan.dim)]
            job = job._replace(simplices=False, scale=walk.scale or 1, form=form)
        task, zero = partial(_kernel.sum_exactly, job), [Rational(0)] * (codim + 1)
        subtrees = Subtrees(walk.fan.root, task, self._added, zero)
        return Attempt(subtrees, lambda total: in_powers_of_n(total, problem).__getitem__)

    def _added(self, total: list[Rational], part: _kernel.ExactSum) -> list[Rational]:
        if part.unlucky:  # the form vanishes on an edge
            self.form_bits *= 2
            raise GivenUp
        return [old + Rational(new) for old, new in zip(total, part.fractions, strict=True)]
