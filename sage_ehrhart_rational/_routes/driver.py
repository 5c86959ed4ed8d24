"""Any sum over the cells of a walk, as a plan."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from .._execution import GivenUp, Runner
from .._planner import Answer, Cost, Plan
from .._problem import Attempt, Question, Walk


def plan_of_walk(
    route: str, question: Question, walk: Walk, seconds: float, begin: Callable[[], Attempt]
) -> Plan:
    """An interrupted sum goes on from the subtrees that are done."""
    attempt = cache(begin)

    def run(runner: Runner) -> Answer | None:
        subtrees, read = attempt()
        try:
            runner.walk(subtrees, walk.cells, seconds)
        except GivenUp:
            return None
        walk.check_count(subtrees.cones)
        return read(subtrees.total)

    return Plan(route, question, Cost(seconds, is_least=walk.is_least), run)
