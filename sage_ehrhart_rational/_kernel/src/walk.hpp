// The interface of the walk over the simplicial cones of a fan. Every call is thread-safe.
//
// The vectors a_j with the offsets b_j have a regular triangulation. Its cells are the sets of
// tight rows at the vertices of {x : a_j.x + b_j >= 0}, once the offsets are perturbed. So the
// normals and offsets of a polytope give its vertex cones, and the rays (q v, q) over its vertices
// give its simplices.
#pragma once

#include <map>

#include "kernel.hpp"

namespace ehrhart {

using Cell = std::vector<int>;  // increasing numbers of rows

// A row is (a_j, b_j, w_j). Its offset is b_j + e w_j +- e_j, for 1 >> e >> e_0 >> e_1 >> ..., and
// e_j has the sign of w_j, or + for 0.
struct Fan {
    int dim = 0;
    std::vector<Numbers> rows;
    Cell root;                     // one cell, as find_root gives it
    std::vector<int> coordinates;  // these unit vectors and the a_j generate Z^dim
};

struct Root {
    // If there is a vertex: its rows, which are fewer than `dim` if the a_j do not span.
    // If not: rows with a positive combination that is constant and, when perturbed, negative.
    Cell rows;
    bool found = false;
    bool negative = false;  // whether that constant is negative before the perturbation
    std::vector<int> coordinates;
};
Root find_root(const Fan&, Stop);

// A share of the walk: the subtrees below `cells`, for about `seconds`. Each call that takes one
// gives back the cells whose subtrees it has left for later.
struct Share {
    std::vector<Cell> cells;
    double seconds = 0;
};

// What the bounds and the choice of primes need to know about the cones.
struct Survey {
    std::int64_t cones = 0;
    Number denominator;                     // the least common one of the vertices
    Number largest_denominator;             // of one vertex
    Number reach;                           // bounds the sum of the root's slacks at each vertex
    std::vector<int> used;                  // the rows that occur in a cell
    std::map<int, std::int64_t> exponents;  // of the small groups, each with their total order
    std::vector<Cell> examples;             // a few cells, each standing for an equal part of all
    double step_seconds = 0;                // an estimate of the walk alone, for each cell
    std::vector<Cell> left;
};
Survey survey(const Fan&, const Share&, Stop);

// An estimate from a few cells on each level of the tree. It is the same on every run.
struct Sample {
    double cones = 0;
    bool is_least = false;  // there may be far more
    Survey seen;            // its examples stand for the whole tree
};
// It has a few passes, each of at most about so many seconds.
Sample sample(const Fan&, double seconds, Stop);

// A form is given by entries on the root's rows: it is -sum_t entries[t] a_(root[t]). For the cell
// with the matrix A, its direction is the x with -x A = form.
struct ListedCell {
    Cell rows;
    Number index;                     // |det A|
    std::vector<Numbers> directions;  // index * x, for each form
};
struct CellList {
    std::vector<ListedCell> cells;
    std::vector<Cell> left;
};
CellList list_cells(const Fan&, const std::vector<Numbers>& forms, const Share&, Stop);

// coefficient * n^power * (form . p + slope * n + constant)^exponent / exponent!
struct Summand {
    int exponent = 0, power = 0;
    Number coefficient;
};
struct Form {
    Numbers entries;
    Number slope, constant;
    std::vector<Summand> summands;
};

// For vertex cones: the lattice points p have a_j.p + floors[j] + m b_j >= 0 at the m-th dilation
// of the sequence, and floors[j] + m b_j = n rates[j] + drifts[j].
struct Rounding {
    Numbers floors, drifts;
};

// For simplices: the polytope is ((start + m denominator) P + translation) / denominator at the
// m-th dilation, and n stands for the factor of P.
struct Placement {
    Number start, denominator;
    Numbers translation;  // empty for 0
    bool interior = false;
};

// The sum of the forms' summands over the lattice points, as a polynomial in n. The forms' entries,
// slopes, constants, coefficients, rates and drifts matter only modulo the primes.
struct WalkJob {
    Fan fan;
    bool simplices = false;  // whether the cells are simplices, for which only points are counted
    int degree = 0, codim = 0;
    bool periodic = false;  // whether every m is wanted, or only m = 0
    std::vector<Form> forms;
    Numbers rates;
    std::vector<Rounding> roundings;
    Placement placement;
    // In (2^30, 2^31), each 1 modulo `unity`, with a root of unity of that order.
    std::vector<std::uint32_t> primes, roots;
    int unity = 1;
    std::string backend;
};

// For each period f: the residues at ((m * roundings + rounding) * (codim + 1) + codimension) *
// primes + prime, for m < f. They are not reduced, so that tables can be added.
using Tables = std::map<int, std::vector<std::uint64_t>>;

struct WalkSum {
    std::int64_t cones = 0;
    Tables tables;
    std::vector<std::uint64_t> poles;  // for each prime; over all vertex cones they add up to 0
    std::uint32_t unlucky = 0;         // if not 0: a prime that cannot serve, and nothing is summed
    std::vector<Cell> left;
};
WalkSum sum_cells(const WalkJob&, const Share&, Stop);

// The size of a job, before its primes and forms are known.
struct WalkShape {
    bool simplices = false, periodic = false, integral = false;
    int codim = 0;
    double primes = 1, forms = 1, summands = 1, roundings = 1;
    int unity = 1;
};
// The mean time of sum_cells on these cells, without the walk.
double estimate_cells(const Fan&, const std::vector<Cell>&, const WalkShape&, Stop);

// The sum of the tables, split by the order of the roots of unity in its Fourier series. Each part
// is a table of that length, modulo the product of the primes. Parts that vanish are left out.
std::map<int, Numbers> waves(const Tables&, const std::vector<std::uint32_t>& primes, Stop);

}  // namespace ehrhart
