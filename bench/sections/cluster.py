"""the batches that an executor gets, and what 100 machines would reach with them"""

from __future__ import annotations

import time
from collections.abc import Iterator
from math import ceil
from statistics import mean
from typing import Any

import cases

from ..executors import InProcess
from ..measure import Job
from ..run import Run
from ..tables import Cell, Table, duration

QUESTIONS = {"rational-20": 3, "rational-10": 4, "rational-11": 4}
MACHINES = 100
# The overhead of a task, according to https://distributed.dask.org.
SECONDS_PER_TASK = 1e-3


def tables(run: Run) -> Iterator[Table]:
    table = Table(
        "cluster",
        "Measured batches on one core, and the time that they imply for "
        f"{MACHINES} machines with one such core each.",
        ["case", "codim", "time", "serial", "batches", "mean", "longest", "kB", "implied", "gain"],
    )
    for name in run.select(QUESTIONS):
        timing = run.time(_job(name, QUESTIONS[name]), limit=90)
        if timing.answer is None:
            table.add(name, QUESTIONS[name], timing, *(None for _ in range(7)))
            continue
        total, seconds, sizes = timing.answer
        serial, rounds = total - sum(seconds), ceil(len(seconds) / MACHINES)
        working = (rounds - 1) * mean(seconds) + max(seconds)
        implied = serial + SECONDS_PER_TASK * len(seconds) + working
        row: list[Cell] = [duration(serial), len(seconds), duration(mean(seconds))]
        row += [duration(max(seconds)), mean(sizes) / 1000, duration(implied)]
        table.add(name, QUESTIONS[name], timing, *row, total / implied)
    yield table


def _job(name: str, codim: int) -> Job:
    def run(polyhedron: Any) -> tuple[float, list[float], list[int]]:
        executor, start = InProcess(), time.perf_counter()
        polyhedron.ehrhart_quasi_coefficient(codim=codim, n=3, executor=executor, progress=False)
        return time.perf_counter() - start, executor.seconds, executor.sizes

    case = {"dim": int(name.partition("-")[2]), "bound": 99, "denominator": 7}
    return Job(build=lambda: cases.polyhedron(case), run=run)
