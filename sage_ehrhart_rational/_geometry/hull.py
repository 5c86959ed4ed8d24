"""One description of a polytope from the other, by PPL, which has only big integers."""

from __future__ import annotations

from collections.abc import Sequence
from math import inf
from time import monotonic
from typing import Any

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

from .. import _costs
from . import matrices
from .matrices import Point, Rows


def simplex_vertices(inequalities: Rows, equations: Rows) -> list[Point]:
    """Of a simplex or a point, from its rows ``[a, b]`` without redundancy."""
    size = len(inequalities) + len(equations)
    rows = inequalities or [[0] * size + [1]]
    rays = matrices.rational_rows((matrices.to_pari([*rows, *equations]) ** -1).mattranspose())
    return [[x / ray[-1] for x in ray[:-1]] for ray in rays[: len(rows)]]


def sage_polyhedron(points: Rows | None, inequalities: Rows | None, equations: Rows) -> Polyhedron:
    """From the points if there are any, and otherwise from the rows ``[a, b]``."""
    if points:
        return Polyhedron(vertices=points, base_ring=QQ)
    ieqs, eqns = (
        [[row[-1], *row[:-1]] for row in rows or ()] for rows in (inequalities, equations)
    )
    return Polyhedron(ieqs=ieqs, eqns=eqns, base_ring=QQ)


def minimal_description(
    points: Rows | None, inequalities: Rows | None, equations: Rows
) -> tuple[list[Point], Rows]:
    """The vertices, and a row ``[a, b]`` for each facet."""
    polyhedron = sage_polyhedron(points, inequalities, equations)
    vertices = [v.vector().list() for v in polyhedron.vertex_generator()]
    return vertices, [[*h.A(), h.b()] for h in polyhedron.inequality_generator()]


class DualCone:
    """The extreme rays of ``{y : v.y >= 0}``, for vectors that span their space.

    The number of rays on the way cannot be foreseen, so the vectors are added one at a time, or in
    groups while they far outnumber the rays.
    """

    def __init__(self, vectors: Sequence[Sequence[int]]) -> None:
        self._vectors = sorted(map(tuple, vectors))
        self._pace = 1.0
        self._state: tuple[Any, int, int, float] | None = None  # the cone; vectors, rays, seconds

    @property
    def seconds(self) -> float:
        """The estimate for the steps so far."""
        return self._state[-1] if self._state else 0

    def rays(self, most_seconds: float, deadline: float = inf) -> list[list[int]] | None:
        """``None`` if the estimate for all steps, those of earlier calls too, is over this time.

        No step begins that would end after the ``deadline`` at the pace of the last one.
        """
        import ppl

        size = len(self._vectors[0])
        cone, done, rays, seconds = self._state or (ppl.C_Polyhedron(size, "universe"), 0, 0, 0.0)
        self._state = None  # an interrupt can leave the cone in disorder
        while done < len(self._vectors):
            group = self._vectors[done : done + max(1, (done - rays) // 2)]
            count = rays + done + len(group)
            each = size * _costs.LOCAL_SECONDS_PER_LONG_STEP + count * _costs.HULL_SECONDS_PER_PAIR
            began = monotonic()
            if (
                seconds + count * each > most_seconds
                or began + count * each * self._pace > deadline
            ):
                break
            for vector in group:
                cone.add_constraint(ppl.Linear_Expression(vector, 0) >= 0)
            done, rays = done + len(group), len(cone.minimized_generators())
            seconds, self._pace = seconds + count * each, (monotonic() - began) / (count * each)
        self._state = cone, done, rays, seconds
        if done < len(self._vectors) or seconds > most_seconds:
            return None
        return [list(map(int, g.coefficients())) for g in cone.minimized_generators() if g.is_ray()]
