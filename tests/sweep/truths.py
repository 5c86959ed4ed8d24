"""Questions with their answers, found without the package and without Normaliz."""

from itertools import pairwise, product
from math import lcm, prod
from operator import mul
from typing import Any, NamedTuple

from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from cases.polygons import edges, pick_coefficients


class Question(NamedTuple):
    """``n`` and the keywords that say what is counted."""

    n: Any
    offset: Any = 0
    translation: list | None = None
    interior: bool = False
    weight: Any = None
    lattice: list | None = None

    def keywords(self):
        return {k: v for k, v in self._asdict().items() if k != "n" and v}

    def moved(self, points):
        """The points of ``(n + offset) P + translation``."""
        shift = self.translation or [0] * len(points[0])
        return [
            [(self.n + self.offset) * x + u for x, u in zip(p, shift, strict=True)] for p in points
        ]


class Known(NamedTuple):
    """The hull of ``points`` has ``coefficients[i]`` at ``n^i``.

    ``tame`` says that its cones have small indices, and ``small`` that it is a small polytope in
    some basis of its lattice. The slower routes need these.
    """

    points: list
    dim: int
    question: Question
    coefficients: list
    tame: bool = False
    small: bool = False

    def count(self):
        """It is the weighted number of points if ``n + offset`` is positive."""
        return sum(e * self.question.n**i for i, e in enumerate(self.coefficients))


def period(points):
    return lcm(*(int(x.denominator()) for point in points for x in point))


def interpolated(count, points, degree, question):
    """The coefficients, from ``count(points)`` of the first dilates in the class of ``n``."""
    step = period(points)
    first = question.n - (((question.n + question.offset) / step).ceil() - 1) * step
    nodes = [first + m * step for m in range(degree + 1)]
    counts = [count(question._replace(n=n).moved(points)) for n in nodes]
    # Newton's form, from the highest difference down.
    differences = []
    while counts:
        differences.append(QQ(counts[0]))
        counts = [b - a for a, b in pairwise(counts)]
    result = [differences.pop()]
    for m in range(degree - 1, -1, -1):
        pairs = zip([0, *result], [*result, 0], strict=True)
        result = [(a - nodes[m] * b) / ((m + 1) * step) for a, b in pairs]
        result[0] += differences[m]
    return result


def hull(points):
    """By the Parma Polyhedra Library, which has only big integers."""
    return Polyhedron(points, base_ring=QQ, backend="ppl")


def by_enumeration(points, question, forms=()):
    """A small full-dimensional polytope. The weight is the product of the affine ``forms``."""
    dim = len(points[0])
    normals = [row[1:] for row in hull(points).inequalities_list()]
    normals = [[int(a * period([row])) for a in row] for row in normals]

    def count(moved):
        lows = [min(sum(map(mul, a, p)) for p in moved) for a in normals]
        lows = [int(b.floor() + 1 if question.interior else b.ceil()) for b in lows]
        *box, last = (range(min(c).ceil(), max(c).floor() + 1) for c in zip(*moved, strict=True))
        total = 0
        for head in product(*box):
            low, high = last.start, last.stop
            for a, b in zip(normals, lows, strict=True):
                slack = sum(map(mul, a, head)) - b
                if a[-1] > 0:
                    low = max(low, -(slack // a[-1]))
                elif a[-1] < 0:
                    high = min(high, slack // -a[-1] + 1)
                elif slack < 0:
                    high = low
            if not forms:
                total += max(high - low, 0)
                continue
            for x in range(low, high):
                total += prod(sum(map(mul, form, (1, *head, x))) for form in forms)
        return total

    if forms:
        x = (1, *PolynomialRing(QQ, dim, "x").gens())
        question = question._replace(weight=prod(sum(map(mul, form, x)) for form in forms))
    coefficients = interpolated(count, points, dim + len(forms), question)
    return Known(points, dim, question, coefficients, tame=True, small=True)


def by_pick(points, n, interior=False):
    """A polygon with integer vertices, at an integer."""
    return Known(points, 2, Question(QQ(n), interior=interior), pick_coefficients(points, interior))


def floor_sum(length, slope, constant):
    """The sum of ``floor(slope * i + constant)`` over ``0 <= i < length``, by Euclid's steps."""
    m = period([[slope, constant]])
    a, b, total = int(slope * m), int(constant * m), 0
    while length > 0:
        total += a // m * (length * (length - 1) // 2) + b // m * length
        a, b = a % m, b % m
        length, b = divmod(a * length + b, m)
        a, m = m, a
    return total


def polygon_count(points, interior=False):
    """The integer points, column by column: those below the top less those below the bottom."""
    left, right = min(points)[0], max(points)[0]
    total = 0
    for (a, b), (c, d) in edges(points):
        if a == c:
            continue
        low, high, top = min(a, c), max(a, c), c < a
        first = low.ceil() if low == left and not interior else low.floor() + 1
        last = high.ceil() - 1 if high == right and interior else high.floor()
        length, slope = int(last - first + 1), (d - b) / (c - a)
        height = b + slope * (first - a)
        if top != interior:
            below = floor_sum(length, slope, height)
        else:
            below = -floor_sum(length, -slope, -height) - length
        total += below if top else -below
    return total


def by_floor_sums(points, question):
    """Any rational polygon."""
    coefficients = interpolated(lambda p: polygon_count(p, question.interior), points, 2, question)
    return Known(points, 2, question, coefficients)


def by_rounding(low, high, question):
    """Any rational segment."""

    def count(ends):
        (a,), (b,) = ends
        return b.ceil() - a.floor() - 1 if question.interior else b.floor() - a.ceil() + 1

    points = [[low], [high]]
    return Known(points, 1, question, interpolated(count, points, 1, question), tame=True)


def denumerant(weights, n):
    """The number of ways to write ``n`` as a sum of the weights."""
    ways = [1] + [0] * n
    for weight in weights:
        for total in range(weight, n + 1):
            ways[total] += ways[total - weight]
    return ways[n]
