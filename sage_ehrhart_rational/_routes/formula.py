"""Closed forms from the unimodular cones of the listed corners, in fractional parts."""

from __future__ import annotations

from functools import cache

from .. import _costs
from .._execution import Runner
from .._local.closed_form import ClosedForm, formula_cost
from .._local.pieces import Piece
from .._periodic import StepPolynomialRing, where_integral
from .._planner import Answer, Cost, Plan, Planner, Proposals
from .._problem import Formulas, Problem
from .cells import Cells

# The search for a shorter form takes about as long as a product for each term and each entry
# of a short period, up to so many.
_SHORTENED_TERMS = 1500
# A formula has no rival, so a list that takes less than this is made without a guess.
_QUICK_SECONDS = 0.3


def propose(question: Formulas, problem: Problem, planner: Planner) -> Proposals:
    cells, codim = problem.fact(Cells, problem, question.walk), question.deepest
    route, ring = f"formula on {cells.kind}", StepPolynomialRing(question.dilation)
    powers = [problem.degree - k for k in question.codims]

    def cost(pieces: list[Piece], factor: float = 1) -> Cost:
        terms, seconds = (
            factor * x for x in formula_cost(pieces, codim, question.dilation == "real")
        )
        products = cells.corners * sum(k + 1 for k in question.codims)
        if question.dilation == "integer":
            periods = set(
                pieces[0].corner(pieces[0].terms[0], codim).family.periods if pieces else ()
            )
            listed = sum(period for period in periods if period < _SHORTENED_TERMS)
            products += len(powers) * min(terms + listed, _SHORTENED_TERMS)
        seconds += products * _costs.FORMULA_SECONDS_PER_PRODUCT
        return Cost(seconds + cells.combining_seconds(question.codims, 1), terms=terms)

    def plans() -> Proposals:
        whole, formula = cost(cells.pieces), cache(lambda: ClosedForm(cells.pieces, powers, ring))

        def run(runner: Runner) -> Answer:
            formula().collect(runner, whole.seconds)
            coefficient = formula().coefficient
            return lambda k: where_integral(ring, coefficient(problem.degree - k), *problem.meeting)

        yield Plan(route, question, whole, run)

    if cells.price(codim) < _QUICK_SECONDS and not cells.is_least:
        cells.prepare(codim, planner.runner)
    return cells.once_listed(route, question, planner, codim, lambda: cost(*cells.sample), plans)
