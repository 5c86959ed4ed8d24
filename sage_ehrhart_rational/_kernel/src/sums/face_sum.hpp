// The method by which one face is added to an accumulator, and its cost.
#pragma once

#include "cones/strategy.hpp"
#include "sums/accumulator.hpp"

namespace ehrhart {

// The name of the job's backend, or of the fastest for so many primes if it names none.
std::string choose_backend(const std::string& name, size_t primes);
std::unique_ptr<Accumulator> make_accumulator(const Job&);

void add_face(Accumulator&, const Face&, FaceLattices&, const ShiftRows&, Strategist&);

double dedekind_nanoseconds(double bits);

// For `vectors` as in Strategist::choose.
FaceEstimate estimate_face(const Face&, FaceLattices&, Strategist&, double vectors);

}  // namespace ehrhart
