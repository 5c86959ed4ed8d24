"""The answers that one problem has had, and its interrupted plans."""

from __future__ import annotations

from functools import cache

from sage.rings.rational import Rational

from .._problem import Coefficients, Problem, Question, Recent
from .plans import Answer, Plan

# The answers at so many dilations are remembered, and so many interrupted plans.
_KEPT_ANSWERS, _KEPT_PLANS = 256, 8


class Memory:
    def __init__(self, problem: Problem) -> None:
        self._meeting = problem.meeting
        self._answers: Recent[dict[int, Answer]] = Recent(_KEPT_ANSWERS)
        self.unfinished: Recent[Plan] = Recent(_KEPT_PLANS)

    def keep(self, question: Question, answer: Answer) -> None:
        key = question.of(())
        new = dict.fromkeys(question.codims, cache(answer))
        self._answers.keep(key, new | self._answers.get(key, {}))

    def known(self, question: Question) -> dict[int, Answer]:
        """For each codimension that has been found, an answer that gives it."""
        known = self._answers.get(question.of(()), {})
        if not isinstance(question, Coefficients) or question.n is None:
            return known
        tables = self._answers.get(Coefficients((), None))
        if not tables or question.n.denominator() > 1 or not self._meeting.holds_at(question.n):
            return known
        m = int(question.n) // self._meeting.period

        def entry(codim: int) -> Rational:
            return sum((table[m % len(table)] for table in tables[codim](codim)), Rational(0))

        return dict.fromkeys(tables, entry) | known

    @property
    def deepest(self) -> int:
        """The greatest codimension that has been found at any dilation, or -1."""
        found = (max(a) for q, a in self._answers.items() if isinstance(q, Coefficients))
        return max(found, default=-1)
