"""Step polynomials against their definition, evaluated with Python's fractions."""

import random
from fractions import Fraction
from math import prod

import pytest

from sage_ehrhart_rational._periodic import StepPolynomialRing

# isort: split
from sage.misc.latex import latex
from sage.misc.sage_unittest import TestSuite as SageTestSuite
from sage.rings.qqbar import AA, QQbar
from sage.rings.rational_field import QQ
from sage.rings.real_arb import RealBallField

from cases import WHOLE

INTEGER, REAL = StepPolynomialRing("integer"), StepPolynomialRing("real")
HUGE = 10**12 + 39


def part(r, s=0, ring=INTEGER):
    return ring._fractional_part(QQ(r), QQ(s))


def random_terms(rng, denominators, count=4):
    def factor():
        q = rng.choice(denominators)
        r = Fraction(rng.randint(-q, q + 1), q)
        return (r, rng.choice([0, 0, Fraction(rng.randint(-5, 5), 4)])), rng.randint(1, 2)

    return [
        (tuple(factor() for _ in range(rng.randint(0, 2))), Fraction(rng.randint(-9, 9), 7))
        for _ in range(count)
    ]


def naive(terms, n):
    return QQ(sum(c * prod(((r * n + s) % 1) ** e for (r, s), e in m) for m, c in terms))


@pytest.mark.parametrize("ring", [INTEGER, REAL], ids=["integer", "real"])
def test_sage_test_suite(ring):
    for thing in ring, ring.an_element(), ring.zero(), part(QQ(5) / HUGE, ring=ring):
        SageTestSuite(thing).run(raise_on_failure=True)


@pytest.mark.parametrize("denominators", [(2, 3, 4), (5, 7, 11, 13, 17), (6, HUGE)])
@pytest.mark.parametrize("ring", [INTEGER, REAL], ids=["integer", "real"])
def test_arithmetic_and_simplification_keep_the_values(ring, denominators):
    rng = random.Random(1)
    for _ in range(12):
        a, b = random_terms(rng, denominators), random_terms(rng, denominators)
        f, g = ring._from_terms(a), ring._from_terms(b)
        h = f * g - g / 3 + 2
        short = h._simplified()
        assert short._size() <= h._size()
        assert short == h and hash(short) == hash(h)
        for n in [0, 1, -6, 10**100 + 1, *(rng.randint(-60, 60) for _ in range(10))]:
            n = Fraction(n, rng.choice([1, 2, 5]) if ring is REAL else 1)
            assert short(n) == h(n) == naive(a, n) * naive(b, n) - naive(b, n) / 3 + 2


