"""The time of the paper's algorithms, from their vertices and the steps of ``admission``."""

from __future__ import annotations

from math import inf, log2
from random import Random
from statistics import fmean

from sage.rings.rational import Rational

from .. import _costs, _normaliz
from .._geometry import matrices
from .._geometry.face_counts import FaceCounts
from .._geometry.hull_cost import has_cheap_hull
from .._geometry.matrices import Rows
from .._geometry.polytope import FullPolytope, Polytope
from .._geometry.subspaces import independent_rows
from .._geometry.triangulation import triangulate_polytope
from .admission import MOST_STEPS, SAMPLES, count_powers, forecast_cones, product_steps
from .dilate_sum import Monomials, chart_coordinates, closed_dilate, fewest_terms, substituted
from .interpolation import projected_simplex
from .sections import Simplex
from .subspaces import count_subspaces

# An estimate spends no more than this on a convex hull, and expands no longer polynomial.
_HULL_SECONDS = 0.5
_MOST_TERMS = 10**4
# Nor does it invert a cone whose dim^3 times bits exceed this, or sample more rows in all.
_MOST_INVERTED, _SAMPLED_ROWS = 10**8, 100
_FEW_SIMPLICES = 1000  # they are counted, since their forecast is only a lower bound


def _samples(dim: int) -> int:
    return max(1, min(SAMPLES, _SAMPLED_ROWS // dim))


def _seconds(vertices: float, steps: float) -> float:
    return vertices * _costs.BARVINOK_SECONDS_PER_VERTEX + steps * _costs.BARVINOK_SECONDS_PER_STEP


def estimated_seconds(polytope: FullPolytope, codim: int) -> float:
    """The time of ``top_coefficients``, from a few projections of one simplex."""
    dim, spread = polytope.dim, Random(0)
    points = spread.sample(polytope.vertices, polytope.n_vertices)
    if not polytope.is_simplex:
        points = [points[i] for i in independent_rows([[*v, 1] for v in points])]
    # Hadamard's bound for the numerator of the volume.
    rays = [matrices.primitive([*v, Rational(1)])[0] for v in points]
    bits = sum(log2(sum(a * a for a in ray[:-1]) or 1) for ray in rays) / 2
    simplices = FaceCounts(polytope).simplices()
    if simplices < _FEW_SIMPLICES and _normaliz.is_available():
        simplices = len(triangulate_polytope(polytope))
    vertices = simplices * _costs.capped(count_subspaces(dim, codim)) * (codim + 1)
    # A simplex has an inverse and an interpolation. At each dilation, a vertex has a polynomial to
    # evaluate and a fraction to add, whose numbers are powers of the degree.
    steps = 2 * simplices * (dim + 1) ** 2 * product_steps(bits)
    steps += 2 * vertices * (dim + 1) * product_steps(dim * bits if codim else 0)
    if codim >= 2 and steps < MOST_STEPS:
        simplex, each = Simplex(points), []
        for _ in range(_samples(dim) if codim < dim else 1):
            order = spread.sample(range(dim + 1), dim + 1)
            partition = [*((i,) for i in order[:codim]), tuple(order[codim:])]
            piece, _ = projected_simplex(simplex, partition, [Rational(0)] * dim)
            cones = forecast_cones(piece.support.polytope, few=0)
            each.append(cones.number * (codim + cones.steps(dim - codim)))
        steps += vertices / (codim + 1) * fmean(each)
    return _seconds(vertices, steps)


def dilate_sum_seconds(
    source: Polytope, monomials: Monomials, n: Rational, basis: Rows | None, interior: bool
) -> float:
    """The time of ``dilate_sum``; infinite if the input is too large to size up quickly."""
    closed = closed_dilate(source, n, basis, interior)
    if closed is None:
        return 0.0
    polytope, coordinates = closed.chart.polytope, chart_coordinates(closed, basis)
    if coordinates:
        if fewest_terms(monomials, coordinates) > _MOST_TERMS:
            return inf
        monomials = substituted(monomials, coordinates)
    if not monomials or not polytope.dim:
        return _seconds(1, 0)
    if not has_cheap_hull(polytope, _HULL_SECONDS):
        return inf
    dim = polytope.dim
    sampled = FaceCounts(polytope).some_vertex_cones(_samples(dim))
    if dim**3 * max(abs(a) for row in sampled[0] for a in row).bit_length() > _MOST_INVERTED:
        return inf
    cones = forecast_cones(polytope, len(sampled), few=0)
    (powers, forms), degree = count_powers(list(monomials)), max(map(sum, monomials))
    # A ray that is orthogonal to the form is a pole, and has a series for each other ray.
    spread, poles = Random(0), []
    for normals in sampled:
        exponents = spread.choice(list(monomials))
        form = [spread.randint(0, e) for e in exponents]
        column = [[a] for a in (form if any(form) else exponents)]
        slopes = matrices.solve(list(zip(*normals, strict=True)), column)
        poles.append(slopes.count([0]) if degree else 0)
    steps = cones.number * (dim + forms * (1 + fmean(poles)) * cones.steps(degree))
    # A vertex has an inverse, and a polynomial for each form.
    steps += cones.simplicial * (dim**2 + forms * degree) + powers * dim
    return _seconds(cones.simplicial * forms, steps)
