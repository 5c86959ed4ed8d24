"""A count, reduced to a full-dimensional polytope with the lattice Z^d."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from sage.rings.rational import Rational

from .._geometry import matrices
from .._geometry.matrices import Rows
from .._geometry.polytope import Chart, FullPolytope, Point
from .caches import Store


class Meeting(NamedTuple):
    """The affine hull holds lattice points just when ``slope * n + constant`` is an integer."""

    slope: Rational
    constant: Rational

    def holds_at(self, n: Rational | int) -> bool:
        return bool((self.slope * n + self.constant).denominator() == 1)

    @property
    def period(self) -> int:
        """The integers at which it holds are one class modulo this, or there is none."""
        return int(self.slope.denominator())

    def first_integer(self) -> int | None:
        """The least integer ``n >= 0`` at which it holds."""
        target = -self.constant * self.period
        if target.denominator() != 1:
            return None
        return int(target) * pow(int(self.slope.numerator()), -1, self.period) % self.period

    def holds_only_at_integers(self) -> bool:
        """As for a knapsack."""
        slope = self.slope
        return bool(slope) and matrices.denominator([1 / slope, self.constant / slope]) == 1


class HullWeight(NamedTuple):
    """The weight in the caller's coordinates, with what carries it to the affine hull."""

    monomials: Mapping[tuple[int, ...], Rational]
    basis: Rows | None  # of the lattice, unless that is Z^N
    chart: Chart  # of the coordinates in that basis
    across: Point  # the hull's other coordinates are n * chart.level + across


@dataclass(eq=False)
class Problem:
    """The coefficients in ``n`` of the weight's sum over ``(n + offset) polytope + translation``.

    They are 0 at each ``n`` where ``meeting`` does not hold.
    """

    polytope: FullPolytope
    degree: int  # the dimension plus the degree of the weight
    offset: Rational
    translation: Point
    interior: bool
    weight: HullWeight | None  # None stands for 1
    meeting: Meeting
    store: Store
    deepest_table: int = -1  # the greatest codimension that any algorithm has tabulated


def residue(n: Rational, period: int) -> Rational:
    """``n`` modulo a period."""
    return n - (n / period).floor() * period
