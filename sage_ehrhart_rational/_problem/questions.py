"""What can be asked about a problem. An answer has one entry for each of the ``codims``."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

from sage.rings.rational import Rational

from .walks import Walk


@dataclass(frozen=True)
class Question:
    """``codims`` increase."""

    codims: tuple[int, ...]

    @property
    def deepest(self) -> int:
        return self.codims[-1]

    def of(self, codims: Iterable[int]) -> Any:
        """The same question about other codimensions."""
        return replace(self, codims=tuple(codims))


@dataclass(frozen=True)
class Count(Question):
    """The sum over the dilate ``n > 0``. That is one number, so ``codims`` is ``(0,)``."""

    n: Rational


@dataclass(frozen=True)
class Coefficients(Question):
    """Their values at ``n``, or with ``None`` at all integers.

    Then each is the sum of a list of tables, whose entry ``m`` is for the problem's ``m``-th
    dilation that holds lattice points.
    """

    n: Rational | None


@dataclass(frozen=True)
class ClosedForms(Question):
    """The coefficients as step polynomials in an integer or a real ``n``, each in its own shape."""

    dilation: str


@dataclass(frozen=True)
class Formulas(Question):
    """The same, as sums in fractional parts over the cells of a walk, or over a plain simplex."""

    dilation: str
    walk: Walk | None
