"""The local formula corner by corner: each series is lifted alone, and added in Python.

A listed cell costs far more than a walked one, but shares its faces with others and needs only its
own primes. That wins if the cells are few and their numbers large.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import chain

from sage.rings.rational import Rational

from .. import _costs
from .._execution import Runner
from .._local.closed_form import LONGEST_TABLE
from .._local.formula import Values
from .._planner import Answer, Cost, Plan, Planner, Proposals
from .._problem import Coefficients, Problem, Walk
from . import walked
from .cells import Cells

# A listed corner needs about one vector of primes.
_FEW_PRIMES = 8
# For longer work than this, the primes are not chosen just to sharpen its cost.
_SHARPENED_SECONDS = 1e3


def propose(
    question: Coefficients, problem: Problem, planner: Planner, walk: Walk | None
) -> Proposals:
    cells, codim, n = problem.fact(Cells, problem, walk), question.deepest, question.n
    route = f"listed {cells.kind}"

    def length() -> int:
        return 1 if n is not None else problem.meeting.table_length(cells.period)

    def python() -> Cost:
        entries = (n is None) * length() * len(question.codims)
        seconds = cells.combining_seconds(question.codims, length())
        return Cost(seconds + entries * _costs.SECONDS_PER_TABLE_ENTRY)

    def guess() -> Cost:
        return guessed_sums(problem, walk, codim, length()) + python()

    def plans() -> Proposals:
        if length() <= LONGEST_TABLE and cells.seconds[codim] < planner.rival:
            seconds, series = direct_sums(cells, codim, n)

            def run(runner: Runner) -> Answer:
                parts = series(runner)
                return as_answer(n, lambda k: [v.coefficient(problem.degree - k) for v in parts])

            found = Coefficients(tuple(range(codim + 1)), n)
            yield Plan(route, found, Cost(seconds) + python(), run)

    if length() <= LONGEST_TABLE:
        yield from cells.once_listed(route, question, planner, codim, guess, plans)


def guessed_sums(problem: Problem, walk: Walk | None, codim: int, dilations: int) -> Cost:
    """For the series of all corners, before they are listed. Only the list tells a simplex's."""
    if walk is None:
        return Cost(problem.fact(Cells, problem, None).price(codim), is_least=True)
    shape = walked.summation(problem, walk).shape(codim, Rational(1), _FEW_PRIMES)
    return Cost(walked.cells_seconds(problem, walk, shape) * (1 + dilations) / 2)


def direct_sums(
    cells: Cells, codim: int, n: Rational | None
) -> tuple[float, Callable[[Runner], list[Values]]]:
    """The seconds for the series of all corners, and what finds them for each part of a table."""
    parts, seconds = cells.dilations(n), cells.seconds[codim]
    if seconds < _SHARPENED_SECONDS:
        seconds = sum(work.seconds for work in cells.values(codim, parts[0]).works)
    else:
        seconds *= (1 + len(parts[0])) / 2
    values = cache(lambda: [cells.values(codim, part) for part in parts])

    def series(runner: Runner) -> list[Values]:
        runner.run([work for part in values() for work in part.works])
        for part in values():
            part.finish()
        return values()

    return seconds * sum(map(len, parts)) / len(parts[0]), series


def as_answer(n: Rational | None, parts: Callable[[int], Sequence[list[Rational]]]) -> Answer:
    """From the values of a codimension in each part of the dilations."""
    return lambda codim: [list(chain(*parts(codim)))] if n is None else parts(codim)[0][0]
