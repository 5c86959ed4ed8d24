"""A forecast of the number of unimodular cones in the signed decomposition of a simplicial cone.

It follows one path from the root to a leaf, and divides by its probability
(D. Knuth, *Estimating the efficiency of backtrack programs*, Math. Comp. 29, 1975). Unlike a
formula in the index, it sees when a lattice has unusually short vectors, as a product's has.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd, inf, lgamma, log, log2, prod
from random import Random
from typing import NamedTuple

from . import matrices

Square = Sequence[Sequence[int]]

# A reduction of dimension k with numbers of b bits is quick while k^4 b stays below this.
_QUICK_REDUCTION = 6e7


class Side(NamedTuple):
    determinant: int
    adjugate: list[list[int]]


def log2_typical_cones(dim: int, bits: float) -> float:
    """The forecast's logarithm for a random cone: each step takes ``1/dim`` of the index's bits."""
    if dim < 2:
        return 0.0
    return _exponent(dim) * log2(1 + bits / _offset(dim))


def _exponent(dim: int) -> float:
    return log(dim) / -log(1 - 1 / dim)


def _offset(dim: int) -> float:
    """The length of an index from which on a step takes a fixed share of it, and not fixed bits.

    In dimension ``k``, the ball ``|a|_1 <= r`` holds one pair of lattice vectors when
    ``(2 r)^k / k! = 2 D^(k - 1)``, and a child has the index ``r / k``. So ``log2(D)`` plus this
    length shrinks by the factor ``1 - 1 / k``.
    """
    return dim * log2(2 * dim) - 1 - lgamma(dim + 1) / log(2)


def log2_cones(normals: Square, enough: float = inf) -> float:
    """The forecast's binary logarithm, on the side of smaller index; it stops at ``enough``."""
    index, rows = smaller_side(normals)
    # An axis of the lattice is a factor of the cone that needs no decomposition.
    kept = [i for i, column in enumerate(zip(*rows, strict=True)) if gcd(index, *column) < index]
    if len(kept) ** 4 * index.bit_length() > _QUICK_REDUCTION:
        return log2_typical_cones(len(kept), log2(index))
    spread, total = Random(0), 0.0  # a fixed choice, on which no result depends
    while index > 1 and total < enough:
        reduced = matrices.to_pari(rows).mattranspose()
        rows = matrices.integer_columns(reduced * reduced.qflll())
        short = _splitting_vector(rows, index)
        costs = _child_sizes(short, index)
        (child,) = spread.choices(range(len(short)), costs)
        total += log2(sum(costs) / costs[child])
        # The coordinates of the lattice in the child's generators, times the child's index.
        pivot = short[child]
        rows = [
            [
                x if i == child else (pivot * x - a * row[child]) // index
                for i, (x, a) in enumerate(zip(row, short, strict=True))
            ]
            for row in rows
        ]
        index = abs(pivot)
    return total


def smaller_side(normals: Square) -> Side:
    """The normals or the rays, whichever have the lesser index."""
    normals = [[a // content for a in row] for row in normals if (content := gcd(*row))]
    matrix = matrices.to_pari(normals)
    index = abs(int(matrix.matdet()))
    adjugate = matrices.integer_rows(matrix**-1 * index)
    orders = [index // gcd(*column) for column in zip(*adjugate, strict=True)]
    primal = prod(orders) // index
    if index <= primal:
        return Side(index, adjugate)
    scaled = [
        [a * primal // order for a in row] for row, order in zip(normals, orders, strict=True)
    ]
    return Side(primal, [list(column) for column in zip(*scaled, strict=True)])


def _child_sizes(vector: Sequence[int], index: int) -> list[float]:
    """The typical sizes of the children, whose indices are the entries, relative to the parent."""
    dim = max(sum(map(bool, vector)), 2)
    parent = log2_typical_cones(dim, log2(index))
    return [2 ** (log2_typical_cones(dim, log2(abs(a))) - parent) if a else 0.0 for a in vector]


def _splitting_vector(basis: Square, index: int) -> list[int]:
    """The cheapest of the basis vectors and of the sums and differences with the first."""
    half = index // 2
    mixed = [
        [a + sign * b for a, b in zip(row, basis[0], strict=True)]
        for row in basis[1:]
        for sign in (1, -1)
    ]
    centred = [[(a + half) % index - half for a in row] for row in (*basis, *mixed)]
    dim, top = len(basis), log2_typical_cones(len(basis), log2(index))

    def cost(vector: list[int]) -> float:
        return sum(2 ** (log2_typical_cones(dim, log2(abs(a))) - top) for a in vector if a)

    return min(filter(any, centred), key=cost)
