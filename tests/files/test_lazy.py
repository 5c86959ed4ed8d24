"""Files read with ``lazy=True``: their counts, and that nobody takes a convex hull for them."""

import json
import random
from pathlib import Path

import pytest
from sage.geometry.polyhedron.base import Polyhedron_base

from sage_ehrhart_rational import RationalPolytope, _normaliz, read_polytope
from sage_ehrhart_rational._cli import main

from ..sweep import normaliz_files
from ..sweep.normaliz_files import DILATIONS, GRADED, POLYHEDRAL, graded, polyhedral

CASES = json.loads((Path(__file__).parent.parent / "data" / "files.json").read_text())["cases"]
KINDS = [(graded, kind) for kind in GRADED] + [(polyhedral, kind) for kind in POLYHEDRAL]


@pytest.fixture
def read(tmp_path):
    def read(text, name="a.in"):
        (tmp_path / name).write_text(text)
        return read_polytope(tmp_path / name, lazy=True)

    return read


def counts(polytope, dilations):
    return [sum(e * n**i for i, e in polytope.ehrhart_quasi_coefficients(n)) for n in dilations]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_stored_cases(case, tmp_path, capsys):
    if "add_" in case["text"]:
        pytest.importorskip("PyNormaliz")
    path = tmp_path / case["name"]
    path.write_text(case["text"])
    if "refused" in case:
        for lazy in (False, True):
            with pytest.raises(ValueError, match="unbounded"):
                read_polytope(path, lazy=lazy)
        assert main([str(path)]) == 1 and "unbounded" in capsys.readouterr().err
        return
    assert counts(read_polytope(path, lazy=True), range(1, 7)) == case["counts"]
    assert not any(main([str(path), "--count", "--at", str(n)]) for n in range(1, 7))
    assert list(map(int, capsys.readouterr().out.split())) == case["counts"]
    if path.stem in ("congruence", "own_lattice", "excluded", "strict", "weighted"):
        with pytest.raises(ValueError, match="lazy=True"):
            read_polytope(path)
    else:
        polyhedron = read_polytope(path)
        assert [len((n * polyhedron).integral_points()) for n in range(1, 7)] == case["counts"]


@pytest.mark.parametrize("family, kind", KINDS)
def test_random_normaliz_files_against_enumeration(read, family, kind):
    pytest.importorskip("PyNormaliz")
    for seed in range(4):
        text, expected, _ = normaliz_files.sample(
            random.Random(f"{kind} {seed}"), family, kind, seed
        )
        assert counts(read(text), DILATIONS) == expected, text


@pytest.mark.parametrize(
    "text, dim, expected",
    [
        # The lattice or the weight depends on the dilation, which is the last coordinate.
        ("amb_space 2 polytope 2 0 1 polynomial x[2];", 2, [2, 6, 12, 20]),
        ("amb_space 1 vertices 2 0 1 1 1 inhom_congruences 1 1 1 2", 2, [1, 2, 2, 3]),
        (
            "amb_space 1 vertices 2 0 1 1 1 inhom_congruences 1 2 1 2 polynomial x[1];",
            2,
            [0, 3, 0, 10],
        ),
        ("amb_space 2 polytope 2 0 1 polynomial x[1];", 1, [1, 3, 6, 10]),
        ("amb_space 1 vertices 2 0 1 1 1 congruences 1 1 3", 1, [1, 1, 2, 2]),
        ("amb_space 0 vertices 1 1 polynomial 7;", 0, [7, 7, 7, 7]),
        ("amb_space 2 polytope 2 0 1 polynomial 0;", 1, [0, 0, 0, 0]),
    ],
)
def test_the_appended_coordinate_stays_only_where_it_is_needed(read, text, dim, expected):
    polytope = read(text)
    assert (polytope.ambient_dim(), counts(polytope, DILATIONS)) == (dim, expected)


@pytest.mark.parametrize(
    "goals, total",
    [
        ("", 6),
        ("BigInt verbose", 6),
        ("HilbertSeries Integral", 6),
        ("VirtualMultiplicity", 6),
        ("EhrhartSeries", 4),
        ("SupportHyperplanes BigInt", 4),
    ],
)
def test_a_polynomial_is_the_weight_unless_all_goals_are_unweighted(read, goals, total):
    assert counts(read(f"amb_space 2 polytope 2 0 1 polynomial x[1]; {goals}"), [3]) == [total]


