"""What the coefficient calls accept, what they refuse, and what they remember."""

import gc
import pickle
import subprocess
import sys
from fractions import Fraction
from math import prod

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field import QuadraticField
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from sage.rings.real_double import RDF

import cases
from sage_ehrhart_rational import (
    HopelessError,
    ehrhart_quasi_coefficient,
)
from sage_ehrhart_rational._execution import runner as execution
from sage_ehrhart_rational._problem import polytopes as cache
from sage_ehrhart_rational._session import refusal

TRIANGLE = cases.WHOLE["normaliz-triangle"]


def triangle(**options):
    return cases.polyhedron(TRIANGLE, **options)


def values(polytope, n=5):
    return [ehrhart_quasi_coefficient(polytope, i, n) for i in range(3)]


EXPECTED = list(map(QQ, TRIANGLE["constituents"][5]))


@pytest.mark.parametrize("backend", ["ppl", "cdd", "field", "normaliz"])
def test_backends(backend):
    assert values(triangle(backend=backend)) == EXPECTED
    case = cases.WHOLE["magic-3"]
    assert values(cases.polyhedron(case, backend=backend), 3) == [1, QQ("2/3"), QQ("2/9")]


@pytest.mark.parametrize("ring", [AA, QuadraticField(2)], ids=str)
def test_rational_vertices_in_a_larger_field(ring):
    assert values(triangle(base_ring=ring, backend="field")) == EXPECTED


def test_vertex_lists():
    rows = TRIANGLE["vertices"]
    fractions = [tuple(map(Fraction, row)) for row in rows]
    for vertices in (fractions, matrix(QQ, rows), triangle().vertices(), [*fractions, (0, 0)] * 2):
        assert values(vertices) == EXPECTED
    assert ehrhart_quasi_coefficient(iter(fractions), 0, Fraction(5)) == EXPECTED[0]
    assert values(Polyhedron([[0, 0], [2, 0], [0, 2]], base_ring=ZZ)) == [1, 3, 2]


def test_zero_above_the_degree_and_for_the_empty_polytope():
    for empty in (Polyhedron(), Polyhedron(ieqs=[[-1, 1], [0, -1]]), []):
        assert ehrhart_quasi_coefficient(empty, 0, 1) == 0
        assert ehrhart_quasi_coefficient(empty, codim=0) == 0
    assert list(Polyhedron().ehrhart_quasi_coefficients(1)) == []
    assert Polyhedron().ehrhart_top_terms().constituents() == 0
    assert triangle().ehrhart_quasi_coefficient(3, 1) == 0
    assert triangle().ehrhart_top_terms(99) == triangle().ehrhart_top_terms()


def test_the_point_in_dimension_zero():
    assert Polyhedron([[]]).ehrhart_quasi_coefficient(0, 4, weight=3) == 3
    assert ehrhart_quasi_coefficient([[]], 0) == 1


@pytest.mark.parametrize(
    ("polytope", "error", "words"),
    [
        (lambda: Polyhedron(rays=[[1, 0]]), ValueError, "unbounded"),
        (lambda: Polyhedron(lines=[[1]]), ValueError, "unbounded"),
        (lambda: Polyhedron([[0], [1]], base_ring=RDF), TypeError, "inexact.*QQ"),
        (lambda: Polyhedron([[0], [AA(2).sqrt()]]), ValueError, "irrational"),
        (lambda: [[0], [0.5]], TypeError, "exact"),
        (lambda: [[0], [1, 2]], ValueError, "coordinates"),
        (lambda: [0, 1], TypeError, "vertex"),
        (lambda: [[Zmod(5)(1)], [0]], TypeError, "rational"),
        (lambda: "triangle", TypeError, "Polyhedron"),
        (lambda: ZZ(3), TypeError, "Polyhedron"),
    ],
)
def test_bad_polytopes(polytope, error, words):
    with pytest.raises(error, match=words):
        ehrhart_quasi_coefficient(polytope(), 0, 1)


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ({"i": None}, TypeError, "either the degree"),
        ({"codim": 1}, TypeError, "not both"),
        ({"i": -1}, ValueError, "degree.*at least 0"),
        ({"i": None, "codim": -1}, ValueError, "codim"),
        ({"i": None, "codim": 3}, ValueError, "negative degree.*at most 2"),
        ({"i": QQ("1/2")}, ValueError, "integer"),
        ({"n": 1.0}, TypeError, "exact"),
        ({"n": RDF(1)}, TypeError, "exact"),
        ({"n": "1"}, TypeError, "integer or a fraction"),
        ({"n": AA(2).sqrt()}, ValueError, "rational"),
        ({"algorithm": "fast"}, ValueError, "'local'"),
        ({"algoritm": "local"}, TypeError, "unknown keyword 'algoritm'"),
        ({"dilation": "rational"}, ValueError, "'real'"),
        ({"offset": 0.5}, TypeError, "offset"),
        ({"translation": [1]}, ValueError, "2 coordinates"),
        ({"translation": ZZ(1)}, TypeError, "translation"),
        ({"interior": "yes"}, TypeError, "True or False"),
        ({"weight": "x"}, TypeError, "polynomial"),
        ({"weight": PolynomialRing(QQ, 3, "x").gen()}, ValueError, "2 variables"),
        ({"weight": PolynomialRing(RDF, 2, "x").gen()}, TypeError, "exact"),
        ({"weight": 2, "algorithm": "barvinok"}, ValueError, "no weight"),
        ({"translation": [1, 0], "algorithm": "normaliz"}, ValueError, "no translation"),
        ({"n": None, "dilation": "real", "algorithm": "barvinok"}, ValueError, "real"),
        ({"lattice": [[1, 0], [2, 0]]}, ValueError, "full rank"),
        ({"lattice": [[1, 0], [0, 1], [1, 1]]}, ValueError, "span"),
        ({"lattice": QQ**2}, TypeError, "over ZZ"),
        ({"lattice": ZZ**3}, ValueError, "coordinates"),
        ({"lattice": ZZ(2)}, TypeError, "lattice"),
        ({"threads": 0}, ValueError, "threads"),
        ({"executor": 4}, TypeError, "Executor"),
    ],
)
def test_bad_arguments_leave_no_trace(arguments, error, words):
    polytope = triangle()
    with pytest.raises(error, match=words):
        polytope.ehrhart_quasi_coefficient(**{"i": 0, "n": 1, **arguments})
    assert values(polytope) == EXPECTED


