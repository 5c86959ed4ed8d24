"""Section 5: the sum of a polynomial over the lattice points of a polytope."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence
from math import prod

from sage.misc.misc_c import balanced_sum
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .._geometry import matrices
from .._geometry.polytope import FullPolytope, Point, Polytope
from .admission import admit_polynomial_sum, admit_restriction
from .constant_term import cone_values
from .generating_function import TangentCone, generic_vector, vertex_cones
from .powers import Powers, Product, as_powers

Monomials = dict[tuple[int, ...], Rational]


def dilated_sums(
    polytope: FullPolytope,
    products: Iterable[Product],
    dilations: Sequence[Rational],
    translation: Point,
    open_facets: Container[int],
) -> list[Rational]:
    """For each ``X`` in ``dilations``, a sum over the lattice points ``m`` of ``X polytope + u``.

    Here ``u`` is ``translation``, and the forms of ``products`` are evaluated at ``(m - u, X)``.
    The dilations differ by multiples of the polytope's denominator. Between two of them each vertex
    cone then moves by a lattice vector, so one decomposition and one expansion serve them all.
    """
    cones = vertex_cones(polytope, dilations[0], translation, open_facets)
    return constant_terms(cones, as_powers(products), dilations, translation)


def constant_terms(
    cones: list[TangentCone], powers: Powers, dilations: Sequence[Rational], translation: Point
) -> list[Rational]:
    """The sums of ``dilated_sums``, from the vertex cones at the first dilation."""
    generic = generic_vector((term for cone in cones for term in cone.terms), len(translation))
    rows = [[Rational(0)] * len(dilations)]
    for (*form, constant), polynomial in powers.items():
        origin = matrices.dot(form, translation)
        moves = [(X - dilations[0], constant * X - origin) for X in dilations]
        direction = form if max(polynomial) else generic  # a count may use any form
        rows.append(add_rows(cone_values(c, direction, generic, polynomial, moves) for c in cones))
    return add_rows(rows)


def add_rows(rows: Iterable[list[Rational]]) -> list[Rational]:
    """The sum of the rows, by halves: their denominators are unrelated."""
    return [balanced_sum(column) for column in zip(*rows, strict=True)]


def polynomial_sum(source: Polytope, monomials: Monomials, interior: bool, force: bool) -> Rational:
    """The sum of a polynomial over a polytope of any dimension, or over its relative interior."""
    polytope = source.chart.polytope
    if matrices.denominator(source.chart.level) != 1 or not monomials:
        return Rational(0)
    if source.equations:
        monomials = _restrict(monomials, source, force)
    if not monomials:
        return Rational(0)
    admit_polynomial_sum(polytope, list(monomials), force)
    size = polytope.dim + 1
    units = [[Rational(int(i == j)) for j in range(size)] for i in range(size)]
    products = [Product(c, units, [*exponents, 0]) for exponents, c in monomials.items()]
    open_facets = range(len(polytope.facets.normals) if interior else 0)
    origin = [Rational(0)] * polytope.dim
    return dilated_sums(polytope, products, [Rational(1)], origin, open_facets)[0]


def _restrict(monomials: Monomials, source: Polytope, force: bool) -> Monomials:
    """A polynomial on the affine hull of ``source``, in the coordinates of its chart."""
    ring = PolynomialRing(QQ, source.dim, "z")
    variables = [*ring.gens(), *source.chart.level]
    coordinates = []
    for i in range(source.ambient_dim):
        unit = [Rational(int(i == j)) for j in range(source.ambient_dim)]
        inside, across = source.chart.split_form(unit)
        coordinates.append(ring(matrices.dot([*inside, *across], variables)))
    lengths = [len(x.dict()) for x in coordinates]
    for exponents in monomials:
        admit_restriction(lengths, exponents, force)
    restricted = sum(
        (
            c * prod(x**e for x, e in zip(coordinates, exponents, strict=True) if e)
            for exponents, c in monomials.items()
        ),
        ring.zero(),
    )
    return {tuple(exponents): c for exponents, c in restricted.dict().items()}
