"""Coordinates that fit an affine subspace and its lattice."""

from __future__ import annotations

from functools import cached_property

from sage.rings.rational import Rational

from . import matrices
from .matrices import Point, Rows


class AffineHull:
    """Unimodular coordinates ``(x', x'')`` in which the ``equations`` say ``x'' = level``.

    The equations are independent rows ``[a, b]`` for ``a.x + b = 0``. A parallel of their solutions
    holds lattice points exactly when its ``x''`` is integral, and then ``x'`` maps them onto Z^dim.
    """

    def __init__(self, dim: int, equations: Rows) -> None:
        self._dim, self._equations = dim, equations

    @cached_property
    def level(self) -> Point:
        return list(map(Rational, self._solve()[1])) if self._equations else []

    def _solve(self) -> tuple[matrices.Gen, matrices.Gen]:
        """The lattice basis that ``(x', x'')`` refers to, as columns, and the level.

        They are not kept, because no PARI object may outlive a call: the garbage collector could
        free it on another thread, which corrupts PARI's heap.
        """
        equations = matrices.to_pari(self._equations)
        *linear, constant = equations * equations.denominator(1)
        hermite, basis = matrices.pari(linear).matconcat().mathnf(1)
        return basis, hermite.matsolve(-constant)

    @property
    def _basis(self) -> matrices.Gen:
        return self._solve()[0]

    @cached_property
    def _basis_rows(self) -> list[list[int]]:
        """The same as plain integers, for the conversions that are made once for each vector."""
        return matrices.integer_rows(self._basis)

    @property
    def _coordinates(self) -> matrices.Gen:
        return (self._basis**-1).mattranspose()

    def split(self, point: Point) -> tuple[Point, Point]:
        """The coordinates ``(x', x'')`` of a point of the ambient space."""
        if self._equations and any(point):
            (point,) = matrices.rational_rows(matrices.to_pari([point]) * self._coordinates)
        return point[: self._dim], point[self._dim :]

    def meeting_condition(self, constant: Point) -> tuple[Rational, Rational]:
        """``(r, s)`` such that ``n * level + constant`` is integral just when ``r n + s`` is."""
        r = s = Rational(0)
        for slope, shift in zip(self.level, constant, strict=True):
            while slope:  # Euclid's algorithm on two conditions leaves one that is free of n
                quotient = (r / slope).floor()
                r, s, slope, shift = slope, shift, r - quotient * slope, s - quotient * shift
            if shift.denominator() > 1:
                return Rational(0), shift
        return r, s

    def join(self, inside: Point, across: Point) -> Point:
        """The point of the ambient space with coordinates ``(inside, across)``."""
        if not self._equations:
            return inside
        point = [*inside, *across]
        return [Rational(matrices.dot(point, row)) for row in self._basis_rows]

    def split_form(self, form: Point) -> tuple[Point, Point]:
        """The coefficients of ``x'`` and of ``x''`` in a linear form on the ambient space."""
        if self._equations:
            columns = zip(*self._basis_rows, strict=True)
            form = [Rational(matrices.dot(form, column)) for column in columns]
        return form[: self._dim], form[self._dim :]

    def projected(self, points: list[Point]) -> list[Point]:
        """The coordinates ``x'`` of points."""
        if not self._equations:
            return points
        images = matrices.rational_rows(matrices.to_pari(points) * self._coordinates)
        return [image[: self._dim] for image in images]

    def restricted(self, inequalities: Rows) -> list[list[int]]:
        """Positive multiples of the rows ``[a, b]``, as functions of ``x'`` on the hull."""
        if not inequalities:
            return []
        rows = matrices.to_pari(inequalities)
        if self._equations:
            basis = list(self._basis)
            origin = matrices.pari(basis[self._dim :]).matconcat()
            origin *= matrices.pari(self.level).Col()
            columns = [b.concat(0) for b in basis[: self._dim]] + [origin.concat(1)]
            rows *= matrices.pari(columns).matconcat()
        return matrices.primitive_rows(rows)
