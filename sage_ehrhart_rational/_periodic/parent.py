"""What the two rings of closed forms share."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NoReturn

from sage.categories.algebras import Algebras
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation


def unsupported(name: str) -> Callable[..., NoReturn]:
    """A method in place of one of Sage's that would answer without knowing the answer."""

    def method(self: Any, *arguments: Any, **keywords: Any) -> NoReturn:
        raise NotImplementedError(
            f"{name} is not available for closed forms; evaluate them first, as in f(1)"
        )

    return method


class FunctionAlgebra(UniqueRepresentation, Parent):
    """A commutative algebra of functions over the rationals, with zero divisors."""

    def __init__(self, real: bool, names: tuple[str, ...] | None = None) -> None:
        self._real = real
        Parent.__init__(self, base=QQ, names=names, category=Algebras(QQ).Commutative())

    def characteristic(self) -> Integer:
        """Return 0."""
        return Integer(0)

    def is_field(self, proof: bool = True) -> bool:
        """Return ``False``."""
        return False

    def is_integral_domain(self, proof: bool = True) -> bool:
        """Return ``False``."""
        return False

    # Sage's generic ideals reduce nothing, and compare their generators only.
    ideal = unsupported("ideal")
    ideal_monoid = unsupported("ideal_monoid")
    principal_ideal = unsupported("principal_ideal")
    unit_ideal = unsupported("unit_ideal")
    zero_ideal = unsupported("zero_ideal")
    quo = unsupported("quo")
    quotient = unsupported("quotient")
    quotient_ring = unsupported("quotient_ring")
    localization = unsupported("localization")
    is_subring = unsupported("is_subring")
