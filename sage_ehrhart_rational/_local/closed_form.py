"""Coefficients as step polynomials in ``n``, face by face.

A face whose shift has a short period is tabulated. The kernel collects any other from its
unimodular cones, where ``n`` enters only through the fractional parts of the apex's coordinates.
Each degree of a corner's series comes from that degree's own family, so a coefficient has the same
text whichever others are found with it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from math import ceil, comb, gcd, inf, lcm, log, prod
from typing import Any, NamedTuple

from sage.rings.integer import Integer
from sage.rings.rational import Rational

from .. import _costs, _kernel
from .._execution import Runner
from .._geometry import matrices
from .._geometry.triangulation import Cell
from .._periodic import (
    StepPolynomial,
    StepPolynomialRing,
    from_monomials,
    from_terms,
    from_values,
    has_real_variable,
    has_terms,
)
from .._session.refusal import HOPELESS_SECONDS
from .families import AllSubsets, Face, ListedFamily
from .pieces import CornerTerm, Piece
from .series import Corner, Summation, summation
from .step_costs import step_seconds
from .step_series import RationalPart, todd_terms

StepSeries = list[StepPolynomial]
Degrees = dict[int, StepPolynomial]
Basis = list[list[int]]
Later = Callable[[], StepSeries]  # gives a series once the kernel has done its work

# A period this short is always tabulated, and one beyond the longest never.
SHORT_TABLE = 12
LONGEST_TABLE = 10**5
# The cones of a face are looked at if their matrices have at most so many entries in all.
_FEW_ENTRIES = 4000
# An estimate looks at about so many faces of each size in a piece, but not at one with few terms.
_SEEN_FACES, _FEW_TERMS = 32, 50


def _monomials(parts: int, degree: int) -> float:
    """The number of monomials of at most this degree in so many parts."""
    return _costs.capped(comb(parts + max(degree, 0), parts))


class _Cost(NamedTuple):
    terms: float
    seconds: float


def formula_cost(pieces: Sequence[Piece], codim: int, real: bool) -> _Cost:
    """An estimate of the terms that ``ClosedForm`` collects for one coefficient, and its time."""
    corners = ((piece, corner) for piece in pieces for corner in piece.corners(codim))
    costs = [cost for pair in corners for cost in _corner_costs(*pair, codim, real)]
    return _Cost(sum(cost.terms for cost in costs), sum(cost.seconds for cost in costs))


def _corner_costs(piece: Piece, corner: Corner, codim: int, real: bool) -> Iterator[_Cost]:
    family = corner.family
    if family.seconds >= HOPELESS_SECONDS:  # it need not be refined
        yield _cones_cost(family.cones, family.most_facets, codim, max(family.periods))
    elif isinstance(family, AllSubsets):
        for count, face in family.examples(piece.families, _SEEN_FACES // len(piece.terms) + 2):
            terms, seconds = _face_cost(piece, face, codim, real)
            seconds += (codim + 1) * _costs.FORMULA_SECONDS_PER_PRODUCT
            yield _Cost(count * terms, count * seconds)
    else:
        slopes = {i: piece.slopes[i] for i in corner.facets}
        moving = {i: b for i, b in slopes.items() if b and (real or b.denominator() > 1)}
        for face in family:  # its series is multiplied by those of the other facets
            terms, seconds = _face_cost(piece, face, codim, real)
            outside = len({moving[i] for i in moving.keys() - face.facets})
            terms = terms * _monomials(outside, codim - 2) + _monomials(outside, codim)
            products = terms + _monomials(outside + 2, codim)
            yield _Cost(terms, seconds + products * _costs.LOCAL_SECONDS_PER_FORMULA_TERM)


def _face_cost(piece: Piece, face: Face, codim: int, real: bool) -> _Cost:
    size, moving = len(face.facets), sum(1 for i in face.facets if piece.slopes[i])
    if moving:  # each step of the decomposition replaces one normal, which may then move with n
        moving = min(size, moving + ceil(log(max(face.cones, 1), max(size, 2))))
    if face.cones * _monomials(size, codim) < _FEW_TERMS:
        return _cones_cost(face.cones, moving, codim, 1)
    lattice = _lattice_of(piece, face)
    cones = _cones_cost(face.cones, moving, codim, lattice.determinant)
    period = inf if real and any(lattice.slope) else lattice.period
    if period > min(max(cones.terms, SHORT_TABLE), LONGEST_TABLE):
        return cones
    # For each residue, a table has the shifts of the facets and the values of the degrees.
    entries = period * (size + codim + 1)
    return _Cost(period, entries * _costs.LOCAL_SECONDS_PER_FORMULA_TERM)


def _cones_cost(cones: float, parts: int, codim: int, index: int) -> _Cost:
    """Neighbouring cones share half their monomials. Their coefficients grow with the degree."""
    terms = _costs.capped(cones) * _monomials(parts, codim) / 2
    arithmetic = (codim + 1) * step_seconds(codim * index.bit_length())
    return _Cost(terms, terms * (_costs.LOCAL_SECONDS_PER_FORMULA_TERM + arithmetic))


class _Lattice(NamedTuple):
    """A face's lattice, in whose ``basis`` the shift has the coordinates ``slope n + constant``."""

    basis: Basis
    determinant: int
    slope: list[int]
    constant: list[int]
    denominator: int  # of both

    @property
    def period(self) -> int:
        return self.denominator // gcd(self.denominator, *self.slope)


