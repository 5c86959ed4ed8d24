"""The series ``W(z x)`` of corners at given shifts, as work for the kernel."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import ceil, gcd, lcm, prod
from operator import mul
from typing import NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .._geometry.slacks import Slacks
from .._geometry.triangulation import Cell
from .._kernel import FaceTask, Job, JobArguments
from .bounds import choose_primes, series_bound
from .cost import JobCosts
from .families import Family

_LEAST_BATCH = 4  # times its fixed cost
# A face is cut into branches if it takes so many seconds, and as long as so many batches.
_LEAST_CUT_SECONDS, _LEAST_CUT_BATCHES = 0.04, 4
_MOST_BRANCHES = 1024

Known = Callable[[int], Rational]


class Corner(NamedTuple):
    """A set of facets, with an entry of the direction for each, and the faces to sum."""

    facets: Cell
    direction: list[int]
    family: Family


def _reflected(corner: Corner, signs: list[int]) -> list[int]:
    """The direction, with its sign changed on the open facets."""
    return [signs[i] * x for i, x in zip(corner.facets, corner.direction, strict=True)]


@dataclass(slots=True)
class _SharedFace:
    """A ``FaceTask`` and its time, while the corners that use it are gathered."""

    modulus: int = 0
    uses: list[tuple[int, int]] = field(default_factory=list)
    seconds: float = 0.0


class Summation:
    """The faces of some corners of one polytope, and the sum of the batches done so far.

    It is the ``Work`` that a ``Runner`` takes.
    A facet in ``open_facets`` counts strictly positive slacks. Modulo lines its half-space is
    minus the opposite closed one, so the kernel gets it reflected.
    Each shift maps the corners' facets to a slack.
    ``known(degree)`` is a rational of which that coefficient is an integer multiple.
    """

    def __init__(
        self,
        slacks: Slacks,
        open_facets: frozenset[int],
        corners: Sequence[Corner],
        shifts: Sequence[Mapping[int, Rational]],
        codim: int,
        known: Known | None = None,
    ) -> None:
        self._corners, self._codim, self._shifts = corners, codim, len(shifts)
        signs = [-1 if i in open_facets else 1 for i in range(len(slacks.moduli))]
        denominator = lcm(*{int(y.denominator()) for shift in shifts for y in shift.values()})
        reach = max(sum(map(mul, map(abs, c.direction), c.family.periods)) for c in corners)
        primes = self._choose_primes(slacks, reach, denominator, known)
        self._modulus = prod(primes)
        self.job = JobArguments(
            generators=[
                row if s > 0 else [-a for a in row]
                for s, row in zip(signs, slacks.generators, strict=True)
            ],
            moduli=slacks.moduli,
            corners=[
                (c.facets, _reflected(c, signs) if open_facets else c.direction) for c in corners
            ],
            shifts=[
                [s * int(y[i] * denominator) if i in y else 0 for i, s in enumerate(signs)]
                for y in shifts
            ],
            denominator=denominator,
            codim=codim,
            primes=primes,
        )
        bits = reach.bit_length() + len(shifts) * denominator.bit_length()
        self._costs = JobCosts(slacks.vertex_bits, codim, len(primes), len(shifts), bits)
        self._per_batch = self._costs.batch([len(corner.facets) for corner in corners])
        self.seconds = self._per_batch + sum(
            count * self._costs.face(face) for c in corners for count, face in c.family.kinds()
        )
        self.done = 0  # bit i is set once batch i has been added
        self._totals: dict[int, list[int]] = {}

    def _choose_primes(
        self, slacks: Slacks, reach: int, denominator: int, known: Known | None
    ) -> list[int]:
        self._bounds = [
            series_bound(j, reach, denominator, known and known(j)) for j in range(self._codim + 1)
        ]
        units = {denominator, *slacks.moduli, *(bound.top for bound in self._bounds)}
        for corner in self._corners:
            units.update(corner.direction, corner.family.moduli)
        return choose_primes(max(bound.size for bound in self._bounds), list(units))

    def _lifted(self, degree: int, residues: list[int]) -> list[Rational]:
        return self._bounds[degree].lift(residues, self._modulus)

    def _tasks(self) -> Iterator[tuple[FaceTask, float]]:
        """Each face once, with its estimated time."""
        if len(self._corners) == 1:
            for face in self._corners[0].family:
                task = FaceTask(face.facets, face.modulus, [(0, face.multiplicity)])
                yield task, self._costs.face(face)
            return
        # A face that several corners use is decomposed once.
        shared: dict[Cell, _SharedFace] = defaultdict(_SharedFace)
        for number, corner in enumerate(self._corners):
            for face in corner.family:
                entry = shared[face.facets]
                entry.modulus = gcd(entry.modulus, face.modulus)
                entry.uses.append((number, face.multiplicity))
                entry.seconds += self._costs.face(face)
        for facets, entry in shared.items():
            yield FaceTask(facets, entry.modulus, entry.uses), entry.seconds

    def _short_tasks(self, seconds: float) -> Iterator[tuple[FaceTask, float]]:
        """The same, with each long face cut into branches that take about this time."""
        longest, job = max(_LEAST_CUT_BATCHES * seconds, _LEAST_CUT_SECONDS), None
        for task, cost in self._tasks():
            parts = []
            if cost > longest and len(task.facets) > 2:
                job = job or Job(*self.job)
                parts = job.split_face(task, ceil(min(cost / seconds, _MOST_BRANCHES)))
            for branches in parts:
                yield task._replace(branches=branches), cost / len(parts)
            if not parts:
                yield task, cost

    def batches(self, seconds: float) -> Iterable[tuple[list[FaceTask], float]]:
        """The tasks in batches of about this length, each with its estimate; always the same."""
        batch: list[FaceTask] = []
        # The estimate holds one batch's fixed cost, and the others' are a small part of their time.
        total = self._per_batch
        if len(self._corners) == 1:
            seconds = max(seconds, _LEAST_BATCH * self._per_batch)
        for task, cost in self._short_tasks(seconds):
            batch.append(task)
            total += cost
            if total >= seconds:
                yield batch, total
                batch, total = [], 0.0
        if batch:
            yield batch, total

    def absorb(self, number: int, result: dict[int, list[int]]) -> None:
        """Add the result of a batch. Ctrl-C leaves it either counted and done, or neither."""
        totals = dict(self._totals)
        for corner, residues in result.items():
            before = totals.get(corner)
            totals[corner] = (
                [a + b for a, b in zip(before, residues, strict=True)] if before else residues
            )
        self.__dict__.update(_totals=totals, done=self.done | 1 << number)

    def series(self) -> list[list[list[Rational]]]:
        """The coefficients at ``[corner][degree][shift]``, once all batches are done."""
        size, count = self._codim + 1, self._shifts
        residues = [r for corner in range(len(self._corners)) for r in self._totals[corner]]
        lifted = [self._lifted(j, residues[j::size]) for j in range(size)]
        return [
            [values[start : start + count] for values in lifted]
            for start in range(0, len(self._corners) * count, count)
        ]


class _PairSummation(Summation):
    """In codimension 2, pairs of facets are summed over the integers."""

    def _choose_primes(
        self, slacks: Slacks, reach: int, denominator: int, known: Known | None
    ) -> list[int]:
        return []

    def _lifted(self, degree: int, residues: list[int]) -> list[Rational]:
        bottom = (1, 2, 24)[degree] * Integer(self.job.denominator) ** degree
        return [total / bottom for total in residues]


def summation(
    slacks: Slacks,
    open_facets: frozenset[int],
    corners: Sequence[Corner],
    shifts: Sequence[Mapping[int, Rational]],
    codim: int,
    known: Known | None = None,
) -> Summation:
    """The kind of ``Summation`` that suits these corners."""
    pairs = codim == 2 and all(corner.family.most_facets <= 2 for corner in corners)
    kind = _PairSummation if pairs else Summation
    return kind(slacks, open_facets, corners, shifts, codim, known)
