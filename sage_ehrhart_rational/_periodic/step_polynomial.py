"""The ring of step polynomials, and their loader. Saved files name this module for both."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .._geometry.conversion import as_rational
from . import evaluation, saved, tables
from . import terms as formal
from .arguments import is_real
from .parent import FunctionAlgebra
from .step_element import StepPolynomial
from .terms import ONE, Terms

_SHORT_TABLE = 36


class StepPolynomialRing(FunctionAlgebra):
    """
    The ring of step polynomials of an integer, or of a real number.

    The rationals coerce into both rings, and the real ring into the integer one, by restriction.

    INPUT:

    - ``dilation`` -- ``'integer'`` (default) or ``'real'``: the values that the variable takes

    EXAMPLES::

        sage: Polyhedron([[0], [1/2]]).ehrhart_quasi_coefficient(0).parent()
        Ring of step polynomials in the integer variable n
    """

    Element = StepPolynomial

    @staticmethod
    def __classcall__(cls: type, dilation: str = "integer") -> Any:
        is_real(dilation)
        return FunctionAlgebra.__classcall__(cls, dilation)

    def __init__(self, dilation: str = "integer") -> None:
        self._dilation = dilation
        super().__init__(is_real(dilation))

    def __reduce__(self) -> tuple:
        return StepPolynomialRing, (self._dilation,)

    def _reduce_element(self, f: StepPolynomial) -> tuple:
        """How an element is saved."""
        return load_step_polynomial, (saved.VERSION, self._dilation, saved.encode(f._terms))

    def _repr_(self) -> str:
        return f"Ring of step polynomials in the {self._dilation} variable n"

    def _latex_(self) -> str:
        return r"\Bold{Q}[\{rn + s\}]"

    def _coerce_map_from_(self, other: Any) -> bool:
        if isinstance(other, StepPolynomialRing):
            return other._real
        return other is Fraction or QQ.has_coerce_map_from(other)

    def _element_constructor_(self, x: Any = 0) -> StepPolynomial:
        if isinstance(x, StepPolynomial):
            if x._real:
                return self._element(x._terms if self._real else formal.on_integers(x._terms))
            if self._real and not formal.is_constant(x._terms):
                raise ValueError(
                    "a form for integers does not determine one for real numbers; "
                    "compute it with dilation='real'"
                )
            return self._element(x._terms)
        return self._element(formal.constant(as_rational(x, "a constant step polynomial")))

    def _element(self, terms: Terms) -> StepPolynomial:
        return self.element_class(self, terms)

    def _an_element_(self) -> StepPolynomial:
        return self.one() - self._fractional_part(ONE / 2)

    def some_elements(self) -> list[StepPolynomial]:
        """Return a few elements, for Sage's ``TestSuite``."""
        shifted = self._fractional_part(-ONE / 3, ONE / 2)
        return [self.zero(), self(ONE / 3), self.an_element(), shifted]

    def sum(self, summands: Iterable[Any]) -> StepPolynomial:
        """Return the sum of ``summands``; for many, this is much faster than repeated ``+``."""
        return self._element(formal.add(self(f)._terms for f in summands))

    def _from_terms(self, terms: Iterable[tuple[Any, Any]]) -> StepPolynomial:
        """The sum of ``c * prod {r n + s}^e`` over the pairs ``((((r, s), e), ...), c)``."""
        return self._element(formal.from_slopes(terms, self._real))

    def _fractional_part(self, r: Any, s: Any = 0) -> StepPolynomial:
        """``{r n + s}``."""
        return self._from_terms([([((r, s), 1)], ONE)])

    def _integrality(self, r: Any, s: Any = 0) -> StepPolynomial:
        """1 where ``r n + s`` is an integer, and 0 elsewhere."""
        if not self._real and QQ(r).denominator() % QQ(s).denominator():
            return self.zero()
        return self.one() - self._fractional_part(r, s) - self._fractional_part(-r, -s)

    def _extension(self, f: StepPolynomial) -> StepPolynomial:
        """The formula of ``f`` read in this ring. It agrees with ``f`` at the integers."""
        return self._element(f._terms)

    def _from_values(self, values: Iterable[Any]) -> StepPolynomial:
        """The function ``n -> values[n % len(values)]``."""
        table = [Rational(value) for value in values]
        if self._real or not table:
            raise ValueError("a table needs integer dilation and at least one value")
        table = evaluation.least_period(table)
        if 1 < len(table) <= _SHORT_TABLE:  # the search for a shorter formula waits for printing
            result = self._element(tables.with_shifts(table))
        else:
            result = self._element(tables.from_table(table))
            result._short = result._terms
        result._values = table
        return result


def load_step_polynomial(version: int, *data: Any) -> StepPolynomial:
    """Saved files name this function: it must keep its name and its module."""
    saved.check_version(version)
    dilation, terms = data
    return StepPolynomialRing(dilation)._element(saved.decode(terms))
