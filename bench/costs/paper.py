"""Workloads for the paper's algorithm and its tools."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from math import comb
from typing import Any

from sage.rings.rational_field import QQ

import cases
from sage_ehrhart_rational._barvinok import admission, chambers, subspaces
from sage_ehrhart_rational._barvinok.cost import estimated_seconds
from sage_ehrhart_rational._barvinok.polynomial_sum import polynomial_sum
from sage_ehrhart_rational._geometry.conversion import as_polytope
from sage_ehrhart_rational._geometry.polytope import FullPolytope

from ..inputs import Case, simplex
from ..measure import peak_megabytes
from ..real import box
from .fitted import FITTED
from .workload import (
    Fit,
    Values,
    arguments,
    peak_bytes,
    refits,
    scales,
    seconds,
    solves,
)


def _call(case: Case, method: str, *given: Any, **keywords: Any) -> Callable[[], Any]:
    """A method of a new polytope, which has nothing cached."""
    return lambda: getattr(cases.rational_polytope(case), method)(*given, **keywords)


def _polytope(case: Case) -> FullPolytope:
    return FullPolytope.simplex(cases.vertices(case))


def _algorithm(case: Case, codim: int) -> Fit:
    keywords = {"codim": codim, "n": 3, "algorithm": "barvinok", "threads": 1, "progress": False}
    _call(simplex(2), "ehrhart_quasi_coefficient", **keywords)()  # the imports
    measured = seconds(_call(case, "ehrhart_quasi_coefficient", **keywords))
    return Fit(measured, partial(estimated_seconds, _polytope(case), codim))


@scales("BARVINOK_SECONDS_PER_VERTEX")
def vertices() -> float:
    """codimension 1 in dimension 4"""
    return _algorithm(simplex(4, 1), 1).excess()


@refits("BARVINOK_VERTEX_DOUBLING_DIMENSION")
def high_vertices() -> Fit:
    """codimension 1 in dimension 20"""
    return _algorithm(simplex(20, 1), 1)


@scales("BARVINOK_SECONDS_PER_CONE")
def cones() -> float:
    """codimension 2 in dimension 4, with 16 digits"""
    return _algorithm(simplex(4, 16), 2).excess()


@refits(
    "BARVINOK_CONE_DIMENSION_SCALE BARVINOK_CONE_LEAST_LENGTH BARVINOK_CONE_LENGTH_BITS "
    "BARVINOK_CONE_LENGTH_EXPONENT"
)
def cone_series() -> Fit:
    """codimension 2 in dimension 9, with 12 digits"""
    return _algorithm(simplex(9, 12), 2)


def _forecast(admit: str, call: Callable[[], Any]) -> float:
    """The largest figure that the call asks to have admitted."""
    return float(max(given[0] for given in arguments(admission, admit, call)))


def _time_excess(call: Callable[[], Any]) -> float:
    forecast = _forecast("admit_seconds", call)
    return seconds(call) / forecast


def _memory_excess(call: Callable[[], Any]) -> float:
    forecast = _forecast("admit_bytes", call)
    return peak_bytes(call) / forecast


def _axes(dim: int, count: int) -> list[list[int]]:
    return [row[1:] for row in box(dim)[:count]]


def _pieces() -> Any:
    return _call(simplex(9), "section_volume", _axes(9, 3))()._projection.pieces


@scales("TOOLS_SECONDS_PER_SIMPLEX")
def piece_time() -> float:
    """the pieces of a section volume"""
    return _time_excess(_pieces)


@scales("TOOLS_BYTES_PER_PIECE_ENTRY")
def piece_memory() -> float:
    """the pieces of a section volume"""
    return _memory_excess(_pieces)


def _power_sum(case: Case, exponents: tuple[int, ...]) -> Callable[[], Any]:
    """The sum of a monomial, by the short generating function."""
    source: Any = partial(as_polytope, cases.vertices(case))
    return lambda: polynomial_sum(source(), {exponents: QQ(1)}, False, False)


def _cones(case: Case) -> admission.Cones:
    """The forecast, with the true number."""
    number = len(_call(case, "short_generating_function")())
    return admission.forecast_cones(_polytope(case))._replace(number=number)


@scales("TOOLS_BYTES_PER_TERM TOOLS_BYTES_PER_TERM_ENTRY")
def fractions() -> float:
    """a generating function in dimension 3"""
    size = _cones(simplex(3, 3)).size()
    return peak_bytes(_call(simplex(3, 3), "short_generating_function")) / size


@scales("TOOLS_SECONDS_PER_TERM_RAY")
def count() -> float:
    """a count in dimension 3"""
    estimate = _cones(simplex(3, 3)).seconds(0)
    return seconds(_power_sum(simplex(3, 3), (0, 0, 0))) / estimate


_TRIANGLE: Case = {"vertices": [[0, 0], [7, 0], [0, 7]]}


@solves("TOOLS_SECONDS_PER_SERIES_BIT TOOLS_WORKING_SERIES")
def long_series() -> Values:
    """a power of degree 200 on a triangle; resident memory"""
    degree = 200
    forecast = _cones(_TRIANGLE)
    _power_sum(_TRIANGLE, (20, 0))()
    before = peak_megabytes()
    excess = seconds(_power_sum(_TRIANGLE, (degree, 0))) / forecast.seconds(degree)
    series = (peak_megabytes() - before) * 2**20 / (forecast.series_bits(degree) / 8)
    return [excess * FITTED["TOOLS_SECONDS_PER_SERIES_BIT"], series]


@scales("TOOLS_BYTES_PER_POWER")
def powers() -> float:
    """a monomial of degree 12 in 3 variables"""
    return _memory_excess(_power_sum({"vertices": [[0] * 3, *_axes(3, 3)]}, (4, 4, 4)))


def _chambers() -> Any:
    return _call(simplex(6), "section_volume", _axes(6, 2))().chambers()


@scales("TOOLS_SECONDS_PER_CHAMBER TOOLS_SECONDS_PER_WALL")
def chamber_time() -> float:
    """the chambers of 7 points in the plane"""
    _, walls, _ = arguments(chambers, "admit_chambers", _chambers)[-1]
    each = FITTED["TOOLS_SECONDS_PER_CHAMBER"] + 2 * walls * FITTED["TOOLS_SECONDS_PER_WALL"]
    return float(seconds(_chambers) / (len(_chambers()) * each))


@solves("TOOLS_BYTES_PER_CHAMBER")
def chamber_memory() -> Values:
    """the chambers of 7 points in the plane"""
    number = len(_chambers())
    return [peak_bytes(_chambers) / number]


_CUBE = _call({"ieqs": box(7)}, "barvinok_subspaces", 3)


@solves("TOOLS_BYTES_PER_FACE")
def faces() -> Values:
    """the faces of codimension 3 of a 7-cube"""
    (given,) = arguments(subspaces, "_face_normals", _CUBE)
    return [peak_bytes(lambda: next(subspaces._face_normals(*given))) / (2**3 * comb(7, 3))]


_SUBSPACES = _call(simplex(10, 1), "barvinok_subspaces", 2)


@scales("TOOLS_SECONDS_PER_SUBSPACE")
def subspace_time() -> float:
    """the subspaces of a 10-simplex"""
    return _time_excess(_SUBSPACES)


@scales("TOOLS_BYTES_PER_SUBSPACE TOOLS_BYTES_PER_SUBSPACE_ENTRY")
def subspace_memory() -> float:
    """the subspaces of a 10-simplex"""
    return _memory_excess(_SUBSPACES)


@solves("TOOLS_SECONDS_PER_INTERSECTION TOOLS_SECONDS_PER_COMPARISON")
def intersections() -> Values:
    """those of a 9-cube's subspaces"""
    call = _call({"ieqs": box(9)}, "barvinok_subspaces", 3)
    ((levels,),) = arguments(subspaces, "_moebius", call)
    tops, sizes = list(levels[0]), [len(level) for level in levels]
    comparisons = sum(size * sum(sizes[:i]) for i, size in enumerate(sizes))
    return [
        seconds(lambda: [tops[0] & top for top in tops]) / len(tops),
        seconds(lambda: subspaces._moebius(levels)) / comparisons,
    ]


def _expansion(vertices: list[list[int]]) -> Callable[[], Any]:
    function = _call({"vertices": vertices}, "short_generating_function")()
    return partial(function.laurent_polynomial, limit=10**9)


@scales("TOOLS_BYTES_PER_MONOMIAL TOOLS_BYTES_PER_EXPONENT")
def monomials() -> float:
    """the expansion of a triangle"""
    return _memory_excess(_expansion([[0, 0], [150, 0], [0, 150]]))


_THIN = [[0] * 9, *([4 * x for x in axis] for axis in _axes(9, 9))]


@scales("TOOLS_BYTES_PER_BOX_POINT")
def box_memory() -> float:
    """the expansion of a 9-simplex, in a box of 5^9 points"""
    return _memory_excess(_expansion(_THIN))


@scales("TOOLS_SECONDS_PER_BOX_POINT")
def box_time() -> float:
    """the expansion of a 9-simplex, in a box of 5^9 points"""
    return _time_excess(_expansion(_THIN))
