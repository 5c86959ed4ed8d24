"""A part of odd degree of a corner's series, from the corner's sides.

If twice the shift lies in the lattice, then ``W(-z x)`` is the series with the open and the closed
facets exchanged. Exchange them one at a time: facet ``i`` changes the series by ``x_i z`` times
that of its side. So the odd degree ``k`` needs only the degree ``k - 1`` on the sides. On random
vertices their groups are tiny, however large the corner's is.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from math import factorial, prod
from typing import NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .. import _costs, _kernel
from .._execution import Runner
from .._geometry import matrices
from .._geometry.sides import CornerGroup, SideSlacks, without
from .._geometry.slacks import SimplexSlacks
from .._geometry.triangulation import Cell
from .._problem import Problem
from .families import Families, Family
from .pieces import CornerTerm, Piece
from .series import Corner, Summation, summation
from .step_series import todd_series

# A side whose group has at most this many entries in all is summed over its elements, in Python.
_LISTED_ENTRIES = 5000
# What a side costs besides its entries, as a number of entries.
_FIXED_ENTRIES = 200

Points = list[list[Rational]]


def has_free_parity(problem: Problem, period: int, codim: int, n: Rational | None) -> bool:
    """Whether this codimension is odd, and all vertices of the dilate are half-integral.

    ``period`` makes the vertices integral, and ``None`` stands for all integers ``n``.
    """
    if codim < 3 or codim % 2 == 0 or matrices.denominator(problem.translation) > 2:
        return False
    dilations = [Rational(0), Rational(1)] if n is None else [n]
    return all((2 * (m + problem.offset) / period).denominator() == 1 for m in dilations)


def set_up_seconds(size: int, generators: int) -> float:
    """An estimate for finding the sides of a corner with so many facets."""
    entries = size * (_FIXED_ENTRIES + size * (generators + 2))
    return entries * _costs.LOCAL_SECONDS_PER_LONG_STEP


class _Side:
    """One side of a corner, and its series of the degree ``degree``."""

    def __init__(self, corner: CornerGroup, position: int, degree: int) -> None:
        self.unit, self._degree = corner.unit(position), degree
        self._group = group = corner.side(position, self.unit)
        self._planned: tuple[SideSlacks, Family] | None = None
        entries = group.size * len(group.orders)
        if entries <= _LISTED_ENTRIES:
            self.seconds = (_FIXED_ENTRIES + entries) * _costs.LOCAL_SECONDS_PER_LONG_STEP
        else:
            slacks = SideSlacks(group)
            family = Families(slacks).family(tuple(range(slacks.dim)), slacks.index, degree)
            self._planned = slacks, family
            self.seconds = family.seconds + _costs.LISTED_SECONDS_PER_CORNER

    def work(
        self, direction: list[int], is_open: list[bool], shifts: Points
    ) -> tuple[list[Summation], Callable[[], list[Rational]]]:
        """What the kernel has to do, and a function that then gives the part at each shift."""
        if self._planned is None:
            return [], lambda: self._listed(direction, is_open, shifts)
        slacks, family = self._planned
        entries, content = matrices.without_content(
            [x * c for x, c in zip(direction, slacks.contents, strict=True)]
        )
        work = summation(
            slacks,
            frozenset(i for i, flag in enumerate(is_open) if flag),
            [Corner(tuple(range(slacks.dim)), entries, family)],
            [{i: y / slacks.contents[i] for i, y in enumerate(shift)} for shift in shifts],
            self._degree,
        )
        return [work], lambda: [w * content**self._degree for w in work.series()[0][-1]]

    @cached_property
    def _elements(self) -> list[list[int]]:
        return self._group.elements()

    def _listed(self, direction: list[int], is_open: list[bool], shifts: Points) -> list[Rational]:
        """The mean of ``exp(-z x.y)`` over the box of the orders, times the box's Todd series."""
        orders, degree = self._group.orders, self._degree
        todd = todd_series([x * m for x, m in zip(direction, orders, strict=True)], degree)
        parts = []
        for shift in shifts:
            # Twice a slack lies in [0, 2 order), or in (0, 2 order] on an open facet.
            lines = list(zip(direction, (int(2 * y) for y in shift), is_open, orders, strict=True))
            values = [
                Integer(
                    sum(
                        x * ((y + 2 * h - least) % (2 * m) + least)
                        for (x, y, least, m), h in zip(lines, element, strict=True)
                    )
                )
                for element in self._elements
            ]
            moments = (sum(v**j for v in values) / (-2) ** j for j in range(degree + 1))
            total = sum(todd[degree - j] * s / factorial(j) for j, s in enumerate(moments))
            parts.append(total / len(values))
        return parts


