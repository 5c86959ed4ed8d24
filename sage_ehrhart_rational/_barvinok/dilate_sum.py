"""The sum of section 5 for a dilate of any dimension, in any lattice, and with strict rows."""

from __future__ import annotations

from math import comb, prod
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .._geometry import lattices, matrices
from .._geometry.hull_cost import admit_hull
from .._geometry.matrices import Rows
from .._geometry.polytope import Polytope
from .._geometry.rows import closure, tightened
from .admission import admit, admit_polynomial_sum, long_entries
from .polynomial_sum import dilated_sums
from .powers import Product

Monomials = dict[tuple[int, ...], Rational]


def dilate_sum(
    source: Polytope,
    monomials: Monomials,
    n: Rational,
    basis: Rows | None,
    interior: bool,
    force: bool,
) -> Rational:
    """The sum over the points of ``n source``, for ``n > 0``, in the lattice with this basis."""
    closed = closed_dilate(source, n, basis, interior)
    if closed is None:
        return Rational(0)
    polytope = closed.chart.polytope
    admit_hull(polytope, force)
    if coordinates := chart_coordinates(closed, basis):
        entries = polytope.dim + long_entries(max(map(sum, monomials), default=0))
        what, mend = "{} or more terms on the affine hull", "use a polynomial of lower degree"
        admit(what, fewest_terms(monomials, coordinates), mend, force, entries)
        monomials = substituted(monomials, coordinates)
    if not monomials:
        return Rational(0)
    if not force:
        admit_polynomial_sum(polytope, list(monomials))
    units = lattices.standard(polytope.dim + 1)
    products = [Product(c, units, [*exponents, 0]) for exponents, c in monomials.items()]
    open_facets = range(len(polytope.facets.normals) if interior else 0)
    origin = [Rational(0)] * polytope.dim
    return dilated_sums(polytope, products, [Rational(1)], origin, open_facets)[0]


def closed_dilate(
    source: Polytope, n: Rational, basis: Rows | None, interior: bool
) -> Polytope | None:
    """What is summed over, in the basis; ``None`` if its affine hull has no lattice point."""
    if source.ambient_dim and (basis is not None or n != 1):
        rows = basis or lattices.standard(source.ambient_dim)
        source = source.in_basis([[x / n for x in row] for row in rows])
    closed = closure(source) if interior else tightened(source)
    return closed if closed and matrices.denominator(closed.chart.level) == 1 else None


def chart_coordinates(closed: Polytope, basis: Rows | None) -> list[Any]:
    """The user's coordinates as polynomials in those of the chart; none if they are the same."""
    if basis is None and not closed.equations:
        return []
    ring = PolynomialRing(QQ, closed.dim, "z")
    variables = [*ring.gens(), *closed.chart.level]
    columns = zip(*(basis or lattices.standard(closed.ambient_dim)), strict=True)
    forms = (closed.chart.split_form(list(column)) for column in columns)
    return [ring(matrices.dot([*inside, *across], variables)) for inside, across in forms]


def fewest_terms(monomials: Monomials, coordinates: list[Any]) -> int:
    """A lower bound for the terms that are held while the coordinates are substituted."""
    lengths, terms = [len(x.dict()) for x in coordinates], 1
    for exponents in monomials:
        powers = [(size, e) for size, e in zip(lengths, exponents, strict=True) if e and size > 1]
        if powers:  # the product has at least the terms of a power of its shortest factor
            powers.append((min(powers)[0], sum(e for _, e in powers)))
            terms = max(terms, *(comb(e + size - 1, size - 1) for size, e in powers))
    return terms


def substituted(monomials: Monomials, coordinates: list[Any]) -> Monomials:
    total = coordinates[0].parent().zero()
    for exponents, c in monomials.items():
        total += c * prod(x**e for x, e in zip(coordinates, exponents, strict=True) if e)
    return {tuple(exponents): c for exponents, c in total.dict().items()}
