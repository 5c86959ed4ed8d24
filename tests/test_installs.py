"""Every way to install ends with the main job. Run by ``make test-installs``; needs a network."""

import doctest
import json
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

import cases
from tests.installs import (
    NAME,
    PRELOADED,
    ROOT,
    Environment,
    clean_variables,
    clone,
    missing,
    pythons,
    type_readme,
)

pytestmark = pytest.mark.installs

SYSTEM_PYTHON = "/usr/bin/python3"
NO_COMPILER = {"CC": "false", "CXX": "false"}
WITHOUT_NORMALIZ = [f"passagemath-{part}" for part in ["polyhedra", "flint", "pari"]]

MAIN_JOB = f"""
import sys
import {NAME}
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.rings.rational_field import QQ

assert {NAME}.__file__.startswith(sys.prefix)
P = Polyhedron(vertices=[[QQ(x) for x in row.split()] for row in sys.stdin])
print(*(P.ehrhart_quasi_coefficient(codim=k, n=3) for k in range(3)))
"""


def assert_main_job(environment):
    """The top three coefficients of a rational 20-simplex, and the command line."""
    case = cases.LARGE["rational-20"]
    vertices = "\n".join(" ".join(map(str, vertex)) for vertex in cases.vertices(case))
    (values,) = cases.rationals([environment.run("python", "-c", MAIN_JOB, stdin=vertices).split()])
    assert list(map(cases.residue, values)) == list(map(int, case["residues"]))

    segment = "V-representation\nbegin\n2 2 rational\n1 0\n1 1/2\nend\n"
    (environment.folder / "segment.ext").write_text(segment)
    output = environment.run("sage-ehrhart", "segment.ext", "--top=2", "--at=1", "--json")
    assert json.loads(output) == {"dimension": 1, "coefficients": {"1": "1/2", "0": "1/2"}}


@pytest.fixture(autouse=True)
def free_the_disk(tmp_path):
    """An environment with Sage takes a gigabyte."""
    yield
    shutil.rmtree(tmp_path)


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """On the newest Python that passagemath has wheels for.

    It is shared, so that Sage is installed once. The first test to use it needs it empty.
    """
    folder = tmp_path_factory.mktemp("shared")
    probe = ["--dry-run", "--no-deps", "--only-binary=:all:", "passagemath-polyhedra"]
    for python in pythons(folder):
        shared = Environment(folder, python, "--clear")
        pip = [folder / "env/bin/pip", "install", *probe]
        if subprocess.run(pip, capture_output=True).returncode == 0:
            break
    else:
        missing("a Python for which passagemath has wheels")
    yield shared
    shutil.rmtree(folder)


@pytest.fixture(scope="module")
def built(environment, tmp_path_factory):
    """The sdist, and the wheel that ``make wheel`` builds from it."""
    checkout = clone(tmp_path_factory.mktemp("built"))
    environment.run("make", "wheel", cwd=checkout)
    return {path.suffix: path for path in (checkout / "dist").iterdir()}


def test_without_sage_and_then_without_normaliz(built, environment):
    environment.install(built[".whl"], variables=NO_COMPILER)
    assert not any("passagemath" in name for name in environment.packages())
    advice = environment.run("python", "-c", f"import {NAME}", check=False)
    assert 'pip install ".[passagemath]"' in advice
    assert "%pip install ." in advice

    environment.install(*WITHOUT_NORMALIZ)
    assert "pynormaliz" not in environment.packages()
    call = "ehrhart_quasi_coefficient([[0], [1]], 0, 1, algorithm='normaliz')"
    advice = environment.run("python", "-c", f"from {NAME} import *; {call}", check=False)
    assert "%pip install pynormaliz" in advice.splitlines()[-1]
    assert_main_job(environment)


def test_wheel(built, environment):
    assert "manylinux" in built[".whl"].name
    tops = {name.split("/")[0] for name in zipfile.ZipFile(built[".whl"]).namelist()}
    assert {top for top in tops if not top.endswith(".dist-info")} == {NAME, f"{NAME}.libs"}
    environment.install(f"{built['.whl']}[passagemath]", variables=NO_COMPILER)
    packages = environment.packages()
    assert "cypari2" not in packages
    assert [item for item in packages.items() if re.search(r"\d(a|b|rc)\d|dev", item[1])] == []
    (kernel,) = environment.folder.glob(f"env/lib/*/site-packages/{NAME}/_kernel/*.so")
    (gmp,) = re.findall(r"libgmp\S* => (\S+)", environment.run("ldd", kernel))
    assert Path(gmp).parent.name == f"{NAME}.libs"
    assert_main_job(environment)


def test_prompts_and_kernel(built, environment):
    """The README's session works at the bare ``sage``, after the line that it gives for that."""
    environment.install(f"{built['.whl']}[passagemath]")
    readme = (ROOT / "README.rst").read_text(encoding="utf-8")
    examples = doctest.DocTestParser().get_examples(readme.replace("sage: ", ">>> "))
    (first,) = re.findall(r"first type ``(.+?)``", readme)
    typed = first + "\n" + "".join(example.source for example in examples)
    output = environment.run("sage", stdin=typed)
    assert "Error" not in output
    assert examples
    for example in examples:
        assert example.want in output

    assert "sage: 1/8" in environment.run("sage-ehrhart-shell", stdin=PRELOADED + "\n")
    environment.run("sage-ehrhart-shell", "--install-kernel")
    cell = f"print({PRELOADED})"
    assert "1/8" in environment.run("jupyter", "run", "--kernel=sagemath", stdin=cell)


def test_git_url(environment, tmp_path):
    # Older versions of pip want a host in the URL of a named requirement.
    url = clone(tmp_path).as_uri().replace("file://", "git+file://localhost", 1)
    environment.run("pip", "uninstall", "--yes", NAME)
    environment.install(f"{NAME}[passagemath] @ {url}")
    assert_main_job(environment)


def test_sdist(built, environment):
    environment.run("pip", "uninstall", "--yes", NAME)
    environment.install(f"{built['.gz']}[passagemath]")
    assert_main_job(environment)


def test_readme_commands(environment, tmp_path):
    environment.run("pip", "uninstall", "--yes", NAME)
    type_readme(clone(tmp_path), False, environment.variables)
    assert_main_job(environment)


def test_upstream_sage(tmp_path):
    """Debian's Sage, in an environment that sees the system's packages, on a part of the suite."""
    probe = [SYSTEM_PYTHON, "-c", "import sage.all"]
    if not Path(SYSTEM_PYTHON).exists() or subprocess.run(probe, env=clean_variables()).returncode:
        missing("the distribution's Sage: sudo apt install sagemath python3-venv python3-dev")
    environment = Environment(tmp_path, SYSTEM_PYTHON, "--system-site-packages")
    checkout = clone(tmp_path)
    environment.install(".[test]", "PyNormaliz", cwd=checkout)
    assert not any("passagemath" in name for name in environment.packages())
    assert_main_job(environment)
    assert "sage: 1/8" in environment.run("sage-ehrhart-shell", stdin=PRELOADED + "\n")
    assert "Nothing was changed" in environment.run("sage-ehrhart-shell", "--install-kernel")

    # Only the installed package has a compiled kernel. Its sources must not hide it.
    for module in (checkout / NAME).rglob("__init__.py"):
        module.unlink()
    environment.run("python", "-m", "pytest", "-q", "-p", "tests.installs", cwd=checkout)
