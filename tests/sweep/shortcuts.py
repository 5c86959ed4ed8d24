"""The shortcuts for simplices, against enumeration and against the paths that they replace."""

from itertools import product

from sage.rings.rational_field import QQ

from ..forcing import HEIGHTS
from . import truths
from .checks import Check, keywords_source, source
from .disguises import mapped
from .sizes import awkward, awkward_points, huge_unimodular, spanning
from .truths import Question

SIDES = ["small sides", "planned sides"]


def symmetric_question(rng, dim):
    """With vertices over 2, all of the dilate's vertices are half-integral."""
    offset = rng.choice([0, 0, 3, QQ(2) / 7])
    translation = [QQ(rng.randint(-3, 3)) / 2 for _ in range(dim)] if rng.random() < 0.4 else None
    return Question(rng.randint(1, 4) - QQ(offset), offset, translation, rng.random() < 0.3)


def _call(question, degrees):
    keywords = keywords_source(question.keywords() | {"algorithm": "local"})
    return f"[ehrhart_quasi_coefficient(P, i, {source(question.n)}{keywords}) for i in {degrees}]"


def _both_paths(call, short, plain="shortcut('none')", points=None):
    """The law that a call gives the same under both of these context managers."""
    lines = [] if points is None else [f"P = {source(points)}"]
    lines += [f"with {short}: short = {call}", f"with {plain}: plain = {call}", "zip(short, plain)"]
    return Check("\n".join(lines))


def small_sides(rng):
    dim, forms = rng.choice([(3, []), (3, []), (4, []), (2, [[1, 2, -1]]), (3, [[0, 1, 1, 3]])])
    size, q = dim + rng.choice([1, 1, 3]), rng.choice([1, 2])
    points = spanning(
        lambda: [[QQ(rng.randint(0, 6 - dim)) / q for _ in range(dim)] for _ in range(size)]
    )
    known = truths.by_enumeration(points, symmetric_question(rng, dim), forms)
    known = mapped(known, huge_unimodular(rng, dim))
    degree = len(known.coefficients) - 4
    route = f"sides of {rng.choice(['cones', 'simplices']) if size > dim + 1 else 'simplex'}"
    lines = [
        f"P = {source(known.points)}",
        f"with shortcut({rng.choice(SIDES)!r}, {route!r}): "
        f"found = {_call(known.question, [degree])}",
        "found",
    ]
    return Check("\n".join(lines), [known.coefficients[degree]])


def against_the_plain_path(rng, name):
    dim = rng.choice([3, 3, 4])
    points = spanning(lambda: awkward_points(rng, dim + 1, dim, [1, 2] if name in SIDES else [7]))
    question = symmetric_question(rng, dim)
    call = _call(question, [dim - 3, dim - 2, dim - 1, dim])
    route = "sides of simplex" if name in SIDES else "listed simplex"
    return _both_paths(call, f"shortcut({name!r}, {route!r})", points=points)


