"""beside LattE's top-ehrhart-knapsack"""

from __future__ import annotations

from collections.abc import Iterator

import cases

from .. import ours, peers
from ..inputs import unimodular_image
from ..measure import Timing
from ..run import Run, agreement, consistency, strongest, verdict
from ..tables import Table, duration
from .targets import MEGABYTES

LATTE_LIMIT = 30.0
LIMIT = 10.0
FLOOR = 0.02


def tables(run: Run) -> Iterator[Table]:
    latte = Table(
        "knapsacks-latte",
        "Closed forms: LattE's with --gcd-polynomial 0 and 1 (the second is stopped once it is "
        "the slower), and ours. Both are evaluated at one n, and compared with our value there.",
        ["case", "codim", "LattE 0", "LattE 1", "ours", "LattE's answer", "our answer"],
    )
    targets = Table(
        "knapsacks",
        f"One value, in a tenth of LattE's best time or {duration(FLOOR)} if that is more; in U/2 "
        f"where LattE needs over {duration(LATTE_LIMIT)}. The image is the same simplex in another "
        "basis of the lattice, given by its vertices.",
        ["case", "codim", "value", "at most", "MB", "target", "image", "image's answer"],
    )
    for name in run.select(cases.KNAPSACKS):
        case = cases.KNAPSACKS[name]
        codim = case["codim"]
        value = run.time(ours.values(case, [codim]), LIMIT)
        form = run.time(ours.closed_forms(case, [codim]), LIMIT)
        image = run.time(ours.values(unimodular_image(case), [codim]), LIMIT)
        first = run.time(peers.latte_knapsack(case, False), LATTE_LIMIT)
        second = run.time(peers.latte_knapsack(case, True), max(first.seconds or LATTE_LIMIT, 1))

        theirs = second.answer or first.answer
        own = strongest(consistency(form.answer, value.answer), agreement(form.answer, theirs))
        latte.add(name, codim, first, second, form, agreement(value.answer, theirs), own)
        allowed = _allowed(run, [first, second])
        targets.add(
            name,
            codim,
            value,
            duration(allowed) if allowed else None,
            value.megabytes,
            verdict(value, allowed, MEGABYTES),
            image,
            strongest(consistency(image.answer, value.answer), agreement(image.answer, theirs)),
        )
    yield targets
    yield latte


def _allowed(run: Run, timings: list[Timing]) -> float | None:
    """Our target in seconds. It is unknown if LattE failed or was stopped early."""
    if finished := [timing.seconds for timing in timings if timing.seconds]:
        return max(min(finished) / 10, FLOOR)
    if all(timing.limit >= LATTE_LIMIT and not timing.error for timing in timings):
        return run.unit / 2
    return None
