"""Workloads for the kernel's sum over one face, whose lattice is made to take a certain method."""

from __future__ import annotations

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from sage_ehrhart_rational import _kernel
from sage_ehrhart_rational._local.bounds import choose_primes
from sage_ehrhart_rational._local.cost import JobCosts

from .fitted import FITTED
from .workload import Values, power_law, scales, seconds, solves

BLOCK = 8  # primes
_PRIME_BITS = 31
# A short face is summed so often in one call, to outweigh the call itself.
_COPIES = 200
# A prime, and so the order of every entry.
_SMALL_INDEX = 211
_SHIFTS = 33


class Face(NamedTuple):
    """The lattice that the columns of ``generators`` span modulo ``modulus``."""

    generators: list[list[int]]
    modulus: int

    @property
    def facets(self) -> list[int]:
        return list(range(len(self.generators)))

    @property
    def lattice(self) -> _kernel.Lattice:
        return _kernel.Lattice(self.generators, [self.modulus] * len(self.generators))

    def estimate(self, codim: int) -> _kernel.FaceEstimate:
        return _kernel.estimate_faces(self.lattice, [(self.facets, self.modulus)], codim)[0]

    def seconds(
        self,
        codim: int,
        copies: int = 1,
        primes: int = BLOCK,
        shifts: int = 1,
        denominator: int = 1,
        backend: str = "",
    ) -> float:
        """The time for one copy. Each shift is a lattice vector over the denominator."""
        rng = Random(0)
        direction = [rng.getrandbits(20) | 1 for _ in self.facets]
        factors = [rng.randrange(denominator) for _ in range(shifts)]
        units = [self.modulus, denominator, *direction]
        job = _kernel.JobArguments(
            generators=self.generators,
            moduli=[self.modulus] * len(direction),
            corners=[(self.facets, direction)],
            shifts=[[factor * row[0] for row in self.generators] for factor in factors],
            denominator=denominator,
            codim=codim,
            primes=choose_primes(2 ** (_PRIME_BITS * primes), units)[:primes],
        )
        tasks = [_kernel.FaceTask(self.facets, self.modulus, [(0, 1)])] * copies
        return seconds(lambda: _kernel.Job(*job, backend).sum_faces(tasks)) / copies

    def excess(self, codim: int, copies: int = 1) -> float:
        """The measured time over the kernel's estimate."""
        return float(self.seconds(codim, copies) / 2 ** self.estimate(codim).log2_seconds)


def _residues(count: int, modulus: int) -> list[int]:
    rng = Random(count)
    return [rng.randrange(1, modulus) for _ in range(count)]


def with_classes(size: int, index: int, last: list[int] | None = None) -> Face:
    """A lattice of this index, whose last coordinate is a combination of the others."""
    units = [[int(i == j) for j in range(size - 1)] for i in range(size - 1)]
    return Face([*units, last or _residues(size - 1, index)], index)


def with_points(size: int, points: int) -> Face:
    """A lattice with so many points in the parallelepiped of its rays."""
    return Face([[1], *([x] for x in _residues(size - 1, points))], points)


def _pair(bits: int) -> Face:
    """Two facets, with a unit as the combination."""
    return with_classes(2, 2**bits, [Random(bits).getrandbits(bits) | 1])


def _trivial(size: int) -> Face:
    return Face([[0]] * size, 1)


def _beside_avx2(time: Callable[[str], float]) -> Values:
    """The times on AVX-512 and on portable code, as multiples of that on AVX2."""
    times = {name: time(name) for name in _kernel.backends()}
    return [
        times[name] / times["avx2"] if {name, "avx2"} <= times.keys() else None
        for name in ("avx512", "portable")
    ]


@solves("kAvx512Vector kPortableVector")
def instruction_sets() -> Values:
    """one leaf of 12 facets and 211 classes, modulo one prime"""
    face = with_classes(12, _SMALL_INDEX)
    return _beside_avx2(lambda backend: face.seconds(6, 10, primes=1, backend=backend))


