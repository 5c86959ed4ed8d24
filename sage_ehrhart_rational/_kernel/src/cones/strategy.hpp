// How to sum a face: on which side to decompose it, and down to which index.
#pragma once

#include <map>
#include <tuple>

#include "cones/cone.hpp"
#include "cones/cost_model.hpp"
#include "cones/decomposition.hpp"
#include "cones/moments.hpp"
#include "costs.hpp"

namespace ehrhart {

// The work on so many primes, in units of one AVX2 vector.
inline double vectors_for(double primes) { return std::ceil(primes / 4); }

struct Strategy {
    Side side;
    const CostModel* model;
    double log2_nanoseconds;
};

class Strategist {
  public:
    Strategist(int codim, int shifts) : codim_(codim), shifts_(shifts) {}

    int codim() const { return codim_; }

    // `vectors` is the work on each residue, in units of one AVX2 vector.
    //
    // On all facets of a `simplex` the direction is the degree. It is 0 on most short vectors, so
    // nearly every leaf below the root has a pole, and is summed codim + 1 times.
    Strategy choose(const Cone& cone, double vectors, bool simplex = false) {
        if (!simplex || cone.k <= codim_) return on_either_side(cone, vectors, true);
        return cheaper(on_either_side(cone, vectors, false),
                       on_either_side(cone, vectors * (codim_ + 1), true));
    }

    Strategy on(Side side, const Cone& cone, double vectors, bool splitting = true) {
        const auto key = std::make_tuple(side, cone.k, vectors, splitting);
        auto at = models_.find(key);
        if (at == models_.end())
            at = models_.emplace(key, model(side, cone.k, vectors, splitting)).first;
        return {side, &at->second, at->second.log2_cost(log2_abs(cone.index(side)))};
    }

  private:
    static Strategy cheaper(const Strategy& a, const Strategy& b) {
        return a.log2_nanoseconds <= b.log2_nanoseconds ? a : b;
    }

    Strategy on_either_side(const Cone& cone, double vectors, bool splitting) {
        return cheaper(on(Side::primal, cone, vectors, splitting),
                       on(Side::dual, cone, vectors, splitting));
    }

    // Unless it is `splitting`, only a node that is too large for a leaf is split, at a vast cost.
    CostModel model(Side side, double k, double vectors, bool splitting) const {
        using namespace costs;
        const double size = codim_ + 1;
        const double reduction = kFewestFixed <= k && k <= kMostFixed
                                     ? kFixedSplitStep * k * k * k
                                     : kSplit + kSplitStep * k * k * k;
        const double split = splitting ? reduction + kFormEntry * k * k * vectors : 1e30;
        const double series = shifts_ * size * (kTerm + kLaneProduct * size);
        const double leaf = kWordStep * k * k + vectors * (kFormEntry * k * k + series);
        if (side == Side::primal) {
            // k * index < 2^32 in the hot loop; and one cycle is over in well under a second.
            const Word largest = std::min(Word(1) << 22, (Word(1) << 28) / Word(k + size));
            const double point = vectors * shifts_ * kLaneProduct * (k + size);
            if (!has_moments(k, codim_)) return {int(k), {leaf, point, largest}, split};
            return {int(k),
                    {leaf, point, largest},
                    split,
                    by_moments(k, vectors),
                    largest_spread(codim_)};
        }
        // The table of classes stays below 256 MB, and the orbits below 64 MB.
        const Word largest = std::min((Word(1) << 22) / Word(size), (Word(1) << 24) / Word(k));
        const double point = k * (kWordStep + vectors * size * (kTerm + kLaneProduct * size));
        return {int(k), {leaf + kClassSetUp * point, point, largest}, split};
    }

    LeafCost by_moments(double k, double vectors) const {
        using namespace costs;
        static const std::string widest = backends().back();
        static const double narrow = widest == "avx512" ? kAvx512Narrow
                                     : widest == "avx2" ? 1
                                                        : kPortableNarrow;
        const double terms = shifts_ * (monomial_count(k, codim_) + kMomentExtraTerms);
        return {k * k * (kWordStep + kFormEntry * vectors) +
                    terms * (kMomentLeaf + kLaneProduct * vectors),
                terms * kMomentPoint * narrow, kLargestMomentIndex};
    }

    int codim_, shifts_;
    std::map<std::tuple<Side, int, double, bool>, CostModel> models_;
};

}  // namespace ehrhart
