"""Input past a limit is refused by its name, and input just within it is read."""

import pytest
from sage.arith.misc import binomial, factorial
from sage.rings.rational_field import QQ

from sage_ehrhart_rational import read_polytope
from sage_ehrhart_rational._files import expressions, limits

FILES = {
    "bytes": (lambda: " " * limits.MAX_BYTES + "1", "32 MB"),
    "words": (lambda: "1 " * (limits.MAX_ENTRIES + 1), "entries.*5000000"),
    "commas": (lambda: "amb_space 1 cone [[" + "1," * limits.MAX_ENTRIES, "entries.*5000000"),
    "shortcuts": (lambda: "amb_space 2000" + " nonnegative" * 3000, "entries.*5000000"),
    "units": (lambda: "amb_space 2000" + " cone unit_matrix" * 2, "entries.*5000000"),
    "columns": (lambda: "0 2002", "dimension is 2000"),
    "long header": (lambda: "begin\n1 2002 integer\n" + "1 " * 10**6, "dimension is 2000"),
    "digits": (lambda: "1 2\n1 " + "7" * (limits.MAX_DIGITS + 1), "digits.*1000000"),
    "exponent": (lambda: "1 2\n1 1e-2000000", "digits.*1000000"),
    "exponents": (lambda: "1000 2\n" + "1 1E+100000\n" * 1000, "line 102: .*exponents.*10000000"),
    "range": (lambda: "amb_space 2000 cone 1 sparse 1..2000:1e99999;", "digits.*100000000"),
    "denominator": (lambda: "1 2000\n1e-99999" + " 1" * 1999, "digits.*100000000"),
    "knapsack": (lambda: "2000\n1e-99999" + " 1" * 1999, "digits.*100000000"),
    "lattice": (lambda: "amb_space 1001 congruences 1 sparse 1002:2;", "limit of 1000 "),
    "cone": (lambda: "amb_space 1001 inequalities 1 sparse 1..2:1;", "limit of 1000 "),
    "point": (lambda: "V-representation begin 1 1002 integer" + " 1" * 1002 + " end", "of 1000 "),
}


@pytest.mark.parametrize("name", FILES)
def test_a_file_past_a_limit(tmp_path, name):
    text, limit = FILES[name]
    (tmp_path / "a").write_text(text())
    with pytest.raises(ValueError, match=limit):
        read_polytope(tmp_path / "a", lazy=True)


@pytest.mark.parametrize(
    "text",
    [
        "amb_space 1001 total_degree",
        "amb_space 1001 nonnegative",
        "amb_space 1001 inhom_equations 1 sparse 1..1001:1 1002:-1;",
        "1001\n" + "1 " * 1001,
    ],
    ids=range(4),
)
def test_a_long_knapsack_is_read(tmp_path, text):
    (tmp_path / "a").write_text(text)
    polytope = read_polytope(tmp_path / "a", lazy=True)
    assert polytope.ehrhart_quasi_coefficient(1000, 1) == 1 / factorial(1000)


def linear(first, last):
    return "(" + "+".join(f"x{i}" for i in range(first, last + 1)) + ")"


@pytest.mark.parametrize(
    "text, dim, limit",
    [
        (linear(1, 20) + "^7", 20, "products.*1000000"),
        ("(x1 + 10^9999)^999", 1, "products.*1000000"),
        (linear(1, 60) + "*" + linear(61, 120), 2000, "of terms.*2500"),
        ("x1^500*x1^501", 1, "degree.*1000"),
        ("10^999999*10^999999", 1, "digits.*1000000"),
        ("(" * 201 + "1" + ")" * 201, 1, "nested.*200"),
    ],
    ids=range(6),
)
def test_a_formula_past_a_limit(text, dim, limit):
    with pytest.raises(ValueError, match=limit):
        expressions.polynomial(text, dim)


@pytest.mark.parametrize("entry", ["10^999999", "1e999999"])
def test_the_entries_of_a_matrix_share_one_limit(entry):
    with pytest.raises(ValueError, match="products"):
        expressions.matrix(";".join([entry] * 100))


def test_formulas_within_the_limits():
    assert expressions.polynomial("(x1 + x2)^1000", 2)[400, 600] == binomial(1000, 400)
    assert expressions.number("10^999999 + (-1)^10^99") == QQ(10) ** 999999 + 1
    assert expressions.number("(" * 200 + "7" + ")" * 200) == 7
