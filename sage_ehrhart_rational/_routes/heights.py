"""The odd codimensions of a count, by a walk that finds the points over its simplices' facets."""

from __future__ import annotations

from math import inf
from typing import Any

from .. import _costs, _kernel
from .._geometry import matrices
from .._local.boundary import has_free_parity
from .._local.odd_heights import OddHeights
from .._planner import Planner, Proposals
from .._problem import Attempt, Coefficients, Problem, SimplexWalk, Walk
from .driver import plan_of_walk

# The estimate looks at so many cells. With more points than this on average, a list is as fast.
_SAMPLED_CELLS, _MEAN_POINTS = 8, 10**4
_LONGEST_PERIOD = 120


def propose(
    question: Coefficients, problem: Problem, planner: Planner, walk: Walk | None
) -> Proposals:
    n = question.n
    if not isinstance(walk, SimplexWalk) or walk.period > _LONGEST_PERIOD:
        return
    if problem.weight is not None or problem.offset or (n is not None and n.denominator() > 1):
        return
    if matrices.denominator(problem.translation) > 1:
        return
    if not all(has_free_parity(problem, walk.period, codim, n) for codim in question.codims):
        return
    heights = problem.fact(OddHeights, problem, walk)
    seconds = 0 if heights.subtrees.is_done else problem.placed.fact(_seconds, walk)
    if not heights.is_possible or (seconds == inf and not planner.forced):
        return

    def entry(codim: int) -> Any:
        if n is not None:
            return heights.coefficient(codim, int(n))
        return [[heights.coefficient(codim, m) for m in problem.meeting.integers(walk.period)]]

    found = Coefficients(tuple(range(3, problem.degree + 1, 2)), n)
    attempt = Attempt(heights.subtrees, lambda _: entry)
    seconds = walk.seconds if seconds == inf else seconds
    yield plan_of_walk("heights of simplices", found, walk, seconds, lambda: attempt)


def _seconds(walk: Walk) -> float:
    cells, points, size = walk.few_examples(_SAMPLED_CELLS), 0, walk.fan.dim
    for cell in cells:
        sample = _kernel.sum_heights(
            walk.fan, _MEAN_POINTS * len(cells) - points, _kernel.Share([cell], 0)
        )
        if sample.too_many:
            return inf
        points += sum(sample.counts.values())
    each = size * _costs.WALK_SECONDS_PER_LONG_ENTRY
    each += points / len(cells) * _costs.LOCAL_SECONDS_PER_WORD_STEP
    return walk.seconds + walk.cells * size * each
