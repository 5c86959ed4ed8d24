"""The package keeps to its layers, and the script that says so can fail."""

import subprocess
import sys
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parent.parent / "scripts" / "check_layers.py"
SOUND = {
    "_periodic/ring.py": "class Ring:\n    def __init__(self):\n        self._real = True",
    "_local/a.py": "from .._periodic.ring import Ring\nfrom . import b",
    "_local/b.py": "",
}


def check(*arguments):
    return subprocess.run([sys.executable, SCRIPT, *arguments], capture_output=True, text=True)


def check_files(folder, files):
    for name, text in files.items():
        path = folder / "package" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return check(folder / "package")


def test_sound_packages_pass(tmp_path):
    for result in check(), check_files(tmp_path, SOUND):
        assert (result.returncode, result.stdout) == (0, "")


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("_periodic/c.py", "def f():\n    from .. import _local", "may not import _local"),
        ("_periodic/c.py", "import package._local.a", "may not import _local"),
        ("_barvinok/c.py", "from .._local.a import Ring", "may not import _local"),
        ("_local/c.py", "from .. import read_polytope", "may not import __init__"),
        ("_local/b.py", "def f():\n    from .a import Ring", "a circle of imports"),
        ("_local/b.py", "if TYPE_CHECKING:\n    from .a import Ring", "a circle of imports"),
        ("_local/c.py", "def f(ring):\n    return ring._real", "_real is private to _periodic"),
        ("_local/c.py", "from .._periodic.ring import _helper", "private to _periodic"),
        ("_loose.py", "", "not in the list of layers"),
    ],
)
def test_each_fault_is_reported(tmp_path, name, text, message):
    result = check_files(tmp_path, SOUND | {name: text})
    assert result.returncode == 1
    assert message in result.stdout
