"""Seeded properties of the local algorithm: peers, laws, and its own alternatives."""

import random
from itertools import combinations, product
from math import comb, factorial, gcd, prod

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

import cases
from cases import latte
from sage_ehrhart_rational import ehrhart_quasi_coefficients
from sage_ehrhart_rational._local import bounds, families

from ..enumeration import (
    copy_of,
    enumerated,
    predicted,
    random_point,
    random_polytope,
    random_unimodular,
)
from ..sweep.truths import denumerant


def top(polytope, n, count=None, **keywords):
    coefficients = ehrhart_quasi_coefficients(polytope, n, **{"algorithm": "local", **keywords})
    return [e for _, (_, e) in zip(range(count or 10**6), coefficients, strict=False)]


def by_sage(polytope, n):
    """Sage's own coefficients, from the top."""
    whole = copy_of(polytope, backend="normaliz").ehrhart_quasipolynomial()
    constituent = whole[n % len(whole)] if isinstance(whole, tuple) else whole
    return [constituent[i] for i in range(polytope.dim(), -1, -1)]


@pytest.mark.parametrize(("dim", "bound"), [(1, 50), (2, 40), (3, 12), (4, 6), (5, 3), (7, 1)])
@pytest.mark.parametrize("extra", [0, 3])
def test_against_sage(dim, bound, extra):
    rng = random.Random(f"sage {dim} {extra}")
    for _ in range(2 if extra else 4):
        polytope = random_polytope(rng, dim, dim + 1 + extra, bound, (1, 2, 3, 4))
        n = rng.randint(-12, 12)
        assert top(polytope, n) == by_sage(polytope, n)


@pytest.mark.parametrize("dim", [2, 3, 4, 6])
def test_symmetric_simplices(dim):
    """Their barycentric direction is orthogonal to many rays."""
    rng = random.Random(dim)
    units = matrix.identity(dim).rows()
    ones = vector([1] * dim)
    size = {2: 301, 3: 53, 4: 13, 6: 5}[dim]
    for vertices in (
        [size * e - ones for e in units] + [-ones],
        [size * e + ones for e in units] + [0 * ones],
        [*units, -size * ones],
        [0 * ones, *units[:-1], ones + size * units[-1]],
    ):
        polytope = Polyhedron([v / rng.choice([1, 2, 3]) for v in vertices])
        for p in (polytope, Polyhedron(vertices) / QQ(2)):
            assert top(p, 1) == by_sage(p, 1)


@pytest.mark.parametrize("bits", [15, 30, 31, 32, 47, 48, 53, 61, 62, 63, 64, 127, 128, 200])
def test_entries_around_word_sizes(bits):
    for big in (2**bits - 1, 2**bits, 2**bits + 1):
        # Reeve's tetrahedron has the Ehrhart polynomial r/6 n^3 + n^2 + (2 - r/6) n + 1.
        reeve = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, big]]
        expected = [QQ(big) / 6, 1, 2 - QQ(big) / 6, 1]
        assert top(reeve, 1) == expected
        shrunk = [[QQ(x) / big for x in v] for v in reeve]
        assert top(shrunk, 3 * big) == [e / big ** (3 - k) for k, e in enumerate(expected)]
        # A needle: its few lattice points can be listed.
        needle = Polyhedron([[0, 0], [1, QQ(big - 2) / big], [QQ(big + 3) / big, 2]])
        for n in (1, 5):
            assert predicted(needle, n) == enumerated(needle, n)


def test_entries_that_are_the_working_primes():
    first, second, third = bounds.choose_primes(2**60, [])[:3]
    triangle = Polyhedron([[0, 0], [QQ(first) / second, 0], [1, QQ(third + 5) / third]])
    tetrahedron = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, first * second]]
    assert predicted(triangle, 4) == enumerated(triangle, 4)
    assert top(tetrahedron, 1)[2] == 2 - QQ(first * second) / 6


@pytest.mark.parametrize(
    ("dim", "digits", "count"), [(2, 400, 3), (3, 25, 4), (12, 2, 4), (6, 2, 5), (30, 3, 3)]
)
def test_unimodular_invariance_and_reciprocity(dim, digits, count):
    rng = random.Random(f"invariance {dim}")
    vertices = [random_point(rng, dim, 10**digits, [5, 6]) for _ in range(dim + 1)]
    change, shift = random_unimodular(rng, dim), random_point(rng, dim, 99, [1])
    image = [v * change + shift for v in vertices]
    rng.shuffle(image)
    expected = top(vertices, 7, count)
    assert top(image, 7, count) == expected
    assert top(image, -7, count, interior=True) == [(-1) ** k * e for k, e in enumerate(expected)]


@pytest.mark.slow
def test_unimodular_invariance_of_a_benchmark_without_a_stored_value():
    vertices = matrix(cases.vertices(cases.LARGE["rational-20"]))
    image = (vertices * random_unimodular(random.Random(20), 20)).rows()[::-1]
    assert top(image, 3, 4) == top(vertices.rows(), 3, 4)


@pytest.mark.parametrize("dim", [3, 4])
def test_cutting_a_simplex_in_two(dim):
    """The count is a valuation. This checks large coordinates, where no peer reaches."""
    rng = random.Random(f"cut {dim}")
    a, b, *rest = (random_point(rng, dim, 10 ** (22 - 5 * dim), [3]) for _ in range(dim + 1))
    middle = (2 * a + 5 * b) / 7
    whole, left, right = (top([*ends, *rest], 2) for ends in ([a, b], [a, middle], [middle, b]))
    wall = [0, *top([middle, *rest], 2)]
    assert whole == [x + y - z for x, y, z in zip(left, right, wall, strict=True)]


