// The signed sum over the leaves of one cone, for several directions x and blocks of primes.
#pragma once

#include "simd/frames.hpp"
#include "simd/leaf_sum.hpp"
#include "simd/moment_sum.hpp"

namespace ehrhart {

// The sum is regular at x, but a leaf has a pole there if x vanishes on one of its rays (truly, or
// only modulo a prime). Then the leaf gives its constant term in e at x + e r instead, for one
// auxiliary form r. The result does not depend on r.
//
// If r vanishes on that ray too, the denominator of that lane alone becomes 0, and another attempt
// must serve it. r is (1, t, t^2, ...), and t runs through all residues with the attempts. Modulo a
// prime a ray is not 0, so it rules out fewer than k of over 2^30 values, and on average one.
template <class V>
class ConeSum : public Visitor {
  public:
    // `directions` has, for each direction and block, the k values of x on the lattice basis.
    ConeSum(std::vector<Field<V>>& fields, const std::vector<V>& directions, Shifts& shifts, int k,
            int codim, Side side, Word attempt)
        : fields_(fields),
          shifts_(shifts),
          leaf_(k, codim, side, shifts),
          k_(k),
          codim_(codim),
          sums_(directions.size() / k),
          width_(shifts.count() * (codim + 1)),
          frames_(fields, directions, k),
          auxiliary_frames_(fields, auxiliary_form(fields, k, attempt), k),
          numerators_(sums_ * width_, V::zero()),
          forms_(k),
          auxiliary_(k),
          term_(width_) {
        for (Field<V>& field : fields)
            inverse_q_.push_back(field.invert(field.from(shifts.denominator())));
        for (size_t s = 0; s < sums_; ++s) denominators_.push_back(fields[s % fields.size()].one);
    }

    void change_frame(const FrameChange<Word>& change) override { follow(change); }
    void change_frame(const FrameChange<Big>& change) override { follow(change); }
    void visit(const Leaf<Word>& leaf) override { add(leaf); }
    void visit(const Leaf<Big>& leaf) override { add(leaf); }

    // z^k times the sum over the cone is numerators(s) / denominator(s), one series for each shift.
    V* numerators(size_t s) { return &numerators_[s * width_]; }
    V denominator(size_t s) const { return denominators_[s]; }

  private:
    static std::vector<V> auxiliary_form(const std::vector<Field<V>>& fields, int k, Word attempt) {
        constexpr Word kStep = 1'000'000'007;  // below all the primes
        std::vector<V> values(fields.size() * k);
        for (size_t block = 0; block < fields.size(); ++block)
            fields[block].powers(&values[block * k], fields[block].from(attempt * kStep), k);
        return values;
    }

    template <class T>
    void follow(const FrameChange<T>& change) {
        shifts_.change_frame(change);
        frames_.follow(change.forms, change.from, change.to);
        auxiliary_frames_.follow(change.forms, change.from, change.to);
    }

    template <class T>
    void add(const Leaf<T>& leaf) {
        leaf_.assign(leaf);
        by_moments_ = leaf.spread > 0;
        if constexpr (std::is_same_v<T, Word>) {
            if (by_moments_) moments().assign(leaf, leaf_.box());
        }
        const V* on_basis = frames_.at(leaf.frame);
        for (size_t s = 0, block = 0; s < sums_;
             ++s, on_basis += k_, block = block + 1 < fields_.size() ? block + 1 : 0) {
            const Field<V>& field = fields_[block];
            const V denominator = term(leaf, block, on_basis);
            const V common = leaf.sign > 0 ? denominators_[s] : field.negate(denominators_[s]);
            V* total = numerators(s);
            for (size_t n = 0; n < width_; ++n) {
                total[n] = field.reduce(total[n] * denominator + term_[n] * common);  // 2 p^2 < p R
            }
            denominators_[s] = field.multiply(denominators_[s], denominator);
        }
    }

    MomentSum<V>& moments() {
        if (!moments_) moments_.reset(new_moment_sum<V>(k_, codim_, fields_, inverse_q_, shifts_));
        return *moments_;
    }

