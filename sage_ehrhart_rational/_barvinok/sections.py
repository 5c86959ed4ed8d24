"""Section 6: the volume of the sections of a polytope, as a piecewise polynomial.

A basis ``B`` of the lattice points of ``L`` gives coordinates ``y = B x`` on ``L``. In them the
projection of Z^d is Z^k, and the section volume ``phi`` is the density of the polytope's image.

Each vertex of a section of a simplex lies on a ``k``-dimensional face, and Lawrence's formula for
the volume has one term for each vertex. So ``phi`` is a sum of *pieces*: polynomials, each
supported on the projection of one face. This holds off the walls of the pieces. ``phi`` is
continuous on the projection, so on a wall it is the limit from any side that lies within it.
"""

from __future__ import annotations

import itertools
import random
from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from math import factorial, prod
from typing import Any

from sage.misc.misc_c import balanced_sum
from sage.rings.rational import Rational

from .._geometry import matrices
from .._geometry.matrices import Rows
from .._geometry.polytope import FullPolytope, Point, Polytope
from .._geometry.triangulation import triangulate_polytope
from .powers import Product


class Simplex:
    """A full-dimensional simplex with its barycentric coordinates, as forms in ``(x, 1)``."""

    def __init__(self, vertices: list[Point]) -> None:
        self.vertices = vertices
        self._columns = [*zip(*vertices, strict=True), [1] * len(vertices)]

    @cached_property
    def determinant(self) -> Rational:
        """The volume, times the factorial of the dimension."""
        return abs(matrices.determinant(self._columns))

    @cached_property
    def barycentric(self) -> list[Point]:
        return matrices.inverse(self._columns)

    @cached_property
    def polytope(self) -> FullPolytope:
        """The simplex, with facet ``i`` opposite vertex ``i``."""
        return FullPolytope.simplex(self.vertices)

    def facets_facing(self, *points: Point) -> list[int]:
        """The facets that separate the simplex from ``points[0]``, moved as in ``is_negative``."""
        return [i for i, form in enumerate(self.barycentric) if is_negative(form, points)]


def is_negative(form: Sequence[Any], points: Sequence[Sequence[Any]]) -> bool:
    """Whether an affine form is negative at a point that lies on no rational hyperplane.

    That point is ``points[0]``, moved infinitesimally towards ``points[1]``, much less towards
    ``points[2]``, and so on, and at last along each axis.
    """
    values = itertools.chain((matrices.dot(form, [*point, 1]) for point in points), form)
    return next(value for value in values if value) < 0


def centre(points: Sequence[Point]) -> Point:
    return [sum(column) / len(points) for column in zip(*points, strict=True)]


def project(basis: Rows, points: Sequence[Point]) -> list[Point]:
    """The coordinates ``y = B x`` of each point."""
    if not basis:
        return [[] for _ in points]
    return matrices.product(points, list(zip(*basis, strict=True)))


class SectionPiece:
    """The polynomial ``sum(products)`` on a simplex of the projection, and zero outside it."""

    def __init__(self, support: Simplex, products: list[Product]) -> None:
        self.support = support
        self.products = products

    def polynomial_at(self, point: Sequence[Any]) -> Any:
        return sum(product.at(point) for product in self.products)


def merged_piece(determinant: Rational, corners: list[Point], sizes: Sequence[int]) -> SectionPiece:
    """The section volume of a simplex of which ``sizes[i]`` vertices project to ``corners[i]``.

    The corners are affinely independent. A section is then a product of simplices, one for each
    corner, and its volume is a monomial in the barycentric coordinates.
    """
    support = Simplex(corners)
    exponents = [size - 1 for size in sizes]
    scale = determinant / support.determinant / prod(map(factorial, exponents))
    return SectionPiece(support, [Product(scale, support.barycentric, exponents)])


def simplex_pieces(determinant: Rational, images: list[Point]) -> list[SectionPiece]:
    """The section volume of a simplex whose vertices project to ``images``."""
    blocks = defaultdict(list)
    for i, image in enumerate(images):
        blocks[tuple(image)].append(i)
    dim = len(images[0])
    if len(blocks) == dim + 1:
        return [merged_piece(determinant, list(map(list, blocks)), [*map(len, blocks.values())])]
    faces = [Simplex(list(map(list, face))) for face in itertools.combinations(blocks, dim + 1)]
    faces = [face for face in faces if face.determinant]
    # Any lifting without a tie gives the same sum. A fixed seed keeps the work repeatable.
    generator, bits = random.Random(0), 8
    while True:
        lifting = [generator.getrandbits(bits) for _ in images]
        pieces = []
        for face in faces:
            lifts = itertools.product(*(blocks[tuple(corner)] for corner in face.vertices))
            terms = [_lawrence_term(determinant, images, lifting, face, lift) for lift in lifts]
            if None in terms:
                break
            pieces.append(SectionPiece(face, [term for term in terms if term is not None]))
        else:
            return pieces
        bits *= 2


def _lawrence_term(
    determinant: Rational,
    images: list[Point],
    lifting: list[int],
    face: Simplex,
    lift: Sequence[int],
) -> Product | None:
    """The term of the section's vertex on the face ``lift``; ``None`` if an edge there is level.

    It is the power of the vertex's lifting, over the product of the drops along its edges.
    """
    (lifted,) = matrices.product([[lifting[i] for i in lift]], face.barycentric)
    drops = [
        matrices.dot(lifted, [*image, 1]) - lifting[j]
        for j, image in enumerate(images)
        if j not in lift
    ]
    if not all(drops):
        return None
    scale = determinant / face.determinant / (factorial(len(drops)) * prod(drops))
    return Product(scale, [lifted], [len(drops)])


class Projection:
    """The projection of a polytope of any dimension, with the volume of its sections.

    The pieces are given in the coordinates of ``chart``, a chart of the projection. There are none
    if the sections have a smaller dimension than the orthogonal complement of ``L``; then
    ``source``, the polytope in its own chart, is ``None``.
    """

    def __init__(self, source: Polytope, basis: Rows) -> None:
        self.images = project(basis, source.vertices)
        equations = matrices.kernel([[*image, 1] for image in self.images])
        self.chart = Polytope(self.images, None, equations).chart
        self.centre = centre(self.chart.polytope.vertices)
        self.source = source.chart.polytope if len(equations) == len(source.equations) else None

    @cached_property
    def pieces(self) -> list[SectionPiece]:
        if self.source is None:
            return []
        pieces, images = [], self.chart.polytope.vertices
        for cell in triangulate_polytope(self.source):
            determinant = Simplex([self.source.vertices[i] for i in cell]).determinant
            pieces += simplex_pieces(determinant, [images[i] for i in cell])
        return pieces

    def section_volume(self, point: Point) -> Rational:
        """The volume of the section over ``y = point``."""
        inside, across = self.chart.split(point)
        if across != self.chart.level:
            return Rational(0)
        values = [
            piece.polynomial_at(inside)
            for piece in self.pieces
            if not piece.support.facets_facing(inside, self.centre)
        ]
        return Rational(balanced_sum(values))
