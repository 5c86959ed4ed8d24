"""One description of a polytope from the other, by PPL, which has only big integers."""

from __future__ import annotations

from collections.abc import Sequence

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


def dual_rays(vectors: Sequence[Sequence[int]], seconds: float) -> list[list[int]] | None:
    """The extreme rays of ``{y : v.y >= 0}``, or ``None`` once its estimate passes ``seconds``.

    The vectors must span their space. The number of rays on the way cannot be foreseen, so they are
    added one at a time, or in groups while they far outnumber the rays.
    """
    import ppl

    size, ordered = len(vectors[0]), sorted(map(tuple, vectors))
    cone = ppl.C_Polyhedron(size, "universe")
    done = rays = 0
    while done < len(ordered):
        group = ordered[done : done + max(1, (done - rays) // 2)]
        for vector in group:
            cone.add_constraint(ppl.Linear_Expression(vector, 0) >= 0)
        done, rays = done + len(group), len(cone.minimized_generators())
        seconds -= (rays + done) * (
            size * _costs.LOCAL_SECONDS_PER_LONG_STEP + (rays + done) * _costs.HULL_SECONDS_PER_PAIR
        )
        if seconds < 0:
            return None
    return [list(map(int, g.coefficients())) for g in cone.minimized_generators() if g.is_ray()]
