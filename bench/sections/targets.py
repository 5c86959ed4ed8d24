"""our speed targets on simplices, in units of LattE's time U"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import cases

from .. import ours
from ..measure import Timing
from ..run import Run, ratio, stored_agreement, verdict
from ..tables import Cell, Table

MEGABYTES = 1000
TARGET_COLUMNS = ["time", "in U", "at most", "MB", "target"]


class Target(NamedTuple):
    case: str
    codims: Sequence[int]
    algorithm: str
    units: Fraction


TARGETS = [
    Target("lattice-5", range(3), "auto", Fraction(1, 200)),
    Target("rational-50", [2], "auto", Fraction(1, 2)),
    Target("rational-10", [3], "auto", Fraction(1, 2)),
    Target("lattice-5", range(3), "local", Fraction(1, 1000)),
    Target("lattice-5", range(6), "local", Fraction(1, 10)),
    Target("rational-100", [2], "local", Fraction(1)),
    Target("rational-20", [3], "local", Fraction(2)),
    Target("rational-8", [4], "local", Fraction(1)),
    Target("hickerson-20", [6], "local", Fraction(1, 2)),
    Target("rational-20", [2], "barvinok", Fraction(10)),
]


def time_limit(run: Run, units: Fraction) -> float:
    """Long enough to see by how much a target is missed."""
    return max(2 * float(units), 1) * run.unit


def target_cells(run: Run, timing: Timing, units: Fraction) -> list[Cell]:
    """Those of ``TARGET_COLUMNS``."""
    met = verdict(timing, float(units) * run.unit, MEGABYTES)
    return [timing, ratio(timing, run.unit), float(units), timing.megabytes, met]


def tables(run: Run) -> Iterator[Table]:
    table = Table(
        "targets",
        f"MB is the peak memory, Sage's own included; it must stay under {MEGABYTES}. "
        "An answer is checked where an independent value is stored.",
        ["case", "codim", "algorithm", *TARGET_COLUMNS, "answer"],
    )
    for case, codims, algorithm, units in (target for target in TARGETS if run.wants(target.case)):
        job = ours.values(cases.LARGE[case], codims, algorithm=algorithm)
        timing = run.time(job, time_limit(run, units))
        span = codims[0] if len(codims) == 1 else f"{codims[0]} to {codims[-1]}"
        check = stored_agreement(timing.answer, cases.LARGE[case])
        table.add(case, span, algorithm, *target_cells(run, timing, units), check)
    yield table