def test_the_iterator_checks_at_once_and_computes_lazily():
    with pytest.raises(TypeError, match="exact"):
        triangle().ehrhart_quasi_coefficients(0.5)
    case = cases.LARGE["rational-20"]
    coefficients = cases.polyhedron(case).ehrhart_quasi_coefficients(case["n"])
    for k, residue in enumerate(case["residues"]):
        i, value = next(coefficients)
        assert (i, cases.residue(value)) == (20 - k, int(residue))


@pytest.mark.parametrize("algorithm", ["auto", "local", "barvinok", "normaliz"])
def test_hopeless_work_is_refused(algorithm):
    vertices = cases.random_vertices(40, 99, 7)
    for n in (1, None):
        with pytest.raises(HopelessError, match=r"estimated .* years.*force=True"):
            ehrhart_quasi_coefficient(vertices, codim=20, n=n, algorithm=algorithm)


def test_a_hopeless_closed_form_is_refused():
    with pytest.raises(HopelessError, match=r"terms.*force=True"):
        ehrhart_quasi_coefficient(cases.random_vertices(20, 99, 10**12 + 39), codim=3)


def test_a_hopeless_weight_is_refused():
    weight = prod(PolynomialRing(QQ, 40, "x").gens())
    with pytest.raises(HopelessError, match=r"weight.*terms.*force=True"):
        ehrhart_quasi_coefficient(cases.random_vertices(40, 2, 1), codim=0, n=1, weight=weight)


def test_force_overrides_the_refusal(monkeypatch):
    monkeypatch.setattr(refusal, "HOPELESS_SECONDS", 0)
    with pytest.raises(HopelessError, match="force=True"):
        triangle().ehrhart_quasi_coefficient(0, 5)
    assert triangle().ehrhart_quasi_coefficient(0, 5, force=True) == EXPECTED[0]


def test_changed_input_is_read_again():
    vertices = [[0], [2]]
    assert ehrhart_quasi_coefficient(vertices, 1, 1) == 2
    vertices[1][0] = 3
    assert ehrhart_quasi_coefficient(vertices, 1, 1) == 3

    from ppl import point, Variable  # isort: skip

    polytope = Polyhedron([[0], [2]], base_ring=QQ, mutable=True)
    assert polytope.ehrhart_quasi_coefficient(1, 1) == 2
    polytope._ppl_polyhedron.add_generator(point(5 * Variable(0)))
    polytope._clear_cache()
    polytope.set_immutable()
    assert polytope.ehrhart_quasi_coefficient(1, 1) == 5


def test_a_congruent_n_needs_no_new_work(monkeypatch):
    polytope = triangle()
    polytope.ehrhart_quasi_coefficient(0, 5, algorithm="local")
    monkeypatch.delattr(execution.Runner, "run")
    found = polytope.ehrhart_quasi_coefficients(5 + 12 * 10**50, algorithm="local")
    assert [e for _, e in found] == EXPECTED[::-1]


def test_the_memory_dies_with_the_polyhedron():
    polytope = triangle()
    values(polytope)
    key = id(polytope)
    assert key in cache._polyhedra
    del polytope
    gc.collect()
    assert key not in cache._polyhedra


def test_a_used_polyhedron_loads_without_this_package():
    polytope = triangle()
    polytope.ehrhart_top_terms()
    data = pickle.dumps(polytope)
    assert b"ehrhart" not in data
    script = """
import importlib, importlib.util, pickle, sys
sys.modules["sage_ehrhart_rational"] = None
wheels = importlib.util.find_spec("passagemath_polyhedra")
importlib.import_module("passagemath_polyhedra" if wheels else "sage.all")
print(pickle.load(sys.stdin.buffer).n_vertices())
"""
    done = subprocess.run([sys.executable, "-c", script], input=data, capture_output=True)
    assert done.stdout.split() == [b"3"], done.stderr
