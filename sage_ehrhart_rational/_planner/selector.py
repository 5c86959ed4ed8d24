"""A private switch, by which tests and benchmarks force a route and see which ones ran."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Selection(NamedTuple):
    route: str | None
    without: Collection[str]
    ran: list[str]


current: ContextVar[Selection | None] = ContextVar("selection", default=None)


@contextmanager
def selected(route: str | None = None, without: Collection[str] = ()) -> Iterator[list[str]]:
    """Take this route wherever it has a plan, at any price, and none of the routes ``without``.

    The list gets the name of each route that has given an answer.
    """
    selection = Selection(route, without, [])
    token = current.set(selection)
    try:
        yield selection.ran
    finally:
        current.reset(token)
