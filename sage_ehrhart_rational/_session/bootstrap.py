"""Start Sage, so that the narrow ``sage.*`` imports of this package work."""

import sys
import threading
from importlib import import_module
from importlib.machinery import PathFinder
from importlib.util import find_spec
from pathlib import Path

_NO_SAGE = (
    "sage_ehrhart_rational needs SageMath, and this Python has none. In the project's folder, run\n"
    '    pip install ".[passagemath]"    to get Sage as wheels. If you have a Sage, type\n'
    "    %pip install .                  at its prompt instead, and restart it in another folder."
)


def start_sage() -> None:
    """Import Sage's top-level module; its polyhedra cannot be imported cold."""
    if find_spec("passagemath_polyhedra"):
        name = "passagemath_polyhedra"
    elif find_spec("sage") and find_spec("sage.all"):
        name = "sage.all"
    else:
        raise ImportError(_NO_SAGE)
    package = Path(__file__).parents[1]
    if not PathFinder.find_spec("_binding", [str(package / "_kernel")]):
        raise ImportError(
            f"{package} has no compiled kernel: a source folder hides the installed package, "
            "so start Sage or Python in another folder"
        )
    thread = threading.current_thread()
    if "cysignals.signals" not in sys.modules and thread is not threading.main_thread():
        # Python lets no other thread set the signal handlers that Sage starts with.
        raise RuntimeError(
            f"Sage cannot start on the thread {thread.name!r}; "
            "import sage_ehrhart_rational on the main thread first"
        )
    import_module(name)


start_sage()
