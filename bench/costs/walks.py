"""Workloads for the walk, and for the sums over its cells, beside the kernel's own estimates."""

from __future__ import annotations

from itertools import product
from math import inf
from random import Random

from sage.rings.rational import Rational

import cases
from sage_ehrhart_rational import StepPolynomialRing, _kernel
from sage_ehrhart_rational._geometry import fans
from sage_ehrhart_rational._local.exact_sums import ExactSummation
from sage_ehrhart_rational._local.odd_heights import OddHeights
from sage_ehrhart_rational._local.walk_sums import ConeSummation, SimplexSummation, WalkSummation
from sage_ehrhart_rational._local.walks import ConeWalk, SimplexWalk, Walk
from sage_ehrhart_rational._periodic import from_values
from sage_ehrhart_rational._problem import Problem

from .. import many_faces
from ..inputs import Case
from ..real import box
from .fitted import FITTED
from .listing import RUNNER, problem_of
from .workload import Fit, refits, scales, seconds


def _points(dim: int, count: int, bits: int) -> list[list[int]]:
    rng = Random(dim)
    return [[rng.getrandbits(bits) for _ in range(dim)] for _ in range(count)]


def _two_simplices(dim: int) -> list[list[int]]:
    """The vertices of their product."""
    corners = [[0] * dim, *(row[1:] for row in box(dim)[:dim])]
    return [u + v for u in corners for v in corners]


def _step_excess(points: list[list[int]]) -> float:
    """The time to count the simplices of a triangulation, over its estimate."""
    fan = fans.simplex_fan([[*point, 1] for point in points])
    share = _kernel.Share([fan.root], inf)
    found = _kernel.survey(fan, share)
    estimate = found.cones * (found.step_seconds + 1e-9 * FITTED["kCell"])
    return seconds(lambda: _kernel.survey(fan, share)) / estimate


@scales("kCell")
def small_cells() -> float:
    """triangulating a product of two 5-simplices"""
    return _step_excess(_two_simplices(5))


@scales("kSmallEntry")
def small_entries() -> float:
    """triangulating an 8-cube"""
    return _step_excess(list(map(list, product((0, 1), repeat=8))))


@scales("kBigEntry")
def big_entries() -> float:
    """triangulating 24 points of 16 bits in dimension 6"""
    return _step_excess(_points(6, 24, 16))


@scales("kLongProduct")
def long_entries() -> float:
    """triangulating 16 points of 1000 bits in dimension 4"""
    return _step_excess(_points(4, 16, 1000))


@scales("kScreenedEntry")
def screened_rows() -> float:
    """triangulating 1000 points next to a sphere"""
    points = many_faces.lattice_solid(2000)["vertices"]
    return _step_excess([[x << 10 for x in point] for point in points])


def _walk(problem: Problem) -> Walk:
    """That of the given description."""
    if problem.polytope.n_given_points:
        return SimplexWalk(problem.polytope.given_points())
    walk = ConeWalk(problem.polytope.given_rows())
    walk.finish_survey(RUNNER)
    return walk


def _summation(case: Case) -> WalkSummation:
    walk = _walk(problem := problem_of(case))
    kind = ConeSummation if isinstance(walk, ConeWalk) else SimplexSummation
    return kind(walk, problem, None)


def _sum_excess(case: Case, codim: int) -> float:
    summation, n = _summation(case), Rational(1)
    return seconds(lambda: summation.waves(codim, n, RUNNER)) / summation.seconds(codim, n)


@scales("kLaneProduct")
def products() -> float:
    """all coefficients of condorcet-4"""
    return _sum_excess(cases.WHOLE["condorcet-4"], 23)


def _product(triangles: int, segments: int) -> Case:
    """Each vertex has the index ``7^triangles``."""
    triangle = [[0, 2, -1], [0, -1, 4], [7, -1, -3]]
    dim = 2 * triangles + segments
    rows = [
        [b, *[0] * (2 * i), *a, *[0] * (dim - 2 * i - 2)]
        for i in range(triangles)
        for b, *a in triangle
    ]
    return {"ieqs": rows + [[b, *[0] * (2 * triangles), *a] for b, *a in box(segments)]}


