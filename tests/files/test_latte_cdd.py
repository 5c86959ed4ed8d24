"""The readers of LattE, cdd and lrs files, on random files and on each rule of the formats."""

import random
from fractions import Fraction

import pytest
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

import cases
from cases import latte
from sage_ehrhart_rational import read_polytope

TRIANGLE = Polyhedron([[0, 0], [QQ("3/2"), 0], [0, QQ("2/3")]])
ROWS = "6 -4 -9\n0 1 0\n0 0 1\n"
POINTS = "1 0 0\n1 3/2 0\n1 0 2/3\n"
SQUARE = "1 2 2\n1 2 -2\n1 -2 2\n1 -2 -2\n"


@pytest.fixture
def read(tmp_path):
    def read(text, name="polytope", format=None):
        (tmp_path / name).write_text(text)
        return read_polytope(tmp_path / name, format)

    return read


def table(rows, after_size=""):
    lines = [f"{len(rows)} {len(rows[0])} {after_size}", *(" ".join(map(str, r)) for r in rows)]
    return "\n".join([*lines, ""])


def listing(keyword, indices):
    return " ".join(map(str, [keyword, len(indices), *(i + 1 for i in indices)])) + "\n"


def block(rows, before="", after=""):
    return f"{before}\nbegin\n{len(rows.splitlines())} 3 rational\n{rows}end\n{after}"


def random_system(rng):
    """Rows, the indices of the equations, and the nonnegative variables of a polytope."""
    dim = rng.randint(2, 4)
    signs = rng.sample(range(dim), rng.randint(1, dim))
    rows = [[rng.randint(5, 12), *(-rng.randint(1, 3) for _ in range(dim))]]
    rows += [[rng.randint(1, 2), *(int(i == j) for j in range(dim))] for i in range(dim)]
    rows += [[rng.randint(1, 9), *(rng.randint(-3, 3) for _ in range(dim))]]
    equation = [0, 1, -rng.randint(1, 2)] + [0] * (dim - 2)
    rows += [equation] * rng.randint(0, 1)
    rng.shuffle(rows)
    return rows, [i for i, row in enumerate(rows) if row is equation], signs


@pytest.mark.parametrize("seed", range(25))
def test_random_inequalities(read, seed):
    rows, equations, signs = random_system(random.Random(seed))
    units = [[int(j == i + 1) for j in range(len(rows[0]))] for i in signs]
    expected = Polyhedron(ieqs=rows + units, eqns=[rows[i] for i in equations])
    linearity = listing("linearity", equations)
    assert read(table(rows) + listing("nonnegative", signs) + linearity) == expected
    scaled = [[QQ(x) / (i + 1) for x in row] for i, row in enumerate(rows + units)]
    assert read(f"{linearity}begin\n{table(scaled, 'rational')}end") == expected
    assert read(f"begin\n{table(scaled, 'rational')}end\n{linearity}") == expected


@pytest.mark.parametrize("seed", range(25))
def test_random_vertices(read, seed):
    rng = random.Random(seed)
    dim, bound = rng.randint(1, 4), 10 ** rng.choice([1, 30])
    rows = [
        [rng.randint(1, 9), *(rng.randint(-bound, bound) for _ in range(dim))]
        for _ in range(rng.randint(1, 7))
    ]
    expected = Polyhedron([[QQ(x) / q for x in p] for q, *p in rows], base_ring=QQ)
    assert read(table(rows), format="latte-vrep") == expected
    assert read(f"V-representation\nbegin\n{table(rows, 'integer')}end") == expected
    assert read(expected.cdd_Vrepresentation()) == expected
    assert read(expected.cdd_Hrepresentation()) == expected


@pytest.mark.skipif(not latte.available(), reason=latte.MISSING)
@pytest.mark.parametrize("seed", range(6))
def test_latte_counts_the_same_points(read, seed):
    rows, equations, signs = random_system(random.Random(seed))
    text = table(rows) + (listing("linearity", equations) if equations else "")
    text += listing("nonnegative", signs)
    count = latte.run("count", ["--dilation=2", "P"], {"P": text}, "numOfLatticePoints")
    assert len((2 * read(text)).integral_points()) == int(count)


