"""Workloads for the Python side of algorithm='local': listing corners and planning them."""

from __future__ import annotations

from functools import partial
from itertools import count
from math import comb, prod
from random import Random
from typing import Any

from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

import cases
from sage_ehrhart_rational import StepPolynomialRing, _costs, _kernel
from sage_ehrhart_rational._execution import Runner
from sage_ehrhart_rational._geometry import groups
from sage_ehrhart_rational._local import dissection
from sage_ehrhart_rational._local.algorithm import Local
from sage_ehrhart_rational._local.boundary import Boundary, set_up_seconds
from sage_ehrhart_rational._local.bounds import choose_primes, root_of_unity
from sage_ehrhart_rational._local.families import AllSubsets
from sage_ehrhart_rational._local.formula import combined
from sage_ehrhart_rational._local.listed import ListedSum
from sage_ehrhart_rational._local.series import Corner, Summation
from sage_ehrhart_rational._local.walks import ConeWalk, SimplexWalk, Walk
from sage_ehrhart_rational._local.weights import Weight
from sage_ehrhart_rational._problem import Problem

from ..executors import InProcess
from ..inputs import Case, simplex, two_more_vertices
from ..real import box
from .fitted import FITTED
from .workload import Values, arguments, doubling, peak_bytes, power_law, scales, seconds, solves

_LONG_PERIOD = simplex(8) | {"denominator": 10**9 + 7}
RUNNER = Runner(threads=1, executor=None, progress=False, force=True)


def problem_of(case: Case, **keywords: Any) -> Problem:
    """What the algorithms get for a case."""
    coefficient = cases.rational_polytope(case).ehrhart_quasi_coefficient
    call = partial(coefficient, codim=0, n=0, algorithm="local", threads=1, **keywords)
    return arguments(Local, "__init__", call)[0][1]


def _listed_value(problem: Problem, walk: Walk, codim: int) -> Any:
    return ListedSum(problem, dissection.of_walk(walk), None).value(codim, Rational(1), RUNNER)


@solves("LOCAL_SECONDS_PER_SIMPLEX")
def simplices() -> Values:
    """codimension 1 on listed simplices of dimension 10"""
    problem = problem_of(two_more_vertices(10))
    walk = SimplexWalk(problem.polytope.given_points())
    return [seconds(partial(_listed_value, problem, walk, 1)) / walk.cells]


@solves("LOCAL_SECONDS_PER_VERTEX_CONE LOCAL_BYTES_PER_CORNER")
def vertex_cones() -> Values:
    """codimension 2 on the listed cones of a 9-cube"""
    problem = problem_of({"ieqs": box(9)})
    walk = ConeWalk(problem.polytope.given_rows())
    walk.finish_survey(RUNNER)
    call = partial(_listed_value, problem, walk, 2)
    return [seconds(call) / walk.cells, peak_bytes(call) / walk.cells]


@solves("LOCAL_PYTHON_FACTOR")
def whole_call() -> Values:
    """a call of a few milliseconds, beside its batches"""

    def call(**keywords: Any) -> None:
        coefficient = cases.rational_polytope(simplex(5)).ehrhart_quasi_coefficient
        coefficient(codim=3, n=3, algorithm="local", threads=1, progress=False, **keywords)

    executors = [InProcess() for _ in range(5)]
    for executor in executors:
        call(executor=executor)
    return [seconds(call) / min(sum(executor.seconds) for executor in executors)]


@solves("LOCAL_SECONDS_PER_FACE")
def listed_faces() -> Values:
    """batches of all triples of 41 facets, not summed"""
    dim, codim = 40, 3
    problem = problem_of({"ieqs": [*box(dim)[:dim], [1, *[-1] * dim]]})
    families = dissection.of_simplex(problem.polytope).parts[0].families
    facets = tuple(range(dim + 1))
    corner = Corner(facets, [1] * len(facets), AllSubsets(families, facets, 0, codim))
    work = Summation(families.slacks, frozenset(), [corner], [{0: Rational(0)}], codim)
    faces = sum(comb(len(facets), size) for size in range(2, codim + 1))
    return [seconds(lambda: list(work.batches(1.0))) / faces]


@solves("LOCAL_SECONDS_PER_SIDE_ENTRY")
def sides() -> Values:
    """the sides of a lattice simplex of dimension 30"""
    problem = problem_of({"dim": 30, "bound": 99, "denominator": 1})
    parts = dissection.of_simplex(problem.polytope)
    (piece,) = parts.pieces(problem.offset, problem.translation, False, None)
    estimate = set_up_seconds(31, len(piece.slacks.generators[0]))
    return [seconds(lambda: Boundary([piece], 3)) / estimate * _costs.LOCAL_SECONDS_PER_SIDE_ENTRY]


@solves("LOCAL_SECONDS_PER_FORMULA_TERM")
def formula() -> Values:
    """a formula in codimension 2, in dimension 8"""
    problem, ring = problem_of(_LONG_PERIOD), StepPolynomialRing("integer")

    def listed() -> ListedSum:
        return ListedSum(problem, dissection.of_simplex(problem.polytope), None)

    return [seconds(lambda: listed().closed_form(2, ring, RUNNER)) / listed().formula_size(2, ring)]


