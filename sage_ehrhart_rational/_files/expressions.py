"""Numbers and polynomials as they are typed in a command or a file. Nothing is run as code."""

from __future__ import annotations

import json
import re
import struct
from collections.abc import Iterable
from functools import reduce
from math import log2
from typing import Any

from sage.rings.integer import Integer
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from . import limits
from .text import FileError, Word, admit, plain, rational

_TOKEN = re.compile(r"[0-9.]+(?:e[+-]?[0-9]+)?|x\[[0-9]+\]|\w+|\*\*|\S")
_VARIABLE = re.compile(r"x(?:_?([0-9]{1,9})|\[([0-9]{1,9})\])")
_FIELD_BITS = 16
_ZERO, _ONE = Rational(0), Rational(1)
_MAX_BITS = int(limits.MAX_DIGITS * log2(10)) + 1
_TOO_LONG = f"a number is too large: it has more digits than the limit of {limits.MAX_DIGITS}"
_TOO_DEEP = f"the formula is nested more deeply than the limit of {limits.MAX_NESTING}"

# A key has the degree in its lowest field of bits, and then the exponents. So products add keys.
_Terms = dict[int, Rational]
Polynomial = Any


def number(text: str) -> Rational:
    """A rational number such as ``-7/2``, ``0.25`` or ``10^100 + 1``."""
    return _Parser(0).read(text).get(0, _ZERO)


def vector(text: str) -> list[Rational]:
    """Numbers between commas, or else between spaces."""
    return _vector(text, _Parser(0))


def matrix(text: str) -> list[list[Rational]]:
    """Vectors between semicolons, or a list of lists."""
    parser = _Parser(0)
    return [_vector(row, parser) for row in re.split(r";|\]\s*,\s*\[", text)]


def _vector(text: str, parser: _Parser) -> list[Rational]:
    text = text.strip(" []")
    if re.fullmatch(r"\([^()]*\)", text):
        text = text[1:-1]
    entries = text.split(",") if "," in text else text.split()
    return [parser.read(entry).get(0, _ZERO) for entry in entries]


def polynomial(text: str, dim: int) -> Polynomial:
    """A polynomial in ``x1, ..., x<dim>``, as a formula or as LattE's list of monomials."""
    terms, fields = _Parser(dim).read(text), struct.Struct(f"<{dim + 1}H")
    listed = {fields.unpack(key.to_bytes(fields.size, "little"))[1:]: c for key, c in terms.items()}
    return _ring(dim)(listed if dim else terms.get(0, 0))


def with_variables(value: Polynomial, dim: int) -> Polynomial:
    """The same polynomial in ``x1, ..., x<dim>``. No later variable may occur."""
    terms = {(*key, *[0] * dim)[:dim]: c for key, c in value.dict().items()}
    return _ring(dim)(terms) if dim else sum(terms.values(), QQ(0))


def _ring(dim: int) -> Any:
    return PolynomialRing(QQ, dim, [f"x{i + 1}" for i in range(dim)])


def _as_formula(text: str, dim: int) -> str:
    """The sum that ``[[coefficient, [exponents]], ...]`` stands for."""
    try:
        terms = ["0"]
        for coefficient, exponents in json.loads(re.sub(r"[^\s,\[\]]+", r'"\g<0>"', text)):
            if not isinstance(exponents, list) or len(exponents) != dim:
                raise TypeError
            powers = (f"*x{i}^(" + e + ")" for i, e in enumerate(exponents, 1) if e != "0")
            terms.append("(" + coefficient + ")" + "".join(powers))
    except (ValueError, TypeError):
        raise ValueError(f"expected LattE's list [[coefficient, [{dim} exponents]], ...]") from None
    return "+".join(terms)


