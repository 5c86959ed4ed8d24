"""Forecasts of the time and memory of the paper's tools, to refuse what is hopeless."""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, factorial, log2, prod
from random import Random
from statistics import fmean
from typing import NamedTuple

from .. import _costs
from .._geometry import matrices
from .._geometry.cone_count import log2_cones, log2_typical_cones
from .._geometry.face_counts import FaceCounts
from .._geometry.polytope import FullPolytope, Polytope
from .._session.refusal import admit_bytes, admit_seconds
from .sections import Projection, Simplex

_SAMPLES = 4
_SUPPORT_DRAWS = 40
_FEW_CONES = 12  # in bits; a bound below this is not worth a closer look
_AGES = 35  # in bits; more cones than that change no decision
_MOST = 10**100


_SMALLER_POLYTOPE = "the top Ehrhart coefficients may still be in reach"
_SMALLER_L = "take a subspace L of lower dimension"
_SMALLER_K = "take a smaller k"


class Cones(NamedTuple):
    """The unimodular cones at the vertices of a polytope."""

    number: float
    dim: int
    bits: int  # of an entry of a ray

    def size(self) -> float:
        entry = _costs.TOOLS_BYTES_PER_TERM_ENTRY + self.bits / 8
        return self.number * (_costs.TOOLS_BYTES_PER_TERM + self.dim**2 * entry)

    def series_bits(self, degree: int) -> float:
        """The length of one cone's series for a power of this degree."""
        length = min(degree + self.dim + 1, _MOST ** (1 / 4))
        return float(length**2 * (length + self.bits) / 2)

    def seconds(self, degree: int) -> float:
        """The time to sum one power."""
        series = (
            self.series_bits(degree) * (degree + self.dim) * _costs.TOOLS_SECONDS_PER_SERIES_BIT
        )
        return self.number * self.dim * (_costs.TOOLS_SECONDS_PER_TERM_RAY + series)


def forecast_cones(polytope: FullPolytope, samples: int = _SAMPLES) -> Cones:
    dim = polytope.dim
    if dim == 0:
        return Cones(1, 0, 0)
    counts = FaceCounts(polytope)
    bits = max(abs(a) for normal in polytope.facets.normals for a in normal).bit_length()
    each = log2_typical_cones(dim, dim * (bits + log2(dim) / 2))  # by Hadamard's bound
    if each > _FEW_CONES or not polytope.is_simplex:
        sizes = []
        for normals in counts.some_vertex_cones(samples):
            sizes.append(2 ** min(log2_cones(normals, _AGES), _AGES))
            if sizes[-1] >= 2**_AGES:
                break
        each = log2(fmean(sizes))
    return Cones(counts.vertex_cones() * 2**each, dim, bits)


def admit_triangulation(polytope: FullPolytope, force: bool | None) -> float:
    """Refuse a triangulation that is too large to list, and return its forecast size."""
    simplices = FaceCounts(polytope).simplices()
    admit_bytes(
        simplices * (polytope.dim + 1) * _costs.TOOLS_BYTES_PER_CELL_ENTRY,
        force,
        f"a triangulation into about {simplices:.2g} simplices",
        "for Ehrhart coefficients use algorithm='local'",
    )
    return simplices


def admit_generating_function(source: Polytope, force: bool) -> None:
    if not force and matrices.denominator(source.chart.level) == 1:
        _admit_cones(forecast_cones(source.chart.polytope), 0, _SMALLER_POLYTOPE)


def _admit_cones(cones: Cones, more_bytes: float, mend: str) -> None:
    what = f"a sum over {cones.number:.2g} or more cones"
    admit_bytes(cones.size() + more_bytes, False, what, mend)


def admit_polynomial_sum(
    polytope: FullPolytope, exponents: Sequence[Sequence[int]], force: bool
) -> None:
    """``exponents`` are those of the polynomial's monomials."""
    if force:
        return
    cones, degree = forecast_cones(polytope), max(map(sum, exponents))
    mend = "use a polynomial of lower degree" if degree else _SMALLER_POLYTOPE
    # Monomials share their powers of linear forms, and a power of one variable is one already.
    each = [1 if sum(m) in m else prod(e + 1 for e in m) for m in exponents]
    variables = sum(map(any, zip(*exponents, strict=True)))
    powers = min(sum(each), comb(degree + variables, variables), _MOST)
    series = (
        (cones.number / polytope.n_vertices + _costs.TOOLS_WORKING_SERIES)
        * cones.series_bits(degree)
        / 8
    )
    _admit_cones(cones, series + powers * _costs.TOOLS_BYTES_PER_POWER, mend)
    admit_seconds(powers * cones.seconds(degree), False, mend)


