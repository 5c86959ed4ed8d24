"""A weighted count by section 5 of Barvinok's paper. One expansion serves any degree."""

from __future__ import annotations

from math import inf

from sage.rings.rational import Rational

from .. import _normaliz
from .._execution import Runner
from .._planner import Answer, Cost, Plan, Planner, Proposals
from .._problem import Count, Problem

# Below this degree for each dimension it is not worth an estimate.
_HIGH_DEGREE = 15
# A sum that is too large to be sized up takes at least so long.
_UNKNOWN_SECONDS = 1


def propose(question: Count, problem: Problem, planner: Planner) -> Proposals:
    spec, given, dim = problem.spec, problem.placed.given, problem.polytope.dim
    if spec.algorithm == "auto":
        if problem.degree - dim < max(_HIGH_DEGREE * dim, 1):
            return
        if not (given.is_plain_simplex or _normaliz.is_available()):
            return
    from .._barvinok.cost import dilate_sum_seconds
    from .._barvinok.dilate_sum import dilate_sum

    monomials = dict(spec.weight or [((0,) * given.ambient_dim, Rational(1))])
    arguments = given, monomials, question.n, spec.lattice, spec.interior

    def run(runner: Runner) -> Answer:
        total = dilate_sum(*arguments, runner.force)
        return lambda _: total

    seconds = dilate_sum_seconds(*arguments)
    cost = Cost(seconds) if seconds < inf else Cost(_UNKNOWN_SECONDS, is_least=True)
    yield Plan("generating function", question, cost, run, "barvinok", is_guarded=True)
