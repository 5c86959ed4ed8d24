// The series W of a cell of large index, from its faces and their signed decompositions.
#pragma once

#include <map>

#include "sums/face_sum.hpp"

namespace ehrhart {

class FaceMethod {
  public:
    FaceMethod(int codim, std::vector<std::uint32_t> primes, std::string backend);

    // What a sum over so many facets takes apart from its faces, and the least that it takes in
    // all.
    static double set_up_nanoseconds(int facets, double vectors);
    double least_nanoseconds(int facets, double vectors) const;

    // Chooses between the whole of `support` and all its subsets up to the codimension, and returns
    // an estimate in nanoseconds. The job's lattice must be set. Only facets in `support` may occur
    // in a character, and `modulus` is that of each face.
    double plan(std::vector<int> support, const Big& modulus, double shifts, double vectors);

    // In place of `plan`.
    void take_whole(std::vector<int> support, const Big& modulus);

    // W for each of the job's corners and shifts.
    Residues sum();

    Job job;

  private:
    Strategist& strategist(double shifts);

    std::vector<int> support_;
    Number modulus_;
    bool whole_ = true;
    std::map<int, Strategist> strategists_;
};

}  // namespace ehrhart
