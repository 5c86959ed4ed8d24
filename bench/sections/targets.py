"""our speed targets on simplices, in units of LattE's time U"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import cases

from .. import ours
from ..run import Run, ratio, stored_agreement, verdict
from ..tables import Table, duration

MEGABYTES = 1000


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
]


def tables(run: Run) -> Iterator[Table]:
    yield from target_table(run, "targets", TARGETS)


def target_table(run: Run, name: str, targets: list[Target]) -> Iterator[Table]:
    columns = ["case", "codim", "algorithm", "time", "in U", "at most", "MB", "target", "answer"]
    table = Table(name, "", columns)
    for target in (target for target in targets if run.wants(target.case)):
        case, allowed = cases.LARGE[target.case], float(target.units) * run.unit
        job = ours.values(case, target.codims, algorithm=target.algorithm)
        timing = run.time(job, limit=max(2 * allowed, run.unit))
        first, last = target.codims[0], target.codims[-1]
        table.add(
            target.case,
            last if first == last else f"{first} to {last}",
            target.algorithm,
            timing,
            ratio(timing, run.unit),
            float(target.units),
            timing.megabytes,
            verdict(timing, allowed, MEGABYTES),
            stored_agreement(timing.answer, case),
        )
    if table.rows:
        table.caption = (
            f"U = {duration(run.unit)} is LattE's time for the Ehrhart polynomial of lattice-5. "
            f"MB is the peak memory, Sage's own included; it must stay under {MEGABYTES}. "
            "An answer is checked where an independent value is stored."
        )
        yield table
