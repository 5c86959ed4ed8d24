"""The format of cdd and lrs: a name and options, a matrix between begin and end, more options."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

from sage.rings.rational import Rational

from . import description, rounding, tables
from .description import Description
from .text import FileError, Word, lines, natural

REPRESENTATIONS = ("h-representation", "v-representation")
_LINEARITY = ("linearity", "equality", "partial_enum", "partial_enumeration")
_KEYWORDS = (*REPRESENTATIONS, *_LINEARITY, "nonnegative")
# These make cdd or lrs describe another set than the matrix does.
_REFUSED = ("strict_inequality", "preprojection", "project", "eliminate", "extract", "voronoi")
# These only steer cdd or lrs.
_STEERING = """
    adjacency allbases bound cache checkpoint countonly criss-cross debug digits dual-simplex
    dualperturb dynout_off estimates facet_listing find_interior geometric incidence
    initbasis_at_bottom input_adjacency input_incidence integervertices lexmax lexmin lineshelling
    logfile_on lponly maxcobases maxcutoff maxdepth maximize maxincidence maxindex maxoutput
    mincutoff mindepth minimize minindex minrep mixcutoff output_digits printcobasis printslack
    random redund redund_list restart round_output_off seed startingcobasis stdout_off subtreesize
    testlin threads tope_listing triangulation truncate verbose verify_input vertex_listing volume
    zero_tolerance