def _lattice_of(piece: Piece, face: Face) -> _Lattice:
    basis = piece.families.lattice.basis(face.facets, face.modulus)
    index = prod(row[i] for i, row in enumerate(basis))
    if index == 1:
        return _Lattice(basis, 1, [], [], 1)
    vectors = [
        matrices.solve_lower(basis, [shift[i] for i in face.facets])
        for shift in (piece.slopes, piece.constants)
    ]
    common = lcm(*map(matrices.denominator, vectors))
    slope, constant = ([int(y * common) for y in vector] for vector in vectors)
    return _Lattice(basis, index, slope, constant, common)


class _Cones:
    """The series of one face by its unimodular cones. It is a ``Task`` of the runner.

    Without their common ``factor`` most coefficients are short, and many are equal.
    """

    def __init__(
        self, cone: _kernel.SymbolicCone, factor: int, seconds: float, ring: StepPolynomialRing
    ) -> None:
        self.call, self.seconds = partial(_kernel.symbolic_series, cone), seconds
        self._ring, self._size, self._factor = ring, cone.highest + 1, Integer(factor)
        self.series: StepSeries = []

    @property
    def is_done(self) -> bool:
        return bool(self.series)

    def absorb(self, terms: list[_kernel.SymbolicTerm]) -> None:
        by_degree: list[dict[Any, Rational]] = [{} for _ in range(self._size)]
        coefficient = cache(lambda top, bottom: Integer(top) * self._factor / Integer(bottom))
        for degree, monomial, numerator, denominator in terms:
            by_degree[degree][monomial] = coefficient(numerator, denominator)
        self.series = [from_monomials(self._ring, terms) for terms in by_degree]


class _Summand(NamedTuple):
    """A face's series, to be multiplied by those of the single facets ``rest``."""

    multiplicity: int
    series: Later
    rest: Cell


