// The Accumulator on lanes of type V.
//
// V has kLanes unsigned 64-bit lanes, at kCost times the cost of AVX2, with + and -, and
//   a * b                    the product of the low 32 bits
//   signed_product(a, b)     the same, read as signed
//   broadcast_low(n)         n in the low 32 bits of each lane, and anything above them
//   a.high(), a.doubled(n)   a >> 32 and a << n
//   a.wrapped(c)             a - c if that is not negative; a < 2c, and c is p or p 2^32
//   a.has_zero(), zero(), broadcast(word), load(pointer), a.store(pointer)
#pragma once

#include "simd/cone_sum.hpp"

namespace ehrhart {

template <class V>
class LaneAccumulator : public Accumulator {
  public:
    explicit LaneAccumulator(const Job& job)
        : job_(job),
          slacks_(job),
          size_(job.codim + 1),
          width_(job.shifts.size() * size_),
          fields_(make_fields<V>(job.primes, job.codim)),
          todd_(size_),
          factor_(size_) {
        for (const Field<V>& field : fields_) {
            Call::tick(2000 + effort(slacks_.denominator));
            inverse_denominators_.push_back(field.invert(field.from(slacks_.denominator)));
        }
    }

    double vectors() const override { return V::kCost * fields_.size(); }

    void add_quadratic(const Face& face, const std::vector<Big>& excess) override {
        for (const Use& use : face.uses) {
            V* total = totals(use.corner);
            for (size_t block = 0; block < fields_.size(); ++block) {
                Field<V>& field = fields_[block];
                const V multiplicity = field.from(use.multiplicity);
                V scale = multiplicity;
                if (!excess.empty()) {
                    Call::tick(20 * excess.size() * (1 + mpz_size(excess[0].get_mpz_t())));
                    scale = field.multiply(scale, field.reciprocal(12));
                    for (V x : direction(field, use.corner, face.facets)) {
                        scale =
                            field.multiply(scale, field.multiply(x, inverse_denominators_[block]));
                    }
                }
                for (size_t shift = 0; shift < job_.shifts.size(); ++shift, total += size_) {
                    total[0] = field.add(total[0], multiplicity);
                    if (excess.empty()) continue;
                    total[2] =
                        field.add(total[2], field.multiply(scale, field.from(excess[shift])));
                }
            }
        }
    }

    void add_cone(const Face& face, const Cone& cone, Side side, const CostModel& model) override {
        const std::vector<Big> slacks = slacks_.at(face.facets);
        std::vector<Big> basis(cone.k * cone.k);
        for (int i = 0; i < cone.k * cone.k; ++i)
            basis[i] = cone.normals[i % cone.k * cone.k + i / cone.k];
        std::vector<V> on_basis;
        for (const Use& use : face.uses) {
            for (Field<V>& field : fields_) {
                Call::tick(effort(cone.dual_index) * cone.k * cone.k);
                const std::vector<V> x = direction(field, use.corner, face.facets);
                for (int j = 0; j < cone.k; ++j)
                    on_basis.push_back(field.combine(&basis[j * cone.k], x.data(), cone.k));
            }
        }
        std::vector<V> missing;
        for (size_t s = 0; s < face.uses.size() * fields_.size(); ++s)
            missing.push_back(fields_[s % fields_.size()].one);
        for (Word attempt = 1;; ++attempt) {
            Shifts shifts(cone, slacks, slacks_.denominator);
            ConeSum<V> sum(fields_, on_basis, shifts, cone.k, job_.codim, side, attempt);
            if (face.branches.empty()) decompose(cone, side, model, sum);
            for (const Branch& branch : face.branches) decompose(branch, cone.k, side, model, sum);
            if (add_sum(face, cone.dual_index, fractional_parts(slacks), sum, missing)) return;
        }
    }