@pytest.mark.parametrize("name", ["parts-20", "parts-30", "random-15"])
def test_named_knapsacks_against_a_direct_count(name):
    weights = cases.KNAPSACKS[name]["weights"]
    polytope = cases.knapsack(weights)
    polytope.ehrhart_quasi_coefficient(0, 3001, algorithm="local")
    assert predicted(polytope, 3001, algorithm="local") == denumerant(weights, 3001)


@pytest.mark.parametrize("seed", range(12))
def test_random_knapsacks_and_their_images(seed):
    rng = random.Random(f"knapsack {seed}")
    size = rng.randint(2, 11)
    weights = [rng.choice([1, 2, 6]) * rng.randint(1, 60) for _ in range(size)]
    n = gcd(*weights) * rng.randint(100, 900)
    polytope = cases.knapsack(weights)
    assert predicted(polytope, n, algorithm="local") == denumerant(weights, n)
    change = random_unimodular(rng, size)
    assert top([v.vector() * change for v in polytope.vertices()], n) == top(polytope, n)


def test_knapsack_with_large_coefficients():
    """With three coefficients, the count is a short sum of counts with two."""
    a, b, c, n = 1000003, 9999991, 123456791, 10**12 + 7
    inverse = pow(a, -1, b)
    rests = (n - c * z for z in range(n // c + 1))
    direct = sum((m - a * (m * inverse % b)) // (a * b) + 1 for m in rests)
    assert predicted(cases.knapsack([a, b, c]), n) == direct


@pytest.mark.parametrize("kind", ["subsets", "supports", "whole"])
def test_each_family_gives_the_same(kind, monkeypatch):
    def choose(chooser, facets, index, codim):
        if kind == "subsets" and 2 <= codim < len(facets):
            return families.AllSubsets(chooser, facets, index, codim)
        if kind == "supports" and (codim < len(facets) or index):
            return chooser._supports(facets, codim, 10**9)[0]
        return chooser._whole(facets, index, codim)

    monkeypatch.setattr(families.Families, "_choose", choose)
    rng = random.Random("families")
    polytopes = [random_polytope(rng, dim, dim + 1, 3, (2, 4)) for dim in (2, 3, 4, 5)]
    polytopes += [random_polytope(rng, 3, 6, 2, [1]).polar() for _ in range(4)]
    polytopes += [cases.knapsack([4, 6, 10, 15, 9, 12]), cases.polyhedron(cases.WHOLE["magic-4"])]
    for polytope in filter(lambda p: p.is_compact(), polytopes):
        if polytope.dim() > 3 or prod(v.vector().denominator() for v in polytope.vertices()) < 5000:
            assert top(polytope, 5) == by_sage(polytope, 5)
        else:
            assert predicted(polytope, 5, algorithm="local") == enumerated(polytope, 5)


def test_few_facets_in_high_dimension():
    """A product of two simplices has d + 2 facets, and its count is the product of theirs."""
    rng = random.Random("product")
    factors = [random_polytope(rng, dim, dim + 1, 3, [2]) for dim in (7, 8)]
    left, right = (top(factor, 3, 3) for factor in factors)
    expected = [sum(left[j] * right[k - j] for j in range(k + 1)) for k in range(3)]
    assert top(factors[0] * factors[1], 3, 3) == expected


def test_few_vertices_in_high_dimension():
    """A free sum of two centred simplices has d + 2 vertices; its h*-polynomial is a product."""
    a, b = 9, 11
    units = matrix.identity(a + b).rows()
    vertices = [*units, -sum(units[:a]), -sum(units[a:])]
    t = PolynomialRing(QQ, "t").gen()
    count = sum(
        prod(t + a + b - i - j - m for m in range(a + b)) / factorial(a + b)
        for i, j in product(range(a + 1), range(b + 1))
    )
    assert top(vertices, 1, 4) == count.list()[::-1][:4]


def test_high_codimension_with_a_small_determinant():
    """A Reeve-like simplex of dimension 21 whose h*-polynomial is 1 + 4 t^11."""
    dim, index = 21, 5
    units = matrix.identity(dim).rows()
    vertices = [0 * units[0], *units[:-1], vector([1] * 10 + [index - 1] * 10 + [index])]
    for n in (12, 30):
        total = sum(e * n ** (dim - k) for k, e in enumerate(top(vertices, n)))
        assert total == comb(n + dim, dim) + (index - 1) * comb(n + dim - 11, dim)


@pytest.mark.skipif(not latte.available(), reason=latte.MISSING)
@pytest.mark.parametrize(("dim", "size"), [(2, 5), (3, 4), (3, 7), (6, 7)])
def test_leading_weighted_coefficient_against_latte(dim, size):
    rng = random.Random(f"integrate {dim} {size}")
    polytope = random_polytope(rng, dim, size, 50)
    x = PolynomialRing(QQ, dim, "x").gens()
    weight = sum(rng.randint(1, 9) * p * q * x[-1] for p, q in combinations(x, 2)) - x[0] ** 3
    integral = latte.integrate(polytope.vertices_list(), weight.dict())
    assert polytope.ehrhart_quasi_coefficient(codim=0, n=1, weight=weight + x[0]) == QQ(integral)


def test_a_residue_beyond_its_bound_is_an_error():
    bound = bounds.Bound(top=3, bottom=2, size=10)
    assert bound.lift([-15 % 1009], 1009) == [-15]
    with pytest.raises(ArithmeticError, match="proved bound"):
        bound.lift([18], 1009)