class _PieceSeries:
    """The series of the corners of one piece. Open facets are reflected, as for the kernel."""

    def __init__(self, piece: Piece, ring: StepPolynomialRing) -> None:
        self._piece, self._ring = piece, ring
        self._real = has_real_variable(ring)
        self._signs = [-1 if i in piece.open_facets else 1 for i in range(len(piece.slopes))]
        self._parts: dict[tuple[int, int, int], RationalPart] = {}
        self._lattices: dict[Cell, _Lattice] = {}
        self._leaves: dict[Cell, tuple[int, int]] = {}
        self.cones: list[_Cones] = []
        self.tables: list[Summation] = []

    def of_corner(self, term: CornerTerm, degrees: list[int]) -> Callable[[], Degrees]:
        """List the kernel's work. Once that is done, the function gives these degrees of ``W``.

        They decrease, so that the lower ones can use the faces' series of the higher.
        """
        x = dict(zip(term.facets, term.direction, strict=True))
        known: dict[tuple[Cell, bool], tuple[int, Later]] = {}

        def series(face: Face, degree: int, lowest: int) -> Later:
            key = face.facets, self._is_tabulated(face, degree)
            if key not in known or known[key][0] > lowest:
                known[key] = lowest, cache(self._of_face(face, x, key[1], lowest, degree))
            return known[key][1]

        def summands(degree: int) -> list[_Summand]:
            family = self._piece.corner(term, degree).family
            if not isinstance(family, AllSubsets):
                return [
                    _Summand(
                        f.multiplicity,
                        series(f, degree, 0),
                        tuple(i for i in x if i not in f.facets),
                    )
                    for f in family
                ]
            # Each degree needs only the subsets up to its size, and no other facets.
            faces = [face for size in range(degree + 1) for face in family.of_size(size)]
            hard = [face for face in faces if self._lattice(face).determinant > 1]
            plain = []
            if 2 * len(hard) < len(faces):  # with the index 1 throughout, they add up to the facets
                one, faces = series(faces[0], degree, 0), hard
                plain = [_Summand(1, one, term.facets)]
                plain += [_Summand(-face.multiplicity, one, face.facets) for face in hard]
            return plain + [
                _Summand(f.multiplicity, series(f, degree, max(len(f.facets), degrees[-1])), ())
                for f in faces
            ]

        return partial(self._added, x, {degree: summands(degree) for degree in degrees})

    def _added(self, x: dict[int, int], summands: dict[int, list[_Summand]]) -> Degrees:
        rests: dict[Cell, StepSeries] = {}
        result = {}
        for degree, faces in summands.items():
            products = []
            for multiplicity, series, rest in faces:
                inside, factor = series(), Integer(multiplicity)
                if not rest:
                    products.append(inside[degree] * factor)
                    continue
                if rest not in rests:
                    rests[rest] = self._of_facets(rest, x, degree)
                pairs = ((inside[degree - i], rests[rest][i]) for i in range(degree + 1))
                products += (
                    first * (second * factor) for first, second in pairs if has_terms(first)
                )
            result[degree] = self._ring.sum(products)
        return result

    def _part(self, slope: int, constant: int, denominator: int) -> RationalPart:
        """``{(slope n + constant) / denominator}``, as one object for each function."""
        slope, constant = slope if self._real else slope % denominator, constant % denominator
        common = gcd(slope, constant, denominator)
        key = slope // common, constant // common, denominator // common
        if key not in self._parts:
            self._parts[key] = Integer(key[0]) / key[2], Integer(key[1]) / key[2]
        return self._parts[key]

    def _of_facets(self, facets: Sequence[int], x: dict[int, int], highest: int) -> StepSeries:
        """The product of the one-facet series."""
        parts = []
        for i in facets:
            pair = self._piece.slopes[i], self._piece.constants[i]
            common = matrices.denominator(pair)
            slope, constant = (int(self._signs[i] * y * common) for y in pair)
            parts.append(self._part(slope, constant, common))
        rates = [self._signs[i] * x[i] for i in facets]
        by_degree = defaultdict(list)
        for degree, monomial, coefficient in todd_terms(rates, parts, highest):
            by_degree[degree].append((monomial, coefficient))
        return [from_terms(self._ring, by_degree[j]) for j in range(highest + 1)]

    def _of_face(
        self, face: Face, x: dict[int, int], is_tabulated: bool, lowest: int, highest: int
    ) -> Later:
        """``T_I``, of which only the degrees from ``lowest`` to ``highest`` are needed."""
        facets, lattice = face.facets, self._lattices[face.facets]
        if lattice.determinant == 1:
            return partial(self._of_facets, facets, x, highest)
        if is_tabulated:
            return self._tabulated(face, x, lowest, highest)
        direction, columns = [x[i] for i in facets], zip(*lattice.basis, strict=True)
        cone = _kernel.SymbolicCone(
            normals=self._normals(facets, lattice),
            form=[matrices.dot(direction, column) for column in columns],
            slope=lattice.slope,
            constant=lattice.constant,
            denominator=lattice.denominator,
            real=self._real,
            lowest=lowest,
            highest=highest,
        )
        seconds = _cones_cost(face.cones, len(facets), highest, lattice.determinant).seconds
        factor = lattice.determinant * prod(self._signs[i] * x[i] for i in facets)
        task = _Cones(cone, factor, seconds, self._ring)
        self.cones.append(task)
        return lambda: task.series

    def _lattice(self, face: Face) -> _Lattice:
        if face.facets not in self._lattices:
            self._lattices[face.facets] = _lattice_of(self._piece, face)
        return self._lattices[face.facets]

    def _normals(self, facets: Cell, lattice: _Lattice) -> Basis:
        rows = zip(facets, lattice.basis, strict=True)
        return [[self._signs[i] * y for y in row] for i, row in rows]

    def _is_tabulated(self, face: Face, degree: int) -> bool:
        """Whether a table is shorter than the terms of the cones. If few, those are looked at."""
        lattice = self._lattice(face)
        if self._real or not SHORT_TABLE < lattice.period <= LONGEST_TABLE:
            return not any(lattice.slope) if self._real else lattice.period <= SHORT_TABLE
        per_cone = _monomials(len(face.facets), degree) / 4
        if face.cones * len(face.facets) ** 2 > _FEW_ENTRIES:
            return lattice.period <= face.cones * per_cone
        if face.facets not in self._leaves:
            leaves = _kernel.unimodular_cones(self._normals(face.facets, lattice))
            q, vectors = lattice.denominator, (lattice.slope, lattice.constant)
            parts = {
                tuple(matrices.dot(w, v) % q for v in vectors) for *_, ws in leaves for w in ws
            }
            self._leaves[face.facets] = len(leaves), sum(1 for slope, _ in parts if slope)
        cones, moving = self._leaves[face.facets]
        return lattice.period <= min(cones * per_cone, _monomials(moving, degree))

    def _tabulated(self, face: Face, x: dict[int, int], lowest: int, highest: int) -> Later:
        """``T_I`` from the kernel's values on one period."""
        piece, ring, lattice = self._piece, self._ring, self._lattices[face.facets]
        period = lattice.period if any(lattice.slope) and not self._real else 1
        family = ListedFamily(
            [face._replace(multiplicity=1)],
            piece.families.periods(face.facets, lattice.determinant),
        )
        corner = Corner(face.facets, [x[i] for i in face.facets], family)
        shifts = piece.shifts(range(period), face.facets)
        work = summation(piece.slacks, piece.open_facets, [corner], shifts, highest)
        self.tables.append(work)

        def series() -> StepSeries:
            (tables,) = work.series()
            forms = [from_values(ring, t) if period > 1 else ring(t[0]) for t in tables[lowest:]]
            return [ring.zero()] * lowest + forms

        return series


