"""Containers for what is remembered between calls."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

Value = TypeVar("Value")


class Recent(OrderedDict[Hashable, Value], Generic[Value]):
    """The most recently used entries."""

    def __init__(self, capacity: int) -> None:
        super().__init__()
        self._capacity = capacity

    def fetch(self, key: Hashable, create: Callable[[], Value]) -> Value:
        """The entry, which is made if it is not there."""
        value = self[key] if key in self else create()
        self.keep(key, value)
        return value

    def keep(self, key: Hashable, value: Value) -> None:
        """Set an entry, and drop the oldest beyond the capacity."""
        self[key] = value
        self.move_to_end(key)
        while len(self) > self._capacity:
            self.popitem(last=False)


class Facts:
    """What is found once about one object, and serves whoever asks."""

    def __init__(self) -> None:
        self._facts: dict[Hashable, Any] = {}

    def fact(self, find: Callable[..., Value], *arguments: Hashable) -> Value:
        """``find(*arguments)``, which is called on first use."""
        key = find, arguments
        if key not in self._facts:
            self._facts[key] = find(*arguments)
        return self._facts[key]