def test_a_star_in_a_polynomial_is_a_product_and_elsewhere_a_comment(read):
    text = "amb_space 2\n* a polynomial\npolytope 2 0 1\npolynomial x[ 1 ] # a;\n *3\n*5;\n* 7\n"
    assert counts(read(text), [2]) == [45]


def test_a_bar_separates_the_factors_of_a_polynomial(read):
    text = "amb_space 2 polytope 2 0 1 polynomial x[1] + 1 | x[1] - 5|2;"
    assert counts(read(text), [3]) == [sum((x + 1) * (x - 5) * 2 for x in range(4))]


def test_faces_that_normaliz_would_keep_are_warned_of(read):
    # Normaliz 3.11 counts 1, 2, 3, as if there were no excluded face.
    text = "amb_space 2 nonnegative total_degree strict_signs 0 1\nexcluded_faces 1 1 0"
    with pytest.warns(UserWarning, match="line 2: 'excluded_faces' are left out"):
        assert counts(read(text), [1, 2, 3]) == [0, 1, 2]


def test_numbers_of_any_length_in_a_lattice(read):
    q = 10**40 + 1
    text = f"amb_space 2 congruences 1 1 0 {q} excluded_faces 1 1 0 nonnegative total_degree"
    assert counts(read(text), [q - 1, q, 5 * q + 3]) == [0, 1, 5]


def table(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


DIM = 21
UNITS = [[int(i == j) for j in range(DIM)] for i in range(DIM)]
# The cube has two million vertices, and the cross-polytope as many facets.
SIDES = [[sign * x for x in unit] for unit in UNITS for sign in (1, -1)]
FIRST, LAST = table([1, *side] for side in SIDES), table([*side, 1] for side in SIDES)


@pytest.mark.parametrize(
    "name, text",
    [
        ("a.latte", f"{2 * DIM} {DIM + 1}\n{FIRST}"),
        ("a.vrep", f"{2 * DIM} {DIM + 1}\n{FIRST}"),
        ("a.ext", f"V-representation\nbegin\n{2 * DIM} {DIM + 1} integer\n{FIRST}end"),
        (
            "a.in",
            f"amb_space {DIM} inhom_inequalities {2 * DIM}\n{LAST} congruences 1 sparse 1:1 22:2;",
        ),
        ("a.in", f"amb_space {DIM} vertices {2 * DIM}\n{LAST} constraints 1 symbolic x[1] <= 1;"),
        ("a.in", f"amb_space {DIM + 1} cone_and_lattice {2 * DIM}\n{LAST}"),
        ("a.in", f"amb_space {DIM + 1} cone {2 * DIM}\n{LAST} cone 1 sparse 1:1 22:2;"),
        ("a.in", f"amb_space {DIM + 1} excluded_faces {2 * DIM}\n{LAST} grading unit_vector 22"),
    ],
    ids=range(8),
)
def test_no_convex_hull_is_taken(read, monkeypatch, name, text):
    monkeypatch.setattr(_normaliz.calls, "_ask", None)
    monkeypatch.setattr(Polyhedron_base, "__init__", None)
    polytope = read(text, name)
    assert isinstance(polytope, RationalPolytope) and polytope.dim() == DIM


@pytest.mark.parametrize(
    "name, text, cause",
    [
        ("a", "3 3\n1 0 0\n1 1 0\n1 0 1", "unbounded.*'latte-vrep'"),
        ("a", "0 3", "unbounded"),
        ("a", "V-representation\nbegin\n2 2 integer\n1 0\n0 1\nend", "unbounded"),
        ("a", "amb_space 2\nnonnegative\ngrading 1 0", "line 3: 'grading' is not positive"),
        ("a", "amb_space 2\ninhom_congruences 1 1 0 1 2\ntotal_degree", "line 3: .*by degree"),
    ],
)
def test_an_unbounded_file_is_named_with_its_cause(read, tmp_path, name, text, cause):
    with pytest.raises(ValueError, match=f"{tmp_path.name}.*{cause}"):
        read(text, name)
