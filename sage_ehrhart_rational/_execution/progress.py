"""The progress bar of long work."""

from __future__ import annotations

import sys
from functools import cache
from threading import RLock
from time import monotonic
from typing import Any

from .._session import interrupts, spoken

_DELAY_SECONDS = 2
_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
# The bar counts whole steps, since a notebook paints one red that ends a rounding short of full.
_STEPS = 100
# The measured pace counts as much as the estimate once this part of the work is done.
_TRUSTED_PART = 0.01
# Work that passes this multiple of its estimated total has no known end.
_OVERRUN = 1.01


def _is_interactive() -> bool:
    shell = sys.modules.get("IPython")
    if hasattr(sys, "ps1") or (shell is not None and shell.get_ipython() is not None):
        return True
    return sys.stderr is not None and sys.stderr.isatty()


@cache
def _bar_class() -> Any:
    """tqdm without its lasting thread, and without the lock that fixes how processes start."""
    from tqdm.auto import tqdm

    bar: Any = type("Bar", (tqdm,), {"monitor_interval": 0})
    bar.set_lock(RLock())
    return bar


class Progress:
    """A bar that shows at once, never, or (``show=None``) after a while in interactive use.

    It is for one ``stage`` of a call. ``seconds`` is the estimated wait for all of ``total``.
    """

    def __init__(self, stage: str, total: float, show: bool | None, seconds: float) -> None:
        self._stage, self._total, self._show, self._seconds = stage, total, show, seconds
        self._done = self._skipped = 0.0
        self._start = monotonic()
        self._due = self._start + (0 if show else _DELAY_SECONDS)
        self._bar: Any = None

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, error: object, *_: object) -> None:
        if self._bar is not None:
            with interrupts.held():
                if error is None:
                    self._bar.n = _STEPS
                self._bar.set_postfix_str("")
                self._bar.close()
                self._bar = None

    def skip(self, amount: float) -> None:
        """Count work that an earlier call has done."""
        self._done += amount
        self._skipped += amount

    def advance(self, amount: float = 0) -> None:
        """Count work, and redraw if it is time to."""
        self._done += amount
        if self._show is False or monotonic() < self._due:
            return
        with interrupts.held():  # tqdm takes locks
            if self._bar is None:
                self._open()
            if self._bar is not None:
                self._bar.set_postfix_str(self._time_left(), refresh=False)
                self._bar.update(self._steps() - self._bar.n)

    def _part(self, amount: float) -> float:
        return min(amount / self._total, 1) if self._total else 1

    def _steps(self) -> int:
        """The total may be an estimate, so only the end fills the bar."""
        return min(int(_STEPS * self._part(self._done)), _STEPS - 1)

    def _time_left(self) -> str:
        """By the estimate at first, and then more and more by the pace so far."""
        if self._done > _OVERRUN * self._total:
            return "longer than estimated"
        part = self._part(self._done - self._skipped)
        spent = monotonic() - self._start if part else 0
        whole = (spent + _TRUSTED_PART * self._seconds) / (part + _TRUSTED_PART)
        return f"about {spoken.duration(whole * (1 - self._part(self._done)))} left in this stage"

    def _open(self) -> None:
        if self._show is None and not _is_interactive():
            self._show = False
            return
        self._bar = _bar_class()(
            desc=f"Ehrhart coefficients ({self._stage})",
            total=_STEPS,
            initial=self._steps(),
            postfix=self._time_left(),
            miniters=0,
            bar_format=_FORMAT,
            leave=bool(self._show),
        )
