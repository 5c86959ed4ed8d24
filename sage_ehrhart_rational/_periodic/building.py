"""How the other layers make and read closed forms. None of this is public."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from sage.rings.rational import Rational

from .quasi_polynomial import QuasiPolynomial, QuasiPolynomialRing
from .step_polynomial import StepPolynomial, StepPolynomialRing


def has_real_variable(ring: StepPolynomialRing) -> bool:
    """Whether the ring's functions take any real number, and not just integers."""
    return ring._real


def has_terms(form: StepPolynomial) -> bool:
    """Unlike its truth value, this takes no time."""
    return bool(form._terms)


def from_terms(ring: StepPolynomialRing, terms: Iterable[tuple[Any, Any]]) -> StepPolynomial:
    """The sum of ``c * prod {r n + s}^e`` over the pairs ``((((r, s), e), ...), c)``."""
    return ring._from_terms(terms)


def from_monomials(ring: StepPolynomialRing, terms: dict[Any, Rational]) -> StepPolynomial:
    """The function with these terms, which must be as ``terms.py`` describes them."""
    return ring._element(terms)


def from_values(ring: StepPolynomialRing, values: Iterable[Rational]) -> StepPolynomial:
    """The function ``n -> values[n % len(values)]`` of an integer. It alone decides the text."""
    return ring._from_values(values)


def where_integral(
    ring: StepPolynomialRing, formula: StepPolynomial, slope: Rational, constant: Rational
) -> StepPolynomial:
    """A short form of ``formula`` where ``slope n + constant`` is an integer, and 0 elsewhere."""
    return (formula * ring._integrality(slope, constant))._simplified()


def extension(ring: StepPolynomialRing, formula: StepPolynomial) -> StepPolynomial:
    """The same formula, read in ``ring``. The two agree at the integers."""
    return ring._extension(formula)


def from_coefficients(
    ring: QuasiPolynomialRing, coefficients: Mapping[int, StepPolynomial], known_from: int
) -> QuasiPolynomial:
    """``sum_i coefficients[i] t^i``, with the degrees below ``known_from`` unknown."""
    return ring._from_coefficients(coefficients, known_from)
