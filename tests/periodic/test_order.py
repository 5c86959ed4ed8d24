"""Inequalities between step polynomials, against their values."""

import operator
from fractions import Fraction
from random import Random

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.library import polytopes
from sage.rings.rational_field import QQ

from .test_step import HUGE, INTEGER, REAL, naive, part, random_terms

ORDERS = operator.lt, operator.le, operator.gt, operator.ge


def test_ehrhart_positivity():
    """Reeve's tetrahedron of height h has the linear coefficient 2 - h/6."""
    reeve = Polyhedron([[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 13]]).ehrhart_top_terms()
    assert reeve[1] < 0 < reeve[2] and Fraction(-1, 6) <= reeve[1] and not reeve[1] > 0
    assert min(reeve.coefficients()) == QQ(-1) / 6
    assert sorted(polytopes.cube().ehrhart_top_terms().coefficients()) == [1, 6, 8, 12]


@pytest.mark.parametrize("ring", [INTEGER, REAL], ids=["integer", "real"])
def test_an_answer_holds_at_every_n(ring):
    rng, seen = Random("order"), set()
    points = range(12) if ring is INTEGER else [Fraction(k, 8) for k in range(96)]
    for _ in range(40):
        terms = random_terms(rng, (2, 3, 4), count=rng.randint(1, 3))
        f, values = ring._from_terms(terms), [naive(terms, n) for n in points]
        for bound in min(values), max(values), min(values) - 1, QQ(0):
            for order in ORDERS:
                truths = {order(value, bound) for value in values}
                try:
                    seen.add(answer := order(f, bound))
                except ValueError as error:
                    assert ring is REAL or (len(truths) == 2 and "but not at" in str(error))
                    seen.add(None)
                else:
                    assert truths == {answer}
    assert seen == {True, False, None}


def test_functions_that_cross_are_never_sorted():
    for call in min, max, sorted:
        with pytest.raises(ValueError, match=r"holds at n = \d but not at n = \d"):
            call([part("1/2"), part("1/2", "1/2")])
    assert max(part("1/2") + 1, part("1/3")) == part("1/2") + 1


def test_a_huge_period():
    x = part(QQ(5) / HUGE)
    assert 0 <= x < 1 and 1 - x > 0 and x * INTEGER._integrality(QQ(5) / HUGE) <= 0
    with pytest.raises(ValueError, match="but not at n = 0"):
        _ = x > 0
    with pytest.raises(ValueError, match=r"cannot decide .* above 100000"):
        _ = x - x**2 >= 0
