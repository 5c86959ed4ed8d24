#include "cones/decomposition.hpp"

#include <algorithm>
#include <stdexcept>

#include "arithmetic/pair_reduction.hpp"
#include "arithmetic/reduction.hpp"
#include "cones/children.hpp"
#include "cones/moments.hpp"
#include "cones/short_vector.hpp"
#include "runtime/call.hpp"

namespace ehrhart {
namespace {

template <int K>
GuidedReduction<K> on_leading_bits(const Node<Big>& node, int k) {
    const long top = most_bits(node.cofactors.data(), k * k);
    return GuidedReduction<K>(node.cofactors.data(), k, [top](const Big& x) {
        if (top < 127) return double(to_wide(x));
        long exponent;
        const double mantissa = mpz_get_d_2exp(&exponent, x.get_mpz_t());
        return exponent - top < -800 ? 0.0 : std::ldexp(mantissa, int(exponent - top) + 400);
    });
}

// The most runs of a guided reduction that a node may need.
long most_rounds(const Node<Big>& node, int k) { return 4 + k * bit_length(node.index) / 8; }

// K is the dimension if it is small, else 0.
//
// A child's index is at most half its parent's, and at most `short_bits` long. So from an index of
// b bits the recursion is at most min(b, k ln b + k (k + 9)) deep.
template <int K>
class Decomposition {
  public:
    Decomposition(int dimension, Side side, const CostModel& model, Visitor& visitor)
        : k_(dimension),
          side_(side),
          model_(model),
          visitor_(visitor),
          word_limit_((Word(1) << 62) / std::max(dimension, 2)) {}

    void descend(Node<Big>& node, int frame, int sign) {
        if (node.index <= model_.plain_threshold() && !fits_words(node))
            return emit(node, frame, sign);
        if (!fits_words(node)) return split_big(node, frame, sign);
        descend(in_words(node, to_word(node.index)), frame, sign);
    }

  private:
    // When a word node is split, its entries are below word_limit_. A child's cofactors are no
    // larger, because |a[i]| <= index / 2, and its new generator is below 2^61.
    using WordNode = Node<Word, Storage<Word, K * K>>;

    int k() const { return K ? K : k_; }

    WordNode word_node() const {
        return {0, storage<Word, K * K>(k() * k()), storage<Word, K * K>(k() * k())};
    }

    WordNode in_words(const Node<Big>& node, Word index) const {
        WordNode small = word_node();
        small.index = index;
        for (int i = 0; i < k() * k(); ++i) {
            small.generators[i] = to_word(node.generators[i]);
            small.cofactors[i] = to_word(node.cofactors[i]);
        }
        return small;
    }

    bool fits_words(const Node<Big>& node) const {
        const auto fits = [&](const Big& entry) { return below(entry, word_limit_); };
        return fits(node.index) &&
               std::all_of(node.generators.begin(), node.generators.end(), fits) &&
               std::all_of(node.cofactors.begin(), node.cofactors.end(), fits);
    }

    template <class T, class Square>
    void emit(const Node<T, Square>& node, int frame, int sign, Word spread = 0) {
        const T *rays = node.generators.data(), *normals = node.cofactors.data();
        if (side_ == Side::dual) std::swap(rays, normals);
        visitor_.visit(Leaf<T>{frame, sign, to_word(node.index), rays, normals, spread});
    }

    // Returns whether the node is a leaf.
    bool emit_if_small(const WordNode& node, int frame, int sign) {
        Word spread =
            model_.prefers_moments(node.index) ? spread_of(node.generators.data(), k()) : 0;
        if (spread > model_.spread()) spread = 0;
        if (spread == 0 && node.index > model_.plain_threshold()) return false;
        emit(node, frame, sign, spread);
        return true;
    }

    // The node's basis lives in the dual lattice when normals are split.
    template <class T, int Size>
    void announce(const BasisChange<T, Size>& change, int from, int to) {
        const T *forms = change.forward.data(), *points = change.backward.data();
        if (side_ == Side::dual) std::swap(forms, points);
        visitor_.change_frame(FrameChange<T>{from, to, forms, points});
    }

    // Products are below 2^62 * 2^48, so their sums fit 128 bits. Returns false on overflow.
    bool transform(Storage<Word, K * K>& image, const Word* rows, const Word* matrix) const {
        const int k = this->k();
        bool fits = true;
        for (int i = 0; i < k; ++i) {
            for (int a = 0; a < k; ++a) {
                Wide sum = 0;
                for (int b = 0; b < k; ++b) sum += Wide(rows[i * k + b]) * matrix[a * k + b];
                fits &= static_cast<unsigned __int128>(sum + word_limit_) < 2ul * word_limit_;
                image[i * k + a] = Word(sum);
            }
        }
        return fits;
    }

