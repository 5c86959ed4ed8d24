"""The count of ``(n + offset) P + translation`` as a linear combination of corner series."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import factorial, gcd, prod
from operator import add, sub
from random import Random
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .._geometry import matrices
from .._geometry.polytope import Point
from .._geometry.slacks import Direction, SimplexSlacks, Slacks, VertexCone
from .._geometry.triangulation import Cell
from .._kernel import Summand
from .families import Families
from .series import Corner, Summation, summation
from .weights import ONE, Expansion, Powers


class CornerTerm(NamedTuple):
    """``factor`` times the sum over the ``summands`` of ``coefficient n^power`` times

    ``sum_j W_j(scale * direction) (slope n + constant)^(degree - j) / (degree - j)!``, where
    ``degree = dim + exponent``. ``W_j`` is the part of degree ``j`` in the series of ``facets``.
    Their normals have the ``determinant``, which is 0 for all facets of a simplex.
    """

    facets: Cell
    determinant: int
    direction: list[int]
    scale: Rational
    factor: Rational
    slope: Rational
    constant: Rational
    dim: int
    summands: Sequence[Summand] = ONE.summands

    def degrees(self, powers: Iterable[int]) -> set[int]:
        """The ``j`` of the ``multipliers`` of these powers."""
        highest = {
            self.dim + summand.exponent + summand.power - power
            for summand in self.summands
            for power in powers
            if power >= summand.power
        }
        return {j for j in range(max(highest, default=-1) + 1) if self.constant or j in highest}

    def multipliers(self, power: int) -> Iterator[tuple[int, Rational]]:
        """The pairs ``(j, m)`` with ``sum m W_j(direction)`` as the coefficient of ``n^power``."""
        for summand in self.summands:
            own = power - summand.power
            most = self.dim + summand.exponent - own
            if own < 0 or most < 0:
                continue
            common = self.factor * summand.coefficient * self.slope**own / factorial(own)
            for j in range(0 if self.constant else most, most + 1):
                yield j, common * self.scale**j * self.constant ** (most - j) / factorial(most - j)


class Piece:
    """A polytope less some facets. Its slacks are shifted by ``slopes * n + constants``."""

    def __init__(
        self,
        families: Families,
        open_facets: frozenset[int],
        offset: Rational,
        translation: Point,
        expansion: Expansion | None,
    ) -> None:
        self.families, self.open_facets = families, open_facets
        self.slacks = slacks = families.slacks
        self._offset = offset
        self.slopes = slacks.offsets
        self.constants = [offset * b for b in slacks.offsets]
        if any(translation):
            self.constants = list(map(sub, self.constants, slacks.linear_parts(translation)))
        dim = slacks.dim
        self._barycentric = expansion is None and isinstance(slacks, SimplexSlacks)
        if expansion is None and isinstance(slacks, SimplexSlacks):
            facets = tuple(range(dim + 1))
            self.terms = [
                CornerTerm(facets, 0, *slacks.barycentric, slacks.volume, Rational(1), offset, dim)
            ]
        else:
            expansion = expansion or Expansion([ONE], Rational(1))
            self.terms = _vertex_terms(slacks, expansion, offset, translation)

    def corner(self, term: CornerTerm, codim: int) -> Corner:
        """With its cheapest family."""
        family = self.families.family(term.facets, term.determinant, codim)
        return Corner(term.facets, term.direction, family)

    def corners(self, codim: int) -> list[Corner]:
        return [self.corner(term, codim) for term in self.terms]

    def shifts(self, dilations: Iterable[Any], facets: Iterable[int]) -> list[dict[int, Rational]]:
        """For each dilation, the shift of the slack of each of these facets."""
        lines = [(i, self.slopes[i], self.constants[i]) for i in facets]
        return [{i: b * n + c for i, b, c in lines} for n in dilations]

    def linear_series(
        self, codim: int, dilations: Sequence[Rational]
    ) -> list[list[list[Rational]]]:
        """What ``Summation.series`` gives for ``codim < 2``, where only single facets count."""
        ones = [Rational(1)] * len(dilations)
        if codim == 0:
            return [[ones]] * len(self.terms)
        half = Rational((1, 2))
        sawtooth = [
            [
                y.ceil() - y - half if i in self.open_facets else y.floor() - y + half
                for i, y in shift.items()
            ]
            for shift in self.shifts(dilations, range(len(self.slopes)))
        ]
        return [
            [
                ones,
                [
                    Rational(matrices.dot([row[i] for i in t.facets], t.direction))
                    for row in sawtooth
                ],
            ]
            for t in self.terms
        ]

    def summation(self, codim: int, dilations: Sequence[Rational]) -> Summation:
        """The kernel's work for all corners at these dilations."""
        common = matrices.denominator([n + self._offset for n in dilations])
        known = (lambda degree: self._unit(degree, common)) if self._barycentric else None
        corners, shifts = self.corners(codim), self.shifts(dilations, range(len(self.slopes)))
        return summation(self.slacks, self.open_facets, corners, shifts, codim, known)

    def _unit(self, degree: int, denominator: int) -> Rational:
        """A rational that divides the coefficient ``W_degree`` of a simplex.

        The count is an integer-valued polynomial in ``m`` at the dilations ``X = X_0 + m Q``. So
        its coefficient of ``X^(dim - degree)``, times ``dim! Q^dim denominator(X_0)^degree``, is an
        integer. On random vertices this needs ``degree`` times fewer primes than one face would.
        """
        (term,) = self.terms
        assert isinstance(self.slacks, SimplexSlacks)
        multiple = factorial(term.dim) // factorial(term.dim - degree) * denominator**degree
        multiple *= Integer(self.slacks.polytope.denominator) ** term.dim
        return 1 / (multiple * term.factor * term.scale**degree)


