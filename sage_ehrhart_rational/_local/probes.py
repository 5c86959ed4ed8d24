"""The kernel's estimates for faces, corrected where a lattice is far easier than a random one."""

from __future__ import annotations

from collections.abc import Sequence
from math import log2

from .. import _kernel
from .._geometry.cone_count import log2_cones
from .._geometry.triangulation import Cell
from .step_costs import step_seconds

# Shorter indices, shorter times and larger faces do not repay a probe, which takes milliseconds.
_PROBED_BITS = 128
_PROBED_LOG2_SECONDS = log2(0.025)
_PROBED_FACETS = 6
_MOST_PROBES = 16
# A probe is right to a factor of about 2, so it counts only if it finds 2^this times fewer cones.
_CLEAR_GAIN = 3


def estimates(
    lattice: _kernel.Lattice, faces: Sequence[tuple[Cell, int]], codim: int
) -> list[_kernel.FaceEstimate]:
    """An estimate for each pair of facets and modulus. The costliest are probed first."""
    found = _kernel.estimate_faces(lattice, faces, codim)
    costly = [
        i
        for i, estimate in enumerate(found)
        if estimate.log2_seconds > _PROBED_LOG2_SECONDS
        and estimate.lattice_index.bit_length() > _PROBED_BITS
        and 2 < len(faces[i][0]) <= min(codim, _PROBED_FACETS)
    ]
    costly.sort(key=lambda i: -found[i].log2_seconds)
    gain = 0.0
    for number, i in enumerate(costly):
        bits = found[i].lattice_index.bit_length()
        seconds, cones = found[i].log2_seconds, found[i].log2_cones
        if number < _MOST_PROBES:
            gain = cones - log2_cones(lattice.basis(*faces[i]), cones - _CLEAR_GAIN)
        if gain <= _CLEAR_GAIN:
            break
        cones = max(cones - gain, 0)
        least = cones + log2(step_seconds(bits))  # the numbers stay long down to the leaves
        found[i] = found[i]._replace(
            log2_seconds=min(seconds, max(seconds - gain, least)), log2_cones=cones
        )
    return found
