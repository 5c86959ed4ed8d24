"""Workloads for convex hulls, strict rows, Normaliz and the size of a decomposition."""

from __future__ import annotations

import time
from collections.abc import Sequence
from functools import partial
from itertools import product
from math import comb, log2
from statistics import fmean
from typing import Any

import cases
from sage_ehrhart_rational import RationalPolytope, _kernel, _normaliz
from sage_ehrhart_rational._geometry.cone_count import log2_typical_cones
from sage_ehrhart_rational._geometry.hull import dual_rays
from sage_ehrhart_rational._geometry.polytope import FullPolytope
from sage_ehrhart_rational._geometry.triangulation import triangulation
from sage_ehrhart_rational._hilbert.cone import HilbertCone

from ..real import box
from .faces import with_classes
from .workload import Fit, Values, peak_bytes, refits, scales, seconds, solves

_CUBE_RAYS = [[*vertex, 1] for vertex in product((0, 1), repeat=7)]


class _Allowance:
    """Time that never runs out, and remembers what was taken from it."""

    taken = 0.0

    def __isub__(self, estimate: float) -> _Allowance:
        self.taken += estimate
        return self

    def __lt__(self, _: float) -> bool:
        return False


def _hull_excess(vectors: Sequence[Sequence[int]]) -> float:
    allowance: Any = _Allowance()
    dual_rays(vectors, allowance)
    return float(seconds(lambda: dual_rays(vectors, float("inf"))) / allowance.taken)


@scales("HULL_SECONDS_PER_ENTRY")
def hull_entries() -> float:
    """the facets of a 7-cube"""
    return _hull_excess(_CUBE_RAYS)


@scales("HULL_SECONDS_PER_PAIR")
def hull_pairs() -> float:
    """the edges of a polygon with 400 vertices"""
    return _hull_excess([[x, x * x, 1] for x in range(400)])


@solves("FACE_SECONDS_PER_SUBSET")
def strict_rows() -> Values:
    """a 4-cube with 4 strict rows, by Normaliz"""
    rows = box(4)

    def call() -> None:
        polytope: Any = RationalPolytope(ieqs=rows[4:], strict=rows[:4])
        polytope.ehrhart_quasi_coefficient(codim=2, n=1, algorithm="normaliz", threads=1)

    call()  # starts Normaliz
    return [seconds(call, time.perf_counter) / sum(comb(4, k) for k in range(3))]


@solves("NORMALIZ_START_SECONDS")
def normaliz_start() -> Values:
    """the first call"""
    start = time.perf_counter()
    _normaliz.compute({"cone": [[1]]}, ["Rank"])
    return [time.perf_counter() - start]


def _series_excess(vertices: list[list[Any]]) -> float:
    polytope = FullPolytope.simplex(cases.rationals(vertices))
    _normaliz.compute({"cone": [[1]]}, ["Rank"])
    measured = seconds(lambda: HilbertCone(polytope).constituents(1), time.perf_counter)
    return measured / HilbertCone(polytope).estimated_seconds()


@scales("NORMALIZ_SECONDS_PER_CALL")
def normaliz_call() -> float:
    """the series of a unimodular triangle"""
    return _series_excess([[0, 0], [1, 0], [0, 1]])


@scales("NORMALIZ_SECONDS_PER_POINT")
def normaliz_points() -> float:
    """the series of a 5-simplex of determinant 100003"""
    units = [row[1:] for row in box(5)[:4]]
    return _series_excess([[0] * 5, *units, [17, 389, 4001, 30011, 100_003]])


@scales("NORMALIZ_SECONDS_PER_COEFFICIENT")
def normaliz_residues() -> float:
    """the series of a triangle of period 3001"""
    return _series_excess([[0, 0], [1, 0], [0, "1/3001"]])


@solves("NORMALIZ_SECONDS_PER_SIMPLEX NORMALIZ_SECONDS_PER_CHECK TOOLS_BYTES_PER_CELL_ENTRY")
def normaliz_simplices() -> Values:
    """the series of a 7-cube, and its proved triangulation"""
    cells = len(triangulation(_CUBE_RAYS)[0])
    cone = {"cone": _CUBE_RAYS, "grading": [[0] * 7 + [1]]}
    series = partial(_normaliz.compute, cone, ["HilbertQuasiPolynomial", "TriangulationSize"])
    proof = partial(triangulation, _CUBE_RAYS)
    return [
        seconds(series, time.perf_counter) / series()["TriangulationSize"],
        seconds(proof, time.perf_counter) / cells,
        peak_bytes(proof) / (cells * len(_CUBE_RAYS[0])),
    ]


@refits("CONE_OFFSET_BITS_PER_DIMENSION")
def unimodular_cones() -> Fit:
    """the cones of 5 decompositions in dimension 4"""
    bits = 24
    faces = [with_classes(4, 2**bits + offset) for offset in (1, 3, 5, 7, 9)]
    sizes = [len(_kernel.unimodular_cones(face.basis)) for face in faces]
    return Fit(log2(fmean(sizes)), lambda: log2_typical_cones(4, bits))
