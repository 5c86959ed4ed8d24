"""What the walk takes and gives, as plain integers. The headers in src explain each field."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

Cell = tuple[int, ...]
Integers = Sequence[int]

# For each period, the kernel's table as one integer with 64 bits for each entry. So two tables are
# added by adding the integers.
Tables = dict[int, int]


class Fan(NamedTuple):
    dim: int
    rows: Sequence[Integers]
    root: Cell = ()
    coordinates: Integers = ()


class Root(NamedTuple):
    rows: Cell
    found: bool
    negative: bool
    coordinates: list[int]


class Share(NamedTuple):
    cells: Sequence[Cell]
    seconds: float


class Survey(NamedTuple):
    cones: int
    denominator: int
    largest_denominator: int
    reach: int
    used: frozenset[int]
    exponents: dict[int, int]
    examples: list[Cell]
    step_seconds: float
    left: list[Cell]


class Sample(NamedTuple):
    cones: float
    seen: Survey
    is_least: bool = False


class ListedCell(NamedTuple):
    rows: Cell
    determinant: int
    directions: list[list[int]]


class CellList(NamedTuple):
    cones: int
    cells: list[ListedCell]
    left: list[Cell]


class Summand(NamedTuple):
    exponent: int
    power: int
    coefficient: int


class Form(NamedTuple):
    entries: Integers
    slope: int
    constant: int
    summands: Sequence[Summand]


class Rounding(NamedTuple):
    floors: Integers
    drifts: Integers


class Placement(NamedTuple):
    start: int = 0
    denominator: int = 1
    translation: Integers = ()
    interior: bool = False


class WalkJob(NamedTuple):
    fan: Fan
    simplices: bool
    degree: int
    codim: int
    periodic: bool
    primes: Integers
    roots: Integers
    unity: int = 1
    forms: Sequence[Form] = ()
    rates: Integers = ()
    roundings: Sequence[Rounding] = ()
    placement: Placement = Placement()
    backend: str = ""


class WalkSum(NamedTuple):
    cones: int
    tables: Tables
    poles: list[int]
    unlucky: int
    left: list[Cell]


class ExactJob(NamedTuple):
    fan: Fan
    simplices: bool
    codim: int
    placement: Placement
    scale: int = 1
    form: Integers = ()


class ExactSum(NamedTuple):
    cones: int
    fractions: list[tuple[int, int]]
    unlucky: bool
    left: list[Cell]


class HeightSum(NamedTuple):
    cones: int
    counts: dict[tuple[tuple[int, ...], int], int]  # by the rays' heights and the point's
    too_many: bool
    left: list[Cell]


class WalkShape(NamedTuple):
    simplices: bool
    periodic: bool
    integral: bool
    codim: int
    primes: float
    forms: float
    summands: float
    roundings: float
    unity: int = 1
