"""the time for each unimodular cone, on each instruction set"""

from __future__ import annotations

from collections.abc import Iterator
from math import comb
from random import Random

import cases
from sage_ehrhart_rational import _kernel
from sage_ehrhart_rational._geometry.polytope import FullPolytope
from sage_ehrhart_rational._geometry.slacks import SimplexSlacks

from .. import ours
from ..executors import InProcess
from ..inputs import Case
from ..run import Run
from ..tables import Table

QUESTIONS = {"rational-50": 2, "rational-10": 3, "rational-8": 4, "rational-6": 4}
SAMPLE = 5


def tables(run: Run) -> Iterator[Table]:
    backends = _kernel.backends()[::-1]
    table = Table(
        "cones",
        "Nanoseconds of the whole call for each cone of a full decomposition into unimodular "
        f"cones, whose number is estimated from {SAMPLE} faces. The kernel stops earlier, "
        "at leaves whose size suits the widest of these instruction sets.",
        ["case", "codim", "cones", *backends],
    )
    for name in run.select(QUESTIONS):
        case, codim = cases.LARGE[name], QUESTIONS[name]
        cones = _count_cones(case, codim)
        times = []
        for backend in backends:
            job = ours.values(case, [codim], executor=InProcess(backend))
            times.append(run.time(job, limit=20, budget=2).seconds)
        table.add(name, codim, cones, *(t and 1e9 * t / cones for t in times))
    yield table


def _count_cones(case: Case, codim: int) -> float:
    slacks = SimplexSlacks(FullPolytope.simplex(cases.vertices(case)))
    lattice, facets = _kernel.Lattice(slacks.generators, slacks.moduli), range(case["dim"] + 1)
    faces = [sorted(Random(seed).sample(facets, codim)) for seed in range(SAMPLE)]
    total = sum(len(_kernel.unimodular_cones(lattice.basis(face, 0))) for face in faces)
    return total / SAMPLE * comb(len(facets), codim)
