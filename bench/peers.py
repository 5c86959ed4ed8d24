"""Other programs as jobs. Every answer is ``{codimension: value}``, as in ``ours``."""

from __future__ import annotations

import math
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

import cases
from cases import latte

from .inputs import WARM_UP, Case, dilation
from .measure import Job

# Normaliz lists no quasi-polynomial with a longer period.
_LONGEST_PERIOD = 10**6


def normaliz_limits(case: Case) -> tuple[str, ...]:
    """The messages of the limits that Normaliz has on this case, through Sage or through us."""
    sizes = ("Generator degrees are too huge", "an absolute size barrier")
    if _denominator(case) <= _LONGEST_PERIOD:
        return sizes
    return (*sizes, "Could not compute: HilbertQuasiPolynomial", "a period above")


def _by_codimension(coefficients: list[Any], dim: int) -> dict[int, Any]:
    padded = [*coefficients, *[0] * (dim + 1)]
    return {k: QQ(padded[dim - k]) for k in range(dim + 1)}


def _denominator(case: Case) -> int:
    if "weights" in case:
        return math.lcm(*case["weights"])
    vertices = cases.polyhedron(case).vertices() if "ieqs" in case else cases.vertices(case)
    return math.lcm(*(int(x.denominator()) for vertex in vertices for x in vertex))


def normaliz(case: Case) -> Job:
    """Sage's built-in method: the whole quasi-polynomial. The answer is at the case's ``n``."""

    def build(case: Case = case) -> Any:
        return cases.polyhedron(case, backend="normaliz")

    def run(polyhedron: Any) -> Any:
        return polyhedron, polyhedron.ehrhart_quasipolynomial()

    def read(result: Any) -> dict[int, Any]:
        polyhedron, whole = result
        constituent = whole[dilation(case) % len(whole)] if isinstance(whole, tuple) else whole
        return _by_codimension(constituent.list(), polyhedron.dim())

    return Job(build, run, read, lambda: run(build(WARM_UP)), normaliz_limits(case))


def latte_polynomial(case: Case) -> Job:
    """The Ehrhart polynomial of the least integral dilate. The answer is at ``n = 0``."""
    q = _denominator(case)
    vertices = [[q * x for x in vertex] for vertex in cases.vertices(case)]
    return Job(
        build=lambda: vertices,
        run=lambda vertices: latte.ehrhart_polynomial(vertices, timeout=None),
        read=lambda row: _by_codimension([c / q**i for i, c in enumerate(row)], len(row) - 1),
    )


def latte_knapsack(case: Case, gcd_polynomial: bool) -> Job:
    """The closed form of one coefficient. The answer is at the case's ``n``."""
    return Job(
        build=lambda: case["weights"],
        run=lambda w: latte.top_ehrhart_knapsack(w, case["codim"], gcd_polynomial, timeout=None),
        read=lambda forms: {k: QQ(latte.evaluate(f, dilation(case))) for k, f in forms.items()},
    )


def barvinok_library(case: Case) -> Job:
    """The number of points in ``nP`` as a function of ``n``. The answer is at the case's ``n``."""

    def build(case: Case = case) -> Any:
        import islpy

        polyhedron = cases.polyhedron(case)
        names = ["n", *(f"x{i}" for i in range(polyhedron.ambient_dim()))]
        conditions = [
            " + ".join(f"{a}*{x}" for a, x in zip(row, names, strict=True)) + " >= 0"
            for row in polyhedron.inequalities_list()
        ]
        points = f"[{', '.join(names[1:])}] : n >= 1 and {' and '.join(conditions)}"
        return islpy.Set(f"[n] -> {{ {points} }}")

    def read(count: Any) -> dict[int, Any]:
        # Along one residue class the count is a polynomial.
        dim, q = case["dim"], _denominator(case)
        nodes = [dilation(case) % q + q * m for m in range(1, dim + 2)]
        points = [(n, count.eval_with_dict({"n": n})) for n in nodes]
        return _by_codimension(PolynomialRing(QQ, "n").lagrange_polynomial(points).list(), dim)

    return Job(build, lambda points: points.card(), read, warm_up=lambda: build(WARM_UP).card())
