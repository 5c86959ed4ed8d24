// The forms of a job modulo the primes, and their directions at one vertex cone.
//
// A direction is kept as index * x, which needs no division. If it has a zero entry modulo some
// prime, the cone's term has a pole there. The sum over all cones is a polynomial in the form, so
// each cone may give its constant term in e at form + e r instead, for one auxiliary form r. That
// term is a combination of the numerators at e = 1, 2, ...
//
// If r vanishes there too, the prime is unlucky, and the caller starts again with other primes.
// They seed r, so that an edge on which both forms truly vanish does not fail every time.
#pragma once

#include "simd/lane_tables.hpp"

namespace ehrhart {

template <class V>
class Directions {
  public:
    // The cone's numerator at the form plus `step` times r.
    struct Evaluation {
        int form, step;
    };

    Directions(const WalkJob& job, const Rows& rows, std::vector<Field<V>>& fields,
               const LaneTables<V>& tables)
        : job_(job), rows_(rows), fields_(fields), tables_(tables), dim_(rows.dim) {
        for (const Form& form : job.forms) entries_.push_back(to_big(form.entries));
        std::uint64_t state = std::accumulate(job.primes.begin(), job.primes.end(), 0ul);
        std::vector<Big>& auxiliary = entries_.emplace_back();
        while (auxiliary.size() < dim_) {
            state = state * 6364136223846793005u + 1442695040888963407u;
            auxiliary.emplace_back(Word((state ^ state >> 29) >> 2));
        }
        for (const std::vector<Big>& entries : entries_) {
            if (entries.size() != dim_) throw std::invalid_argument("a form has the wrong length");
            for (const Field<V>& field : fields) {
                Call::tick(dim_ * effort(entries[0]));
                // The extra factor R is for the reduction of their sum with integer coefficients.
                for (const Big& n : entries)
                    residues_.push_back(field.multiply(field.from(n), field.radix));
            }
        }
    }

    template <class T>
    void assign(const Dictionary<T>& cell) {
        root_.assign(rows_, cell);
        evaluations.clear();
        for (size_t form = 0; form < job_.forms.size(); ++form) {
            const size_t at = add_evaluation(form, 0);
            bool regular = true;
            for (size_t block = 0; block < fields_.size(); ++block) {
                V* values = direction(at, block);
                evaluate(values, cell, form, block);
                values[dim_] = fields_[block].one,
                values[dim_ + 1] = product(fields_[block], values);
                regular &= !values[dim_ + 1].has_zero();
            }
            if (!regular) move_off_poles(cell, form);
        }
    }

    // dim entries, and then a numerator and a denominator that stand for 1 / their product.
    V* direction(size_t evaluation, size_t block) {
        return &directions_[(evaluation * fields_.size() + block) * (dim_ + 2)];
    }

    // The same directions as integers. No prime divides an entry.
    template <class T>
    std::vector<std::vector<Big>> exact(const Dictionary<T>& cell) {
        std::vector<std::vector<Big>> result;
        for (const Evaluation& evaluation : evaluations) {
            std::vector<Big> entries = entries_[evaluation.form];
            for (size_t t = 0; t < dim_; ++t) entries[t] += evaluation.step * entries_.back()[t];
            result.push_back(exact_direction(rows_, cell, entries));
            if (evaluation.step != 0) check_units(result.back(), job_.primes);
        }
        return result;
    }

    std::vector<Evaluation> evaluations;

  private:
    size_t add_evaluation(int form, int step) {
        evaluations.push_back({form, step});
        const size_t needed = evaluations.size() * fields_.size() * (dim_ + 2);
        if (directions_.size() < needed) directions_.resize(needed);
        return evaluations.size() - 1;
    }

