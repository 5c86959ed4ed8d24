"""A closed form's text rests on the problem alone, and nothing spare in the input lengthens it."""

from itertools import product
from random import Random

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

import cases
from sage_ehrhart_rational import RationalPolytope, ehrhart_top_terms

from ..enumeration import enumerated, random_polytope
from ..forcing import WALK_ROUTES, selected
from ..sweep.rows import cube_rows

X, Y = QQ["x, y"].gens()
PENTAGON = [(10, 2), (17, -7), (12, -12), (-2, -12), (-14, 19)]


def over(points, denominator):
    return [[QQ(x) / denominator for x in point] for point in points]


def knapsack(*weights):
    return {"ieqs": cube_rows(len(weights))[: len(weights)], "eqns": [[-1, *weights]]}


PROBLEMS = {
    "pentagon": ({"vertices": over(PENTAGON, 101)}, {}),
    "longer period": ({"vertices": over(PENTAGON, 1009)}, {"offset": QQ("1/2")}),
    "endless period": ({"vertices": over(PENTAGON, 10**9 + 7)}, {"weight": X * Y}),
    "real": ({"vertices": over(PENTAGON, 3)}, {"dilation": "real"}),
    "waves": ({"ieqs": [*cube_rows(3)[:3], [1, -3, -5, -7], [1, -8, -2, -3]]}, {}),
    "solid": ({"vertices": [*cases.random_vertices(3, 9, 29), [1, 1, 1], [-1, 0, 1]]}, {}),
    "simplex": ({"vertices": cases.random_vertices(4, 9, 10**6 + 3)}, {}),
    "knapsack": (knapsack(6, 10, 15, 14, 22, 33, 39, 91, 17, 34), {}),
}


@pytest.mark.parametrize("name", PROBLEMS)
def test_the_text_depends_on_no_earlier_call_and_on_no_route(name):
    rows, keywords = PROBLEMS[name]

    def texts(polytope, degrees):
        forms = {i: polytope.ehrhart_quasi_coefficient(i, **keywords) for i in degrees}
        return {i: form._short_terms() for i, form in forms.items()}

    whole = RationalPolytope(**rows).ehrhart_top_terms(**keywords)
    degrees = range(whole.degree() + 1)
    expected = {i: whole[i]._short_terms() for i in degrees}
    assert texts(RationalPolytope(**rows), reversed(degrees)) == expected
    used = RationalPolytope(**rows)
    used.lattice_point_sum(n=5)
    with selected("listed cones"):
        used.lattice_point_sum(n=3, algorithm="local")
    assert texts(used, degrees) == expected
    for route in WALK_ROUTES[:4]:
        with selected(route):
            found = RationalPolytope(**rows).ehrhart_top_terms(**keywords)
        assert {i: found[i]._short_terms() for i in degrees} == expected


@pytest.mark.parametrize("denominator", [101, 1009, 10**6 + 3])
def test_each_coefficient_gets_its_short_form(denominator):
    whole = ehrhart_top_terms(over(PENTAGON, denominator))
    assert str(whole[1]).count("{") <= len(PENTAGON)
    assert whole(2 * denominator + 3) == enumerated(
        Polyhedron(over(PENTAGON, denominator)), 2 * denominator + 3
    )


def test_the_forms_of_a_weight_do_not_count_against_a_formula():
    x = QQ["a, b, c, d"].gens()
    rows = [[b / QQ(1009), *a] for b, *a in [*cube_rows(4), [1, -1, -1, 0, 1]]]
    form = RationalPolytope(ieqs=rows).ehrhart_quasi_coefficient(codim=2, weight=x[0] ** 2 * x[1])
    assert 0 < form.str().count("{") < 20


@pytest.mark.parametrize("algorithm", ["auto", "local", "barvinok", "normaliz"])
@pytest.mark.parametrize("points", [list(product([0, 1], repeat=2)), [(0, 0), (1, 0), (0, 1)]])
def test_a_polygon_far_from_the_lattice(points, algorithm):
    gap = 10**9
    whole = ehrhart_top_terms([[*p, QQ(1) / gap] for p in points], algorithm=algorithm)
    for n in gap, 7 * gap:
        assert whole(n) == (n + 1) * (n + 1 if len(points) == 4 else QQ(n + 2) / 2)
    assert whole(1) == whole(gap - 1) == whole(gap + 1) == whole(gap // 2) == 0
    assert str(whole[0]).count("{") == 2


@pytest.mark.parametrize("gap", [2, 99, 101, 10**5 + 3, 10**30])
@pytest.mark.parametrize("offset", [0, 5])
def test_a_period_within_a_gap(gap, offset):
    box = [[x, y, QQ(3) / gap] for x in (0, QQ(2) / 7) for y in (0, QQ(1) / 5)]
    whole = ehrhart_top_terms(box, offset=offset)
    for n in [m * gap + r for m in range(1, 37) for r in (0, 1)]:
        count = (2 * n // 7 + 1) * (n // 5 + 1) * (3 * n % gap == 0)
        assert whole(n - offset) == count


def test_an_inner_point_has_no_say_in_the_period():
    points = [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [QQ(1) / 47, QQ(1) / 53, QQ(1) / 59]]
    whole = ehrhart_top_terms(points)
    assert whole.h_star_vector() == [1]
    assert str(whole) == "1/6*t^3 + t^2 + 11/6*t + 1"


@pytest.mark.parametrize("seed", range(6))
def test_spare_points_and_rows_change_no_text(seed):
    rng = Random(f"spare {seed}")
    polytope = random_polytope(rng, 2 + seed % 2, 6, 3, (1, 2, 3))
    vertices = [v.vector() for v in polytope.vertices()]
    points, rows = list(vertices), polytope.inequalities_list()
    for prime in 47, 53, 10**9 + 7:
        first, second = rng.sample(vertices, 2)
        points += [
            first + (second - first) / prime,
            polytope.center() + (first - polytope.center()) / prime,
        ]
        constant, *normal = rng.choice(rows)
        rows.append([constant + QQ(1) / prime, *normal])
    expected = str(polytope.ehrhart_top_terms())
    assert str(ehrhart_top_terms(points)) == str(RationalPolytope(ieqs=rows).ehrhart_top_terms())
    assert str(ehrhart_top_terms(points)) == expected
