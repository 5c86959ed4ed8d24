"""algorithm='local': time against the dimension and the digits"""

from __future__ import annotations

from collections.abc import Iterator

from .. import ours
from ..inputs import Case, simplex
from ..run import Run, consistency
from ..tables import Cell, Table

CODIMENSIONS = [1, 2, 3, 4]
LIMIT, PAPER_LIMIT = 4.0, 15.0


def tables(run: Run) -> Iterator[Table]:
    by_dimension = {dim: simplex(dim) for dim in [4, 6, 8, 12, 16, 24, 32, 48, 64]}
    yield _growth(run, "dimension", "with two-digit numerators", by_dimension)
    by_digits = {digits: simplex(5, digits) for digits in [1, 2, 4, 8, 16, 32, 64]}
    yield _growth(run, "digits", "in dimension 5", by_digits)


def _growth(run: Run, axis: str, setting: str, family: dict[int, Case]) -> Table:
    caption = f"One coefficient of a random simplex over 7, {setting}."
    columns = [axis, *(f"codimension {k}" for k in CODIMENSIONS)]
    table = Table(f"growth-{axis}", caption, columns, plot=True)
    alive = set(CODIMENSIONS)  # a curve ends at its first point over the limit
    for size, case in family.items():
        if run.wants(f"{axis}-{size}"):
            row: list[Cell] = []
            for k in CODIMENSIONS:
                timing = run.time(ours.values(case, [k]), LIMIT, budget=0.2) if k in alive else None
                if timing is None or timing.seconds is None:
                    alive.discard(k)
                row.append(timing)
            table.add(size, *row)
    return table


def paper(run: Run) -> Iterator[Table]:
    """algorithm='barvinok': time against the dimension and the digits"""
    by_dimension = {dim: simplex(dim) for dim in [4, 6, 8, 12, 16]}
    yield _paper_growth(run, "dimension", "with two-digit numerators", by_dimension)
    by_digits = {digits: simplex(6, digits) for digits in [1, 2, 4, 8, 16]}
    yield _paper_growth(run, "digits", "in dimension 6", by_digits)


def _paper_growth(run: Run, axis: str, setting: str, family: dict[int, Case]) -> Table:
    caption = f"Codimension 2 by both algorithms, on random simplices over 7 {setting}."
    table = Table(f"paper-{axis}", caption, [axis, "barvinok", "local", "answer"])
    for size, case in family.items():
        if run.wants(f"{axis}-{size}"):
            paper = run.time(ours.values(case, [2], algorithm="barvinok"), PAPER_LIMIT, budget=0.3)
            local = run.time(ours.values(case, [2]), PAPER_LIMIT, budget=0.3)
            table.add(size, paper, local, consistency(paper.answer, local.answer))
    return table
