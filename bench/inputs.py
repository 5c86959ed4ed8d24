"""Families of polytopes, as cases in the format of the package ``cases``."""

from __future__ import annotations

import random
from typing import Any

import cases

Case = dict[str, Any]

CORPUS: dict[str, Case] = {**cases.WHOLE, **cases.LARGE, **cases.KNAPSACKS}

# What the libraries are warmed up on. It is none of the measured cases.
WARM_UP: Case = {"vertices": [[0, 0, 0], ["7/2", 1, 0], [1, "5/2", 1], [-1, 2, "9/2"]]}


def dilation(case: Case) -> int:
    """The ``n`` at which a case is asked for its coefficients."""
    return int(case.get("n", 1000003))


def simplex(dim: int, digits: int = 2) -> Case:
    """Random vertices over 7. With two digits this is ``rational-<dim>``."""
    return {"dim": dim, "bound": 10**digits - 1, "denominator": 7, "n": 3}


def one_face(digits: int) -> Case:
    """A knapsack with just one face of codimension 3 whose index is large."""
    rng = random.Random("one face")
    *others, index = (rng.randrange(10**digits) for _ in range(4))
    return {"weights": [*others, index, 2 * index]}


def two_more_facets(dim: int) -> Case:
    """The orthant cut by two random inequalities: about ``dim^2 / 4`` vertices."""
    rng = random.Random(f"two more facets {dim}")
    pairs = [rng.sample(range(1, 10), 2) for _ in range(dim)]
    pairs = [sorted(pair, reverse=i % 2 == 1) for i, pair in enumerate(pairs)]
    orthant = [[0] + [int(i == j) for j in range(dim)] for i in range(dim)]
    cuts = [[1, *(-weight for weight in weights)] for weights in zip(*pairs, strict=True)]
    return {"ieqs": orthant + cuts, "eqns": [], "n": 3}


def unimodular_image(knapsack: Case) -> Case:
    """A knapsack's simplex after a random change of the lattice's basis."""
    rng = random.Random("unimodular image")
    weights = knapsack["weights"]
    rows = [[int(i == j) for j in range(len(weights))] for i in range(len(weights))]
    for _ in range(3 * len(weights)):
        i, j = rng.sample(range(len(weights)), 2)
        sign = rng.choice([-1, 1])
        rows[i] = [x + sign * y for x, y in zip(rows[i], rows[j], strict=True)]
    return {"vertices": [[f"{x}/{w}" for x in row] for row, w in zip(rows, weights, strict=True)]}
