"""Knapsack coefficients against the closed forms of LattE's ``top-ehrhart-knapsack``."""

import math
import random
from fractions import Fraction

import pytest
from sage.rings.rational_field import QQ

import cases
from cases import latte

needs_latte = pytest.mark.skipif(not latte.available(), reason=latte.MISSING)


def random_weights(seed):
    """Coprime as a whole, as LattE demands, but with many partial common divisors."""
    rng = random.Random(f"latte knapsack {seed}")
    while True:
        size = rng.randint(3, 5)
        weights = [rng.choice([1, 2, 3, 4, 6, 10]) * rng.randint(1, 9) for _ in range(size)]
        if math.gcd(*weights) == 1:
            return weights


def ours(polyhedron, codim, n):
    return polyhedron.ehrhart_quasi_coefficient(codim=codim, n=n, algorithm="local")


def test_formulas_are_read_exactly():
    formula = "(-1/3) - 2 - ((MOD(t * (-1/4), 1))*(6))^(2)/(2) * 3"
    assert latte.evaluate(formula, 1) == Fraction(-1, 3) - 2 - Fraction(9, 2) ** 2 / 2 * 3
    assert latte.evaluate("(" * 5000 + "t" + " + 1)" * 5000, 7) == 5007


@needs_latte
@pytest.mark.parametrize("seed", range(12))
def test_every_coefficient_of_a_random_knapsack(seed):
    weights = random_weights(seed)
    formulas = latte.top_ehrhart_knapsack(weights, len(weights) - 1, all_above=True)
    assert sorted(formulas) == list(range(len(weights)))
    polyhedron = cases.knapsack(weights)
    for codim, formula in formulas.items():
        closed_form = ours(polyhedron, codim, None)
        for n in [0, 30 + seed, 10**30 + seed]:
            expected = QQ(latte.evaluate(formula, n))
            assert ours(cases.knapsack(weights), codim, n) == expected
            assert closed_form(n) == expected


@needs_latte
@pytest.mark.parametrize(
    "name",
    [
        "random-50-easy",
        "random-50",
        *(pytest.param(x, marks=pytest.mark.slow) for x in ["parts-20", "parts-30", "random-30"]),
    ],
)
def test_named_knapsack(name):
    case = cases.KNAPSACKS[name]
    codim = case["codim"]
    formulas = latte.top_ehrhart_knapsack(case["weights"], codim, False, timeout=300)
    polyhedron = cases.polyhedron(case)
    for n in [0, 1000003]:
        assert ours(polyhedron, codim, n) == QQ(latte.evaluate(formulas[codim], n))
