"""How the kernel's time grows with the primes, the shifts and the length of the numbers.

A face's own estimate is for one block of primes and one shift.
"""

from __future__ import annotations

from collections.abc import Sequence

from .. import _costs
from .families import Face
from .step_costs import MOST_CLASSES, class_seconds, step_seconds

_PRIMES_PER_BLOCK = 8
# A long number is reduced modulo the primes in digits of this length.
_DIGIT_BITS = 32
# Up to this length of the denominator, a continued fraction's steps fit machine words.
_WORD_DENOMINATOR_BITS = 15


def slowdown(repeats: float) -> float:
    """The time for so many shifts or blocks of primes, over the time for one."""
    return _costs.LOCAL_SHARED_FRACTION + (1 - _costs.LOCAL_SHARED_FRACTION) * repeats


class JobCosts:
    """The estimates for one job. ``bits`` is the length of its directions and all its shifts."""

    def __init__(self, vertex_bits: int, codim: int, primes: int, shifts: int, bits: int) -> None:
        self._codim, self._primes, self._shifts = codim, primes, shifts
        # A vector can be half of a block.
        self._blocks = blocks = -(-2 * primes // _PRIMES_PER_BLOCK) / 2
        self._slowdown = slowdown(blocks * shifts)
        self._per_facet = blocks * bits / _DIGIT_BITS * _costs.LOCAL_SECONDS_PER_WORD_STEP
        self._per_shift = shifts * step_seconds(vertex_bits)
        # A step of a continued fraction works modulo the denominator of a vertex.
        self._per_step = shifts * step_seconds(vertex_bits, _WORD_DENOMINATOR_BITS)

    def face(self, face: Face) -> float:
        """The time for one face, with all primes and shifts."""
        size = len(face.facets)
        reductions = size * self._per_facet
        if self._codim == size == 2:
            # A Dedekind sum is found over the integers, however many primes there are.
            return face.seconds + face.cones * self._per_step + size * self._per_shift + reductions
        seconds = face.seconds * self._slowdown
        if 0 < face.modulus < MOST_CLASSES:
            # The classes serve all shifts, each of which then costs about as much as one class.
            by_classes = class_seconds(face.modulus + self._shifts, size, self._codim)
            seconds = min(seconds, face.seconds + self._blocks * by_classes)
        return seconds + reductions

    def batch(self, corner_sizes: Sequence[int]) -> float:
        """What each batch spends on its corners, whatever its faces."""
        remainders = 1 + (self._codim + 1) * self._shifts * len(corner_sizes)
        lifting = remainders * self._primes**2 * _costs.LOCAL_SECONDS_PER_PAIR_OF_PRIMES
        return lifting + sum(corner_sizes) * self._per_facet
