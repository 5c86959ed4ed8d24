"""Each route of summing a polytope that is no simplex, against enumeration and stored values."""

from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import combinations
from math import prod
from multiprocessing import get_context
from random import Random

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

import cases
from sage_ehrhart_rational import HopelessError, RationalPolytope
from sage_ehrhart_rational._geometry import hull

from ..enumeration import enumerated, predicted, random_polytope
from ..forcing import WALK_ROUTES, forced
from ..sweep.rows import KEYWORDS, LARGE, cube_rows, random_question, random_system, system
from ..sweep.truths import Question, polygon_count

SLOW_CASES = [
    pytest.param(name, marks=pytest.mark.slow) for name in ("magic-5", "gelfand-tsetlin-6")
]
SETTINGS = [names for size in range(3) for names in combinations(KEYWORDS, size)]


@pytest.fixture(params=WALK_ROUTES)
def route(request):
    with forced(request.param):
        yield request.param


def only(*kinds):
    """For a question that the other routes do not take."""
    routes = [route for route in WALK_ROUTES if any(map(route.count, kinds))]
    return pytest.mark.parametrize("route", routes, indirect=True)


def check(known, question, closed=False):
    polytope = RationalPolytope(**known.arguments())
    keywords = question.keywords() | {"algorithm": "local"}
    if closed:
        found = polytope.ehrhart_top_terms(**keywords)(question.n)
    else:
        found = predicted(polytope, question.n, **keywords)
    assert found == known.count(question), (known.arguments(), question)


def test_each_pair_of_keywords(route):
    check_each_pair(route, closed=False)


@only("walked", "listed")
def test_each_pair_of_keywords_in_closed_form(route):
    check_each_pair(route, closed=True)


def check_each_pair(route, closed):
    rng = Random(f"{route} {closed}")
    for names in SETTINGS:
        dim = rng.choice([2, 2, 3])
        flat = dim == 3 and rng.random() < 0.5
        known = random_system(rng, dim, strict="cones" in route, flat=flat)
        check(known, random_question(rng, dim, names, integer=closed), closed)


def test_small_and_large_indices_together(route):
    rng = Random(route)
    for large in LARGE:
        dim = rng.choice([2, 3])
        known = random_system(rng, dim, large, strict="cones" in route)
        check(known, random_question(rng, dim, rng.sample(KEYWORDS[:3], rng.randint(0, 1))))


@pytest.mark.parametrize("row", [[0, 1, 1, 1], [0, 1, 1, 0], [0, 2, 0, 0], [1, 1, 1, 1]], ids=str)
@only("cones")
def test_a_strict_row_takes_away_just_the_face_that_it_touches(route, row):
    face = 0 if row[0] else 6 ** row[1:].count(0)
    polytope = RationalPolytope(ieqs=cube_rows(3), strict=[row])
    assert predicted(polytope, 5, algorithm="local") == 6**3 - face
    assert polytope.ehrhart_top_terms(algorithm="local")(5) == 6**3 - face


def test_points_that_are_no_vertices(route):
    rng = Random(route)
    for dim, ambient_dim in (2, None), (3, None), (2, 3):
        polytope = random_polytope(rng, dim, dim + 4, 2, (1, 2), ambient_dim)
        points = [v.vector() for v in polytope.vertices()]
        points += [polytope.center(), points[0], (points[0] + points[1]) / 2]
        rng.shuffle(points)
        for interior in (False, True):
            found = predicted(RationalPolytope(points), 2, interior=interior, algorithm="local")
            assert found == enumerated(polytope, 2, interior=interior)


def test_many_rows_with_ties(route):
    """Each vertex of this polygon lies on three rows."""
    side = 60
    rows = [[i * (i + 1), -2 * i - 1, 1] for i in range(-side, side)] + [[side**2, 0, -1]]
    rows += [[i * i, -2 * i, 1] for i in range(-side, side + 1)]
    Random(route).shuffle(rows)
    n = QQ(7) / 3
    count = polygon_count([[n * i, n * i * i] for i in range(-side, side + 1)])
    assert predicted(RationalPolytope(ieqs=rows), n, algorithm="local") == count


@pytest.mark.parametrize("bits", [40, 70, 400, 1200])
def test_many_long_rows_that_nearly_tie(route, bits):
    """Floating point cannot tell the facets from their neighbours, which bound nothing."""
    side, scale = 15, 2**bits + 1
    rows = [[i * (i + 1) * scale, -2 * i - 1, 1] for i in range(-side, side)]
    rows += [[side**2 * scale, 0, -1]]
    rows += [[i * i * scale + 1, -2 * i, 1] for i in range(-side, side + 1)]
    rows += [[b * scale + 1, x * scale, y * scale] for b, x, y in rows[::3]]
    corners = [[QQ(i * scale), QQ(i * i * scale)] for i in range(-side, side + 1)]
    for order in sorted(rows), Random(bits).sample(rows, len(rows)):
        found = predicted(RationalPolytope(ieqs=order), 1, algorithm="local")
        assert found == polygon_count(corners)


