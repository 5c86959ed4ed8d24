// How one vertex cone is summed: all that does not depend on the form or on the primes.
#pragma once

#include "walk/characters.hpp"
#include "walk/face_method.hpp"
#include "walk/traversal.hpp"

namespace ehrhart {

// No table is longer than this.
constexpr Word kLongestPeriod = 1 << 20;

// The series of a cone is Todd's times R, where R comes from
enum class Method {
    characters,  // its characters, of which there may be none but the trivial one;
    pairs,       // the Dedekind sums of its pairs of facets, in codimension 2;
    faces,       // the decompositions of its faces, which give the product at once.
};

class VertexPlan {
  public:
    // Without a job there are only estimates, and every root of unity is taken to be at hand.
    VertexPlan(const Rows&, const WalkShape&, const WalkJob* job);

    // Returns an estimate in nanoseconds.
    template <class T>
    double assign(const Dictionary<T>& cell);

    // For Method::faces: W at [corner][((m * roundings + rounding) * (codim + 1) + degree) * primes
    // + prime], with one corner for each direction.
    Residues face_series(const std::vector<std::vector<Big>>& directions);

    // For Method::pairs: the same for two rows alone, in the direction (1, 1).
    std::vector<std::uint32_t> pair_series(int first, int second, const Big& index);

    Method method = Method::characters;
    int period = 1;  // in m

    // For Method::characters. At m, a character has the factor e(wave m / period + phase /
    // exponent), and its mirror the opposite wave and another phase.
    Characters characters;
    std::vector<int> waves;
    std::vector<int> phases;  // at 2 * (character * roundings + rounding) + mirror

  private:
    template <class T>
    double plan_faces(const Dictionary<T>&, double shifts);
    double take_characters(const std::vector<int>& columns);
    double debt();
    double series_nanoseconds(double count) const;
    void set_lattice(const std::vector<int>& labels);
    void set_shifts();

    const Rows& rows_;
    const WalkShape shape_;
    const WalkJob* job_;
    const double vectors_;
    FaceMethod faces_;
    std::map<int, double> saved_;  // by period, in nanoseconds
    std::vector<int> labels_;      // of the facets of the faces' lattice
    // Modulo the order of the roots of unity, for each row: b_j, 1, and each rounding's floor.
    std::vector<std::uint32_t> offsets_, ones_, floors_;
};

}  // namespace ehrhart
