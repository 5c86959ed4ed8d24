"""The estimates count about as many vertices and cones as a run meets."""

from math import inf

import pytest
from sage.geometry.polyhedron.library import polytopes
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

import cases
from sage_ehrhart_rational._barvinok import cost, polynomial_sum
from sage_ehrhart_rational._barvinok.dilate_sum import dilate_sum
from sage_ehrhart_rational._barvinok.interpolation import top_coefficients
from sage_ehrhart_rational._geometry.conversion import as_polytope

x, y, z = PolynomialRing(QQ, "x, y, z").gens()
SIMPLEX = cases.random_vertices(3, 99, 7)
KNAPSACK = cases.knapsack([6, 10, 15])


@pytest.fixture
def met(monkeypatch):
    """The number of rays at each vertex and form. An estimate then gives vertices and steps."""
    rays, values = [], polynomial_sum.cone_values

    def spy(cone, *arguments):
        rays.append(sum(len(term.rays) for term in cone.terms))
        return values(cone, *arguments)

    monkeypatch.setattr(polynomial_sum, "cone_values", spy)
    monkeypatch.setattr(cost, "_seconds", lambda *counts: counts)
    return rays


def arguments(points, weight, n=30, basis=None):
    monomials = {tuple(e): c for e, c in weight.dict().items()}
    return as_polytope(points), monomials, QQ(n), basis and cases.rationals(basis), False


@pytest.mark.parametrize(
    ("dim", "bound", "simplices", "codim"),
    [(2, 10**50, 1, 2), (5, 10**4, 1, 2), (4, 99, 1, 3), (5, 9, 2, 1)],
)
def test_top_coefficients(met, dim, bound, simplices, codim):
    points = [v for seed in range(simplices) for v in cases.random_vertices(dim, bound, 7, seed)]
    polytope = as_polytope(points).chart.polytope
    vertices, steps = cost.estimated_seconds(polytope, codim)
    top_coefficients(polytope, codim, QQ(3), [QQ(0)] * dim)
    assert len(met) / 2 < vertices < 2 * len(met)
    assert sum(met) < steps < 10 * sum(met) + len(met) * dim**2


@pytest.mark.parametrize(
    "given",
    [
        (SIMPLEX, x**0),
        (SIMPLEX, x * y * z),
        (SIMPLEX, x**2, 5, [[1, 1, 1], [0, 2, 0], [0, 0, 1]]),
        (polytopes.cube(), x**3 * y),
        (KNAPSACK, (x * y * z) ** 2),
    ],
)
def test_sums(met, given):
    vertices, steps = cost.dilate_sum_seconds(*arguments(*given))
    dilate_sum(*arguments(*given), False)
    assert len(met) <= vertices < 3 * len(met)
    assert sum(met) / 2 < steps < 10 * (sum(met) + len(met))


def test_sums_that_need_no_sample():
    assert cost.dilate_sum_seconds(*arguments(KNAPSACK, x, "1/2")) == 0
    assert 0 < cost.dilate_sum_seconds(*arguments([[1, 2, 3]], x)) < 1
    assert cost.dilate_sum_seconds(*arguments(polytopes.simplex(2), (x * y * z) ** 20000)) == inf
