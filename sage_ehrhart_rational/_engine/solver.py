"""From what a caller wants counted to a ``Problem``, and from that to coefficients."""

from __future__ import annotations

from typing import NamedTuple

from sage.rings.rational import Rational

from .._execution import Runner
from .._geometry import matrices
from .._geometry.polytope import Polytope
from .._periodic import (
    StepPolynomial,
    StepPolynomialRing,
    extension,
    has_real_variable,
    where_integral,
)
from .._problem import HullWeight, Meeting, Problem, Recent, Store
from .choice import Chooser


class CountSpec(NamedTuple):
    """What is counted and by which algorithm, in the caller's coordinates.

    It is a key of the cache. ``None`` stands for a keyword's default.
    """

    algorithm: str
    offset: Rational
    translation: tuple[Rational, ...] | None
    interior: bool
    weight: tuple[tuple[tuple[int, ...], Rational], ...] | None  # exponents and coefficients
    lattice: tuple[tuple[Rational, ...], ...] | None  # a basis


def reduced(polytope: Polytope, store: Store, spec: CountSpec) -> Problem:
    """The count in the lattice of the affine hull, for a polytope in the basis of ``spec``."""
    chart = polytope.chart
    translation = list(spec.translation or [Rational(0)] * polytope.ambient_dim)
    if spec.lattice:
        (translation,) = matrices.product([translation], matrices.inverse(spec.lattice))
    along, across = chart.split(translation)
    across = [spec.offset * h + u for h, u in zip(chart.level, across, strict=True)]
    slope, constant = chart.meeting_condition(across)
    weight = None
    if spec.weight is not None:
        weight = HullWeight(dict(spec.weight), spec.lattice, chart, across)
    return Problem(
        polytope=chart.polytope,
        degree=polytope.dim + max((sum(e) for e, _ in spec.weight or ()), default=0),
        offset=spec.offset,
        translation=along,
        interior=spec.interior,
        weight=weight,
        meeting=Meeting(slope, constant),
        store=store,
    )


class Solver:
    """Hands each coefficient of one problem to an algorithm, and keeps the closed forms."""

    def __init__(self, problem: Problem, algorithm: str) -> None:
        self.degree, self._meeting = problem.degree, problem.meeting
        self._chooser = Chooser(algorithm, problem)
        # Room for every codimension, for integer and for real n.
        self._closed_forms: Recent[StepPolynomial] = Recent(2 * (self.degree + 1))

    def value(self, codim: int, n: Rational, runner: Runner) -> Rational:
        """The coefficient of this codimension at ``n``."""
        algorithm = self._chooser.choose(codim, runner, integral=n.denominator() == 1, real=False)
        return algorithm.value(codim, n, runner) if self._meeting.holds_at(n) else Rational(0)

    def forecast(
        self, codim: int, n: Rational | None, real: bool, runner: Runner
    ) -> tuple[str, float]:
        """The algorithm and the seconds for ``value``, or for ``closed_form`` without an ``n``."""
        real = real and n is None
        integral = not real if n is None else n.denominator() == 1
        algorithm = self._chooser.choose(codim, runner, integral, real)
        name, meeting = self._chooser.name_of(algorithm), self._meeting
        if n is not None and not meeting.holds_at(n):
            return name, 0
        real = real and not meeting.holds_only_at_integers()
        return name, algorithm.forecast(codim, n, real, runner)

    def closed_form(self, codim: int, ring: StepPolynomialRing, runner: Runner) -> StepPolynomial:
        """The coefficient of this codimension, as a function of ``n``."""
        return self._closed_forms.fetch((codim, ring), lambda: self._new_form(codim, ring, runner))

    def _new_form(self, codim: int, ring: StepPolynomialRing, runner: Runner) -> StepPolynomial:
        real, meeting = has_real_variable(ring), self._meeting
        algorithm = self._chooser.choose(codim, runner, integral=not real, real=real)
        if real and meeting.holds_only_at_integers():
            formula = extension(
                ring, self.closed_form(codim, StepPolynomialRing("integer"), runner)
            )
            return where_integral(ring, formula, meeting.slope, meeting.constant)
        return algorithm.closed_form(codim, ring, runner)
