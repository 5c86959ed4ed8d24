#include "walk/vertex_plan.hpp"

#include <numeric>

#include "costs.hpp"
#include "runtime/call.hpp"

namespace ehrhart {
namespace {

// In codimension 2 a group is listed up to this index. Beyond it, remembered pairs are quicker.
constexpr Word kPairedIndex = 1 << 10;
// The values of a Fourier table of at most this length cost next to nothing.
constexpr int kShortPeriod = 1 << 8;
// The part of the pairs that are taken to be new, when there are many cones on few rows.
constexpr double kNewPairs = 0.02;

}  // namespace

VertexPlan::VertexPlan(const Rows& rows, const WalkShape& shape, const WalkJob* job)
    : rows_(rows),
      shape_(shape),
      job_(job),
      vectors_(shape.forms * vectors_for(shape.primes)),
      faces_(shape.codim, job ? job->primes : std::vector<std::uint32_t>(),
             job ? job->backend : "") {
    if (!job) return;
    const Word unity = job->unity;
    for (int j = 0; j < rows.count; ++j) offsets_.push_back(modulo(rows[j][rows.dim], unity));
    ones_.assign(rows.count, 1);
    for (const Rounding& rounding : job->roundings) {
        Call::tick(50 * rows.count);
        for (int j = 0; j < rows.count; ++j) {
            floors_.push_back(modulo(to_big(rounding.floors.at(j)), unity));
        }
    }
}

// For `count` products of R with Todd's series, each of which goes to a table.
double VertexPlan::series_nanoseconds(double count) const {
    const double size = shape_.codim + 1, dim = rows_.dim;
    const double once = dim * (std::min(dim, rows_.count - dim) / 2 + 8 + 2 * size) + 60 +
                        size * shape_.summands / shape_.forms;
    const double each =
        shape_.roundings * (dim + size * (12 + size / 4) + count * size * (8 + size / 2));
    return costs::kLaneProduct * vectors_ * (once + each);
}

double VertexPlan::take_characters(const std::vector<int>& columns) {
    const int exponent = characters.exponent;
    method = Method::characters, period = shape_.periodic ? exponent : 1;
    if (job_) {
        waves.clear(), phases.clear();
        int content = exponent;
        for (const Characters::Character& theta : characters.characters) {
            const auto pair = [&](const std::uint32_t* values) {
                return characters.pair(theta, columns.data(), values);
            };
            waves.push_back(shape_.periodic ? pair(offsets_.data()) : 0);
            if (content > 1 && waves.back() != 0) content = std::gcd(content, waves.back());
            const int total = theta.mirrored ? pair(ones_.data()) : 0;
            for (size_t first = 0; first < floors_.size(); first += rows_.count) {
                const int phase = pair(&floors_[first]);
                int opposite = -phase - total;
                while (opposite < 0) opposite += exponent;
                phases.push_back(phase), phases.push_back(opposite);
            }
        }
        period = exponent / content;
        for (int& wave : waves) wave = wave ? wave / content : 0;
    }
    const double count = std::min<double>(period, 2 * characters.characters.size() + 1);
    return series_nanoseconds(count - 0.5) +
           costs::kLaneProduct * vectors_ * characters.products(shape_.codim, shape_.roundings);
}

// A share turns its Fourier table into values once, in period^2 products. So it takes the
// characters of a long period only when they would have saved as much. This is what is still to be
// saved.
double VertexPlan::debt() {
    if (!job_ || period <= kShortPeriod) return 0;
    const double width = shape_.roundings * (shape_.codim + 1) * vectors_for(shape_.primes);
    return std::max(costs::kLaneProduct * period * period * width - saved_[period], 0.0);
}

template <class T>
double VertexPlan::assign(const Dictionary<T>& cell) {
    if (shape_.codim < 2 || cell.index == 1) {  // one nonzero entry needs an imprimitive normal
        characters.characters.clear(), characters.exponent = 1;
        return take_characters(cell.columns);
    }
    const double dim = cell.dim;
    double listing = 0, by_characters = INFINITY;
    if (cell.index < (shape_.codim == 2 ? kPairedIndex : kListedIndexLimit)) {
        characters.assign(cell, shape_.codim);
        listing = to_word(cell.index) * (costs::kElement + costs::kLaneEntry * dim) +
                  costs::kSmallEntry * cell.entries.size();
        if (shape_.unity % characters.exponent == 0) {
            by_characters = take_characters(cell.columns);
            if (debt() == 0 && by_characters < 8 * faces_.least_nanoseconds(dim, vectors_)) {
                return listing + by_characters;
            }
        }
    }
    const Big length = shape_.periodic ? Big(vertex_denominator(cell)) : Big(1);
    const double count = std::exp2(std::min(log2_abs(length), 100.0));
    double by_faces = series_nanoseconds(count);
    if (shape_.codim == 2) {
        const double pairs = dim * (dim - 1) / 2, shifts = count * shape_.roundings;
        const double bits = log2_abs(to_big(cell.index));
        const double fresh = faces_.set_up_nanoseconds(2, vectors_) + costs::kFace +
                             dedekind_nanoseconds(bits) + shifts * costs::kDedekindBit * bits;
        const double share = std::min(1.0, std::max(kNewPairs, 2 / (dim - 1) / (dim - 1)));
        by_faces +=
            pairs * (costs::kElement + costs::kLaneProduct * vectors_ * shifts + share * fresh);
    } else {
        by_faces += plan_faces(cell, count * shape_.roundings);
    }
    if (by_characters <= by_faces) {
        if (debt() > 0) saved_[period] += by_faces - by_characters;
        if (debt() == 0) return listing + by_characters;
    }
    if (job_ && length > kLongestPeriod) throw std::invalid_argument("a table is too long");
    method = shape_.codim == 2 ? Method::pairs : Method::faces;
    period = job_ ? to_word(length) : 1;
    return listing + by_faces;
}

template <class T>
double VertexPlan::plan_faces(const Dictionary<T>& cell, double shifts) {
    set_lattice(cell.columns);
    return faces_.plan(group_support(cell), to_big(cell.index), shifts, vectors_);
}

void VertexPlan::set_lattice(const std::vector<int>& labels) {
    labels_ = labels;
    Lattice& lattice = faces_.job.lattice;
    lattice.generators.resize(labels.size()), lattice.moduli.resize(labels.size());
    for (size_t i = 0; i < labels.size(); ++i) {
        const Numbers& row = rows_.fan.rows[labels[i]];
        lattice.generators[i].assign(row.begin(), row.begin() + rows_.dim);
    }
}

void VertexPlan::set_shifts() {
    faces_.job.shifts.clear();
    for (int m = 0; m < period; ++m) {
        for (const Rounding& rounding : job_->roundings) {
            Call::tick(100 * labels_.size());
            Numbers& shift = faces_.job.shifts.emplace_back();
            for (int j : labels_) {
                shift.push_back(to_number(to_big(rounding.floors[j]) + m * rows_[j][rows_.dim]));
            }
        }
    }
}

Residues VertexPlan::face_series(const std::vector<std::vector<Big>>& directions) {
    std::vector<int> facets(labels_.size());
    std::iota(facets.begin(), facets.end(), 0);
    faces_.job.corners.clear();
    for (const std::vector<Big>& x : directions)
        faces_.job.corners.push_back({facets, to_numbers(x)});
    set_shifts();
    return faces_.sum();
}

std::vector<std::uint32_t> VertexPlan::pair_series(int first, int second, const Big& index) {
    set_lattice({first, second});
    faces_.take_whole({0, 1}, index);
    return face_series({{1, 1}})[0];
}

template double VertexPlan::assign(const Dictionary<Small>&);
template double VertexPlan::assign(const Dictionary<Big>&);

}  // namespace ehrhart
