"""The sum of a walk, as short tables that add up to each coefficient."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from sage.rings.rational import Rational

from .._problem import Meeting
from .bounds import Bound

Rows = list[list[Rational]]


class Waves(NamedTuple):
    """The coefficients at the dilations ``start + m * step``, where ``starts[start]`` is ``r``.

    The one of codimension ``k`` is the sum of ``tables[f][(m % f) * len(starts) + r][k]`` over
    ``f``. The table ``f`` holds the part of its Fourier series in ``m`` that has the order ``f``.
    """

    step: int
    starts: dict[Rational, int]
    tables: dict[int, Rows]

    def value(self, codim: int) -> Rational:
        """At the first dilation."""
        return sum((rows[0][codim] for rows in self.tables.values()), Rational(0))

    def summands(self, meeting: Meeting, codim: int) -> list[list[Rational]]:
        """Tables whose sum is the coefficient, at the integers of the meeting."""
        size, step = len(self.starts), self.step
        return [
            [
                rows[n // step % f * size + self.starts[n % step]][codim]
                for n in meeting.integers(step * f)
            ]
            for f, rows in self.tables.items()
            if any(row[codim] for row in rows)
        ]


def lifted(
    residues: Mapping[int, Sequence[int]], bounds: Sequence[Bound], modulus: int
) -> dict[int, Rows]:
    """The kernel's waves as exact tables."""
    size = len(bounds)
    tables = {}
    for order, wave in residues.items():
        columns = (bound.lift(wave[k::size], modulus) for k, bound in enumerate(bounds))
        tables[order] = list(map(list, zip(*columns, strict=True)))
    return tables
