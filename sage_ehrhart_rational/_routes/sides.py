"""An odd codimension from the sides of the listed corners, where the parity is free."""

from __future__ import annotations

from functools import cache
from math import inf
from time import monotonic

from sage.rings.rational import Rational

from .._execution import Runner
from .._local.boundary import Boundary, OddParts, has_free_parity, set_up_seconds
from .._local.formula import Values, combined
from .._planner import Answer, Cost, Offer, Plan, Planner, Proposals
from .._problem import Coefficients, Problem, Walk
from .cells import Cells
from .listed import as_answer, direct_sums, guessed_sums


def propose(
    question: Coefficients, problem: Problem, planner: Planner, walk: Walk | None
) -> Proposals:
    cells, codim, n = problem.fact(Cells, problem, walk), question.deepest, question.n
    route, dim = f"sides of {cells.kind}", problem.polytope.dim
    # The lower degrees of the series then enter the coefficient too.
    is_moved = problem.weight is not None or bool(problem.offset) or any(problem.translation)

    def guess() -> Cost:
        sides = Cost(2 * cells.corners * set_up_seconds(dim, dim if walk else 1))
        return sides + guessed_sums(problem, walk, codim - 1, 1)

    def offer() -> Proposals:
        if not has_free_parity(problem, cells.period, codim, n):  # the survey has found more
            return
        boundary = problem.fact(_boundary, cells, codim)
        if not (missing := boundary.missing()):
            yield from plans(boundary)
            return
        generators = len(cells.pieces[0].slacks.generators[0])
        price = len(missing) * set_up_seconds(dim, generators) / dim

        def find(runner: Runner, deadline: float = inf) -> None:
            for side in runner.at("sides, before the sum").steps(boundary.missing(), price):
                if monotonic() < deadline:
                    boundary.find(*side)

        def buy(_: float, most_seconds: float) -> Proposals:
            find(planner.runner, monotonic() + most_seconds)
            return [first] if boundary.missing() else plans(boundary)

        first = Plan(route, question, Cost(2 * price, is_least=True), find)
        yield Offer(route, price, buy, first)

    def plans(boundary: Boundary) -> Proposals:
        (dilations,) = cells.dilations(n)
        seconds, lower = direct_sums(cells, codim - 1, n) if is_moved else (0, None)
        sides = cache(lambda: OddParts(boundary, dilations))

        def run(runner: Runner) -> Answer:
            known: list[Values] = lower(runner.at(f"listed {cells.kind}")) if lower else []
            odd = sides().parts(runner)

            def part(piece: int, corner: int, degree: int) -> list[Rational]:
                if degree == codim:
                    return odd[piece][corner]
                return known[0].series[piece][corner][degree]

            power = problem.degree
            return as_answer(n, lambda k: [combined(cells.pieces, power - k, len(dilations), part)])

        seconds += boundary.seconds + cells.combining_seconds(question.codims, 1)
        found = Coefficients(tuple(range(codim + 1)), n) if is_moved else question
        yield Plan(route, found, Cost(seconds), run)

    is_asked = is_moved or len(question.codims) == 1
    if is_asked and dim and has_free_parity(problem, cells.period, codim, n):
        yield from cells.once_listed(route, question, planner, (codim - 1) * is_moved, guess, offer)


def _boundary(cells: Cells, codim: int) -> Boundary:
    return Boundary(cells.pieces, codim)