@pytest.mark.parametrize(
    "name, text",
    [
        ("a.in", "3 3\n" + ROWS),
        ("a", "3\n3\n" + ROWS),
        ("a", "3 3 6 -4 -9 0 1 0 0 0 1"),
        ("a", "3 3\n6 -4\n-9\n0 1\n0\n0 0\n1"),
        ("a", "1 3\n+06 -04 -09\nnonnegative 2\n1\n2"),
        ("a.VREP", "3 3\n" + POINTS),
        ("a", block(ROWS, "we begin with the equality case", "maximize 0 1 1\nincidence")),
        ("a", block(ROWS, "* linearity 1 1\ndigits 100", "* hull")),
        ("a", block("6 -4 -9\n", "name\nnonnegative")),
        ("a", block(POINTS, after="hull")),
        ("a", block(ROWS, "the convex hull of three points")),
        ("a", "3 3\n6 -4 -9//2nd side\n0 1 0 //3\n0 0 1// 4"),
        ("a.ine", block(POINTS, "V-representation")),
        ("a", "begin 3 3 real 1.5 -1. -2.250000000E+00 0 .125 0 0 0 1e-7 end"),
        ("a", f"V-representation\nbegin\n***** 3 rational\nV#1 R#0 B#1 h=0\n{POINTS}end"),
    ],
)
def test_spellings_of_the_triangle(read, name, text):
    assert read(text, name) == TRIANGLE


@pytest.mark.parametrize("text", ["3\n4 6 10", "3 4 6 10", "3\n4\n6\n10\n"])
def test_knapsack_is_told_by_its_shape_and_keeps_a_common_divisor(read, text):
    assert read(text) == cases.knapsack([4, 6, 10])


def test_old_names_and_commas_in_linearity(read):
    for option in ["equality 2 2 3", "partial_enum 2, 2, 3"]:
        assert read(block(ROWS, after=option)) == Polyhedron([[0, 0]])


@pytest.mark.parametrize(
    "prose",
    [
        "all variables are nonnegative here",
        "nonnegative solutions only",
        "the V-representation has 3 vertices",
        "hull of three points",
        "equality holds at\n1 1",
        "with linearity 1 1 it would be a segment",
        "linearity is not used",
        "project notes: where to begin",
        "non negative",
        "1 cone, 3 vertices",
    ],
)
def test_prose_after_end_is_no_option(read, prose):
    assert read(block(ROWS, after=prose)) == TRIANGLE


@pytest.mark.parametrize(
    "options",
    ["linearity 1 2 makes a segment", "maximize 0 1 1 linearity 1 2", "a note\nlinearity\n1 2"],
)
def test_an_option_after_end_may_have_neighbours(read, options):
    assert read(block(ROWS, after=options)) == Polyhedron([[0, 0], [0, QQ("2/3")]])


def test_nonnegative_after_end_is_skipped_as_in_lrs(read):
    # lrs 7.1 prints these vertices, and that it has skipped the option.
    with pytest.warns(UserWarning, match="line 8: as in lrs.*before 'begin'") as caught:
        polytope = read(block("6 -3 -2\n1 1 0\n1 0 1\n", after="nonnegative"))
    assert polytope == Polyhedron([[-1, -1], [QQ("8/3"), -1], [-1, QQ("9/2")]])
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "before, after, count",
    [
        # lrs 7.3 reads the first five in this way, and cdd the last two.
        ("square\nhull", "", 81),
        ("hull digits 50", "", 81),
        ("hull\nV-representation", "", 81),
        ("hull\nH-representation", "", 5),
        ("* a convex hull", "", 5),
        ("a convex hull\nH-representation", "", 5),
        ("square", "hull", 81),
    ],
)
def test_hull_means_vertices(read, before, after, count):
    assert len((2 * read(block(SQUARE, before, after))).integral_points()) == count


def test_a_second_linearity_that_contains_the_first(read):
    assert read(block(ROWS, "linearity 1 2", "linearity 2 2 3")) == Polyhedron([[0, 0]])


@pytest.mark.parametrize("text", [block("1 -1 0\n{} 1 0\n"), "2 2\n1 -1\n{} 1", "2\n1 {}"])
@pytest.mark.parametrize(
    "number",
    [
        *("1.0000000000000002", "1.000000001E+00", "0.9999999999999999", "100.00001", "33333e-5"),
        *(
            "1.23457e+06",
            "1.234567890E+12",
            "0.333333333333333314829616256247390992939472198486328125",
        ),
    ],
)
def test_the_print_of_a_float_is_refused(read, text, number):
    with pytest.raises(ValueError, match="looks rounded"):
        read(text.format(number))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "number",
    ["0.00001", "1.03125", "2.0005", "1.048577000E+06", "1.234560000E+12", "0.33", "1e-30"],
)
def test_an_exact_decimal_is_read(read, number):
    assert read(f"2 2\n0 1\n{number} -1").volume() == QQ(str(Fraction(number)))


