"""Strict rows for an algorithm that takes closed polytopes only: by inclusion and exclusion."""

from __future__ import annotations

from math import comb
from typing import Any

from .. import _costs
from .._execution import Runner
from .._geometry.rows import closed_faces, closure
from .._planner import Answer, Cost, Offer, Plan, Planner, Proposals
from .._problem import ClosedForms, Coefficients, Placed, Problem

_NAME = "closed faces"


class _Faces:
    """The problems on the faces where strict rows vanish, with their signs, down to ``codim``."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.codim = problem, -1
        self.signed: list[tuple[int, Problem]] = []

    def find(self, codim: int) -> None:
        problem, placed = self._problem, self._problem.placed
        faces = (
            [(1, closure(placed.given))] if problem.interior else closed_faces(placed.given, codim)
        )
        spec = problem.spec
        self.signed = [(sign, Problem(Placed(face, spec.lattice), spec)) for sign, face in faces]
        self.codim = codim


def propose(question: Coefficients | ClosedForms, problem: Problem, planner: Planner) -> Proposals:
    if not problem.polytope.strict:
        return
    faces, codim = problem.fact(_Faces, problem), question.deepest

    def plans(*_: float) -> Proposals:
        if faces.codim < codim:
            faces.find(codim)
        parts = []
        for sign, face in faces.signed:
            drop = problem.degree - face.degree
            if own := tuple(k - drop for k in question.codims if k >= drop):
                asked, other = question.of(own), planner.on(face)
                parts.append((sign, drop, other, asked, other.choose(asked)))

        def run(runner: Runner) -> Answer:
            found = [(s, drop, other.answer(q, plan)) for s, drop, other, q, plan in parts]

            def entry(k: int) -> Any:
                return sum(answer(k - drop) * s for s, drop, answer in found if k >= drop)

            return entry

        yield Plan.of_parts(_NAME, question, [part[-1] for part in parts], run)

    if faces.codim >= codim:
        yield from plans()
        return
    strict = 0 if problem.interior else len(problem.polytope.strict)
    subsets = _costs.capped(sum(comb(strict, k) for k in range(codim + 1)))
    price = subsets * _costs.FACE_SECONDS_PER_SUBSET
    cost = Cost(2 * price, is_least=True)
    first = Plan(_NAME, question, cost, lambda _: faces.find(codim), problem.spec.algorithm)
    yield Offer(_NAME, price, plans, first)
