"""What the routes share that take one closed polytope at a time, and no weight."""

from __future__ import annotations

from collections.abc import Callable

from sage.rings.rational import Rational

from .._execution import Runner
from .._geometry.hull_cost import admit_hull, has_cheap_hull
from .._geometry.polytope import Point
from .._local.placement import in_powers_of_n
from .._planner import Answer, Cost, Plan, Planner, Proposals
from .._problem import Coefficients, Problem, residue

# The top coefficients in X of the count of X P + translation, at one X.
Top = Callable[[Rational, Point, Runner], list[Rational]]

# A longer hull is not found for an estimate.
_HULL_SECONDS = 0.3


def refusal(problem: Problem, cause: str) -> ValueError:
    """The error for what the chosen algorithm cannot do."""
    return ValueError(f"algorithm={problem.spec.algorithm!r} {cause}; use algorithm='local'")


def with_hull(
    route: str, question: Coefficients, problem: Problem, planner: Planner, plan: Callable[[], Plan]
) -> Proposals:
    """That plan, once the vertices are known."""
    polytope = problem.polytope
    if problem.weight is not None:
        raise refusal(problem, "takes no weight")
    if polytope.strict:
        return
    if has_cheap_hull(polytope, _HULL_SECONDS):
        yield plan()
        return

    def find(runner: Runner) -> None:
        assert polytope.vertices

    admit_hull(polytope, planner.runner.force)
    yield Plan(route, question, Cost(1, is_least=True), find, problem.spec.algorithm)


def by_dilates(problem: Problem, question: Coefficients, top: Top) -> Callable[[Runner], Answer]:
    """The work of a plan. If it is interrupted, it keeps the dilations that are done."""
    sign = -1 if problem.interior else 1
    rows: dict[Rational, list[Rational]] = {}

    def row(n: Rational, runner: Runner) -> list[Rational]:
        """By Ehrhart-Macdonald reciprocity for the interior."""
        if problem.degree == 0:
            return [Rational(1)]
        if n not in rows:
            found = top(
                sign * (n + problem.offset), [sign * u for u in problem.translation], runner
            )
            rows[n] = in_powers_of_n([sign**k * e for k, e in enumerate(found)], problem)
        return rows[n]

    def run(runner: Runner) -> Answer:
        period = problem.polytope.denominator
        if question.n is not None:
            return row(residue(question.n, period), runner).__getitem__
        table = [row(Rational(n), runner) for n in problem.meeting.integers(period)]
        return lambda codim: [[entries[codim] for entries in table]]

    return run
