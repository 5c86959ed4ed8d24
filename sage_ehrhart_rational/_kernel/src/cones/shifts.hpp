// The cosets of the lattice over which a cone is summed, followed from frame to frame.
#pragma once

#include <vector>

#include "cones/decomposition.hpp"

namespace ehrhart {

// Each shift is a point t / q modulo the lattice; t is kept in the coordinates of each frame.
class Shifts {
  public:
    // `slacks` holds, shift after shift, the values of the cone's normals times `denominator`.
    Shifts(const Cone& cone, const std::vector<Big>& slacks, const Big& denominator);

    int count() const { return count_; }
    const Big& denominator() const { return q_; }

    // Whether word arithmetic is used: then sums of products with words fit 128 bits.
    bool small() const { return small_; }
    Word small_denominator() const { return word_q_; }

    // The coordinates of t, in [0, q).
    const Word* small_point(int frame, int shift) const { return &words_[at(frame, shift)]; }
    const Big* big_point(int frame, int shift) const { return &bigs_[at(frame, shift)]; }

    void change_frame(const FrameChange<Word>&);
    void change_frame(const FrameChange<Big>&);

    // Splits normals[i] . t / q, for each shift and i in turn, into its integer part modulo the
    // leaf's index and the numerator of its fractional part.
    void locate(const Leaf<Word>&);
    void locate(const Leaf<Big>&);
    std::vector<Word> floors;
    std::vector<Word> laps;             // the integer part divided by the index, modulo 2^16
    std::vector<Word> small_fractions;  // if small()
    std::vector<Big> big_fractions;     // otherwise

  private:
    size_t at(int frame, int shift) const { return (size_t(frame) * count_ + shift) * k_; }

    // These work in 32 bits, and return false if the numbers are too long.
    template <int K>
    bool change_short(const FrameChange<Word>&);
    template <int K>
    bool locate_short(const Leaf<Word>&);

    template <class T>
    void change_slowly(const FrameChange<T>&);
    template <class T>
    void locate_slowly(const Leaf<T>&);
    template <class T>
    const Big& product(const T* row, int frame, int shift);

    int k_, count_;
    Big q_, sum_;
    bool small_;
    Word word_q_ = 0, short_limit_ = 0;
    std::vector<Word> words_;
    std::vector<Big> bigs_;
};

}  // namespace ehrhart