"""
_OPTIONS = {*_KEYWORDS, *_REFUSED, *_STEERING.split(), "hull"}
_NUMBER_TYPES = ("integer", "rational", "real")
# Before 'begin', lrs obeys these outside its starred comments, and cdd the second one anywhere.
_HINT_OF_VERTICES = re.compile(r"^[^*\n]*(?<!\S)hull(?!\S)|v-representation", re.IGNORECASE)


@dataclass
class _Options:
    representation: Word | None = None
    nonnegative: Word | None = None
    late_nonnegative: Word | None = None
    linearities: list[tuple[Word, list[Word]]] = field(default_factory=list)


def read(words: list[Word], content: str, named_ext: bool) -> Description:
    """The polyhedron of the words of ``content``. ``named_ext``: the name promises vertices."""
    before, block, after = _parts(words)
    dim, rows, starts = _matrix(block)
    options = _Options()
    _read_options(options, before, after_end=False)
    _read_options(options, _without_prose(after), after_end=True)
    linear, doubts = _linear(options, len(rows)), [rounding.doubt(block)]
    if options.representation is None and rows and all(row[0] > 0 for row in rows):
        _refuse_hint_of_vertices(content, block[0])
    if options.representation is None and named_ext:
        raise FileError(
            block[0].line,
            "the name .ext suggests vertices, but cdd and lrs would read inequalities here; "
            "put 'V-representation' or 'H-representation' before 'begin'",
        )
    if options.representation is None or options.representation.key == "h-representation":
        signs = range(dim if options.nonnegative else 0)
        if options.late_nonnegative and not options.nonnegative:
            skipped = FileError(
                options.late_nonnegative.line,
                "as in lrs, 'nonnegative' after 'end' is skipped; "
                "put it before 'begin' if the variables are to be nonnegative",
            )
            doubts.append(skipped)
        return replace(description.from_constraints(dim, rows, linear, signs), doubts=doubts)
    if options.nonnegative:
        raise FileError(options.nonnegative.line, "'nonnegative' needs an H-representation")
    for i, (row, start) in enumerate(zip(rows, starts, strict=True)):
        if row[0] < 0:
            raise FileError(start.line, f"a vertex starts with 1 and a ray with 0, not {start}")
        if row[0] and i in linear:
            raise FileError(start.line, "'linearity' lists this row, which is a vertex, not a ray")
    return replace(description.from_generators(dim, rows, linear), doubts=doubts)


def _linear(options: _Options, count: int) -> set[int]:
    """lrs takes the last list of equations. So does cdd, but it adds those after ``end``."""
    linear: set[int] = set()
    for keyword, data in options.linearities:
        earlier, linear = linear, tables.indices(keyword, data, count)
        if not earlier <= linear:
            raise FileError(
                keyword.line,
                f"this second {keyword} would replace the first in lrs; give one list of all rows",
            )
    return linear


def _refuse_hint_of_vertices(content: str, begin: Word) -> None:
    for line, text in enumerate(content.split("\n", begin.line)[: begin.line], 1):
        if _HINT_OF_VERTICES.search(text):
            raise FileError(
                line,
                "cdd or lrs may take this line to announce vertices; "
                "put 'V-representation' or 'H-representation' on a line before 'begin'",
            )


def _parts(words: list[Word]) -> tuple[list[Word], list[Word], list[Word]]:
    """The words before ``begin``, from ``begin`` to ``end`` inclusive, and after ``end``."""
    # The word 'begin' may also occur in a title, where other words follow it.
    begins = [
        i
        for i, word in enumerate(words)
        if word.key == "begin" and (i + 1 == len(words) or not words[i + 1].text.isalpha())
    ]
    if not begins:
        raise FileError(words[-1].line, "the file ends without 'begin' and a matrix")
    begin = begins[0]
    end = next((i for i in range(begin, len(words)) if words[i].key == "end"), None)
    for i in begins[1:]:
        if end is None or i < end or any(w.key in _NUMBER_TYPES for w in words[i + 3 : i + 4]):
            raise FileError(words[i].line, "a second matrix begins here; keep one to a file")
    if end is None:
        raise FileError(words[-1].line, "the file ends without 'end'")
    return words[:begin], words[begin : end + 1], words[end + 1 :]


def _matrix(block: list[Word]) -> tuple[int, list[list[Rational]], list[Word]]:
    """The dimension, the rows, and the first word of each row."""
    if len(block) < 5 or block[3].key not in _NUMBER_TYPES:
        raise FileError(
            block[1].line,
            "expected the numbers of rows and of columns, then 'integer', 'rational' or 'real'",
        )
    length = tables.width(block[2])
    body = block[4:-1]
    if re.fullmatch(r"\*+", block[1].text):  # lrs does not know the size when it starts to write
        count = -(-len(body) // length)
    else:
        count = natural(block[1], "the number of rows")
    rows = tables.matrix(body, count, length, block[1], rounding.unrounded)
    tables.admit_digits(rows)
    return length - 1, rows, body[::length]


def _without_prose(words: list[Word]) -> list[Word]:
    """The words after ``end`` that are options or their numbers.

    Prose runs to the end of its line, and takes with it an option that lists no numbers.
    """
    kept: list[Word] = []
    for line in lines(words):
        if any(word.is_number for word in line):
            _refuse_misspelling(line)
        prose = (i for i, w in enumerate(line) if w.text[0].isalpha() and w.key not in _OPTIONS)
        end = next(prose, None)
        if end is None:
            kept += line
            continue
        while end and line[end - 1].text[0].isalpha():
            end -= 1
        if any(word.key in (*_LINEARITY, *_REFUSED) for word in line[:end]):
            kept += line[:end]
        # The numbers of a later line do not belong to an option before the prose.
        kept.append(Word("prose", line[-1].line))
    return kept


def _read_options(options: _Options, words: list[Word], after_end: bool) -> None:
    """Note the options that bear on the polyhedron; the rest is a title or steers a program."""
    titles = {word.line for word in words if _is_prose(word)}
    for line in [] if after_end else lines(words):
        _refuse_misspelling(line)
    for i, word in enumerate(words):
        if not word.text[0].isalpha():
            continue
        starts_line = i == 0 or words[i - 1].line != word.line
        data = tables.leading_data(words, i + 1)
        is_hull = word.key == "hull" and (starts_line if after_end else word.line not in titles)
        if word.key in REPRESENTATIONS or is_hull:
            _represent(options, word, after_end)
        elif word.key in _LINEARITY and (data or (starts_line and word.key == "linearity")):
            options.linearities.append((word, data))
        elif word.key == "nonnegative" and after_end and not data:
            options.late_nonnegative = word
        elif word.key == "nonnegative":
            if data or word.line in titles:
                raise FileError(
                    word.line,
                    f"{word} must stand alone before 'begin'; start a comment with '*'",
                )
            options.nonnegative = word
        elif word.key in _REFUSED and (after_end or (starts_line and data)):
            raise FileError(
                word.line, f"the option {word} changes the set and is not supported; remove it"
            )


def _represent(options: _Options, word: Word, after_end: bool) -> None:
    """``hull`` means vertices: to lrs before ``begin``, and to cdd after ``end``."""
    earlier = options.representation
    had_vertices = earlier is not None and earlier.key != "h-representation"
    if had_vertices != (word.key != "h-representation"):
        if after_end and not earlier and word.key != "hull":
            raise FileError(word.line, f"cdd and lrs skip {word} here; put it before 'begin'")
        if earlier and (word if after_end else earlier).key != "hull":
            raise FileError(word.line, f"{word} contradicts {earlier} on line {earlier.line}")
    options.representation = word


def _is_prose(word: Word) -> bool:
    return not (word.is_number or word.key in _KEYWORDS or word.text in ("hull", "digits"))


def _refuse_misspelling(line: list[Word]) -> None:
    """A mistyped keyword would pass for a title, and another polyhedron would be read."""
    text = " ".join(word.key for word in line if not word.is_number)
    if text not in _KEYWORDS and not re.search(r"[0-9.]", text):
        for keyword in get_close_matches(text, _KEYWORDS, n=1, cutoff=0.85):
            if keyword not in text.split():
                raise FileError(line[0].line, f"unknown keyword {text!r}; is it {keyword!r}?")
