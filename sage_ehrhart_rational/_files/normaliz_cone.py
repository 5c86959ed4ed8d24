"""What the matrices of a Normaliz file mean: a cone, its excluded faces, and a lattice.

Inhomogeneous input gets one more coordinate, and its polyhedron is where that is 1.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import gcd

from sage.rings.rational import Rational

from .._geometry import cones, lattices, matrices
from .._geometry.cones import Cone
from .._geometry.incidences import Vectors, WrongHull, check_cone
from .._geometry.matrices import Rows
from . import normaliz_words as known
from .normaliz_items import Contents
from .text import FileError

LATTICES = (
    *("lattice", "rational_lattice", "generated_lattice", "cone_and_lattice"),
    *("offset", "rational_offset", "congruences", "inhom_congruences"),
)
_PRECOMPUTED = ("extreme_rays", "support_hyperplanes", "maximal_subspace", "generated_lattice")
_INEQUALITIES = ("inequalities", "inhom_inequalities", "strict_inequalities")
_ADDED_GENERATORS = ("add_cone", "add_vertices", "add_subspace")
_ADDED_INEQUALITIES = ("add_inequalities", "add_inhom_inequalities")
_ADDED_EQUATIONS = ("add_equations", "add_inhom_equations")
_ADDED = (*_ADDED_GENERATORS, *_ADDED_INEQUALITIES, *_ADDED_EQUATIONS)
# Normaliz allows no type of the first list with another type of the second.
_EXCLUSIVE: list[tuple[Collection[str], Collection[str]]] = [
    (["polytope"], ["cone", "subspace", "grading", "dehomogenization", *known.INHOMOGENEOUS]),
    (["cone_and_lattice"], ["cone", "polytope", "lattice", "rational_lattice", "saturation"]),
    (["lattice", "rational_lattice"], ["lattice", "rational_lattice", "saturation"]),
    (["dehomogenization"], known.INHOMOGENEOUS),
    (_PRECOMPUTED, known.INPUT - {*_PRECOMPUTED, *_ADDED, "grading", "dehomogenization"}),
    (_ADDED_GENERATORS, [*_ADDED_INEQUALITIES, *_ADDED_EQUATIONS]),
]


@dataclass(frozen=True)
class Points:
    """The points of ``lattice`` in ``cone`` at which the forms ``strict`` are positive.

    The lattice is a basis of full rank, or ``None`` for the integer points. ``uncut`` are the
    cones that Normaliz meets before it applies inequalities, and whose implicit grading it keeps.
    """

    cone: Cone
    strict: Vectors
    lattice: Rows | None
    uncut: Sequence[Cone] = ()

    @cached_property
    def closure(self) -> Cone:
        return self.cone.cut(self.strict).unmixed()

    @cached_property
    def is_orthant(self) -> bool:
        """Whether the closure is plainly the integer ``x >= 0``, which needs no linear algebra."""
        cone = self.closure
        is_plain = cone.rays is None and not cone.equations and self.lattice is None
        units = {
            row.index(1) if row.count(0) == cone.dim - 1 and 1 in row else -1
            for row in cone.inequalities
        }
        return is_plain and bool(units) and units == set(range(cone.dim))

    @cached_property
    def _span_equations(self) -> Vectors:
        return self.closure.span_equations()

    @cached_property
    def basis(self) -> Rows:
        """A basis of the lattice's points in the span of the closure."""
        lattice = self.lattice or lattices.standard(self.cone.dim)
        return lattices.in_subspace(lattice, self._span_equations)

    def is_saturated(self) -> bool:
        """Whether the lattice has just the integer points of that span."""
        if self.lattice is None:
            return True
        integer = lattices.in_subspace(lattices.standard(self.cone.dim), self._span_equations)
        return lattices.basis(self.basis) == lattices.basis(integer)

    def has_a_ray(self) -> bool:
        """Whether there is a point other than 0."""
        return bool(self.basis) and not any(cones.vanish([row], self.basis) for row in self.strict)


def is_inhomogeneous(contents: Contents) -> bool:
    return bool(contents.first(*known.INHOMOGENEOUS))


