"""our speed targets on a weight of high degree, and on polygons and 3-polytopes with many faces"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from math import prod
from typing import Any, NamedTuple

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

import cases

from .. import many_faces, real
from ..inputs import Case
from ..measure import Job
from ..run import Run, agreement
from ..tables import Table
from .targets import TARGET_COLUMNS, target_cells, time_limit

WEIGHT_UNITS = Fraction(1, 4)
OCTAHEDRON: Case = {"ieqs": real.box(4), "eqns": [[-2, 1, 1, 1, 1]]}
# The weighted sum is a polynomial of degree 23, so these values determine it.
ENUMERATED = range(1, 25)
N = 1001
LIMIT = 60.0  # for a reference


class Shape(NamedTuple):
    make: Callable[[int], Case]
    facets: int
    units: Fraction


SHAPES = {
    "polygon-by-vertices": Shape(many_faces.lattice_polygon, 5000, Fraction(1, 5)),
    "polygon-by-facets": Shape(partial(many_faces.circumscribed, 2), 5000, Fraction(1, 5)),
    "solid-by-vertices": Shape(many_faces.lattice_solid, 2000, Fraction(1, 2)),
    "solid-by-facets": Shape(partial(many_faces.circumscribed, 3), 2000, Fraction(1, 2)),
}


def tables(run: Run) -> Iterator[Table]:
    caption = (
        "From the rows. The weight is (x1 x2 x3 x4 prod (xi - xj))^2 on the hypersimplex (4, 2), "
        "and is checked by enumeration. A random polygon or 3-polytope is a lattice polytope if it "
        "is given by vertices, and rational if by facets. A sum over facets and ridges checks it."
    )
    table = Table("shapes", caption, ["case", "facets", "question", *TARGET_COLUMNS, "answer"])
    for name in run.select(["weight"]):
        timing = run.time(_weighted(), time_limit(run, WEIGHT_UNITS))
        check = agreement(timing.answer, {n: enumerated(n) for n in ENUMERATED})
        cells = target_cells(run, timing, WEIGHT_UNITS)
        table.add(name, len(OCTAHEDRON["ieqs"]), real.ALL, *cells, check)
    for name in run.select(SHAPES):
        make, facets, units = SHAPES[name]
        case: Case = make(facets) | {"values": {str(N): []}}
        timing = run.time(real.ours(case, real.TOP_THREE), time_limit(run, units))
        # In a process of its own, so that its memory counts for no later job.
        known = run.time(Job(case.copy, partial(many_faces.reference, n=N), once=True), LIMIT)
        found, values = known.answer or (known, [])
        check = agreement(timing.answer, {(N, k): x for k, x in enumerate(values)})
        table.add(name, found, real.TOP_THREE, *target_cells(run, timing, units), check)
    yield table


def weight(x: Sequence[Any]) -> Any:
    return (prod(x) * prod(a - b for a, b in combinations(x, 2))) ** 2


def enumerated(n: int) -> int:
    """The sum of the weight over the lattice points of a dilate of the octahedron."""
    points = ((*x, 2 * n - sum(x)) for x in product(range(n + 1), repeat=3))
    return sum(weight(x) for x in points if 0 <= x[-1] <= n)


def _weighted() -> Job:
    def run(polynomial: Any) -> Any:
        polytope = cases.rational_polytope(OCTAHEDRON, weight=polynomial)
        return polytope.ehrhart_top_terms(threads=1, progress=False)

    variables = PolynomialRing(QQ, 4, "x").gens()
    return Job(
        build=lambda: weight(variables),
        run=run,
        read=lambda whole: {n: whole(n) for n in ENUMERATED},
        warm_up=lambda: run(variables[0]),
    )