    Residues finish() override {
        Residues result;
        const size_t count = job_.primes.size();
        for (auto& [corner, total] : totals_) {
            const std::vector<int>& facets = job_.corners[corner].facets;
            const std::vector<Big> fractions = fractional_parts(slacks_.at(facets));
            std::vector<std::uint32_t>& residues = result[corner];
            residues.resize(width_ * count);
            for (size_t block = 0; block < fields_.size(); ++block) {
                V* series = &total[block * width_];
                multiply_facets(series, block, direction(fields_[block], corner, facets), fractions,
                                false);
                for (size_t n = 0; n < width_; ++n) {
                    const size_t first = block * V::kLanes;
                    std::copy_n(fields_[block].residues(series[n]).begin(),
                                std::min<size_t>(V::kLanes, count - first),
                                &residues[n * count + first]);
                }
            }
        }
        return result;
    }

  private:
    V* totals(int corner) {
        return totals_.try_emplace(corner, fields_.size() * width_, V::zero()).first->second.data();
    }

    std::vector<V> direction(const Field<V>& field, int number,
                             const std::vector<int>& facets) const {
        const Corner& corner = job_.corners.at(number);
        std::vector<V> x;
        x.reserve(facets.size());
        for (int facet : facets) {
            const auto at = std::lower_bound(corner.facets.begin(), corner.facets.end(), facet);
            if (at == corner.facets.end() || *at != facet)
                throw std::invalid_argument("a face leaves its corner");
            x.push_back(field.from(corner.direction.at(at - corner.facets.begin())));
        }
        return x;
    }

    std::vector<Big> fractional_parts(std::vector<Big> slacks) const {
        for (Big& slack : slacks) slack = modulo(slack, slacks_.denominator);
        return slacks;
    }

    // Multiplies or divides each shift's series by the product of tau_i(z x_i), which is the
    // centred Todd series times exp(z sum_i (1/2 - fraction_i) x_i).
    void multiply_facets(V* series, size_t block, const std::vector<V>& x,
                         const std::vector<Big>& fractions, bool inverted) {
        Field<V>& field = fields_[block];
        field.centred_todd(todd_.data(), x.data(), x.size(), inverted);
        V centre = V::zero();
        for (V value : x) centre = field.add(centre, value);
        centre = field.multiply(centre, field.reciprocal(2));
        for (size_t shift = 0; shift < job_.shifts.size(); ++shift, series += size_) {
            Call::tick(size_ * size_ + effort(slacks_.denominator) * x.size());
            const V moved = field.combine(fractions.data() + shift * x.size(), x.data(), x.size());
            const V rate =
                field.subtract(centre, field.multiply(moved, inverse_denominators_[block]));
            field.exponential(factor_.data(), inverted ? field.negate(rate) : rate);
            field.multiply_even(factor_.data(), todd_.data());
            field.multiply_series(series, factor_.data());
        }
    }

    // T_I = index * prod x_i * z^k * (the sum over the cone). It is added in the lanes where
    // `missing` is 1 and the sum has a denominator. Returns whether none is missing any more.
    bool add_sum(const Face& face, const Big& index, const std::vector<Big>& fractions,
                 ConeSum<V>& sum, std::vector<V>& missing) {
        bool complete = true;
        size_t s = 0;
        for (const Use& use : face.uses) {
            V* total = totals(use.corner);
            for (size_t block = 0; block < fields_.size(); ++block, ++s) {
                Field<V>& field = fields_[block];
                const std::vector<V> x = direction(field, use.corner, face.facets);
                V scale = field.multiply(field.from(use.multiplicity), field.from(index));
                for (V value : x) scale = field.multiply(scale, value);
                const V unlucky = field.where_zero(sum.denominator(s));
                const V rest = field.multiply(missing[s], unlucky);
                scale = field.multiply(scale, field.subtract(missing[s], rest));
                scale = field.multiply(scale, field.invert(field.add(sum.denominator(s), unlucky)));
                missing[s] = rest, complete &= !field.subtract(field.one, rest).has_zero();
                V* series = sum.numerators(s);
                multiply_facets(series, block, x, fractions, true);
                for (size_t n = 0; n < width_; ++n, ++total)
                    *total = field.add(*total, field.multiply(scale, series[n]));
            }
        }
        return complete;
    }

    const Job& job_;
    ShiftRows slacks_;
    size_t size_, width_;  // of one series, and of the series of all shifts
    std::vector<Field<V>> fields_;
    std::vector<V> inverse_denominators_, todd_, factor_;
    std::map<int, std::vector<V>> totals_;  // for each corner, at block * width
};

}  // namespace ehrhart
