"""Section 5 of the paper: short generating functions, and sums of polynomials."""

import random
from fractions import Fraction
from functools import partial
from itertools import product
from math import prod

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.misc.latex import latex
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF

import sage_ehrhart_rational
from cases import latte
from sage_ehrhart_rational import short_generating_function

from ..paper_inputs import random_polytope

lattice_point_sum = partial(sage_ehrhart_rational.lattice_point_sum, algorithm="barvinok")

TRIANGLE = [[0, 0], [3, 0], [0, 2]]


def lattice_points(polytope, interior=False):
    sides = [range(a.ceil(), b.floor() + 1) for a, b in zip(*polytope.bounding_box(), strict=True)]
    contains = polytope.relative_interior_contains if interior else polytope.contains
    return [m for m in product(*sides) if contains(m)]


def random_polynomial(rng, dim):
    ring = PolynomialRing(QQ, dim, "x")
    monomials = [tuple(rng.randint(0, 2) for _ in range(dim)) for _ in range(3)]
    return ring({m: QQ(rng.randint(-9, 9)) / rng.randint(1, 4) for m in monomials}) + 1


@pytest.mark.parametrize("interior", [False, True])
@pytest.mark.parametrize("seed", range(16))
def test_against_enumeration(seed, interior):
    rng = random.Random(seed)
    polytope = random_polytope(rng, rng.randint(1, 3), flat=seed % 3 == 0)
    dim, points = polytope.ambient_dim(), lattice_points(polytope, interior)
    f = random_polynomial(rng, dim)
    assert lattice_point_sum(polytope, interior=interior) == len(points)
    assert lattice_point_sum(polytope, f, interior) == sum(f(*m) for m in points)

    g = short_generating_function(polytope, interior)
    expanded = g.laurent_polynomial()
    assert expanded == sum(prod(map(pow, expanded.parent().gens(), m)) for m in points)
    for choices in ([2, 3, QQ(-5) / 7], [1, -1], [1, 2, QQ(1) / 2]):  # the last two meet poles
        x = [QQ(rng.choice(choices)) for _ in range(dim)]
        assert g(x) == sum(prod(map(pow, x, m)) for m in points)


@pytest.mark.parametrize("seed", range(6))
def test_the_terms_add_up(seed):
    polytope = random_polytope(random.Random(seed), 3, flat=seed % 2 == 0)
    g, x = short_generating_function(polytope), [QQ(2), QQ(3), QQ(5)]
    values = [
        sign * prod(map(pow, x, a)) / prod(1 - prod(map(pow, x, b)) for b in rays)
        for sign, a, rays in g
    ]
    assert len(values) == len(g)
    assert sum(values) == sum(prod(map(pow, x, m)) for m in lattice_points(polytope))


def test_forms_orthogonal_to_many_rays():
    sides = [range(-1, 3), range(4), range(2, 5), range(2)]
    box = Polyhedron(vertices=list(product(*((side[0], side[-1]) for side in sides))))
    w, x, y, z = PolynomialRing(QQ, 4, "x").gens()
    f = w**5 + x**2 * y**3 - 7 * z
    assert lattice_point_sum(box, f) == sum(f(*m) for m in product(*sides))


@pytest.mark.skipif(not latte.available(), reason=latte.MISSING)
@pytest.mark.parametrize(
    "dim, size", [(2, 3), (2, 6), pytest.param(3, 4, marks=pytest.mark.slow), (3, 0)]
)
def test_thirty_digits_against_latte(dim, size):
    rng = random.Random(f"{dim} {size}")

    def draw(bound, count):
        return [[QQ(rng.randint(-bound, bound)) / 7 for _ in range(dim)] for _ in range(count)]

    # Without a size, a huge dilate of a small polytope: its cones are quick to decompose.
    polytope = Polyhedron(draw(10**30, size)) if size else Polyhedron(draw(20, 6)) * (10**30 + 1)
    options = ["--irrational-all-primal", "--exponential", "--maxdet=100"] if size == 4 else []
    assert lattice_point_sum(polytope) == latte.count(polytope.vertices_list(), options, 900)


def test_a_huge_weighted_sum_is_additive():
    rng = random.Random(0)
    a, b, c = ([QQ(rng.randint(0, 10**30)) for _ in range(2)] for _ in range(3))
    middle = [(s + t) / 2 for s, t in zip(b, c, strict=True)]
    f = random_polynomial(rng, 2)
    halves = lattice_point_sum([a, b, middle], f) + lattice_point_sum([a, c, middle], f)
    assert lattice_point_sum([a, b, c], f) == halves - lattice_point_sum([a, middle], f)


