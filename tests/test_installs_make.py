"""The Makefile and the README's commands in a fresh clone. Run by ``make test-installs``."""

import json
import os
import re
import shutil
import signal
import subprocess
import time
import urllib.request

import pytest
from jupyter_client import BlockingKernelClient

import cases
from tests.installs import NAME, PRELOADED, clean_variables, clone, run, type_readme

pytestmark = pytest.mark.installs

# CI runs the long targets in full by themselves. Here they only have to start and finish.
BRIEF = {"PYTEST_ADDOPTS": "-k README", "BENCH": "startup"}


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    folder = tmp_path_factory.mktemp("make")
    yield clone(folder)
    shutil.rmtree(folder)


@pytest.fixture(scope="module")
def unbuilt(tmp_path_factory):
    """A clone in which every build fails. The first test to use it needs it without ``.venv``."""
    return clone(tmp_path_factory.mktemp("unbuilt"))


def test_demo(checkout):
    blocks = re.findall(r"Exactly:\n((?: +\S+\n)+)", run("make", "demo", cwd=checkout))
    (values,) = cases.rationals([["".join(block.split()) for block in blocks]])
    expected = cases.LARGE["rational-50"]["residues"]
    assert list(map(cases.residue, values)) == list(map(int, expected))


def test_readme_commands(checkout):
    assert "make demo" in (checkout / "README.rst").read_text(encoding="utf-8")
    type_readme(checkout, True, BRIEF)


def test_shell(checkout):
    assert "sage: 1/8" in run("make", "shell", cwd=checkout, stdin=PRELOADED + "\n")


def test_notebook(checkout, tmp_path):
    """The server listens on the loopback address, and its default kernel is a ready Sage."""
    variables = clean_variables() | {"BROWSER": "true", "JUPYTER_RUNTIME_DIR": str(tmp_path)}
    with (tmp_path / "log").open("w") as log:
        options = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log, "env": variables}
        make = subprocess.Popen(
            ["make", "notebook"], cwd=checkout, start_new_session=True, **options
        )
    try:
        wait_for(lambda: "is running at" in (tmp_path / "log").read_text() or make.poll())
        assert make.poll() is None, (tmp_path / "log").read_text()
        server = json.loads(next(tmp_path.glob("jpserver-*.json")).read_text())
        assert server["hostname"] == "127.0.0.1"
        url = f"{server['url']}api/{{}}?token={server['token']}"
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        kernel = json.load(opener.open(url.format("kernels"), data=b"{}", timeout=120))
        assert evaluate(tmp_path / f"kernel-{kernel['id']}.json", PRELOADED) == "1/8"
        opener.open(url.format("shutdown"), data=b"", timeout=120)
        make.wait(120)
    finally:
        if make.poll() is None:
            os.killpg(make.pid, signal.SIGKILL)
            make.wait()


def evaluate(connection_file, expression):
    client = BlockingKernelClient(connection_file=str(connection_file))
    client.load_connection_file()
    client.start_channels()
    try:
        wanted = {"value": "value"}
        reply = client.execute(
            f"value = {expression}", user_expressions=wanted, reply=True, timeout=300
        )
    finally:
        client.stop_channels()
    assert reply["content"]["status"] == "ok", reply["content"]
    return reply["content"]["user_expressions"]["value"]["data"]["text/plain"]


def wait_for(condition, seconds=600):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.5)


def test_the_kernel_is_rebuilt_only_when_its_sources_change(checkout):
    run("make", ".venv/kernel", cwd=checkout)
    assert "--editable" not in run("make", "--dry-run", "demo", cwd=checkout)
    for header in (checkout / NAME / "_kernel/src").glob("*/*.hpp"):
        header.touch()
    assert "--editable" in run("make", "--dry-run", "demo", cwd=checkout)


@pytest.mark.parametrize(
    "variables, package",
    [
        ({"PYTHON": "no-such-python"}, "python3-venv"),
        ({"CC": "no-such-compiler", "CXX": "no-such-compiler"}, "g++"),
        ({"hidden": "Python.h"}, "python3-dev"),
        ({"hidden": "gmpxx.h"}, "libgmp-dev"),
    ],
    ids=["python", "compiler", "python-headers", "gmp"],
)
def test_make_says_what_to_install(unbuilt, tmp_path, variables, package):
    if header := variables.get("hidden"):
        (tmp_path / header).write_text("#error not installed\n")
        variables = {"CPPFLAGS": f"-I{tmp_path}"}
    output = run("make", "demo", cwd=unbuilt, variables=variables, check=False)
    assert f"sudo apt install {package}" in output