    // Returns false, with the node unchanged, if an entry would reach word_limit_.
    bool apply(WordNode& node, const BasisChange<Word, K>& change, int from, int to) {
        WordNode image = node;
        if (!transform(image.cofactors, node.cofactors.data(), change.forward.data()) ||
            !transform(image.generators, node.generators.data(), change.backward.data())) {
            return false;
        }
        node = std::move(image);
        announce(change, from, to);
        return true;
    }

    // For a node with entries up to 2^33, as nearly all are: then no sum reaches 2^59.
    Progress reduce_quickly(const WordNode& node, WordNode& reduced, int frame) {
        if constexpr (K > 0) {
            if (!all_below(node.cofactors.data(), K * K, 1ul << 33) ||
                !all_below(node.generators.data(), K * K, 1ul << 33))
                return Progress::stuck;
            double volume = 1;
            for (int i = 1; i < K; ++i) volume *= double(node.index);
            BasisChange<Word, K> change(K);
            const Progress progress = reduce_pairs<K>(node.cofactors.data(), volume, change);
            if (progress == Progress::stuck) return progress;
            reduced.index = node.index;
            for (int i = 0; i < K; ++i) {
                for (int a = 0; a < K; ++a) {
                    Word cofactor = 0, generator = 0;
                    for (int b = 0; b < K; ++b) {
                        cofactor += node.cofactors[i * K + b] * change.forward[a * K + b];
                        generator += node.generators[i * K + b] * change.backward[a * K + b];
                    }
                    reduced.cofactors[i * K + a] = cofactor;
                    reduced.generators[i * K + a] = generator;
                }
            }
            announce(change, frame, frame + 1);
            return progress;
        }
        return Progress::stuck;
    }

    void descend(const WordNode& node, int frame, int sign) {
        if (!emit_if_small(node, frame, sign)) reduce_and_split(node, frame, sign);
    }

    [[gnu::noinline]] void reduce_and_split(const WordNode& node, int frame, int sign) {
        Call::tick(30 * k() * k());
        const int own = frame + 1;
        WordNode reduced;
        Progress progress = reduce_quickly(node, reduced, frame);
        if (progress == Progress::stuck) {
            reduced = node;
        } else {
            frame = own;
        }
        for (int round = 0; progress != Progress::reduced; ++round, frame = own) {
            GuidedReduction<K> lll(reduced.cofactors.data(), k(), [](Word x) { return double(x); });
            progress = round < 8 ? lll.run() : Progress::stuck;
            if (progress == Progress::stuck || !apply(reduced, lll.change, frame, own)) {
                Node<Big> big{reduced.index,
                              {reduced.generators.begin(), reduced.generators.end()},
                              {reduced.cofactors.begin(), reduced.cofactors.end()}};
                return split_big(big, frame, sign);
            }
        }
        if (emit_if_small(reduced, own, sign)) return;
        WordNode child = word_node();
        const ShortVector<Word, K> vector(reduced, k(), model_);
        if (K > 0 && node.index < 1 << 30 &&
            all_below(reduced.cofactors.data(), K * K, 1ul << 32)) {
            return split(reduced, vector, child, ShortMinor(node.index), own, sign);
        }
        split(reduced, vector, child, WordMinor(node.index), own, sign);
    }

    template <class T, int Size>
    void apply(Node<Big>& node, const BasisChange<T, Size>& change, int from, int to) {
        Call::tick(effort(node.index) * k() * k() * k());
        transform_rows(node.cofactors.data(), k(), change.forward.data(), k());
        transform_rows(node.generators.data(), k(), change.backward.data(), k());
        announce(change, from, to);
    }

    // One run of the guided reduction on the leading bits.
    Progress reduce_leading_bits(Node<Big>& node, int from, int to) {
        GuidedReduction<K> lll = on_leading_bits<K>(node, k());
        const Progress progress = lll.run();
        apply(node, lll.change, from, to);
        return progress;
    }

    // LLL's guarantee, with room for the search. The polynomial running time rests on it.
    long short_bits(const Big& index) const {
        return bit_length(index) * (k() - 1) / k() + k() + 8;
    }

