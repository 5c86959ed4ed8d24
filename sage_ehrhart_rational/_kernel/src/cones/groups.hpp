// The finite groups of a leaf, laid out for the loops that sum over them.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <vector>

#include "arithmetic/hermite.hpp"
#include "cones/decomposition.hpp"

namespace ehrhart {

// One bit for each prime factor, which primes may share; all bits for 0 and for large numbers.
// Numbers without a common bit are coprime, and this is much quicker than a gcd.
constexpr std::uint32_t kSignatures = 1 << 12;
extern const std::array<std::uint64_t, kSignatures> kPrimeSignatures;
inline std::uint64_t prime_signature(Word n) {
    return kPrimeSignatures[std::labs(n) < kSignatures ? std::labs(n) : 0];
}
inline std::uint64_t prime_signature(const Big& n) {
    return prime_signature(below(n, kSignatures) ? to_word(n) : 0);
}

// The lattice points of the half-open parallelepiped on a leaf's rays. Their coordinates along the
// rays, times the index and modulo it, are the sums of c * step over the cycles, 0 <= c < length.
struct Parallelepiped {
    template <class T>
    void assign(const Leaf<T>& leaf, int k) {
        index = leaf.index;
        lengths.resize(1), steps.resize(k);
        // The entries of the normals' column j have the gcd index / (the order of basis vector j).
        int longest = 0;
        std::uint64_t least = ~std::uint64_t(0);
        for (int j = 0; j < k && least != 0; ++j) {
            std::uint64_t common = prime_signature(index);
            for (int i = 0; i < k; ++i) common &= prime_signature(leaf.normals[i * k + j]);
            if (common < least) least = common, longest = j;
        }
        lengths[0] = index;
        find_steps(steps.data(), leaf, k, longest);
        if (least == 0) return;
        std::uint32_t rest = index;
        if (least == prime_signature(2)) {
            for (std::uint32_t step : steps) rest |= step;
            rest &= -rest;
        } else {
            for (std::uint32_t step : steps) rest = std::gcd(rest, step % rest);
        }
        if (rest == 1) return;
        lengths[0] /= rest;
        // Modulo that vector, take the box on a triangular basis of the rays.
        hermite_.reset(k - 1, rest);
        for (int i = 0; i < k; ++i) {
            hermite_.insert(
                [&](int j) -> const T& { return leaf.rays[i * k + j + (j >= longest)]; });
        }
        for (int j = k - 2; j >= 0; --j) {
            if (hermite_.at(j, j) == 1) continue;
            lengths.push_back(hermite_.at(j, j)), steps.resize(steps.size() + k);
            find_steps(&steps[steps.size() - k], leaf, k, j + (j >= longest));
        }
    }

    // Visits a point of each coset of the first cycle, beginning with the k residues `first`.
    template <class Visit>
    void for_cycles(const Word* first, Visit visit) {
        if (lengths.size() == 1) return visit(first);
        const size_t cycles = lengths.size(), k = steps.size() / cycles;
        position_.assign(first, first + k);
        counters_.assign(cycles, 0);
        for (;;) {
            visit(position_.data());
            // A wheel that starts again goes on from where it is, since any run of its length meets
            // each class once.
            const size_t cycle = turn(counters_, lengths, 1);
            if (cycle == cycles) return;
            for (size_t i = 0; i < k; ++i)
                position_[i] = residue(position_[i] + steps[cycle * k + i] - index, index);
        }
    }

    std::uint32_t index = 1;
    std::vector<std::uint32_t> lengths, steps;  // k steps for each cycle

  private:
    // The numbers here are seldom larger than the modulus.
    static Word residue(Word a, Word m) {
        return std::labs(a) < m ? a + (m & (a >> 63)) : modulo(a, m);
    }
    static Word residue(const Big& a, Word m) { return modulo(a, m); }

    template <class T>
    static void find_steps(std::uint32_t* to, const Leaf<T>& leaf, int k, int j) {
        for (int i = 0; i < k; ++i) to[i] = residue(leaf.normals[i * k + j], leaf.index);
    }

    HermiteBasis<Word> hermite_{{}};
    std::vector<Word> position_;
    std::vector<std::uint32_t> counters_;
};

// Z^k modulo the slack vectors of a leaf's normals, with its elements numbered from 0.
class SlackClasses {
  public:
    template <class T>
    void assign(const Leaf<T>& leaf, int k) {
        HermiteBasis<Word> hermite(std::vector<Word>(k, leaf.index));
        for (int j = 0; j < k; ++j)
            hermite.insert([&](int i) -> const T& { return leaf.normals[i * k + j]; });
        lay_out(hermite, k, leaf.index);
    }

    // The class of a vector with entries in [0, index).
    std::uint32_t number(const Word* slack);

    Word index = 1;
    std::vector<std::uint32_t> orders;  // of the class of each e_i
    std::vector<std::uint32_t> orbits;  // at i * index: all classes, orbit by orbit of adding e_i

  private:
    void lay_out(HermiteBasis<Word>& hermite, int k, Word size);
    std::uint32_t carry();

    // A class has one digit for each diagonal entry above 1 of the Hermite basis.
    std::vector<Word> radices_, digits_;
    std::vector<Word> carries_;  // what radix * (unit digit) equals, on the later digits
    std::vector<Word> units_;    // the digits of each e_i, before carrying
};

}  // namespace ehrhart