    // Leaves the leaf's numerators in term_, and returns their denominator.
    template <class T>
    V term(const Leaf<T>& leaf, size_t block, const V* on_basis) {
        if (by_moments_) {
            const V denominator = moments_->fraction(term_.data(), block, on_basis);
            if (!denominator.has_zero()) return denominator;
        }
        Field<V>& field = fields_[block];
        leaf_.forms(forms_.data(), field, leaf, on_basis);
        V denominator = forms_[0];
        for (int i = 1; i < k_; ++i) denominator = field.multiply(denominator, forms_[i]);
        if (!denominator.has_zero()) {
            leaf_.numerators(term_.data(), field, forms_.data(), inverse_q_[block]);
            return denominator;
        }
        const V* auxiliary = auxiliary_frames_.at(leaf.frame) + block * k_;
        leaf_.forms(auxiliary_.data(), field, leaf, auxiliary);
        denominator = expand_poles(field);
        sample(block, on_basis, auxiliary);
        constant_term(field);
        return by_moments_ ? field.multiply(denominator, moments_->scale(block)) : denominator;
    }

    // With m rays that x may vanish on, e^m / prod_i (forms[i] + e auxiliary[i]) is a power series.
    // Leaves it in poles_, up to e^m and times the denominator that is returned.
    V expand_poles(const Field<V>& field) {
        size_t m = 0;
        for (int i = 0; i < k_; ++i) m += forms_[i].has_zero();
        poles_.assign(m + 1, V::zero());
        poles_[0] = field.one;
        V denominator = field.one;
        for (int i = 0; i < k_; ++i) {
            V lead = forms_[i], slope = auxiliary_[i];
            if (lead.has_zero()) {
                // e / (e r) = 1 / r in the lanes where the form is zero; e / (form + e r) in the
                // rest.
                const V zero = field.where_zero(lead), rest = field.subtract(field.one, zero);
                lead = field.add(lead, field.multiply(zero, slope));
                slope = field.multiply(rest, slope);
                for (size_t n = m + 1; n-- > 0;) {
                    poles_[n] =
                        field.reduce(poles_[n] * zero + (n ? poles_[n - 1] : V::zero()) * rest);
                }
            }
            // Divide by lead + e slope. Coefficient n is over lead^(n+1), and then over lead^(m+1).
            slope = field.negate(slope);
            V power = lead;
            for (size_t n = 1; n <= m; ++n, power = field.multiply(power, lead)) {
                poles_[n] = field.reduce(poles_[n] * power + poles_[n - 1] * slope);
            }
            denominator = field.multiply(denominator, power);
            power = lead;
            for (size_t n = m; n-- > 0; power = field.multiply(power, lead)) {
                poles_[n] = field.multiply(poles_[n], power);
            }
        }
        return denominator;
    }

    // Leaves the numerators at e = 0, ..., codim in samples_.
    void sample(size_t block, const V* on_basis, const V* auxiliary) {
        Field<V>& field = fields_[block];
        samples_.resize((codim_ + 1) * width_);
        moved_.assign(on_basis, on_basis + k_);
        for (int e = 0; e <= codim_; ++e) {
            if (by_moments_) {
                moments_->fraction(&samples_[e * width_], block, moved_.data());
            } else {
                leaf_.numerators(&samples_[e * width_], field, forms_.data(), inverse_q_[block]);
            }
            for (int i = 0; i < k_; ++i) {
                forms_[i] = field.add(forms_[i], auxiliary_[i]);
                moved_[i] = field.add(moved_[i], auxiliary[i]);
            }
        }
    }

    // The numerator has degree at most `codim` in e, so by Newton's formula it is the sum of its
    // j-th differences at 0 times binomial(e, j). Leaves the constant term's numerator in term_.
    void constant_term(const Field<V>& field) {
        std::fill(term_.begin(), term_.end(), V::zero());
        for (int j = 0; j <= codim_; ++j) {
            const V share = field.multiply(poles_.back(), field.inverse_factorials[j]);
            for (size_t n = 0; n < width_; ++n)
                term_[n] = field.accumulate(term_[n], share, samples_[n]);
            for (size_t n = 0; n < (codim_ - j) * width_; ++n) {
                samples_[n] = field.subtract(samples_[n + width_], samples_[n]);
            }
            const V root = field.from(Word(-j));  // times e - j
            for (size_t n = poles_.size(); n-- > 0;) {
                poles_[n] =
                    field.add(field.multiply(poles_[n], root), n ? poles_[n - 1] : V::zero());
            }
        }
        for (V& coefficient : term_) coefficient = field.reduce(coefficient);
    }

    std::vector<Field<V>>& fields_;
    Shifts& shifts_;
    LeafSum<V> leaf_;
    int k_, codim_;
    size_t sums_, width_;
    Frames<V> frames_;
    LazyFrames<V> auxiliary_frames_;
    std::unique_ptr<MomentSum<V>> moments_;
    bool by_moments_ = false;
    std::vector<V> numerators_, denominators_, inverse_q_;
    std::vector<V> forms_, auxiliary_, term_, poles_, samples_, moved_;
};

}  // namespace ehrhart
