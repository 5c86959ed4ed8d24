"""Input that reaches each word limit, fallback and check of the kernel."""

import random
from math import prod
from operator import mul

import pytest
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from sage_ehrhart_rational import _kernel

from .. import naive
from ..cones import (
    MODULUS,
    PRIMES,
    by_naive_cones,
    check,
    kernel_series,
    primitive,
    random_normals,
    random_shift,
    residues,
)

FIELD = 2**127 - 1


@pytest.mark.parametrize("bits", [30, 31, 32, 33, 63, 64])
def test_hermite_basis_around_the_word_modulus(bits):
    rng = random.Random(bits)
    for _ in range(10):
        modulus = 2**bits - rng.randrange(1, 1000)
        rows = [[rng.randrange(modulus) for _ in range(2)] for _ in range(4)]
        spanned = matrix(ZZ, rows).transpose().stack(modulus * matrix.identity(4))
        basis = _kernel.Lattice(rows, [modulus] * 4).basis(range(4), 0)
        assert matrix(basis).transpose() == spanned.hermite_form(include_zero_rows=False)


def lopsided_normals(rng, k, bits):
    """An index of at most 2^bits, with one long normal or ray, in a basis that may be skew."""
    rows = matrix.identity(k)
    rows[k - 1] = [rng.getrandbits(rng.choice([2, bits // 2, bits])) | 1 for _ in range(k)]
    rows = rng.choice([rows, rows.adjugate().transpose()])
    for _ in range(rng.choice([0, 1, 2])):
        rows.add_multiple_of_column(*rng.sample(range(k), 2), rng.getrandbits(rng.randint(1, bits)))
    return [primitive(row) for row in rows]


def check_listed_cones(normals, rng):
    """They are unimodular, and the integrals of an exponential over them add up to the cone's."""
    direction = [rng.getrandbits(100) for _ in normals]
    form = [sum(map(mul, direction, column)) for column in zip(*normals, strict=True)]
    total = 0
    for sign, rays, rows in _kernel.unimodular_cones(normals):
        for i, ray in enumerate(rays):
            assert [sum(map(mul, ray, row)) for row in rows] == [i == j for j in range(len(rows))]
        total += sign * pow(prod(sum(map(mul, form, ray)) for ray in rays), -1, FIELD)
    assert total * abs(int(matrix(normals).det())) * prod(direction) % FIELD == 1


@pytest.mark.parametrize("bits", [24, 40, 60, 61, 62, 63, 64, 65, 130])
def test_decompositions_around_the_word_limit(bits):
    rng = random.Random(f"decomposition {bits}")
    for _ in range(25):
        check_listed_cones(lopsided_normals(rng, 2, bits), rng)
        check_listed_cones(
            [primitive([rng.getrandbits(bits // 2) + 1 for _ in "xy"]), [-1, 2 ** (bits // 2)]], rng
        )
    for _ in range(4 if bits < 100 else 0):
        check_listed_cones(lopsided_normals(rng, 3, bits), rng)


@pytest.mark.parametrize("bits", [12, 20, 30, 31, 40])
def test_small_cones_in_skew_bases(bits):
    """The inverse of a chain of shears has far longer entries, so only one side fits words."""
    rng = random.Random(f"skew {bits}")
    for k in (3, 3, 4, 5) * 3:
        shears = matrix.identity(k)
        for i in range(1, k):
            shears[i, i - 1] = rng.getrandbits(bits)
        normals = matrix(
            random_normals(rng, k, 8 - k, rng.choice(["primal", "dual"]) if k == 3 else "dual")
        )
        for change in (shears, shears.inverse_of_unit(), shears * shears.transpose()):
            check_listed_cones([primitive(row) for row in normals * change], rng)


def test_a_decomposition_beyond_the_range_of_doubles():
    rng = random.Random("doubles")
    for normals in ([[1, 0], [3, 2**3000 + 1]], [[1, 0, 0], [0, 1, 0], [3, 5, 2**1100 + 1]]):
        check_listed_cones(normals, rng)


def check_by_symmetry(normals, shift, rng, order):
    """Two terms of the series are known, and none depends on the order of the facets."""
    direction = [rng.getrandbits(90) for _ in normals]
    linear = sum(x * (y.floor() - y + QQ("1/2")) for x, y in zip(direction, shift, strict=True))
    for backend in _kernel.backends():
        series = kernel_series(normals, [shift], direction, order, backend)
        assert series[:2] == residues(naive.RING([1, linear]), 1)
        assert series == kernel_series(
            normals[::-1], [shift[::-1]], direction[::-1], order, backend
        )


@pytest.mark.parametrize("bits", [29, 30, 31, 32, 47, 48, 49, 62, 63, 64, 65])
def test_shifts_around_the_word_limits(bits):
    rng = random.Random(f"shifts {bits}")
    for k, size in [(2, 62), (2, 64), (3, 20), (3, 40), (3, 63), (4, 10), (6, 4)]:
        normals = lopsided_normals(rng, k, size)
        check_by_symmetry(normals, random_shift(rng, normals, 2**bits - 3), rng, max(k, 3))


def test_a_leaf_beyond_the_table_of_reciprocals():
    rng = random.Random("reciprocals")
    rays = matrix.identity(16)
    rays[15] = [*(rng.randrange(1, 2053) for _ in range(15)), 2053]
    normals = [primitive(row) for row in rays.adjugate().transpose()]
    check_by_symmetry(normals, random_shift(rng, normals, 5), rng, 3)


def plane_cone(quotients):
    """The normals (1, 0) and (h, g), for the continued fraction h / g = [0; quotients]."""
    h, g = 0, 1
    for a in reversed(quotients):
        h, g = g, a * g + h
    return [[1, 0], [h, g]]


@pytest.mark.parametrize("denominator", [2**15 - 1, 2**15 + 1, 2**24 - 3])
@pytest.mark.parametrize("quotient", [2**16 - 1, 2**16, 2**35 + 1, 2**64 + 3])
def test_dedekind_sums_around_the_word_limits(denominator, quotient):
    normals = plane_cone([3, quotient, 2, quotient, 5])
    shifts = [[QQ(0), QQ(0)], random_shift(random.Random(quotient), normals, denominator)]
    check(normals, shifts, [2**80 + 1, 3**50], 2, by_naive_cones)


@pytest.mark.parametrize("normals", [[[1, 0], [2, 4]], [[2, 0], [1, 3]], [[3, 0], [2, 5]]])
def test_plane_lattices_that_are_no_continued_fraction(normals):
    check(normals, [[QQ(0), QQ(0)], [QQ("1/2"), QQ("4/3")]], [2, -7], 2, naive.series_by_averaging)


def test_an_unlucky_auxiliary_form_is_redrawn():
    """Modulo one prime, the direction and the first form of cone_sum.hpp vanish on (a, -b).

    That vector is so close to the ray (g, -h) that the cone is split there.
    """
    prime, a = PRIMES[0], 2**31 + 11
    b = a * pow(10**9 + 7, -1, prime) % prime
    g = 2**80 * a + pow(-b, -1, a)
    h = (g * b + 1) // a
    direction = [3**40, prime * 2**70 - 3**40 * a]
    check([[1, 0], [h, g]], [[QQ("1/2"), QQ("1/3")]], direction, 3, by_naive_cones)


GOOD_JOB = {
    "generators": [[1, 0], [2, 5], [1, 1]],
    "moduli": [5, 5, 5],
    "corners": [([0, 1], [2, 3])],
    "shifts": [[0, 0, 0]],
    "denominator": 1,
    "order": 2,
    "primes": PRIMES,
}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"primes": [], "order": 3}, "only codimension 2"),
        ({"primes": [], "generators": [[5, 0], [0, 1], [1, 1]]}, "primitive normals"),
        ({"primes": [], "corners": [([0, 2], [2, 3])]}, "leaves its corner"),
        ({"primes": [PRIMES[0]] * 2}, "distinct"),
        ({"primes": [1000003]}, "31 bits"),
        ({"denominator": 6 * PRIMES[5]}, "divides a denominator"),
        ({"moduli": [0, 5, 5]}, "no modulus"),
        ({"corners": [([0, 2], [2, 3])]}, "leaves its corner"),
    ],
)
def test_a_bad_job_is_an_error(change, message):
    def run(arguments):
        return _kernel.Job(*arguments.values()).sum_faces([([0, 1], 0, [(0, 1)])])[0]

    expected = naive.series_by_averaging([[1, 0], [2, 5]], [QQ(0)] * 2, [2, 3], 2)
    assert [c % MODULUS for c in run(GOOD_JOB)] == residues(expected, 2)
    with pytest.raises(ValueError, match=message):
        run(GOOD_JOB | change)
