#include "walk/simplex_sum.hpp"

#include <numeric>

#include "arithmetic/modular.hpp"
#include "costs.hpp"
#include "runtime/call.hpp"
#include "walk/vertex_plan.hpp"

namespace ehrhart {

// The mean number of divisions in Euclid's algorithm on 31 bits.
constexpr double kInversionSteps = 18;

SimplexSum::SimplexSum(const Rows& rows, const WalkShape& shape, const WalkJob* job)
    : rows_(rows),
      shape_(shape),
      job_(job),
      dim_(rows.dim - 1),
      faces_(shape.codim, job ? job->primes : std::vector<std::uint32_t>(),
             job ? job->backend : ""),
      numerators_(dim_),
      facets_(rows, job && job->placement.interior) {}

// The edges, times the period, are lattice vectors. `multiple` is the period times the index.
void SimplexSum::set_lattice(const Big& multiple) {
    Lattice& lattice = faces_.job.lattice;
    lattice.generators.resize(dim_ + 1), lattice.moduli.resize(dim_ + 1);
    Big entry;
    for (int c = 0; c <= dim_; ++c) {
        Call::tick(10 * effort(multiple) * dim_);
        lattice.generators[c].resize(dim_);
        for (int i = 0; i < dim_; ++i) {
            entry = facets_.forms[c][i];
            divide_exactly(entry, facets_.contents[c]);
            lattice.generators[c][i] = to_number(entry);
        }
        lattice.moduli[c] = to_number(multiple / abs(facets_.direction[c]));
    }
}

template <class T>
double SimplexSum::add(const Dictionary<T>& cell) {
    Big product = 1, period = 1;
    for (int label : cell.columns) {
        const Big& q = rows_[label][dim_];
        if (q != 1) product *= q, period = lcm(period, q);
    }
    if (shape_.codim == 0) {
        volumes_[product] += cell.index;
        return costs::kCell;
    }
    facets_.find_open(cell);
    const double size = cell.dim, vectors = vectors_for(shape_.primes);
    // Each entry of the forms is found, tested for its content, divided by it, and converted.
    const double forms = 4 * costs::kBigEntry * size * size;
    double by_points = INFINITY, by_faces = forms + faces_.least_nanoseconds(size, vectors);
    if (shape_.integral && numerators_.admits(to_big(cell.index), period)) {
        by_points = costs::kCell + costs::kLaneEntry * size * cell.entries.size() +
                    to_word(cell.index) * (costs::kElement + 2 * costs::kLaneEntry * size);
    }
    if (by_points > 2 * by_faces) {
        facets_.find_forms(cell);
        set_lattice(period * cell.index);
        std::vector<int> all(cell.dim);
        std::iota(all.begin(), all.end(), 0);
        const double shifts = shape_.periodic ? std::exp2(std::min(log2_abs(period), 100.0)) : 1;
        by_faces = faces_.plan(all, 0, shifts, vectors) + forms +
                   shape_.primes * costs::kWordStep * (kInversionSteps + shifts * shape_.codim);
        if (by_faces < by_points) {
            if (job_ && shape_.periodic && period > kLongestPeriod) {
                throw std::invalid_argument("a table is too long");
            }
            if (job_) add_faces(to_big(cell.index), product, shape_.periodic ? to_word(period) : 1);
            return by_faces;
        }
    }
    if (job_) {
        std::vector<int> denominators;
        for (int label : cell.columns) denominators.push_back(to_word(rows_[label][dim_]));
        numerators_.add(cell, denominators, facets_.open);
    }
    return by_points;
}

void SimplexSum::set_shifts(int period) {
    const Placement& placement = job_->placement;
    const Big start = to_big(placement.start), denominator = to_big(placement.denominator);
    const std::vector<Big> translation = to_big(placement.translation);
    // The slack of facet c is shifted by (first[c] + m step[c]) / (denominator * content).
    std::vector<Big> first, step;
    Big common = 1;
    for (size_t c = 0; c < facets_.forms.size(); ++c) {
        first.push_back(facets_.forms[c][dim_] * start),
            step.push_back(facets_.forms[c][dim_] * denominator);
        for (size_t i = 0; i < translation.size(); ++i)
            first[c] -= facets_.forms[c].at(i) * translation[i];
        const Big divisor = denominator * facets_.contents[c];
        common =
            lcm(common, divisor / gcd(divisor, period > 1 ? gcd(first[c], step[c]) : first[c]));
    }
    check_units({common}, job_->primes);
    faces_.job.denominator = to_number(common);
    faces_.job.shifts.assign(period, {});
    for (int m = 0; m < period; ++m) {
        Call::tick(10 * effort(common) * facets_.forms.size());
        for (size_t c = 0; c < facets_.forms.size(); ++c) {
            const Big shift =
                (first[c] + m * step[c]) * common / (denominator * facets_.contents[c]);
            faces_.job.shifts[m].push_back(to_number(shift));
        }
    }
}

// The count is (index / product) sum_k W_k(direction / index) n^(dim - k) / (dim - k)!.
void SimplexSum::add_faces(const Big& index, const Big& product, int period) {
    const std::vector<std::uint32_t>& primes = job_->primes;
    check_units({index, product}, primes), check_units(facets_.direction, primes);
    set_shifts(period);
    std::vector<int> all(facets_.direction.size());
    std::iota(all.begin(), all.end(), 0);
    faces_.job.corners.assign(1, {all, to_numbers(facets_.direction)});
    const std::vector<std::uint32_t> series = faces_.sum().at(0);
    std::vector<std::uint64_t>& table = tables_[period];
    table.resize(series.size());
    const size_t size = job_->codim + 1;
    for (size_t p = 0; p < primes.size(); ++p) {
        const Word prime = primes[p], g = modulo(index, prime), q = modulo(product, prime);
        const Word inverse = inverse_modulo(g * q, prime), step = inverse * q % prime;
        Word scale = inverse * g % prime * g % prime;
        for (size_t k = 0; k < size; ++k, scale = scale * step % prime) {
            for (size_t at = k * primes.size() + p; at < table.size(); at += size * primes.size()) {
                table[at] = (table[at] + series[at] * scale) % prime;
            }
        }
    }
}

void SimplexSum::finish(WalkSum& result) {
    const std::vector<std::uint32_t>& primes = job_->primes;
    const size_t size = job_->codim + 1;
    for (const auto& [product, index] : volumes_) {
        Call::tick(primes.size() * (300 + effort(product)));
        std::vector<std::uint64_t>& table = tables_[1];
        table.resize(primes.size());
        for (size_t p = 0; p < primes.size(); ++p) {
            const Word prime = primes[p];
            table[p] =
                (table[p] + modulo(index, prime) * inverse_modulo(modulo(product, prime), prime)) %
                prime;
        }
    }
    for (size_t p = 0; p < primes.size(); ++p) {
        const Word prime = primes[p];
        Word scale = 1;
        for (int i = 2; i <= dim_; ++i) scale = scale * i % prime;
        scale = inverse_modulo(scale, prime);
        for (size_t k = 0; k < size; scale = scale * (dim_ - k++) % prime) {
            for (auto& [period, table] : tables_) {
                for (size_t at = k * primes.size() + p; at < table.size();
                     at += size * primes.size()) {
                    table[at] = table[at] * scale % prime;
                }
            }
        }
    }
    numerators_.add_to(tables_, *job_);
    result.tables = std::move(tables_);
    result.poles.resize(primes.size());
}

}  // namespace ehrhart
