"""A closed form from a sum of tables. Its text depends on the function, and not on the tables."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from typing import Any

from sage.rings.rational import Rational

from .._periodic import StepPolynomial, StepPolynomialRing, from_terms, from_values
from .._periodic.evaluation import least_period
from .._periodic.tables import summands
from .problem import Meeting

Table = list[Rational]

# Up to this period, any summands make one table.
_SHORT_PERIOD = 12
# Up to this period of the meeting, a table in n lists the zeros in between.
_SHORT_GAP = 100


def from_tables(tables: Sequence[Table], meeting: Meeting) -> StepPolynomial:
    """The function that has the tables' entries ``m`` at the ``m``-th integer of the meeting."""
    ring = StepPolynomialRing("integer")
    if lcm(*map(len, tables)) > _SHORT_PERIOD:
        tables = summands(tables)
    if (length := lcm(*map(len, tables))) <= max(2 * sum(map(len, tables)), _SHORT_PERIOD):
        repeated = [table * (length // len(table)) for table in tables] or [[Rational(0)]]
        return _spread(ring, list(map(sum, zip(*repeated, strict=True))), meeting)
    return ring.sum(_spread(ring, table, meeting) for table in tables)


def _spread(ring: StepPolynomialRing, table: Table, meeting: Meeting) -> StepPolynomial:
    """With zeros where the meeting does not hold."""
    gap, first = meeting.period, meeting.first_integer() or 0
    if gap <= _SHORT_GAP:
        values = [Rational(0)] * (gap * len(table))
        values[first::gap] = table
        return from_values(ring, values)
    table = least_period(table)
    slope = Rational((1, gap * len(table)))
    # 1 - {x} - {-x} is 1 at the integers x, and 0 elsewhere.
    terms: list[Any] = [((), sum(table))]
    for m, value in enumerate(table):
        shift = -(first + gap * m) * slope
        terms += [((((s * slope, s * shift), 1),), -value) for s in (1, -1)]
    return from_terms(ring, terms)
