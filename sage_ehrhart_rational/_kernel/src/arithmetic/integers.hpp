// Machine words and GMP integers under common names, for code that is generic in the two.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <type_traits>
#include <vector>

#include "kernel.hpp"

namespace ehrhart {

using Word = long;
using Wide = __int128;
using Big = mpz_class;
static_assert(sizeof(Word) == 8 && GMP_LIMB_BITS == 64, "the kernel needs a 64-bit platform");

inline Big to_big(const Number& n) { return n.hex.empty() ? Big(Word(n.word)) : Big(n.hex, 16); }

inline std::vector<Big> to_big(const Numbers& numbers) {
    std::vector<Big> result;
    result.reserve(numbers.size());
    for (const Number& n : numbers) result.push_back(to_big(n));
    return result;
}

inline Number to_number(const Big& n) {
    return n.fits_slong_p() ? Number{n.get_si(), {}} : Number{0, n.get_str(16)};
}

inline Numbers to_numbers(const std::vector<Big>& values) {
    Numbers result;
    result.reserve(values.size());
    for (const Big& n : values) result.push_back(to_number(n));
    return result;
}

inline int sign(Word a) { return (a > 0) - (a < 0); }
inline int sign(const Big& a) { return sgn(a); }

inline Word to_word(Word a) { return a; }
inline Word to_word(const Big& a) { return a.get_si(); }

inline bool below(const Big& a, Word limit) { return mpz_cmpabs_ui(a.get_mpz_t(), limit) < 0; }

// Whether all values lie in [-limit, limit), for a power of two.
inline bool all_below(const Word* values, int count, unsigned long limit) {
    unsigned long bits = 0;
    for (int i = 0; i < count; ++i) bits |= values[i] + limit;
    return bits < 2 * limit;
}

// Advances an odometer whose fastest wheel is `wheel`. Returns the wheel that has moved on, or the
// number of wheels if all have started again.
template <class Wheels>
size_t turn(Wheels& counters, const Wheels& lengths, size_t wheel = 0) {
    while (wheel < lengths.size() && ++counters[wheel] == lengths[wheel]) counters[wheel++] = 0;
    return wheel;
}

// Roughly the nanoseconds of one operation on `a`, for pacing the interrupt check.
inline long effort(Word) { return 2; }
inline long effort(const Big& a) {
    const long limbs = mpz_size(a.get_mpz_t());
    return 20 + limbs * limbs;
}

inline double log2_abs(const Big& a) {
    long exponent;
    const double mantissa = mpz_get_d_2exp(&exponent, a.get_mpz_t());
    return exponent + std::log2(std::fabs(mantissa));
}

// Floor division by m > 0: returns the quotient and leaves the remainder in `a`.
inline std::int32_t floor_divide(std::int32_t& a, std::int32_t m) {
    const std::int32_t quotient = a / m, borrow = a % m >> 31;
    a = a % m + (m & borrow);
    return quotient + borrow;
}

inline Word floor_divide(Word& a, Word m) {
    // The 32-bit instruction is several times faster than the 64-bit one.
    const bool narrow = a == std::int32_t(a) && m == std::int32_t(m);
    const Word quotient = narrow ? std::int32_t(a) / std::int32_t(m) : a / m;
    a -= quotient * m;
    const Word borrow = a >> 63;
    a += m & borrow;
    return quotient + borrow;
}

inline Big floor_divide(Big& a, const Big& m) {
    Big quotient;
    mpz_fdiv_qr(quotient.get_mpz_t(), a.get_mpz_t(), a.get_mpz_t(), m.get_mpz_t());
    return quotient;
}

// The remainder in [0, m).
inline Word modulo(Word a, Word m) {
    floor_divide(a, m);
    return a;
}

inline Word modulo(Wide a, Word m) {
    return a == Word(a) ? modulo(Word(a), m) : modulo(Word(a % m), m);
}

inline Word modulo(const Big& a, Word m) { return mpz_fdiv_ui(a.get_mpz_t(), m); }

inline Big modulo(Big a, const Big& m) {
    mpz_fdiv_r(a.get_mpz_t(), a.get_mpz_t(), m.get_mpz_t());
    return a;
}

inline void add_product(Wide& sum, Word a, Word b) { sum += Wide(a) * b; }

inline void add_product(Big& sum, const Big& a, const Big& b) {
    mpz_addmul(sum.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
}

inline void add_product(Big& sum, const Big& a, Word b) {
    if (b > 0) mpz_addmul_ui(sum.get_mpz_t(), a.get_mpz_t(), b);
    if (b < 0) mpz_submul_ui(sum.get_mpz_t(), a.get_mpz_t(), -static_cast<unsigned long>(b));
}

inline void divide_exactly(Big& a, const Big& divisor) {
    mpz_divexact(a.get_mpz_t(), a.get_mpz_t(), divisor.get_mpz_t());
}

// Returns gcd(a, b) = s a + t b, for a, b >= 0, with |s| <= max(b, 1) and |t| <= max(a, 1).
inline Word extended_gcd(Word a, Word b, Word& s, Word& t) {
    Word next_s = 0, next_t = 1;
    s = 1, t = 0;
    while (b != 0) {
        const Word quotient = floor_divide(a, b);
        s -= quotient * next_s, t -= quotient * next_t;
        std::swap(a, b), std::swap(s, next_s), std::swap(t, next_t);
    }
    return a;
}

inline Big extended_gcd(const Big& a, const Big& b, Big& s, Big& t) {
    Big g;
    mpz_gcdext(g.get_mpz_t(), s.get_mpz_t(), t.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
    return g;
}

// For an integer below 2^127 in size.
inline Wide to_wide(const Big& a) {
    const Wide size = Wide(mpz_getlimbn(a.get_mpz_t(), 1)) << 64 | mpz_getlimbn(a.get_mpz_t(), 0);
    return sgn(a) < 0 ? -size : size;
}

inline void assign(Big& a, Wide value) {
    const Wide size = value < 0 ? -value : value;
    mp_limb_t* limbs = mpz_limbs_write(a.get_mpz_t(), 2);
    limbs[0] = size, limbs[1] = size >> 64;
    mpz_limbs_finish(a.get_mpz_t(), value < 0 ? -2 : 2);
}

// The number of bits of |a|.
inline long bit_length(Word a) {
    return a ? 64 - __builtin_clzl(a < 0 ? -std::uint64_t(a) : a) : 0;
}
inline long bit_length(const Big& a) {
    const long limbs = mpz_size(a.get_mpz_t());
    return limbs ? 64 * limbs - __builtin_clzl(mpz_getlimbn(a.get_mpz_t(), limbs - 1)) : 0;
}

template <class T>
long most_bits(const T* values, int count) {
    long most = 0;
    for (int i = 0; i < count; ++i) most = std::max(most, bit_length(values[i]));
    return most;
}

// Replaces each of the `count` rows r, of length k, by matrix * r.
template <class Entry>
void transform_rows(Big* rows, int count, const Entry* matrix, int k) {
    constexpr int kFewEntries = 8;
    const long spare_bits = 123 - most_bits(matrix, k * k);
    std::vector<Big> image;
    for (Big* row = rows; row < rows + count * k; row += k) {
        if constexpr (std::is_same_v<Entry, Word>) {
            if (k <= kFewEntries && most_bits(row, k) <= spare_bits) {
                Wide old[kFewEntries];
                for (int b = 0; b < k; ++b) old[b] = to_wide(row[b]);
                for (int a = 0; a < k; ++a) {
                    Wide sum = 0;
                    for (int b = 0; b < k; ++b) sum += old[b] * matrix[a * k + b];
                    assign(row[a], sum);
                }
                continue;
            }
        }
        image.resize(k);
        for (int a = 0; a < k; ++a) {
            image[a] = 0;
            for (int b = 0; b < k; ++b) add_product(image[a], row[b], matrix[a * k + b]);
        }
        for (int a = 0; a < k; ++a) row[a].swap(image[a]);
    }
}

}  // namespace ehrhart