def test_values_and_least_period():
    rng = random.Random(2)
    for ring in [INTEGER, REAL] * 15:
        terms = random_terms(rng, (2, 3, 4, 6), count=rng.choice([2, 40]))
        expected = [naive(terms, n) for n in range(12)]
        period = next(p for p in range(1, 13) if expected == expected[:p] * (12 // p))
        f = ring._from_terms(terms)
        assert f.values() == expected[:period]
        if ring is INTEGER:
            assert f.period() == period and f.period_bound() % period == 0


def test_tables_come_back():
    rng = random.Random(3)
    for q in [*range(1, 20), 36, 37, 60, 2000]:
        for values in (
            [QQ(rng.randint(-9, 9)) / 4 for _ in range(q)],
            [QQ(n == q // 3) for n in range(q)],
            [QQ(7 * n % q) ** 3 + (n == 0) for n in range(q)],
            [QQ(n % 4 * (q % 4 == 0) + (n % 5) ** 2 * (q % 5 == 0)) for n in range(q)],
        ):
            formula = INTEGER._from_values(values * 2) + 0  # the sum forgets the table
            assert formula.values() * (q // formula.period()) == values
            assert all(formula(n) == values[n] for n in range(0, q, 1 + q // 20))


def test_long_powers_stay_short():
    values = [QQ(n**3 % 53) for n in range(101)]
    power = INTEGER._from_values(values) ** 8
    assert power.values() == [value**8 for value in values]
    assert len(power._terms) <= 102


def test_text_and_latex():
    thin = [QQ(row[0]) for row in WHOLE["thin-triangle"]["constituents"]]
    assert repr(INTEGER._from_values(thin)) == "1 - 2*{5n/28} + {5n/28}^2"
    assert repr(INTEGER._from_values([1, QQ(1) / 2])) == "1 - {n/2}"
    assert repr(part("1/2") ** 2) == "1/2*{n/2}"
    assert repr(part("1/3") + part("1/3", "1/3") + part("1/3", "2/3")) == "1"
    assert repr(part(3, "5/4")) == "1/4"
    assert repr(part("15/28")) == "{15n/28}"
    assert repr(part("-13/28", ring=REAL)) == "{-13n/28}"
    assert repr(part(2, "-1/3", REAL)) == "{(6n - 1)/3}"
    assert repr(part(1, 0, REAL) + part(1, "1/2", REAL) - part(2, 0, REAL)) == "1/2"
    assert latex(1 - part("5/28") ** 2 / 3) == r"1 - \frac{1}{3} \left\{\frac{5n}{28}\right\}^{2}"


def test_sums_of_small_periods_stay_apart():
    values = [QQ(row[0]) for row in WHOLE["denumerant-1-2-3-4-5"]["constituents"]]
    assert "/60}" not in repr(INTEGER._from_values(values))


def test_a_long_form_prints_a_summary():
    f = INTEGER.sum(part(QQ(j**3) / HUGE) / j for j in range(1, 1000))
    assert "999 terms" in repr(f) and str(HUGE) in repr(f)
    assert len(repr(f)) < 200 and len(latex(f)) < 200


def test_integrality():
    for r, s in [("2/3", "1/3"), ("1/2", "1/3"), ("3/4", "1/2"), (2, 0), (0, "1/2"), (0, 1)]:
        r, s = QQ(r), QQ(s)
        for ring, step in (INTEGER, 1), (REAL, QQ(1) / 6):
            f = ring._integrality(r, s)
            assert all(f(k * step) == ((r * k * step + s).denominator() == 1) for k in range(24))


def test_equality_agrees_with_the_table():
    """Products of indicators vanish nearly everywhere, so samples cannot tell."""
    rng = random.Random(4)
    for _ in range(60):
        q = rng.choice([101, 120, 210])
        slopes = [(QQ(rng.choice([2, 4, 6, -2])) / q, QQ(rng.randrange(q)) / q) for _ in range(2)]
        if rng.random() < 0.5:
            slopes[1] = slopes[1][0], slopes[1][0] * slopes[0][1] / slopes[0][0]
        f = prod(INTEGER._integrality(r, s) for r, s in slopes)
        somewhere = any(
            all((r * n + s).denominator() == 1 for r, s in slopes) for n in range(6 * q)
        )
        assert (f != 0) == somewhere == bool(f)


def test_equality_with_a_huge_period():
    x, small = part(QQ(5) / HUGE), part("1/2")
    assert (x + 1) * (x - 1) == x**2 - 1
    assert x * INTEGER._integrality(QQ(5) / HUGE) == 0
    assert INTEGER._integrality(QQ(5) / HUGE, QQ(123456789) / HUGE) != 0
    rough = x + part(QQ(31415926535) / HUGE)
    assert rough * small**2 == rough * small / 2
    primes = [101, 103, 107, 109]
    assert INTEGER.sum(part(QQ(1) / p) * INTEGER._integrality(QQ(1) / p) for p in primes) == 0


def test_undecided_equality_is_refused():
    q = 1009
    f = part(QQ(1) / q) * part(QQ(400) / q) * INTEGER._integrality(QQ(317) / q)
    with pytest.raises(ValueError, match=r"1009.*limit of 10\b.*is_zero\(limit="):
        f.is_zero(limit=10)
    assert f.is_zero(limit=q)
    g = part(QQ(1) / HUGE) * INTEGER._integrality(QQ(31415926535) / HUGE)
    with pytest.raises(ValueError, match="cannot decide"):
        bool(g == 0)


def test_numbers_compare_and_hash_alike():
    half = part("1/2") + part("1/2", "1/2")
    assert half == QQ(1) / 2 and half == Fraction(1, 2) and half != 1 and half != "1/2"
    assert hash(half) == hash(QQ(1) / 2) and QQ(half) == QQ(1) / 2
    assert part("1/3") / half == 2 * part("1/3")
    with pytest.raises(ValueError, match="not constant"):
        1 / part("1/3")


def test_a_real_form_restricts_to_the_integers():
    assert part("3/2", ring=REAL) != part("1/2", ring=REAL)
    assert part("3/2", ring=REAL) == part("1/2")
    assert part(-1, ring=REAL) != 1 - part(1, ring=REAL)
    with pytest.raises(ValueError, match="dilation='real'"):
        REAL(part("1/2"))


def test_real_periods():
    x = part("5/28", ring=REAL)
    assert x.period() == x.period_bound() == QQ(28) / 5
    doubled = x + part("5/28", "1/2", REAL)
    assert (doubled.period(), doubled.period_bound()) == (QQ(14) / 5, QQ(28) / 5)
    assert (doubled - part("5/14", ring=REAL)).period() == 1
    assert (x * (1 - x)).period() == QQ(28) / 5
    assert (REAL._integrality(QQ(2)) + REAL._integrality(QQ(2), QQ(1) / 2)).period() == QQ(1) / 4


def test_irrational_arguments():
    f = part(3, "1/2", REAL) * part(-1, ring=REAL)
    root = AA(2).sqrt()
    assert f(root) == (3 * root + QQ(1) / 2 - 4) * (2 - root)
    assert f(root**2) == 0
    with pytest.raises(ValueError, match="real number"):
        f(QQbar(-1).sqrt())


def test_symbolic_arguments():
    symbolic = pytest.importorskip("sage.symbolic.ring").SR
    f = part("3/2", ring=REAL)
    assert f(symbolic("pi")) == symbolic("3*pi/2 - 4")
    assert f(symbolic("sqrt(2)")) == symbolic("3*sqrt(2)/2 - 2")
    with pytest.raises(TypeError, match="exact"):
        f(symbolic("pi + 0.5"))


def test_bad_arguments():
    for n in QQ(1) / 2, AA(2).sqrt():
        with pytest.raises(ValueError, match="dilation='real'"):
            part("1/2")(n)
    for ring in INTEGER, REAL:
        with pytest.raises(TypeError, match="exact"):
            part("1/2", ring=ring)(2.0)
    with pytest.raises(ValueError, match="dilation"):
        StepPolynomialRing("rational")
    with pytest.raises(ValueError, match="limit"):
        part("1/2").values(limit=0)


@pytest.mark.parametrize("method", ["period", "values", "generating_function"])
def test_listings_have_a_limit(method):
    with pytest.raises(ValueError, match=f"{HUGE}.*100000.*limit="):
        getattr(part(QQ(1) / HUGE), method)()
    with pytest.raises(ValueError, match="limit of 6"):
        getattr(part("1/7"), method)(limit=6)
    assert getattr(part("1/7"), method)(limit=7) == getattr(part("1/7"), method)()


def test_generating_function_expands_to_the_values():
    f = INTEGER._from_terms(random_terms(random.Random(5), (3, 4)))
    function = f.generating_function()
    partial = function.numerator().parent()([0, *map(f, range(1, 40))])
    assert (function.numerator() - partial * function.denominator()).valuation() >= 40


@pytest.mark.parametrize("t", ["1/2", "-2/3", "99/100", "1/1000000000000000000000000000000"])
@pytest.mark.parametrize("prec", [10, 53, 300])
def test_balls_are_right_and_tight(t, prec):
    t = QQ(t)
    f = INTEGER._from_terms(random_terms(random.Random(6), (7, 9, 11), count=8))
    # The second is n/10^100 until the tail is far below the radius.
    for g, exact in (f, f.generating_function()(t)), (part(QQ(10) ** -100), t / (1 - t) ** 2):
        exact /= 1 if g is f else 10**100
        ball = g.generating_function(t, prec)
        assert ball.parent() is RealBallField(prec)
        assert ball.contains_exact(exact) and ball.accuracy() >= prec - 3


def test_balls_survive_cancellation():
    x = part(QQ(1) / HUGE)
    f = 10**200 * (part(QQ(2) / HUGE) - 2 * x) + x / 10**200  # the bracket is 0 for small n
    ball = f.generating_function(QQ(1) / 2)
    assert ball.contains_exact(QQ(2) / HUGE / 10**200) and ball.accuracy() >= 50


def test_balls_at_the_edges():
    near_one = 1 - QQ(10) ** -30
    exact = near_one / 2 / (1 - near_one**2)
    assert part("1/2").generating_function(near_one).contains_exact(exact)
    assert part("1/2").generating_function(0).is_zero()
    rare = INTEGER._integrality(QQ(1) / HUGE).generating_function(QQ(1) / 2)
    assert rare.contains_zero() and 0 < rare.rad() < 2**-100
    with pytest.raises(ValueError, match="limit="):
        part(QQ(1) / HUGE).generating_function(near_one)
    with pytest.raises(ValueError, match=r"\|t\| < 1"):
        part("1/2").generating_function(-1)
