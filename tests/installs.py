"""New Python environments outside the checkout, for the tests of installation."""

import doctest
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from itertools import groupby
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
NAME = "sage_ehrhart_rational"
TIMEOUT = 1500

# Needs the preparser, Sage's names and ours. The value is the volume of a cube of side 1/2.
PRELOADED = "ehrhart_quasi_coefficient(polytopes.cube()/2^2, 3, 1)"

# Another Python's own flags would miss the compiler's cache, at a cost of minutes.
SAME_COMPILER = {name: sysconfig.get_config_var(name) for name in ["CC", "CXX", "CFLAGS"]}
SAME_COMPILER["CXXFLAGS"] = SAME_COMPILER["CFLAGS"]

# An indented line of the README is a command if it has a prompt or starts with one of these.
PROGRAMS = r"make|pip|python3?|sage|sage-ehrhart|git|cd|sudo|source|\.|\.venv/\S+"
COMMAND = re.compile(rf"( +)(?:\$ (.+)|((?:{PROGRAMS}) .+))")

# These would change the machine, run these very tests, or wait for a browser; the clone is made.
NOT_TYPED = re.compile(rf"sudo |make test-installs|make wheel|make notebook|git clone |cd {NAME}")

# On another Sage, one test in so many of each file is run.
STRIDE = 4


def pytest_collection_modifyitems(items):
    """With ``-p tests.installs``: all examples of the documentation, and a part of each file."""
    files = groupby(items, lambda item: item.path.name)
    parts = [list(tests)[:: 1 if name == "test_doctests.py" else STRIDE] for name, tests in files]
    items[:] = [item for part in parts for item in part]


def missing(what):
    """Skip a test that cannot run on this machine. In CI every test must run."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"this test needs {what}")


def clean_variables():
    """The variables of a user's terminal, without those of the make and Sage that run us."""
    ours = ("MAKE", "MFLAGS", "PYTEST", "PYTHON", "JUPYTER", "SAGE_", "VIRTUAL_ENV")
    variables = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    folders = variables["PATH"].split(os.pathsep)
    if sys.prefix != sys.base_prefix:
        folders = [folder for folder in folders if not Path(folder).is_relative_to(sys.prefix)]
    return variables | {"PATH": os.pathsep.join(folders), "PIP_COMPILE": "0"}


def run(*command, cwd, variables=None, check=True, stdin=""):
    """The output of a command, which must succeed if ``check`` is true and fail otherwise."""
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=clean_variables() | (variables or {}),
        input=stdin,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=TIMEOUT,
    )
    if (done.returncode == 0) != check:
        pytest.fail(f"{command} ended with {done.returncode}:\n{done.stdout[-8000:]}", False)
    return done.stdout


def clone(folder):
    """A fresh clone in ``folder`` of what a commit of the whole work tree would hold."""
    run("git", "init", "--bare", "snapshot.git", cwd=folder)
    git = ["git", f"--git-dir={folder / 'snapshot.git'}", f"--work-tree={ROOT}"]
    run(*git, "add", "--all", cwd=ROOT)
    identity = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    run(*git, *identity, "commit", "--message=Snapshot", cwd=ROOT)
    run("git", "clone", "snapshot.git", "checkout", cwd=folder)
    return folder / "checkout"


def commands(text):
    """Pairs of a command and what it prints, which is the rest of its block after a prompt."""
    found, printing = [], None
    for line in text.splitlines():
        if match := COMMAND.fullmatch(line):
            found.append([match[2] or match[3], ""])
            printing = match[1] if match[2] else None
        elif printing and (line.startswith(printing) or not line):
            found[-1][1] += line + "\n"
        else:
            printing = None
    return [(command, output.strip()) for command, output in found]


def type_readme(checkout, by_make, variables):
    """Type the README's commands of ``make``, or all others, in the project's folder."""
    typed = commands((checkout / "README.rst").read_text(encoding="utf-8"))
    typed = [pair for pair in typed if pair[0].startswith("make ") == by_make]
    assert typed
    session = ""  # the commands so far that change the shell itself
    for command, expected in typed:
        if NOT_TYPED.match(command):
            continue
        output = run("bash", "-ec", session + command, cwd=checkout, variables=variables)
        if re.match(r"(cd|source|\.|export) ", command):
            session += command + "\n"
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        matches = doctest.OutputChecker().check_output(expected or "...", output.strip(), flags)
        assert matches, f"$ {command}\n{output}"


class Environment:
    """A virtual environment in ``folder``. Commands run in ``folder`` as if it were activated."""

    def __init__(self, folder, python, *options):
        self.folder = folder
        run(python, "-m", "venv", *options, "env", cwd=folder)
        path = f"{folder / 'env/bin'}{os.pathsep}{clean_variables()['PATH']}"
        self.variables = SAME_COMPILER | {"PATH": path}

    def run(self, *command, cwd=None, variables=None, **options):
        variables = self.variables | (variables or {})
        return run(*command, cwd=cwd or self.folder, variables=variables, **options)

    def install(self, *requirements, **options):
        return self.run("pip", "install", *requirements, **options)

    def packages(self):
        lines = self.run("pip", "list", "--format=freeze").lower().splitlines()
        return dict(line.split("==") for line in lines if re.fullmatch(r"\S+==\S+", line))


def pythons(folder):
    """The Pythons on PATH and in pyenv that can make an environment, newest first."""
    folders = [Path(entry) for entry in clean_variables()["PATH"].split(os.pathsep)]
    if shutil.which("pyenv"):
        folders += Path(run("pyenv", "root", cwd=folder).strip()).glob("versions/*/bin")
    found = {}
    for path in (path for entry in folders for path in entry.glob("python3.*")):
        match = re.fullmatch(r"python3\.(\d\d)", path.name)
        probe = [path, "-c", "import ensurepip"]
        if match and subprocess.run(probe, capture_output=True).returncode == 0:
            found.setdefault(int(match[1]), path)
    return [found[minor] for minor in sorted(found, reverse=True)]