@solves("LOCAL_SECONDS_PER_SERIES_PRODUCT")
def series_products() -> Values:
    """all terms of a 6-cube for real dilations"""
    dim, ring = 6, StepPolynomialRing("real")
    problem = problem_of({"ieqs": box(dim)})
    products = 2**dim * comb(dim + 2, 2)
    return [seconds(lambda: Local(problem).closed_form(dim, ring, RUNNER)) / products]


def _weighted(case: Case, exponents: list[int], codim: int) -> tuple[Weight, float]:
    """The monomial, and the time for its coefficients down to a codimension."""
    polytope = cases.rational_polytope(case)
    variables = PolynomialRing(QQ, polytope.ambient_dim(), "x").gens()
    problem = problem_of(case, weight=prod(map(pow, variables, exponents)))
    assert problem.weight is not None

    def call() -> None:
        local = Local(problem)
        for k in range(codim, -1, -1):
            local.value(k, Rational(1), RUNNER)

    return Weight(problem.weight), seconds(call)


@solves("WEIGHT_SECONDS_PER_EXPANSION_ENTRY")
def expansion() -> Values:
    """the top coefficient for a monomial of 2401 forms on a simplex of dimension 4"""
    weight, time = _weighted(simplex(4), [6] * 4, 0)
    return [time / weight.expansion_seconds * _costs.WEIGHT_SECONDS_PER_EXPANSION_ENTRY]


@solves("WEIGHT_SECONDS_PER_CORNER_ENTRY")
def weighted_corners() -> Values:
    """the top coefficient for a monomial of 12 forms on a simplex of dimension 40"""
    weight, time = _weighted(simplex(40), [2, 1, 1], 0)
    return [time / (weight.most_forms * 41 * 40)]


@solves("WEIGHT_SECONDS_PER_MULTIPLIER")
def multipliers() -> Values:
    """three coefficients for a monomial of 6 forms on a simplex of dimension 10"""
    problem = problem_of(simplex(10), weight=PolynomialRing(QQ, 10, "x").gen() ** 5)
    assert problem.weight is not None
    parts, powers = dissection.of_simplex(problem.polytope), Weight(problem.weight).expansion
    pieces = parts.pieces(problem.offset, problem.translation, False, powers)
    values = [Rational(1)]
    top = range(problem.degree - 2, problem.degree + 1)
    time = seconds(lambda: [combined(pieces, power, 1, lambda *_: values) for power in top])
    return [time / (len(top) * len(pieces[0].terms))]


def _normal_form_seconds(size: int, bits: int) -> float:
    """For a random matrix whose determinant has about so many bits."""
    rng, bound = Random(size), 2 ** max(bits // size, 1)
    rows = [[rng.randint(-bound, bound) for _ in range(size)] for _ in range(size)]
    return seconds(lambda: groups.cokernel(rows))


@solves("LOCAL_SECONDS_PER_NORMAL_FORM LOCAL_SECONDS_PER_ELIMINATION_STEP")
def normal_forms() -> Values:
    """the cokernels of short matrices of sizes 2 and 30"""
    return [_normal_form_seconds(2, 16), _normal_form_seconds(30, 30) / 30**3]


@solves("LOCAL_SECONDS_PER_ELIMINATION_PRODUCT LOCAL_ELIMINATION_EXPONENT")
def long_normal_forms() -> Values:
    """cokernels of size 10, of 32 and 256 words"""
    return power_law(*((w, _normal_form_seconds(10, 64 * w) / 10**3) for w in (32, 256)))


def _join_seconds(rank: int) -> float:
    rng, order = Random(rank), 720
    elements = [[rng.randrange(order) for _ in range(rank)] for _ in range(50)]
    trivial = groups.Presentation([order] * rank, elements).trivial_subgroup()
    return seconds(lambda: [groups.join(trivial, x) for x in elements]) / len(elements)


@solves("LOCAL_SECONDS_PER_CYCLIC_JOIN LOCAL_SECONDS_PER_JOIN LOCAL_SECONDS_PER_JOIN_ENTRY")
def joins() -> Values:
    """joins in groups of ranks 1, 2 and 12"""
    cyclic, low, high = map(_join_seconds, (1, 2, 12))
    entry = (high - low) / (12**2 - 2**2)
    return [cyclic, low - 2**2 * entry, entry]


@scales("WALK_SECONDS_PER_PRIME")
def primes() -> float:
    """100 new primes with their roots of unity"""
    orders = count(5040, 12)  # primes are remembered for each

    def find() -> None:
        order = next(orders)
        for prime in choose_primes(2**3060, [], order):
            root_of_unity(order, prime)

    return seconds(find) / 100 / FITTED["WALK_SECONDS_PER_PRIME"]


def _lattice_entry_seconds(bits: int) -> float:
    rng, columns = Random(bits), 200
    modulus = rng.getrandbits(bits) | 1 << bits - 1
    rows = [[rng.randrange(modulus) for _ in range(columns)] for _ in range(2)]
    a, b = rng.randrange(modulus), rng.randrange(modulus)
    rows.append([(a * x + b * y) % modulus for x, y in zip(*rows, strict=True)])
    lattice = _kernel.Lattice(rows, [modulus] * 3)
    return seconds(lambda: lattice.basis([0, 1, 2], modulus)) / (3 * columns)


@solves("LOCAL_SECONDS_PER_LATTICE_ENTRY LOCAL_LATTICE_DOUBLING_BITS")
def face_lattices() -> Values:
    """the basis from 200 generators of 80 and 1000 bits"""
    return doubling(*((bits, _lattice_entry_seconds(bits)) for bits in (80, 1000)))