def _vertex_terms(
    slacks: Slacks, expansion: Expansion, offset: Rational, translation: Point
) -> list[CornerTerm]:
    """Brion's formula for each form. The free form is chosen so that none vanishes on an edge.

    That is checked. One form vanishes on one edge for at most one in ``2^length`` free forms, and
    the length grows with each draw.
    """
    all_powers = expansion.powers
    bits = 0
    while True:
        bits += 8
        spread = Random(bits)  # a fixed choice, on which no result depends
        length = bits + slacks.dim.bit_length() + len(all_powers).bit_length() + 6
        free = [spread.getrandbits(length) for _ in range(slacks.dim)]
        forms = [list(map(add, free, powers.form or [0] * slacks.dim)) for powers in all_powers]
        cones = slacks.vertex_cones(forms) if forms else []
        if all(all(direction.entries) for cone in cones for direction in cone.directions):
            constants = [
                powers.constant + matrices.dot(form, translation)
                for powers, form in zip(all_powers, forms, strict=True)
            ]
            return [
                _vertex_term(slacks, cone, direction, powers, constant, offset, expansion.scale)
                for cone in cones
                for direction, powers, constant in zip(
                    cone.directions, all_powers, constants, strict=True
                )
            ]


def _vertex_term(
    slacks: Slacks,
    cone: VertexCone,
    direction: Direction,
    powers: Powers,
    constant: Rational,
    offset: Rational,
    factor: Rational,
) -> CornerTerm:
    """The term of one form at one cone. ``constant`` is the form's, with the translation."""
    content = gcd(*direction.entries) or 1
    entries, scale = [x // content for x in direction.entries], direction.scale * content
    offsets = slacks.offsets
    at_vertex = scale * sum(
        x * offsets[i] for x, i in zip(entries, cone.facets, strict=True) if offsets[i]
    )
    return CornerTerm(
        cone.facets,
        cone.determinant,
        entries,
        scale,
        factor / (cone.determinant * prod(entries) * scale ** len(entries)),
        at_vertex + powers.slope,
        at_vertex * offset + constant,
        len(entries),
        powers.summands,
    )
