"""What algorithm='auto' hands to Normaliz, and what Normaliz cannot do."""

import random
import sys

import pytest
from sage.rings.rational_field import QQ

import cases
from sage_ehrhart_rational import ehrhart_estimate, ehrhart_quasi_coefficient
from sage_ehrhart_rational._geometry import hull

from ..forcing import selected

# A simplex of small determinant and long period, whose cones have large indices.
RNG = random.Random(12)
DENOMINATORS = [RNG.choice([1, 2, 3, 5, 7]) for _ in range(13)]
MIXED = [[QQ(RNG.randint(-1, 1)) / q for _ in range(12)] for q in DENOMINATORS]


@pytest.mark.parametrize(
    ("polytope", "codim", "keywords", "handed_over"),
    [
        (lambda: list(MIXED), 12, {}, True),
        (lambda: list(MIXED), 2, {}, False),
        (lambda: list(MIXED), 4, {"algorithm": "local"}, False),
        (lambda: list(MIXED), 4, {"offset": QQ("3/2")}, False),
        (lambda: cases.polyhedron(cases.WHOLE["birkhoff-4"]), 9, {}, False),
        (lambda: cases.polyhedron(cases.WHOLE["condorcet-4"]), 0, {}, False),
        (lambda: cases.polyhedron(cases.WHOLE["rational-5"]), 4, {}, False),
    ],
)
def test_small_determinants_go_to_normaliz(polytope, codim, keywords, handed_over):
    with selected() as ran:
        ehrhart_quasi_coefficient(polytope(), codim=codim, n=1, **keywords)
    assert ("Hilbert series" in ran) == handed_over


@pytest.mark.parametrize("n", [None, 1])
def test_the_comparison_with_normaliz_buys_no_hull(n, monkeypatch):
    monkeypatch.setattr(hull, "minimal_description", lambda *_: pytest.fail("a convex hull"))
    points = [p for seed in range(3) for p in cases.random_vertices(10, 1, 7, seed)]
    assert ehrhart_estimate(points, n=n).route == "walked simplices"


def test_the_local_algorithm_needs_no_normaliz(monkeypatch):
    monkeypatch.setitem(sys.modules, "PyNormaliz", None)
    for name in ("rational-5", "birkhoff-4", "third-cross-polytope-5"):
        case = cases.WHOLE[name]
        expected = QQ(case["constituents"][3 % len(case["constituents"])][1])
        assert cases.polyhedron(case).ehrhart_quasi_coefficient(1, 3) == expected
    with pytest.raises(ImportError, match="pip install pynormaliz"):
        cases.polyhedron(case).ehrhart_quasi_coefficient(0, 1, algorithm="barvinok")


@pytest.mark.parametrize(
    ("vertices", "words"),
    [([[0], [QQ(1) / 10**7]], "period"), (cases.random_vertices(11, 99, 1), "gave up")],
)
def test_what_normaliz_cannot_do_is_a_clear_error(vertices, words):
    with pytest.raises(ValueError, match=f"{words}.*algorithm='local'"):
        ehrhart_quasi_coefficient(vertices, 0, 1, algorithm="normaliz", force=True)