class ClosedForm:
    """The coefficients of some ``powers`` of ``n``, as step polynomials."""

    def __init__(
        self, pieces: Sequence[Piece], powers: list[int], ring: StepPolynomialRing
    ) -> None:
        self._ring, self._terms = ring, [term for piece in pieces for term in piece.terms]
        self._work = [_PieceSeries(piece, ring) for piece in pieces]
        self._corners = [
            work.of_corner(term, sorted(term.degrees(powers), reverse=True))
            for work, piece in zip(self._work, pieces, strict=True)
            for term in piece.terms
        ]
        self._series: list[Degrees] = []

    def collect(self, runner: Runner, seconds: float) -> None:
        """Comes before ``coefficient``. If it is interrupted, it goes on where it was."""
        runner.at("tables of the faces").run([t for work in self._work for t in work.tables])
        runner.at("cones of the faces").each([c for work in self._work for c in work.cones])
        for corner in runner.steps(self._corners[len(self._series) :], seconds):
            self._series.append(corner())
        self._work, self._corners = [], []

    def coefficient(self, power: int) -> StepPolynomial:
        """The coefficient of ``n^power``."""
        forms = [
            series[degree] * multiplier
            for term, series in zip(self._terms, self._series, strict=True)
            for degree, multiplier in term.multipliers(power)
        ]
        return forms[0] if len(forms) == 1 else self._ring.sum(forms)
