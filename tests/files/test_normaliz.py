"""Normaliz files: the polytope that is read has the points that Normaliz counts."""

import random
import re
from math import prod

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

from sage_ehrhart_rational import _normaliz, read_polytope
from sage_ehrhart_rational._files import normaliz_words

from ..sweep import normaliz_files
from ..sweep.normaliz_files import DILATIONS, graded, polyhedral

PyNormaliz = pytest.importorskip("PyNormaliz")

TRIANGLE = Polyhedron([[0, 0], [QQ("3/2"), 0], [0, QQ("2/3")]])
CONE = "amb_space 3\ncone 3\n0 0 1\n3 0 2\n0 2 3\n"


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "a.in").write_text(text + "\n")
        return read_polytope(tmp_path / "a.in")

    return read


def matrix(name, rows):
    return f"{name} {len(rows)}\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows)


def random_file(seed):
    rng = random.Random(seed)

    def rows(count, low, high, *tail):
        return [[*(rng.randint(low, high) for _ in range(3)), *tail] for _ in range(count)]

    grading = "grading\n" + " ".join(str(2 * x) for x in rows(1, 1, 2)[0])
    plane = [[rng.randint(1, 3), -rng.randint(1, 3), rng.randint(-2, 2)]]
    bound = matrix("inhom_inequalities", rows(1, -3, -1, 7))
    bodies = [
        matrix("polytope", [[f"{x}/2", y] for x, y, _ in rows(4, -3, 3)]),
        matrix("vertices", rows(rng.randint(2, 5), -3, 3, 2)),
        matrix("inhom_equations", rows(1, 1, 4, -3)),
        matrix("cone", rows(4, 1, 3)) + grading,
        matrix("equations", plane) + rng.choice([grading, "total_degree"]),
        matrix("inequalities", plane) + "nonnegative\n" + grading,
        matrix("inequalities", [*plane, [-x for x in plane[0]]]) + "nonnegative total_degree",
        matrix("saturation", rows(2, 1, 3)) + "total_degree",
        bound + matrix("strict_inequalities", plane) + "signs 1 1 1",
    ]
    goal = "HilbertSeries" if 2 < seed % 9 < 8 and seed % 4 else "EhrhartSeries"
    return f"amb_space 3\n{bodies[seed % 9]}\n{goal}", goal


@pytest.mark.parametrize("seed", range(18))
def test_normaliz_counts_the_same_points(read, tmp_path, seed):
    text, goal = random_file(seed)
    polytope = read(text)
    cone = PyNormaliz.Cone(file=str(tmp_path / "a"))
    cone.Compute(goal)
    *constituents, denominator = PyNormaliz.NmzResult(
        cone.cone, goal.replace("Series", "QuasiPolynomial")
    )
    for n in range(1, 7):
        count = sum(c * n**i for i, c in enumerate(constituents[n % len(constituents)]))
        assert len((n * polytope).integral_points()) * denominator == count


@pytest.mark.parametrize(
    "family, kind",
    [
        *((graded, kind) for kind in normaliz_files.GRADED[:6]),
        *((polyhedral, kind) for kind in normaliz_files.POLYHEDRAL[:5]),
    ],
)
def test_the_random_files_mean_to_normaliz_what_they_mean_to_us(tmp_path, family, kind):
    for seed in range(2):
        text, counts, goal = normaliz_files.sample(random.Random(seed), family, kind)
        (tmp_path / "a.in").write_text(text)
        cone = PyNormaliz.Cone(file=str(tmp_path / "a"))
        cone.Compute(goal, *re.findall("NoGradingDenom", text))
        numerator, factors, shift = PyNormaliz.NmzResult(cone.cone, goal)
        t = QQ[["t"]].gen()
        series = t**shift * t.parent()(numerator) / prod(1 - t**k for k in factors)
        assert [series[n] for n in DILATIONS] == counts, text


