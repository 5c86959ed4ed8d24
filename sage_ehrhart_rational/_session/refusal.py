"""The refusal of work whose estimated time or memory is hopeless."""

from __future__ import annotations

from . import spoken
from .memory import usable_bytes

# Nearly twelve days of one core.
HOPELESS_SECONDS = 1e6
# A formula with more terms than this needs gigabytes.
HOPELESS_TERMS = 2e7

_SMALL_BYTES = 1e7  # not worth asking the system about
_LARGEST_SHOWN = 1e300  # an estimate may be an integer that no float holds


class HopelessError(ValueError):
    """
    A call was refused, as its estimated time or memory is out of reach.

    The message gives the estimate and the way out. :doc:`limits` has the thresholds.

    EXAMPLES::

        sage: simplex = [[(i + 2)^j % 101 for j in range(1, 13)] for i in range(13)]
        sage: lattice_point_sum(simplex, algorithm='barvinok')
        Traceback (most recent call last):
        ...
        sage_ehrhart_rational.HopelessError: a sum over ... cones would need ...
    """

    __module__ = "sage_ehrhart_rational"


def admit_seconds(
    seconds: float, force: bool | None, mend: str = "ask for a smaller codimension"
) -> None:
    """Refuse hopeless time. Here and below, ``force`` is ``None`` for a call that has none."""
    if seconds > HOPELESS_SECONDS and not force:
        time = spoken.duration(seconds)
        raise _refusal(f"this would take an estimated {time} or more on one core", mend, force)


def admit_terms(
    terms: float,
    force: bool | None,
    what: str = "this closed form",
    mend: str = "ask for the value at one n",
) -> None:
    """Refuse a formula that is too long to hold."""
    if terms > HOPELESS_TERMS and not force:
        raise _refusal(f"{what} would have an estimated {spoken.amount(terms)} terms", mend, force)


def fits(size: float) -> bool:
    """Whether so many bytes can be held."""
    return size <= _SMALL_BYTES or size <= usable_bytes()


def admit_bytes(size: float, force: bool | None, what: str, mend: str) -> None:
    """Refuse what would not fit in the memory that this process may use."""
    if not force and not fits(size):
        limit = usable_bytes()
        need = f"{spoken.amount(min(size, _LARGEST_SHOWN) / 1e9)} GB of memory"
        raise _refusal(
            f"{what} would need an estimated {need}, and there are {limit / 1e9:.3g}", mend, force
        )


def _refusal(cause: str, mend: str, force: bool | None) -> HopelessError:
    forcing = "" if force is None else ", or pass force=True to start anyway"
    return HopelessError(f"{cause}; {mend}{forcing}")
