"""All coefficients from Normaliz's Hilbert series: on request, or where that is faster."""

from __future__ import annotations

from functools import partial

from sage.rings.rational import Rational

from .. import _costs, _normaliz
from .._execution import Runner
from .._geometry.face_counts import FaceCounts
from .._geometry.hull_cost import has_cheap_hull
from .._geometry.polytope import FullPolytope, Point
from .._hilbert.cone import LONGEST_PERIOD, HilbertCone, is_volume_checked
from .._planner import Cost, Offer, Plan, Planner, Proposals
from .._problem import Coefficients, Problem, Recent, SimplexWalk, Walk
from . import dilates
from .cells import Cells

_NAME = "Hilbert series"
# The cones of so many denominators of the dilation are remembered.
_KEPT_CONES = 4
# Shorter work does not repay the start of threads.
_PARALLEL_SECONDS = 0.05
# One simplex beyond this would keep Normaliz busy for a day.
_LARGEST_INDEX = 10**11
_MEASURED_CELLS = 32
# A sample of a walk can miss most of so many simplices. With the hull, they are counted again.
_MANY_SIMPLICES = 10**6
# Finding the vertices has this price. It may take a part of the rival's time, and at most so long.
_HULL_SECONDS, _HULL_SHARE, _MOST_HULL_SECONDS = 0.1, 0.05, 1


def propose(question: Coefficients, problem: Problem, planner: Planner) -> Proposals:
    """For ``algorithm='normaliz'``, or from a series that is known."""
    if problem.spec.algorithm == "normaliz":
        if any(problem.translation):
            raise dilates.refusal(problem, "takes no translation")

        def plan() -> Plan:
            polytope = problem.polytope
            walk = None if polytope.is_plain_simplex else problem.placed.fact(_walk, polytope)
            return _plan(question, problem, walk)

        yield from dilates.with_hull(_NAME, question, problem, planner, plan)
    elif _is_plain_count(question, problem) and _is_solved(problem, 1):
        yield _plan(question, problem, None)


def propose_on_walk(
    question: Coefficients, problem: Problem, planner: Planner, walk: Walk | None
) -> Proposals:
    """Normaliz's triangulation is about as large as a walk over simplices."""
    polytope = problem.polytope
    if question.deepest <= 2 or planner.runner.executor is not None:
        return
    if not (walk is None if polytope.is_plain_simplex else isinstance(walk, SimplexWalk)):
        return
    period = walk.period if walk else polytope.denominator
    if not _is_plain_count(question, problem) or period > LONGEST_PERIOD:
        return

    def buy(*_: float) -> Proposals:
        plan, hull = (
            _plan(question, problem, walk),
            min(_HULL_SHARE * planner.rival, _MOST_HULL_SECONDS),
        )
        is_fast = plan.cost.seconds < min(
            planner.rival, _LARGEST_INDEX * _costs.NORMALIZ_SECONDS_PER_POINT
        )
        if is_fast and has_cheap_hull(polytope, hull) and _normaliz.is_available():
            yield plan

    price = _HULL_SECONDS if walk else problem.fact(Cells, problem, None).price(question.deepest)
    yield Offer(_NAME, max(2 * _costs.NORMALIZ_SECONDS_PER_CALL, price), buy)


def _is_plain_count(question: Coefficients, problem: Problem) -> bool:
    """Whether the series of the polytope itself has the answer."""
    if problem.weight is not None or any(problem.translation) or problem.polytope.strict:
        return False
    return _divisor(question, problem) == 1 and problem.polytope.dim > 0


def _divisor(question: Coefficients, problem: Problem) -> int:
    """``X P`` is ``m (P / q)`` for ``X = m / q``."""
    return int((problem.offset + (question.n or 0)).denominator())


def _walk(polytope: FullPolytope) -> Walk:
    return SimplexWalk(polytope.vertices, are_vertices=True)


def _cones(problem: Problem) -> Recent[HilbertCone]:
    """By their divisor. All problems on the polytope share them."""
    return problem.placed.fact(Recent, _KEPT_CONES)


def _is_solved(problem: Problem, divisor: int) -> bool:
    return divisor in (cones := _cones(problem)) and cones[divisor].solved


def _plan(question: Coefficients, problem: Problem, walk: Walk | None) -> Plan:
    """Normaliz visits each simplex, each point of its parallelepiped, and each residue."""
    polytope, divisor, size = problem.polytope, _divisor(question, problem), problem.degree + 1
    period = walk.period if walk else polytope.denominator  # without a hull
    length = _costs.capped(problem.meeting.table_length(period)) if question.n is None else 1
    seconds = length * size * _costs.SECONDS_PER_TABLE_ENTRY
    if polytope.dim and not _is_solved(problem, divisor):
        if walk is None:
            simplices, index = 1.0, _costs.capped(problem.fact(Cells, problem, None).index)
        else:
            bits = problem.placed.fact(walk.index_bits, _MEASURED_CELLS)
            simplices, index = walk.cells, 2 ** min(bits, 300)
            if simplices > _MANY_SIMPLICES and problem.spec.algorithm == "normaliz":
                simplices = max(simplices, FaceCounts(polytope).simplices())
        points = simplices * index * _costs.capped(divisor)
        residues = _costs.capped(period * divisor)
        seconds += (
            _costs.NORMALIZ_SECONDS_PER_CALL
            + _costs.NORMALIZ_START_SECONDS * (not _normaliz.is_running())
            + _costs.NORMALIZ_SECONDS_PER_SIMPLEX
            * simplices
            * (1 + is_volume_checked(simplices, points))
            + _costs.NORMALIZ_SECONDS_PER_POINT * points
            + _costs.SECONDS_PER_TABLE_ENTRY * min(residues, LONGEST_PERIOD) * size
        )

    def top(dilation: Rational, translation: Point, runner: Runner) -> list[Rational]:
        cone = _cones(problem).fetch(divisor, partial(HilbertCone, polytope, divisor))
        table = cone.constituents(runner.threads if seconds > _PARALLEL_SECONDS else 1)
        constituent = table[dilation.numerator() % len(table)]
        return [constituent[i] * divisor**i for i in reversed(range(size))]

    found = Coefficients(tuple(range(size)), question.n)
    cost = Cost(seconds, terms=length, is_least=walk is not None and walk.is_least)
    return Plan(_NAME, found, cost, dilates.by_dilates(problem, found, top), "normaliz")