def _corner_group(families: Families, term: CornerTerm) -> CornerGroup:
    slacks = families.slacks
    if term.determinant:
        (face,) = _kernel.estimate_faces(families.lattice, [(term.facets, term.determinant)], 2)
        orders, size = face.orders, prod(face.orders) // face.lattice_index
    else:
        assert isinstance(slacks, SimplexSlacks)
        orders = slacks.moduli
        size = int(slacks.volume * Integer(slacks.polytope.denominator) ** slacks.dim)
    columns = zip(*(slacks.generators[i] for i in term.facets), strict=True)
    return CornerGroup(list(map(list, columns)), orders, size)


class Boundary:
    """The sides of all corners of some pieces, for one odd degree."""

    def __init__(self, pieces: Sequence[Piece], degree: int) -> None:
        self.pieces, self._degree = pieces, degree
        self.sides: list[dict[Cell, list[_Side]]] = [{} for _ in pieces]
        self._group = lru_cache(1)(
            lambda p, t: _corner_group(pieces[p].families, pieces[p].terms[t])
        )

    def missing(self) -> list[tuple[int, int, int]]:
        """The piece, the term and the position of each side that is still to be found."""
        return [
            (p, t, position)
            for p, piece in enumerate(self.pieces)
            for facets, t in {term.facets: t for t, term in enumerate(piece.terms)}.items()
            for position in range(len(self.sides[p].setdefault(facets, [])), len(facets))
        ]

    def find(self, p: int, t: int, position: int) -> None:
        """The first of those."""
        side = _Side(self._group(p, t), position, self._degree - 1)
        self.sides[p][self.pieces[p].terms[t].facets].append(side)

    @property
    def seconds(self) -> float:
        pairs = zip(self.pieces, self.sides, strict=True)
        return sum(
            s.seconds for piece, sides in pairs for t in piece.terms for s in sides[t.facets]
        )


class _Share(NamedTuple):
    """What one side adds to a corner's part, at the dilations with these numbers."""

    factor: Rational
    numbers: list[int]
    parts: Callable[[], list[Rational]]


class OddParts:
    """The odd degree of each corner at some dilations. An interrupted sum goes on where it was."""

    def __init__(self, boundary: Boundary, dilations: Sequence[Rational]) -> None:
        self._size = len(dilations)
        self._works: list[Summation] = []
        self._shares = [
            [self._of_corner(piece, term, sides[term.facets], dilations) for term in piece.terms]
            for piece, sides in zip(boundary.pieces, boundary.sides, strict=True)
        ]

    def _of_corner(
        self, piece: Piece, term: CornerTerm, sides: list[_Side], dilations: Sequence[Rational]
    ) -> list[_Share]:
        shifts = [list(shift.values()) for shift in piece.shifts(dilations, term.facets)]
        is_open = [facet in piece.open_facets for facet in term.facets]
        shares = []
        for i, side in enumerate(sides):
            factor = Rational((-term.direction[i] if is_open[i] else term.direction[i], 2))
            is_open[i] = not is_open[i]
            # The side has points only where its own slack is an integer.
            points = {
                number: without(
                    [y - shift[i] * u for y, u in zip(shift, side.unit, strict=True)], i
                )
                for number, shift in enumerate(shifts)
                if shift[i].denominator() == 1
            }
            if points:
                rest = without(term.direction, i), without(is_open, i)
                works, parts = side.work(*rest, list(points.values()))
                self._works += works
                shares.append(_Share(factor, list(points), parts))
        return shares

    def parts(self, runner: Runner) -> list[list[list[Rational]]]:
        """At ``[piece][corner][dilation]``."""
        runner.run(self._works)
        return [list(map(self._added, piece)) for piece in self._shares]

    def _added(self, shares: list[_Share]) -> list[Rational]:
        totals = [Rational(0)] * self._size
        for share in shares:
            for number, part in zip(share.numbers, share.parts(), strict=True):
                totals[number] += share.factor * part
        return totals