@solves("kAvx512Narrow kPortableNarrow")
def narrow_instruction_sets() -> Values:
    """5 facets with 2^31 - 1 points, whose moments take most of the time, modulo one prime"""
    face = with_points(5, 2**31 - 1)
    return _beside_avx2(lambda backend: face.seconds(5, primes=1, backend=backend))


@scales("kFace")
def trivial_face() -> float:
    """3 facets with the index 1"""
    return _trivial(3).excess(3, _COPIES)


@scales("kWordStep")
def trivial_lattice() -> float:
    """20 facets with the index 1"""
    return _trivial(20).excess(3, _COPIES)


@scales("kCone")
def least_face() -> float:
    """3 facets with the index 2"""
    return with_classes(3, 2).excess(3, _COPIES)


@scales("kDedekindBit")
def dedekind_sum() -> float:
    """a Dedekind sum of 500 bits"""
    return _pair(500).excess(2, 20)


@scales("kDedekindBitPair")
def long_dedekind_sum() -> float:
    """a Dedekind sum of 60000 bits"""
    return _pair(60_000).excess(2)


@scales("kSplit")
def plane_decomposition() -> float:
    """2 facets with an index of 200 bits, to the degree 4"""
    return _pair(200).excess(4, 10)


@scales("kSplitStep")
def decomposition() -> float:
    """6 facets with an index of 31 bits"""
    return with_classes(6, 2**31 - 1).excess(6)


@scales("kFixedSplitStep kFormEntry")
def fixed_decomposition() -> float:
    """4 facets with 2^61 - 1 points, to the degree 6"""
    return with_points(4, 2**61 - 1).excess(6)


@scales("kMomentExtraTerms kMomentPoint kMomentLeaf")
def moments() -> float:
    """4 facets with 2^61 - 1 points, to the degree 4"""
    return with_points(4, 2**61 - 1).excess(4)


@scales("kLaneProduct")
def parallelepiped() -> float:
    """one leaf of 12 facets and 10007 points"""
    return with_points(12, 10_007).excess(12)


@scales("kTerm kClassSetUp")
def classes() -> float:
    """one leaf of 12 facets and 211 classes"""
    return with_classes(12, _SMALL_INDEX).excess(6, 10)


@solves("LOCAL_SHARED_FRACTION")
def further_blocks() -> Values:
    """a decomposition with 1 and 4 blocks of primes"""
    face = with_classes(3, 2**89 - 1)
    slowdown = face.seconds(3, primes=4 * BLOCK) / face.seconds(3)
    return [(4 - slowdown) / (4 - 1)]


@scales("LOCAL_SECONDS_PER_PAIR_OF_PRIMES")
def remainders() -> float:
    """a face of index 1 modulo 3000 primes"""
    estimate = JobCosts(vertex_bits=1, codim=3, primes=3000, shifts=1, bits=0).batch([3])
    return _trivial(3).seconds(3, primes=3000) / estimate


def _step_seconds(denominator: int, bits: int) -> float:
    """What one more shift adds to a step of a Dedekind sum with an index of so many bits."""
    face = _pair(bits)
    one, many = (face.seconds(2, shifts=s, denominator=denominator) for s in (1, _SHIFTS))
    return float((many - one) / (_SHIFTS - 1) / 2 ** face.estimate(2).log2_cones)


@solves("LOCAL_SECONDS_PER_WORD_STEP LOCAL_SECONDS_PER_LONG_STEP")
def short_steps() -> Values:
    """Dedekind sums shifted by denominators of 7 and 61 bits"""
    return [_step_seconds(127, 2000), _step_seconds(2**61 - 1, 2000)]


@solves("LOCAL_SECONDS_PER_PRODUCT LOCAL_PRODUCT_EXPONENT")
def long_steps() -> Values:
    """the same with 32 and 256 words"""
    least = FITTED["LOCAL_SECONDS_PER_LONG_STEP"]
    return power_law(*((w, _step_seconds(2 ** (64 * w) + 1, 200) - least) for w in (32, 256)))
