"""What the paper's tools would hold and do, counted in order to refuse what is hopeless.

Memory is counted in entries, the numbers that are held. Work is counted in steps: one is an
operation on short numbers or series, and one on long numbers counts for several.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import comb, log2, prod
from random import Random
from statistics import fmean
from typing import NamedTuple

from .._geometry.cone_count import log2_cones, log2_typical_cones
from .._geometry.face_counts import FaceCounts
from .._geometry.polytope import FullPolytope
from .._session import spoken
from .._session.refusal import HopelessError, admit_bytes
from .sections import Projection, Simplex

MOST_STEPS = 10**11
STEP_BITS = 2**12  # the longest short number
ENTRY_BYTES = 40  # one of Python's integers and the pointer to it, without further digits
COUNTLESS = 10**60  # counts are cut off here, so that their products fit a float

SAMPLES = 4
_SUPPORT_DRAWS = 40
_FEW_CONES = 12  # in bits; a bound below this is not worth a closer look
_AGES = 35  # in bits; more cones than that change no decision

SMALLER_POLYTOPE = "the top Ehrhart coefficients may still be in reach"
SMALLER_L = "take a subspace L of lower dimension"


def admit(
    what: str, number: float, mend: str, force: bool | None, entries: float, steps: float = 0
) -> None:
    """Refuse so many things, if each holds these entries and takes these steps.

    ``what`` has a field for the number. ``force`` is ``None`` for a call that has none.
    """
    if force:
        return
    number = min(number, COUNTLESS)
    what, steps = what.format(spoken.amount(round(number))), number * min(steps, COUNTLESS**4)
    admit_bytes(number * entries * ENTRY_BYTES, force, what, mend)
    if steps > MOST_STEPS:
        forcing = "" if force is None else ", or pass force=True to start anyway"
        raise HopelessError(
            f"{what} would take an estimated {spoken.amount(steps)} steps, and the limit is "
            f"{spoken.amount(MOST_STEPS)}; {mend}{forcing}"
        )


def long_entries(bits: float) -> float:
    """The entries that a number of this length counts for."""
    return 1 + bits / 8 / ENTRY_BYTES


def product_steps(bits: float) -> float:
    """The steps that a product of numbers of this length counts for, by Karatsuba's method."""
    return 1 + (bits / STEP_BITS) ** log2(3)


def pass_steps(bits: float) -> float:
    """Those of a pass over so many bits: a word counts as a pair of words in a short product."""
    return bits / (64 * (STEP_BITS // 64) ** 2)


class Cones(NamedTuple):
    """The unimodular cones at the vertices of a polytope."""

    number: float
    simplicial: float  # the cones that they decompose
    dim: int
    bits: int  # of an entry of a normal; a typical ray is half as long

    def entries(self) -> float:
        """Those of one cone: its rays and its first point."""
        return self.dim * (self.dim + 1) * long_entries(self.bits)

    def series(self, degree: int) -> tuple[int, int]:
        """The number and the bits of the coefficients of one cone's series, for one power."""
        length = min(degree + self.dim + 1, MOST_STEPS)
        return length, length * (length + self.bits // 2)

    def steps(self, degree: int) -> float:
        """Those of one cone for one power: a series for each ray."""
        length, bits = self.series(degree)
        return self.dim * (1 + length * (product_steps(bits) - 1))


def forecast_cones(polytope: FullPolytope, samples: int = SAMPLES, few: int = _FEW_CONES) -> Cones:
    """For a simplex, a bound of at most ``few`` bits takes the place of the samples."""
    dim = polytope.dim
    if dim == 0:
        return Cones(1, 1, 0, 0)
    counts = FaceCounts(polytope)
    bits = max(abs(a) for normal in polytope.facets.normals for a in normal).bit_length()
    each = log2_typical_cones(dim, dim * (bits + log2(dim) / 2))  # by Hadamard's bound
    if each > few or not polytope.is_simplex:
        sizes = []
        for normals in counts.some_vertex_cones(samples):
            sizes.append(2 ** min(log2_cones(normals, _AGES), _AGES))
            if sizes[-1] >= 2**_AGES:
                break
        each = log2(fmean(sizes))
    simplicial = counts.vertex_cones()
    return Cones(simplicial * 2**each, simplicial, dim, bits)


def admit_cones(cones: Cones, mend: str) -> None:
    admit("a sum over {} or more cones", cones.number, mend, False, cones.entries())


def admit_triangulation(polytope: FullPolytope, force: bool | None) -> float:
    """Refuse a triangulation that is too large to list, and return its forecast size."""
    simplices = FaceCounts(polytope).simplices()
    mend = "for Ehrhart coefficients use algorithm='local'"
    admit("a triangulation into about {} simplices", simplices, mend, force, polytope.dim + 1)
    return simplices


def count_powers(exponents: Sequence[Sequence[int]]) -> tuple[int, int]:
    """How many powers of linear forms these monomials give, and how many forms at most."""
    # A power of one variable is one already.
    each = sum(1 if sum(m) in m else prod(e + 1 for e in m) for m in exponents)
    degree, variables = max(map(sum, exponents)), sum(map(any, zip(*exponents, strict=True)))
    return min(each, COUNTLESS), min(each, comb(degree + variables, variables), COUNTLESS)


def admit_polynomial_sum(polytope: FullPolytope, exponents: Sequence[Sequence[int]]) -> None:
    """``exponents`` are those of the polynomial's monomials."""
    cones, degree = forecast_cones(polytope), max(map(sum, exponents))
    (_, forms), (length, bits) = count_powers(exponents), cones.series(degree)
    # The series of one vertex are held at once, and one for each doubling of Newton's method.
    series = (cones.number / polytope.n_vertices + length.bit_length()) * length
    held = series * long_entries(bits / 2) + forms * (polytope.dim + 3)
    entries, steps = cones.entries() + held / cones.number, forms * cones.steps(degree)
    what = "a sum" + f" of degree {degree}" * bool(degree) + " over {} or more cones"
    mend = "use a polynomial of lower degree" if degree else SMALLER_POLYTOPE
    admit(what, cones.number, mend, False, entries, steps)


def admit_pieces(projection: Projection, force: bool, summed: bool) -> None:
    """Refuse the pieces of a section volume, and if ``summed`` the sums over their lattice points.

    Each simplex has a piece for each face that projects onto a full-dimensional simplex.
    """
    polytope, images = projection.source, projection.chart.polytope.vertices
    if force or polytope is None:
        return
    simplices, dim = admit_triangulation(polytope, False), len(images[0])
    distinct = sorted(set(map(tuple, images)))
    faces = min(comb(min(len(distinct), polytope.dim + 1), dim + 1), COUNTLESS)
    entries = 4 * (dim + 1) ** 2  # the fractions of the corners' matrix and of its inverse
    admit("a section volume of about {} pieces", simplices * faces, SMALLER_L, False, entries)
    if not dim or not summed:
        return
    supports: list[Simplex] = []
    spread, draws = Random(0), 0  # a fixed choice
    while len(supports) < min(SAMPLES, faces) and draws < _SUPPORT_DRAWS:
        support = Simplex([list(image) for image in spread.sample(distinct, dim + 1)])
        supports += [support] if support.determinant else []
        draws += 1
    if supports:
        pieces = simplices * max(faces * len(supports) / draws, 1)
        cones = [forecast_cones(support.polytope, 1) for support in supports]
        steps = fmean(c.number * c.steps(polytope.dim - dim) for c in cones)
        admit_cones(min(cones), SMALLER_L)
        admit("a sum over the cones of about {} pieces", pieces, SMALLER_L, False, 0, steps)
