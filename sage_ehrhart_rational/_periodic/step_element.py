"""Periodic functions as polynomials in fractional parts ``{r n + s}``."""

from __future__ import annotations

from functools import cached_property
from itertools import cycle, islice
from operator import mul
from typing import Any

from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.structure.richcmp import op_EQ, op_NE

from .._geometry.conversion import as_integer, as_rational
from .._session.interrupts import interruptible
from . import equality, evaluation, growth, order, pieces, plotting, printing, series, short_forms
from . import terms as formal
from .arguments import as_argument, as_variable
from .element import ClosedFormElement
from .limits import LIMIT, check_limit
from .parent import FunctionAlgebra
from .terms import ONE, ZERO, Terms


class StepPolynomial(ClosedFormElement):
    """
    A periodic function of ``n``, as a rational polynomial in fractional parts ``{r n + s}``.

    It can be evaluated, added, multiplied, compared, saved and plotted. ``==`` is equality as
    functions; see :meth:`is_zero`. ``<``, ``<=``, ``>`` and ``>=`` are true if they hold at every
    ``n``, false if at none, and otherwise raise a ``ValueError``.

    EXAMPLES::

        sage: f = Polyhedron([[0], [1/2]]).ehrhart_quasi_coefficient(0); f
        1 - {n/2}
        sage: f(10^100 + 1)
        1/2
        sage: (1 - f)^2
        1/2*{n/2}
        sage: (f - 1) * (f - 1/2) == 0, 0 < f <= 1
        (True, True)
    """

    def __init__(self, parent: FunctionAlgebra, terms: Terms) -> None:
        super().__init__(parent)
        self._terms = terms
        self._real = parent._real
        self._values: list[Rational] | None = None
        self._short: Terms | None = None

    def _with(self, terms: Terms) -> StepPolynomial:
        return type(self)(self.parent(), terms)

    @interruptible
    def __call__(self, n: Any) -> Any:
        """
        Return the value at ``n``.

        INPUT:

        - ``n`` -- an integer or, for a form with ``dilation='real'``, any exact real number

        EXAMPLES::

            sage: P = Polyhedron([[0], [1/2]])
            sage: P.ehrhart_quasi_coefficient(0)(7)
            1/2
            sage: P.ehrhart_quasi_coefficient(0, dilation='real')(7/2)
            1/4
        """
        n = as_argument(n, self._real)
        if not isinstance(n, Rational):
            return evaluation.value_at_irrational(self._terms, n)
        if self._values is not None and n.denominator() == 1:
            return self._values[n.numerator() % len(self._values)]
        return evaluation.value_at(self._terms, n)

    # Arithmetic is formal, so that the ring's laws hold term by term whatever the period.

    def _add_(self, other: StepPolynomial) -> StepPolynomial:
        return self._with(formal.add([self._terms, other._terms]))

    def _neg_(self) -> StepPolynomial:
        return self._lmul_(-ONE)

    def _lmul_(self, scalar: Rational) -> StepPolynomial:
        return self._with(formal.scale(self._terms, scalar))

    @interruptible
    def _mul_(self, other: StepPolynomial) -> StepPolynomial:
        for f, g in (self, other), (other, self):
            if formal.is_constant(g._terms):
                return f._lmul_(g._terms.get((), ZERO))
        if period := growth.table_period(self._terms, other._terms, self._real):
            products = map(mul, cycle(self._table(LIMIT)), cycle(other._table(LIMIT)))
            return self.parent()._from_values(islice(products, period))
        growth.admit_products([(self._terms, other._terms)], self._real)
        return self._with(formal.multiply(self._terms, other._terms))

    @interruptible
    def _pow_int(self, exponent: Any) -> StepPolynomial:
        growth.admit_power({0: self._terms}, self._real, 0, int(exponent))
        return super()._pow_int(exponent)

    def _div_(self, other: StepPolynomial) -> StepPolynomial:
        return self * ~other

    def __invert__(self) -> StepPolynomial:
        return self.parent()(~self._rational_())

    def _rational_(self) -> Rational:
        value = self(0)
        if self != value:
            raise ValueError("this step polynomial is not constant; evaluate it first, as in f(1)")
        return value

    def _variable(self) -> str:
        return "n"

    def _polynomial(self) -> Rational:
        try:
            return self._rational_()
        except ValueError as error:
            raise TypeError(str(error)) from None

    def _integer_(self, ring: Any = None) -> Integer:
        return Integer(self._rational_())

    def __float__(self) -> float:
        return float(self._polynomial())

    def _mpfr_(self, field: Any) -> Any:
        return field(self._polynomial())

    @interruptible
    def is_zero(self, *, limit: Any = LIMIT) -> bool:
        """
        Return whether this is the zero function; ``f == g`` is ``(f - g).is_zero()``.

        INPUT:

        - ``limit`` -- (default: 100000) the most values or jumps to list

        ALGORITHM:

        Compare the formulas, then look for a nonzero value, then go through one period. If that
        is longer than ``limit``, raise a ``ValueError``: the answer is never a guess.

        EXAMPLES::

            sage: f = Polyhedron([[0], [1/2]]).ehrhart_quasi_coefficient(0)
            sage: (2*f^2 - 3*f + 1).is_zero(limit=10^6)
            True
        """
        return equality.is_zero(self._terms, self._real, limit)

    def __bool__(self) -> bool:
        return not self.is_zero()

    def _richcmp_(self, other: StepPolynomial, op: int) -> Any:
        if op not in (op_EQ, op_NE):
            return order.holds((self - other)._terms, self._real, op)
        return (self._terms == other._terms or (self - other).is_zero()) == (op == op_EQ)

    def __hash__(self) -> int:
        return hash(self._generic_value)

    @cached_property
    def _generic_value(self) -> Rational:
        return self(equality.GENERIC_POINT)

    @cached_property
    def _integer_bound(self) -> int:
        return formal.integer_period(formal.parts(self._terms))

    @cached_property
    def _real_bound(self) -> Rational:
        return formal.real_period(formal.parts(self._terms))

    def _table(self, limit: Any, other_mend: str = "") -> list[Rational]:
        """The values at the integers, over their least period."""
        check_limit(self._integer_bound, limit, "the period bound", other_mend)
        if self._values is None:
            self._values = evaluation.table(self._terms)
        return self._values

    def period_bound(self) -> Any:
        """
        Return a multiple of the least period, read off the formula at once.

        OUTPUT: an integer; a rational number for a form with ``dilation='real'``

        EXAMPLES::

            sage: Polyhedron([[0], [3/10^12]]).ehrhart_quasi_coefficient(0).period_bound()
            1000000000000
        """
        return self._real_bound if self._real else Integer(self._integer_bound)

    @interruptible
    def period(self, *, limit: Any = LIMIT) -> Any:
        """
        Return the least period, or 1 for a constant.

        INPUT:

        - ``limit`` -- (default: 100000) the largest :meth:`period_bound` to go through; for a
          form with ``dilation='real'``, the most jumps within it

        OUTPUT: an integer; a rational number for a form with ``dilation='real'``

        EXAMPLES::

            sage: P = Polyhedron([[0], [2/3]])
            sage: P.ehrhart_quasi_coefficient(0).period()
            3
            sage: P.ehrhart_quasi_coefficient(0, dilation='real').period()
            3/2
        """
        if self._real:
            return pieces.least_real_period(self._terms, limit)
        return Integer(len(self._table(limit)))

    @interruptible
    def values(self, *, limit: Any = LIMIT) -> list[Rational]:
        """
        Return the list ``[f(0), f(1), ...]``, over the least period on the integers.

        INPUT:

        - ``limit`` -- (default: 100000) the largest period bound to go through

        EXAMPLES::

            sage: Polyhedron([[0], [2/3]]).ehrhart_quasi_coefficient(0).values()
            [1, 1/3, 2/3]
        """
        return list(self._table(limit))

    @interruptible
    def generating_function(self, t: Any = None, prec: Any = 53, *, limit: Any = LIMIT) -> Any:
        """
        Return `\\sum_{n \\geq 1} f(n) t^n`, the sum being over the integers.

        INPUT:

        - ``t`` -- (optional) a variable or its name, or a rational number with `|t| < 1`
        - ``prec`` -- (default: 53) the precision of the value at ``t``, in bits
        - ``limit`` -- (default: 100000) the largest period bound to go through, or the most
          terms of the series to add; a short formula is allowed up to 100 times as many terms

        OUTPUT: a rational function of ``t``; or, if ``t`` is a number, a real ball that contains
        the sum, whatever the period

        ALGORITHM:

        The ball is a partial sum with a proved bound on the tail, or the exact value if one period
        is shorter than that partial sum.

        EXAMPLES::

            sage: f = Polyhedron([[0], [1/2]]).ehrhart_quasi_coefficient(0)
            sage: f.generating_function()
            (-t^2 - 1/2*t)/(t^2 - 1)
            sage: f.generating_function(polygen(QQ, 'z'))
            (-z^2 - 1/2*z)/(z^2 - 1)
            sage: g = Polyhedron([[0], [1/10^12]]).ehrhart_quasi_coefficient(0)
            sage: g.generating_function(1/2, prec=100).contains_exact(1 - 2/10^12)
            True
        """
        prec, limit = as_integer(prec, "prec", 2), as_integer(limit, "limit", 1)
        if t is None or (variable := as_variable(t)) is not None:
            function = series.rational_function(self._table(limit, ", or give a number t"))
            return function if t is None else function(variable)
        t = as_rational(t, "t")
        if abs(t) >= 1:
            raise ValueError(f"the series converges only for |t| < 1, not for t = {t}")
        return series.ball(self._terms, t, prec, limit, lambda: self._table(limit))

    @interruptible
    def plot(
        self, xmin: Any = None, xmax: Any = None, *, limit: Any = LIMIT, **options: Any
    ) -> Any:
        """
        Return the graph: points for integer dilation, and curves with their jumps for real.

        At a jump, a dot marks the value and a ring a limit that is not the value. This needs the
        ``plot`` extra.

        INPUT:

        - ``xmin``, ``xmax`` -- (default: from 0, over one period or a few short ones) the range
        - ``limit`` -- (default: 100000) the most points or jumps to draw
        - ``options`` -- ``color``, ``size``, ``thickness``, ``legend_label``, and those of ``show``

        EXAMPLES::

            sage: f = Polyhedron([[0], [2/3]]).ehrhart_quasi_coefficient(0)
            sage: f.plot(0, 12, color='red')
            Graphics object consisting of 1 graphics primitive
        """
        start, stop = plotting.plot_range(xmin, xmax)
        if stop is None:
            period = self.period_bound()
            cost = pieces.jumps_in_period(self._terms) if self._real else period
            stop = start + period * (3 if cost <= 12 else 2 if cost <= 40 else 1)
        return plotting.picture({0: self._terms}, self._real, (start, stop), "n", limit, options)

    def _short_terms(self) -> Terms:
        if self._short is None:
            self._short = short_forms.simplified(self._terms, self._real)
        return self._short

    def _simplified(self) -> StepPolynomial:
        """An equal function, with the formula that is printed."""
        result = self._with(self._short_terms())
        result._short, result._values = result._terms, self._values
        return result

    def _size(self) -> int:
        """About the number of characters in the formula."""
        return formal.size(self._terms)

    @interruptible
    def _repr_(self) -> str:
        terms = self._short_terms()
        text = printing.Text("n", self._real).step_polynomial(terms)
        if printing.is_too_long(terms):
            return f"{text[:-1]}, period bound {printing.brief_number(self.period_bound())}>"
        return text

    def _full_text(self) -> str:
        """The formula, however long."""
        return printing.Text("n", self._real).formula(self._short_terms())

    @interruptible
    def _latex_(self) -> str:
        return printing.Latex("n", self._real).step_polynomial(self._short_terms())

    def __reduce__(self) -> tuple:
        return self.parent()._reduce_element(self)
