"""The steps of Barvinok's paper as public tools. Each imports its algorithm on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sage.modules.free_module import VectorSpace
from sage.rings.integer import Integer
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from .._geometry import matrices
from .._geometry.conversion import as_flag, as_integer
from .._geometry.hull_cost import admit_hull
from .._geometry.polytope import Polytope
from .._geometry.rows import closed_faces, closure, tightened
from .._session.interrupts import interruptible
from .counts import lattice_point_sum as lattice_point_sum  # saved pickles look for it here
from .subjects import as_subject

if TYPE_CHECKING:
    from .._barvinok.saved import SectionVolume, ShortGeneratingFunction


@interruptible
def short_generating_function(
    polytope: Any, interior: bool = False, *, force: bool = False
) -> ShortGeneratingFunction:
    r"""
    Return the sum of `x^m` over the lattice points `m`, as a short sum of rational functions.

    INPUT:

    - ``polytope`` -- a rational polytope of any dimension in its space, or a list of its vertices
    - ``interior`` -- boolean (default: ``False``); whether to take only the relative interior
    - ``force`` -- boolean (default: ``False``); whether to start even if the estimated time or
      memory is hopeless, instead of raising a :class:`HopelessError`

    OUTPUT: a signed sum of fractions `x^a / \prod_j (1 - x^{b_j})`, each with as many factors as
    the polytope has dimensions. It iterates its terms, has a length, can be called at a point, and
    expands by ``laurent_polynomial()``.

    ALGORITHM: section 5.2 of Barvinok's paper: Brion's theorem, and the signed decomposition into
    unimodular cones. In a fixed dimension the number of terms is polynomial in the input's size.

    EXAMPLES::

        sage: P = Polyhedron(vertices=[[0, 0], [5/2, 0], [0, 5/2]])
        sage: g = P.short_generating_function()
        sage: len(g), g(1, 1)
        (3, 6)
        sage: g.laurent_polynomial()
        x0^2 + x0*x1 + x1^2 + x0 + x1 + 1
        sage: P.short_generating_function(interior=True).laurent_polynomial()
        x0*x1
    """
    from .._barvinok.admission import SMALLER_POLYTOPE, admit_cones, forecast_cones
    from .._barvinok.generating_function import generating_function
    from .._barvinok.saved import ShortGeneratingFunction

    source, ambient_dim = _read(polytope, "short_generating_function")
    interior, force = as_flag(interior, "interior"), as_flag(force, "force")
    source = source and (closure(source) if interior else tightened(source))
    if source is None:
        return ShortGeneratingFunction([], ambient_dim or 0, [])
    chart = _with_hull(source, force).chart
    if not force and matrices.denominator(chart.level) == 1:
        admit_cones(forecast_cones(chart.polytope), SMALLER_POLYTOPE)
    terms = generating_function(source, interior)
    return ShortGeneratingFunction(source.vertices, source.ambient_dim, terms)


@interruptible
def section_volume(polytope: Any, L: Any, *, force: bool = False) -> SectionVolume:
    r"""
    Return the volume of the section by `x + L^\perp`, as a piecewise polynomial function.

    INPUT:

    - ``polytope`` -- a rational polytope in `\mathbb{R}^d`, or a list of its vertices
    - ``L`` -- a rational subspace of `\mathbb{R}^d`, or a list of vectors that span it
    - ``force`` -- boolean (default: ``False``); whether to start even if the estimated time or
      memory is hopeless, instead of raising a :class:`HopelessError`

    OUTPUT: a function that can be called at a point, and has ``chambers()``, ``projection()`` and
    ``plot()``. These do the work, so they raise the refusal, and ``force`` holds for them.

    The chambers and their polynomials are in the coordinates `y = Bx`, where the rows of `B` are
    the Hermite basis of `L \cap \mathbb{Z}^d`. So the sections through lattice points are those
    over integer `y`. Volumes have dimension `d - \dim L`, and give the lattice
    `L^\perp \cap \mathbb{Z}^d` determinant 1. The sections of a polytope that is not
    full-dimensional may all have volume 0.

    ALGORITHM: section 6 of Barvinok's paper. A polytope that is not a simplex is triangulated, and
    the faces of the triangulation may cut its chambers further.

    EXAMPLES::

        sage: P = Polyhedron(vertices=[[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]])
        sage: phi = P.section_volume([[1, 2, 2]])
        sage: [(chamber.vertices_list(), volume) for chamber, volume in phi.chambers()]
        [([[0], [1]], 1/8*y^2), ([[1], [2]], -3/8*y^2 + y - 1/2)]
        sage: phi(3/2), phi([1/2, 1/2, 0])
        (5/32, 5/32)
    """
    from .._barvinok.arguments import as_lattice_basis
    from .._barvinok.saved import SectionVolume

    source, ambient_dim = _read(polytope, "section_volume")
    basis, ambient_dim = as_lattice_basis(L, ambient_dim)
    force = as_flag(force, "force")
    if source is not None and source.strict:
        raise ValueError("section_volume takes no strict rows; pass the closure, P.polyhedron()")
    vertices = [] if source is None else _with_hull(source, force).vertices
    return SectionVolume(vertices, ambient_dim, basis, force)


@interruptible
def intermediate_sum(polytope: Any, L: Any, *, force: bool = False) -> Rational:
    r"""
    Return `E_L(P)`, the sum of the volumes of the sections `P \cap (m + L^\perp)`, `m` integral.

    Each section counts once. `E_L` is the volume for `L = 0`, and the number of lattice points for
    the whole space. Later papers write `L` for the sections' direction, which is `L^\perp` here.

    INPUT:

    - ``polytope`` -- a rational polytope `P` in `\mathbb{R}^d`, or a list of its vertices
    - ``L`` -- a rational subspace of `\mathbb{R}^d`, or a list of vectors that span it
    - ``force`` -- boolean (default: ``False``); whether to start even if the estimated time or
      memory is hopeless, instead of raising a :class:`HopelessError`

    OUTPUT: a rational number. Volumes have dimension `d - \dim L`, also if `P` is not
    full-dimensional, and give the lattice `L^\perp \cap \mathbb{Z}^d` determinant 1.

    ALGORITHM: section 6 of Barvinok's paper. For a simplex and a fixed `\dim L`, the time is
    polynomial in `d` and the input's size. Any other polytope is triangulated.

    EXAMPLES::

        sage: P = Polyhedron(vertices=[[0, 0], [5/2, 0], [0, 5/2]])
        sage: P.intermediate_sum([]), P.intermediate_sum([[1, 0]]), P.intermediate_sum(QQ^2)
        (25/8, 9/2, 6)
    """
    from .._barvinok.arguments import as_lattice_basis
    from .._barvinok.intermediate_sum import intermediate_sum

    source, ambient_dim = _read(polytope, "intermediate_sum")
    basis, _ = as_lattice_basis(L, ambient_dim)
    force = as_flag(force, "force")
    faces = (
        () if source is None else closed_faces(source, source.dim + len(basis) - source.ambient_dim)
    )
    sums = (sign * intermediate_sum(_with_hull(face, force), basis, force) for sign, face in faces)
    return sum(sums, Rational(0))


@interruptible
def barvinok_subspaces(polytope: Any, k: Any, *, force: bool = False) -> dict[Any, Any]:
    r"""
    Return the subspaces `L` of Barvinok's Theorem 1.3, each with its Moebius number `\mu(L)`.

    They are the orthogonal complements of the faces of codimension `k`, and all their
    intersections. The indicator function of their union is `\sum \mu(L) [L]`, and
    `\sum \mu(L) E_L(nP)` has the same top `k + 1` coefficients as the Ehrhart quasi-polynomial.

    INPUT:

    - ``polytope`` -- a rational polytope `P` in `\mathbb{R}^d`, or a list of its vertices
    - ``k`` -- an integer from 0 to `\dim P`; the faces have dimension `\dim P - k`
    - ``force`` -- boolean (default: ``False``); whether to start even if the estimated time or
      memory is hopeless, instead of raising a :class:`HopelessError`

    OUTPUT: a dictionary from subspaces of ``QQ^d`` to integers, some of which may be 0. Look one
    up as ``(QQ^d).subspace(vectors)``, also the whole space, as Sage hashes ``QQ^d`` differently.

    ALGORITHM: section 7.1 of Barvinok's paper.

    EXAMPLES::

        sage: P = Polyhedron(vertices=[[0, 0], [5/2, 0], [0, 5/2]])
        sage: mu = P.barvinok_subspaces(1)
        sage: sorted((list(L.basis()), mu[L]) for L in mu)
        [([], -2), ([(0, 1)], 1), ([(1, 0)], 1), ([(1, 1)], 1)]
    """
    from .._barvinok.subspaces import barvinok_subspaces

    source, _ = _read(polytope, None)
    codim, force = as_integer(k, "k", 0), as_flag(force, "force")
    if source is None:
        return {}
    if codim > source.dim:
        raise ValueError(f"k must be at most the polytope's dimension {source.dim}, not {codim}")
    space = VectorSpace(QQ, source.ambient_dim)
    pairs = barvinok_subspaces(_with_hull(closure(source), force), codim, force)
    return {space.subspace(basis): Integer(mu) for basis, mu in pairs}


def _read(polytope: Any, tool: str | None) -> tuple[Polytope | None, int | None]:
    """The polytope unless it is empty, and the dimension of its space if that is known.

    ``tool`` names a call that counts in the standard lattice only.
    """
    subject = as_subject(polytope)
    if tool and "lattice" in subject.defaults:
        raise ValueError(
            f"{tool} counts in the standard lattice, and this polytope has one of its own; "
            "write the polytope in the coordinates of that lattice's basis"
        )
    return subject.cache.polytope, subject.cache.ambient_dim


def _with_hull(source: Polytope, force: bool) -> Polytope:
    """The same closed polytope, unless its vertices and facets are out of reach."""
    admit_hull(source.chart.polytope, force)
    return source