class _Parser:
    """Recursive descent over sums, products, signs and powers.

    It multiplies terms itself, since Sage's products cannot be stopped at a limit. All that one
    parser reads shares the limit on products.
    """

    def __init__(self, dim: int) -> None:
        self.dim, self.depth, self.products = dim, 0, 0.0
        self.most_terms = min(limits.MAX_TERMS, limits.MAX_ENTRIES // (dim or 1))

    def read(self, text: str) -> _Terms:
        text = re.sub(r"x\s*\[\s*([0-9]+)\s*\]", r"x[\1]", plain(text).lower().strip())
        try:
            admit(text)
            text = _as_formula(text, self.dim) if text.startswith("[") else text
            self.rest = (match[0] for match in _TOKEN.finditer(text))
            self.ahead = next(self.rest, "")  # the empty token marks the end
            value = self.sum()
            while self.dim and self.take("|"):  # between Normaliz's factors
                value = self.times(value, self.sum())
        except FileError as error:
            raise ValueError(str(error)) from None
        except RecursionError:
            raise ValueError(_TOO_DEEP) from None
        self.expect("", "an operator")
        return value

    def take(self, *choices: str) -> str | None:
        if self.ahead not in choices:
            return None
        token, self.ahead = self.ahead, next(self.rest, "")
        return token

    def expect(self, token: str, name: str) -> None:
        if self.take(token) is None:
            raise self.unexpected(name)

    def unexpected(self, name: str) -> ValueError:
        found = Word(self.ahead, 1) if self.ahead else "the end"
        return ValueError(f"expected {name}, found {found}")

    def sum(self) -> _Terms:
        summands = [self.product()]
        while self.ahead in ("+", "-"):
            summands.append(self.product())
        if len(summands) == 1:
            return summands[0]
        self.spend(sum(map(len, summands)), _bits(*summands))
        return self.collected((0, _ONE, terms) for terms in summands)

    def product(self) -> _Terms:
        value = self.factor()
        while operator := self.take("*", "/"):
            other = self.factor()
            value = self.times(value, other if operator == "*" else self.power(other, -1))
        return value

    def factor(self) -> _Terms:
        if self.depth > limits.MAX_NESTING:
            raise ValueError(_TOO_DEEP)
        self.depth += 1
        if sign := self.take("+", "-"):
            value = self.factor() if sign == "+" else self.times({0: -_ONE}, self.factor())
        else:
            value = self.atom()
            if self.take("^", "**"):
                exponent = self.factor()
                if any(exponent) or not exponent.get(0, _ZERO).is_integer():
                    raise ValueError("an exponent must be an integer")
                value = self.power(value, int(exponent.get(0, 0)))
        self.depth -= 1
        return value

    def atom(self) -> _Terms:
        if self.take("("):
            value = self.sum()
            self.expect(")", "')'")
            return value
        word, variable = Word(self.ahead, 1), _VARIABLE.fullmatch(self.ahead)
        if variable and 1 <= (index := int(variable[1] or variable[2])) <= self.dim:
            value = {1 + (1 << _FIELD_BITS * index): _ONE}
        elif word.is_number:
            value = {0: c} if (c := rational(word)) else {}
            self.spend(1, _bits(value))
        else:
            raise self.unexpected(
                f"a number or one of x1 to x{self.dim}" if self.dim else "a number"
            )
        self.take(self.ahead)
        return value

    def power(self, base: _Terms, exponent: int) -> _Terms:
        if exponent < 0 and list(base) != [0]:
            raise ValueError("only a nonzero number can divide")
        _admit("degree", exponent * _degree(base), limits.MAX_DEGREE)
        if len(base) > 1 and exponent:
            half, rest = self.power(base, exponent // 2), exponent - exponent // 2
            if len(half) < rest * len(base):  # squaring is cheaper
                half, rest = self.times(half, half), exponent % 2
            return reduce(self.times, [base] * rest, half)
        key, c = next(iter(base.items()), (0, _ZERO))
        if not key and c.height() == 1 and exponent:
            exponent = 2 - exponent % 2
        if abs(exponent) * (c.height().nbits() - 1) > _MAX_BITS:
            raise ValueError(_TOO_LONG)
        return self.times({0: _ONE}, {key * exponent: c**exponent})

    def times(self, left: _Terms, right: _Terms) -> _Terms:
        _admit("degree", _degree(left) + _degree(right), limits.MAX_DEGREE)
        self.spend(len(left) * len(right), _bits(left) + _bits(right))
        short, long = sorted((left, right), key=len)
        return self.collected((key, c, long) for key, c in short.items())

    def collected(self, multiples: Iterable[tuple[int, Rational, _Terms]]) -> _Terms:
        """The sum of the products of a key, a coefficient and a polynomial."""
        total: _Terms = {}
        for shift, factor, terms in multiples:
            for key, c in terms.items():
                total[key + shift] = total.get(key + shift, _ZERO) + factor * c
            _admit("number of terms", len(total), self.most_terms)
        return {key: c for key, c in total.items() if c}

    def spend(self, products: int, bits: int) -> None:
        """Long keys and long numbers count for more. A single short product is free."""
        if bits > _MAX_BITS:
            raise ValueError(_TOO_LONG)
        self.products += (products - 1) * (1 + self.dim / 200) + products * (bits / 1000) ** 1.5
        _admit("number of products of terms", self.products, limits.MAX_PRODUCTS)


def _bits(*polynomials: _Terms) -> int:
    """A bound on the coefficients over their common denominator, or some number above the limit."""
    coefficients = [c for terms in polynomials for c in terms.values()]
    common = Integer(1)
    for denominator in set(map(Rational.denominator, coefficients)):
        if common.nbits() <= _MAX_BITS:
            common = common.lcm(denominator)
    top = max(map(Integer.nbits, map(Rational.numerator, coefficients)), default=1)
    return max(int(top + common.nbits() - 2), 0)


def _degree(terms: _Terms) -> int:
    return max((key & (1 << _FIELD_BITS) - 1 for key in terms), default=0)


def _admit(name: str, size: float, limit: int) -> None:
    if size > limit:
        raise ValueError(f"the formula is too large: its {name} is above the limit of {limit}")
