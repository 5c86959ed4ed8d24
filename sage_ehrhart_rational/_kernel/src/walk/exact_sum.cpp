// Up to z^2 the series of a set of facets, with the direction x and the shifted slacks y, is
//   W_1 = sum_j x_j (1/2 - {y_j}),   W_2 = W_1^2 / 2 - sum_j x_j^2 / 24 + sum_(i < j) c_ij x_i x_j,
// where c_ij is a Dedekind sum.
#include <unordered_map>

#include "costs.hpp"
#include "exact_walk.hpp"
#include "runtime/call.hpp"
#include "sums/dedekind.hpp"
#include "sums/face_sum.hpp"
#include "walk/simplex_facets.hpp"

namespace ehrhart {
namespace {

using Fraction = mpq_class;
using Series = std::vector<Fraction>;

constexpr size_t kMostRememberedPairs = 1 << 18;

struct UnluckyForm {};

Fraction fraction(const Big& numerator, const Big& denominator) {
    Call::tick(10 * effort(denominator));
    Fraction result(numerator, denominator);
    result.canonicalize();
    return result;
}

// A closed half-space: normal . p + shift >= 0, with a primitive normal.
struct HalfSpace {
    // From a form on (x, 1 / scale), over a divisor that makes its normal primitive.
    HalfSpace(const Big* form, int dim, const Big& divisor, const Big& scale,
              const std::vector<Big>& placement) {
        Big moved;
        for (int i = 0; i < dim; ++i) {
            normal.push_back(form[i] / divisor);
            if (placement.size() > 2) add_product(moved, form[i], placement.at(2 + i));
        }
        shift = fraction(form[dim] * placement[0] - moved * scale, placement[1] * divisor * scale);
        const Big rest = modulo(shift.get_num(), shift.get_den());
        sawtooth = fraction(shift.get_den() - 2 * rest, 2 * shift.get_den());
    }

    // An integer vector on which the normal is 1. It ends where the rest is zero.
    const std::vector<Big>& step() {
        if (!step_.empty()) return step_;
        for (Big common, s, t; common != 1;) {
            const Big& next = normal[step_.size()];
            Call::tick(20 * effort(next) * (1 + step_.size()));
            common = extended_gcd(common, next, s, t);
            for (Big& entry : step_) entry *= s;
            step_.push_back(t);
        }
        return step_;
    }

    std::vector<Big> normal;
    Fraction shift, sawtooth;  // 1/2 - {shift}

  private:
    std::vector<Big> step_;
};

// The slack vectors of two facets are those with y_2 = h y_1 modulo their index.
Fraction pair_term(HalfSpace& first, const HalfSpace& second) {
    Big h, index;
    const std::vector<Big>& step = first.step();
    for (size_t i = 0; i < step.size(); ++i) add_product(h, step[i], second.normal[i]);
    for (size_t i = 0; i < first.normal.size() && index != 1; ++i) {
        Call::tick(20 * effort(h));
        index = gcd(index, second.normal[i] - h * first.normal[i]);
    }
    if (index == 1) return 0;
    h = modulo(h, index);
    const Big common = lcm(first.shift.get_den(), second.shift.get_den());
    const std::vector<Big> slacks{Fraction(first.shift * common).get_num(),
                                  Fraction(second.shift * common).get_num()};
    return fraction(dedekind_excess(h, index, slacks, common).at(0), 12 * common * common);
}

// A sum that adds terms of like length, as their denominators are unrelated.
class BalancedSum {
  public:
    void add(Series series) {
        partial_.push_back(std::move(series));
        for (size_t count = ++count_; count % 2 == 0; count /= 2) merge();
    }

    Series total() {
        while (partial_.size() > 1) merge();
        return partial_.at(0);
    }

  private:
    void merge() {
        for (size_t k = 0; k < partial_.back().size(); ++k) {
            Call::tick(10 * effort(partial_.back()[k].get_den()));
            partial_[partial_.size() - 2][k] += partial_.back()[k];
        }
        partial_.pop_back();
    }

    std::vector<Series> partial_;
    size_t count_ = 0;
};

class ExactVisitor : public CellVisitor {
  public:
    ExactVisitor(const ExactJob& job, const Rows& rows)
        : job_(job),
          rows_(rows),
          dim_(rows.dim - job.simplices),
          scale_(to_big(job.scale)),
          form_(to_big(job.form)),
          placement_{to_big(job.placement.start), to_big(job.placement.denominator)},
          factorials_(job.codim + 1) {
        for (const Number& u : job.placement.translation) placement_.push_back(to_big(u));
        for (int k = 0; k <= job.codim; ++k) mpz_fac_ui(factorials_[k].get_mpz_t(), dim_ - k);
        if (job.simplices) simplex_.emplace(rows, job.placement.interior);
    }

    double visit(const Dictionary<Small>& cell) override { return add(cell); }
    double visit(const Dictionary<Big>& cell) override { return add(cell); }

    void finish(ExactSum& result) {
        const Series total = sum_.total();
        for (size_t k = 0; k < total.size(); ++k) {
            const Fraction value = total[k] / factorials_[k];
            result.numerators.push_back(to_number(value.get_num()));
            result.denominators.push_back(to_number(value.get_den()));
        }
    }

  private:
    // A row of the fan. Its form is `factor` times its half-space's, which is reversed if it is
    // open.
    struct Row {
        HalfSpace space;
        Big factor;
    };

    template <class T>
    double add(const Dictionary<T>& cell) {
        new_pairs_ = 0;
        sum_.add(simplex_ ? of_simplex(cell) : of_cone(cell));
        const double bits = log2_abs(to_big(cell.index)), pairs = job_.codim < 2 ? 0 : dim_ * dim_;
        return costs::kCone + costs::kFace * (job_.codim + new_pairs_) + costs::kBigEntry * pairs +
               new_pairs_ * dedekind_nanoseconds(bits);
    }

