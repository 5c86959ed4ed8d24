"""Sections 1.2 and 6 of the paper: section volumes and the valuations E_L."""

import copyreg
import random
import sys
from itertools import combinations, product
from math import factorial
from pathlib import Path

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.misc.persist import dumps, load, loads
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF

from cases import random_vertices
from sage_ehrhart_rational import (
    intermediate_sum,
    lattice_point_sum,
    section_volume,
    short_generating_function,
)
from sage_ehrhart_rational._barvinok import saved

from ..paper_inputs import random_polytope, random_vectors

TETRAHEDRON = [[0, 0, 0], [4, 1, 0], [1, 3, 0], [5, 4, QQ(7) / 2]]
PLANE = [[1, 0, 0], [0, 1, 0]]


def slice_volume(polytope, basis, y):
    """Sage's volume of the section ``basis * x = y``, in a basis of the lattice along it."""
    along = basis.right_kernel_matrix()
    start = basis.change_ring(QQ).solve_right(vector(QQ, y))
    if not along.nrows():
        return int(polytope.contains(start))
    ieqs, eqns = (
        [[h.b() + h.A() * start, *(along * h.A())] for h in rows]
        for rows in (polytope.inequalities(), polytope.equations())
    )
    section = Polyhedron(ieqs=ieqs, eqns=eqns, ambient_dim=along.nrows(), base_ring=QQ)
    return section.volume(engine="internal") if section.dim() == along.nrows() else 0


def shadow(polytope, basis):
    return Polyhedron(vertices=[basis * v.vector() for v in polytope.vertices()], base_ring=QQ)


def random_case(seed):
    """A polytope, spanning vectors, and the lattice basis of their span according to Sage."""
    rng = random.Random(seed)
    while True:
        dim = rng.randint(2, 4)
        polytope = random_polytope(rng, dim, flat=seed % 4 == 3, simplex=seed % 2 == 0, bound=1)
        vectors = random_vectors(rng, polytope)
        basis = (QQ**dim).span(vectors).intersection(ZZ**dim).basis_matrix().change_ring(ZZ)
        if basis.nrows():
            ends = zip(*shadow(polytope, basis).bounding_box(), strict=True)
            sides = [range(a.ceil(), b.floor() + 1) for a, b in ends]
            if ZZ.prod(map(len, sides)) <= 100:
                return polytope, vectors, basis, list(product(*sides))


@pytest.mark.parametrize("seed", range(32))
def test_against_sages_slices(seed):
    polytope, vectors, basis, grid = random_case(seed)
    volumes = [slice_volume(polytope, basis, y) for y in grid]
    assert intermediate_sum(polytope, vectors) == sum(volumes)
    phi = section_volume(polytope, vectors)
    assert phi.projection() == basis
    assert [phi(y) for y in grid] == volumes


