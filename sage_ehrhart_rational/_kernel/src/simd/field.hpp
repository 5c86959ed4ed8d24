// Arithmetic and power series modulo several primes at once, one prime in each 64-bit lane of V.
//
// Primes lie in (2^30, 2^31). A residue a is stored as a R mod p, in [0, p), with R = 2^32
// (Montgomery). A wide value is an unreduced sum of products, kept below p R.
#pragma once

#include "simd/prelude.hpp"

namespace ehrhart {

template <class V>
class Field {
  public:
    using Lanes = std::array<std::uint64_t, V::kLanes>;

    Field(const Lanes& lanes, int codim) : primes(lanes), codim_(codim) {
        Lanes negated_inverse, square;
        for (int l = 0; l < V::kLanes; ++l) {
            const std::uint32_t prime = primes[l];
            std::uint32_t inverse = prime;
            for (int step = 0; step < 4; ++step) inverse *= 2 - prime * inverse;
            negated_inverse[l] = std::uint32_t(-inverse);
            square[l] = -std::uint64_t(prime) % prime;
        }
        p_ = V::load(primes.data());
        negated_inverse_ = V::load(negated_inverse.data());
        radix = V::load(square.data());
        high_p_ = p_.doubled(32), half_high_p_ = p_.doubled(31);
        one = reduce(radix);
        tabulate();
    }

    V reduce(V wide) const { return (wide + wide * negated_inverse_ * p_).high().wrapped(p_); }
    V add(V a, V b) const { return (a + b).wrapped(p_); }
    V negate(V a) const { return (p_ - a).wrapped(p_); }
    V subtract(V a, V b) const { return (a + p_ - b).wrapped(p_); }
    V multiply(V a, V b) const { return reduce(a * b); }
    V accumulate(V wide, V a, V b) const { return (wide + a * b).wrapped(high_p_); }

    // The wide sum of a[i] b[i]. Two products more keep a wide value below 2 p R.
    V inner(const V* a, const V* b, int count) const {
        V wide = count % 2 ? a[0] * b[0] : V::zero();
        for (int i = count % 2; i < count; i += 2)
            wide = accumulate(wide + a[i] * b[i], a[i + 1], b[i + 1]);
        return wide;
    }

    // Added to a sum of signed products, this keeps it in [0, p R) if the |coefficients| sum to
    // less than 2^31.
    V signed_offset() const { return half_high_p_; }

    V power(V a, int exponent) const {
        V result = one;
        for (; exponent > 0; exponent /= 2, a = multiply(a, a)) {
            if (exponent % 2) result = multiply(result, a);
        }
        return result;
    }

    V from(std::int32_t n) const { return from(Word(n)); }

    V from(Word n) const {
        const std::uint64_t size = n < 0 ? -std::uint64_t(n) : n;
        V value = from_digit(size);
        if (size >> 32) value = add(value, multiply(from_digit(size >> 32), radix));
        return n < 0 ? negate(value) : value;
    }

    V from(const Big& n) const {
        V value = V::zero();
        for (size_t i = mpz_size(n.get_mpz_t()); i-- > 0;) {
            const std::uint64_t limb = mpz_getlimbn(n.get_mpz_t(), i);
            value = add(multiply(value, radix), from_digit(limb >> 32));
            value = add(multiply(value, radix), from_digit(limb));
        }
        return sgn(n) < 0 ? negate(value) : value;
    }

    V from(const Number& n) const { return n.hex.empty() ? from(Word(n.word)) : from(to_big(n)); }

    Lanes residues(V a) const { return lanes(reduce(a)); }

    // The sum of coefficients[j] * values[j], over R. The |coefficients| must sum to less than
    // 2^31.
    V short_sum(const Word* coefficients, const V* values, int k) const {
        V wide = half_high_p_;
        for (int j = 0; j < k; ++j)
            wide = wide + V::signed_product(V::broadcast(coefficients[j]), values[j]);
        return reduce(wide);
    }

    // The sum of coefficients[j] * values[j].
    V combine(const Word* coefficients, const V* values, int k) const {
        std::uint64_t size = 0;
        for (int j = 0; j < k; ++j) size |= std::labs(coefficients[j]);
        if (size < (1ul << 31) && size * k < (1ul << 31))
            return multiply(short_sum(coefficients, values, k), radix);
        return combine<Word>(coefficients, values, k);
    }

    template <class T>
    V combine(const T* coefficients, const V* values, int k) const {
        V wide = V::zero();
        for (int j = 0; j < k; ++j) wide = accumulate(wide, from(coefficients[j]), values[j]);
        return reduce(wide);
    }

    // No lane may be zero.
    V invert(V a) const {
        Lanes values = residues(a);
        for (int l = 0; l < V::kLanes; ++l) {
            Word s, t;
            if (extended_gcd(Word(values[l]), Word(primes[l]), s, t) != 1) {
                throw std::invalid_argument("a prime divides a denominator");
            }
            values[l] = modulo(s, Word(primes[l]));
        }
        return multiply(V::load(values.data()), radix);
    }

    // 1 / n for 0 < n < 2^30.
    V reciprocal(Word n) {
        if (n >= kRemembered && n > codim_ + 2) return invert(from(n));
        // p = (p / m) m + (p mod m) gives 1 / m from a smaller reciprocal.
        for (std::uint32_t m = reciprocals_.size(); m <= n; ++m) {
            Lanes values{};
            for (int l = 0; l < V::kLanes && m > 1; ++l) {
                const std::uint32_t prime = primes[l];
                values[l] = (prime - prime / m) * lanes(reciprocals_[prime % m])[l] % prime;
            }
            reciprocals_.push_back(m == 1 ? one : V::load(values.data()));
        }
        return reciprocals_[n];
    }

