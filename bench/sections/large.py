"""our speed targets on the largest simplices, from their vertices or rows"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import chain, islice
from math import factorial, gcd, prod
from random import Random
from typing import Any, NamedTuple

from sage.libs.pari import pari
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring import polygen
from sage.rings.rational_field import QQ

import cases
from cases import polygons
from sage_ehrhart_rational import RationalPolytope

from ..inputs import WARM_UP, dilation
from ..measure import Job
from ..run import Run, agreement, ratio, verdict
from ..tables import Table
from .targets import MEGABYTES, TARGET_COLUMNS, target_cells, time_limit

Rows = dict[str, Any]
Answer = dict[int, Any]

N = 3
QUIET: dict[str, Any] = {"threads": 1, "progress": False}
KNAPSACK_WEIGHTS = Random("knapsack").choices(range(1, 10**5), k=1000)
TRIANGLE_DIGITS = 40_000
LONG_PERIOD = cases.LARGE["huge-period-12"]
LIMIT = 60.0  # for a reference


def simplex(dim: int, denominator: int) -> Rows:
    return {"vertices": cases.random_vertices(dim, 99, denominator)}


def scattered(dim: int, count: int, denominator: int) -> Rows:
    """A polytope that is no simplex."""
    simplices = (cases.random_vertices(dim, 99, denominator, seed) for seed in range(1, count))
    return {"vertices": list(islice(chain.from_iterable(simplices), count))}


def knapsack() -> Rows:
    size = len(KNAPSACK_WEIGHTS)
    orthant = [[0] * (i + 1) + [1] + [0] * (size - i - 1) for i in range(size)]
    return {"ieqs": orthant, "eqns": [[-1, *KNAPSACK_WEIGHTS]]}


def triangle() -> Rows:
    rng, bound = Random("triangle"), 10**TRIANGLE_DIGITS
    return {"vertices": [[QQ(rng.randrange(bound)) for _ in range(2)] for _ in range(3)]}


def values(codims: Sequence[int], polytope: Any) -> Answer:
    return {k: polytope.ehrhart_quasi_coefficient(codim=k, n=N, **QUIET) for k in codims}


def whole(polytope: Any) -> Answer:
    terms = polytope.ehrhart_top_terms(**QUIET)
    return {k: terms[polytope.dim() - k] for k in range(3)}


def closed_form(polytope: Any) -> Answer:
    return {2: polytope.ehrhart_quasi_coefficient(codim=2, **QUIET)}


def volume(rows: Rows) -> Answer:
    homogenised = matrix(QQ, [[1, *vertex] for vertex in rows["vertices"]])
    return {0: abs(homogenised.det()) / factorial(homogenised.nrows() - 1)}


def by_the_pole_at_one(_: Rows) -> Answer:
    """No other pole of ``prod 1 / (1 - t^w)`` reaches codimension 3."""
    first, second = (QQ(sum(w**k for w in KNAPSACK_WEIGHTS)) for k in (1, 2))
    divisor = 48 * factorial(len(KNAPSACK_WEIGHTS) - 4) * prod(KNAPSACK_WEIGHTS)
    return {3: (first**3 - first * second) / divisor}


def by_the_boundary(rows: Rows) -> Answer:
    """Codimension 3 of a lattice simplex, from the points of its parallelepiped.

    One of height ``h`` adds ``binomial(n - h + dim, dim)``. Without a zero coordinate, it and its
    negative cancel in odd codimension. The order of any other divides the volume of a facet.
    """
    rays = matrix(ZZ, [[1, *vertex] for vertex in rows["vertices"]])
    dim, adjugate = rays.nrows() - 1, rays.inverse() * rays.det()
    points = set()
    for volume in {gcd(*map(int, column)) for column in adjugate.columns()}:
        group = {(0,) * (dim + 1)}
        for generator in pari(rays.T).matkermod(volume) if volume > 1 else []:
            group = {
                tuple((x + k * int(y)) % volume for x, y in zip(point, generator, strict=True))
                for point in group
                for k in range(volume)
            }
        points |= {tuple(Fraction(x, volume) for x in point) for point in group}
    n = polygen(QQ)
    total: Any = sum(prod(n - int(sum(point)) + i + 1 for i in range(dim)) for point in points)
    return {3: total[dim - 3] / factorial(dim)}


def by_pick(rows: Rows) -> Answer:
    return dict(enumerate(reversed(polygons.pick_coefficients(rows["vertices"]))))


class Target(NamedTuple):
    question: str
    rows: Callable[[], Rows]
    ask: Callable[[Any], Answer]
    units: Fraction
    reference: Callable[[Rows], Answer] | None = None


def at_codim(codim: int, dim: int, denominator: int, units: Fraction) -> Target:
    rows = partial(simplex, dim, denominator)
    return Target(f"codim {codim}", rows, partial(values, [codim]), units)


TARGETS = {
    "lattice-100": at_codim(3, 100, 1, Fraction(1))._replace(reference=by_the_boundary),
    "rational-200": at_codim(2, 200, 7, Fraction(1, 2)),
    "rational-30": at_codim(3, 30, 7, Fraction(5)),
    "rational-12": at_codim(4, 12, 7, Fraction(3, 2)),
    "rational-500": Target(
        "codim 0 and 1", partial(simplex, 500, 7), partial(values, [0, 1]), Fraction(3), volume
    ),
    "knapsack-1000": Target(
        "codim 3", knapsack, partial(values, [3]), Fraction(1), by_the_pole_at_one
    ),
    "huge-period-12": Target(
        "codim 2, closed form", partial(cases.rows, LONG_PERIOD), closed_form, Fraction(1, 10)
    ),
    "long-triangle": Target("all", triangle, whole, Fraction(1, 5), by_pick),
}


# Each with an odd codimension.
SYMMETRIC = {
    "lattice-8": (partial(simplex, 8, 1), 5),
    "lattice-7-on-9-points": (partial(scattered, 7, 9, 1), 5),
    "lattice-8-on-20-points": (partial(scattered, 8, 20, 1), 3),
    "halves-6-on-30-points": (partial(scattered, 6, 30, 2), 3),
}


def job(rows: Callable[[], Rows], ask: Callable[[Any], Answer]) -> Job:
    """The answer has the coefficients modulo a prime."""

    def read(answer: Answer) -> dict[int, int]:
        n = dilation(LONG_PERIOD)
        return {k: cases.residue(e if e.parent() is QQ else e(n)) for k, e in answer.items()}

    def run(given: Rows) -> Answer:
        return ask(RationalPolytope(**given))

    return Job(rows, run, read, lambda: whole(cases.rational_polytope(WARM_UP)))


def known_residues(name: str) -> dict[int, int]:
    target = TARGETS[name]
    if name in cases.LARGE:
        return dict(enumerate(map(int, cases.LARGE[name]["residues"])))
    known = target.reference(target.rows()) if target.reference else {}
    return {k: cases.residue(QQ(value)) for k, value in known.items()}


def tables(run: Run) -> Iterator[Table]:
    caption = (
        "From the vertices or rows. The knapsack has 1000 random coefficients below 100000, and "
        f"the triangle {TRIANGLE_DIGITS} digits."
    )
    table = Table("large", caption, ["case", "question", *TARGET_COLUMNS, "answer"])
    for name in run.select(TARGETS):
        target = TARGETS[name]
        timing = run.time(job(target.rows, target.ask), time_limit(run, 2 * target.units))
        # In a process of its own, so that its memory counts for no later job.
        known = run.time(Job(partial(str, name), known_residues, once=True), LIMIT)
        check = agreement(timing.answer, known.answer)
        table.add(name, target.question, *target_cells(run, timing, target.units), check)
    yield table
    yield _odd(run)


def _odd(run: Run) -> Table:
    caption = (
        "At a symmetric shift, an odd codimension takes at most twice as long as the one before."
    )
    table = Table("odd", caption, ["case", "codim", "the one before", "time", "ratio", "target"])
    for name in run.select(SYMMETRIC):
        rows, codim = SYMMETRIC[name]
        even, odd = (run.time(job(rows, partial(values, [k])), LIMIT) for k in (codim - 1, codim))
        met = verdict(odd, even.seconds and 2 * even.seconds, MEGABYTES)
        table.add(name, codim, even, odd, ratio(odd, even.seconds), met)
    return table
