"""The parser of numbers and polynomials, against Sage's printing and Python's arithmetic."""

import random
import re
from fractions import Fraction

import pytest
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from sage_ehrhart_rational._files import expressions

RING = PolynomialRing(QQ, "x1, x2, x3")
x1, x2, x3 = RING.gens()


@pytest.mark.parametrize("seed", range(20))
def test_a_printed_polynomial_is_read_back(seed):
    rng = random.Random(seed)
    terms = {
        tuple(rng.randint(0, 4) for _ in range(3)): QQ(rng.randint(-9, 9)) / rng.randint(1, 9)
        for _ in range(rng.randint(0, 8))
    }
    expected = RING(terms)
    assert expressions.polynomial(str(expected), 3) == expected
    assert expressions.polynomial(re.sub(r"x(.)", r"x[\1]", str(expected)), 3) == expected
    assert expressions.polynomial(str([[c, list(e)] for e, c in terms.items()]), 3) == expected


@pytest.mark.parametrize("seed", range(30))
def test_precedence_is_that_of_python(seed):
    rng = random.Random(seed)

    def formula(depth):
        if not depth:
            return str(rng.randint(1, 9))
        form = rng.choice(["{} + {}", "{} - {}", "{} * {}", "-{} / 7", "({}) * -{}", "-({})**2"])
        return form.format(formula(depth - 1), formula(depth - 1))

    text = formula(4)
    expected = eval(re.sub(r"[0-9]", r"Fraction(\g<0>)", text), {"Fraction": Fraction})
    assert expressions.number(text) == QQ(str(expected))


@pytest.mark.parametrize("exponent", range(9))
def test_powers_are_those_of_sage(exponent):
    for base in (x1 - 2, x1 + x2 / 2 - x3 + 1, x1**2 + x1 + 1, -x2, RING(-1), RING(0)):
        assert expressions.polynomial(f"({base})^{exponent}", 3) == base**exponent


def test_spellings():
    assert expressions.number("2^3^2 + 2^-1 - 1E2 + .25") == QQ("1651/4")
    assert expressions.number("10^5000") == QQ(10) ** 5000
    assert expressions.polynomial("(X1 - x_2)^2/2", 3) == (x1 - x2) ** 2 / 2
    assert expressions.polynomial(" + ".join(["x3"] * 3000), 3) == 3000 * x3
    for text in ["-1/2,3", "(-1/2, 3)", "[-0.5 3]"]:
        assert expressions.vector(text) == [QQ("-1/2"), 3]
    for text in ["2,0;1,1", "2 0; 1 1", "[[2, 0], [1, 1]]"]:
        assert expressions.matrix(text) == [[2, 0], [1, 1]]


@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "found the end"),
        ("x0", "x1 to x3"),
        ("x4", "x1 to x3"),
        ("__import__('os')", "x1 to x3"),
        ("2 x1", "an operator"),
        ("(x1", r"'\)'"),
        ("1/0", "nonzero number"),
        ("1/x1", "nonzero number"),
        ("x1^(1/2)", "integer"),
        ("2^x1", "integer"),
        ("9^9^9^9", "too large"),
        ("(x1 + x2 + x3 + 1)^999", "too large"),
        ("x1^10^9", "degree"),
        ("1e999999999", "exponent"),
        pytest.param("(" * 5000, "nested", id="deep"),
        ("[[1, [1, 1]]]", "3 exponents"),
        ("[[1, 123]]", "3 exponents"),
        ("[[1, [2, [1, 1, 1]]]]", "3 exponents"),
    ],
)
def test_faults(text, cause):
    with pytest.raises(ValueError, match=cause):
        expressions.polynomial(text, 3)
