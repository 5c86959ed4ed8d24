"""The calls that put a known question to the package."""

from .checks import Check, keywords_source, source
from .disguises import reciprocal
from .truths import hull, period

# Beyond this period, a table of all residues is too slow for a sweep.
SHORT_PERIOD = 60
# Periods up to here may be tabulated by a closed form, and longer ones are not.
LONGEST_TABLE = 10**6


def polytope_source(points, rng):
    """Code for the hull of the points, as one of the objects that the package takes."""
    points = rng.sample(points, len(points))
    sort = rng.choice(["list", "list", "redundant", "matrix", "vertices", "vertices", "rows"])
    light = sort in ("vertices", "rows") and rng.random() < 0.4
    if sort == "redundant":
        points += [[(a + b) / 2 for a, b in zip(*points[:2], strict=True)], points[0]]
    if sort == "rows":
        polytope = hull(points)
        rows = {"ieqs": polytope.inequalities_list(), "eqns": polytope.equations_list()}
        start = "RationalPolytope(None" if light else "Polyhedron(base_ring=QQ"
        return f"{start}{keywords_source(rows)})"
    if light:
        return f"RationalPolytope({source(points)})"
    pattern = {"matrix": "matrix(QQ, {})", "vertices": "Polyhedron({})"}.get(sort, "{}")
    return pattern.format(source(points))


def algorithms(known):
    """Those that take the question and are quick on it, the usual ones several times."""
    question, names = known.question, ["auto", "local"] * 12
    if question.weight is None and (known.dim <= 2 or (known.tame and len(known.points) <= 5)):
        names.append("barvinok")
    if known.small and question.weight is None and not question.translation:
        longest = period(known.points) * (question.n + question.offset).denominator()
        names += ["normaliz"] * (12 if longest <= SHORT_PERIOD else 0)
    return names


def _coefficients(known, rng):
    """Code for all coefficients of ``P`` at one ``n`` in some order, and their values."""
    keywords = known.question.keywords() | {"algorithm": rng.choice(algorithms(known))}
    keywords |= rng.choice([{}, {}, {"threads": 1}, {"threads": 2}, {"force": True}])
    arguments = source(known.question.n) + keywords_source(keywords)
    if rng.random() < 0.05:
        arguments += ", executor=ThreadPoolExecutor(2)"
    degrees = list(range(len(known.coefficients)))
    # The lowest coefficient yields the others; in any other order the work is repeated.
    sort = rng.random() * (1 if known.dim <= 3 else 3)
    if sort < 0.2:
        code, degrees = f"[e for _, e in ehrhart_quasi_coefficients(P, {arguments})]", degrees[::-1]
    else:
        degrees = rng.sample(degrees, len(degrees)) if sort < 0.4 else degrees
        code = f"[ehrhart_quasi_coefficient(P, i, {arguments}) for i in {degrees}]"
    return code, [known.coefficients[i] for i in degrees]


def values(known, rng, polytope=None, others=()):
    """The coefficients of a polytope and of its interior, also for ``others`` with its points."""
    codes, expected = [], []
    for variant in (known, *others):
        for side in (variant, reciprocal(variant)):
            code, numbers = _coefficients(side, rng)
            codes.append(code)
            expected += numbers
    polytope = polytope or polytope_source(known.points, rng)
    return Check(f"P = {polytope}\n{' + '.join(codes)}", expected)


def closed_forms(known, rng):
    """The top terms as functions of ``n``, evaluated at ``n``."""
    n, size, length = known.question.n, len(known.coefficients), period(known.points)
    keywords = known.question.keywords() | {"algorithm": rng.choice(["auto", "local"])}
    if n.denominator() > 1 or SHORT_PERIOD < length <= LONGEST_TABLE or rng.random() < 0.2:
        keywords["dilation"] = "real"
    elif length <= 3 and not known.question.lattice:
        keywords["algorithm"] = rng.choice(algorithms(known))
    count = min(size, rng.choice([3, 4]) if known.tame else 3)
    lines = [
        f"P = {polytope_source(known.points, rng)}",
        f"T = ehrhart_top_terms(P, {count}{keywords_source(keywords)})",
        f"[T[i]({source(n)}) for i in range({size - count}, {size})]",
    ]
    return Check("\n".join(lines), known.coefficients[size - count :])


def _table(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def files(points):
    """The names and contents of files that hold the hull of the points, in every format."""
    polytope, width = hull(points), len(points[0]) + 1
    equations, inequalities = (
        [[a * period([row]) for a in row] for row in rows]
        for rows in (polytope.equations_list(), polytope.inequalities_list())
    )
    rows, count = equations + inequalities, len(equations)
    linearity = _table([["linearity", count, *range(1, count + 1)]] if count else [])
    cleared = [[period([p]), *(x * period([p]) for x in p)] for p in points]

    def cdd(rows):
        return f"begin\n{len(rows)} {width} rational\n{_table(rows)}end\n"

    def normaliz(name, rows):
        return f"{name} {len(rows)}\n{_table([*row[1:], row[0]] for row in rows)}" if rows else ""

    space = f"amb_space {width - 1}\n"
    return {
        "p.hrep.latte": f"{len(rows)} {width}\n{_table(rows)}{linearity}",
        "p.vrep.latte": f"{len(points)} {width}\n{_table(cleared)}",
        "p.ine": f"H-representation\n{linearity}{cdd(rows)}",
        "p.ext": f"V-representation\n{cdd([[1, *p] for p in points])}",
        "polytope.in": f"amb_space {width}\npolytope {len(points)}\n{_table(points)}",
        "vertices.in": space + normaliz("vertices", cleared),
        "rows.in": space
        + normaliz("inhom_inequalities", inequalities)
        + normaliz("inhom_equations", equations),
    }
