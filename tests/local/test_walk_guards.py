"""What stands between a walk and a wrong digit: its bounds, its checks and its resumption."""

from math import factorial
from random import Random

import pytest
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ

from sage_ehrhart_rational import RationalPolytope, _kernel
from sage_ehrhart_rational._local import walk_sums
from sage_ehrhart_rational._local.bounds import choose_primes
from sage_ehrhart_rational._local.growth import Growth

from ..enumeration import predicted
from ..forcing import selected
from ..sweep.kinds import small_polytope
from ..sweep.rows import cube_rows
from ..sweep.truths import Question, by_pick, period

SUM_CELLS = _kernel.sum_cells


@pytest.fixture(autouse=True)
def walked():
    with selected("walked cones"):
        yield


def linear_term(polytope):
    return polytope.ehrhart_quasi_coefficient(1, 1, algorithm="local", threads=1)


def short_share(job, share, *rest):
    return SUM_CELLS(job, share._replace(seconds=0), *rest)


@pytest.mark.parametrize("fault", ["lost", "doubled", "uncounted", "pole"])
def test_a_damaged_share_is_an_error(fault, monkeypatch):
    def damaged(job, *rest):
        part = short_share(job, *rest)
        if calls:
            return part
        calls.append(part)
        changes = {
            "lost": {"left": part.left[1:]},
            "doubled": {"left": [*part.left, *part.left[:1]]},
            "uncounted": {"cones": part.cones - 1},
            "pole": {"poles": [pole + 1 for pole in part.poles]},
        }
        return part._replace(**changes[fault])

    calls = []
    monkeypatch.setattr(_kernel, "sum_cells", damaged)
    with pytest.raises(ArithmeticError, match="do not fit"):
        linear_term(RationalPolytope(ieqs=cube_rows(7)))


def test_an_interrupted_sum_goes_on(monkeypatch):
    def interrupted(*arguments):
        if len(cells) == 1:
            cells.append(0)
            raise KeyboardInterrupt
        part = short_share(*arguments)
        cells.append(part.cones)
        return part

    cells, cube = [], RationalPolytope(ieqs=cube_rows(7))
    monkeypatch.setattr(_kernel, "sum_cells", interrupted)
    with pytest.raises(KeyboardInterrupt):
        linear_term(cube)
    assert linear_term(cube) == 7
    assert sum(cells) == 2**7


def test_a_prime_that_divides_an_index(monkeypatch):
    def recorded(size, units, unity=1):
        attempts.append(choose_primes(size, units, unity))
        return attempts[-1]

    attempts, prime = [], int(choose_primes(1, [1], 1)[0])
    monkeypatch.setattr(walk_sums, "choose_primes", recorded)
    points = [[QQ(x), QQ(y)] for x, y in [(0, 0), (2, 0), (2, 1), (1, prime)]]
    assert linear_term(RationalPolytope(points)) == by_pick(points, 1).coefficients[1]
    assert prime in attempts[0]
    assert prime not in attempts[-1]


def test_the_bounds_hold_for_true_coefficients():
    rng = Random("growth")
    for _ in range(30):
        dim, offset = rng.randint(1, 2), QQ(rng.choice([0, 1, -7, 10**6])) / 3
        question = Question(QQ(rng.randint(1, 9)), offset, interior=rng.random() < 0.5)
        forms = [[1] + [0] * (dim - 1) + [2]] * rng.randint(0, 1)
        known, degree = small_polytope(rng, dim, question, forms), dim + len(forms)
        q, reach = Integer(period(known.points)), max(map(sum, known.points))
        growth = Growth(dim, degree, q, reach, offset)
        if forms:
            sizes = growth.weighted_sizes(degree, (1 + 2 * growth.last_factor * reach).ceil())
        else:
            sizes = growth.count_sizes(dim, False)
        bounds = growth.bounds(sizes, 1, QQ(0), 1)
        for e, size, bound in zip(known.coefficients[::-1], sizes, bounds, strict=True):
            assert abs(e) * factorial(degree) * q**degree <= size
            integer = e * bound.bottom / bound.top
            assert integer.denominator() == 1
            assert abs(integer) <= bound.size


def test_a_huge_offset_gets_enough_primes():
    offset = 10**40 + QQ(1) / 3
    count = predicted(RationalPolytope(ieqs=cube_rows(3)), 2, offset=offset, algorithm="local")
    assert count == (10**40 + 3) ** 3
