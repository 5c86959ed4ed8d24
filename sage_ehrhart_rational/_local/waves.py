"""The sum of a walk, as short tables that add up to each coefficient."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import lcm
from typing import NamedTuple

from sage.rings.rational import Rational

from .bounds import Bound

Rows = list[list[Rational]]


class Waves(NamedTuple):
    """The coefficients down to ``codim`` at the dilations ``starts[r] + m * step``.

    The one of codimension ``k`` is the sum of ``tables[f][(m % f) * len(starts) + r][k]`` over
    ``f``. The table ``f`` holds the part of its Fourier series in ``m`` that has the order ``f``.
    A ``step`` of 0 stands for the dilations ``starts`` alone.
    """

    codim: int
    step: int
    starts: dict[Rational, int]
    tables: dict[int, Rows]

    def value(self, codim: int, n: Rational) -> Rational:
        m, start = divmod(int(n), self.step) if self.step else (0, n)
        size, r = len(self.starts), self.starts[start]
        return sum((rows[m % f * size + r][codim] for f, rows in self.tables.items()), Rational(0))

    def summands(
        self, codim: int, counts: Callable[[int], bool], counts_period: int
    ) -> list[list[Rational]]:
        """Tables in ``n`` whose sum is the coefficient where ``counts(n)``, and 0 elsewhere.

        Those with a short common period are merged.
        """
        size, zero = len(self.starts), Rational(0)
        orders = [f for f, rows in self.tables.items() if any(row[codim] for row in rows)]
        tables = []
        for group in [orders] if lcm(*orders) <= 2 * sum(orders) else [[f] for f in orders]:
            table = []
            for n in range(lcm(self.step * lcm(*group), counts_period)):
                m, start = divmod(n, self.step)
                rows = (self.tables[f][m % f * size + self.starts[start]] for f in group)
                table.append(sum((row[codim] for row in rows), zero) if counts(n) else zero)
            tables.append(table)
        return tables


def lifted(
    residues: Mapping[int, Sequence[int]], bounds: Sequence[Bound], modulus: int
) -> dict[int, Rows]:
    """The kernel's waves as exact tables."""
    size = len(bounds)
    return {
        order: list(
            map(
                list,
                zip(*(b.lift(wave[k::size], modulus) for k, b in enumerate(bounds)), strict=True),
            )
        )
        for order, wave in residues.items()
    }
