// The kernel's interface: integers in, integers out. Every call is thread-safe, and throws
// std::bad_alloc if memory runs out.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace ehrhart {

// An integer of any size: `hex` if that is not empty, else `word`.
struct Number {
    std::int64_t word = 0;
    std::string hex;
};
using Numbers = std::vector<Number>;

// The lattice of slack vectors. On a set I of facets it is spanned by the columns of the rows I
// of `generators`, and by moduli[i] e_i for i in I. A modulus may be 0.
struct Lattice {
    std::vector<Numbers> generators;
    Numbers moduli;
};

// A set S of facets with a direction x, which has one nonzero entry for each.
struct Corner {
    std::vector<int> facets;  // increasing
    Numbers direction;
};

struct Use {
    int corner = 0;
    Number multiplicity;
};

// A signed cone in the decomposition of a face, in the basis of face_basis.
struct Branch {
    int sign = 0;
    Numbers generators;  // a square matrix, by rows
};

// A set I of facets, within each corner that uses it. If `modulus` is not 0, then modulus Z^I
// lies in the face's lattice. If there are `branches`, only these are summed.
struct Face {
    std::vector<int> facets;
    Number modulus;
    std::vector<Use> uses;
    std::vector<Branch> branches = {};
    bool dual = false;  // whether their generators are normals, and not rays
};

struct Job {
    Lattice lattice;
    std::vector<Corner> corners;
    std::vector<Numbers> shifts;  // each over `denominator`, with one entry for each facet
    Number denominator;
    int codim = 0;
    // In (2^30, 2^31). None divides a modulus, the denominator, or an entry of a direction.
    std::vector<std::uint32_t> primes;
    std::string backend;  // one of backends(), or empty for the fastest
};

struct CornerSeries {
    int corner = 0;
    Numbers coefficients;  // at shift * (codim + 1) + degree
};

struct UnimodularCone {
    int sign = 0;
    Numbers rays, normals;  // square matrices, by rows
};

// Asked a few dozen times a second whether to give up; then the call throws.
struct Stop {
    bool (*requested)(void*) = nullptr;
    void* context = nullptr;
};

// Once, before any other call, while no other thread uses GMP.
void initialise();

// The instruction sets that this processor offers, slowest first.
std::vector<std::string> backends();

// For each corner that the faces use: the sum of multiplicity * T_I(z x) * prod_{j in S - I}
// tau_j(z x_j) up to z^codim, modulo the product of the primes.
//
// Without primes, codim must be 2 and no face may have more than two facets. Then the coefficients
// are exact, times 1, 2 denominator and 24 denominator^2.
std::vector<CornerSeries> sum_faces(const Job&, const std::vector<Face>&, Stop);

// About `count` faces with branches, whose sums add up to that of this face on any machine.
// Empty if the face is best summed at once.
std::vector<Face> split_face(const Job&, const Face&, int count, Stop);

struct FaceEstimate {
    Number index;             // of the face's lattice in Z^I
    Numbers orders;           // of each e_i modulo that lattice
    double log2_seconds = 0;  // of sum_faces, for one direction, one shift and 8 primes
    double log2_cones = 0;    // in a decomposition into unimodular cones
};
std::vector<FaceEstimate> estimate_faces(const Lattice&, const std::vector<Face>&, int codim, Stop);

// A basis of the face's lattice, as the columns of a square matrix given by rows.
Numbers face_basis(const Lattice&, const Face&, Stop);

// {x : normals x >= 0} as a signed sum of closed unimodular cones, modulo cones with lines.
std::vector<UnimodularCone> unimodular_cones(const std::vector<Numbers>& normals, Stop);

// The sum of exp(-z form.p) over the points p of (slope n + constant) / denominator + Z^k at which
// all normals are nonnegative, times z^k.
struct SymbolicCone {
    std::vector<Numbers> normals;
    Numbers form, slope, constant;
    Number denominator;
    bool real = false;            // whether n is any real number, and not just an integer
    int lowest = 0, highest = 0;  // the powers of z that are wanted
};

// A series whose coefficients are polynomials in the fractional parts {(a n + b) / q}.
struct SymbolicSeries {
    struct Term {
        int degree = 0;
        std::vector<int> parts;  // with repeats, sorted by (q, a, b)
        Number numerator, denominator;
    };
    // Each (q, a, b) is coprime, with 0 <= b < q; unless n is real, -q/2 < a <= q/2. No term has a
    // part with a = 0.
    std::vector<Numbers> parts;
    std::vector<Term> terms;  // distinct and nonzero
};
SymbolicSeries symbolic_series(const SymbolicCone&, Stop);

}  // namespace ehrhart
