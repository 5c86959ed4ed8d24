"""Polygons by elementary geometry, without the package."""

from math import gcd

from sage.rings.rational import Rational
from sage.rings.rational_field import QQ


def edges(points: list) -> list[tuple]:
    """The edges of a polygon, anticlockwise, by Andrew's monotone chain."""
    cycle: list = []
    for order in (sorted(points), sorted(points, reverse=True)):
        chain: list = []
        for x, y in order:
            while len(chain) > 1:
                (a, b), (c, d) = chain[-2:]
                if (c - a) * (y - b) > (d - b) * (x - a):
                    break
                chain.pop()
            chain.append((x, y))
        cycle += chain[:-1]
    return list(zip(cycle, cycle[1:] + cycle[:1], strict=True))


def area(points: list) -> Rational:
    return sum(a * d - b * c for (a, b), (c, d) in edges(points)) / 2


def pick_coefficients(points: list, interior: bool = False) -> list[Rational]:
    """The Ehrhart polynomial of a polygon with integer vertices, from the constant up."""
    boundary = QQ(sum(gcd(int(c - a), int(d - b)) for (a, b), (c, d) in edges(points)))
    return [QQ(1), boundary / (-2 if interior else 2), area(points)]