@pytest.mark.parametrize(
    "text",
    [
        "amb_space 2 vertices 3 0 0 1 3 0 2 0 2 3",
        "amb_space 3 polytope transpose 3 0 1.5 0 0 0 2/3 nr_coeff_quasipol 2 Grading LongLong",
        "amb_space auto polytope [[0, 0], [+015e-1, 0],\n[0, 2/3]]",
        "amb_space auto\ninhom_inequalities [[-4 -9 6]]\ninequalities 2\n1 0\n0 1",
        "amb_space 2 inhom_inequalities 1 sparse 1:-4 2:-9 3:6; signs sparse 1..2:1;",
        "amb_space 2 constraints 1 4 9 <= 6 signs sparse 1 .. 2:1;",
        "amb_space 2 constraints 1 4 9 <= 6 signs sparse 1.. 1 : 1 2 ..2:1.;",
        "amb_space 2 constraints 1 4 9 <= 6 inequalities unit_matrix",
        "amb_space 2 constraints 1 symbolic x[1] + 2.25x[2] <= 15E-1; nonnegative",
        "amb_space 2 constraints 1 4 9 < 7 nonnegative",
        "amb_space 2 vertices 3 0 0 1 3 0 2 0 2 3 lattice 2 1 1 0 1 congruences 1 1 1 1",
        "3\n2\n0 0\n3/2 0\n0 2/3\npolytope",
        "3 2 0 0 3/2 0 0 2/3 polytope\nWe begin\nwith a polynomial; see amb_space 7.",
        "3 2 0 0 3/2 0 0 2/3 polytope\npolytope number one",
        "amb_space 2 constraints 3 symbolic 4*x[1]<6-(9)x[2]+1;x [ 1 ]>=0; 0<=1 / 2x[2];verbose",
        "amb_space 3 polytope 3 0 0 3/2 0 0 2/3 polynomial x[1]; HilbertSeries DualMode",
        "amb_space 3 polytope 2 0 0 3/2 0 add_cone 1 0 2 3 modular_grading 1",
        "amb_space 2 constraints 1 4 9 <= 6 nonnegative convert_equations no_coord_transf",
        "amb_space 2 inhom_equations 0 add_inhom_inequalities 1 -4 -9 6",
        "amb_space 2 vertices 3 0 0 1 3 0 2 0 2 3 rational_lattice unit_matrix excluded_faces 0",
    ],
)
def test_spellings_of_the_triangle(read, text):
    assert read(text) == TRIANGLE


@pytest.mark.parametrize("level", ["grading unit_vector 3", "dehomogenization 0 0 1"])
def test_a_slice_stays_in_the_space_of_the_file(read, level):
    assert read(CONE + level) == TRIANGLE * Polyhedron([[1]])


@pytest.mark.parametrize(
    "goal, degree",
    [
        ("", 2),
        ("Multiplicity", 2),
        ("NoGradingDenom", 1),
        ("Volume", 1),
        ("Integral", 1),
        ("vertices 1 0 0 0 1", 1),
    ],
)
def test_the_grading_is_rescaled_as_in_normaliz(read, goal, degree):
    assert read(CONE + f"grading 0 0 2 {goal}") == TRIANGLE * Polyhedron([[1]]) * QQ(degree) / 2


def test_implicit_grading(read):
    assert read("amb_space 2 cone 2 2 0 1 3") == Polyhedron([[1, 0], [1, 3]])
    with pytest.raises(ValueError, match="without a grading"):
        read("amb_space 2 cone 2 1 3 2 1")


