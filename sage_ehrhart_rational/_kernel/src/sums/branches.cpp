#include "sums/branches.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "cones/decomposition.hpp"
#include "cones/strategy.hpp"
#include "runtime/call.hpp"

namespace ehrhart {
namespace {

// Branches with poles go on being cut until they are as short as so many others together, but only
// for so many steps for each branch that was asked for.
constexpr double kPoleBranches = 2;
constexpr int kPoleSteps = 2;

// The direction of each use of the face, as a form on the basis of its lattice.
std::vector<std::vector<Big>> forms(const Job& job, const Face& face, const Cone& cone) {
    std::vector<std::vector<Big>> result;
    for (const Use& use : face.uses) {
        const Corner& corner = job.corners.at(use.corner);
        std::vector<Big>& form = result.emplace_back(cone.k);
        for (int i = 0; i < cone.k; ++i) {
            const auto at = std::find(corner.facets.begin(), corner.facets.end(), face.facets[i]);
            if (at == corner.facets.end()) throw std::invalid_argument("a face leaves its corner");
            const Big x = to_big(corner.direction.at(at - corner.facets.begin()));
            for (int j = 0; j < cone.k; ++j) add_product(form[j], x, cone.normals[i * cone.k + j]);
        }
    }
    return result;
}

// Whether some form vanishes on one of the rays, modulo one of the primes.
bool has_pole(const std::vector<Big>& rays, const std::vector<std::vector<Big>>& forms,
              const Big& modulus) {
    for (const std::vector<Big>& form : forms) {
        for (auto entry = rays.begin(); entry != rays.end();) {
            Call::tick(effort(modulus) + effort(*entry));
            Big value;
            for (const Big& x : form) add_product(value, x, *entry++);
            if (gcd(value, modulus) != 1) return true;
        }
    }
    return false;
}

// Some nodes of one decomposition, with the largest at hand.
class Heap {
  public:
    // Costs are relative to that of the `root`.
    Heap(const CostModel& model, const Big& root)
        : model_(model), log2_root_(model.log2_cost(log2_abs(root))) {}

    bool empty() const { return nodes_.empty(); }
    int size() const { return nodes_.size(); }
    bool can_split() const { return !empty() && nodes_[0].node.index > model_.threshold(); }
    double total() const { return total_; }

    double cost(const SignedNode& n) const {
        return std::exp2(std::min(model_.log2_cost(log2_abs(n.node.index)) - log2_root_, 0.0));
    }

    void push(SignedNode node) {
        total_ += cost(node);
        nodes_.push_back(std::move(node));
        std::push_heap(nodes_.begin(), nodes_.end(), is_smaller);
    }

    SignedNode pop() {
        std::pop_heap(nodes_.begin(), nodes_.end(), is_smaller);
        SignedNode largest = std::move(nodes_.back());
        nodes_.pop_back();
        total_ -= cost(largest);
        return largest;
    }

  private:
    static bool is_smaller(const SignedNode& a, const SignedNode& b) {
        return a.node.index < b.node.index;
    }

    const CostModel& model_;
    double log2_root_, total_ = 0;
    std::vector<SignedNode> nodes_;
};

Branch as_branch(const SignedNode& n) { return {n.sign, to_numbers(n.node.generators)}; }

}  // namespace

std::vector<Face> branches_of(const Job& job, const Face& face, int count) {
    Big index;
    FaceLattices lattices(job.lattice);
    std::vector<Big> basis = lattices.basis(face, index);
    if (face.facets.size() < 3 || index == 1) return {};
    const Cone cone(face.facets.size(), std::move(basis));
    Strategist strategist(job.codim, job.shifts.size());
    const double vectors = face.uses.size() * vectors_for(job.primes.size());
    const Strategy strategy = strategist.choose(cone, vectors, lattices.is_simplex(face));
    const auto split = [&](Heap& heap) {
        return children(heap.pop(), cone.k, strategy.side, *strategy.model);
    };
    Heap all(*strategy.model, cone.index(strategy.side)), regular = all, singular = all;
    all.push({1, cone.node(strategy.side)});
    while (all.size() < count && all.can_split()) {
        for (SignedNode& child : split(all)) all.push(std::move(child));
    }

    Big modulus = 1;
    for (std::uint32_t prime : job.primes) modulus *= prime;
    const auto directions = forms(job, face, cone);
    const bool dual = strategy.side == Side::dual;
    const auto place = [&](SignedNode n) {
        const bool pole =
            has_pole(dual ? n.node.cofactors : n.node.generators, directions, modulus);
        (pole ? singular : regular).push(std::move(n));
    };
    while (!all.empty()) place(all.pop());
    const auto mean = [&] { return (regular.total() + singular.total()) / std::max(count, 1); };
    for (long steps = long(kPoleSteps) * count;
         steps > 0 && singular.can_split() && singular.total() > kPoleBranches * mean(); --steps) {
        for (SignedNode& child : split(singular)) place(std::move(child));
    }

    const double least = mean() / 2;
    const Face blank{face.facets, face.modulus, face.uses, {}, dual};
    // A branch with a pole has no sum of its own, but all of them together have.
    std::vector<Face> result(!singular.empty(), blank);
    while (!singular.empty()) result[0].branches.push_back(as_branch(singular.pop()));
    while (!regular.empty()) {
        Face& part = result.emplace_back(blank);
        const double rest = regular.total() - least;
        do part.branches.push_back(as_branch(regular.pop()));
        while (!regular.empty() && regular.total() > rest);
    }
    if (result.size() == 1) result.clear();
    return result;
}

}  // namespace ehrhart
