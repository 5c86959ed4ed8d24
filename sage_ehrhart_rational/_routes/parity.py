"""Several codimensions of which the deepest is odd: that one alone may be far cheaper."""

from __future__ import annotations

from dataclasses import replace

from .._local.boundary import has_free_parity
from .._planner import Answer, Plan, Planner, Proposals
from .._problem import Coefficients, Problem


def propose(question: Coefficients, problem: Problem, planner: Planner) -> Proposals:
    *lower, deepest = question.codims
    period = problem.walks.period() or problem.walks.own.period
    if not lower or not has_free_parity(problem, period, deepest, question.n):
        return
    odd, rest = replace(question, codims=(deepest,)), replace(question, codims=tuple(lower))
    first = planner.plan(odd)
    if lower[-1] in first.question.codims:
        return  # that is a direct sum
    second = planner.plan(rest)

    def run(_: object) -> Answer:
        top, others = planner.answer(odd, first), planner.answer(rest, second)
        return lambda codim: (top if codim == deepest else others)(codim)

    yield Plan.of_parts("odd codimension apart", question, [first, second], run)
