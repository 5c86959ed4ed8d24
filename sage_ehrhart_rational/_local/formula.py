"""The coefficients of a polytope at given dilations, from its pieces."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from sage.misc.misc_c import balanced_sum
from sage.rings.rational import Rational

from .pieces import Piece


class Values:
    """All coefficients down to codimension ``codim``, at each of some dilations.

    Once the kernel has done the ``works``, ``finish`` gives the ``series``: the coefficients of
    ``W``, at ``[piece][corner][degree][dilation]``.
    """

    def __init__(self, pieces: Sequence[Piece], codim: int, dilations: Sequence[Rational]) -> None:
        self._pieces, self._codim, self._dilations = pieces, codim, dilations
        self.works = [piece.summation(codim, dilations) for piece in pieces if codim > 1]
        self.series: list[list[list[list[Rational]]]] = []

    def finish(self) -> None:
        if self._codim < 2:
            self.series = [p.linear_series(self._codim, self._dilations) for p in self._pieces]
        elif self.works:
            self.series, self.works = [work.series() for work in self.works], []

    def coefficient(self, power: int) -> list[Rational]:
        """The coefficient of ``n^power`` at each dilation."""
        size = len(self._dilations)
        return combined(self._pieces, power, size, lambda p, c, degree: self.series[p][c][degree])


def combined(
    pieces: Sequence[Piece], power: int, size: int, part: Callable[[int, int, int], list[Rational]]
) -> list[Rational]:
    """That of ``n^power`` at ``size`` dilations, from ``part(piece, corner, degree)``."""
    products = [
        (multiplier, part(p, c, degree))
        for p, piece in enumerate(pieces)
        for c, term in enumerate(piece.terms)
        for degree, multiplier in term.multipliers(power)
    ]
    return [
        balanced_sum([m * values[i] for m, values in products], Rational(0)) for i in range(size)
    ]
