"""The time of the steps that the estimates of families and formulas count."""

from __future__ import annotations

from math import comb

from .. import _costs

# The kernel sums no lattice of a larger index by its classes.
MOST_CLASSES = 2**22
_WORD_BITS = 64


def step_seconds(bits: int, word_bits: int = 0) -> float:
    """A few products and a reduction of this length. Up to ``word_bits`` they take no GMP."""
    if bits <= word_bits:
        return _costs.LOCAL_SECONDS_PER_WORD_STEP
    growth = float((bits / _WORD_BITS) ** _costs.LOCAL_PRODUCT_EXPONENT)
    return _costs.LOCAL_SECONDS_PER_LONG_STEP + _costs.LOCAL_SECONDS_PER_PRODUCT * growth


def class_seconds(index: int, facets: int, codim: int) -> float:
    """A sum by the classes of a lattice: a product of series for each class and facet."""
    return index * facets * comb(codim + 2, 2) * _costs.LOCAL_SECONDS_PER_WORD_STEP