@pytest.mark.parametrize(
    "text, number",
    [
        ("2 2\n0 1\n{} -1", "0.333"),
        ("begin 2 2 real 0 1\n\n{} -1 end", "2.1667"),
        ("amb_space 2\npolytope\n[[0],[{}]]", "1.0000000000000002"),
        ("amb_space 1\nconstraints 2 symbolic x[1]>=0;\nx[1]<={};", "0.142857"),
        ("2 1\n0\n{}\npolytope", "0.6667"),
    ],
)
def test_a_doubtful_decimal_is_read_with_a_warning(read, text, number):
    with pytest.warns(UserWarning, match="line 3: .*looks rounded"):
        assert read(text.format(number)).volume() == QQ(str(Fraction(number)))


@pytest.mark.parametrize("lazy", [False, True])
def test_a_guess_that_gives_nothing_is_warned_of(tmp_path, lazy):
    (tmp_path / "p.txt").write_text("4 3\n1 0 0\n0 1 0\n0 0 1\n-1 -1 -1")
    with pytest.warns(UserWarning, match="empty when read as LattE inequalities") as caught:
        assert read_polytope(tmp_path / "p.txt", lazy=lazy).is_empty()
        assert read_polytope(tmp_path / "p.txt", "latte", lazy).is_empty()
    assert [warning.filename for warning in caught] == [__file__]


def test_the_slacks_in_the_output_of_lrs(read):
    rows = "".join(f"slack ineq: {i} \n {row} \n" for i, row in enumerate(POINTS.splitlines(), 1))
    assert read(f"V-representation\nbegin\n***** 3 rational\n{rows}end\n*Totals") == TRIANGLE


def test_a_bare_matrix_that_is_named_as_vertices_of_cdd(read):
    assert read("3 3\n" + ROWS, "a.ext") == TRIANGLE
    with pytest.raises(ValueError, match=r"\.ext suggests vertices.*'latte-vrep'"):
        read("4 3\n1 1 0\n1 -1 0\n1 0 1\n1 0 -1\n", "a.ext")


def test_rays_and_lines_are_kept(read):
    rows = "1 1 1\n0 1 0\n0 0 1\n"
    assert read(block(rows, "V-representation\nlinearity 1 3")) == Polyhedron(
        vertices=[[1, 1]], rays=[[1, 0]], lines=[[0, 1]]
    )
    assert read(block("0 1 0\n", "V-representation")) == Polyhedron(rays=[[1, 0]])


def test_no_rows(read):
    empty = read("V-representation\nbegin\n***** 3 rational\nend\nNo feasible solution")
    assert empty.is_empty() and empty.ambient_dim() == 2
    assert read("0 3").n_lines() == 2


def test_a_bare_matrix_follows_the_rule_of_latte(read):
    cross = "4 3\n1 1 0\n1 -1 0\n1 0 1\n1 0 -1\n"
    assert read(cross) == read(cross, "cross.vrep.latte").polar()
    assert read(cross, "cross.vrep.latte", format="latte") == read(cross)
    with pytest.raises(ValueError, match=r"unbounded.*LattE's rule.*'latte-vrep'"):
        read("3 3\n" + POINTS)


def test_numbers_of_any_length(read):
    assert read(f"2 2\n1{'0' * 9000} -1\n0 1") == Polyhedron([[0], [QQ(10) ** 9000]])


