"""Each keyword and each pair against enumeration, as values and as closed forms."""

import random
from itertools import combinations

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.modules.free_module import span
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

import cases
from sage_ehrhart_rational._local import closed_form

from ..enumeration import copy_of, enumerated, predicted, random_point, random_polytope
from ..forcing import selected

KEYWORDS = ["fraction", "offset", "translation", "interior", "weight", "lattice"]
CHOICES = [c for size in (0, 1, 2, len(KEYWORDS)) for c in combinations(KEYWORDS, size)]

# dimension, points, dimension of the space
SHAPES = [(2, 3, None), (3, 4, None), (2, 6, None), (3, 6, None), (1, 2, 2), (2, 4, 3), (0, 1, 2)]


def random_question(rng, names, dim):
    x = PolynomialRing(QQ, dim, "x").gens()
    while not (basis := matrix([random_point(rng, dim, 2, [1, 2]) for _ in range(dim)])).det():
        pass
    available = {
        "offset": QQ(rng.randint(-2, 5)) / rng.choice([2, 3]),
        "translation": list(random_point(rng, dim, 3, [1, 2, 3])),
        "interior": True,
        "weight": rng.choice(x) * rng.choice(x) - 3 * rng.choice(x) + QQ(rng.randint(0, 1)) / 2,
        "lattice": [list(row) for row in basis],
    }
    return {name: available[name] for name in names if name != "fraction"}


def dilations(names):
    return [QQ("3/2"), QQ("7/3"), QQ("5/2")] if "fraction" in names else [QQ(2), QQ(3)]


@pytest.mark.parametrize("names", CHOICES, ids="+".join)
def test_values(names):
    rng = random.Random(f"values {names}")
    for dim, size, ambient_dim in SHAPES:
        polytope = random_polytope(rng, dim, size, 2, ambient_dim=ambient_dim)
        question = random_question(rng, names, polytope.ambient_dim())
        for n in dilations(names):
            expected = enumerated(polytope, n, **question)
            assert predicted(polytope, n, algorithm="local", **question) == expected


@pytest.mark.parametrize("names", CHOICES, ids="+".join)
def test_closed_forms_face_by_face(names, monkeypatch):
    """Also where a table of one period would do."""
    if len(names) % 2:  # otherwise single faces may still be tabulated
        monkeypatch.setattr(closed_form, "SHORT_TABLE", 0)
        monkeypatch.setattr(closed_form, "LONGEST_TABLE", 0)
    rng = random.Random(f"forms {names}")
    dilation = "real" if "fraction" in names else "integer"
    for dim, size, ambient_dim in rng.sample(SHAPES, 3):
        polytope = random_polytope(rng, dim, min(size, 5), 2, ambient_dim=ambient_dim)
        question = random_question(rng, names, polytope.ambient_dim())
        is_simplex = polytope.n_vertices() == polytope.dim() + 1
        route = "formula on " + ("simplex" if is_simplex else rng.choice(["cones", "simplices"]))
        with selected(route) as ran:
            forms = list(polytope.ehrhart_quasi_coefficients(dilation=dilation, **question))
        assert route in ran or "zero" in ran
        for n in dilations(names):
            assert sum(f(n) * n**i for i, f in forms) == enumerated(polytope, n, **question)
        n = dilations(names)[1] - 17
        values = copy_of(polytope).ehrhart_quasi_coefficients(n, algorithm="local", **question)
        assert [(i, f(n)) for i, f in forms] == list(values)


@pytest.mark.parametrize("seed", range(8))
def test_flat_polytopes_where_their_hull_meets_the_lattice(seed):
    rng = random.Random(f"flat {seed}")
    polytope = random_polytope(rng, 2, 4, 2, (2, 3), ambient_dim=4)
    question = random_question(rng, ["offset", "weight", "interior"][: seed % 4], 4)
    n = QQ("5/2")
    inside = (n + question.get("offset", 0)) * polytope.center()
    question["translation"] = list(random_point(rng, 4, 3, [1]) - inside)
    expected = enumerated(polytope, n, **question)
    assert expected != 0 or "weight" in question
    assert predicted(polytope, n, **question) == expected
    assert polytope.ehrhart_top_terms(dilation="real", **question)(n) == expected