    // W_0, ..., W_codim. `pair(i, j)` gives c_ij.
    template <class Pair>
    Series series(const std::vector<HalfSpace*>& spaces, const std::vector<Big>& x, Pair pair) {
        Series result(job_.codim + 1);
        result[0] = 1;
        if (job_.codim == 0) return result;
        Big squares;
        for (size_t j = 0; j < x.size(); ++j) {
            Call::tick(10 * effort(x[j]) * (1 + j));
            result[1] += spaces[j]->sawtooth * x[j];
            if (job_.codim == 1) continue;
            add_product(squares, x[j], x[j]);
            Fraction row;
            for (size_t i = 0; i < j; ++i) {
                if (const Fraction& term = pair(i, j); term != 0) row += term * x[i];
            }
            result[2] += row * x[j];
        }
        if (job_.codim == 2) result[2] += result[1] * result[1] / 2 - fraction(squares, 24);
        return result;
    }

    // The term of codimension k is (index / prod q) W_k(direction / index).
    template <class T>
    Series of_simplex(const Dictionary<T>& cell) {
        std::vector<HalfSpace> facets;
        std::vector<HalfSpace*> spaces;
        if (job_.codim > 0) {
            simplex_->find_open(cell), simplex_->find_forms(cell);
            for (int c = 0; c <= dim_; ++c) {
                facets.emplace_back(simplex_->forms[c].data(), dim_, simplex_->contents[c], 1,
                                    placement_);
            }
            for (HalfSpace& facet : facets) spaces.push_back(&facet);
        }
        Series result = series(spaces, simplex_->direction, [&](int i, int j) {
            return ++new_pairs_, pair_term(facets[i], facets[j]);
        });
        Big product = 1;
        for (int label : cell.columns) product *= rows_[label][dim_];
        Fraction scale = fraction(to_big(cell.index), product);
        for (Fraction& term : result) term *= scale, scale /= to_big(cell.index);
        return result;
    }

    // The term of codimension k is W_k(x) (x . b)^(dim - k) / (index prod x), whatever scales x.
    template <class T>
    Series of_cone(const Dictionary<T>& cell) {
        std::vector<Big> x = exact_direction(rows_, cell, form_);
        Big rate, product = to_big(cell.index);
        std::vector<HalfSpace*> spaces;
        for (int c = 0; c < dim_; ++c) {
            Call::tick(effort(product));
            if (x[c] == 0) throw UnluckyForm();
            add_product(rate, x[c], rows_[cell.columns[c]][dim_]);
            product *= x[c];
            Row& own = row(cell.columns[c]);
            x[c] *= own.factor;
            spaces.push_back(&own.space);
        }
        if (pairs_.size() > kMostRememberedPairs) pairs_.clear();
        Series result = series(spaces, x, [&](int i, int j) -> const Fraction& {
            const auto [low, high] = std::minmax(cell.columns[i], cell.columns[j]);
            const auto [at, is_new] = pairs_.try_emplace(std::uint64_t(low) << 32 | high);
            if (is_new) ++new_pairs_, at->second = pair_term(*spaces[i], *spaces[j]);
            return at->second;
        });
        const Fraction vertex = fraction(rate, scale_);
        Big numerator, denominator;
        mpz_pow_ui(numerator.get_mpz_t(), vertex.get_num_mpz_t(), dim_ - job_.codim);
        mpz_pow_ui(denominator.get_mpz_t(), vertex.get_den_mpz_t(), dim_ - job_.codim);
        Fraction scale = fraction(numerator, denominator * product);
        for (int k = job_.codim; k >= 0; --k, scale *= vertex) result[k] *= scale;
        return result;
    }

    Row& row(int label) {
        const auto known = known_rows_.find(label);
        if (known != known_rows_.end()) return known->second;
        Big factor;
        for (int i = 0; i < dim_ && factor != 1; ++i) factor = gcd(factor, rows_[label][i]);
        if (job_.placement.interior || rows_.sides[label] < 0) factor = -factor;
        const HalfSpace space(rows_[label], dim_, factor, scale_, placement_);
        return known_rows_.emplace(label, Row{space, factor}).first->second;
    }

    const ExactJob& job_;
    const Rows& rows_;
    const int dim_;  // of the polytope
    const Big scale_;
    const std::vector<Big> form_;
    std::vector<Big> placement_;  // the start, the denominator, and the translation if there is one
    std::vector<Big> factorials_;
    std::optional<SimplexFacets> simplex_;
    std::unordered_map<int, Row> known_rows_;
    std::unordered_map<std::uint64_t, Fraction> pairs_;
    double new_pairs_ = 0;
    BalancedSum sum_;
};

}  // namespace

ExactSum sum_exactly(const ExactJob& job, const Share& share, Stop stop) {
    const Call call(stop);
    const int dim = job.fan.dim - job.simplices;
    if (dim < 1 || job.codim < 0 || job.codim > std::min(dim, 2) || share.cells.empty() ||
        to_big(job.scale) < 1 || to_big(job.placement.denominator) < 1) {
        throw std::invalid_argument("the dimension, the codimension or a scale is out of range");
    }
    const Rows rows(job.fan);
    ExactSum result;
    try {
        ExactVisitor visitor(job, rows);
        Traversal traversal = traverse(rows, share, visitor);
        visitor.finish(result);
        result.cones = traversal.cones, result.left = std::move(traversal.left);
    } catch (const UnluckyForm&) {
        result.unlucky = true;
    }
    return result;
}

}  // namespace ehrhart
