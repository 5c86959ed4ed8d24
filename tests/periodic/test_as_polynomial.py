"""The methods that closed forms share with Sage's polynomials and numbers."""

from random import Random

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.infinity import infinity
from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.power_series_ring import PowerSeriesRing
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RealField

from sage_ehrhart_rational import ehrhart_top_terms

from ..enumeration import enumerated, random_polytope

RING = QQ["t"]
HALF = QQ(1) / 2
SEGMENT = Polyhedron([[0], [HALF]])


@pytest.mark.parametrize("dim", range(4))
def test_a_lattice_polytope_gives_the_interpolating_polynomial(dim):
    polytope = random_polytope(Random(dim), dim, dim + 2, 2, [1], ambient_dim=3)
    expected = RING.lagrange_polynomial([(n, enumerated(polytope, n)) for n in range(dim + 1)])
    whole = polytope.ehrhart_top_terms()
    assert whole.polynomial() == RING(whole) == expected
    assert whole.polynomial().parent() is RING(whole).parent() is RING
    assert QQ["z"](whole).list() == expected.list()
    assert (whole.degree(), whole.period(), whole(t=7)) == (dim, 1, expected(7))
    assert whole.coefficients() == expected.coefficients()
    assert whole.coefficients(sparse=False) == expected.list()
    top = whole.leading_coefficient()
    assert QQ(top) == expected[dim] and float(top) == float(expected[dim])
    assert RealField(90)(top) == RealField(90)(expected[dim])


def test_the_period_is_the_least():
    for seed in range(5):
        polytope = random_polytope(Random(seed), 2, 4, 3, (1, 2, 3, 4))
        whole = polytope.ehrhart_top_terms()
        rows = [[whole[i](n) for i in range(3)] for n in range(24)]
        assert whole.period() == next(p for p in range(1, 13) if rows[p:] == rows[:-p])
        assert whole.period_bound() % whole.period() == 0


def test_a_real_period_ignores_constant_coefficients():
    whole = ehrhart_top_terms([[0], [QQ(4) / 3]], dilation="real")
    assert whole.period() == whole.period_bound() == QQ(3) / 4


def test_a_coefficient_that_is_zero_only_as_a_function_does_not_count():
    whole = SEGMENT.ehrhart_top_terms()
    f, t = whole[0], whole.parent()(RING.gen())
    padded = whole + (f - 1) * (f - HALF) * t**3
    assert (padded.degree(), padded.coefficients()) == (1, [f, HALF])
    assert padded.h_star_vector() == whole.h_star_vector()
    zero = whole - whole
    assert (zero.degree(), zero.leading_coefficient(), zero.polynomial()) == (-1, 0, 0)


def test_what_is_not_known_or_not_constant_is_refused():
    whole, top = SEGMENT.ehrhart_top_terms(), SEGMENT.ehrhart_top_terms(1)
    assert (top.degree(), top.coefficients()) == (1, [HALF])
    for call in top.polynomial, (top - top).degree, lambda: top.coefficients(sparse=False):
        with pytest.raises(ValueError, match="needs all terms"):
            call()
    with pytest.raises(ValueError, match="degree 0 is not constant"):
        whole.polynomial()
    for call in lambda: RING(whole), lambda: float(whole[0]):
        with pytest.raises(TypeError, match="not constant"):
            call()
    with pytest.raises(ValueError, match="one variable t"):
        whole(x=7)
    with pytest.raises(TypeError, match="give one value"):
        whole(7, t=7)
    with pytest.raises(ValueError, match="n must be a finite rational number"):
        whole(infinity)
    assert whole(n=7) == whole(7)


@pytest.mark.parametrize("dilation", ["integer", "real"])
def test_a_variable_is_no_argument(dilation):
    whole = SEGMENT.ehrhart_top_terms(dilation=dilation)
    for form in whole, whole[0]:
        for variable in RING.gen(), 1 / RING.gen(), PowerSeriesRing(QQ, "q").gen():
            with pytest.raises(ValueError, match=r"takes a number, .* constituent\(r\)"):
                form(variable)
    assert whole(RING(7)) == 4


def test_a_long_form_in_full():
    whole = ehrhart_top_terms(
        random_polytope(Random(1), 2, 3, 10**40, [10**40 + 1]).vertices_list()
    )
    assert "<" in repr(whole) and "<" not in whole.str()
    assert whole[0].str().replace("n", "t") in whole.str()


def test_the_generating_function_in_a_variable():
    f = SEGMENT.ehrhart_quasi_coefficient(0)
    z, y = QQ["z"].gen(), QQ["x, y"].gen(1)
    for given, x in (z, z), ("z", z), (y, y), (z**2, z**2), (1 / z, 1 / z):
        assert f.generating_function(given) == (x / 2 + x**2) / (1 - x**2)
    for ring in PowerSeriesRing, LaurentSeriesRing:
        series = f.generating_function(ring(QQ, "q").gen())
        assert [series[n] for n in range(9)] == [0, *map(f, range(1, 9))]
    assert f.generating_function(RING(HALF)).contains_exact(QQ(2) / 3)