@pytest.mark.parametrize("algorithm", ["barvinok", "normaliz"])
@pytest.mark.parametrize("names", [c for c in CHOICES if "weight" not in c], ids="+".join)
def test_other_algorithms(names, algorithm):
    rng = random.Random(f"other {names}")
    for dim, size, ambient_dim in rng.sample(SHAPES, 2):
        polytope = random_polytope(rng, dim, size, 2, ambient_dim=ambient_dim)
        names = [name for name in names if (name, algorithm) != ("translation", "normaliz")]
        question = random_question(rng, names, polytope.ambient_dim())
        n = dilations(names)[0]
        found = list(polytope.ehrhart_quasi_coefficients(n, algorithm=algorithm, **question))
        assert found == list(polytope.ehrhart_quasi_coefficients(n, algorithm="local", **question))


@pytest.mark.parametrize("algorithm", ["auto", "local", "barvinok", "normaliz"])
@pytest.mark.parametrize("name", ["normaliz-triangle", "period-collapse", "magic-3", "half-point"])
def test_constituents_are_sages(name, algorithm):
    polytope = cases.polyhedron(cases.WHOLE[name], backend="normaliz")
    found = polytope.ehrhart_top_terms(variable="s", algorithm=algorithm).constituents()
    assert found == polytope.ehrhart_quasipolynomial(variable="s")


@pytest.mark.parametrize("seed", range(5))
def test_reciprocity_with_a_weight(seed):
    rng = random.Random(f"reciprocity {seed}")
    polytope = random_polytope(rng, 3, 4 + seed, 40, (5, 7))
    x, y, z = PolynomialRing(QQ, 3, "x").gens()
    closed = polytope.ehrhart_quasi_coefficients(-3, weight=x * y - z * z)
    inner = polytope.ehrhart_quasi_coefficients(3, weight=x * y - z * z, interior=True)
    assert list(inner) == [(i, (-1) ** (5 - i) * e) for i, e in closed]


def test_weight_on_a_large_simplex():
    """On the knapsack w.x = n, the weight w.x is the constant n."""
    weights = list(range(3, 17))
    polytope = cases.knapsack(weights)
    x = PolynomialRing(QQ, len(weights), "x").gens()
    weight = sum(w * y for w, y in zip(weights, x, strict=True))
    for codim in (0, 3, 8):
        expected = polytope.ehrhart_quasi_coefficient(codim=codim, n=5)
        assert polytope.ehrhart_quasi_coefficient(codim=codim, n=5, weight=weight) == expected


@pytest.mark.parametrize("name", ["parts-20", "random-15"])
def test_closed_forms_of_knapsacks(name):
    case = cases.KNAPSACKS[name]
    form = cases.polyhedron(case).ehrhart_quasi_coefficient(codim=case["codim"])
    polytope = cases.polyhedron(case)
    for n in (0, 1, -77, 10**20 + 3):
        assert form(n) == polytope.ehrhart_quasi_coefficient(codim=case["codim"], n=n)


def test_real_form_of_a_knapsack():
    form = cases.knapsack(range(2, 42, 2)).ehrhart_quasi_coefficient(codim=12, dilation="real")
    polytope = cases.knapsack(range(2, 42, 2))
    for n in (QQ(6), QQ(7), QQ("13/2"), QQ(1000)):
        assert form(n) == polytope.ehrhart_quasi_coefficient(codim=12, n=n)


def test_closed_form_of_a_symmetric_simplex_with_a_long_period():
    simplex = Polyhedron([[9, 1, 1], [1, 9, 1], [1, 1, 9], [0, 0, 0]]) / QQ(1000003)
    for dilation, n in (("integer", 2500011), ("real", QQ("7000001/3"))):
        assert simplex.ehrhart_top_terms(dilation=dilation)(n) == enumerated(simplex, n)


def test_forms_of_lattice_and_weight():
    square = Polyhedron([[0, 0], [1, 0], [0, 1], [1, 1]])
    basis = [[QQ("1/2"), QQ("1/2")], [0, 1]]
    for lattice in (basis, matrix(basis), span([*basis, [1, 0]], ZZ)):
        assert predicted(square, 3, lattice=lattice) == 16 + 9
    assert predicted(square, 3, lattice=ZZ**2, weight=QQ("1/2")) == 8
    assert list(square.ehrhart_quasi_coefficients(3, weight=0)) == [(2, 0), (1, 0), (0, 0)]
    t = PolynomialRing(QQ, "t").gen()
    assert (
        Polyhedron([[0], [1]]).ehrhart_top_terms(weight=t**3).constituents()
        == (t * (t + 1) / 2) ** 2
    )