    // Splits a reduced node in words, if only its index is too long for them.
    bool split_in_words(const Node<Big>& node, int frame, int sign) {
        const long bits = bit_length(node.index), room = bit_length(word_limit_ / (k() + 2)) - 1;
        const long longest = most_bits(node.cofactors.data(), k() * k());
        if (bits > 120 || mpz_scan1(node.index.get_mpz_t(), 0) >= 64 || longest > room ||
            longest > short_bits(node.index) ||
            most_bits(node.generators.data(), k() * k()) > room) {
            return false;
        }
        const WordNode small = in_words(node, bits > 62 ? kLongIndex : to_word(node.index));
        WordNode child = word_node();
        split(small, ShortVector<Word, K>(small, k(), model_), child,
              WordMinor(to_wide(node.index)), frame, sign);
        return true;
    }

    void split_big(Node<Big>& node, int frame, int sign) {
        const int own = frame + 1;
        Progress progress = reduce_leading_bits(node, frame, own);
        long rounds = most_rounds(node, k());
        while (progress == Progress::partial && rounds-- > 0) {
            progress = reduce_leading_bits(node, own, own);
        }
        if (progress == Progress::reduced && split_in_words(node, own, sign)) return;
        Node<Big> child = node;
        if (progress == Progress::reduced) {
            const ShortVector<Big, K> w(node, k(), model_);
            if (most_bits(w.a.data(), k()) <= short_bits(node.index))
                return split(node, w, child, BigMinor{node.index}, own, sign);
        }
        apply(node, exact_reduction(node.cofactors, k()), own, own);
        split(node, ShortVector<Big, K>(node, k(), model_), child, BigMinor{node.index}, own, sign);
    }

    template <class T, class Square, int Size, class Minor>
    void split(const Node<T, Square>& node, const ShortVector<T, Size>& vector,
               Node<T, Square>& child, const Minor& minor, int frame, int sign) {
        for_children(node, k(), side_, vector.a, vector.w, child, minor, sign,
                     [&](int child_sign) { descend(child, frame, child_sign); });
    }

    int k_;
    Side side_;
    const CostModel& model_;
    Visitor& visitor_;
    Word word_limit_;
};

void run(Node<Big> root, int k, int sign, Side side, const CostModel& model, Visitor& visitor) {
    static_assert(kFewestFixed == 3 && kMostFixed == 5);
    switch (k) {
        case 3: return Decomposition<3>(k, side, model, visitor).descend(root, 0, sign);
        case 4: return Decomposition<4>(k, side, model, visitor).descend(root, 0, sign);
        case 5: return Decomposition<5>(k, side, model, visitor).descend(root, 0, sign);
        default: return Decomposition<0>(k, side, model, visitor).descend(root, 0, sign);
    }
}

}  // namespace

void decompose(const Cone& cone, Side side, const CostModel& model, Visitor& visitor) {
    run(cone.node(side), cone.k, 1, side, model, visitor);
}

void decompose(const Branch& branch, int k, Side side, const CostModel& model, Visitor& visitor) {
    if (int(branch.generators.size()) != k * k) {
        throw std::invalid_argument("a branch has the wrong size");
    }
    run(Cone(k, to_big(branch.generators)).node(Side::dual), k, branch.sign, side, model, visitor);
}

std::vector<SignedNode> children(const SignedNode& parent, int k, Side side,
                                 const CostModel& model) {
    const Node<Big>& node = parent.node;
    Node<Big> child = node;
    const auto apply = [&](const auto& change) {
        Call::tick(effort(node.index) * k * k * k);
        transform_rows(child.cofactors.data(), k, change.forward.data(), k);
    };
    Progress progress = Progress::partial;
    for (long rounds = most_rounds(node, k); progress == Progress::partial && rounds > 0;
         --rounds) {
        GuidedReduction<0> lll = on_leading_bits<0>(child, k);
        progress = lll.run();
        apply(lll.change);
    }
    apply(exact_reduction(child.cofactors, k));
    const std::vector<Big> a = ShortVector<Big, 0>(child, k, model).a;
    std::vector<Big> w(k);
    for (int j = 0; j < k; ++j) {
        for (int i = 0; i < k; ++i) add_product(w[j], a[i], node.generators[i * k + j]);
        divide_exactly(w[j], node.index);
    }
    std::vector<SignedNode> result;
    for_children(node, k, side, a, w, child, BigMinor{node.index}, parent.sign,
                 [&](int sign) { result.push_back({sign, child}); });
    return result;
}

}  // namespace ehrhart
