"""A walk's residues depend on neither the backend, the shares nor the direction."""

from math import inf
from random import Random
from unittest.mock import patch

import pytest

from sage_ehrhart_rational import RationalPolytope, _kernel

from ..forcing import forced
from ..sweep.rows import random_system


@pytest.fixture(scope="module")
def jobs():
    """Those of some closed forms and values."""
    rng = Random("jobs")
    with patch.object(_kernel, "sum_cells", wraps=_kernel.sum_cells) as spy:
        for route in "walked cones", "walked simplices":
            for dim, large, n in (4, None, None), (4, None, 5), (3, 2**15 + 3, 2), (3, 2**40, 3):
                rows = random_system(rng, dim, large, strict=False).ieqs
                with forced(route):
                    RationalPolytope(ieqs=rows).ehrhart_quasi_coefficient(0, n, algorithm="local")
    found = list({id(call.args[0]): call.args[0] for call in spy.call_args_list}.values())
    assert {job.simplices for job in found} == {job.periodic for job in found} == {False, True}
    return found


def summed(job, seconds=inf):
    """The residues, the number of cells and the number of shares."""
    pending, tables, cells, shares = [job.fan.root], {}, 0, 0
    while pending:
        part = _kernel.sum_cells(job, _kernel.Share([pending.pop(0)], seconds))
        assert not part.unlucky
        for period, table in part.tables.items():
            tables[period] = tables.get(period, 0) + table
        pending, cells, shares = [*pending, *part.left], cells + part.cones, shares + 1
    width = max(len(job.roundings), 1) * (job.codim + 1)
    return _kernel.waves(tables, width, job.primes), cells, shares


@pytest.mark.parametrize("backend", _kernel.backends())
def test_backends(jobs, backend):
    for job in jobs:
        assert summed(job._replace(backend=backend)) == summed(job)


def test_the_shortest_shares(jobs):
    more = 0
    for job in jobs:
        (*whole, few), (*parts, many) = summed(job), summed(job, 0)
        assert whole == parts
        more += many - few
    assert more > 0


def test_directions_that_vanish(jobs):
    for job in (job for job in jobs if not job.simplices):
        (form,), dim = job.forms, job.fan.dim
        multiple = [x * job.primes[0] for x in form.entries]
        for entries in [0] * dim, [1] * dim, [1] + [0] * (dim - 1), multiple:
            assert summed(job._replace(forms=[form._replace(entries=entries)])) == summed(job)
