"""The lattice of slack vectors ``A x`` of a polytope, and the polytope's vertex cones."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from math import gcd, prod
from typing import NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from . import matrices
from .groups import Presentation, cokernel, relative_orders
from .polytope import Facets, FullPolytope, Point
from .triangulation import Cell

Integers = Sequence[Sequence[int]]

_WORD_BITS = 64


class Direction(NamedTuple):
    """The vector ``scale * entries``."""

    entries: list[int]
    scale: Rational


class VertexCone(NamedTuple):
    """A simplicial part of a vertex's normal cone, with the direction ``-A^-T xi`` of each form."""

    facets: Cell
    determinant: int
    directions: list[Direction]


class Slacks:
    """The slack lattice of a polytope.

    On independent facets it is spanned by the columns of ``generators`` and by ``moduli[i] e_i``.
    ``vertex_bits`` is about the length of a vertex's denominator.
    """

    def __init__(self, dim: int, facets: Facets, vertex_bits: int = 1) -> None:
        self.dim, self.vertex_bits = dim, vertex_bits
        self.normals, self.offsets = facets
        self.generators = self.normals
        self.moduli = [0] * len(self.normals)

    def linear_parts(self, vector: Point) -> list[Rational]:
        """By how much each slack grows along a vector."""
        return [matrices.dot(a, vector) for a in self.normals]

    def quotient(self, facets: Cell) -> Presentation:
        """Z^facets modulo the slack vectors."""
        return cokernel([self.normals[i] for i in facets])

    def quotient_bits(self, determinant: int) -> int:
        """The length of the numbers in that group; the determinant of all facets is given as 0."""
        return determinant.bit_length()

    def vertex_cones(self, forms: Integers) -> list[VertexCone]:
        """With the direction of each form. This class itself is for a point, which has no facet."""
        return [VertexCone((), 1, [Direction([], Rational(1))] * len(forms))]


class SimplexSlacks(Slacks):
    """The slack lattice of a simplex.

    ``barycentric`` holds the factors ``c_i`` that turn slacks into barycentric coordinates, and
    ``volume`` is the normalised volume ``dim! vol``. The lattice is read off the normals or off the
    vertices, whichever are smaller: the other can have ``dim`` times as many digits.
    """

    def __init__(self, polytope: FullPolytope) -> None:
        self.polytope = polytope
        super().__init__(polytope.dim, polytope.facets, vertex_bits(polytope))
        bits = _bits(self.normals)
        by_normals = polytope.minors or bits <= _WORD_BITS or bits <= _bits(self._scaled_vertices)
        if by_normals:
            self._measure_by_normals()
        else:
            self._measure_by_vertices()
        coefficients, scale = self.barycentric
        # The edges, times the denominator, are lattice vectors.
        self.moduli = [int(polytope.denominator / (c * scale)) for c in coefficients]
        if not by_normals and polytope.dim > 8:
            self.generators = self._few_generators()

    @cached_property
    def _scaled_vertices(self) -> list[list[int]]:
        scale = Integer(self.polytope.denominator)
        return [[int(x * scale) for x in vertex] for vertex in self.polytope.vertices]

    @cached_property
    def _edges(self) -> list[list[int]]:
        """From the first scaled vertex to the others."""
        first, *rest = self._scaled_vertices
        return [[x - y for x, y in zip(vertex, first, strict=True)] for vertex in rest]

    def _measure_by_normals(self) -> None:
        known = self.polytope.minors
        coefficients, torsion = (known, 1) if known else matrices.maximal_minors(self.normals)
        scale = 1 / matrices.dot(coefficients, self.offsets)
        self.barycentric = Direction(coefficients, scale)
        self.volume = 1 / (torsion * prod(coefficients) * scale**self.polytope.dim)

    def _measure_by_vertices(self) -> None:
        denominator = Integer(self.polytope.denominator)
        total = list(map(sum, zip(*self._scaled_vertices, strict=True)))
        # All vertices but one have the slack 0.
        largest = [
            matrices.dot(a, total) / denominator + len(self.normals) * b
            for a, b in zip(self.normals, self.offsets, strict=True)
        ]
        self.barycentric = Direction(*matrices.primitive([1 / slack for slack in largest]))
        self.volume = abs(matrices.integer_determinant(self._edges)) / denominator**self.dim

    @cached_property
    def torsion(self) -> int:
        """The order of the torsion of Z^(dim + 1) modulo the slack vectors; 1 for a knapsack."""
        coefficients, scale = self.barycentric
        return int(1 / (self.volume * prod(coefficients) * scale**self.polytope.dim))

    def _few_generators(self) -> list[list[int]]:
        """Columns of the normals that generate all slack vectors modulo the moduli."""
        order = self.volume * Integer(self.polytope.denominator) ** self.polytope.dim
        count = 4
        while count < self.polytope.dim:
            orders = relative_orders([normal[:count] for normal in self.normals], self.moduli)
            if prod(orders) == order:
                return [
                    [a for a, n in zip(row, orders, strict=False) if n > 1] for row in self.normals
                ]
            count *= 3
        return self.normals

    def quotient(self, facets: Cell) -> Presentation:
        if self.torsion > 1:
            return super().quotient(facets)
        coefficients = self.barycentric.entries
        modulus = gcd(*(coefficients[i] for i in set(range(len(coefficients))).difference(facets)))
        return Presentation([modulus], [[coefficients[i]] for i in facets])

    def quotient_bits(self, determinant: int) -> int:
        return (determinant or self.torsion * max(self.barycentric.entries)).bit_length()

    @cached_property
    def _opposite_vertices(self) -> list[Point]:
        """For each facet, the vertex that is not on it."""
        vertices = self.polytope.vertices
        # The slack of sum_j j vertices[j] is that of the opposite vertex times its number.
        marked = [
            matrices.dot(range(len(vertices)), column) for column in zip(*vertices, strict=True)
        ]
        total = sum(range(len(vertices)))
        coefficients, scale = self.barycentric
        return [
            vertices[int((matrices.dot(a, marked) + total * b) * c * scale)]
            for a, b, c in zip(self.normals, self.offsets, coefficients, strict=True)
        ]

    def vertex_cones(self, forms: Integers) -> list[VertexCone]:
        coefficients, scale = self.barycentric
        denominator = self.polytope.denominator
        values = [
            [int(matrices.dot(form, v) * denominator) for v in self._opposite_vertices]
            for form in forms
        ]
        cones = []
        for apex, coefficient in enumerate(coefficients):
            cell = tuple(i for i in range(len(coefficients)) if i != apex)
            directions = [
                Direction(
                    [coefficients[i] * (row[apex] - row[i]) for i in cell], scale / denominator
                )
                for row in values
            ]
            cones.append(VertexCone(cell, self.torsion * coefficient, directions))
        return cones


def vertex_bits(polytope: FullPolytope) -> int:
    bits = polytope.denominator.bit_length()
    return bits if bits <= _WORD_BITS else polytope.largest_denominator.bit_length()


def _bits(rows: Integers) -> int:
    return max(max(max(row), -min(row)) for row in rows).bit_length()
