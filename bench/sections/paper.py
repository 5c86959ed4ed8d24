"""algorithm='barvinok': its target, and its growth with the dimension and the digits"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

from .. import ours
from ..inputs import Case, simplex
from ..run import Run, consistency
from ..tables import Table
from .targets import Target, target_table

LIMIT = 15.0


def tables(run: Run) -> Iterator[Table]:
    yield target_table(run, "paper", [Target("rational-20", [2], "barvinok", Fraction(10))])
    by_dimension = {dim: simplex(dim) for dim in [4, 6, 8, 12, 16]}
    yield _growth(run, "dimension", "with two-digit numerators", by_dimension)
    by_digits = {digits: simplex(6, digits) for digits in [1, 2, 4, 8, 16]}
    yield _growth(run, "digits", "in dimension 6", by_digits)


def _growth(run: Run, axis: str, setting: str, family: dict[int, Case]) -> Table:
    caption = f"Codimension 2 by both algorithms, on random simplices over 7 {setting}."
    table = Table(f"paper-{axis}", caption, [axis, "barvinok", "local", "answer"])
    for size, case in family.items():
        if run.wants(f"{axis}-{size}"):
            paper = run.time(ours.values(case, [2], algorithm="barvinok"), LIMIT, budget=0.3)
            local = run.time(ours.values(case, [2]), LIMIT, budget=0.3)
            table.add(size, paper, local, consistency(paper.answer, local.answer))
    return table
