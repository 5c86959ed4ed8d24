"""Find and run LattE's programs, for the tests and the benchmarks.

Numbers go in as integers or fractions of Python or Sage, and come out as ``int`` or ``Fraction``.
A run that exceeds its ``timeout`` raises ``subprocess.TimeoutExpired``.
"""

import math
import operator
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path

MISSING = "LattE is not installed; it comes with the extra 'passagemath'"

# The fastest options known for a simplex of large determinant.
PRIMAL = ("--irrational-primal", "--exponential", "--maxdet=1000")


def _search_path() -> str:
    """PATH, preceded by the folders where passagemath's wheels keep their programs."""
    wheels = find_spec("sage_wheels")
    roots = (wheels and wheels.submodule_search_locations) or []
    return os.pathsep.join([*(f"{root}/bin" for root in roots), os.environ.get("PATH", os.defpath)])


def _find(program: str) -> str | None:
    # Debian's names start with "latte-".
    path = _search_path()
    return shutil.which(f"latte-{program}", path=path) or shutil.which(program, path=path)


def available() -> bool:
    return all(map(_find, ["count", "integrate", "top-ehrhart-knapsack"]))


def run(
    program: str,
    arguments: list[str],
    files: dict[str, str],
    output: str | None = None,
    timeout: float | None = 60,
) -> str:
    """Run a program in a new folder that holds ``files``, a dict from names to texts.

    Return the text of the file ``output`` if one is named, else the standard output.
    """
    executable = _find(program)
    if executable is None:
        raise FileNotFoundError(MISSING)
    with tempfile.TemporaryDirectory(prefix="latte-") as folder:
        for name, text in files.items():
            Path(folder, name).write_text(text)
        done = subprocess.run(
            [executable, *arguments],
            cwd=folder,
            env={**os.environ, "PATH": _search_path()},  # LattE calls cddlib's programs
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=timeout,
        )
        if done.returncode:
            raise RuntimeError(f"LattE's {program} failed: {done.stderr[-500:].strip()}")
        return Path(folder, output).read_text() if output else done.stdout


def _vertex_file(vertices: list) -> str:
    """LattE's vertex format: each row is a denominator and the numerators."""
    lines = []
    for vertex in vertices:
        point = [Fraction(str(x)) for x in vertex]
        denominator = math.lcm(*(x.denominator for x in point))
        lines.append(" ".join(str(x * denominator) for x in [Fraction(1), *point]))
    return "\n".join([f"{len(lines)} {len(point) + 1}", *lines, ""])


def count(vertices: list, options: Sequence[str] = (), timeout: float | None = 60) -> int:
    """The number of lattice points in a full-dimensional polytope."""
    files = {"polytope": _vertex_file(vertices)}
    return int(run("count", ["--vrep", *options, "polytope"], files, "numOfLatticePoints", timeout))


def ehrhart_polynomial(
    vertices: list, options: Sequence[str] = PRIMAL, timeout: float | None = 60
) -> list[Fraction]:
    """The coefficients, from the constant up, for a full-dimensional lattice polytope."""
    arguments = ["--vrep", "--ehrhart-polynomial", *options, "polytope"]
    text = run("count", arguments, {"polytope": _vertex_file(vertices)}, timeout=timeout)
    line = next(line for line in text.splitlines() if "t^" in line).replace(" ", "")
    terms = {int(i): Fraction(c) for c, i in re.findall(r"([-+]?[\d/]+)\*t\^(\d+)", line)}
    return [terms.get(i, Fraction(0)) for i in range(max(terms) + 1)]


def integrate(vertices: list, monomials: dict, timeout: float | None = 60) -> Fraction:
    """The integral over a full-dimensional polytope of ``{exponents: coefficient}``."""
    terms = ",".join(f"[{c},{[int(e) for e in exponents]}]" for exponents, c in monomials.items())
    files = {"polytope": _vertex_file(vertices), "integrand": f"[{terms}]\n".replace(" ", "")}
    options = ["--valuation=integrate", "--triangulate", "--monomials=integrand"]
    text = run("integrate", [*options, "--vrep", "polytope"], files, timeout=timeout)
    return Fraction(re.findall(r"Answer: *(\S+)", text)[0])


def top_ehrhart_knapsack(
    weights: Sequence[int],
    codim: int,
    gcd_polynomial: bool = True,
    all_above: bool = False,
    timeout: float | None = 60,
) -> dict[int, str]:
    """Closed forms for ``{x >= 0 : weights . x = 1}``, as ``{codimension: formula}``.

    The dict holds ``codim``, and with ``all_above`` every smaller codimension too. LattE assumes
    that the weights have no common divisor.
    """
    arguments = ["-f", "knapsack", "-o", "answer", "--gcd-polynomial", str(int(gcd_polynomial))]
    arguments += ["--all-k" if all_above else "-k", str(codim + 1)]
    files = {"knapsack": " ".join(map(str, [len(weights), *weights])) + "\n"}
    text = run("top-ehrhart-knapsack", arguments, files, "answer", timeout)
    return {int(k): formula for k, formula in re.findall(r"coeff\d+minus(\d+):=([^;]*);", text)}


# Precedence and meaning. The comma is that of MOD(x, y), which is then a plain bracket.
_OPERATORS: dict[str, tuple[int, Callable]] = {
    ",": (1, operator.mod),
    "+": (2, operator.add),
    "-": (2, operator.sub),
    "*": (3, operator.mul),
    "/": (3, operator.truediv),
    "^": (4, lambda base, exponent: base ** int(exponent)),
}


def evaluate(formula: str, t: int) -> Fraction:
    """The exact value at ``t`` of a formula from ``top_ehrhart_knapsack``.

    It keeps its own stacks, because the brackets nest deeper than Python's parser allows.
    """
    values: list[Fraction] = []
    waiting: list[str] = []

    def reduce(precedence: int) -> None:
        while waiting[-1] != "(" and _OPERATORS[waiting[-1]][0] >= precedence:
            right = values.pop()
            values[-1] = _OPERATORS[waiting.pop()][1](values[-1], right)

    previous = None
    for token in re.findall(r"\d+|\S", f"({formula})".replace("MOD", "")):
        if token == "(":
            waiting.append(token)
        elif token == ")":
            reduce(0)
            waiting.pop()
        elif token in _OPERATORS:
            if previous == "(" and token == "-":
                values.append(Fraction(0))
            reduce(_OPERATORS[token][0])
            waiting.append(token)
        else:
            values.append(Fraction(int(t if token == "t" else token)))
        previous = token
    (value,) = values
    return value