@pytest.mark.parametrize(
    "items, vertices",
    [
        ("cone 3 1 0 1 2 4 2", [[1, 0], [1, 2]]),
        ("cone 401 1 0" + "".join(f" {k} 2" for k in range(1, 401)), [[1, 0], [1, 2]]),
        ("inequalities 2 0 1 2 -1", [[1, 0], [1, 2]]),
        ("cone 2 0 1 1 0 add_cone 1 -1 1", [[1, 0], [-1, 1]]),  # Normaliz's test add_grad
        # Normaliz keeps the grading of the generators when it cuts their cone.
        ("cone 2 0 2 -1 -1 signs 0 1", [[0, 1], [QQ("-1/2"), 0]]),
        ("cone 2 1 0 1 2 add_inequalities 1 1 -2", [[1, 0], [1, QQ("1/2")]]),
        ("extreme_rays 2 1 0 1 2 support_hyperplanes 2 0 1 2 -1", [[1, 0], [1, 2]]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_where_an_implicit_grading_comes_from(read, items, vertices):
    assert read(f"amb_space 2 {items}") == Polyhedron(vertices)


@pytest.mark.parametrize(
    "items",
    [
        "cone 3 1 0 0 1 -1 -1",
        "subspace 1 1 1",
        "equations 1 1 0 no_pos_orth_def",
        "inequalities 0 grading 0 0",
        "inequalities 0 equations 1 1 0 total_degree",
        "nonnegative grading 1 0",
        "nonnegative grading -1 -1",
        "cone 1 1 0 grading 0 1",
        "cone 2 1 0 0 1 grading 1 -1",
    ],
)
def test_a_cone_without_finite_degrees_is_not_empty(read, items):
    with pytest.raises(ValueError, match="unbounded"):
        read(f"amb_space 2 {items}")


@pytest.mark.parametrize(
    "items, is_read",
    [
        ("congruences 1 1 1 1 2", False),
        ("lattice 3 2 0 0 0 2 0 0 0 2", False),
        ("equations 1 1 1 -2", False),
        ("equations 2 3 -2 0 0 0 1", False),
        ("saturation 1 2 2 0 congruences 1 2 1 0 3", False),
        ("equations 1 1 1 -1", True),
        ("cone 1 2 3 0", True),
        ("cone 3 1 0 0 1 2 0 1 0 1 congruences 1 0 1 0 2", True),
        ("lattice 2 1 0 1 0 1 1", True),
    ],
)
def test_an_implicit_grading_that_normaliz_does_not_divide(tmp_path, items, is_read):
    path = tmp_path / "a.in"
    path.write_text(f"amb_space 3 {items}\nHilbertSeries\n")
    divided = read_polytope(path, lazy=True).ehrhart_top_terms()
    cone = PyNormaliz.Cone(file=str(tmp_path / "a"))
    assert (cone.GradingDenom() == 1) == is_read
    path.write_text(f"amb_space 3 {items}\nEhrhartSeries\n")
    if is_read:
        assert read_polytope(path, lazy=True).ehrhart_top_terms() == divided
    else:
        with pytest.raises(ValueError, match=r"line 2: with 'EhrhartSeries'.*add 'grading'"):
            read_polytope(path, lazy=True)


def test_the_smallest_spaces(read):
    point = read("amb_space 0 vertices 1 1")
    assert (point.ambient_dim(), point.dim()) == (0, 0)
    assert read("amb_space 0 inhom_inequalities 1 1") == read("amb_space 1 polytope 1") == point
    for text in "amb_space 0", "amb_space 0 inhom_equations 1 1", "amb_space 1 cone 1 0":
        assert read(text).is_empty()


def test_a_bounded_polyhedron_ignores_its_grading(read):
    assert read("amb_space 2 vertices 1 0 0 1 total_degree") == Polyhedron([[0, 0]])
    assert read("amb_space 1 strict_inequalities 2 1 -1 total_degree").is_empty()


def test_the_goals_of_the_installed_normaliz_are_known(read, monkeypatch):
    assert read(CONE + "total_degree\n" + " ".join(_normaliz.property_names())).dim() == 2
    monkeypatch.setattr(normaliz_words, "GOALS", normaliz_words.GOALS - {"fvector"})
    assert read(CONE + "total_degree FVector").dim() == 2


def test_empty_and_unbounded(read):
    empty = read("amb_space 2 inhom_equations 1 1 1 1")
    assert empty.is_empty() and empty.ambient_dim() == 2
    assert read("amb_space 2 inhom_inequalities 1 1 0 1") == Polyhedron(ieqs=[[1, 1, 0]])


@pytest.mark.parametrize(
    "item",
    [
        "congruences 1 1 0 0 2",
        "lattice 3 2 0 0 0 1 0 0 0 1",
        "excluded_faces 1 1 0 0",
        "polynomial x[1]*x[2];",
        "strict_signs 1 0 0",
        "rational_lattice 3 1/2 0 0 0 1 0 0 0 1",
        "constraints 1 symbolic x[1] ~ 0 (2);",
    ],
)
def test_what_a_polyhedron_cannot_hold_is_refused_by_name(read, item):
    with pytest.raises(ValueError, match=f"line 7: '{item.split()[0]}'.*lazy=True"):
        read(CONE + "total_degree\n" + item)


@pytest.mark.parametrize(
    "item, reason",
    [
        ("polynomial_inequalities 1 x[1]^2 - 1;", "linear"),
        ("number_field min_poly (a^2 - 2) embedding [1.4 +/- 0.1]", "rational"),
        ("projection_coordinates 1 0 1", "projection"),
        ("fusion_type [1, 1, 2]", "fusion ring"),
        ("gb_weight 1 1 1", "monoid"),
    ],
)
def test_an_unsupported_type_is_named_as_that(read, item, reason):
    with pytest.raises(ValueError, match=f"line 6: '{item.split()[0]}' is not supported.*{reason}"):
        read(CONE + item)


@pytest.mark.parametrize(
    "text, line, cause",
    [
        ("cone 1\n1 1", 1, "amb_space"),
        ("amb_space 99999999999\nnonnegative", 1, "from 0 to"),
        ("amb_space 3\ncone 99999999999\n1 1 1", 2, "number of rows"),
        ("amb_space 999\ncone 9999999 sparse 1:1;", 2, "entries"),
        ("amb_space auto\ncone [[1, 0]]\ninequalities 9999999 sparse 1:1;", 3, "entries"),
        ("amb_space auto\ncone 1\n1 0", 2, "square brackets"),
        ("amb_space 3\ncone 2\n1 1 1\n1 1\ntotal_degree", 4, "3 numbers in a row"),
        ("amb_space 2\ncone [[1, 0],\n[1/0, 1]]", 3, "denominator 0"),
        ("amb_space 2\ncone [[1, 0],\n[1e9999999999, 1]]", 3, "exponent"),
        ("amb_space 2\ntotal_degree\ncone [[1, 0], [1]]\nnonnegative", 3, "unequal lengths"),
        ("amb_space 2\nnonnegative\nconstraints 1 symbolic\nx[3] <= 1;", 4, "out of bounds"),
        ("amb_space 2\ngrading\nnonnegative", 2, "no data"),
        ("amb_space 2\nnonnegative 2 1 2", 2, "takes no data"),
        ("amb_space 2\nstrict_signs 1 1\ntotal_degree", 2, "'strict_signs'"),
        ("amb_space 2\nconstraints 1 1 0 >= 2\nnonnegative\ntotal_degree", 4, "by degree"),
        ("amb_space 2\ncone 2 1 0 0 1 vertices 1 1 0 1\ntotal_degree", 3, "by degree"),
        ("amb_space 2\npolytope 1 1\ntotal_degree", 3, "cannot be combined"),
        ("amb_space 2\ntotal_degree\ngrading 1 2", 3, "second grading"),
        ("amb_space 2\ntotal_degree\nadd_vertices 1 1 1 1", 3, "inhomogeneous"),
        ("amb_space 2\nlattice 1 1 0\nadd_cone 1 1 1", 3, "span of the lattice"),
        ("amb_space 2\ncongruences 1 1 1 0", 2, "modulus"),
        ("amb_space 2\nconstraints 1 1/2 1 ~ 0 (2)", 2, "integers"),
        ("amb_space 2\nvertices 1 1 1 0", 2, "denominator"),
        ("amb_space 2\nsigns 1 2", 2, "-1, 0 and 1"),
        ("amb_space 2\nhom_constraints 1 1 < 2", 2, "strict"),
        ("amb_space 2\ninequalities 1 sparse\n1:1; 2:1;", 3, "no more data"),
        ("amb_space 2\ninequalities 1 sparse\n1-2:1;", 3, "a column"),
        ("amb_space 2\nconstraints 2 symbolic\nx[1] <= 1;", 3, "its end"),
        ("amb_space 2\nconstraints 1 symbolic\n1 2x[1] <= 1;", 3, "found '2'"),
        ("amb_space 2\ncone [[1, 0, 0]]", 2, "2 columns"),
        ("amb_space 2\ntotal_degree\npolynomial x[3];", 3, "x1 to x2"),
        ("amb_space 2\ntotal_degree\npolynomial x[1]", 3, "ends with ';'"),
        ("amb_space 2\ntotal_degree\nHilbertSerie", 3, "'HilbertSerie'"),
        ("amb_space 2\nextreme_rays 1 1 0", 2, "'support_hyperplanes'"),
        ("amb_space 2\nextreme_rays 2 1 0 1 1 support_hyperplanes unit_matrix", 2, "do not fit"),
        ("2 2\n1 0\n0 1\ncone\ngrading\n1 2", 5, "'amb_space'"),
        ("amb_space 2\ncone_and_lattice 2\n1 0\n1 2", 2, "'cone_and_lattice'"),
        ("2 2\n1 0\n0 1\ncone\n1 2\n1 1", 6, "its type"),
    ],
)
def test_faults_are_named_with_their_line(read, text, line, cause):
    with pytest.raises(ValueError, match=f", line {line}: .*{re.escape(cause)}"):
        read(text)
