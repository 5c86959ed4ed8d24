"""Section 5: the sum of a polynomial over the lattice points of a polytope."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence

from sage.misc.misc_c import balanced_sum
from sage.rings.rational import Rational

from .._geometry import matrices
from .._geometry.polytope import FullPolytope, Point
from .constant_term import cone_values
from .generating_function import TangentCone, generic_vector, vertex_cones
from .powers import Powers, Product, as_powers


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
