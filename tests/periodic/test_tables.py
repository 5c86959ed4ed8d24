"""Formulas that come from tables: right, short, free of foreign primes, and the same each time."""

import re
from math import lcm, prod
from random import Random

import pytest
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

import cases
from sage_ehrhart_rational import StepPolynomialRing, ehrhart_top_terms
from sage_ehrhart_rational._periodic import from_values

from ..enumeration import random_polytope

RING = StepPolynomialRing()


def read(text, n):
    """The value of a printed formula."""
    text = re.sub(r"(\d)n", r"\1*n", text).replace("{", "frac(").replace("}", ")")
    text = re.sub(r"\d+", r"Q(\g<0>)", text).replace("^", "**")
    return eval(text, {"Q": QQ, "n": QQ(n), "frac": lambda x: x - x.floor()})


def foreign(f):
    own = f.period() * lcm(*(value.denominator() for value in f.values()))
    return ZZ(lcm(*map(int, re.findall(r"/(\d+)", f.str())))).prime_to_m_part(own)


def tables(rng):
    """Each with the most characters that its formula may have."""
    for q in 5, 12, 25, 50, 101, 210:
        yield [QQ(rng.randint(-9, 9)) for _ in range(q)], 30 * q
        slopes = [(rng.randrange(q), rng.randint(-9, 9)) for _ in range(3)]
        yield [QQ(sum(c * (j * n % q) for j, c in slopes)) for n in range(q)], 200
    for periods in (2, 25), (4, 6, 9), (7, 11, 13):
        rows = [[rng.randint(-9, 9) for _ in range(q)] for q in periods]
        table = [QQ(sum(row[n % len(row)] for row in rows)) for n in range(lcm(*periods))]
        yield table, 30 * sum(periods)
    for q, degree, length in (7, 2, 70), (101, 2, 70), (202, 3, 300), (1009, 5, 1500):
        yield [ZZ(3 * n % q).binomial(degree) / 1 for n in range(q)], 2 * length


def test_the_text_of_a_table():
    rng = Random("tables")
    for table, length in tables(rng):
        f = from_values(RING, table)
        text = f.str()
        assert all(read(text, n) == table[n] for n in rng.sample(range(len(table)), 5))
        assert RING._element(f._short_terms()).values() == f.values()
        assert foreign(f) == 1 and len(text) <= length
        assert text == from_values(RING, table * 2).str() == (f + 0).str()


@pytest.mark.parametrize("coins", [(1, 5, 10, 25), (1, 16, 20, 26), (5, 7, 20, 23, 25)])
def test_change_for_coins(coins):
    whole = cases.knapsack(coins).ehrhart_top_terms()
    ways = [1] + [0] * 100
    for coin in coins:
        for n in range(coin, 101):
            ways[n] += ways[n - coin]
    texts = [f.str() for f in whole.coefficients(sparse=False)]
    for n in 0, 37, 100:
        assert sum(read(text, n) * n**i for i, text in enumerate(texts)) == ways[n]
    assert prod(map(foreign, whole.coefficients())) == 1


def test_no_coefficient_prints_a_foreign_prime():
    rng = Random("foreign")
    for dim in 1, 2, 3:
        for denominators in (5,), (7,), (1, 2, 3), (4, 9), (47,):
            whole = random_polytope(rng, dim, dim + 1, 3, denominators).ehrhart_top_terms()
            assert prod(map(foreign, whole.coefficients())) == 1


def test_a_table_of_codimension_1_has_a_term_for_each_edge():
    points = [(10, 2), (17, -7), (12, -12), (-2, -12), (-14, 19)]
    f = ehrhart_top_terms([[QQ(x) / 101 for x in point] for point in points], 2)[1]
    assert from_values(RING, f.values()).str().count("{") == 5
