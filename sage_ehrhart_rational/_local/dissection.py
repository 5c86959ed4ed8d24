"""A polytope as listed pieces: whole with its vertex cones, or cut into half-open simplices."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .._geometry import matrices
from .._geometry.polytope import Facets, FullPolytope, Point
from .._geometry.slacks import Direction, Integers, SimplexSlacks, Slacks, VertexCone
from .._geometry.solved_slacks import simplex_slacks
from .._geometry.triangulation import Cell
from .._problem import ConeWalk, SimplexWalk, Walk
from .families import Families
from .pieces import Piece
from .weights import Expansion


class _Part(NamedTuple):
    families: Families
    open_facets: frozenset[int]
    closed_inside: frozenset[int]  # the facets that belong to the polytope's interior


class Dissection(NamedTuple):
    parts: list[_Part]

    def pieces(
        self, offset: Rational, translation: Point, interior: bool, expansion: Expansion | None
    ) -> list[Piece]:
        """For the weight with this expansion, or for 1."""
        pieces = []
        for families, gone, closed_inside in self.parts:
            if interior:
                gone = frozenset(range(len(families.slacks.moduli))) - closed_inside
            pieces.append(Piece(families, gone, offset, translation, expansion))
        return [piece for piece in pieces if piece.terms]


class _WalkedSlacks(Slacks):
    """The slack lattice of a polytope whose vertex cones are listed by a walk."""

    def __init__(self, walk: ConeWalk) -> None:
        bits = (walk.survey.largest_denominator * (walk.scale or 1)).bit_length()
        super().__init__(walk.fan.dim, Facets(walk.rows.normals, walk.rows.offsets), bits)
        self._walk = walk

    def vertex_cones(self, forms: Integers) -> list[VertexCone]:
        cells, common = self._walk.cones(forms)
        cones = []
        for cell in cells:
            scale = 1 / Integer(cell.determinant * common)
            directions = [Direction(x, scale) for x in cell.directions]
            cones.append(VertexCone(cell.rows, cell.determinant, directions))
        return cones


class _SampledSlacks(_WalkedSlacks):
    """The same with only some cones, and with made-up directions."""

    def __init__(self, walk: ConeWalk, cells: Sequence[Cell]) -> None:
        super().__init__(walk)
        self._cells = cells

    def vertex_cones(self, forms: Integers) -> list[VertexCone]:
        directions = [Direction([1] * self.dim, Rational(1))] * len(forms)
        indices = (matrices.integer_determinant([self.normals[j] for j in c]) for c in self._cells)
        return [
            VertexCone(c, abs(i), directions) for c, i in zip(self._cells, indices, strict=True)
        ]


def of_simplex(polytope: FullPolytope) -> Dissection:
    """A plain simplex, or a point."""
    slacks = simplex_slacks(polytope) if polytope.dim else Slacks(0, polytope.facets)
    return Dissection([_Part(Families(slacks), polytope.strict, frozenset())])


def of_walk(walk: Walk) -> Dissection:
    """A walk over vertex cones must be surveyed."""
    if isinstance(walk, SimplexWalk):
        return _of_simplices(walk, [cell.rows for cell in walk.listed()])
    assert isinstance(walk, ConeWalk)
    part = _Part(Families(_WalkedSlacks(walk)), walk.rows.strict, frozenset())
    return Dissection([part])


def of_cells(walk: Walk, cells: Sequence[Cell]) -> Dissection:
    """Some cells of a walk. They serve to estimate the rest, and their sum means nothing."""
    if isinstance(walk, SimplexWalk):
        return _of_simplices(walk, cells)
    assert isinstance(walk, ConeWalk)
    part = _Part(Families(_SampledSlacks(walk, cells)), walk.rows.strict, frozenset())
    return Dissection([part])


def _of_simplices(walk: SimplexWalk, cells: Sequence[Cell]) -> Dissection:
    """Each simplex leaves out the facets that hide p + (e, e^2, ...), for p inside the first.

    With the other facets left out instead, they partition the interior.
    """
    simplices = [FullPolytope.simplex([walk.points[i] for i in cell]) for cell in cells]
    centre = [sum(column) / len(column) for column in zip(*simplices[0].vertices, strict=True)]
    parts = []
    for simplex in simplices:
        hidden = _facets_hiding(simplex.facets, centre)
        parts.append(_Part(Families(SimplexSlacks(simplex)), hidden, hidden))
    return Dissection(parts)


def _facets_hiding(facets: Facets, point: Sequence[Rational]) -> frozenset[int]:
    origin = [0] * (len(point) + 1)
    rows = enumerate(zip(*facets, strict=True))
    return frozenset(i for i, (a, b) in rows if [matrices.dot(a, point) + b, *a] < origin)
