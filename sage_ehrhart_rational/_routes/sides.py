"""An odd codimension from the sides of the listed corners, where the parity is free."""

from __future__ import annotations

from functools import cache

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
    boundaries: dict[int, Boundary] = problem.fact(_boundaries, cells)

    def guess() -> Cost:
        sides = Cost(2 * cells.corners * set_up_seconds(dim, dim))
        return sides + guessed_sums(problem, walk, codim - 1, 1)

    def find(runner: Runner | None = None) -> None:
        boundaries[codim] = Boundary(cells.pieces, codim)

    def offer() -> Proposals:
        if not has_free_parity(problem, cells.period, codim, n):  # the survey has found more
            return
        price = sum(
            set_up_seconds(len(facets), len(piece.slacks.generators[0]))
            for piece in cells.pieces
            for facets in {term.facets for term in piece.terms}
        )
        if codim in boundaries:
            yield from plans()
        else:
            yield Offer(
                route, price, plans, Plan(route, question, Cost(2 * price, is_least=True), find)
            )

    def plans(*_: float) -> Proposals:
        if codim not in boundaries:
            find()
        (dilations,) = cells.dilations(n)
        seconds, lower = direct_sums(cells, codim - 1, n) if is_moved else (0, None)
        sides = cache(lambda: OddParts(boundaries[codim], dilations))

        def run(runner: Runner) -> Answer:
            known: list[Values] = lower(runner.at(f"listed {cells.kind}")) if lower else []
            odd = sides().parts(runner)

            def part(piece: int, corner: int, degree: int) -> list[Rational]:
                if degree == codim:
                    return odd[piece][corner]
                return known[0].series[piece][corner][degree]

            power = problem.degree
            return as_answer(n, lambda k: [combined(cells.pieces, power - k, len(dilations), part)])

        seconds += boundaries[codim].seconds + cells.combining_seconds(question.codims, 1)
        found = Coefficients(tuple(range(codim + 1)), n) if is_moved else question
        yield Plan(route, found, Cost(seconds), run)

    is_asked = is_moved or len(question.codims) == 1
    if is_asked and dim and has_free_parity(problem, cells.period, codim, n):
        yield from cells.once_listed(route, question, planner, (codim - 1) * is_moved, guess, offer)


def _boundaries(cells: Cells) -> dict[int, Boundary]:
    """By their degree."""
    return {}
