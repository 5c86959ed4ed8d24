"""Decimals that look rounded. 0.333333 has another Ehrhart function than 1/3."""

from __future__ import annotations

import re

from sage.rings.rational import Rational

from .text import DECIMAL, FileError, Word, rational

_PLACES = 5
_SHORT_BINARY = 2**20
_INNER_DECIMAL = re.compile(r"(?<![0-9.])[0-9]*\.[0-9]+(?:[eE][+-]?[0-9]+)?")
# Three or four places of thirds, sixths, sevenths and ninths, cut off or rounded.
_PERIODIC = re.compile(
    r"[0-9]*\.(?:([1-8])\1{2,3}|0?(?:833|8333|1666?|166?7|666?7|555?6|777?8|888?9)"
    r"|142[89]|2857|428[56]|5714|714[23]|8571)"
)


def unrounded(word: Word) -> Rational:
    """As ``rational``, but refusing what looks like the print of a float."""
    value = rational(word)
    if _is_printed_float(word):
        raise FileError(word.line, f"{word} looks rounded; write the exact value as a fraction")
    return value


def doubt(words: list[Word]) -> FileError | None:
    """A warning of the first such print in or among the words, or of a number such as 0.667."""
    pointed = {word.text: word.line for word in reversed(words) if "." in word.text}
    for text, line in sorted(pointed.items(), key=lambda item: item[1]):
        for part in _INNER_DECIMAL.findall(text):
            if _PERIODIC.fullmatch(part) or _is_printed_float(Word(part, line)):
                return FileError(
                    line, f"{Word(part, line)} looks rounded, but is read exactly; write a fraction"
                )
    return None


def _is_printed_float(word: Word) -> bool:
    """Whether it has five significant digits and five places, as it is written or written out."""
    match = DECIMAL.fullmatch(word.text)
    _, whole, decimals, exponent = match.groups("") if match else [""] * 4
    if len((whole + decimals).strip("0")) < _PLACES:
        return False
    value = rational(word)
    top, bottom = abs(value.numerator()), value.denominator()
    if bottom == 1:  # it is exact if its digits reach the units, or are padded with zeros
        is_cut = rational(Word(exponent or "0", word.line)) > len(decimals) >= _PLACES
        return is_cut and not decimals.endswith("00")
    if bottom % 5 and min(top, bottom) <= _SHORT_BINARY:
        return False
    return len(decimals.rstrip("0")) >= _PLACES or bool(10 ** (_PLACES - 1) % bottom)
