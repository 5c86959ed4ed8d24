"""Workloads for the paper's algorithm."""

from __future__ import annotations

from sage.rings.rational import Rational

import cases
from sage_ehrhart_rational._barvinok.cost import estimated_seconds
from sage_ehrhart_rational._barvinok.interpolation import top_coefficients
from sage_ehrhart_rational._geometry.polytope import FullPolytope

from .workload import scales, seconds


def _excess(dim: int, bound: int, codim: int) -> float:
    polytope = FullPolytope.simplex(cases.random_vertices(dim, bound, 7))
    measured = seconds(lambda: top_coefficients(polytope, codim, Rational(3), [Rational(0)] * dim))
    return measured / estimated_seconds(polytope, codim)


@scales("BARVINOK_SECONDS_PER_VERTEX")
def vertices() -> float:
    """codimension 1 in dimension 4"""
    return _excess(4, 9, 1)


@scales("BARVINOK_SECONDS_PER_STEP")
def steps() -> float:
    """codimension 2 in dimension 4, with 16 digits"""
    return _excess(4, 10**16, 2)
