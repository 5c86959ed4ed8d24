"""The data after a keyword of Normaliz: matrices, vectors and constraints in all their forms."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from sage.rings.rational import Rational

from . import tables
from .text import FileError, Word, natural, rational

Row = list[Rational]

_ZERO, _ONE = Rational(0), Rational(1)
_RELATIONS = ("=", "<=", ">=", "<", ">", "~")
# A sign belongs to its number, except in a symbolic constraint.
_TOKEN = re.compile(r"[<>]=?|[][=~(),;:]|\.\.|[^][<>=~(),;:]+?(?=[][<>=~(),;:]|\.\.|$)")
_SYMBOL = re.compile(r"[<>]=?|[0-9.]+(?:e[+-]?[0-9]+)?|.")


class Constraint(NamedTuple):
    """``left . x`` in some relation to ``right``. Only a congruence has a ``modulus``."""

    left: Row
    relation: str
    right: Rational
    modulus: Rational | None


class _Tokens:
    """The words after ``keyword``, cut at their punctuation."""

    def __init__(self, keyword: Word, words: list[Word], pattern: re.Pattern[str] = _TOKEN) -> None:
        self._keyword = keyword
        self._rest = (Word(part[0], w.line) for w in words for part in pattern.finditer(w.key))
        self._end = Word("", (words or [keyword])[-1].line)
        self._next = next(self._rest, self._end)

    @property
    def ahead(self) -> str:
        """The next token, which is empty at the end."""
        return self._next.text

    def fault(self, expected: str) -> FileError:
        found = self._next if self.ahead else "its end"
        return FileError(self._next.line, f"expected {expected} in {self._keyword}, found {found}")

    def take(self, *choices: str) -> str:
        """The next token if it is one of ``choices``, and else nothing."""
        return self.word().text if self.ahead in choices else ""

    def expect(self, *choices: str) -> str:
        if self.ahead not in choices:
            raise self.fault(" or ".join(map(repr, choices)))
        return self.word().text

    def word(self) -> Word:
        if not self.ahead:
            raise self.fault("a number")
        word, self._next = self._next, next(self._rest, self._end)
        return word

    def number(self) -> Rational:
        return rational(self.word())

    def finish(self) -> None:
        if self.ahead:
            raise self.fault("no more data")


def unit_row(length: int, column: int) -> Row:
    row = [_ZERO] * length
    row[column] = _ONE
    return row


def transposed(rows: list[Row], length: int) -> list[Row]:
    return [[row[i] for row in rows] for i in range(length)]


def plain_or_sparse(keyword: Word, words: list[Word], count: int, length: int) -> list[Row]:
    if not words or words[0].key != "sparse":
        return tables.matrix(words, count, length, keyword, rational)
    tokens = _Tokens(keyword, words[1:])
    rows = [_sparse_row(tokens, length) for _ in range(count)]
    tokens.finish()
    return rows


def _sparse_row(tokens: _Tokens, length: int) -> Row:
    """Entries ``column:value`` or ``first..last:value``, up to a semicolon."""
    row = [_ZERO] * length
    while not tokens.take(";"):
        if not tokens.ahead:
            raise tokens.fault("a row that ends with ';'")
        first = natural(tokens.word(), "a column", 1, length)
        last = natural(tokens.word(), "a column", first, length) if tokens.take("..") else first
        tokens.expect(":")
        row[first - 1 : last] = [tokens.number()] * (last - first + 1)
    return row


def formatted(keyword: Word, words: list[Word], is_vector: bool) -> list[Row]:
    """The rows of a matrix in square brackets, or a vector as one row."""
    tokens = _Tokens(keyword, words)

    def entries() -> Iterator[None]:
        """Stop before each entry of the next list."""
        tokens.expect("[")
        due = False
        while due or not tokens.take("]"):
            yield
            due = bool(tokens.take(",", ";"))

    def row() -> Row:
        return [tokens.number() for _ in entries()]

    rows = [row()] if is_vector else [row() for _ in entries()]
    tokens.finish()
    if len(set(map(len, rows))) > 1:
        raise FileError(keyword.line, f"the rows of {keyword} have unequal lengths")
    return rows


def constraints(keyword: Word, words: list[Word], count: int, length: int) -> list[Constraint]:
    """Tabular or symbolic constraints on ``length`` variables."""
    if words and words[0].key == "symbolic":
        tokens, read = _Tokens(keyword, words[1:], _SYMBOL), _symbolic
    else:
        tokens, read = _Tokens(keyword, words), _tabular
    result = [read(tokens, length) for _ in range(count)]
    tokens.finish()
    return result


def _tabular(tokens: _Tokens, length: int) -> Constraint:
    left = [tokens.number() for _ in range(length)]
    relation, right = tokens.expect(*_RELATIONS), tokens.number()
    modulus = _modulus(tokens, relation)
    tokens.take(";")
    return Constraint(left, relation, right, modulus)


def _symbolic(tokens: _Tokens, length: int) -> Constraint:
    difference = [_ZERO] * (length + 1)  # the constant comes last
    _add_side(tokens, difference, 1)
    relation = tokens.expect(*_RELATIONS)
    _add_side(tokens, difference, -1)
    modulus = _modulus(tokens, relation)
    tokens.expect(";")
    return Constraint(difference[:-1], relation, -difference[-1], modulus)


def _add_side(tokens: _Tokens, row: Row, factor: int) -> None:
    """Add ``factor`` times a sum of terms such as ``-1/2x[3]``."""
    sign = tokens.take("+", "-") or "+"
    while sign:
        value, column = _ONE if tokens.ahead == "x" else _coefficient(tokens), -1
        if tokens.take("*") or tokens.ahead == "x":
            tokens.expect("x")
            tokens.expect("[")
            word = tokens.word()
            column = natural(word, "the index of a variable") - 1
            if not 0 <= column < len(row) - 1:
                raise FileError(word.line, f"the index of x[{word.text}] is out of bounds")
            tokens.expect("]")
        row[column] += factor * value if sign == "+" else -factor * value
        sign = tokens.take("+", "-")


def _coefficient(tokens: _Tokens) -> Rational:
    bracket = tokens.take("(")
    sign = tokens.take("+", "-") if bracket else ""
    first = tokens.word()
    text = sign + first.text + (f"/{tokens.word().text}" if tokens.take("/") else "")
    if bracket:
        tokens.expect(")")
    return rational(Word(text, first.line))


def _modulus(tokens: _Tokens, relation: str) -> Rational | None:
    if relation != "~":
        return None
    tokens.expect("(")
    modulus = tokens.number()
    tokens.expect(")")
    return modulus
