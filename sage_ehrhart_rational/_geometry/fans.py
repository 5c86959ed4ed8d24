"""Inequalities and points as the kernel's fans, each with a first cell."""

from __future__ import annotations

from collections.abc import Container, Sequence
from random import Random
from typing import NamedTuple

from sage.rings.rational import Rational

from .. import _kernel

# Offsets are perturbed by numbers below this, times the number of rows. Nearly all ties end there.
_SPREAD = 8


class Inequalities(NamedTuple):
    """``normals[i] . x + offsets[i] >= 0``, or ``> 0`` for ``i`` in ``strict``.

    Each normal is primitive. Some rows may follow from the others.
    """

    normals: list[list[int]]
    offsets: list[Rational]
    strict: frozenset[int] = frozenset()

    def only(self, rows: Sequence[int]) -> Inequalities:
        strict = frozenset(i for i, j in enumerate(rows) if j in self.strict)
        return Inequalities(
            [self.normals[j] for j in rows], [self.offsets[j] for j in rows], strict
        )


def _nudges(rows: Sequence[Sequence[int]]) -> list[int]:
    """A row with few nonzero entries gets a larger one, which tends to give fewer cells."""
    spread = Random(len(rows))  # a fixed choice, on which no result depends
    sizes = [len(row) - 1 - row[:-1].count(0) or 1 for row in rows]
    least = min(sizes, default=1)
    return [int(spread.random() * _SPREAD * len(rows)) * least**2 // s**2 + 1 for s in sizes]


def perturbed(dim: int, rows: Sequence[Sequence[int]], inwards: Container[int]) -> _kernel.Fan:
    """The rows ``[a, b]``, each moved a little: outwards, or inwards if it is listed.

    That keeps the lattice points of a closed row, or of a strict one, and makes each vertex simple.
    """
    nudges = _nudges(rows)
    return _kernel.Fan(
        dim, [[*row, -nudges[j] if j in inwards else nudges[j]] for j, row in enumerate(rows)]
    )


def normal_fan(rows: Sequence[Sequence[int]], strict: Container[int]) -> _kernel.Fan:
    """The vertex cones of a full-dimensional polytope with these rows ``[a, b]``."""
    return _rooted(perturbed(len(rows[0]) - 1, rows, strict))


def needed_rows(fan: _kernel.Fan, strict: Container[int]) -> list[int]:
    """The strict rows of a normal fan, and others of which none follows from the rest.

    A row is needed if it can fail where all the rest hold strictly.
    """
    kept = {j: [*row[:-1], -1] for j, row in enumerate(fan.rows)}
    for j, row in reversed(list(kept.items())):
        rows = kept | {j: [*(-x for x in row[:-1]), -1]}
        if j not in strict and not _kernel.find_root(_kernel.Fan(fan.dim, [*rows.values()])).found:
            del kept[j]
    return list(kept)


def simplex_fan(rays: Sequence[Sequence[int]]) -> _kernel.Fan:
    """A triangulation of a full-dimensional polytope, from the distinct rays ``(q v, q)``."""
    spread = Random(len(rays))
    rows = [[*ray, spread.randrange(_SPREAD * len(rays)) * ray[-1], 0] for ray in rays]
    size = len(rays[0])
    return _rooted(_kernel.Fan(size, rows))._replace(coordinates=list(range(size)))


def vertex_fan(rays: Sequence[Sequence[int]]) -> _kernel.Fan:
    """A triangulation that uses the vertices among those rays, and no others.

    Each point ``v`` is lifted by ``-|v|^2``. That is strictly concave, so a point between others
    lies above the lower hull.
    """
    rows = [[*(q * x for x in v), q * q, -sum(x * x for x in v), 0] for *v, q in rays]
    return _rooted(_kernel.Fan(len(rays[0]), rows))


def _rooted(fan: _kernel.Fan) -> _kernel.Fan:
    root = _kernel.find_root(fan)
    if not root.found or len(root.rows) < fan.dim:
        raise ArithmeticError("a polytope has no vertex: please report this bug")
    return fan._replace(root=root.rows, coordinates=root.coordinates)
