"""What a workload is, and the means to measure one."""

from __future__ import annotations

import time
import tracemalloc
from collections.abc import Callable, Sequence
from math import log
from typing import Any, NamedTuple

from .fitted import FITTED

# A call is repeated for so long, and its best time counts.
_REPEATED_SECONDS = 0.1

# One for each cost; None where the workload cannot tell.
Values = Sequence[float | None]


class Workload(NamedTuple):
    """``measure`` gives a value for each of the costs in ``names``."""

    names: tuple[str, ...]
    description: str
    method: str  # how the values depend on each other, if there are several
    measure: Callable[[], Values]


def _workload(names: str, function: Any, method: str, measure: Callable[[], Values]) -> Workload:
    several = len(names.split()) > 1
    return Workload(tuple(names.split()), function.__doc__, method if several else "", measure)


def scales(names: str) -> Callable[[Callable[[], float]], Workload]:
    """For a function that gives a measured cost over its estimate. All these costs share that."""

    def decorate(function: Callable[[], float]) -> Workload:
        def measure() -> Values:
            factor = function()
            return [factor * FITTED[name] for name in names.split()]

        return _workload(names, function, "only together, scaled alike", measure)

    return decorate


def solves(names: str) -> Callable[[Callable[[], Values]], Workload]:
    """For a function that gives the value of each cost."""
    return lambda function: _workload(names, function, "separately", function)


def power_law(first: tuple[float, float], second: tuple[float, float]) -> Values:
    """The factor and the exponent of ``y = factor x^exponent`` through two points ``(x, y)``."""
    if min(first[1], second[1]) <= 0:
        return [None, None]
    exponent = log(second[1] / first[1]) / log(second[0] / first[0])
    return [first[1] / first[0] ** exponent, exponent]


def seconds(call: Callable[[], Any], clock: Callable[[], float] = time.thread_time) -> float:
    """The best time of a call, which must remember nothing.

    The process's own CPU clock will not do: under a CPU limit, it moves in steps of milliseconds.
    """
    best, began = float("inf"), clock()
    while (start := clock()) - began < _REPEATED_SECONDS:
        call()
        best = min(best, clock() - start)
    return best


def peak_bytes(call: Callable[[], Any]) -> int:
    """Of Python's heap. The digits that GMP holds for Sage's numbers are not in it."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
