// The sum of a batch of faces modulo the job's primes. There is one implementation for each
// instruction set; all are instances of LaneAccumulator.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "cones/cone.hpp"
#include "cones/cost_model.hpp"

namespace ehrhart {

// The fractions of the shifts at these facets, shift after shift, times the job's denominator.
class ShiftRows {
  public:
    explicit ShiftRows(const Job& job) : denominator(to_big(job.denominator)), job_(job) {}

    std::vector<Big> at(const std::vector<int>& facets) const {
        std::vector<Big> result;
        result.reserve(job_.shifts.size() * facets.size());
        for (const Numbers& shift : job_.shifts) {
            for (int facet : facets) result.push_back(read(shift.at(facet)));
        }
        return result;
    }

    const Big denominator;

  private:
    // Many faces share a facet, and reading digits is slow.
    Big read(const Number& n) const {
        if (n.hex.empty()) return to_big(n);
        const auto [at, is_new] = long_.try_emplace(&n);
        if (is_new) at->second = to_big(n);
        return at->second;
    }

    const Job& job_;
    mutable std::map<const Number*, Big> long_;
};

// For each corner, at (shift * (codim + 1) + degree) * (number of primes) + prime.
using Residues = std::map<int, std::vector<std::uint32_t>>;

// Each `add` takes R_I = T_I / prod_(i in I) tau_i; `finish` multiplies by all tau_j of the corner.
class Accumulator {
  public:
    virtual ~Accumulator() = default;

    // What an operation modulo all primes costs, in units of one AVX2 vector.
    virtual double vectors() const = 0;

    // R_I = 1 + x_1 x_2 z^2 excess[shift] / (12 denominator^2); without an excess R_I = 1.
    virtual void add_quadratic(const Face&, const std::vector<Big>& excess) = 0;
    virtual void add_cone(const Face&, const Cone&, Side, const CostModel&) = 0;
    virtual Residues finish() = 0;
};

std::unique_ptr<Accumulator> portable_accumulator(const Job&);
#ifdef __x86_64__
std::unique_ptr<Accumulator> avx2_accumulator(const Job&);
std::unique_ptr<Accumulator> avx512_accumulator(const Job&);
#endif

}  // namespace ehrhart