def test_a_long_common_period_is_a_sum_of_short_tables():
    primes = [3, 5, 7, 11, 13, 17, 19, 23, 29, 31]
    corners = [[i + QQ(1) / p, QQ(i * i)] for i, p in enumerate(primes)]
    corners += [[QQ(i), QQ(i * i)] for i in range(-1, -100, -1)]
    rows = Polyhedron(corners).inequalities_list()
    whole = RationalPolytope(ieqs=rows).ehrhart_top_terms(algorithm="local")
    assert prod(primes) % whole[0].period_bound() == 0 and whole[0].period_bound() > 10**9
    assert len(whole[0]._terms) <= sum(primes)
    for n in 1, 2 * 7 * 31, 10**30 + 1:
        assert whole(n) == polygon_count([[n * x, n * y] for x, y in corners])


def test_a_box_with_unrelated_denominators(route):
    sides = [QQ(p + 2) / p for p in (101, 103, 107, 109)]
    rows = cube_rows(4)
    rows[4:] = [[side, *row[1:]] for side, row in zip(sides, rows[4:], strict=True)]
    n = 10**20 + 7
    count = prod((n * side).floor() + 1 for side in sides)
    assert predicted(RationalPolytope(ieqs=rows), n, algorithm="local") == count


@only("walked cones", "listed")
def test_special_weights_on_a_hull(route):
    x, y, z = PolynomialRing(QQ, 3, "x").gens()
    known = system(cube_rows(3), [[-3, 2, 2, 2]])
    for weight in 0 * x, x**0 * 5 / 3, x**4, (1 + x - 2 * y + z) ** 3, x + y + z - 6:
        polytope = RationalPolytope(**known.arguments(), weight=weight)
        assert predicted(polytope, 4, algorithm="local") == known.count(Question(4, weight=weight))
    polytope = RationalPolytope(ieqs=cube_rows(3), eqns=[[0, 1, -1, 0]])
    assert predicted(polytope, 4, weight=(x - y) * z, algorithm="local") == 0


def test_a_squared_vandermonde_weight():
    x = PolynomialRing(QQ, 4, "x").gens()
    weight = (prod(x) * prod(a - b for a, b in combinations(x, 2))) ** 2
    known = system(cube_rows(4), [[-2, 1, 1, 1, 1]])
    whole = RationalPolytope(**known.arguments()).ehrhart_top_terms(weight=weight)
    assert whole(7) == known.count(Question(7, weight=weight)) != 0


def real_case(name, **keywords):
    case = cases.REAL[name]
    polytope = RationalPolytope(**cases.rows(case))
    whole = polytope.ehrhart_top_terms(algorithm="local", **keywords)
    for n in map(int, case["values"]):
        assert cases.matches(case, n, [whole[i](n) for i in range(polytope.dim(), -1, -1)])


@pytest.mark.parametrize("name", ["tables-5x5", *SLOW_CASES])
def test_stored_values(name):
    real_case(name, threads=1)


def test_threads_and_executors():
    real_case("birkhoff-5", threads=3)
    with ThreadPoolExecutor(2) as executor:
        real_case("birkhoff-5", executor=executor)


@pytest.mark.slow
def test_processes():
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:
        real_case("runoff-4", executor=executor)


def birkhoff(size):
    cells = [(i, j) for i in range(size) for j in range(size)]
    lines = [[-1, *(int(c[axis] == k) for c in cells)] for axis in (0, 1) for k in range(size)]
    return RationalPolytope(ieqs=cube_rows(size**2)[: size**2], eqns=lines)


@pytest.mark.slow
def test_long_work_does_not_buy_a_long_hull(monkeypatch):
    allowed = []
    monkeypatch.setattr(hull.DualCone, "rays", lambda _, seconds, __: allowed.append(seconds))
    assert birkhoff(7).ehrhart_estimate().seconds > 100
    assert 0 < max(allowed) <= 3


def cloud():
    rng = Random(0)
    return RationalPolytope([[rng.randint(-9, 9) for _ in range(30)] for _ in range(120)])


HOPELESS = {
    "cube": lambda: RationalPolytope(ieqs=cube_rows(60)),
    "birkhoff": lambda: birkhoff(10),
    "cloud": cloud,
}


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["auto", "local", "barvinok", "normaliz"])
@pytest.mark.parametrize("name", HOPELESS)
def test_hopeless_work_is_refused(name, algorithm):
    with pytest.raises(HopelessError):
        HOPELESS[name]().ehrhart_quasi_coefficient(codim=2, n=1, algorithm=algorithm)


def test_progress(capsys):
    real_case("birkhoff-5", progress=True)
    assert "100%" in capsys.readouterr().err


@pytest.mark.slow
def test_dask():
    distributed = pytest.importorskip("distributed")
    options = dict.fromkeys(["dashboard_address", "worker_dashboard_address"], "127.0.0.1:0")
    with (
        distributed.LocalCluster(n_workers=1, host="127.0.0.1", **options) as cluster,
        distributed.Client(cluster) as client,
    ):
        real_case("runoff-4", executor=client)
