"""the targets of over 5 U on polytopes from research, and the volumes of those with no target"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction

import cases

from .. import real
from ..real import ALL, TOP_THREE, VOLUME
from ..run import Run
from ..tables import Table
from . import birkhoff_7
from .real import TARGETS, Target
from .targets import TARGET_COLUMNS, target_cells, time_limit

LONG_TARGETS = [
    Target("magic-6", ALL, Fraction(8)),
    Target("strict-borda-4", ALL, Fraction(15)),
    Target("condorcet-5", TOP_THREE, Fraction(50)),
]
LIMIT = 120.0


def tables(run: Run) -> Iterator[Table]:
    table = Table("real-volumes", "The volume, from the rows.", ["case", "time", "MB", "answer"])
    covered = {birkhoff_7.NAME, *(target.case for target in TARGETS + LONG_TARGETS)}
    for name in run.select(name for name in cases.REAL if name not in covered):
        timing = run.time(real.ours(cases.REAL[name], VOLUME), LIMIT)
        check = real.stored_agreement(timing.answer, cases.REAL[name])
        table.add(name, timing, timing.megabytes, check)
    yield table

    caption = "From the rows. No peer is run."
    table = Table("real-long", caption, ["case", "question", *TARGET_COLUMNS, "answer"])
    for name, question, units in (target for target in LONG_TARGETS if run.wants(target.case)):
        timing = run.time(real.ours(cases.REAL[name], question), time_limit(run, units))
        check = real.stored_agreement(timing.answer, cases.REAL[name])
        table.add(name, question, *target_cells(run, timing, units), check)
    yield table
