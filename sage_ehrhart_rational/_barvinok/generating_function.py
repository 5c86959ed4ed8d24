"""Section 5.2: the lattice points of a polytope as a short sum of rational functions.

By Brion's theorem the sum of ``x^m`` over the lattice points of a polytope is the sum of the same
series over the tangent cones at its vertices. Cones that contain lines add nothing, so each
tangent cone may be replaced by a signed sum of unimodular cones, and each of those is one fraction.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from operator import mul
from typing import NamedTuple

from sage.rings.rational import Rational

from .._geometry import matrices
from .._geometry.polytope import FullPolytope, Point, Polytope
from .._geometry.triangulation import triangulate_normal_fan
from .._kernel import unimodular_cones

Vector = Sequence[int]


class ConeFraction(NamedTuple):
    """The fraction ``sign * x^exponent / prod(1 - x^b for b in rays)``."""

    sign: int
    exponent: Vector
    rays: Sequence[Vector]


class TangentCone(NamedTuple):
    """The terms of a simplicial cone at ``apex``, the image of ``vertex`` under a dilation."""

    vertex: Point
    apex: Point
    terms: list[ConeFraction]


def inner(left: Vector, right: Vector) -> int:
    """The scalar product, without the checks of ``matrices.dot``: it runs for every cone."""
    return sum(map(mul, left, right))


def vertex_cones(
    polytope: FullPolytope, dilation: Rational, translation: Point, open_facets: Container[int]
) -> list[TangentCone]:
    """The generating function of ``dilation * polytope + translation``, less some facets."""
    if polytope.dim == 0:
        return [TangentCone([], [], [ConeFraction(1, [], [])])]
    normals, offsets = polytope.facets
    cones = []
    for cell in triangulate_normal_fan(polytope):
        edges = matrices.inverse([normals[i] for i in cell])
        vertex = [-matrices.dot([offsets[i] for i in cell], row) for row in edges]
        apex = [dilation * v + u for v, u in zip(vertex, translation, strict=True)]
        # Modulo lines, [a.x > 0] is -[-a.x >= 0].
        sides = [[-a for a in normals[i]] if i in open_facets else normals[i] for i in cell]
        sign = (-1) ** sum(i in open_facets for i in cell)
        cones.append(TangentCone(vertex, apex, _cone_terms(sign, apex, sides)))
    return cones


def _cone_terms(sign: int, apex: Point, normals: list[list[int]]) -> list[ConeFraction]:
    """The terms of ``sign`` times the simplicial cone ``normals . (x - apex) >= 0``."""
    denominator = matrices.denominator(apex)
    numerators = [int(x * denominator) for x in apex]
    terms = []
    for factor, rays, duals in unimodular_cones(normals):
        # The first lattice point: round the apex up in the basis of the rays.
        steps = [-(-inner(dual, numerators) // denominator) for dual in duals]
        first = [inner(steps, column) for column in zip(*rays, strict=True)]
        terms.append(ConeFraction(sign * factor, first, rays))
    return terms


def generating_function(source: Polytope, interior: bool) -> list[ConeFraction]:
    """The terms for a polytope of any dimension, or its relative interior, in its ambient space."""
    chart = source.chart
    if matrices.denominator(chart.level) != 1:
        return []
    polytope, zero = chart.polytope, Rational(0)
    open_facets = range(len(polytope.facets.normals) if interior else 0)
    cones = vertex_cones(polytope, Rational(1), [zero] * polytope.dim, open_facets)
    terms = [term for cone in cones for term in cone.terms]
    if not source.equations:
        return terms

    def lift(vector: Vector, across: Point) -> Vector:
        return list(map(int, chart.join(list(vector), across)))

    zero_level = [zero] * len(chart.level)
    return [
        ConeFraction(sign, lift(exponent, chart.level), [lift(ray, zero_level) for ray in rays])
        for sign, exponent, rays in terms
    ]


def generic_vector(terms: Iterable[ConeFraction], dim: int) -> Vector:
    """An integer vector that is orthogonal to no ray of ``terms``: a point of the moment curve."""
    rays = [ray for term in terms for ray in term.rays]
    base = 1
    while True:
        vector = [base**i for i in range(dim)]
        if all(inner(vector, ray) for ray in rays):
            return vector
        base = 2 * base + 1
