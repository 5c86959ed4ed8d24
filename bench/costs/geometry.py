"""A workload for convex hulls."""

from __future__ import annotations

from math import inf
from typing import Any

from sage_ehrhart_rational._geometry.hull import dual_rays

from .workload import scales, seconds


class _Allowance:
    """Time that never runs out, and remembers what was taken from it."""

    taken = 0.0

    def __isub__(self, estimate: float) -> _Allowance:
        self.taken += estimate
        return self

    def __lt__(self, _: float) -> bool:
        return False


@scales("HULL_SECONDS_PER_PAIR")
def hull_pairs() -> float:
    """the edges of a polygon with 400 vertices"""
    vectors = [[x, x * x, 1] for x in range(400)]
    allowance: Any = _Allowance()
    dual_rays(vectors, allowance)
    return float(seconds(lambda: dual_rays(vectors, inf)) / allowance.taken)
