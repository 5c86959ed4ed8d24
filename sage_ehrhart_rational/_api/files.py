"""The public call that reads a polytope from a file."""

from __future__ import annotations

import os
import warnings
from typing import TYPE_CHECKING, Any

from .._geometry.conversion import as_flag
from .._geometry.rows import UnboundedError
from .._session.interrupts import interruptible
from .rational_polytope import RationalPolytope

if TYPE_CHECKING:
    from sage.geometry.polyhedron.base import Polyhedron_base

    from .._files.formats import Reading

# The frames between a warning and the user's call.
_CALLER = 3


@interruptible
def read_polytope(
    path: str | os.PathLike[str], format: str | None = None, lazy: Any = False
) -> Polyhedron_base | RationalPolytope:
    r"""
    Read a polyhedron from a file of LattE, cdd, lrs or Normaliz.

    INPUT:

    - ``path`` -- the name of the file

    - ``format`` -- ``'latte'`` (inequalities), ``'latte-vrep'`` (vertices), ``'knapsack'``,
      ``'cdd'``, ``'lrs'`` or ``'normaliz'``. By default it is told from the content and the
      name. As in LattE, a bare matrix holds inequalities, unless the file is called
      ``*.vrep`` or ``*.vrep.latte``. If that guess gives the empty polytope, there is a warning.

    - ``lazy`` -- (default: ``False``) whether to return a :class:`RationalPolytope`. That takes
      no convex hull, and keeps the file's lattice, weight and excluded faces.

    OUTPUT:

    A polyhedron over ``QQ``, or a :class:`RationalPolytope`. A malformed file raises a
    ``ValueError`` that gives the line. So does input that changes the count and that the result
    cannot hold, such as a congruence without ``lazy``.

    EXAMPLES::

        sage: import pathlib, tempfile
        sage: folder = tempfile.TemporaryDirectory()
        sage: path = pathlib.Path(folder.name, 'triangle')
        sage: _ = path.write_text('3 3\n 1 -2 -3\n 0 1 0\n 0 0 1')
        sage: sorted(read_polytope(path).vertices_list())
        [[0, 0], [0, 1/3], [1/2, 0]]

    A LattE vertex starts with its denominator::

        sage: _ = path.write_text('3 3\n 1 0 0\n 2 1 0\n 3 0 1')
        sage: sorted(read_polytope(path, format='latte-vrep').vertices_list())
        [[0, 0], [0, 1/3], [1/2, 0]]

    The ways to write `n = x + y` with an even `x \ge 0` and `y \ge 0`::

        sage: _ = path.write_text('amb_space 2 congruences 1 1 0 2 total_degree')
        sage: read_polytope(path, lazy=True).ehrhart_top_terms().constituents()
        (1/2*t + 1, 1/2*t + 1/2)
        sage: folder.cleanup()
    """
    from .._files import formats

    is_lazy = as_flag(lazy, "lazy")
    reading = formats.read(path, format)
    with formats.reporting(reading.name, reading.note):
        polytope = lazy_polytope(reading) if is_lazy else reading.description.polyhedron()
    if reading.is_guess and polytope.is_empty():
        warnings.warn(f"{reading.name} is empty when {reading.note}", stacklevel=_CALLER)
    return polytope


def lazy_polytope(reading: Reading) -> RationalPolytope:
    """The polytope of a file, by the description that the file gives."""
    from .._files.formats import reporting
    from .._files.text import FileError

    found = reading.description
    unbounded = found.if_unbounded or FileError(
        None, "the polyhedron is unbounded, so it has no Ehrhart quasi-polynomial"
    )
    rows = (
        {"vertices": found.vertices} if found.vertices else {"ieqs": found.ieqs, "eqns": found.eqns}
    )
    with reporting(reading.name, reading.note):
        if found.rays or found.lines:
            raise unbounded
        try:
            return RationalPolytope(
                **rows, strict=found.strict or None, lattice=found.lattice, weight=found.weight
            )
        except UnboundedError:
            raise unbounded from None
