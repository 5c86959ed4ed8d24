"""The choice among the ways to sum one problem: which walk, and in the kernel or listed.

With ``dim + c`` facets there are polynomially many vertex cones, and with ``dim + c`` vertices
polynomially many simplices. The kernel adds them all modulo primes, in microseconds a cell, or in
codimension 2 as rationals. A listed cell costs far more, but is lifted alone and shares its faces
with others. That wins if the cells are few and their numbers large.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from functools import cached_property, partial
from math import inf, prod
from typing import NamedTuple

from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational

from .. import _costs
from .._execution import Runner
from .._geometry import matrices
from .._geometry.fans import Inequalities
from .._geometry.hull_cost import other_description
from .._geometry.polytope import FullPolytope, primitive_facets
from .._geometry.slacks import SimplexSlacks
from .._periodic import StepPolynomialRing
from .._problem import Problem
from .._session.refusal import admit_bytes
from . import dissection
from .boundary import has_free_parity, set_up_seconds
from .closed_form import SHORT_TABLE
from .exact_sums import ExactSummation
from .listed import ListedSum, Listing
from .odd_heights import OddHeights
from .walk_sums import ConeSummation, SimplexSummation, WalkSummation
from .walks import ConeWalk, SimplexWalk, Walk, least_cone_seconds
from .weights import Weight

Route = ListedSum | WalkSummation | ExactSummation

# No other way is looked at once one takes less than this.
_SHORT_SECONDS = 0.02
# The other description may take this part of the best time so far, and at most so long.
_HULL_SHARE, _MOST_HULL_SECONDS = 0.5, 3
# It seldom pays, and gets this smaller part, up to so many given rows for each dimension.
_SMALL_HULL_SHARE, _LONG_DESCRIPTION = 0.04, 3
# It is not sought for a walk with more than a few rows, and only so many cells for each.
_FEW_ROWS, _CELLS_PER_ROW = 100, 8
# With more facets than this for each point, the vertex cones are far from simplicial. Their walk is
# longer than that of the simplices, and so slow to begin that it is not tried.
_FACETS_PER_POINT = 16
# A sum modulo primes that takes less than this has no rival.
_TRIVIAL_SECONDS = 1e-3
# A listing that takes less than this is made before any refusal, since its estimates are better.
_UNASKED_SECONDS = 3
# More corners than this are listed only if the primes make the kernel so many times slower.
_MANY_CORNERS, _CLEAR_GAIN = 2e5, 10
# A listed corner needs about one vector of primes.
_FEW_PRIMES = 8
# A simplex of at most this index and period is summed by its parallelepiped, as a walk of one cell.
_SMALL_INDEX, _SMALL_PERIOD = 2**15, 120
# A weighted simplex is walked if it has at least this many forms for each entry of a dictionary.
_FORMS_PER_ENTRY = 0.1


class _Walks:
    """The walks over one polytope, each begun when it is first wanted."""

    def __init__(self, polytope: FullPolytope) -> None:
        self._polytope = polytope
        self._cones: ConeWalk | None = None
        self._simplices: SimplexWalk | None = None

    def begun(self) -> list[Walk]:
        return [walk for walk in (self._cones, self._simplices) if walk is not None]

    def cones(self, hull_seconds: float, rival: float = inf) -> ConeWalk | None:
        """``None`` if the facets are not given, and cannot be found and used in this time.

        With more facets than points it must also promise to beat a ``rival``, since even beginning
        it can take long.
        """
        polytope, rows = self._polytope, None
        if self._cones is None:
            if polytope.n_given_rows or polytope.is_plain_simplex:
                rows = polytope.given_rows()
            elif facets := other_description(polytope, hull_seconds):
                is_degenerate = len(facets) > _FACETS_PER_POINT * polytope.n_given_points
                if not is_degenerate or hull_seconds == inf:
                    rows = Inequalities(*primitive_facets(facets))
        if rows is not None:
            is_doubtful = rival < inf and len(rows.normals) > polytope.n_given_points
            if not is_doubtful or least_cone_seconds(rows) < rival:
                self._cones = ConeWalk(rows)
        if self._cones is not None and self._cones.is_surveyed:
            self._cones = self._cones.without_spare_denominators()
        return self._cones

    def simplices(self, hull_seconds: float, rival: float = inf) -> SimplexWalk | None:
        """Likewise, but they are quick to begin. They cannot leave out the strict rows."""
        polytope = self._polytope
        if self._simplices is None and not polytope.strict:
            if polytope.n_given_points or polytope.is_plain_simplex:
                self._simplices = SimplexWalk(polytope.given_points())
            elif rays := other_description(polytope, hull_seconds):
                self._simplices = SimplexWalk([[x / Integer(q) for x in ray] for *ray, q in rays])
        return self._simplices


class _Forecast(NamedTuple):
    """The estimates for one walk, in seconds."""

    walk: Walk
    kernel: float  # to sum its cells there, modulo primes
    exact: float  # the same in rationals, which needs no survey
    set_up: float  # to list them
    listed: float  # to list and sum them
    by_heights: bool  # then ``listed`` is for the heights, which need no list

    @property
    def survey(self) -> float:
        return self.walk.survey_seconds if isinstance(self.walk, ConeWalk) else 0

    @property
    def seconds(self) -> float:
        return min(self.survey + min(self.kernel, self.listed), self.exact)


def _hull_seconds(best: _Forecast) -> float:
    """What the other description may take. Its walk has a cell for each given row or point."""
    rows, cells = len(best.walk.fan.rows), best.walk.cells
    if rows > _FEW_ROWS and cells < _CELLS_PER_ROW * rows:
        return 0
    share = _HULL_SHARE if rows > _LONG_DESCRIPTION * best.walk.fan.dim else _SMALL_HULL_SHARE
    return min(share * best.seconds, _MOST_HULL_SECONDS)


class Routes:
    """The ways to sum one problem. ``n`` is one dilation, or ``None`` for all integers."""

    def __init__(self, problem: Problem, weight: Weight | None) -> None:
        self._problem, self._weight, self._polytope = problem, weight, problem.polytope
        self._walks = problem.store.fetch(_Walks, lambda: _Walks(problem.polytope))
        self._summations: dict[Walk, WalkSummation] = {}
        self._exact_sums: dict[Walk, ExactSummation] = {}
        self._listed: dict[Walk, ListedSum] = {}
        self._odd_heights: dict[Walk, OddHeights] = {}
        self._forecasts: dict[Hashable, _Forecast] = {}

    def seconds(self, codim: int) -> float:
        """An estimate for one value, by the best way that is known without long work."""
        forecast = self._best(codim, Rational(1))
        return self._simplex.seconds(codim) if forecast is None else forecast.seconds

    def _admit_weight(self, runner: Runner) -> None:
        if self._weight is not None:
            summands = self._weight.most_summands
            runner.admit_terms(summands, "this weight's expansion", "use a weight of lower degree")

    def kernel_seconds(self, codim: int, n: Rational | None) -> float:
        """The least estimate of a sum in the kernel, on the walks that have been begun."""
        forecasts = [self._forecast(walk, codim, n, False) for walk in self._walks.begun()]
        return min(min(f.exact, f.survey + f.kernel) for f in forecasts)

    def choose(self, codim: int, n: Rational | None, runner: Runner, real: bool = False) -> Route:
        """The fastest way. ``real`` asks for a formula in a real ``n``, which must be listed."""
        self._admit_weight(runner)
        while (best := self._best(codim, n, real)) is not None:
            if best.exact == best.seconds < inf:
                return self._exact(best.walk)
            if best.by_heights:
                if self._heights(best.walk).finish(runner):
                    return self._listing(best.walk)
                self._forecasts.clear()
                continue
            if best.walk.is_surveyed or isinstance(best.walk, SimplexWalk):
                return self._on_walk(best, codim, n, runner)
            runner.admit(best.seconds)
            if best.kernel == inf:
                self._admit_listing(best, runner)
            best.walk.finish_survey(runner)
        return self._admitted_simplex(runner)

    def _admitted_simplex(self, runner: Runner) -> ListedSum:
        if self._weight is not None:
            self._admit_corners(self._weight.most_forms * (self._polytope.dim + 1), runner)
        return self._simplex

    @cached_property
    def _simplex_dissection(self) -> dissection.Dissection:
        polytope = self._polytope
        return self._problem.store.fetch(FullPolytope, lambda: dissection.of_simplex(polytope))

    @cached_property
    def _simplex(self) -> ListedSum:
        return ListedSum(self._problem, self._simplex_dissection, self._weight)

    def _best(self, codim: int, n: Rational | None, real: bool = False) -> _Forecast | None:
        """That of the most promising walk, or ``None`` for a simplex that is taken as it is."""
        if self._polytope.is_plain_simplex:
            walk = None if real else self._walk_of_simplex(codim)
            forecast = self._forecast(walk, codim, n, real) if walk else None
            if (
                forecast
                and self._weight is None
                and forecast.kernel > self._simplex.seconds(codim, n=n)
            ):
                return None
            return forecast
        best: _Forecast | None = None
        for begin in self._by_promise():
            if best is not None and best.seconds < _SHORT_SECONDS:
                break
            seconds = 0 if best is None else _hull_seconds(best)
            walk = begin(seconds if seconds > _SHORT_SECONDS else 0, best.seconds if best else inf)
            if walk is not None:
                forecast = self._forecast(walk, codim, n, real)
                best = forecast if best is None or forecast.seconds < best.seconds else best
        return best

    def _by_promise(self) -> Iterator[Callable[[float, float], Walk | None]]:
        """The given description first, or the shorter one."""
        rows, points = self._polytope.n_given_rows, self._polytope.n_given_points
        both = [self._walks.cones, self._walks.simplices]
        return iter(both) if 0 < rows <= (points or inf) else reversed(both)

    def _walk_of_simplex(self, codim: int) -> Walk | None:
        """A walk that may beat the simplex's own formula, and is cheap to begin."""
        polytope = self._polytope
        if polytope.dim == 0:
            return None
        if self._weight is not None:
            many = self._weight.most_forms > max(_FORMS_PER_ENTRY * polytope.dim**2, polytope.dim)
            return self._walks.cones(0) if many else None
        if codim <= 2 or polytope.denominator > _SMALL_PERIOD:
            return None
        slacks = self._simplex_dissection.parts[0].families.slacks
        assert isinstance(slacks, SimplexSlacks)
        if slacks.volume >= _SMALL_INDEX or self._simplex.seconds(codim) < _SHORT_SECONDS / 10:
            return None
        index = slacks.volume * prod(map(matrices.denominator, polytope.vertices))
        return self._walks.simplices(0) if index < _SMALL_INDEX else None

    def _summation(self, walk: Walk) -> WalkSummation:
        if walk not in self._summations:
            kind = ConeSummation if isinstance(walk, ConeWalk) else SimplexSummation
            self._summations[walk] = kind(walk, self._problem, self._weight)
        return self._summations[walk]

    def _exact(self, walk: Walk) -> ExactSummation:
        if walk not in self._exact_sums:
            self._exact_sums[walk] = ExactSummation(walk, self._problem)
        return self._exact_sums[walk]

    def _heights(self, walk: Walk) -> OddHeights:
        if walk not in self._odd_heights:
            self._odd_heights[walk] = OddHeights(walk, self._problem)
        return self._odd_heights[walk]

    def _corners(self, walk: Walk) -> float:
        """How many a listing would have."""
        if self._weight is None:
            return walk.cells
        per_form = 1 if isinstance(walk, ConeWalk) else self._polytope.dim + 1
        return walk.cells * per_form * min(self._weight.most_forms, 1e100)

    def _forecast(self, walk: Walk, codim: int, n: Rational | None, real: bool) -> _Forecast:
        kind = None if n is None else (n.denominator() == 1, 2 * n / walk.period in ZZ)
        key = walk, walk.is_surveyed, codim, kind, real
        if key not in self._forecasts:
            summation, corners = self._summation(walk), self._corners(walk)
            kernel = inf if real or not summation.is_possible else summation.seconds(codim, n)
            set_up = walk.seconds + corners * _costs.LOCAL_SECONDS_PER_VERTEX_CONE
            if isinstance(walk, SimplexWalk):
                set_up += walk.cells * _costs.LOCAL_SECONDS_PER_SIMPLEX
            exact = self._exact(walk).seconds(codim, n) if kernel > _TRIVIAL_SECONDS else inf
            listed = set_up
            may_be_odd = kernel > _TRIVIAL_SECONDS and not (real or self._polytope.is_plain_simplex)
            odd = self._heights(walk).seconds(codim, n) if may_be_odd else inf
            if by_heights := odd < kernel:
                listed = odd
            elif set_up < min(kernel, exact):
                direct = partial(summation.seconds, n=n or Rational(1), primes=_FEW_PRIMES)
                summing = direct(codim)
                if not real and has_free_parity(self._problem, walk.period, codim, n):
                    sides = corners * set_up_seconds(walk.fan.dim, walk.fan.dim)
                    summing = min(summing, 2 * sides + direct(codim - 1))
                listed += summing
            self._forecasts[key] = _Forecast(walk, kernel, exact, set_up, listed, by_heights)
        return self._forecasts[key]

    def _admit_corners(self, corners: float, runner: Runner) -> None:
        size = corners * _costs.LOCAL_BYTES_PER_CORNER
        mend = "ask for values at integers" + (
            ", or use a weight of lower degree" * bool(self._weight)
        )
        admit_bytes(size, runner.force, "the list of this polytope's cones", mend)

    def _admit_listing(self, forecast: _Forecast, runner: Runner) -> None:
        if forecast.set_up > _UNASKED_SECONDS:
            runner.admit(forecast.listed)
        self._admit_corners(self._corners(forecast.walk), runner)

    def _on_walk(self, best: _Forecast, codim: int, n: Rational | None, runner: Runner) -> Route:
        """The kernel's sum, unless a listing promises more and then proves faster or shorter."""
        walk, kernel, summation = best.walk, best.kernel, self._summation(best.walk)
        if kernel < inf:
            may_be_shorter = n is None and summation.longest_table > SHORT_TABLE
            if best.set_up > max(kernel / 2, _SHORT_SECONDS * may_be_shorter):
                return summation
            if self._corners(walk) > _MANY_CORNERS and kernel < _CLEAR_GAIN * best.listed:
                return summation
        self._admit_listing(best, runner)
        listed = self._listing(walk)
        if kernel == inf:
            return listed
        if n is not None:
            return listed if listed.seconds(codim, n=n) < kernel else summation
        if not listed.table_is_long(codim):
            return listed if listed.seconds(codim, walk.period) < kernel else summation
        size = listed.formula_size(codim, StepPolynomialRing("integer"))
        faster = size * _costs.LOCAL_SECONDS_PER_FORMULA_TERM + listed.seconds(codim) < kernel
        return listed if faster or size < summation.longest_table else summation

    def _listing(self, walk: Walk) -> ListedSum:
        if self._polytope.is_plain_simplex:
            return self._simplex
        if walk not in self._listed:
            parts = partial(self._problem.store.fetch, walk, partial(dissection.of_walk, walk))
            listing = Listing(parts, walk.period, self._heights(walk))
            self._listed[walk] = ListedSum(self._problem, listing, self._weight)
        return self._listed[walk]
