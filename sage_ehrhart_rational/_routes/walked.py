"""All cells of a walk, added in the kernel modulo primes, in microseconds each."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from .. import _costs, _kernel
from .._local.closed_form import LONGEST_TABLE
from .._local.walk_sums import ConeSummation, SimplexSummation, WalkSummation
from .._planner import Cost, Plan, Planner, Proposals
from .._problem import Coefficients, ConeWalk, Problem, Walk
from .cells import weight_of
from .driver import plan_of_walk


def propose(
    question: Coefficients, problem: Problem, planner: Planner | None, walk: Walk | None
) -> Proposals:
    codim, n = question.deepest, question.n
    if walk is None or not (sums := summation(problem, walk)).is_possible:
        return
    if n is None and walk.longest_table > LONGEST_TABLE:
        return
    shape, weight = sums.shape(codim, n, sums.primes(codim)), weight_of(problem)
    entries = (codim + 1) * (1 if n is not None else 3 * walk.longest_table)
    lifting = (
        _costs.SECONDS_PER_TABLE_ENTRY + _costs.LOCAL_SECONDS_PER_PAIR_OF_PRIMES * shape.primes**2
    )
    seconds = walk.seconds + cells_seconds(problem, walk, shape) + entries * lifting
    seconds += shape.primes * _costs.SECONDS_PER_PRIME + (weight.expansion_seconds if weight else 0)
    found = Coefficients(tuple(range(codim + 1)), n)
    plan: Plan = plan_of_walk(
        f"walked {walk.kind}", found, walk, seconds, partial(sums.attempt, codim, n)
    )
    if isinstance(walk, ConeWalk) and not walk.is_surveyed:
        plan = replace(plan, cost=plan.cost + Cost(walk.survey_seconds), run=walk.finish_survey)
    yield plan


def summation(problem: Problem, walk: Walk) -> WalkSummation:
    kind = ConeSummation if isinstance(walk, ConeWalk) else SimplexSummation
    return problem.fact(kind, walk, problem, weight_of(problem))


def cells_seconds(problem: Problem, walk: Walk, shape: _kernel.WalkShape) -> float:
    """The kernel's estimate for all cells, without the steps between them."""
    return walk.cells * problem.fact(_cell_seconds, walk, shape)


def _cell_seconds(walk: Walk, shape: _kernel.WalkShape) -> float:
    return _costs.capped(_kernel.estimate_cells(walk.fan, walk.examples, shape))
