"""LattE's files: inequalities, vertices and knapsacks."""

from __future__ import annotations

from sage.rings.rational import Rational

from . import description, tables
from .description import Description
from .rounding import unrounded
from .text import FileError, Word, natural, rational

KEYWORDS = ("linearity", "nonnegative")


def read_inequalities(words: list[Word]) -> Description:
    """A matrix of rows ``b -a`` for ``a.x <= b``, then lists of equations and of signs."""
    dim, rows, rest = _matrix(words)
    listed: dict[str, set[int]] = {key: set() for key in KEYWORDS}
    start = 0
    while start < len(rest):
        keyword, data = rest[start], tables.leading_data(rest, start + 1)
        if keyword.key not in KEYWORDS:
            raise FileError(keyword.line, f"expected 'linearity' or 'nonnegative', found {keyword}")
        most = len(rows) if keyword.key == "linearity" else dim
        listed[keyword.key] |= tables.indices(keyword, data, most)
        start += 1 + len(data)
    return description.from_constraints(dim, rows, listed["linearity"], listed["nonnegative"])


def read_vertices(words: list[Word]) -> Description:
    """A matrix of rows ``q p`` for the points ``p/q``."""
    dim, rows, rest = _matrix(words)
    if rest:
        raise FileError(rest[0].line, f"nothing may follow a list of vertices, found {rest[0]}")
    for first in words[2 :: dim + 1]:
        if rational(first) <= 0:
            raise FileError(first.line, f"a vertex starts with a positive denominator, not {first}")
    return description.from_generators(dim, rows)


def is_bare(words: list[Word]) -> bool:
    """Whether a well-formed file has numbers only."""
    return len(tables.leading_data(words, 0)) == len(words)


def could_be_vertices(words: list[Word]) -> bool:
    """Whether a bare matrix of inequalities is also a well-formed file of vertices."""
    firsts = words[2 :: tables.width(words[1])]
    return bool(firsts) and all(rational(first) > 0 for first in firsts)


def read_knapsack(words: list[Word]) -> Description:
    """The dimension, then the coefficients ``w`` of the simplex ``{x >= 0 : w.x = 1}``."""
    dim = tables.dimension(words[0], "the number of weights", 1)
    coefficients = [unrounded(word) for word in words[1:]]
    if len(coefficients) != dim:
        raise FileError(
            words[min(dim + 1, len(coefficients))].line,
            f"line {words[0].line} announces {dim} weights, but there are {len(coefficients)}",
        )
    for word, coefficient in zip(words[1:], coefficients, strict=True):
        if coefficient <= 0:
            raise FileError(word.line, f"a weight must be positive, not {word}")
    tables.admit_digits([coefficients])
    return description.from_constraints(dim, [[-1, *coefficients]], [0], range(dim))


def _matrix(words: list[Word]) -> tuple[int, list[list[Rational]], list[Word]]:
    """The dimension, the rows, and the words after them."""
    count = natural(words[0], "the number of rows")
    if len(words) < 2:
        raise FileError(words[0].line, "expected the numbers of rows and of columns")
    length = tables.width(words[1])
    body = tables.leading_data(words, 2)
    rest = words[2 + len(body) :]
    if len(body) < count * length and rest and rest[0].key not in KEYWORDS:
        raise FileError(rest[0].line, f"expected an integer or a fraction, found {rest[0]}")
    rows = tables.matrix(body, count, length, words[0], unrounded)
    tables.admit_digits(rows)
    return length - 1, rows, rest
