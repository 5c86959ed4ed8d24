"""A simplex by one bound on each coordinate and one more row, without dense linear algebra."""

from __future__ import annotations

from collections.abc import Collection
from functools import cached_property
from math import gcd
from typing import NamedTuple

from sage.rings.rational import Rational

from . import matrices
from .affine_hull import AffineHull
from .matrices import Point, Rows
from .polytope import Chart, Facets, FullPolytope, LoosePolytope

# With fewer coordinates a row can be a bound and the further row at once.
_LEAST_COORDINATES = 3


class _Bound(NamedTuple):
    """``sign * (x[coordinate] - value) >= 0``."""

    coordinate: int
    sign: int
    value: Rational


def _as_bound(row: Point) -> _Bound | None:
    support = [i for i, x in enumerate(row[:-1]) if x]
    if len(support) != 1:
        return None
    slope = Rational(row[support[0]])
    return _Bound(support[0], int(slope.sign()), -row[-1] / slope)


def as_knapsack(
    size: int, inequalities: Rows, equations: Rows, strict: Collection[int]
) -> Knapsack | None:
    """``None`` unless the rows ``[a, b]`` have this shape, and bound a simplex on all of them."""
    if size < _LEAST_COORDINATES or len(equations) > 1:
        return None
    if len(inequalities) + len(equations) != size + 1:
        return None
    bounds = [_as_bound(list(row)) for row in inequalities]
    corner = sorted(filter(None, bounds))
    if [bound.coordinate for bound in corner] != list(range(size)):
        return None
    *linear, constant = map(Rational, (equations or [inequalities[bounds.index(None)]])[0])
    if not all(linear):
        return None
    coefficients, scale = matrices.primitive(linear)
    # How much the further row must change, from the corner to its zero set.
    gap = -constant / scale - matrices.dot([bound.value for bound in corner], coefficients)
    if any(gap * w * bound.sign <= 0 for w, bound in zip(coefficients, corner, strict=True)):
        return None
    if gap > 0 and not equations:
        return None
    knapsack = Knapsack(size, equations, None, inequalities, frozenset(strict))
    knapsack.bounds, knapsack.coefficients = bounds, coefficients
    knapsack.constant, knapsack.gap = constant / scale, gap
    return knapsack


class Knapsack(LoosePolytope):
    """The further row is ``coefficients . x + constant``, with coprime integer coefficients."""

    bounds: list[_Bound | None]  # for each inequality; ``None`` for the further row
    coefficients: list[int]
    constant: Rational
    gap: Rational

    @cached_property
    def _minimal(self) -> tuple[list[Point], Rows]:
        corner = [bound.value for bound in sorted(filter(None, self.bounds))]
        vertices = [list(corner) for _ in self.bounds]
        for vertex, bound in zip(vertices, self.bounds, strict=True):
            if bound is not None:
                vertex[bound.coordinate] += self.gap / self.coefficients[bound.coordinate]
        return vertices, self.given_rows or []

    @cached_property
    def chart(self) -> Chart:
        return _HyperplaneChart(self) if self.equations else _WholeChart(self)


class _FullKnapsack(FullPolytope):
    """``coordinates[i]`` gives ``x[i]`` as a row ``[a, b]`` in the chart."""

    def __init__(self, source: Knapsack, chart: AffineHull, coordinates: Rows) -> None:
        super().__init__(source, chart)
        self.facets, minors = Facets([], []), []
        for bound in source.bounds:
            if bound is None:
                normal, offset, minor = source.coefficients, source.constant, 1
            else:
                *row, origin = coordinates[bound.coordinate]
                normal, content = matrices.without_content(row)
                normal = normal if bound.sign > 0 else [-a for a in normal]
                offset = bound.sign * (origin - bound.value) / content
                minor = abs(source.coefficients[bound.coordinate]) * content
            self.facets.normals.append(normal)
            self.facets.offsets.append(offset)
            minors.append(minor)
        self.minors = matrices.without_content(minors)[0]


def _unit_row(size: int, position: int) -> list[int]:
    return [0] * position + [1] + [0] * (size - position - 1)


class _WholeChart(Chart):
    def __init__(self, source: Knapsack) -> None:
        super().__init__(source)
        coordinates = [_unit_row(source.dim + 1, i) for i in range(source.dim)]
        self.polytope = _FullKnapsack(source, self, coordinates)


class _HyperplaneChart(Chart):
    """A few coordinates with coprime coefficients get a chart, and the others stay as they are."""

    def __init__(self, source: Knapsack) -> None:
        super().__init__(source)
        self._coefficients = coefficients = source.coefficients
        self.level = [-source.constant]
        self._few: list[int] = []
        common = 0
        for i in sorted(range(len(coefficients)), key=lambda i: abs(coefficients[i])):
            if gcd(common, coefficients[i]) != common:
                common = gcd(common, coefficients[i])
                self._few.append(i)
        self._others = sorted(set(range(len(coefficients))).difference(self._few))
        # The last vector of this basis has the value 1, and the others 0.
        few = matrices.to_pari([[coefficients[i] for i in self._few]])
        basis = matrices.integer_rows(few.mathnf(1)[1])
        self._inverse = matrices.inverse(basis)[:-1]
        rows = {
            i: [*within, *(-last * coefficients[j] for j in self._others), last]
            for i, (*within, last) in zip(self._few, basis, strict=True)
        }
        for position, i in enumerate(self._others, len(self._few) - 1):
            rows[i] = _unit_row(len(coefficients), position)
        self._basis_rows = [rows[i] for i in range(len(coefficients))]
        coordinates = [[*row[:-1], row[-1] * self.level[0]] for row in self._basis_rows]
        self.polytope = _FullKnapsack(source, self, coordinates)

    @property
    def _basis(self) -> matrices.Gen:
        return matrices.to_pari(self._basis_rows)

    def _projected(self, point: Point) -> Point:
        few = [point[i] for i in self._few]
        within = [Rational(matrices.dot(few, row)) for row in self._inverse]
        return within + [point[i] for i in self._others]

    def split(self, point: Point) -> tuple[Point, Point]:
        return self._projected(point), [Rational(matrices.dot(point, self._coefficients))]

    def projected(self, points: list[Point]) -> list[Point]:
        return list(map(self._projected, points))
