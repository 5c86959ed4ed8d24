"""Polynomial weights as sums of powers of generic linear forms.

By finite differences, for any linear form ``r``, the monomial ``y^m`` is the sum over
``0 <= p <= m`` of ``(-1)^(|m| - |p|) binomial(m, p) (r + p.y)^|m| / |m|!``. All monomials draw on
the same forms, so their number is at most the dimension of the space of polynomials in ``y``.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from math import comb, lcm, prod
from operator import add
from typing import NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .. import _costs, _kernel
from .._geometry import matrices
from .._geometry.polytope import Point
from .._geometry.subspaces import independent_rows
from .._problem import HullWeight

# Exponents, and integer coefficients. The last exponent is that of n.
_Polynomial = dict[tuple[int, ...], int]


class Powers(NamedTuple):
    """The summands of ``r + form . x + slope * n + constant``. The integer form ``r`` is free."""

    form: list[int]
    slope: int
    constant: int
    summands: list[_kernel.Summand]


class Expansion(NamedTuple):
    """A weight is ``scale`` times the sum of its ``powers``."""

    powers: list[Powers]
    scale: Rational


# The weight 1. Its form is left empty.
ONE = Powers([], 0, 0, [_kernel.Summand(0, 0, 1)])


class Weight:
    """A nonzero polynomial in the coordinates that it uses, each an affine function on the chart.

    The chart's ``x`` and the dilation ``n`` give a coordinate as ``form . x + slope n + constant``.
    """

    def __init__(self, source: HullWeight) -> None:
        chart, size = source.chart, len(next(iter(source.monomials)))
        self.degree, self._dim = max(map(sum, source.monomials)), chart.polytope.dim
        used = [i for i in range(size) if any(m[i] for m in source.monomials)]
        monomials = {tuple(m[i] for i in used): c for m, c in source.monomials.items()}
        rows = []
        for i in used:
            column = [v[i] for v in source.basis] if source.basis else [i == j for j in range(size)]
            form, across = chart.split_form(list(map(Rational, column)))
            values = (Rational(matrices.dot(across, x)) for x in (chart.level, source.across))
            rows.append([*form, *values])
        # Each variable becomes an integer function, and the polynomial gets integer coefficients.
        common = Integer(matrices.denominator([x for row in rows for x in row]))
        self._rows = [[int(x * common) for x in row] for row in rows]
        scaled = {m: c / common ** sum(m) for m, c in monomials.items()}
        self._denominator = matrices.denominator(list(scaled.values()))
        self._polynomial = {(*m, 0): int(c * self._denominator) for m, c in scaled.items()}

    def denominator(self, n: Rational) -> int:
        """A common denominator of the values on lattice points, at ``n`` plus any integer."""
        return self._denominator * int(n.denominator()) ** self.degree

    def bound(
        self, corners: Sequence[Point], factor: Rational, shift: Point, n: Rational
    ) -> Integer:
        """Of its values on ``f conv(corners) + shift``, for ``0 <= f <= factor`` and ``|n|``."""
        sizes = []
        for *form, slope, constant in self._rows:
            reach = max(abs(matrices.dot(form, corner)) for corner in corners)
            moved = abs(matrices.dot(form, shift) + constant)
            sizes.append(Rational(factor * reach + moved + abs(slope) * n).ceil())
        total = sum(abs(c) * prod(map(pow, sizes, m)) for m, c in self._polynomial.items())
        return Rational((total, self._denominator)).ceil()

    @cached_property
    def _independent(self) -> list[int]:
        """Variables that are coordinates on the affine hull, as far as the weight needs them."""
        return independent_rows([row[: self._dim] for row in self._rows]) if self._rows else []

    @cached_property
    def _sparse_forms(self) -> int:
        """A bound on the number of forms in the variables as they are."""
        boxes = sum(prod(e + 1 for e in m) for m in self._polynomial)
        extents = prod(max(column) + 1 for column in zip(*self._polynomial, strict=True))
        return min(boxes, extents, comb(self.degree + len(self._rows), self.degree))

    @cached_property
    def most_forms(self) -> int:
        """A bound on the number of forms in the expansion."""
        return min(self._sparse_forms, comb(self.degree + len(self._independent), self.degree))

    @cached_property
    def most_summands(self) -> int:
        """The same for their summands: one for each exponent and each power of ``n``."""
        if self.most_forms == self._sparse_forms:
            return self.most_forms * len(set(map(sum, self._polynomial)))
        return comb(self.degree + len(self._independent) + 2, self.degree)

    @property
    def expansion_seconds(self) -> float:
        """An estimate for the expansion, and for handing its forms to the kernel."""
        # Each variable that is eliminated brings a power of n.
        kept = self._independent
        powers = 1 + max(sum(m) - sum(m[i] for i in kept) for m in self._polynomial)
        summands = self.most_forms * powers * len(set(map(sum, self._polynomial)))
        entries = self.most_forms * (self._dim + 2) + min(summands, self.most_summands)
        return _costs.capped(entries) * _costs.WEIGHT_SECONDS_PER_ENTRY

    @cached_property
    def expansion(self) -> Expansion:
        rows, polynomial, denominator = self._rows, self._polynomial, self._denominator
        if self.most_forms < self._sparse_forms:
            rows = [rows[i] for i in self._independent]
            polynomial, divisor = self._on_hull(rows)
            denominator *= divisor
        summands = defaultdict(list)
        for (*steps, power, exponent), coefficient in _differences(polynomial).items():
            summands[tuple(steps)].append(_kernel.Summand(exponent, power, coefficient))
        powers = []
        for point, own in summands.items():
            total = [0] * (self._dim + 2)
            for step, row in zip(point, rows, strict=True):
                if step:
                    total = [a + step * b for a, b in zip(total, row, strict=True)]
            powers.append(Powers(total[:-2], total[-2], total[-1], own))
        return Expansion(powers, 1 / Integer(denominator))

    def _on_hull(self, basis: list[list[int]]) -> tuple[_Polynomial, int]:
        """The polynomial in the independent variables and ``n``, and a divisor of it."""
        size = len(basis)
        units = [[0] * self._dim + [1, 0], [0] * self._dim + [0, 1]]  # n and 1
        transposed = list(zip(*basis, *units, strict=True))
        square = independent_rows(transposed)
        solution = matrices.solve(
            [transposed[i] for i in square], [[row[i] for row in self._rows] for i in square]
        )
        common = lcm(*map(matrices.denominator, solution))
        keys = [tuple(int(i == j) for i in range(size + 1)) for j in range(size + 2)]
        linear = [
            {key: int(x * common) for key, x in zip(keys, column, strict=True) if x}
            for column in zip(*solution, strict=True)
        ]
        scaled = {m[:-1]: c * common ** (self.degree - sum(m)) for m, c in self._polynomial.items()}
        return _substituted(scaled, linear, keys[-1]), common**self.degree


def _substituted(
    polynomial: _Polynomial, values: Sequence[_Polynomial], zero: tuple[int, ...]
) -> _Polynomial:
    """One variable at a time, from the last. ``zero`` is the exponent of the result's constant."""
    parts = {exponents: {zero: c} for exponents, c in polynomial.items()}
    for value in reversed(values):
        grouped: dict[tuple[int, ...], dict[int, _Polynomial]] = defaultdict(dict)
        for exponents, part in parts.items():
            grouped[exponents[:-1]][exponents[-1]] = part
        parts = {rest: _horner(by_exponent, value) for rest, by_exponent in grouped.items()}
    return parts[()]


def _horner(by_exponent: dict[int, _Polynomial], value: _Polynomial) -> _Polynomial:
    result: _Polynomial = {}
    for exponent in range(max(by_exponent), -1, -1):
        total = defaultdict(int, by_exponent.get(exponent, {}))
        for left, a in value.items():
            for right, b in result.items():
                total[tuple(map(add, left, right))] += a * b
        result = total
    return {exponents: c for exponents, c in result.items() if c}


def _differences(polynomial: _Polynomial) -> _Polynomial:
    """Put ``y_i - 1`` for each variable, with a further exponent for the degree before that."""
    result = {(*m, sum(m[:-1])): c for m, c in polynomial.items()}
    for i in range(len(next(iter(polynomial), "n")) - 1):
        moved: _Polynomial = defaultdict(int)
        for exponents, coefficient in result.items():
            before, top, after = exponents[:i], exponents[i], exponents[i + 1 :]
            for step in range(top, -1, -1):
                moved[(*before, step, *after)] += coefficient
                coefficient = -coefficient * step // (top - step + 1)
        result = {exponents: c for exponents, c in moved.items() if c}
    return result
