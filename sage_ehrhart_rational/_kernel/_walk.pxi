# The conversions for src/walk.hpp, from and to the tuples of walk_data.py.

from libc.stdint cimport uint64_t
from libc.string cimport memcpy
from libcpp.map cimport map as cmap
from cython.operator cimport dereference, preincrement

from sys import byteorder

from . import walk_data


cdef extern from "walk.hpp" namespace "ehrhart" nogil:
    cdef cppclass Fan:
        int dim
        vector[vector[Number]] rows
        vector[int] root, coordinates

    cdef cppclass Root:
        vector[int] rows, coordinates
        cbool found, negative

    cdef cppclass Share:
        vector[vector[int]] cells
        double seconds

    cdef cppclass Survey:
        int64_t cones
        Number denominator, largest_denominator, reach
        vector[int] used
        cmap[int, int64_t] exponents
        vector[vector[int]] examples, left
        double step_seconds

    cdef cppclass Sample:
        bint is_least
        double cones
        Survey seen

    cdef cppclass ListedCell:
        vector[int] rows
        Number index
        vector[vector[Number]] directions

    cdef cppclass CellList:
        vector[ListedCell] cells
        vector[vector[int]] left

    cdef cppclass Summand:
        int exponent, power
        Number coefficient

    cdef cppclass Form:
        vector[Number] entries
        Number slope, constant
        vector[Summand] summands

    cdef cppclass Rounding:
        vector[Number] floors, drifts

    cdef cppclass Placement:
        Number start, denominator
        vector[Number] translation
        cbool interior

    cdef cppclass WalkJob:
        Fan fan
        cbool simplices, periodic
        int degree, codim, unity
        vector[Form] forms
        vector[Number] rates
        vector[Rounding] roundings
        Placement placement
        vector[uint32_t] primes, roots
        string backend

    cdef cppclass WalkSum:
        int64_t cones
        cmap[int, vector[uint64_t]] tables
        vector[uint64_t] poles
        uint32_t unlucky
        vector[vector[int]] left

    cdef cppclass WalkShape:
        cbool simplices, periodic, integral
        int codim, unity
        double primes, forms, summands, roundings

    Root c_find_root "ehrhart::find_root"(const Fan&, Stop) except +
    Survey c_survey "ehrhart::survey"(const Fan&, const Share&, Stop) except +
    Sample c_sample "ehrhart::sample"(const Fan&, double, Stop) except +
    CellList c_list_cells "ehrhart::list_cells"(
        const Fan&, const vector[vector[Number]]&, const Share&, Stop) except +
    WalkSum c_sum_cells "ehrhart::sum_cells"(const WalkJob&, const Share&, Stop) except +
    double c_estimate_cells "ehrhart::estimate_cells"(
        const Fan&, const vector[vector[int]]&, const WalkShape&, Stop) except +
    cmap[int, vector[Number]] c_waves "ehrhart::waves"(
        const cmap[int, vector[uint64_t]]&, const vector[uint32_t]&, Stop) except +


cdef extern from "exact_walk.hpp" namespace "ehrhart" nogil:
    cdef cppclass ExactJob:
        Fan fan
        cbool simplices
        int codim
        Placement placement
        Number scale
        vector[Number] form

    cdef cppclass ExactSum:
        int64_t cones
        vector[Number] numerators, denominators
        cbool unlucky
        vector[vector[int]] left

    ExactSum c_sum_exactly "ehrhart::sum_exactly"(const ExactJob&, const Share&, Stop) except +


cdef extern from "height_walk.hpp" namespace "ehrhart" nogil:
    cdef cppclass HeightSum:
        int64_t cones
        cmap[vector[int], vector[int64_t]] counts
        cbool too_many
        vector[vector[int]] left

    HeightSum c_sum_heights "ehrhart::sum_heights"(const Fan&, int, const Share&, Stop) except +


cdef int set_fan(Fan& c_fan, fan) except -1:
    c_fan.dim = fan.dim
    set_facets(c_fan.root, fan.root)
    set_facets(c_fan.coordinates, fan.coordinates)
    return set_rows(c_fan.rows, fan.rows)


