"""``algorithm='barvinok'``: section 7 of Barvinok's paper, which is imported on first use."""

from __future__ import annotations

from sage.rings.rational import Rational

from .._costs import capped
from .._execution import Runner
from .._geometry.polytope import Point
from .._planner import Cost, Plan, Planner, Proposals
from .._problem import Coefficients, Problem
from . import dilates

_NAME = "sections"


def propose(question: Coefficients, problem: Problem, planner: Planner) -> Proposals:
    from .._barvinok.cost import estimated_seconds
    from .._barvinok.interpolation import top_coefficients

    polytope, codim = problem.polytope, question.deepest

    def top(dilation: Rational, translation: Point, runner: Runner) -> list[Rational]:
        return top_coefficients(polytope, codim, dilation, translation, runner.force)[: codim + 1]

    def plan() -> Plan:
        length = problem.meeting.table_length(polytope.denominator)
        count = capped(length) if question.n is None else 1
        cost = Cost(estimated_seconds(polytope, codim) * count if polytope.dim else 0, terms=count)
        found = Coefficients(tuple(range(codim + 1)), question.n)
        return Plan(_NAME, found, cost, dilates.by_dilates(problem, found, top), "barvinok")

    return dilates.with_hull(_NAME, question, problem, planner, plan)