@scales("kElement kElementEntry")
def elements() -> float:
    """codimension 2 on cones of index 343"""
    return _sum_excess(_product(triangles=3, segments=6), 2)


@scales("kPair")
def pairs() -> float:
    """codimension 2 on cones of index 7^7; only with the new sums, which outweigh it"""
    return _sum_excess(_product(triangles=7, segments=0), 2)


@scales("kFaceRoute kFaceRouteVector kFaceRouteEntry kFace kEliminationStep")
def face_route() -> float:
    """codimension 2 on large simplices of dimension 3"""
    return _sum_excess({"vertices": _points(3, 200, 11)}, 2)


@scales("WALK_SECONDS_PER_TABLE_ENTRY")
def tables() -> float:
    """the closed forms of a triangle of period 2003"""
    summation = _summation({"ieqs": [[0, 1, 0], [0, 0, 1], [1, -2003, -1]]})
    ring = StepPolynomialRing("integer")

    def closed_forms() -> None:
        waves = summation.waves(2, None, RUNNER)
        for codim in range(3):
            ring.sum(from_values(ring, t) for t in waves.summands(codim, lambda _: True, 1))

    return seconds(closed_forms) / summation.seconds(2, None)


def _exact_sum(case: Case, codim: int) -> Fit:
    problem, n = problem_of(case), Rational(1)
    summation = ExactSummation(_walk(problem), problem)
    measured = seconds(lambda: summation.waves(codim, n, RUNNER))
    return Fit(measured, lambda: summation.seconds(codim, n))


@scales("EXACT_SECONDS_PER_CELL")
def exact_cells() -> float:
    """the volume of a product of two 5-simplices"""
    return _exact_sum({"vertices": _two_simplices(5)}, 0).excess()


@scales("EXACT_SECONDS_PER_ENTRY")
def exact_entries() -> float:
    """codimension 1 on a product of two 6-simplices"""
    return _exact_sum({"vertices": _two_simplices(6)}, 1).excess()


@scales("EXACT_SECONDS_PER_PAIR")
def exact_pairs() -> float:
    """codimension 2 on 16 points of 2 bits in dimension 8"""
    return _exact_sum({"vertices": _points(8, 16, 2)}, 2).excess()


@scales("EXACT_SECONDS_PER_PAIR_BIT")
def exact_long_pairs() -> float:
    """codimension 2 on 16 points of 40 bits in dimension 4"""
    return _exact_sum({"vertices": _points(4, 16, 40)}, 2).excess()


@refits("EXACT_SECONDS_PER_WORD EXACT_EXPONENT")
def exact_long_sum() -> Fit:
    """codimension 1 on an orthant with 8 random cuts"""
    cuts = [[1, *(-1 - a for a in normal)] for normal in _points(10, 8, 6)]
    return _exact_sum({"ieqs": box(10)[:10] + cuts}, 1)


def _heights_excess(vertices: list[list[int]]) -> float:
    problem = problem_of({"vertices": vertices})
    walk = SimplexWalk(problem.polytope.given_points())
    measured = seconds(lambda: OddHeights(walk, problem).finish(RUNNER))
    return measured / OddHeights(walk, problem).seconds(3, None)


@scales("HEIGHT_SECONDS_PER_ENTRY")
def height_entries() -> float:
    """the facets' points for 16 vertices of 7 bits in dimension 8"""
    return _heights_excess(_points(8, 16, 7))


@scales("HEIGHT_SECONDS_PER_COORDINATE")
def height_points() -> float:
    """the same for 3 times 12 such vertices in dimension 6"""
    return _heights_excess([[3 * x for x in point] for point in _points(6, 12, 7)])
