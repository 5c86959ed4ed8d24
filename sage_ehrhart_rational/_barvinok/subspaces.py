"""Sections 1.3 and 7.1: the subspaces ``L``, closed under intersection, and their ``mu(L)``."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb, factorial, prod
from random import Random

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from .. import _costs
from .._geometry import matrices
from .._geometry.face_counts import FaceCounts
from .._geometry.matrices import Rows
from .._geometry.polytope import Point, Polytope
from .._geometry.subspaces import Subspace
from .admission import admit, pass_steps

Block = tuple[int, ...]

# With more subspaces than this, a forecast of their intersections is a small part of the work.
_MANY_TOPS = 300
_DRAWS = 6000  # enough to tell the ten million intersections that are hopeless
_MEND = "take a smaller k"


def simplex_partitions(dim: int, codim: int) -> Iterator[tuple[list[Block], int]]:
    """The subspaces of a simplex, as partitions of its vertices, each with its ``mu``.

    A partition stands for the linear forms that are constant on each block. A face is a block of
    ``least = dim + 1 - codim`` vertices, so the intersections are the partitions whose blocks are
    single vertices or at least that large. The interval below a partition is a product over its
    blocks, and the exponential formula solves the recursion of section 7.1 for one block of ``n``
    vertices: its Moebius number is ``n! [x^n] log(sum of x^j / j! over j < least)``.
    """
    vertices, least = range(dim + 1), dim + 1 - codim
    if least == 1:
        yield [(i,) for i in vertices], 1
        return
    series = PolynomialRing(QQ, "x").gen()._exp_series(least)._log_series(dim + 2)
    moebius = [int(series[n] * factorial(n)) for n in range(dim + 2)]
    for large in _disjoint_blocks(vertices, least):
        if large:
            merged = set().union(*large)
            singles: list[Block] = [(i,) for i in vertices if i not in merged]
            yield singles + large, -prod(moebius[len(block)] for block in large)


def count_subspaces(dim: int, codim: int) -> int:
    """The number of partitions that ``simplex_partitions`` yields."""
    least = dim + 1 - codim
    if least == 1:
        return 1
    counts = [1]
    for n in range(1, dim + 2):
        sizes = [1, *range(least, n + 1)]
        counts.append(sum(comb(n - 1, size - 1) * counts[n - size] for size in sizes))
    return counts[-1] - 1


def _disjoint_blocks(items: Sequence[int], least: int) -> Iterator[list[Block]]:
    """All sets of disjoint blocks that have at least ``least`` items each."""
    yield []
    for start in range(len(items) - least + 1):
        later = items[start + 1 :]
        for size in range(least - 1, len(later) + 1):
            for others in combinations(later, size):
                for blocks in _disjoint_blocks(sorted(set(later) - set(others)), least):
                    yield [(items[start], *others), *blocks]


def spanning_forms(barycentric: Sequence[Point], partition: list[Block]) -> list[Point]:
    """A basis of the subspace of a partition, from the barycentric coordinates as affine forms."""
    return [
        [sum(column) for column in zip(*(barycentric[i][:-1] for i in block), strict=True)]
        for block in partition[:-1]
    ]


def barvinok_subspaces(source: Polytope, codim: int, force: bool) -> list[tuple[Rows, int]]:
    """A basis of each subspace of a polytope of any dimension, with its ``mu``."""
    across = [list(equation[:-1]) for equation in source.equations]
    # The fractions of a basis, which is held here and in Sage's subspace.
    entries = 4 * (codim + len(across)) * source.ambient_dim
    if len(source.vertices) > source.dim + 1:
        if not force:
            faces = FaceCounts(source.chart.polytope).faces(codim)
            admit("a list of about {} faces", faces, _MEND, force, source.dim - codim + 1)
        tops = {Subspace.spanned_by(across + normals) for normals in _face_normals(source, codim)}
        _admit(len(tops), entries, force)
        ordered = sorted(tops, key=Subspace.basis)
        if not force and codim > 2 and len(tops) > _MANY_TOPS:
            _admit(_fewest_intersections(ordered, codim), entries, force, len(tops))
        moebius = _moebius(_intersections(ordered, across, entries, force))
        return [(subspace.basis(), mu) for subspace, mu in moebius.items()]
    _admit(count_subspaces(source.dim, codim), entries, force)
    square = [*([*v, 1] for v in source.vertices), *source.equations]
    barycentric = matrices.inverse(list(zip(*square, strict=True)))
    return [
        (across + spanning_forms(barycentric, partition), mu)
        for partition, mu in simplex_partitions(source.dim, codim)
    ]


def _admit(number: float, entries: int, force: bool, tops: int = 0, cut: bool = True) -> None:
    """Each subspace is ``cut`` by each of the tops, and its mask of them meets all other masks."""
    steps = cut * tops + pass_steps(_costs.capped(number) * tops)
    admit("a list of about {} subspaces", number, _MEND, force, entries, steps)


def _face_normals(source: Polytope, codim: int) -> Iterator[list[Point]]:
    """For each face of that codimension, the normals of the facets that contain it."""
    assert source.inequalities is not None
    slacks = matrices.product(
        source.inequalities, [*zip(*([*v, 1] for v in source.vertices), strict=True)]
    )
    facets = [frozenset(i for i, slack in enumerate(row) if not slack) for row in slacks]
    faces = {frozenset(range(len(source.vertices)))}
    for _ in range(codim):
        # The facets of a face are its largest proper intersections with the polytope's facets.
        cuts = [{face & facet for facet in facets} - {face} for face in faces]
        faces = {cut for own in cuts for cut in own if not any(cut < other for other in own)}
    for face in faces:
        rows = zip(source.inequalities, facets, strict=True)
        yield [list(row[:-1]) for row, facet in rows if face <= facet]


def _fewest_intersections(tops: list[Subspace], codim: int) -> float:
    """A low forecast: two draws among ``n`` intersections agree at least once in ``n`` times."""
    spread = Random(0)  # a fixed choice
    meets, fewest = spread.choices(tops, k=_DRAWS), 0.0
    for _ in range(codim - 1):
        meets = [meet & spread.choice(tops) for meet in meets]
        for dim in {meet.dim for meet in meets}:
            drawn = Counter(meet for meet in meets if meet.dim == dim)
            agreeing = sum(comb(count, 2) for count in drawn.values())
            fewest = max(fewest, comb(drawn.total(), 2) / (agreeing + 1))
    return fewest


def _intersections(
    tops: list[Subspace], across: Rows, entries: int, force: bool
) -> list[dict[Subspace, int]]:
    """The intersections of ``tops``, by falling dimension, each with the set of tops above it.

    The sets are bit masks. All of ``tops`` have one dimension and contain the vectors ``across``.
    """
    bottom, highest = Subspace.spanned_by(across), tops[0].dim
    levels: list[dict[Subspace, int]] = [{} for _ in range(highest + 1)]
    levels[highest] = {top: 1 << i for i, top in enumerate(tops)}
    for dim in range(highest, bottom.dim + 1, -1):
        for subspace, above in levels[dim].items():
            # What has been found on the next level is work that is still to come.
            _admit(len(levels[dim]), entries, force, len(tops))
            _admit(len(levels[dim - 1]), entries, force, len(tops), cut=dim > bottom.dim + 2)
            for i, top in enumerate(tops):
                if not above >> i & 1:
                    meet = subspace & top
                    levels[meet.dim][meet] = levels[meet.dim].get(meet, 0) | above | 1 << i
    if len(tops) > 1:  # the faces are not vertices, so their directions span the polytope's
        levels[bottom.dim][bottom] = (1 << len(tops)) - 1
    return levels[::-1]


def _moebius(levels: list[dict[Subspace, int]]) -> dict[Subspace, int]:
    """The numbers ``mu``: over the subspaces that contain a given one, they add up to 1."""
    moebius: dict[Subspace, int] = {}
    higher: list[tuple[int, int]] = []
    for level in levels:
        for subspace, above in level.items():
            moebius[subspace] = 1 - sum(mu for tops, mu in higher if tops & above == tops)
        higher += [(above, moebius[subspace]) for subspace, above in level.items()]
    return moebius