def test_power_sums_in_one_variable():
    n, x = ZZ(10) ** 30, PolynomialRing(ZZ, "x").gen()
    assert lattice_point_sum([[Fraction(1, 2)], [n]], x**3) == (n * (n + 1) / 2) ** 2


def test_empty_polytopes_and_points():
    for empty in (Polyhedron(ambient_dim=2), [[Fraction(1, 2), 1]]):
        g = short_generating_function(empty)
        assert (len(g), g(2, 3), repr(g), g.laurent_polynomial()) == (0, 0, "0", 0)
        assert lattice_point_sum(empty) == 0
    assert lattice_point_sum([]) == lattice_point_sum(TRIANGLE, f=0) == 0
    assert repr(short_generating_function([[2, -1]], interior=True)) == "x0^2*x1^-1"
    assert lattice_point_sum([[2, -1]], prod(PolynomialRing(QQ, 2, "x").gens())) == -2
    assert lattice_point_sum([[]], f=5) == 5
    assert short_generating_function([[]])() == 1


def test_a_small_polytope_with_huge_terms_expands():
    tiny = QQ(1) / 10**30
    g = short_generating_function([[-tiny, -3 * tiny], [2 + tiny, 0], [0, 1 + 7 * tiny]])
    x, y = g.laurent_polynomial().parent().gens()
    assert g.laurent_polynomial() == 1 + x + x**2 + y
    assert (g(2, 3), g(0, 3)) == (10, 4)


def test_a_thin_polytope_expands():
    g = short_generating_function([[0, 0], [10**6, 10**6 + 1], [10**6 - 1, 10**6]])
    assert len(g.laurent_polynomial().dict()) == 3


def test_values_in_other_fields():
    n, field = ZZ(10) ** 30, GF(1000003)
    g = short_generating_function([[0, 0], [n, 0], [0, n], [n, n]])
    assert g(field(2), 1) == (field(2) ** (n + 1) - 1) * (n + 1)
    assert g(-1, 1) == n + 1
    t = PolynomialRing(QQ, "t").gen()
    assert short_generating_function(TRIANGLE)(t, 1) == 3 + 2 * t + t**2 + t**3


def test_printing():
    g = short_generating_function([[0], [5]])
    assert latex(g) == r"\frac{1}{(1 - x)} + \frac{x^{5}}{(1 - x^{-1})}"
    g = short_generating_function([[0, 0], [10**30, 3**60], [5**40, 7**30]])
    assert repr(g).endswith(f" + ... ({len(g)} terms in all)")


@pytest.mark.parametrize(
    "f, error, message",
    [
        (PolynomialRing(QQ, 3, "x").gen(), ValueError, "2 variables"),
        (PolynomialRing(QQ, "x").gen(), ValueError, "2 variables"),
        (PolynomialRing(RDF, 2, "x").gen(), TypeError, "exact"),
        (PolynomialRing(GF(5), 2, "x").gen(), TypeError, "rational"),
        (1 / PolynomialRing(QQ, 2, "x").gen(), TypeError, "polynomial"),
        (GF(5)(2), TypeError, "rational"),
        (0.5, TypeError, "rational"),
        ("x", TypeError, "polynomial"),
        (len, TypeError, "polynomial"),
    ],
)
def test_bad_polynomials(f, error, message):
    with pytest.raises(error, match=message):
        lattice_point_sum(TRIANGLE, f)


def test_other_bad_input():
    with pytest.raises(ValueError, match="unbounded"):
        short_generating_function(Polyhedron(rays=[[1]]))
    with pytest.raises(TypeError, match="True or False"):
        lattice_point_sum(TRIANGLE, interior="no")
    g = short_generating_function(TRIANGLE)
    with pytest.raises(ValueError, match="2 coordinates"):
        g(1, 2, 3)
    with pytest.raises(TypeError, match="exact"):
        g(RDF(0.5), 2)
    with pytest.raises(ValueError, match="limit=7"):
        g.laurent_polynomial(limit=6)
    with pytest.raises(ValueError, match="too large"):
        short_generating_function([[0], [10**30]])(2)
    with pytest.raises(ValueError, match="too large"):
        short_generating_function([[10**30], [10**30 + 1]]).laurent_polynomial()
