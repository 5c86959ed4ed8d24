#include "sums/face_sum.hpp"

#include <algorithm>
#include <stdexcept>

#include "cones/unimodular.hpp"
#include "costs.hpp"
#include "runtime/call.hpp"
#include "sums/dedekind.hpp"

namespace ehrhart {
namespace {

bool is_quadratic(const std::vector<Big>& basis, int codim) {
    return codim == 2 && basis.size() == 4 && basis[0] == 1;
}

}  // namespace

std::string choose_backend(const std::string& name, size_t primes) {
    static const std::vector<std::string> offered = backends();
    if (name.empty()) return offered.back() == "avx512" && primes <= 4 ? "avx2" : offered.back();
    if (std::find(offered.begin(), offered.end(), name) == offered.end()) {
        throw std::invalid_argument("this processor has no backend " + name);
    }
    return name;
}

std::unique_ptr<Accumulator> make_accumulator(const Job& job) {
    [[maybe_unused]] const std::string name = choose_backend(job.backend, job.primes.size());
#ifdef __x86_64__
    if (name == "avx512") return avx512_accumulator(job);
    if (name == "avx2") return avx2_accumulator(job);
#endif
    return portable_accumulator(job);
}

void add_face(Accumulator& accumulator, const Face& face, FaceLattices& lattices,
              const ShiftRows& slacks, Strategist& strategist) {
    Call::tick(1000);
    Big index;
    std::vector<Big> basis = lattices.basis(face, index);
    if (index == 1) return accumulator.add_quadratic(face, {});
    if (is_quadratic(basis, strategist.codim())) {
        const std::vector<Big> excess =
            dedekind_excess(basis[2], index, slacks.at(face.facets), slacks.denominator);
        if (!excess.empty()) return accumulator.add_quadratic(face, excess);
    }
    const Cone cone(face.facets.size(), std::move(basis));
    const double vectors = face.uses.size() * accumulator.vectors();
    const Strategy strategy =
        face.branches.empty() ? strategist.choose(cone, vectors, lattices.is_simplex(face))
                              : strategist.on(face.dual ? Side::dual : Side::primal, cone, vectors);
    accumulator.add_cone(face, cone, strategy.side, *strategy.model);
}

double dedekind_nanoseconds(double bits) {
    return costs::kFace + bits * (costs::kDedekindBit + costs::kDedekindBitPair * bits);
}

FaceEstimate estimate_face(const Face& face, FaceLattices& lattices, Strategist& strategist,
                           double vectors) {
    Call::tick(1000);
    const double k = face.facets.size();
    Big index;
    std::vector<Big> basis = lattices.basis(face, index);
    FaceEstimate estimate{to_number(index), Numbers(face.facets.size(), Number{1, {}}), 0, 0};
    const double lattice = costs::kFace + costs::kWordStep * k * k;
    double log2_nanoseconds = std::log2(lattice);
    if (index != 1) {
        const bool quadratic = is_quadratic(basis, strategist.codim());
        const Cone cone(face.facets.size(), std::move(basis));
        if (quadratic) {
            log2_nanoseconds = std::log2(lattice + dedekind_nanoseconds(log2_abs(index)));
        } else {
            // The normals are inverted, and each direction is put on their basis.
            const double fixed = lattice + costs::kCone + costs::kBigEntry * k * k * (1 + vectors);
            const double sum =
                strategist.choose(cone, vectors, lattices.is_simplex(face)).log2_nanoseconds;
            log2_nanoseconds = sum + std::log2(1 + fixed * std::exp2(-sum));
        }
        estimate.orders = to_numbers(cone.orders);
        estimate.log2_cones = log2_unimodular_count(cone);
    }
    estimate.log2_seconds = log2_nanoseconds - std::log2(1e9);
    return estimate;
}

}  // namespace ehrhart
