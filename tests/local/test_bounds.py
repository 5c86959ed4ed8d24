"""Ordinary input at the bounds that results and resources rest on, and their fallbacks."""

import pytest
from sage.rings.rational_field import QQ

from sage_ehrhart_rational import RationalPolytope
from sage_ehrhart_rational._local.bounds import TooFewPrimes, choose_primes

from ..sweep.truths import by_pick


def test_a_residue_class_may_have_no_prime():
    with pytest.raises(TooFewPrimes):
        choose_primes(1, [], 7731431)


def test_a_polygon_whose_characters_have_no_prime_in_common():
    points = [[QQ(x), QQ(y)] for x, y in [(3, 4), (48, 10), (50, 41), (10, 41)]]
    assert RationalPolytope(points).lattice_point_sum() == 1455
    assert sum(by_pick(points, 1).coefficients) == 1455
