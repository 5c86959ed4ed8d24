"""The top three coefficients of a count, by a walk that adds rationals and needs no survey."""

from __future__ import annotations

from functools import partial
from math import comb

from .. import _costs
from .._local.exact_sums import DEEPEST_CODIM, ExactSummation
from .._local.step_costs import step_seconds
from .._planner import Planner, Proposals
from .._problem import Coefficients, Problem, SimplexWalk, Walk
from .driver import plan_of_walk

# A sum of two fractions has a gcd, two divisions and three products.
_PRODUCTS_PER_SUM = 6
_MEASURED_CELLS, _WORD_BITS = 2, 64


def propose(
    question: Coefficients, problem: Problem, planner: Planner | None, walk: Walk | None
) -> Proposals:
    codim, n = question.deepest, question.n
    if walk is None or n is None or codim > DEEPEST_CODIM or problem.weight is not None:
        return
    sums = problem.fact(ExactSummation, problem, walk)
    size, bits = walk.fan.dim, problem.placed.fact(walk.index_bits, _MEASURED_CELLS)
    pairs = comb(size, 2) if codim == DEEPEST_CODIM else 0
    if isinstance(walk, SimplexWalk):
        dedekind_sums, entries = pairs * walk.cells, size**2 * codim
        total_bits = float((size + codim) * walk.period.bit_length())
    else:
        dedekind_sums, entries = min(pairs * walk.cells, comb(len(walk.fan.rows), 2)), size**2
        total_bits = walk.cells * size * (bits + sums.form_bits) / 2
    words = 1 + (bits / _WORD_BITS) ** _costs.LOCAL_PRODUCT_EXPONENT
    fractions = walk.cells * (codim + 1) + dedekind_sums * (1 + bits / _WORD_BITS)
    each = fractions * _costs.EXACT_SECONDS_PER_FRACTION
    each += walk.cells * entries * _costs.WALK_SECONDS_PER_LONG_ENTRY
    adding = (codim + 1) * _PRODUCTS_PER_SUM * step_seconds(int(_costs.capped(total_bits)))
    seconds = walk.seconds + words * each + adding
    found = Coefficients(tuple(range(codim + 1)), n)
    yield plan_of_walk(f"exact {walk.kind}", found, walk, seconds, partial(sums.attempt, codim, n))
