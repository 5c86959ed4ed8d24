"""Exact rationals from residues, by proved bounds on their denominators and sizes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from math import gcd, lcm, prod
from typing import NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .._session.pari_thread import require_pari_thread

# Spare bits in the modulus. They decide no value; they make a faulty residue raise an error.
_SPARE_BITS = 24

_primes: dict[int, list[int]] = {}


class TooFewPrimes(ArithmeticError):
    """The primes of 31 bits in one residue class are used up."""


class Bound(NamedTuple):
    """A number is an integer, of absolute value at most ``size``, times ``top / bottom``."""

    top: int
    bottom: int
    size: int

    def lift(self, residues: Iterable[int], modulus: int) -> list[Rational]:
        """The numbers within this bound with these residues."""
        inverse = self.bottom * int(Integer(self.top).inverse_mod(modulus))
        bottom = Integer(self.bottom)
        values = []
        for residue in residues:
            multiple = (residue * inverse + self.size) % modulus - self.size
            if multiple > self.size:
                raise ArithmeticError("a result exceeds its proved bound: please report this bug")
            values.append(multiple * self.top / bottom)
        return values


@cache
def _todd_denominator(degree: int) -> int:
    """The product of ``p^floor(degree / (p - 1))`` over all primes."""
    return prod(p ** (degree // (p - 1)) for p in range(2, degree + 2) if Integer(p).is_prime())


def series_bound(degree: int, reach: int, denominator: int, known: Rational | None) -> Bound:
    """The bound on the coefficient of ``z^degree`` in the series ``W(z x)``, for integer ``x``.

    Size: it is an average of sums of products of ``(x_i N_i)^m B_m(t) / m!`` with ``0 <= t < 1``,
    and ``|B_m(t)| <= m!``. So it is at most ``reach^degree``, for ``reach = sum |x_i| N_i``.
    A monomial in ``x`` has the same coefficient in the series of the facets that occur in it. So
    ``N_i`` need only bound the order of ``e_i`` in the lattice of each face of a family.

    Denominator: it is a sum over characters of products of ``x z / (1 - zeta exp(-x z))``, times
    ``exp(-z x.f)`` with ``f`` over ``denominator``. As ``1 - zeta`` has at most the p-adic value
    ``1 / (p - 1)``, the coefficient of ``z^m`` in each factor has at least ``-m / (p - 1)``.

    It is also an integer multiple of ``known``, if that is given.
    """
    top, bottom = 1, _todd_denominator(degree) * denominator**degree
    if known is not None:
        top, bottom = lcm(top, int(known.numerator())), gcd(bottom, int(known.denominator()))
    return Bound(top, bottom, reach**degree * bottom // top)


def choose_primes(size: int, units: Sequence[int], unity: int = 1) -> list[int]:
    """31-bit primes that divide none of the ``units`` and determine integers up to ``size``.

    Each is 1 modulo ``unity``. Of those there may be too few, or none. Without that condition
    there are 50,697,537, which determine integers of 450 million digits.
    """
    large = [unit for unit in units if abs(unit) >> 30]
    chosen: list[int] = []
    tried = 0
    while (missing := size.bit_length() + 1 + _SPARE_BITS - prod(chosen).bit_length() + 1) > 0:
        count = -(-missing // 31)
        candidates = _first_primes(lcm(unity, 2), tried + count)[tried:]
        tried += count
        modulus, residue = prod(candidates), 1
        for unit in large:
            residue = residue * unit % modulus
        chosen += [p for p in candidates if residue % p]
    return chosen


def _first_primes(step: int, count: int) -> list[int]:
    """So many primes that are 1 modulo ``step``, from 2^31 down."""
    primes = _primes.setdefault(step, [])
    candidate = primes[-1] - step if primes else (2**31 - 2) // step * step + 1
    while len(primes) < count:
        require_pari_thread()
        if candidate < 2**30:
            raise TooFewPrimes("there are too few primes of 31 bits for numbers of this length")
        if Integer(candidate).is_prime():
            primes.append(candidate)
        candidate -= step
    return primes[:count]


def root_of_unity(order: int, prime: int) -> int:
    """A residue of exactly this order, which must divide ``prime - 1``."""
    proper = [order // int(q) for q in Integer(order).prime_divisors()]
    roots = (pow(base, (prime - 1) // order, prime) for base in range(2, prime))
    return next(root for root in roots if all(pow(root, e, prime) != 1 for e in proper))
