"""The walks over one polytope: that of its own description, and those that have a price."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from math import gcd, inf
from statistics import median

from sage.rings.integer import Integer

from .. import _costs
from .._geometry import fans
from .._geometry.fans import Inequalities
from .._geometry.hull_cost import other_description
from .._geometry.polytope import FullPolytope, primitive_facets
from .walks import ConeWalk, SimplexWalk, Walk

# Beginning a second walk is taken to cost this much, and a hull twice as much at least.
_BEGINNING_SECONDS = 0.01
# The other description may take this part of the best time so far.
_HULL_SHARE = 0.5
# It seldom pays up to so many rows for each dimension, and then gets this smaller part. So does the
# search for redundant rows.
_LONG_DESCRIPTION, _SMALL_SHARE = 3, 0.04
# It is not sought for a walk with more than a few rows, and only so many cells for each.
_FEW_ROWS, _CELLS_PER_ROW = 100, 8
# With more facets than this for each point, the vertex cones are far from simplicial. Their walk is
# longer than that of the simplices, and so slow to begin that it is not tried.
_FACETS_PER_POINT = 16


class KnownWalks:
    """Their names are "cones", "simplices", and "facets" for the cones without redundant rows."""

    def __init__(self, polytope: FullPolytope) -> None:
        self._polytope = polytope
        self._begun: dict[str, Walk] = {}
        rows, points = polytope.n_given_rows, polytope.n_given_points
        self._own = (
            "cones" if 0 < rows <= (points or inf) or polytope.is_plain_simplex else "simplices"
        )

    @property
    def own(self) -> Walk:
        """That of the given description, or of the shorter one."""
        walk = self._begun.get(self._own) or self.begin(self._own)
        assert walk is not None
        return walk

    def begun(self) -> list[Walk]:
        """The shortest first. Only a plain simplex can do without its own."""
        walks = [walk.trimmed for walk in self._begun.values()]
        if not walks and not self._polytope.is_plain_simplex:
            return [self.own.trimmed]
        return sorted(walks, key=lambda walk: walk.cells)

    def period(self) -> int:
        """The least common denominator of the vertices that is known so far, or 0."""
        if self._polytope.is_plain_simplex:
            return self._polytope.denominator
        return gcd(*(w.period for w in self.begun() if w.is_surveyed or isinstance(w, SimplexWalk)))

    def others(self, new: bool = False) -> dict[str, float]:
        """The least price of each walk but the own one; if ``new``, only of those not begun."""
        polytope, prices = self._polytope, {}
        if polytope.is_plain_simplex:
            return {}
        if self._own == "cones" and not polytope.is_minimal:
            prices["facets"] = self._redundancy_seconds
        other = "cones" if self._own == "simplices" else "simplices"
        prices[other] = max([_BEGINNING_SECONDS, *prices.values()])
        return {name: price for name, price in prices.items() if not (new and name in self._begun)}

    def begin(
        self, name: str, rival: float = inf, most: float = inf, beside: Walk | None = None
    ) -> Walk | None:
        """That walk, if it may beat the time ``rival`` of the walk ``beside``, and takes at
        ``most`` so long to begin. The outcome does not depend on earlier calls.
        """
        polytope = self._polytope
        if name != self._own and not polytope.is_plain_simplex:
            beside = beside or self.begun()[0]
        if name == "facets":
            if self._redundancy_seconds > min(_SMALL_SHARE * rival, most) or not self._facets:
                return None
            return self._kept(name, partial(ConeWalk, self._facets))
        if name == "simplices" and polytope.strict:  # they cannot leave those rows out
            return None
        is_given = polytope.n_given_rows if name == "cones" else polytope.n_given_points
        found = None
        if not is_given and not polytope.is_plain_simplex:
            seconds = inf if beside is None or rival == inf else _hull_share(beside) * rival
            if seconds > 2 * _BEGINNING_SECONDS:
                found = other_description(polytope, min(seconds, most))
            if found is None:
                return None
        if name == "simplices":
            return self._kept(name, partial(self._simplices, found))
        if found and len(found) > _FACETS_PER_POINT * polytope.n_given_points and rival < inf:
            return None
        rows = Inequalities(*primitive_facets(found)) if found else polytope.given_rows()
        if rival < inf and _least_cone_seconds(rows) > rival:
            return None
        return self._kept(name, partial(ConeWalk, rows))

    def _kept(self, name: str, create: Callable[[], Walk]) -> Walk:
        if name not in self._begun:
            self._begun[name] = create()
        return self._begun[name]

    def _simplices(self, rays: list[list[int]] | None) -> Walk:
        polytope = self._polytope
        if rays:
            return SimplexWalk([[x / Integer(q) for x in ray] for *ray, q in rays], True)
        return SimplexWalk(
            polytope.given_points(), polytope.is_minimal or polytope.is_plain_simplex
        )

    @property
    def _redundancy_seconds(self) -> float:
        """One linear program for each row, of about ``dim`` steps."""
        fan, step = self.own.fan, self.own.sample.seen.step_seconds
        each = len(fan.rows) * (fan.dim + 2) * _costs.LOCAL_SECONDS_PER_LONG_STEP + fan.dim * step
        return max(len(fan.rows) * each, _BEGINNING_SECONDS)

    @cached_property
    def _facets(self) -> Inequalities | None:
        """``None`` if no row is redundant."""
        assert isinstance(self.own, ConeWalk)
        rows = self.own.rows
        kept = fans.needed_rows(self.own.fan, rows.strict)
        return rows.only(kept) if len(kept) < len(rows.normals) else None


def _hull_share(walk: Walk) -> float:
    """The other description's walk has at least one cell for each row of this one."""
    rows = len(walk.fan.rows)
    if rows > _FEW_ROWS and walk.sample.cones < _CELLS_PER_ROW * rows:
        return 0
    return _HULL_SHARE if rows > _LONG_DESCRIPTION * walk.fan.dim else _SMALL_SHARE


def _least_cone_seconds(rows: Inequalities) -> float:
    """Roughly what the long numbers alone add to a walk with one cell for each row.

    A minor is taken to be as long as its rows together.
    """
    count, dim = len(rows.normals), len(rows.normals[0])
    words = dim * median(max(map(abs, normal)).bit_length() for normal in rows.normals) // 64
    product = _costs.LOCAL_SECONDS_PER_PRODUCT * words**_costs.LOCAL_PRODUCT_EXPONENT
    return float(count * count * dim * product)
