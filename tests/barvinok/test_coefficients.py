"""Sections 1.3 and 7 of the paper: the subspaces, and the coefficients by interpolation."""

import random
import sys
from itertools import product

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ

import cases
from sage_ehrhart_rational import barvinok_subspaces, ehrhart_quasi_coefficient, intermediate_sum
from sage_ehrhart_rational._barvinok.cost import estimated_seconds
from sage_ehrhart_rational._barvinok.interpolation import top_coefficients
from sage_ehrhart_rational._geometry.conversion import as_polytope

from ..paper_inputs import random_polytope

CUBE = Polyhedron(vertices=list(product([0, 1], repeat=4)))


def coefficients(polytope, codim, dilation, translation=None):
    full = as_polytope(polytope).chart.polytope
    return top_coefficients(full, codim, QQ(dilation), translation or [QQ(0)] * full.dim)


def interpolate(function, first, period, dim):
    """The coefficients of a polynomial of degree ``dim``, from the top."""
    points = [first + period * i for i in range(dim + 1)]
    return (
        QQ["X"].lagrange_polynomial([(X, function(X)) for X in points]).padded_list(dim + 1)[::-1]
    )


def check_subspaces(polytope, k):
    """The family is the one of section 7.1, and the identity of Theorem 1.3 holds on it."""
    mu, space = barvinok_subspaces(polytope, k), QQ ** polytope.ambient_dim()
    tops = set()
    for face in polytope.faces(polytope.dim() - k):
        first, *others = (v.vector() for v in face.vertices())
        normals = space.subspace([v - first for v in others]).complement()
        tops.add(space.subspace(normals.basis()))  # Sage hashes the ambient space differently
    family, new = set(tops), tops
    while new := {L.intersection(top) for L in new for top in tops} - family:
        family |= new
    assert set(mu) == family
    # Any point of the union lies in the same subspaces as a generic point of one of them.
    for L in mu:
        assert sum(number for other, number in mu.items() if L.is_subspace(other)) == 1


@pytest.mark.parametrize(
    "dim, k",
    [(d, k) for d in range(1, 5) for k in range(d + 1)]
    + [pytest.param(5, 3, marks=pytest.mark.slow)],
)
def test_subspaces_of_a_simplex(dim, k):
    check_subspaces(Polyhedron(cases.random_vertices(dim, 9, 2)), k)


@pytest.mark.parametrize("seed", range(4))
def test_subspaces_of_any_polytope(seed):
    flat = seed % 3 == 0
    polytope = random_polytope(random.Random(seed), 3 + flat, flat=flat)
    for k in range(polytope.dim() + 1):
        check_subspaces(polytope, k)


def test_subspaces_of_parallel_faces():
    for k in range(5):
        check_subspaces(CUBE, k)


def test_subspaces_of_a_product_of_triangles():
    check_subspaces(
        Polyhedron([[*a, *b] for a, b in product([[0, 0], [1, 0], [0, 1]], repeat=2)]), 3
    )


def test_bad_codimensions():
    assert barvinok_subspaces([], 1) == {}
    for k, message in [(-1, "at least 0"), (QQ(1) / 2, "integer"), (5, "at most")]:
        with pytest.raises(ValueError, match=message):
            barvinok_subspaces(CUBE, k)


@pytest.mark.parametrize("name, k", [("normaliz-triangle", 1), ("denumerant-4-6-10", 1)])
def test_theorem_1_3_from_the_public_tools(name, k):
    case = cases.WHOLE[name]
    polytope, period = cases.polyhedron(case), len(case["constituents"])
    mu = barvinok_subspaces(polytope, k)

    def nu(n):
        return sum(number * intermediate_sum(n * polytope, L) for L, number in mu.items())

    for n in (1, 2):
        expected = cases.rationals(case["constituents"])[n % period][::-1]
        assert interpolate(nu, n, period, case["dim"])[: k + 1] == expected[: k + 1]


@pytest.mark.parametrize("seed", range(16))
def test_dilated_and_translated_against_enumeration(seed):
    rng = random.Random(seed)
    dim = 1 + seed % 3
    polytope = random_polytope(rng, dim, bound=1)
    period = as_polytope(polytope).denominator
    first = QQ(rng.randint(1, 6)) / rng.choice([1, 2, 5])
    shift = [QQ(rng.randint(-3, 3)) / rng.randint(1, 3) * (seed % 2) for _ in range(dim)]
    expected = interpolate(
        lambda X: len((X * polytope + vector(shift)).integral_points()), first, period, dim
    )
    for k in range(dim + 1):
        dilation = first + period * rng.choice([0, -7, 10**100])
        assert coefficients(polytope, k, dilation, shift) == expected[: k + 1]


@pytest.mark.parametrize("seed", range(12))
def test_random_simplices_against_local_and_normaliz(seed):
    pytest.importorskip("PyNormaliz")
    rng = random.Random(seed)
    dim, flat = 2 + seed % 3, seed % 4 == 3
    simplex = random_polytope(rng, dim, flat=flat, simplex=True, bound=2 if dim < 4 else 1)
    vertices = simplex.vertices_list()
    whole = Polyhedron(vertices, backend="normaliz", base_ring=QQ).ehrhart_quasipolynomial()
    constituents = whole if isinstance(whole, tuple) else (whole,)
    for i in range(simplex.dim() + 1):
        n = rng.randint(-9, 9)
        value = ehrhart_quasi_coefficient(vertices, i, n, algorithm="barvinok")
        assert value == ehrhart_quasi_coefficient(vertices, i, n, algorithm="local")
        assert value == constituents[n % len(constituents)][i]


def test_a_simplex_needs_no_normaliz(monkeypatch):
    monkeypatch.setitem(sys.modules, "PyNormaliz", None)
    case = cases.WHOLE["reeve-13"]
    simplex, (expected,) = cases.polyhedron(case), cases.rationals(case["constituents"])
    assert simplex.ehrhart_quasi_coefficient(1, 1, algorithm="barvinok") == expected[1]
    assert simplex.lattice_point_sum() == simplex.intermediate_sum(QQ**3) == sum(expected)
    assert len(simplex.section_volume([[1, 0, 0], [0, 1, 0]])) == 4
    with pytest.raises(ImportError, match="pip install pynormaliz"):
        CUBE.lattice_point_sum(algorithm="barvinok")


@pytest.mark.parametrize("name, k", [("half-cuboctahedron", 2), ("lattice-4-simplex", 3)])
def test_stored_quasi_polynomials(name, k):
    case = cases.WHOLE[name]
    for n, constituent in enumerate(cases.rationals(case["constituents"])):
        assert coefficients(cases.polyhedron(case), k, n) == constituent[::-1][: k + 1]


@pytest.mark.parametrize(
    "name, k",
    [("rational-5", 3), ("rational-6", 2), pytest.param("rational-20", 2, marks=pytest.mark.slow)],
)
def test_large_simplices(name, k):
    case = cases.LARGE[name]
    value = cases.polyhedron(case).ehrhart_quasi_coefficient(
        codim=k, n=case["n"], algorithm="barvinok"
    )
    assert cases.residue(value) == int(case["residues"][k])


def test_the_estimate_tells_hopeless_from_easy():
    def estimate(name, k):
        return estimated_seconds(as_polytope(cases.vertices(cases.LARGE[name])).chart.polytope, k)

    assert estimate("rational-5", 1) < estimate("rational-20", 2) < 600
    assert estimate("rational-20", 6) > 10**9
    assert estimate("rational-100", 50) > 10**20
    assert estimated_seconds(as_polytope(CUBE).chart.polytope, 4) < 60