def read(contents: Contents) -> Points:
    _check_types(contents)
    given = _Homogenised(contents)
    generators = _lattice_generators(given)
    outside = [] if generators is None else cones.orthogonal(generators, given.dim)
    strict = given.integers("excluded_faces", "inhom_excluded_faces")
    cone = _precomputed(given) if contents.first(*_PRECOMPUTED) else _cone(given, strict)
    cone = cone.cut(given.integers("dehomogenization"), outside)
    uncut = []
    if cone.rays is not None and cones.vanish(cone.equations, [*cone.rays, *cone.lines]):
        uncut += [Cone(given.dim, cone.rays, cone.lines)] if cone.inequalities or strict else []
    if contents.first(*_ADDED_INEQUALITIES, *_ADDED_EQUATIONS):
        uncut.append(cone.cut(strict))
    if keyword := contents.first(*_ADDED_GENERATORS):
        rays, lines = given.integers("add_cone", "add_vertices"), given.integers("add_subspace")
        if not cones.vanish(outside, [*rays, *lines]):
            raise FileError(keyword.line, f"{keyword} leaves the span of the lattice")
        cone = cone.cut(strict).unmixed()
        cone = cone.extreme() if cone.rays is None else cone
        cone = Cone(given.dim, [*(cone.rays or ()), *rays], [*cone.lines, *lines])
        cone, uncut = cone.cut(given.integers("dehomogenization")), []
    cone = cone.cut(given.integers(*_ADDED_INEQUALITIES), given.integers(*_ADDED_EQUATIONS))
    return Points(cone, strict, _lattice(given, generators), uncut)


def _check_types(contents: Contents) -> None:
    keywords = {item.kind: item.keyword for item in reversed(contents.items)}
    for firsts, seconds in _EXCLUSIVE:
        for first in filter(keywords.get, firsts):
            if other := contents.first(*set(seconds) - {first}):
                line = max(other.line, keywords[first].line)
                raise FileError(line, f"{keywords[first]} cannot be combined with {other}")
    for kinds in (["grading"], ["dehomogenization"], ["offset", "rational_offset"]):
        if len(contents.rows(*kinds)) > 1:
            last = [item.keyword for item in contents.items if item.kind in kinds][-1]
            raise FileError(last.line, f"{last} gives a second {kinds[0]}")
    added = contents.first("add_vertices", "add_inhom_inequalities", "add_inhom_equations")
    if added and not is_inhomogeneous(contents):
        raise FileError(added.line, f"{added} needs inhomogeneous input before it")
    if contents.dim and not any(item.rows for item in contents.items):
        raise FileError(None, "the file has no matrix with a row")


class _Homogenised:
    """The matrices of a file as rows of one length, ``dim``."""

    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self.inhomogeneous = is_inhomogeneous(contents)
        self.dim = contents.dim + self.inhomogeneous

    def rows(self, *kinds: str, last: int = 0) -> list[list[Rational]]:
        """A row that lacks the last coordinate gets ``last``."""
        tail = [Rational(last)]
        return [row + tail * (self.dim - len(row)) for row in self.contents.rows(*kinds)]

    def integers(self, *kinds: str, last: int = 0) -> list[list[int]]:
        return list(map(_cleared, self.rows(*kinds, last=last)))

    def origin(self) -> list[list[int]]:
        """The default vertex and offset of inhomogeneous input."""
        return [[0] * (self.dim - 1) + [1]] if self.inhomogeneous else []

    def signs(self, kind: str) -> list[list[int]]:
        """The inequalities of a vector of signs, without the appended coordinate."""
        dim, signs = self.contents.dim, self.contents.rows(kind)
        pairs = sorted({(i, int(sign)) for row in signs for i, sign in enumerate(row) if sign})
        return [[0] * i + [sign] + [0] * (dim - i - 1) for i, sign in pairs]


def _cleared(row: Sequence[Rational]) -> list[int]:
    """The row times its denominator."""
    common = matrices.denominator(row)
    return [int(x * common) for x in row] if common > 1 else list(map(int, row))


def _cone(given: _Homogenised, strict: Vectors) -> Cone:
    contents = given.contents
    rays = given.integers("cone", "cone_and_lattice", "vertices", "polyhedron")
    rays += given.integers("polytope", last=1)
    lines = given.integers("subspace")
    closed = given.signs("signs")
    if not (
        rays
        or lines
        or strict
        or contents.first(*_INEQUALITIES, "signs", "strict_signs")
        or "no_pos_orth_def" in contents.options
    ):
        closed = lattices.standard(contents.dim)
    positive = [*given.signs("strict_signs"), *map(_cleared, contents.rows("strict_inequalities"))]
    inequalities = [
        *(row + [0] * given.inhomogeneous for row in closed),
        *([*row, -1] for row in positive),
        *given.integers("inequalities", "inhom_inequalities"),
        *given.origin(),
    ]
    equations = given.integers("equations", "inhom_equations")
    if not rays and not lines:
        return Cone(given.dim).cut(inequalities, equations)
    if not contents.rows("vertices", "polyhedron"):
        rays += given.origin()
    return Cone(given.dim, rays, lines, inequalities, equations)


