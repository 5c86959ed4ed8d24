"""One run of the benchmarks: the user's choices, the yardstick, and the checks of answers."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from functools import cached_property
from typing import Any

import cases

from . import peers
from .inputs import Case, dilation
from .measure import Job, Timing, measure

# An answer agrees with a stored value or another program. It is consistent with our own.
AGREES, CONSISTENT, DIFFERS, UNCHECKED = "agrees", "consistent", "DIFFERS", "unchecked"
MISS = "MISS"

Answer = dict[Any, Any] | None  # a value for each codimension, or for each other question


@dataclass
class Run:
    """``patterns`` select cases by name, and ``cap`` shortens every time limit.

    ``peer_seconds`` lengthens those of the peers on real polytopes, in order to learn their times.
    """

    patterns: list[str] = field(default_factory=list)
    cap: float = float("inf")
    peer_seconds: float = 0.0

    def wants(self, name: str) -> bool:
        """Whether the user asked for this case. If so, it is announced as a sign of progress."""
        wanted = not self.patterns or any(fnmatchcase(name, p) for p in self.patterns)
        if wanted and sys.stderr.isatty():
            print(f"\033[K{name} ...", end="\r", file=sys.stderr)
        return wanted

    def select(self, names: Iterable[str]) -> Iterable[str]:
        return filter(self.wants, names)

    def time(self, job: Job, limit: float, budget: float = 1.0) -> Timing:
        """Measure ``job``. A short one is repeated for ``budget`` seconds; the best run counts."""
        return measure(job, min(limit, self.cap), min(budget, self.cap))

    def patience(self, needed: float) -> float:
        """The time limit of a peer for which ``needed`` seconds would do."""
        return max(needed, self.peer_seconds)

    @cached_property
    def yardstick(self) -> Timing:
        """LattE on lattice-5. It has no cap, since every target depends on it."""
        job = peers.latte_polynomial(cases.LARGE["lattice-5"])
        timing = measure(job, limit=120, budget=min(15, self.cap))
        if timing.seconds is None:
            sys.exit(f"bench: cannot measure U: {timing.error or 'LattE took too long'}")
        return timing

    @property
    def unit(self) -> float:
        """U, in seconds."""
        assert self.yardstick.seconds is not None
        return self.yardstick.seconds


def agreement(answer: Answer, reference: Answer) -> str:
    """Compare our answer with an independent one, where both have a value. Zeros prove nothing."""
    if not answer or not reference:
        return UNCHECKED
    common = answer.keys() & reference.keys()
    if any(answer[k] != reference[k] for k in common):
        return DIFFERS
    return AGREES if any(answer[k] for k in common) else UNCHECKED


def consistency(answer: Answer, other: Answer) -> str:
    """Compare two answers of our own, which may share a fault."""
    result = agreement(answer, other)
    return CONSISTENT if result == AGREES else result


def stored_agreement(answer: Answer, case: Case) -> str:
    """Compare an answer with the values stored for the case, if there are any."""
    if rows := case.get("constituents"):
        (row,) = cases.rationals([rows[dilation(case) % len(rows)]])
        return agreement(answer, dict(enumerate(reversed(row))))
    residues = {k: cases.residue(value) for k, value in (answer or {}).items()}
    return agreement(residues, dict(enumerate(map(int, case.get("residues", [])))))


def strongest(*checks: str) -> str:
    """What several checks of one answer amount to."""
    return next((c for c in (DIFFERS, AGREES, CONSISTENT) if c in checks), UNCHECKED)


def verdict(timing: Timing, allowed: float | None, megabytes: float = float("inf")) -> str:
    """Whether a target is met. No answer is a miss, even if the allowed time is unknown."""
    if timing.seconds is None or timing.megabytes is None or timing.megabytes >= megabytes:
        return MISS
    if allowed is None:
        return "n/a"
    return "pass" if timing.seconds <= allowed else MISS


def least_seconds(peer: Timing, needed: float) -> float:
    """A peer's time, or its limit if that is the ``needed`` one or more; 0 if nothing is known."""
    return peer.seconds or (peer.limit if peer.limit >= needed and not peer.error else 0)


def ratio(timing: Timing, seconds: float | None) -> float | None:
    return timing.seconds / seconds if timing.seconds and seconds else None
