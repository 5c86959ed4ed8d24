"""Sections 1.2 and 6: the valuation ``E_L``, the sum of the volumes of the lattice sections."""

from __future__ import annotations

from sage.misc.misc_c import balanced_sum
from sage.rings.rational import Rational

from .._geometry import matrices
from .._geometry.matrices import Rows
from .._geometry.polytope import Polytope
from .admission import admit_pieces
from .polynomial_sum import dilated_sums
from .sections import Projection


def intermediate_sum(source: Polytope, basis: Rows, force: bool) -> Rational:
    """The sum of the section volume over the lattice points of the projection.

    The paper sums chamber by chamber. Each chamber's polynomial is a sum of pieces, so summing
    piece by piece gives the same from ``d^O(k)`` simplices in place of ``d^O(k^2)`` chambers. A
    lattice point on a wall counts for the pieces that it enters on its way to the centre.
    """
    projection = Projection(source, basis)
    if matrices.denominator(projection.chart.level) != 1:
        return Rational(0)
    admit_pieces(projection, force, summed=True)
    origin = [Rational(0)] * len(projection.centre)
    sums = []
    for piece in projection.pieces:
        open_facets = piece.support.facets_facing(projection.centre)
        sums += dilated_sums(
            piece.support.polytope, piece.products, [Rational(1)], origin, open_facets
        )
    return Rational(balanced_sum(sums))