def small_heights(rng):
    """Codimension 3 at a symmetric dilate, often with points on its faces or inside."""
    dim, scale = rng.choice([(3, 1), (3, 1), (3, 2), (4, 1)])
    size, bound = dim + rng.choice([2, 3, 6]), (6 - dim) // scale
    period = rng.choice([1, 1, 2, 2, 3, 4] if dim == 3 else [1, 2])
    points = spanning(
        lambda: [
            [QQ(scale * rng.randint(0, bound)) / q for _ in range(dim)]
            for q in rng.choices([period, period, 1], k=size)
        ]
    )
    n = rng.randint(1, 3) * (period if period % 2 else period // 2)
    question = Question(QQ(n), 0, None, rng.random() < 0.3)
    known = mapped(truths.by_enumeration(points, question, []), huge_unimodular(rng, dim))
    lines = [
        f"P = {source(known.points)}",
        f"with selected({HEIGHTS!r}): found = {_call(known.question, [dim - 3])}",
        "found",
    ]
    return Check("\n".join(lines), [known.coefficients[dim - 3]])


def heights_against_the_kernel(rng):
    """Awkward vertices often give a facet that is too large, and then the attempt is given up."""
    dim, bound = rng.choice([(3, None), (4, None), (4, 30), (5, 3), (6, 2), (7, 1)])

    def draw():
        if bound is None:
            return awkward_points(rng, dim + 2, dim, denominators)
        return [
            [QQ(rng.randint(-bound, bound)) / q for _ in range(dim)]
            for q in rng.choices(denominators, k=dim + 3)
        ]

    denominators = rng.choice([[1], [1], [2], [1, 2], [1, 2, 3, 6], [5]])
    plain = Question(QQ(rng.choice([1, 2, 3, 15, 15, 30])), 0, None, rng.random() < 0.3)
    question = plain if rng.random() < 0.8 else symmetric_question(rng, dim)
    call = _call(question, list(range(dim - 3, -1, -2)))
    return _both_paths(
        call,
        f"selected({HEIGHTS!r})",
        "shortcut('none', 'walked simplices')",
        spanning(draw),
    )


def bounded_knapsack(rng):
    """One bound on each coordinate, in any sequence and direction, and one more row."""
    size, n = rng.randint(3, 4), rng.randint(1, 3)
    signs = rng.choices([1, -1], k=size)
    weights = [rng.randint(1, 6) * rng.choice([1, 2]) for _ in signs]
    corner = [QQ(rng.randint(-4, 4)) / rng.choice([1, 1, 2]) for _ in signs]
    budget, is_equation = QQ(rng.randint(1, 12)) / rng.choice([1, 2]), rng.random() < 0.6
    rows = [
        [-s * c, *(s * (i == j) for j in range(size))]
        for i, (s, c) in enumerate(zip(signs, corner, strict=True))
    ]
    slacks = list(zip(weights, rows, strict=True))
    last = [budget * (j == 0) - sum(w * row[j] for w, row in slacks) for j in range(size + 1)]
    is_strict = [rng.random() < 0.2 for _ in range(size + 1)]
    shift = [QQ(rng.randint(-2, 2)) / 2 * (rng.random() < 0.3) for _ in signs]

    ranges = []
    for w, s, c, t, strict in zip(weights, signs, corner, shift, is_strict, strict=False):
        first = (s * (n * c + t)).ceil() - s * (n * c + t)
        steps = (first + k for k in range((n * budget / w).floor() + 1))
        ranges.append([w * y for y in steps if y or not strict])
    rests = [n * budget - sum(parts) for parts in product(*ranges)]
    count = sum(r == 0 if is_equation else r > 0 or (r == 0 and not is_strict[-1]) for r in rests)

    keywords = {"ieqs": [], "strict": [], "eqns": []}
    for i in rng.sample(range(size + 1), size + 1):
        scale = QQ(rng.choice([1, 3, awkward(rng)])) / rng.choice([1, 2])
        if i == size and is_equation:
            keywords["eqns"].append([x * scale * signs[0] for x in last])
        else:
            row = [x * scale for x in [*rows, last][i]]
            keywords["strict" if is_strict[i] else "ieqs"].append(row)
    terms = f"P.ehrhart_quasi_coefficients({n}, translation={source(shift)})"
    lines = [
        f"P = RationalPolytope(None{keywords_source(keywords)})",
        f"[sum(e * {n}**i for i, e in {terms})]",
    ]
    return Check("\n".join(lines), [count])


def long_triangle(rng):
    """Its Dedekind sums are long enough for the half-gcd. Powers give long partial quotients."""

    def coordinate():
        bits = rng.randint(6000, 20_000)
        return f"{rng.choice([2, 2, 3, 7])}**{bits} + {awkward(rng)}"

    rows = ", ".join(f"[QQ({coordinate()}), QQ({coordinate()})]" for _ in range(3))
    lines = [
        f"P = [{rows}]",
        "edges = [[a - b for a, b in zip(P[i], P[i - 1])] for i in range(3)]",
        "area = abs(edges[0][0] * edges[1][1] - edges[0][1] * edges[1][0]) / 2",
        "pick = [1, sum(x.gcd(y) for x, y in edges) / 2, area]",
        "zip([ehrhart_quasi_coefficient(P, i, 1) for i in range(3)], pick)",
    ]
    return Check("\n".join(lines))


def lone_face(rng):
    """A knapsack with one long face. Short coefficients give many of its branches a pole."""
    digits = rng.randint(10, 40)
    index, bound = rng.randrange(1, 10**digits), 10 ** (digits // rng.choice([1, 2, 4]))
    weights = [*(rng.randrange(1, bound) for _ in range(3)), index, rng.choice([1, 2]) * index]
    rng.shuffle(weights)
    orthant = [[0, *(int(i == j) for j in range(5))] for i in range(5)]
    polytope = f"RationalPolytope(ieqs={orthant}, eqns={[[-1, *weights]]})"
    call = f"[{polytope}.ehrhart_quasi_coefficient(1, {rng.randrange(1, 10**digits)})]"
    return _both_paths(call, "shortcut('branches')")


def shortcuts(rng):
    """odd codimension by sides and heights, branches, linear systems, knapsacks, long fractions"""
    for _ in range(3):
        yield small_sides(rng)
        yield small_heights(rng)
        yield bounded_knapsack(rng)
    yield against_the_plain_path(rng, rng.choice([*SIDES, "branches", "linear systems"]))
    yield heights_against_the_kernel(rng)
    yield lone_face(rng)
    yield long_triangle(rng)