def admit_restriction(variables: Sequence[int], exponents: Sequence[int], force: bool) -> None:
    """Refuse to expand a product of powers of affine forms, with so many terms each."""
    used = [(count, e) for count, e in zip(variables, exponents, strict=True) if e and count]
    terms = max((comb(e + count - 1, count - 1) for count, e in used), default=1)
    several = [(count, e) for count, e in used if count > 1]
    if several:  # the product has at least the terms of a power of its shortest factor
        count, degree = min(several)[0], sum(e for _, e in several)
        terms = max(terms, comb(degree + count - 1, count - 1))
    size = terms * (_costs.TOOLS_BYTES_PER_POWER + sum(e for _, e in several) // 8)
    admit_bytes(size, force, "this polynomial on the affine hull", "use one of lower degree")


def admit_pieces(projection: Projection, force: bool, summed: bool) -> None:
    """Refuse the pieces of a section volume, and if ``summed`` the sums over their lattice points.

    Each simplex has a piece for each face that projects onto a full-dimensional simplex.
    """
    polytope, images = projection.source, projection.chart.polytope.vertices
    if force or polytope is None:
        return
    simplices, dim = admit_triangulation(polytope, False), len(images[0])
    distinct = sorted(set(map(tuple, images)))
    faces = min(comb(min(len(distinct), polytope.dim + 1), dim + 1), _MOST)
    what = f"a section volume of about {simplices * faces:.2g} pieces"
    admit_bytes(
        simplices * faces * (dim + 1) ** 2 * _costs.TOOLS_BYTES_PER_PIECE_ENTRY,
        False,
        what,
        _SMALLER_L,
    )
    admit_seconds(simplices * faces * _costs.TOOLS_SECONDS_PER_SIMPLEX, False, _SMALLER_L)
    if not dim or not summed:
        return
    supports: list[Simplex] = []
    spread, draws = Random(0), 0  # a fixed choice
    while len(supports) < min(_SAMPLES, faces) and draws < _SUPPORT_DRAWS:
        support = Simplex([list(image) for image in spread.sample(distinct, dim + 1)])
        supports += [support] if support.determinant else []
        draws += 1
    if not supports:
        return
    pieces = simplices * max(faces * len(supports) / draws, 1)
    cones = [forecast_cones(support.polytope, 1) for support in supports]
    _admit_cones(min(cones), 0, _SMALLER_L)
    admit_seconds(pieces * fmean(c.seconds(polytope.dim - dim) for c in cones), False, _SMALLER_L)


def forecast_walls(projection: Projection) -> int:
    """The walls of a simplex's projection: hyperplanes through images, from a sample of them."""
    images = sorted(set(map(tuple, projection.chart.polytope.vertices)))
    dim, spread, share = len(projection.centre), Random(0), 0.0
    if dim < 2:
        return len(images)
    for _ in range(_SAMPLES):
        forms = matrices.kernel([[*image, 1] for image in spread.sample(images, dim)])
        if len(forms) == 1:
            held = sum(not matrices.dot(forms[0], [*image, 1]) for image in images)
            share += 1 / comb(held, dim) / _SAMPLES
    return int(min(comb(len(images), dim), _MOST) * share)


def admit_chambers(projection: Projection, walls: int, force: bool) -> None:
    """Refuse the chambers that so many walls cut out.

    The walls are bounded, so few of the sets of ``dim`` of them meet. The share is fitted to the
    numbers of triangulations of cyclic polytopes, which Gale duality turns into chambers.
    """
    dim, images = len(projection.centre), len(set(map(tuple, projection.images)))
    meeting = min(dim, images - dim - 1)
    chambers = min(walls**meeting // (factorial(meeting) * 2 ** (meeting * (meeting - 1))), _MOST)
    what = f"a list of about {float(chambers):.2g} chambers"
    mend = f"evaluate the section volume at single points, {_SMALLER_L}"
    admit_bytes(chambers * _costs.TOOLS_BYTES_PER_CHAMBER, force, what, mend)
    admit_seconds(
        chambers * (_costs.TOOLS_SECONDS_PER_CHAMBER + walls * dim * _costs.TOOLS_SECONDS_PER_WALL),
        force,
        mend,
    )


def admit_faces(count: float, source: Polytope) -> None:
    """Refuse to list so many faces, each with the subspace that it spans."""
    size = count * _costs.TOOLS_BYTES_PER_FACE
    admit_bytes(size, False, f"a list of about {count:.2g} faces", _SMALLER_K)
    cuts = len(source.inequalities or ()) * _costs.TOOLS_SECONDS_PER_COMPARISON
    admit_seconds(count * (_costs.TOOLS_SECONDS_PER_SUBSPACE + cuts), False, _SMALLER_K)


def admit_subspaces(count: float, entries: int, force: bool) -> None:
    """Refuse a list of so many subspaces, whose bases have so many entries each."""
    count = min(count, _MOST)
    size = count * (
        _costs.TOOLS_BYTES_PER_SUBSPACE + entries * _costs.TOOLS_BYTES_PER_SUBSPACE_ENTRY
    )
    admit_bytes(size, force, f"a list of about {float(count):.2g} subspaces", _SMALLER_K)
    admit_seconds(count * _costs.TOOLS_SECONDS_PER_SUBSPACE, force, _SMALLER_K)


def admit_intersections(count: float, tops: int, force: bool) -> None:
    """Refuse to cut so many subspaces by each of ``tops`` others, and to compare them all."""
    count = min(count, _MOST)
    seconds = count * (
        tops * _costs.TOOLS_SECONDS_PER_INTERSECTION + count * _costs.TOOLS_SECONDS_PER_COMPARISON
    )
    admit_seconds(seconds, force, _SMALLER_K)


def admit_expansion(monomials: int, variables: int, box: int, rays: int) -> None:
    """Refuse to expand fractions with so many rays in all, over a box of so many points."""
    mend = "evaluate the short form, or use lattice_point_sum"
    size = monomials * (
        _costs.TOOLS_BYTES_PER_MONOMIAL + variables * _costs.TOOLS_BYTES_PER_EXPONENT
    )
    admit_bytes(size + box * _costs.TOOLS_BYTES_PER_BOX_POINT, None, "this expansion", mend)
    admit_seconds(box * rays * _costs.TOOLS_SECONDS_PER_BOX_POINT, None, mend)