@pytest.mark.parametrize(
    "name, text, line, cause",
    [
        ("a", "", 1, "no data"),
        ("a", "3", 1, "rows and of columns"),
        ("a", "3 3\n6 -4 -9\n0 1 0\n", 3, "3 x 3"),
        ("a", "2 3\n" + ROWS, 4, "2 x 3"),
        ("a", "3 3\n6 -4 -9\n0 1\n0 0 0 1", 3, "3 numbers in a row"),
        ("a", "3 3\n6 -4 -9\n\n0 l 0\n0 0 1", 4, "'l'"),
        ("a", "3 3\n6 -4 -9\n0 1/0 0\n0 0 1", 3, "denominator 0"),
        ("a", "3 3\n6 -4 -9\n0 1,5 0\n0 0 1", 3, "commas"),
        ("a", "3 3\n6 -4 -9\n0 2**3 0\n0 0 1", 3, "2\\*\\*3"),
        ("a", "1 2\n1e999999999999 1", 2, "exponent"),
        ("a", "99999999999999 3\n" + ROWS, 1, "number of rows"),
        ("a", "0 99999999", 1, "number of columns"),
        ("a", "-3 3\n" + ROWS, 1, "number of rows"),
        ("a", "3 3\n" + ROWS + "linearity 1 4", 5, "from 1 to 3"),
        ("a", "3 3\n" + ROWS + "nonnegative 1 3", 5, "from 1 to 2"),
        ("a", "3 3\n" + ROWS + "linearity 2 1", 5, "announces 2"),
        ("a", "3 3\n" + ROWS + "nonnegative", 5, "count"),
        ("a", "3 3\n" + ROWS + "linarity 1 1", 5, "linarity"),
        ("a", "3 3\n/* open\n" + ROWS, 2, "comment"),
        ("a.vrep", "3 3\n" + ROWS, 3, "positive denominator"),
        ("a.vrep", "3 3\n" + POINTS + "linearity 1 1", 5, "linearity"),
        ("a", "4\n1 2 3", 2, "4 weights"),
        ("a.knap", "2\n1\n0", 3, "positive"),
        ("a.knap", "99999999999\n1", 1, "number of weights"),
        ("a.ine", "3 3 integer\n" + ROWS, 4, "'begin'"),
        ("a", "begin\n3 3 integer\n" + ROWS, 5, "'end'"),
        ("a", "begin\n3 3\n" + ROWS + "end", 2, "'rational'"),
        ("a", "begin\n***** 3 rational\n1 0 0\n1 0\nend", 4, "3 numbers in a row"),
        ("a", block("1 3.333333333E-01 0\n"), 4, "rounded"),
        ("a", "3 3\n6 -4 -9\n0 1 0\n0 0 1//3", 4, "'1//3'.*one slash"),
        ("a", "amb_space 2\npolytope 2 0 1//3", 2, "'1//3'.*one slash"),
        ("a", block(ROWS, "linearity 1 1\nlinearity 1 2"), 2, "second 'linearity'"),
        ("a", block(ROWS, "linearity 1 1", "equality 1 2"), 8, "second 'equality'"),
        ("a", block(SQUARE, "square\nits convex hull"), 2, "announce vertices"),
        ("a", block(SQUARE, "* V-representation"), 1, "announce vertices"),
        ("a", block(SQUARE, "H-representation\nhull"), 2, "contradicts"),
        ("a", block(SQUARE, after="V-representation"), 9, "before 'begin'"),
        ("a", block(ROWS, after="threads 2 project 1 1"), 8, "project"),
        ("a", block(ROWS) * 2, 9, "second matrix"),
        ("a.ext", block(POINTS), 2, "V-representation"),
        ("a", block(ROWS, "linearty 1 1"), 1, "'linearity'"),
        ("a", block(ROWS, after="linearty 1 1"), 8, "'linearity'"),
        ("a", block(ROWS, after="linearity 2 1 is an equation\n2"), 8, "announces 2"),
        ("a", block(POINTS, "V representation"), 1, "'v-representation'"),
        ("a", block(ROWS, "H-representation\nV-representation"), 2, "contradicts"),
        ("a", block(ROWS, after="nonnegative 2 1 2"), 8, "before 'begin'"),
        ("a", block(ROWS, "the nonnegative solutions"), 1, "alone"),
        ("a", block(ROWS, after="strict_inequality 1 1"), 8, "strict_inequality"),
        ("a", block(ROWS, after="project 1 1"), 8, "project"),
        ("a", block(POINTS, "V-representation\nnonnegative"), 2, "H-representation"),
        ("a", block(POINTS, "V-representation\nlinearity 1 2"), 6, "not a ray"),
        ("a", block("-1 0 0\n", "V-representation"), 4, "starts with 1"),
    ],
)
def test_faults_are_named_with_their_line(read, name, text, line, cause):
    with pytest.raises(ValueError, match=f", line {line}: .*{cause}"):
        read(text, name)