    // 1 in the lanes where a is zero, and 0 elsewhere.
    V where_zero(V a) const {
        Lanes values = lanes(a);
        for (std::uint64_t& value : values) value = value == 0;
        return multiply(V::load(values.data()), radix);
    }

    // Series have codim + 1 coefficients. Here a *= b.
    void multiply_series(V* a, const V* b) const {
        for (int n = codim_; n >= 0; --n) {
            V wide = n % 2 ? V::zero() : a[0] * b[n];
            for (int j = 0; j < n; j += 2)
                wide = accumulate(wide + a[n - j] * b[j], a[n - j - 1], b[j + 1]);
            a[n] = reduce(wide);
        }
    }

    // exp(a z)
    void exponential(V* series, V a) const {
        powers(series, a, codim_ + 1);
        for (int n = 2; n <= codim_; ++n) series[n] = multiply(series[n], inverse_factorials[n]);
    }

    // The first `count` powers of a. Few of the products wait for each other.
    void powers(V* result, V a, int count) const {
        result[0] = one;
        if (count > 1) result[1] = a;
        for (int n = 2; n < count; ++n) result[n] = multiply(result[n / 2], result[n - n / 2]);
    }

    // The product of ((x z / 2) / sinh(x z / 2))^(+-1) over `count` values x: Todd's series,
    // centred. It is even, and series[n] is the coefficient of z^(2n).
    void centred_todd(V* series, const V* x, int count, bool inverted = false) {
        const int half = codim_ / 2;
        series[0] = one;
        if (half == 0) return;
        V* sums = scratch_.data();
        sums[1] = inner(x, x, count);
        if (half > 1) {
            // With P_j = x^(2j), the sums of P_j P_j and of P_j P_(j+1) need only half the powers.
            if (power_scratch_.size() < 3 * size_t(count)) power_scratch_.resize(3 * count);
            V *squares = power_scratch_.data(), *next = squares + count, *spare = next + count;
            for (int i = 0; i < count; ++i) squares[i] = multiply(x[i], x[i]);
            const V* power = squares;
            for (int n = 2; n <= half; n += 2, power = next, std::swap(next, spare)) {
                sums[n] = inner(power, power, count);
                if (n == half) break;
                for (int i = 0; i < count; ++i) next[i] = multiply(power[i], squares[i]);
                sums[n + 1] = inner(power, next, count);
            }
        }
        // n e_n = sum_j (j c_j) e_(n-j) for e = exp(c).
        for (int n = 1; n <= half; ++n) {
            sums[n] = multiply(reduce(sums[n]), log_todd_[n]);
            if (inverted) sums[n] = negate(sums[n]);
            series[n] = sums[n];
            if (n == 1) continue;
            V wide = sums[n] * one;
            for (int j = 1; j < n; ++j) wide = accumulate(wide, sums[j], series[n - j]);
            series[n] = multiply(reduce(wide), reciprocals_[n]);
        }
    }

    // a *= b, for an even series b as centred_todd gives it.
    void multiply_even(V* a, const V* b) const {
        for (int n = codim_; n >= 2; --n) {
            V wide = a[n - 2] * b[1];
            for (int j = 2; 2 * j <= n; ++j) wide = accumulate(wide, a[n - 2 * j], b[j]);
            a[n] = add(a[n], reduce(wide));
        }
    }

    Lanes primes;
    V one, radix;  // the residues 1 and R
    std::vector<V> inverse_factorials;

  private:
    static constexpr Word kRemembered = 1 << 11;

    static Lanes lanes(V a) {
        Lanes values;
        a.store(values.data());
        return values;
    }

    // Of the low 32 bits.
    V from_digit(std::uint64_t digit) const { return multiply(V::broadcast(digit), radix); }

    void tabulate() {
        reciprocal(codim_ + 2);
        inverse_factorials.assign(1, one);
        for (int n = 1; n <= codim_ + 1; ++n) {
            inverse_factorials.push_back(multiply(inverse_factorials.back(), reciprocals_[n]));
        }
        // s = sinh(z/2) / (z/2) = exp(-c) in z^2, so n s_n = -sum_j (j c_j) s_(n-j).
        std::vector<V> s(1, one);
        log_todd_.assign(1, V::zero());
        V quarter_power = one;
        for (int n = 1; 2 * n <= codim_; ++n) {
            quarter_power = multiply(quarter_power, reciprocals_[4]);
            s.push_back(multiply(quarter_power, inverse_factorials[2 * n + 1]));
            V wide = from(Word(n)) * s[n];
            for (int j = 1; j < n; ++j) wide = accumulate(wide, log_todd_[j], s[n - j]);
            log_todd_.push_back(negate(reduce(wide)));
        }
        scratch_.resize(codim_ + 1);
    }

    int codim_;
    V p_, negated_inverse_, high_p_, half_high_p_;
    std::vector<V> reciprocals_, scratch_, power_scratch_;
    std::vector<V> log_todd_;  // n c_n, where c is the logarithm of the centred Todd series
};

// One field for each block of primes. The last prime fills the spare lanes.
template <class V>
std::vector<Field<V>> make_fields(const std::vector<std::uint32_t>& primes, int codim) {
    std::vector<Field<V>> fields;
    for (size_t first = 0; first < primes.size(); first += V::kLanes) {
        typename Field<V>::Lanes lanes;
        for (size_t l = 0; l < V::kLanes; ++l)
            lanes[l] = primes[std::min(first + l, primes.size() - 1)];
        Call::tick(2000 + codim * codim);
        fields.emplace_back(lanes, codim);
    }
    return fields;
}

}  // namespace ehrhart
