"""The fact that several routes need: a walk's cells, or a plain simplex, as a list of pieces."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from math import inf, lcm, prod
from time import monotonic

from sage.rings.rational import Rational

from .. import _costs
from .._execution import Runner
from .._geometry import matrices
from .._geometry.slacks import SimplexSlacks
from .._local.dissection import Dissection, of_cells, of_simplex, of_walk
from .._local.formula import Values
from .._local.pieces import Piece
from .._local.weights import ONE, Expansion, Weight
from .._planner import Cost, Offer, Plan, Planner, Proposals
from .._problem import ConeWalk, Problem, Question, Recent, Walk, residue

Dilations = tuple[Rational, ...]

# Tables are computed in parts of this many residues, which bounds the kernel's memory.
_TABLE_PART = 512
# Listed corners share their faces, so they can take this many times less than a guess. Finding
# that out may cost this part of the rival's time.
_SHARED_FACES, _DOUBTFUL_SHARE = 20, 0.15
# A simplex has only a poor guess, and is listed at once up to this price.
_QUICK_SECONDS = 5e-4
_SAMPLED_CELLS, _SAMPLED_CORNERS, _KEPT_VALUES, _WORD_BITS = 6, 12, 4, 64
# A weighted simplex is walked if it has at least this many forms for each entry of a dictionary.
_FORMS_PER_ENTRY = 0.1


def _weight(problem: Problem) -> Weight | None:
    return problem.weight and Weight(problem.weight)


def weight_of(problem: Problem) -> Weight | None:
    return problem.fact(_weight, problem)


def has_many_forms(problem: Problem) -> bool:
    weight, dim = weight_of(problem), problem.polytope.dim
    return weight is not None and weight.most_forms > max(_FORMS_PER_ENTRY * dim**2, dim) > 0


def corners_per_cell(problem: Problem, walk: Walk | None) -> float:
    if (weight := weight_of(problem)) is None:
        return 1
    return _costs.capped(
        weight.most_forms * (1 if isinstance(walk, ConeWalk) else problem.polytope.dim + 1)
    )


class Cells:
    """``walk`` is ``None`` for a plain simplex."""

    def __init__(self, problem: Problem, walk: Walk | None) -> None:
        self._problem, self._walk, self._weight = problem, walk, weight_of(problem)
        self.kind = walk.kind if walk else "simplex"
        self.pieces: list[Piece] = []
        # For each codimension that is prepared: the kernel's time for one shift and few primes.
        self.seconds: dict[int, float] = {}
        self._values: Recent[Values] = Recent(_KEPT_VALUES)

    @property
    def period(self) -> int:
        return self._problem.walks.period() or (self._walk.period if self._walk else 1)

    @property
    def corners(self) -> float:
        return (self._walk.cells if self._walk else 1) * corners_per_cell(self._problem, self._walk)

    @property
    def is_least(self) -> bool:
        """Whether the list may be far dearer than its ``price``."""
        return self._walk is not None and self._walk.is_least

    def price(self, codim: int) -> float:
        """Of the list, with the families for this codimension."""
        if codim in self.seconds:
            return 0
        walk, polytope = self._walk, self._problem.polytope
        seconds = self.corners * _costs.LISTED_SECONDS_PER_CORNER
        if self.pieces:
            return seconds / 2 * (codim > 1)
        seconds += self.corners * polytope.dim * _costs.LISTED_SECONDS_PER_ENTRY
        seconds += self._weight.expansion_seconds if self._weight else 0
        if isinstance(walk, ConeWalk):
            return seconds + walk.seconds + walk.survey_seconds
        if walk is None:
            source = self._problem.placed.source
            last = (source.given_points or source.given_rows or [[]])[-1]
            words = max((Rational(x).height().nbits() for x in last), default=0) // _WORD_BITS + 1
            steps = (not polytope.minors) * polytope.dim**3 * words**2
            return seconds + int(steps) * _costs.SIMPLEX_SECONDS_PER_STEP
        return seconds + walk.seconds + walk.cells * _costs.LISTED_SECONDS_PER_SIMPLEX

    def prepare(self, codim: int, runner: Runner, most_seconds: float = inf) -> bool:
        """Pay the ``price``, unless that proves to take longer than this. What is found is kept."""
        if codim in self.seconds:
            return True
        price, deadline, seconds = self.price(codim), monotonic() + most_seconds, 0.0
        if not self.pieces:
            if isinstance(self._walk, ConeWalk):
                self._walk.finish_survey(runner)
            expansion = self._weight.expansion if self._weight else None
            self.pieces = self._pieces(self.dissection, expansion)
        terms = [(piece, term) for piece in self.pieces for term in piece.terms if codim > 1]
        for piece, term in runner.at("list of cones, before the sum").steps(terms, price / 2):
            if monotonic() > deadline:
                return False
            seconds += piece.corner(term, codim).family.seconds
        self.seconds[codim] = seconds
        return True

    @property
    def dissection(self) -> Dissection:
        """All problems on the polytope share it."""
        placed = self._problem.placed
        if self._walk is None:
            return placed.fact(of_simplex, self._problem.polytope)
        return placed.fact(of_walk, self._walk)

    def _pieces(self, parts: Dissection, expansion: Expansion | None) -> list[Piece]:
        problem = self._problem
        return parts.pieces(problem.offset, problem.translation, problem.interior, expansion)

    @cached_property
    def sample(self) -> tuple[list[Piece], float]:
        """Pieces with a few corners for one form, and the factor by which there are more in all."""
        walk = self._walk
        parts = of_cells(walk, walk.few_examples(_SAMPLED_CELLS)) if walk else None
        one_form = Expansion([ONE], Rational(1)) if self._weight else None
        pieces = self._pieces(parts or self.dissection, one_form)
        for piece in pieces:
            del piece.terms[_SAMPLED_CORNERS // len(pieces) :]
        corners = (walk.sample.cones if walk else 1) * corners_per_cell(self._problem, walk)
        return pieces, corners / sum(len(piece.terms) for piece in pieces)

    @cached_property
    def index(self) -> int:
        """For a plain simplex, that of the cone over it."""
        slacks = self.dissection.parts[0].families.slacks
        assert isinstance(slacks, SimplexSlacks)
        return int(slacks.volume * prod(map(matrices.denominator, self._problem.polytope.vertices)))

    def once_listed(
        self,
        route: str,
        question: Question,
        planner: Planner,
        codim: int,
        guess: Callable[[], Cost],
        then: Callable[[], Proposals],
    ) -> Proposals:
        """What ``then`` proposes, given the list with the families for ``codim``.

        Until that is paid for, the rest of the cost is a ``guess``.
        """

        def run(runner: Runner) -> None:
            self.prepare(codim, runner)

        if (price := self.price(codim)) <= _QUICK_SECONDS * (self._walk is None):
            run(planner.runner)
            yield from then()
            return
        if price >= planner.rival:
            return
        size = self.corners * _costs.LISTED_BYTES_PER_CORNER
        cost = Cost(price, size, is_least=self.is_least)
        first = Plan(route, question, cost + guess(), run)

        def buy(_: float, most_seconds: float) -> Proposals:
            return then() if self.prepare(codim, planner.runner, most_seconds) else [first]

        is_hopeful = (
            max(first.cost.seconds / _SHARED_FACES, price / _DOUBTFUL_SHARE) < planner.rival
        )
        if is_hopeful or first.cost.seconds < planner.rival:
            yield Offer(route, inf if self.is_least else price, buy, first)

    def dilations(self, n: Rational | None) -> list[Dilations]:
        """That one, or those of a table, in parts."""
        meeting = self._problem.meeting
        if n is not None:
            return [(residue(n, lcm(self.period, meeting.period)),)]
        integers = meeting.integers(self.period)
        parts = (integers[i : i + _TABLE_PART] for i in range(0, len(integers), _TABLE_PART))
        return [tuple(map(Rational, part)) for part in parts]

    def values(self, codim: int, dilations: Dilations) -> Values:
        """The last few are kept, since the sides of the next codimension can use them."""
        return self._values.fetch(
            (codim, dilations), partial(Values, self.pieces, codim, dilations)
        )

    def combining_seconds(self, codims: tuple[int, ...], dilations: int) -> float:
        """Python's work, from the corners' series to these coefficients."""
        weight, problem = self._weight, self._problem
        summands = _costs.capped(weight.most_summands // weight.most_forms) if weight else 1
        is_moved = weight is not None or problem.offset or any(problem.translation)
        products = sum(min(summands, k + 1) * (k + 1 if is_moved else 1) for k in codims)
        entries = dilations * (products + codims[-1] + 1)
        return self.corners * (
            _costs.LISTED_SECONDS_PER_CORNER / 2
            + products * _costs.LISTED_SECONDS_PER_ENTRY
            + entries * _costs.LOCAL_SECONDS_PER_ITEM
        )
