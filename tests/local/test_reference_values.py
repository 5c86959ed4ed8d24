"""The local algorithm against the stored values of cases/README.rst."""

import pytest
from sage.rings.rational_field import QQ

import cases
from sage_ehrhart_rational import ehrhart_quasi_coefficient, ehrhart_top_terms


def lowest_degree(case):
    return case["dim"] - 3 if case["name"] == "condorcet-4" else 0


@pytest.mark.parametrize("name", cases.WHOLE)
def test_values_at_every_degree_and_residue(name):
    case = cases.WHOLE[name]
    polytope, period = cases.polyhedron(case), len(case["constituents"])
    for i in range(case["dim"], lowest_degree(case) - 1, -1):
        for residue, row in enumerate(case["constituents"]):
            n = residue + period * [0, -3, 10**100][residue % 3]
            value = polytope.ehrhart_quasi_coefficient(i, n, algorithm="local")
            assert value.parent() is QQ
            assert value == QQ(row[i])


@pytest.mark.parametrize("name", cases.WHOLE)
def test_closed_forms(name):
    case = cases.WHOLE[name]
    lowest = lowest_degree(case)
    terms = ehrhart_top_terms(cases.polyhedron(case), case["dim"] + 1 - lowest, algorithm="local")
    for n, row in enumerate(case["constituents"]):
        assert [terms[i](n) for i in range(lowest, len(row))] == list(map(QQ, row[lowest:]))


@pytest.mark.slow
def test_all_of_condorcet():
    case = cases.WHOLE["condorcet-4"]
    constituents = cases.polyhedron(case).ehrhart_top_terms(algorithm="local").constituents()
    assert [p.list() for p in constituents] == cases.rationals(case["constituents"])


@pytest.mark.parametrize("name", cases.LARGE)
def test_large_simplices(name):
    case = cases.LARGE[name]
    vertices = cases.vertices(case)
    for codim, residue in enumerate(case["residues"]):
        value = ehrhart_quasi_coefficient(vertices, codim=codim, n=case["n"], algorithm="local")
        assert cases.residue(value) == int(residue)


def test_closed_form_with_a_huge_period():
    case = cases.LARGE["huge-period-12"]
    terms = cases.polyhedron(case).ehrhart_top_terms(3)
    found = [cases.residue(terms[12 - k](case["n"])) for k in range(3)]
    assert found == list(map(int, case["residues"]))
    assert terms[10].period_bound() == case["denominator"]
    assert len(repr(terms)) < 20000


def test_short_closed_forms():
    assert repr(ehrhart_quasi_coefficient([[0], [QQ("1/2")]], 0)) == "1 - {n/2}"
    thin = cases.polyhedron(cases.WHOLE["thin-triangle"])
    for dilation in ("integer", "real"):
        for i in (0, 1):
            text = repr(thin.ehrhart_quasi_coefficient(i, dilation=dilation))
            assert text.count("{") == text.count("{5n/28}") > 0
    collapsing = cases.polyhedron(cases.WHOLE["period-collapse"])
    assert repr(collapsing.ehrhart_quasi_coefficient(0)) == "1"
