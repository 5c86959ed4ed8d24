"""Workloads for the Python side of a listed corner: its family, its batches and its formula."""

from __future__ import annotations

from math import comb

from sage.rings.rational import Rational

import cases
from sage_ehrhart_rational import StepPolynomialRing
from sage_ehrhart_rational._execution import Runner
from sage_ehrhart_rational._geometry import groups
from sage_ehrhart_rational._geometry.polytope import FullPolytope
from sage_ehrhart_rational._geometry.slacks import SimplexSlacks
from sage_ehrhart_rational._local.closed_form import ClosedForm, formula_cost
from sage_ehrhart_rational._local.families import AllSubsets, Families
from sage_ehrhart_rational._local.pieces import Piece
from sage_ehrhart_rational._local.series import Corner, Summation

from .workload import Values, scales, seconds, solves

RUNNER = Runner(threads=1, executor=None, progress=False, force=True)


def _families(dim: int, bound: int, denominator: int) -> Families:
    """Those of a random simplex."""
    vertices = cases.random_vertices(dim, bound, denominator)
    return Families(SimplexSlacks(FullPolytope.simplex(vertices)))


@solves("LOCAL_SECONDS_PER_ITEM")
def listed_faces() -> Values:
    """batches of all pairs of 41 facets, not summed"""
    families, facets = _families(40, 1, 1), tuple(range(41))
    corner = Corner(facets, [1] * len(facets), AllSubsets(families, facets, 0, 2))
    work = Summation(families.slacks, frozenset(), [corner], [{0: Rational(0)}], 2)
    return [seconds(lambda: list(work.batches(1.0))) / comb(len(facets), 2)]


@solves("LOCAL_SECONDS_PER_NORMAL_FORM")
def normal_form() -> Values:
    """the cokernel of a short matrix of size 2"""
    return [seconds(lambda: groups.cokernel([[117, 35], [-44, 203]]))]


@scales("LOCAL_SECONDS_PER_FORMULA_TERM")
def formula() -> float:
    """a formula in codimension 2, in dimension 8"""
    zero, ring = Rational(0), StepPolynomialRing("integer")
    pieces = [Piece(_families(8, 99, 10**9 + 7), frozenset(), zero, [zero] * 8, None)]
    estimate = formula_cost(pieces, 2, False).seconds
    return seconds(lambda: ClosedForm(pieces, [6], ring).collect(RUNNER, 0)) / estimate
