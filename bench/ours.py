"""This package's calls as jobs. Every answer is ``{codimension: value at the case's n}``."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import cases

from .inputs import WARM_UP, Case, dilation
from .measure import Job
from .peers import normaliz_limits

DEFAULTS = {"algorithm": "local", "threads": 1, "progress": False}


def values(case: Case, codims: Sequence[int], **keywords: Any) -> Job:
    """The coefficients of these codimensions, at one ``n``."""
    return _job(case, codims, dilation(case), keywords)


def closed_forms(case: Case, codims: Sequence[int], **keywords: Any) -> Job:
    """The coefficients of these codimensions, as functions of ``n``."""
    return _job(case, codims, None, keywords)


def _job(case: Case, codims: Sequence[int], n: int | None, keywords: dict[str, Any]) -> Job:
    def run(polyhedron: Any, codims: Sequence[int] = codims) -> dict[int, Any]:
        coefficient = polyhedron.ehrhart_quasi_coefficient
        return {k: coefficient(codim=k, n=n, **(DEFAULTS | keywords)) for k in codims}

    def read(result: dict[int, Any]) -> dict[int, Any]:
        return {k: f(dilation(case)) for k, f in result.items()} if n is None else result

    return Job(
        build=lambda: cases.polyhedron(case),
        run=run,
        read=read,
        warm_up=lambda: run(cases.polyhedron(WARM_UP), range(4)),
        limits=normaliz_limits(case) if keywords.get("algorithm") == "normaliz" else (),
    )
