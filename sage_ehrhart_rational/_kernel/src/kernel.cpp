#include "kernel.hpp"

#include <stdexcept>

#include "arithmetic/chinese.hpp"
#include "cones/unimodular.hpp"
#include "runtime/call.hpp"
#include "sums/branches.hpp"
#include "sums/face_sum.hpp"
#include "sums/pair_sums.hpp"
#include "sums/symbolic.hpp"

namespace ehrhart {

std::vector<std::string> backends() {
    std::vector<std::string> names{"portable"};
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
        __builtin_cpu_supports("bmi2")) {
        names.push_back("avx2");
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") &&
            __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"))
            names.push_back("avx512");
    }
#endif
    return names;
}

std::vector<CornerSeries> sum_faces(const Job& job, const std::vector<Face>& faces, Stop stop) {
    const Call call(stop);
    if (job.primes.empty()) return sum_pairs(job, faces);
    const ChineseRemainders remainders(job.primes);
    const auto accumulator = make_accumulator(job);
    const ShiftRows slacks(job);
    FaceLattices lattices(job.lattice);
    Strategist strategist(job.codim, job.shifts.size());
    for (const Face& face : faces) add_face(*accumulator, face, lattices, slacks, strategist);
    std::vector<CornerSeries> result;
    for (const auto& [corner, residues] : accumulator->finish()) {
        result.push_back({corner, remainders.combine(residues)});
    }
    return result;
}

std::vector<Face> split_face(const Job& job, const Face& face, int count, Stop stop) {
    const Call call(stop);
    return branches_of(job, face, count);
}

std::vector<FaceEstimate> estimate_faces(const Lattice& lattice, const std::vector<Face>& faces,
                                         int codim, Stop stop) {
    const Call call(stop);
    FaceLattices lattices(lattice);
    Strategist strategist(codim, 1);
    std::vector<FaceEstimate> result;
    for (const Face& face : faces)
        result.push_back(estimate_face(face, lattices, strategist, vectors_for(8)));
    return result;
}

Numbers face_basis(const Lattice& lattice, const Face& face, Stop stop) {
    const Call call(stop);
    Big index;
    return to_numbers(FaceLattices(lattice).basis(face, index));
}

static Cone primitive_cone(const std::vector<Numbers>& normals) {
    std::vector<Big> rows;
    for (const Numbers& normal : normals) {
        if (normal.size() != normals.size())
            throw std::invalid_argument("the normals must form a square matrix");
        Big content;
        for (const Big& entry : to_big(normal)) content = gcd(content, entry);
        for (const Big& entry : to_big(normal))
            rows.push_back(content > 1 ? Big(entry / content) : entry);
    }
    if (rows.empty()) throw std::invalid_argument("a cone needs a normal");
    return Cone(normals.size(), std::move(rows));
}

std::vector<UnimodularCone> unimodular_cones(const std::vector<Numbers>& normals, Stop stop) {
    const Call call(stop);
    std::vector<UnimodularCone> result;
    for (const SignedCone& cone : list_unimodular_cones(primitive_cone(normals))) {
        result.push_back({cone.sign, to_numbers(cone.rays), to_numbers(cone.normals)});
    }
    return result;
}

SymbolicSeries symbolic_series(const SymbolicCone& cone, Stop stop) {
    const Call call(stop);
    return collect_terms(cone, list_unimodular_cones(primitive_cone(cone.normals)));
}

}  // namespace ehrhart
