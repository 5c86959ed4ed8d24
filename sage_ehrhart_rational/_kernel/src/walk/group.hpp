// The finite group of a cell: Z^dim modulo its vectors.
//
// An element has coordinates along those vectors. Times the index and modulo it, they are the sums
// of the dictionary's rows. For a vertex cone the elements are its characters, and for a simplex
// the lattice points of its parallelepiped.
#pragma once

#include <cstdint>
#include <vector>

#include "walk/dictionary.hpp"

namespace ehrhart {

// Below this index a group can be listed: a sum of two coordinates less the index fits 16 bits.
constexpr Word kListedIndexLimit = 1 << 15;

// Quotients and remainders by a number below 2^15, for dividends below 2^33, without a division
// (D. Lemire, O. Kaser and N. Kurz, Softw. Pract. Exp. 49, 2019).
class SmallDivisor {
  public:
    explicit SmallDivisor(std::uint32_t value) : value_(value), magic_(~0ul / value + 1) {}
    std::uint32_t remainder(std::uint64_t n) const { return high(magic_ * n, value_); }
    std::uint64_t quotient(std::uint64_t n) const { return value_ == 1 ? n : high(magic_, n); }

  private:
    static std::uint64_t high(std::uint64_t a, std::uint64_t b) {
        return static_cast<unsigned __int128>(a) * b >> 64;
    }
    std::uint64_t value_, magic_;
};

class Group {
  public:
    using Entry = std::int16_t;

    // The index must be below kListedIndexLimit.
    template <class T>
    void assign(const Dictionary<T>&);

    // Calls visit(element) for each element, starting with 0. It has stride() entries, of which
    // those beyond the dimension are 0.
    template <class Visit>
    void for_each(Visit visit) {
        const size_t cycles = lengths_.size();
        // At `cycle`: the sum of the multiples of that cycle's step and of all later ones.
        positions_.assign((cycles + 1) * stride_, 0);
        counters_.assign(cycles, 0);
        for (;;) {
            visit(static_cast<const Entry*>(positions_.data()));
            const size_t cycle = turn(counters_, lengths_);
            if (cycle == cycles) return;
            advance(cycle);
        }
    }

    int stride() const { return stride_; }

  private:
    static constexpr int kPadding = 8;

    void advance(size_t cycle) {
        using Vector [[gnu::vector_size(sizeof(Entry) * kPadding)]] = Entry;
        const Entry index = index_;
        for (int first = 0; first < stride_; first += kPadding) {
            Vector position, step;
            __builtin_memcpy(&position, &positions_[cycle * stride_ + first], sizeof position);
            __builtin_memcpy(&step, &steps_[cycle * stride_ + first], sizeof step);
            position += step - index;
            position += (position >> 15) & index;
            for (size_t below = 0; below <= cycle; ++below) {
                __builtin_memcpy(&positions_[below * stride_ + first], &position, sizeof position);
            }
        }
    }

    void find_cycles();

    int dim_ = 0, stride_ = 0, index_ = 1;
    // Each element is one sum of multiples of the steps, each multiple below its cycle's length.
    std::vector<int> lengths_, counters_;
    std::vector<Entry> steps_, generators_, positions_;
};

// The least common multiple of the elements' orders, for an index below kListedIndexLimit.
template <class T>
int group_exponent(const Dictionary<T>&);

// The least positive integer that makes the cell's vertex integral.
Word vertex_denominator(const Dictionary<Small>&);
Big vertex_denominator(const Dictionary<Big>&);

// The columns where some element is not zero.
template <class T>
std::vector<int> group_support(const Dictionary<T>&);

}  // namespace ehrhart