@pytest.mark.parametrize("seed", range(12))
def test_chambers_tile_the_projection(seed):
    polytope, vectors, basis, _ = random_case(seed)
    phi, whole = section_volume(polytope, vectors), shadow(polytope, basis)
    assert Polyhedron([v for chamber, _ in phi for v in chamber.vertices_list()]) == whole
    if whole.is_full_dimensional():
        assert sum(chamber.volume(engine="internal") for chamber, _ in phi) == whole.volume()
    some = phi.chambers()[:: 1 + len(phi) // 5]
    for (first, _), (second, _) in combinations(some, 2):
        assert first.intersection(second).dim() < whole.dim()
    for chamber, volume in some:
        for y in (chamber.center(), chamber.vertices()[0].vector()):
            assert volume(*y) == phi(y) == slice_volume(polytope, basis, y)
    assert phi(polytope.center()) == slice_volume(polytope, basis, basis * polytope.center())


@pytest.mark.parametrize("seed", range(12))
def test_volume_and_count(seed):
    rng = random.Random(seed)
    polytope = random_polytope(rng, rng.randint(1, 3), flat=seed % 3 == 0)
    space = QQ ** polytope.ambient_dim()
    assert intermediate_sum(polytope, []) == polytope.volume()
    assert intermediate_sum(polytope, space.zero_subspace()) == polytope.volume()
    assert intermediate_sum(polytope, space) == len(polytope.integral_points())
    assert [volume for _, volume in section_volume(polytope, [])] == [polytope.volume()]


def test_facets_that_are_sections_count_in_full():
    cube = Polyhedron(vertices=list(product([0, 2], repeat=3)))
    assert intermediate_sum(cube, [[0, 0, 1]]) == 3 * 4
    assert intermediate_sum(cube, PLANE) == 9 * 2
    assert section_volume(cube, [[0, 0, 1]])(2) == 4


def test_high_dimension_and_thirty_digits():
    """The section of the standard simplex at height y has the volume y^(d-1) / (d-1)!."""
    dim, n = 12, ZZ(10) ** 30
    simplex = [[0] * dim] + [[n * (i == j) for j in range(dim)] for i in range(dim)]
    x = QQ["x"].gen()
    expected = lattice_point_sum([[0], [n]], x ** (dim - 1)) / factorial(dim - 1)
    assert intermediate_sum(simplex, [[1] * dim]) == expected


def test_sum_over_the_chambers_in_high_dimension():
    vertices = random_vertices(9, 10**30, 7)
    line = [list(range(1, 10))]
    phi = section_volume(vertices, line)
    assert len(phi) == 9
    total = sum(lattice_point_sum(chamber, volume, interior=True) for chamber, volume in phi)
    walls = {y for chamber, _ in phi for (y,) in chamber.vertices_list() if y in ZZ}
    assert intermediate_sum(vertices, line) == total + sum(map(phi, walls))


def test_unimodular_invariance():
    vertices = matrix(random_vertices(6, 99, 7))
    forms = matrix([[1, 2, 0, -1, 3, 1], [0, 1, 5, 2, -2, 1]])
    shear = matrix(6, 6, lambda i, j: (i == j) + (i < j) * (i - 2 * j))
    moved = [row + vector(range(6)) for row in vertices * shear.transpose()]
    assert intermediate_sum(moved, forms * ~shear) == intermediate_sum(vertices.rows(), forms)


def test_every_way_to_give_a_subspace():
    rows = [[2, 4, 0], [1, 2, QQ(1) / 3], [3, 6, 1], [0, 0, 0]]
    forms = [rows, matrix(rows), (QQ**3).span(rows), (ZZ**3).span([[2, 4, 0], [0, 0, 5]])]
    expected = section_volume(TETRAHEDRON, [[1, 2, 0], [0, 0, 1]])
    assert [section_volume(TETRAHEDRON, L) for L in forms] == [expected] * 4


def test_empty_polytopes():
    empty = Polyhedron(ambient_dim=3)
    assert intermediate_sum(empty, PLANE) == intermediate_sum([], PLANE) == 0
    phi = section_volume(empty, PLANE)
    assert (phi.chambers(), phi(1, 2)) == ([], 0)


@pytest.mark.parametrize("call", [intermediate_sum, section_volume])
@pytest.mark.parametrize(
    "L, error, message",
    [
        ([[1, 0]], ValueError, "ambient space"),
        ([[1, 0, 0], [1, 0]], ValueError, "ambient space"),
        ((QQ**4).zero_subspace(), ValueError, "ambient space"),
        ([[0.5, 1, 0]], TypeError, "exact"),
        (RDF**3, TypeError, "exact"),
        (GF(5) ** 3, TypeError, "rational"),
        ([vector(GF(5), [1, 2, 3])], TypeError, "rational"),
        ([1, 0, 0], TypeError, r"pass \[v\]"),
        (2, TypeError, "spanning vectors"),
    ],
)
def test_bad_subspaces(call, L, error, message):
    with pytest.raises(error, match=message):
        call(TETRAHEDRON, L)


def test_irrational_subspaces():
    from sage.rings.qqbar import AA

    root = AA(2).sqrt()
    with pytest.raises(ValueError, match="rational"):
        intermediate_sum(TETRAHEDRON, [[1, root, 0]])
    line = (AA**3).span([[root, root, 0]])
    assert intermediate_sum(TETRAHEDRON, line) == intermediate_sum(TETRAHEDRON, [[1, 1, 0]])


def test_bad_points():
    with pytest.raises(ValueError, match=r"give 3 .* or 2"):
        section_volume(TETRAHEDRON, PLANE)(1)


def test_saved_files_load():
    folder = Path(__file__).parents[1] / "data" / "saved"
    phi = load(str(folder / "section_volume_1.sobj"))
    assert phi == section_volume(TETRAHEDRON, PLANE)
    assert phi(2, 2) == slice_volume(Polyhedron(TETRAHEDRON), matrix(PLANE), [2, 2]) > 0
    g = load(str(folder / "generating_function_1.sobj"))
    assert g.laurent_polynomial() == short_generating_function(TETRAHEDRON).laurent_polynomial()
    for thing in (phi, g):
        assert loads(dumps(thing)) == thing
    with pytest.raises(ValueError, match="upgrade"):
        saved.restore(saved.VERSION + 1, *copyreg.dispatch_table[type(g)](g)[1][1:])


@pytest.mark.parametrize(
    "vertices, L",
    [
        (TETRAHEDRON, [[1, 1, 0]]),
        (TETRAHEDRON, PLANE),
        ([[0, 0, 0], [2, 2, 0], [2, 2, 3]], PLANE),
    ],
)
def test_pictures_render(vertices, L, tmp_path):
    pytest.importorskip("sage.plot.graphics")
    picture = section_volume(vertices, L).plot(figsize=3, title="volume")
    picture.save(str(tmp_path / "picture.png"))
    assert (tmp_path / "picture.png").read_bytes().startswith(b"\x89PNG")


def test_the_graph_shows_the_values():
    line = pytest.importorskip("sage.plot.line")
    phi = section_volume(TETRAHEDRON, [[1, 1, 0]])
    curves = [p for p in phi.plot() if isinstance(p, line.Line) and len(p) > 2]
    assert len(curves) == len(phi)
    for y, height in (curve[len(curve) // 2] for curve in curves):
        assert height == pytest.approx(float(phi(QQ(y))))


def test_what_cannot_be_drawn(monkeypatch):
    with pytest.raises(ValueError, match="a line or a plane"):
        section_volume(TETRAHEDRON, QQ**3).plot()
    monkeypatch.delitem(sys.modules, "sage_ehrhart_rational._barvinok.plotting", raising=False)
    monkeypatch.setitem(sys.modules, "sage.plot.graphics", None)
    with pytest.raises(ImportError, match="'plot' extra"):
        section_volume(TETRAHEDRON, PLANE).plot()
