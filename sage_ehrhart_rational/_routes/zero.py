"""The answer where the weight is 0, or the affine hull holds no lattice point."""

from __future__ import annotations

from typing import Any

from sage.rings.rational import Rational

from .._periodic import StepPolynomialRing
from .._planner import Cost, Plan, Planner, Proposals
from .._problem import ClosedForms, Problem, Question


def propose(question: Question, problem: Problem, planner: Planner) -> Proposals:
    meeting, n = problem.meeting, getattr(question, "n", None)
    is_missed = meeting.first_integer() is None if n is None else not meeting.holds_at(n)
    zero: Any = [] if n is None else Rational(0)
    if isinstance(question, ClosedForms):
        zero = StepPolynomialRing(question.dilation).zero()
    if problem.spec.weight == () or (is_missed and getattr(question, "dilation", "") != "real"):
        yield Plan("zero", question, Cost(), lambda _: lambda codim: zero)
