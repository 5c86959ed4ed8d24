#include "walk/face_method.hpp"

#include <algorithm>
#include <numeric>

#include "costs.hpp"
#include "runtime/call.hpp"

namespace ehrhart {
namespace {

constexpr double kEndless = 1e100;

double binomial(int n, int k) {
    double result = 1;
    for (int i = 0; i < k; ++i) result = std::min(result * (n - i) / (i + 1), kEndless);
    return result;
}

Big exact_binomial(int n, int k) {
    Big result;
    mpz_bin_uiui(result.get_mpz_t(), n, k);
    return result;
}

// Steps to the next subset of {0, ..., n - 1} of the same size; false after the last.
bool next_subset(std::vector<int>& subset, int n) {
    const int size = subset.size();
    int i = size - 1;
    while (i >= 0 && subset[i] == n - size + i) --i;
    if (i < 0) return false;
    std::iota(subset.begin() + i, subset.end(), subset[i] + 1);
    return true;
}

double elimination_nanoseconds(double size) { return costs::kWordStep * size * size * size; }

}  // namespace

FaceMethod::FaceMethod(int codim, std::vector<std::uint32_t> primes, std::string backend) {
    job.codim = codim, job.primes = std::move(primes), job.backend = std::move(backend);
    job.denominator.word = 1;
}

Strategist& FaceMethod::strategist(double shifts) {
    const int count = std::min(shifts, 1e9);
    return strategists_.try_emplace(count, job.codim, count).first->second;
}

double FaceMethod::set_up_nanoseconds(int facets, double vectors) {
    return costs::kFacesVector * (1 + vectors) + costs::kWordStep * facets * facets;
}

double FaceMethod::least_nanoseconds(int facets, double vectors) const {
    const double subsets = job.codim < facets ? binomial(facets, job.codim) : kEndless;
    return set_up_nanoseconds(facets, vectors) +
           std::min(costs::kFace * subsets, costs::kCone + elimination_nanoseconds(facets));
}

void FaceMethod::take_whole(std::vector<int> support, const Big& modulus) {
    support_ = std::move(support), modulus_ = to_number(modulus), whole_ = true;
}

double FaceMethod::plan(std::vector<int> support, const Big& modulus, double shifts,
                        double vectors) {
    take_whole(std::move(support), modulus);
    const int size = support_.size(), codim = job.codim;
    FaceLattices lattices(job.lattice);
    const auto cost = [&](int count) {  // of a face of this size; its facets lie far apart
        Face face{{}, modulus_, {}};
        for (int i = 0; i < count; ++i) face.facets.push_back(support_[i * size / count]);
        const double log2_seconds =
            estimate_face(face, lattices, strategist(shifts), vectors).log2_seconds;
        return 1e9 * std::exp2(std::min(log2_seconds, 300.0)) +
               shifts * vectors * (codim + 10) * (codim + 10) * costs::kLaneProduct;
    };
    double subsets = codim < size ? 0 : 2 * kEndless;
    for (int count = 2; count <= codim && subsets < kEndless; ++count) {
        subsets += binomial(size, count) * cost(count);
    }
    double whole = elimination_nanoseconds(size);
    if (whole < subsets / 4) {
        whole += cost(size);
    } else {
        whole = 2 * subsets;
    }
    whole_ = codim >= size || whole < subsets;
    const double facets = job.lattice.moduli.size();
    // This plan is part of the work, and has set up a cone of its own.
    return (whole_ ? whole : subsets) + costs::kCone + set_up_nanoseconds(facets, vectors) +
           shifts * vectors * (facets + codim * codim) * 3 * costs::kLaneProduct;
}

Residues FaceMethod::sum() {
    const auto accumulator = make_accumulator(job);
    const ShiftRows slacks(job);
    FaceLattices lattices(job.lattice);
    Face face{{}, modulus_, {}};
    const auto use = [&](const Big& multiplicity) {
        face.uses.clear();
        for (size_t c = 0; c < job.corners.size(); ++c)
            face.uses.push_back({int(c), to_number(multiplicity)});
    };
    const int size = support_.size(), codim = job.codim;
    Big rest = 1;  // the multiplicity of the empty face, which also stands for each single facet
    for (int count = whole_ ? size : codim; count >= 2 && (!whole_ || count == size); --count) {
        Big multiplicity = whole_ ? 1 : exact_binomial(size - count - 1, codim - count);
        if (!whole_ && (codim - count) % 2) multiplicity = -multiplicity;
        rest -= multiplicity * exact_binomial(size, count);
        use(multiplicity);
        std::vector<int> subset(count);
        std::iota(subset.begin(), subset.end(), 0);
        do {
            face.facets.clear();
            for (int i : subset) face.facets.push_back(support_[i]);
            add_face(*accumulator, face, lattices, slacks, strategist(job.shifts.size()));
        } while (next_subset(subset, size));
    }
    face.facets.clear();
    use(rest);
    accumulator->add_quadratic(face, {});
    return accumulator->finish();
}

}  // namespace ehrhart
