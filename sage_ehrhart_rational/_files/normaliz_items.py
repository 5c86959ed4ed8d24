"""A Normaliz file as a list of typed matrices, in the syntax of Normaliz 3 or of Normaliz 2."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from sage.rings.rational import Rational

from .. import _normaliz
from . import normaliz_rows, rounding, tables
from . import normaliz_words as known
from .limits import MAX_ENTRIES
from .normaliz_rows import Constraint, Row
from .text import FileError, Word, natural, rational

_KEYWORD = re.compile(r"[a-z][a-z_]", re.IGNORECASE)
_GLUED = re.compile(r"(?<=[];])(?=[a-z][a-z_])", re.IGNORECASE)


class Item(NamedTuple):
    """A matrix of the type ``kind``. A vector is one row. ``keyword`` is what the file says."""

    keyword: Word
    kind: str
    rows: list[Row]


class Formula(NamedTuple):
    keyword: Word
    text: str


@dataclass
class Contents:
    """``dim`` is ``amb_space``, and ``options`` are the goals and switches."""

    dim: int
    items: list[Item] = field(default_factory=list)
    options: dict[str, Word] = field(default_factory=dict)
    polynomial: Formula | None = None
    doubt: FileError | None = None

    def first(self, *kinds: str) -> Word | None:
        """The keyword of the first matrix of these types, be it empty."""
        return next((item.keyword for item in self.items if item.kind in kinds), None)

    def rows(self, *kinds: str) -> list[Row]:
        return [row for item in self.items if item.kind in kinds for row in item.rows]


def read(words: list[Word]) -> Contents:
    contents = _old_syntax(words) if words[0].is_number else _new_syntax(words)
    tables.admit_digits(row for item in contents.items for row in item.rows)
    contents.items = [_checked(item, contents.dim) for item in contents.items]
    return contents


def _checked(item: Item, dim: int) -> Item:
    """The item under its present name, if its entries suit its type."""
    keyword, kind, rows = item.keyword, known.SYNONYMS.get(item.kind, item.kind), item.rows
    length = dim + known.MATRICES.get(kind, 0)
    fault = ""
    if rows and len(rows[0]) != length:
        fault = f"{length} columns, not {len(rows[0])}"
    elif kind in known.INTEGRAL and not all(x.is_integer() for row in rows for x in row):
        fault = "integers" if "congruences" not in kind else "integers in a congruence"
    elif "signs" in kind and not all(x in (-1, 0, 1) for row in rows for x in row):
        fault = "the entries -1, 0 and 1"
    elif "congruences" in kind and not all(row[-1] for row in rows):
        fault = "a modulus that is not 0"
    elif "vertices" in kind and not all(row[-1] > 0 for row in rows):
        fault = "a positive denominator at the end of each row"
    elif kind == "polyhedron" and not all(row[-1] >= 0 for row in rows):
        fault = "a nonnegative number at the end of each row"
    if fault:
        raise FileError(keyword.line, f"{keyword} needs {fault}")
    return Item(keyword, kind, rows)


def _refuse_unsupported(keyword: Word) -> None:
    if keyword.key in known.REFUSED:
        raise FileError(keyword.line, f"{keyword} is not supported: {known.REFUSED[keyword.key]}")


def _new_syntax(words: list[Word]) -> Contents:
    (keyword, data), *groups = _groups(words)
    for other, _ in groups:
        _refuse_unsupported(other)
    if keyword.key != "amb_space" or len(data) != 1:
        raise FileError(keyword.line, "the file must start with 'amb_space' and the dimension")
    if data[0].key == "auto":
        contents = Contents(_dimension(keyword, groups))
    else:
        contents = Contents(tables.dimension(data[0], "'amb_space'"))
    entries = 0
    for keyword, data in groups:
        key, items = keyword.key, []
        if key in known.SHORTCUTS or not _is_input(keyword, data):
            _check_option(keyword, data)
            contents.options[key] = keyword
            if key in known.SHORTCUTS:
                items = [Item(keyword, known.SHORTCUTS[key], [[Rational(1)] * contents.dim])]
        elif key == "polynomial":
            text = " ".join(word.text for word in data)
            if contents.polynomial or not text.endswith(";"):
                raise FileError(keyword.line, "there may be one 'polynomial', which ends with ';'")
            contents.polynomial = Formula(keyword, text[:-1])
        else:
            items = _items(keyword, data, contents.dim, MAX_ENTRIES - entries)
        entries += sum(len(item.rows) for item in items) * (contents.dim or 1)
        _admit_entries(keyword, entries, MAX_ENTRIES)
        contents.items += items
    contents.doubt = rounding.doubt(words)
    return contents


def _admit_entries(keyword: Word, entries: int, room: int) -> None:
    if entries > room:
        raise FileError(
            keyword.line, f"the matrices have more entries than the limit of {MAX_ENTRIES}"
        )


def _groups(words: list[Word]) -> list[tuple[Word, list[Word]]]:
    """Each keyword with the words up to the next one."""
    groups: list[tuple[Word, list[Word]]] = []
    for word in words:
        if groups and word.text.isdecimal():
            groups[-1][1].append(word)
            continue
        for part in _GLUED.split(word.text):
            if not groups or (_KEYWORD.match(part) and part.lower() not in known.MODIFIERS):
                groups.append((Word(part, word.line), []))
            else:
                groups[-1][1].append(Word(part, word.line))
    return groups


def _is_input(keyword: Word, data: list[Word]) -> bool:
    """'Grading' is a goal, but 'grading' is an input type."""
    key = keyword.key
    is_goal = key in known.GOALS and not data and keyword.text != key
    return key in known.INPUT and key != "amb_space" and not is_goal


def _check_option(keyword: Word, data: list[Word]) -> None:
    key = keyword.key
    tabled = (known.GOALS, known.SWITCHES, known.PARAMETERS, known.SHORTCUTS)
    if not any(key in keys for keys in tabled) and not _is_installed_goal(key):
        raise FileError(keyword.line, f"expected a number or a keyword, found {keyword}")
    count = int(key in known.PARAMETERS)
    if len(data) != count or not all(word.is_number for word in data):
        takes = "one number" if count else "no data"
        raise FileError([keyword, *data][-1].line, f"{keyword} takes {takes}")


def _is_installed_goal(key: str) -> bool:
    """Another version of Normaliz may have goals that are not in our lists."""
    return _normaliz.is_available() and key in map(str.lower, _normaliz.property_names())


def _dimension(space: Word, groups: list[tuple[Word, list[Word]]]) -> int:
    """The dimension that the first matrix with a row gives to ``amb_space auto``."""
    for keyword, data in groups:
        if data and _is_input(keyword, data) and keyword.key != "polynomial":
            rows = _formatted(keyword, data)
            if rows is None:
                break
            if rows:
                dim = len(rows[0]) - known.MATRICES.get(keyword.key, 0)
                return tables.dimension(Word(str(dim), keyword.line), "the dimension")
    else:
        keyword = space
    raise FileError(keyword.line, "after 'amb_space auto', write a matrix in square brackets")


def _formatted(keyword: Word, data: list[Word]) -> list[Row] | None:
    """The rows, if they are written in square brackets."""
    is_vector = keyword.key in known.VECTORS
    transpose = not is_vector and len(data) > 1 and data[0].key == "transpose"
    if keyword.key in known.CONSTRAINTS or not data[transpose].text.startswith("["):
        return None
    rows = normaliz_rows.formatted(keyword, data[transpose:], is_vector)
    return normaliz_rows.transposed(rows, len(rows[0])) if transpose and rows else rows


def _items(keyword: Word, data: list[Word], dim: int, room: int) -> list[Item]:
    """The matrices after ``keyword``. A short form may stand for at most ``room`` entries."""
    key = keyword.key
    length = dim - 1 if key == "hom_constraints" else dim + known.MATRICES.get(key, 0)
    if length < 0:
        raise FileError(keyword.line, f"{keyword} needs 'amb_space' to be at least 1")
    if not data and (dim or key not in known.VECTORS):
        raise FileError(keyword.line, f"{keyword} has no data")
    if data and (rows := _formatted(keyword, data)) is not None:
        return [Item(keyword, key, rows)]
    if key in known.VECTORS:
        if len(data) == 2 and data[0].key == "unit_vector":
            column = natural(data[1], "the index of a unit vector", 1, dim) - 1
            return [Item(keyword, key, [normaliz_rows.unit_row(dim, column)])]
        return [Item(keyword, key, normaliz_rows.plain_or_sparse(keyword, data, 1, dim))]
    transpose = key in known.MATRICES and len(data) > 1 and data[0].key == "transpose"
    size, *body = data[transpose:]
    is_unit = key in known.MATRICES and size.key == "unit_matrix" and not body
    count = length if is_unit else natural(size, f"the number of rows of {keyword}")
    _admit_entries(keyword, count * (dim or 1), room)
    if key in known.CONSTRAINTS:
        listed = normaliz_rows.constraints(keyword, body, count, length)
        return [_constraint_item(keyword, constraint) for constraint in listed]
    if is_unit:
        rows = [normaliz_rows.unit_row(length, i) for i in range(length)]
    elif transpose:
        columns = normaliz_rows.plain_or_sparse(keyword, body, length, count)
        rows = normaliz_rows.transposed(columns, count)
    else:
        rows = normaliz_rows.plain_or_sparse(keyword, body, count, length)
    return [Item(keyword, key, rows)]


def _constraint_item(keyword: Word, constraint: Constraint) -> Item:
    """The matrix of one row that Normaliz makes of it. For Normaliz, ``> b`` is ``>= b + 1``."""
    relation, homogeneous = constraint.relation, keyword.key == "hom_constraints"
    step = {">": 1, "<": -1}.get(relation, 0)
    if step and homogeneous:
        raise FileError(keyword.line, f"{keyword} allows no strict inequality")
    kind = {"=": "equations", "~": "congruences"}.get(relation, "inequalities")
    row = [*constraint.left, -constraint.right - step]
    if not homogeneous:
        kind, row = (f"inhom_{kind}", row) if step or constraint.right else (kind, row[:-1])
    if constraint.modulus is not None:
        row.append(constraint.modulus)
    return Item(keyword, kind, [[-x for x in row] if "<" in relation else row])


def _old_syntax(words: list[Word]) -> Contents:
    """Each matrix has its size before it and its type after it. The rest of the file is prose."""
    items, start = [], 0
    while start < len(words) and words[start].is_number:
        data = tables.leading_data(words, start)
        start += len(data) + 1
        if start > len(words):
            raise FileError(words[-1].line, "the matrix must be followed by its type")
        keyword = words[start - 1]
        _refuse_unsupported(keyword)
        if len(data) < 2 or not (keyword.key in known.MATRICES or keyword.key in known.VECTORS):
            raise FileError(keyword.line, f"expected a matrix and then its type, found {keyword}")
        count = natural(data[0], "the number of rows")
        rows = tables.matrix(data[2:], count, tables.width(data[1]), data[0], rational)
        items.append(Item(keyword, keyword.key, rows))
    _refuse_mixed_syntax(words[start : start + 2])
    sizes = (len(row) - known.MATRICES.get(item.kind, 0) for item in items for row in item.rows)
    dim = next(sizes, -1)
    if dim < 0:
        raise FileError(words[0].line, "no matrix gives the dimension")
    return Contents(dim, items, doubt=rounding.doubt(words[:start]))


def _refuse_mixed_syntax(rest: list[Word]) -> None:
    """Normaliz would skip an item of the new syntax as prose, which cannot be what was meant."""
    if rest and rest[0].key in known.TYPES:
        keyword, after = rest[0], rest[-1]
        if after is keyword or after.line > keyword.line or after.is_number:
            raise FileError(
                keyword.line,
                f"{keyword} has no matrix before it, as the syntax of Normaliz 2 needs; "
                "for the syntax of Normaliz 3, start with 'amb_space'",
            )
