"""Equation (6.1): the chambers of a projection, and the section volume on each of them.

The chamber of a generic point is the intersection of the projected faces that contain it. These
are unions of the cells of the paper's hyperplane arrangement, and they meet face to face, so a
walk across their walls finds them all.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import comb, factorial
from random import Random
from typing import Any

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.misc.misc_c import balanced_sum
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .. import _costs
from .._geometry import matrices
from .._geometry.polytope import Point
from .admission import SAMPLES, SMALLER_L, admit
from .sections import Projection, centre, is_negative


def chambers(projection: Projection, force: bool) -> list[tuple[Any, Any]]:
    """Pairs of a Sage polyhedron and a polynomial, in the coordinates ``y``, in a fixed order."""
    chart, dim = projection.chart, len(projection.images[0])
    ring = PolynomialRing(QQ, dim, "y")
    if projection.source is not None and projection.source.is_simplex:
        # Its walls can be counted before its pieces are made.
        _admit(projection, _forecast_walls(projection), force)
    if not projection.pieces:
        return [(Polyhedron(vertices=projection.images, base_ring=QQ), ring.zero())]
    sides = [
        {tuple(matrices.primitive(form)[0]) for form in piece.support.barycentric}
        for piece in (projection.pieces if projection.centre else [])
    ]
    planes = {max(wall, tuple(-a for a in wall)) for own in sides for wall in own}
    _admit(projection, len(planes), force)
    axes = [chart.split([Rational(int(i == j)) for j in range(dim)])[0] for i in range(dim)]
    variables = [matrices.dot(row, ring.gens()) for row in zip(*axes, strict=True)]
    polynomials = [ring(piece.polynomial_at(variables)) for piece in projection.pieces]

    found = []
    on: dict[frozenset[int], Any] = {frozenset(): ring.zero()}
    for vertices, members, neighbour in _walk(projection, sides):
        entered = [polynomials[i] for i in members - neighbour]
        left = [-polynomials[i] for i in neighbour - members]
        on[members] = on[neighbour] + balanced_sum(entered + left)
        found.append((sorted(chart.join(v, chart.level) for v in vertices), on[members]))
    found.sort(key=lambda chamber: chamber[0])
    return [(Polyhedron(vertices=vertices, base_ring=QQ), phi) for vertices, phi in found]


def _forecast_walls(projection: Projection) -> int:
    """The walls of a simplex's projection: hyperplanes through images, from a sample of them."""
    images = sorted(set(map(tuple, projection.chart.polytope.vertices)))
    dim, spread, share = len(projection.centre), Random(0), 0.0
    if dim < 2:
        return len(images)
    for _ in range(SAMPLES):
        forms = matrices.kernel([[*image, 1] for image in spread.sample(images, dim)])
        if len(forms) == 1:
            held = sum(not matrices.dot(forms[0], [*image, 1]) for image in images)
            share += 1 / comb(held, dim) / SAMPLES
    return int(_costs.capped(comb(len(images), dim)) * share)


def _admit(projection: Projection, walls: int, force: bool) -> None:
    """Refuse the chambers that so many walls cut out. Each is tested against each wall.

    The walls are bounded, so few of the sets of ``dim`` of them meet. The share follows the
    numbers of triangulations of cyclic polytopes, which Gale duality turns into chambers.
    """
    dim, images = len(projection.centre), len(set(map(tuple, projection.images)))
    meeting = min(dim, images - dim - 1)
    number = walls**meeting // (factorial(meeting) * 2 ** (meeting * (meeting - 1)))
    mend = f"evaluate the section volume at single points, or {SMALLER_L}"
    entries = 4 * (dim + 1) ** 2  # the fractions of its vertices and of its facets
    admit("a list of about {} chambers", number, mend, force, entries, walls)


def _walk(
    projection: Projection, sides: list[set[tuple[int, ...]]]
) -> Iterator[tuple[list[Point], frozenset[int], frozenset[int]]]:
    """Each chamber's vertices, the pieces that contain it, and those of an earlier neighbour.

    ``sides`` holds the inequalities of each piece.
    """
    if not projection.centre:
        yield [[]], frozenset(range(len(projection.pieces))), frozenset()
        return
    walls = set().union(*sides)

    def pieces_at(*points: Point) -> frozenset[int]:
        violated = {wall for wall in walls if is_negative(wall, points)}
        return frozenset(i for i, own in enumerate(sides) if violated.isdisjoint(own))

    start = pieces_at(projection.centre)
    seen = {frozenset(), start}
    pending: list[tuple[frozenset[int], frozenset[int]]] = [(start, frozenset())]
    while pending:
        members, neighbour = pending.pop()
        bounds = set().union(*(sides[i] for i in members))
        chamber = Polyhedron(ieqs=[[b, *a] for *a, b in sorted(bounds)], base_ring=QQ)
        yield chamber.vertices_list(), members, neighbour
        for facet in chamber.inequality_generator():
            middle = centre([list(vertex) for vertex in facet.incident()])
            beyond = pieces_at(middle, [x - a for x, a in zip(middle, facet.A(), strict=True)])
            if beyond not in seen:
                seen.add(beyond)
                pending.append((beyond, members))