cdef int set_cells(vector[vector[int]]& c_cells, cells) except -1:
    for cell in cells:
        c_cells.emplace_back()
        set_facets(c_cells.back(), cell)
    return 0


cdef int set_share(Share& c_share, share) except -1:
    c_share.seconds = share.seconds
    return set_cells(c_share.cells, share.cells)


cdef int set_form(Form& c_form, form) except -1:
    set_numbers(c_form.entries, form.entries)
    set_number(c_form.slope, form.slope)
    set_number(c_form.constant, form.constant)
    c_form.summands.resize(len(form.summands))
    cdef Summand* c_summand = c_form.summands.data()
    for summand in form.summands:
        c_summand.exponent, c_summand.power = summand.exponent, summand.power
        set_number(c_summand.coefficient, summand.coefficient)
        c_summand += 1
    return 0


cdef int set_placement(Placement& c_placement, placement) except -1:
    set_number(c_placement.start, placement.start)
    set_number(c_placement.denominator, placement.denominator)
    c_placement.interior = placement.interior
    return set_numbers(c_placement.translation, placement.translation)


cdef int set_walk_job(WalkJob& c_job, job) except -1:
    set_fan(c_job.fan, job.fan)
    c_job.simplices, c_job.periodic = job.simplices, job.periodic
    c_job.degree, c_job.codim, c_job.unity = job.degree, job.codim, job.unity
    c_job.backend = job.backend.encode()
    set_residues(c_job.primes, job.primes)
    set_residues(c_job.roots, job.roots)
    c_job.forms.resize(len(job.forms))
    for i, form in enumerate(job.forms):
        set_form(c_job.forms[i], form)
    set_numbers(c_job.rates, job.rates)
    c_job.roundings.resize(len(job.roundings))
    for i, rounding in enumerate(job.roundings):
        set_numbers(c_job.roundings[i].floors, rounding.floors)
        set_numbers(c_job.roundings[i].drifts, rounding.drifts)
    return set_placement(c_job.placement, job.placement)


cdef list cells_of(const vector[vector[int]]& cells):
    return [tuple(cells[i]) for i in range(cells.size())]


cdef object survey_of(Survey& result):
    return walk_data.Survey(
        result.cones,
        integer(result.denominator),
        integer(result.largest_denominator),
        integer(result.reach),
        frozenset(result.used),
        result.exponents,
        cells_of(result.examples),
        result.step_seconds,
        cells_of(result.left),
    )


def find_root(fan):
    cdef Fan c_fan
    cdef Root root
    cdef Watch watch = Watch()
    set_fan(c_fan, fan)
    with watch, nogil:
        root = c_find_root(c_fan, watch.stop())
    return walk_data.Root(tuple(root.rows), root.found, root.negative, root.coordinates)


def survey(fan, share, cancelled=None):
    cdef Fan c_fan
    cdef Share c_share
    cdef Survey result
    cdef Watch watch = Watch(cancelled)
    set_fan(c_fan, fan)
    set_share(c_share, share)
    with watch, nogil:
        result = c_survey(c_fan, c_share, watch.stop())
    return survey_of(result)


def sample(fan, double seconds=0.15):
    cdef Fan c_fan
    cdef Sample result
    cdef Watch watch = Watch()
    set_fan(c_fan, fan)
    with watch, nogil:
        result = c_sample(c_fan, seconds, watch.stop())
    return walk_data.Sample(result.cones, survey_of(result.seen), result.is_least)


def list_cells(fan, forms, share, cancelled=None):
    cdef Fan c_fan
    cdef vector[vector[Number]] c_forms
    cdef Share c_share
    cdef CellList result
    cdef Watch watch = Watch(cancelled)
    cdef ListedCell* cell
    cdef size_t i, j
    set_fan(c_fan, fan)
    set_rows(c_forms, forms)
    set_share(c_share, share)
    with watch, nogil:
        result = c_list_cells(c_fan, c_forms, c_share, watch.stop())
    cells = []
    for i in range(result.cells.size()):
        PyErr_CheckSignals()
        cell = &result.cells[i]
        directions = [integers(cell.directions[j]) for j in range(cell.directions.size())]
        cells.append(walk_data.ListedCell(tuple(cell.rows), integer(cell.index), directions))
    return walk_data.CellList(len(cells), cells, cells_of(result.left))


