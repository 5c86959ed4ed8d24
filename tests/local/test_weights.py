"""Putting affine forms for the variables of a weight."""

from math import prod
from random import Random

import pytest

from sage_ehrhart_rational._local.weights import _substituted


def value(polynomial, point):
    return sum(c * prod(map(pow, point, exponents)) for exponents, c in polynomial.items())


@pytest.mark.parametrize("size", [1, 3, 3100])
def test_any_number_of_variables_is_substituted(size):
    rng = Random(size)
    factors = [rng.choices(range(size), k=rng.randrange(6)) for _ in range(8)]
    polynomial = {tuple(map(own.count, range(size))): rng.randint(1, 9) for own in factors}
    forms = [{key: rng.randint(-9, 9) for key in [(1, 0), (0, 1), (0, 0)]} for _ in range(size)]
    result = _substituted(polynomial, forms, (0, 0))
    for point in (0, 0), (2, -3), (101, 10**9):
        assert value(result, point) == value(polynomial, [value(form, point) for form in forms])