def _precomputed(given: _Homogenised) -> Cone:
    """The shorter of the two descriptions, which Normaliz trusts and we check."""
    contents = given.contents
    keyword = contents.first(*_PRECOMPUTED)
    assert keyword
    if not (contents.first("extreme_rays") and contents.first("support_hyperplanes")):
        raise FileError(keyword.line, f"{keyword} needs 'extreme_rays' and 'support_hyperplanes'")
    rays, facets = given.integers("extreme_rays"), given.integers("support_hyperplanes")
    lines = given.integers("maximal_subspace")
    equations = cones.orthogonal([*rays, *lines], given.dim)
    try:
        check_cone(given.dim, rays, lines, facets, equations)
    except WrongHull as error:
        raise FileError(
            keyword.line, f"'extreme_rays' and 'support_hyperplanes' do not fit: {error}"
        ) from None
    if len(rays) <= len(facets):
        return Cone(given.dim, rays, lines)
    return Cone(given.dim).cut(facets, equations)


def _lattice_generators(given: _Homogenised) -> Rows | None:
    """What generates the lattice before the congruences, unless that is the integer points."""
    contents = given.contents
    kinds = ["lattice", "rational_lattice", "generated_lattice", "cone_and_lattice"]
    rows: Rows = given.rows(*kinds, *(["subspace"] if contents.rows("cone_and_lattice") else []))
    if spanning := given.integers("saturation"):
        rows = lattices.in_subspace(
            lattices.standard(given.dim), cones.orthogonal(spanning, given.dim)
        )
    offset = given.rows("offset", "rational_offset", last=1)
    return [*rows, *(offset or given.origin())] if rows or spanning or offset else None


def _lattice(given: _Homogenised, generators: Rows | None) -> Rows | None:
    forms = [
        [a / modulus for a in row] + [0] * (given.dim - len(row))
        for *row, modulus in given.contents.rows("congruences", "inhom_congruences")
    ]
    if generators is None and not forms:
        return None
    lattice = lattices.completed(generators or [], given.dim)
    return lattices.with_integer_values(lattice, forms) if forms else lattice


def without_last(lattice: Rows) -> Rows | None:
    """The lattice ``L`` if the given one is ``L x Z``."""
    last = [0] * (len(lattice) - 1) + [1]
    factor = lattices.basis([row[:-1] for row in lattice])
    product = lattices.basis([*([*row, 0] for row in factor), last])
    return factor if product == lattices.basis(lattice) else None


def as_cone_at_origin(points: Points) -> Points | None:
    """Inhomogeneous input without its last coordinate, if its points are those of a cone.

    On integer points, ``a.x >= b`` with ``0 < b <= gcd(a)`` says that ``a.x > 0``.
    """
    cone, lattice = points.cone, None
    if points.lattice is not None and (lattice := without_last(points.lattice)) is None:
        return None
    integral = all(Rational(x).is_integer() for row in lattice or () for x in row)
    rows = [row for row in cone.inequalities if any(row[:-1]) or row[-1] < 0]
    opened = [row for row in rows if row[-1]]
    vertices = [ray for ray in cone.rays or () if ray[-1]]
    if (
        any(row[-1] for row in (*cone.equations, *points.strict))
        or not all(integral and 0 < -row[-1] <= gcd(*row[:-1]) for row in opened)
        or any(any(vertex[:-1]) for vertex in vertices)
        or (cone.rays is not None and not vertices)
    ):
        return None

    def shortened(vectors: Vectors) -> list[Sequence[int]]:
        return [row[:-1] for row in vectors]

    smaller = Cone(
        cone.dim - 1,
        None if cone.rays is None else shortened(cone.rays),
        shortened(cone.lines),
        shortened([row for row in rows if not row[-1]]),
        shortened(cone.equations),
    )
    return Points(smaller, shortened([*opened, *points.strict]), lattice)
