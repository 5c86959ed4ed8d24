#include "cones/shifts.hpp"

#include <algorithm>

namespace ehrhart {

Shifts::Shifts(const Cone& cone, const std::vector<Big>& slacks, const Big& denominator)
    : k_(cone.k),
      count_(slacks.size() / k_),
      q_(cone.dual_index * denominator),
      bigs_(slacks.size()) {
    Big common = q_;
    for (int s = 0; s < count_; ++s) {
        for (int j = 0; j < k_; ++j) {
            Big& t = bigs_[s * k_ + j];
            for (int i = 0; i < k_; ++i) add_product(t, slacks[s * k_ + i], cone.rays[i * k_ + j]);
            t = modulo(t, q_);
            common = gcd(common, t);
        }
    }
    divide_exactly(q_, common);
    for (Big& t : bigs_) divide_exactly(t, common);
    floors.resize(bigs_.size()), laps.resize(bigs_.size());
    small_ = below(q_, Word(1) << 48) && k_ < (1 << 16);
    if (small_) {
        word_q_ = to_word(q_);
        // Up to 4 products of t with entries below the limit add up to less than 2^31.
        const int spare_bits = 29 - bit_length(q_);
        short_limit_ = spare_bits < 0 ? 0 : Word(1) << spare_bits;
        for (const Big& t : bigs_) words_.push_back(to_word(t));
        small_fractions.resize(floors.size());
    } else {
        big_fractions.resize(floors.size());
    }
}

template <class T>
const Big& Shifts::product(const T* row, int frame, int shift) {
    const size_t start = at(frame, shift);
    sum_ = 0;
    for (int j = 0; j < k_; ++j) {
        if (small_) {
            add_product(sum_, row[j], words_[start + j]);
        } else {
            add_product(sum_, bigs_[start + j], row[j]);
        }
    }
    return sum_;
}

template <class T>
void Shifts::change_slowly(const FrameChange<T>& change) {
    const size_t size = floors.size(), start = change.to * size;
    for (size_t i = 0; i < size; ++i) {
        const Big& image = product(change.points + i % k_ * k_, change.from, i / k_);
        if (small_) {
            small_fractions[i] = modulo(image, word_q_);
        } else {
            mpz_fdiv_r(big_fractions[i].get_mpz_t(), image.get_mpz_t(), q_.get_mpz_t());
        }
    }
    if (small_) {
        words_.resize(std::max(words_.size(), start + size));
        std::copy_n(small_fractions.begin(), size, words_.begin() + start);
    } else {
        bigs_.resize(std::max(bigs_.size(), start + size));
        std::copy_n(big_fractions.begin(), size, bigs_.begin() + start);
    }
}

void Shifts::change_frame(const FrameChange<Big>& change) { change_slowly(change); }

template <int K>
bool Shifts::change_short(const FrameChange<Word>& change) {
    if (!all_below(change.points, K * K, short_limit_)) return false;
    const Word *points = change.points, *t = small_point(change.from, 0);
    const std::int32_t q = word_q_;
    for (Word *image = &words_[at(change.to, 0)], *end = image + floors.size(); image < end;
         t += K) {
        std::int32_t sums[K] = {};
        for (int a = 0; a < K; ++a) {
            for (int b = 0; b < K; ++b) sums[a] += points[a * K + b] * t[b];
        }
        for (std::int32_t sum : sums) floor_divide(sum, q), *image++ = sum;
    }
    return true;
}

void Shifts::change_frame(const FrameChange<Word>& change) {
    if (!small_) return change_slowly(change);
    const size_t size = floors.size(), start = change.to * size;
    if (words_.size() < start + size) words_.resize(start + size);
    if (word_q_ == 1 || (k_ == 3 && change_short<3>(change)) ||
        (k_ == 4 && change_short<4>(change)))
        return;
    const int k = k_;
    Word* image = small_fractions.data();
    for (const Word *t = &words_[change.from * size], *end = t + size; t < end; t += k) {
        for (int a = 0; a < k; ++a) {
            Wide sum = 0;
            for (int b = 0; b < k; ++b) sum += Wide(change.points[a * k + b]) * t[b];
            *image++ = modulo(sum, word_q_);
        }
    }
    std::copy_n(small_fractions.begin(), size, words_.begin() + start);
}

template <class T>
void Shifts::locate_slowly(const Leaf<T>& leaf) {
    Big quotient, remainder;
    for (size_t i = 0; i < floors.size(); ++i) {
        const Big& slack = product(leaf.normals + i % k_ * k_, leaf.frame, i / k_);
        mpz_fdiv_qr(quotient.get_mpz_t(), remainder.get_mpz_t(), slack.get_mpz_t(), q_.get_mpz_t());
        floors[i] = mpz_fdiv_q_ui(quotient.get_mpz_t(), quotient.get_mpz_t(), leaf.index);
        laps[i] = modulo(quotient, 1 << 16);
        if (small_) {
            small_fractions[i] = to_word(remainder);
        } else {
            big_fractions[i] = remainder;
        }
    }
}

void Shifts::locate(const Leaf<Big>& leaf) { locate_slowly(leaf); }

template <int K>
bool Shifts::locate_short(const Leaf<Word>& leaf) {
    if (!all_below(leaf.normals, K * K, short_limit_)) return false;
    const Word *normals = leaf.normals, *t = small_point(leaf.frame, 0);
    const std::int32_t q = word_q_, index = leaf.index;
    for (size_t start = 0; start < floors.size(); start += K, t += K) {
        for (int i = 0; i < K; ++i) {
            std::int32_t slack = 0;
            for (int j = 0; j < K; ++j) slack += normals[i * K + j] * t[j];
            std::int32_t whole = floor_divide(slack, q);
            laps[start + i] = floor_divide(whole, index) & 0xffff;
            floors[start + i] = whole, small_fractions[start + i] = slack;
        }
    }
    return true;
}

void Shifts::locate(const Leaf<Word>& leaf) {
    if (!small_) return locate_slowly(leaf);
    if (word_q_ == 1) return;  // all is zero
    if ((k_ == 3 && locate_short<3>(leaf)) || (k_ == 4 && locate_short<4>(leaf))) return;
    const int k = k_;
    const size_t size = floors.size();
    const Word* t = &words_[leaf.frame * size];
    for (size_t at = 0; at < size; at += k) {
        for (int i = 0; i < k; ++i) {
            Wide sum = 0;
            for (int j = 0; j < k; ++j) sum += Wide(leaf.normals[i * k + j]) * t[at + j];
            Word slack = Word(sum);
            if (slack != sum) return locate_slowly(leaf);
            floors[at + i] = floor_divide(slack, word_q_);
            laps[at + i] = floor_divide(floors[at + i], leaf.index) & 0xffff;
            small_fractions[at + i] = slack;
        }
    }
}

}  // namespace ehrhart