def sum_cells(job, share, cancelled=None):
    cdef WalkJob c_job
    cdef Share c_share
    cdef WalkSum result
    cdef Watch watch = Watch(cancelled)
    cdef vector[uint64_t]* table
    cdef cmap[int, vector[uint64_t]].iterator at
    set_walk_job(c_job, job)
    set_share(c_share, share)
    with watch, nogil:
        result = c_sum_cells(c_job, c_share, watch.stop())
    tables = {}
    at = result.tables.begin()
    while at != result.tables.end():
        table = &dereference(at).second
        data = (<char*>table.data())[: 8 * table.size()]
        tables[dereference(at).first] = int.from_bytes(data, byteorder)
        preincrement(at)
    return walk_data.WalkSum(
        result.cones, tables, result.poles, result.unlucky, cells_of(result.left)
    )


def sum_exactly(job, share, cancelled=None):
    cdef ExactJob c_job
    cdef Share c_share
    cdef ExactSum result
    cdef Watch watch = Watch(cancelled)
    set_fan(c_job.fan, job.fan)
    c_job.simplices, c_job.codim = job.simplices, job.codim
    set_placement(c_job.placement, job.placement)
    set_number(c_job.scale, job.scale)
    set_numbers(c_job.form, job.form)
    set_share(c_share, share)
    with watch, nogil:
        result = c_sum_exactly(c_job, c_share, watch.stop())
    fractions = list(zip(integers(result.numerators), integers(result.denominators)))
    return walk_data.ExactSum(result.cones, fractions, result.unlucky, cells_of(result.left))


def sum_heights(fan, int most_points, share, cancelled=None):
    cdef Fan c_fan
    cdef Share c_share
    cdef HeightSum result
    cdef Watch watch = Watch(cancelled)
    set_fan(c_fan, fan)
    set_share(c_share, share)
    with watch, nogil:
        result = c_sum_heights(c_fan, most_points, c_share, watch.stop())
    counts = {}
    for entry in result.counts:
        rays = tuple(entry.first)
        for height in range(entry.second.size()):
            if entry.second[height]:
                counts[rays, height] = entry.second[height]
    return walk_data.HeightSum(result.cones, counts, result.too_many, cells_of(result.left))


def estimate_cells(fan, cells, shape):
    cdef Fan c_fan
    cdef vector[vector[int]] c_cells
    cdef WalkShape c_shape
    cdef double seconds
    cdef Watch watch = Watch()
    set_fan(c_fan, fan)
    set_cells(c_cells, cells)
    c_shape.simplices, c_shape.periodic = shape.simplices, shape.periodic
    c_shape.integral, c_shape.codim, c_shape.primes = shape.integral, shape.codim, shape.primes
    c_shape.forms, c_shape.summands, c_shape.roundings = shape.forms, shape.summands, shape.roundings
    c_shape.unity = shape.unity
    with watch, nogil:
        seconds = c_estimate_cells(c_fan, c_cells, c_shape, watch.stop())
    return seconds


def waves(tables, size_t width, primes):
    cdef cmap[int, vector[uint64_t]] c_tables
    cdef vector[uint64_t] c_table
    cdef vector[uint32_t] c_primes
    cdef cmap[int, vector[Number]] result
    cdef Watch watch = Watch()
    cdef cmap[int, vector[Number]].iterator at
    cdef bytes data
    cdef int period
    set_residues(c_primes, primes)
    for period, table in tables.items():
        data = table.to_bytes(8 * period * width * c_primes.size(), byteorder)
        c_table.resize(len(data) // 8)
        memcpy(c_table.data(), <char*>data, len(data))
        c_tables[period].swap(c_table)
    with watch, nogil:
        result = c_waves(c_tables, c_primes, watch.stop())
    parts = {}
    at = result.begin()
    while at != result.end():
        parts[dereference(at).first] = integers(dereference(at).second)
        preincrement(at)
    return parts
