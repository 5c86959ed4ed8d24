"""The whole Ehrhart quasi-polynomial by Normaliz."""

from __future__ import annotations

from math import factorial, prod

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .. import _normaliz
from .._geometry import matrices
from .._geometry.polytope import FullPolytope
from .._geometry.triangulation import triangulation
from . import series_laws

# Normaliz lists no quasi-polynomial with a longer period.
LONGEST_PERIOD = 10**6
# The volume is checked up to so many simplices, and beyond that if each has so many points.
_MOST_CHECKED, _POINTS_PER_CHECK = 20_000, 20


class HilbertCone:
    """The cone over ``polytope / divisor``, for a polytope of positive dimension."""

    def __init__(self, polytope: FullPolytope, divisor: int) -> None:
        self._dim = polytope.dim
        self._rays = [matrices.primitive([*v, Rational(divisor)])[0] for v in polytope.vertices]
        self._constituents: list[list[Rational]] | None = None

    @property
    def solved(self) -> bool:
        return self._constituents is not None

    def constituents(self, threads: int) -> list[list[Rational]]:
        """The coefficient of ``n^i`` at ``[n % period][i]``."""
        if self._constituents is None:
            if matrices.common_multiple({ray[-1] for ray in self._rays}) > LONGEST_PERIOD:
                raise ValueError(
                    f"Normaliz cannot list the residues of a period above {LONGEST_PERIOD}; "
                    "use algorithm='local'"
                )
            try:
                self._constituents = self._solve(threads)
            except _normaliz.Rejected as error:
                cause = " ".join(str(error).split())
                raise ValueError(f"Normaliz gave up ({cause}); use algorithm='local'") from None
        return self._constituents

    def _solve(self, threads: int) -> list[list[Rational]]:
        """Run Normaliz, and check what it returns."""
        sizes = ["TriangulationSize", "TriangulationDetSum"]
        goals = ["HilbertSeries", "NoGradingDenom", *sizes]
        inputs = {"cone": self._rays, "grading": [[0] * self._dim + [1]]}
        found = _normaliz.compute(inputs, ["HilbertQuasiPolynomial", *sizes], goals, threads)
        *rows, denominator = found["HilbertQuasiPolynomial"]
        series_laws.check_laws(rows, denominator, self._dim, [ray[-1] for ray in self._rays])
        if is_volume_checked(found["TriangulationSize"], found["TriangulationDetSum"]):
            series_laws.check_volume(rows, denominator, self._volume())
        return [[Integer(c) / denominator for c in row] for row in rows]

    def _volume(self) -> Rational:
        """From a proved triangulation."""
        cells, determinants, _ = triangulation(self._rays)
        degrees = [ray[-1] for ray in self._rays]
        return sum(
            Integer(determinant) / prod(degrees[i] for i in cell)
            for cell, determinant in zip(cells, determinants, strict=True)
        ) / factorial(self._dim)


def is_volume_checked(simplices: float, points: float) -> bool:
    """Whether a proved volume takes under a second, or less time than the series."""
    return simplices <= _MOST_CHECKED or simplices * _POINTS_PER_CHECK <= points
