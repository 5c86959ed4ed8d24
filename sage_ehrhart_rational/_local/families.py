"""Which faces of a corner to sum, and with which multiplicities.

Up to ``z^codim``, the series of a set S of facets is the sum over a family of subsets I of
``multiplicity(I) T_I prod_{j in S - I} tau_j``. The family must hold the support of each character
with at most ``codim`` nonzero entries, and the multiplicities above each member must sum to 1.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from heapq import nlargest
from itertools import combinations, repeat
from math import comb, inf, log2
from random import Random
from statistics import fmean
from typing import NamedTuple

from .. import _costs, _kernel
from .._geometry import groups
from .._geometry.slacks import SimplexSlacks, Slacks
from .._geometry.triangulation import Cell
from .._session.refusal import HOPELESS_SECONDS
from .probes import estimates
from .step_costs import MOST_CLASSES, class_seconds, step_seconds

_MOST_SUPPORTS = 3000
# The kernel finds a lattice in machine words if its moduli are at most so long.
_WORD_MODULUS_BITS = 31
# A corner whose classes are summed faster than this is not planned.
_UNPLANNED_SECONDS = 2e-4
# With at most so many subsets, the supports in a cyclic group are not worth a search.
_FEW_SUBSETS = 40
# A sample of subsets can miss a face that takes this long, and then each subset gets an estimate.
_LONG_FACE_SECONDS = 1e-3
# Below the first length of an index no face takes so long, and from the second on any takes hours.
_LONG_FACE_BITS, _HOPELESS_BITS = 16, 30_000
# One such estimate takes as long as so many of the cheapest faces.
# Beyond this many facets, its normal form counts too.
_FACES_PER_ESTIMATE, _SMALL_FACE = 4, 5


class _Budget(NamedTuple):
    """The time that a step of planning may take."""

    share: float  # of the time of the best family so far
    most_seconds: float

    def given(self, best_seconds: float) -> float:
        return min(self.share * best_seconds, self.most_seconds)


_CYCLIC_SEARCH = _Budget(3, 2)  # for the supports in a cyclic group
_SMITH_FORM = _Budget(1 / 6, 0.5)  # for any other group itself
_GENERAL_SEARCH = _Budget(1 / 4, 2)  # and for the supports in it
_HERMITE_FORM = _Budget(1 / 3, 1)  # for the estimate of the whole corner as one face
_CENSUS = _Budget(1 / 2, 0.5)  # for an estimate of each subset; a share of the worst face's time


class _Member(NamedTuple):
    """A ``Face`` whose cost is not known yet."""

    facets: Cell
    modulus: int
    multiplicity: int


class Face(NamedTuple):
    """A member of a family: a set of facets, whose series counts ``multiplicity`` times."""

    facets: Cell
    modulus: int  # if not 0, then modulus Z^facets lies in the face's lattice
    multiplicity: int
    seconds: float  # an estimate, for one direction and one shift
    cones: float  # an estimate of the number of its unimodular cones


def _power_of_two(exponent: float) -> float:
    """Capped, so that sums and products of estimates stay finite."""
    return 2.0 ** min(exponent, 500)


def _elimination_seconds(size: int, bits: int) -> float:
    """Roughly the time to bring a square matrix into a normal form, with numbers of this length."""
    return _costs.LOCAL_SECONDS_PER_NORMAL_FORM + size**3 / 3 * step_seconds(bits)


@cache
def _typical_seconds(size: int, bits: int, codim: int) -> float:
    """The estimate for a face of so many facets whose index has this length."""
    index = 2**bits + 1
    normals = [[int(i == j) for j in range(size - 1)] for i in range(size - 1)] + [[1] * (size - 1)]
    lattice = _kernel.Lattice(normals, [index] * size)
    (face,) = _kernel.estimate_faces(lattice, [(range(size), index)], codim)
    return _power_of_two(face.log2_seconds)


def subset_multiplicity(size: int, subset: int, codim: int) -> int:
    """That of a subset in the family of all subsets of at most ``codim < size`` facets."""
    return (-1) ** (codim - subset) * comb(size - subset - 1, codim - subset)


class ListedFamily:
    """``periods[i]`` bounds the order of facet ``i``'s unit vector in every face's lattice."""

    def __init__(self, faces: list[Face], periods: list[int]) -> None:
        self._faces = sorted(faces, key=lambda face: -face.seconds)
        self.periods = periods
        self.moduli = {face.modulus for face in faces}
        self.most_facets = max(len(face.facets) for face in faces)
        self.seconds = sum(face.seconds for face in faces)
        self.cones = sum(face.cones for face in faces)

    def __iter__(self) -> Iterator[Face]:
        return iter(self._faces)

    def kinds(self) -> Iterator[tuple[float, Face]]:
        """As for ``AllSubsets``; here each face stands for itself."""
        return ((1, face) for face in self._faces)


class AllSubsets:
    """All subsets of at most ``codim`` facets, largest first.

    Their costs come from a sample, unless a face that it misses could outweigh all the others.
    """

    def __init__(self, families: Families, facets: Cell, index: int, codim: int) -> None:
        self.facets, self.codim, self.index = facets, codim, index
        self.periods = families.periods(facets, index)
        self.moduli, self.most_facets = {index}, codim
        self._costs = [(_costs.LOCAL_SECONDS_PER_ITEM, 1.0)] * min(codim + 1, 2)
        self.seconds, self.cones = _costs.LOCAL_SECONDS_PER_ITEM, 1.0
        self._census = 0.0  # the seconds of those so far
        self._own_costs: dict[int, list[tuple[float, float]]] = {}  # by size, for each subset
        for size in range(2, codim + 1):
            count = _power_of_two(log2(comb(len(facets), size)))
            if self.seconds >= HOPELESS_SECONDS:  # a hopeless estimate need not be refined
                costs = self._costs[-1:]
            else:
                costs = self._estimates(families, self._sample(size, min(2 + count // 100, 8)))
                if self._needs_census(families, size, count, costs):
                    costs = self._estimates(families, combinations(facets, size))
                    self._own_costs[size] = costs
            seconds, cones = map(fmean, zip(*costs, strict=True))
            self._costs.append((seconds, cones))
            self.seconds += count * seconds
            self.cones += count * cones

    def _sample(self, size: int, count: float) -> list[Cell]:
        spread = Random(size)  # a fixed choice
        return [tuple(sorted(spread.sample(self.facets, size))) for _ in range(int(count))]

    def _estimates(self, families: Families, subsets: Iterable[Cell]) -> list[tuple[float, float]]:
        """The seconds and cones of each."""
        listing = _costs.LOCAL_SECONDS_PER_ITEM
        return [
            (_power_of_two(e.log2_seconds) + listing, _power_of_two(e.log2_cones))
            for e in estimates(families.lattice, [(s, self.index) for s in subsets], self.codim)
        ]

    def _needs_census(
        self, families: Families, size: int, count: float, sample: list[tuple[float, float]]
    ) -> bool:
        """Whether one face could take far longer than an estimate for each subset of this size."""
        if size < 3 or count * min(sample)[0] >= HOPELESS_SECONDS:
            return False
        # The indices of a face's rays and of its normals multiply to the product of its periods.
        bits = sum(nlargest(size, (period.bit_length() for period in self.periods))) // 2
        bits = min(bits, self.index.bit_length() or bits)
        if bits < _LONG_FACE_BITS:
            return False
        worst = _typical_seconds(size, min(bits, _HOPELESS_BITS), self.codim)
        census = count * _FACES_PER_ESTIMATE * families.least_face_seconds(self.index, size)
        census += count * _elimination_seconds(size, bits) * (size > _SMALL_FACE)
        is_needed = worst > _LONG_FACE_SECONDS and self._census + census < _CENSUS.given(worst)
        self._census += census * is_needed
        return is_needed

    def kinds(self) -> Iterator[tuple[float, Face]]:
        """A face of each size with the mean cost, and the number of faces that it stands for."""
        yield 1, Face((), 1, 1, *self._costs[0])
        for size in range(2, self.codim + 1):
            count = _power_of_two(log2(comb(len(self.facets), size)))
            yield count, Face(self.facets[:size], self.index, 1, *self._costs[size])

    def examples(self, families: Families, most: int) -> Iterator[tuple[float, Face]]:
        """At most so many faces of each size with their own costs, as ``kinds`` gives them."""
        for count, face in self.kinds():
            size = len(face.facets)
            few = count < most + 1
            subsets = list(combinations(self.facets, size)) if few else self._sample(size, most)
            for subset, cost in zip(subsets, self._estimates(families, subsets), strict=True):
                yield count / len(subsets), Face(subset, self.index, 1, *cost)

    def of_size(self, size: int) -> Iterator[Face]:
        multiplicity = subset_multiplicity(len(self.facets), size, self.codim)
        costs = self._own_costs.get(size) or repeat(self._costs[size])
        for subset, (seconds, cones) in zip(combinations(self.facets, size), costs, strict=False):
            yield Face(subset, self.index, multiplicity, seconds, cones)

    def __iter__(self) -> Iterator[Face]:
        trivial = 1  # the multiplicity of the empty set, which also stands for each single facet
        for size in range(self.codim, 1, -1):
            trivial -= subset_multiplicity(len(self.facets), size, self.codim) * comb(
                len(self.facets), size
            )
            yield from self.of_size(size)
        yield Face((), 1, trivial, *self._costs[0])


Family = ListedFamily | AllSubsets


class Families:
    """Chooses, and remembers, the cheapest family of each corner of one polytope."""

    def __init__(self, slacks: Slacks) -> None:
        self.slacks = slacks
        self._searched: dict[Cell, tuple[groups.Presentation, int, _Subgroups]] = {}
        self._families: dict[tuple[Cell, int], Family] = {}

    @cached_property
    def lattice(self) -> _kernel.Lattice:
        return _kernel.Lattice(self.slacks.generators, self.slacks.moduli)

    def periods(self, facets: Cell, bound: int) -> list[int]:
        """The lesser of ``bound`` and each facet's modulus, where 0 stands for none."""
        moduli = self.slacks.moduli
        return [min(moduli[i] or bound, bound or moduli[i]) for i in facets]

    def family(self, facets: Cell, index: int, codim: int) -> Family:
        """``index`` is that of the corner's lattice, or 0 for all facets of a simplex."""
        if (facets, codim) not in self._families:
            self._families[facets, codim] = self._choose(facets, index, codim)
        return self._families[facets, codim]

    def _choose(self, facets: Cell, index: int, codim: int) -> Family:
        """Trivial and very cheap corners are settled here, without planning."""
        size = len(facets)
        if index == 1 or codim < 2 or size < 2:
            return ListedFamily([Face((), 1, 1, _costs.LOCAL_SECONDS_PER_ITEM, 1)], [1] * size)
        subsets = _power_of_two(log2(sum(comb(size, k) for k in range(min(codim, size) + 1))))
        by_classes = class_seconds(min(index, MOST_CLASSES), size, codim)
        if index and by_classes < min(_UNPLANNED_SECONDS, subsets * _costs.LOCAL_SECONDS_PER_ITEM):
            basis = size**2 * _costs.LOCAL_SECONDS_PER_LONG_STEP
            whole = Face(facets, index, 1, by_classes + basis, size * log2(index))
            return ListedFamily([whole], self.periods(facets, index))
        return self._cheapest(facets, index, codim, subsets)

    def _cheapest(self, facets: Cell, index: int, codim: int, subsets: float) -> Family:
        """The fastest of the supports, the whole corner, and all its ``subsets`` up to ``codim``.

        Planning a family takes time too, so each is tried only within its ``_Budget``.
        """
        size, slacks = len(facets), self.slacks
        cyclic = isinstance(slacks, SimplexSlacks) and slacks.torsion == 1
        smith_seconds = _elimination_seconds(size, slacks.quotient_bits(index))
        bits = index.bit_length() or sum(modulus.bit_length() for modulus in slacks.moduli)
        hermite_seconds = _elimination_seconds(size, bits)
        # Until all subsets are planned, they compete with a lower bound.
        subsets_bound = subsets * self.least_face_seconds(index, codim) if codim < size else inf
        planned: list[Family] = []

        def best(bound: float = subsets_bound) -> float:
            return min([bound, *(family.seconds for family in planned)])

        # A cyclic group is known at once, so its supports come first.
        if cyclic and subsets > _FEW_SUBSETS:
            planned += self._supports(facets, codim, _CYCLIC_SEARCH.given(best()))

        # The whole corner is always a family, so it is planned if there is no other.
        whole_is_planned = best() == inf or hermite_seconds < _HERMITE_FORM.given(best())
        if whole_is_planned:
            planned.append(self._whole(facets, index, codim))

        if not cyclic and smith_seconds < _SMITH_FORM.given(best()):
            planned += self._supports(facets, codim, _GENERAL_SEARCH.given(best()))

        # All subsets, unless another family beats even their lower bound.
        if codim < size and best() == subsets_bound:
            planned.append(AllSubsets(self, facets, index, codim))

        # They may have proved far slower than the bound, which leaves time for the whole corner.
        if not whole_is_planned and hermite_seconds < _HERMITE_FORM.given(best(bound=inf)):
            planned.append(self._whole(facets, index, codim))

        return min(planned, key=lambda family: family.seconds)

    def least_face_seconds(self, index: int, codim: int) -> float:
        """The least that a face of ``codim`` facets can cost: finding its lattice."""
        bits = (index or max(self.slacks.moduli)).bit_length()
        entries = len(self.slacks.generators[0]) * codim
        return _costs.LOCAL_SECONDS_PER_ITEM + entries * step_seconds(bits, _WORD_MODULUS_BITS)

    def _whole(self, facets: Cell, index: int, codim: int) -> ListedFamily:
        """The family whose one face is the corner itself."""
        return self._listed([_Member(facets, index, 1)], facets, codim)

    def _listed(self, members: list[_Member], facets: Cell, codim: int) -> ListedFamily:
        """The family of these members, with the kernel's estimates."""
        found = estimates(self.lattice, [(m.facets, m.modulus) for m in members], codim)
        periods = dict.fromkeys(facets, 1)
        faces = []
        for member, estimate in zip(members, found, strict=True):
            seconds, cones = map(_power_of_two, (estimate.log2_seconds, estimate.log2_cones))
            faces.append(Face(*member, seconds, cones))
            for facet, order in zip(member.facets, estimate.orders, strict=True):
                periods[facet] = max(periods[facet], order)
        return ListedFamily(faces, list(periods.values()))

    def _supports(self, facets: Cell, codim: int, seconds: float) -> list[Family]:
        """The family of the characters' supports alone, if it can be found in about this time."""
        group, deepest, subgroups = self._searched.get(facets) or (
            self.slacks.quotient(facets),
            0,
            None,
        )
        rank = len(group.orders)
        join = max(rank, 1) ** 2 * _costs.LOCAL_SECONDS_PER_ITEM
        most = seconds / len(facets) / (join + (rank > 1) * _costs.LOCAL_SECONDS_PER_NORMAL_FORM)
        most = min(most, _MOST_SUPPORTS)
        # A search for a greater codimension has passed through all that this one would.
        if subgroups is None or deepest < codim or subgroups.widest > most:
            if (subgroups := _subgroups(group, codim, most)) is None:
                return []
            self._searched = {facets: (group, codim, subgroups)}
        supports = {
            frozenset(
                facet
                for facet, element in zip(facets, group.elements, strict=True)
                if groups.join(subgroup, element) != subgroup
            ): groups.index(subgroup)
            for subgroup, left_out in sorted(subgroups.left_out.items())
            if left_out <= codim
        }
        multiplicities: dict[frozenset[int], int] = {}
        for support in sorted(supports, key=len, reverse=True):
            if multiplicity := 1 - sum(m for above, m in multiplicities.items() if support < above):
                multiplicities[support] = multiplicity
        members = [_Member(tuple(sorted(s)), supports[s], m) for s, m in multiplicities.items()]
        return [self._listed(members, facets, codim)]


class _Subgroups(NamedTuple):
    left_out: dict[groups.Subgroup, int]  # the fewest elements that each can do without
    widest: int  # the most that the search has held


def _subgroups(group: groups.Presentation, codim: int, most: float) -> _Subgroups | None:
    """The subgroups generated by all elements but at most ``codim``; ``None`` beyond ``most``.

    A character's support is the set of elements outside such a subgroup. For a knapsack these
    subgroups are the gcds of its coefficients.
    """
    left_out, widest = {group.trivial_subgroup(): 0}, 1
    for element in group.elements:
        reached: dict[groups.Subgroup, int] = {}
        for subgroup, count in left_out.items():
            for target, total in ((groups.join(subgroup, element), count), (subgroup, count + 1)):
                if total < reached.get(target, codim + 1):
                    reached[target] = total
        if len(reached) > most:
            return None
        left_out, widest = reached, max(widest, len(reached))
    return _Subgroups(left_out, widest)