    template <class T>
    void evaluate(V* x, const Dictionary<T>& cell, size_t form, size_t block) const {
        const Field<V>& field = fields_[block];
        const V* entries = &residues_[(form * fields_.size() + block) * dim_];
        const size_t dim = dim_;
        Call::tick((effort(cell.index) * root_.rows.size() + 8) * dim);
        if constexpr (std::is_same_v<T, Small>) {
            // The offset keeps a sum in [0, p R) if the |coefficients| sum to less than 2^31.
            if (std::uint64_t(cell.mask) * (root_.rows.size() + 1) < 1u << 31) {
                for (size_t c = 0; c < dim; ++c) x[c] = field.signed_offset();
                const V index = V::broadcast(cell.index);
                for (const auto& [t, c] : root_.columns) x[c] = x[c] + index * entries[t];
                for (const auto& [t, i] : root_.rows) {
                    const Small* row = cell.row(i);
                    const V entry = entries[t];
                    for (size_t c = 0; c < dim; ++c) {
                        x[c] = x[c] + V::signed_product(V::broadcast_low(row[c]), entry);
                    }
                }
                for (size_t c = 0; c < dim; ++c) x[c] = field.reduce(x[c]);
                return;
            }
        }
        for (size_t c = 0; c < dim; ++c) x[c] = V::zero();
        for (const auto& [t, c] : root_.columns) x[c] = field.from(cell.index) * entries[t];
        for (const auto& [t, i] : root_.rows) {
            for (size_t c = 0; c < dim; ++c) {
                x[c] = field.accumulate(x[c], field.from(cell.row(i)[c]), entries[t]);
            }
        }
        for (size_t c = 0; c < dim; ++c) x[c] = field.reduce(field.reduce(x[c]));
    }

    // In four chains, since each product has to wait for the one before it.
    V product(const Field<V>& field, const V* x) const {
        V chains[4] = {field.one, field.one, field.one, field.one};
        size_t c = 0;
        for (; c + 4 <= dim_; c += 4) {
            for (int n = 0; n < 4; ++n) chains[n] = field.multiply(chains[n], x[c + n]);
        }
        for (; c < dim_; ++c) chains[0] = field.multiply(chains[0], x[c]);
        return field.multiply(field.multiply(chains[0], chains[1]),
                              field.multiply(chains[2], chains[3]));
    }

    // Replaces the last evaluation by those at e = 1, ..., degree + 1.
    template <class T>
    void move_off_poles(const Dictionary<T>& cell, size_t form) {
        const size_t first = evaluations.size() - 1, primes = job_.primes.size();
        evaluations.back().step = 1;
        for (int step = 2; step <= job_.degree + 1; ++step) add_evaluation(form, step);
        std::vector<V> x(dim_), r(dim_);
        std::vector<Word> plain_x(dim_), plain_r(dim_), factors((job_.degree + 1) * primes);
        for (size_t block = 0; block < fields_.size(); ++block) {
            const Field<V>& field = fields_[block];
            evaluate(x.data(), cell, form, block);
            evaluate(r.data(), cell, job_.forms.size(), block);
            for (size_t l = 0, p = block * V::kLanes; l < V::kLanes && p < primes; ++l, ++p) {
                for (size_t c = 0; c < dim_; ++c) {
                    plain_x[c] = field.residues(x[c])[l], plain_r[c] = field.residues(r[c])[l];
                }
                const auto row =
                    constant_term_factors(plain_x, plain_r, job_.degree, job_.primes[p]);
                for (size_t i = 0; i < row.size(); ++i) factors[i * primes + p] = row[i];
            }
            for (int i = 0; i <= job_.degree; ++i) {
                V* values = direction(first + i, block);
                for (size_t c = 0; c < dim_; ++c) values[c] = x[c] = field.add(x[c], r[c]);
                values[dim_] = tables_.load(block, &factors[i * primes]),
                values[dim_ + 1] = field.one;
            }
        }
    }

    const WalkJob& job_;
    const Rows& rows_;
    std::vector<Field<V>>& fields_;
    const LaneTables<V>& tables_;
    size_t dim_;
    RootPlaces root_;
    std::vector<std::vector<Big>> entries_;  // of each form, and then of the auxiliary one
    std::vector<V> residues_, directions_;
};

}  // namespace ehrhart
