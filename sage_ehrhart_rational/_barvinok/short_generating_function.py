"""What ``short_generating_function`` returns."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from sage.misc.latex import latex_variable_name
from sage.modules.free_module_element import vector
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.rational import Rational
from sage.structure.sage_object import SageObject

from .._geometry.conversion import as_integer
from .._geometry.polytope import Point
from .._session.interrupts import interruptible
from .._session.refusal import HopelessError, admit_bytes
from .admission import admit, long_entries, pass_steps
from .arguments import as_field_point
from .generating_function import ConeFraction, TangentCone, Vector, inner
from .polynomial_sum import constant_terms
from .substitution import Box, value_at

_SHOWN = 12  # terms that are printed
_MONOMIALS = 10**5  # the default limit of an expansion
_BOX_PER_MONOMIAL = 100
_LARGEST_POWER = 10**6  # of a number whose powers grow


class ShortGeneratingFunction(SageObject):
    r"""
    A Laurent polynomial, written as a signed sum of fractions `x^a / \prod_j (1 - x^{b_j})`.

    :func:`~sage_ehrhart_rational.short_generating_function` makes these. Iterating yields a triple
    ``(sign, a, (b_1, ..., b_k))`` for each fraction, and ``len`` is their number. Two are equal if
    they have the same fractions. Only the first twelve are printed.

    EXAMPLES::

        sage: g = short_generating_function([[1/2], [1000]]); g
        x/(1 - x) + x^1000/(1 - x^-1)
        sage: len(g), list(g)
        (2, [(1, (1), ((1),)), (1, (1000), ((-1),))])
    """

    def __init__(self, vertices: list[Point], ambient_dim: int, terms: list[ConeFraction]) -> None:
        self._vertices = vertices
        self._ambient_dim = ambient_dim
        self._terms = sorted(terms, key=lambda term: (term.exponent, term.rays, term.sign))
        self._names = ["x"] if ambient_dim == 1 else [f"x{i}" for i in range(ambient_dim)]

    def __len__(self) -> int:
        return len(self._terms)

    def __iter__(self) -> Iterator[tuple[Integer, Any, tuple[Any, ...]]]:
        @interruptible
        def exposed(term: ConeFraction) -> tuple[Integer, Any, tuple[Any, ...]]:
            sign, exponent, rays = term
            a, *b = (vector(ZZ, entries, immutable=True) for entries in (exponent, *rays))
            return Integer(sign), a, tuple(b)

        yield from map(exposed, self._terms)

    @interruptible
    def __call__(self, *point: Any) -> Any:
        """
        Return the exact value at a point, also where single fractions have a pole.

        INPUT:

        - ``point`` -- a list or vector, or its coordinates one by one; they may lie in any exact
          field, or be variables

        EXAMPLES::

            sage: g = short_generating_function([[0, 0], [5/2, 0], [0, 3/2]])
            sage: g(2, 1/3)
            22/3
            sage: g([1, 1])  # the number of lattice points
            4
            sage: g(GF(101)(2), 3)
            10
        """
        coordinates, field = as_field_point(point, self._ambient_dim)
        terms = self._terms
        if not all(coordinates) or _has_huge_power(terms, coordinates, field):
            try:
                terms = [ConeFraction(1, m, []) for m in self._exponents(_MONOMIALS)]
                feasible = not _has_huge_power(terms, coordinates, field)
            except ValueError:
                feasible = False
            if not feasible:
                raise HopelessError(
                    "at this point the fractions have a zero coordinate or powers too large to "
                    "write down, and the polytope is too large to expand; choose nonzero "
                    "coordinates that are roots of unity or lie in a finite field"
                )
        admit_bytes(_value_bytes(terms, coordinates), None, "this value", "take a smaller point")
        return value_at(terms, coordinates, field)

    @interruptible
    def laurent_polynomial(self, limit: Any = _MONOMIALS) -> Any:
        """
        Return the sum as a Laurent polynomial, with one monomial for each lattice point.

        INPUT:

        - ``limit`` -- integer (default: `10^5`); refuse a polytope with more lattice points, or
          with more than 100 times as many in a box around it

        EXAMPLES::

            sage: g = short_generating_function([[-1, 0], [3/2, 0], [0, 3/2]])
            sage: g.laurent_polynomial()
            x0 + x1 + 1 + x0^-1
            sage: short_generating_function([[0], [10^9]]).laurent_polynomial()
            Traceback (most recent call last):
            ...
            ValueError: the expansion has 1000000001 monomials; to allow it, pass limit=1000000001
        """
        exponents = self._exponents(as_integer(limit, "limit", 0))
        if self._ambient_dim == 0:
            return Integer(len(exponents))
        if any(abs(e) >= 2**30 for m in exponents for e in m):
            raise ValueError(
                "the exponents are too large for Sage's Laurent polynomials; "
                "translate the polytope towards the origin"
            )
        if self._ambient_dim == 1:
            return LaurentPolynomialRing(ZZ, "x")({e: 1 for (e,) in exponents})
        return LaurentPolynomialRing(ZZ, self._names)({tuple(m): 1 for m in exponents})

    def _exponents(self, limit: int) -> list[Vector]:
        if not self._terms or not self._terms[0].rays:
            return [term.exponent for term in self._terms]
        origin = [Rational(0)] * self._ambient_dim
        one = {(0,) * (self._ambient_dim + 1): {0: Rational(1)}}
        whole = TangentCone(origin, origin, self._terms)
        (count,) = constant_terms([whole], one, [Rational(1)], origin)
        if not count:
            return []
        box = Box(self._vertices)
        needed = max(count, -(-box.size // _BOX_PER_MONOMIAL))
        if needed > limit:
            spread = f", in a box of {box.size} points" if needed > count else ""
            raise ValueError(
                f"the expansion has {count} monomials{spread}; to allow it, pass limit={needed}"
            )
        rays = len(self._terms) * len(self._terms[0].rays)
        # A point of the box is a digit in two texts. Each ray rotates and subtracts two numbers
        # with all these digits.
        entries = self._ambient_dim + 2 + long_entries(16 * box.size / count)
        steps = 4 * rays * pass_steps(box.size / count)
        mend = "evaluate the short form, or use lattice_point_sum"
        admit("an expansion of {} monomials", int(count), mend, None, entries, steps)
        return box.exponents(self._terms)

    def _key(self) -> tuple:
        terms = ((s, tuple(a), tuple(map(tuple, rays))) for s, a, rays in self._terms)
        return self._ambient_dim, *terms

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ShortGeneratingFunction) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _repr_(self) -> str:
        def fraction(exponent: Vector, rays: Sequence[Vector]) -> str:
            top, *bottom = (_monomial(self._names, m, "{}^{}", "*") for m in (exponent, *rays))
            factors = "*".join(f"(1 - {power})" for power in bottom)
            return top + ("" if not rays else f"/{factors}" if len(rays) == 1 else f"/({factors})")

        return self._sum(fraction, "... ({} terms in all)")

    def _latex_(self) -> str:
        names = [latex_variable_name(name) for name in self._names]

        def fraction(exponent: Vector, rays: Sequence[Vector]) -> str:
            top, *bottom = (_monomial(names, m, "{}^{{{}}}", " ") for m in (exponent, *rays))
            factors = "".join(f"(1 - {power})" for power in bottom)
            return rf"\frac{{{top}}}{{{factors}}}" if rays else top

        return self._sum(fraction, r"\cdots \text{{ ({} terms in all)}}")

    def _sum(self, fraction: Callable[[Vector, Sequence[Vector]], str], tail: str) -> str:
        parts = [("+ " if s > 0 else "- ") + fraction(a, b) for s, a, b in self._terms[:_SHOWN]]
        if len(self) > _SHOWN:
            parts.append("+ " + tail.format(len(self)))
        text = " ".join(parts) or "+ 0"
        return text[2:] if text[0] == "+" else "-" + text[2:]


def _monomial(names: Sequence[str], exponent: Vector, power: str, times: str) -> str:
    pairs = zip(names, map(Integer, exponent), strict=True)
    return times.join(x if e == 1 else power.format(x, e) for x, e in pairs if e) or "1"


def _has_huge_power(terms: Sequence[ConeFraction], point: Sequence[Any], field: Any) -> bool:
    """Whether the terms raise a coordinate to a power that no memory would hold."""
    if field.is_finite():
        return False
    for i, x in enumerate(point):
        largest = max((abs(m[i]) for _, a, rays in terms for m in (a, *rays)), default=0)
        if largest > _LARGEST_POWER and not _has_bounded_powers(x):
            return True
    return False


def _value_bytes(terms: Sequence[ConeFraction], point: Sequence[Any]) -> float:
    """The memory for the values of all fractions, as far as the coordinates are rational."""
    bits = [int(x.height().nbits()) - 1 if isinstance(x, Rational) else 0 for x in point]
    if not any(bits):
        return 0
    return sum(inner(bits, list(map(abs, m))) for _, a, rays in terms for m in (a, *rays)) // 8


def _has_bounded_powers(x: Any) -> bool:
    try:
        return x in (0, 1, -1) or x.multiplicative_order() in ZZ
    except (AttributeError, NotImplementedError, TypeError, ArithmeticError):
        return False
