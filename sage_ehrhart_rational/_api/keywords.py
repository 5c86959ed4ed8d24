"""The keywords that the coefficient calls share, checked and in exact form."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from inspect import Parameter, Signature, signature
from typing import Any, NamedTuple, TypeVar

from sage.rings.rational import Rational

from .._execution import Runner
from .._geometry import matrices
from .._geometry.containers import described, is_collection
from .._geometry.conversion import as_flag, as_integer, as_monomials, as_point, as_rational
from .._problem import CountSpec
from .._routes import ALGORITHMS

Function = TypeVar("Function", bound=Callable[..., Any])


class Keywords(NamedTuple):
    """What is counted, for which ``n`` a closed form holds, and with which resources."""

    spec: CountSpec
    dilation: str
    runner: Runner


_DEFAULTS: dict[str, Any] = {
    "algorithm": "auto",
    "offset": 0,
    "translation": None,
    "interior": False,
    "weight": None,
    "lattice": None,
    "dilation": "integer",
    "threads": None,
    "executor": None,
    "progress": None,
    "force": False,
}


def shows_keywords(*names: str) -> Callable[[Function], Function]:
    """Let ``?`` and the manual show these keywords, or all, in place of ``**keywords``."""

    def decorate(function: Any) -> Any:
        own = [p for p in signature(function).parameters.values() if p.kind != p.VAR_KEYWORD]
        own = [p.replace(annotation=p.empty) for p in own]
        shared = [Parameter(k, Parameter.KEYWORD_ONLY, default=v) for k, v in _DEFAULTS.items()]
        function.__signature__ = Signature(
            own + [p for p in shared if p.name in (names or _DEFAULTS)]
        )
        return function

    return decorate


def read_keywords(keywords: Mapping[str, Any], ambient_dim: int | None) -> Keywords:
    """Check all keywords. ``ambient_dim`` is ``None`` for an empty list, which has no space."""
    for name in keywords:
        if name not in _DEFAULTS:
            raise TypeError(f"unknown keyword {name!r}; the keywords are {', '.join(_DEFAULTS)}")
    given = {**_DEFAULTS, **keywords}
    translation, weight, lattice = given["translation"], given["weight"], given["lattice"]
    if translation is not None:
        translation = tuple(as_point(translation, "translation", ambient_dim))
    if weight is not None:
        weight = tuple(sorted(as_monomials(weight, "weight", ambient_dim).items()))
    spec = CountSpec(
        algorithm=_choice(given, "algorithm", ALGORITHMS),
        offset=as_rational(given["offset"], "offset"),
        translation=translation if translation and any(translation) else None,
        interior=as_flag(given["interior"], "interior"),
        weight=None if weight and _is_one(weight) else weight,
        lattice=None if lattice is None else as_basis(lattice, ambient_dim),
    )
    runner = Runner(
        threads=None if given["threads"] is None else as_integer(given["threads"], "threads", 1),
        executor=_executor(given["executor"]),
        progress=None if given["progress"] is None else as_flag(given["progress"], "progress"),
        force=as_flag(given["force"], "force"),
    )
    return Keywords(spec, _choice(given, "dilation", ("integer", "real")), runner)


def _is_one(weight: tuple[tuple[tuple[int, ...], Rational], ...]) -> bool:
    exponents, coefficient = weight[0]
    return len(weight) == 1 and not any(exponents) and coefficient == 1


def _choice(given: Mapping[str, Any], name: str, choices: tuple[str, ...]) -> str:
    """The keyword ``name``, which must be one of ``choices``."""
    if not isinstance(given[name], str) or given[name] not in choices:
        raise ValueError(
            f"{name} must be one of {', '.join(map(repr, choices))}, not {given[name]!r}"
        )
    return given[name]


def _executor(executor: Any) -> Any:
    """The keyword as something with ``submit``, or ``None``."""
    if hasattr(executor, "get_executor"):  # a Dask client
        return executor.get_executor()
    if executor is not None and (isinstance(executor, type) or not hasattr(executor, "submit")):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
    return executor


def as_basis(lattice: Any, ambient_dim: int | None) -> tuple[tuple[Rational, ...], ...] | None:
    """The rows of a basis of the lattice; ``None`` in a space of no dimension."""
    if hasattr(lattice, "basis_matrix"):
        if lattice.base_ring().is_field() or not lattice.base_ring().is_subring(
            Rational(0).parent()
        ):
            raise TypeError(
                f"lattice must be a module over ZZ, not over {lattice.base_ring()}; "
                "use span(vectors, ZZ), or pass the basis vectors"
            )
        lattice = lattice.basis_matrix()
    if not is_collection(lattice):
        raise TypeError(
            f"lattice must be a list of basis vectors or a module over ZZ, not {described(lattice)}"
        )
    rows = tuple(
        tuple(as_point(row, "a basis vector of the lattice", ambient_dim, direction=True))
        for row in lattice
    )
    if not ambient_dim:
        return None
    rank = matrices.rank(rows) if rows else 0
    if rank < ambient_dim:
        raise ValueError(f"lattice must have full rank {ambient_dim}, but its rank is {rank}")
    if len(rows) > rank:
        raise ValueError(
            f"a basis of the lattice has {rank} vectors, not {len(rows)}; "
            "for the lattice that they generate pass span(vectors, ZZ)"
        )
    return rows
